//! The list of the ways to deal with one error, to choose one from.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::Length;
use ratatui::layout::{Margin, Rect};

use crate::session::{Change, Command};
use crate::tui::derived::Remedy;
use crate::tui::drawing::chrome::popup;
use crate::tui::drawing::text;
use crate::tui::drawing::theme;
use crate::tui::drawing::theme::ACCENT;
use crate::tui::intent::{Intent, Reply};
use crate::tui::keys;
use crate::tui::keys::Action;
use crate::tui::panes::recovery;

#[derive(Default)]
pub(crate) struct Remedies {
    selected: usize,
}

impl Remedies {
    pub const HINTS: &[(&str, &str)] = &[
        ("↑ ↓", "select"),
        ("Enter", "apply"),
        ("1-7", "apply that mode"),
        ("0", "none"),
        ("Esc", "cancel"),
    ];

    /// A mode's number or Enter applies a remedy.
    pub fn handle(&mut self, key: KeyEvent, remedies: &[Remedy]) -> Reply {
        let command = match keys::action(key, false) {
            Some(&Action::Scroll(by)) => {
                self.selected =
                    self.selected.saturating_add_signed(by).min(remedies.len().saturating_sub(1));
                return Reply::Stay;
            }
            Some(Action::Enter) => remedies.get(self.selected).map(|remedy| remedy.command.clone()),
            Some(Action::Toggle) => keys::numbered(key).map(|mode| {
                let first = remedies.iter().find(|remedy| remedy.mode == mode);
                first.map_or(Command::Change(Change::Recover { mode: Some(mode) }), |remedy| {
                    remedy.command.clone()
                })
            }),
            _ => (key.code == KeyCode::Char('0'))
                .then_some(Command::Change(Change::Recover { mode: None })),
        };
        command.map_or(Reply::Close, |command| Reply::Finish(Intent::Do(command)))
    }

    pub fn draw(&self, buffer: &mut Buffer, body: Rect, remedies: &[Remedy]) {
        let selected = self.selected;
        let lines = recovery::remedy_lines(remedies, body.width.saturating_sub(4).into());
        let width = lines.iter().map(|line| line.width() as u16 + 4).max().unwrap_or(0).max(60);
        let inner = popup(
            buffer,
            body.centered(Length(width), Length(lines.len() as u16 + 2)),
            "Recover",
            "from this error only",
        );
        let skipped = (selected + 1).saturating_sub(inner.height.into());
        for (row, (at, line)) in inner.rows().zip(lines.iter().enumerate().skip(skipped)) {
            text::put(buffer, row.inner(Margin::new(1, 0)), line, 0);
            if at == selected {
                text::put(buffer, row, &text::line("▸", ACCENT), 0);
                buffer.set_style(row, theme::lit(ACCENT));
            }
        }
    }
}
