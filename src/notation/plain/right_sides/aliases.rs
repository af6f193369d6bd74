//! Names that differ from a rule's only in case, accents or the marks between their words.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::notation::plain::model::pieces::{Kind, Piece};
use crate::notation::plain::model::sides::Sides;
use crate::source::Span;

/// The rule that each such name stands for.
#[derive(Default)]
pub(crate) struct Aliases<'a>(FxHashMap<&'a str, &'a str>);

fn fold(name: &str) -> String {
    let plain = deunicode::deunicode(name).to_lowercase();
    plain.replace(['_', '-', ' '], "")
}

impl<'a> Aliases<'a> {
    pub fn find(sides: Sides<'a>) -> Self {
        let (mut rules, mut used) = (FxHashMap::default(), FxHashSet::default());
        for rule in sides.rules {
            let name = rule.name.as_str();
            // Two rules that fold alike are told apart by their spelling, and so are their uses.
            let known = rules.entry(fold(name)).or_insert(Some(name));
            known.take_if(|spelled| *spelled != name || name.chars().count() < 3);
            let pieces = rule.body.iter().flat_map(|part| sides.page.pieces(part.0));
            used.extend(pieces.filter_map(Piece::name).filter(|&word| word != name));
        }
        let alias = |piece: &'a Piece| {
            let name = piece.name().filter(|name| sides.names.is_unknown(name))?;
            let rule = (*rules.get(&fold(name))?)?;
            // Beside a rule that is used as it is spelled, `if` and `IF` are keywords.
            let is_plain =
                name.chars().all(char::is_lowercase) || !name.contains(char::is_lowercase);
            let is_keyword = matches!(piece.kind, Kind::Word(_)) && is_plain && used.contains(rule);
            (!is_keyword).then_some((name, rule))
        };
        Self(sides.lines().flatten().filter_map(alias).collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn rule(&self, piece: &Piece) -> Option<&'a str> {
        self.0.get(piece.name()?).copied()
    }
}

/// The places of those in angle brackets, which can be no keywords, if the reading leaves them.
pub(crate) fn angled(sides: Sides) -> Vec<Span> {
    let aliases = LazyCell::new(|| Aliases::find(sides));
    let is_it = |piece: &&Piece| {
        matches!(&piece.kind, Kind::Angled(name) if sides.names.is_unknown(name))
            && !sides.reading.has_aliases
            && aliases.rule(piece).is_some()
    };
    sides.lines().flatten().filter(is_it).map(|piece| piece.span).collect()
}
