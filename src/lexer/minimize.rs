//! Hopcroft's DFA minimisation (1971), in O(classes · n log n).

use rustc_hash::FxHashMap;

use super::{Automaton, NOWHERE};

/// The smallest automaton for the same tokens, numbered breadth first, without dead ends.
pub(super) fn minimize(dfa: &Automaton) -> Automaton {
    let block_of = equivalence(dfa);
    let dead = block_of[dfa.accepts.len()];
    let mut numbers = vec![NOWHERE; block_of.len()];
    numbers[block_of[0]] = 0;
    let mut members = vec![0];
    let mut minimal = Automaton { next: Vec::new(), accepts: Vec::new(), ..*dfa };
    while let Some(&state) = members.get(minimal.accepts.len()) {
        for &to in &dfa.next[state * dfa.classes..][..dfa.classes] {
            let block = block_of.get(to as usize).copied().filter(|&block| block != dead);
            if let Some(block) = block.filter(|&block| numbers[block] == NOWHERE) {
                numbers[block] = members.len() as u32;
                members.push(to as usize);
            }
            minimal.next.push(block.map_or(NOWHERE, |block| numbers[block]));
        }
        minimal.accepts.push(dfa.accepts[state]);
    }
    minimal
}

/// The block of each state, and last that of a dead state that takes the missing transitions.
fn equivalence(dfa: &Automaton) -> Vec<usize> {
    let (dead, classes) = (dfa.accepts.len(), dfa.classes);
    let mut incoming: Vec<Vec<(u16, u16)>> = vec![Vec::new(); dead + 1];
    for (state, row) in dfa.next.chunks(classes).chain([&vec![NOWHERE; classes][..]]).enumerate() {
        for (class, &to) in row.iter().enumerate() {
            incoming[dead.min(to as usize)].push((class as u16, state as u16));
        }
    }

    let mut partition =
        Partition { blocks: Vec::new(), block_of: vec![0; dead + 1], index: vec![0; dead + 1] };
    let mut by_accept = FxHashMap::default();
    for (state, accept) in dfa.accepts.iter().chain([&[None; 2]]).enumerate() {
        let block = *by_accept.entry(accept).or_insert_with(|| partition.add_block());
        partition.put(state, block);
    }

    let mut waiting: Vec<usize> = (0..partition.blocks.len()).collect();
    // One block can be left out of the work list. The block that most transitions lead to would cost most.
    let entering = |block: &usize| {
        partition.blocks[*block].iter().map(|&to| incoming[to].len()).sum::<usize>()
    };
    let costliest = waiting.iter().copied().max_by_key(entering);
    waiting.retain(|&block| Some(block) != costliest);
    let mut sources = vec![Vec::new(); classes];
    while let Some(splitter) = waiting.pop() {
        sources.iter_mut().for_each(Vec::clear);
        for &(class, state) in partition.blocks[splitter].iter().flat_map(|&to| &incoming[to]) {
            sources[usize::from(class)].push(usize::from(state));
        }
        for states in sources.iter_mut().filter(|states| !states.is_empty()) {
            // A block of one can't be split.
            states.retain(|&state| partition.blocks[partition.block_of[state]].len() > 1);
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
