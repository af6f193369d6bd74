//! The lines above the rules that list the symbols or name the start.

use super::directives::Directives;
use super::layout::Mentions;
use super::lines::Line;
use super::{Findings, Sheet, heads};
use crate::source::Span;

const SYMBOL_LISTS: &[&str] = &[
    "terminals",
    "nonterminals",
    "terminalsymbols",
    "nonterminalsymbols",
    "tokens",
    "variables",
    "alphabet",
    "productions",
    "productionrules",
    "rules",
    "grammar",
];
const START_HEADERS: &[&str] = &["start", "startsymbol", "startingsymbol", "initial", "axiom"];

/// Deals with a line such as `Terminals = { a b }` or `Start: S`. False for any other line.
pub(super) fn take_header(
    sheet: &Sheet,
    line: &Line,
    arrow: Option<&str>,
    mentions: &Mentions,
    directives: &mut Directives,
    findings: &mut Findings,
) -> bool {
    let Some(head) = line.head.as_ref().filter(|head| !head.angled) else { return false };
    let label: String = head.name.to_lowercase().matches(char::is_alphabetic).collect();
    let body = sheet.trim(Span::new(line.span.start + head.body, line.span.end));
    let foreign = arrow != Some(&head.arrow) && !heads::is_strong(&head.arrow);
    if START_HEADERS.contains(&label.as_str())
        && (foreign || (head.name.contains(' ') && !heads::is_strong(&head.arrow)))
        && let Some((name, _)) = heads::name(sheet.get(body))
    {
        directives.start.get_or_insert((name, body));
        return true;
    }
    let is_list = SYMBOL_LISTS.contains(&label.as_str())
        && (foreign || (label.contains("terminal") && !heads::is_strong(&head.arrow)))
        && (foreign || !mentions.is_used(&head.name));
    if is_list {
        findings.warn(line.span, "passed over: a header", "the symbols are taken from the rules");
    }
    is_list
}
