//! Settles the start symbol, and takes out a `$` that marks the end of input.

use rustc_hash::FxHashMap;

use super::Findings;
use super::directives::Directives;
use crate::grammar::{NonterminalId, reachable};
use crate::limits;
use crate::notation::syntax::{self, Atom, Item, Rule};
use crate::source::Diagnostic;

pub(super) fn settle(
    rules: &mut [Rule],
    directives: &Directives,
    findings: &mut Findings,
) -> Result<String, Diagnostic> {
    let start = match &directives.start {
        Some(named) => syntax::start_rule(rules, named)?,
        None => guess(rules, findings)?,
    };
    findings.read_as(format!("start {start}"));
    drop_end_marker(rules, &start, findings);
    Ok(start)
}

/// The first rule, unless it reaches little and another reaches nearly all.
fn guess(rules: &[Rule], findings: &mut Findings) -> Result<String, Diagnostic> {
    let mut ids: FxHashMap<&str, NonterminalId> = FxHashMap::default();
    let mut firsts: Vec<&Rule> = Vec::new();
    for rule in rules {
        if !ids.contains_key(rule.name.as_str()) {
            if firsts.len() == limits::NONTERMINALS {
                return Err(super::too_many(rule.span, limits::NONTERMINALS, "nonterminals"));
            }
            ids.insert(&rule.name, NonterminalId::new(firsts.len()));
            firsts.push(rule);
        }
    }
    let mut uses = vec![Vec::new(); firsts.len()];
    for rule in rules {
        for (atom, ..) in syntax::atoms(&rule.alternatives) {
            if let Atom::Rule(name) = atom {
                uses[ids[rule.name.as_str()]].extend(ids.get(name.as_str()));
            }
        }
    }
    let is_usual = |rule: &Rule| {
        ["s", "s'", "start", "program", "goal"].contains(&rule.name.to_lowercase().as_str())
    };
    let count = |reached: &[bool]| reached.iter().filter(|&&reached| reached).count();
    let mut seen = reachable(&uses, NonterminalId::new(0));
    let from_first = count(&seen);
    let (mut best, mut most) = (firsts[0], from_first);
    for (at, &rule) in firsts.iter().enumerate() {
        if !seen[at] && !is_usual(firsts[0]) {
            let reached = reachable(&uses, NonterminalId::new(at));
            if count(&reached) > most {
                (best, most) = (rule, count(&reached));
            }
            seen.iter_mut().zip(reached).for_each(|(seen, reached)| *seen |= reached);
        }
    }
    let reaches_little = 2 * from_first <= firsts.len() || is_usual(best);
    if most == from_first || !reaches_little || 5 * most < 4 * firsts.len() {
        return Ok(rules[0].name.clone());
    }
    let message = format!(
        "{} is taken as the start symbol: it reaches {most} of the {} rules, and the first rule only {from_first}",
        best.name,
        firsts.len()
    );
    findings.warn(
        best.span,
        message,
        format!("to start from the first rule, add the line %start {}", rules[0].name),
    );
    Ok(best.name.clone())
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
    let own = rules.iter_mut().filter(|rule| rule.name == start);
    let mut own: Vec<_> =
        own.flat_map(|rule| &mut rule.alternatives).map(|a| &mut a.items).collect();
    let is_marked = |items: &&mut Vec<Item>| match items.last() {
        Some(Item::Atom(last, _)) => *last == marker,
        _ => false,
    };
    if !recursive && markers == own.len() && own.iter().all(is_marked) {
        own.iter_mut().for_each(|items| _ = items.pop());
        findings.read_as("$ is the end of input");
    }
}
