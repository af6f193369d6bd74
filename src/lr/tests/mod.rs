//! The tables, held to a naive builder here, and to bison itself in `bison`.

mod bison;
mod naive;

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;

use super::*;
use crate::grammar::{Parser, Symbol, TerminalId};
use crate::testing::{Toy, bottom_up, bottom_up_parsers, seeded};

/// Each state's row in the naive builder's terms. Textbook numbers are the same on both sides.
fn rows(table: &Table) -> Vec<naive::Row> {
    let grammar = &table.rules.grammar;
    let letter = |symbol: Symbol| grammar.name(symbol).chars().next().unwrap();
    let actions = |state: StateId, terminal: TerminalId| -> BTreeSet<String> {
        let own = Vec::from_iter(table.action(state, terminal));
        let all = table.dispute(state, terminal).map_or(&own, |dispute| &dispute.actions);
        all.iter().map(Action::to_string).collect()
    };
    let row = |state: StateId| {
        let cells = table.rules.symbols().map(|symbol| match symbol {
            Symbol::Terminal(terminal) => (letter(symbol), actions(state, terminal)),
            Symbol::Nonterminal(rule) => (
                letter(symbol),
                table.goto(state, rule).iter().map(|to| format!("s{to}")).collect(),
            ),
        });
        cells.filter(|cell| !cell.1.is_empty()).collect::<BTreeMap<_, _>>()
    };
    table.states().map(row).collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_tables_are_those_of_a_naive_builder(toy in Toy::productive(), parser in bottom_up_parsers()) {
        let language = bottom_up(&toy.to_string(), parser);
        prop_assert_eq!(rows(language.lr.as_ref().unwrap()), naive::table(&toy, parser));
    }

    #[test]
    fn the_least_class_is_the_first_whose_naive_table_has_no_conflict(toy in Toy::productive(), parser in bottom_up_parsers()) {
        let is_clean = |&class: &Parser| {
            naive::table(&toy, class).iter().flat_map(|row| row.values()).all(|cell| cell.len() == 1)
        };
        let language = bottom_up(&toy.to_string(), parser);
        let least = least_class(language.lr.as_ref().unwrap());
        prop_assert_eq!(least, Ok(Parser::ALL[1..].iter().copied().find(is_clean)));
    }

    #[test]
    fn an_origin_is_found_for_just_the_lookaheads_that_an_item_has(toy in Toy::productive()) {
        let language = bottom_up(&toy.to_string(), Parser::Lalr);
        let table = language.lr.as_ref().unwrap();
        for state in table.states() {
            for (item, lookaheads) in table.items_with_lookaheads(state) {
                let traced = language.grammar.terminal_ids().filter(|&t| origin(table, state, item, t).is_some());
                prop_assert_eq!(Some(traced.collect()), lookaheads);
            }
        }
    }
}

fn cell(grammar: &str, state: usize, terminal: &str) -> (Option<String>, bool) {
    let language = bottom_up(grammar, Parser::Lalr);
    let (table, terminal) =
        (language.lr.as_ref().unwrap(), language.grammar.terminal_named(terminal).unwrap());
    let dispute = table.dispute(StateId::new(state), terminal).unwrap();
    (dispute.winner.map(|action| action.to_string()), dispute.is_conflict())
}

#[test]
fn cup_reduces_where_only_the_production_has_a_precedence_and_bison_has_a_conflict() {
    let cup = "terminal N, PLUS, BANG;\nnon terminal e;\nprecedence left PLUS;\n\
               e ::= N | e PLUS e | e BANG ;";
    let yacc = "%token N PLUS BANG\n%left PLUS\n%%\ne : N | e PLUS e | e BANG ;";
    assert_eq!(cell(cup, 6, "BANG"), (Some("r2".into()), false));
    assert_eq!(cell(yacc, 6, "BANG"), (Some("s5".into()), true));
}
