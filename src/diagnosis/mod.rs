//! What is wrong with a grammar, and why: its problems, its conflicts, and the lookahead it needs.
//!
//! A language goes in, and a [`Diagnosis`] comes out, which `report` puts into words. For `S → a b | a c`,
//! it has one FIRST/FIRST conflict on `a`, and says that two tokens of lookahead settle it.

mod ambiguity;
mod blame;
mod conflict;
mod contexts;
mod depth;
mod example;
pub(crate) mod looks;
pub(crate) mod lr;
mod problems;
pub(crate) mod provenance;
mod search;
pub(crate) mod strings;
#[cfg(test)]
mod tests;
mod typos;

pub(crate) use ambiguity::{Cause, Witness};
pub(crate) use blame::{Blame, blame};
pub(crate) use conflict::{Conflict, conflicts};
pub(crate) use depth::{Depth, Depths};
pub(crate) use example::{Example, Examples, Run};
pub(crate) use problems::{Problem, ProblemKind, problems};
pub(crate) use typos::missing_rules;

use crate::limits;
use crate::machine::{Language, Reach};
use crate::progress;

/// The share of the lookahead budget that goes to finding the least k when nobody asked for more
/// than one token.
const UNASKED: usize = 40;

pub(crate) struct Studied {
    pub conflict: Conflict,
    pub depth: Depth,
    /// `None` where a strong LL(k) table settles it.
    pub cause: Option<Cause>,
}

pub(crate) struct Diagnosis {
    pub problems: Vec<Problem>,
    /// All conflicts of the LL(1) table, each with the lookahead that settles it.
    pub conflicts: Vec<Studied>,
    pub witness: Option<Witness>,
    pub left_recursive: bool,
}

impl Diagnosis {
    pub fn new(language: &Language) -> Self {
        let _stage = progress::stage("Studying the grammar");
        let k = language.options.k.tokens();
        let mut depths =
            Depths::new(language, limits::LOOKAHEAD_WORK / if k == 1 { UNASKED } else { 1 });
        let measured = |conflict| {
            progress::tick();
            let depth = depths.of(&conflict);
            Studied { conflict, depth, cause: None }
        };
        let mut conflicts: Vec<_> = conflicts(language).into_iter().map(measured).collect();
        let is_open = |studied: &Studied| studied.depth >= Depth::Unknown;
        let open: Vec<_> = conflicts
            .iter()
            .filter(|studied| is_open(studied))
            .map(|studied| &studied.conflict)
            .collect();
        let (causes, witness) = ambiguity::causes(language, &open);
        for (studied, cause) in conflicts.iter_mut().filter(|studied| is_open(studied)).zip(causes)
        {
            studied.cause = Some(cause);
        }
        Self {
            problems: problems(language),
            conflicts,
            witness,
            left_recursive: language.analysis.has_left_recursion(),
        }
    }

    /// The lookahead that the whole grammar needs.
    pub fn depth(&self) -> Depth {
        let depth = if self.left_recursive { Depth::Beyond(Vec::new()) } else { Depth::Settled(1) };
        self.conflicts.iter().map(|studied| studied.depth.clone()).fold(depth, Depth::max)
    }

    /// The worst among the conflicts that no strong LL(k) table settles.
    pub fn cause(&self) -> Option<Cause> {
        self.conflicts.iter().filter_map(|studied| studied.cause).max()
    }

    /// The conflicts that `k` is not known to settle.
    pub fn unsettled(&self, k: Reach) -> impl Iterator<Item = &Studied> {
        self.conflicts.iter().filter(move |studied| match k {
            Reach::Tokens(k) => studied.depth > Depth::Settled(k),
            Reach::Any => studied.cause >= Some(Cause::Unknown),
        })
    }

    /// Whether `k` will do. Any lookahead does for a grammar that is not found to be ambiguous.
    pub fn suits(&self, k: Reach) -> bool {
        match k {
            Reach::Tokens(k) => self.depth() <= Depth::Settled(k),
            Reach::Any => self.witness.is_none(),
        }
    }
}
