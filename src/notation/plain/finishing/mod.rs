//! Stage 7: makes one grammar of the chosen draft.
//!
//! In go its rules, and out comes a syntax tree with a start symbol. `blocks` picks among several grammars in
//! one file, `start` settles the start symbol, and `doubts` says what must be told before any verdict. Of
//! `S -> E $` and `E -> n`, the start symbol is `S`, and the `$` is the end of input.

mod blocks;
pub(super) mod doubts;
mod start;

use super::extracting::directives::Directives;
use super::habits;
use crate::notation::syntax::{Findings, Rule, Syntax};
use crate::source::Diagnostic;
use doubts::Lines;

/// `text` is the whole file, and `lines` counts those of the page that start a rule or are lost.
pub(super) fn finish(
    mut rules: Vec<Rule>,
    text: &str,
    directives: Directives,
    lines: Lines,
    mut findings: Findings,
) -> Result<Syntax, Diagnostic> {
    habits::rewrite_chosen(&mut rules, text, &mut findings);
    let rules = blocks::choose_grammar(rules, text, &directives.notation, &mut findings)?;
    with_start(rules, directives, lines, findings)
}

/// The last part of [`finish`], which is all that the rules of a table need.
pub(super) fn with_start(
    mut rules: Vec<Rule>,
    directives: Directives,
    lines: Lines,
    mut findings: Findings,
) -> Result<Syntax, Diagnostic> {
    let start = start::settle(&mut rules, directives.start, &mut findings)?;
    findings.doubt = doubts::gravest(&rules, &start, lines, &findings);
    Ok(Syntax { rules, start, declared: directives.declared, findings })
}
