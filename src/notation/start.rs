//! The start symbol of a grammar that names none.

use rustc_hash::FxHashMap;

use super::syntax::{self, Atom, Findings, Rule, too_many};
use crate::grammar::{NonterminalId, reachable};
use crate::limits;
use crate::source::Diagnostic;

const USUAL: &[&str] = &[
    "s",
    "s'",
    "start",
    "goal",
    "program",
    "programa",
    "programme",
    "prog",
    "programm",
    "программа",
    "程序",
    "module",
    "compilationunit",
    "translationunit",
];
/// Of rules that lead to each other, these are above their parts. The first is the highest.
const WHOLES: [&str; 9] =
    ["statements", "stmts", "statement", "stmt", "block", "stat", "expression", "expr", "exp"];

/// If the first rule fails to reach this many rules, those are more than leftovers.
const MANY: usize = 8;

/// The first rule, unless it reaches little and another reaches nearly all.
pub(super) fn guess(rules: &[Rule], findings: &mut Findings) -> Result<String, Diagnostic> {
    let mut ids: FxHashMap<&str, NonterminalId> = FxHashMap::default();
    let mut firsts: Vec<&Rule> = Vec::new();
    for rule in rules {
        if !ids.contains_key(rule.name.as_str()) {
            if firsts.len() == limits::NONTERMINALS {
                return Err(too_many(rule.span, limits::NONTERMINALS, "nonterminals"));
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
    let is_used = |at: usize| {
        let mut others = uses.iter().enumerate().filter(|&(user, _)| user != at);
        others.any(|(_, used)| used.contains(&NonterminalId::new(at)))
    };
    // Beside a rule `program` that uses it, `PROGRAM -> 'program'` only spells a keyword.
    let is_namesake = |at: usize| {
        firsts[at].name.eq_ignore_ascii_case(&firsts[0].name)
            && uses[at].contains(&NonterminalId::new(0))
    };
    let keyword =
        (uses[0].is_empty() && (1..firsts.len()).any(is_namesake)).then_some(&firsts[0].name);
    let is_usual = |rule: &Rule| {
        USUAL.contains(&rule.name.to_lowercase().replace(['_', '-', ' '], "").as_str())
            && keyword != Some(&rule.name)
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
    let named = |name: &str| firsts.iter().position(|rule| rule.name.eq_ignore_ascii_case(name));
    let reaches_as_much = |&at: &usize| count(&reachable(&uses, NonterminalId::new(at))) == most;
    if most > from_first
        && !is_usual(best)
        && let Some(at) = WHOLES.into_iter().filter_map(named).find(reaches_as_much)
    {
        best = firsts[at];
    }
    let is_part = most == firsts.len() && 3 * from_first <= 2 * most && most - from_first >= MANY;
    let reaches_little = 2 * from_first <= firsts.len() || is_usual(best) || is_part;
    let reaches_most = 5 * most >= 4 * firsts.len()
        || (2 * most > firsts.len() && most > 8 * from_first)
        || (is_usual(best) && most > 8 * from_first)
        || (uses[0].is_empty() && most > 3 && (2 * most > firsts.len() || is_used(0)));
    // The first rule may lead there but for a slip of the shift key.
    let is_misspelled = syntax::atoms(&rules[0].alternatives).iter().any(|&(atom, ..)| {
        matches!(atom, Atom::Bare(word) if word.len() > 2 && word.eq_ignore_ascii_case(&best.name))
    });
    if !reaches_little || !reaches_most || (is_misspelled && !is_usual(best)) {
        (best, most) = (firsts[0], from_first);
    }
    // A slip may cut some rules off from the one that has the usual name.
    let is_root = |at: usize| !is_used(at) && !uses[at].is_empty();
    let named = firsts.iter().position(|rule| is_usual(rule));
    if let Some(at) = named.filter(|&at| !is_usual(best) && is_root(at)) {
        let reached = reachable(&uses, NonterminalId::new(at));
        let (has_first, reached) = (reached[0], count(&reached));
        let is_it = match firsts[at].name.len() > 2 {
            true => reaches_little || has_first,
            false => reaches_little && 2 * reached > most && most > from_first,
        };
        if is_it {
            (best, most) = (firsts[at], reached);
        }
    }
    if best.name == rules[0].name {
        return Ok(best.name.clone());
    }
    let reason = match !is_usual(best) || (most > from_first && 2 * most > firsts.len()) {
        true => format!(
            "it reaches {most} of the {} rules, and the first rule only {from_first}",
            firsts.len()
        ),
        false => "it is named like one, and no rule uses it".into(),
    };
    let message = format!("{} is taken as the start symbol: {reason}", best.name);
    let help = format!(
        "to start from the first rule, give --start {0}, or in a plain grammar add the line %start {0}",
        rules[0].name
    );
    findings.start = Some(Diagnostic::new(best.span, message).help(help));
    Ok(best.name.clone())
}
