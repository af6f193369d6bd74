//! Each stage for Graphviz. The partitions are the subsets with a box around each final group.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::{Stage, group, states};
use crate::lexer::textbook::{Construction, SubsetId};
use crate::report::formats::dot::dot_string;

pub(crate) fn write(stage: Stage, built: &Construction, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "digraph automaton {{\n  rankdir=LR;\n  start [shape=none, label=\"\", width=0];\n  start -> s0;"
    )?;
    let minimal = built.minimal();
    match stage {
        Stage::Nfa | Stage::Run => {
            for state in built.nfa.states() {
                node(
                    state.index(),
                    &state.index().to_string(),
                    state == built.nfa.accepting(),
                    out,
                )?;
            }
            built
                .nfa
                .edges
                .iter()
                .try_for_each(|it| edge(it.from.index(), it.to.index(), &built.label(it), out))?;
        }
        Stage::Subsets | Stage::Partitions => {
            for (at, subset) in built.subsets.iter().enumerate() {
                let members = if stage == Stage::Subsets {
                    format!(" {}", states(&subset.states))
                } else {
                    String::new()
                };
                node(at, &format!("{}{members}", SubsetId::new(at)), subset.accepts, out)?;
                edges(built, at, subset.next.iter().map(|to| to.map(SubsetId::index)), out)?;
            }
            for (at, members) in
                minimal.groups.iter().enumerate().filter(|_| stage == Stage::Partitions)
            {
                let members = String::from_iter(
                    members.iter().map(|member| format!(" s{};", member.index())),
                );
                writeln!(out, "  subgraph cluster_{at} {{ style=\"rounded,dashed\";{members} }}")?;
            }
        }
        Stage::Dfa => {
            for (at, members) in minimal.groups.iter().enumerate() {
                let first = &built.subsets[members[0]];
                node(at, &group(members), first.accepts, out)?;
                edges(
                    built,
                    at,
                    minimal.targets(first).iter().map(|to| to.map(|to| to.index())),
                    out,
                )?;
            }
        }
    }
    writeln!(out, "}}")
}

fn node(state: usize, label: &str, accepts: bool, out: &mut dyn Write) -> io::Result<()> {
    let shape = if label.len() > 5 { "ellipse" } else { "circle" };
    writeln!(
        out,
        "  s{state} [label={}, shape={shape}{}];",
        dot_string(label),
        if accepts { ", peripheries=2" } else { "" }
    )
}

fn edge(from: usize, to: usize, label: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "  s{from} -> s{to} [label={}];", dot_string(label))
}

/// One arrow to each of the `targets`, with all the symbols that lead there.
fn edges(
    built: &Construction,
    from: usize,
    targets: impl Iterator<Item = Option<usize>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut labels: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
    for (to, (_, label)) in targets.zip(&built.symbols) {
        to.into_iter().for_each(|to| labels.entry(to).or_default().push(label));
    }
    labels.iter().try_for_each(|(&to, labels)| edge(from, to, &labels.join(", "), out))
}
