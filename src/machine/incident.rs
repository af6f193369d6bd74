//! A syntax error while it is being recovered from, under either engine.
//!
//! When the parser can't move, it reports an error and opens an [`Incident`]. While that is open,
//! each further failure asks the mode for one decision, so a run of decisions counts as one error.

use super::counts::Step;
use super::event::{Event, Origin, Token};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Incident {
    /// The step that reported the error.
    pub step: Step,
    /// Where the token starts that the error was found at.
    at: usize,
    /// `repair` has had its one search.
    was_searched: bool,
}

/// What an engine does when it is asked for a step.
pub(super) enum Turn {
    Taken(Event),
    /// The step is a search for a repair. That needs the run's past, so the machine makes it.
    Repair,
}

impl From<Event> for Turn {
    fn from(event: Event) -> Self {
        Self::Taken(event)
    }
}

impl Incident {
    pub fn new(step: Step, token: Token) -> Self {
        Self { step, at: token.span.start, was_searched: false }
    }

    /// True the first time only. After a repair has failed, `sync` takes over.
    pub fn may_search(&mut self) -> bool {
        !std::mem::replace(&mut self.was_searched, true)
    }

    /// Every mode is done once the parser has used a `token` of the input at or after the error.
    pub fn is_ended_by(&self, token: Token) -> bool {
        token.origin != Origin::Inserted && token.span.start >= self.at
    }
}
