//! Slips of the pen that the rest of a file shows how to mend: a quote or a bracket is left out.

use super::pieces::{Kind, Names, Piece};
use super::quoting::Quoting;
use super::sheet::Sheet;
use super::{brackets, heads, literal};
use crate::notation::syntax::Findings;
use crate::source::Span;

/// The most bytes of a text that is taken to have lost a quote.
const LONGEST: usize = 40;

fn is_quote(character: char) -> bool {
    matches!(character, '"' | '\'' | '“' | '”' | '‘')
}

/// A quote is left over, or one that was meant to open a text has closed another.
pub(super) fn lacks_quote(pieces: &[Piece], line: &str) -> bool {
    let runs_on = |two: &[Piece]| {
        matches!(&two[0].kind, Kind::Quoted(text) if text.len() > 1 && text.ends_with(' '))
            && two[0].touches(&two[1])
    };
    has_lone_quote(pieces)
        || (line.matches('\'').count() % 2 == 1 && pieces.windows(2).any(runs_on))
}

fn has_lone_quote(pieces: &[Piece]) -> bool {
    pieces.iter().any(|piece| piece.sign().is_some_and(is_quote))
}

/// The text in quotes that starts `rest` and its length, if no space is part of a text. It may lack
/// either quote. `before` is the line up to there.
pub(super) fn quoted_word(before: &str, rest: &str) -> Option<(String, usize)> {
    let end = rest.char_indices().take(LONGEST).find(|own| own.1.is_whitespace());
    let word = &rest[..end.map(|own| own.0).or((rest.len() < LONGEST).then_some(rest.len()))?];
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
    let is_phrase = |own: &(String, usize)| {
        own.0.split(' ').all(|word| heads::word_length(word) == word.len().max(1))
    };
    (literal::quoted(word).or_else(|| literal::quoted(rest).filter(is_phrase))).or_else(|| {
        // In `('<' | '>)` the bracket closes the group.
        let text = text?;
        let own = text
            .strip_suffix([')', ']', '}'])
            .filter(|own| opened.is_some() && !own.is_empty() && !own.contains(['(', '[', '{']));
        Some((own.unwrap_or(text).into(), word.len() - usize::from(own.is_some())))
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

/// A word processor's quotes often have a space inside, as in `“<= ”`.
pub(super) fn trim_quoted(pieces: &mut [Piece], sheet: &Sheet, findings: &mut Findings) {
    for Piece { kind, span } in pieces {
        if let Kind::Quoted(text) = kind
            && sheet.get(*span).starts_with(['“', '”', '‘', '’'])
            && (1..text.len()).contains(&text.trim().len())
        {
            *text = text.trim().into();
            let message = "passed over, here and below: a space inside the quotes";
            findings.warn_once(
                *span,
                message,
                "if it is part of the terminal, use straight quotes",
            );
        }
    }
}

/// Where all rules have angle brackets or signs have quotes, `<name` and `name>` are uses of them.
pub(super) fn close_angles(
    pieces: Vec<Piece>,
    names: &Names,
    quoting: Quoting,
    findings: &mut Findings,
) -> Vec<Piece> {
    let is_slip = names.all_angled || quoting.has_signs();
    let mut closed: Vec<Piece> = Vec::new();
    for piece in pieces {
        let name = closed.last().filter(|last| is_slip && last.touches(&piece)).and_then(|last| {
            match (last.sign(), piece.sign()) {
                (Some('<'), _) => names.angled_rule(&piece),
                (_, Some('>')) => names.angled_rule(last),
                _ => None,
            }
        });
        match (name.cloned(), closed.last_mut()) {
            (Some(name), Some(last)) => {
                *last = Piece { kind: Kind::Angled(name), span: last.span.to(piece.span) };
                let message = "this lacks an angle bracket, and is read as the rule";
                findings.warn(last.span, message, "add it, or put the terminals in quotes");
            }
            _ => closed.push(piece),
        }
    }
    closed
}

/// Among EBNF's own brackets, one with no partner is a terminal if it is all of a right side, or if an
/// unpaired one in quotes lacks it.
pub(super) fn quote_partners(pieces: &mut [Piece], findings: &mut Findings) {
    if has_lone_quote(pieces) {
        return;
    }
    let partners = brackets::partners(pieces);
    if let [only @ Piece { kind: Kind::Sign('(' | ')' | '[' | ']' | '{' | '}'), .. }] = pieces {
        only.kind = Kind::Quoted(only.sign().into_iter().collect());
    }
    for pair in [['(', ')'], ['[', ']'], ['{', '}']] {
        let count = |sign: char| {
            pieces
                .iter()
                .filter(|own| matches!(&own.kind, Kind::Quoted(text) if text.parse() == Ok(sign)))
                .count()
        };
        let [opening, closing] = pair.map(count);
        let sign = pair[usize::from(opening > closing)];
        let lone = pieces
            .iter_mut()
            .zip(&partners)
            .filter(|own| own.0.sign() == Some(sign) && own.1.is_none());
        for (piece, _) in lone.take(opening.abs_diff(closing)) {
            piece.kind = Kind::Quoted(sign.into());
            let message = "this is read as a terminal, since its partner is in quotes";
            findings.warn(piece.span, message, "put it in quotes too");
        }
    }
}

/// Drops each closing bracket that has no partner, and closes the others as late as can be. That is
/// within any pair in quotes that they were opened in.
pub(super) fn balance(pieces: Vec<Piece>) -> Vec<Piece> {
    let (mut balanced, mut open) = (Vec::<Piece>::new(), Vec::new());
    let closing = |sign, at| Piece { kind: Kind::Sign(sign), span: Span::empty(at) };
    let (partners, mut quoted) = (brackets::partners(&pieces), Vec::new());
    // How many of the open brackets have a partner.
    let mut paired = 0_usize;
    for (piece, partner) in pieces.into_iter().zip(partners) {
        match (&piece.kind, partner) {
            (Kind::Sign('(' | '[' | '{'), Some(_)) => paired += 1,
            (Kind::Sign(_), Some(_)) => paired -= 1,
            (Kind::Quoted(text), _) if ["(", "[", "{"].contains(&text.as_str()) => {
                quoted.push((open.len(), paired))
            }
            (Kind::Quoted(text), _) if [")", "]", "}"].contains(&text.as_str()) => {
                if let Some((depth, _)) = quoted.pop().filter(|own| own.1 == paired) {
                    let inner = open.drain(depth.min(open.len())..).rev();
                    balanced.extend(inner.map(|sign| closing(sign, piece.span.start)));
                }
            }
            _ => {}
        }
        match piece.sign() {
            Some('(') => open.push(')'),
            Some('[') => open.push(']'),
            Some('{') => open.push('}'),
            Some(close @ (')' | ']' | '}')) => {
                let Some(depth) = open.iter().rev().take(3).position(|&own| own == close) else {
                    continue;
                };
                let inner = open.drain(open.len() - depth..).rev();
                balanced.extend(inner.map(|sign| closing(sign, piece.span.start)));
                open.pop();
            }
            _ => {}
        }
        balanced.push(piece);
    }
    let end = balanced.last().map_or(0, |last| last.span.end);
    balanced.extend(open.into_iter().rev().map(|sign| closing(sign, end)));
    balanced
}
