//! Pieces that stand for a character or a class of them, though they are not written as one.

use super::literal::{QUOTE_IT, code};
use super::pieces::{Kind, Names, Piece};
use super::quoting::Quoting;
use super::ranges;
use super::sheet::Sheet;
use crate::grammar::class_pattern;
use crate::notation::syntax::Findings;

/// The escapes that count only beside the commoner ones, since `"\\b"` may be meant as it is.
const CONTROLS: [(&str, char); 5] =
    [("\\0", '\0'), ("\\a", '\x07'), ("\\b", '\x08'), ("\\f", '\x0C'), ("\\v", '\x0B')];

pub(super) fn unify(
    mut pieces: Vec<Piece>,
    sheet: &Sheet,
    names: &Names,
    quoting: Quoting,
    findings: &mut Findings,
) -> Vec<Piece> {
    dots(&mut pieces);
    tell_of_quoted_patterns(&pieces, sheet, findings);
    quoted_ranges(&mut pieces, sheet, findings);
    controls(&mut pieces, sheet);
    if !quoting.has_signs() {
        return pieces;
    }
    wildcards(&mut pieces, findings);
    codes(&mut pieces, names, findings);
    shorthands(pieces)
}

/// The dots in `"a" | "..." | "z"` are no terminal.
fn dots(pieces: &mut [Piece]) {
    let letter = |piece: &Piece| match &piece.kind {
        Kind::Quoted(text) => text.parse::<char>().ok().filter(|own| own.is_alphanumeric()),
        _ => None,
    };
    for at in 2..pieces.len().saturating_sub(2) {
        if let [low, before, Piece { kind: Kind::Quoted(text), .. }, after, high] =
            &pieces[at - 2..at + 3]
            && ["..", "...", "…"].contains(&text.as_str())
            && (&before.kind, &after.kind) == (&Kind::Bar, &Kind::Bar)
            && letter(low).is_some_and(|low| Some(low) < letter(high))
        {
            pieces[at].kind = Kind::Sign('…');
        }
    }
}

/// A dot that repeats, as in `.*`, `[.]*` and `{ . }`, is any character.
fn wildcards(pieces: &mut [Piece], findings: &mut Findings) {
    for at in 1..pieces.len().saturating_sub(1) {
        let is_repeated = matches!(pieces.get(at + 2).and_then(Piece::sign), Some('*' | '+'));
        if let [before, dot, next] = &mut pieces[at - 1..at + 2]
            && dot.sign() == Some('.')
            && match (before.sign(), next.sign()) {
                (Some('{'), Some('}')) => true,
                (Some('['), Some(']')) => is_repeated,
                (Some('{'), _) => next.kind == Kind::Bar,
                (_, Some('*' | '+' | '?')) => {
                    dot.touches(next)
                        && (before.is_symbol()
                            || before.sign() == Some('(')
                            || !before.touches(dot))
                }
                _ => false,
            }
        {
            findings.warn(dot.span, "this dot is read as any character", QUOTE_IT);
            dot.kind = Kind::Regex(r"[^\n]".into());
        }
    }
}

fn tell_of_quoted_patterns(pieces: &[Piece], sheet: &Sheet, findings: &mut Findings) {
    let is_it = |piece: &&Piece| {
        let written = sheet.get(piece.span);
        // With none of these signs, it is a description.
        matches!(piece.kind, Kind::Regex(_))
            && written.starts_with(['"', '\''])
            && written.contains(['[', '\\', '.'])
    };
    for piece in pieces.iter().filter(is_it) {
        let message = "read as a pattern, here and below: a right side in quotes";
        findings.warn_once(
            piece.span,
            message,
            "if it is text, name it in a line %token NAME \"text\"",
        );
    }
}

fn quoted_ranges(pieces: &mut [Piece], sheet: &Sheet, findings: &mut Findings) {
    const USUAL: [&str; 9] = ["0-9", "1-9", "0-7", "a-z", "A-Z", "a-f", "A-F", "a-zA-Z", "A-Za-z"];
    for piece in pieces {
        let Kind::Quoted(text) = &piece.kind else { continue };
        let (plain, written) = (text.replace("...", "-").replace("..", "-"), sheet.get(piece.span));
        let class = match text.chars().take(4).collect::<Vec<_>>()[..] {
            _ if USUAL.contains(&plain.as_str()) => format!("[{plain}]"),
            [low, '.', '.', high] if text.len() == 4 && ranges::is_range(low, high) => {
                class_pattern(&[(low, high)])
            }
            [low, '-', high]
                if low < high && (written.contains("-\\x") || written.contains("-\\u")) =>
            {
                class_pattern(&[(low, high)])
            }
            _ => continue,
        };
        let message = "read as a range, here and below: one in quotes";
        findings.warn_once(piece.span, message, "if it is text, put each character in quotes");
        piece.kind = Kind::Regex(class);
    }
}

/// What is between the quotes of `piece`, as the file has it.
fn between<'a>(piece: &Piece, sheet: &'a Sheet) -> Option<&'a str> {
    let mut text = sheet.get(piece.span).chars();
    text.next().zip(text.next_back()).filter(|_| matches!(piece.kind, Kind::Quoted(_)))?;
    Some(text.as_str())
}

/// The character that `escape` stands for, if it is one of the rarer ones.
pub(super) fn control(escape: &str) -> Option<char> {
    CONTROLS.iter().find(|known| known.0 == escape).map(|known| known.1)
}

fn controls(pieces: &mut [Piece], sheet: &Sheet) {
    let is_common = |piece: &Piece| matches!(between(piece, sheet), Some("\\n" | "\\t" | "\\r"));
    for at in 0..pieces.len() {
        if let Some(control) = between(&pieces[at], sheet).and_then(control)
            && pieces[at.saturating_sub(16)..].iter().take(32).any(is_common)
        {
            pieces[at].kind = Kind::Quoted(control.into());
        }
    }
}

fn codes(pieces: &mut [Piece], names: &Names, findings: &mut Findings) {
    for piece in pieces {
        if let Kind::Word(word) = &piece.kind
            && let Some(digits) = word.strip_prefix("0x").filter(|own| own.len() > 1)
            && !names.is_defined(word)
        {
            piece.kind = match digits.split_once("-0x").map(|own| (code(own.0), code(own.1))) {
                Some((Some(low), Some(high))) if low < high => {
                    Kind::Regex(class_pattern(&[(low, high)]))
                }
                _ => match code(digits) {
                    Some(character) => Kind::Quoted(character.into()),
                    None => continue,
                },
            };
            findings.warn_once(piece.span, "read as a character, here and below: a code", QUOTE_IT);
        }
    }
}

/// `\d`, `\w` and `\s`.
fn shorthands(pieces: Vec<Piece>) -> Vec<Piece> {
    let mut joined: Vec<Piece> = Vec::new();
    for piece in pieces {
        match (joined.last_mut(), piece.name()) {
            (Some(last), Some(letter @ ("d" | "w" | "s" | "D" | "W" | "S")))
                if last.sign() == Some('\\') && last.touches(&piece) =>
            {
                *last = Piece {
                    kind: Kind::Regex(format!("\\{letter}")),
                    span: last.span.to(piece.span),
                }
            }
            _ => joined.push(piece),
        }
    }
    joined
}
