//! Three dots that repeat, as manuals have them: `[ ',' item ... ]`, `[ item ]...` and `item...`.

use super::brackets;
use super::literal::QUOTE_THEM;
use super::pieces::{Kind, Piece, all_touch};
use crate::notation::syntax::Findings;

/// How many pieces the ellipsis at `at` has.
fn length(pieces: &[Piece], at: usize) -> Option<usize> {
    let dots = pieces[at..].iter().take(4).take_while(|own| own.sign() == Some('.')).count();
    let is_three = dots == 3 && all_touch(&pieces[at..at + 3]);
    is_three.then_some(3).or((pieces[at].sign() == Some('…')).then_some(1))
}

/// Puts a postfix sign for each. One that stands apart outside brackets may mean "and so on", and stays.
pub(super) fn repeat(pieces: Vec<Piece>, findings: &mut Findings) -> Vec<Piece> {
    let (partners, mut kept, mut at) = (brackets::partners(&pieces), Vec::<Piece>::new(), 0);
    while let Some(first) = pieces.get(at) {
        let before = pieces[..at].last().filter(|own| own.ends_operand());
        let found = before.zip(length(&pieces, at)).and_then(|(before, count)| {
            let close =
                pieces.get(at + count).filter(|own| matches!(own.sign(), Some(']' | '}' | ')')));
            let close = close.filter(|_| partners[at + count].is_some());
            let is_postfix = before.touches(first) || !before.is_symbol();
            let is_last = pieces
                .get(at + count)
                .is_none_or(|next| !pieces[at + count - 1].touches(next) || !next.is_symbol());
            let close = close.filter(|_| !is_postfix);
            (is_last && (is_postfix || close.is_some())).then_some((
                count,
                close,
                close.unwrap_or(before),
            ))
        });
        let Some((count, close, operand)) = found else {
            kept.push(first.clone());
            at += 1;
            continue;
        };
        let dots = first.span.to(pieces[at + count - 1].span);
        findings.warn_once(dots, "read as a repetition, here and below: these dots", QUOTE_THEM);
        let sign = if matches!(operand.sign(), Some(']' | '}')) { '*' } else { '+' };
        kept.extend(close.cloned());
        kept.push(Piece { kind: Kind::Sign(sign), span: close.map_or(dots, |own| own.span) });
        at += count + usize::from(close.is_some());
    }
    kept
}
