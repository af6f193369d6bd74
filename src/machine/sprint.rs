//! The fast path: the lexer reads a batch of tokens, and the parser matches them a move at a time.
//!
//! It only runs while nothing unusual happens. At an error, a conflict, a fall-back or the step
//! limit it stops between two tokens and leaves the rest to single steps. It counts the steps that
//! it stands for, and a property test holds it equal to taking them one by one.

use super::moves::Moves;
use super::{Language, Setup, State, Step};
use crate::lexer::{BATCH, Batch, Bulk, Reader};

/// Batches start at this many bytes and double, so that little is read in vain where errors are many.
const FIRST_BATCH: usize = 32;

#[derive(Debug)]
pub(super) struct Tables(Bulk, Moves);

impl Tables {
    /// `None` for a grammar whose tables would be too large.
    pub fn new(language: &Language) -> Option<Self> {
        Some(Self(Bulk::new(&language.lexer)?, Moves::new(language)?))
    }
}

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
        let Some(Tables(bulk, moves)) = setup.language.tables() else { return false };
        let (lexer, matched) = (&setup.language.lexer, self.counts.matched);
        // Its steps take in the parser's, up to the start of each batch.
        let mut reader =
            Reader { position, steps: self.counts.steps, state: Some(lexer.start(mode)) };
        let (mut batch, mut size): (Batch, _) = ([Default::default(); 1024], FIRST_BATCH);
        while reader.state.is_some() && reader.steps < limit {
            let from = reader;
            let tokens = bulk.read(lexer, &setup.input.text, &mut reader, size, &mut batch);
            let done = moves.feed(&mut self.stack, tokens, limit - from.steps);
            if let Some(last) = tokens[..done.matched].last() {
                self.matched_to = from.position + last.bytes();
                self.lexing.scanner.restart(lexer, self.matched_to, last.mode(lexer));
                self.counts.matched += done.matched as u64;
                self.counts.steps = from.steps + Step::from(last.steps() + done.steps);
            }
            if done.matched < tokens.len() {
                break;
            }
            reader.steps += Step::from(done.steps);
            size = (2 * size).min(BATCH);
        }
        self.counts.matched > matched
    }
}
