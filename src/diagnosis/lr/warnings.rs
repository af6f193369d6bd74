//! What a grammar says that has no effect on its bottom-up table.

use std::collections::BTreeSet;

use crate::diagnosis::ProblemKind;
use crate::grammar::{ProductionId, Symbol};
use crate::lr::{Action, Table};
use crate::machine::Language;
use crate::source::{Diagnostic, listed};

pub(in crate::diagnosis) fn warnings(
    language: &Language,
    add: &mut impl FnMut(ProblemKind, Diagnostic),
) {
    let Some(table) = &language.lr else { return };
    idle_levels(language, table, add);
    unranked_operators(language, table, add);
    never_reduced(language, table, add);
}

/// Lines of precedence that no cell was settled by.
fn idle_levels(language: &Language, table: &Table, add: &mut impl FnMut(ProblemKind, Diagnostic)) {
    let grammar = &language.grammar;
    let sides = table.disputes().flat_map(|(_, cell)| {
        let ruled = cell.rulings.iter().map(|ruling| grammar.productions[ruling.0].precedence);
        ruled.flat_map(|own| [own, grammar.terminals[cell.terminal].precedence])
    });
    let used: BTreeSet<usize> = sides.flatten().map(|precedence| precedence.level.into()).collect();
    let idle: Vec<_> = (1..)
        .zip(&grammar.levels)
        .filter(|(level, _)| !used.contains(level))
        .filter_map(|(_, members)| Some(members.first()?.to(*members.last()?)))
        .collect();
    let Some((&first, others)) = idle.split_first() else { return };
    let lines = listed(others.iter().map(|&span| grammar.line(span).to_string()), "and");
    let message = match others.len() {
        0 => "this precedence settles no conflict".into(),
        1 => format!("this precedence settles no conflict, and neither does that on line {lines}"),
        _ => format!("this precedence settles no conflict, and neither do those on lines {lines}"),
    };
    let help = "precedence only chooses between a shift and a reduction that both have one; without it the parser is the same";
    add(ProblemKind::IdlePrecedence, Diagnostic::new(first, message).help(help));
}

/// A `%prec` gives a level to the production, and none to its operators, which are what it is weighed against.
fn unranked_operators(
    language: &Language,
    table: &Table,
    add: &mut impl FnMut(ProblemKind, Diagnostic),
) {
    let Language { grammar, words, .. } = language;
    let has_prec = |production: ProductionId| {
        let own = grammar.productions[production].precedence;
        own.is_some() && own != grammar.implied_precedence(grammar.rhs(production))
    };
    let mut found = BTreeSet::new();
    for (_, cell) in table.conflicts().filter(|(_, cell)| {
        cell.counts()[0] > 0 && grammar.terminals[cell.terminal].precedence.is_none()
    }) {
        let reduced = cell.left.iter().filter_map(|action| action.production());
        let own = reduced.filter(|&production| {
            has_prec(production)
                && grammar.rhs(production).contains(&Symbol::Terminal(cell.terminal))
        });
        found.extend(own.map(|production| (production, cell.terminal)));
    }
    for (production, terminal) in found {
        let token = words.spoken(terminal);
        let message = format!(
            "this production has a precedence, but its operator {token} has none, so their conflict stays"
        );
        let help = format!(
            "a production is weighed against the next token; name {token} in a line of precedence"
        );
        add(
            ProblemKind::OperatorWithoutLevel,
            Diagnostic::new(grammar.productions[production].span, message).help(help),
        );
    }
}

/// Productions that are complete in some state, and lose in each cell that they have.
fn never_reduced(
    language: &Language,
    table: &Table,
    add: &mut impl FnMut(ProblemKind, Diagnostic),
) {
    let Language { grammar, words, .. } = language;
    let rivals = table
        .disputes()
        .flat_map(|(_, cell)| cell.actions.iter().filter_map(|action| action.production()));
    let mut losers: BTreeSet<ProductionId> = rivals.collect();
    for state in table.states() {
        let won = table.reductions(state).filter(|&(production, terminals)| {
            let action = Some(Action::Reduce(production));
            terminals.iter().any(|terminal| table.action(state, terminal) == action)
        });
        won.for_each(|(production, _)| _ = losers.remove(&production));
    }
    for production in losers {
        let message = match grammar.is_action_rule(grammar.lhs(production)) {
            true => "this action is never run, since it loses every conflict that it is in".into(),
            false => format!(
                "{} is never reduced, since it loses every conflict that it is in",
                words.production(production)
            ),
        };
        let help =
            "the parser does as if it were not there; the cure for those conflicts brings it back";
        add(
            ProblemKind::NeverReduced,
            Diagnostic::new(grammar.productions[production].span, message).help(help),
        );
    }
}
