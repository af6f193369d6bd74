//! The canonical LR(1) automaton (Knuth, 1965), made by splitting each LR(0) state by its lookaheads.

use rustc_hash::FxHashMap;

use super::automaton::{State, StateId, TooLarge};
use super::rules::Rules;
use crate::analysis::TerminalSet;
use crate::{limits, progress};

/// An LR(1) state is an LR(0) state, its core, with lookaheads for that core's kernel.
type Split = (StateId, Vec<TerminalSet>);

/// The states found so far, by their numbers.
struct Collection {
    /// As in bison, the first state with a core has that core's number, and later ones come after all
    /// cores. The textbook simply numbers states as it finds them.
    keeps_core_numbers: bool,
    splits: Vec<Option<Split>>,
    numbers: FxHashMap<Split, StateId>,
}

impl Collection {
    fn number(&mut self, split: Split) -> StateId {
        *self.numbers.entry(split).or_insert_with_key(|split| {
            let is_first = self.keeps_core_numbers && self.splits[split.0].is_none();
            let number = if is_first { split.0 } else { StateId::new(self.splits.len()) };
            self.splits.resize(self.splits.len().max(number.index() + 1), None);
            self.splits[number] = Some(split.clone());
            number
        })
    }
}

pub(super) fn lr1(rules: &Rules, cores: &[State]) -> Result<Vec<State>, TooLarge> {
    TooLarge::check(cores.len(), limits::LR1_STATES, 0)?;
    let mut found = Collection {
        keeps_core_numbers: rules.is_bison(),
        splits: vec![None; if rules.is_bison() { cores.len() } else { 0 }],
        numbers: FxHashMap::default(),
    };
    found.number((StateId::default(), vec![rules.only_the_end()]));
    let (mut states, mut item_count) = (Vec::new(), 0);
    while let Some(Some((core, lookaheads))) = found.splits.get(states.len()).cloned() {
        progress::tick();
        let core = &cores[core];
        let items = rules.closure(&core.kernel);
        let spread = rules.spread(&items, &lookaheads);
        item_count += items.len();
        let mut transitions = Vec::new();
        for waiting in rules.by_next_symbol(&items).chunk_by(|one, other| one.0 == other.0) {
            let symbol = waiting[0].0;
            let Some(target) = core.target(symbol) else { continue };
            let inherited = cores[target].kernel.iter().filter_map(|&item| {
                let source = waiting.iter().find(|&&(_, at)| items[at].advanced() == item)?;
                Some(spread[source.1].clone())
            });
            transitions.push((symbol, found.number((target, inherited.collect()))));
            TooLarge::check(found.splits.len(), limits::LR1_STATES, item_count)?;
        }
        transitions.sort_unstable();
        let complete = items.iter().zip(spread).filter(|(item, _)| rules.next(**item).is_none());
        let mut reductions: Vec<_> = complete.map(|(item, set)| (item.production, set)).collect();
        reductions.sort_by_key(|reduction| rules.rank(reduction.0));
        states.push(State { kernel: core.kernel.clone(), lookaheads, transitions, reductions });
    }
    Ok(states)
}
