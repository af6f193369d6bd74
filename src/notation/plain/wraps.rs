//! Whether a further line of a rule goes on with the alternative above it.

use super::brackets;
use super::page::Page;
use super::pieces::{self, Kind, Piece};
use super::raw::RawRule;
use super::reading::{Operators, Reading};
use crate::notation::syntax::Findings;
use crate::source::Span;

/// The fewest characters that make a line a list of them.
const LISTED: usize = 5;

/// Starts an alternative at each line that has only lost the bar before it.
pub(super) fn supply_bars(page: &Page, rule: &mut RawRule, findings: &mut Findings) {
    let is_list = |at: usize| lists_characters(page.pieces(rule.body[at].0));
    let lists =
        (1..rule.body.len()).filter(|&at| !rule.body[at].1 && is_list(at - 1) && is_list(at));
    let mut found: Vec<usize> = lists.chain(after_barred(page, rule)).collect();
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

/// Whether `line` is many single characters with bars between them, and none at either end.
pub(super) fn lists_characters(line: &[Piece]) -> bool {
    let is_one = |own: &[Piece]| match own {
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
pub(super) fn has_doubtful(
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

/// A bracket is open from one line to the next, a comma joins them, or the second is only an option or
/// a repetition.
fn is_evident(above: &[Piece], below: &[Piece]) -> bool {
    let is_optional = matches!(below.first().and_then(Piece::sign), Some('[' | '{'))
        || matches!(below, [open, .., sign] if open.sign() == Some('(') && matches!(sign.sign(), Some('*' | '?')));
    let has_comma =
        [above.last(), below.first()].iter().flatten().any(|own| own.sign() == Some(','));
    brackets::opened(above) > 0 || brackets::opened(below) < 0 || is_optional || has_comma
}
