//! Gives each level of precedence a rule of its own, in a rule such as `E → E + E | - E | n`.

use std::collections::BTreeMap;

use super::draft::{Alternatives, Draft, TooBig};
use crate::grammar::{Fixity, Grouping, NonterminalId, Symbol};
use crate::source::listed;

/// The operators of one level, each without the operands at its ends.
#[derive(Default)]
struct Level {
    grouping: Option<Grouping>,
    infix: Alternatives,
    prefix: Alternatives,
    postfix: Alternatives,
}

pub(super) fn stratify(draft: &mut Draft) {
    for rule in draft.original.nonterminal_ids() {
        let before = draft.rules[rule]
            .alternatives
            .iter()
            .any(|symbols| symbols.len() > 1 && symbols[0] == Symbol::Nonterminal(rule));
        let is_open = before && !draft.is_left_alone(rule);
        let Some((levels, operands)) = is_open.then(|| levels(draft, rule)).flatten() else {
            continue;
        };
        if let Some(why) = beyond_levels(draft, &levels) {
            draft.leave(vec![rule], &why);
            continue;
        }
        let before = draft.clone();
        if rewrite(draft, rule, levels, operands).is_err() {
            *draft = before;
        }
    }
}

/// Why a rule for each level would not have the same sentences, if that is so.
///
/// A prefix or postfix operator that is no tighter than a `%nonassoc` one starts the count of those
/// afresh: `n < n ! < n` is a sentence, and `not n < n < n` is not. No order of levels says that.
fn beyond_levels(draft: &Draft, levels: &[Level]) -> Option<String> {
    let is_nonassoc =
        |level: &Level| level.grouping == Some(Grouping::Never) && !level.infix.is_empty();
    let tightest = levels.iter().rposition(is_nonassoc)?;
    let mut unary =
        levels[..=tightest].iter().flat_map(|level| level.prefix.iter().chain(&level.postfix));
    let (unary, infix) = (unary.next()?, &levels[tightest].infix[0]);
    Some(format!(
        "{} binds no tighter than the %nonassoc {}, so a rule for each level would change the language",
        draft.spelled(unary),
        draft.spelled(infix)
    ))
}

/// The levels, the loosest first, and the other alternatives. `None` if the rule leaves no doubt
/// about how its operators group.
fn levels(draft: &Draft, rule: NonterminalId) -> Option<(Vec<Level>, Alternatives)> {
    let (mut levels, mut operands) = (BTreeMap::<u32, Level>::new(), Vec::new());
    for symbols in &draft.rules[rule].alternatives {
        let Some((fixity, operator)) = Fixity::of(rule, symbols) else {
            if symbols[..] != [Symbol::Nonterminal(rule)] {
                operands.push(symbols.clone());
            }
            continue;
        };
        let declared = draft.written_precedence(rule, symbols);
        // With no precedence declared, an infix operator is the loosest, and a postfix one the tightest.
        let undeclared = match fixity {
            Fixity::Infix => 0,
            Fixity::Prefix => u32::MAX - 1,
            Fixity::Postfix => u32::MAX,
        };
        let level = levels
            .entry(declared.map_or(undeclared, |declared| declared.level.into()))
            .or_default();
        level.grouping = declared.map(|declared| declared.grouping);
        match fixity {
            Fixity::Infix => level.infix.push(operator.into()),
            Fixity::Prefix => level.prefix.push(operator.into()),
            Fixity::Postfix => level.postfix.push(operator.into()),
        }
    }
    let any =
        |part: fn(&Level) -> &Alternatives| levels.values().any(|level| !part(level).is_empty());
    let is_in_doubt =
        any(|level| &level.infix) || (any(|level| &level.prefix) && any(|level| &level.postfix));
    is_in_doubt.then(|| (levels.into_values().collect(), operands))
}

fn rewrite(
    draft: &mut Draft,
    rule: NonterminalId,
    levels: Vec<Level>,
    mut operands: Alternatives,
) -> Result<(), TooBig> {
    tell(draft, rule, &levels);
    let mut rules = vec![rule];
    for number in 1..=levels.len() {
        rules.push(draft.add(rule, &number.to_string())?);
    }
    let around = |before: Option<usize>, operator: &[Symbol], after: Option<usize>| {
        let operand =
            |level: Option<usize>| Vec::from_iter(level.map(|at| Symbol::Nonterminal(rules[at])));
        [&operand(before), operator, &operand(after)].concat()
    };
    // A loose prefix still has to fit after a tighter operator, as in `a ^ - b`.
    let is_power = |level: &Level| {
        level.grouping == Some(Grouping::Right)
            && level.prefix.is_empty()
            && level.postfix.is_empty()
    };
    let takes_prefix = |at: usize| {
        at + 2 == levels.len()
            && is_power(&levels[at + 1])
            && levels[at].infix.is_empty()
            && levels[at].postfix.is_empty()
    };
    let last_infix = levels.iter().rposition(|level| !level.infix.is_empty());
    let is_tight = |at: usize| last_infix.is_none_or(|last| at > last);
    let mut alternatives = vec![Alternatives::new(); levels.len()];
    for (at, level) in levels.iter().enumerate() {
        let (left, right) = match level.grouping {
            _ if at > 0 && takes_prefix(at - 1) => (at + 1, at - 1),
            Some(Grouping::Right) => (at + 1, at),
            Some(Grouping::Never) => (at + 1, at + 1),
            _ => (at, at + 1),
        };
        alternatives[at]
            .extend(level.infix.iter().map(|operator| around(Some(left), operator, Some(right))));
        // Operators on one side can come in any order, so they share the first tight level of that side.
        let home = |part: fn(&Level) -> &Alternatives| {
            (0..=at).find(|&at| is_tight(at) && !part(&levels[at]).is_empty())
        };
        match home(|level| &level.prefix).or(takes_prefix(at).then_some(at)) {
            Some(home) => alternatives[home]
                .extend(level.prefix.iter().map(|operator| around(None, operator, Some(home)))),
            None => operands
                .extend(level.prefix.iter().map(|operator| around(None, operator, Some(at + 1)))),
        }
        match home(|level| &level.postfix) {
            Some(home) => alternatives[home]
                .extend(level.postfix.iter().map(|operator| around(Some(home), operator, None))),
            None => operands.extend(
                level.postfix.iter().map(|operator| around(Some(levels.len()), operator, None)),
            ),
        }
    }
    for (at, mut of_level) in alternatives.into_iter().enumerate() {
        of_level.push(vec![Symbol::Nonterminal(rules[at + 1])]);
        draft.set(rules[at], of_level)?;
    }
    draft.set(rules[levels.len()], operands)
}

fn tell(draft: &mut Draft, rule: NonterminalId, levels: &[Level]) {
    let names = |operators: &mut dyn Iterator<Item = &Vec<Symbol>>| {
        let name = |operator: &Vec<Symbol>| {
            if operator.is_empty() { "juxtaposition".into() } else { draft.spelled(operator) }
        };
        operators.map(name).collect::<Vec<_>>()
    };
    let level = |level: &Level| {
        listed(names(&mut level.infix.iter().chain(&level.prefix).chain(&level.postfix)), "and")
    };
    let order = levels.iter().map(level).collect::<Vec<_>>().join(", then ");
    let mut step =
        format!("gave each level of {} a rule, the loosest first: {order}", draft.name(rule));
    let undeclared =
        levels.iter().filter(|level| level.grouping.is_none()).flat_map(|level| &level.infix);
    if let Some(first) = undeclared.clone().next() {
        let operator = first.iter().rev().find(|symbol| symbol.terminal().is_some());
        let example = operator.map(|&operator| {
            format!("; a line such as %right {} declares otherwise", draft.spelled(&[operator]))
        });
        let operators = listed(names(&mut undeclared.into_iter()), "and");
        step += &format!(
            ". With no precedence declared, {operators} will group to the left{}",
            example.unwrap_or_default()
        );
    }
    draft.steps.push(step);
}
