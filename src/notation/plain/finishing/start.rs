//! Settles the start symbol, and takes out a `$` that marks the end of input.

use crate::grammar::Role;
use crate::notation::plain::model::derives;
use crate::notation::syntax::{self, Atom, Findings, Item, Named, Rule};
use crate::source::Diagnostic;

pub(super) fn settle(
    rules: &mut [Rule],
    named: Option<Named>,
    findings: &mut Findings,
) -> Result<String, Diagnostic> {
    let start = match &named {
        Some(named) => syntax::start_rule(rules, named)?,
        None => match augmenting(rules) {
            Some(rule) => {
                let message = format!(
                    "{} is taken as the start symbol: it adds $ to the first rule",
                    rule.name
                );
                findings.warn(rule.span, message, "to choose another, name it in a line %start");
                rule.name.clone()
            }
            None => crate::notation::start::guess(rules, findings)?,
        },
    };
    findings.read_as(format!("start {start}"));
    drop_end_marker(rules, &start, findings);
    Ok(start)
}

/// The last rule, if it is only the first one and a `$`, and nothing uses it.
fn augmenting(rules: &[Rule]) -> Option<&Rule> {
    let (last, others) = rules.split_last()?;
    let [only] = &last.alternatives[..] else { return None };
    let expected = [Atom::Rule(others.first()?.name.clone()), Atom::Bare("$".into())];
    (only.items.iter().map(Item::atom).eq(expected.iter().map(Some))
        && others.iter().all(|rule| rule.name != last.name)
        && !derives::used(others).contains(last.name.as_str()))
    .then_some(last)
}

/// Textbooks write `S -> E $`. That `$` is ours too, if it ends each alternative of a start symbol
/// that no rule uses, and stands nowhere else.
fn drop_end_marker(rules: &mut [Rule], start: &str, findings: &mut Findings) {
    let marker = Atom::Bare("$".into());
    let uses = |wanted: &Atom| {
        let atoms = rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
        atoms.filter(|(atom, ..)| *atom == wanted).count()
    };
    let (markers, recursive) = (uses(&marker), uses(&Atom::Rule(start.into())) > 0);
    let start_rules = rules.iter_mut().filter(|rule| rule.name == start);
    let mut right_sides: Vec<_> =
        start_rules.flat_map(|rule| &mut rule.alternatives).map(|a| &mut a.items).collect();
    let is_marked = |items: &&mut Vec<Item>| match items.last() {
        Some(Item::Atom(last, _)) => *last == marker,
        _ => false,
    };
    if !recursive && markers == right_sides.len() && right_sides.iter().all(is_marked) {
        for marker in right_sides.iter_mut().filter_map(|items| items.pop()) {
            findings.take_for(marker.span(), Role::Operator);
        }
        findings.read_as("$ is the end of input");
    }
}
