//! The leftmost or the rightmost derivation: its productions, or the sentential forms that they make.

use std::collections::VecDeque;
use std::io::{self, Write};

use crate::report::formats::grid::{Layout, Sheet};

use crate::grammar::{ProductionId, Symbol};
use crate::machine::Machine;
use crate::tree::{self, Node};

/// A form is cut to this many symbols either side of the rule that is replaced next.
const REACH: usize = 40;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    Leftmost,
    Rightmost,
}

pub(crate) fn write_productions(
    machine: &Machine,
    order: Order,
    layout: Layout,
    out: &mut dyn Write,
) -> io::Result<()> {
    let language = &machine.setup().language;
    let row = |production: ProductionId| {
        [production.number().to_string(), language.words.production(production)]
    };
    let rows: Vec<_> = language.grammar.production_ids().map(row).collect();
    let mut sheet = Sheet::new(&["number", "production"], layout, out)?;
    let mut add =
        |node: Node| node.production().map_or(Ok(()), |production| sheet.add(&rows[production]));
    match order {
        Order::Leftmost => tree::for_each(machine, add)?,
        Order::Rightmost => {
            tree::rightmost(machine).into_iter().try_for_each(|(node, _)| add(node))?
        }
    }
    sheet.finish()
}

/// The forms of the derivation that the parser finds: the leftmost top-down, and the rightmost bottom-up.
pub(crate) fn write_forms(
    machine: &Machine,
    layout: Layout,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (grammar, words) = (&machine.setup().language.grammar, &machine.setup().language.words);
    let rightmost = machine.setup().language.lr.is_some().then(|| tree::rightmost(machine));
    // The symbols that have been passed, and those still to come, each with the one nearest the other last.
    let (mut done, mut stack) = (VecDeque::new(), vec![Symbol::Nonterminal(grammar.start)]);
    if let Some(nodes @ [(Node::Unfinished(_), _), ..]) = rightmost.as_deref() {
        let is_tree =
            |&&(node, depth): &&(Node, usize)| depth == 1 && !matches!(node, Node::Discarded(_));
        stack = nodes
            .iter()
            .rev()
            .filter(is_tree)
            .filter_map(|(node, _)| node.symbol(grammar))
            .collect();
    }
    let mut sheet = Sheet::new(&["", "sentential form", "by"], layout, out)?;
    sheet.add(&[
        " ".repeat(words.derives.chars().count()),
        words.sequence(&stack),
        String::new(),
    ])?;
    let mut add = |node: Node| {
        let top =
            stack.pop_if(|_| matches!(node, Node::Rule { .. } | Node::Token(_) | Node::Missing(_)));
        let Some(production) = node.production() else {
            done.extend(top);
            done.drain(..done.len().saturating_sub(REACH + 1));
            return Ok(());
        };
        match rightmost {
            Some(_) => stack.extend(grammar.rhs(production)),
            None => stack.extend(grammar.rhs(production).iter().rev()),
        }
        let mut shown: Vec<_> = done
            .iter()
            .skip(usize::from(done.len() > REACH))
            .chain(stack.iter().rev().take(REACH))
            .copied()
            .collect();
        let mut counts = [done.len(), stack.len()];
        if rightmost.is_some() {
            shown.reverse();
            counts.reverse();
        }
        let [before, after] = [(counts[0], "… "), (counts[1], " …")]
            .map(|(count, dots)| if count > REACH { dots } else { "" });
        let by =
            if layout == Layout::Text { String::new() } else { production.number().to_string() };
        sheet.add(&[words.derives.into(), format!("{before}{}{after}", words.sequence(&shown)), by])
    };
    match &rightmost {
        Some(nodes) => nodes.iter().try_for_each(|&(node, _)| add(node))?,
        None => tree::for_each(machine, add)?,
    }
    sheet.finish()
}
