//! Longest matches at any places of one text, in time linear in it however often a scan overshoots.

use rustc_hash::FxHashSet;

use super::{Lexer, StateId};
use crate::grammar::ModeId;

/// A scan's way past its last match is noted at every this many bytes.
const STRIDE: usize = 32;

pub(crate) struct Probe {
    lexer: Lexer,
    /// The offsets and states from which no match is reached.
    fruitless: FxHashSet<(usize, StateId)>,
}

impl Probe {
    pub fn new(lexer: Lexer) -> Self {
        Self { lexer, fruitless: FxHashSet::default() }
    }

    /// The length of the longest match at `start`. `text` must be the same each time.
    pub fn longest(&mut self, text: &str, start: usize) -> Option<usize> {
        let (mut state, mut longest) = (self.lexer.start(ModeId::default()), None);
        let (mut at, mut past) = (start, Vec::new());
        for character in text[start..].chars() {
            let Some(next) = self.lexer.next(state, character) else { break };
            (state, at) = (next, at + character.len_utf8());
            if self.lexer.accept(state).is_some() {
                longest = Some(at - start);
                past.clear();
            } else if at % STRIDE < character.len_utf8() {
                if self.fruitless.contains(&(at, state)) {
                    break;
                }
                past.push((at, state));
            }
        }
        self.fruitless.extend(past);
        longest
    }
}
