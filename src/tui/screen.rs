//! Draws one frame of the debugger.

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::widgets::{Clear, Widget};

use super::debugger::{Debugger, Overlay};
use super::mouse::{Spot, Spots};
use super::panes::recovery;
use super::theme::{self, ACCENT};
use super::{footer, header, help, layout, panes, text};
use crate::session::Pane;

impl Debugger {
    pub(super) fn draw(&mut self, frame: &mut Frame) {
        let (area, buffer, mut spots) = (frame.area(), frame.buffer_mut(), Spots::default());
        let inset = |area: Rect| area.inner(Margin::new(1, 0));
        let messages =
            footer::messages(self, inset(area).width.into(), (area.height / 4).clamp(1, 6).into());
        let rows = [
            Length(if area.height >= 30 { 2 } else { 1 }),
            Fill(1),
            Length(messages.len() as u16),
            Length(1),
        ];
        let [top, body, below, last] = Layout::vertical(rows).areas(area);
        header::draw(self, inset(top), buffer, &mut spots);

        let (mut first_row, mut source) = (None, body);
        for (pane, place) in layout::panes(&self.session, body) {
            spots.add(place, Spot::Pane(pane));
            if !place.is_empty() {
                let drawn = panes::draw(self.scene(), pane, place, self.top, buffer, &mut spots);
                first_row = if pane == self.session.state().view.focus { drawn } else { first_row };
                source = if pane == Pane::Tokens { place } else { source };
            }
        }
        text::put_all(buffer, inset(below), &messages);
        let mut cursor = footer::draw_last_line(self, inset(last), buffer);
        match &self.overlay {
            Overlay::Editor(editor) => {
                let inner = popup(buffer, source, "Tokens", "editing the input");
                cursor = editor.draw(buffer, inner.inner(Margin::new(1, 0)));
            }
            &Overlay::Help(scrolled) => {
                self.overlay = Overlay::Help(help::draw(
                    buffer,
                    body.union(top).union(below),
                    scrolled,
                    self.playback.is_replay(),
                ));
            }
            &Overlay::Remedies(selected) => self.draw_remedies(buffer, body, selected),
            _ => {}
        }
        (self.spots, self.top) = (spots, first_row);
        if let Some(cursor) = cursor {
            frame.set_cursor_position(cursor);
        }
    }

    fn draw_remedies(&self, buffer: &mut Buffer, body: Rect, selected: usize) {
        let remedies = self.derived.remedies(&self.session);
        let lines = recovery::remedy_lines(&remedies, body.width.saturating_sub(4).into());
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

/// Clears `area` and frames it. Returns the area inside.
pub(super) fn popup(buffer: &mut Buffer, area: Rect, title: &str, caption: &str) -> Rect {
    Clear.render(area, buffer);
    panes::frame(buffer, area, title, caption, true)
}
