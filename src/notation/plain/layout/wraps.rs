//! Whether a further line of a rule goes on with the alternative above it.

use std::ops::Range;

use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{self, Kind, Piece};
use crate::notation::plain::model::reading::{Operators, Reading};
use crate::notation::plain::model::sides::RawRule;
use crate::notation::plain::model::{brackets, empty};
use crate::notation::syntax::Findings;
use crate::source::Span;

/// The fewest characters that make a line a list of them.
const LISTED: usize = 5;
/// Keywords that go on with a statement.
const INNER: [&str; 5] = ["then", "else", "of", "until", "to"];
/// The fewest characters of a line that has been broken off.
const FULL: usize = 44;

/// Starts an alternative at each line that has only lost the bar before it.
pub(super) fn supply_bars(page: &Page, rule: &mut RawRule, findings: &mut Findings) {
    let count = |at: usize| single_symbols(page.pieces(rule.body[at].0));
    let lists =
        (1..rule.body.len()).filter(|&at| !rule.body[at].1 && count(at - 1) > 2 && count(at) > 2);
    let mut found: Vec<usize> =
        lists.chain(after_barred(page, rule)).chain(statements(page, rule)).collect();
    found.sort_unstable();
    found.dedup();
    for at in found {
        let message = "this line is read as an alternative, though no bar comes before it";
        findings.warn(
            rule.body[at].0,
            message,
            "add the bar, or indent the line further if it goes on",
        );
        rule.body[at].1 = true;
    }
}

/// The further lines of a rule with no bar, if they are many and each starts a statement with its keyword.
fn statements(page: &Page, rule: &RawRule) -> Range<usize> {
    let keyword = |part: &(Span, bool)| {
        let line = page.pieces(part.0);
        let (Kind::Word(word) | Kind::Quoted(word)) = &line.first()?.kind else { return None };
        let word =
            Some(word).filter(|word| word.len() > 1 && !page.names.is_rule(word))?.to_lowercase();
        let is_whole =
            line.iter().all(|piece| piece.kind != Kind::Bar) && brackets::opened(line) == 0;
        (is_whole && word.chars().all(char::is_alphabetic) && !INNER.contains(&word.as_str()))
            .then_some(word)
    };
    let name = rule.name.to_lowercase();
    let is_it = rule.body.len() > LISTED
        && ["statement", "stmt", "command", "instruction"].contains(&name.as_str())
        && rule.body.iter().all(|part| !part.1 && keyword(part).is_some());
    1..if is_it { rule.body.len() } else { 0 }
}

/// How many symbols or runs of signs `line` has, if a bar is between each two and at neither end.
fn single_symbols(line: &[Piece]) -> usize {
    let is_one = |pieces: &[Piece]| match pieces {
        [only] => {
            !matches!(only.sign(), Some('(' | '[' | '{' | ')' | ']' | '}'))
                || line.len() > 2 * LISTED - 2
        }
        signs => {
            !signs.is_empty()
                && signs.iter().all(|piece| piece.sign().is_some())
                && pieces::all_touch(signs)
        }
    };
    let alternatives = line.split(|piece| piece.kind == Kind::Bar);
    if alternatives.clone().all(is_one) { alternatives.count() } else { 0 }
}

/// Whether `line` is many single characters with bars between them, and none at either end.
fn lists_characters(line: &[Piece]) -> bool {
    let is_one = |pieces: &[Piece]| match pieces {
        [Piece { kind: Kind::Word(text) | Kind::Quoted(text), .. }] => text.chars().count() == 1,
        [only] => only.sign().is_some(),
        _ => false,
    };
    let mut alternatives = line.split(|piece| piece.kind == Kind::Bar);
    alternatives.clone().count() >= LISTED && alternatives.all(is_one)
}

/// Where a rule's lines end in bars and start at one column, a line there that comes after no bar has
/// only lost it.
fn after_barred(page: &Page, rule: &RawRule) -> Vec<usize> {
    let lines: Vec<Span> = rule.body.iter().map(|part| part.0).collect();
    let barred = lines.windows(2).filter(|two| page.ends_with_bar(two[0])).map(|two| two[1]);
    let (count, Some(model)) = (barred.clone().count(), barred.clone().next()) else {
        return Vec::new();
    };
    let first = |line: Span| page.pieces(line).first().map(|piece| &piece.kind);
    let (column, mut depth, mut found) = (page.sheet.indent(model), 0, Vec::new());
    for at in 1..lines.len() {
        let (above, line) = (lines[at - 1], lines[at]);
        depth += brackets::opened(page.pieces(above));
        if depth == 0
            && !(above.is_empty() || rule.body[at].1 || page.ends_with_bar(above))
            && page.pieces(line).first().is_some_and(Piece::is_symbol)
            && page.sheet.indent(line) == column
            && 2 * count >= lines.len() - 1
            && (count > 1 || first(line) == first(model))
        {
            found.push(at);
        }
    }
    found
}

/// Whether some line is joined to the one above with nothing to show that it should be.
pub(crate) fn has_doubtful(
    page: &Page,
    rule: &RawRule,
    reading: &Reading,
    operators: Operators,
) -> bool {
    let bar = reading.bar.as_deref().unwrap_or("|");
    rule.body.windows(2).any(|two| {
        let (above, below) = (page.pieces(two[0].0), page.pieces(two[1].0));
        let is_barred = two[1].1
            || page.starts_with_bar(two[1].0)
            || page.ends_with_bar(two[0].0)
            || pieces::spells(&page.sheet.text, below, bar).is_some();
        let is_evident = || operators == Operators::All && is_evident(above, below);
        !(above.is_empty() || below.is_empty() || is_barred || is_evident())
    })
}

/// Whether two short lines stand as a column under a lone left side, with no bar between them.
pub(crate) fn has_column(
    page: &Page,
    rule: &RawRule,
    reading: &Reading,
    operators: Operators,
) -> bool {
    let [(first, _), (second, _), lines @ ..] = &rule.body[..] else { return false };
    let column = page.sheet.indent(*second);
    let is_like = |&(line, _): &(Span, bool)| {
        line.is_empty() || (page.sheet.indent(line) == column && !is_full(page, line))
    };
    first.is_empty()
        && !is_full(page, *second)
        && lines.iter().all(is_like)
        && has_doubtful(page, rule, reading, operators)
}

/// A bracket is open from one line to the next, a comma joins them, or the second is only an option or
/// a repetition.
fn is_evident(above: &[Piece], below: &[Piece]) -> bool {
    let is_optional = matches!(below.first().and_then(Piece::sign), Some('[' | '{'))
        || matches!(below, [open, .., sign] if open.sign() == Some('(') && matches!(sign.sign(), Some('*' | '?')));
    let has_comma =
        [above.last(), below.first()].iter().flatten().any(|piece| piece.sign() == Some(','));
    brackets::opened(above) > 0 || brackets::opened(below) < 0 || is_optional || has_comma
}

/// Whether `line` looks like a right side, and has no word that the file has nowhere else.
pub(super) fn has_known_symbols(page: &Page, above: Span, line: Span) -> bool {
    let pieces = page.pieces(line);
    let words = || pieces.iter().filter_map(Piece::name);
    let is_known = |word: &str| page.names.rules.contains(word) || page.is_used(word);
    let is_ebnf = |piece: &Piece| match piece.sign() {
        Some(sign) => "()[]{}*+?".contains(sign),
        None => !matches!(piece.kind, Kind::Special(_)),
    };
    let has_rule = words().any(|word| page.names.rules.contains(word));
    let has_quotes = pieces::has_quoted(pieces);
    let fits = |word: &str| match word.contains(char::is_lowercase) {
        true => page.names.rules.contains(word) || (has_quotes && page.is_used(word)),
        false => has_rule || page.is_used(word),
    };
    let is_quoted_way = page.quoting.has_signs()
        && pieces.iter().all(is_ebnf)
        && pieces.iter().any(|piece| piece.sign().is_none())
        && words().all(fits);
    let is_bare_way = words().count() > 2
        && has_rule
        && words().all(|word| is_known(word) && word.parse::<u32>().is_err())
        && !page.sheet.get(line).contains(['=', ':', '→']);
    let is_symbol = |word: &str| {
        is_known(word) || !word.contains(char::is_lowercase) || empty::is_candidate(word)
    };
    let is_rest = (is_full(page, above) || brackets::opened(pieces) < 0)
        && words().any(is_known)
        && words().all(is_symbol)
        && !page.sheet.get(line).ends_with(':');
    let is_number = page.sheet.get(line).parse::<u32>().is_ok();
    !is_number && (is_quoted_way || is_bare_way || is_rest || lists_characters(pieces))
}

/// Whether `line` is so long that an editor or a page may have broken it off.
pub(super) fn is_full(page: &Page, line: Span) -> bool {
    page.sheet.get(line).chars().nth(FULL).is_some()
}

/// Whether `line` is no more of the rule `above` it, though that lacks its `terminator`.
pub(super) fn is_text(page: &Page, above: Span, line: Span, terminator: Option<char>) -> bool {
    let (pieces, text) = (page.pieces(line), page.sheet.get(line));
    let is_own = |piece: &Piece| match &piece.kind {
        Kind::Word(name) | Kind::Angled(name) => page.names.rules.contains(name),
        Kind::Sign(_) => false,
        _ => true,
    };
    let is_open = page.pieces(above).last().is_some_and(|last| {
        last.kind == Kind::Bar
            || matches!(last.sign(), Some(',' | '(' | '[' | '{' | ':' | '=' | '>'))
    });
    let is_wordy = pieces.iter().filter_map(Piece::name).any(|word| page.is_plain_word(word));
    let is_drawn = text.len() > 4 && pieces.iter().all(|piece| piece.sign() == pieces[0].sign());
    (page.sheet.has_gap(above, line) || (!is_open && (is_wordy || is_drawn)))
        && text.chars().next_back() != terminator
        && !pieces.iter().any(is_own)
}
