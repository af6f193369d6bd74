//! Files that hold several grammars, one after another.

use rustc_hash::FxHashSet;

use super::reading::Stated;
use crate::notation::syntax::{self, Atom, Findings, Rule};
use crate::source::{Diagnostic, plural};

/// The rules of the grammar to read: the one that `%grammar` names, or else the first.
pub(super) fn choose(
    mut rules: Vec<Rule>,
    text: &str,
    stated: &Stated,
    findings: &mut Findings,
) -> Result<Vec<Rule>, Diagnostic> {
    let starts = starts(&rules, text);
    let number = match stated.block {
        Some((None, _)) => return Ok(rules),
        Some((Some(number), _)) if (1..=starts.len()).contains(&number) => number,
        Some((Some(_), span)) => {
            let message = format!("the file holds {}", plural(starts.len(), "grammar"));
            return Err(Diagnostic::new(span, message).help("they are counted from 1"));
        }
        None if starts.len() == 1 => return Ok(rules),
        None => {
            let second = &rules[starts[1]];
            let message = format!(
                "passed over from here on: another grammar, which defines {} again",
                second.name
            );
            let help = "read it with the line %grammar 2, or all rules as one with %grammar all";
            findings.warn(second.span, message, help);
            1
        }
    };
    findings.read_as(format!("grammar {number} of {}", starts.len()));
    rules.truncate(starts.get(number).copied().unwrap_or(rules.len()));
    Ok(rules.split_off(starts[number - 1]))
}

/// Where each grammar starts. A new one follows a gap, defines the first one's first rule again
/// after other rules, and the two need nothing of each other.
fn starts(rules: &[Rule], text: &str) -> Vec<usize> {
    let end = |rule: &Rule| rule.alternatives.last().map_or(rule.span.end, |last| last.span.end);
    let mut starts = vec![0];
    for at in 1..rules.len() {
        let (before, rule) = (&rules[at - 1], &rules[at]);
        let gap = text.get(end(before)..rule.span.start).unwrap_or_default();
        if rule.name == rules[0].name && before.name != rule.name && gap.matches('\n').count() > 1 {
            starts.push(at);
        }
    }
    let ends = starts.iter().skip(1).copied().chain([rules.len()]);
    let is_whole = |(&start, end): (&usize, usize)| {
        let block = &rules[start..end];
        let defined: FxHashSet<&str> = block.iter().map(|rule| rule.name.as_str()).collect();
        let mut atoms = block.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
        atoms
            .all(|(atom, ..)| !matches!(atom, Atom::Rule(name) if !defined.contains(name.as_str())))
    };
    if starts.iter().zip(ends).all(is_whole) { starts } else { vec![0] }
}
