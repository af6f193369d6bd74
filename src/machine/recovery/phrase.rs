//! Mode 4, `phrase`: insert the terminal on top of the stack, if its text is fixed.

use crate::grammar::Symbol;
use crate::machine::{Event, ParserRecovery, Setup, State};

pub(super) fn decide(state: &mut State, setup: &Setup) -> Option<Event> {
    let language = &setup.language;
    // Under `-k any` an error is found before the rules that can vanish have done so.
    let vanishes =
        |symbol: &Symbol| state.sight.is_some() && language.analysis.sets.is_nullable(*symbol);
    let wanted = state.stack.symbols().find(|symbol| !vanishes(symbol))?.terminal()?;
    language.lexer.fixed_text(wanted)?;
    let expected = state.sight.as_ref().and_then(|sight| sight.expected(language));
    expected.is_none_or(|expected| expected.contains(wanted)).then_some(())?;
    Some(state.insert(0, wanted, ParserRecovery::Phrase))
}
