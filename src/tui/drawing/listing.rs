//! A pane as a list of rows, of which only those on screen are ever made.
//!
//! Rows are named by keys that grow down the list but may have gaps, so a pane over the timeline
//! uses steps and never has to count its rows.

use ratatui::text::Line;

use crate::machine::Step;
use crate::session::{Command, Question};
use crate::source::Span;
use crate::timeline::breakpoint::Breakpoint;

pub(crate) type Key = u64;
pub(crate) type Keys<'a> = Box<dyn Iterator<Item = Key> + 'a>;

#[derive(Clone, Default)]
pub(crate) struct Row {
    pub line: Line<'static>,
    /// The current step is about it.
    pub is_current: bool,
    /// What Enter does on the row.
    pub command: Option<Command>,
    /// The index of the conflict that Enter opens instead.
    pub conflict: Option<usize>,
    /// The breakpoint that `b` sets on the row.
    pub breakpoint: Option<Breakpoint>,
    /// What `y` asks on the row, if that is not about what its breakpoint would be on.
    pub question: Option<Question>,
    /// Where the grammar's file has what the row shows.
    pub written: Option<Span>,
    /// The step that made it, if it is a node that can be folded.
    pub node: Option<Step>,
    /// Where the table's cells are in the line, each with its column.
    pub cells: Vec<(std::ops::Range<usize>, usize)>,
}

impl Row {
    pub fn of(line: impl Into<Line<'static>>) -> Self {
        Self { line: line.into(), ..Self::default() }
    }
}

pub(crate) trait Listing {
    /// The row to keep in view when nothing is selected.
    fn current(&self) -> Key;

    /// A row for each of `keys`, which come from this listing, in order.
    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row>;

    /// The number of rows, for a listing whose keys are all the numbers below that.
    fn len(&self) -> Key {
        0
    }

    /// The keys from `key` on.
    fn from(&self, key: Key) -> Keys<'_> {
        Box::new(key..self.len())
    }

    /// The keys before `key`, the nearest first.
    fn before(&self, key: Key) -> Keys<'_> {
        Box::new((0..key.min(self.len())).rev())
    }

    /// How many of `height` rows should lie above the current row.
    fn lead(&self, height: usize) -> usize {
        height.saturating_sub(1) / 2
    }

    /// A few words for the border.
    fn caption(&self) -> String {
        String::new()
    }

    /// Lines that stay above the rows.
    fn head(&self, _width: usize) -> Vec<Line<'static>> {
        Vec::new()
    }

    /// Lines that stay below the rows.
    fn foot(&self, _width: usize) -> Vec<Line<'static>> {
        Vec::new()
    }

    /// For the table or a selected set: the column in view, and how many there are. Other panes scroll sideways.
    fn columns(&self) -> Option<(usize, usize)> {
        None
    }
}

impl dyn Listing + '_ {
    /// The key `by` rows from `key`, or the last on the way.
    pub fn moved(&self, key: Key, by: isize) -> Option<Key> {
        let nearest = || self.from(key).next().or_else(|| self.before(key).next());
        match by {
            ..0 => self.before(key).take(by.unsigned_abs()).last(),
            _ => self.from(key.saturating_add(1)).take(by.unsigned_abs()).last(),
        }
        .or_else(nearest)
    }

    /// The keys of `height` rows around the selected or else the current one. While there is a
    /// selection the page moves as little as it can from `top`, so rows stay under the mouse.
    pub fn page(&self, selected: Option<Key>, top: Option<Key>, height: usize) -> Page {
        let anchor = selected.unwrap_or_else(|| self.current());
        let mut above: Vec<Key> = self.before(anchor).take(height + 1).collect();
        let mut below: Vec<Key> = self.from(anchor).take(height + 1).collect();
        let lead = match selected.and(top) {
            Some(top) => above.iter().take_while(|&&key| key >= top).count(),
            None => self.lead(height),
        };
        let lead = lead
            .min(height.saturating_sub(1))
            .max(height.saturating_sub(below.len()))
            .min(above.len());
        let (more_above, more_below) = (above.len() > lead, below.len() > height - lead);
        above.truncate(lead);
        above.reverse();
        below.truncate(height - lead);
        Page { keys: [above, below].concat(), more_above, more_below }
    }
}

pub(crate) struct Page {
    pub keys: Vec<Key>,
    pub more_above: bool,
    pub more_below: bool,
}

/// A listing short enough to be made whole.
#[derive(Default)]
pub(crate) struct Whole {
    pub rows: Vec<Row>,
    pub caption: String,
    pub head: Vec<Line<'static>>,
    pub foot: Vec<Line<'static>>,
}

impl Listing for Whole {
    fn current(&self) -> Key {
        self.rows.iter().position(|row| row.is_current).unwrap_or(0) as Key
    }

    fn rows(&self, keys: &[Key], _: usize) -> Vec<Row> {
        keys.iter().map(|&key| self.rows[key as usize].clone()).collect()
    }

    fn len(&self) -> Key {
        self.rows.len() as Key
    }

    fn caption(&self) -> String {
        self.caption.clone()
    }

    fn head(&self, _: usize) -> Vec<Line<'static>> {
        self.head.clone()
    }

    fn foot(&self, _: usize) -> Vec<Line<'static>> {
        self.foot.clone()
    }
}
