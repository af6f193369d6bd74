//! Searches for a sentence that two rivals both lead to: two actions of an LR state, or two productions
//! of an LL(1) cell. The idea is that of Isradisaikul and Myers, "Finding Counterexamples from Parsing
//! Conflicts" (2015).
//!
//! Two items go in, and a [`Meeting`] comes out. For `E → E + E •` against `E → E • + E`, the first side has
//! nothing left to read, so it is put inside `E → • E + E`. Both sides now have `+ E` to read, and meet in
//! `E + E • + E`.
//!
//! `meeting` is the search itself, and `frontier` its queue. `corners` lets it put off the choice of an
//! operator until there is something to match it against, which is what keeps it small. `pieces` turns its
//! symbols into tokens and derivations.

mod corners;
mod frontier;
mod meeting;
mod pieces;

pub(super) use frontier::Frontier;
pub(super) use meeting::{Aim, Judgement, Meeting, Outcome, Searcher, Surroundings};
pub(crate) use pieces::Piece;
pub(super) use pieces::Yields;
