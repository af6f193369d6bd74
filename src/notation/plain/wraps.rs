//! Whether a further line of a rule goes on with the alternative above it.

use super::brackets;
use super::page::Page;
use super::pieces::{self, Piece};
use super::raw::RawRule;
use super::reading::{Operators, Reading};
use crate::notation::syntax::Findings;
use crate::source::Span;

/// Where a rule's lines end in bars and start at one column, a line there that comes after no bar has
/// only lost it.
pub(super) fn supply_bars(page: &Page, rule: &mut RawRule, findings: &mut Findings) {
    let lines: Vec<Span> = rule.body.iter().map(|part| part.0).collect();
    let barred = lines.windows(2).filter(|two| page.ends_with_bar(two[0])).map(|two| two[1]);
    let (count, Some(model)) = (barred.clone().count(), barred.clone().next()) else { return };
    let first = |line: Span| page.pieces(line).first().map(|piece| &piece.kind);
    let (column, mut depth) = (page.sheet.indent(model), 0);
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
            let message = "this line is read as an alternative, though no bar comes before it";
            findings.warn(line, message, "add the bar, or indent the line further if it goes on");
            rule.body[at].1 = true;
        }
    }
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
