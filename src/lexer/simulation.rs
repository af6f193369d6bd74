//! Runs an NFA directly, following all its paths at once (Thompson, 1968). Each path has a stack of the calls that it
//! is in. This is far slower than the DFA, and serves only where a DFA can't: for a token that nests, and to find
//! where trailing context starts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::nfa::{Nfa, Node};
use crate::source::Span;
use crate::{limits, progress};

/// A node, and the index of a stack. The empty stack is `None`.
type Path = (usize, Option<usize>);

struct Simulation<'a> {
    nfa: &'a Nfa,
    /// Each stack is the path that its top call returns to. Equal stacks have one index.
    stacks: Vec<Path>,
    indices: FxHashMap<Path, usize>,
    seen: FxHashSet<Path>,
}

/// The offsets in `part` at which a match from its start ends, in order, each with the first of `rules` that matches
/// there.
pub(super) fn matches(nfa: &Nfa, rules: &[usize], text: &str, part: Span) -> Vec<(usize, usize)> {
    let (stacks, indices, seen) = Default::default();
    let mut simulation = Simulation { nfa, stacks, indices, seen };
    let mut paths: Vec<Path> = rules.iter().map(|&rule| (nfa.starts[rule], None)).collect();
    let (mut at, mut found) = (part.start, Vec::new());
    while !paths.is_empty() {
        let (reading, matched) = simulation.closure(paths, at == text.len());
        found.extend(matched.map(|rule| (at, rule)));
        let Some(character) = text[at..part.end].chars().next() else { break };
        at += character.len_utf8();
        if at % 1024 == 0 {
            progress::tick();
        }
        let read = |(node, stack): Path| Some((nfa.after(node, character)?, stack));
        paths = reading.into_iter().filter_map(read).collect();
    }
    found
}

impl Simulation<'_> {
    /// The paths that wait for a character, the preferred first, and the first rule that has matched.
    fn closure(&mut self, mut pending: Vec<Path>, is_at_end: bool) -> (Vec<Path>, Option<usize>) {
        let Nfa { nodes, lazy_rules, gives_way, .. } = self.nfa;
        let (mut reading, mut first, mut has_matched) = (Vec::new(), None, None);
        pending.reverse();
        self.seen.clear();
        while let Some((node, stack)) = pending.pop() {
            if !self.seen.insert((node, stack)) {
                continue;
            }
            match nodes[node] {
                Node::Matched(rule) => {
                    (first, has_matched) = (first.or(Some(rule)), lazy_rules[node])
                }
                Node::Fork(ref targets) => {
                    pending.extend(targets.iter().rev().map(|&to| (to, stack)))
                }
                Node::End(next) => pending.extend(is_at_end.then_some((next, stack))),
                Node::Return => pending.extend(stack.map(|stack| self.stacks[stack])),
                // A pattern that calls itself before it reads anything would never come to an end.
                Node::Call(..) if self.seen.len() > limits::TOKEN_PATHS => {}
                Node::Call(body, next) => {
                    let deeper = *self.indices.entry((next, stack)).or_insert_with_key(|&path| {
                        self.stacks.push(path);
                        self.stacks.len() - 1
                    });
                    pending.push((body, Some(deeper)));
                }
                Node::Read(..) if gives_way.contains(node) && has_matched == lazy_rules[node] => {}
                Node::Read(..) => reading.push((node, stack)),
            }
        }
        (reading, first)
    }
}
