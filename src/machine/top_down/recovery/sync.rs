//! Mode 5, `sync`: the textbook's panic mode, with FOLLOW sets as the synchronising tokens.
//!
//! Each decision shortens the stack or the input, so it always reaches the end.

use crate::grammar::Symbol;
use crate::machine::event::{Event, TopDownEvent, Verdict};
use crate::machine::feed::Context;
use crate::machine::settings::ParserRecovery;
use crate::machine::top_down::TopDown;

pub(super) fn decide(engine: &mut TopDown, context: &mut Context) -> Event {
    let (token, symbol) = (context.lookahead(), engine.stack.top().symbol);
    let language = &context.setup.language;
    let end = language.grammar.end();
    // Under `-k any`, the oracle may still want tokens when the stack is down to `$`: precedence
    // can take a popped symbol for part of another production. The stack has the last word.
    if engine.stack.len() == 1 && token.terminal == end {
        return Event::Verdict(Verdict::Recovered);
    }
    let pops = match symbol {
        Symbol::Terminal(wanted) => wanted != end || token.terminal == end,
        Symbol::Nonterminal(rule) => {
            token.terminal == end || language.analysis.sets.follow[rule].contains(token.terminal)
        }
    };
    if !pops {
        return context.discard(0, symbol, ParserRecovery::Sync);
    }
    engine.stack.pop();
    engine.oracle.iter_mut().for_each(|oracle| oracle.pass(language, symbol, &engine.stack));
    engine.forget_expansions();
    Event::TopDown(TopDownEvent::Pop { symbol, token, at: context.gap_before(0) })
}
