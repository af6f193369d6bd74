//! The judge: what can be held against a draft, by what good grammars look like.
//!
//! In goes a draft, and out come its flaws with their places. Each flaw is one row, with its detector, its
//! weight and its warning. If `S -> aSb | c` is read with spaces between symbols, the terminal `aSb` has the
//! flaw of rules run together, which weighs 30. The reading without spaces costs only its rarity, 4.

pub(super) mod case;
pub(super) mod departures;
pub(super) mod flaw;
mod of_groups;
mod of_lines;
pub(super) mod of_rules;
pub(super) mod of_symbols;
mod outliers;

use crate::notation::plain::model::page::Page;
use crate::notation::plain::right_sides::Draft;
use crate::notation::syntax::{Atom, Item};
use crate::progress;
use crate::source::Span;
use case::{Case, Group, Terminal};
use flaw::{Detector, Flaw};

/// A flaw at one place.
pub(crate) struct Charge {
    pub flaw: &'static Flaw,
    pub span: Span,
    /// The kind of annotation that the flaw is about, or else nothing.
    pub what: &'static str,
}

impl Charge {
    pub fn is(&self, flaw: &Flaw) -> bool {
        std::ptr::eq(self.flaw, flaw)
    }
}

pub(super) fn judge(page: &Page, draft: &Draft) -> Vec<Charge> {
    progress::tick();
    let case = Case::new(page, draft);
    let (mut terminals, mut symbols, mut groups) = (Vec::new(), Vec::new(), Vec::new());
    for &(alternative, is_only) in &case.alternatives {
        let items = &alternative.items;
        for (at, item) in items.iter().enumerate() {
            match *item {
                Item::Atom(Atom::Bare(ref text), span) => {
                    terminals.push(Terminal { text, span, at, items })
                }
                Item::Atom(ref atom, span) => symbols.push((atom, span)),
                Item::Group(ref inner, repeat, span) => {
                    let (next, is_alone) = (items.get(at + 1), is_only && items.len() == 1);
                    groups.push(Group { inner, repeat, span, next, is_alone });
                }
            }
        }
    }
    let tables = [
        of_lines::FLAWS,
        of_rules::FLAWS,
        outliers::FLAWS,
        departures::FLAWS,
        of_symbols::FLAWS,
        of_groups::FLAWS,
        departures::EMPTY_STRINGS,
    ];
    let mut charges = Vec::new();
    for &flaw in tables.into_iter().flatten() {
        let charge = |span| Charge { flaw, span, what: "" };
        match flaw.find {
            Detector::Places(find) => charges.extend(find(&case).into_iter().map(charge)),
            Detector::Rule(count) => {
                for rule in &draft.layout.rules {
                    charges.extend((0..count(&case, rule)).map(|_| charge(rule.span)));
                }
            }
            Detector::Terminal(has) => {
                let flawed = terminals.extract_if(.., |terminal| has(&case, *terminal));
                charges.extend(flawed.map(|terminal| charge(terminal.span)));
            }
            Detector::Symbol(has) => {
                let flawed = symbols.extract_if(.., |(atom, span)| has(&case, atom, *span));
                charges.extend(flawed.map(|(_, span)| charge(span)));
            }
            Detector::Group(has) => {
                let flawed = groups.iter().filter(|&&group| has(&case, group));
                charges.extend(flawed.map(|group| charge(group.span)));
            }
            Detector::Annotations => {
                for (kind, places) in &draft.annotations.kept {
                    charges.extend(places.iter().map(|&span| Charge {
                        flaw,
                        span,
                        what: kind.what,
                    }));
                }
            }
        }
    }
    charges
}
