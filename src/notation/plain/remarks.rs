//! What may stand after a rule's symbols: a comment, or a remark that is set off.

use super::page::Page;
use super::pieces::{Kind, Names, Piece};
use super::reading::Reading;
use super::{heads, markers};
use crate::source::Span;

/// The gap that sets a remark off.
const GAP: &str = "      ";

/// Where the comment in `line` starts.
pub(super) fn comment(page: &Page, line: Span, reading: &Reading) -> Option<usize> {
    let found =
        reading.comments.iter().filter_map(|marker| markers::find(page, line, marker).pop());
    found.filter(|own| own.is_prose || !own.is_symbol).map(|own| own.at).min()
}

/// `line` without its comment and its label.
pub(super) fn uncommented(page: &Page, line: Span, reading: &Reading) -> Span {
    let end = comment(page, line, reading);
    // A `;` that ends the rule may start a comment as well.
    let is_end = |at: usize| {
        reading.terminator == Some(';')
            && page.sheet.text[at..].starts_with(';')
            && !page.sheet.text[..at].trim_end().ends_with(';')
    };
    let line = Span::new(line.start, end.map_or(line.end, |at| at + usize::from(is_end(at))));
    let end = reading.has_labels.then(|| label(page.pieces(line))).flatten();
    page.sheet.trim(Span::new(line.start, end.unwrap_or(line.end)))
}

/// Where a final `-> word` starts.
pub(super) fn label(pieces: &[Piece]) -> Option<usize> {
    // After one name alone, it is a rule or a member of that name.
    let [_, .., before, dash, tip, Piece { kind: Kind::Word(_), .. }] = pieces else { return None };
    let is_longer = before.sign() == Some('-') && before.touches(dash);
    ((dash.sign(), tip.sign()) == (Some('-'), Some('>')) && dash.touches(tip) && !is_longer)
        .then_some(dash.span.start)
}

/// Where the symbols of `part` end, if a remark comes after them.
pub(super) fn after_symbols(page: &Page, part: Span, names: &Names) -> Option<usize> {
    let text = page.sheet.get(part);
    let found = remark(text, names).or_else(|| aside(page, text)).or_else(|| after_epsilon(text));
    found.map(|at| part.start + at)
}

/// Several plain words after a wide gap, none of which the grammar defines.
fn remark(text: &str, names: &Names) -> Option<usize> {
    let at = text.rfind(GAP)?;
    let words = || text[at..].split(|c| !heads::is_word_character(c));
    let is_plain = |word: &&str| word.len() > 2 && word.contains(char::is_lowercase);
    let is_prose =
        words().filter(is_plain).count() > 1 && !words().any(|word| names.is_defined(word));
    (is_prose && !text[at..].contains(['"', '\'', '|', '<'])).then_some(at)
}

/// Small words in parentheses that are set off at the end, in a file that quotes its terminals.
fn aside(page: &Page, text: &str) -> Option<usize> {
    let (before, words) =
        text.strip_suffix(')').filter(|_| page.quoting.has_signs())?.rsplit_once("  (")?;
    let is_plain = |word: &str| {
        !word.is_empty() && word.chars().all(char::is_lowercase) && !page.names.rules.contains(word)
    };
    (words.contains(' ') && words.split(' ').all(is_plain) && !before.trim_end().ends_with('|'))
        .then_some(before.len())
}

/// Whatever is in parentheses after a final ε.
fn after_epsilon(text: &str) -> Option<usize> {
    let (before, _) = text.strip_suffix(')')?.rsplit_once('(')?;
    before.ends_with("ε ").then_some(before.len())
}
