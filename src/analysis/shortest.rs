//! The shortest string that each nonterminal derives: Knuth's generalisation of Dijkstra's
//! algorithm (1977), in O(n log n).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

/// By nonterminal: the productions that mention it, once for each mention.
pub(super) fn mentions(grammar: &Grammar) -> Vec<Vec<ProductionId>> {
    let mut mentions = vec![Vec::new(); grammar.nonterminals.len()];
    for production in grammar.production_ids() {
        let rules = grammar.rhs(production).iter().filter_map(|symbol| symbol.nonterminal());
        rules.for_each(|rule| mentions[rule].push(production));
    }
    mentions
}

pub(crate) struct Shortest {
    /// By nonterminal: the length of its shortest string and the production that starts it.
    best: Vec<Option<(usize, ProductionId)>>,
}

impl Shortest {
    pub fn new(grammar: &Grammar) -> Self {
        let mut shortest = Self { best: vec![None; grammar.nonterminals.len()] };
        let mentions = mentions(grammar);
        let rules = |p| grammar.rhs(p).iter().filter_map(|symbol| symbol.nonterminal()).count();
        let mut unknown: Vec<usize> = grammar.production_ids().map(rules).collect();
        let known = grammar.production_ids().filter(|&p| unknown[p] == 0);
        let mut queue: BinaryHeap<_> = known.map(|p| Reverse((grammar.rhs(p).len(), p))).collect();
        while let Some(Reverse((length, production))) = queue.pop() {
            let rule = grammar.lhs(production);
            if shortest.best[rule].is_none() {
                shortest.best[rule] = Some((length, production));
                for &user in &mentions[rule] {
                    unknown[user] -= 1;
                    let length = (unknown[user] == 0).then(|| shortest.length(grammar.rhs(user)));
                    queue.extend(length.flatten().map(|length| Reverse((length, user))));
                }
            }
        }
        shortest
    }

    /// Whether `rule` derives any string of terminals at all.
    pub fn is_productive(&self, rule: NonterminalId) -> bool {
        self.best[rule].is_some()
    }

    /// The length of the shortest string that `symbols` derive, if they derive any.
    pub fn length(&self, symbols: &[Symbol]) -> Option<usize> {
        symbols.iter().try_fold(0, |sum: usize, symbol| {
            let length = symbol.nonterminal().map_or(Some(1), |rule| Some(self.best[rule]?.0))?;
            Some(sum.saturating_add(length))
        })
    }

    /// The production that starts the shortest string of `rule`.
    pub fn production(&self, rule: NonterminalId) -> Option<ProductionId> {
        Some(self.best[rule]?.1)
    }
}
