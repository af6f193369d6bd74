//! Whether any choice of actions leads from a stack to acceptance.
//!
//! This is Tomita's generalised LR recogniser. All stacks are kept in one graph, with a node for each state at each
//! token. Whenever the graph gets a new edge, the reductions at that token are done again, as in Farshi's version.

use crate::grammar::TerminalId;
use crate::lr::{Action, StateId, Table};
use crate::progress;

struct Node {
    state: StateId,
    below: Vec<usize>,
}

/// Which of a cell's actions may be taken.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Allowed {
    All,
    LeftByPrecedence,
}

/// Whether the parser can accept `tokens`, which end in the end of input, from `stack`, which has its top last.
/// `None` if that takes more work than `budget` has.
pub(super) fn can_accept(
    table: &Table,
    stack: &[StateId],
    tokens: &[TerminalId],
    allowed: Allowed,
    budget: &mut usize,
) -> Option<bool> {
    let chain = stack
        .iter()
        .enumerate()
        .map(|(at, &state)| Node { state, below: Vec::from_iter(at.checked_sub(1)) });
    let (mut nodes, end): (Vec<Node>, _) = (chain.collect(), table.rules.grammar.end());
    *budget = budget.checked_sub(stack.len())?;
    // The nodes from this index on are the tops.
    let mut tops = nodes.len() - 1;
    for (at, &terminal) in tokens.iter().enumerate() {
        progress::tick();
        let actions = |state| {
            let cell =
                table.dispute(state, terminal).filter(|_| allowed == Allowed::LeftByPrecedence);
            table
                .choices(state, terminal)
                .filter(move |action| cell.is_none_or(|cell| cell.left.contains(action)))
        };
        let mut next = tops;
        while next < nodes.len() {
            let (top, mut has_new_edge) = (next, false);
            for action in actions(nodes[top].state) {
                let (length, to) = match action {
                    Action::Accept => return Some(true),
                    // The end of input stays the lookahead when it is shifted.
                    Action::Shift(to) if terminal == end => (0, Some(to)),
                    Action::Shift(_) => continue,
                    Action::Reduce(production) => (table.rules.rhs(production).len(), None),
                };
                let mut ends = vec![top];
                for _ in 0..length {
                    ends = ends.iter().flat_map(|&node| &nodes[node].below).copied().collect();
                    ends.sort_unstable();
                    ends.dedup();
                    *budget = budget.checked_sub(ends.len())?;
                }
                for below in ends {
                    *budget = budget.checked_sub(1 + (nodes.len() - tops) / 8)?;
                    let goto = action
                        .production()
                        .and_then(|p| table.goto(nodes[below].state, table.rules.grammar.lhs(p)));
                    has_new_edge |= to.or(goto).is_some_and(|to| {
                        link(&mut nodes, tops, to, below).is_some_and(|old| old <= top)
                    });
                }
            }
            next = if has_new_edge { tops } else { next + 1 };
        }
        let level = tops..nodes.len();
        tops = nodes.len();
        for below in level.filter(|_| at + 1 < tokens.len()) {
            if let Some(Action::Shift(to)) = actions(nodes[below].state).next() {
                link(&mut nodes, tops, to, below);
            }
        }
        if tops == nodes.len() {
            break;
        }
    }
    Some(false)
}

/// Puts `state` on top of `below`. If that adds an edge to one of the `tops` that was there before, it gives that node.
fn link(nodes: &mut Vec<Node>, tops: usize, state: StateId, below: usize) -> Option<usize> {
    let Some(known) = (tops..nodes.len()).find(|&node| nodes[node].state == state) else {
        nodes.push(Node { state, below: vec![below] });
        return None;
    };
    (!nodes[known].below.contains(&below)).then(|| nodes[known].below.push(below)).map(|()| known)
}
