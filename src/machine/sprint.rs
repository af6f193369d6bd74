//! The fast path: the lexer reads a batch of tokens, and the parser matches them a move at a time.
//!
//! It only runs while nothing unusual happens. At an error, a pick, a fall-back or the step
//! limit it stops between two tokens and leaves the rest to single steps. It counts the steps that
//! it stands for, and a property test holds it equal to taking them one by one.

use super::{Setup, State, Step, stride};
use crate::lexer::{BATCH, Batch, Reader};
use crate::limits;

/// Batches start at this many bytes and double, so that little is read in vain where errors are many.
const FIRST_BATCH: usize = 32;

impl State {
    /// Runs whole tokens, ending no later than step `limit`. True if it stopped right after a match.
    pub(super) fn sprint(&mut self, setup: &Setup, limit: Step) -> bool {
        let is_calm = self.ahead.is_empty()
            && self.incident.is_none()
            && self.plan.is_empty()
            && self.verdict.is_none();
        let Some((position, mode)) = self.lexing.at_rest().filter(|_| is_calm) else {
            return false;
        };
        let language = &*setup.language;
        let Some(bulk) = language.bulk() else { return false };
        // The user's next pick has to be a single step.
        let pick = setup.settings.choices.range(self.counts.steps + 1..).next();
        let limit = pick.map_or(limit, |(step, _)| limit.min(step - 1));
        let (lexer, matched) = (&setup.language.lexer, self.counts.matched);
        // Its steps take in the parser's, up to the start of each batch.
        let mut reader =
            Reader { position, steps: self.counts.steps, state: Some(lexer.start(mode)) };
        let (mut batch, mut size): (Batch, _) = ([Default::default(); 1024], FIRST_BATCH);
        // A batch can't take the stack over its limit from here.
        let highest = limits::STACK - 2 * stride::HEIGHT;
        while reader.state.is_some() && reader.steps < limit && self.stack.len() < highest {
            let from = reader;
            let tokens = bulk.read(lexer, &setup.input.text, &mut reader, size, &mut batch);
            let (stack, most) = (&mut self.stack, limit - from.steps);
            let done = match (&mut self.sight, language.moves()) {
                (Some(sight), _) => stride::by_sight(language, sight, stack, tokens, most),
                (None, Some(moves)) => moves.feed(stack, tokens, most),
                (None, None) => stride::by_lookahead(language, stack, tokens, most),
            };
            if let Some(last) = tokens[..done.matched].last() {
                self.matched_to = from.position + last.bytes();
                self.lexing.scanner.restart(lexer, self.matched_to, last.mode(lexer));
                self.counts.matched += done.matched as u64;
                self.counts.steps = from.steps + Step::from(last.steps() + done.steps);
            }
            reader.steps += Step::from(done.steps);
            if done.matched < tokens.len() {
                if !done.can_go_on || done.matched == 0 {
                    break;
                }
                let state = Some(lexer.start(self.lexing.scanner.mode));
                reader = Reader { position: self.matched_to, steps: self.counts.steps, state };
            }
            size = (2 * size).min(BATCH);
        }
        self.counts.matched > matched
    }
}
