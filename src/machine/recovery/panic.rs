//! Mode 3, `panic`: discard tokens until the top of the stack can use one.

use crate::machine::{Event, ParserRecovery, Setup, State};

/// `None` if the input has run out, or if only `$` is on the stack.
pub(super) fn decide(state: &mut State, setup: &Setup) -> Option<Event> {
    let end = setup.language.grammar.end();
    let can_go_on = match state.sight.as_ref().and_then(|sight| sight.expected(&setup.language)) {
        Some(expected) => expected.iter().any(|terminal| terminal != end),
        None => state.stack.len() > 1,
    };
    let hopeless = state.ahead[0].terminal == end || !can_go_on;
    (!hopeless).then(|| state.discard(0, ParserRecovery::Panic))
}
