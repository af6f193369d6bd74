//! Decides a cell that holds several productions: by looking further ahead, by the user's choice,
//! or by default.

use super::TopDown;
use crate::analysis::TerminalSet;
use crate::grammar::ProductionId;
use crate::machine::event::{Basis, Event};
use crate::machine::feed::Context;
use crate::machine::settings::Choice;

/// A lookahead is checked against this many symbols of the stack. Only a long run of symbols that
/// can vanish needs more than a few.
const STACK_REACH: usize = 1_000;

pub(super) enum Decision {
    Take(ProductionId, Basis),
    /// The lexer has to take this step first.
    Wait(Event),
}

impl TopDown {
    /// `rivals` are the productions in the cell, with the default first.
    pub(super) fn choose(&mut self, context: &mut Context, rivals: &[ProductionId]) -> Decision {
        let decision = match context.setup.language.options.k.tokens() {
            1 => Decision::Take(rivals[0], Basis::Default),
            _ => self.look_further(context, rivals),
        };
        match (&decision, context.setup.settings.choices.get(&(context.counts.steps + 1))) {
            (Decision::Take(..), Some(Choice::Production(chosen))) if rivals.contains(chosen) => {
                Decision::Take(*chosen, Basis::Chosen)
            }
            _ => decision,
        }
    }

    /// Strong LL(k): reads one token more for as long as several productions are left.
    ///
    /// The table's sets hold what can follow the rule *anywhere*, so on a bad input they could lead
    /// to a production that fails too early. Checking each token against the real stack keeps the
    /// place of the error and the expected set exact.
    fn look_further(&mut self, context: &mut Context, rivals: &[ProductionId]) -> Decision {
        let language = &context.setup.language;
        let (mut left, mut fitting) = (rivals.to_vec(), rivals.to_vec());
        let mut word = Vec::new();
        while left.len() > 1
            && word.len() < language.options.k.tokens()
            && word.last() != Some(&language.grammar.end())
        {
            if let Some(event) = context.supply(word.len() + 1, self.stack.top().symbol) {
                return Decision::Wait(event);
            }
            let (after, token) =
                (language.lookahead().after(&word), context.feed.ahead[word.len()]);
            let mut expected = TerminalSet::default();
            let furthest = fitting[0];
            fitting.retain(|&rival| {
                let below = self.stack.symbols().skip(1).take(STACK_REACH);
                let next = after.next(language.grammar.rhs(rival).iter().copied().chain(below));
                expected.union_with(&next);
                next.contains(token.terminal)
            });
            if fitting.is_empty() {
                match &mut self.ruled_out {
                    Some((at, known)) if *at == token.place() => known.union_with(&expected),
                    ruled_out => *ruled_out = Some((token.place(), expected)),
                }
                return Decision::Take(furthest, Basis::Furthest(word.len() as u8 + 1));
            }
            left.retain(|&rival| after.predict(rival).contains(token.terminal));
            word.push(token.terminal);
        }
        Decision::Take(
            left[0],
            if left.len() == 1 { Basis::Lookahead(word.len() as u8) } else { Basis::Default },
        )
    }
}
