//! How a pattern becomes a DFA: each stage as a table and as DOT, the NFA as a drawing, and a sentence for each step.

pub(crate) mod diagram;
pub(crate) mod dot;
pub(crate) mod steps;
pub(crate) mod tables;

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::lexer::textbook::{Construction, NfaId, SubsetId};
use crate::report::formats::grid::Layout;
use crate::source::{plural, visible};

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, clap::ValueEnum)]
pub(crate) enum Stage {
    /// Thompson's NFA
    Nfa,
    /// The DFA whose states are sets of NFA states
    Subsets,
    /// The groups of DFA states, round by round
    Partitions,
    /// The minimal DFA
    Dfa,
    /// The states of all three after each character of the text
    Run,
}

impl Stage {
    pub const ALL: [Stage; 5] =
        [Stage::Nfa, Stage::Subsets, Stage::Partitions, Stage::Dfa, Stage::Run];

    pub fn title(self) -> &'static str {
        match self {
            Stage::Nfa => "NFA",
            Stage::Subsets => "Subsets",
            Stage::Partitions => "Partitions",
            Stage::Dfa => "Minimal DFA",
            Stage::Run => "Run",
        }
    }

    pub fn caption(self, built: &Construction, text: &str) -> String {
        match self {
            Stage::Nfa => {
                format!("{}, by Thompson's construction", plural(built.nfa.states().len(), "state"))
            }
            Stage::Subsets => plural(built.subsets.len(), "state"),
            Stage::Partitions => {
                format!("final after {}", plural(built.partitions.len() - 1, "round"))
            }
            Stage::Dfa => plural(built.minimal().groups.len(), "state"),
            Stage::Run => format!("of {}", visible::cited(text)),
        }
    }
}

fn braced(members: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", members.collect::<Vec<_>>().join(","))
}

fn states(states: &[NfaId]) -> String {
    braced(states.iter().map(|state| state.index().to_string()))
}

fn group(members: &[SubsetId]) -> String {
    braced(members.iter().map(SubsetId::to_string))
}

/// Every stage under a heading, and last the run of `text` if there is one.
pub(crate) fn write_all(
    built: &Construction,
    text: Option<&str>,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "In the tables, → marks the start state and * an accepting one.")?;
    let trail = built.trail(text);
    for stage in Stage::ALL.into_iter().filter(|&stage| stage != Stage::Run || text.is_some()) {
        writeln!(out, "\n{}: {}\n", stage.title(), stage.caption(built, text.unwrap_or_default()))?;
        tables::of(stage, built, &trail, "·").write(Layout::Text, out)?;
    }
    let Some(text) = text else { return Ok(()) };
    writeln!(out, "\n{}", steps::verdict(built, text, &trail))
}

pub(crate) fn json(built: &Construction, text: Option<&str>) -> Value {
    let numbers = |states: &[NfaId]| Vec::from_iter(states.iter().map(|state| state.index()));
    let subsets = Vec::from_iter(built.subsets.iter().map(|subset| numbers(&subset.states)));
    let mut value = json!({ "nfa": built.nfa.states().len(), "subsets": subsets, "minimal": built.minimal().groups.len() });
    text.into_iter().for_each(|text| value["accepted"] = built.accepts(text).into());
    value
}
