//! How well a tokenization's tokens suit the grammar.
//!
//! The first measure counts text that fits no token, and neighbours that no sentence has. It looks
//! at two tokens at a time, so a mistake in the program costs every tokenization the same, and all that
//! comes after it still counts. How far a parse gets only settles ties.

use super::tokenization::Lexeme;
use crate::analysis::{Sets, TerminalSet};
use crate::general::{General, Halt, Stacks};
use crate::grammar::{Grammar, TerminalId};

/// Text that fits no token costs more than a token that suits neither neighbour.
pub(super) const STRAY: usize = 3;
/// A parse that has taken this much work has shown enough.
const PARSE_WORK: u64 = 40_000;

pub(super) struct Judge {
    /// For each terminal: the terminals that can come next. `$` also stands for the start of the input.
    next: Vec<TerminalSet>,
    end: TerminalId,
    general: General,
}

impl Judge {
    pub fn new(grammar: &Grammar) -> Self {
        let (sets, end) = (Sets::new(grammar), grammar.end());
        let mut next = vec![TerminalSet::default(); grammar.terminals.len()];
        next[end] = sets.first[grammar.start].clone();
        if sets.nullable[grammar.start] {
            next[end].insert(end);
        }
        for production in &grammar.productions {
            for (at, symbol) in production.rhs.iter().enumerate() {
                let Some(terminal) = symbol.terminal().filter(|&t| t != end) else { continue };
                let rest = &production.rhs[at + 1..];
                next[terminal].union_with(&sets.first_of(rest.iter().copied()));
                if sets.vanishes(rest) {
                    next[terminal].union_with(&sets.follow[production.lhs]);
                }
            }
        }
        Self { next, end, general: General::new(grammar, &sets) }
    }

    pub fn next(&self, terminal: TerminalId) -> &TerminalSet {
        &self.next[terminal]
    }

    fn are_neighbours(&self, one: Option<TerminalId>, other: Option<TerminalId>) -> bool {
        one.zip(other).is_none_or(|(one, other)| self.next[one].contains(other))
    }

    fn before(&self, lexemes: &[Lexeme], index: usize) -> Option<TerminalId> {
        index.checked_sub(1).map_or(Some(self.end), |before| lexemes[before].terminal)
    }

    /// Whether `terminal` could come after the lexeme before `index`.
    pub fn may_come(&self, lexemes: &[Lexeme], index: usize, terminal: TerminalId) -> bool {
        self.are_neighbours(self.before(lexemes, index), Some(terminal))
    }

    /// The cost that comes with the lexeme at `index`.
    pub fn cost_at(&self, lexemes: &[Lexeme], index: usize) -> usize {
        match lexemes[index].terminal {
            None => STRAY,
            found => usize::from(!self.are_neighbours(self.before(lexemes, index), found)),
        }
    }

    pub fn cost(&self, lexemes: &[Lexeme]) -> usize {
        (0..lexemes.len()).map(|index| self.cost_at(lexemes, index)).sum()
    }

    /// Whether `terminal` would suit both neighbours of the lexeme at `index`.
    pub fn suits(&self, lexemes: &[Lexeme], index: usize, terminal: TerminalId) -> bool {
        let after = lexemes.get(index + 1).and_then(|after| after.terminal);
        self.may_come(lexemes, index, terminal) && self.are_neighbours(Some(terminal), after)
    }

    /// The index of the first lexeme that no sentence can go on with, if one is found.
    pub fn first_error(&self, lexemes: &[Lexeme]) -> Option<usize> {
        let mut parser = self.general.recogniser(&Stacks::new());
        for (index, lexeme) in lexemes.iter().enumerate() {
            let read = match lexeme.terminal {
                _ if parser.work() > PARSE_WORK => return None,
                None => Err(Halt::Stuck),
                Some(end) if end == self.end => parser.sentence().map(drop),
                Some(terminal) => parser.feed([terminal]),
            };
            if read == Err(Halt::Stuck) {
                return Some(index);
            }
        }
        None
    }
}
