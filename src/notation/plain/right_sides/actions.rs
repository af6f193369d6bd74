//! The semantic actions among a rule's symbols.

use rustc_hash::FxHashSet;

use crate::notation::plain::model::brackets;
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{Kind, Piece};
use crate::source::Span;

/// How many pieces the semantic action at `at` has, if one starts there with `sign`. It is a name
/// with any arguments, as `#push($1)` is, code in braces, or a number in parentheses.
pub(super) fn length(
    page: &Page,
    pieces: &[Piece],
    partners: &[Option<usize>],
    at: usize,
    sign: char,
) -> Option<usize> {
    let first = pieces.get(at).filter(|first| first.sign() == Some(sign))?;
    if sign == '{' {
        let close = partners[at]?;
        return is_code(page, &pieces[at + 1..close]).then_some(close + 1 - at);
    }
    if sign == '(' {
        let is_number = |word: &str| word.parse::<u8>().is_ok();
        return (partners[at] == Some(at + 2) && pieces[at + 1].name().is_some_and(is_number))
            .then_some(3);
    }
    let name = pieces
        .get(at + 1)
        .filter(|piece| first.touches(piece) && matches!(piece.kind, Kind::Word(_)))?;
    // The name may go on with the sign of another kind, as `@1_#call` does.
    if let Some([mark, more]) = pieces.get(at + 2..at + 4)
        && mark.sign() == Some('#')
        && name.touches(mark)
        && mark.touches(more)
        && matches!(more.kind, Kind::Word(_))
    {
        return Some(4);
    }
    // The action may also go on with more numbers, as `@3,-1` does.
    let is_number = |piece: &Piece| piece.name().is_some_and(|word| word.parse::<u16>().is_ok());
    let more = pieces[at + 1..].windows(2).take(8).take_while(|two| {
        two[0].touches(&two[1]) && (is_number(&two[1]) || matches!(two[1].sign(), Some(',' | '-')))
    });
    if let Some(last) =
        more.enumerate().filter(|&(_, two)| is_number(name) && is_number(&two[1])).last()
    {
        return Some(last.0 + 3);
    }
    let open = pieces.get(at + 2).filter(|open| open.sign() == Some('(') && name.touches(open));
    let is_rule = |piece: &Piece| piece.name().is_some_and(|word| page.names.rules.contains(word));
    let close = open.and(partners.get(at + 2).copied().flatten());
    Some(close.filter(|_| !is_rule(&pieces[at + 3])).map_or(2, |close| close + 1 - at))
}

/// Whether `inner` names a value as `$1` or `E.val =` do, or starts with a call that has no rule among its
/// words.
fn is_code(page: &Page, inner: &[Piece]) -> bool {
    let inner = &inner[..inner.len().min(40)];
    let is_word = |piece: &Piece| matches!(piece.kind, Kind::Word(_));
    let has_value = inner.windows(2).any(|two| {
        let next = page.sheet.get(two[1].span);
        two[0].sign() == Some('$')
            && two[0].touches(&two[1])
            && (next == "$" || next.parse::<u8>().is_ok() || page.names.rules.contains(next))
    });
    let has_field = inner.windows(3).any(|three| {
        is_word(&three[0])
            && three[1].sign() == Some('.')
            && is_word(&three[2])
            && three[0].touches(&three[1])
            && three[1].touches(&three[2])
    });
    let names_rule = inner.iter().any(|piece| {
        matches!(&piece.kind, Kind::Word(name) | Kind::Angled(name) if page.names.rules.contains(name))
    });
    let is_call = matches!(inner, [name, open, ..] if is_word(name) && open.sign() == Some('(') && name.touches(open));
    let acts = inner.iter().any(|piece| matches!(piece.sign(), Some('=' | '(')));
    has_value || (has_field && acts) || (is_call && !names_rule)
}

/// Each semantic action with `sign` among `pieces`.
pub(crate) fn all(page: &Page, pieces: &[Piece], sign: char) -> Vec<Span> {
    if pieces.iter().all(|piece| piece.sign() != Some(sign)) {
        return Vec::new();
    }
    let partners = brackets::partners(pieces);
    let span = |at: usize| {
        Some(pieces[at].span.to(pieces[at + length(page, pieces, &partners, at, sign)? - 1].span))
    };
    (0..pieces.len()).filter_map(span).collect()
}

/// Whether `parts` have actions with `sign`. One name all through is more likely a terminal's.
pub(crate) fn are_many<'a>(
    page: &Page,
    parts: impl Iterator<Item = &'a [Piece]>,
    sign: char,
) -> bool {
    let mut texts = parts.flat_map(|part| all(page, part, sign)).map(|span| page.sheet.get(span));
    texts.next().is_some_and(|first| sign == '{' || texts.any(|other| other != first))
}

/// The numbers in parentheses, if there are so many different ones that they count actions.
pub(crate) fn numbered<'a>(page: &Page, parts: impl Iterator<Item = &'a [Piece]>) -> Vec<Span> {
    let found: Vec<Span> = parts.flat_map(|part| all(page, part, '(')).collect();
    let different: FxHashSet<&str> = found.iter().map(|&span| page.sheet.get(span)).collect();
    if different.len() > 5 { found } else { Vec::new() }
}
