//! Graphs over the nonterminals: strongly connected components (Tarjan, 1972) and closing sets
//! under a relation (DeRemer and Pennello, 1982). Both are linear in the graph's size.

use super::TerminalSet;
use crate::grammar::NonterminalId;

/// The strongly connected components, each after all that it can reach.
pub(crate) fn components(edges: &[Vec<NonterminalId>]) -> Vec<Vec<NonterminalId>> {
    const DONE: usize = usize::MAX;
    // 0 for a node not yet seen, else the least stack height that it is known to reach.
    let mut low = vec![0; edges.len()];
    let (mut stack, mut components) = (Vec::new(), Vec::new());
    for root in (0..edges.len()).map(NonterminalId::new) {
        if low[root] != 0 {
            continue;
        }
        stack.push(root);
        low[root] = stack.len();
        let mut path = vec![(root, stack.len(), 0)];
        while let Some((node, height, taken)) = path.last_mut() {
            let node = *node;
            match edges[node].get(*taken) {
                Some(&next) if low[next] == 0 => {
                    stack.push(next);
                    low[next] = stack.len();
                    path.push((next, stack.len(), 0));
                }
                Some(&next) => {
                    low[node] = low[node].min(low[next]);
                    *taken += 1;
                }
                None => {
                    if low[node] == *height {
                        let mut component = stack.split_off(*height - 1);
                        component.iter().for_each(|&member| low[member] = DONE);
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
pub(crate) fn close(sets: &mut [TerminalSet], includes: &[Vec<NonterminalId>]) {
    for component in components(includes) {
        let mut union = TerminalSet::default();
        for &member in &component {
            union.union_with(&sets[member]);
            includes[member].iter().for_each(|&other| union.union_with(&sets[other]));
        }
        component.iter().for_each(|&member| sets[member] = union.clone());
    }
}
