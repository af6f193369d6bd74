//! Pieces that stand for a character or a class of them, though they are not written as one.

use super::habit::{Cutting, Habit, SILENT, Stage, among_quoted_signs, each, example, once};
use crate::grammar::class_pattern;
use crate::notation::plain::model::advice::QUOTE_IT;
use crate::notation::plain::model::classes;
use crate::notation::plain::model::literal::code;
use crate::notation::plain::model::pieces::{Kind, Piece};
use crate::notation::plain::model::sheet::Sheet;

/// The escapes that count only beside the commoner ones, since `"\\b"` may be meant as it is.
const CONTROLS: [(&str, char); 5] =
    [("\\0", '\0'), ("\\a", '\x07'), ("\\b", '\x08'), ("\\f", '\x0C'), ("\\v", '\x0B')];

pub(super) const QUOTED_DOTS: Habit = Habit {
    stage: Stage::Pieces(dots),
    message: SILENT,
    example: example("L -> \"a\" | \"...\" | \"z\"", "L -> /[a-z]/"),
};

/// The dots in `"a" | "..." | "z"` are no terminal.
fn dots(Cutting { pieces, .. }: Cutting) {
    let letter = |piece: &Piece| match &piece.kind {
        Kind::Quoted(text) => text.parse::<char>().ok().filter(|c| c.is_alphanumeric()),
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

pub(super) const WILDCARDS: Habit = Habit {
    stage: Stage::Pieces(wildcards),
    message: each("this dot is read as any character", QUOTE_IT),
    example: among_quoted_signs("S -> Op { . } 'x'", "S -> Op { /[^\\n]/ } 'x'"),
};

/// A dot that repeats, as in `.*`, `[.]*` and `{ . }`, is any character.
fn wildcards(Cutting { pieces, quoting, found, .. }: Cutting) {
    if !quoting.has_signs() {
        return;
    }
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
            found.at(dot.span);
            dot.kind = Kind::Regex(r"[^\n]".into());
        }
    }
}

pub(super) const QUOTED_PATTERNS: Habit = Habit {
    stage: Stage::Pieces(tell_of_quoted_patterns),
    message: once(
        "read as a pattern, here and below: a right side in quotes",
        "if it is text, name it in a line %token NAME \"text\"",
    ),
    example: example("S -> N N\nN -> \"[0-9]+\"", "S -> N N\nN -> /[0-9]+/"),
};

/// Tells of the right sides in quotes that were cut as patterns.
fn tell_of_quoted_patterns(Cutting { pieces, sheet, found, .. }: Cutting) {
    let is_it = |piece: &&Piece| {
        let written = sheet.get(piece.span);
        // A text with none of these signs is a description, and is told of elsewhere.
        matches!(piece.kind, Kind::Regex(_))
            && written.starts_with(['"', '\''])
            && written.contains(['[', '\\', '.'])
    };
    for piece in pieces.iter().filter(is_it) {
        found.at(piece.span);
    }
}

pub(super) const QUOTED_RANGES: Habit = Habit {
    stage: Stage::Pieces(quoted_ranges),
    message: once(
        "read as a range, here and below: one in quotes",
        "if it is text, put each character in quotes",
    ),
    example: example("D -> x \"0-9\"", "D -> x /[0-9]/"),
};

/// `"0-9"` and `"a..z"` are ranges, and not texts.
fn quoted_ranges(Cutting { pieces, sheet, found, .. }: Cutting) {
    const USUAL: [&str; 9] = ["0-9", "1-9", "0-7", "a-z", "A-Z", "a-f", "A-F", "a-zA-Z", "A-Za-z"];
    for piece in pieces {
        let Kind::Quoted(text) = &piece.kind else { continue };
        let (plain, written) = (text.replace("...", "-").replace("..", "-"), sheet.get(piece.span));
        let class = match text.chars().take(4).collect::<Vec<_>>()[..] {
            _ if USUAL.contains(&plain.as_str()) => format!("[{plain}]"),
            [low, '.', '.', high] if text.len() == 4 && classes::is_range(low, high) => {
                class_pattern(&[(low, high)])
            }
            [low, '-', high]
                if low < high && (written.contains("-\\x") || written.contains("-\\u")) =>
            {
                class_pattern(&[(low, high)])
            }
            _ => continue,
        };
        found.at(piece.span);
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
pub(crate) fn control(escape: &str) -> Option<char> {
    CONTROLS.iter().find(|known| known.0 == escape).map(|known| known.1)
}

pub(super) const CONTROL_ESCAPES: Habit = Habit {
    stage: Stage::Pieces(controls),
    message: SILENT,
    example: example("W -> \"\\n\" | \"\\f\"", "W -> \"\\n\" | \"\\x0C\""),
};

/// `"\f"` and its like are control characters if a commoner escape such as `"\n"` stands nearby.
fn controls(Cutting { pieces, sheet, .. }: Cutting) {
    let is_common = |piece: &Piece| matches!(between(piece, sheet), Some("\\n" | "\\t" | "\\r"));
    for at in 0..pieces.len() {
        if let Some(control) = between(&pieces[at], sheet).and_then(control)
            && pieces[at.saturating_sub(16)..].iter().take(32).any(is_common)
        {
            pieces[at].kind = Kind::Quoted(control.into());
        }
    }
}

pub(super) const CHARACTER_CODES: Habit = Habit {
    stage: Stage::Pieces(codes),
    message: once("read as a character, here and below: a code", QUOTE_IT),
    example: among_quoted_signs("S -> Op 0x41", "S -> Op 'A'"),
};

/// `0x41` is a character, and `0x30-0x39` a range.
fn codes(Cutting { pieces, names, quoting, found, .. }: Cutting) {
    if !quoting.has_signs() {
        return;
    }
    for piece in pieces {
        if let Kind::Word(word) = &piece.kind
            && let Some(digits) = word.strip_prefix("0x").filter(|rest| rest.len() > 1)
            && !names.is_defined(word)
        {
            piece.kind = match digits.split_once("-0x").map(|(low, high)| (code(low), code(high))) {
                Some((Some(low), Some(high))) if low < high => {
                    Kind::Regex(class_pattern(&[(low, high)]))
                }
                _ => match code(digits) {
                    Some(character) => Kind::Quoted(character.into()),
                    None => continue,
                },
            };
            found.at(piece.span);
        }
    }
}

pub(super) const CLASS_SHORTHANDS: Habit = Habit {
    stage: Stage::Pieces(shorthands),
    message: SILENT,
    example: among_quoted_signs("S -> Op \\d\\w", "S -> Op /\\d/ /\\w/"),
};

/// `\d`, `\w` and `\s` are classes, as in a pattern.
fn shorthands(Cutting { pieces, quoting, .. }: Cutting) {
    if !quoting.has_signs() {
        return;
    }
    let mut joined: Vec<Piece> = Vec::new();
    for piece in std::mem::take(pieces) {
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
    *pieces = joined;
}
