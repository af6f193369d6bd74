//! The LR(0) states (Knuth, 1965) with SLR(1) lookahead, each cell worked out when first needed.
//!
//! Precedence settles a cell that could both shift and reduce, as in yacc.

use std::cmp::Ordering;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::cover::{Cover, Letter, Role, ShapeId};
use crate::grammar::{Grouping, TerminalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct StateId(u32);

impl StateId {
    /// The state with no items, from which nothing goes on.
    pub const DEAD: Self = Self(0);
    pub const START: Self = Self(1);
    const UNKNOWN: Self = Self(u32::MAX);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A shape, and how many of its letters have been read.
pub(super) type Item = (ShapeId, usize);

#[derive(Debug)]
struct State {
    kernel: Vec<Item>,
    /// The letters that may start here.
    predicted: FixedBitSet,
    /// The shapes that are complete here.
    complete: Vec<ShapeId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    Shift(StateId),
    Reduce {
        length: u16,
        shape: ShapeId,
        column: Letter,
    },
    /// An index into `Automaton::forks`.
    Fork(u32),
    Fail,
    Unknown,
}

/// All that a state can do on a token.
#[derive(Debug)]
pub(super) struct Fork {
    pub shift: StateId,
    /// Precedence prefers a reduction, so the shift only counts if the token can be read no other way.
    pub shift_yields: bool,
    pub reductions: Vec<ShapeId>,
}

#[derive(Debug)]
pub(super) struct Automaton {
    states: Vec<State>,
    ids: FxHashMap<Vec<Item>, StateId>,
    /// By terminal and by letter, then by state. A column is only as long as it has had to be.
    actions: Vec<Vec<Action>>,
    gotos: Vec<Vec<StateId>>,
    pub forks: Vec<Fork>,
}

impl Automaton {
    pub fn new(cover: &Cover) -> Self {
        let mut automaton = Self {
            states: Vec::new(),
            ids: FxHashMap::default(),
            actions: vec![Vec::new(); cover.terminals],
            gotos: vec![Vec::new(); cover.follow.len() + cover.operands.len()],
            forks: Vec::new(),
        };
        automaton.state(cover, Vec::new());
        automaton.state(cover, vec![(Cover::ROOT, 0)]);
        automaton
    }

    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn ids(&self, from: usize) -> impl Iterator<Item = StateId> + use<> {
        (from..self.states.len()).map(|index| StateId(index as u32))
    }

    /// The state in which `letter` is all that is asked for.
    pub fn goal(&mut self, cover: &Cover, letter: Letter) -> StateId {
        self.state(cover, vec![(Cover::ROOT + 1 + letter, 0)])
    }

    pub fn kernel(&self, state: StateId) -> &[Item] {
        &self.states[state.index()].kernel
    }

    pub fn complete(&self, state: StateId) -> &[ShapeId] {
        &self.states[state.index()].complete
    }

    /// The letter that leads to `state`, unless that is a start state.
    pub fn entered_by(&self, cover: &Cover, state: StateId) -> Option<Letter> {
        let &(shape, read) = self.kernel(state).first()?;
        Some(cover.shape(shape).rhs[read.checked_sub(1)?])
    }

    fn state(&mut self, cover: &Cover, kernel: Vec<Item>) -> StateId {
        if let Some(&known) = self.ids.get(&kernel) {
            return known;
        }
        let (mut predicted, mut complete) =
            (FixedBitSet::with_capacity(cover.follow.len()), Vec::new());
        let mut pending = kernel.clone();
        while let Some((shape, read)) = pending.pop() {
            match cover.shape(shape).rhs.get(read) {
                None => complete.push(shape),
                Some(&next) if predicted.put(next as usize) => {}
                Some(&next) => {
                    pending.extend(cover.defining[next as usize].iter().map(|&id| (id, 0)))
                }
            }
        }
        complete.sort_unstable();
        let id = StateId(self.states.len() as u32);
        self.ids.insert(kernel.clone(), id);
        self.states.push(State { kernel, predicted, complete });
        id
    }

    #[inline]
    pub fn goto(&mut self, cover: &Cover, state: StateId, letter: Letter) -> StateId {
        match self.gotos[letter as usize].get(state.index()) {
            Some(&known) if known != StateId::UNKNOWN => known,
            _ => self.work_out_goto(cover, state, letter),
        }
    }

    #[cold]
    fn work_out_goto(&mut self, cover: &Cover, from: StateId, column: Letter) -> StateId {
        let operand =
            (column as usize).checked_sub(cover.follow.len()).map(|at| cover.operands[at]);
        let (letter, ceiling) = operand.unwrap_or((column, u16::MAX));
        let State { kernel, predicted, .. } = &self.states[from.index()];
        let started = cover.starting[letter as usize].iter().map(|&shape| (shape, 0));
        let started = started.filter(|item| predicted.contains(cover.shape(item.0).lhs as usize));
        let items = kernel
            .iter()
            .copied()
            .filter(|&(shape, read)| cover.shape(shape).rhs.get(read) == Some(&letter));
        let mut kernel: Vec<Item> =
            items.chain(started).map(|(shape, read)| (shape, read + 1)).collect();
        // An operator is left out that is too loose for all who ask, or too tight to come only now.
        let level = |&(shape, read): &Item| cover.shape(shape).level.filter(|_| read == 1);
        let floor = |&(shape, read): &Item| {
            cover.shape(shape).floor.filter(|_| read == cover.shape(shape).rhs.len())
        };
        let floor = kernel
            .iter()
            .filter(|item| level(item).is_none())
            .map(floor)
            .min()
            .flatten()
            .unwrap_or(0);
        kernel.retain(|item| level(item).is_none_or(|level| (floor..ceiling).contains(&level)));
        kernel.sort_unstable();
        let to = self.state(cover, kernel);
        *cell(&mut self.gotos[column as usize], from, StateId::UNKNOWN) = to;
        to
    }

    #[inline]
    pub fn action(&mut self, cover: &Cover, state: StateId, terminal: TerminalId) -> Action {
        match self.actions[terminal].get(state.index()) {
            None | Some(Action::Unknown) => self.work_out_action(cover, state, terminal),
            Some(&known) => known,
        }
    }

    #[cold]
    fn work_out_action(&mut self, cover: &Cover, state: StateId, terminal: TerminalId) -> Action {
        let letter = terminal.index() as Letter;
        let shift = match self.states[state.index()].predicted.contains(letter as usize) {
            true => self.work_out_goto(cover, state, letter),
            false => StateId::DEAD,
        };
        let can_follow = |&id: &ShapeId| match cover.shape(id) {
            _ if id == Cover::ROOT => terminal == cover.end(),
            shape => {
                shape.role == Role::Goal || cover.follow[shape.lhs as usize].contains(terminal)
            }
        };
        let reductions = self.complete(state).iter().copied().filter(can_follow).collect();
        let mut fork = Fork { shift, shift_yields: false, reductions };
        fork.apply_precedence(cover, terminal);
        let action = match (fork.shift, &fork.reductions[..]) {
            (StateId::DEAD, []) => Action::Fail,
            (shift, []) => Action::Shift(shift),
            (StateId::DEAD, &[id]) if cover.shape(id).role != Role::Goal => {
                let shape = cover.shape(id);
                Action::Reduce { length: shape.rhs.len() as u16, shape: id, column: shape.column }
            }
            _ => {
                self.forks.push(fork);
                Action::Fork(self.forks.len() as u32 - 1)
            }
        };
        *cell(&mut self.actions[terminal], state, Action::Unknown) = action;
        action
    }
}

impl Fork {
    fn apply_precedence(&mut self, cover: &Cover, terminal: TerminalId) {
        let Some(token) = cover.precedence[terminal].filter(|_| self.shift != StateId::DEAD) else {
            return;
        };
        self.reductions.retain(|&shape| {
            let Some(facts) = cover.shape(shape).production().map(|p| &cover.facts[p]) else {
                return true;
            };
            match facts
                .precedence
                .map(|precedence| (precedence.level.cmp(&token.level), token.grouping))
            {
                Some((Ordering::Less, _) | (Ordering::Equal, Grouping::Right)) => false,
                Some((Ordering::Equal, Grouping::Never)) => {
                    self.shift = StateId::DEAD;
                    false
                }
                Some((Ordering::Greater, _) | (Ordering::Equal, Grouping::Left)) => {
                    // FOLLOW takes in other places too, but an operator follows its rule anywhere.
                    match cover.operators[facts.rule].contains(terminal) {
                        true => self.shift = StateId::DEAD,
                        false => self.shift_yields = true,
                    }
                    true
                }
                _ => true,
            }
        });
    }
}

fn cell<T: Copy>(column: &mut Vec<T>, state: StateId, unknown: T) -> &mut T {
    column.resize(column.len().max(state.index() + 1), unknown);
    &mut column[state.index()]
}
