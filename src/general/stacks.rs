//! All the stacks that the input so far leaves possible: a plain one that they share, and above it
//! a graph. Each edge goes down, and carries the tree of the letter between its ends.

use std::sync::Arc;

use super::automaton::{Automaton, StateId};
use super::cover::{Cover, Letter};
use super::forest::Tree;

/// A place in the plain stack, or a node of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Spot(u32);

const NODE: u32 = 1 << 31;

impl Spot {
    pub const BOTTOM: Self = Self(0);

    #[inline]
    pub fn node(self) -> Option<usize> {
        self.0.checked_sub(NODE).map(|index| index as usize)
    }

    pub fn of_node(index: usize) -> Self {
        Self(NODE + index as u32)
    }

    pub fn index(self) -> usize {
        (self.0 % NODE) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Node {
    pub state: StateId,
    /// If the node starts a goal: how many goals lie behind it.
    pub goal: u32,
    /// The edge that was added to the node last.
    pub edge: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Edge {
    pub to: Spot,
    pub tree: Tree,
    /// The same node's next edge.
    pub next: u32,
}

pub(super) const NO_EDGE: u32 = u32::MAX;
/// How far down the graph is followed to see whether it has become one stack.
const REJOIN_REACH: usize = 48;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stacks {
    pub(super) plain: Vec<StateId>,
    /// Beside `plain`, if trees are kept.
    pub(super) trees: Vec<Tree>,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    /// The tops. With none, the plain stack is all there is.
    pub(super) heads: Vec<Spot>,
    /// What is to be read in turn, if that is not the start symbol.
    pub(super) goals: Option<Arc<[Letter]>>,
    /// The tokens read and the work done since the input began.
    pub(super) read: usize,
    pub(super) work: u64,
}

impl Stacks {
    /// The stacks as they are before the first token.
    pub fn new() -> Self {
        Self {
            plain: vec![StateId::START],
            trees: Vec::new(),
            nodes: Vec::new(),
            edges: Vec::new(),
            heads: Vec::new(),
            goals: None,
            read: 0,
            work: 0,
        }
    }

    pub(super) fn tops(&self) -> Vec<Spot> {
        if self.heads.is_empty() { vec![self.plain_top()] } else { self.heads.clone() }
    }

    pub(super) fn plain_top(&self) -> Spot {
        Spot(self.plain.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn state(&self, spot: Spot) -> StateId {
        spot.node().map_or_else(|| self.plain[spot.index()], |node| self.nodes[node].state)
    }

    /// For the start of a goal: how many goals lie behind, and their tree.
    pub(super) fn goals_behind(&self, spot: Spot) -> (usize, Tree) {
        let tree = self.first_edge(spot).map_or(Tree::NOTHING, |edge| edge.tree);
        (spot.node().map_or(0, |node| self.nodes[node].goal as usize), tree)
    }

    #[inline]
    pub(super) fn first_edge(&self, spot: Spot) -> Option<Edge> {
        match spot.node() {
            Some(node) => self.edges.get(self.nodes[node].edge as usize).copied(),
            None => {
                let tree = self.trees.get(spot.index()).copied().unwrap_or(Tree::TOKEN);
                Some(Edge { to: Spot(spot.0.checked_sub(1)?), tree, next: NO_EDGE })
            }
        }
    }

    #[inline]
    pub(super) fn edges(&self, spot: Spot) -> impl Iterator<Item = Edge> {
        std::iter::successors(self.first_edge(spot), |edge| {
            self.edges.get(edge.next as usize).copied()
        })
    }

    #[inline]
    pub(super) fn add_node(&mut self, state: StateId, goal: usize) -> Spot {
        self.nodes.push(Node { state, goal: goal as u32, edge: NO_EDGE });
        Spot::of_node(self.nodes.len() - 1)
    }

    #[inline]
    pub(super) fn add_edge(&mut self, from: Spot, to: Spot, tree: Tree) {
        let next = std::mem::replace(&mut self.nodes[from.index()].edge, self.edges.len() as u32);
        self.edges.push(Edge { to, tree, next });
    }

    /// If the graph is one stack, moves it onto the plain one. `keep` gets each tree, lowest first.
    pub(super) fn rejoin(&mut self, mut keep: impl FnMut(Tree) -> Option<Tree>) {
        let (&[mut spot], None) = (&self.heads[..], &self.goals) else { return };
        let (mut path, mut length) = ([(StateId::DEAD, Tree::NOTHING); REJOIN_REACH], 0);
        while spot.node().is_some() {
            let edge = self.first_edge(spot).filter(|edge| edge.next == NO_EDGE);
            let Some((edge, place)) = edge.zip(path.get_mut(length)) else { return };
            (*place, spot, length) = ((self.state(spot), edge.tree), edge.to, length + 1);
        }
        self.plain.truncate(spot.index() + 1);
        self.trees.truncate(spot.index() + 1);
        for &(state, tree) in path[..length].iter().rev() {
            self.plain.push(state);
            self.trees.extend(keep(tree));
        }
        self.heads.clear();
        self.nodes.clear();
        self.edges.clear();
    }

    /// The same stacks, without the nodes that no head leads to.
    pub(super) fn swept(&self) -> Self {
        let mut moved = vec![None; self.nodes.len()];
        let (mut order, mut nodes, mut edges) = (Vec::new(), Vec::new(), Vec::new());
        let mut place = |spot: Spot, order: &mut Vec<Spot>| match spot.node() {
            None => spot,
            Some(node) => *moved[node].get_or_insert_with(|| {
                order.push(spot);
                Spot::of_node(order.len() - 1)
            }),
        };
        let heads = self.heads.iter().map(|&head| place(head, &mut order)).collect();
        while let Some(&spot) = order.get(nodes.len()) {
            let first = edges.len() as u32;
            for edge in self.edges(spot) {
                let next = if edge.next == NO_EDGE { NO_EDGE } else { edges.len() as u32 + 1 };
                edges.push(Edge { to: place(edge.to, &mut order), next, ..edge });
            }
            nodes.push(Node { edge: first, ..self.nodes[spot.index()] });
        }
        let (plain, trees, goals) = (self.plain.clone(), self.trees.clone(), self.goals.clone());
        Self { plain, trees, nodes, edges, heads, goals, ..*self }
    }

    /// Marks all that has been read as done, for a parse that goes on from here with a new forest.
    pub(super) fn forget_trees(&mut self, cover: &Cover, automaton: &Automaton, keeps_trees: bool) {
        let done = |state, goal: u32| match automaton.entered_by(cover, state) {
            // The rest of a list takes the list's place on the top-down stack.
            Some(letter) => Tree::done(usize::from(!cover.is_list(letter))),
            None => Tree::done(goal as usize),
        };
        let plain = self.plain.iter().filter(|_| keeps_trees);
        self.trees = plain.map(|&state| done(state, 0)).collect();
        for node in &self.nodes {
            let mut next = node.edge;
            while let Some(edge) = self.edges.get_mut(next as usize) {
                (edge.tree, next) = (done(node.state, node.goal), edge.next);
            }
        }
    }
}
