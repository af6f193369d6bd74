//! What can lie on the stack when the parser comes to a cell, found by walking the automaton backwards.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::diagnosis::search::{Frontier, Outcome, Piece, Surroundings, Yields};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::lr::{Item, StateId, Table};

/// What a shift costs that precedence has taken out, and a symbol that derives nothing. Both are last resorts.
const OVERRULED: usize = 1_000;
const BARREN: usize = 1_000_000;

/// A set of states, any of which can be at some depth of the stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SetId(usize);

/// Items, each with the states that have it.
type Held = Vec<(Item, SetId)>;

#[derive(Default)]
struct StateSets {
    all: Vec<Rc<[StateId]>>,
    ids: FxHashMap<Rc<[StateId]>, SetId>,
    before: FxHashMap<SetId, SetId>,
    /// The callers of a rule in a set, or with no rule its kernels.
    items: FxHashMap<(SetId, Option<NonterminalId>), Held>,
}

pub(super) struct Stacks<'a> {
    pub table: &'a Table,
    pub yields: &'a Yields<'a>,
    /// For each state: the states that lead to it, each with the tokens that the step takes.
    sources: Vec<Vec<(StateId, usize)>>,
    /// For each state: the fewest tokens that lead to it, and the state before it on that way.
    nearest: Vec<(usize, Option<StateId>)>,
    /// For each state: its items that have a nonterminal after the dot, sorted by that.
    waiting: Vec<OnceCell<Vec<(NonterminalId, Item)>>>,
    sets: RefCell<StateSets>,
}

/// An item that still needs the conflict's terminal to follow it, or `None` once that is seen to.
pub(super) type Need = Option<Item>;

impl<'a> Stacks<'a> {
    pub fn new(table: &'a Table, yields: &'a Yields<'a>) -> Self {
        let count = table.all_states().len();
        let (mut sources, mut nearest) = (vec![Vec::new(); count], vec![(usize::MAX, None); count]);
        let mut frontier = Frontier::new();
        frontier.push(None, (), StateId::default(), 0, 0);
        nearest[0].0 = 0;
        while let Some((visit, from)) = frontier.pop() {
            for (symbol, to, is_kept) in table.all_transitions(from) {
                let cost = yields.length(&[symbol]).unwrap_or(BARREN).saturating_add(if is_kept {
                    0
                } else {
                    OVERRULED
                });
                sources[to].push((from, cost));
                if nearest[from].0.saturating_add(cost) < nearest[to].0 {
                    nearest[to] = (nearest[from].0 + cost, Some(from));
                    frontier.push(Some(visit), (), to, cost, 0);
                }
            }
        }
        let waiting = (0..count).map(|_| OnceCell::new()).collect();
        Self { table, yields, sources, nearest, waiting, sets: RefCell::default() }
    }

    /// The items of `state` that have `rule` after the dot.
    pub fn callers_in(&self, state: StateId, rule: NonterminalId) -> impl Iterator<Item = Item> {
        let waiting = self.waiting[state].get_or_init(|| {
            let called = |item| Some((self.table.rules.next(item)?.nonterminal()?, item));
            let mut waiting: Vec<_> =
                self.table.items(state).into_iter().filter_map(called).collect();
            waiting.sort_unstable();
            waiting
        });
        let from = waiting.partition_point(|entry| entry.0 < rule);
        waiting[from..].iter().take_while(move |entry| entry.0 == rule).map(|entry| entry.1)
    }

    /// A shortest stack that has one of `tops` on top, and on which `terminal` can follow each item of `needs`.
    pub fn stack(
        &self,
        tops: &[StateId],
        needs: [Need; 2],
        terminal: TerminalId,
        mut budget: usize,
    ) -> Outcome<Vec<StateId>> {
        let (yields, mut frontier) = (self.yields, Frontier::new());
        let stepped_back =
            |needs: [Need; 2], by| needs.map(|need| need.map(|item| yields.stepped_back(item, by)));
        tops.iter().for_each(|&top| {
            frontier.push(None, true, (top, stepped_back(needs, 0)), 0, self.nearest[top].0)
        });
        while let Some((visit, (state, needs))) = frontier.pop() {
            let mut offer = |is_deeper, state: StateId, needs, cost| {
                budget = budget.saturating_sub(1);
                frontier.push(Some(visit), is_deeper, (state, needs), cost, self.nearest[state].0)
            };
            if let Some((side, item)) =
                (0..2).find_map(|side| Some((side, needs[side].filter(|item| item.dot == 0)?)))
            {
                for caller in
                    yields.rule(item).into_iter().flat_map(|rule| self.callers_in(state, rule))
                {
                    let (rest, mut needs) = (yields.rest(caller.advanced()), needs);
                    if yields.rules.sets.starts_with(rest, terminal) {
                        needs[side] = None;
                        offer(
                            false,
                            state,
                            needs,
                            yields.length_from(rest, terminal).unwrap_or(BARREN),
                        );
                    } else if yields.rules.sets.vanishes(rest) {
                        needs[side] = Some(yields.stepped_back(caller, 0));
                        offer(false, state, needs, 0);
                    }
                }
            } else if needs != [None, None] {
                self.sources[state]
                    .iter()
                    .for_each(|&(from, cost)| offer(true, from, stepped_back(needs, 1), cost));
            } else {
                let upper =
                    frontier.path(visit).into_iter().filter(|step| *step.0).map(|step| step.1.0);
                let lower =
                    std::iter::successors(self.nearest[state].1, |&above| self.nearest[above].1);
                let mut stack: Vec<StateId> = upper.chain(lower).collect();
                stack.reverse();
                return Outcome::Found(stack);
            }
            if budget == 0 {
                return Outcome::OutOfWork;
            }
        }
        Outcome::None(0)
    }

    /// The shortest way to finish a sentence from `stack`, once the production of `item` has been reduced. The item's
    /// dot is at the top of the stack. The way starts with `first`, if that is given.
    pub fn ending(
        &self,
        stack: &[StateId],
        item: Item,
        first: Option<TerminalId>,
    ) -> Option<Vec<Piece>> {
        let (yields, mut frontier) = (self.yields, Frontier::new());
        let depth = stack.len().checked_sub(1 + usize::from(item.dot))?;
        frontier.push(None, item, (depth, yields.rule(item), first), 0, 0);
        while let Some((visit, (depth, rule, first))) = frontier.pop() {
            if rule.is_none() && first.is_none() {
                let (path, mut pieces) = (frontier.path(visit), Vec::new());
                for pair in path.windows(2) {
                    let (caller, supplied) =
                        (*pair[1].0, pair[0].1.2.filter(|_| pair[1].1.2.is_none()));
                    pieces.extend(self.finishing(caller.advanced(), supplied)?);
                }
                return Some(pieces);
            }
            for caller in rule.into_iter().flat_map(|rule| self.callers_in(stack[depth], rule)) {
                let (rest, below) =
                    (yields.rest(caller.advanced()), depth - usize::from(caller.dot));
                let supplying =
                    first.map_or(yields.length(rest), |first| yields.length_from(rest, first));
                let passing = first.filter(|_| yields.rules.sets.vanishes(rest));
                for (cost, first) in supplying
                    .map(|cost| (cost, None))
                    .into_iter()
                    .chain(passing.map(|_| (0, first)))
                {
                    frontier.push(
                        Some(visit),
                        caller,
                        (below, yields.rule(caller), first),
                        cost,
                        0,
                    );
                }
            }
        }
        None
    }

    /// The rest of `item` and its reduction, starting with `first` if that is given.
    pub fn finishing(&self, item: Item, first: Option<TerminalId>) -> Option<Vec<Piece>> {
        let rest = self.yields.rest(item);
        let mut pieces = match first {
            Some(terminal) => self.yields.opened(rest, terminal)?,
            None => rest.iter().copied().map(Piece::Symbol).collect(),
        };
        pieces.extend(self.yields.rule(item).map(|_| Piece::Reduce(item.production)));
        Some(pieces)
    }

    /// The symbols that the states of `stack` stand for.
    pub fn symbols(&self, stack: &[StateId]) -> Vec<Symbol> {
        stack.iter().filter_map(|&state| self.table.symbol(state)).collect()
    }

    /// The id of these states, which have to be sorted.
    pub fn set(&self, states: &[StateId]) -> SetId {
        let StateSets { all, ids, .. } = &mut *self.sets.borrow_mut();
        *ids.entry(states.into()).or_insert_with_key(|states| {
            all.push(states.clone());
            SetId(all.len() - 1)
        })
    }

    pub fn members(&self, set: SetId) -> Rc<[StateId]> {
        self.sets.borrow().all[set.0].clone()
    }

    /// The callers of `rule` in the states of `set`, or their kernels, each with the states that have it.
    fn items(&self, set: SetId, rule: Option<NonterminalId>) -> Vec<(Item, SetId)> {
        if let Some(known) = self.sets.borrow().items.get(&(set, rule)) {
            return known.clone();
        }
        let mut holders = BTreeMap::<Item, Vec<StateId>>::new();
        for &state in &*self.members(set) {
            let items = rule.map_or_else(
                || self.table.kernel(state).to_vec(),
                |rule| self.callers_in(state, rule).collect(),
            );
            items.into_iter().for_each(|item| holders.entry(item).or_default().push(state));
        }
        let items: Vec<_> =
            holders.into_iter().map(|(item, states)| (item, self.set(&states))).collect();
        self.sets.borrow_mut().items.insert((set, rule), items.clone());
        items
    }
}

impl Surroundings for Stacks<'_> {
    type Place = SetId;
    const IS_TOP_DOWN: bool = false;

    fn callers(&self, set: SetId, rule: NonterminalId) -> Vec<(Item, SetId)> {
        self.items(set, Some(rule))
    }

    fn kernels(&self, set: SetId) -> Vec<(Item, SetId)> {
        self.items(set, None)
    }

    fn back(&self, set: SetId, symbols: u16) -> SetId {
        (0..symbols).fold(set, |set, _| {
            let known = self.sets.borrow().before.get(&set).copied();
            known.unwrap_or_else(|| {
                let members = self.members(set);
                let mut sources: Vec<_> = members
                    .iter()
                    .flat_map(|&state| &self.sources[state])
                    .map(|source| source.0)
                    .collect();
                sources.sort_unstable();
                sources.dedup();
                let before = self.set(&sources);
                self.sets.borrow_mut().before.insert(set, before);
                before
            })
        })
    }
}
