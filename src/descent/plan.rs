//! The rules restated for a parser that chooses from the top: left recursion as a loop, and a common
//! prefix read before the choice. Each alternative says which of the user's productions it derives.

use super::levels;
use crate::analysis::recursion::Position;
use crate::analysis::shortest::Shortest;
use crate::grammar::{Grammar, Nonterminal, NonterminalId, Production, ProductionId, Symbol};
use crate::machine::Language;
use crate::source::Diagnostic;

#[derive(Clone, Debug)]
pub(super) enum Item {
    /// With the places in the user's productions that it stands for.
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
    /// One that the user wrote.
    Rule,
    /// A level of precedence, from 2, or with 0 what is left when all are done.
    Level(usize),
    /// An EBNF helper.
    Part,
    /// What is left to choose after a common prefix.
    Rest,
    /// What a left-recursive rule repeats.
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
    /// By rule of the user's: why it can't be restated.
    pub refusals: Vec<Option<Diagnostic>>,
}

impl Plan {
    pub fn new(language: &Language) -> Self {
        let grammar = &language.grammar;
        let role = |rule: NonterminalId| {
            if grammar.nonterminals[rule].helper { Role::Part } else { Role::Rule }
        };
        let rules = grammar.nonterminal_ids().map(|origin| Rule {
            origin,
            role: role(origin),
            alternatives: Vec::new(),
        });
        let mut plan =
            Self { rules: rules.collect(), refusals: vec![None; grammar.nonterminals.len()] };
        let is_real = |own| {
            !grammar
                .rhs(own)
                .iter()
                .any(|symbol| symbol.terminal().is_some_and(|own| grammar.is_error_token(own)))
        };
        let shortest = Shortest::among(grammar, is_real);
        for rule in grammar.nonterminal_ids() {
            let all = &grammar.nonterminals[rule].productions;
            let own: Vec<_> = all.iter().copied().filter(|&own| is_real(own)).collect();
            let own = if own.is_empty() { all.clone() } else { own };
            let name = language.words.rule(rule);
            let leveled = match shortest.is_productive(rule) {
                true => levels::restate(language, &mut plan, rule, &own),
                false => Err(Diagnostic::new(
                    grammar.nonterminals[rule].span,
                    format!("{name} derives no string of terminals"),
                )
                .help("give it a production that ends it")),
            };
            if !leveled.as_ref().is_ok_and(|&is_done| is_done) {
                plan.refusals[rule] = leveled.err();
                plan.restate(language, rule, &own);
            }
        }
        // Each new rule is reached in its turn.
        let mut at = 0;
        while at < plan.rules.len() {
            plan.factor(NonterminalId::new(at));
            at += 1;
        }
        plan
    }

    pub fn add(&mut self, origin: NonterminalId, role: Role) -> NonterminalId {
        self.rules.push(Rule { origin, role, alternatives: Vec::new() });
        NonterminalId::new(self.rules.len() - 1)
    }

    fn restate(&mut self, language: &Language, rule: NonterminalId, productions: &[ProductionId]) {
        let grammar = &language.grammar;
        let (looping, bases): (Vec<_>, Vec<_>) = productions
            .iter()
            .partition(|&&own| grammar.rhs(own).first() == Some(&Symbol::Nonterminal(rule)));
        if looping.is_empty() || bases.is_empty() {
            let alternative = |&production: &ProductionId| {
                let mut items = as_written(grammar, production);
                if let Some(Item::Symbol(Symbol::Nonterminal(tail), places)) =
                    items.last().filter(|_| language.analysis.continues_list[production]).cloned()
                {
                    items.pop();
                    items.push(Item::Tail(tail, places));
                }
                items
            };
            self.rules[rule].alternatives = productions.iter().map(alternative).collect();
            return;
        }
        let mut first = match bases[..] {
            [only] => as_written(grammar, only),
            _ => {
                let base = self.add(rule, Role::Rest);
                self.rules[base].alternatives =
                    bases.iter().map(|&own| as_written(grammar, own)).collect();
                vec![Item::rule(base)]
            }
        };
        let repeats = self.add(rule, Role::Repeats);
        let again = |&own: &ProductionId| {
            [after_operand(grammar, own), vec![Item::Tail(repeats, Vec::new())]].concat()
        };
        self.rules[repeats].alternatives = looping.iter().map(again).chain([Vec::new()]).collect();
        first.push(Item::Symbol(
            Symbol::Nonterminal(repeats),
            looping.iter().map(|&own| (own, 0)).collect(),
        ));
        self.rules[rule].alternatives = vec![first];
    }

    /// Makes one of the alternatives that start with the same symbol.
    fn factor(&mut self, rule: NonterminalId) {
        let mut groups: Vec<Vec<Vec<Item>>> = Vec::new();
        let mut by_first = rustc_hash::FxHashMap::default();
        for alternative in std::mem::take(&mut self.rules[rule].alternatives) {
            let first = alternative.iter().find_map(Item::symbol);
            let at =
                first.map_or(groups.len(), |first| *by_first.entry(first).or_insert(groups.len()));
            groups.resize(groups.len().max(at + 1), Vec::new());
            groups[at].push(alternative);
        }
        for mut group in groups {
            if group.len() == 1 {
                self.rules[rule].alternatives.append(&mut group);
                continue;
            }
            let split = |items: Vec<Item>| {
                items.into_iter().partition::<Vec<_>, _>(|item| item.symbol().is_none())
            };
            let (deeds, mut symbols): (Vec<_>, Vec<_>) = group.into_iter().map(split).unzip();
            let is_shared = |&at: &usize| {
                symbols
                    .iter()
                    .all(|own| own.get(at).and_then(Item::symbol) == symbols[0][at].symbol())
            };
            let shared = (0..symbols[0].len()).take_while(is_shared).count();
            let mut prefix =
                Vec::from_iter(deeds[0].iter().find(|own| matches!(own, Item::Wrap)).cloned());
            for at in 0..shared {
                let places = symbols.iter().flat_map(|own| {
                    if let Item::Symbol(_, places) | Item::Tail(_, places) = &own[at] {
                        &places[..]
                    } else {
                        &[]
                    }
                });
                prefix.extend(
                    symbols[0][at]
                        .symbol()
                        .map(|symbol| Item::Symbol(symbol, places.copied().collect())),
                );
            }
            let rest = self.add(self.rules[rule].origin, Role::Rest);
            let late = |deed: &Item| {
                if let Item::Derive(own) | Item::Insert(own) = *deed {
                    Some(Item::Insert(own))
                } else {
                    None
                }
            };
            let remainder = |(deeds, symbols): (&Vec<Item>, &mut Vec<Item>)| {
                deeds.iter().filter_map(late).chain(symbols.drain(shared..)).collect()
            };
            self.rules[rest].alternatives = deeds.iter().zip(&mut symbols).map(remainder).collect();
            prefix.push(Item::rule(rest));
            self.rules[rule].alternatives.push(prefix);
        }
    }

    /// Its symbols alone, with one production for each alternative.
    pub fn grammar(&self, original: &Grammar) -> Grammar {
        let mut grammar =
            Grammar { nonterminals: Vec::new(), productions: Vec::new(), ..original.clone() };
        for (lhs, rule) in (0..).map(NonterminalId::new).zip(&self.rules) {
            let (first, span) =
                (grammar.productions.len(), original.nonterminals[rule.origin].span);
            let production = |items: &Vec<Item>| Production {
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
