//! Items, and the textbook's two functions on sets of them: CLOSURE and GOTO.

use fixedbitset::FixedBitSet;

use super::rules::Rules;
use crate::analysis::{TerminalSet, graph};
use crate::grammar::{ProductionId, Symbol};

/// A production, with a dot after this many symbols of its right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub production: ProductionId,
    pub dot: u16,
}

impl Item {
    pub fn first_of(production: ProductionId) -> Self {
        Self { production, dot: 0 }
    }

    /// The item with its dot one symbol further on.
    pub fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

impl Rules {
    /// The symbols after the dot.
    #[inline]
    pub fn rest(&self, item: Item) -> &[Symbol] {
        &self.rhs(item.production)[item.dot.into()..]
    }

    /// The symbol right after the dot, or `None` if the item is complete.
    #[inline]
    pub fn next(&self, item: Item) -> Option<Symbol> {
        self.rest(item).first().copied()
    }

    /// The `kernel`, and then the items that it calls for, in the order in which one adds them on paper.
    pub fn closure(&self, kernel: &[Item]) -> Vec<Item> {
        let mut is_added = FixedBitSet::with_capacity(self.grammar.nonterminals.len());
        let (mut items, mut done) = (kernel.to_vec(), 0);
        while let Some(&item) = items.get(done) {
            if let Some(Symbol::Nonterminal(rule)) = self.next(item)
                && !is_added.put(rule.index())
            {
                items.extend(self.alternatives(rule).iter().copied().map(Item::first_of));
            }
            done += 1;
        }
        items
    }

    /// Each symbol that stands after a dot in `items`, with the index of each item that has it there. The
    /// symbols come in the order in which their transitions number new states.
    pub fn by_next_symbol(&self, items: &[Item]) -> Vec<(Symbol, usize)> {
        let mut first_seen = rustc_hash::FxHashMap::default();
        let waiting = items.iter().enumerate().filter_map(|(at, &item)| {
            let symbol = self.next(item)?;
            let order = match self.is_bison() {
                true => (self.number(symbol), self.rank(item.production)),
                false => (*first_seen.entry(symbol).or_insert(at), 0),
            };
            Some((order, symbol, at))
        });
        let mut waiting: Vec<_> = waiting.collect();
        waiting.sort_by_key(|&(order, ..)| order);
        waiting.into_iter().map(|(_, symbol, at)| (symbol, at)).collect()
    }

    /// The lookaheads of all the `items` of a closure, given those of its kernel, which come first.
    pub fn spread(&self, items: &[Item], kernel: &[TerminalSet]) -> Vec<TerminalSet> {
        // All the items that a closure adds for one rule have the same lookaheads.
        let mut slots = rustc_hash::FxHashMap::default();
        let lhs = |item: &Item| self.grammar.lhs(item.production);
        for item in &items[kernel.len()..] {
            let count = slots.len();
            slots.entry(lhs(item)).or_insert(count);
        }
        let mut sets = vec![TerminalSet::default(); slots.len()];
        let mut includes = vec![Vec::new(); slots.len()];
        for (at, item) in items.iter().enumerate() {
            let Some((Symbol::Nonterminal(rule), rest)) = self.rest(*item).split_first() else {
                continue;
            };
            let Some(&slot) = slots.get(rule) else { continue };
            sets[slot].union_with(&self.sets.first_of(rest.iter().copied()));
            match kernel.get(at) {
                _ if !self.sets.vanishes(rest) => {}
                Some(inherited) => sets[slot].union_with(inherited),
                None => includes[slot].push(slots[&lhs(item)]),
            }
        }
        graph::close(&mut sets, &includes);
        let added = items[kernel.len()..].iter().map(|item| sets[slots[&lhs(item)]].clone());
        kernel.iter().cloned().chain(added).collect()
    }
}
