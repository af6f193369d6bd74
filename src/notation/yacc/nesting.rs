//! Start conditions that a scanner nests by variables of its own, as pushes and pops of modes.
//!
//! With `depth++` at each `/*` and `if (--depth == 0) BEGIN(INITIAL)` at each `*/`, the first pushes the comment's mode
//! and the second pops it. So do `caller = YY_START; BEGIN(COMMENT)` and `BEGIN(caller)`.

use super::action::Action;
use crate::grammar::Switch;

/// A rule's action, and the names of the start conditions in which it applies.
pub(super) type Placed<'a> = (&'a Action, Vec<&'a str>);

/// The depth of the condition `inner` is in `variable`. At zero the scanner goes back to `outer`.
struct Counter {
    variable: String,
    inner: String,
    outer: String,
}

pub(super) struct Nesting {
    counters: Vec<Counter>,
    /// The variables that hold a start condition.
    saved: Vec<String>,
}

fn target(action: &Action) -> Option<&str> {
    match action.switches.last()? {
        Switch::To(condition) => Some(condition),
        _ => None,
    }
}

impl Nesting {
    pub fn of(rules: &[Placed]) -> Self {
        let mut counters = Vec::new();
        for (closing, conditions) in rules.iter().filter(|rule| rule.0.has_condition) {
            let (Some(outer), [inner]) = (target(closing), &conditions[..]) else { continue };
            let is_raised = |variable: &&String| {
                rules
                    .iter()
                    .any(|(action, own)| action.raises.contains(variable) && own.contains(inner))
            };
            let variable = closing.lowers.iter().find(is_raised).cloned();
            counters.extend(variable.map(|variable| Counter {
                variable,
                inner: inner.to_string(),
                outer: outer.into(),
            }));
        }
        Self { counters, saved: rules.iter().filter_map(|rule| rule.0.saves.clone()).collect() }
    }

    /// The push or the pop that `action` stands for in `condition`, if it stands for one.
    pub fn switch(&self, action: &Action, condition: &str) -> Option<Switch<String>> {
        let next = target(action);
        let counted = self.counters.iter().find_map(|Counter { variable, inner, outer }| {
            let is_inside = condition == inner;
            let opens = if is_inside {
                action.raises.contains(variable)
            } else {
                condition == outer && next == Some(inner)
            };
            let closes = is_inside && action.lowers.contains(variable);
            opens.then(|| Switch::Push(inner.clone())).or(closes.then_some(Switch::Pop))
        });
        counted.or_else(|| match next? {
            next if self.saved.iter().any(|variable| variable == next) => Some(Switch::Pop),
            next => action.saves.as_ref().map(|_| Switch::Push(next.into())),
        })
    }

    /// Whether `action` leaves a condition only at the depth zero.
    pub fn is_closed_by(&self, action: &Action) -> bool {
        self.counters.iter().any(|counter| action.lowers.contains(&counter.variable))
    }
}
