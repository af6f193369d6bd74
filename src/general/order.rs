//! Which of two trees is taken. Their leftmost derivations are compared, and the first node at
//! which they differ decides.

use super::cover::Cover;
use super::forest::{Forest, Tree};
use crate::grammar::{Grammar, Notation, ProductionId};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Order {
    /// As the LL(1) table's defaults: a production that reads a token over one that vanishes, and
    /// then the earliest.
    Table,
    /// Before that, the longer run of left-recursive productions, so that operators group to the
    /// left. And a production goes before one that only adds to it, so that an `else` goes to the
    /// nearest `if`.
    Leftward,
    /// ANTLR's: the earliest production. A left-recursive rule is an operand and then a loop over
    /// operators, which goes on for as long as it can.
    Written,
}

impl Order {
    /// The one for `grammar`, where the table's defaults are not to be kept to.
    pub fn of(grammar: &Grammar) -> Self {
        if grammar.notation == Notation::Antlr { Order::Written } else { Order::Leftward }
    }

    pub(super) fn prefers(
        self,
        cover: &Cover,
        forest: &Forest,
        trees: [Tree; 2],
        work: &mut u64,
    ) -> bool {
        if self == Order::Written {
            return prefers_as_written(cover, forest, trees, work);
        }
        let key = |tree, production: ProductionId| {
            let (spine, rank) = match self {
                Order::Table | Order::Written => (0, (production, 0)),
                Order::Leftward => (forest.spine(tree), cover.facts[production].rank),
            };
            (std::cmp::Reverse(spine), !forest.is_solid(tree), rank, production)
        };
        let parting = forest.difference(trees, key, work);
        parting.is_some_and(|[one, other]| key(one.0, one.1) < key(other.0, other.1))
    }
}

/// What is yet to come of a tree, in the order of ANTLR's decisions. Where two differ, the lesser wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    /// Whether it is no binary operator, and which.
    Operator(bool, ProductionId),
    LoopEnd,
    /// With whether the end of its loop is seen to.
    Tree(Tree, bool),
}

fn prefers_as_written(cover: &Cover, forest: &Forest, trees: [Tree; 2], work: &mut u64) -> bool {
    let (mut pending, mut children) = (trees.map(|tree| vec![Part::Tree(tree, false)]), Vec::new());
    // The tree in a part that has to be opened before it shows a decision.
    let closed = |part: Part| match part {
        Part::Tree(tree, is_inner) => {
            let facts = forest.production(tree).map(|production| &cover.facts[production]);
            facts
                .is_none_or(|facts| facts.is_loop || (facts.is_in_loop && !is_inner))
                .then_some(tree)
        }
        _ => None,
    };
    let mut open = |pending: &mut Vec<Part>| {
        let Some(Part::Tree(tree, is_inner)) = pending.pop() else { return };
        let known =
            forest.production(tree).map(|production| (production, &cover.facts[production]));
        if known.is_some_and(|(_, facts)| facts.is_in_loop && !is_inner) {
            return pending.extend([Part::LoopEnd, Part::Tree(tree, true)]);
        }
        children.push(tree);
        forest.open(&mut children);
        let operator = known
            .filter(|&(_, facts)| facts.is_loop)
            .map(|(production, facts)| Part::Operator(!facts.ends_with_rule, production));
        let first = children
            .pop()
            .map(|first| Part::Tree(first, operator.is_some() || (known.is_none() && is_inner)));
        pending.extend(
            children.drain(..).map(|child| Part::Tree(child, false)).chain(operator).chain(first),
        );
    };
    loop {
        *work += 1;
        let (Some(&one), Some(&other)) = (pending[0].last(), pending[1].last()) else {
            return false;
        };
        let production =
            |part| if let Part::Tree(tree, _) = part { forest.production(tree) } else { None };
        match ([one, other].map(closed), [one, other].map(production)) {
            _ if one == other => pending.iter_mut().for_each(|pending| _ = pending.pop()),
            ([None, None], [Some(one), Some(other)]) if one == other => {
                pending.iter_mut().for_each(&mut open)
            }
            ([None, None], [Some(one), Some(other)]) => return one < other,
            ([None, None], _) => return one < other,
            ([one, other], _) => open(&mut pending[usize::from(one < other)]),
        }
    }
}
