//! Makes the groups that a postfix sign, a count or a separator stands for.

use std::ops::RangeInclusive;

use super::pieces::Piece;
use crate::notation::syntax::{Alternative, Item, Repeat};
use crate::source::Span;

/// The greatest count in `item{8}`.
pub(super) const MOST_COPIES: usize = 32;

/// `operand` under the postfix `sign`. Signs in a row are merged, so they add no depth.
pub(super) fn repeated(operand: Item, sign: &Piece) -> Item {
    let span = operand.span().to(sign.span);
    let repeat = match sign.sign() {
        Some('?') => Repeat::Optional,
        Some('+') => Repeat::AtLeastOnce,
        _ => Repeat::Any,
    };
    match operand {
        Item::Group(inner, before, _) if before == Repeat::Once || before == repeat => {
            Item::Group(inner, repeat, span)
        }
        Item::Group(inner, ..) => Item::Group(inner, Repeat::Any, span),
        Item::Atom(_, at) => Item::Group(vec![Alternative::new(vec![operand], at)], repeat, span),
    }
}

/// A few symbols with no group among them, so that copies are not copied again.
pub(super) fn is_flat(item: &Item) -> bool {
    let Item::Group(inner, ..) = item else { return true };
    let mut items = inner.iter().flat_map(|own| &own.items);
    inner.len() <= MOST_COPIES
        && items.clone().count() <= MOST_COPIES
        && items.all(|item| item.atom().is_some())
}

/// The copies that must be there, and then the others, each as an option within the one before.
pub(super) fn counted(item: Item, counts: RangeInclusive<usize>) -> impl Iterator<Item = Item> {
    let (span, (least, most)) = (item.span(), counts.into_inner());
    let more = (least..most).fold(None, |inner, _| {
        let items = [item.clone()].into_iter().chain(inner).collect();
        Some(Item::Group(vec![Alternative::new(items, span)], Repeat::Optional, span))
    });
    std::iter::repeat_n(item, least).chain(more)
}

/// `item { "," item }`.
pub(super) fn separated(item: Item, separator: Item, span: Span) -> [Item; 2] {
    let more = vec![separator, item.clone()];
    [item, Item::Group(vec![Alternative::new(more, span)], Repeat::Any, span)]
}
