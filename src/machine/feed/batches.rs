//! The fast path: the lexer reads a batch of tokens, and the engine parses them all at once.
//!
//! The fast path only runs while nothing unusual happens. At an error, a pick, a fall-back or the
//! step limit it stops between two tokens, and leaves the rest to single steps. It counts the steps
//! that it stands for, and a property test holds it equal to taking them one by one.

use super::Context;
use crate::lexer::{BATCH, Batch, Cell, Reader};
use crate::machine::counts::{Progress, Step};

/// Batches start at this many bytes and double, so that little is read in vain where errors are many.
const FIRST_BATCH: usize = 32;

impl Context<'_> {
    /// Runs whole tokens, ending no later than step `limit`. True if any token was matched.
    ///
    /// `parse` gets each batch with the most steps that it may take, and says how far it came.
    #[inline]
    pub fn run_batches(
        &mut self,
        limit: Step,
        mut parse: impl FnMut(&[Cell], Step) -> Progress,
    ) -> bool {
        let Self { setup, feed, counts } = self;
        let is_calm = feed.ahead.is_empty() && feed.plan.is_empty();
        let Some((position, mode)) = feed.lexing.at_rest().filter(|_| is_calm) else {
            return false;
        };
        let Some(bulk) = setup.language.bulk() else { return false };
        // The user's next pick has to be a single step.
        let pick = setup.settings.choices.range(counts.steps + 1..).next();
        let limit = pick.map_or(limit, |(step, _)| limit.min(step - 1));
        let (lexer, matched) = (&setup.language.lexer, counts.matched);
        // The reader counts the parser's steps too, up to the start of each batch.
        let mut reader = Reader { position, steps: counts.steps, state: Some(lexer.start(mode)) };
        let (mut batch, mut size): (Batch, _) = ([Default::default(); 1024], FIRST_BATCH);
        while reader.state.is_some() && reader.steps < limit {
            let from = reader;
            let tokens = bulk.read(lexer, &setup.input.text, &mut reader, size, &mut batch);
            let done = parse(tokens, limit - from.steps);
            if let Some(last) = tokens[..done.matched].last() {
                feed.matched_to = from.position + last.bytes();
                feed.lexing.scanner.restart(lexer, feed.matched_to, last.mode(lexer));
                counts.matched += done.matched as u64;
                counts.steps = from.steps + Step::from(last.steps() + done.steps);
            }
            reader.steps += Step::from(done.steps);
            if done.matched < tokens.len() {
                if !done.can_go_on || done.matched == 0 {
                    break;
                }
                let state = Some(lexer.start(feed.lexing.scanner.mode));
                reader = Reader { position: feed.matched_to, steps: counts.steps, state };
            }
            size = (2 * size).min(BATCH);
        }
        counts.matched > matched
    }
}
