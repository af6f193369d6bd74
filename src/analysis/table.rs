//! The LL(1) table.

use rustc_hash::FxHashMap;

use super::Sets;
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};
use crate::progress;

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
            progress::tick();
            let (row, first) = (&mut cells[rule.index() * columns..][..columns], conflicts.len());
            let productions = &grammar.nonterminals[rule].productions;
            // A conflicted cell takes the production that consumes the token over one that
            // vanishes, then the earliest. So they are put in in that order.
            let starts = |production| sets.first_of(grammar.rhs(production).iter().copied());
            let consuming = productions.iter().map(|&p| (p, starts(p).iter().collect::<Vec<_>>()));
            let vanishing =
                productions.iter().filter(|&&p| sets.vanishes(grammar.rhs(p))).map(|&p| {
                    let known = starts(p);
                    (
                        p,
                        sets.follow[rule]
                            .iter()
                            .filter(|&terminal| !known.contains(terminal))
                            .collect(),
                    )
                });
            // Until the row is done, an index past `contents` is a link: what a cell held, and one more.
            let (mut links, base) = (Vec::new(), contents.len() as u32);
            for (production, lookaheads) in consuming.chain(vanishing) {
                let mut joined = FxHashMap::default();
                for terminal in lookaheads {
                    let cell = &mut row[terminal.index()];
                    conflicts.extend((1..base).contains(cell).then_some((rule, terminal)));
                    *cell = match *cell {
                        0 => production.number() as u32,
                        before => *joined.entry(before).or_insert_with(|| {
                            links.push((before, production));
                            base + links.len() as u32 - 1
                        }),
                    };
                }
            }
            let mut written = FxHashMap::default();
            for &(_, terminal) in &conflicts[first..] {
                let cell = &mut row[terminal.index()];
                *cell = *written
                    .entry(*cell)
                    .or_insert_with(|| write_out(&mut contents, &links, base, *cell));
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

/// Adds to `contents` the productions that the link at `index` comes to, and gives their index.
fn write_out(
    contents: &mut Vec<Vec<ProductionId>>,
    links: &[(u32, ProductionId)],
    base: u32,
    mut index: u32,
) -> u32 {
    let mut rivals = Vec::new();
    while let Some(link) = index.checked_sub(base) {
        let (before, production) = links[link as usize];
        rivals.push(production);
        index = before;
    }
    rivals.extend(&contents[index as usize]);
    rivals.reverse();
    contents.push(rivals);
    contents.len() as u32 - 1
}
