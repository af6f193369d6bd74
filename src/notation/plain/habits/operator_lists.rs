//! Lists of operators that are written as they are spoken: `{ + | - term }`, `term +|- term` and `( "+", "-" )`.

use super::habit::{Chosen, Found, Habit, Stage, each, example, once};
use crate::notation::syntax::{Alternative, Atom, Item, Repeat};
use crate::source::Span;

/// Operators that stand in the same places.
const FAMILIES: [&str; 3] = [
    "+ - ~ ! PLUS MINUS ADD SUB",
    "* / % MUL MULT TIMES STAR DIV DIVIDE SLASH MOD",
    "== != < > <= >= EQ EE NE NEQ LT LE LTE LEQ GT GE GTE GEQ",
];

/// In `term +|- term` the bars are between the operators, since nothing else is glued to those.
fn join_tight(alternatives: &mut Vec<Alternative>, found: &mut Found) {
    let [first, middle @ .., last] = &alternatives[..] else { return };
    let (Some((opening, before @ [_, ..])), [closing, after @ ..]) =
        (first.items.split_last(), &last.items[..])
    else {
        return;
    };
    if after.is_empty() || middle.iter().any(|alternative| alternative.items.len() != 1) {
        return;
    }
    let inner = middle.iter().flat_map(|alternative| &alternative.items);
    let operators: Vec<Item> =
        [opening].into_iter().chain(inner).chain([closing]).cloned().collect();
    let span = opening.span().to(closing.span());
    if are_alike(&operators)
        && operators.windows(2).all(|two| two[0].span().end + 1 == two[1].span().start)
        && before.iter().all(|item| item.span().end < span.start)
        && after[0].span().start > span.end
    {
        let choice = Item::Group(each_alone(operators), Repeat::Once, span);
        let items = before.iter().cloned().chain([choice]).chain(after.iter().cloned()).collect();
        *alternatives = vec![Alternative::new(items, first.span.to(last.span))];
        found.at(span);
    }
}

fn are_alike(items: &[Item]) -> bool {
    let is_in = |family: &str, item: &Item| matches!(item.atom(), Some(Atom::Bare(operator) | Atom::Quoted(operator)) if family.split(' ').any(|known| known == operator));
    items.len() > 1 && FAMILIES.iter().any(|family| items.iter().all(|item| is_in(family, item)))
}

/// Whether they are the characters of a set such as `{ "0", "1", "2", "3", "4" }`, in their order.
fn are_members(items: &[Item]) -> bool {
    let code = |item: &Item| match item.atom()? {
        Atom::Quoted(text) => text.parse::<char>().ok().map(u32::from),
        _ => None,
    };
    let codes: Option<Vec<u32>> = items.iter().map(code).collect();
    codes.is_some_and(|codes| {
        codes.len() > 4 && codes[..5].windows(2).all(|two| two[0] + 1 == two[1])
    })
}

fn each_alone(items: Vec<Item>) -> Vec<Alternative> {
    let alone = |item: Item| {
        let span = item.span();
        Alternative::new(vec![item], span)
    };
    items.into_iter().map(alone).collect()
}

/// Calls `visit` with the alternatives, the repetition and the place of each group, inner ones first.
fn each_group(
    alternatives: &mut [Alternative],
    visit: &mut dyn FnMut(&mut Vec<Alternative>, &mut Repeat, Span),
) {
    for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
        if let Item::Group(inner, repeat, span) = item {
            each_group(inner, visit);
            visit(inner, repeat, *span);
        }
    }
}

pub(super) const TIGHT_CHOICES: Habit = Habit {
    stage: Stage::Chosen(join_all_tight),
    message: once(
        "read as a choice of operators between two operands, here and below",
        "put parentheses around them, or spaces around the bar",
    ),
    example: example("E -> T +|- T\nT -> n", "E -> T ( + | - ) T\nT -> n"),
};

fn join_all_tight(Chosen { rules, found, .. }: Chosen) {
    fn join(alternatives: &mut Vec<Alternative>, found: &mut Found) {
        join_tight(alternatives, found);
        for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
            if let Item::Group(inner, ..) = item {
                join(inner, found);
            }
        }
    }
    rules.iter_mut().for_each(|rule| join(&mut rule.alternatives, found));
}

pub(super) const COMMA_CHOICES: Habit = Habit {
    stage: Stage::Chosen(part_by_commas),
    message: each("these commas are read as bars", "write | between alternatives"),
    example: example(
        "E = T, ( \"+\", \"-\", \"!\" ), T ;\nT = \"n\" ;",
        "E = T, ( \"+\" | \"-\" | \"!\" ), T ;\nT = \"n\" ;",
    ),
};

/// In `( "+", "-" )` and `{ "0", "1", "2", "3", "4" }` the commas are bars.
fn part_by_commas(Chosen { rules, text, found }: Chosen) {
    let has_comma = |two: &[Item]| {
        text.get(two[0].span().end..two[1].span().start).is_some_and(|gap| gap.trim() == ",")
    };
    for rule in rules {
        each_group(&mut rule.alternatives, &mut |inner, repeat, span| {
            if let [only] = &inner[..]
                && only.items.len() > 2
                && ((*repeat == Repeat::Once && are_alike(&only.items))
                    || (*repeat == Repeat::Any && are_members(&only.items)))
                && only.items.windows(2).all(has_comma)
            {
                (*inner, *repeat) = (each_alone(only.items.clone()), Repeat::Once);
                found.at(span);
            }
        });
    }
}

pub(super) const SHARED_OPERANDS: Habit = Habit {
    stage: Stage::Chosen(share_operand),
    message: once(
        "read as a choice of operators before one operand, here and below",
        "put parentheses around the operators, or around the last alternative",
    ),
    example: example("E -> T { + | - T }\nT -> n", "E -> T { ( + | - ) T }\nT -> n"),
};

/// In `{ + | - term }` the operand comes after either operator.
fn share_operand(Chosen { rules, found, .. }: Chosen) {
    for rule in rules {
        each_group(&mut rule.alternatives, &mut |inner, repeat, span| {
            let [others @ .., last] = &inner[..] else { return };
            let [operator, operand @ Item::Atom(atom, _)] = &last.items[..] else { return };
            let is_shaped = *repeat == Repeat::Any
                && others.iter().all(|other| other.items.len() == 1)
                && !matches!(atom, Atom::Quoted(_));
            let operators: Vec<_> = others
                .iter()
                .filter_map(|other| other.items.first())
                .chain([operator])
                .cloned()
                .collect();
            if is_shaped && are_alike(&operators) {
                let choice = Item::Group(
                    each_alone(operators),
                    Repeat::Once,
                    others[0].span.to(operator.span()),
                );
                *inner = vec![Alternative::new(vec![choice, operand.clone()], span)];
                found.at(span);
            }
        });
    }
}
