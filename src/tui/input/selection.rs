//! The selected row of a pane, and moving it.

use crate::session::{Command, Pane, Selection, ViewCommand};
use crate::tui::drawing::listing::Row;
use crate::tui::panes;
use crate::tui::scene::Scene;

/// How far a pane other than the table scrolls sideways at a time.
const SIDEWAYS: isize = 8;
/// Rows are the same at any width, so this one serves when only their keys or commands matter.
const ANY_WIDTH: usize = 80;

/// The focused pane's selected row, or else its current one.
pub(crate) fn row(scene: Scene) -> Option<Row> {
    let view = &scene.session.state().view;
    let listing = panes::listing(scene, view.focus, ANY_WIDTH);
    let key = listing
        .moved(view.selection.map_or_else(|| listing.current(), |selection| selection.row), 0)?;
    listing.rows(&[key], ANY_WIDTH).pop()
}

/// The first key selects the current row, and later ones move on from it.
pub(crate) fn scrolling(scene: Scene, pane: Pane, rows: isize, columns: isize) -> Option<Command> {
    let (listing, selection) = (panes::listing(scene, pane, ANY_WIDTH), scene.selection(pane));
    let (column, stride, last) = match listing.columns() {
        Some((column, count)) => (column, 1, count - 1),
        None if pane == Pane::Tokens && columns != 0 => return scrolling(scene, pane, columns, 0),
        None => (selection.map_or(0, |selection| selection.column), SIDEWAYS, u16::MAX.into()),
    };
    let (from, rows) = match selection {
        Some(selection) => (selection.row, rows),
        None => (listing.current(), if rows.abs() == 1 { 0 } else { rows }),
    };
    // A member's place in its set means nothing in another row.
    let leaves_set = pane == Pane::Grammar && rows != 0 && listing.columns().is_some();
    let column = if leaves_set { 0 } else { column };
    let column = column.saturating_add_signed(columns * stride).min(last);
    Some(Command::View(ViewCommand::Select {
        selection: Some(Selection { row: listing.moved(from, rows)?, column }),
    }))
}
