//! Judges the groups of a draft: each is needed, and has the signs that the others have.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::flaw::{Flaw, Flaws};
use super::page::Page;
use crate::notation::syntax::{Alternative, Atom, Item, Repeat};
use crate::source::Span;

pub(super) struct Groups<'a> {
    pub page: &'a Page<'a>,
    pub draft: &'a Draft,
    pub nullable: FxHashSet<&'a str>,
}

impl Groups<'_> {
    /// `is_alone` says that `group` is all of what holds it.
    pub fn judge(&self, group: &Item, next: Option<&Item>, is_alone: bool, flaws: &mut Flaws) {
        let &Item::Group(ref inner, repeat, span) = group else { return };
        let text = self.page.sheet.get(span);
        let holds_one = matches!(&inner[..], [only] if matches!(only.items[..], [Item::Atom(Atom::Rule(_) | Atom::Bare(_), _)]));
        let is_braced = text.starts_with('{') && text.ends_with('}');
        let found = [
            (repeat == Repeat::Once && !is_alone && holds_one, Flaw::LoneGroup),
            (self.is_loose(group, next), Flaw::LikeInfix),
            (is_braced && self.draft.evidence.marks_braces(), Flaw::UnmarkedBraces),
            (repeat == Repeat::Any && self.is_count(group), Flaw::LikeCount),
        ];
        flaws.extend(found.into_iter().filter(|own| own.0).map(|own| (own.1, span)));
        flaws.extend(self.opening(inner, span));
        flaws.extend(self.needless(inner, repeat).map(|flaw| (flaw, span)));
    }

    /// The `+` of `group` has a space on both sides and another operand after it, though others are glued
    /// or none ends anything.
    fn is_loose(&self, group: &Item, next: Option<&Item>) -> bool {
        let sheet = self.page.sheet;
        sheet.get(group.span()).ends_with(" +")
            && next.is_some_and(|next| next.span().start > group.span().end)
            && (self.draft.evidence.has_glued_postfix() || !self.draft.evidence.has_loose_postfix)
    }

    /// What is odd right after the bracket that opens the group at `span`.
    fn opening(&self, inner: &[Alternative], span: Span) -> Option<(Flaw, Span)> {
        let text = self.page.sheet.get(span);
        match inner.first()?.items.first() {
            None if inner.len() > 2 && text.get(1..)?.trim_start().starts_with('|') => {
                Some((Flaw::GroupLedByBar, span))
            }
            Some(Item::Atom(Atom::Bare(sign), own)) if sign == "(" && text.starts_with("((") => {
                Some((Flaw::LikeGroup, *own))
            }
            _ => None,
        }
    }

    fn is_count(&self, group: &Item) -> bool {
        let text = self.page.sheet.get(group.span());
        let inner = text
            .strip_prefix('{')
            .and_then(|own| own.strip_suffix('}'))
            .or(text.strip_suffix('*').filter(|own| own.trim().len() > 1));
        inner.is_some_and(|own| {
            own.starts_with(|c: char| c.is_ascii_digit())
                && own.chars().all(|c| c.is_ascii_digit() || ", ".contains(c))
        })
    }

    fn needless(&self, inner: &[Alternative], repeat: Repeat) -> Option<Flaw> {
        let [only] = inner else { return None };
        let vanishes = |item: &Item| matches!(item.atom(), Some(Atom::Rule(name)) if self.nullable.contains(name.as_str()));
        match repeat {
            Repeat::Once => Some(Flaw::NeedlessGroup),
            Repeat::Any => only.items.iter().all(vanishes).then_some(Flaw::RepeatsNothing),
            _ => None,
        }
    }
}
