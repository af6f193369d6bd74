//! Mode 5, `sync`: the textbook's panic mode, with FOLLOW sets as the synchronising tokens.
//!
//! Each decision shortens the stack or the input, so it always reaches the end.

use crate::grammar::Symbol;
use crate::machine::{Event, ParserRecovery, Setup, State, Verdict};

pub(super) fn decide(state: &mut State, setup: &Setup) -> Event {
    let (token, symbol) = (state.ahead[0], state.stack.top().symbol);
    let end = setup.language.grammar.end();
    // Under `-k any`, the look ahead may still want tokens when the stack is down to `$`: precedence
    // can take a popped symbol for part of another production. The stack has the last word.
    if state.stack.len() == 1 && token.terminal == end {
        return state.conclude(Verdict::Recovered);
    }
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
