//! What can be worked out from a grammar alone. One calculation a file.
//!
//! A grammar goes in, and its nullable rules, FIRST and FOLLOW sets and LL(1) table come out. For `S → ( S
//! ) S | ε`, `S` is nullable, FIRST is `{ ( }` and FOLLOW is `{ ), $ }`. So the table takes the first
//! production under `(`, and the second under `)` and `$`.

mod first;
mod follow;
pub(crate) mod graph;
pub(crate) mod lookahead;
mod nullable;
pub(crate) mod operators;
pub(crate) mod recursion;
mod set;
pub(crate) mod shortest;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod worksheet;

pub(crate) use set::TerminalSet;
pub(crate) use table::Table;

use crate::grammar::{Grammar, Symbol, TerminalId};

/// Nullable, FIRST and FOLLOW, indexed by nonterminal. FIRST holds no ε: see `nullable`.
#[derive(Clone, Debug)]
pub(crate) struct Sets {
    pub nullable: Vec<bool>,
    pub first: Vec<TerminalSet>,
    pub follow: Vec<TerminalSet>,
}

impl Sets {
    pub fn new(grammar: &Grammar) -> Self {
        let nullable = nullable::nullable(grammar);
        let first = first::first(grammar, &nullable);
        let follow = follow::follow(grammar, &nullable, &first);
        Self { nullable, first, follow }
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|rule| self.nullable[rule])
    }

    pub fn vanishes(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// The symbols that can come first: all up to and including the first that can't vanish.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        first::leading(symbols, &self.nullable)
    }

    /// FIRST of a sequence.
    pub fn first_of(&self, symbols: impl IntoIterator<Item = Symbol>) -> TerminalSet {
        let mut first = TerminalSet::default();
        for symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => first.insert(terminal),
                Symbol::Nonterminal(rule) => first.union_with(&self.first[rule]),
            }
            if !self.is_nullable(symbol) {
                break;
            }
        }
        first
    }

    /// Whether `terminal` is in FIRST of `symbols`.
    pub fn starts_with(&self, symbols: &[Symbol], terminal: TerminalId) -> bool {
        first::leading(symbols, &self.nullable).iter().any(|&symbol| match symbol {
            Symbol::Terminal(leading) => leading == terminal,
            Symbol::Nonterminal(rule) => self.first[rule].contains(terminal),
        })
    }
}

/// All that a parser needs to know of a grammar.
#[derive(Debug)]
pub(crate) struct Analysis {
    pub sets: Sets,
    pub table: Table,
    /// For each nonterminal: whether it is left-recursive.
    pub left_recursive: Vec<bool>,
    /// For each production: whether its last symbol carries on a right-recursive list.
    pub continues_list: Vec<bool>,
}

impl Analysis {
    pub fn new(grammar: &Grammar) -> Self {
        let sets = Sets::new(grammar);
        let mut left_recursive = vec![false; grammar.nonterminals.len()];
        for rule in recursion::left_recursive_groups(grammar, &sets).into_iter().flatten() {
            left_recursive[rule] = true;
        }
        let (table, continues_list) = (Table::new(grammar, &sets), recursion::list_tails(grammar));
        Self { sets, table, left_recursive, continues_list }
    }

    pub fn has_left_recursion(&self) -> bool {
        self.left_recursive.contains(&true)
    }

    pub fn is_ll1(&self) -> bool {
        self.table.conflicts().next().is_none() && !self.has_left_recursion()
    }
}
