//! Each stage as a table. A state of the minimal DFA has the name of the first subset in its group.

use super::{Stage, group, states};
use crate::lexer::textbook::{Construction, NfaId, Reached, SubsetId};
use crate::report::formats::grid::Grid;
use crate::source::visible;

/// `trail` is the run of the text, and `blank` stands where there is no transition.
pub(crate) fn of(stage: Stage, built: &Construction, trail: &[Reached], blank: &str) -> Grid {
    let name = |state: Option<SubsetId>| state.map_or(blank.into(), |state| state.to_string());
    let (minimal, symbols) = (built.minimal(), built.symbols.iter().map(|symbol| symbol.1.clone()));
    let header = |first: &[&str]| Vec::from_iter(first.iter().map(ToString::to_string));
    let marked_subset =
        |state: SubsetId| marked(state, state == SubsetId::START, built.subsets[state].accepts);
    let mut rows = Vec::new();
    match stage {
        Stage::Nfa => {
            rows.push(
                header(&["state"])
                    .into_iter()
                    .chain(symbols)
                    .chain([built.epsilon.into()])
                    .collect(),
            );
            for state in built.nfa.states() {
                let on_symbols =
                    built.symbols.iter().map(|&(symbol, _)| built.moved(&[state], symbol));
                let mut on_nothing = Vec::from_iter(
                    built
                        .nfa
                        .edges_from(state)
                        .filter(|edge| edge.is_epsilon())
                        .map(|edge| edge.to),
                );
                on_nothing.sort();
                let cells = on_symbols
                    .chain([on_nothing])
                    .map(|to| if to.is_empty() { blank.into() } else { states(&to) });
                rows.push(
                    [marked(state.index(), state == NfaId::START, state == built.nfa.accepting())]
                        .into_iter()
                        .chain(cells)
                        .collect(),
                );
            }
        }
        Stage::Subsets => {
            rows.push(header(&["state", "NFA states"]).into_iter().chain(symbols).collect());
            for (at, subset) in built.subsets.iter().enumerate() {
                let first = [marked_subset(SubsetId::new(at)), states(&subset.states)];
                rows.push(first.into_iter().chain(subset.next.iter().copied().map(name)).collect());
            }
        }
        Stage::Partitions => {
            rows.push(header(&["round", "groups"]));
            for (round, partition) in built.partitions.iter().enumerate() {
                rows.push(vec![
                    round.to_string(),
                    Vec::from_iter(partition.groups.iter().map(|members| group(members))).join(" "),
                ]);
            }
        }
        Stage::Dfa => {
            rows.push(header(&["state", "group"]).into_iter().chain(symbols).collect());
            for members in &minimal.groups {
                let targets = minimal
                    .targets(&built.subsets[members[0]])
                    .into_iter()
                    .map(|to| name(to.map(|to| minimal.groups[to][0])));
                rows.push(
                    [marked_subset(members[0]), group(members)]
                        .into_iter()
                        .chain(targets)
                        .collect(),
                );
            }
        }
        Stage::Run => {
            rows.push(header(&["read", "NFA states", "DFA", "minimal"]));
            rows.extend(trail.iter().map(|reached| {
                let read = reached
                    .after
                    .map_or(String::new(), |character| visible::quoted(&character.to_string()));
                vec![
                    read,
                    states(&reached.nfa),
                    name(reached.subset),
                    name(reached.group.map(|group| minimal.groups[group][0])),
                ]
            }));
        }
    }
    Grid(rows)
}

fn marked(state: impl std::fmt::Display, is_start: bool, accepts: bool) -> String {
    format!("{}{state}{}", if is_start { "→ " } else { "  " }, if accepts { " *" } else { "" })
}
