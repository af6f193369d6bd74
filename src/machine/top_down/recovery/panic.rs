//! Mode 3, `panic`: discard tokens until the top of the stack can use one.

use crate::machine::event::Event;
use crate::machine::feed::Context;
use crate::machine::settings::ParserRecovery;
use crate::machine::top_down::TopDown;

/// `None` if the input has run out, or if only `$` is on the stack.
pub(super) fn decide(engine: &TopDown, context: &mut Context) -> Option<Event> {
    let language = &context.setup.language;
    let end = language.grammar.end();
    let can_go_on = match engine.oracle.as_ref().and_then(|oracle| oracle.expected(language)) {
        Some(expected) => expected.iter().any(|terminal| terminal != end),
        None => engine.stack.len() > 1,
    };
    let hopeless = context.lookahead().terminal == end || !can_go_on;
    (!hopeless).then(|| context.discard(0, engine.stack.top().symbol, ParserRecovery::Panic))
}
