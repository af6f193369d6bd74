//! The LR(0) automaton: the canonical collection of item sets, numbered breadth first.

use rustc_hash::FxHashMap;

use super::items::Item;
use super::rules::Rules;
use crate::analysis::TerminalSet;
use crate::grammar::{ProductionId, Symbol};
use crate::id::id;
use crate::{limits, progress};

id!(
    /// A state of a bottom-up parser. The first is the one that it starts in.
    StateId
);

impl std::fmt::Display for StateId {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.index().fmt(f)
    }
}

/// The limit that an automaton is over.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("over the limit of {most} {what}")]
pub(crate) struct TooLarge {
    most: usize,
    what: &'static str,
}

impl TooLarge {
    pub(super) fn check(states: usize, most_states: usize, items: usize) -> Result<(), Self> {
        let counts = [(states, most_states, "states"), (items, limits::LR_ITEMS, "items")];
        let over = counts.into_iter().find(|(count, most, _)| count > most);
        over.map_or(Ok(()), |(_, most, what)| Err(Self { most, what }))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct State {
    /// The items that a transition leads to. The others follow from these by closure.
    pub kernel: Vec<Item>,
    /// Under LALR and LR(1): the lookaheads of each item of the kernel.
    pub lookaheads: Vec<TerminalSet>,
    /// The transitions, sorted by their symbols.
    pub transitions: Vec<(Symbol, StateId)>,
    /// The productions of the complete items, by rank, each with the terminals that it is reduced on.
    pub reductions: Vec<(ProductionId, TerminalSet)>,
}

impl State {
    /// The index of the transition on `symbol`.
    #[inline]
    pub fn transition(&self, symbol: Symbol) -> Option<usize> {
        self.transitions.binary_search_by_key(&symbol, |transition| transition.0).ok()
    }

    #[inline]
    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        self.transition(symbol).map(|at| self.transitions[at].1)
    }
}

/// The states, with no lookaheads yet.
pub(super) fn lr0(rules: &Rules) -> Result<Vec<State>, TooLarge> {
    let mut states = vec![State { kernel: vec![Item::first_of(rules.start)], ..State::default() }];
    let mut by_kernel = FxHashMap::<Vec<Item>, StateId>::default();
    let (mut done, mut item_count, mut key) = (0, 0, Vec::new());
    while let Some(state) = states.get(done) {
        progress::tick();
        let items = rules.closure(&state.kernel);
        item_count += items.len();
        let mut transitions = Vec::new();
        for waiting in rules.by_next_symbol(&items).chunk_by(|one, other| one.0 == other.0) {
            let kernel = waiting.iter().map(|&(_, at)| items[at].advanced());
            key.clear();
            key.extend(kernel.clone());
            key.sort_unstable();
            let target = match by_kernel.get(&key) {
                Some(&known) => known,
                None => {
                    TooLarge::check(states.len() + 1, limits::LR_STATES, item_count)?;
                    let new = StateId::new(states.len());
                    by_kernel.insert(key.clone(), new);
                    states.push(State { kernel: kernel.collect(), ..State::default() });
                    new
                }
            };
            transitions.push((waiting[0].0, target));
        }
        TooLarge::check(states.len(), limits::LR_STATES, item_count)?;
        transitions.sort_unstable();
        let complete = items.iter().filter(|&&item| rules.next(item).is_none());
        let mut reductions: Vec<_> =
            complete.map(|item| (item.production, TerminalSet::default())).collect();
        reductions.sort_by_key(|reduction| rules.rank(reduction.0));
        (states[done].transitions, states[done].reductions) = (transitions, reductions);
        done += 1;
    }
    Ok(states)
}

/// Has each state reduce a production on the terminals that `on` gives for it, as LR(0) and SLR do.
/// The first item's production is reduced, which is to accept, at the end of input alone.
pub(super) fn reduce_on(
    rules: &Rules,
    states: &mut [State],
    on: impl Fn(ProductionId) -> TerminalSet,
) {
    for (production, terminals) in states.iter_mut().flat_map(|state| &mut state.reductions) {
        *terminals =
            if *production == rules.start { rules.only_the_end() } else { on(*production) };
    }
}

impl Rules {
    pub(super) fn only_the_end(&self) -> TerminalSet {
        TerminalSet::from_iter([self.grammar.end()])
    }
}
