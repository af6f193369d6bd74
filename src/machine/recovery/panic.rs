//! Mode 3, `panic`: discard tokens until the top of the stack can use one.

use crate::machine::{Event, ParserRecovery, Setup, State};

/// `None` if the input has run out, or if only `$` is on the stack.
pub(super) fn decide(state: &mut State, setup: &Setup) -> Option<Event> {
    let hopeless =
        state.ahead[0].terminal == setup.language.grammar.end() || state.stack.len() == 1;
    (!hopeless).then(|| state.discard(0, ParserRecovery::Panic))
}
