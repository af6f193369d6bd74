//! Draws one frame of the debugger, but for what lies over it.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Position, Rect};

use super::status::Status;
use super::{footer, header, layout};
use crate::session::Pane;
use crate::tui::drawing::spots::{Spot, Spots};
use crate::tui::drawing::text;
use crate::tui::panes;

/// Where the parts of the last frame were drawn.
pub(crate) struct Drawn {
    pub spots: Spots,
    pub panes: Rect,
    /// The area of the Tokens pane, or else of all the panes.
    pub source: Rect,
    /// All of the screen but its last line.
    pub above_hints: Rect,
    pub cursor: Option<Position>,
}

/// `before` is the last frame's, so that rows stay under the mouse.
pub(crate) fn draw(status: &Status, before: &Spots, buffer: &mut Buffer) -> Drawn {
    let (area, mut spots) = (buffer.area, Spots::default());
    let inset = |area: Rect| area.inner(Margin::new(1, 0));
    let messages =
        footer::messages(status, inset(area).width.into(), (area.height / 4).clamp(1, 6).into());
    let rows = [
        Length(if area.height >= 30 { 2 } else { 1 }),
        Fill(1),
        Length(messages.len() as u16),
        Length(1),
    ];
    let [top, body, below, last] = Layout::vertical(rows).areas(area);
    header::draw(status, inset(top), buffer, &mut spots);

    let mut source = body;
    for (pane, place) in layout::panes(status.scene, body) {
        spots.add(place, Spot::Pane(pane));
        if !place.is_empty() {
            panes::draw(status.scene, pane, place, before.first_row(pane), buffer, &mut spots);
            source = if pane == Pane::Tokens { place } else { source };
        }
    }
    text::put_all(buffer, inset(below), &messages);
    let cursor = footer::draw_last_line(status, inset(last), buffer);
    Drawn { spots, panes: body, source, above_hints: body.union(top).union(below), cursor }
}
