//! The tree of an input that stops short: that of the shortest sentence which it can become, by
//! Dijkstra's algorithm down the graph of stacks. What is not read yet has no nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::automaton::Item;
use super::cover::Role;
use super::forest::{Forest, Tree};
use super::round::Ground;
use super::stacks::Spot;

/// The tokens that would have to be added, and the order of arrival, which settles ties.
type Cost = (usize, usize);

/// An item with the letters of it that lie below `spot`, and the trees of those above: the first,
/// and the rest. With no item, the trees are the whole.
type Task = (Option<Item>, Spot, [Tree; 2]);

#[derive(Default)]
struct Queue {
    tasks: BinaryHeap<Reverse<(Cost, Task)>>,
    arrivals: usize,
}

impl Queue {
    fn push(&mut self, tokens: usize, task: Task) {
        self.arrivals += 1;
        self.tasks.push(Reverse(((tokens, self.arrivals), task)));
    }
}

pub(super) fn cheapest(ground: &mut Ground, forest: &mut Forest) -> Option<Tree> {
    let Ground { cover, automaton, stacks } = ground;
    let missing = |(shape, read): Item| cover.length(&cover.shape(shape).rhs[read..]);
    let (mut queue, mut seen) = (Queue::default(), FxHashSet::default());
    for top in stacks.tops() {
        for &item in automaton.kernel(stacks.state(top)) {
            queue.push(missing(item), (Some(item), top, [Tree::NOTHING; 2]));
        }
    }
    while let Some(Reverse(((cost, _), (item, spot, trees)))) = queue.tasks.pop() {
        stacks.work += 1;
        let Some((id, below)) = item else { return Some(forest.sequence(trees)) };
        let shape = cover.shape(id);
        if !seen.insert((id, below, spot)) {
            continue;
        }
        if below > 0 {
            let tail = forest.sequence(trees);
            for edge in stacks.edges(spot) {
                queue.push(cost, (Some((id, below - 1)), edge.to, [edge.tree, tail]));
            }
        } else if shape.role == Role::Goal {
            let (behind, tree) = stacks.goals_behind(spot);
            let rest = stacks.goals.as_ref().map_or(0, |goals| cover.length(&goals[behind + 1..]));
            queue.push(cost.saturating_add(rest), (None, spot, [tree, trees[0]]));
        } else {
            let tree = forest.node(cover, shape.role, &trees);
            let above = automaton.goto(cover, stacks.state(spot), shape.lhs);
            for &item @ (id, read) in automaton.kernel(above) {
                let task = (Some((id, read - 1)), spot, [tree, Tree::NOTHING]);
                queue.push(cost.saturating_add(missing(item)), task);
            }
        }
    }
    None
}
