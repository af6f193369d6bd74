//! Mode 4, `phrase`: insert the terminal on top of the stack, if its text is fixed.

use crate::grammar::Symbol;
use crate::machine::event::Event;
use crate::machine::feed::Context;
use crate::machine::settings::ParserRecovery;
use crate::machine::top_down::TopDown;

/// `phrase` gives up after this many insertions in a row that leave the stack no lower than before.
const MOST_IN_VAIN: u8 = 4;

/// How the insertions for one error have gone.
///
/// An insertion normally shortens the stack. Under `-k any`, precedence can take the inserted token
/// for the start of something new, which then wants the same token again.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::machine) struct Insertions {
    least_height: Option<usize>,
    in_vain: u8,
}

impl Insertions {
    pub fn are_going_round(self) -> bool {
        self.in_vain >= MOST_IN_VAIN
    }

    fn note(&mut self, height: usize) {
        match self.least_height {
            Some(least) if least <= height => self.in_vain += 1,
            _ => *self = Self { least_height: Some(height), in_vain: 0 },
        }
    }
}

pub(super) fn decide(engine: &mut TopDown, context: &mut Context) -> Option<Event> {
    let language = &context.setup.language;
    // Under `-k any` an error is found before the rules that can vanish have done so.
    let vanishes =
        |symbol: &Symbol| engine.oracle.is_some() && language.analysis.sets.is_nullable(*symbol);
    let wanted = engine.stack.symbols().find(|symbol| !vanishes(symbol))?.terminal()?;
    language.lexer.fixed_text(wanted)?;
    let expected = engine.oracle.as_ref().and_then(|oracle| oracle.expected(language));
    expected.is_none_or(|expected| expected.contains(wanted)).then_some(())?;
    let insertions = &mut engine.insertions;
    // With a finite k the stack is never rebuilt, so the insertions always come to an end.
    if engine.oracle.is_some() {
        insertions.note(engine.stack.len());
    }
    (!insertions.are_going_round()).then(|| context.insert(0, wanted, ParserRecovery::Phrase))
}
