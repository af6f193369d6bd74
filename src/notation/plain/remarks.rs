//! What may stand after a rule's symbols: a comment, or a remark that is set off.

use super::page::Page;
use super::pieces::{Kind, Names, Piece};
use super::reading::Reading;
use super::{heads, literal, usage};
use crate::source::Span;

pub(super) const MARKERS: [&str; 5] = ["#", "//", "--", ";", "%"];
/// How many pieces after a marker are looked at.
const NEAR: usize = 30;
/// The gap that sets a remark off.
const GAP: &str = "      ";

/// A comment's marker after the start of a line.
pub(super) struct Marked {
    pub at: usize,
    /// What follows reads like a remark, or the marker can't be a terminal.
    pub is_prose: bool,
    /// Words follow that the rules have nowhere else.
    pub has_fresh_words: bool,
    /// It starts an alternative, as a terminal or ε would.
    pub is_symbol: bool,
    /// It is glued to a word, and rules or alternatives follow, as they do an action symbol.
    pub is_among_symbols: bool,
}

/// The places of `marker` in `line`, up to the first that is no symbol.
pub(super) fn marked(page: &Page, line: Span, marker: &str) -> Vec<Marked> {
    if !page.sheet.get(line).contains(marker) {
        return Vec::new();
    }
    let (text, pieces, mut found) = (&page.sheet.text, page.pieces(line), Vec::new());
    let leads_lines = page.markers.iter().any(|own| own == marker);
    let body = std::cell::LazyCell::new(|| {
        heads::head(page.sheet.get(line), None).map(|own| line.start + own.body)
    });
    let last_bar = pieces.iter().rposition(|piece| piece.kind == Kind::Bar);
    for (index, piece) in pieces.iter().enumerate().skip(1) {
        let (at, before) = (piece.span.start, &pieces[index - 1]);
        let Some(after) = text[at..line.end].strip_prefix(marker) else { continue };
        if piece.is_symbol() {
            continue;
        }
        if marker == "#" && after.strip_prefix(' ').is_some_and(starts_directive) {
            continue;
        }
        if marker == "--" && (before.touches(piece) || !after.starts_with(' ')) {
            continue;
        }
        // It is seldom anything but an operator, so it must be set off.
        let has_gap = usage::is_set_off(page.sheet, before, piece);
        if marker == "%" && !(has_gap && after.starts_with(' ')) {
            continue;
        }
        let head = text[line.start..at].trim_end();
        let is_after_arrow =
            before.sign().is_some() && heads::arrows().any(|arrow| head.ends_with(arrow));
        let is_symbol = before.kind == Kind::Bar
            || (is_after_arrow && body.is_none_or(|own| own >= before.span.end));
        let is_plain = |word: &&str| {
            word.chars().count() > 2
                && word.starts_with(char::is_alphabetic)
                && !word.chars().skip(1).any(|c| c.is_uppercase() || !c.is_alphabetic())
        };
        let near = literal::first(after, 120);
        let words = near.split_whitespace().map(|word| word.trim_end_matches([',', '.']));
        let is_new = |word: &str| {
            word.len() > 1 && word.chars().all(char::is_alphabetic) && !page.is_used(word)
        };
        let words = words.filter(|word| is_plain(word) || (marker != ";" && is_new(word)));
        let words = words.filter(|word| !page.names.rules.contains(*word)).count();
        // Some scripts have no spaces between words.
        let is_unspaced = near.split(|c: char| !c.is_alphabetic()).any(|run| {
            run.contains(|c| c > '\u{2E80}' && c != '丨') && !page.names.rules.contains(run)
        });
        let words = words + 2 * usize::from(is_unspaced);
        // `#word` may as well be a terminal or an action.
        let is_glued = after.starts_with(|c: char| !c.is_whitespace());
        let is_wordy = words > usize::from(is_glued && marker == "#")
            && last_bar < Some(index)
            && !(is_symbol && (is_glued || !(near.contains(char::is_lowercase) || is_unspaced)));
        // Among quoted signs, a bare `;` that no rule follows can only start a comment.
        let is_odd = marker == ";"
            && (page.quoting.has_signs() || last_bar < Some(index))
            && (page.quoting.has_signs() || (is_unspaced && !near.contains(';')))
            && near.trim_start().starts_with(char::is_alphabetic)
            && words > 0
            && heads::head(near.trim_start(), None).is_none();
        let tail = &pieces[index + 1..pieces.len().min(index + NEAR)];
        let fresh = tail.iter().filter(|own| page.usage.is_fresh(own)).count();
        let has_fresh_words = fresh > 0 && !is_symbol && last_bar < Some(index);
        let is_set_off = has_gap
            && has_fresh_words
            && (page.usage.is_tight || before.sign().is_some())
            && match marker {
                "#" => !is_glued || (fresh > 1 && !near.contains('#')),
                ";" => !is_glued && tail[0].name().is_some() && !near.contains([';', '}', ')']),
                _ => true,
            };
        if marker == ";" && !is_odd && !is_set_off && (words < 2 || !leads_lines) {
            continue;
        }
        // Unlike the others, it is an operator of many languages.
        let is_terminal = is_symbol && !(page.quoting.has_signs() && leads_lines);
        let is_terse = words < 2 - usize::from(page.quoting.has_signs());
        if marker == "--" && (is_terminal || (is_terse && !has_fresh_words)) {
            continue;
        }
        // No terminal is set off by a gap from what it follows.
        let is_apart =
            marker == "//" && !is_symbol && at > before.span.end + 1 && last_bar < Some(index);
        // Where signs have quotes, a bare marker is no terminal.
        let is_unquoted = page.quoting.has_signs()
            && (leads_lines || (marker == "//" && !is_symbol))
            && (marker == "//" || (marker == "#" && !after.starts_with(heads::is_word_character)));
        let is_prose = (is_wordy && !(marker == "--" && is_terse))
            || is_set_off
            || (marker == "//"
                && has_fresh_words
                && !tail
                    .iter()
                    .any(|own| own.name().is_some_and(|name| page.names.rules.contains(name))))
            || is_odd
            || is_unquoted
            || is_apart
            || (marker == "//"
                && leads_lines
                && is_glued
                && before.name().is_some()
                && before.touches(piece))
            || (matches!(before.kind, Kind::Quoted(_) | Kind::Sign(';'))
                && !(is_glued && marker == "#"));
        if !before.touches(piece) || before.sign() == Some(';') || (is_prose && marker != "#") {
            let is_among_symbols = marker == "#"
                && is_glued
                && (last_bar > Some(index) || page.names.is_any_in(near) || !near.contains(' '));
            found.push(Marked { at, is_prose, has_fresh_words, is_symbol, is_among_symbols });
            if is_prose || !is_symbol {
                break;
            }
        }
    }
    found
}

/// Whether `text` is the rest of C's `# include < file >`.
fn starts_directive(text: &str) -> bool {
    text.strip_prefix("include").is_some_and(|own| own.trim_start().starts_with(['<', '"']))
}

/// Where the comment in `line` starts.
pub(super) fn comment(page: &Page, line: Span, reading: &Reading) -> Option<usize> {
    let found = reading.comments.iter().filter_map(|marker| marked(page, line, marker).pop());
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
    let [_, _, .., dash, tip, Piece { kind: Kind::Word(_), .. }] = pieces else { return None };
    ((dash.sign(), tip.sign()) == (Some('-'), Some('>')) && dash.touches(tip))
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
