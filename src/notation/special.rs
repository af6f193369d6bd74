//! The special sequences of EBNF, `? … ?`, which describe a symbol in words.

use regex_syntax::hir::ClassUnicode;

use super::expression;
use super::syntax::Findings;
use crate::grammar::class_pattern;
use crate::source::Span;

/// What a special sequence is taken for, by the first of these words that it has.
const SPECIALS: [(&str, &str); 15] = [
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
    ("alphabet", r"\p{L}"),
    ("digit", "[0-9]"),
    ("character", r"[^\n]"),
    ("char", r"[^\n]"),
    ("anything", r"[^\n]"),
];

/// The signs that a description may be the name of.
const SIGNS: [(&str, char); 9] = [
    ("underscore", '_'),
    ("backtick", '`'),
    ("backslash", '\\'),
    ("double quote", '"'),
    ("quotation mark", '"'),
    ("single quote", '\''),
    ("apostrophe", '\''),
    ("carriage return", '\r'),
    ("form feed", '\x0C'),
];

const EXCEPT: [&str; 5] = [" except", " but ", " other than ", " excluding ", " not "];
const NAMED: [(&str, char); 5] =
    [("quote", '"'), ("single", '\''), ("apostrophe", '\''), ("backslash", '\\'), ("space", ' ')];

/// The pattern that `text` is, or the class of characters that it describes. With none, it is the name
/// of a token.
pub(super) fn pattern(text: &str) -> Option<String> {
    let raw = text.strip_prefix('r').and_then(unquoted);
    let slashed = text.strip_prefix('/').and_then(|rest| rest.strip_suffix('/'));
    let has_range =
        !text.contains(' ') && ["[0-9", "[a-z", "[A-Z"].iter().any(|range| text.contains(range));
    let written = raw.or(slashed).or((text.starts_with(['[', '\\']) || has_range).then_some(text));
    if let Some(regex) = written {
        return regex_syntax::parse(regex)
            .is_ok_and(|hir| hir.properties().look_set().is_empty())
            .then(|| regex.into());
    }
    let members = text.split([' ', ',', '|']).filter(|member| !member.is_empty());
    let listed: Option<Vec<_>> =
        members.map(|member| range(member).or_else(|| quoted(member))).collect();
    let one = || range(text).or_else(|| sign(text)).map(|pair| vec![pair]);
    if let Some(set) = listed.filter(|ranges| !ranges.is_empty()).or_else(one) {
        return Some(class_pattern(&set));
    }
    let text = &text.replace("_but_", " but ").replace("_except_", " except ");
    let lower = text.to_ascii_lowercase();
    let negation = [" non-", " non ", " not a "].iter().find_map(|word| {
        format!(" {lower}").find(word).filter(|&at| at < 5).map(|at| at + word.len() - 1)
    });
    if let Some(at) = negation {
        return complement(&text[at..], lower.contains("white"));
    }
    let cut = EXCEPT.iter().find_map(|word| Some((lower.find(word)?, word.len())));
    let Some((at, length)) = cut else { return class(text).map(String::from) };
    let (whole, left_out) = (class(&text[..at])?, left_out(&text[at + length..]));
    if left_out.ranges().is_empty() {
        return Some(whole.into());
    }
    if whole.contains(r"\p") {
        return Some(format!("[{whole}--{}]", expression::set_pattern(&left_out)));
    }
    let mut set = expression::class(whole)?;
    set.difference(&left_out);
    Some(expression::set_pattern(&set))
}

/// The bounds of `a..z` or `1-9`.
fn range(text: &str) -> Option<(char, char)> {
    let (low, high) = ["...", "..", "-"].iter().find_map(|link| text.split_once(link))?;
    let bounds: (char, char) = (low.trim().parse().ok()?, high.trim().parse().ok()?);
    Some(bounds).filter(|(low, high)| low < high && low.is_alphanumeric())
}

fn unquoted(text: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
}

/// The one character that `text` has in quotes, as the bounds of a range.
fn quoted(text: &str) -> Option<(char, char)> {
    let inner = unquoted(text)?;
    let character = match inner {
        "\\n" => '\n',
        "\\r" => '\r',
        "\\t" => '\t',
        _ => inner.parse().ok()?,
    };
    Some((character, character))
}

/// The one character that `text` names, as the bounds of a range.
fn sign(text: &str) -> Option<(char, char)> {
    let lower = text.to_lowercase();
    let is_filler =
        |word: &&str| ["a", "an", "the", "character", "char", "sign", "symbol"].contains(word);
    let name =
        lower.split([' ', '-', '_']).filter(|word| !is_filler(word)).collect::<Vec<_>>().join(" ");
    let code = name
        .strip_prefix("ascii ")
        .and_then(|rest| rest.trim_start_matches("code ").parse::<u8>().ok());
    let sign = code
        .map(char::from)
        .or(SIGNS.iter().find(|&&(sign_name, _)| sign_name == name).map(|&(_, c)| c));
    sign.map(|c| (c, c))
}

/// Any character but those that `text` names. A word for a class counts before single characters only
/// if it `is_white` space.
fn complement(text: &str, is_white: bool) -> Option<String> {
    let named = left_out(text);
    let whole = match (class(text), named.ranges().is_empty()) {
        (None, true) => return None,
        (Some(class), lacks_named) if lacks_named || is_white => class.into(),
        _ => expression::set_pattern(&named),
    };
    let inner = whole.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(&whole);
    (whole != r"[^\n]").then(|| format!("[^{inner}]"))
}

/// The characters that `text` names, or has in quotes or standing alone.
fn left_out(text: &str) -> ClassUnicode {
    let (mut set, lower) = (ClassUnicode::empty(), text.to_lowercase());
    let named = NAMED.iter().filter(|&&(name, _)| {
        lower.contains(name) && (name != "quote" || !lower.contains("single"))
    });
    let written = text.split_whitespace().filter_map(|word| {
        let word = word.strip_suffix(',').filter(|rest| !rest.is_empty()).unwrap_or(word);
        let bare = unquoted(word).unwrap_or(word);
        let unescaped = bare.strip_prefix('\\').filter(|rest| !rest.is_empty()).unwrap_or(bare);
        unescaped.parse().ok().filter(|c: &char| c.is_ascii_punctuation())
    });
    named.map(|&(_, c)| c).chain(written).for_each(|c| set.union(&expression::single(c)));
    set
}

fn class(text: &str) -> Option<&'static str> {
    // What is only said to be included is not all of the class.
    let text = [" even ", " including "]
        .iter()
        .find_map(|word| text.split_once(word))
        .map_or(text, |(before, _)| before);
    let words = format!(" {} ", text.to_lowercase().replace(|c: char| !c.is_alphabetic(), " "));
    let has = |word: &str| {
        [" ", "s ", "case ", "space"].iter().any(|end| words.contains(&format!(" {word}{end}")))
    };
    let is_token = ["token", "literal", "string", "identifier", "sequence", "number of", "or more"]
        .into_iter()
        .any(has);
    let found = SPECIALS.iter().find(|&&(words, _)| has(words) && !is_token)?.1;
    let is_plain = ["ascii", "latin", "english"].into_iter().any(has);
    Some(match found {
        _ if has("upper") && has("lower") && is_plain => "[A-Za-z]",
        _ if has("upper") && has("lower") => r"\p{L}",
        r"\p{L}" if is_plain => "[A-Za-z]",
        r"\p{Lu}" if is_plain => "[A-Z]",
        r"\p{Ll}" if is_plain => "[a-z]",
        _ => found,
    })
}

/// `written` is the text at `span`.
pub(super) fn warn(taken: Option<&str>, written: &str, span: Span, findings: &mut Findings) {
    let what = if written.starts_with('?') { "special sequence" } else { "description" };
    let message = match taken {
        Some(pattern) => format!("this {what} is taken as the pattern /{pattern}/"),
        None => format!("this {what} is taken as the name of a token"),
    };
    let help = "words can only be guessed at; write the characters out to say what it is";
    findings.warn(span, message, help);
}
