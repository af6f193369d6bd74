//! The nodes of a whole run's tree in the order of a rightmost derivation: parents first, and children from
//! right to left. A bottom-up parser makes them in just the opposite order.

use super::node::Node;
use super::outline::Outline;
use super::stream::for_each;
use crate::machine::Machine;

/// Each node of the run that lies before `machine`, with the number of its ancestors.
pub(crate) fn rightmost(machine: &Machine) -> Vec<(Node, usize)> {
    let (mut outline, mut open, mut closed) = (Outline::default(), Vec::new(), Vec::new());
    let Ok(()) = for_each::<std::convert::Infallible>(machine, |node| {
        let depth = outline.place(&machine.setup().language.grammar, node).1.len();
        closed
            .extend(std::iter::from_fn(|| open.pop_if(|last: &mut (Node, usize)| last.1 >= depth)));
        open.push((node, depth));
        Ok(())
    });
    closed.extend(open.into_iter().rev());
    closed.reverse();
    closed
}
