//! Start conditions that a scanner nests by variables of its own, as pushes and pops of modes.
//!
//! With `depth++` at each `/*` and `if (--depth == 0) BEGIN(INITIAL)` at each `*/`, the first pushes the comment's mode
//! and the second pops it. So do `caller = YY_START; BEGIN(COMMENT)` and `BEGIN(caller)`.

use super::model::{Action, Outcome, Rule, Scanner};
use crate::grammar::{Cut, Switch};

/// The depth of the mode `inner` is in `variable`. At zero the scanner goes back to `outer`.
struct Counter {
    variable: String,
    inner: String,
    outer: String,
}

fn target(action: &Action) -> Option<&str> {
    action.outcomes.iter().rev().find_map(|(_, switches)| match switches.last()? {
        Switch::To(mode) => Some(mode.as_str()),
        _ => None,
    })
}

/// Gives the rules that nest their pushes and pops. Such a rule becomes one for each of its modes.
pub(super) fn follow(scanner: &mut Scanner) {
    drop_peeks(scanner);
    let (counters, name) = (counters(scanner), |mode: usize| scanner.modes[mode].0.as_str());
    let has_saves = scanner.rules.iter().any(|rule| rule.action.saves_mode);
    let switch = |action: &Action, mode: &str| {
        let next = target(action);
        let counted = counters.iter().find_map(|Counter { variable, inner, outer }| {
            let is_inside = mode == inner;
            let opens = if is_inside {
                action.raises.contains(variable)
            } else {
                mode == outer && next == Some(inner)
            };
            let closes = is_inside && action.lowers.contains(variable);
            opens.then(|| Switch::Push(inner.clone())).or(closes.then_some(Switch::Pop))
        });
        counted.or_else(|| match next? {
            next if scanner.modes.iter().all(|known| known.0 != next) => {
                has_saves.then_some(Switch::Pop)
            }
            next => action.saves_mode.then(|| Switch::Push(next.into())),
        })
    };
    let mut rules = Vec::new();
    for rule in &scanner.rules {
        if rule.modes.iter().all(|&mode| switch(&rule.action, name(mode)).is_none()) {
            rules.push(rule.clone());
            continue;
        }
        for &mode in &rule.modes {
            let mut action = rule.action.clone();
            if let Some(switch) = switch(&action, name(mode)) {
                action.outcomes.iter_mut().for_each(|outcome| outcome.1 = vec![switch.clone()]);
                action.may_not_switch = false;
            }
            rules.push(Rule { modes: vec![mode], action, ..rule.clone() });
        }
    }
    scanner.rules = rules;
}

/// A mode whose rule leaves it and gives the text back only peeks, so it makes no difference whether it is entered.
fn drop_peeks(Scanner { rules, modes, .. }: &mut Scanner) {
    let peeks = |rule: &&Rule| {
        rule.action.cut == Some(Cut::Keep(0))
            && rule.action.outcomes == [(Outcome::Nothing, vec![Switch::Pop])]
            && rule.modes.len() == 1
    };
    let entries: Vec<_> = rules
        .iter()
        .filter(peeks)
        .map(|rule| Switch::Push(modes[rule.modes[0]].0.clone()))
        .collect();
    for action in
        rules.iter_mut().map(|rule| &mut rule.action).filter(|action| action.may_not_switch)
    {
        action
            .outcomes
            .iter_mut()
            .for_each(|outcome| outcome.1.retain(|switch| !entries.contains(switch)));
    }
}

fn counters(Scanner { rules, modes, .. }: &Scanner) -> Vec<Counter> {
    let counter = |closing: &Rule| {
        let (outer, &[inner]) = (target(&closing.action)?, &closing.modes[..]) else { return None };
        let is_raised = |variable: &&String| {
            rules
                .iter()
                .any(|rule| rule.action.raises.contains(variable) && rule.modes.contains(&inner))
        };
        let variable = closing.action.lowers.iter().find(is_raised)?.clone();
        Some(Counter { variable, inner: modes[inner].0.clone(), outer: outer.into() })
    };
    rules.iter().filter(|rule| rule.action.may_not_switch).filter_map(counter).collect()
}
