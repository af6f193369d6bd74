//! What EBNF leaves out with a minus or a tilde, as in `character - '"'` and `~'"'`.

use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashMap;

use super::brackets;
use super::pieces::{Kind, Names, Piece};
use super::raw::RawRule;
use crate::notation::syntax::Findings;
use crate::notation::{expression, special};

/// How many rules deep a class is looked for.
const DEPTH: usize = 4;

/// The rules that are a choice of single characters.
#[derive(Default)]
pub(super) struct Classes<'a>(FxHashMap<&'a str, ClassUnicode>);

impl<'a> Classes<'a> {
    /// None are needed unless a right side leaves something out.
    pub fn new(rules: &'a [RawRule], bodies: &[Vec<Piece>]) -> Self {
        let (mut classes, mut counts) = (Self::default(), FxHashMap::<_, usize>::default());
        if !bodies.iter().flatten().any(|own| matches!(own.sign(), Some('-' | '~'))) {
            return classes;
        }
        let named = || rules.iter().map(|rule| rule.name.as_str()).zip(bodies);
        named().for_each(|rule| *counts.entry(rule.0).or_default() += 1);
        for (name, body) in (0..DEPTH).flat_map(|_| named()) {
            let is_choice = body.iter().skip(1).step_by(2).all(|own| own.kind == Kind::Bar);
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
        for piece in pieces
            .iter()
            .filter(|own| own.kind != Kind::Bar && !matches!(own.sign(), Some('-' | '(' | ')')))
        {
            ranges.extend(self.of(piece)?.iter());
        }
        Some(ClassUnicode::new(ranges))
    }

    fn without(&self, whole: &Piece, left_out: &[Piece], names: &Names) -> Option<String> {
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

/// Characters are taken out of a class. Any other exception is passed over.
pub(super) fn make(
    pieces: Vec<Piece>,
    names: &Names,
    classes: &Classes,
    findings: &mut Findings,
) -> Vec<Piece> {
    let pieces = spell_complements(pieces);
    let (partners, mut kept, mut at) = (brackets::partners(&pieces), Vec::<Piece>::new(), 0);
    while let Some(piece) = pieces.get(at) {
        let mut end = at;
        while let Some(last) = left_out(&pieces, &partners, end, names) {
            end = last + 1;
        }
        let is_operand = |own: &Piece| own.ends_operand() || matches!(own.sign(), Some('*' | '+'));
        let Some(whole) = kept.last_mut().filter(|own| end > at && is_operand(own)) else {
            kept.extend_from_slice(&pieces[at..end.max(at + 1)]);
            at = end.max(at + 1);
            continue;
        };
        let last = pieces[end - 1].span;
        match classes.without(whole, &pieces[at..end], names) {
            Some(class) => *whole = Piece { kind: Kind::Regex(class), span: whole.span.to(last) },
            None => findings.warn(
                piece.span.to(last),
                "the exception is passed over, so this matches more",
                "use a pattern such as /[^\"]/, or put the sign in quotes if it is a terminal",
            ),
        }
        at = end;
    }
    kept
}

/// `~x` is any character but `x`.
fn spell_complements(mut pieces: Vec<Piece>) -> Vec<Piece> {
    let (partners, mut spelled) = (brackets::partners(&pieces), Vec::new());
    for at in 0..pieces.len() {
        let span = pieces[at].span;
        let is_set = matches!(&pieces[at + 1..], [open, Piece { kind: Kind::Quoted(_), .. }, ..] if open.sign() == Some('('))
            && pieces[..at].last().is_none_or(|before| !before.is_symbol());
        let next = pieces.get(at + 1).filter(|next| is_set || pieces[at].touches(next));
        if pieces[at].sign() != Some('~') || next.is_none() {
            spelled.push(pieces[at].clone());
            continue;
        }
        if let Some(close) = partners[at + 1].filter(|&close| close > at) {
            (pieces[at + 1].kind, pieces[close].kind) = (Kind::Sign('('), Kind::Sign(')'));
        }
        spelled.extend(
            [Kind::Regex("(?s).".into()), Kind::Sign('-')].map(|kind| Piece { kind, span }),
        );
    }
    spelled
}

/// The last piece of what a minus at `at` leaves out.
fn left_out(
    pieces: &[Piece],
    partners: &[Option<usize>],
    at: usize,
    names: &Names,
) -> Option<usize> {
    let is_operand = |piece: &Piece| {
        matches!(piece.kind, Kind::Quoted(_) | Kind::Regex(_))
            || piece.name().is_some_and(|name| names.rules.contains(name))
    };
    match &pieces[at..] {
        [minus, ..] if minus.sign() != Some('-') => None,
        [_, open, first, ..] if open.sign() == Some('(') && is_operand(first) => partners[at + 1],
        [_, first, ..] if is_operand(first) => Some(at + 1),
        _ => None,
    }
}
