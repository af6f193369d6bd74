//! The LL(1) table.

use std::collections::BTreeMap;

use super::Sets;
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};

#[derive(Clone, Copy, Debug)]
enum Cell {
    Empty,
    One(ProductionId),
    /// An index into the conflicts.
    Several(u32),
}

#[derive(Debug)]
pub(crate) struct Table {
    columns: usize,
    cells: Vec<Cell>,
    conflicts: Vec<((NonterminalId, TerminalId), Vec<ProductionId>)>,
}

impl Table {
    pub(super) fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let columns = grammar.terminals.len();
        let mut cells = vec![Cell::Empty; grammar.nonterminals.len() * columns];
        let mut conflicts: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for production in grammar.production_ids() {
            let (rule, rhs) = (grammar.lhs(production), grammar.rhs(production));
            let mut lookaheads = sets.first_of(rhs.iter().copied());
            if sets.vanishes(rhs) {
                lookaheads.union_with(&sets.follow[rule]);
            }
            for terminal in lookaheads.iter() {
                let cell = &mut cells[rule.index() * columns + terminal.index()];
                match std::mem::replace(cell, Cell::Several(0)) {
                    Cell::Empty => *cell = Cell::One(production),
                    Cell::One(other) => {
                        _ = conflicts.insert((rule, terminal), vec![other, production])
                    }
                    Cell::Several(_) => {
                        conflicts.entry((rule, terminal)).or_default().push(production)
                    }
                }
            }
        }
        // A conflicted cell takes the production that consumes the token over one that vanishes,
        // then the earliest.
        for (index, (&(rule, terminal), rivals)) in (0..).zip(&mut conflicts) {
            cells[rule.index() * columns + terminal.index()] = Cell::Several(index);
            rivals.sort_by_cached_key(|&rival| !sets.starts_with(grammar.rhs(rival), terminal));
        }
        Self { columns, cells, conflicts: conflicts.into_iter().collect() }
    }

    /// The productions in a cell, the one to take by default first.
    #[inline]
    pub fn cell(&self, rule: NonterminalId, terminal: TerminalId) -> &[ProductionId] {
        match &self.cells[rule.index() * self.columns + terminal.index()] {
            Cell::Empty => &[],
            Cell::One(production) => std::slice::from_ref(production),
            Cell::Several(index) => &self.conflicts[*index as usize].1,
        }
    }

    /// The numbers of the productions in a cell, in order.
    pub fn numbers(&self, rule: NonterminalId, terminal: TerminalId) -> Vec<usize> {
        let mut numbers: Vec<_> = self.cell(rule, terminal).iter().map(|p| p.number()).collect();
        numbers.sort_unstable();
        numbers
    }

    /// The cells that hold more than one production, row by row.
    pub fn conflicts(&self) -> impl Iterator<Item = (NonterminalId, TerminalId)> {
        self.conflicts.iter().map(|conflict| conflict.0)
    }
}
