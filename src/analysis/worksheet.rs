//! FIRST, FOLLOW and the table as they are worked out on paper: rule after rule, in rounds, until a
//! round adds nothing. Each entry is kept with its ground, so that any moment can be shown.

use super::{Sets, TerminalSet};
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Phase {
    First,
    Follow,
    Table,
}

/// The reason why a production adds a member to a set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ground {
    /// The member comes from FIRST of the production's symbol at this place.
    First(usize),
    /// All the production's symbols can vanish.
    Vanishing,
    /// The member comes from FOLLOW of the production's left side.
    Follow,
}

/// A member put in a set, or a production in a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Entry {
    pub phase: Phase,
    pub rule: NonterminalId,
    /// The member that was added, or `None` for ε.
    pub terminal: Option<TerminalId>,
    /// `None` for the `$` after the start symbol.
    pub cause: Option<(ProductionId, Ground)>,
}

/// One pass over the productions of one rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    pub phase: Phase,
    /// The round that the turn is in, counted from 1.
    pub round: usize,
    pub rule: NonterminalId,
    /// How many entries the sheet has after this turn.
    end: usize,
}

pub(crate) struct Worksheet {
    pub turns: Vec<Turn>,
    entries: Vec<Entry>,
}

struct Working<'a> {
    grammar: &'a Grammar,
    sets: Sets,
    entries: Vec<Entry>,
}

impl Worksheet {
    /// `None` if the grammar is over the limit.
    pub fn new(grammar: &Grammar) -> Option<Self> {
        (grammar.productions.len() <= limits::WORKSHEET_PRODUCTIONS).then_some(())?;
        let empty = vec![TerminalSet::default(); grammar.nonterminals.len()];
        let sets = Sets { nullable: vec![false; empty.len()], first: empty.clone(), follow: empty };
        let (mut working, mut turns) = (Working { grammar, sets, entries: Vec::new() }, Vec::new());
        for phase in [Phase::First, Phase::Follow, Phase::Table] {
            if phase == Phase::Follow {
                working.add(Entry {
                    phase,
                    rule: grammar.start,
                    terminal: Some(grammar.end()),
                    cause: None,
                });
            }
            for round in 1.. {
                let before = working.entries.len();
                for rule in grammar.nonterminal_ids() {
                    grammar.nonterminals[rule]
                        .productions
                        .iter()
                        .for_each(|&production| working.go_through(phase, production));
                    turns.push(Turn { phase, round, rule, end: working.entries.len() });
                }
                if phase == Phase::Table || working.entries.len() == before {
                    break;
                }
            }
        }
        Some(Self { turns, entries: working.entries })
    }

    /// The entries that are written down after the first `turns` turns.
    pub fn after(&self, turns: usize) -> &[Entry] {
        &self.entries[..self.turns[..turns.min(self.turns.len())].last().map_or(0, |last| last.end)]
    }

    /// The entries that the last of the first `turns` turns added.
    pub fn added(&self, turns: usize) -> &[Entry] {
        &self.after(turns)[self.after(turns.saturating_sub(1)).len()..]
    }
}

impl Working<'_> {
    fn go_through(&mut self, phase: Phase, production: ProductionId) {
        let (lhs, rhs) = (self.grammar.lhs(production), self.grammar.rhs(production));
        if phase == Phase::Follow {
            for (at, symbol) in rhs.iter().enumerate() {
                symbol
                    .nonterminal()
                    .into_iter()
                    .for_each(|rule| self.take(phase, rule, production, at + 1));
            }
        } else {
            self.take(phase, lhs, production, 0);
        }
    }

    /// Gives `rule` what the production can start with, `from` a place on.
    fn take(&mut self, phase: Phase, rule: NonterminalId, production: ProductionId, from: usize) {
        let (sets, rest) = (&self.sets, &self.grammar.rhs(production)[from..]);
        let (mut found, mut seen) = (Vec::new(), TerminalSet::default());
        let mut find = |terminals: &TerminalSet, ground| {
            found.extend(
                terminals
                    .iter()
                    .filter(|&terminal| !seen.contains(terminal))
                    .map(|terminal| (Some(terminal), ground)),
            );
            seen.union_with(terminals);
        };
        for (at, &symbol) in (from..).zip(sets.leading(rest)) {
            find(&sets.first_of([symbol]), Ground::First(at));
        }
        match (sets.vanishes(rest), phase) {
            (false, _) => {}
            (true, Phase::First) => found.push((None, Ground::Vanishing)),
            (true, _) => find(&sets.follow[self.grammar.lhs(production)], Ground::Follow),
        }
        for (terminal, ground) in found {
            self.add(Entry { phase, rule, terminal, cause: Some((production, ground)) });
        }
    }

    fn add(&mut self, entry: Entry) {
        let is_new = match (entry.phase, entry.terminal) {
            (Phase::Table, _) => true,
            (_, None) => !std::mem::replace(&mut self.sets.nullable[entry.rule], true),
            (phase, Some(terminal)) => {
                let sets = if phase == Phase::First {
                    &mut self.sets.first
                } else {
                    &mut self.sets.follow
                };
                let is_new = !sets[entry.rule].contains(terminal);
                sets[entry.rule].insert(terminal);
                is_new
            }
        };
        self.entries.extend(is_new.then_some(entry));
    }
}
