//! The conflicts of a bottom-up table, explained: the cause of each, sentences that meet it, and a cure.
//!
//! A language with its table goes in, and a [`Finding`] for each conflict comes out. For `E → E + E | n`, the
//! one conflict is `ambiguous`, and its sentence is `n + n • + n`. It is also the one [`Root`], whose cure is `%left +`.
//!
//! `stacks` finds what can lie on the stack at a cell, and `example` makes sentences of that. `causes` runs the
//! searches. `roots` groups the conflicts, and `cures` tries the edits of `trials` on the table. `warnings` is about
//! precedence and rules that have no effect. `decisions` tells which cell decided an input, with the help of `glr`.

mod causes;
mod cures;
mod decisions;
mod example;
mod glr;
mod roots;
mod stacks;
#[cfg(test)]
mod tests;
mod trials;
mod warnings;

pub(crate) use causes::{Cause, Finding, findings};
pub(crate) use cures::{Cure, Remedy};
pub(crate) use decisions::{Decision, decisions, fatal_decision};
pub(crate) use example::Example;
pub(crate) use roots::{Root, roots};
pub(crate) use trials::Ranking;
pub(super) use warnings::warnings;
