//! The lines above the rules that list the symbols or name the start.

use super::heads;
use super::lines::Line;
use super::page::Page;
use crate::notation::syntax::Named;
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

pub(super) enum Header {
    /// Such as `Start: S`.
    Start(Named),
    /// Such as `Terminals = { a b }`.
    List,
}

pub(super) fn header(page: &Page, line: &Line, arrow: Option<&str>) -> Option<Header> {
    let (sheet, head) = (page.sheet, line.head.as_ref().filter(|head| !head.angled)?);
    let label: String = head.name.to_lowercase().matches(char::is_alphabetic).collect();
    let body = sheet.trim(Span::new(line.span.start + head.body, line.span.end));
    let foreign = arrow != Some(&head.arrow) && !heads::is_strong(&head.arrow);
    if START_HEADERS.contains(&label.as_str())
        && (foreign || (head.name.contains(' ') && !heads::is_strong(&head.arrow)))
        && let Some((name, _)) = heads::name(sheet.get(body))
    {
        return Some(Header::Start((name, body)));
    }
    let is_list = SYMBOL_LISTS.contains(&label.as_str())
        && (foreign || (label.contains("terminal") && !heads::is_strong(&head.arrow)))
        && (foreign || !page.is_used(&head.name));
    is_list.then_some(Header::List)
}
