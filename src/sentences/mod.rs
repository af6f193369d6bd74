//! A grammar's sentences: making some up, and finding one that tells two grammars apart.
//!
//! One or two languages go in, and sentences come out. For `S → a S | a` and `S → a a S | a`, the shortest
//! sentence that tells them apart is `a a`, which only the first has.
//!
//! `sample` derives strings of terminals and `texts` writes them out. `diff` has `suspects` restate a
//! grammar as those of its sentences that the other may lack, and `search` go through them by length.
//! `pairs` matches the two grammars' terminals and compares their patterns, and `trees` their trees.

mod diff;
mod pairs;
mod sample;
mod search;
mod suspects;
#[cfg(test)]
mod tests;
mod texts;
mod trees;

pub(crate) use diff::{Comparison, Difference, Finding, compare};
pub(crate) use pairs::{PatternDifference, pattern_differences};
pub(crate) use sample::Sampler;
pub(crate) use texts::Writer;
pub(crate) use trees::{TreeDifference, tree_difference};

use crate::general::Stacks;
use crate::grammar::TerminalId;
use crate::machine::Language;

fn is_sentence(language: &Language, tokens: impl IntoIterator<Item = TerminalId>) -> bool {
    let mut parser = language.general().recogniser(&Stacks::new());
    parser.feed(tokens).and_then(|()| parser.sentence()).is_ok()
}
