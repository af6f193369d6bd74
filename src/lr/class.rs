//! The least class that a grammar is in: the first of LR(0), SLR, LALR and LR(1) whose table has no cell
//! with several actions. Precedence is left aside.

use super::automaton::{self, State, TooLarge};
use super::rules::Rules;
use super::table::{Table, with_lookaheads};
use crate::grammar::Parser;

/// `Ok(None)` says that the grammar is not LR(1). The error says that only an LR(1) automaton could tell,
/// and that it is too large.
pub(crate) fn least_class(table: &Table) -> Result<Option<Parser>, TooLarge> {
    // Merging states never makes a shift/reduce conflict, so LR(1) has any that LALR has.
    let has_shift = |(_, dispute): (_, &super::Dispute)| dispute.actions[0].production().is_none();
    if matches!(table.parser, Parser::Lalr | Parser::Lr1) && table.disputes().any(has_shift) {
        return Ok(None);
    }
    let rules = &table.rules;
    let cores = automaton::lr0(rules)?;
    for parser in [Parser::Lr0, Parser::Slr, Parser::Lalr, Parser::Lr1] {
        let states = with_lookaheads(rules, cores.clone(), parser)?;
        if states.iter().all(|state| state.disputed(rules).is_empty()) {
            return Ok(Some(parser));
        } else if parser == Parser::Lalr
            && states.iter().any(|state| disputes_a_shift(rules, state))
        {
            break;
        }
    }
    Ok(None)
}

fn disputes_a_shift(rules: &Rules, state: &State) -> bool {
    let is_shifted =
        |terminal| state.actions(rules, terminal).any(|action| action.production().is_none());
    state.disputed(rules).iter().any(is_shifted)
}
