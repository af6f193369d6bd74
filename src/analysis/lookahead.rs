//! FIRST(k) and FOLLOW(k), worked out one prefix at a time.
//!
//! The sets themselves can hold |T|^k strings, so they are never built. For a word `w` we ask only
//! which terminals can come *after* `w`. That is one pass like those for FIRST and FOLLOW, which are
//! the case of the empty word, and it is made only for words that a conflicted cell leads to.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::{Sets, TerminalSet, graph};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

/// The memo is emptied when it holds this many sets.
const MEMO_SETS: usize = 1_000_000;

/// What is known of one non-empty word, by nonterminal.
#[derive(Debug)]
struct Residual {
    /// For each nonterminal: whether it derives exactly the word.
    derives: Vec<bool>,
    /// The terminals after the word, in strings that it derives.
    first: Vec<TerminalSet>,
    /// The terminals after the word, in strings that follow it.
    follow: Vec<TerminalSet>,
}

/// Results kept for next time. They never depend on what was asked before.
#[derive(Debug, Default)]
pub(crate) struct Memo(Mutex<FxHashMap<Vec<TerminalId>, Arc<Residual>>>);

#[derive(Clone, Copy)]
pub(crate) struct Lookahead<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub memo: &'a Memo,
}

impl<'a> Lookahead<'a> {
    /// The questions about one word, which must not hold `$`.
    pub fn after(self, word: &[TerminalId]) -> After<'a> {
        let mut after = self.parts_of(word);
        if !word.is_empty() {
            after.parts[word.len()] = Some(self.residual(word));
        }
        after
    }

    /// How many words can be asked about with so much `work`. Each takes a pass over the grammar.
    pub fn words_within(self, work: usize) -> usize {
        work / (self.grammar.size() + 50)
    }

    /// An [`After`] that knows every part of `word` but the whole.
    fn parts_of(self, word: &[TerminalId]) -> After<'a> {
        let size = word.len() + 1;
        let part = |(from, to)| {
            (from < to && to - from < word.len()).then(|| self.residual(&word[from..to]))
        };
        let parts = (0..size * size).map(|at| part((at / size, at % size))).collect();
        After { grammar: self.grammar, sets: self.sets, word: word.into(), parts }
    }

    fn residual(self, word: &[TerminalId]) -> Arc<Residual> {
        let memo = || self.memo.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = memo().get(word) {
            return known.clone();
        }
        let residual = Arc::new(self.parts_of(word).solve());
        let mut memo = memo();
        if memo.len() * self.grammar.nonterminals.len() > MEMO_SETS {
            memo.clear();
        }
        memo.insert(word.into(), residual.clone());
        residual
    }
}

pub(crate) struct After<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    word: Vec<TerminalId>,
    /// The residual of `word[from..to]`, at `from * (word.len() + 1) + to`.
    parts: Vec<Option<Arc<Residual>>>,
}

/// The outcome of reading the word along a sequence of symbols.
#[derive(Default)]
struct Walk {
    /// The terminals that can come after the word within the sequence.
    next: TerminalSet,
    /// Bit `i`: the sequence derives exactly the word's first `i` terminals.
    ends: u32,
    /// Nonterminals that can start the sequence, met while the whole word's residual is unknown.
    leading: Vec<NonterminalId>,
}

impl After<'_> {
    /// The terminals that can come after the word in strings that `symbols` derive.
    pub fn next(&self, symbols: impl IntoIterator<Item = Symbol>) -> TerminalSet {
        self.walk(symbols, &[]).next
    }

    /// Whether `rule` derives exactly the word.
    pub fn derives(&self, rule: NonterminalId) -> bool {
        self.walk([Symbol::Nonterminal(rule)], &[]).ends >> self.word.len() == 1
    }

    /// The terminals that can come after the word in strings that follow `rule`.
    pub fn follow(&self, rule: NonterminalId) -> TerminalSet {
        self.follow_from(1, rule)
    }

    /// The terminals after the word in the production's strong LL(k) lookahead set.
    pub fn predict(&self, production: ProductionId) -> TerminalSet {
        let mut walk = self.walk(self.grammar.rhs(production).iter().copied(), &[]);
        walk.next.union_with(&self.follow_from(walk.ends, self.grammar.lhs(production)));
        walk.next
    }

    fn part(&self, from: usize, to: usize) -> Option<&Residual> {
        self.parts[from * (self.word.len() + 1) + to].as_deref()
    }

    fn positions(&self, bits: u32) -> impl Iterator<Item = usize> + use<> {
        (0..=self.word.len()).filter(move |at| bits >> at & 1 == 1)
    }

    /// What comes after the word when `rule` ends at one of the positions `ends`.
    fn follow_from(&self, ends: u32, rule: NonterminalId) -> TerminalSet {
        let mut next = TerminalSet::default();
        for from in self.positions(ends) {
            match self.part(from, self.word.len()) {
                Some(part) => next.union_with(&part.follow[rule]),
                None if from == self.word.len() => next.union_with(&self.sets.follow[rule]),
                None => {}
            }
        }
        next
    }

    /// `derives` stands in for the whole word's residual while that is being worked out.
    fn walk(&self, symbols: impl IntoIterator<Item = Symbol>, derives: &[bool]) -> Walk {
        let length = self.word.len();
        let mut walk = Walk { ends: 1, ..Walk::default() };
        for symbol in symbols {
            let starts = std::mem::take(&mut walk.ends);
            for from in self.positions(starts) {
                let rule = match symbol {
                    Symbol::Nonterminal(rule) => rule,
                    Symbol::Terminal(terminal) => {
                        match self.word.get(from) {
                            Some(&wanted) => {
                                walk.ends |= u32::from(wanted == terminal) << (from + 1)
                            }
                            None => walk.next.insert(terminal),
                        }
                        continue;
                    }
                };
                match self.part(from, length) {
                    Some(part) => walk.next.union_with(&part.first[rule]),
                    None if from == length => walk.next.union_with(&self.sets.first[rule]),
                    None => walk.leading.push(rule),
                }
                for to in from..=length {
                    let spans = match self.part(from, to) {
                        Some(part) => part.derives[rule],
                        None if from == to => self.sets.nullable[rule],
                        None => derives[rule],
                    };
                    walk.ends |= u32::from(spans) << to;
                }
            }
            if walk.ends == 0 {
                break;
            }
        }
        walk
    }

    /// The whole word's residual, from those of its parts.
    fn solve(&self) -> Residual {
        let grammar = self.grammar;
        let count = grammar.nonterminals.len();
        let walk =
            |symbols: &[Symbol], derives: &[bool]| self.walk(symbols.iter().copied(), derives);

        let mut derives = vec![false; count];
        let mentions = super::shortest::mentions(grammar);
        let mut pending: Vec<ProductionId> = grammar.production_ids().collect();
        while let Some(production) = pending.pop() {
            let rule = grammar.lhs(production);
            if !derives[rule]
                && walk(grammar.rhs(production), &derives).ends >> self.word.len() == 1
            {
                derives[rule] = true;
                pending.extend(&mentions[rule]);
            }
        }

        let (mut first, mut includes) =
            (vec![TerminalSet::default(); count], vec![Vec::new(); count]);
        for production in &grammar.productions {
            let walk = walk(&production.rhs, &derives);
            first[production.lhs].union_with(&walk.next);
            includes[production.lhs].extend(walk.leading);
        }
        graph::close(&mut first, &includes);

        let (mut follow, mut includes) =
            (vec![TerminalSet::default(); count], vec![Vec::new(); count]);
        for production in &grammar.productions {
            for (at, symbol) in production.rhs.iter().enumerate() {
                let Some(rule) = symbol.nonterminal() else { continue };
                let walk = walk(&production.rhs[at + 1..], &derives);
                follow[rule].union_with(&walk.next);
                walk.leading.iter().for_each(|&leading| follow[rule].union_with(&first[leading]));
                follow[rule].union_with(&self.follow_from(walk.ends, production.lhs));
                includes[rule].extend((walk.ends & 1 == 1).then_some(production.lhs));
            }
        }
        graph::close(&mut follow, &includes);
        Residual { derives, first, follow }
    }
}
