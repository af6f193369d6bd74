//! Flaws of EBNF's groups. In a good draft, each is needed, and has the signs that the others have.

use super::case::{Case, Group};
use super::flaw::{Detector, Flaw, NO_WARNING, Wording};
use crate::notation::syntax::{Atom, Item, Repeat};
use crate::source::Span;

/// The rows are in the order in which they are warned of.
pub(super) static FLAWS: &[&Flaw] = &[
    // Parentheses stand around one symbol among others.
    &Flaw {
        weight: 0,
        find: Detector::Group(|_, Group { inner, repeat, is_alone, .. }| {
            let [only] = inner else { return false };
            repeat == Repeat::Once
                && !is_alone
                && matches!(only.items[..], [Item::Atom(Atom::Rule(_) | Atom::Bare(_), _)])
        }),
        warning: |case, _| {
            (case.page.stated.operators.is_none()).then_some(Wording::new(
                "these parentheses are read as a group, though they hold one symbol",
                "if they are terminals, put them in quotes",
            ))
        },
    },
    // A `+` repeats, though it stands between two operands with a space on each side.
    &Flaw {
        weight: 0,
        find: Detector::Group(|case, Group { span, next, .. }| {
            case.page.sheet.get(span).ends_with(" +")
                && next.is_some_and(|next| next.span().start > span.end)
                && (case.draft.evidence.has_glued_postfix()
                    || !case.draft.evidence.has_loose_postfix)
        }),
        warning: |_, _| {
            Some(Wording::new(
                "this + is read as a repetition, though it stands between two symbols",
                "if it only joins them, remove it; if it is a terminal, put it in quotes",
            ))
        },
    },
    // Braces repeat with no sign after them, though others have one.
    &Flaw {
        weight: 0,
        find: Detector::Group(|case, group| {
            let text = case.page.sheet.get(group.span);
            text.starts_with('{') && text.ends_with('}') && case.draft.evidence.marks_braces()
        }),
        warning: |case, _| {
            (case.page.stated.operators.is_none()).then_some(Wording::new(
                "these braces are read as a repetition, though others have a sign for that",
                "write ( ) for a group, or put them in quotes if they are terminals",
            ))
        },
    },
    // A number is under a repetition, as in `digit{1,99}`.
    &Flaw {
        weight: 0,
        find: Detector::Group(|case, group| {
            group.repeat == Repeat::Any && is_count(case.page.sheet.get(group.span))
        }),
        warning: |_, _| {
            Some(Wording::new(
                "this looks like a count, but is read as a terminal that repeats",
                "write a pattern such as /[0-9]{1,99}/, or put the number in quotes",
            ))
        },
    },
    // The first of a group's many alternatives is empty, and not written out.
    &Flaw {
        weight: 0,
        find: Detector::Group(|case, Group { inner, span, .. }| {
            inner.len() > 2
                && inner[0].items.is_empty()
                && case
                    .page
                    .sheet
                    .get(span)
                    .get(1..)
                    .is_some_and(|rest| rest.trim_start().starts_with('|'))
        }),
        warning: |_, _| {
            Some(Wording::new(
                "this group is read as starting with an empty alternative",
                "if it does, write ε there, and else remove the first bar",
            ))
        },
    },
    // A parenthesis is a terminal, right after one that opens a group.
    &Flaw {
        weight: 0,
        find: Detector::Places(inner_parentheses),
        warning: |case, _| {
            (case.page.stated.operators.is_none()).then_some(Wording::new(
                "this parenthesis is read as a terminal, though the one before it opens a group",
                "put it in quotes if it is one, and else remove it and its partner",
            ))
        },
    },
    // Parentheses hold no choice.
    &Flaw {
        weight: 4,
        find: Detector::Group(|_, group| group.repeat == Repeat::Once && group.inner.len() == 1),
        warning: NO_WARNING,
    },
    // What is repeated can be empty anyway.
    &Flaw {
        weight: 4,
        find: Detector::Group(|case, group| {
            let vanishes = |item: &Item| matches!(item.atom(), Some(Atom::Rule(name)) if case.nullable.contains(name.as_str()));
            group.repeat == Repeat::Any
                && matches!(group.inner, [only] if only.items.iter().all(vanishes))
        }),
        warning: |case, span| {
            (case.page.stated.operators.is_none()
                && case.page.sheet.get(span).starts_with('{')
                && !case.page.quotes('{'))
            .then_some(Wording::new(
                "these braces are read as a repetition, though what they hold can be empty",
                "if they are terminals, put them in quotes",
            ))
        },
    },
];

fn is_count(group: &str) -> bool {
    let braced = group.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let inner = braced.or(group.strip_suffix('*').filter(|operand| operand.trim().len() > 1));
    inner.is_some_and(|count| {
        count.starts_with(|c: char| c.is_ascii_digit())
            && count.chars().all(|c| c.is_ascii_digit() || ", ".contains(c))
    })
}

fn inner_parentheses(case: &Case) -> Vec<Span> {
    let parenthesis = |item: &Item| {
        let Item::Group(inner, _, group) = item else { return None };
        let Item::Atom(Atom::Bare(sign), span) = inner.first()?.items.first()? else { return None };
        (sign == "(" && case.page.sheet.get(*group).starts_with("((")).then_some(*span)
    };
    case.alternatives
        .iter()
        .flat_map(|(alternative, _)| &alternative.items)
        .filter_map(parenthesis)
        .collect()
}
