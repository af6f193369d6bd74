//! Bars that are terminals, as the first is in `more -> | item more | ε`.

use super::page::Page;
use crate::notation::syntax::{Alternative, Atom, Findings, Item, Rule};
use crate::source::Span;

/// A rule that has ε written out has no second empty alternative, so the bar after that gap is a terminal.
pub(super) fn keep(page: &Page, rules: &mut [Rule], findings: &mut Findings) {
    let is_gap = |rule: &Rule, own: &Alternative| is_gap(page, rule, own);
    let choices = rules.iter().filter(|rule| rule.alternatives.len() > 1);
    let led = choices.clone().filter(|rule| is_gap(rule, &rule.alternatives[0])).count();
    // Where many rules start with a bar, it is only there for looks.
    let first = usize::from(led > 1 && 4 * led > choices.count());
    for rule in rules {
        join_gaps(page, rule, findings);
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
            lead_with(&mut rule.alternatives[at], "|", span, findings);
        }
    }
}

/// Nothing at all is written for `alternative`.
fn is_gap(page: &Page, rule: &Rule, alternative: &Alternative) -> bool {
    alternative.items.is_empty()
        && (alternative.span == rule.span || page.sheet.get(alternative.span) == "|")
}

/// In `& | | | ^` the bar between two gaps is an alternative.
fn join_gaps(page: &Page, rule: &mut Rule, findings: &mut Findings) {
    let is_pair = |two: &[Alternative]| {
        let before = page.sheet.text[..two[1].span.start].trim_end_matches([' ', '\t']);
        two.iter().all(|own| is_gap(page, rule, own))
            && two[1].span != rule.span
            && !before.ends_with('\n')
    };
    let Some(at) = rule.alternatives.windows(2).position(is_pair) else {
        return fill_gap(page, rule, findings);
    };
    let (mut bar, mut gaps) = (rule.alternatives[at + 1].span, at..at + 1);
    // So both are in `more->||item`.
    if at == 0 && rule.alternatives.len() == 3 && page.sheet.text[bar.end..].starts_with('|') {
        (bar.end, gaps.end) = (bar.end + 1, 2);
    }
    rule.alternatives.drain(gaps);
    lead_with(&mut rule.alternatives[at], page.sheet.get(bar), bar, findings);
}

/// In `& | | ^` one bar too few is written, since no list of operators has ε in its middle.
fn fill_gap(page: &Page, rule: &mut Rule, findings: &mut Findings) {
    let is = |own: &Alternative, signs: &[&str]| matches!(&own.items[..], [Item::Atom(Atom::Bare(sign), _)] if signs.contains(&sign.as_str()));
    let is_it = |three: &[Alternative]| {
        is(&three[0], &["&", "&&"])
            && is_gap(page, rule, &three[1])
            && is(&three[2], &["^", "~", "!", "<<"])
    };
    if let Some(at) = rule.alternatives.windows(3).position(is_it) {
        let gap = &mut rule.alternatives[at + 1];
        lead_with(gap, "|", gap.span, findings);
    }
}

fn lead_with(alternative: &mut Alternative, bar: &str, span: Span, findings: &mut Findings) {
    alternative.items.insert(0, Item::Atom(Atom::Quoted(bar.into()), span));
    alternative.span = span.to(alternative.span);
    findings.warn(span, "this bar is read as a terminal", "put it in quotes, or remove it");
}
