//! Removes left recursion by Paull's algorithm, one group of mutually recursive rules at a time.
//!
//! The algorithm assumes that no recursion hides behind a symbol that vanishes. Where one does, such
//! symbols are first split into ε and a rule for their non-empty strings.

use rustc_hash::FxHashMap;

use super::draft::{Alternatives, Draft, TooBig};
use crate::analysis::shortest::Shortest;
use crate::analysis::{Sets, recursion};
use crate::grammar::{NonterminalId, Symbol};
use crate::limits;
use crate::source::listed;

/// One round treats every group. Splitting can make new groups, so a few rounds may be needed.
const ROUNDS: usize = 12;

/// The order in which the rules of a group are treated. The recursion gathers in the last one treated.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// As in the textbook.
    FromTheFirst,
    /// A group is usually entered by its first rule, so this order leaves fewer conflicts.
    FromTheLast,
}

pub(super) fn remove(draft: &mut Draft) {
    let before = draft.clone();
    if rounds(draft, Order::FromTheLast).is_err() {
        *draft = before;
        let limit = limits::FIX_GROWTH;
        draft.steps.push(format!("left recursion is left in: removing it is over the limit of {limit} times the grammar's size"));
    }
}

pub(super) fn rounds(draft: &mut Draft, order: Order) -> Result<(), TooBig> {
    let mut non_empty = FxHashMap::default();
    for _ in 0..ROUNDS {
        let grammar = draft.grammar();
        let sets = Sets::new(&grammar);
        let mut groups = recursion::left_recursive_groups(&grammar, &sets);
        groups.retain(|group| !group.iter().any(|&rule| draft.is_left_alone(rule)));
        if groups.is_empty() {
            return Ok(());
        }
        let mut remover = Remover {
            nullable: sets.nullable,
            non_empty: &mut non_empty,
            unfilled: Vec::new(),
            draft,
        };
        for mut group in groups {
            if order == Order::FromTheFirst {
                group.reverse();
            }
            match remover.hides_recursion(&group) {
                true => remover.expose(&group)?,
                false => remover.substitute(&group)?,
            }
        }
        // The non-empty part of a rule that only derives ε is nothing at all.
        let shortest = Shortest::new(&draft.grammar());
        for &rule in non_empty.values().filter(|&&rule| !shortest.is_productive(rule)) {
            draft.set(rule, [])?;
        }
        draft.drop_undefined();
    }
    Err(TooBig)
}

struct Remover<'a, 'g> {
    draft: &'a mut Draft<'g>,
    nullable: Vec<bool>,
    /// For a nullable rule, the rule for its non-empty strings.
    non_empty: &'a mut FxHashMap<NonterminalId, NonterminalId>,
    /// Nullable rules whose non-empty rule has no alternatives yet.
    unfilled: Vec<NonterminalId>,
}

impl Remover<'_, '_> {
    fn vanishes(&self, symbol: &Symbol) -> bool {
        symbol.nonterminal().is_some_and(|rule| self.nullable[rule])
    }

    fn add(
        &mut self,
        from: NonterminalId,
        suffix: &str,
        nullable: bool,
    ) -> Result<NonterminalId, TooBig> {
        self.nullable.push(nullable);
        self.draft.add(from, suffix)
    }

    /// Whether a member of `group` can come first in `symbols` from a place other than the first.
    fn hides_in(&self, symbols: &[Symbol], group: &[NonterminalId]) -> bool {
        let exposed = symbols.windows(2).take_while(|pair| self.vanishes(&pair[0]));
        exposed.filter_map(|pair| pair[1].nonterminal()).any(|rule| group.contains(&rule))
    }

    fn hides_recursion(&self, group: &[NonterminalId]) -> bool {
        group
            .iter()
            .flat_map(|&rule| &self.draft.rules[rule].alternatives)
            .any(|symbols| self.hides_in(symbols, group))
    }

    /// Rewrites a group so that each recursion is at the very start of its production.
    fn expose(&mut self, group: &[NonterminalId]) -> Result<(), TooBig> {
        for &rule in group {
            let mut alternatives = Vec::new();
            if self.nullable[rule] {
                alternatives = self.split(&[Symbol::Nonterminal(rule)])?;
                alternatives.push(Vec::new());
            } else {
                for symbols in self.draft.rules[rule].alternatives.clone() {
                    let starts_in_group =
                        symbols[0].nonterminal().is_some_and(|first| group.contains(&first));
                    match starts_in_group || self.hides_in(&symbols, group) {
                        true => alternatives.extend(self.split(&symbols)?),
                        false => alternatives.push(symbols),
                    }
                }
            }
            self.fill()?;
            self.draft.set(rule, alternatives)?;
        }
        let names = listed(group.iter().map(|&rule| self.draft.name(rule)), "and");
        self.draft.steps.push(format!("brought out the left recursion hidden behind ε in {names}"));
        Ok(())
    }

    /// Alternatives for the non-empty strings of `symbols`, each starting with a solid symbol.
    fn split(&mut self, symbols: &[Symbol]) -> Result<Alternatives, TooBig> {
        let mut alternatives = Vec::new();
        for (at, symbol) in symbols.iter().enumerate() {
            let Some(rule) = symbol.nonterminal().filter(|_| self.vanishes(symbol)) else {
                alternatives.push(symbols[at..].to_vec());
                break;
            };
            if !self.non_empty.contains_key(&rule) {
                let solid = self.add(rule, "_nonempty", false)?;
                self.non_empty.insert(rule, solid);
                self.unfilled.push(rule);
            }
            alternatives
                .push([&[Symbol::Nonterminal(self.non_empty[&rule])], &symbols[at + 1..]].concat());
        }
        Ok(alternatives)
    }

    fn fill(&mut self) -> Result<(), TooBig> {
        while let Some(rule) = self.unfilled.pop() {
            let mut alternatives = Vec::new();
            for symbols in self.draft.rules[rule].alternatives.clone() {
                alternatives.extend(self.split(&symbols)?);
            }
            self.draft.set(self.non_empty[&rule], alternatives)?;
        }
        Ok(())
    }

    /// Paull's algorithm, from the last rule of `group` up.
    fn substitute(&mut self, group: &[NonterminalId]) -> Result<(), TooBig> {
        for (at, &rule) in group.iter().enumerate().rev() {
            for &later in group[at + 1..].iter().rev() {
                let first = Symbol::Nonterminal(later);
                if self.draft.rules[rule]
                    .alternatives
                    .iter()
                    .any(|symbols| symbols.first() == Some(&first))
                {
                    self.draft.inline(rule, later)?;
                    let (later, rule) = (self.draft.name(later), self.draft.name(rule));
                    self.draft.steps.push(format!(
                        "inlined {later} into {rule}, to make the left recursion direct"
                    ));
                }
            }
            self.remove_direct(rule)?;
        }
        Ok(())
    }

    /// `A → A α | β` becomes `A → β A'` and `A' → α A' | ε`.
    fn remove_direct(&mut self, rule: NonterminalId) -> Result<(), TooBig> {
        let (other, name) = (Symbol::Nonterminal(rule), self.draft.name(rule));
        let (recursive, bases): (Alternatives, Alternatives) = self.draft.rules[rule]
            .alternatives
            .iter()
            .cloned()
            .partition(|symbols| symbols.first() == Some(&other));
        let mut tails = Vec::new();
        for symbols in &recursive {
            match symbols[1..].iter().all(|symbol| self.vanishes(symbol)) {
                true => tails.extend(self.split(&symbols[1..])?),
                false => tails.push(symbols[1..].to_vec()),
            }
        }
        self.fill()?;
        if tails.is_empty() {
            self.draft.steps.extend(
                (!recursive.is_empty()).then(|| format!("dropped the cycle from {name} to itself")),
            );
            return self.draft.set(rule, bases);
        }
        if bases.is_empty() {
            self.draft.steps.push(format!("dropped {name}, with every production that uses it: all its productions are left-recursive"));
            return self.draft.set(rule, []);
        }
        // With ε as its only base, the rule can be its own tail.
        let tail = if bases == [Vec::new()] { rule } else { self.add(rule, "'", true)? };
        let then_tail = |symbols: Vec<Symbol>| [symbols, vec![Symbol::Nonterminal(tail)]].concat();
        self.draft.set(rule, bases.into_iter().map(then_tail))?;
        self.draft.set(tail, tails.into_iter().map(then_tail).chain([Vec::new()]))?;
        let how = if tail == rule {
            "it now recurs on the right".into()
        } else {
            format!("{} repeats what followed it", self.draft.name(tail))
        };
        self.draft.steps.push(format!("removed the left recursion of {name}: {how}"));
        Ok(())
    }
}
