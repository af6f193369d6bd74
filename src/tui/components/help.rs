//! The help overlay, made from the key table and the commands of the `:` line.

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::Length;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::prompt::VERBS;
use crate::machine::Mode;
use crate::tui::drawing::chrome::popup;
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme::{ACCENT, FAINT, PLAIN, STRONG};
use crate::tui::intent::{Intent, Reply};
use crate::tui::keys;
use crate::tui::keys::{Action, BINDINGS, Group};

const COLUMN: usize = 38;
/// The keys that help opens on.
const DOZEN: [&str; 12] = ["→", "←", "n", "e", "G", "1", "y", "t", "H", "i", ".", "q"];

fn section(
    title: &str,
    entries: impl Iterator<Item = (String, &'static str)>,
) -> Vec<Line<'static>> {
    let entries: Vec<_> = entries.collect();
    let width = entries.iter().map(|(key, _)| key.chars().count()).max().unwrap_or(0);
    let lines = entries.into_iter().map(|(key, help)| {
        vec![span(format!("{key:<width$} "), ACCENT.bold()), span(help, PLAIN)].into()
    });
    [text::line(title, STRONG.underlined())]
        .into_iter()
        .chain(lines)
        .chain([Line::default()])
        .collect()
}

fn lines(columns: usize, is_replay: bool) -> Vec<Line<'static>> {
    let mut groups = Group::ALL;
    groups.rotate_right(is_replay.into());
    let mut sections = Vec::new();
    for group in groups {
        let bindings = BINDINGS.iter().filter(|binding| binding.group == group);
        sections.push(section(
            group.title(),
            bindings.map(|binding| (binding.label().into(), binding.help)),
        ));
        if group == Group::Decide {
            let modes = Mode::NUMBERED
                .into_iter()
                .map(|mode| (format!("{} {}", mode.number(), mode.name()), mode.gist()));
            sections.push(section("Recovery modes", modes));
        }
    }
    // Each section goes under the column that is shortest so far.
    let mut dealt = vec![Vec::new(); columns];
    for section in sections {
        dealt
            .iter_mut()
            .min_by_key(|column| column.len())
            .into_iter()
            .for_each(|column| column.extend(section.clone()));
    }
    let row = |at: usize| {
        let mut row = Line::default();
        for (index, line) in
            dealt.iter().enumerate().filter_map(|(index, column)| Some((index, column.get(at)?)))
        {
            row.push_span(" ".repeat((index * COLUMN).saturating_sub(row.width())));
            row.extend(line.spans.clone());
        }
        row
    };
    let verbs = VERBS.iter().map(|verb| (format!(":{} {}", verb.name, verb.arguments), verb.help));
    let mouse =
        text::line("Mouse: click to select, again to go there; wheel; click the timeline.", FAINT);
    (0..dealt.iter().map(Vec::len).max().unwrap_or(0))
        .map(row)
        .chain(section("Commands", verbs))
        .chain([mouse])
        .collect()
}

#[derive(Default)]
pub(crate) struct Help {
    /// Whether all keys are listed, and not just the first dozen.
    is_whole: bool,
    scrolled: usize,
}

impl Help {
    pub const HINTS: &[(&str, &str)] = &[
        ("?", "all keys, or the dozen"),
        ("↑ ↓", "scroll"),
        (".", "find an action"),
        ("Esc", "close"),
    ];

    /// Any key that has no use here closes the help.
    pub fn handle(&mut self, key: KeyEvent) -> Reply {
        match keys::action(key, false) {
            Some(Action::Help) => self.is_whole = !self.is_whole,
            Some(Action::Palette) => return Reply::Finish(Intent::Press(key)),
            Some(Action::Scroll(_)) if !self.is_whole => self.is_whole = true,
            Some(&Action::Scroll(by)) => self.scrolled = self.scrolled.saturating_add_signed(by),
            Some(Action::Quit) => return Reply::Finish(Intent::Quit),
            _ => return Reply::Close,
        }
        Reply::Stay
    }

    pub fn draw(&mut self, buffer: &mut Buffer, area: Rect, is_replay: bool) {
        if !self.is_whole && !is_replay {
            let bindings = DOZEN.iter().filter_map(|&key| {
                BINDINGS.iter().find(|binding| binding.keys.split(' ').next() == Some(key))
            });
            let mut lines = section(
                "The keys to begin with",
                bindings.map(|binding| (binding.label().into(), binding.help)),
            );
            lines.push(text::line("? again lists all keys and commands.", FAINT));
            let inner = popup(
                buffer,
                area.centered(Length(46), Length(lines.len() as u16 + 2)),
                "Help",
                "",
            );
            return text::put_all(buffer, inner.inner(Margin::new(1, 0)), &lines);
        }
        let columns = (usize::from(area.width).saturating_sub(4) / COLUMN).clamp(1, 4);
        let lines = lines(columns, is_replay);
        let area = area
            .centered(Length((columns.max(2) * COLUMN) as u16 + 4), Length(lines.len() as u16 + 2));
        let hidden = lines.len().saturating_sub(area.height.saturating_sub(2).into());
        self.scrolled = self.scrolled.min(hidden);
        let inner =
            popup(buffer, area, "Help", if self.scrolled < hidden { "↓ for more" } else { "" });
        text::put_all(buffer, inner.inner(Margin::new(1, 0)), &lines[self.scrolled..]);
    }
}
