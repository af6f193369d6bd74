//! Parsing under any context-free grammar. It serves the machine as a look ahead, so its result is
//! a leftmost derivation in the user's own productions.
//!
//! A grammar and tokens go in. Out comes their derivation, or the first token that no sentence goes on
//! with. For `E → E + n | n` and `n + n`, the derivation is the first production and then the second,
//! though no fixed lookahead could have told the machine so at the first `n`.
//!
//! It works bottom-up, since that settles a choice once, where looking ahead from the top would
//! read a left-recursive list again for each item. `cover` restates the grammar and `automaton`
//! builds its LR states as they are needed. `parser` runs them on a plain stack while there is one
//! way on. Where there are several, `round` takes them all over a graph of stacks (Tomita, 1985;
//! the switch between the two is Elkhound's: McPeak and Necula, 2004), and `packs` keeps the best
//! tree of each part, in the `order` that the manual states. The worst case is cubic.

mod automaton;
mod completion;
mod cover;
mod forest;
mod order;
mod packs;
mod parser;
mod probe;
mod round;
mod stacks;
#[cfg(test)]
mod tests;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use forest::{Derivation, Lead};
pub(crate) use order::Order;
pub(crate) use parser::{Halt, Parser, Sentence};
pub(crate) use probe::{Probe, ProbeId};
pub(crate) use stacks::Stacks;

use crate::analysis::Sets;
use crate::grammar::{Grammar, NonterminalId};
use automaton::Automaton;
use cover::Cover;

/// A grammar made ready for general parsing.
#[derive(Debug)]
pub(crate) struct General {
    cover: Cover,
    /// A cache: how its states are numbered depends on earlier inputs, and nothing else does.
    automaton: Mutex<Automaton>,
}

impl General {
    pub fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let cover = Cover::new(grammar, sets);
        Self { automaton: Mutex::new(Automaton::new(&cover)), cover }
    }

    pub fn start(&self) -> NonterminalId {
        self.cover.start
    }

    fn automaton(&self) -> MutexGuard<'_, Automaton> {
        self.automaton.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
