//! Which brackets pair up, and which signs stand as EBNF's do.

use super::pieces::{Kind, Piece};

/// For each piece that is a bracket, the index of its partner.
pub(crate) fn partners(pieces: &[Piece]) -> Vec<Option<usize>> {
    let mut partners = vec![None; pieces.len()];
    let mut open: Vec<(usize, char)> = Vec::new();
    for (at, piece) in pieces.iter().enumerate() {
        match piece.sign() {
            Some('(') => open.push((at, ')')),
            Some('[') => open.push((at, ']')),
            Some('{') => open.push((at, '}')),
            Some(close) => {
                if let Some((from, _)) = open.pop_if(|last| last.1 == close) {
                    (partners[from], partners[at]) = (Some(at), Some(from));
                }
            }
            None => {}
        }
    }
    partners
}

/// Whether the piece at `at` opens `[ else`, shortly after an `if`.
pub(crate) fn is_else(pieces: &[Piece], at: usize) -> bool {
    let is = |piece: &Piece, word| piece.name().is_some_and(|name| name.eq_ignore_ascii_case(word));
    matches!(&pieces[at..], [open, word, ..] if open.sign() == Some('[') && is(word, "else"))
        && pieces[at.saturating_sub(20)..at].iter().any(|piece| is(piece, "if"))
}

/// How many more brackets open than close.
pub(crate) fn opened(pieces: &[Piece]) -> isize {
    let step = |sign| isize::from("([{".contains(sign)) - isize::from(")]}".contains(sign));
    pieces.iter().filter_map(Piece::sign).map(step).sum()
}

/// Whether the piece at `at` is a `*`, `+` or `?` glued to an operand on its left only.
pub(crate) fn is_postfix(pieces: &[Piece], at: usize) -> bool {
    // `?*` and `*?` count as one sign.
    let is_pair = |first: usize| {
        matches!(pieces.get(first..first + 2), Some([one, other]) if one.touches(other)
            && matches!((one.sign(), other.sign()), (Some('?'), Some('*')) | (Some('*' | '+'), Some('?'))))
    };
    let first = if at > 0 && is_pair(at - 1) { at - 1 } else { at };
    let last = first + usize::from(is_pair(first));
    let (Some(before), Some(sign)) =
        (first.checked_sub(1).map(|at| &pieces[at]), pieces.get(first))
    else {
        return false;
    };
    let is_infix = pieces.get(last + 1).is_some_and(|next| {
        let closes = next.ends_alternative()
            || matches!(next.sign(), Some(',' | ';'))
            || matches!(next.kind, Kind::Quoted(_));
        // No operator of a language stands beside a class of characters.
        let is_pattern = [before, next].iter().any(|piece| matches!(piece.kind, Kind::Regex(_)));
        pieces[last].touches(next)
            && !closes
            && !(is_pattern && (sign.sign() == Some('?') || !next.is_symbol()))
    });
    matches!(sign.sign(), Some('*' | '+' | '?'))
        && before.ends_operand()
        && before.touches(sign)
        && !is_infix
}

/// Whether the brackets at `open` and `close` hold a bar of their own between two alternatives.
pub(crate) fn holds_choice(
    pieces: &[Piece],
    partners: &[Option<usize>],
    open: usize,
    close: usize,
) -> bool {
    let mut at = open + 1;
    while at < close && pieces[at].kind != Kind::Bar {
        at = partners[at].unwrap_or(at).max(at) + 1;
    }
    at > open + 1 && at + 1 < close && pieces[close - 1].kind != Kind::Bar
}
