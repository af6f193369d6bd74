//! Where an item's lookahead came from, under LALR or LR(1).
//!
//! An item gets its lookaheads from the item with the dot one symbol back, in a state before. An item with
//! the dot first gets them from the items that called for it: from what follows the rule there, and, if that
//! can vanish, from that item's own lookaheads.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::automaton::StateId;
use super::items::Item;
use super::table::Table;
use crate::grammar::{Symbol, TerminalId};
use crate::progress;

type Place = (StateId, Item);

/// The items that hand `terminal` on to `item`, each of which has the rule of the one before it after its dot.
/// In the last, `terminal` follows that rule. `None` if it is no lookahead of the item.
pub(crate) fn origin(
    table: &Table,
    state: StateId,
    item: Item,
    terminal: TerminalId,
) -> Option<Vec<Place>> {
    let rules = &table.rules;
    let mut sources = vec![Vec::new(); table.all_states().len()];
    for from in table.all_states() {
        let mut symbols: Vec<_> =
            table.items(from).into_iter().filter_map(|item| rules.next(item)).collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols
            .into_iter()
            .filter_map(|symbol| table.target(from, symbol))
            .for_each(|to| sources[to].push(from));
    }
    // Each place that has been seen, with the caller that the search had last come through.
    let mut came_through = FxHashMap::<Place, Option<Place>>::from_iter([((state, item), None)]);
    let mut pending = VecDeque::from([((state, item), None)]);
    let chain = |came_through: &FxHashMap<Place, Option<Place>>, last: Option<Place>| {
        let mut chain: Vec<_> = std::iter::successors(last, |place| came_through[place]).collect();
        chain.reverse();
        chain
    };
    while let Some(((state, item), caller)) = pending.pop_front() {
        progress::tick();
        if item.production == rules.start {
            if terminal == rules.grammar.end() {
                return Some(chain(&came_through, caller));
            }
        } else if let Some(dot) = item.dot.checked_sub(1) {
            for place in sources[state].iter().map(|&from| (from, Item { dot, ..item })) {
                came_through.entry(place).or_insert_with(|| {
                    pending.push_back((place, caller));
                    caller
                });
            }
        } else {
            let rule = Some(Symbol::Nonterminal(rules.grammar.lhs(item.production)));
            for outer in table.items(state).into_iter().filter(|&outer| rules.next(outer) == rule) {
                let (place, rest) = ((state, outer), rules.rest(outer.advanced()));
                if rules.sets.starts_with(rest, terminal) {
                    return Some([chain(&came_through, caller), vec![place]].concat());
                } else if rules.sets.vanishes(rest) {
                    came_through.entry(place).or_insert_with(|| {
                        pending.push_back((place, Some(place)));
                        caller
                    });
                }
            }
        }
    }
    None
}
