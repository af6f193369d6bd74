//! What EBNF leaves out with a minus or a tilde, as in `character - '"'` and `~'"'`.

use super::brackets;
use super::pieces::{Kind, Names, Piece};
use crate::notation::expression;
use crate::notation::syntax::Findings;

/// Characters are taken out of a class. Any other exception is passed over.
pub(super) fn make(pieces: Vec<Piece>, names: &Names, findings: &mut Findings) -> Vec<Piece> {
    let pieces = spell_complements(pieces);
    let (partners, mut kept, mut at) = (brackets::partners(&pieces), Vec::<Piece>::new(), 0);
    while let Some(piece) = pieces.get(at) {
        let mut end = at;
        while let Some(last) = left_out(&pieces, &partners, end, names) {
            end = last + 1;
        }
        let Some(whole) = kept.last_mut().filter(|own| end > at && own.ends_operand()) else {
            kept.extend_from_slice(&pieces[at..end.max(at + 1)]);
            at = end.max(at + 1);
            continue;
        };
        let last = pieces[end - 1].span;
        match without(whole, &pieces[at..end]) {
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
        let next = pieces.get(at + 1).filter(|next| pieces[at].touches(next));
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

fn without(whole: &Piece, left_out: &[Piece]) -> Option<String> {
    let set = |piece: &Piece| match &piece.kind {
        Kind::Regex(regex) => expression::class(regex),
        Kind::Quoted(text) => text.parse().ok().map(expression::single),
        _ => None,
    };
    let mut class = set(whole)?;
    for piece in left_out.iter().filter(|piece| piece.is_symbol()) {
        class.difference(&set(piece)?);
    }
    Some(expression::set_pattern(&class))
}
