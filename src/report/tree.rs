//! The parse tree in each of its formats, streamed in preorder.

use std::io::{self, Write};

use super::grid::Layout;
use super::{dot_string, faults, json, latex, nodes};
use crate::grammar::Symbol;
use crate::machine::{Event, Machine, Origin, Setup, Token};
pub(crate) use nodes::is_node;

/// The text tree shows this many levels of indentation, and then the depth as a number.
const INDENTED_LEVELS: usize = 32;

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
    /// `None` for ε.
    symbol: Option<Symbol>,
    token: Option<Token>,
}

/// Calls `visit` for each node in preorder, with ε as a leaf. After a rejection, what was left on
/// the stack is marked as not reached.
fn walk(machine: &Machine, mut visit: impl FnMut(Node) -> io::Result<()>) -> io::Result<()> {
    let setup = machine.setup();
    let (grammar, words) = (&setup.language.grammar, &setup.language.words);
    let (mut ancestors, mut number) = (Vec::<Parent>::new(), 0);
    // `children` is `None` for a discarded token, which stands for no symbol of its parent's.
    let mut add = |text: &str, edit: Option<&str>, symbol, token, children: Option<usize>| {
        while ancestors.len() > 1 && ancestors.pop_if(|parent| parent.children_left == 0).is_some()
        {
        }
        if let Some(parent) = ancestors.last_mut().filter(|_| children.is_some()) {
            parent.children_left = parent.children_left.saturating_sub(1);
        }
        number += 1;
        visit(Node { number, ancestors: &ancestors, text, edit, symbol, token })?;
        ancestors.extend(
            children
                .filter(|&count| count > 0)
                .map(|children_left| Parent { number, children_left }),
        );
        io::Result::Ok(())
    };
    let unreached = nodes::each(machine, |event| {
        let (text, edit) = label(setup, &event);
        match event {
            Event::Expand { production, .. } => {
                let (rule, count) =
                    (Symbol::Nonterminal(grammar.lhs(production)), grammar.rhs(production).len());
                add(&text, None, Some(rule), None, Some(count.max(1)))?;
                if count == 0 { add(words.epsilon, None, None, None, Some(0)) } else { Ok(()) }
            }
            Event::Pop { symbol, .. } => add(&text, edit.as_deref(), Some(symbol), None, Some(0)),
            _ => {
                let (token, children) = (event.token(), event.pops().then_some(0));
                add(
                    &text,
                    edit.as_deref(),
                    token.map(|token| Symbol::Terminal(token.terminal)),
                    token,
                    children,
                )
            }
        }
    })?;
    unreached.into_iter().try_for_each(|symbol| {
        add(words.symbol(symbol), Some("not reached"), Some(symbol), None, Some(0))
    })
}

/// One line. The children of EBNF helpers are their parents', and ε and `$` make no node.
pub(crate) fn write_json(machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
    let (setup, grammar) = (machine.setup(), &machine.setup().language.grammar);
    // The depths of the rules whose lists of children are open, and whether the last list has one.
    let (mut open, mut has_sibling) = (Vec::new(), false);
    walk(machine, |Node { ancestors, edit, symbol, token, .. }| {
        let is_shown = |symbol: &Symbol| match *symbol {
            Symbol::Nonterminal(rule) => !grammar.nonterminals[rule].helper,
            // There is one root, so what is discarded before it has no place.
            Symbol::Terminal(terminal) => terminal != grammar.end() && !ancestors.is_empty(),
        };
        while open.pop_if(|depth| *depth >= ancestors.len()).is_some() {
            out.write_all(b"]}")?;
            has_sibling = true;
        }
        let Some(symbol) = symbol.filter(is_shown) else { return Ok(()) };
        out.write_all(if has_sibling { b",{" } else { b"{" })?;
        let mut field = |name: &str, text: &str| {
            out.write_all(name.as_bytes())?;
            json::write(out, &text)
        };
        has_sibling = symbol.terminal().is_some();
        field(if has_sibling { "\"token\":" } else { "\"rule\":" }, grammar.name(symbol))?;
        edit.map_or(Ok(()), |edit| field(",\"recovery\":", edit))?;
        if let Some(token) = token {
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
            walk(machine, |Node { ancestors, text, edit, .. }| {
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
    walk(machine, |Node { number, ancestors, text, edit, symbol, .. }| {
        let is_rule = symbol.and_then(Symbol::nonterminal).is_some();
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
