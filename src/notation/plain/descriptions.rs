//! Symbols that are described in words: between question marks or angle brackets, in bare prose, or
//! by a comment.

use super::pieces::Names;
use super::{epsilon, heads, literal};
use crate::notation::special;
use crate::notation::syntax::{Atom, Findings, Item, Rule};

/// The most bytes of a description.
const LONGEST: usize = 200;
/// Bare prose starts with one of these, and has one of the nouns.
const OPENERS: [&str; 10] =
    ["any", "anything", "all", "every", "a", "an", "one", "zero", "sequence", "series"];
const NOUNS: [&str; 12] = [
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
/// right side up to there. Only a file that `quotes` its terminals has one in angle brackets.
pub(super) fn find<'a>(
    before: &str,
    rest: &'a str,
    names: &Names,
    quotes: bool,
) -> Option<(&'a str, usize)> {
    let marked = || special(before, rest, names).or_else(|| angled(rest, names).filter(|_| quotes));
    marked()
        .map(|text| (text.trim(), text.len() + 2))
        .or_else(|| prose(before, rest, names).map(|text| (text, text.len())))
}

fn angled<'a>(rest: &'a str, names: &Names) -> Option<&'a str> {
    let inner = rest.strip_prefix('<').filter(|inner| inner.starts_with(char::is_alphabetic))?;
    let text = &inner[..inner.bytes().take(LONGEST).position(|byte| byte == b'>')?];
    let (first, more) = text.split_once(' ')?;
    let is_phrase =
        more.starts_with(heads::is_word_character) && !more.ends_with(' ') && !more.contains('<');
    let is_name = names.rules.contains(&heads::tidy(text))
        || (names.all_angled && heads::angled(rest).is_some());
    (is_phrase && !is_name && !names.rules.contains(first)).then_some(text)
}

/// It starts an alternative or a group, and goes on to the end of that or of the line.
fn prose<'a>(before: &str, rest: &'a str, names: &Names) -> Option<&'a str> {
    let first = &rest[..rest.bytes().take(10).position(|byte| byte == b' ')?];
    let before = before.trim_end();
    let opens =
        OPENERS.iter().any(|own| own.eq_ignore_ascii_case(first)) && !names.is_defined(first);
    let close =
        [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find(|own| before.ends_with(own.0));
    (opens && (before.is_empty() || before.ends_with('|') || close.is_some())).then_some(())?;
    let near = literal::first(rest, LONGEST);
    let near = close.map_or(Some(near), |close| near.rfind(close.1).map(|end| &near[..end]))?;
    let end =
        [" | ", " //", " #"].iter().filter_map(|mark| near.find(mark)).min().unwrap_or(near.len());
    let text = near[..end].trim_end_matches([';', '.', '|', ' ', '\t']);
    let words = || text.split(' ').skip(1).take_while(|word| word.starts_with(char::is_alphabetic));
    let is_noun = |word: &str| NOUNS.contains(&word.to_lowercase().trim_end_matches(['s', ',']));
    // `a letter` may be two terminals.
    let least = if first.len() < 3 { 3 } else { 1 };
    let is_plain = words().next().is_some_and(|second| !names.rules.contains(second));
    (is_plain && words().count() >= least && words().any(is_noun)).then_some(text)
}

/// The words of the special sequence that starts `rest`. It stands where a symbol would.
fn special<'a>(before: &str, rest: &'a str, names: &Names) -> Option<&'a str> {
    let inner = rest.strip_prefix('?')?;
    let length = inner.bytes().take(LONGEST).position(|byte| byte == b'?')?;
    let (text, before, after) =
        (&inner[..length], before.trim_end(), inner[length + 1..].trim_start());
    let words = || text.split(|c| !heads::is_word_character(c)).filter(|word| !word.is_empty());
    let is_words = text.trim_start().starts_with(char::is_alphabetic)
        && words().any(|word| word.len() > 1 && !names.rules.contains(word));
    ((before.is_empty() || before.ends_with([',', '|', '(', '[', '{', '-']))
        && (after.is_empty() || after.starts_with([';', '.', ',', '|', '(', ')', ']', '}', '-']))
        && !text.contains(" | ")
        && (is_words || (!text.trim().contains(' ') && special::pattern(text.trim()).is_some())))
    .then_some(text)
}

/// A rule that has only a comment as its right side describes a token. `text` is the whole file.
pub(super) fn name_described(rules: &mut [Rule], text: &str, findings: &mut Findings) {
    for rule in rules {
        let [only] = &mut rule.alternatives[..] else { continue };
        let rest = text[rule.span.end..]
            .trim_start_matches(|c: char| c.is_whitespace() || ":=->→".contains(c));
        let comment = [("(*", "*)"), ("/*", "*/"), ("//", "\n"), ("#", "\n")].into_iter().find_map(
            |(open, close)| {
                let inner = rest.strip_prefix(open).filter(|_| only.items.is_empty())?;
                let length = inner
                    .as_bytes()
                    .windows(close.len())
                    .take(LONGEST)
                    .position(|own| own == close.as_bytes());
                Some(inner[..length?].trim())
            },
        );
        let is_words =
            |own: &&str| own.split_whitespace().count() > 1 && !epsilon::is_spoken_of(own);
        if let Some(words) = comment.filter(is_words) {
            only.items.push(Item::Atom(Atom::Bare(heads::tidy(words)), rule.span));
            let message = "this rule has only a comment, which is taken as the name of a token";
            findings.warn(
                rule.span,
                message,
                "write a pattern such as /[a-z]+/, or ε if it is empty",
            );
        }
    }
}
