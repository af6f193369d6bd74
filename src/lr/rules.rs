//! The augmented grammar that an automaton is built from, and the orders that decide its numbers.

use std::sync::Arc;

use crate::analysis::Sets;
use crate::analysis::shortest::Shortest;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

#[derive(Debug)]
pub(crate) struct Rules {
    pub grammar: Arc<Grammar>,
    /// The production of the first item. Unless the grammar starts with `S' → S`, it is one that the
    /// grammar does not have, and its id comes after the last.
    pub start: ProductionId,
    start_rhs: Vec<Symbol>,
    /// The productions of each rule that take part. Bison leaves out those that derive nothing.
    alternatives: Vec<Vec<ProductionId>>,
    pub sets: Sets,
    /// For each production: its place in the order in which they win conflicts. As in bison, a mid-rule
    /// action's helper comes just before the production that it is in.
    ranks: Vec<usize>,
    /// For a file of the yacc family: bison's number for each terminal, and then for each nonterminal.
    numbers: Option<Vec<usize>>,
}

impl Rules {
    pub fn new(grammar: &Arc<Grammar>) -> Self {
        let is_bison = grammar.generator.is_some();
        let shortest = Shortest::new(grammar);
        let takes_part = |&production: &ProductionId| {
            !is_bison || shortest.length(grammar.rhs(production)).is_some()
        };
        let alternatives = (grammar.nonterminals.iter())
            .map(|rule| rule.productions.iter().copied().filter(takes_part).collect());
        let useless: Vec<_> = grammar.production_ids().filter(|p| !takes_part(p)).collect();
        let written = written_start(grammar).filter(|_| !is_bison);
        let start_rhs = match written {
            Some(production) => grammar.rhs(production).to_vec(),
            None => [Symbol::Nonterminal(grammar.start)]
                .into_iter()
                .chain(is_bison.then_some(Symbol::Terminal(grammar.end())))
                .collect(),
        };
        Self {
            grammar: grammar.clone(),
            start: written.unwrap_or(ProductionId::new(grammar.productions.len())),
            start_rhs,
            alternatives: alternatives.collect(),
            sets: sets_without(grammar, &useless),
            ranks: ranks(grammar),
            numbers: symbol_numbers(grammar),
        }
    }

    /// Whether the automaton is built as bison builds it, and not as the textbook does.
    pub fn is_bison(&self) -> bool {
        self.numbers.is_some()
    }

    /// Whether the grammar itself has the production of the first item.
    pub fn is_start_written(&self) -> bool {
        self.start.index() < self.grammar.productions.len()
    }

    #[inline]
    pub fn rhs(&self, production: ProductionId) -> &[Symbol] {
        if production == self.start { &self.start_rhs } else { self.grammar.rhs(production) }
    }

    pub fn alternatives(&self, rule: NonterminalId) -> &[ProductionId] {
        &self.alternatives[rule]
    }

    pub fn rank(&self, production: ProductionId) -> usize {
        if production == self.start { 0 } else { self.ranks[production] }
    }

    /// The symbol's column in a table of all terminals and then all nonterminals.
    #[inline]
    pub fn column(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(rule) => self.grammar.terminals.len() + rule.index(),
        }
    }

    pub fn column_count(&self) -> usize {
        self.grammar.terminals.len() + self.grammar.nonterminals.len()
    }

    /// The symbols in the order of their columns.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        let terminals = self.grammar.terminal_ids().map(Symbol::Terminal);
        terminals.chain(self.grammar.nonterminal_ids().map(Symbol::Nonterminal))
    }

    /// Bison takes the transitions of a state in the order of these numbers.
    pub fn number(&self, symbol: Symbol) -> usize {
        self.numbers.as_ref().map_or(0, |numbers| numbers[self.column(symbol)])
    }
}

/// The production `S' → S`, if the grammar's author has augmented it already.
fn written_start(grammar: &Grammar) -> Option<ProductionId> {
    let start = &grammar.nonterminals[grammar.start];
    let &[only] = &start.productions[..] else { return None };
    let is_used = grammar.uses().iter().flatten().any(|&rule| rule == grammar.start);
    let is_primed = start.name.ends_with(['\'', '′', '’']);
    (is_primed && !is_used && matches!(grammar.rhs(only), [Symbol::Nonterminal(_)])).then_some(only)
}

/// The sets of the grammar in which each `useless` production is `A → A`, which adds to none of them.
fn sets_without(grammar: &Grammar, useless: &[ProductionId]) -> Sets {
    if useless.is_empty() {
        return Sets::new(grammar);
    }
    let mut reduced = grammar.clone();
    for &production in useless {
        reduced.productions[production].rhs = vec![Symbol::Nonterminal(grammar.lhs(production))];
    }
    Sets::new(&reduced)
}

fn ranks(grammar: &Grammar) -> Vec<usize> {
    let written = grammar.production_ids().filter(|&p| !grammar.is_action_rule(grammar.lhs(p)));
    let in_order = written.flat_map(|production| {
        let rules = grammar.rhs(production).iter().filter_map(|symbol| symbol.nonterminal());
        let actions = rules.filter(|&rule| grammar.is_action_rule(rule));
        actions.map(|rule| grammar.nonterminals[rule].productions[0]).chain([production])
    });
    let mut ranks = vec![usize::MAX; grammar.productions.len()];
    (1..).zip(in_order).for_each(|(rank, production)| ranks[production] = rank);
    ranks
}

/// Bison has the end of input first, then `error`, then the tokens as they are declared, and then the rules
/// as they are defined.
fn symbol_numbers(grammar: &Grammar) -> Option<Vec<usize>> {
    let (generator, terminals) = (grammar.generator.as_ref()?, grammar.terminals.len());
    let built_in = [grammar.end()].into_iter().chain(grammar.error_token()).map(|t| t.index());
    let mut defined: Vec<usize> = (0..grammar.nonterminals.len()).collect();
    defined.sort_by_key(|&rule| grammar.nonterminals[rule].span.start);
    let tokens = built_in.chain(generator.tokens.iter().copied()).chain(0..terminals);
    let rules = defined.iter().map(|rule| terminals + rule);
    let mut numbers = vec![usize::MAX; terminals + defined.len()];
    for (number, column) in tokens.chain(rules).enumerate() {
        numbers[column] = numbers[column].min(number);
    }
    Some(numbers)
}
