//! Marks that an author puts all through the rules, for a program or as a reminder, and that are no symbols.

use rustc_hash::{FxHashMap, FxHashSet};

use super::literal::QUOTE_IT;
use super::pieces::{self, Kind, Names, Piece};
use super::sheet::Sheet;
use crate::notation::syntax::Findings;
use crate::source::Span;

/// The fewest marks that show a habit.
const FEWEST: usize = 5;

pub(super) fn drop(pieces: &mut Vec<Piece>, sheet: &Sheet, names: &Names, findings: &mut Findings) {
    for (found, message) in [
        (commits(pieces), "passed over, here and below: a ! after a symbol"),
        (
            field_names(pieces, names),
            "passed over, here and below: a name in braces before a symbol",
        ),
        (
            ticks(pieces, sheet, names),
            "passed over, here and below: a word that is set off at the line's end",
        ),
    ] {
        if found.len() >= FEWEST {
            findings.warn(found[0], message, QUOTE_IT);
            pieces.retain(|piece| {
                let at = found.partition_point(|own| own.end <= piece.span.start);
                found.get(at).is_none_or(|own| own.start > piece.span.start)
            });
        }
    }
}

/// Among terminals in quotes, each `!` that is glued to the end of a symbol.
fn commits(pieces: &[Piece]) -> Vec<Span> {
    let is_it = |two: &&[Piece]| {
        two[1].sign() == Some('!') && two[0].ends_operand() && two[0].touches(&two[1])
    };
    let found = pieces.windows(2).filter(is_it).map(|two| two[1].span);
    if pieces::quotes_signs(pieces) { found.collect() } else { Vec::new() }
}

/// Among terminals in quotes, each `{left}` of `{left}Term`, if there are many such names.
fn field_names(pieces: &[Piece], names: &Names) -> Vec<Span> {
    let is_it = |four: &&[Piece]| {
        pieces::is_marked(four, '{')
            && four[1].name().is_some_and(|name| names.is_unknown(name))
            && four[2].touches(&four[3])
            && (four[3].is_symbol() || four[3].sign() == Some('('))
    };
    let found = pieces.windows(4).filter(is_it);
    let different: FxHashSet<_> = found.clone().map(|four| four[1].name()).collect();
    let is_habit = different.len() >= FEWEST && pieces::quotes_signs(pieces);
    found.filter(|_| is_habit).map(|four| four[0].span.to(four[2].span)).collect()
}

/// Each place of a word such as `DONE`, which only ever ends a line after a wide gap, and ends many.
fn ticks(pieces: &[Piece], sheet: &Sheet, names: &Names) -> Vec<Span> {
    let mut places = FxHashMap::<&str, Option<Vec<Span>>>::default();
    let mut has_narrow_gap = false;
    for (at, two) in pieces.windows(2).enumerate() {
        let Kind::Word(word) = &two[1].kind else { continue };
        let gap = &sheet.text[two[0].span.end.min(two[1].span.start)..two[1].span.start];
        let ends_line = pieces.get(at + 2).is_none_or(|next| {
            sheet.text[two[1].span.end.min(next.span.start)..next.span.start].contains('\n')
        });
        let is_tick = ends_line
            && two[0].is_symbol()
            && (gap.len() > 3 || gap.contains('\t'))
            && !gap.contains('\n')
            && !names.rules.contains(word);
        has_narrow_gap |= gap == " " && two[0].is_symbol();
        match places.entry(word).or_insert(Some(Vec::new())) {
            Some(own) if is_tick => own.push(two[1].span),
            own => *own = None,
        }
    }
    let most = places.into_values().flatten().max_by_key(|own| (own.len(), own[0].start));
    most.filter(|own| has_narrow_gap && 3 * own.len() > sheet.lines().len()).unwrap_or_default()
}
