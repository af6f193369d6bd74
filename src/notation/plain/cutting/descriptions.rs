//! Symbols that are described in words: between question marks or angle brackets, or in bare prose.

use crate::notation::plain::model::pieces::Names;
use crate::notation::plain::model::usage::Quoting;
use crate::notation::plain::model::{heads, literal};
use crate::notation::special;

/// The most bytes of a description.
const LONGEST: usize = 200;
/// Bare prose starts with one of these, and has one of the nouns.
const OPENERS: [&str; 10] =
    ["any", "anything", "all", "every", "a", "an", "one", "zero", "sequence", "series"];
const NOUNS: [&str; 13] = [
    "than",
    "character",
    "char",
    "letter",
    "digit",
    "symbol",
    "sequence",
    "ascii",
    "unicode",
    "valid",
    "except",
    "printable",
    "alphanumeric",
];

/// The words of the description that starts `rest`, and its length with its marks. `before` is the
/// right side up to there.
pub(super) fn find<'a>(
    before: &str,
    rest: &'a str,
    names: &Names,
    quoting: Quoting,
) -> Option<(&'a str, usize)> {
    let marked = || {
        special(before, rest, names, quoting).or_else(|| {
            angled(rest, names, quoting).filter(|text| quoting.has_texts() || is_usual(text))
        })
    };
    marked()
        .map(|text| (text.trim(), text.len() + 2))
        .or_else(|| prose(before, rest, names, quoting).map(|text| (text, text.len())))
}

fn is_noun(word: &str) -> bool {
    NOUNS.contains(&word.to_lowercase().trim_end_matches(['s', ',']))
}

fn is_opener(word: &str) -> bool {
    OPENERS.iter().any(|opener| opener.eq_ignore_ascii_case(word))
}

/// Whether `text` is worded as descriptions are.
fn is_usual(text: &str) -> bool {
    text.split_once(' ')
        .is_some_and(|(first, more)| is_opener(first) && more.split(' ').any(is_noun))
}

fn angled<'a>(rest: &'a str, names: &Names, quoting: Quoting) -> Option<&'a str> {
    let text = literal::bracketed(rest, '<', b'>', LONGEST)
        .filter(|text| text.trim_start_matches('@').starts_with(char::is_alphabetic))?;
    if text
        .strip_suffix(['"', '\''])
        .is_some_and(|stem| stem.ends_with('_') && heads::word_length(stem) == stem.len())
    {
        return Some(text);
    }
    let (first, more) = text.split_once(' ')?;
    let is_phrase = (more.starts_with(heads::is_word_character) || more.starts_with("- "))
        && !more.ends_with(' ')
        && !more.contains('<');
    let is_name = names.rules.contains(&heads::tidy(text))
        || (names.all_angled && heads::angled(rest).is_some());
    (is_phrase && !is_name && (quoting.has_signs() || !names.rules.contains(first))).then_some(text)
}

/// The words of the description in bare prose that starts `rest`. It starts an alternative or a group, and
/// goes on to the end of that or of the line.
fn prose<'a>(before: &str, rest: &'a str, names: &Names, quoting: Quoting) -> Option<&'a str> {
    let first = &rest[..rest.bytes().take(24).position(|byte| byte == b' ')?];
    let before = before.trim_end();
    let close =
        [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find(|&(open, _)| before.ends_with(open));
    let opens = before.is_empty() || before.ends_with('|') || close.is_some();
    (opens && first.chars().all(char::is_alphabetic) && !names.is_defined(first)).then_some(())?;
    let near = literal::first(rest, LONGEST);
    let near = close.map_or(Some(near), |close| near.rfind(close.1).map(|end| &near[..end]))?;
    let end =
        [" | ", " //", " #"].iter().filter_map(|mark| near.find(mark)).min().unwrap_or(near.len());
    let text = near[..end].trim_end_matches([';', '.', '|', ' ', '\t']);
    let words = || text.split(' ').skip(1).take_while(|word| word.starts_with(char::is_alphabetic));
    // `a letter` may be two terminals.
    let least = if first.len() < 3 && words().nth(1) != Some("of") { 3 } else { 1 };
    let is_usual = is_opener(first)
        && words().next().is_some_and(|second| !names.rules.contains(second))
        && words().count() >= least
        && words().any(is_noun);
    // In any language, keywords would have quotes as the others do.
    let is_plain = |word: &str| word.trim_end_matches(',').chars().all(char::is_lowercase);
    // Where rules have angle brackets, prose may well have their words.
    let has_rule = if names.all_angled {
        text.contains('<') || names.rules.contains(first)
    } else {
        names.is_any_in(text)
    };
    let is_unquoted = quoting.has_keywords()
        && ((first.chars().skip(1).all(char::is_lowercase)
            && words().take_while(|word| is_plain(word)).count() > 1)
            || (is_noun(first) && words().next().is_some_and(is_noun)))
        && !has_rule
        && words().all(|word| !names.is_token(word));
    (is_usual || is_unquoted).then_some(text).filter(|_| names.phrase(rest).is_none())
}

/// The words of the special sequence that starts `rest`. It stands where a symbol would.
fn special<'a>(before: &str, rest: &'a str, names: &Names, quoting: Quoting) -> Option<&'a str> {
    let text = spaced_pattern(rest).or_else(|| literal::bracketed(rest, '?', b'?', LONGEST))?;
    let (before, after) = (before.trim_end(), rest[text.len() + 2..].trim_start());
    let words = || text.split(|c| !heads::is_word_character(c)).filter(|word| !word.is_empty());
    let is_words = text.trim_start().starts_with(char::is_alphabetic)
        && words().any(|word| word.len() > 1 && !names.rules.contains(word));
    // Where terminals have quotes, an alternative can't start with a question mark of its own.
    let is_set_off = quoting.has_texts()
        && text.starts_with(' ')
        && text.ends_with(' ')
        && !text.trim().is_empty();
    // The arrow may be on the line below the left side.
    let is_first = before.is_empty() || heads::is_usual(before.trim_start());
    ((is_first || before.ends_with([',', '|', '(', '[', '{', '-']))
        && (after.is_empty() || after.starts_with([';', '.', ',', '|', '(', ')', ']', '}', '-']))
        && !text.contains(" | ")
        && (is_words
            || is_set_off
            || (!text.trim().contains(' ') && special::pattern(text.trim()).is_some())))
    .then_some(text)
}

/// What is between the marks of `? [0-9]+(e[0-9])? ?`, whose pattern has such marks of its own.
fn spaced_pattern(rest: &str) -> Option<&str> {
    let (regex, after) = literal::first(rest.strip_prefix("? ")?, LONGEST).split_once(' ')?;
    let is_it = after.starts_with('?') && regex.contains('?') && special::pattern(regex).is_some();
    is_it.then(|| &rest[1..regex.len() + 3])
}
