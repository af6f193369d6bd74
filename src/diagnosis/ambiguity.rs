//! Why conflicts are there that no k settles: the grammar is ambiguous, or it needs more lookahead,
//! or neither could be shown.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Conflict;
use super::contexts::Contexts;
use super::search::{Aim, Judgement, Outcome, Searcher, Yields};
use crate::general::{Order, Stacks};
use crate::grammar::{Parser, ProductionId, Symbol, TerminalId};
use crate::limits;
use crate::lr::{self, Item, Rules};
use crate::machine::Language;

/// A search gets at least so much of the budget, while that lasts, and at most so much.
const LEAST_SHARE: usize = 300;
const MOST_SHARE: usize = 60_000;
/// The most cells of an LR table that are filled in to show that it has no conflict.
const LR_CELLS: usize = 400_000;

/// No LALR table is built here for a grammar with more productions than this.
const LALR_PRODUCTIONS: usize = 2_000;

/// The work that may go into checking one short sentence for a second tree.
const CHECK_WORK: usize = 1_000_000;
/// The most productions of a derivation that is worth showing.
const WITNESS_PRODUCTIONS: usize = 100_000;

/// Ordered from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cause {
    /// This many tokens settle the conflict, if the parser goes by its own stack and not by FOLLOW.
    Context(usize),
    /// No sentence has two trees that part here, or none that precedence leaves.
    Lookahead,
    Unknown,
    Ambiguity,
}

/// A sentence with two leftmost derivations.
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    pub tokens: Vec<TerminalId>,
    pub derivations: [Vec<ProductionId>; 2],
}

/// The cause of each of `conflicts`, and the shortest witness that was found.
pub(super) fn causes(
    language: &Language,
    conflicts: &[&Conflict],
) -> (Vec<Cause>, Option<Witness>) {
    if conflicts.is_empty() {
        return (Vec::new(), None);
    }
    let (rules, general) = (Rules::new(&language.grammar), language.general());
    let yields = Yields::new(&rules, None);
    let contexts = Contexts::new(&yields);
    let is_deterministic = general.is_deterministic(LR_CELLS) || is_lalr(language);
    // Many pairs of rivals lead to the same sentence, so each sentence is parsed only once.
    let parsed = RefCell::new(FxHashMap::default());
    let has_two_trees = |tokens: &[TerminalId]| {
        *parsed.borrow_mut().entry(tokens.to_vec()).or_insert_with(|| {
            let mut parser = general.recogniser(&Stacks::new()).within(CHECK_WORK);
            let sentence = parser.feed(tokens.iter().copied()).and_then(|()| parser.sentence());
            sentence.is_ok_and(|sentence| sentence.is_ambiguous)
        })
    };
    let count: usize = conflicts.iter().map(|conflict| conflict.productions.len().pow(2) / 2).sum();
    let (share, mut left) =
        ((limits::AMBIGUITY_WORK / count).clamp(LEAST_SHARE, MOST_SHARE), limits::AMBIGUITY_WORK);
    let mut search = |pair: [ProductionId; 2], aim: Aim, share: usize| {
        if !contexts.is_in_a_sentence(language.grammar.lhs(pair[0])) {
            return Outcome::None(0);
        }
        let mut budget = share.min(left);
        left -= budget;
        let searcher = Searcher { yields: &yields, surroundings: &contexts, aim, terminal: None };
        let outcome = searcher.search((), &[pair.map(Item::first_of)], &mut budget, |meeting| {
            let sentence = (aim == Aim::Phrase).then(|| contexts.sentence(&meeting)).flatten();
            sentence
                .filter(|tokens| has_two_trees(tokens))
                .map_or(Judgement::PassedOver, Judgement::Taken)
        });
        left += budget;
        outcome
    };
    let (mut known, mut shortest) = (FxHashMap::default(), None::<Vec<TerminalId>>);
    let mut cause = |pair: [ProductionId; 2]| {
        *known.entry(pair).or_insert_with(|| {
            let outcome = (!is_deterministic).then(|| search(pair, Aim::Phrase, share));
            match outcome {
                Some(Outcome::OutOfWork) => Cause::Unknown,
                Some(Outcome::Found(tokens)) => {
                    shortest = shortest
                        .take()
                        .filter(|other| other.len() <= tokens.len())
                        .or(Some(tokens));
                    Cause::Ambiguity
                }
                _ => match search(pair, Aim::Parting, share.min(10 * LEAST_SHARE)) {
                    Outcome::None(matched) => Cause::Context(matched + 1),
                    _ => Cause::Lookahead,
                },
            }
        })
    };
    let causes = conflicts.iter().map(|Conflict { productions, .. }| {
        let mut worst = Cause::Context(1);
        // Among very many rivals, the pairs of the first few stand for all.
        for (at, &one) in productions.iter().enumerate().take(64) {
            worst = productions
                .iter()
                .take(64)
                .skip(at + 1)
                .map(|&other| cause([one.min(other), one.max(other)]))
                .fold(worst, Cause::max);
        }
        worst.max(if productions.len() > 64 { Cause::Unknown } else { worst })
    });
    let causes = causes.collect();
    (causes, shortest.and_then(|tokens| witness(language, tokens)))
}

/// Whether the LALR table has no cell with several actions, which shows that no sentence has two trees.
fn is_lalr(language: &Language) -> bool {
    let grammar = &language.grammar;
    grammar.productions.len() <= LALR_PRODUCTIONS
        && lr::Table::new(grammar, Parser::Lalr)
            .is_ok_and(|table| table.disputes().next().is_none())
}

/// The derivation that `-k any` takes, and the first other one that parts from it.
fn witness(language: &Language, tokens: Vec<TerminalId>) -> Option<Witness> {
    let (grammar, general) = (&language.grammar, language.general());
    let derive = |from: &Stacks, tokens: &[TerminalId]| {
        let mut parser = general.parser(from, Order::of(grammar));
        parser
            .feed(tokens.iter().copied())
            .and_then(|()| parser.short_derivation(WITNESS_PRODUCTIONS))
            .ok()
    };
    let first = derive(&Stacks::new(), &tokens)?;
    let (mut stack, mut matched, mut partings) =
        (vec![Symbol::Nonterminal(grammar.start)], 0, Vec::new());
    for (at, &production) in first.productions.iter().enumerate() {
        while let Some(Symbol::Terminal(terminal)) = stack.pop() {
            matched += usize::from(terminal != grammar.end());
        }
        let rivals = grammar.nonterminals[grammar.lhs(production)].productions.iter();
        let rivals = rivals.filter(|&&rival| rival != production);
        partings.extend(rivals.map(|&rival| {
            (first.ties.get(&at) != Some(&rival), at, rival, stack.clone(), matched)
        }));
        stack.extend(grammar.rhs(production).iter().rev());
    }
    partings.sort();
    let second = partings.into_iter().find_map(|(_, at, rival, stack, matched)| {
        let symbols = grammar.rhs(rival).iter().chain(stack.iter().rev()).copied();
        let rest = derive(&general.expecting(symbols), &tokens[matched..])?;
        Some(
            first.productions[..at]
                .iter()
                .copied()
                .chain([rival])
                .chain(rest.productions)
                .collect(),
        )
    })?;
    Some(Witness { tokens, derivations: [first.productions, second] })
}
