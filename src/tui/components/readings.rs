//! The other ways to read a free-form grammar, each with what it would change, to choose one from.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::Length;
use ratatui::layout::{Margin, Rect};

use crate::report::of_grammar::reading::Other;
use crate::tui::drawing::chrome::popup;
use crate::tui::drawing::text::{self, span};
use crate::tui::drawing::theme::{self, ACCENT, BAD, FAINT, GOOD, PLAIN};
use crate::tui::intent::{Intent, Reply};
use crate::tui::keys::{self, Action};

pub(crate) struct Readings {
    /// There is at least one.
    others: Vec<Other>,
    selected: usize,
}

impl Readings {
    pub const HINTS: &[(&str, &str)] = &[
        ("↑ ↓", "select"),
        ("Enter", "read it so for now"),
        ("w", "write it to the file"),
        ("Esc", "cancel"),
    ];

    pub fn new(others: Vec<Other>) -> Option<Self> {
        (!others.is_empty()).then_some(Self { others, selected: 0 })
    }

    pub fn handle(&mut self, key: KeyEvent) -> Reply {
        let is_written = key.code == KeyCode::Char('w');
        match keys::action(key, false) {
            Some(&Action::Scroll(by)) => {
                self.selected = self.selected.saturating_add_signed(by).min(self.others.len() - 1)
            }
            action if is_written || action == Some(&Action::Enter) => {
                return Reply::Finish(Intent::ReadAs {
                    directive: self.others[self.selected].directive.clone(),
                    is_written,
                });
            }
            _ => return Reply::Close,
        }
        Reply::Stay
    }

    pub fn draw(&self, buffer: &mut Buffer, area: Rect) {
        let changes = self
            .others
            .iter()
            .map(|other| other.lost.len() + other.gained.len())
            .max()
            .unwrap_or(0);
        let rows = (self.others.len() + changes.max(self.others.len()) + 3).min(24);
        let inner = popup(
            buffer,
            area.centered(Length(100), Length(rows as u16)),
            "Other readings",
            "and the productions that each would change",
        );
        let (inner, chosen) = (inner.inner(Margin::new(1, 0)), &self.others[self.selected]);
        let listed = self.others.len().min(usize::from(inner.height) / 2);
        let entries = self
            .others
            .iter()
            .enumerate()
            .skip((self.selected + 1).saturating_sub(listed))
            .take(listed);
        let entries = entries.map(|(at, Other { directive, lost, gained })| {
            let (mark, style) =
                if at == self.selected { ("▸ ", theme::lit(ACCENT)) } else { ("  ", PLAIN) };
            let counts = format!("  {} lost, {} gained", lost.len(), gained.len());
            vec![span(format!("{mark}{:<22}", directive.to_string()), style), span(counts, FAINT)]
                .into()
        });
        let room = usize::from(inner.height).saturating_sub(listed + 1);
        let lost = chosen
            .lost
            .iter()
            .take(room.saturating_sub(chosen.gained.len()).max(room / 2))
            .map(|lost| text::line(format!("- {lost}"), BAD));
        let gained =
            chosen.gained.iter().take(room).map(|gained| text::line(format!("+ {gained}"), GOOD));
        text::put_all(
            buffer,
            inner,
            &entries.chain([Default::default()]).chain(lost).chain(gained).collect::<Vec<_>>(),
        );
    }
}
