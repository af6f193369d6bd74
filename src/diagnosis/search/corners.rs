//! The left corners of a rule: the symbols that a tree for it can have on its left edge.
//!
//! Once a corner has been read, what is left of the rule is found by climbing from that corner. In
//! `E → E + T | T`, with `T` read, one climbs by `E → T`, and then stops, or climbs by `E → E + T` and reads
//! `+ T`. This is the left-corner transform of Rosenkrantz and Lewis (1970).

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::pieces::Yields;
use crate::analysis::{TerminalSet, graph};
use crate::grammar::{NonterminalId, ProductionId, Symbol};

/// What is left of a rule after one of its corners.
#[derive(Default)]
pub(super) struct Corner {
    /// The productions that start with the corner, and lead on to the rule.
    pub climbs: Vec<ProductionId>,
    /// The fewest tokens that are left, and the climb that leads to those. The rule itself needs no climb.
    pub least: usize,
    pub best: Option<ProductionId>,
    /// The terminals that can come next within the rule.
    pub first: TerminalSet,
    /// Whether the best climbs, from here up to the rule, are all by productions of one symbol.
    by_units: bool,
}

impl Corner {
    /// Whether the rule ends with this corner, so that nothing is left to read or to choose.
    pub fn ends_the_rule(&self) -> bool {
        self.by_units && self.first.is_empty()
    }
}

pub(super) struct Corners {
    pub all: BTreeMap<Symbol, Corner>,
    /// The productions of ε among those of the corners.
    pub empty: Vec<ProductionId>,
}

impl Corners {
    pub fn of(yields: &Yields, rule: NonterminalId) -> Self {
        let (grammar, sets) = (&yields.rules.grammar, &yields.rules.sets);
        let (mut all, mut empty, mut climbs) = (BTreeMap::new(), Vec::new(), Vec::new());
        let mut queue = BinaryHeap::from([Reverse((0, Symbol::Nonterminal(rule), None))]);
        while let Some(Reverse((least, symbol, best))) = queue.pop() {
            if all.contains_key(&symbol) {
                continue;
            }
            let by_units = best.is_none_or(|climb| {
                let above = all.get(&Symbol::Nonterminal(grammar.lhs(climb)));
                grammar.rhs(climb).len() == 1 && above.is_some_and(|above: &Corner| above.by_units)
            });
            all.insert(symbol, Corner { least, best, by_units, ..Corner::default() });
            for &production in
                symbol.nonterminal().map_or(&[][..], |inner| yields.rules.alternatives(inner))
            {
                match grammar.rhs(production) {
                    [] => empty.push(production),
                    rhs if yields.length(rhs).is_none() => {}
                    [corner, rest @ ..] => {
                        let least = yields.length(rest).unwrap_or(0).saturating_add(least);
                        queue.push(Reverse((least, *corner, Some(production))));
                        climbs.push(production);
                    }
                }
            }
        }
        let symbols: Vec<Symbol> = all.keys().copied().collect();
        let index = |symbol| symbols.partition_point(|&known| known < symbol);
        let mut firsts = vec![TerminalSet::default(); symbols.len()];
        let mut includes = vec![Vec::new(); symbols.len()];
        for production in climbs {
            let (corner, rest) = (grammar.rhs(production)[0], &grammar.rhs(production)[1..]);
            firsts[index(corner)].union_with(&sets.first_of(rest.iter().copied()));
            let above = index(Symbol::Nonterminal(grammar.lhs(production)));
            includes[index(corner)].extend(sets.vanishes(rest).then_some(above));
            all.entry(corner).or_default().climbs.push(production);
        }
        graph::close(&mut firsts, &includes);
        all.values_mut().zip(firsts).for_each(|(corner, first)| corner.first = first);
        Self { all, empty }
    }
}
