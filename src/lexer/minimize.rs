//! Hopcroft's DFA minimisation (1971), in O(classes · n log n).

use rustc_hash::FxHashMap;

use super::Automaton;

/// The smallest automaton for the same tokens, numbered breadth first, without dead ends.
pub(super) fn minimize(dfa: &Automaton) -> Automaton {
    let block_of = equivalence(dfa);
    let dead = block_of[dfa.next.len()];
    let mut numbers = FxHashMap::from_iter([(block_of[0], 0)]);
    let mut members = vec![0];
    let mut minimal = Automaton { next: Vec::new(), accepts: Vec::new() };
    while let Some(&state) = members.get(minimal.next.len()) {
        let row = dfa.next[state].iter().map(|to| {
            let to = to.filter(|&to| block_of[to] != dead)?;
            Some(*numbers.entry(block_of[to]).or_insert_with(|| {
                members.push(to);
                members.len() - 1
            }))
        });
        minimal.next.push(row.collect());
        minimal.accepts.push(dfa.accepts[state]);
    }
    minimal
}

/// The block of each state, and last that of a dead state that takes the missing transitions.
fn equivalence(dfa: &Automaton) -> Vec<usize> {
    let dead = dfa.next.len();
    let classes = dfa.next[0].len();
    let mut incoming: Vec<Vec<(usize, usize)>> = vec![Vec::new(); dead + 1];
    for state in 0..=dead {
        for class in 0..classes {
            let to = dfa.next.get(state).and_then(|row| row[class]);
            incoming[to.unwrap_or(dead)].push((class, state));
        }
    }

    let mut partition =
        Partition { blocks: Vec::new(), block_of: vec![0; dead + 1], index: vec![0; dead + 1] };
    let mut by_accept = FxHashMap::default();
    for (state, accept) in dfa.accepts.iter().chain([&None]).enumerate() {
        let block = *by_accept.entry(accept).or_insert_with(|| partition.add_block());
        partition.put(state, block);
    }

    let mut waiting: Vec<usize> = (0..partition.blocks.len()).collect();
    while let Some(splitter) = waiting.pop() {
        let mut sources = vec![Vec::new(); classes];
        for &(class, state) in partition.blocks[splitter].iter().flat_map(|&to| &incoming[to]) {
            sources[class].push(state);
        }
        for mut states in sources {
            states.sort_by_key(|&state| partition.block_of[state]);
            let groups: Vec<&[usize]> =
                states.chunk_by(|&a, &b| partition.block_of[a] == partition.block_of[b]).collect();
            // The new block is the smaller half, which is the one that has to wait.
            waiting.extend(groups.into_iter().filter_map(|group| partition.split(group)));
        }
    }
    partition.block_of
}

struct Partition {
    blocks: Vec<Vec<usize>>,
    block_of: Vec<usize>,
    /// Each state's index within its block.
    index: Vec<usize>,
}

impl Partition {
    fn add_block(&mut self) -> usize {
        self.blocks.push(Vec::new());
        self.blocks.len() - 1
    }

    fn put(&mut self, state: usize, block: usize) {
        (self.block_of[state], self.index[state]) = (block, self.blocks[block].len());
        self.blocks[block].push(state);
    }

    /// Parts `group` from the rest of its block, and returns the block of the smaller half.
    fn split(&mut self, group: &[usize]) -> Option<usize> {
        let old = self.block_of[group[0]];
        if group.len() == self.blocks[old].len() {
            return None;
        }
        let new = self.add_block();
        for &state in group {
            let at = self.index[state];
            self.blocks[old].swap_remove(at);
            if let Some(&moved) = self.blocks[old].get(at) {
                self.index[moved] = at;
            }
            self.put(state, new);
        }
        if self.blocks[new].len() > self.blocks[old].len() {
            self.blocks.swap(old, new);
            for block in [old, new] {
                self.blocks[block].iter().for_each(|&state| self.block_of[state] = block);
            }
        }
        Some(new)
    }
}
