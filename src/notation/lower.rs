//! Turns parsed rules into plain productions. Each EBNF option, repetition and choice becomes a
//! helper rule, numbered after the rules that were written.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::generator::Notes;
use super::syntax::{self, Alternative, Atom, Item, Rank, Repeat, Syntax, too_many};
use super::terminals::{Overlaps, Terminals};
use super::{aliases, token_rules};
use crate::grammar::{
    Generator, Grammar, Nonterminal, NonterminalId, Notation, Production, ProductionId, Role,
    Symbol, TerminalId, Tool,
};
use crate::limits;
use crate::source::{Diagnostic, Source, Span};

pub(super) fn lower(
    source: &Arc<Source>,
    mut syntax: Syntax,
    notation: Notation,
) -> Result<Grammar, Diagnostic> {
    note_roles(&mut syntax);
    aliases::replace(&mut syntax)?;
    token_rules::replace(&mut syntax)?;
    let Syntax { rules, start, mut declared, mut findings } = syntax;
    let atoms = rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
    let atoms: Vec<&Atom> = atoms.map(|(atom, ..)| atom).collect();
    let terminals = Terminals::declared(
        &declared,
        &atoms,
        notation == Notation::Strict
            || declared.has_scanner
            || (notation != Notation::Plain && declared.is_ordered),
    )?;
    let mut builder = Builder {
        overlaps: Overlaps::new(atoms.iter().copied(), &terminals),
        terminals,
        nonterminals: Vec::new(),
        by_name: FxHashMap::default(),
        sets: FxHashMap::default(),
        stems: FxHashMap::default(),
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
            let (rhs, places) = builder.sequence(items, &rule.name)?.into_iter().unzip();
            let precedence = precedence.as_ref().and_then(|rank| {
                let (name, span) = match rank {
                    Rank::Own(precedence) => return Some(*precedence),
                    Rank::Of(named) => named,
                };
                let level = builder.terminals.level(name);
                if level.is_none() {
                    let help = format!("name it in a line such as %left {name}");
                    findings.warn(*span, format!("passed over: {name} has no precedence"), help);
                }
                level
            });
            productions.push(Production { lhs, rhs, places, span: *span, precedence });
        }
    }
    let ply = findings.is_in_docstrings.then(|| Notes::of(Tool::Ply));
    let generator = declared.generator.take().or(ply).map(|notes| {
        let alternatives = rules.iter().flat_map(|rule| &rule.alternatives);
        let has_prec: Vec<_> = alternatives.map(|written| written.precedence.is_some()).collect();
        let terminal = |atom: &Atom| builder.terminals.known(atom);
        let generator = notes.lower(&productions, &has_prec, terminal, &builder.by_name);
        Generator { start_warning: findings.start.clone(), ..generator }
    });
    builder.helper_productions.sort_by_key(|production| production.lhs);
    productions.append(&mut builder.helper_productions);
    if let Some(production) = productions.get(limits::PRODUCTIONS) {
        return Err(too_many(production.span, limits::PRODUCTIONS, "productions"));
    }
    for (at, production) in productions.iter().enumerate() {
        builder.nonterminals[production.lhs].productions.push(ProductionId::new(at));
    }
    let (terminals, lexicon) = builder.terminals.finish(&mut productions);
    findings.warnings.extend(findings.start);
    findings.warnings.sort_by_key(|warning| warning.span.start);
    Ok(Grammar {
        source: source.clone(),
        request: Default::default(),
        notation,
        terminals,
        nonterminals: builder.nonterminals,
        productions,
        start: builder.by_name[&start],
        lexicon,
        levels: declared
            .levels
            .iter()
            .map(|level| level.1.iter().map(|member| member.1).collect())
            .collect(),
        generator,
        predicates: declared.predicates,
        title: declared.title,
        examples: declared.examples,
        cases: declared.cases,
        reading: findings.reading.join(", "),
        warnings: findings.warnings,
        doubt: findings.doubt,
        taken_for: findings.taken_for,
        is_in_docstrings: findings.is_in_docstrings,
        rivals: findings.rivals,
        distant_rivals: findings.distant_rivals,
        guesses: Vec::new(),
    })
}

/// Records the names and the symbols of the rules as they are written, before any is replaced.
fn note_roles(Syntax { rules, findings, .. }: &mut Syntax) {
    for rule in rules {
        findings.take_for(rule.span, Role::Head);
        for (atom, span, _) in syntax::atoms(&rule.alternatives) {
            findings.take_for(
                span,
                if matches!(atom, Atom::Rule(_)) { Role::Nonterminal } else { Role::Terminal },
            );
        }
        for alternative in &rule.alternatives {
            if let Some(Rank::Of((_, span))) = alternative.precedence {
                findings.take_for(span, Role::Directive);
            }
        }
    }
}

/// A symbol, and where it stands in the file.
type Placed = (Symbol, Span);

struct Builder {
    terminals: Terminals,
    overlaps: Overlaps,
    nonterminals: Vec<Nonterminal>,
    by_name: FxHashMap<String, NonterminalId>,
    /// The helpers for ranges and for sets of tokens, which all their uses share.
    sets: FxHashMap<Atom, Symbol>,
    /// By the stem of a helper's name: how many have it.
    stems: FxHashMap<String, usize>,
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
        let (mut name, count) = (stem.clone(), self.stems.entry(stem.clone()).or_insert(1));
        while self.by_name.contains_key(&name) || self.terminals.named(&name).is_some() {
            *count += 1;
            name = format!("{stem}{count}");
        }
        self.add_nonterminal(name, span, true)
    }

    fn define(&mut self, lhs: NonterminalId, symbols: Vec<Placed>, span: Span) {
        let (rhs, places) = symbols.into_iter().unzip();
        self.helper_productions.push(Production { lhs, rhs, places, span, precedence: None });
    }

    fn sequence(&mut self, items: &[Item], owner: &str) -> Result<Vec<Placed>, Diagnostic> {
        let mut symbols = Vec::new();
        for item in items {
            match item {
                Item::Atom(atom, span) => symbols.push((self.symbol(atom, *span, owner)?, *span)),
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
    ) -> Result<Vec<Placed>, Diagnostic> {
        let role = match (repeat, alternatives) {
            (Repeat::Once, [only]) => return self.sequence(&only.items, owner),
            (Repeat::AtLeastOnce, _) => {
                let once = self.group(alternatives, Repeat::Once, span, owner)?;
                let more = self.helper(owner, "rep", span)?;
                let symbols = [once, vec![(Symbol::Nonterminal(more), span)]].concat();
                self.define(more, symbols.clone(), span);
                self.define(more, Vec::new(), span);
                return Ok(symbols);
            }
            (Repeat::Between(least, most), _) => {
                let once = self.group(alternatives, Repeat::Once, span, owner)?;
                return self.counted(&once, least, most, span, owner);
            }
            (Repeat::Reluctant(least, is_repeated), _) => {
                let once = self.group(alternatives, Repeat::Once, span, owner)?;
                let helper = self.helper(owner, if is_repeated { "rep" } else { "opt" }, span)?;
                let more = (Symbol::Nonterminal(helper), span);
                self.define(helper, Vec::new(), span);
                self.define(
                    helper,
                    once.iter().copied().chain(is_repeated.then_some(more)).collect(),
                    span,
                );
                return Ok([once.repeat(least), vec![more]].concat());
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
                symbols
                    .extend((repeat == Repeat::Any).then_some((Symbol::Nonterminal(helper), span)));
                self.define(helper, symbols, alternative.span);
            }
        }
        if repeat != Repeat::Once {
            self.define(helper, Vec::new(), span);
        }
        Ok(vec![(Symbol::Nonterminal(helper), span)])
    }

    fn counted(
        &mut self,
        once: &[Placed],
        least: usize,
        most: Option<usize>,
        span: Span,
        owner: &str,
    ) -> Result<Vec<Placed>, Diagnostic> {
        if least.saturating_mul(once.len()) > limits::PRODUCTION_SYMBOLS {
            return Err(too_many(span, limits::PRODUCTION_SYMBOLS, "symbols in a production"));
        }
        let mut rest = None;
        for _ in 0..most.map_or(1, |most| most.saturating_sub(least)) {
            let helper = self.helper(owner, if most.is_some() { "opt" } else { "rep" }, span)?;
            let after =
                if most.is_some() { rest } else { Some((Symbol::Nonterminal(helper), span)) };
            self.define(helper, once.iter().copied().chain(after).collect(), span);
            self.define(helper, Vec::new(), span);
            rest = Some((Symbol::Nonterminal(helper), span));
        }
        Ok(once.repeat(least).into_iter().chain(rest).collect())
    }

    fn symbol(&mut self, atom: &Atom, span: Span, owner: &str) -> Result<Symbol, Diagnostic> {
        Ok(Symbol::Terminal(match atom {
            Atom::Rule(name) => match self.by_name.get(name) {
                Some(&rule) => return Ok(Symbol::Nonterminal(rule)),
                None => self.terminals.bare(name, span)?,
            },
            Atom::Bare(written) => self.terminals.bare(written, span)?,
            Atom::Quoted(text) => self.terminals.literal(text, span)?,
            Atom::Regex(regex) => match self.sets.get(atom) {
                Some(&known) => return Ok(known),
                None => match self.overlaps.parts(regex) {
                    None => self.terminals.inline(regex, span)?,
                    Some(parts) => {
                        let parts = parts.iter().map(|part| self.part(part, span));
                        let parts = parts.collect::<Result<_, _>>()?;
                        return self.set(atom, parts, "range", span, owner);
                    }
                },
            },
            Atom::Except(atoms) => {
                let mut tokens = self.terminals.tokens();
                for left_out in atoms {
                    let left_out = self.part(left_out, span)?;
                    tokens.retain(|&token| token != left_out);
                }
                return self
                    .sets
                    .get(atom)
                    .copied()
                    .map_or_else(|| self.set(atom, tokens, "any", span, owner), Ok);
            }
        }))
    }

    /// The terminal of an atom that is known to be one.
    fn part(&mut self, atom: &Atom, span: Span) -> Result<TerminalId, Diagnostic> {
        match atom {
            Atom::Regex(regex) => self.terminals.inline(regex, span),
            Atom::Quoted(text) => self.terminals.literal(text, span),
            Atom::Bare(name) | Atom::Rule(name) => self.terminals.bare(name, span),
            Atom::Except(_) => {
                Err(Diagnostic::new(span, "only a token can be left out").help("name the token"))
            }
        }
    }

    /// A helper that is any one of `members`, and stands for `atom` from now on.
    fn set(
        &mut self,
        atom: &Atom,
        members: Vec<TerminalId>,
        role: &str,
        span: Span,
        owner: &str,
    ) -> Result<Symbol, Diagnostic> {
        if members.is_empty() || self.helper_productions.len() > limits::PRODUCTIONS {
            return Err(match members.is_empty() {
                true => {
                    Diagnostic::new(span, "no token is left for this to match").help("define one")
                }
                false => too_many(span, limits::PRODUCTIONS, "productions"),
            });
        }
        let helper = self.helper(owner, role, span)?;
        members
            .into_iter()
            .for_each(|member| self.define(helper, vec![(Symbol::Terminal(member), span)], span));
        self.sets.insert(atom.clone(), Symbol::Nonterminal(helper));
        Ok(Symbol::Nonterminal(helper))
    }
}
