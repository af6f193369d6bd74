//! Files that hold several grammars, one after another.

use rustc_hash::FxHashSet;

use crate::grammar::Role;
use crate::notation::plain::model::reading::Stated;
use crate::notation::syntax::{self, Alternative, Atom, Findings, Item, Rule};
use crate::source::{Diagnostic, Span, plural};

/// The most headings that are tried as the start of a second grammar.
const HEADINGS: usize = 16;

/// The rules of the grammar to read: the one that `%grammar` names, or else the first.
pub(super) fn choose_grammar(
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
            let earlier: FxHashSet<_> = rules[..starts[1]].iter().map(|rule| &rule.name).collect();
            let again = rules[starts[1]..].iter().find(|rule| earlier.contains(&rule.name));
            let message = format!(
                "passed over from here on: another grammar, which defines {} again",
                again.unwrap_or(second).name
            );
            let help = "read it with the line %grammar 2, or all rules as one with %grammar all";
            findings.warn(second.span, message, help);
            1
        }
    };
    findings.read_as(format!("grammar {number} of {}", starts.len()));
    let place = |at: Option<&usize>| at.map_or(text.len(), |&at| rules[at].span.start);
    let own_part =
        if number == 1 { 0 } else { place(starts.get(number - 1)) }..=place(starts.get(number));
    // What is odd in the other grammars is of no concern.
    findings.keep_within(own_part.clone());
    for other in [Span::new(0, *own_part.start()), Span::new(*own_part.end(), text.len())] {
        findings.take_for(other, Role::Ignored);
    }
    rules.truncate(starts.get(number).copied().unwrap_or(rules.len()));
    let mut rules = rules.split_off(starts[number - 1]);
    let defined: FxHashSet<String> = rules.iter().map(|rule| rule.name.clone()).collect();
    rules.iter_mut().for_each(|rule| undefine(&mut rule.alternatives, &defined));
    Ok(rules)
}

/// Makes terminals of the names that only another grammar has rules for.
fn undefine(alternatives: &mut [Alternative], defined: &FxHashSet<String>) {
    for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
        match item {
            Item::Atom(Atom::Rule(name), span) if !defined.contains(name) => {
                *item = Item::Atom(Atom::Bare(name.clone()), *span)
            }
            Item::Group(inner, ..) => undefine(inner, defined),
            Item::Atom(..) => {}
        }
    }
}

/// Where each grammar starts.
fn starts(rules: &[Rule], text: &str) -> Vec<usize> {
    let end = |rule: &Rule| rule.alternatives.last().map_or(rule.span.end, |last| last.span.end);
    let lines_before = |&at: &usize| {
        let gap = text.get(end(&rules[at - 1])..rules[at].span.start).unwrap_or_default();
        gap.matches('\n').count()
    };
    let gaps =
        (1..rules.len()).filter(|at| rules[at - 1].name != rules[*at].name && lines_before(at) > 1);
    let blocks = |starts: &[usize]| -> Vec<&[Rule]> {
        let ends = starts.iter().skip(1).copied().chain([rules.len()]);
        starts.iter().zip(ends).map(|(&start, end)| &rules[start..end]).collect()
    };
    // The first rule comes again, and the parts need nothing of each other or say much twice.
    let again = gaps.clone().filter(|&at| rules[at].name == rules[0].name);
    let starts: Vec<_> = [0].into_iter().chain(again).collect();
    let parts = blocks(&starts);
    let restates = |two: &[&[Rule]]| {
        let repeated = repeated(two[0], two[1], text);
        count(&repeated) > 2 || repeated.first() == Some(&true)
    };
    if parts.len() > 1
        && (parts.iter().all(|block| is_whole(block)) || parts.windows(2).all(restates))
    {
        return starts;
    }
    // After a heading, a later version starts with a rule of its own.
    let headed = gaps.filter(|at| lines_before(at) > 2).take(HEADINGS);
    let second = headed.filter(|&at| is_whole(&rules[..at])).find(|&at| {
        let repeated = repeated(&rules[..at], &rules[at..], text);
        count(&repeated) > 2.max(repeated.len() / 2) || is_rival(&rules[..at], &rules[at..])
    });
    [0].into_iter().chain(second).collect()
}

/// Whether `second` needs nothing of `first`, starts with a name of its own, and defines several of its
/// names anew.
fn is_rival(first: &[Rule], second: &[Rule]) -> bool {
    let earlier: FxHashSet<_> = first.iter().map(|rule| &rule.name).collect();
    let again: FxHashSet<_> =
        second.iter().map(|rule| &rule.name).filter(|name| earlier.contains(name)).collect();
    again.len() > 2 && !earlier.contains(&second[0].name) && is_whole(second)
}

fn is_whole(block: &[Rule]) -> bool {
    let defined: FxHashSet<&str> = block.iter().map(|rule| rule.name.as_str()).collect();
    let mut atoms = block.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
    atoms.all(|(atom, ..)| !matches!(atom, Atom::Rule(name) if !defined.contains(name.as_str())))
}

fn count(repeated: &[bool]) -> usize {
    repeated.iter().filter(|&&is_repeated| is_repeated).count()
}

/// For each production of `first`, whether `second` has it again and is more than a scrap.
fn repeated(first: &[Rule], second: &[Rule], text: &str) -> Vec<bool> {
    let productions = |block: &[Rule]| -> Vec<(String, String)> {
        let written = |rule: &Rule, alternative: &Alternative| {
            let symbols =
                text.get(alternative.span.range()).filter(|_| !alternative.items.is_empty());
            (rule.name.clone(), symbols.unwrap_or_default().split_whitespace().collect())
        };
        block
            .iter()
            .flat_map(|rule| rule.alternatives.iter().map(move |one| written(rule, one)))
            .collect()
    };
    let again: FxHashSet<_> = productions(second).into_iter().collect();
    productions(first)
        .iter()
        .map(|production| again.len() > 3 && again.contains(production))
        .collect()
}
