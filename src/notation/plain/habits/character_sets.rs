//! The rules that are sets of characters, from which EBNF can take some away.

use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashMap;

use crate::notation::plain::model::pieces::{Kind, Names, Piece};
use crate::notation::plain::model::sides::RawRule;
use crate::notation::{expression, special};

/// How many rules deep a class is looked for.
const DEPTH: usize = 4;

/// The rules that are a choice of single characters.
#[derive(Default)]
pub(crate) struct Classes<'a>(FxHashMap<&'a str, ClassUnicode>);

impl<'a> Classes<'a> {
    /// Finds the rules that are sets. None are needed unless some right side leaves something out.
    pub fn new(rules: &'a [RawRule], bodies: &[Vec<Piece>]) -> Self {
        let (mut classes, mut counts) = (Self::default(), FxHashMap::<_, usize>::default());
        if !bodies.iter().flatten().any(|piece| matches!(piece.sign(), Some('-' | '~'))) {
            return classes;
        }
        let named = || rules.iter().map(|rule| rule.name.as_str()).zip(bodies);
        named().for_each(|rule| *counts.entry(rule.0).or_default() += 1);
        for (name, body) in (0..DEPTH).flat_map(|_| named()) {
            let is_choice = body.iter().skip(1).step_by(2).all(|piece| piece.kind == Kind::Bar);
            if is_choice
                && body.len() % 2 == 1
                && counts[name] == 1
                && !classes.0.contains_key(name)
                && let Some(class) = classes.union(body)
            {
                classes.0.insert(name, class);
            }
        }
        classes
    }

    fn of(&self, piece: &Piece) -> Option<ClassUnicode> {
        match &piece.kind {
            Kind::Regex(regex) => expression::class(regex),
            Kind::Quoted(text) => text.parse().ok().map(expression::single),
            _ => self.0.get(piece.name()?).cloned(),
        }
    }

    fn union(&self, pieces: &[Piece]) -> Option<ClassUnicode> {
        let mut ranges = Vec::new();
        for piece in pieces.iter().filter(|piece| {
            piece.kind != Kind::Bar && !matches!(piece.sign(), Some('-' | '(' | ')'))
        }) {
            ranges.extend(self.of(piece)?.iter());
        }
        Some(ClassUnicode::new(ranges))
    }

    pub fn without(&self, whole: &Piece, left_out: &[Piece], names: &Names) -> Option<String> {
        // A name such as `any_char` says what it is, if no rule does.
        let described = || {
            let name = whole.name().filter(|name| names.is_unknown(name))?;
            expression::class(&special::pattern(name)?)
        };
        let is_choice = left_out.windows(2).all(|two| !(two[0].is_symbol() && two[1].is_symbol()));
        let mut class = self.of(whole).or_else(described).filter(|_| is_choice)?;
        class.difference(&self.union(left_out)?);
        // Nothing is ever taken out of one character.
        (!class.ranges().is_empty() && !matches!(whole.kind, Kind::Quoted(_)))
            .then(|| expression::set_pattern(&class))
    }
}
