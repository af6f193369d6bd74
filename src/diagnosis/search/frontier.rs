//! The queue of an A* search, which remembers how each node was reached.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use rustc_hash::FxHashSet;

use crate::progress;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::diagnosis) struct Visit(usize);

struct Entry<Node, Edge> {
    node: Node,
    from: Option<Visit>,
    edge: Edge,
    cost: usize,
}

pub(in crate::diagnosis) struct Frontier<Node, Edge> {
    entries: Vec<Entry<Node, Edge>>,
    queue: BinaryHeap<Reverse<(usize, Visit)>>,
    seen: FxHashSet<Node>,
}

impl<Node: Clone + Eq + Hash, Edge> Frontier<Node, Edge> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), queue: BinaryHeap::new(), seen: FxHashSet::default() }
    }

    /// `cost` is that of the `edge`, and `least` is a bound on what the way from `node` to a goal costs.
    pub fn push(&mut self, from: Option<Visit>, edge: Edge, node: Node, cost: usize, least: usize) {
        if !self.seen.contains(&node) {
            let cost = cost.saturating_add(from.map_or(0, |from| self.entries[from.0].cost));
            self.queue.push(Reverse((cost.saturating_add(least), Visit(self.entries.len()))));
            self.entries.push(Entry { node, from, edge, cost });
        }
    }

    /// The most promising node that has not been given out before.
    pub fn pop(&mut self) -> Option<(Visit, Node)> {
        progress::tick();
        let visits = std::iter::from_fn(|| self.queue.pop()).map(|Reverse((_, visit))| visit);
        let mut nodes = visits.map(|visit| (visit, &self.entries[visit.0].node));
        let (visit, node) = nodes.find(|(_, node)| self.seen.insert(Node::clone(node)))?;
        Some((visit, node.clone()))
    }

    /// The nodes from a first one to that of `last`, each with the edge that led to it.
    pub fn path(&self, last: Visit) -> Vec<(&Edge, &Node)> {
        let visits = std::iter::successors(Some(last), |visit| self.entries[visit.0].from);
        let entries = visits.map(|visit| &self.entries[visit.0]);
        let mut path: Vec<_> = entries.map(|entry| (&entry.edge, &entry.node)).collect();
        path.reverse();
        path
    }
}
