//! The leftmost derivation and the parse tree, as text and as DOT, streamed in preorder.

use std::collections::VecDeque;
use std::io::{self, Write};

use super::{dot_string, faults};
use crate::grammar::Symbol;
use crate::machine::recovery::repair::WINDOW;
use crate::machine::{Event, Machine, Origin, ParserRecovery, Setup, Step};

/// The text tree shows this many levels of indentation, and then the depth as a number.
const INDENTED_LEVELS: usize = 32;

/// Whether `event` makes a node of the tree.
pub(crate) fn is_node(event: &Event) -> bool {
    event.pops() || matches!(event, Event::Discard { .. })
}

/// A node's text, and what recovery did to it, if anything.
pub(crate) fn label(setup: &Setup, event: &Event) -> (String, Option<String>) {
    let (grammar, words) = (&setup.language.grammar, &setup.language.words);
    match *event {
        Event::Expand { production, .. } => (words.rule(grammar.lhs(production)).into(), None),
        Event::Match { token } => {
            let edit = match token.origin {
                Origin::Read => None,
                Origin::Mended => Some("mended".into()),
                Origin::Inserted => Some("inserted".into()),
                Origin::Replaced => {
                    Some(format!("replaces {}", faults::found_text(setup, token.span)))
                }
            };
            (faults::labelled(setup, token), edit)
        }
        Event::Discard { token, .. } => (faults::labelled(setup, token), Some("discarded".into())),
        Event::Pop { symbol, .. } => (words.symbol(symbol).into(), Some("missing".into())),
        _ => (String::new(), None),
    }
}

/// The events that make nodes, less those that a repair takes back. Those that it still might
/// are held back.
fn standing(machine: &mut Machine) -> impl Iterator<Item = Event> {
    let delay =
        if machine.setup().settings.parser == ParserRecovery::Repair { WINDOW + 1 } else { 0 };
    let mut held: VecDeque<(Step, u64, Event)> = VecDeque::new();
    std::iter::from_fn(move || {
        loop {
            let is_safe = |&mut (_, matched, _): &mut (Step, u64, Event)| {
                matched + delay as u64 <= machine.counts().matched
            };
            if held.front_mut().is_some_and(is_safe) || machine.verdict().is_some() {
                return held.pop_front().map(|(.., event)| event);
            }
            match machine.skim(Step::MAX)? {
                Event::Repair { back_to, .. } => {
                    held.truncate(held.partition_point(|entry| entry.0 <= back_to))
                }
                event if is_node(&event) => {
                    held.push_back((machine.steps(), machine.counts().matched, event))
                }
                _ => {}
            }
        }
    })
}

pub(crate) fn write_derivation(machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
    let language = &machine.setup().language;
    let line = |production: crate::grammar::ProductionId| {
        format!("{} {}\n", production.number(), language.words.production(production))
    };
    let lines: Vec<String> = language.grammar.production_ids().map(line).collect();
    standing(&mut machine.clone()).try_for_each(|event| match event {
        Event::Expand { production, .. } => out.write_all(lines[production].as_bytes()),
        _ => Ok(()),
    })
}

/// A node whose children are still coming.
struct Parent {
    number: u64,
    children_left: usize,
}

struct Node<'a> {
    number: u64,
    /// From the root down.
    ancestors: &'a [Parent],
    text: &'a str,
    edit: Option<&'a str>,
    is_rule: bool,
}

/// Calls `visit` for each node in preorder, with ε as a leaf. After a rejection, what was left on
/// the stack is marked as not reached.
fn walk(machine: &Machine, mut visit: impl FnMut(Node) -> io::Result<()>) -> io::Result<()> {
    let setup = machine.setup();
    let (grammar, words) = (&setup.language.grammar, &setup.language.words);
    let (mut ancestors, mut number) = (Vec::<Parent>::new(), 0);
    // `children` is `None` for a discarded token, which stands for no symbol of its parent's.
    let mut add = |text: &str, edit: Option<&str>, is_rule, children: Option<usize>| {
        while ancestors.len() > 1 && ancestors.pop_if(|parent| parent.children_left == 0).is_some()
        {
        }
        if let Some(parent) = ancestors.last_mut().filter(|_| children.is_some()) {
            parent.children_left = parent.children_left.saturating_sub(1);
        }
        number += 1;
        visit(Node { number, ancestors: &ancestors, text, edit, is_rule })?;
        ancestors.extend(
            children
                .filter(|&count| count > 0)
                .map(|children_left| Parent { number, children_left }),
        );
        io::Result::Ok(())
    };
    let mut machine = machine.clone();
    for event in standing(&mut machine) {
        let (text, edit) = label(setup, &event);
        match event {
            Event::Expand { production, .. } if grammar.rhs(production).is_empty() => {
                add(&text, None, true, Some(1))?;
                add(words.epsilon, None, false, Some(0))?;
            }
            Event::Expand { production, .. } => {
                add(&text, None, true, Some(grammar.rhs(production).len()))?
            }
            Event::Discard { .. } => add(&text, edit.as_deref(), false, None)?,
            _ => add(
                &text,
                edit.as_deref(),
                matches!(event, Event::Pop { symbol: Symbol::Nonterminal(_), .. }),
                Some(0),
            )?,
        }
    }
    let unreached = machine.stack().symbols().take(machine.stack().len() - 1);
    unreached.into_iter().try_for_each(|symbol| {
        add(words.symbol(symbol), Some("not reached"), symbol.nonterminal().is_some(), Some(0))
    })
}

pub(crate) fn write_tree(machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
    let mut line = String::new();
    walk(machine, |Node { ancestors, text, edit, .. }| {
        line.clear();
        let shown = &ancestors[..ancestors.len().min(INDENTED_LEVELS)];
        for (at, parent) in shown.iter().enumerate() {
            line.push_str(match (at + 1 == ancestors.len(), parent.children_left == 0) {
                (true, true) => "└─ ",
                (true, false) => "├─ ",
                (false, true) => "   ",
                (false, false) => "│  ",
            });
        }
        if shown.len() < ancestors.len() {
            line.push_str(&format!("[{}] ", ancestors.len()));
        }
        match edit {
            Some(edit) => writeln!(out, "{line}{text}  ({edit})"),
            None => writeln!(out, "{line}{text}"),
        }
    })
}

pub(crate) fn write_dot(machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "digraph parse {{\n  ordering=out;\n  node [shape=box, style=rounded];\n  edge [arrowhead=none];"
    )?;
    walk(machine, |Node { number, ancestors, text, edit, is_rule }| {
        let label = dot_string(&edit.map_or(text.into(), |edit| format!("{text} ({edit})")));
        let shape = if is_rule { ", shape=plaintext" } else { "" };
        let mark = if edit.is_some() { ", style=dashed, color=red, fontcolor=red" } else { "" };
        writeln!(out, "  n{number} [label={label}{shape}{mark}];")?;
        ancestors
            .last()
            .map_or(Ok(()), |parent| writeln!(out, "  n{} -> n{number};", parent.number))
    })?;
    writeln!(out, "}}")
}
