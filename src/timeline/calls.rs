//! The top-down stack as a call stack: the expansions that the symbol on top is inside.

use super::{Record, Timeline};
use crate::grammar::ProductionId;
use crate::machine::Step;

/// After this many helpers in a row, the walk is in a long list, and goes on from the entry under it.
const LIST_LENGTH: usize = 12;

/// An expansion that is not finished.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    pub step: Step,
    pub production: ProductionId,
    /// The index in the production of the symbol that the parser is at, or is inside.
    pub index: usize,
    /// The height that the stack has once the production is finished.
    pub end_height: usize,
}

impl Timeline {
    /// The calls around the top of a stack of this `height` at `step`, the innermost first. They end where recovery has
    /// rebuilt the stack.
    pub fn calls(&self, step: Step, height: usize) -> impl Iterator<Item = Call> {
        let grammar = &self.setup().language.grammar;
        let (mut before, mut slot, mut helpers) = (step, height.checked_sub(1), 0);
        std::iter::from_fn(move || {
            if helpers > LIST_LENGTH {
                (slot, helpers) = (slot?.checked_sub(1), 0);
            }
            let record @ Record { step, event, height, .. } = self.pusher(before, slot?)?;
            let production = event.basis().and(event.production())?;
            let index = (height - 1).checked_sub(slot?)?;
            helpers = if grammar.is_of_a_helper(production) { helpers + 1 } else { 0 };
            (before, slot) = (step - 1, Some(record.top_slot()));
            Some(Call { step, production, index, end_height: record.top_slot() })
        })
    }
}
