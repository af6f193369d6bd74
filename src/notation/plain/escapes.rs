//! The backslash that makes a sign stand for itself.

use rustc_hash::FxHashSet;

use super::literal::QUOTE_IT;
use super::pieces::{Kind, Piece};
use super::quoting::Quoting;
use super::sheet::Sheet;
use crate::notation::syntax::Findings;
use crate::source::Span;

/// The signs that need one in a regular expression.
const SPECIAL: &str = ".*+?()[]{}|^$";
/// What no pattern has that means to match a backslash.
const DOUBLED: [&str; 6] = [r"\\.[0-9", r"\\.\\d", r"\\d+", r"\\d*", r"\\w+", r"\\w*"];

/// A backslash makes a terminal of the sign after it, in a file that does so with the notation's own.
pub(super) fn in_bare(pieces: Vec<Piece>, quoting: Quoting, findings: &mut Findings) -> Vec<Piece> {
    let escaped = |first: &Piece, next: &Piece| {
        let sign = if next.kind == Kind::Bar { Some('|') } else { next.sign() };
        sign.filter(|_| first.sign() == Some('\\') && first.touches(next))
    };
    let is_between_bars = |three: &[Piece]| {
        escaped(&three[0], &three[1]) == Some('|')
            && three[2].kind == Kind::Bar
            && !three[1].touches(&three[2])
    };
    let is_apart = |four: &[Piece]| {
        escaped(&four[1], &four[2]) == Some('|')
            && !four[0].touches(&four[1])
            && !four[2].touches(&four[3])
            && four[0].is_symbol()
            && four[3].is_symbol()
    };
    let apart = pieces.windows(4).filter(|four| is_apart(four)).count();
    // In a table of Markdown, every bar has one.
    let are_bars = apart > 1 && apart == pieces.iter().filter(|own| own.kind == Kind::Bar).count();
    let signs: FxHashSet<_> =
        pieces.windows(2).filter_map(|two| escaped(&two[0], &two[1])).collect();
    let has_any = |these: &str| signs.iter().any(|&sign| these.contains(sign));
    let is_habit = signs.iter().filter(|&&sign| "|()[]{}<>*+?".contains(sign)).count() > 1
        || pieces.windows(3).any(is_between_bars)
        || apart > 0
        || has_any("#<")
        || (has_any("\".") && quoting.has_signs());
    if !is_habit {
        return pieces;
    }
    let mut plain: Vec<Piece> = Vec::new();
    for piece in pieces {
        let Some((sign, last)) =
            plain.last_mut().and_then(|last| Some((escaped(last, &piece)?, last)))
        else {
            plain.push(piece);
            continue;
        };
        let kind = if are_bars && sign == '|' {
            Kind::Bar
        } else if "|()[]{}*+?#\\\"".contains(sign) {
            Kind::Quoted(sign.into())
        } else {
            Kind::Sign(sign)
        };
        *last = Piece { kind, span: last.span.to(piece.span) };
        let message = "passed over, here and below: the backslash before a sign";
        findings.warn_once(last.span, message, QUOTE_IT);
    }
    plain
}

/// Whether a text in quotes is such signs, each with one before it.
fn are_in(text: &str) -> bool {
    let is_pair = |two: &[u8]| matches!(two, [b'\\', sign] if SPECIAL.contains(char::from(*sign)));
    !text.is_empty() && text.as_bytes().chunks(2).all(is_pair)
}

/// Texts in quotes are escaped as patterns are, if several are and none of those is there plain too.
pub(super) fn in_quoted(pieces: &mut [Piece], sheet: &Sheet, findings: &mut Findings) {
    let texts = pieces.iter().filter_map(|piece| match &piece.kind {
        Kind::Quoted(text) if !is_doubled(sheet, piece.span) => Some(text.as_str()),
        _ => None,
    });
    let (escaped, plain): (FxHashSet<_>, FxHashSet<_>) = texts.partition(|text| are_in(text));
    // A language's own strings have escapes for brackets too.
    let is_habit = escaped.len() > 2
        || (escaped.len() > 1 && escaped.iter().any(|own| own.contains(['.', '*', '+'])));
    if !is_habit || escaped.iter().any(|own| plain.contains(&*own.replace('\\', ""))) {
        return;
    }
    for Piece { kind, span } in pieces {
        if let Kind::Quoted(text) = kind
            && are_written(text, sheet, *span)
        {
            text.retain(|character| character != '\\');
            let message = "passed over, here and below: a backslash inside the quotes";
            findings.warn_once(*span, message, "if it is part of the terminal, write it twice");
        }
    }
}

/// Whether the quoted `text` at `span` has such escapes, and the file has single backslashes there.
pub(super) fn are_written(text: &str, sheet: &Sheet, span: Span) -> bool {
    are_in(text) && !is_doubled(sheet, span)
}

fn is_doubled(sheet: &Sheet, span: Span) -> bool {
    sheet.get(span).contains("\\\\")
}

/// A pattern that is copied from a program's string has each backslash twice. Between slashes, it was not.
pub(super) fn in_patterns(pieces: &mut [Piece], sheet: &Sheet, findings: &mut Findings) {
    for Piece { kind, span } in pieces {
        if let Kind::Regex(regex) = kind
            && !sheet.get(*span).starts_with('/')
            && DOUBLED.iter().any(|own| regex.contains(own))
            && !regex.replace("\\\\", "").contains('\\')
            && let single = regex.replace("\\\\", "\\")
            && regex_syntax::parse(&single).is_ok()
        {
            *regex = single;
            let message = "read as one, here and below: two backslashes in a pattern";
            findings.warn_once(
                *span,
                message,
                "if they match a backslash, put the pattern between slashes",
            );
        }
    }
}
