//! What came of a search, in terms that can be compared between different sets of rules.

use super::judge::STRAY;
use super::search::{Search, Trial};
use super::{aliases, spelled};
use crate::grammar::{Guess, TerminalKind, reachable};

/// The tokens in a program that only unreachable rules have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strangers {
    #[default]
    None,
    /// Keywords or signs, whose rule may have been left unused by mistake.
    KeywordsOrSigns,
    /// Patterns, single letters or digits, or white space.
    Others,
}

#[derive(Clone, Default)]
pub(super) struct Fit {
    pub cost: usize,
    /// The offset that a parse stops at, if it does.
    pub stop: Option<usize>,
    /// Guesses that change the rules, and may get the parse further.
    pub leads: Vec<Guess>,
    pub strangers: Strangers,
    /// The directives under which the grammar fits so well.
    pub guesses: Vec<Guess>,
}

impl Fit {
    /// The fit of `trial`, with no directives in it yet.
    pub fn of(search: &mut Search, trial: &Trial) -> Self {
        let (grammar, lexemes) = (search.grammar, &trial.lexemes);
        let stop = trial.first_error(search.judge).map(|at| lexemes[at].span.start);
        let mut leads = aliases::proposals(search, trial);
        leads.extend(stop.iter().flat_map(|_| spelled::named_rules(grammar)));
        let reached = reachable(&grammar.uses(), grammar.start);
        let mut is_stranger = vec![false; grammar.terminals.len()];
        for is_reached in [false, true] {
            let productions = grammar.productions.iter().filter(|p| reached[p.lhs] == is_reached);
            let terminals = productions.flat_map(|p| &p.rhs).filter_map(|symbol| symbol.terminal());
            terminals.for_each(|terminal| is_stranger[terminal] = !is_reached);
        }
        let found = lexemes
            .iter()
            .filter_map(|lexeme| lexeme.terminal)
            .filter(|&terminal| is_stranger[terminal]);
        let strangers = found.map(|terminal| {
            let declared = &grammar.terminals[terminal];
            let is_character = declared.name.chars().count() == 1
                && declared.name.starts_with(|c: char| c.is_alphanumeric() || c.is_whitespace());
            match is_character || declared.kind == TerminalKind::Inline {
                true => Strangers::Others,
                false => Strangers::KeywordsOrSigns,
            }
        });
        // A pattern such as `[^"]*` can swallow a program in one misplaced token.
        let misplaced = (0..lexemes.len()).filter(|&at| search.judge.cost_at(lexemes, at) > 0);
        let swallowed = misplaced.map(|at| {
            search.sample.text[lexemes[at].span.range()].split_whitespace().skip(1).count()
        });
        Self {
            cost: trial.cost + STRAY * swallowed.sum::<usize>(),
            stop,
            leads,
            strangers: strangers.max().unwrap_or_default(),
            guesses: Vec::new(),
        }
    }

    pub fn is_flawless(&self) -> bool {
        self.cost == 0 && self.stop.is_none()
    }

    pub fn gets_further_than(&self, other: &Fit) -> bool {
        self.cost <= other.cost
            && other.stop.is_some_and(|stop| self.stop.is_none_or(|here| here > stop))
    }

    pub fn is_far_better_than(&self, other: &Fit) -> bool {
        2 * self.cost + STRAY < other.cost
    }
}
