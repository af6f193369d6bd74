//! Looks for a sentence that two grammars both have, but give different trees.
//!
//! Rules may have any names, so a tree counts as the runs of tokens that its nodes cover: `n + n * n`
//! is `n + ‹n * n›` under one grammar and `‹n + n› * n` under another. A chain of only children makes
//! no difference, and nor do EBNF's helper rules. The sentences tried are the shortest ones that have
//! one production right below another, which is where precedence shows, and then random ones.

use std::collections::BTreeSet;
use std::ops::Range;

use super::Sampler;
use super::pairs::Pairs;
use crate::general::{Order, Stacks};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::machine::Language;
use crate::progress;

/// The most tokens in all the sentences of one kind that are made from one grammar.
const TOKENS: usize = 30_000;
const RANDOM_SENTENCES: usize = 500;

pub(crate) struct TreeDifference {
    /// The sentence, in the first grammar's terminals.
    pub tokens: Vec<TerminalId>,
    /// For each grammar: the runs of tokens that a node covers in its tree only.
    pub groups: [Vec<Range<usize>>; 2],
}

/// The shortest such sentence among those that it tries.
pub(crate) fn tree_difference(languages: [&Language; 2]) -> Option<TreeDifference> {
    let _stage = progress::stage("Comparing the trees");
    let pairs = Pairs::new(languages);
    let counterparts = [0, 1].map(|side| pairs.counterparts(side, &languages[side].grammar));
    let translated = |side: usize, tokens: &[TerminalId]| -> Option<Vec<_>> {
        tokens.iter().map(|&terminal| counterparts[side][terminal]).collect()
    };
    let made = |side: usize| candidates(&languages[side].grammar, &counterparts[side]);
    let seconds = made(1).into_iter().filter_map(|tokens| translated(1, &tokens));
    let by_length = made(0).into_iter().chain(seconds).map(|tokens| (tokens.len(), tokens));
    by_length.collect::<BTreeSet<_>>().into_iter().find_map(|(_, tokens)| {
        let first = groups(languages[0], &tokens)?;
        let second = groups(languages[1], &translated(0, &tokens)?)?;
        let only = |one: &BTreeSet<_>, other| {
            one.difference(other).map(|&(start, end)| start..end).collect()
        };
        (first != second).then(|| TreeDifference {
            tokens,
            groups: [only(&first, &second), only(&second, &first)],
        })
    })
}

/// Sentences of `grammar` in the terminals that the other grammar has too.
fn candidates(grammar: &Grammar, counterparts: &[Option<TerminalId>]) -> Vec<Vec<TerminalId>> {
    let mut sampler = Sampler::new(grammar, 0, |terminal| counterparts[terminal].is_some());
    let places = grammar
        .production_ids()
        .flat_map(|outer| (0..grammar.rhs(outer).len()).map(move |at| (outer, at)));
    let nestings = places.flat_map(|(outer, at)| {
        let inner = grammar.rhs(outer)[at]
            .nonterminal()
            .map(|rule| &grammar.nonterminals[rule].productions);
        inner.into_iter().flatten().map(move |&inner| ((outer, at), inner))
    });
    let alone = grammar.production_ids().map(|production| sampler.through(production, 0));
    let mut sentences = within_limit(alone);
    sentences.extend(within_limit(nestings.map(|(outer, inner)| sampler.nesting(outer, inner))));
    sentences.extend(within_limit((0..RANDOM_SENTENCES).map(|_| sampler.any())));
    sentences
}

fn within_limit(
    sentences: impl Iterator<Item = Option<super::sample::Sentence>>,
) -> Vec<Vec<TerminalId>> {
    let mut spent = 0;
    let tokens = sentences.map(|sentence| sentence.map(|sentence| sentence.tokens));
    let is_within = |tokens: &Option<Vec<_>>| {
        spent += 1 + tokens.as_ref().map_or(0, Vec::len);
        spent <= TOKENS
    };
    tokens.take_while(is_within).flatten().collect()
}

/// The start and end of each run of several tokens that a node covers. `None` for no sentence.
fn groups(language: &Language, tokens: &[TerminalId]) -> Option<BTreeSet<(usize, usize)>> {
    enum Pending {
        Symbol(Symbol),
        /// The end of a node that started at this token.
        End(usize),
    }
    let grammar = &language.grammar;
    let mut parser = language.general().parser(&Stacks::new(), Order::of(grammar));
    parser.feed(tokens.iter().copied()).ok()?;
    let mut productions = parser.short_derivation(100 * TOKENS).ok()?.productions.into_iter();
    let mut pending = vec![Pending::Symbol(Symbol::Nonterminal(grammar.start))];
    let (mut groups, mut read) = (BTreeSet::new(), 0);
    while let Some(next) = pending.pop() {
        match next {
            Pending::Symbol(Symbol::Terminal(terminal)) => {
                read += usize::from(terminal != grammar.end())
            }
            Pending::Symbol(Symbol::Nonterminal(rule)) => {
                pending.extend((!grammar.nonterminals[rule].helper).then_some(Pending::End(read)));
                pending.extend(
                    grammar.rhs(productions.next()?).iter().rev().copied().map(Pending::Symbol),
                );
            }
            Pending::End(start) => groups.extend((read > start + 1).then_some((start, read))),
        }
    }
    Some(groups)
}
