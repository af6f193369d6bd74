//! Goes through a grammar's suspect sentences by length, with the other grammar's parser reading along.
//!
//! It is A* over leftmost derivations, by the length of the shortest sentence that a form leads to.
//! Forms that have the same left to derive, and leave the other parser with the same stacks, are one.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::suspects::{PartId, Suspects};
use crate::general::{Probe, ProbeId, Stacks};
use crate::grammar::TerminalId;
use crate::machine::Language;
use crate::{limits, progress};

/// Lists that share their tails. Each is named by its index, and 0 is the empty one.
struct Lists<T>(Vec<Option<(T, u32)>>);

impl<T: Copy> Lists<T> {
    fn push(&mut self, head: T, tail: u32) -> u32 {
        self.0.push(Some((head, tail)));
        self.0.len() as u32 - 1
    }

    fn split(&self, list: u32) -> Option<(T, u32)> {
        self.0[list as usize]
    }
}

/// A parser that remembers what it has been asked.
struct Reader<'a> {
    probe: Probe<'a>,
    known: FxHashMap<(ProbeId, TerminalId), Option<ProbeId>>,
    end: TerminalId,
}

impl<'a> Reader<'a> {
    fn new(language: &'a Language) -> Self {
        Self {
            probe: language.general().probe(&Stacks::new()),
            known: FxHashMap::default(),
            end: language.grammar.end(),
        }
    }

    fn feed(&mut self, from: ProbeId, terminal: TerminalId) -> Option<ProbeId> {
        *self.known.entry((from, terminal)).or_insert_with(|| self.probe.feed(from, terminal))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    /// The list of the parts that are left to derive.
    left: u32,
    probe: ProbeId,
    /// `None` once the other grammar has rejected the tokens.
    other: Option<ProbeId>,
}

pub(super) struct Search<'a> {
    suspects: Suspects,
    /// For each terminal: the other grammar's terminal of the same spelling.
    counterparts: &'a [Option<TerminalId>],
    /// A reader for this grammar itself, if not every derivation of it gives a sentence.
    itself: Option<Reader<'a>>,
    other: Reader<'a>,
    parts: Lists<PartId>,
    interned: FxHashMap<(PartId, u32), u32>,
    tokens: Lists<TerminalId>,
    /// By the length that they lead to: states, each with the list of its tokens.
    pending: BTreeMap<usize, Vec<(State, u32)>>,
    seen: FxHashSet<State>,
}

/// The work is used up.
pub(super) struct Spent;

impl<'a> Search<'a> {
    pub fn new(
        language: &'a Language,
        other: &'a Language,
        suspects: Suspects,
        counterparts: &'a [Option<TerminalId>],
    ) -> Self {
        let (start, length) = (suspects.start, suspects.length(suspects.start));
        let mut search = Self {
            suspects,
            counterparts,
            itself: (!language.grammar.derives_only_sentences()).then(|| Reader::new(language)),
            other: Reader::new(other),
            parts: Lists(vec![None]),
            interned: FxHashMap::default(),
            tokens: Lists(vec![None]),
            pending: BTreeMap::new(),
            seen: FxHashSet::default(),
        };
        let state = State {
            left: search.before(start, 0),
            probe: ProbeId::FIRST,
            other: Some(ProbeId::FIRST),
        };
        search.pending.extend(length.map(|length| (length, vec![(state, 0)])));
        search
    }

    fn before(&mut self, part: PartId, rest: u32) -> u32 {
        *self.interned.entry((part, rest)).or_insert_with(|| self.parts.push(part, rest))
    }

    /// The length of the shortest sentences that are yet to be looked at, if any are.
    pub fn next_length(&self) -> Option<usize> {
        self.pending.keys().next().copied()
    }

    pub fn work(&self) -> usize {
        let reading = self
            .itself
            .iter()
            .chain([&self.other])
            .map(|reader| reader.probe.work() as usize + reader.known.len());
        self.seen.len() + self.parts.0.len() + reading.sum::<usize>()
    }

    /// Looks at all of the next length, within so much work in all, for one that the other grammar lacks.
    pub fn widen(&mut self, most_work: usize) -> Result<Option<Vec<TerminalId>>, Spent> {
        let Some((length, mut states)) = self.pending.pop_first() else { return Ok(None) };
        while let Some((state, tokens)) = states.pop() {
            if length > limits::SENTENCE_TOKENS || self.work() > most_work {
                return Err(Spent);
            } else if !self.seen.insert(state) {
                continue;
            } else if self.seen.len().is_multiple_of(1 << 14) {
                progress::tick();
            }
            let Some((part, rest)) = self.parts.split(state.left) else {
                if self.tells_apart(state) {
                    let cells = std::iter::successors(self.tokens.split(tokens), |&(_, rest)| {
                        self.tokens.split(rest)
                    });
                    return Ok(Some(
                        cells
                            .map(|(token, _)| token)
                            .collect::<Vec<_>>()
                            .into_iter()
                            .rev()
                            .collect(),
                    ));
                }
                continue;
            };
            if let Some(terminal) = self.suspects.terminal(part) {
                let next_stacks = self
                    .itself
                    .as_mut()
                    .map_or(Some(state.probe), |reader| reader.feed(state.probe, terminal));
                let other = state
                    .other
                    .zip(self.counterparts[terminal])
                    .and_then(|(from, same)| self.other.feed(from, same));
                states.extend(next_stacks.map(|stacks| {
                    (State { left: rest, probe: stacks, other }, self.tokens.push(terminal, tokens))
                }));
                continue;
            }
            for at in (0..self.suspects.sides(part).len()).rev() {
                let (head, tail) = self.suspects.sides(part)[at];
                let lengths =
                    [Some(head), tail].into_iter().flatten().map(|part| self.suspects.length(part));
                let Some(longer) = lengths
                    .into_iter()
                    .try_fold(length, |sum, next| Some(sum.saturating_add(next?)))
                else {
                    continue;
                };
                let rest = tail.map_or(rest, |tail| self.before(tail, rest));
                let next = (State { left: self.before(head, rest), ..state }, tokens);
                match longer - self.suspects.length(part).unwrap_or(0) {
                    same if same == length => states.push(next),
                    longer => self.pending.entry(longer).or_default().push(next),
                }
            }
        }
        Ok(None)
    }

    fn tells_apart(&mut self, state: State) -> bool {
        self.itself.as_mut().is_none_or(|reader| reader.feed(state.probe, reader.end).is_some())
            && state.other.and_then(|from| self.other.feed(from, self.other.end)).is_none()
    }
}
