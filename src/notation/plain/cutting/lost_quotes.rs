//! Texts that have lost one of their quotes, in a file that puts its signs in quotes.

use crate::notation::plain::model::heads;
use crate::notation::plain::model::literal::{self, is_quote};
use crate::notation::plain::model::pieces::{Kind, Piece, has_lone_quote};
use crate::notation::plain::model::sheet::Sheet;
use crate::notation::syntax::Findings;

/// The most bytes of a text that is taken to have lost a quote.
const LONGEST_HALF_QUOTED: usize = 40;

/// A quote is left over, or one that was meant to open a text has closed another.
pub(super) fn lacks_quote(pieces: &[Piece], line: &str) -> bool {
    let runs_on = |two: &[Piece]| {
        matches!(&two[0].kind, Kind::Quoted(text) if text.len() > 1 && text.ends_with(' '))
            && two[0].touches(&two[1])
    };
    has_lone_quote(pieces)
        || (line.matches('\'').count() % 2 == 1 && pieces.windows(2).any(runs_on))
}

/// The text in quotes that starts `rest` and its length, if no space is part of a text. It may lack
/// either quote. `before` is the line up to there.
pub(super) fn quoted_word(before: &str, rest: &str) -> Option<(String, usize)> {
    let end = rest.char_indices().take(LONGEST_HALF_QUOTED).find(|&(_, c)| c.is_whitespace());
    let word = &rest[..end
        .map(|(offset, _)| offset)
        .or((rest.len() < LONGEST_HALF_QUOTED).then_some(rest.len()))?];
    let is_apart = before.chars().next_back().is_none_or(char::is_whitespace);
    let opened = word.strip_prefix(is_quote);
    // After a name, a single quote is a prime.
    let closed = word
        .strip_suffix(is_quote)
        .filter(|&text| text != "\\")
        .filter(|text| !word.ends_with('\'') || !text.contains(heads::is_word_character));
    let is_mixed = |text: &&str| text.contains(heads::is_word_character);
    let mixed = opened.and_then(|text| text.strip_suffix(is_quote)).filter(is_mixed);
    let text = mixed
        .or(opened)
        .or(closed)
        .filter(|text| is_apart && !text.is_empty() && !text.contains(is_quote));
    let is_phrase = |(text, _): &(String, usize)| {
        text.split(' ').all(|word| heads::word_length(word) == word.len().max(1))
    };
    (literal::quoted(word).or_else(|| literal::quoted(rest).filter(is_phrase))).or_else(|| {
        // In `('<' | '>)` the bracket closes the group.
        let text = text?;
        let unclosed = text.strip_suffix([')', ']', '}']).filter(|inner| {
            opened.is_some() && !inner.is_empty() && !inner.contains(['(', '[', '{'])
        });
        Some((unclosed.unwrap_or(text).into(), word.len() - usize::from(unclosed.is_some())))
    })
}

/// Whether a line that is cut by [`quoted_word`] has no quote left over. It warns of those supplied.
pub(super) fn mends_quotes(pieces: &[Piece], sheet: &Sheet, findings: &mut Findings) -> bool {
    let is_half = |piece: &&Piece| {
        let written = sheet.get(piece.span);
        matches!(piece.kind, Kind::Quoted(_))
            && written.contains(is_quote)
            && literal::quoted(written).is_none()
    };
    let is_mended = !has_lone_quote(pieces);
    for piece in pieces.iter().filter(is_half).filter(|_| is_mended) {
        findings.warn(
            piece.span,
            "this lacks a quote, and is read as if it had both",
            "add the other one",
        );
    }
    is_mended
}
