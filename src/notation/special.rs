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

/// The pattern that `text` is, or the class of characters that it describes. With none, it is the name
/// of a token.
pub(super) fn pattern(text: &str) -> Option<&str> {
    let raw = ['"', '\'']
        .into_iter()
        .find_map(|quote| text.strip_prefix('r')?.strip_prefix(quote)?.strip_suffix(quote));
    let written = raw.or(text.starts_with(['[', '\\']).then_some(text));
    if let Some(regex) = written {
        return regex_syntax::parse(regex)
            .is_ok_and(|hir| hir.properties().look_set().is_empty())
            .then_some(regex);
    }
    let words = format!(" {} ", text.to_lowercase().replace(|c: char| !c.is_alphabetic(), " "));
    let has = |word: &str| {
        [" ", "s ", "case ", "space"].iter().any(|end| words.contains(&format!(" {word}{end}")))
    };
    let is_token = ["token", "literal", "string", "identifier", "sequence"].into_iter().any(has);
    SPECIALS.iter().find(|own| has(own.0) && !is_token).map(|own| own.1)
}

pub(super) fn warn(taken: Option<&str>, span: Span, findings: &mut Findings) {
    let message = match taken {
        Some(pattern) => format!("this special sequence is taken as the pattern /{pattern}/"),
        None => "this special sequence is taken as the name of a token".into(),
    };
    let help = "the standard gives it no meaning; write the characters out to say what it is";
    findings.warn(span, message, help);
}
