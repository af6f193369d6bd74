//! What EBNF leaves out with a minus, as in `character - '"'`.

use super::brackets;
use super::pieces::{Kind, Piece};
use crate::notation::expression;
use crate::notation::syntax::Findings;

/// Characters are taken out of a class. Any other exception is passed over.
pub(super) fn make(pieces: Vec<Piece>, findings: &mut Findings) -> Vec<Piece> {
    let (partners, mut kept, mut at) = (brackets::partners(&pieces), Vec::<Piece>::new(), 0);
    while let Some(piece) = pieces.get(at) {
        let mut end = at;
        while let Some(last) = left_out(&pieces, &partners, end) {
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

/// The last piece of the text or texts that a minus at `at` leaves out.
fn left_out(pieces: &[Piece], partners: &[Option<usize>], at: usize) -> Option<usize> {
    let is_text = |piece: &Piece| matches!(piece.kind, Kind::Quoted(_) | Kind::Regex(_));
    match &pieces[at..] {
        [minus, ..] if minus.sign() != Some('-') => None,
        [_, open, first, ..] if open.sign() == Some('(') && is_text(first) => partners[at + 1],
        [_, first, ..] if is_text(first) => Some(at + 1),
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
