//! Finds the tokenization that suits the grammar best and changes least, one change at a time.

use std::cell::OnceCell;

use super::Scope;
use super::judge::Judge;
use super::names::Sense;
use super::proposals::{self, Open};
use super::tokenization::{Lexeme, Sample, Spelling, Tokenization};
use crate::grammar::Grammar;

/// The most tokenizations that one search tries.
const TRIALS: usize = 3_000;

/// A tokenization, and what came of it.
#[derive(Clone)]
pub(super) struct Trial {
    pub tokenization: Tokenization,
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
        let plainer = || self.tokenization.changes().cmp(&other.tokenization.changes());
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

    pub fn trial(&mut self, tokenization: Tokenization) -> Trial {
        self.trials += 1;
        let lexemes = self.sample.read(&tokenization);
        Trial {
            cost: self.judge.cost(&lexemes),
            tokenization,
            lexemes,
            first_error: OnceCell::new(),
        }
    }

    pub fn is_spent(&self) -> bool {
        self.trials >= TRIALS
    }

    /// Puts `tokenization` in the place of `best` if it is better.
    pub fn offer(&mut self, best: &mut Trial, tokenization: Tokenization) -> bool {
        let trial = (tokenization != best.tokenization && !self.is_spent())
            .then(|| self.trial(tokenization));
        trial.filter(|trial| trial.beats(best, self.judge)).map(|trial| *best = trial).is_some()
    }

    /// Tries each proposal for each terminal, and to do without each change.
    pub fn improve(&mut self, best: &mut Trial) -> bool {
        let mut has_improved = false;
        for at in 0..self.open.len() {
            let Open { terminal, spellings, .. } = &self.open[at];
            let terminal = *terminal;
            for spelling in [&spellings[..], &[Spelling::Own]].concat() {
                has_improved |= self.offer(best, best.tokenization.with(terminal, spelling));
            }
        }
        for at in (0..best.tokenization.skips.len()).rev() {
            let mut tokenization = best.tokenization.clone();
            tokenization.skips.remove(at);
            has_improved |= self.offer(best, tokenization);
        }
        has_improved
    }

    /// `tokenization` with the likeliest proposal for each terminal that is still as written, unless the
    /// program spells it so.
    pub fn filled(&self, mut tokenization: Tokenization) -> Tokenization {
        // `(` is all that a parenthesis can be, but only one of the things that a bracket can.
        let mut open: Vec<&Open> = self.open.iter().collect();
        open.sort_by_key(|open| match open.name.senses.first() {
            Some(Sense::Sign(signs)) => signs.len(),
            _ => 0,
        });
        for open in open {
            let is_free = |spelling: &&Spelling| !tokenization.spellings.contains(spelling);
            let is_kind = matches!(open.name.senses.first(), Some(Sense::Is(_)));
            let is_word =
                open.name.is_keyword && !open.name.looks_like_a_token && open.keyword.is_none();
            let is_sort = matches!(open.name.senses[..], [Sense::Sort(_)]);
            let stays = (open.is_spelled || is_word || is_sort) && !is_kind;
            if tokenization.spellings[open.terminal] == Spelling::Own && !stays {
                let free = open.spellings.iter().find(is_free).cloned();
                tokenization.spellings[open.terminal] = free.unwrap_or(Spelling::Own);
            }
        }
        tokenization
    }
}
