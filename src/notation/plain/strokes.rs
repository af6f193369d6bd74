//! Bars that are terminals, as the first is in `more -> | item more | ε`.

use super::page::Page;
use crate::notation::syntax::{Alternative, Atom, Findings, Item, Rule};
use crate::source::Span;

/// A rule that has ε written out has no second empty alternative, so the bar after that gap is a terminal.
pub(super) fn keep(page: &Page, rules: &mut [Rule], findings: &mut Findings) {
    let is_gap = |rule: &Rule, own: &Alternative| {
        own.items.is_empty() && (own.span == rule.span || page.sheet.get(own.span) == "|")
    };
    let choices = rules.iter().filter(|rule| rule.alternatives.len() > 1);
    let led = choices.clone().filter(|rule| is_gap(rule, &rule.alternatives[0])).count();
    // Where many rules start with a bar, it is only there for looks.
    let first = usize::from(led > 1 && 4 * led > choices.count());
    for rule in rules {
        let all = &rule.alternatives;
        let has_epsilon = all
            .iter()
            .any(|own| own.items.is_empty() && !own.span.is_empty() && !is_gap(rule, own));
        let bar = |at: usize| {
            let before = page.sheet.text[..all[at + 1].items.first()?.span().start].trim_end();
            let gap = before.strip_suffix('|')?;
            let is_on_line = !gap.trim_end_matches([' ', '\t']).ends_with('\n');
            (is_gap(rule, &all[at]) && is_on_line).then(|| (at, Span::new(gap.len(), before.len())))
        };
        if let Some((at, span)) = (first..all.len() - 1).find_map(bar).filter(|_| has_epsilon) {
            rule.alternatives.remove(at);
            let own = &mut rule.alternatives[at];
            own.items.insert(0, Item::Atom(Atom::Quoted("|".into()), span));
            own.span = span.to(own.span);
            findings.warn(span, "this bar is read as a terminal", "put it in quotes, or remove it");
        }
    }
}
