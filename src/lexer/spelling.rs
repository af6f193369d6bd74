//! From the DFA back to text: samples of tokens, completions, and whether two tokens need a gap.

use rustc_hash::FxHashSet;

use super::{Accept, Effect, Lexer, StateId, Yield};
use crate::grammar::TerminalId;
use crate::source::Span;

/// The states in the order in which a breadth-first search reaches them.
struct Search<'a> {
    lexer: &'a Lexer,
    /// Each state that was reached, with the index it was reached from and the character that led to it.
    reached: Vec<(StateId, usize, char)>,
    seen: FxHashSet<StateId>,
}

impl<'a> Search<'a> {
    fn from(lexer: &'a Lexer, state: StateId) -> Self {
        Self { lexer, reached: vec![(state, 0, '\0')], seen: FxHashSet::from_iter([state]) }
    }

    /// Adds the states one character beyond those at `layer`, and returns their indices.
    fn widen(&mut self, layer: std::ops::Range<usize>) -> std::ops::Range<usize> {
        let alphabet = &self.lexer.alphabet;
        for from in layer.clone() {
            for class in alphabet.classes() {
                let to = self
                    .lexer
                    .by_class(self.reached[from].0, class)
                    .filter(|&to| self.seen.insert(to));
                self.reached.extend(to.map(|to| (to, from, alphabet.samples[class])));
            }
        }
        layer.end..self.reached.len()
    }

    fn text(&self, mut at: usize) -> String {
        let mut reversed = Vec::new();
        while at != 0 {
            reversed.push(self.reached[at].2);
            at = self.reached[at].1;
        }
        reversed.into_iter().rev().collect()
    }
}

impl Lexer {
    pub(super) fn shortest_texts(&self, terminals: usize) -> Vec<Option<String>> {
        let mut texts = vec![None; terminals];
        let mut starts: Vec<_> =
            self.modes().flat_map(|mode| [self.start(mode), self.line_starts[mode]]).collect();
        starts.dedup();
        for start in starts {
            let (mut search, mut layer) = (Search::from(self, start), 0..1);
            while !layer.is_empty() {
                layer = search.widen(layer);
            }
            for (at, &(state, ..)) in search.reached.iter().enumerate() {
                let Some(Accept { yields: Yield::Token(first), effect }) = self.accept(state)
                else {
                    continue;
                };
                let Effect { kinds, cutter, .. } = self.effect(effect);
                for &terminal in [&first].into_iter().chain(kinds) {
                    texts[terminal].get_or_insert_with(|| {
                        let mut text = search.text(at);
                        cutter.iter().for_each(|cutter| {
                            text.truncate(cutter.end(&text, Span::new(0, text.len())))
                        });
                        text
                    });
                }
            }
        }
        texts
    }

    /// The shortest text after which `found` has a transition or the token is complete, and the
    /// state that it leads to. Among equally short texts, one that uses `found` is preferred.
    pub fn completion(&self, state: StateId, found: Option<char>) -> Option<(String, StateId)> {
        let (mut search, mut layer) = (Search::from(self, state), 0..1);
        while !layer.is_empty() {
            layer = search.widen(layer);
            let state = |at: &usize| search.reached[*at].0;
            let reads =
                layer.clone().find(|at| found.is_some_and(|c| self.next(state(at), c).is_some()));
            if let Some(at) =
                reads.or_else(|| layer.clone().find(|at| self.accept(state(at)).is_some()))
            {
                return Some((search.text(at), state(&at)));
            }
        }
        None
    }

    /// Text that is skipped in every mode, to put between tokens.
    pub fn gap(&self) -> Option<char> {
        [' ', '\n', '\t'].into_iter().find(|&gap| {
            self.modes().all(|mode| {
                let accept = self.next(self.start(mode), gap).and_then(|state| self.accept(state));
                accept.is_some_and(|accept| accept.yields == Yield::Skip)
            })
        })
    }

    /// Whether a lexer that has read the token `before` would read on into `after`, or a person.
    pub fn need_gap(&self, before: &str, after: &str) -> bool {
        let Some(next) = after.chars().next() else { return false };
        let is_wordy = |c: char| c.is_alphanumeric() || c == '_';
        (before.ends_with(is_wordy) && is_wordy(next))
            || self.modes().any(|mode| {
                let state =
                    before.chars().try_fold(self.start(mode), |state, c| self.next(state, c));
                let is_token =
                    |state: &StateId| self.accept(*state).is_some_and(|a| a.yields != Yield::Skip);
                state.filter(is_token).and_then(|state| self.next(state, next)).is_some()
            })
    }

    /// A text that should read as `terminals`, if each of them has a sample.
    pub fn spell(&self, terminals: &[TerminalId]) -> Option<String> {
        let (mut text, mut before) = (String::new(), "");
        for &terminal in terminals {
            let sample = self.sample(terminal)?;
            text.extend(self.gap().filter(|_| self.need_gap(before, sample)));
            text.push_str(sample);
            before = sample;
        }
        Some(text)
    }

    /// Whether a line end at the very end of the input could only ever be skipped, or fail.
    pub fn ignores_final_line_end(&self) -> bool {
        let skips = |state| self.accept(state).map(|accept| accept.yields == Yield::Skip);
        self.newline.is_some()
            || self.modes().all(|mode| {
                self.states(mode).all(|state| match self.next(state, '\n').and_then(skips) {
                    None => true,
                    Some(skipped) => {
                        skipped && (state == self.start(mode) || skips(state) == Some(true))
                    }
                })
            })
    }
}
