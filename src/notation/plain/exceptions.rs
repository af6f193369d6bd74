//! What EBNF leaves out with a minus, as in `character - '"'`.

use super::brackets;
use super::pieces::{Kind, Piece};
use crate::notation::expression;
use crate::notation::syntax::Findings;

/// Characters are taken out of a class. Any other exception is passed over.
pub(super) fn make(pieces: Vec<Piece>, findings: &mut Findings) -> Vec<Piece> {
    let (partners, mut kept, mut at) = (brackets::partners(&pieces), Vec::<Piece>::new(), 0);
    let is_text = |piece: &Piece| matches!(piece.kind, Kind::Quoted(_) | Kind::Regex(_));
    while let Some(piece) = pieces.get(at) {
        let last = match &pieces[at + 1..] {
            _ if piece.sign() != Some('-') => None,
            [open, first, ..] if open.sign() == Some('(') && is_text(first) => partners[at + 1],
            [first, ..] if is_text(first) => Some(at + 1),
            _ => None,
        };
        let Some((last, whole)) = last.zip(kept.last_mut().filter(|own| own.ends_operand())) else {
            kept.push(piece.clone());
            at += 1;
            continue;
        };
        match without(whole, &pieces[at + 1..=last]) {
            Some(class) => {
                *whole = Piece { kind: Kind::Regex(class), span: whole.span.to(pieces[last].span) }
            }
            None => findings.warn(
                piece.span.to(pieces[last].span),
                "the exception is passed over, so this matches more",
                "use a pattern such as /[^\"]/, or put the sign in quotes if it is a terminal",
            ),
        }
        at = last + 1;
    }
    kept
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
