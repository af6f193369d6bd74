//! What is wrong with a grammar, and why: its problems, its conflicts, and the lookahead it needs.

mod conflict;
mod depth;
mod example;
mod problems;
pub(crate) mod provenance;
pub(crate) mod strings;
#[cfg(test)]
mod tests;

pub(crate) use conflict::{Conflict, conflicts};
pub(crate) use depth::{Depth, Depths};
pub(crate) use example::{Example, Examples, Run};
pub(crate) use problems::{Problem, problems};

use crate::limits;
use crate::machine::Language;

/// The share of the lookahead budget that goes to finding the least k when nobody asked for more
/// than one token.
const UNASKED: usize = 40;

pub(crate) struct Diagnosis {
    pub problems: Vec<Problem>,
    /// All conflicts of the LL(1) table, each with the lookahead that settles it.
    pub conflicts: Vec<(Conflict, Depth)>,
    pub left_recursive: bool,
}

impl Diagnosis {
    pub fn new(language: &Language) -> Self {
        let k = language.options.k;
        let mut depths =
            Depths::new(language, limits::LOOKAHEAD_WORK / if k == 1 { UNASKED } else { 1 });
        let measured = |conflict| {
            let depth = depths.of(&conflict);
            (conflict, depth)
        };
        Self {
            problems: problems(language),
            conflicts: conflicts(language).into_iter().map(measured).collect(),
            left_recursive: language.analysis.has_left_recursion(),
        }
    }

    /// The lookahead that the whole grammar needs.
    pub fn depth(&self) -> Depth {
        let own = if self.left_recursive { Depth::Beyond(Vec::new()) } else { Depth::Settled(1) };
        self.conflicts.iter().map(|(_, depth)| depth.clone()).fold(own, Depth::max)
    }

    /// The conflicts that `k` tokens don't settle.
    pub fn unsettled(&self, k: usize) -> impl Iterator<Item = &(Conflict, Depth)> {
        self.conflicts.iter().filter(move |(_, depth)| *depth > Depth::Settled(k))
    }
}
