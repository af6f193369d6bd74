//! The operators of each rule: the terminals that can carry on after its first operand.
//!
//! `sum → term { "+" term }` and `sum → sum "+" term | term` both have the operator `+`, and those of `term`.

use super::{Sets, TerminalSet, graph};
use crate::grammar::{Grammar, Symbol};

pub(crate) fn operators(grammar: &Grammar, sets: &Sets) -> Vec<TerminalSet> {
    let count = grammar.nonterminals.len();
    let (mut operators, mut includes) =
        (vec![TerminalSet::default(); count], vec![Vec::new(); count]);
    for production in &grammar.productions {
        let leading = sets.leading(&production.rhs);
        let (Some(&Symbol::Nonterminal(operand)), rest) =
            (leading.last(), &production.rhs[leading.len()..])
        else {
            continue;
        };
        if operand == production.lhs || sets.vanishes(rest) {
            operators[production.lhs].union_with(&sets.first_of(rest.iter().copied()));
            includes[production.lhs].push(operand);
        }
    }
    graph::close(&mut operators, &includes);
    operators
}
