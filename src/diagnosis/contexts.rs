//! What a rule can stand in, for the search on behalf of a top-down parser.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::search::{Meeting, Piece, Surroundings, Yields};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::lr::Item;

pub(super) struct Contexts<'a> {
    yields: &'a Yields<'a>,
    /// For each nonterminal: the items that call for it, in productions that some sentence uses.
    callers: Vec<Vec<Item>>,
    /// For each nonterminal: the fewest tokens around it in a sentence, and the item that calls for it there.
    best: Vec<Option<(usize, Item)>>,
}

impl<'a> Contexts<'a> {
    pub fn new(yields: &'a Yields<'a>) -> Self {
        let (rules, count) = (yields.rules, yields.rules.grammar.nonterminals.len());
        let (mut callers, mut best) = (vec![Vec::new(); count], vec![None; count]);
        let (mut queue, mut productions, mut around) =
            (BinaryHeap::new(), &[rules.start][..], 0_usize);
        loop {
            for &production in productions {
                let Some(length) = yields.length(yields.rest(Item::first_of(production))) else {
                    continue;
                };
                for (dot, &symbol) in (0..).zip(rules.rhs(production)) {
                    let (Symbol::Nonterminal(inner), item) = (symbol, Item { production, dot })
                    else {
                        continue;
                    };
                    let others = length - yields.length(&[symbol]).unwrap_or(0);
                    callers[inner].push(item);
                    queue.push(Reverse((around.saturating_add(others), inner, item)));
                }
            }
            let Some(Reverse((length, rule, item))) = queue.pop() else { break };
            (productions, around) =
                (if best[rule].is_none() { rules.alternatives(rule) } else { &[] }, length);
            best[rule].get_or_insert((length, item));
        }
        Self { yields, callers, best }
    }

    pub fn is_in_a_sentence(&self, rule: NonterminalId) -> bool {
        self.best[rule].is_some()
    }

    /// The shortest sentence that has the phrase of `meeting`.
    pub fn sentence(&self, meeting: &Meeting<()>) -> Option<Vec<TerminalId>> {
        let (yields, mut item) = (self.yields, meeting.item);
        let after = meeting.sides[0].iter().filter_map(|piece| piece.symbol());
        let mut form: Vec<Symbol> = meeting.before.iter().copied().chain(after).collect();
        while let Some(rule) = yields.rule(item) {
            item = self.best[rule]?.1;
            let before = &yields.rules.rhs(item.production)[..item.dot.into()];
            form = [before, &form, yields.rest(item.advanced())].concat();
        }
        let pieces: Vec<_> = form.into_iter().map(Piece::Symbol).collect();
        Some(yields.tokens(&yields.expanded(&pieces)?))
    }
}

impl Surroundings for Contexts<'_> {
    type Place = ();
    const IS_TOP_DOWN: bool = true;

    fn callers(&self, (): (), rule: NonterminalId) -> Vec<(Item, ())> {
        self.callers[rule].iter().map(|&item| (item, ())).collect()
    }

    fn around(&self, rule: NonterminalId) -> usize {
        self.best[rule].map_or(0, |best| best.0)
    }
}
