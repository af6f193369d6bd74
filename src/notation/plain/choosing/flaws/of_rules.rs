//! Flaws of the grammar itself. In a good one, rules are used, derive something, and say nothing twice.

use rustc_hash::FxHashSet;

use super::case::Case;
use super::flaw::{Detector, Flaw, NO_WARNING, Warning, Wording};
use crate::notation::plain::model::derives;
use crate::notation::syntax::{Alternative, Atom, Item, Rule};
use crate::source::Span;

const ADDS_NOTHING: Warning = |_, _| {
    Some(Wording::new(
        "this production adds nothing",
        "if a bar beside it is a terminal, put that in quotes",
    ))
};

/// The rows are in the order in which they are warned of.
pub(super) static FLAWS: &[&Flaw] = &[
    // A rule with alternatives comes again with more, after other rules.
    &Flaw {
        weight: 0,
        find: Detector::Places(redefined),
        warning: |case, _| {
            (case.page.stated.block.is_none()).then_some(Wording::new(
                "this rule is there already, and its alternatives are added",
                "if another grammar starts here, give it a file of its own",
            ))
        },
    },
    // A production is a second empty one, or just its own rule, or the same on both sides of a bar.
    &Flaw {
        weight: 10,
        find: Detector::Places(|case| needless(case, true)),
        warning: |case, span| match case.draft.reading.arrow {
            None => Some(Wording::new(
                "this production adds nothing",
                "if the file has an arrow, name it in a line %arrow",
            )),
            Some(_) => ADDS_NOTHING(case, span),
        },
    },
    // Any other production is there already.
    &Flaw {
        weight: 0,
        find: Detector::Places(|case| needless(case, false)),
        warning: ADDS_NOTHING,
    },
    // No rule has a choice.
    &Flaw {
        weight: 10,
        find: Detector::Places(|case| no_choice(case).into_iter().collect()),
        warning: NO_WARNING,
    },
    &UNUSED,
    // A rule derives no text.
    &Flaw {
        weight: 5,
        find: Detector::Places(|case| lacking(case, 0, derives::deriving(&case.draft.rules, true))),
        warning: NO_WARNING,
    },
];

/// No other rule uses a rule, and it is not the first.
pub(crate) static UNUSED: Flaw = Flaw {
    weight: 3,
    find: Detector::Places(|case| lacking(case, 1, derives::used(&case.draft.rules))),
    warning: NO_WARNING,
};

fn redefined(case: &Case) -> Vec<Span> {
    let (mut listed, mut last) = (FxHashSet::default(), "");
    let again = case.draft.rules.iter().filter(|&rule| {
        let above = std::mem::replace(&mut last, &rule.name);
        rule.alternatives.len() > 1 && !listed.insert(&rule.name) && above != rule.name
    });
    again.map(|rule| rule.span).collect()
}

/// The productions that add nothing: the `idle` ones, or else those that are only repeated.
fn needless(case: &Case, idle: bool) -> Vec<Span> {
    let (mut seen, mut places) = (FxHashSet::default(), Vec::new());
    for rule in &case.draft.rules {
        for Alternative { items, span, .. } in &rule.alternatives {
            let Some(atoms) = items.iter().map(Item::atom).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let is_idle = match &atoms[..] {
                [Atom::Rule(name)] if *name == rule.name => true,
                _ if seen.insert((&rule.name, atoms.clone())) => continue,
                atoms => atoms.is_empty() || (rule.alternatives.len() == 2 && is_twin(rule)),
            };
            places.extend((is_idle == idle).then_some(*span));
        }
    }
    places
}

fn no_choice(case: &Case) -> Option<Span> {
    let (rules, mut seen) = (&case.draft.rules, FxHashSet::default());
    let has_choice =
        rules.iter().any(|rule| !seen.insert(&rule.name) || rule.alternatives.len() > 1)
            || case
                .productions
                .iter()
                .flat_map(|production| &production.items)
                .any(|item| item.atom().is_none());
    (!has_choice && rules.len() > 2).then(|| rules[0].span)
}

/// The first definition of each rule that is not among `names`, from the rule at index `from` on.
fn lacking(case: &Case, from: usize, names: FxHashSet<&str>) -> Vec<Span> {
    let mut seen = FxHashSet::default();
    let firsts = case.draft.rules.iter().filter(|rule| seen.insert(&rule.name)).skip(from);
    firsts.filter(|rule| !names.contains(rule.name.as_str())).map(|rule| rule.span).collect()
}

/// Whether the rule's first two alternatives are the same.
fn is_twin(rule: &Rule) -> bool {
    let [one, other] = [0, 1].map(|at| rule.alternatives[at].items.iter().map(Item::atom));
    one.eq(other)
}
