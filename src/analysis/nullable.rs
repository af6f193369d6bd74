//! Which nonterminals derive the empty string.

use crate::grammar::Grammar;

/// Counts down, for each production, the symbols not yet known to vanish. Linear.
pub(super) fn nullable(grammar: &Grammar) -> Vec<bool> {
    let mut nullable = vec![false; grammar.nonterminals.len()];
    let mut unknown: Vec<usize> = grammar.productions.iter().map(|p| p.rhs.len()).collect();
    let mentions = super::shortest::mentions(grammar);
    let mut vanished: Vec<_> = grammar.production_ids().filter(|&p| unknown[p] == 0).collect();
    while let Some(production) = vanished.pop() {
        let rule = grammar.lhs(production);
        if !std::mem::replace(&mut nullable[rule], true) {
            for &user in &mentions[rule] {
                unknown[user] -= 1;
                vanished.extend((unknown[user] == 0).then_some(user));
            }
        }
    }
    nullable
}
