//! The panes that are about the grammar, and not about the run.

pub(crate) mod automaton;
pub(crate) mod file;
pub(crate) mod grammar;
pub(crate) mod guesses;
pub(crate) mod paper;
pub(crate) mod problems;
pub(crate) mod why;
