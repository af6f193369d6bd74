//! Mode 5, `sync`: the textbook's panic mode, with FOLLOW sets as the synchronising tokens.
//!
//! Each decision shortens the stack or the input, so it always reaches the end.

use crate::grammar::Symbol;
use crate::machine::{Event, ParserRecovery, Setup, State};

pub(super) fn decide(state: &mut State, setup: &Setup) -> Event {
    let (token, symbol) = (state.ahead[0], state.stack.top().symbol);
    let end = setup.language.grammar.end();
    let pops = match symbol {
        Symbol::Terminal(wanted) => wanted != end || token.terminal == end,
        Symbol::Nonterminal(rule) => {
            token.terminal == end
                || setup.language.analysis.sets.follow[rule].contains(token.terminal)
        }
    };
    if !pops {
        return state.discard(0, ParserRecovery::Sync);
    }
    state.stack.pop();
    state.sight.iter_mut().for_each(|sight| sight.pass(&setup.language, symbol, &state.stack));
    state.forget_expansions();
    Event::Pop { symbol, token, at: state.gap_before(0) }
}
