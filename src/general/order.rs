//! Which of two trees is taken. Their leftmost derivations are compared, and the first node at
//! which they differ decides.

use super::cover::Cover;
use super::forest::{Forest, Tree};
use crate::grammar::ProductionId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Order {
    /// As the LL(1) table's defaults: a production that reads a token over one that vanishes, and
    /// then the earliest.
    Table,
    /// Before that, the longer run of left-recursive productions, so that operators group to the
    /// left. And a production goes before one that only adds to it, so that an `else` goes to the
    /// nearest `if`.
    Leftward,
}

impl Order {
    pub(super) fn prefers(
        self,
        cover: &Cover,
        forest: &Forest,
        trees: [Tree; 2],
        work: &mut u64,
    ) -> bool {
        let key = |tree, production: ProductionId| {
            let (spine, rank) = match self {
                Order::Table => (0, (production, 0)),
                Order::Leftward => (forest.spine(tree), cover.facts[production].rank),
            };
            (std::cmp::Reverse(spine), !forest.is_solid(tree), rank, production)
        };
        let parting = forest.difference(trees, key, work);
        parting.is_some_and(|[one, other]| key(one.0, one.1) < key(other.0, other.1))
    }
}
