//! Graphs over numbered nodes: strongly connected components (Tarjan, 1972) and closing sets
//! under a relation (DeRemer and Pennello, 1982). Both are linear in the graph's size.

use super::TerminalSet;
use crate::grammar::NonterminalId;

/// The name of a node, which is its index in the list of edges.
pub(crate) trait Vertex: Copy + Ord {
    fn at(index: usize) -> Self;
    fn index(self) -> usize;
}

impl Vertex for NonterminalId {
    fn at(index: usize) -> Self {
        Self::new(index)
    }

    fn index(self) -> usize {
        NonterminalId::index(self)
    }
}

/// The strongly connected components, each after all that it can reach.
pub(crate) fn components<V: Vertex>(edges: &[Vec<V>]) -> Vec<Vec<V>> {
    const DONE: usize = usize::MAX;
    // 0 for a node not yet seen, else the least stack height that it is known to reach.
    let mut low = vec![0; edges.len()];
    let (mut stack, mut components) = (Vec::<V>::new(), Vec::new());
    for root in (0..edges.len()).map(V::at) {
        if low[root.index()] != 0 {
            continue;
        }
        stack.push(root);
        low[root.index()] = stack.len();
        let mut path = vec![(root, stack.len(), 0)];
        while let Some((node, height, taken)) = path.last_mut() {
            let node = *node;
            match edges[node.index()].get(*taken) {
                Some(&next) if low[next.index()] == 0 => {
                    stack.push(next);
                    low[next.index()] = stack.len();
                    path.push((next, stack.len(), 0));
                }
                Some(&next) => {
                    low[node.index()] = low[node.index()].min(low[next.index()]);
                    *taken += 1;
                }
                None => {
                    if low[node.index()] == *height {
                        let mut component = stack.split_off(*height - 1);
                        component.iter().for_each(|&member| low[member.index()] = DONE);
                        component.sort();
                        components.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    components
}

/// Makes each set include the sets of all the nodes that it has a path to.
pub(crate) fn close<V: Vertex>(sets: &mut [TerminalSet], includes: &[Vec<V>]) {
    for component in components(includes) {
        let mut union = TerminalSet::default();
        for &member in &component {
            union.union_with(&sets[member.index()]);
            includes[member.index()]
                .iter()
                .for_each(|&other| union.union_with(&sets[other.index()]));
        }
        component.iter().for_each(|&member| sets[member.index()] = union.clone());
    }
}

impl Vertex for usize {
    fn at(index: usize) -> Self {
        index
    }

    fn index(self) -> usize {
        self
    }
}
