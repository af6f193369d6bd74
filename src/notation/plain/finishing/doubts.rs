//! What is so wrong with a grammar as it was read that it must come before any verdict.

use rustc_hash::FxHashSet;

use crate::notation::plain::model::derives;
use crate::notation::syntax::{Findings, Rule};

pub(crate) const BARREN: &str = "it derives no sentence";
/// The fewest rules that are in doubt just for not using each other.
const LOOSE: usize = 4;

/// How many lines start a rule, and how many others may have been meant to.
#[derive(Clone, Copy)]
pub(crate) struct Lines {
    pub kept: usize,
    pub lost: usize,
}

/// The gravest doubt, if there is one.
pub(super) fn gravest(
    rules: &[Rule],
    start: &str,
    lines: Lines,
    findings: &Findings,
) -> Option<String> {
    let Lines { kept, lost } = lines;
    let barren = (!derives::deriving(rules, true).contains(start)).then(|| BARREN.into());
    let left_over = || {
        (lost >= kept)
            .then(|| format!("{lost} of its lines are passed over, and {kept} start a rule"))
    };
    let rival = || {
        findings.rivals.first().map(|line| format!("the line {line} would read it nearly as well"))
    };
    barren
        .or_else(left_over)
        .or_else(|| findings.doubt.clone())
        .or_else(|| loose(rules, start, lost))
        .or_else(rival)
}

/// Settings and program text have names before a `:` or `=` too, but those seldom name each other.
fn loose(rules: &[Rule], start: &str, lost: usize) -> Option<String> {
    let names: FxHashSet<&str> = rules.iter().map(|rule| rule.name.as_str()).collect();
    let (count, used) = (names.len(), derives::used(rules));
    let unused = names.difference(&used).filter(|&&name| name != start).count();
    (2 * unused >= count && (count >= LOOSE || lost > 0))
        .then(|| format!("nothing uses {unused} of its {count} rules"))
}
