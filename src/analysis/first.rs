//! FIRST: the terminals that a nonterminal's strings can start with.

use super::{TerminalSet, graph};
use crate::grammar::{Grammar, Symbol};

/// The symbols that can come first: all up to and including the first that can't vanish.
pub(super) fn leading<'a>(symbols: &'a [Symbol], nullable: &[bool]) -> &'a [Symbol] {
    let vanishes = |symbol: &Symbol| symbol.nonterminal().is_some_and(|rule| nullable[rule]);
    symbols.iter().position(|symbol| !vanishes(symbol)).map_or(symbols, |at| &symbols[..=at])
}

pub(super) fn first(grammar: &Grammar, nullable: &[bool]) -> Vec<TerminalSet> {
    let mut first = vec![TerminalSet::default(); grammar.nonterminals.len()];
    let mut includes = vec![Vec::new(); grammar.nonterminals.len()];
    for production in &grammar.productions {
        for &symbol in leading(&production.rhs, nullable) {
            match symbol {
                Symbol::Terminal(terminal) => first[production.lhs].insert(terminal),
                Symbol::Nonterminal(rule) => includes[production.lhs].push(rule),
            }
        }
    }
    graph::close(&mut first, &includes);
    first
}
