//! The strong LL(k) decisions of a grammar as a DFA over tokens, built as the fast path needs it.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::grammar::{ProductionId, TerminalId};

/// The DFA is emptied when it has this many edges.
const MOST_EDGES: usize = 1 << 20;

/// What the tokens seen so far say about a conflicted cell.
#[derive(Clone, Copy, Debug)]
pub(in crate::machine) enum Finding {
    Take(ProductionId),
    /// Another token is needed. This is the number of the state to go on from.
    LookFurther(usize),
    /// Single steps have to deal with the conflict.
    Unsettled,
}

/// By state and terminal. The first states are the nonterminals.
type Edges = FxHashMap<(usize, TerminalId), Finding>;

#[derive(Debug, Default)]
pub(in crate::machine) struct Decisions(Mutex<Edges>);

impl Decisions {
    pub fn edges(&self) -> MutexGuard<'_, Edges> {
        let mut edges = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if edges.len() > MOST_EDGES {
            edges.clear();
        }
        edges
    }
}
