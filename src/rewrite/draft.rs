//! A grammar being rewritten. Rules keep their ids: a dropped one is left with no alternatives.

use rustc_hash::FxHashSet;

use crate::analysis::shortest::Shortest;
use crate::grammar::{
    Grammar, Nonterminal, NonterminalId, Precedence, Production, ProductionId, Symbol, reachable,
};
use crate::limits;
use crate::progress;
use crate::source::{Span, listed, visible};

pub(super) type Alternatives = Vec<Vec<Symbol>>;

/// A rewrite would take the grammar over its size limit.
pub(super) struct TooBig;

#[derive(Clone)]
pub(super) struct Rule {
    name: String,
    pub alternatives: Alternatives,
    /// The written rule that it came from, after which it is printed.
    family: NonterminalId,
}

impl Rule {
    /// How many symbols its productions have, left sides included.
    fn size(&self) -> usize {
        self.alternatives.iter().map(|symbols| 1 + symbols.len()).sum()
    }
}

#[derive(Clone)]
pub(super) struct Draft<'a> {
    pub original: &'a Grammar,
    pub rules: Vec<Rule>,
    pub start: NonterminalId,
    pub steps: Vec<String>,
    /// The written rules that no rewrite may touch.
    left_alone: FxHashSet<NonterminalId>,
    names: FxHashSet<String>,
    size: usize,
    most_size: usize,
}

impl<'a> Draft<'a> {
    pub fn new(original: &'a Grammar) -> Self {
        let rule = |family: NonterminalId| {
            let Nonterminal { name, productions, .. } = &original.nonterminals[family];
            let alternatives = productions.iter().map(|&p| original.rhs(p).to_vec()).collect();
            Rule { name: name.clone(), alternatives, family }
        };
        let rules: Vec<Rule> = original.nonterminal_ids().map(rule).collect();
        let names =
            rules.iter().map(|rule| &rule.name).chain(original.terminals.iter().map(|t| &t.name));
        let (names, size) = (names.cloned().collect(), original.size());
        // A grammar has no more productions than symbols, so the result can be read back.
        let most_size = (size.max(50) * limits::FIX_GROWTH).min(limits::PRODUCTIONS.max(size));
        Self {
            original,
            rules,
            start: original.start,
            steps: Vec::new(),
            left_alone: FxHashSet::default(),
            names,
            size,
            most_size,
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = NonterminalId> + use<> {
        (0..self.rules.len()).map(NonterminalId::new)
    }

    /// Keeps `rules` as they are written, with their precedence, and says `why`.
    pub fn leave(&mut self, rules: Vec<NonterminalId>, why: &str) {
        let names = listed(rules.iter().map(|&rule| self.name(rule)), "and");
        let they_are = if rules.len() == 1 { "it is" } else { "they are" };
        self.steps.push(format!("left {names} as {they_are}: {why}"));
        self.left_alone.extend(rules);
    }

    pub fn is_left_alone(&self, rule: NonterminalId) -> bool {
        self.left_alone.contains(&rule)
    }

    /// The precedence of the written production of `rule` with these `symbols`.
    pub fn written_precedence(
        &self,
        rule: NonterminalId,
        symbols: &[Symbol],
    ) -> Option<Precedence> {
        let productions = &self.original.nonterminals.get(rule.index())?.productions;
        let written = productions.iter().find(|&&written| self.original.rhs(written) == symbols)?;
        self.original.productions[*written].precedence
    }

    /// The precedence that a production has when the result is read back. Precedence is only
    /// written out for the sake of rules that are left alone, but then it applies to all.
    fn precedence(&self, rule: NonterminalId, symbols: &[Symbol]) -> Option<Precedence> {
        match self.is_left_alone(rule) {
            true => self.written_precedence(rule, symbols),
            false if self.left_alone.is_empty() => None,
            false => self.original.implied_precedence(symbols),
        }
    }

    pub fn name(&self, rule: NonterminalId) -> String {
        visible::escaped(&self.rules[rule].name).into()
    }

    pub fn spelled(&self, symbols: &[Symbol]) -> String {
        let spelled = symbols.iter().map(|&symbol| match symbol {
            Symbol::Nonterminal(rule) => self.name(rule),
            Symbol::Terminal(_) => visible::escaped(self.original.name(symbol)).into(),
        });
        spelled.collect::<Vec<_>>().join(" ")
    }

    /// A new rule, named after the one that it comes `from` with `suffix`, or else with a number.
    pub fn add(&mut self, from: NonterminalId, suffix: &str) -> Result<NonterminalId, TooBig> {
        let stem = self.stem(from);
        let preferred = match suffix {
            "'" => vec![format!("{stem}'"), format!("{stem}''")],
            _ => vec![format!("{stem}{suffix}")],
        };
        self.add_named(
            from,
            preferred.into_iter().chain((3..).map(|number| format!("{stem}_{number}"))),
        )
    }

    /// The name of the written rule that `rule` comes from, without its primes.
    pub fn stem(&self, rule: NonterminalId) -> String {
        self.rules[self.rules[rule].family].name.trim_end_matches('\'').into()
    }

    /// A new rule with the first of `names` that is free. It is printed after the rule that it comes `from`.
    pub fn add_named(
        &mut self,
        from: NonterminalId,
        mut names: impl Iterator<Item = String>,
    ) -> Result<NonterminalId, TooBig> {
        if self.rules.len() == limits::NONTERMINALS {
            return Err(TooBig);
        }
        let name = names.find(|name| !self.names.contains(name)).ok_or(TooBig)?;
        self.names.insert(name.clone());
        self.rules.push(Rule { name, alternatives: Vec::new(), family: self.rules[from].family });
        Ok(NonterminalId::new(self.rules.len() - 1))
    }

    /// Fails if this many productions can't be within the size limit, so that they need not be made.
    pub fn afford(&self, productions: usize) -> Result<(), TooBig> {
        if productions > self.most_size { Err(TooBig) } else { Ok(()) }
    }

    /// Has precedence written out for those rules that had it and have not changed. False if one has changed.
    pub fn keep_precedence(&mut self) -> bool {
        let original = self.original;
        let is_unchanged = |&rule: &NonterminalId| {
            let written = &original.nonterminals[rule].productions;
            self.rules[rule].alternatives.iter().all(|symbols| {
                written.iter().any(|&production| original.rhs(production) == symbols)
            })
        };
        let (unchanged, changed): (Vec<_>, Vec<_>) =
            self.rules_with_precedence().into_iter().partition(is_unchanged);
        self.left_alone = unchanged.into_iter().collect();
        changed.is_empty()
    }

    pub fn rules_with_precedence(&self) -> Vec<NonterminalId> {
        let Grammar { nonterminals, productions, .. } = self.original;
        let has_precedence = |&rule: &NonterminalId| {
            nonterminals[rule]
                .productions
                .iter()
                .any(|&production| productions[production].precedence.is_some())
        };
        self.original.nonterminal_ids().filter(has_precedence).collect()
    }

    /// Gives `rule` these alternatives, each once.
    pub fn set(
        &mut self,
        rule: NonterminalId,
        alternatives: impl IntoIterator<Item = Vec<Symbol>>,
    ) -> Result<(), TooBig> {
        progress::tick();
        let mut total = self.size - self.rules[rule].size();
        let (mut kept, mut seen) = (Vec::new(), FxHashSet::default());
        for symbols in alternatives.into_iter().filter(|symbols| seen.insert(symbols.clone())) {
            total += 1 + symbols.len();
            if total > self.most_size || symbols.len() > limits::PRODUCTION_SYMBOLS {
                return Err(TooBig);
            }
            kept.push(symbols);
        }
        (self.rules[rule].alternatives, self.size) = (kept, total);
        Ok(())
    }

    /// Puts the alternatives of `inlined` in its place wherever it starts one of `rule`'s.
    pub fn inline(&mut self, rule: NonterminalId, inlined: NonterminalId) -> Result<(), TooBig> {
        let (alternatives, bodies) =
            (self.rules[rule].alternatives.clone(), self.rules[inlined].alternatives.clone());
        let expanded = alternatives.iter().flat_map(|symbols| match symbols.split_first() {
            Some((&first, rest)) if first == Symbol::Nonterminal(inlined) => {
                bodies.iter().map(|body| [body, rest].concat()).collect()
            }
            _ => vec![symbols.clone()],
        });
        self.set(rule, expanded)
    }

    /// Drops the alternatives that `keep` turns down, in every rule.
    pub fn retain(&mut self, keep: impl Fn(&[Symbol]) -> bool) {
        self.rules.iter_mut().for_each(|rule| rule.alternatives.retain(|symbols| keep(symbols)));
        self.size = self.rules.iter().map(Rule::size).sum();
    }

    /// Drops each production that uses a rule with no productions. Written out, such a rule would read as a terminal.
    pub fn drop_undefined(&mut self) {
        loop {
            progress::tick();
            let (size, is_gone) = (
                self.size,
                Vec::from_iter(self.rules.iter().map(|rule| rule.alternatives.is_empty())),
            );
            self.retain(|symbols| {
                !symbols.iter().filter_map(|symbol| symbol.nonterminal()).any(|rule| is_gone[rule])
            });
            if self.size == size {
                return;
            }
        }
    }

    /// The unproductive rules go first, since that can leave others out of reach.
    pub fn drop_useless(&mut self) {
        self.drop_unproductive();
        self.drop_unreachable("dropped as unreachable");
    }

    fn drop_unproductive(&mut self) {
        let shortest = Shortest::new(&self.grammar());
        let is_unproductive = |&rule: &NonterminalId| {
            !shortest.is_productive(rule) && !self.rules[rule].alternatives.is_empty()
        };
        let names = Vec::from_iter(self.ids().filter(is_unproductive).map(|rule| self.name(rule)));
        if !names.is_empty() {
            self.steps.push(format!(
                "dropped as unproductive, with every production that uses it: {}",
                listed(names, "and")
            ));
            self.retain(|symbols| shortest.length(symbols).is_some());
        }
    }

    pub fn drop_unreachable(&mut self, why: &str) {
        let reached = reachable(&self.grammar().uses(), self.start);
        let mut dropped = Vec::new();
        for rule in self.ids().filter(|&rule| !reached[rule]) {
            self.size -= self.rules[rule].size();
            let alternatives = std::mem::take(&mut self.rules[rule].alternatives);
            dropped.extend((!alternatives.is_empty()).then(|| self.name(rule)));
        }
        if !dropped.is_empty() {
            self.steps.push(format!("{why}: {}", listed(dropped, "and")));
        }
    }

    /// The draft as a grammar to analyse, with the same ids.
    pub fn grammar(&self) -> Grammar {
        self.assemble(&self.ids().collect::<Vec<_>>())
    }

    /// The result: no dropped rules, and each new one after the rule that it came from.
    pub fn finish(&self) -> Grammar {
        let mut order: Vec<_> =
            self.ids().filter(|&rule| !self.rules[rule].alternatives.is_empty()).collect();
        order.sort_by_key(|&rule| (self.rules[rule].family, rule != self.start));
        self.assemble(&order)
    }

    fn assemble(&self, order: &[NonterminalId]) -> Grammar {
        let mut ids = vec![NonterminalId::default(); self.rules.len()];
        order.iter().enumerate().for_each(|(at, &rule)| ids[rule] = NonterminalId::new(at));
        let renumbered = |&symbol: &Symbol| {
            symbol.nonterminal().map_or(symbol, |rule| Symbol::Nonterminal(ids[rule]))
        };
        let (mut nonterminals, mut productions, span) = (Vec::new(), Vec::new(), Span::default());
        for &rule in order {
            let Rule { name, alternatives, .. } = &self.rules[rule];
            let numbered =
                (productions.len()..).take(alternatives.len()).map(ProductionId::new).collect();
            nonterminals.push(Nonterminal {
                name: name.clone(),
                productions: numbered,
                span,
                helper: false,
            });
            let production = |rhs: &Vec<Symbol>| Production {
                places: Vec::new(),
                lhs: ids[rule],
                rhs: rhs.iter().map(renumbered).collect(),
                span,
                precedence: self.precedence(rule, rhs),
            };
            productions.extend(alternatives.iter().map(production));
        }
        let Grammar { source, terminals, lexicon, title, examples, .. } = self.original;
        Grammar {
            levels: Vec::new(),
            source: source.clone(),
            request: Default::default(),
            notation: Default::default(),
            terminals: terminals.clone(),
            nonterminals,
            productions,
            start: ids[self.start],
            lexicon: lexicon.clone(),
            generator: None,
            predicates: Vec::new(),
            title: title.clone(),
            examples: examples.clone(),
            cases: self.original.cases.clone(),
            reading: String::new(),
            doubt: None,
            is_in_docstrings: false,
            taken_for: Vec::new(),
            rivals: Vec::new(),
            distant_rivals: Vec::new(),
            warnings: Vec::new(),
            guesses: Vec::new(),
        }
    }
}
