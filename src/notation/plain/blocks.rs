//! Files that hold several grammars, one after another.

use rustc_hash::FxHashSet;

use super::reading::Stated;
use crate::notation::syntax::{self, Alternative, Atom, Findings, Item, Rule};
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
    let place = |at: Option<&usize>| at.map_or(text.len(), |&at| rules[at].span.start);
    let own =
        if number == 1 { 0 } else { place(starts.get(number - 1)) }..=place(starts.get(number));
    // What is odd in the other grammars is of no concern.
    findings.warnings.retain(|warning| {
        own.contains(&warning.span.start) || warning.message.contains("here and below")
    });
    rules.truncate(starts.get(number).copied().unwrap_or(rules.len()));
    let mut rules = rules.split_off(starts[number - 1]);
    let defined: FxHashSet<String> = rules.iter().map(|rule| rule.name.clone()).collect();
    rules.iter_mut().for_each(|rule| undefine(&mut rule.alternatives, &defined));
    Ok(rules)
}

/// Makes terminals of the names that only another grammar has rules for.
fn undefine(alternatives: &mut [Alternative], defined: &FxHashSet<String>) {
    for item in alternatives.iter_mut().flat_map(|own| &mut own.items) {
        match item {
            Item::Atom(Atom::Rule(name), span) if !defined.contains(name) => {
                *item = Item::Atom(Atom::Bare(name.clone()), *span)
            }
            Item::Group(inner, ..) => undefine(inner, defined),
            Item::Atom(..) => {}
        }
    }
}

/// Where each grammar starts. A new one follows a gap and defines the first one's first rule again,
/// after other rules. The two need nothing of each other, or the second says much of the first again.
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
    let blocks: Vec<_> = starts.iter().zip(ends).map(|(&start, end)| &rules[start..end]).collect();
    let are_apart = blocks.iter().all(|block| is_whole(block))
        || blocks.windows(2).all(|two| restates(two[0], two[1]));
    if are_apart { starts } else { vec![0] }
}

fn is_whole(block: &[Rule]) -> bool {
    let defined: FxHashSet<&str> = block.iter().map(|rule| rule.name.as_str()).collect();
    let mut atoms = block.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
    atoms.all(|(atom, ..)| !matches!(atom, Atom::Rule(name) if !defined.contains(name.as_str())))
}

/// Whether `second` has the first production of `first` again, or several others.
fn restates(first: &[Rule], second: &[Rule]) -> bool {
    fn productions(block: &[Rule]) -> impl Iterator<Item = (&str, Vec<Option<&Atom>>)> {
        block.iter().flat_map(|rule| {
            let all = rule.alternatives.iter();
            all.map(|own| (rule.name.as_str(), own.items.iter().map(Item::atom).collect()))
        })
    }
    let again: FxHashSet<_> = productions(second).collect();
    let repeated: Vec<_> = productions(first).map(|own| again.contains(&own)).collect();
    let count = repeated.iter().filter(|&&is_repeated| is_repeated).count();
    again.len() > 3 && (count > 2 || repeated.first() == Some(&true))
}
