//! How a terminal gets into a FIRST or a FOLLOW set: a shortest chain of productions.

use std::collections::VecDeque;

use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::machine::Language;

/// The rules, from the outermost in, through which `production` starts with `terminal`.
pub(crate) fn first(
    language: &Language,
    production: ProductionId,
    terminal: TerminalId,
) -> Vec<NonterminalId> {
    let (grammar, sets) = (&language.grammar, &language.analysis.sets);
    let mut entered_from: Vec<Option<ProductionId>> = vec![None; grammar.nonterminals.len()];
    let mut pending = VecDeque::from([production]);
    while let Some(mut current) = pending.pop_front() {
        for &symbol in grammar.rhs(current) {
            if symbol == Symbol::Terminal(terminal) {
                let mut chain = Vec::new();
                while let Some(outer) =
                    entered_from[grammar.lhs(current)].filter(|_| current != production)
                {
                    chain.push(grammar.lhs(current));
                    current = outer;
                }
                chain.reverse();
                return chain;
            }
            if let Some(rule) = symbol.nonterminal().filter(|&rule| entered_from[rule].is_none()) {
                entered_from[rule] = Some(current);
                pending.extend(&grammar.nonterminals[rule].productions);
            }
            if !sets.is_nullable(symbol) {
                break;
            }
        }
    }
    Vec::new()
}

/// Why a terminal can follow a rule.
pub(crate) struct Follows {
    /// The rule, and then each rule that the one before can end.
    pub chain: Vec<NonterminalId>,
    /// The production in which the terminal comes after the last of them. `None` if that one is the
    /// start symbol and the terminal is `$`.
    pub within: Option<ProductionId>,
}

pub(crate) fn follow(language: &Language, rule: NonterminalId, terminal: TerminalId) -> Follows {
    let (grammar, sets) = (&language.grammar, &language.analysis.sets);
    let mut uses = vec![Vec::new(); grammar.nonterminals.len()];
    for production in grammar.production_ids() {
        let rhs = grammar.rhs(production);
        for (at, used) in
            rhs.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
        {
            uses[used].push((production, &rhs[at + 1..]));
        }
    }
    let mut ended_by = vec![None; grammar.nonterminals.len()];
    let mut pending = VecDeque::from([rule]);
    while let Some(current) = pending.pop_front() {
        let within = uses[current]
            .iter()
            .find(|(_, after)| sets.starts_with(after, terminal))
            .map(|found| found.0);
        if within.is_some() || (current == grammar.start && terminal == grammar.end()) {
            let mut chain: Vec<_> =
                std::iter::successors(Some(current), |&outer| ended_by[outer]).collect();
            chain.reverse();
            return Follows { chain, within };
        }
        for outer in uses[current]
            .iter()
            .filter(|(_, after)| sets.vanishes(after))
            .map(|found| grammar.lhs(found.0))
        {
            if outer != rule && ended_by[outer].is_none() {
                ended_by[outer] = Some(current);
                pending.push_back(outer);
            }
        }
    }
    Follows { chain: vec![rule], within: None }
}
