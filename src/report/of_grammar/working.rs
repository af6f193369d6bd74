//! One turn of working out the sets and the table, in words.

use crate::analysis::worksheet::{Entry, Ground, Phase, Turn, Worksheet};
use crate::machine::Language;

/// What happened in the last of the first `turns` turns.
pub(crate) fn headline(language: &Language, sheet: &Worksheet, turns: usize) -> String {
    let Some(&Turn { phase, round, rule, .. }) =
        turns.checked_sub(1).and_then(|last| sheet.turns.get(last))
    else {
        return "All sets start empty. Each round goes through the rules and adds what it can, until one adds nothing.".into();
    };
    let (name, rules) = (language.words.rule(rule), language.grammar.nonterminals.len());
    let set = match phase {
        Phase::First => "FIRST",
        Phase::Follow => "FOLLOW",
        Phase::Table if turns < sheet.turns.len() => {
            return format!(
                "The row of {name}: each production goes under what it can start with, and if it can vanish, under FOLLOW({name})."
            );
        }
        Phase::Table => {
            let class = if language.analysis.table.conflicts().len() == 0 {
                "no cell holds two productions"
            } else {
                "a cell with several productions is a conflict"
            };
            return format!("The row of {name} completes the table: {class}.");
        }
    };
    let deed = if sheet.added(turns).is_empty() { "add nothing" } else { "add what is marked" };
    let end = match () {
        () if !turns.is_multiple_of(rules) => String::new(),
        () if sheet.after(turns).len() == sheet.after(turns - rules).len()
            && sheet.turns[turns].phase != phase =>
        {
            format!(" The round has changed nothing, so {set} is complete.")
        }
        () if sheet.turns[turns].phase != phase => format!(" {set} is complete."),
        () => " The round has changed a set, so there is another.".into(),
    };
    format!("{set}, round {round}: the productions of {name} {deed}.{end}")
}

/// A line for each run of `entries` that has one cause.
pub(crate) fn reasons(language: &Language, entries: &[Entry]) -> Vec<String> {
    let Language { grammar, words, .. } = language;
    let line = |run: &[Entry]| {
        let (rule, members) = (
            words.rule(run[0].rule),
            words.terminals(run.iter().filter_map(|entry| entry.terminal)),
        );
        let Some((production, ground)) = run[0].cause else {
            return format!("FOLLOW({rule}) gets $, as it is the start symbol");
        };
        let (members, source) = match ground {
            Ground::Vanishing => {
                (words.epsilon.into(), ", as all of the right side can vanish".into())
            }
            Ground::Follow => {
                (members, format!(" from FOLLOW({})", words.rule(grammar.lhs(production))))
            }
            Ground::First(at) => (
                members,
                grammar.rhs(production)[at]
                    .nonterminal()
                    .map_or(String::new(), |rule| format!(" from FIRST({})", words.rule(rule))),
            ),
        };
        let deed = match run[0].phase {
            Phase::First => format!("FIRST({rule}) gets"),
            Phase::Follow => format!("FOLLOW({rule}) gets"),
            Phase::Table => "it goes under".into(),
        };
        format!(
            "{} {}:  {deed} {members}{source}",
            production.number(),
            words.production(production)
        )
    };
    entries.chunk_by(|a, b| (a.rule, a.cause) == (b.rule, b.cause)).map(line).collect()
}
