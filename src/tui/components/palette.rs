//! Finds any action, view or command by a few letters of its name, and shows its key.

use crossterm::event::{Event, KeyCode};
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::Length;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::Line;

use super::field;
use super::prompt::VERBS;
use crate::machine::Mode;
use crate::tui::drawing::chrome::popup;
use crate::tui::drawing::text::{self, span};
use crate::tui::drawing::theme::{self, ACCENT, FAINT, PLAIN};
use crate::tui::intent::{Intent, Reply};
use crate::tui::keys::{self, Action, BINDINGS, Group};

#[derive(Default)]
pub(crate) struct Palette {
    input: tui_input::Input,
    selected: usize,
}

struct Entry {
    key: String,
    /// A word or two, and then what it does.
    name: &'static str,
    help: &'static str,
    intent: Intent,
}

fn entries() -> impl Iterator<Item = Entry> {
    let bindings = BINDINGS.iter().filter(|it| {
        it.group != Group::Replay && !matches!(it.action, Action::Toggle | Action::Palette)
    });
    let bindings = bindings.filter_map(|binding| {
        let key = binding.keys.split(' ').next()?;
        Some(Entry {
            key: key.into(),
            name: binding.hint,
            help: binding.help,
            intent: Intent::Press(keys::event(key)?),
        })
    });
    let modes = Mode::NUMBERED.into_iter().filter_map(|mode| {
        let key = mode.number().to_string();
        Some(Entry {
            intent: Intent::Press(keys::event(&key)?),
            key,
            name: mode.name(),
            help: mode.gist(),
        })
    });
    let verbs = VERBS.iter().map(|verb| Entry {
        key: format!(":{}", verb.name),
        name: verb.name,
        help: verb.help,
        intent: Intent::Type(format!("{} ", verb.name)),
    });
    bindings.chain(modes).chain(verbs)
}

impl Palette {
    pub const HINTS: &[(&str, &str)] =
        &[("a-z", "find"), ("↑ ↓", "select"), ("Enter", "do it"), ("Esc", "close")];

    /// The entries that have each word typed. Those whose names start with it come first.
    fn found(&self) -> Vec<Entry> {
        let typed = self.input.value().to_lowercase();
        let has_all = |entry: &Entry| {
            let text = format!("{} {}", entry.name, entry.help).to_lowercase();
            typed.split_whitespace().all(|word| text.contains(word))
        };
        let mut found: Vec<_> = entries().filter(has_all).collect();
        found.sort_by_key(|entry| !entry.name.to_lowercase().starts_with(typed.trim()));
        found
    }

    pub fn handle(&mut self, event: &Event) -> Reply {
        let (found, selected) = (self.found(), std::mem::take(&mut self.selected));
        match event.as_key_event().map(|key| key.code) {
            Some(KeyCode::Up) => self.selected = selected.saturating_sub(1),
            Some(KeyCode::Down) => {
                self.selected = (selected + 1).min(found.len().saturating_sub(1))
            }
            _ => {
                let chosen = found.into_iter().nth(selected);
                return field::handle(&mut self.input, event, |_| {
                    chosen.map_or(Reply::Stay, |entry| Reply::Finish(entry.intent))
                });
            }
        }
        Reply::Stay
    }

    /// Returns where the terminal's cursor belongs.
    pub fn draw(&self, buffer: &mut Buffer, area: Rect) -> Option<Position> {
        let (found, mut place) = (self.found(), area.centered(Length(76), Length(16)));
        place.height = place.height.min(found.len().max(1) as u16 + 3);
        let inner = popup(buffer, place, "Actions", "type a few letters");
        let mut rows = inner.inner(Margin::new(1, 0)).rows();
        let (before, after) = field::halves(&self.input);
        let cursor = field::draw(buffer, rows.next()?, &format!("> {before}"), after);
        let skipped = (self.selected + 2).saturating_sub(inner.height.into());
        let lines = found.iter().map(|entry| {
            Line::from(vec![
                span(format!("{:<10}", entry.key), ACCENT.bold()),
                span(format!("{:<12}", entry.name), PLAIN),
                span(entry.help, FAINT),
            ])
        });
        let none = found.is_empty().then(|| text::line("Nothing has those letters.", FAINT));
        for (row, (at, mut line)) in rows.zip(lines.chain(none).enumerate().skip(skipped)) {
            let is_selected = at == self.selected && !found.is_empty();
            line.spans.insert(0, span(if is_selected { "▸ " } else { "  " }, ACCENT));
            text::put(buffer, row, &line, 0);
            buffer.set_style(row, if is_selected { theme::lit(ACCENT) } else { PLAIN });
        }
        Some(cursor)
    }
}
