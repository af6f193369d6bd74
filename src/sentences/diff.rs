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

/// How many sentences are sampled from each grammar, besides a few through each production.
const SAMPLES: usize = 2_000;
/// No more are sampled once they have this many tokens in all.
const SAMPLED_TOKENS: usize = 200_000;
/// A sample that tells the two apart is tried without each run of up to this many tokens.
const CUT: usize = 8;

pub(crate) struct Comparison {
    pub finding: Finding,
    /// The two have the same sentences of up to this many tokens.
    pub up_to: Option<usize>,
    /// How many longer sentences were tried.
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

/// One of the two grammars, with its terminals matched to the other's.
struct Side<'a> {
    language: &'a Language,
    other: &'a Language,
    counterparts: Vec<Option<TerminalId>>,
}

impl Side<'_> {
    fn search(&self) -> Search<'_> {
        let (grammar, other) = (&self.language.grammar, &self.other.grammar);
        let named: FxHashMap<_, _> =
            other.nonterminal_ids().map(|rule| (&other.nonterminals[rule].name, rule)).collect();
        let rule = |rule: crate::grammar::NonterminalId| {
            named.get(&grammar.nonterminals[rule].name).copied()
        };
        let symbol = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => self.counterparts[terminal].map(Symbol::Terminal),
            Symbol::Nonterminal(other) => rule(other).map(Symbol::Nonterminal),
        };
        let theirs: FxHashSet<_> =
            other.productions.iter().map(|it| (it.lhs, it.rhs.clone())).collect();
        let is_shared = |production| {
            let rhs = grammar.rhs(production).iter().map(symbol).collect::<Option<Vec<_>>>();
            rule(grammar.lhs(production)).zip(rhs).is_some_and(|same| theirs.contains(&same))
        };
        // Precedence can rule a derivation out, so there the same productions prove nothing.
        let shares_start = rule(grammar.start) == Some(other.start) && !other.has_precedence();
        Search::new(
            self.language,
            self.other,
            Suspects::new(grammar, is_shared, shares_start),
            &self.counterparts,
        )
    }

    fn has_alone(&self, tokens: &[TerminalId]) -> bool {
        let same: Option<Vec<_>> =
            tokens.iter().map(|&terminal| self.counterparts[terminal]).collect();
        !same.is_some_and(|same| is_sentence(self.other, same))
            && is_sentence(self.language, tokens.iter().copied())
    }

    /// The shortest of its samples that the other lacks, and how many it tried.
    fn sample(&self) -> (Option<Vec<TerminalId>>, usize) {
        let grammar = &self.language.grammar;
        let (mut sampler, mut tried, mut length) =
            (Sampler::new(grammar, 0, |_| true), FxHashSet::default(), 0);
        let aimed = [0, 4, 12].into_iter().flat_map(|spare| {
            grammar.production_ids().map(move |production| Some((production, spare)))
        });
        for aim in aimed.chain([None; SAMPLES]) {
            let sentence = match aim {
                _ if length > SAMPLED_TOKENS => break,
                Some((production, spare)) => sampler.through(production, spare),
                None => sampler.any(),
            };
            length += sentence.as_ref().map_or(1, |sentence| sentence.tokens.len());
            sentence.iter().for_each(|sentence| sampler.keep(sentence));
            tried.extend(sentence.map(|sentence| sentence.tokens));
        }
        let mut tried = Vec::from_iter(tried);
        tried.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        (
            tried
                .iter()
                .find(|terminals| self.has_alone(terminals))
                .map(|terminals| self.shortened(terminals.clone())),
            tried.len(),
        )
    }

    fn shortened(&self, mut tokens: Vec<TerminalId>) -> Vec<TerminalId> {
        for cut in (1..=CUT).rev() {
            for at in (0..tokens.len().min(200)).rev() {
                let shorter = tokens.get(at + cut..).map(|rest| [&tokens[..at], rest].concat());
                tokens = shorter.filter(|terminals| self.has_alone(terminals)).unwrap_or(tokens);
            }
        }
        tokens
    }

    fn difference(&self, owner: usize, tokens: Vec<TerminalId>, is_shortest: bool) -> Difference {
        let (mut probe, mut stacks, mut rejected_at) =
            (self.other.general().probe(&Stacks::new()), ProbeId::FIRST, 0);
        while let Some(next) = tokens
            .get(rejected_at)
            .and_then(|&terminal| probe.feed(stacks, self.counterparts[terminal]?))
        {
            (stacks, rejected_at) = (next, rejected_at + 1);
        }
        let terminals = self
            .other
            .grammar
            .terminal_ids()
            .filter(|&terminal| !self.other.grammar.is_error_token(terminal));
        let expected =
            terminals.filter(|&terminal| probe.feed(stacks, terminal).is_some()).collect();
        Difference { owner, tokens, is_shortest, rejected_at, expected }
    }
}

/// `most_work` is for the search by length.
pub(crate) fn compare(languages: [&Language; 2], most_work: usize) -> Comparison {
    let _stage = progress::stage("Comparing the grammars");
    let pairs = Pairs::new(languages);
    let sides = [0, 1].map(|at| {
        let counterparts = pairs.counterparts(at, &languages[at].grammar);
        Side { language: languages[at], other: languages[1 - at], counterparts }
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
    let finding = found.min_by_key(|(_, sentence)| sentence.len()).map_or(
        Finding::NoneFound,
        |(owner, tokens)| {
            let is_shortest = tokens.len() == up_to + 1;
            differ(owner, tokens, is_shortest)
        },
    );
    Comparison { finding, up_to: Some(up_to), sampled: some + more, unmatched }
}
