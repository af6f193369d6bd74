//! Notices a table that goes on for ever without using a token, as one with conflicts can.
//!
//! Suppose that the parser takes a transition, and later takes the same one again without having popped the
//! state that it first left from. What it did in between it will then do again, and so on. One marked
//! transition is enough to see that if, as in Brent's way of finding cycles, the mark is moved ever more seldom.

use crate::lr::StateId;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Loops {
    /// A transition, with the height of the stack before it.
    mark: Option<(usize, StateId, StateId)>,
    transitions: u64,
}

impl Loops {
    /// Takes in a transition from a stack of this `height`. True if the parser is going round.
    #[inline]
    pub fn comes_round(&mut self, height: usize, from: StateId, to: StateId) -> bool {
        let standing = self.mark.filter(|&(marked, ..)| marked <= height);
        self.transitions += 1;
        if standing.is_none() || self.transitions.is_power_of_two() {
            self.mark = Some((height, from, to));
        }
        standing.is_some_and(|mark| (mark.1, mark.2) == (from, to))
    }
}
