//! How a rule comes to vanish, and a terminal into a FIRST or a FOLLOW set: a shortest chain of
//! productions, and a derivation that shows it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::Range;

use crate::analysis::recursion::Position;
use crate::analysis::shortest::{self, Ways};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::machine::Language;

/// One step of a derivation, at places in the sentential form.
#[derive(Clone, Debug)]
pub(crate) enum Move {
    Expand(usize, ProductionId),
    /// Nullable rules go, in as many steps as that takes.
    Vanish(Range<usize>),
}

#[derive(Debug)]
pub(crate) struct Derivation {
    pub from: NonterminalId,
    pub moves: Vec<Move>,
    /// The place of what it is meant to show, in its last form.
    at: usize,
}

impl Move {
    /// Gives the place at which `form` changed.
    pub fn apply(&self, grammar: &Grammar, form: &mut Vec<Symbol>) -> usize {
        let (range, symbols) = match self {
            Move::Expand(at, production) => (*at..at + 1, grammar.rhs(*production)),
            Move::Vanish(range) => (range.clone(), &[][..]),
        };
        form.splice(range.clone(), symbols.iter().copied());
        range.start
    }
}

impl Derivation {
    fn of(from: NonterminalId) -> Self {
        Self { from, moves: Vec::new(), at: 0 }
    }

    fn enter(&mut self, (production, place): Position) {
        self.moves.push(Move::Expand(self.at, production));
        self.at += place;
    }

    fn vanish(&mut self, at: usize, count: usize) {
        self.moves.extend((count > 0).then_some(Move::Vanish(at..at + count)));
    }

    /// Brings the terminal that a `chain` leads to to the place `at`.
    fn lead(&mut self, at: usize, chain: &[Position]) {
        for &(production, place) in chain {
            self.moves.push(Move::Expand(at, production));
            self.vanish(at, place);
        }
    }

    /// The derivation that `chain` begins. The chain must not be empty.
    pub fn starting(grammar: &Grammar, chain: &[Position]) -> Self {
        let mut derivation = Self::of(grammar.lhs(chain[0].0));
        derivation.lead(0, chain);
        derivation
    }
}

/// For each rule: the production by which it vanishes in the fewest steps.
pub(crate) struct Vanishing(Vec<Option<(usize, ProductionId)>>);

impl Vanishing {
    pub fn new(grammar: &Grammar) -> Self {
        let (mut best, mentions) =
            (vec![None; grammar.nonterminals.len()], shortest::mentions(grammar));
        let mut waiting: Vec<_> =
            grammar.productions.iter().map(|production| (production.rhs.len(), 1_usize)).collect();
        let mut queue: BinaryHeap<_> = grammar
            .production_ids()
            .filter(|&production| waiting[production].0 == 0)
            .map(|production| Reverse((1, production)))
            .collect();
        while let Some(Reverse((steps, production))) = queue.pop() {
            if best[grammar.lhs(production)].is_none() {
                best[grammar.lhs(production)] = Some((steps, production));
                for &user in &mentions[grammar.lhs(production)] {
                    waiting[user] = (waiting[user].0 - 1, waiting[user].1.saturating_add(steps));
                    queue
                        .extend((waiting[user].0 == 0).then_some(Reverse((waiting[user].1, user))));
                }
            }
        }
        Self(best)
    }

    /// The productions that make `rule` vanish, each once. Empty if it can't.
    pub fn chain(&self, grammar: &Grammar, rule: NonterminalId) -> Vec<ProductionId> {
        let (mut chain, mut pending, mut seen) =
            (Vec::new(), vec![rule], vec![false; self.0.len()]);
        while let Some(rule) = pending.pop() {
            if let Some((_, production)) =
                self.0[rule].filter(|_| !std::mem::replace(&mut seen[rule], true))
            {
                chain.push(production);
                pending.extend(
                    grammar.rhs(production).iter().rev().filter_map(|symbol| symbol.nonterminal()),
                );
            }
        }
        chain
    }

    /// Leftmost for up to `most` steps, after which the rest goes at once.
    pub fn derivation(&self, grammar: &Grammar, rule: NonterminalId, most: usize) -> Derivation {
        let (mut derivation, mut form) = (Derivation::of(rule), vec![Symbol::Nonterminal(rule)]);
        while let Some((_, production)) = form
            .first()
            .and_then(|first| self.0[first.nonterminal()?])
            .filter(|_| derivation.moves.len() < most)
        {
            derivation.enter((production, 0));
            Move::Expand(0, production).apply(grammar, &mut form);
        }
        derivation.vanish(0, form.len());
        derivation
    }
}

/// Why a terminal can follow a rule.
pub(crate) struct Follows {
    /// The place at which the rule ends a production, then that at which its left side ends one, and so on.
    pub ends: Vec<Position>,
    /// The last of those left sides.
    pub outermost: NonterminalId,
    /// `None` if that is the start symbol, and the terminal `$`.
    pub within: Option<Within>,
}

pub(crate) struct Within {
    /// Where the outermost rule stands before the terminal.
    pub place: Position,
    /// How many symbols vanish between the rule and the symbol that starts with the terminal.
    pub gap: usize,
    /// The chain by which that symbol starts with the terminal.
    pub chain: Vec<Position>,
}

impl Follows {
    /// The derivation from the start symbol, if the start symbol leads to the rule.
    pub fn derivation(&self, grammar: &Grammar) -> Derivation {
        let top = self.within.as_ref().map_or(self.outermost, |within| grammar.lhs(within.place.0));
        let way = Ways::among(grammar, |_| true).to(grammar, top);
        let mut derivation = Derivation::of(if way.is_some() { grammar.start } else { top });
        way.into_iter().flatten().for_each(|position| derivation.enter(position));
        if let Some(Within { place, gap, chain }) = &self.within {
            derivation.enter(*place);
            derivation.vanish(derivation.at + 1, *gap);
            derivation.lead(derivation.at + 1, chain);
        }
        for &(production, place) in self.ends.iter().rev() {
            derivation.enter((production, place));
            derivation.vanish(derivation.at + 1, grammar.rhs(production).len() - place - 1);
        }
        derivation
    }
}

/// The chains that lead to one terminal.
pub(crate) struct Provenance<'a> {
    language: &'a Language,
    terminal: TerminalId,
    /// For each rule: the length of the shortest chain by which it starts with the terminal, and its first link.
    starts: Vec<Option<(usize, Position)>>,
}

impl<'a> Provenance<'a> {
    pub fn new(language: &'a Language, terminal: TerminalId) -> Self {
        let (grammar, sets) = (&language.grammar, &language.analysis.sets);
        let (mut leads, mut pending) =
            (vec![Vec::new(); grammar.nonterminals.len()], VecDeque::new());
        for production in grammar.production_ids() {
            for (at, &symbol) in sets.leading(grammar.rhs(production)).iter().enumerate() {
                match symbol {
                    Symbol::Nonterminal(rule) => leads[rule].push((production, at)),
                    Symbol::Terminal(other) => {
                        pending.extend((other == terminal).then_some((1, (production, at))))
                    }
                }
            }
        }
        let mut starts = vec![None; leads.len()];
        while let Some((length, link)) = pending.pop_front() {
            let rule = grammar.lhs(link.0);
            if starts[rule].is_none() {
                starts[rule] = Some((length, link));
                pending.extend(leads[rule].iter().map(|&outer| (length + 1, outer)));
            }
        }
        Self { language, terminal, starts }
    }

    /// The length of the shortest chain by which `symbols` start with the terminal, and where it begins.
    fn nearest(&self, symbols: &[Symbol]) -> Option<(usize, usize)> {
        let length = |symbol: Symbol| match symbol {
            Symbol::Terminal(terminal) => (terminal == self.terminal).then_some(0),
            Symbol::Nonterminal(rule) => Some(self.starts[rule]?.0),
        };
        let leading = self.language.analysis.sets.leading(symbols).iter().enumerate();
        leading.filter_map(|(at, &symbol)| Some((length(symbol)?, at))).min()
    }

    /// How `symbol` starts with the terminal. Empty if it is a terminal, or does not.
    pub fn first(&self, symbol: Symbol) -> Vec<Position> {
        let link = |symbol: Symbol| Some(self.starts[symbol.nonterminal()?]?.1);
        std::iter::successors(link(symbol), |&(production, at)| {
            link(self.language.grammar.rhs(production)[at])
        })
        .collect()
    }

    /// The same, beginning with `production`.
    pub fn first_by(&self, production: ProductionId) -> Vec<Position> {
        let rhs = self.language.grammar.rhs(production);
        self.nearest(rhs)
            .map_or(Vec::new(), |(_, at)| [vec![(production, at)], self.first(rhs[at])].concat())
    }

    /// How the terminal comes to follow `rule`. If it does not, the error has all the places that were
    /// looked at: those of the rule, and of the rules that it can end.
    pub fn follow(&self, rule: NonterminalId) -> Result<Follows, Vec<Position>> {
        let (grammar, sets) = (&self.language.grammar, &self.language.analysis.sets);
        let mut uses = vec![Vec::new(); grammar.nonterminals.len()];
        for production in grammar.production_ids() {
            for (at, symbol) in grammar.rhs(production).iter().enumerate() {
                symbol.nonterminal().into_iter().for_each(|used| uses[used].push((production, at)));
            }
        }
        let (mut ended_at, mut pending) = (vec![None; uses.len()], VecDeque::from([(0, rule)]));
        let (mut looked_at, mut found) = (Vec::new(), Vec::new());
        while let Some((length, inner)) = pending.pop_front() {
            found.extend(
                (inner == grammar.start && self.terminal == grammar.end())
                    .then_some((length, inner, None)),
            );
            for &(production, at) in &uses[inner] {
                let (outer, after) = (grammar.lhs(production), &grammar.rhs(production)[at + 1..]);
                looked_at.push((production, at));
                found.extend(
                    self.nearest(after).map(|(more, gap)| {
                        (length + 1 + more, inner, Some(((production, at), gap)))
                    }),
                );
                if outer != rule && ended_at[outer].is_none() && sets.vanishes(after) {
                    ended_at[outer] = Some((production, at));
                    pending.push_back((length + 1, outer));
                }
            }
        }
        let (_, outermost, within) =
            found.into_iter().min_by_key(|found| found.0).ok_or(looked_at)?;
        let inward =
            |&(production, at): &Position| ended_at[grammar.rhs(production)[at].nonterminal()?];
        let mut ends: Vec<_> = std::iter::successors(ended_at[outermost], inward).collect();
        ends.reverse();
        let within = within.map(|(place @ (production, at), gap)| Within {
            place,
            gap,
            chain: self.first(grammar.rhs(production)[at + 1 + gap]),
        });
        Ok(Follows { ends, outermost, within })
    }
}
