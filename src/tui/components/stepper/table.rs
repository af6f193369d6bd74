//! A table that is filled in step by step, and is scrolled to keep one cell in view.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::report::formats::grid::Grid;
use crate::source::visible;
use crate::tui::drawing::text::{self, span};
use crate::tui::drawing::theme::{self, ACCENT, FAINT, PLAIN};

const GAP: usize = 2;

pub(super) struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    widths: Vec<usize>,
}

/// How much of a table a step shows, by rows below the header and by columns.
#[derive(Clone, Copy, Default)]
pub(super) struct Shown {
    /// How many rows there are yet, if not all.
    pub rows: Option<usize>,
    /// The cells after this one are not yet known, but for the first two of each row.
    pub filled_to: Option<(usize, usize)>,
    pub lit: Option<(usize, usize)>,
}

/// The first of `room` places to show among `total`, so that `wanted` is in view. The user's `scroll` is added, and is
/// cut down to what has an effect.
pub(super) fn first_shown(wanted: usize, total: usize, room: usize, scroll: &mut isize) -> usize {
    let last = total.saturating_sub(room);
    let usual = (wanted + 1 + room / 4).saturating_sub(room).min(last);
    let first = usual.saturating_add_signed(*scroll).min(last);
    *scroll = first as isize - usual as isize;
    first
}

impl Table {
    pub fn new(Grid(mut rows): Grid) -> Self {
        let widest =
            |column: usize| rows.iter().map(|row| visible::width(&row[column])).max().unwrap_or(0);
        Self { widths: (0..rows[0].len()).map(widest).collect(), header: rows.remove(0), rows }
    }

    pub fn width(&self) -> usize {
        self.widths.iter().map(|width| width + GAP).sum::<usize>() - GAP
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Where room is short, a column of sets gives way, since the sentence of a step has its set in full.
    fn fitted_widths(&self, room: usize) -> Vec<usize> {
        let mut widths = self.widths.clone();
        if widths.len() > 2 {
            widths[1] =
                widths[1].min(widths[1].saturating_sub(self.width().saturating_sub(room)).max(12));
        }
        widths
    }

    pub fn draw(&self, shown: Shown, scroll: &mut (isize, isize), area: Rect, buffer: &mut Buffer) {
        let (widths, count) =
            (self.fitted_widths(area.width.into()), shown.rows.unwrap_or(self.len()));
        let (row, column) = shown.lit.unwrap_or_default();
        let offset =
            |column: usize| widths[..column].iter().map(|width| width + GAP).sum::<usize>();
        let left = first_shown(
            offset(column),
            offset(widths.len()) - GAP,
            area.width.into(),
            &mut scroll.0,
        );
        let top =
            first_shown(row, count, usize::from(area.height).saturating_sub(1), &mut scroll.1);
        let line = |row: Option<usize>| -> Line {
            let cells =
                row.map_or(&self.header, |row| &self.rows[row]).iter().zip(&widths).enumerate();
            let spans = cells.flat_map(|(column, (cell, &width))| {
                let place = row.map(|row| (row, column));
                let is_known = column < 2 || shown.filled_to.is_none_or(|last| place <= Some(last));
                let cell = visible::clipped(if is_known { cell } else { "" }, width);
                let style = match row {
                    None => FAINT,
                    _ if place == shown.lit => theme::lit(ACCENT),
                    _ if cell == "·" => FAINT,
                    _ if column == 0 => ACCENT,
                    _ => PLAIN,
                };
                let gap = " ".repeat(width + GAP - visible::width(&cell));
                [span(cell, style), span(if column + 1 == widths.len() { "" } else { &gap }, PLAIN)]
            });
            spans.collect()
        };
        for (area, row) in area.rows().zip([None].into_iter().chain((top..count).map(Some))) {
            text::put(buffer, area, &line(row), left);
        }
    }
}
