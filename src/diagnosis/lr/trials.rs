//! Edits of a grammar, made on a copy so that their effect on the table can be counted.
//!
//! An edit keeps the ids of all productions. One that it takes out becomes `A → A`, and leaves its rule's list.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::grammar::{
    Grammar, Grouping, NonterminalId, Parser, Precedence, Production, ProductionId, Symbol,
    TerminalId,
};
use crate::limits;
use crate::lr::Table;

/// Inlining may add this many productions.
const MOST_ADDED: usize = 200;

/// New precedence: one line for some tokens, above all others, and a `%prec` for some productions.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ranking {
    pub grouping: Grouping,
    pub tokens: Vec<TerminalId>,
    /// The productions that get the precedence of a token, so that they group as operators do.
    pub like: Vec<(ProductionId, TerminalId)>,
    /// The productions that get a new level under all others, so that the shift wins.
    pub lowest: Vec<ProductionId>,
}

pub(super) struct Trials<'a> {
    pub table: &'a Table,
    /// The example sentences that the parser accepts. No cure may lose one.
    pub accepted: Vec<&'a [TerminalId]>,
    /// How many more states may be built.
    left: usize,
}

impl<'a> Trials<'a> {
    pub fn new(table: &'a Table) -> Self {
        Self { table, accepted: Vec::new(), left: limits::CURE_STATES }
    }

    pub fn grammar(&self) -> Grammar {
        Grammar::clone(&self.table.rules.grammar)
    }

    /// `None` if the table is too large, or the budget is used up.
    pub fn build(&mut self, grammar: Grammar, parser: Parser) -> Option<Table> {
        self.left = self.left.checked_sub(self.table.states().len())?;
        Table::new(&Arc::new(grammar), parser).ok()
    }

    /// Whether the table without the mid-rule actions `helpers` has only conflicts that it has with them too.
    pub fn adds_no_conflict_without(&mut self, helpers: &[NonterminalId]) -> bool {
        let mut grammar = self.grammar();
        let is_kept =
            |symbol: &Symbol| symbol.nonterminal().is_none_or(|rule| !helpers.contains(&rule));
        grammar.productions.iter_mut().for_each(|production| production.rhs.retain(is_kept));
        self.build(grammar, self.table.parser)
            .is_some_and(|table| rivalries(&table).is_subset(&rivalries(self.table)))
    }
}

/// Each pair of actions in a conflict, with its terminal. An action is given by its number, which is 0 for a shift.
pub(super) fn rivalries(table: &Table) -> BTreeSet<(TerminalId, usize, usize)> {
    let pairs = table.conflicts().flat_map(|(_, cell)| {
        let rivals = move |(at, one): (usize, &crate::lr::Action)| {
            let one = one.number();
            cell.left[at + 1..].iter().map(move |other| (cell.terminal, one, other.number()))
        };
        cell.left.iter().enumerate().flat_map(rivals)
    });
    pairs.collect()
}

/// The production that has the mid-rule action `helper`, and the action's index in it.
pub(super) fn owner(grammar: &Grammar, helper: NonterminalId) -> Option<(ProductionId, usize)> {
    let place = |production| {
        grammar.rhs(production).iter().position(|&symbol| symbol == Symbol::Nonterminal(helper))
    };
    grammar.production_ids().find_map(|production| Some((production, place(production)?)))
}

/// Moves a mid-rule action to the right, past this many `symbols`. At the end it is an ordinary action.
pub(super) fn move_action(grammar: &mut Grammar, helper: NonterminalId, symbols: usize) {
    let Some((production, at)) = owner(grammar, helper) else { return };
    let rhs = &mut grammar.productions[production].rhs;
    let action = rhs.remove(at);
    if at + symbols < rhs.len() {
        rhs.insert(at + symbols, action);
    }
}

pub(super) fn remove(grammar: &mut Grammar, production: ProductionId) {
    let rule = grammar.lhs(production);
    grammar.nonterminals[rule].productions.retain(|&other| other != production);
    grammar.productions[production].rhs = vec![Symbol::Nonterminal(rule)];
}

/// Writes the alternatives of `rule` out wherever it is used. `None` if it uses itself, if that makes too many
/// productions, or if it would copy a mid-rule action.
pub(super) fn inline(grammar: &mut Grammar, rule: NonterminalId) -> Option<()> {
    let (symbol, most) = (Symbol::Nonterminal(rule), grammar.productions.len() + MOST_ADDED);
    let sides: Vec<Vec<Symbol>> = grammar.nonterminals[rule]
        .productions
        .iter()
        .map(|&own| grammar.rhs(own).to_vec())
        .collect();
    let has_action = |grammar: &Grammar, rhs: &[Symbol]| {
        rhs.iter().filter_map(|s| s.nonterminal()).any(|inner| grammar.is_action_rule(inner))
    };
    let is_plain = |rhs: &Vec<Symbol>| !rhs.contains(&symbol) && !has_action(grammar, rhs);
    (rule != grammar.start && !grammar.is_action_rule(rule) && sides.iter().all(is_plain))
        .then_some(())?;
    grammar.nonterminals[rule].productions.clone().into_iter().for_each(|own| remove(grammar, own));
    let mut next = 0;
    while let Some(user) = grammar.productions.get(next).cloned() {
        next += 1;
        let Some(at) =
            user.rhs.iter().position(|&used| used == symbol).filter(|_| user.lhs != rule)
        else {
            continue;
        };
        (sides.len() == 1 || !has_action(grammar, &user.rhs)).then_some(())?;
        (grammar.productions.len() + sides.len() <= most.min(limits::PRODUCTIONS)).then_some(())?;
        let stated =
            user.precedence.filter(|_| user.precedence != grammar.implied_precedence(&user.rhs));
        remove(grammar, ProductionId::new(next - 1));
        for side in &sides {
            let rhs = [&user.rhs[..at], side, &user.rhs[at + 1..]].concat();
            (rhs.len() <= limits::PRODUCTION_SYMBOLS).then_some(())?;
            let precedence = stated.or(grammar.implied_precedence(&rhs));
            grammar.nonterminals[user.lhs]
                .productions
                .push(ProductionId::new(grammar.productions.len()));
            grammar.productions.push(Production { rhs, precedence, ..user.clone() });
        }
    }
    Some(())
}

pub(super) fn rank(grammar: &mut Grammar, ranking: &Ranking) {
    let terminals = grammar.terminals.iter().map(|terminal| terminal.precedence);
    let levels = terminals
        .chain(grammar.productions.iter().map(|production| production.precedence))
        .flatten();
    let level = levels.map(|precedence| precedence.level).max().unwrap_or(0).saturating_add(1);
    for &token in &ranking.tokens {
        grammar.terminals[token].precedence =
            Some(Precedence { level, grouping: ranking.grouping });
    }
    let unranked =
        grammar.generator.as_ref().map(|generator| generator.unranked.clone()).unwrap_or_default();
    for production in
        grammar.production_ids().filter(|production| !unranked.contains(&production.index()))
    {
        let implied = grammar.implied_precedence(grammar.rhs(production));
        let own = &mut grammar.productions[production].precedence;
        *own = own.or(implied);
    }
    for &(production, token) in &ranking.like {
        grammar.productions[production].precedence = grammar.terminals[token].precedence;
    }
    for &production in &ranking.lowest {
        grammar.productions[production].precedence =
            Some(Precedence { level: 0, grouping: Grouping::Never });
    }
}

/// Whether the language is the same without `production`. It is if the other productions derive its right side from its
/// left side, or do so wherever its rule is used. So `item → ε` is redundant in `list → list item | ε`.
pub(super) fn is_redundant(grammar: &Grammar, production: ProductionId) -> bool {
    let (rule, rhs) = (grammar.lhs(production), grammar.rhs(production));
    let mut uses = grammar.productions.iter().flat_map(|user| {
        let places = (0..user.rhs.len()).filter(|&at| user.rhs[at] == Symbol::Nonterminal(rule));
        places.map(|at| (user.lhs, [&user.rhs[..at], rhs, &user.rhs[at + 1..]].concat()))
    });
    derives(grammar, production, rule, rhs)
        || (rule != grammar.start
            && grammar.nonterminals[rule].productions.len() > 1
            && uses.all(|(user, word)| derives(grammar, production, user, &word)))
}

/// Whether `rule` derives the symbols `word` without `production`. False too for a word that is too long to tell.
fn derives(
    grammar: &Grammar,
    production: ProductionId,
    rule: NonterminalId,
    word: &[Symbol],
) -> bool {
    if word.len() >= u16::BITS as usize {
        return false;
    }
    // For each rule and each index into the word: a bit for each index at which a phrase of that rule can end.
    let mut ends = vec![[0_u16; u16::BITS as usize]; grammar.nonterminals.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        crate::progress::tick();
        for other in grammar.production_ids().filter(|&other| other != production) {
            for start in 0..=word.len() {
                let reached =
                    grammar.rhs(other).iter().try_fold(1_u16 << start, |starts, &symbol| {
                        let from = |at: usize| {
                            let derived = symbol.nonterminal().map_or(0, |rule| ends[rule][at]);
                            derived | if word.get(at) == Some(&symbol) { 2 << at } else { 0 }
                        };
                        let all = (0..=word.len())
                            .filter(|at| starts >> at & 1 == 1)
                            .fold(0, |all, at| all | from(at));
                        (all != 0).then_some(all)
                    });
                let known = &mut ends[grammar.lhs(other)][start];
                has_grown |= reached.is_some_and(|reached| reached & !*known != 0);
                *known |= reached.unwrap_or(0);
            }
        }
    }
    word == [Symbol::Nonterminal(rule)] || ends[rule][0] >> word.len() & 1 == 1
}
