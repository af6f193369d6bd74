//! One token's round over the graph of stacks: every reduction that it allows, and then the shifts.
//!
//! A reduction goes down one edge at a time, and those that meet go on as one, which keeps the
//! work cubic whatever the length of a production (as in BRNGLR: Scott, Johnstone and Economopoulos,
//! 2007). One that comes to a node of this round waits there for edges yet to be found, so ε needs no
//! special case. A round adds to the graph and changes nothing that was there.

use rustc_hash::FxHashMap;

use super::automaton::{Action, Automaton, StateId};
use super::cover::{Cover, Letter, Role, ShapeId};
use super::forest::Tree;
use super::packs::{Judge, Packs};
use super::stacks::{Spot, Stacks};
use crate::grammar::TerminalId;

/// A reduction on its way down.
#[derive(Clone, Copy)]
struct Descent {
    shape: ShapeId,
    /// The letters yet to be taken off, and the tree of those that have been.
    left: u32,
    tail: Tree,
}

/// What is to be read.
#[derive(Clone, Copy)]
pub(super) enum Next {
    Token(TerminalId),
    /// A nonterminal that is taken as read.
    Rule(Letter),
}

/// Buffers that are kept from round to round.
#[derive(Default)]
pub(super) struct Round {
    packs: Packs,
    /// The first node of this round, and the next whose actions are to be taken.
    first: usize,
    next: usize,
    /// For each state: its node, if that node was made in this round.
    by_state: Vec<usize>,
    /// The round's nodes that start a goal. The goals come in order.
    goals: Vec<Spot>,
    /// The packs of all edges but a node's latest, and of tails.
    links: FxHashMap<(Spot, Spot), Tree>,
    tails: FxHashMap<(ShapeId, u32, Spot), Tree>,
    /// Descents with the edge that they take: where it leads, and its tree.
    pending: Vec<(Descent, Spot, Tree)>,
    /// By node of this round, the latest descent that waits there. Each names the one before.
    last_waiting: Vec<usize>,
    waiting: Vec<(Descent, usize)>,
    /// The shifts to make: from which node, to which state, and whether the shift yields to others.
    shifts: Vec<(Spot, StateId, bool)>,
    unsettled: Vec<Spot>,
    /// The shape that last had several ways to derive the same part.
    pub busiest: Option<ShapeId>,
}

pub(super) struct Ground<'a> {
    pub cover: &'a Cover,
    pub automaton: &'a mut Automaton,
    pub stacks: &'a mut Stacks,
}

/// This many reductions of one cell count as one unit of work. A chain of empty rules has thousands.
const FREE_REDUCTIONS: usize = 16;

impl Round {
    /// Makes all reductions above `heads`. False if that is over `most_work`.
    pub fn reduce(
        &mut self,
        ground: &mut Ground,
        heads: &[Spot],
        next: Next,
        most_work: u64,
    ) -> bool {
        self.begin(ground.stacks.nodes.len());
        heads.iter().for_each(|&head| self.act(ground, head, next));
        while ground.stacks.work <= most_work {
            ground.stacks.work += 1;
            if let Some((descent, to, tree)) = self.pending.pop() {
                self.descend(ground, descent, to, tree);
            } else if self.next < ground.stacks.nodes.len() {
                self.next += 1;
                self.act(ground, Spot::of_node(self.next - 1), next);
            } else {
                return true;
            }
        }
        false
    }

    fn begin(&mut self, first: usize) {
        (self.first, self.next) = (first, first);
        self.packs.clear();
        self.goals.clear();
        self.pending.clear();
        self.last_waiting.clear();
        self.waiting.clear();
        self.shifts.clear();
        empty(&mut self.links);
        empty(&mut self.tails);
    }

    fn act(&mut self, ground: &mut Ground, spot: Spot, next: Next) {
        let (cover, state) = (ground.cover, ground.stacks.state(spot));
        let terminal = match next {
            Next::Token(terminal) => terminal,
            Next::Rule(letter) => {
                self.shifts.push((spot, ground.automaton.goto(cover, state, letter), false));
                for shape in ground.automaton.complete(state).to_vec() {
                    self.start(ground, shape, spot);
                }
                return;
            }
        };
        match ground.automaton.action(cover, state, terminal) {
            Action::Shift(to) => self.shifts.push((spot, to, false)),
            Action::Reduce { shape, .. } => self.start(ground, shape, spot),
            Action::Fork(index) => {
                let fork = &ground.automaton.forks[index as usize];
                self.shifts.push((spot, fork.shift, fork.shift_yields));
                ground.stacks.work += fork.reductions.len().saturating_sub(FREE_REDUCTIONS) as u64;
                for at in 0..fork.reductions.len() {
                    let shape = ground.automaton.forks[index as usize].reductions[at];
                    self.start(ground, shape, spot);
                }
            }
            Action::Fail | Action::Unknown => {}
        }
    }

    #[inline]
    fn start(&mut self, ground: &mut Ground, shape: ShapeId, spot: Spot) {
        match ground.cover.shape(shape).rhs.len() as u32 {
            0 => self.arrive(ground, shape, spot, [Tree::NOTHING; 2]),
            left => self.go_down(ground.stacks, Descent { shape, left, tail: Tree::NOTHING }, spot),
        }
    }

    #[inline]
    fn go_down(&mut self, stacks: &Stacks, descent: Descent, from: Spot) {
        self.pending.extend(stacks.edges(from).map(|edge| (descent, edge.to, edge.tree)));
        if let Some(index) = from.node().and_then(|node| node.checked_sub(self.first)) {
            let before = std::mem::replace(&mut self.last_waiting[index], self.waiting.len());
            self.waiting.push((descent, before));
        }
    }

    fn descend(&mut self, ground: &mut Ground, descent: Descent, to: Spot, tree: Tree) {
        let (Descent { shape, left, tail }, stacks) = (descent, &*ground.stacks);
        if left == 1 {
            return self.arrive(ground, shape, to, [tree, tail]);
        }
        match self.tails.entry((shape, left, to)) {
            std::collections::hash_map::Entry::Occupied(known) => {
                self.packs.add(*known.get(), None, [tree, tail]);
                self.busiest = Some(shape);
            }
            std::collections::hash_map::Entry::Vacant(place) => {
                let tail = *place.insert(self.packs.open(None, [tree, tail]));
                self.go_down(stacks, Descent { shape, left: left - 1, tail }, to);
            }
        }
    }

    /// Puts the left side of `id` on the stack at `below`.
    fn arrive(&mut self, ground: &mut Ground, id: ShapeId, below: Spot, children: [Tree; 2]) {
        let (shape, from) = (ground.cover.shape(id), ground.stacks.state(below));
        let (node, below, children) = if shape.role == Role::Goal {
            let (behind, tree) = ground.stacks.goals_behind(below);
            (self.goal_node(ground, behind + 1), Spot::BOTTOM, [tree, children[0]])
        } else {
            match ground.automaton.goto(ground.cover, from, shape.column) {
                StateId::DEAD => return,
                state => (self.node(ground.stacks, state), below, children),
            }
        };
        if let Some(latest) = ground.stacks.first_edge(node) {
            let known = if latest.to == below {
                Some(&latest.tree)
            } else {
                self.links.get(&(node, below))
            };
            if let Some(&pack) = known {
                self.busiest = Some(id);
                return self.packs.add(pack, Some(shape.role), children);
            }
            self.links.insert((node, latest.to), latest.tree);
        }
        let pack = self.packs.open(Some(shape.role), children);
        ground.stacks.add_edge(node, below, pack);
        let mut waiting = self.last_waiting[node.index() - self.first];
        while let Some(&(descent, before)) = self.waiting.get(waiting) {
            self.pending.push((descent, below, pack));
            waiting = before;
        }
    }

    /// This round's node for `state`.
    #[inline]
    fn node(&mut self, stacks: &mut Stacks, state: StateId) -> Spot {
        let (node, is_new) = self.node_from(self.first, stacks, state);
        self.last_waiting.extend(is_new.then_some(usize::MAX));
        node
    }

    /// The node for `state` among those from the index `first` on, and whether it had to be added.
    #[inline]
    fn node_from(&mut self, first: usize, stacks: &mut Stacks, state: StateId) -> (Spot, bool) {
        if self.by_state.len() <= state.index() {
            self.by_state.resize(state.index() + 1, usize::MAX);
        }
        let known = &mut self.by_state[state.index()];
        let is_new =
            *known < first || stacks.nodes.get(*known).is_none_or(|node| node.state != state);
        if is_new {
            *known = stacks.add_node(state, 0).index();
        }
        (Spot::of_node(*known), is_new)
    }

    fn goal_node(&mut self, ground: &mut Ground, behind: usize) -> Spot {
        let Ground { cover, automaton, stacks } = ground;
        let at = self.goals.binary_search_by_key(&behind, |&spot| stacks.goals_behind(spot).0);
        let at = at.unwrap_or_else(|at| {
            let goal = stacks.goals.as_ref().and_then(|goals| goals.get(behind));
            let state = goal.map_or(StateId::DEAD, |&goal| automaton.goal(cover, goal));
            self.goals.insert(at, stacks.add_node(state, behind));
            self.last_waiting.push(usize::MAX);
            at
        });
        self.goals[at]
    }

    /// After `reduce`: the node that has all goals behind it, if one was reached.
    pub fn finished(&self, stacks: &Stacks) -> Option<Spot> {
        self.goals.last().copied().filter(|&last| stacks.state(last) == StateId::DEAD)
    }

    /// After `reduce`: makes the shifts, and puts their nodes in `heads`.
    pub fn shift(&mut self, stacks: &mut Stacks, heads: &mut Vec<Spot>, leaf: Tree) {
        self.shifts.retain(|shift| shift.1 != StateId::DEAD);
        if self.shifts.iter().any(|shift| !shift.2) {
            self.shifts.retain(|shift| !shift.2);
        }
        heads.clear();
        let first = stacks.nodes.len();
        for at in 0..self.shifts.len() {
            let (from, state, _) = self.shifts[at];
            let (head, is_new) = self.node_from(first, stacks, state);
            heads.extend(is_new.then_some(head));
            stacks.add_edge(head, from, leaf);
        }
    }

    /// Turns the packs that `tops` lead to into trees. `None` past the limit of work.
    pub fn settle(&mut self, stacks: &mut Stacks, tops: &[Spot], judge: &mut Judge) -> Option<()> {
        self.unsettled.clear();
        self.unsettled.extend(tops);
        while let Some(spot) = self.unsettled.pop() {
            let mut next = stacks.nodes[spot.index()].edge;
            while let Some(edge) = stacks.edges.get_mut(next as usize) {
                // Nothing waits any more, so that place can mark the nodes that have been seen.
                let index = edge.to.node().and_then(|node| node.checked_sub(self.first));
                if index.is_some_and(|slot| {
                    std::mem::replace(&mut self.last_waiting[slot], SEEN) != SEEN
                }) {
                    self.unsettled.push(edge.to);
                }
                (edge.tree, next) = (self.packs.settle(edge.tree, judge)?, edge.next);
            }
        }
        Some(())
    }
}

const SEEN: usize = usize::MAX - 1;

/// Clearing costs by the capacity, so one large round must not slow all later ones.
fn empty<K, V>(map: &mut FxHashMap<K, V>) {
    match map.capacity() > 256 + 8 * map.len() {
        true => *map = FxHashMap::default(),
        false => map.clear(),
    }
}
