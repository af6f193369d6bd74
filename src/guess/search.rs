//! Finds the reading that suits the grammar best and changes least, one change at a time.

use std::cell::OnceCell;

use super::Scope;
use super::judge::Judge;
use super::names::Sense;
use super::proposals::{self, Open};
use super::reading::{Lexeme, Reading, Sample, Spelling};
use crate::grammar::Grammar;

/// The most readings that one search tries.
const TRIALS: usize = 3_000;

/// A reading, and what came of it.
#[derive(Clone)]
pub(super) struct Trial {
    pub reading: Reading,
    pub lexemes: Vec<Lexeme>,
    pub cost: usize,
    first_error: OnceCell<Option<usize>>,
}

impl Trial {
    pub fn first_error(&self, judge: &Judge) -> Option<usize> {
        *self.first_error.get_or_init(|| judge.first_error(&self.lexemes))
    }

    /// The offset that a parse gets to.
    fn reach(&self, judge: &Judge) -> usize {
        self.first_error(judge).map_or(usize::MAX, |index| self.lexemes[index].span.start)
    }

    pub fn is_flawless(&self, judge: &Judge) -> bool {
        self.cost == 0 && self.first_error(judge).is_none()
    }

    pub fn beats(&self, other: &Trial, judge: &Judge) -> bool {
        let further = || match self.lexemes == other.lexemes {
            true => std::cmp::Ordering::Equal,
            false => other.reach(judge).cmp(&self.reach(judge)),
        };
        let plainer = || self.reading.changes().cmp(&other.reading.changes());
        self.cost.cmp(&other.cost).then_with(further).then_with(plainer).is_lt()
    }
}

pub(super) struct Search<'a> {
    pub grammar: &'a Grammar,
    pub judge: &'a Judge,
    pub scope: &'a Scope,
    pub sample: Sample<'a>,
    pub open: Vec<Open>,
    trials: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        grammar: &'a Grammar,
        judge: &'a Judge,
        scope: &'a Scope,
        sample: Sample<'a>,
    ) -> Self {
        Self { grammar, judge, scope, sample, open: Vec::new(), trials: 0 }
    }

    /// The terminals that may be guessed, each with what it might be in `text`, or in any program.
    pub fn proposals(&self, text: Option<&str>) -> Vec<Open> {
        let mut open = proposals::proposals(self.grammar, self.judge, text);
        if let Scope::Tokens { suspects } = self.scope {
            open.retain(|open| !suspects.contains(&self.grammar.terminals[open.terminal].name));
        }
        open
    }

    pub fn trial(&mut self, reading: Reading) -> Trial {
        self.trials += 1;
        let lexemes = self.sample.read(&reading);
        Trial { cost: self.judge.cost(&lexemes), reading, lexemes, first_error: OnceCell::new() }
    }

    pub fn is_spent(&self) -> bool {
        self.trials >= TRIALS
    }

    /// Puts `reading` in the place of `best` if it is better.
    pub fn offer(&mut self, best: &mut Trial, reading: Reading) -> bool {
        let trial = (reading != best.reading && !self.is_spent()).then(|| self.trial(reading));
        trial.filter(|trial| trial.beats(best, self.judge)).map(|trial| *best = trial).is_some()
    }

    /// Tries each proposal for each terminal, and to do without each change.
    pub fn improve(&mut self, best: &mut Trial) -> bool {
        let mut has_improved = false;
        for at in 0..self.open.len() {
            let Open { terminal, spellings, .. } = &self.open[at];
            let terminal = *terminal;
            for spelling in [&spellings[..], &[Spelling::Own]].concat() {
                has_improved |= self.offer(best, best.reading.with(terminal, spelling));
            }
        }
        for at in (0..best.reading.skips.len()).rev() {
            let mut reading = best.reading.clone();
            reading.skips.remove(at);
            has_improved |= self.offer(best, reading);
        }
        has_improved
    }

    /// `reading` with the likeliest proposal for each terminal that is still as written, unless the
    /// program spells it so.
    pub fn filled(&self, mut reading: Reading) -> Reading {
        // `(` is all that a parenthesis can be, but only one of the things that a bracket can.
        let mut open: Vec<&Open> = self.open.iter().collect();
        open.sort_by_key(|open| match open.name.senses.first() {
            Some(Sense::Sign(signs)) => signs.len(),
            _ => 0,
        });
        for open in open {
            let is_free = |spelling: &&Spelling| !reading.spellings.contains(spelling);
            let is_kind = matches!(open.name.senses.first(), Some(Sense::Is(_)));
            let is_word =
                open.name.is_keyword && !open.name.looks_like_a_token && open.keyword.is_none();
            let is_sort = matches!(open.name.senses[..], [Sense::Sort(_)]);
            let stays = (open.is_spelled || is_word || is_sort) && !is_kind;
            if reading.spellings[open.terminal] == Spelling::Own && !stays {
                let free = open.spellings.iter().find(is_free).cloned();
                reading.spellings[open.terminal] = free.unwrap_or(Spelling::Own);
            }
        }
        reading
    }
}
