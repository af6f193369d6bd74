//! Turns parsed rules into plain productions. Each EBNF option, repetition and choice becomes a
//! helper rule, numbered after the rules that were written.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::syntax::{self, Alternative, Atom, Item, Repeat, Syntax, too_many};
use super::terminals::{Overlaps, Terminals};
use super::token_rules;
use crate::grammar::{Grammar, Nonterminal, NonterminalId, Production, ProductionId, Symbol};
use crate::limits;
use crate::source::{Diagnostic, Source, Span};

pub(super) fn lower(source: &Arc<Source>, mut syntax: Syntax) -> Result<Grammar, Diagnostic> {
    token_rules::replace(&mut syntax)?;
    let Syntax { rules, start, declared, mut findings } = syntax;
    let atoms = rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
    let atoms: Vec<&Atom> = atoms.map(|(atom, ..)| atom).collect();
    let terminals = Terminals::declared(&declared, &atoms)?;
    let mut builder = Builder {
        overlaps: Overlaps::new(atoms.iter().copied(), &terminals),
        terminals,
        nonterminals: Vec::new(),
        by_name: FxHashMap::default(),
        split_ranges: FxHashMap::default(),
        helper_productions: Vec::new(),
    };
    for rule in &rules {
        if !builder.by_name.contains_key(&rule.name) {
            builder.add_nonterminal(rule.name.clone(), rule.span, false)?;
        }
    }
    let mut productions = Vec::new();
    for rule in &rules {
        let lhs = builder.by_name[&rule.name];
        for Alternative { items, span, precedence } in &rule.alternatives {
            let rhs = builder.sequence(items, &rule.name)?;
            let precedence = precedence.as_ref().and_then(|(name, span)| {
                let level = builder.terminals.level(name);
                if level.is_none() {
                    let help = format!("name it in a line such as %left {name}");
                    findings.warn(*span, format!("passed over: {name} has no precedence"), help);
                }
                level
            });
            productions.push(Production { lhs, rhs, span: *span, precedence });
        }
    }
    builder.helper_productions.sort_by_key(|production| production.lhs);
    productions.append(&mut builder.helper_productions);
    if let Some(production) = productions.get(limits::PRODUCTIONS) {
        return Err(too_many(production.span, limits::PRODUCTIONS, "productions"));
    }
    for (at, production) in productions.iter().enumerate() {
        builder.nonterminals[production.lhs].productions.push(ProductionId::new(at));
    }
    let (terminals, lexicon) = builder.terminals.finish(&mut productions);
    findings.warnings.sort_by_key(|warning| warning.span.start);
    Ok(Grammar {
        source: source.clone(),
        request: Default::default(),
        terminals,
        nonterminals: builder.nonterminals,
        productions,
        start: builder.by_name[&start],
        lexicon,
        title: declared.title,
        examples: declared.examples,
        reading: findings.reading.join(", "),
        warnings: findings.warnings,
        guesses: Vec::new(),
    })
}

struct Builder {
    terminals: Terminals,
    overlaps: Overlaps,
    nonterminals: Vec<Nonterminal>,
    by_name: FxHashMap<String, NonterminalId>,
    split_ranges: FxHashMap<String, Symbol>,
    helper_productions: Vec<Production>,
}

impl Builder {
    fn add_nonterminal(
        &mut self,
        name: String,
        span: Span,
        helper: bool,
    ) -> Result<NonterminalId, Diagnostic> {
        if self.nonterminals.len() == limits::NONTERMINALS {
            return Err(too_many(span, limits::NONTERMINALS, "nonterminals"));
        }
        let id = NonterminalId::new(self.nonterminals.len());
        self.by_name.insert(name.clone(), id);
        self.nonterminals.push(Nonterminal { name, productions: Vec::new(), span, helper });
        Ok(id)
    }

    /// A new rule named after its `owner` and its `role`, as in `term_rep` or `term_opt2`.
    fn helper(&mut self, owner: &str, role: &str, span: Span) -> Result<NonterminalId, Diagnostic> {
        let stem = format!("{}_{role}", owner.trim_end_matches('\''));
        let (mut name, mut count) = (stem.clone(), 1);
        while self.by_name.contains_key(&name) || self.terminals.named(&name).is_some() {
            count += 1;
            name = format!("{stem}{count}");
        }
        self.add_nonterminal(name, span, true)
    }

    fn define(&mut self, lhs: NonterminalId, rhs: Vec<Symbol>, span: Span) {
        self.helper_productions.push(Production { lhs, rhs, span, precedence: None });
    }

    fn sequence(&mut self, items: &[Item], owner: &str) -> Result<Vec<Symbol>, Diagnostic> {
        let mut symbols = Vec::new();
        for item in items {
            match item {
                Item::Atom(atom, span) => symbols.push(self.symbol(atom, *span, owner)?),
                Item::Group(inner, repeat, span) => {
                    symbols.extend(self.group(inner, *repeat, *span, owner)?)
                }
            }
            if symbols.len() > limits::PRODUCTION_SYMBOLS {
                return Err(too_many(
                    item.span(),
                    limits::PRODUCTION_SYMBOLS,
                    "symbols in a production",
                ));
            }
        }
        Ok(symbols)
    }

    fn group(
        &mut self,
        alternatives: &[Alternative],
        repeat: Repeat,
        span: Span,
        owner: &str,
    ) -> Result<Vec<Symbol>, Diagnostic> {
        let role = match (repeat, alternatives) {
            (Repeat::Once, [only]) => return self.sequence(&only.items, owner),
            (Repeat::AtLeastOnce, _) => {
                let once = self.group(alternatives, Repeat::Once, span, owner)?;
                let more = self.helper(owner, "rep", span)?;
                let symbols = [once, vec![Symbol::Nonterminal(more)]].concat();
                self.define(more, symbols.clone(), span);
                self.define(more, Vec::new(), span);
                return Ok(symbols);
            }
            (Repeat::Once, _) => "alt",
            (Repeat::Optional, _) => "opt",
            (Repeat::Any, _) => "rep",
        };
        let helper = self.helper(owner, role, span)?;
        for alternative in alternatives {
            let mut symbols = self.sequence(&alternative.items, owner)?;
            // An option or a repetition has an empty production anyway.
            if repeat == Repeat::Once || !symbols.is_empty() {
                symbols.extend((repeat == Repeat::Any).then_some(Symbol::Nonterminal(helper)));
                self.define(helper, symbols, alternative.span);
            }
        }
        if repeat != Repeat::Once {
            self.define(helper, Vec::new(), span);
        }
        Ok(vec![Symbol::Nonterminal(helper)])
    }

    fn symbol(&mut self, atom: &Atom, span: Span, owner: &str) -> Result<Symbol, Diagnostic> {
        Ok(Symbol::Terminal(match atom {
            Atom::Rule(name) => match self.by_name.get(name) {
                Some(&rule) => return Ok(Symbol::Nonterminal(rule)),
                None => self.terminals.bare(name, span)?,
            },
            Atom::Bare(written) => self.terminals.bare(written, span)?,
            Atom::Quoted(text) => self.terminals.literal(text, span)?,
            Atom::Regex(regex) => return self.range(regex, span, owner),
        }))
    }

    fn range(&mut self, regex: &str, span: Span, owner: &str) -> Result<Symbol, Diagnostic> {
        if let Some(&known) = self.split_ranges.get(regex) {
            return Ok(known);
        }
        let symbol = match self.overlaps.parts(regex) {
            None => Symbol::Terminal(self.terminals.inline(regex, span)?),
            Some(parts) => {
                let helper = self.helper(owner, "range", span)?;
                for part in parts {
                    let symbol = self.symbol(&part, span, owner)?;
                    self.define(helper, vec![symbol], span);
                }
                Symbol::Nonterminal(helper)
            }
        };
        self.split_ranges.insert(regex.into(), symbol);
        Ok(symbol)
    }
}
