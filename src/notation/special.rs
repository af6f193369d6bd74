//! The special sequences of EBNF, `? … ?`, which describe a symbol in words.

use super::syntax::Findings;
use crate::source::Span;

/// What a special sequence is taken for, by the first of these words that it has.
const SPECIALS: [(&str, &str); 12] = [
    ("visible", r"[\p{L}\p{N}\p{P}\p{S} ]"),
    ("printable", r"[\p{L}\p{N}\p{P}\p{S} ]"),
    ("white", r"\s"),
    ("newline", r"\n"),
    ("line feed", r"\n"),
    ("tab", r"\t"),
    ("space", " "),
    ("upper", r"\p{Lu}"),
    ("lower", r"\p{Ll}"),
    ("letter", r"\p{L}"),
    ("digit", "[0-9]"),
    ("character", r"[^\n]"),
];

/// The class of characters that `text` describes. With none, it is the name of a token.
pub(super) fn class(text: &str) -> Option<&'static str> {
    let words = format!(" {} ", text.to_lowercase().replace(|c: char| !c.is_alphabetic(), " "));
    let has = |word: &str| {
        [" ", "s ", "case ", "space"].iter().any(|end| words.contains(&format!(" {word}{end}")))
    };
    let is_token = ["token", "literal", "string", "identifier", "sequence"].into_iter().any(has);
    SPECIALS.iter().find(|own| has(own.0) && !is_token).map(|own| own.1)
}

pub(super) fn warn(text: &str, span: Span, findings: &mut Findings) {
    let message = match class(text) {
        Some(pattern) => format!("this special sequence is taken as one character of /{pattern}/"),
        None => "this special sequence is taken as the name of a token".into(),
    };
    let help = "the standard gives it no meaning; write the characters out to say what it is";
    findings.warn(span, message, help);
}
