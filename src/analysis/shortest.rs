//! The shortest string that each nonterminal derives: Knuth's generalisation of Dijkstra's
//! algorithm (1977), in O(n log n).

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::recursion::Position;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

/// For each nonterminal: the productions that mention it, once for each mention.
pub(crate) fn mentions(grammar: &Grammar) -> Vec<Vec<ProductionId>> {
    let mut mentions = vec![Vec::new(); grammar.nonterminals.len()];
    for production in grammar.production_ids() {
        let rules = grammar.rhs(production).iter().filter_map(|symbol| symbol.nonterminal());
        rules.for_each(|rule| mentions[rule].push(production));
    }
    mentions
}

pub(crate) struct Shortest {
    /// For each nonterminal: the length of its shortest string and the production that starts it.
    best: Vec<Option<(usize, ProductionId)>>,
    /// What each terminal adds to a length. If this is empty, each adds 1.
    weights: Vec<usize>,
}

impl Shortest {
    pub fn new(grammar: &Grammar) -> Self {
        Self::among(grammar, |_| true)
    }

    /// The shortest strings of the grammar that has only the productions for which `counts` is true.
    pub fn among(grammar: &Grammar, counts: impl Fn(ProductionId) -> bool) -> Self {
        Self::weighted(grammar, counts, Vec::new())
    }

    /// The same, where each terminal is as long as `weights` says, and at least 1.
    pub fn weighted(
        grammar: &Grammar,
        counts: impl Fn(ProductionId) -> bool,
        weights: Vec<usize>,
    ) -> Self {
        let mut shortest = Self { best: vec![None; grammar.nonterminals.len()], weights };
        let mentions = mentions(grammar);
        let rules = |p| grammar.rhs(p).iter().filter_map(|symbol| symbol.nonterminal()).count();
        let mut unknown: Vec<usize> =
            grammar.production_ids().map(|p| rules(p) + usize::from(!counts(p))).collect();
        let known = grammar.production_ids().filter(|&p| unknown[p] == 0);
        let mut queue: BinaryHeap<_> =
            known.filter_map(|p| Some(Reverse((shortest.length(grammar.rhs(p))?, p)))).collect();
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
            let length = match *symbol {
                Symbol::Terminal(terminal) => {
                    self.weights.get(terminal.index()).copied().unwrap_or(1)
                }
                Symbol::Nonterminal(rule) => self.best[rule]?.0,
            };
            Some(sum.saturating_add(length))
        })
    }

    /// The production that starts the shortest string of `rule`.
    pub fn production(&self, rule: NonterminalId) -> Option<ProductionId> {
        Some(self.best[rule]?.1)
    }
}

/// The fewest productions that lead from the start symbol to each rule.
pub(crate) struct Ways(Vec<Option<Position>>);

impl Ways {
    /// Through the productions that `counts`.
    pub fn among(grammar: &Grammar, counts: impl Fn(ProductionId) -> bool) -> Self {
        let (mut entered, mut pending) =
            (vec![None; grammar.nonterminals.len()], VecDeque::from([grammar.start]));
        while let Some(rule) = pending.pop_front() {
            for &production in grammar.nonterminals[rule]
                .productions
                .iter()
                .filter(|&&production| counts(production))
            {
                for (at, symbol) in grammar.rhs(production).iter().enumerate() {
                    if let Some(inner) = symbol
                        .nonterminal()
                        .filter(|&rule| rule != grammar.start && entered[rule].is_none())
                    {
                        entered[inner] = Some((production, at));
                        pending.push_back(inner);
                    }
                }
            }
        }
        Self(entered)
    }

    /// Each production on the way, with the place of the next rule in it. `None` if there is no way.
    pub fn to(&self, grammar: &Grammar, rule: NonterminalId) -> Option<Vec<Position>> {
        let mut way: Vec<_> =
            std::iter::successors(self.0[rule], |inner| self.0[grammar.lhs(inner.0)]).collect();
        way.reverse();
        (rule == grammar.start || !way.is_empty()).then_some(way)
    }
}
