//! FOLLOW: the terminals that can come right after a nonterminal.
//!
//! As in the textbooks' algorithm, every production counts, also one that is never reached.

use super::{TerminalSet, graph};
use crate::grammar::{Grammar, Symbol};

pub(super) fn follow(
    grammar: &Grammar,
    nullable: &[bool],
    first: &[TerminalSet],
) -> Vec<TerminalSet> {
    let mut follow = vec![TerminalSet::default(); grammar.nonterminals.len()];
    let mut includes = vec![Vec::new(); grammar.nonterminals.len()];
    follow[grammar.start].insert(grammar.end());
    for production in &grammar.productions {
        // FIRST of what stands to the right of the symbol at hand, and whether all that can vanish.
        let (mut after, mut at_end) = (TerminalSet::default(), true);
        for &symbol in production.rhs.iter().rev() {
            if let Symbol::Nonterminal(rule) = symbol {
                follow[rule].union_with(&after);
                includes[rule].extend(at_end.then_some(production.lhs));
            }
            if !symbol.nonterminal().is_some_and(|rule| nullable[rule]) {
                (after, at_end) = (TerminalSet::default(), false);
            }
            match symbol {
                Symbol::Terminal(terminal) => after.insert(terminal),
                Symbol::Nonterminal(rule) => after.union_with(&first[rule]),
            }
        }
    }
    graph::close(&mut follow, &includes);
    follow
}
