//! Mode 4, `phrase`: insert the terminal on top of the stack, if its text is fixed.

use crate::grammar::Symbol;
use crate::machine::{Event, ParserRecovery, Setup, State};

pub(super) fn decide(state: &mut State, setup: &Setup) -> Option<Event> {
    let Symbol::Terminal(wanted) = state.stack.top().symbol else { return None };
    setup.language.lexer.fixed_text(wanted)?;
    Some(state.insert(0, wanted, ParserRecovery::Phrase))
}
