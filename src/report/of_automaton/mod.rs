//! Words and tables about a bottom-up parser's automaton: its items, its table, its conflicts, and why a cell
//! holds what it does.

pub(crate) mod check;
mod conflicts;
mod cure;
mod explanation;
pub(crate) mod listings;
pub(crate) mod why;
mod wording;

pub(crate) use explanation::Explanation;
pub(crate) use wording::Automaton;
