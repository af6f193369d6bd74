//! Cures conflicts whose common prefix is hidden inside other rules, by inlining and factoring.
//!
//! That need not end, so each rule gets a trial with a budget. A set of tails that comes up again
//! is given the rule it got before, which turns an endless unrolling into a loop.

use rustc_hash::FxHashMap;

use super::draft::{Alternatives, Draft, TooBig};
use super::factor::Fork;
use crate::analysis::{Analysis, Sets, TerminalSet, graph};
use crate::grammar::{NonterminalId, Symbol};
use crate::progress;

/// The rewrites that one trial may make.
const TRIAL_REWRITES: usize = 120;
/// All trials together may go over this many symbols of grammar.
const WORK: usize = 3_000_000;

pub(super) fn resolve_conflicts(draft: &mut Draft) {
    let grammar = draft.grammar();
    let mut analysis = Analysis::new(&grammar);
    if analysis.has_left_recursion() || draft.ids().any(|rule| draft.is_left_alone(rule)) {
        return;
    }
    let mut trials =
        WORK / (grammar.size() + grammar.nonterminals.len() * grammar.terminals.len() / 64);
    let mut trial = Trial::new(draft.clone(), &analysis);
    let mut next = 0;
    while next < draft.rules.len() && trials > 0 && !analysis.is_ll1() {
        progress::tick();
        let rule = NonterminalId::new(next);
        next += 1;
        if trial.next_rewrite(rule).is_none() {
            continue;
        }
        trials -= 1;
        if trial.run(rule).is_ok() {
            trial.draft.drop_unreachable("dropped as no longer used");
            let after = Analysis::new(&trial.draft.grammar());
            if after.table.conflicts().count() < analysis.table.conflicts().count()
                && !after.has_left_recursion()
            {
                (*draft, analysis) = (trial.draft, after);
            }
        }
        trial = Trial::new(draft.clone(), &analysis);
    }
}

enum Rewrite {
    Factor(Fork),
    Inline(NonterminalId),
    /// Give the alternative with this index a rule of its own from this position on.
    Cut(usize, usize),
}

struct Trial<'g> {
    draft: Draft<'g>,
    /// Only `first` and `nullable` are kept up to date.
    sets: Sets,
    /// For each rule: the terminals on which, near its end, it could as well go on as stop.
    open_ends: Vec<TerminalSet>,
    rules_by_tails: FxHashMap<Alternatives, NonterminalId>,
    pending: Vec<NonterminalId>,
}

impl<'g> Trial<'g> {
    fn new(draft: Draft<'g>, analysis: &Analysis) -> Self {
        let sets = analysis.sets.clone();
        let of_rule = |rule: NonterminalId| {
            if sets.nullable[rule] { sets.first[rule].clone() } else { TerminalSet::default() }
        };
        let mut open_ends: Vec<_> = draft.ids().map(of_rule).collect();
        let ends: Vec<_> =
            draft.rules.iter().map(|rule| last_rules(&rule.alternatives, &sets)).collect();
        graph::close(&mut open_ends, &ends);
        Self { draft, sets, open_ends, rules_by_tails: FxHashMap::default(), pending: Vec::new() }
    }

    fn run(&mut self, root: NonterminalId) -> Result<(), TooBig> {
        self.rules_by_tails.insert(sorted(&self.draft.rules[root].alternatives), root);
        self.pending.push(root);
        for _ in 0..TRIAL_REWRITES {
            let Some(&rule) = self.pending.first() else { return Ok(()) };
            match self.next_rewrite(rule) {
                None => _ = self.pending.remove(0),
                Some(Rewrite::Factor(fork)) => {
                    let rest = self.rule_for(rule, &fork.tails)?;
                    fork.join(&mut self.draft, rule, rest)?;
                }
                Some(Rewrite::Inline(inlined)) => {
                    self.draft.inline(rule, inlined)?;
                    let (inlined, rule) = (self.draft.name(inlined), self.draft.name(rule));
                    self.draft
                        .steps
                        .push(format!("inlined {inlined} into {rule}, to expose a prefix"));
                }
                Some(Rewrite::Cut(alternative, at)) => {
                    let mut alternatives = self.draft.rules[rule].alternatives.clone();
                    let tail = alternatives[alternative].split_off(at);
                    let rest = self.rule_for(rule, &vec![tail.clone()])?;
                    alternatives[alternative].push(Symbol::Nonterminal(rest));
                    self.draft.set(rule, alternatives)?;
                    let (tail, rule, rest) =
                        (self.draft.spelled(&tail), self.draft.name(rule), self.draft.name(rest));
                    self.draft.steps.push(format!("moved {tail} from the end of {rule} to {rest}"));
                }
            }
        }
        Err(TooBig)
    }

    fn next_rewrite(&self, rule: NonterminalId) -> Option<Rewrite> {
        let alternatives = &self.draft.rules[rule].alternatives;
        let first = |symbols: &[Symbol]| self.sets.first_of(symbols.iter().copied());
        if let Some(fork) = Fork::find(alternatives) {
            return Some(Rewrite::Factor(fork));
        }
        let firsts: Vec<TerminalSet> = alternatives.iter().map(|symbols| first(symbols)).collect();
        let mut so_far = TerminalSet::default();
        for (at, set) in firsts.iter().enumerate() {
            if so_far.meets(set) {
                let rival = firsts.iter().position(|other| other.meets(set))?;
                // Open the one that contains the other, so that the other can be the prefix.
                let (one, other) = (alternatives[rival][0], alternatives[at][0]);
                let (outer, inner) =
                    if self.can_start_with(other, one) { (other, one) } else { (one, other) };
                return outer.nonterminal().or(inner.nonterminal()).map(Rewrite::Inline);
            }
            so_far.union_with(set);
        }
        // A symbol that could go on with what follows it has to be opened up together with that.
        alternatives.iter().enumerate().find_map(|(index, symbols)| {
            let clashes = |at: usize| {
                symbols[at]
                    .nonterminal()
                    .is_some_and(|rule| self.open_ends[rule].meets(&first(&symbols[at + 1..])))
            };
            match (0..symbols.len()).find(|&at| clashes(at))? {
                0 => symbols[0].nonterminal().map(Rewrite::Inline),
                at => Some(Rewrite::Cut(index, at)),
            }
        })
    }

    /// Whether `outer` leads to the rule `inner` by first symbols.
    fn can_start_with(&self, outer: Symbol, inner: Symbol) -> bool {
        let (mut pending, mut seen) = (vec![outer], rustc_hash::FxHashSet::default());
        while let Some(symbol) = pending.pop() {
            if let Some(rule) = symbol.nonterminal().filter(|_| seen.insert(symbol)) {
                pending.extend(
                    self.draft.rules[rule]
                        .alternatives
                        .iter()
                        .filter_map(|symbols| symbols.first()),
                );
            }
        }
        seen.contains(&inner)
    }

    fn rule_for(
        &mut self,
        from: NonterminalId,
        tails: &Alternatives,
    ) -> Result<NonterminalId, TooBig> {
        if let Some(&known) = self.rules_by_tails.get(&sorted(tails)) {
            return Ok(known);
        }
        let rule = self.draft.add(from, "'")?;
        self.draft.set(rule, tails.clone())?;
        let mut first = TerminalSet::default();
        tails
            .iter()
            .for_each(|symbols| first.union_with(&self.sets.first_of(symbols.iter().copied())));
        let nullable = tails.iter().any(|symbols| self.sets.vanishes(symbols));
        let mut open_end = if nullable { first.clone() } else { TerminalSet::default() };
        last_rules(tails, &self.sets)
            .into_iter()
            .for_each(|last| open_end.union_with(&self.open_ends[last]));
        self.sets.first.push(first);
        self.sets.nullable.push(nullable);
        self.open_ends.push(open_end);
        self.rules_by_tails.insert(sorted(tails), rule);
        self.pending.push(rule);
        Ok(rule)
    }
}

/// The nonterminals that can come last in one of `alternatives`.
fn last_rules(alternatives: &Alternatives, sets: &Sets) -> Vec<NonterminalId> {
    let last = alternatives.iter().flat_map(|symbols| {
        &symbols[symbols.iter().rposition(|&symbol| !sets.is_nullable(symbol)).unwrap_or(0)..]
    });
    last.filter_map(|symbol| symbol.nonterminal()).collect()
}

fn sorted(alternatives: &Alternatives) -> Alternatives {
    let mut sorted = alternatives.clone();
    sorted.sort();
    sorted
}
