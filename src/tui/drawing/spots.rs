//! What the last frame put where.

use ratatui::layout::{Position, Rect};

use super::listing::Key;
use crate::machine::Step;
use crate::session::{Pane, Selection};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spot {
    Pane(Pane),
    Row(Pane, Selection),
    /// A character of the input.
    Offset(usize),
    /// A column of the timeline.
    Step(Step),
}

/// Later ones lie on top.
#[derive(Default)]
pub(crate) struct Spots(Vec<(Rect, Spot)>);

impl Spots {
    pub fn add(&mut self, area: Rect, spot: Spot) {
        self.0.push((area, spot));
    }

    pub fn shows(&self, pane: Pane) -> bool {
        self.0.iter().any(|(area, spot)| {
            matches!(spot, Spot::Pane(drawn) if *drawn == pane) && !area.is_empty()
        })
    }

    /// The first row that `pane` shows.
    pub fn first_row(&self, pane: Pane) -> Option<Key> {
        let row = |&(_, spot): &(Rect, Spot)| match spot {
            Spot::Row(of, selection) if of == pane => Some(selection.row),
            _ => None,
        };
        self.0.iter().filter_map(row).min()
    }

    pub fn at(&self, position: Position) -> impl Iterator<Item = Spot> {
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
