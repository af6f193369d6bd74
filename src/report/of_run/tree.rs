//! The parse tree in each of its formats, written as its nodes come.

use std::io::{self, Write};

use super::faults;
use crate::grammar::Symbol;
use crate::machine::{Machine, Origin, Setup};
use crate::report::formats::dot::dot_string;
use crate::report::formats::grid::Layout;
use crate::report::formats::{json, latex};
use crate::tree::{self, Ancestor, Node, Outline};

/// The text tree shows this many levels of indentation, and then the depth as a number.
const INDENTED_LEVELS: usize = 32;

/// A node's text, and a word on what recovery did to the node, if anything.
pub(crate) fn label(setup: &Setup, node: Node) -> (String, Option<String>) {
    let (grammar, words) = (&setup.language.grammar, &setup.language.words);
    match node {
        Node::Rule { production, .. } => (words.rule(grammar.lhs(production)).into(), None),
        Node::Unfinished(_) => (words.rule(grammar.start).into(), Some("not finished".into())),
        Node::Empty => (words.epsilon.into(), None),
        Node::Token(token) => {
            let edit = match token.origin {
                Origin::Read => None,
                Origin::Mended => Some("mended".into()),
                Origin::Inserted if grammar.is_error_token(token.terminal) => {
                    Some("shifted by recovery".into())
                }
                Origin::Inserted => Some("inserted".into()),
                Origin::Replaced => {
                    Some(format!("replaces {}", faults::found_text(setup, token.span)))
                }
            };
            (faults::labelled(setup, token), edit)
        }
        Node::Discarded(token) => (faults::labelled(setup, token), Some("discarded".into())),
        Node::Missing(symbol) => (words.symbol(symbol).into(), Some("missing".into())),
        Node::Unreached(symbol) => (words.symbol(symbol).into(), Some("not reached".into())),
    }
}

/// A node with its place and its label.
struct Shown<'a> {
    node: Node,
    number: u64,
    /// The node's ancestors, from the root down.
    ancestors: &'a [Ancestor],
    text: &'a str,
    edit: Option<&'a str>,
}

/// Calls `visit` for each node, parents first.
fn walk(machine: &Machine, mut visit: impl FnMut(Shown) -> io::Result<()>) -> io::Result<()> {
    let (setup, mut outline) = (machine.setup(), Outline::default());
    tree::for_each(machine, |node| {
        let (text, edit) = label(setup, node);
        let (number, ancestors) = outline.place(&setup.language.grammar, node);
        visit(Shown { node, number, ancestors, text: &text, edit: edit.as_deref() })
    })
}

/// The tree on one line. The children of EBNF helpers are their parents', and ε and `$` make no node.
pub(crate) fn write_json(machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
    let (setup, grammar) = (machine.setup(), &machine.setup().language.grammar);
    // The depths of the rules whose lists of children are open, and whether the last list has one.
    let (mut open, mut has_sibling) = (Vec::new(), false);
    walk(machine, |Shown { node, ancestors, edit, .. }| {
        let is_shown = |symbol: &Symbol| match *symbol {
            Symbol::Nonterminal(rule) => !grammar.nonterminals[rule].helper,
            // There is one root, so what is discarded before it has no place.
            Symbol::Terminal(terminal) => terminal != grammar.end() && !ancestors.is_empty(),
        };
        while open.pop_if(|depth| *depth >= ancestors.len()).is_some() {
            out.write_all(b"]}")?;
            has_sibling = true;
        }
        let Some(symbol) = node.symbol(grammar).filter(is_shown) else { return Ok(()) };
        out.write_all(if has_sibling { b",{" } else { b"{" })?;
        let mut field = |name: &str, text: &str| {
            out.write_all(name.as_bytes())?;
            json::write(out, &text)
        };
        has_sibling = symbol.terminal().is_some();
        field(if has_sibling { "\"token\":" } else { "\"rule\":" }, grammar.name(symbol))?;
        edit.map_or(Ok(()), |edit| field(",\"recovery\":", edit))?;
        if let Some(token) = node.token() {
            field(",\"text\":", faults::text(setup, token))?;
            let place = setup.input.place(token.span.start);
            write!(out, ",\"line\":{},\"column\":{}", place.line, place.column)?;
        }
        open.extend((!has_sibling).then_some(ancestors.len()));
        out.write_all(if has_sibling { b"}" } else { b",\"children\":[" })
    })?;
    writeln!(out, "{}", "]}".repeat(open.len()))
}

pub(crate) fn write_tree(machine: &Machine, layout: Layout, out: &mut dyn Write) -> io::Result<()> {
    match layout {
        Layout::Latex => {
            let mut nodes = Vec::new();
            walk(machine, |Shown { ancestors, text, edit, .. }| {
                nodes.push((
                    ancestors.len(),
                    edit.map_or(text.into(), |edit| format!("{text} ({edit})")),
                ));
                Ok(())
            })?;
            latex::tree(&nodes, out)
        }
        Layout::Markdown => {
            // Only the root starts a line, so only its name could close the fence.
            let language = &machine.setup().language;
            let fence =
                "`".repeat(3 + language.words.rule(language.grammar.start).matches('`').count());
            writeln!(out, "{fence}text")?;
            write_indented(machine, out)?;
            writeln!(out, "{fence}")
        }
        Layout::Text | Layout::Tsv => write_indented(machine, out),
    }
}

fn write_indented(machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
    let mut line = String::new();
    walk(machine, |Shown { ancestors, text, edit, .. }| {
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
    walk(machine, |Shown { node, number, ancestors, text, edit }| {
        let is_rule =
            node.symbol(&machine.setup().language.grammar).and_then(Symbol::nonterminal).is_some();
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
