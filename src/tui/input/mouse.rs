//! What a click or the wheel does, by what the last frame put there.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::selection;
use crate::session::{Command, Move, Pane, Selection, ViewCommand};
use crate::tui::drawing::spots::{Spot, Spots};
use crate::tui::panes::tokens;
use crate::tui::scene::Scene;

const WHEEL_ROWS: isize = 3;

pub(crate) fn commands(scene: Scene, spots: &Spots, mouse: MouseEvent) -> Vec<Command> {
    use MouseEventKind::{Down, Drag, ScrollDown, ScrollLeft, ScrollRight, ScrollUp};
    let under = || spots.at(Position::new(mouse.column, mouse.row));
    let pane = under().find_map(|spot| if let Spot::Pane(pane) = spot { Some(pane) } else { None });
    let (pane, command) = match (mouse.kind, under().next(), pane) {
        (Down(MouseButton::Left) | Drag(MouseButton::Left), Some(Spot::Step(step)), _) => {
            return vec![Command::Move(Move::Goto { step })];
        }
        (Down(MouseButton::Left), Some(spot), Some(pane)) => (pane, clicking(scene, pane, spot)),
        (ScrollDown, _, Some(pane)) => (pane, selection::scrolling(scene, pane, WHEEL_ROWS, 0)),
        (ScrollUp, _, Some(pane)) => (pane, selection::scrolling(scene, pane, -WHEEL_ROWS, 0)),
        (ScrollRight, _, Some(pane)) => (pane, selection::scrolling(scene, pane, 0, 1)),
        (ScrollLeft, _, Some(pane)) => (pane, selection::scrolling(scene, pane, 0, -1)),
        _ => return Vec::new(),
    };
    let focus = (pane != scene.session.state().view.focus)
        .then_some(Command::View(ViewCommand::Focus { pane }));
    focus.into_iter().chain(command).collect()
}

/// A click selects, and a click on what is selected goes there.
fn clicking(scene: Scene, pane: Pane, spot: Spot) -> Option<Command> {
    let clicked = match spot {
        Spot::Row(_, selection) => selection,
        Spot::Offset(offset) => {
            Selection { row: tokens::step_at(scene.session, offset)?, column: 0 }
        }
        _ => return None,
    };
    match scene.selection(pane) == Some(clicked) {
        true => selection::row(scene)?.command,
        false => Some(Command::View(ViewCommand::Select { selection: Some(clicked) })),
    }
}
