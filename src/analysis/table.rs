//! The LL(1) table.

use rustc_hash::FxHashMap;

use super::Sets;
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};

#[derive(Debug)]
pub(crate) struct Table {
    columns: usize,
    /// Each is an index into `contents`. Most are 0, for the empty one, and take no memory.
    cells: Vec<u32>,
    contents: Vec<Vec<ProductionId>>,
    conflicts: Vec<(NonterminalId, TerminalId)>,
}

impl Table {
    pub(super) fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let columns = grammar.terminals.len();
        let alone = grammar.production_ids().map(|production| vec![production]);
        let mut contents: Vec<_> = [Vec::new()].into_iter().chain(alone).collect();
        let (mut cells, mut conflicts) =
            (vec![0; grammar.nonterminals.len() * columns], Vec::new());
        for rule in grammar.nonterminal_ids() {
            let (row, first) = (&mut cells[rule.index() * columns..][..columns], conflicts.len());
            let productions = &grammar.nonterminals[rule].productions;
            // A conflicted cell takes the production that consumes the token over one that
            // vanishes, then the earliest. So they are put in in that order.
            let consuming =
                productions.iter().map(|&p| (p, sets.first_of(grammar.rhs(p).iter().copied())));
            let vanishing = productions.iter().filter(|&&p| sets.vanishes(grammar.rhs(p)));
            for (production, lookaheads) in
                consuming.chain(vanishing.map(|&p| (p, sets.follow[rule].clone())))
            {
                let mut joined = FxHashMap::default();
                for terminal in lookaheads.iter() {
                    let cell = &mut row[terminal.index()];
                    let (before, rivals) = (*cell, &contents[*cell as usize]);
                    if rivals.len() == 1 && rivals[0] != production {
                        conflicts.push((rule, terminal));
                    }
                    *cell = match before {
                        0 => production.number() as u32,
                        _ => *joined
                            .entry(before)
                            .or_insert_with(|| join(&mut contents, before, production)),
                    };
                }
            }
            conflicts[first..].sort_unstable();
        }
        Self { columns, cells, contents, conflicts }
    }

    /// The productions in a cell, the one to take by default first.
    #[inline]
    pub fn cell(&self, rule: NonterminalId, terminal: TerminalId) -> &[ProductionId] {
        &self.contents[self.cells[rule.index() * self.columns + terminal.index()] as usize]
    }

    /// The numbers of the productions in a cell, in order.
    pub fn numbers(&self, rule: NonterminalId, terminal: TerminalId) -> Vec<usize> {
        let mut numbers: Vec<_> = self.cell(rule, terminal).iter().map(|p| p.number()).collect();
        numbers.sort_unstable();
        numbers
    }

    /// The cells that hold more than one production, row by row.
    pub fn conflicts(&self) -> impl ExactSizeIterator<Item = (NonterminalId, TerminalId)> {
        self.conflicts.iter().copied()
    }
}

/// The index of the contents at `index` with `production` among them.
fn join(contents: &mut Vec<Vec<ProductionId>>, index: u32, production: ProductionId) -> u32 {
    let rivals = &contents[index as usize];
    if rivals.contains(&production) {
        return index;
    }
    contents.push([rivals, &[production][..]].concat());
    contents.len() as u32 - 1
}
