//! Left factoring: `A → α β | α γ` becomes `A → α A'` and `A' → β | γ`.

use rustc_hash::FxHashSet;

use super::draft::{Alternatives, Draft, TooBig};
use crate::analysis::Sets;
use crate::grammar::{NonterminalId, Symbol, common_prefix, grouped_by_first};

/// Alternatives that start alike.
pub(super) struct Fork {
    pub prefix: Vec<Symbol>,
    /// What follows the prefix in each alternative.
    pub tails: Alternatives,
}

impl Fork {
    /// The first such group among `alternatives`, with the longest prefix common to all of it.
    pub fn find(alternatives: &Alternatives) -> Option<Self> {
        let groups = grouped_by_first(alternatives, |symbols| symbols.first().copied());
        let group = groups.into_iter().find(|group| group.len() > 1)?;
        let length = common_prefix(&group, |&symbol| symbol);
        Some(Self {
            prefix: group[0][..length].to_vec(),
            tails: group.iter().map(|symbols| symbols[length..].to_vec()).collect(),
        })
    }

    /// Replaces the group in `rule` with its prefix and then `rest`, which derives the tails.
    pub fn join(
        &self,
        draft: &mut Draft,
        rule: NonterminalId,
        rest: NonterminalId,
    ) -> Result<(), TooBig> {
        let joined = [&self.prefix[..], &[Symbol::Nonterminal(rest)]].concat();
        let old = draft.rules[rule].alternatives.clone().into_iter();
        draft.set(
            rule,
            old.map(
                |symbols| if symbols.starts_with(&self.prefix) { joined.clone() } else { symbols },
            ),
        )?;
        let (prefix, rule, rest) =
            (draft.spelled(&self.prefix), draft.name(rule), draft.name(rest));
        draft
            .steps
            .push(format!("factored the prefix {prefix} out of {rule}: {rest} derives the rest"));
        Ok(())
    }
}

/// Of `A → α | α β`, the first adds nothing if `β` can vanish, and makes the rule ambiguous.
pub(super) fn drop_covered(draft: &mut Draft) {
    let sets = Sets::new(&draft.grammar());
    for rule in draft.ids() {
        if draft.is_left_alone(rule) {
            continue;
        }
        let written = draft.rules[rule].alternatives.clone();
        let mut covered = FxHashSet::default();
        for symbols in &written {
            // Without its last solid symbol, `α` could be what lets `β` vanish.
            let solid = symbols.iter().rposition(|&symbol| !sets.is_nullable(symbol));
            covered.extend(
                solid
                    .into_iter()
                    .flat_map(|solid| solid + 1..symbols.len())
                    .map(|end| &symbols[..end]),
            );
        }
        let (dropped, kept): (Vec<_>, Vec<_>) =
            written.iter().cloned().partition(|symbols| covered.contains(&symbols[..]));
        if !dropped.is_empty() && draft.set(rule, kept).is_ok() {
            let (name, dropped) = (draft.name(rule), draft.spelled(&dropped[0]));
            draft
                .steps
                .push(format!("dropped {name} -> {dropped}, which a longer production covers"));
        }
    }
}

pub(super) fn factor_all(draft: &mut Draft) {
    if let Err(rule) = factor_each(draft) {
        let name = draft.name(rule);
        draft.steps.push(format!("stopped factoring at {name}: the grammar is at its size limit"));
    }
}

/// Fails with the rule at which the grammar reached its size limit.
pub(super) fn factor_each(draft: &mut Draft) -> Result<(), NonterminalId> {
    let mut next = 0;
    while next < draft.rules.len() {
        let rule = NonterminalId::new(next);
        if !draft.is_left_alone(rule) {
            factor(draft, rule).map_err(|TooBig| rule)?;
        }
        next += 1;
    }
    Ok(())
}

fn factor(draft: &mut Draft, rule: NonterminalId) -> Result<(), TooBig> {
    let written = draft.rules[rule].alternatives.clone();
    draft.set(rule, written.clone())?;
    if draft.rules[rule].alternatives.len() < written.len() {
        draft.steps.push(format!("dropped a repeated production of {}", draft.name(rule)));
    }
    while let Some(fork) = Fork::find(&draft.rules[rule].alternatives) {
        let rest = draft.add(rule, "'")?;
        draft.set(rest, fork.tails.clone())?;
        fork.join(draft, rule, rest)?;
    }
    Ok(())
}
