//! The rules restated for a parser that chooses from the top. Each alternative says which of the user's
//! productions it derives.

use crate::analysis::recursion::Position;
use crate::grammar::{Grammar, Nonterminal, NonterminalId, Production, ProductionId, Symbol};
use crate::source::Diagnostic;

/// The advice for a rule that `generate` refuses.
pub(super) const OTHERWISE: &str =
    "parsestep fix may rewrite it, and parse -k any runs it as it is";

#[derive(Clone, Debug)]
pub(super) enum Item {
    /// A symbol, with the places in the user's productions that it stands for.
    Symbol(Symbol, Vec<Position>),
    /// The last symbol of a list's production, which leads back to its rule.
    Tail(NonterminalId, Vec<Position>),
    /// The first operand on a level of precedence.
    Operand(NonterminalId),
    Derive(ProductionId),
    /// The production is known only now, and belongs where the rule began.
    Insert(ProductionId),
    Wrap,
}

impl Item {
    pub fn symbol(&self) -> Option<Symbol> {
        match *self {
            Item::Symbol(symbol, _) => Some(symbol),
            Item::Tail(rule, _) | Item::Operand(rule) => Some(Symbol::Nonterminal(rule)),
            _ => None,
        }
    }

    pub fn rule(rule: NonterminalId) -> Self {
        Item::Symbol(Symbol::Nonterminal(rule), Vec::new())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// A rule that the user wrote.
    Rule,
    /// A level of precedence, from 2, or with 0 what is left when all are done.
    Level(usize),
    /// A helper rule that stands for a part of EBNF.
    Part,
    /// A rule for what is left to choose after a common prefix.
    Rest,
    /// A rule for what a left-recursive rule repeats.
    Repeats,
    /// The operators of a level.
    Operators,
}

pub(super) struct Rule {
    pub origin: NonterminalId,
    pub role: Role,
    pub alternatives: Vec<Vec<Item>>,
}

/// The user's rules keep their ids, and the new ones come after them.
pub(super) struct Plan {
    pub rules: Vec<Rule>,
    /// For each of the user's rules: why it can't be restated, if it can't.
    pub refusals: Vec<Option<Diagnostic>>,
}

impl Plan {
    pub fn add(&mut self, origin: NonterminalId, role: Role) -> NonterminalId {
        self.rules.push(Rule { origin, role, alternatives: Vec::new() });
        NonterminalId::new(self.rules.len() - 1)
    }

    /// The plan as a grammar of its symbols alone, with one production for each alternative.
    pub fn grammar(&self, original: &Grammar) -> Grammar {
        let mut grammar =
            Grammar { nonterminals: Vec::new(), productions: Vec::new(), ..original.clone() };
        for (lhs, rule) in (0..).map(NonterminalId::new).zip(&self.rules) {
            let (first, span) =
                (grammar.productions.len(), original.nonterminals[rule.origin].span);
            let production = |items: &Vec<Item>| Production {
                places: Vec::new(),
                lhs,
                rhs: items.iter().filter_map(Item::symbol).collect(),
                span,
                precedence: None,
            };
            grammar.productions.extend(rule.alternatives.iter().map(production));
            let productions = (first..grammar.productions.len()).map(ProductionId::new).collect();
            grammar.nonterminals.push(Nonterminal {
                name: String::new(),
                productions,
                span,
                helper: true,
            });
        }
        grammar
    }
}

pub(super) fn as_written(grammar: &Grammar, production: ProductionId) -> Vec<Item> {
    let symbols = grammar
        .rhs(production)
        .iter()
        .enumerate()
        .map(|(at, &symbol)| Item::Symbol(symbol, vec![(production, at)]));
    [Item::Derive(production)].into_iter().chain(symbols).collect()
}

/// A left-recursive production, once its first symbol has been read.
pub(super) fn after_operand(grammar: &Grammar, production: ProductionId) -> Vec<Item> {
    [Item::Insert(production), Item::Wrap]
        .into_iter()
        .chain(as_written(grammar, production).into_iter().skip(2))
        .collect()
}
