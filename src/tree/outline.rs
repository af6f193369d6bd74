//! Works out the shape of a tree from its nodes, which come parents first.

use super::node::Node;
use crate::grammar::Grammar;

/// A node whose descendants are still coming.
#[derive(Clone, Copy)]
pub(crate) struct Ancestor {
    /// Nodes are numbered from 1, in the order in which they come.
    pub number: u64,
    pub children_left: usize,
}

/// Holds the path from the root to the latest node, and nothing else.
#[derive(Default)]
pub(crate) struct Outline {
    ancestors: Vec<Ancestor>,
    latest: Option<Ancestor>,
}

impl Outline {
    /// Takes in the next node, and gives its number and its ancestors from the root down. A token that
    /// is discarded after the whole tree goes under the root.
    pub fn place(&mut self, grammar: &Grammar, node: Node) -> (u64, &[Ancestor]) {
        self.ancestors.extend(self.latest.filter(|latest| latest.children_left > 0));
        while self.ancestors.len() > 1
            && self.ancestors.pop_if(|last| last.children_left == 0).is_some()
        {}
        if let Some(parent) =
            self.ancestors.last_mut().filter(|_| !matches!(node, Node::Discarded(_)))
        {
            parent.children_left = parent.children_left.saturating_sub(1);
        }
        let number = self.latest.map_or(1, |latest| latest.number + 1);
        let children_left = match node {
            Node::Unfinished(trees) => trees,
            _ => node.production().map_or(0, |production| grammar.rhs(production).len().max(1)),
        };
        self.latest = Some(Ancestor { number, children_left });
        (number, &self.ancestors)
    }
}
