//! Random derivations. Each is given some tokens to spare over the shortest sentence, which its rules
//! share out, and productions that were seldom used are preferred.

use fastrand::Rng;

use crate::analysis::graph;
use crate::analysis::recursion::Position;
use crate::analysis::shortest::{Shortest, Ways};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::{limits, progress};

/// The most tokens to spare, and how many free choices each of them is worth.
const SPARE: usize = 40;
const CHOICES: usize = 30;

pub(crate) struct Sentence {
    pub tokens: Vec<TerminalId>,
    /// The productions that the sentence uses, except those of a rule's shortest way to vanish.
    productions: Vec<ProductionId>,
}

pub(crate) struct Sampler<'a> {
    grammar: &'a Grammar,
    pub dice: Rng,
    shortest: Shortest,
    ways: Ways,
    /// For each production: the length of its shortest string, if it can be used at all.
    lengths: Vec<Option<usize>>,
    /// For each rule: whether it leads to a recursive rule.
    grows: Vec<bool>,
    /// For each production: how often the sentences that were kept use it.
    uses: Vec<usize>,
}

/// A symbol that is yet to be derived.
struct Goal<'a> {
    symbol: Symbol,
    spare: usize,
    /// The productions that it has to go through.
    way: &'a [Position],
}

impl<'a> Sampler<'a> {
    /// A sampler that keeps to the terminals that are `usable`.
    pub fn new(grammar: &'a Grammar, seed: u64, usable: impl Fn(TerminalId) -> bool) -> Self {
        let is_usable = |terminal| {
            terminal == grammar.end() || (usable(terminal) && !grammar.is_error_token(terminal))
        };
        let counts = |production| {
            grammar.rhs(production).iter().filter_map(|symbol| symbol.terminal()).all(is_usable)
        };
        let shortest = Shortest::among(grammar, counts);
        let lengths: Vec<_> = grammar
            .production_ids()
            .map(|production| {
                shortest.length(grammar.rhs(production)).filter(|_| counts(production))
            })
            .collect();
        let (edges, mut grows) = (grammar.uses(), vec![false; grammar.nonterminals.len()]);
        for group in graph::components(&edges) {
            let leads_on = group.len() > 1
                || edges[group[0]].iter().any(|&rule| rule == group[0] || grows[rule]);
            group.into_iter().for_each(|rule| grows[rule] = leads_on);
        }
        let (ways, uses) = (
            Ways::among(grammar, |production| lengths[production].is_some()),
            vec![0; lengths.len()],
        );
        Self { grammar, dice: Rng::with_seed(seed), shortest, ways, lengths, grows, uses }
    }

    /// The length of the shortest sentence, if there is any.
    pub fn least(&self) -> Option<usize> {
        self.shortest.length(&[Symbol::Nonterminal(self.grammar.start)])
    }

    pub fn has_used(&self, production: ProductionId) -> bool {
        self.uses[production] > 0
    }

    /// Counts the productions of a sentence that is kept.
    pub fn keep(&mut self, sentence: &Sentence) {
        sentence.productions.iter().for_each(|&production| self.uses[production] += 1);
    }

    /// `None` if there is none within the limit.
    pub fn any(&mut self) -> Option<Sentence> {
        let spare = self.dice.usize(..=SPARE).min(self.dice.usize(..=2 * SPARE));
        self.derive(&[], spare)
    }

    /// A sentence that uses `production`, and is up to `spare` tokens longer than it has to be.
    pub fn through(&mut self, production: ProductionId, spare: usize) -> Option<Sentence> {
        let mut way = self
            .ways
            .to(self.grammar, self.grammar.lhs(production))
            .filter(|_| self.lengths[production].is_some())?;
        way.push((production, usize::MAX));
        self.derive(&way, spare)
    }

    /// A short one that has `inner` at the place `outer` of another production.
    pub fn nesting(&mut self, outer: Position, inner: ProductionId) -> Option<Sentence> {
        self.lengths[outer.0].and(self.lengths[inner])?;
        let mut way = self.ways.to(self.grammar, self.grammar.lhs(outer.0))?;
        way.extend([outer, (inner, usize::MAX)]);
        self.derive(&way, 0)
    }

    fn derive(&mut self, way: &[Position], spare: usize) -> Option<Sentence> {
        progress::tick();
        let mut sentence = Sentence { tokens: Vec::new(), productions: Vec::new() };
        let mut goals = vec![Goal { symbol: Symbol::Nonterminal(self.grammar.start), spare, way }];
        // What one symbol leaves unspent goes to the next.
        let (mut choices, mut unspent) = (CHOICES * (spare + 1), 0);
        while let Some(Goal { symbol, spare, way }) = goals.pop() {
            unspent += spare;
            let least = self.shortest.length(&[symbol]).filter(|&length| {
                length.saturating_add(sentence.tokens.len()) <= limits::SENTENCE_TOKENS
            })?;
            let production = match (symbol, way.first()) {
                (Symbol::Terminal(terminal), _) => {
                    sentence.tokens.extend((terminal != self.grammar.end()).then_some(terminal));
                    continue;
                }
                (_, Some(&(production, _))) => production,
                // The shortest way to vanish may be very long.
                (_, None) if choices == 0 && least == 0 => continue,
                (Symbol::Nonterminal(rule), None) if choices == 0 => {
                    self.shortest.production(rule)?
                }
                (Symbol::Nonterminal(rule), None) => {
                    choices -= 1;
                    self.choose(rule, least + unspent, unspent)?
                }
            };
            sentence.productions.push(production);
            unspent = unspent.saturating_sub(self.lengths[production]? - least);
            let rhs = self.grammar.rhs(production);
            let takers: Vec<_> = (0..rhs.len()).filter(|&at| self.can_grow(rhs[at])).collect();
            let mut shares = vec![0; rhs.len()];
            while let Some(&taker) = self.dice.choice(&takers).filter(|_| unspent > 0) {
                let share = self.dice.usize(1..=unspent);
                (shares[taker], unspent) = (shares[taker] + share, unspent - share);
            }
            let onward = |at| {
                way.split_first().filter(|(step, _)| step.1 == at).map_or(&[][..], |(_, rest)| rest)
            };
            goals.extend((0..rhs.len()).rev().map(|at| Goal {
                symbol: rhs[at],
                spare: shares[at],
                way: onward(at),
            }));
        }
        Some(sentence)
    }

    fn can_grow(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|rule| self.grows[rule])
    }

    /// One of the productions of `rule` that fit in `room`.
    fn choose(&mut self, rule: NonterminalId, room: usize, spare: usize) -> Option<ProductionId> {
        let productions = &self.grammar.nonterminals[rule].productions;
        let weight = |&production: &ProductionId| {
            let spends = self.grammar.rhs(production).iter().any(|&symbol| self.can_grow(symbol));
            let weight = 10_000 * if spends { 1 + spare.min(6) } else { 1 }
                / (2 + self.uses[production].min(1_000)).isqrt();
            if self.lengths[production].is_some_and(|length| length <= room) {
                weight as u64
            } else {
                0
            }
        };
        let sums: Vec<u64> = productions
            .iter()
            .map(weight)
            .scan(0, |sum, next| {
                *sum += next;
                Some(*sum)
            })
            .collect();
        let thrown = self.dice.u64(..sums.last().copied().filter(|&all| all > 0)?);
        productions.get(sums.partition_point(|&sum| sum <= thrown)).copied()
    }
}
