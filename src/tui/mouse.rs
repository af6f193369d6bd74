//! The mouse: what the last frame put where, and what a click or the wheel does there.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::debugger::Debugger;
use super::panes::tokens;
use crate::machine::Step;
use crate::session::{Command, Pane, Selection};

const WHEEL_ROWS: isize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Spot {
    Pane(Pane),
    Row(Pane, Selection),
    /// A character of the input.
    Offset(usize),
    /// A column of the timeline.
    Step(Step),
}

/// Later ones lie on top.
#[derive(Default)]
pub(super) struct Spots(Vec<(Rect, Spot)>);

impl Spots {
    pub fn add(&mut self, area: Rect, spot: Spot) {
        self.0.push((area, spot));
    }

    pub fn shows(&self, pane: Pane) -> bool {
        self.0.iter().any(|(area, spot)| {
            matches!(spot, Spot::Pane(drawn) if *drawn == pane) && !area.is_empty()
        })
    }

    fn at(&self, position: Position) -> impl Iterator<Item = Spot> {
        self.0.iter().rev().filter(move |(area, _)| area.contains(position)).map(|&(_, spot)| spot)
    }

    /// The pane `by` places from `pane` in the order of drawing, going round.
    pub fn pane_after(&self, pane: Pane, by: isize) -> Option<Pane> {
        let panes: Vec<Pane> = self
            .0
            .iter()
            .filter_map(|(_, spot)| if let Spot::Pane(pane) = spot { Some(*pane) } else { None })
            .collect();
        let at = panes.iter().position(|&drawn| drawn == pane).map_or(0, |at| at as isize + by);
        panes.get(at.checked_rem_euclid(panes.len() as isize)? as usize).copied()
    }
}

impl Debugger {
    pub(super) fn mouse(&mut self, mouse: MouseEvent) {
        let position = Position::new(mouse.column, mouse.row);
        let Some(spot) = self.spots.at(position).next() else { return };
        let pane = self
            .spots
            .at(position)
            .find_map(|spot| if let Spot::Pane(pane) = spot { Some(pane) } else { None });
        let (rows, columns) = match (mouse.kind, spot) {
            (
                MouseEventKind::Down(MouseButton::Left) | MouseEventKind::Drag(MouseButton::Left),
                Spot::Step(step),
            ) => {
                self.notice = None;
                self.command(Command::Goto { step });
                return;
            }
            (MouseEventKind::Down(MouseButton::Left), _) => (0, 0),
            (MouseEventKind::ScrollDown, _) => (WHEEL_ROWS, 0),
            (MouseEventKind::ScrollUp, _) => (-WHEEL_ROWS, 0),
            (MouseEventKind::ScrollRight, _) => (0, 1),
            (MouseEventKind::ScrollLeft, _) => (0, -1),
            _ => return,
        };
        self.notice = None;
        if let Some(pane) = pane.filter(|&pane| pane != self.session.state().view.focus) {
            self.top = None;
            self.command(Command::Focus { pane });
        }
        let command = if (rows, columns) == (0, 0) {
            self.clicking(position, spot)
        } else {
            pane.and_then(|_| self.scrolling(rows, columns))
        };
        if let Some(command) = command {
            self.command(command);
        }
    }

    /// A click selects, and a click on what is selected goes there.
    fn clicking(&mut self, position: Position, spot: Spot) -> Option<Command> {
        let selection = match spot {
            Spot::Row(pane, selection) => {
                let rows = self.spots.0.iter().filter_map(|&(area, spot)| match spot {
                    Spot::Row(of, selection) if of == pane && area.y <= position.y => {
                        Some(selection.row)
                    }
                    _ => None,
                });
                self.top = rows.min();
                selection
            }
            Spot::Offset(offset) => {
                Selection { row: tokens::step_at(&self.session, offset)?, column: 0 }
            }
            _ => return None,
        };
        match self.session.state().view.selection == Some(selection) {
            true => self.row()?.command,
            false => Some(Command::Select { selection: Some(selection) }),
        }
    }
}
