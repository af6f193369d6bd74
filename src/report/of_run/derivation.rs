//! The leftmost derivation: its productions, or the sentential forms that they make.

use std::collections::VecDeque;
use std::io::{self, Write};

use crate::report::formats::grid::{Layout, Sheet};

use crate::grammar::{ProductionId, Symbol};
use crate::machine::Machine;
use crate::tree::{self, Node};

/// A form is cut to this many symbols either side of its leftmost rule.
const REACH: usize = 40;

pub(crate) fn write_productions(
    machine: &Machine,
    layout: Layout,
    out: &mut dyn Write,
) -> io::Result<()> {
    let language = &machine.setup().language;
    let row = |production: ProductionId| {
        [production.number().to_string(), language.words.production(production)]
    };
    let rows: Vec<_> = language.grammar.production_ids().map(row).collect();
    let mut sheet = Sheet::new(&["number", "production"], layout, out)?;
    tree::for_each(machine, |node| {
        node.production().map_or(Ok(()), |production| sheet.add(&rows[production]))
    })?;
    sheet.finish()
}

pub(crate) fn write_forms(
    machine: &Machine,
    layout: Layout,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (grammar, words) = (&machine.setup().language.grammar, &machine.setup().language.words);
    let (mut done, mut stack) = (VecDeque::new(), vec![Symbol::Nonterminal(grammar.start)]);
    let mut sheet = Sheet::new(&["", "sentential form", "by"], layout, out)?;
    sheet.add(&[
        " ".repeat(words.derives.chars().count()),
        words.rule(grammar.start).into(),
        String::new(),
    ])?;
    tree::for_each(machine, |node| {
        let top =
            stack.pop_if(|_| matches!(node, Node::Rule { .. } | Node::Token(_) | Node::Missing(_)));
        let Some(production) = node.production() else {
            done.extend(top);
            done.drain(..done.len().saturating_sub(REACH + 1));
            return Ok(());
        };
        stack.extend(grammar.rhs(production).iter().rev());
        let shown: Vec<_> = done
            .iter()
            .skip(usize::from(done.len() > REACH))
            .chain(stack.iter().rev().take(REACH))
            .copied()
            .collect();
        let [before, after] = [(done.len(), "… "), (stack.len(), " …")]
            .map(|(count, dots)| if count > REACH { dots } else { "" });
        let by =
            if layout == Layout::Text { String::new() } else { production.number().to_string() };
        sheet.add(&[words.derives.into(), format!("{before}{}{after}", words.sequence(&shown)), by])
    })?;
    sheet.finish()
}
