//! A grammar that is written as the textbook defines one: `G = ({S, A}, {a, b}, {S -> aA, A -> b}, S)`.

use super::sheet::Sheet;
use super::{headers, heads};
use crate::notation::syntax::{Findings, Named};
use crate::source::Span;

/// Blanks all of the first such tuple but its rules, and gives its start symbol.
pub(super) fn open(sheet: &mut Sheet, findings: &mut Findings) -> Option<Named> {
    let is_tuple = |line: &Span| {
        let text = sheet.get(*line);
        let head = heads::head(text, None).filter(|own| own.arrow == "=");
        let inner = head.and_then(|own| text[own.body..].trim_start().strip_prefix('('));
        inner.is_some_and(|own| own.trim_start().starts_with('{'))
    };
    let lines = sheet.lines().into_iter();
    let first = lines.take_while(|&line| !heads::starts_strong(sheet.get(line))).find(is_tuple)?;
    let text = &sheet.text;
    // The third set has the rules.
    let open = first.start + text[first.start..].match_indices('{').nth(2)?.0 + 1;
    let close = open + text[open..].find('}')?;
    let end = close + text[close..].find(')')? + 1;
    let last = text[close + 1..end - 1].trim_start().strip_prefix(',')?;
    let last = last.trim_matches(|own: char| own.is_whitespace() || "{}".contains(own));
    let start = heads::name(last).filter(|own| own.1 == last.len())?.0;
    let is_whole = !text[first.start..open].contains("->") && !text[open..close].contains('{');
    (is_whole && heads::starts_strong(text[open..close].trim_start())).then_some(())?;
    let (before, after) = (Span::new(first.start, open), Span::new(close, end));
    headers::tell(before, findings);
    sheet.blank(before);
    sheet.blank(after);
    Some((start, after))
}
