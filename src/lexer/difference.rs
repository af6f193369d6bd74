//! The shortest text that one of two lexers matches whole and the other does not.
//!
//! It is Hopcroft and Karp's test of equivalence (1971), breadth first. States that were reached by
//! the same text are taken to be equal, so each step merges two groups, and the work is linear.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Lexer, StateId};
use crate::grammar::ModeId;
use crate::progress;

/// A state of the lexer with that index. `None` is its dead state.
type Side = (usize, Option<StateId>);

/// Groups of states, as a forest in which each state leads to the one that stands for its group.
#[derive(Default)]
struct Groups(FxHashMap<Side, Side>);

impl Groups {
    fn root(&mut self, mut state: Side) -> Side {
        while let Some(&parent) = self.0.get(&state) {
            let above = self.0.get(&parent).copied().unwrap_or(parent);
            self.0.insert(state, above);
            state = above;
        }
        state
    }

    /// Puts the two states in one group. Returns false if they were in one group already.
    fn merge(&mut self, [one, other]: [Option<StateId>; 2]) -> bool {
        let (one, other) = (self.root((0, one)), self.root((1, other)));
        one != other && self.0.insert(one, other).is_none()
    }
}

/// The text, which is never empty, and the index of the lexer that matches it.
pub(crate) fn shortest_difference(lexers: [&Lexer; 2]) -> Option<(String, usize)> {
    let characters = lexers[0].alphabet.samples_with(&lexers[1].alphabet);
    // Each text is the index of the one before it, and its last character.
    let mut texts: Vec<(Option<usize>, char)> = Vec::new();
    let starts = lexers.map(|lexer| Some(lexer.start(ModeId::default())));
    let (mut pending, mut groups) = (VecDeque::from([(starts, None)]), Groups::default());
    while let Some((states, text)) = pending.pop_front() {
        progress::tick();
        for &character in &characters {
            let next = [0, 1].map(|side| lexers[side].next(states[side]?, character));
            if !groups.merge(next) {
                continue;
            }
            texts.push((text, character));
            let matches = |side: usize| {
                let lexer = lexers[side];
                next[side].is_some_and(|state| {
                    lexer.accept(state).or(lexer.accept_at_end(state)).is_some()
                })
            };
            if matches(0) != matches(1) {
                let backwards = std::iter::successors(texts.last(), |text| texts.get(text.0?));
                let backwards: Vec<char> = backwards.map(|text| text.1).collect();
                return Some((backwards.into_iter().rev().collect(), usize::from(matches(1))));
            }
            pending.push_back((next, Some(texts.len() - 1)));
        }
    }
    None
}
