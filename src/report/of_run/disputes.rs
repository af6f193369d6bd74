//! Words on the conflicts and the precedence lines that decided a bottom-up run.

use crate::diagnosis::lr::{self, Decision};
use crate::lr::Dispute;
use crate::machine::Setup;
use crate::report::formats::grid::Grid;
use crate::report::of_automaton::Automaton;

fn cell(setup: &Setup, decision: Decision) -> Option<(Automaton<'_>, &Dispute)> {
    let automaton = Automaton::of(&setup.language)?;
    Some((automaton, automaton.table.dispute(decision.state, decision.token.terminal)?))
}

/// Whether `decision` was between actions that precedence had left.
pub(crate) fn is_conflict(setup: &Setup, decision: Decision) -> bool {
    cell(setup, decision).is_some_and(|(_, cell)| {
        cell.is_conflict() && decision.rival.is_none_or(|rival| cell.left.contains(&rival))
    })
}

/// What decided, with its place in the grammar: `conflict 1 (state 6 on "else", line 3)`.
fn decider(setup: &Setup, decision: Decision) -> Option<String> {
    let (automaton, cell) = cell(setup, decision)?;
    let (state, token) = (decision.state, setup.language.words.spoken(cell.terminal));
    Some(match cell.rulings.last() {
        _ if setup.settings.choices.contains_key(&decision.step) => {
            format!("your pick in state {state} on {token}")
        }
        Some(&(production, ruling)) if !is_conflict(setup, decision) => {
            format!("precedence ({})", automaton.placed_ruling(cell.terminal, production, ruling))
        }
        _ => format!(
            "conflict {} (state {state} on {token}, line {})",
            automaton.conflict_number(state, cell),
            automaton.conflict_line(cell)
        ),
    })
}

fn taken(automaton: Automaton, decision: Decision) -> String {
    decision.taken.map_or("report an error".into(), |action| automaton.deed(action))
}

/// `at 1:9, conflict 1 (…) made the parser shift where it could reduce by 2`.
fn told(setup: &Setup, decision: Decision) -> Option<String> {
    let (automaton, place) =
        (Automaton::of(&setup.language)?, setup.input.place(decision.token.span.start));
    let (taken, rival) = (taken(automaton, decision), automaton.deed(decision.rival?));
    Some(format!(
        "at {place}, {} made the parser {taken} where it could {rival}",
        decider(setup, decision)?
    ))
}

/// On the decision that lost an input which the rules derive.
pub(super) fn loss(setup: &Setup, decision: Decision) -> Option<String> {
    let claim = if is_conflict(setup, decision) {
        "the input is a sentence"
    } else {
        "the rules alone derive the input"
    };
    Some(format!("{claim}, but {}", told(setup, decision)?))
}

/// On the first conflict at which an accepted input has another tree, if it has.
pub(crate) fn other_tree(setup: &Setup) -> Option<String> {
    let first = lr::decisions(setup, true).into_iter().find(|decision| decision.rival.is_some())?;
    Some(format!("the input has more than one tree: {}", told(setup, first)?))
}

pub(crate) fn grid(setup: &Setup, decisions: &[Decision]) -> Grid {
    let header = ["at", "took", "the other action", "decided by"].map(String::from).to_vec();
    let rows = decisions.iter().filter_map(|&decision| {
        let automaton = Automaton::of(&setup.language)?;
        let other = decision.rival.map_or("leads to no tree".into(), |rival| {
            format!("{} leads to a tree", automaton.deed(rival))
        });
        Some(vec![
            setup.input.place(decision.token.span.start).to_string(),
            taken(automaton, decision),
            other,
            decider(setup, decision)?,
        ])
    });
    Grid([header].into_iter().chain(rows).collect())
}

/// What to say in the place of a table with no rows.
pub(crate) fn none_found(setup: &Setup) -> String {
    match setup.input.text.len() > crate::limits::DECIDED_BYTES {
        true => format!(
            "The input is over the limit of {} bytes for this view.",
            crate::limits::DECIDED_BYTES
        ),
        false => "No conflict and no precedence decided anything in this input.".into(),
    }
}
