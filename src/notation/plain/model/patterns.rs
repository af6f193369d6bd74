//! The regular expressions among a rule's symbols: between slashes, in quotes, or bare.

use super::pieces::Names;
use super::{classes, literal};

/// The most bytes of one that has no slashes around it.
const LONGEST: usize = 200;
const SHORTHANDS: [&str; 4] = ["\\d", "\\w", "\\s", "\\."];

/// The pattern that starts `rest`, and its length. `is_whole` says that `rest` is a whole right side.
pub(crate) fn marked(rest: &str, is_whole: bool) -> Option<(String, usize)> {
    let whole = is_whole.then(|| quoted(unended(rest))).flatten();
    whole.or_else(|| hashed(rest))
}

/// Like [`marked`], for a pattern that is not in quotes.
pub(crate) fn unquoted(rest: &str, is_whole: bool, names: &Names) -> Option<(String, usize)> {
    let found = slashed(rest, is_whole, names);
    let whole = || is_whole.then(|| bare(unended(uncommented(rest)))).flatten();
    let signed = || {
        let (regex, length) =
            classes::pattern(rest.strip_prefix("-?").filter(|rest| rest.starts_with('['))?)?;
        Some((format!("-?{regex}"), length + 2))
    };
    let classes = || classes::pattern(rest).map(|(regex, length)| (regex.into(), length));
    found.or_else(whole).or_else(signed).or_else(classes)
}

/// POSIX's `[:alpha:]`, with one pair of brackets or two, and its length.
pub(crate) fn named_class(rest: &str) -> Option<(String, usize)> {
    let depth = 1 + usize::from(rest.starts_with("[[:"));
    let name = literal::bracketed(rest.strip_prefix(&"[["[..depth])?, ':', b':', 8)?;
    let (regex, length) = (format!("[[:{name}:]]"), name.len() + 2 + 2 * depth);
    let is_known = regex_syntax::ast::ClassAsciiKind::from_name(name).is_some();
    (is_known && rest[length - depth..].starts_with(&"]]"[..depth])).then_some((regex, length))
}

/// `text` without the sign that may end its rule.
fn unended(text: &str) -> &str {
    let is_end = |before: &&str| before.ends_with([' ', '\t', '"', '\'']);
    text.strip_suffix([';', '.']).filter(is_end).map_or(text, str::trim_end)
}

/// `text` up to its first space, if a comment comes next.
fn uncommented(text: &str) -> &str {
    let is_comment = |after: &str| {
        ["//", "# ", "/*", "(*", "-- "].iter().any(|marker| after.starts_with(marker))
    };
    text.split_once([' ', '\t'])
        .filter(|&(_, after)| is_comment(after.trim_start()))
        .map_or(text, |(before, _)| before)
}

/// Whether a token can have it.
pub(crate) fn is_usable(regex: &str) -> bool {
    regex_syntax::parse(regex).is_ok_and(|hir| hir.properties().look_set().is_empty())
        && !regex.contains("*?")
        && !regex.contains("+?")
}

fn has_class(text: &str) -> bool {
    text.contains("[:") && text.contains(":]")
        || text.match_indices('[').any(|(at, _)| classes::pattern(&text[at..]).is_some())
}

/// All of `text`, if it is in quotes and has a class or a repeated shorthand, or comes after an `r`.
fn quoted(text: &str) -> Option<(String, usize)> {
    let unmarked = text.strip_prefix('r').unwrap_or(text);
    let quote = unmarked.chars().next().filter(|quote| "\"'".contains(*quote))?;
    let inner = unmarked[1..].strip_suffix(quote).filter(|inner| inner.len() < LONGEST)?;
    let is_raw = unmarked.len() < text.len();
    let is_one_text = literal::quoted(unmarked).is_some_and(|found| found.1 == unmarked.len());
    // What matches nearly anything needs the quotes to end it, so they are part of it.
    let is_delimited = !is_raw
        && inner.trim_start_matches('(').starts_with(['[', '\\', '.'])
        && !inner.contains(char::is_whitespace)
        && (inner.contains(&format!("[^{quote}"))
            || (inner.contains("[^") && inner.ends_with('*')));
    if !is_raw && [".*", ".*?"].contains(&inner) {
        return Some((format!("{quote}[^{quote}]*{quote}"), text.len()));
    }
    let is_pattern = match () {
        _ if is_raw => inner.contains(['[', '\\']),
        _ if is_delimited => true,
        _ => {
            let repeats =
                ["\\d+", "\\w+", "\\d*", "\\w*"].iter().any(|shorthand| inner.contains(shorthand));
            is_one_text && (has_class(inner) || repeats)
        }
    };
    let regex = greedy(if is_delimited { unmarked } else { inner });
    (is_pattern && is_usable(&regex)).then_some((regex, text.len()))
}

/// `".*?"` as `"[^"\n]*"`, which matches the same.
fn greedy(regex: &str) -> String {
    match regex.split_once(".*?") {
        Some((open, close @ ("\"" | "\\\"" | "'" | "\\'"))) => {
            format!("{open}[^{close}\\n]*{close}")
        }
        _ => regex.into(),
    }
}

/// The pattern in Instaparse's form `#'[a-z]+'` that starts `rest`, and its length.
fn hashed(rest: &str) -> Option<(String, usize)> {
    let quoted = rest.strip_prefix('#').filter(|after| after.starts_with(['"', '\'']))?;
    let length = literal::quoted(literal::first(quoted, LONGEST))?.1;
    let regex = &quoted[1..length - 1];
    (regex.contains(['[', '\\']) && regex_syntax::parse(regex).is_ok())
        .then(|| (regex.into(), length + 1))
}

/// The pattern between slashes that starts `rest`. If it has flags or is a whole right side, it needs no
/// class to tell it from two divisions.
fn slashed(rest: &str, is_whole: bool, names: &Names) -> Option<(String, usize)> {
    let (regex, length) = literal::slashed(rest)?;
    if let Some((flagged, flags @ 1..)) = literal::flagged(regex, &rest[length..])
        && ((is_whole
            && length + flags == rest.len()
            && regex.contains(['.', '*', '+', '|'])
            && !regex.contains(' ')
            && !names.is_any_in(regex))
            || classes::pattern(&rest[..length]).is_some())
    {
        return Some((flagged, length + flags));
    }
    let is_all = is_whole
        && rest[length..].trim_start().chars().next().is_none_or(|next| ";#".contains(next));
    // A keyword's rule may have the keyword's name.
    let is_keyword = regex.len() > 1 && regex.chars().all(char::is_uppercase);
    (is_all
        && !regex.is_empty()
        && !regex.starts_with(' ')
        && (is_keyword || !names.is_any_in(regex)))
    .then(|| (regex.into(), length))
}

/// All of `text`, if it has anchors or escapes that EBNF lacks, as `\d+(\.\d+)?` and `\(` do.
fn bare(text: &str) -> Option<(String, usize)> {
    let anchored = text.strip_prefix('^').and_then(|inner| inner.strip_suffix('$'));
    let anchored = anchored.filter(|inner| inner.starts_with(['[', '(']) && !inner.contains(' '));
    let mut characters = text.chars();
    let opens = match (characters.next(), characters.next(), characters.next()) {
        (Some('\\'), Some('d' | 'w' | 's'), next) => !next.is_some_and(char::is_alphanumeric),
        (Some('\\'), Some('"' | '\''), _) => text.contains("[^"),
        (Some('\\'), Some(sign), _) => "+*?()[]{}.^$".contains(sign),
        (Some('[' | '(' | '-' | '0'), ..) => {
            SHORTHANDS.iter().any(|shorthand| text.contains(shorthand))
                && (text.starts_with('[') || !text.contains(['"', '\'', '<']))
        }
        _ => false,
    };
    let regex = anchored.or((opens && !text.contains(char::is_whitespace)).then_some(text))?;
    regex_syntax::parse(regex).is_ok().then(|| (regex.into(), text.len()))
}
