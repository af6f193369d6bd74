//! The questions on a bottom-up parser: its next action, the closure of a kernel, and a row of its table.

use std::collections::BTreeSet;

use super::{EXPLAINED, Mark};
use crate::grammar::{Symbol, TerminalId};
use crate::lr::{Action, StateId};
use crate::report::of_automaton::Automaton;
use crate::source::{listed, visible};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Problem {
    /// What the state does on this terminal.
    Action(TerminalId),
    Closure,
    /// The terminals that the state shifts, and those that it reduces on.
    Row,
}

impl Problem {
    /// The question about `state`, and how to answer it.
    pub(super) fn question(self, automaton: Automaton, state: StateId) -> [String; 2] {
        match self {
            Problem::Action(terminal) => [
                format!("State {state} is on top, and {} comes next. Which action?", automaton.language.words.spoken(terminal)),
                "s to shift, r and a production's number to reduce, or none if it is an error.".into(),
            ],
            Problem::Closure => [
                format!("Which productions does the closure add to the kernel of state {state}?"),
                "Their numbers between spaces, or none.".into(),
            ],
            Problem::Row => [
                format!("What is the row of state {state} in the ACTION table?"),
                "TERMINAL=s, TERMINAL=r2 or TERMINAL=acc between spaces, for each action in each cell.".into(),
            ],
        }
    }

    pub(super) fn mark(
        self,
        automaton: Automaton,
        state: StateId,
        typed: &str,
    ) -> Result<Mark, String> {
        let (table, words) = (automaton.table, &automaton.language.words);
        let explained = |symbol: Option<Symbol>| {
            automaton.answers(state, symbol).into_iter().map(|answer| (String::new(), answer))
        };
        let in_cell = |terminal| match table.dispute(state, terminal) {
            Some(dispute) if dispute.winner.is_some() => dispute.left.clone(),
            _ => Vec::from_iter(table.own_action(state, terminal)),
        };
        Ok(match self {
            Problem::Action(terminal) => {
                let (given, taken) = (
                    (!typed.is_empty()).then(|| read(typed)).transpose()?,
                    table.action(state, terminal),
                );
                let is_right = given == taken.map(short)
                    || in_cell(terminal).into_iter().any(|action| given == Some(short(action)));
                let solution = taken.map_or("It is a syntax error.".into(), |action| {
                    format!("The parser takes {action}: {}.", automaton.deed(action))
                });
                Mark {
                    is_right,
                    solution,
                    explanations: explained(Some(Symbol::Terminal(terminal)))
                        .filter(|_| !is_right)
                        .collect(),
                }
            }
            Problem::Closure => {
                let number = |word: &str| {
                    word.parse::<usize>()
                        .map_err(|_| format!("{} is no production's number", visible::cited(word)))
                };
                let given = typed
                    .split([' ', ','])
                    .filter(|word| !word.is_empty())
                    .map(number)
                    .collect::<Result<BTreeSet<_>, _>>()?;
                let added = table.items(state).into_iter().skip(table.kernel(state).len());
                let wanted: BTreeSet<_> = added.map(|item| item.production.number()).collect();
                let all = if wanted.is_empty() { "nothing".into() } else { listed(&wanted, "and") };
                let is_right = given == wanted;
                Mark {
                    is_right,
                    solution: format!("It adds {all}."),
                    explanations: explained(None).filter(|_| !is_right).collect(),
                }
            }
            Problem::Row => {
                let pair = |word: &str| {
                    let (name, action) = word
                        .trim_end_matches(',')
                        .rsplit_once('=')
                        .ok_or(format!("write {} as TERMINAL=ACTION", visible::cited(word)))?;
                    let symbol = automaton.cell_named(&state.to_string(), Some(name))?.1;
                    Ok((
                        symbol
                            .and_then(Symbol::terminal)
                            .ok_or("the ACTION table has only terminals")?,
                        read(action)?,
                    ))
                };
                let given =
                    typed.split_whitespace().map(pair).collect::<Result<BTreeSet<_>, String>>()?;
                let terminals = automaton.language.grammar.terminal_ids();
                let cells = terminals.flat_map(|terminal| {
                    in_cell(terminal).into_iter().map(move |action| (terminal, action))
                });
                let wanted: BTreeSet<_> =
                    cells.clone().map(|(terminal, action)| (terminal, short(action))).collect();
                let slips: BTreeSet<_> =
                    given.symmetric_difference(&wanted).map(|slip| slip.0).collect();
                let all: Vec<_> = cells
                    .map(|(terminal, action)| format!("{}={action}", words.terminal(terminal)))
                    .collect();
                Mark {
                    is_right: slips.is_empty(),
                    solution: format!(
                        "The row is {}.",
                        if all.is_empty() { "empty".into() } else { all.join(" ") }
                    ),
                    explanations: slips
                        .into_iter()
                        .take(EXPLAINED)
                        .filter_map(|slip| explained(Some(Symbol::Terminal(slip))).next())
                        .collect(),
                }
            }
        })
    }
}

/// An action as an answer has it. The state that a shift leads to is not asked for.
fn short(action: Action) -> String {
    if matches!(action, Action::Shift(_)) { "s".into() } else { action.to_string() }
}

/// The short form of an action that was typed as `s`, `shift 5`, `r2`, `reduce 2` or `acc`.
fn read(typed: &str) -> Result<String, String> {
    let typed = typed.to_lowercase();
    let word = typed.trim_end_matches(|c: char| c.is_ascii_digit());
    match (word.trim(), typed[word.len()..].parse::<usize>()) {
        ("s" | "shift", _) => Ok("s".into()),
        ("r" | "reduce", Ok(number)) => Ok(format!("r{number}")),
        ("acc" | "accept", _) => Ok("acc".into()),
        _ => Err(format!("{} is no action; write s, r2 or acc", visible::cited(&typed))),
    }
}
