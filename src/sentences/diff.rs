//! Compares the languages of two grammars: all sentences up to some length, and samples beyond it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::pairs::Pairs;
use super::search::{Search, Spent};
use super::suspects::Suspects;
use super::{Sampler, is_sentence};
use crate::general::{ProbeId, Stacks};
use crate::grammar::{Symbol, TerminalId};
use crate::machine::Language;
use crate::{limits, progress};

/// Of each grammar, besides a few through each production.
const SAMPLES: usize = 2_000;
/// No more are sampled once they have so many tokens in all.
const SAMPLED_TOKENS: usize = 200_000;
/// A sample that tells the two apart is tried without each run of up to so many tokens.
const CUT: usize = 8;

pub(crate) struct Comparison {
    pub finding: Finding,
    /// The two have the same sentences of up to so many tokens.
    pub up_to: Option<usize>,
    /// How many longer ones were tried.
    pub sampled: usize,
    /// For each grammar: the terminals that only it has.
    pub unmatched: [Vec<TerminalId>; 2],
}

pub(crate) enum Finding {
    /// No sentence is left that could tell them apart.
    Equal,
    NoneFound,
    Differ(Difference),
}

pub(crate) struct Difference {
    /// The index of the grammar that has it.
    pub owner: usize,
    pub tokens: Vec<TerminalId>,
    pub is_shortest: bool,
    /// The index of the token at which the other grammar rejects it, and the terminals that it has there.
    pub rejected_at: usize,
    pub expected: Vec<TerminalId>,
}

/// One grammar, as it stands to the other.
struct Side<'a> {
    own: &'a Language,
    other: &'a Language,
    counterparts: Vec<Option<TerminalId>>,
}

impl Side<'_> {
    fn search(&self) -> Search<'_> {
        let (own, other) = (&self.own.grammar, &self.other.grammar);
        let named: FxHashMap<_, _> =
            other.nonterminal_ids().map(|rule| (&other.nonterminals[rule].name, rule)).collect();
        let rule =
            |rule: crate::grammar::NonterminalId| named.get(&own.nonterminals[rule].name).copied();
        let symbol = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => self.counterparts[terminal].map(Symbol::Terminal),
            Symbol::Nonterminal(own) => rule(own).map(Symbol::Nonterminal),
        };
        let theirs: FxHashSet<_> =
            other.productions.iter().map(|it| (it.lhs, it.rhs.clone())).collect();
        let is_shared = |production| {
            let rhs = own.rhs(production).iter().map(symbol).collect::<Option<Vec<_>>>();
            rule(own.lhs(production)).zip(rhs).is_some_and(|same| theirs.contains(&same))
        };
        // Precedence can rule a derivation out, so there the same productions prove nothing.
        let shares_start = rule(own.start) == Some(other.start) && !other.has_precedence();
        Search::new(
            self.own,
            self.other,
            Suspects::new(own, is_shared, shares_start),
            &self.counterparts,
        )
    }

    fn has_alone(&self, tokens: &[TerminalId]) -> bool {
        let same: Option<Vec<_>> = tokens.iter().map(|&own| self.counterparts[own]).collect();
        !same.is_some_and(|same| is_sentence(self.other, same))
            && is_sentence(self.own, tokens.iter().copied())
    }

    /// The shortest of its samples that the other lacks, and how many it tried.
    fn sample(&self) -> (Option<Vec<TerminalId>>, usize) {
        let grammar = &self.own.grammar;
        let (mut sampler, mut tried, mut length) =
            (Sampler::new(grammar, 0, |_| true), FxHashSet::default(), 0);
        let aimed = [0, 4, 12]
            .into_iter()
            .flat_map(|spare| grammar.production_ids().map(move |own| Some((own, spare))));
        for aim in aimed.chain([None; SAMPLES]) {
            let sentence = match aim {
                _ if length > SAMPLED_TOKENS => break,
                Some((production, spare)) => sampler.through(production, spare),
                None => sampler.any(),
            };
            length += sentence.as_ref().map_or(1, |own| own.tokens.len());
            sentence.iter().for_each(|own| sampler.keep(own));
            tried.extend(sentence.map(|own| own.tokens));
        }
        let mut tried = Vec::from_iter(tried);
        tried.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        (
            tried.iter().find(|own| self.has_alone(own)).map(|own| self.shortened(own.clone())),
            tried.len(),
        )
    }

    fn shortened(&self, mut tokens: Vec<TerminalId>) -> Vec<TerminalId> {
        for cut in (1..=CUT).rev() {
            for at in (0..tokens.len().min(200)).rev() {
                let shorter = tokens.get(at + cut..).map(|rest| [&tokens[..at], rest].concat());
                tokens = shorter.filter(|own| self.has_alone(own)).unwrap_or(tokens);
            }
        }
        tokens
    }

    fn difference(&self, owner: usize, tokens: Vec<TerminalId>, is_shortest: bool) -> Difference {
        let (mut probe, mut stacks, mut rejected_at) =
            (self.other.general().probe(&Stacks::new()), ProbeId::FIRST, 0);
        while let Some(next) =
            tokens.get(rejected_at).and_then(|&own| probe.feed(stacks, self.counterparts[own]?))
        {
            (stacks, rejected_at) = (next, rejected_at + 1);
        }
        let terminals = self
            .other
            .grammar
            .terminal_ids()
            .filter(|&own| !self.other.grammar.is_error_token(own));
        let expected = terminals.filter(|&own| probe.feed(stacks, own).is_some()).collect();
        Difference { owner, tokens, is_shortest, rejected_at, expected }
    }
}

/// `most_work` is for the search by length.
pub(crate) fn compare(languages: [&Language; 2], most_work: usize) -> Comparison {
    let _stage = progress::stage("Comparing the grammars");
    let pairs = Pairs::new(languages);
    let sides = [0, 1].map(|at| {
        let counterparts = pairs.counterparts(at, &languages[at].grammar);
        Side { own: languages[at], other: languages[1 - at], counterparts }
    });
    let unmatched = pairs.unmatched;
    let differ = |owner: usize, tokens, is_shortest| {
        Finding::Differ(sides[owner].difference(owner, tokens, is_shortest))
    };
    if let Some(owner) = sides.iter().position(|side| side.has_alone(&[])) {
        return Comparison {
            finding: differ(owner, Vec::new(), true),
            up_to: None,
            sampled: 0,
            unmatched,
        };
    }
    let mut searches = [sides[0].search(), sides[1].search()];
    let up_to = loop {
        let Some((length, at)) =
            (0..2).filter_map(|at| Some((searches[at].next_length()?, at))).min()
        else {
            return Comparison {
                finding: Finding::Equal,
                up_to: Some(limits::SENTENCE_TOKENS),
                sampled: 0,
                unmatched,
            };
        };
        let work = most_work.saturating_sub(searches[1 - at].work());
        match searches[at].widen(work) {
            Ok(None) => {}
            Ok(Some(tokens)) => {
                return Comparison {
                    finding: differ(at, tokens, true),
                    up_to: Some(length - 1),
                    sampled: 0,
                    unmatched,
                };
            }
            Err(Spent) => break (length - 1).min(limits::SENTENCE_TOKENS),
        }
    };
    drop(searches);
    let [(first, some), (second, more)] = [sides[0].sample(), sides[1].sample()];
    let found = [first, second]
        .into_iter()
        .enumerate()
        .filter_map(|(owner, tokens)| Some((owner, tokens?)));
    let finding =
        found.min_by_key(|own| own.1.len()).map_or(Finding::NoneFound, |(owner, tokens)| {
            let is_shortest = tokens.len() == up_to + 1;
            differ(owner, tokens, is_shortest)
        });
    Comparison { finding, up_to: Some(up_to), sampled: some + more, unmatched }
}
