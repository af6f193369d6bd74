//! Lists of operators that are written as they are spoken: `{ + | - term }`, `term +|- term` and `( "+", "-" )`.

use crate::notation::syntax::{Alternative, Atom, Findings, Item, Repeat};

/// Operators that stand in the same places.
const FAMILIES: [&str; 3] = [
    "+ - ~ ! PLUS MINUS ADD SUB",
    "* / % MUL MULT TIMES STAR DIV DIVIDE SLASH MOD",
    "== != < > <= >= EQ EE NE NEQ LT LE LTE LEQ GT GE GTE GEQ",
];

/// `text` is the whole file.
pub(super) fn regroup(alternatives: &mut Vec<Alternative>, text: &str, findings: &mut Findings) {
    join_tight(alternatives, findings);
    for item in alternatives.iter_mut().flat_map(|own| &mut own.items) {
        let Item::Group(inner, repeat, span) = item else { continue };
        regroup(inner, text, findings);
        if let [only] = &inner[..]
            && only.items.len() > 2
            && ((*repeat == Repeat::Once && are_alike(&only.items))
                || (*repeat == Repeat::Any && are_members(&only.items)))
            && only.items.windows(2).all(|two| {
                text.get(two[0].span().end..two[1].span().start)
                    .is_some_and(|own| own.trim() == ",")
            })
        {
            (*inner, *repeat) = (each_alone(only.items.clone()), Repeat::Once);
            findings.warn(*span, "these commas are read as bars", "write | between alternatives");
        } else if let [others @ .., last] = &inner[..]
            && *repeat == Repeat::Any
            && let [operator, operand @ Item::Atom(..)] = &last.items[..]
            && others.iter().all(|own| own.items.len() == 1)
            && let operators = others
                .iter()
                .map(|own| &own.items[0])
                .chain([operator])
                .cloned()
                .collect::<Vec<_>>()
            && are_alike(&operators)
            && !matches!(operand, Item::Atom(Atom::Quoted(_), _))
        {
            let choice = Item::Group(
                each_alone(operators),
                Repeat::Once,
                others[0].span.to(operator.span()),
            );
            *inner = vec![Alternative::new(vec![choice, operand.clone()], *span)];
            let message = "read as a choice of operators before one operand, here and below";
            findings.warn_once(
                *span,
                message,
                "put parentheses around the operators, or around the last alternative",
            );
        }
    }
}

/// In `term +|- term` the bars are between the operators, since nothing else is glued to those.
fn join_tight(alternatives: &mut Vec<Alternative>, findings: &mut Findings) {
    let [first, middle @ .., last] = &alternatives[..] else { return };
    let (Some((opening, before @ [_, ..])), [closing, after @ ..]) =
        (first.items.split_last(), &last.items[..])
    else {
        return;
    };
    if after.is_empty() || middle.iter().any(|own| own.items.len() != 1) {
        return;
    }
    let inner = middle.iter().flat_map(|own| &own.items);
    let operators: Vec<Item> =
        [opening].into_iter().chain(inner).chain([closing]).cloned().collect();
    let span = opening.span().to(closing.span());
    if are_alike(&operators)
        && operators.windows(2).all(|two| two[0].span().end + 1 == two[1].span().start)
        && before.iter().all(|own| own.span().end < span.start)
        && after[0].span().start > span.end
    {
        let choice = Item::Group(each_alone(operators), Repeat::Once, span);
        let items = before.iter().cloned().chain([choice]).chain(after.iter().cloned()).collect();
        *alternatives = vec![Alternative::new(items, first.span.to(last.span))];
        let message = "read as a choice of operators between two operands, here and below";
        findings.warn_once(span, message, "put parentheses around them, or spaces around the bar");
    }
}

fn are_alike(items: &[Item]) -> bool {
    let is_in = |family: &str, item: &Item| matches!(item.atom(), Some(Atom::Bare(own) | Atom::Quoted(own)) if family.split(' ').any(|known| known == own));
    items.len() > 1 && FAMILIES.iter().any(|family| items.iter().all(|item| is_in(family, item)))
}

/// Whether they are the characters of a set such as `{ "0", "1", "2", "3", "4" }`, in their order.
fn are_members(items: &[Item]) -> bool {
    let code = |item: &Item| match item.atom()? {
        Atom::Quoted(text) => text.parse::<char>().ok().map(u32::from),
        _ => None,
    };
    let codes: Option<Vec<u32>> = items.iter().map(code).collect();
    codes.is_some_and(|own| own.len() > 4 && own[..5].windows(2).all(|two| two[0] + 1 == two[1]))
}

fn each_alone(items: Vec<Item>) -> Vec<Alternative> {
    let alone = |item: Item| {
        let span = item.span();
        Alternative::new(vec![item], span)
    };
    items.into_iter().map(alone).collect()
}
