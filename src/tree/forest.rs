//! The trees that a bottom-up parser has built so far. Its steps make children before their parents, so the
//! nodes are held until they can be given out parents first.

use super::node::Node;
use crate::grammar::Grammar;
use crate::machine::{BottomUpEvent, Event, Step};

#[derive(Clone, Copy)]
struct Grown {
    /// `None` for a rule that recovery has given up.
    node: Option<Node>,
    step: Step,
    /// The index of its first descendant, or else its own.
    first: usize,
}

/// A node, with the step that made it and the number of its ancestors.
#[derive(Clone, Copy)]
pub(crate) struct Placed {
    pub node: Node,
    pub step: Step,
    pub depth: usize,
}

#[derive(Default)]
pub(crate) struct Forest {
    /// Each node comes right after its descendants.
    nodes: Vec<Grown>,
    /// The indices of the nodes that are on the parser's stack.
    roots: Vec<usize>,
}

impl Forest {
    /// Takes in a step that no repair has taken back. If the first steps of a run are left out, a rule may
    /// lack its first children.
    pub fn grow(&mut self, grammar: &Grammar, step: Step, event: &Event) {
        if let Event::BottomUp(BottomUpEvent::Pop { .. }) = event {
            return self.give_up_last_root();
        }
        let Some(node) = Node::of(event) else { return };
        let length = node.production().map_or(0, |production| grammar.rhs(production).len());
        let first_child = self.roots.drain(self.roots.len().saturating_sub(length)..).next();
        let first = first_child.map_or(self.nodes.len(), |child| self.nodes[child].first);
        self.roots.extend((!matches!(node, Node::Discarded(_))).then_some(self.nodes.len()));
        self.nodes.push(Grown { node: Some(node), step, first });
    }

    /// Of a tree that recovery pops, the tokens stay, as discarded.
    fn give_up_last_root(&mut self) {
        let Some(root) = self.roots.pop() else { return };
        for at in self.nodes[root].first..=root {
            let token =
                self.nodes[at].node.and_then(Node::token).filter(|token| !token.span.is_empty());
            self.nodes[at] =
                Grown { node: token.map(Node::Discarded), first: at, ..self.nodes[at] };
        }
    }

    /// How many trees there are. A discarded token is none.
    pub fn len(&self) -> usize {
        self.roots.len()
    }

    /// Makes the first tree the only one, with all discarded tokens in it. The end of input, which bison's
    /// parser shifts last, is left out.
    pub fn finish(&mut self) {
        let Some(&root) = self.roots.first() else { return };
        self.nodes.truncate(self.roots.get(1).copied().unwrap_or(usize::MAX));
        let root = Grown { first: 0, ..self.nodes.remove(root) };
        self.nodes.push(root);
    }

    /// The nodes from left to right, parents first.
    pub fn walk(&self) -> impl Iterator<Item = Placed> {
        // The roots of the trees within these indices, from right to left.
        let trees = move |range: std::ops::Range<usize>, depth| {
            let before = move |end: usize| end.checked_sub(1).filter(|&at| at >= range.start);
            std::iter::successors(before(range.end), move |&at| {
                before(self.nodes[at].first.min(at))
            })
            .map(move |at| (at, depth))
        };
        let mut pending: Vec<(usize, usize)> = trees(0..self.nodes.len(), 0).collect();
        let nodes = std::iter::from_fn(move || {
            let (at, depth) = pending.pop()?;
            let Grown { node, step, first } = self.nodes[at];
            pending.extend(trees(first..at, depth + 1));
            Some(node.map(|node| Placed { node, step, depth }))
        });
        nodes.flatten()
    }
}
