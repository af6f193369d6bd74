//! Removes ε-productions: each production is written out with and without each symbol that can vanish.
//!
//! If the language has the empty string, one ε-production stays, for a start symbol that no rule uses.

use rustc_hash::FxHashSet;

use super::draft::{Alternatives, Draft, TooBig};
use crate::analysis::Sets;
use crate::grammar::Symbol;
use crate::source::listed;

pub(super) fn remove(draft: &mut Draft) -> Result<(), TooBig> {
    let (sets, start) = (Sets::new(&draft.grammar()), draft.start);
    let nullable = Vec::from_iter(draft.ids().filter(|&rule| sets.nullable[rule]));
    if nullable.is_empty() || (nullable == [start] && !is_start_used(draft)) {
        return Ok(());
    }
    let names = listed(nullable.iter().map(|&rule| draft.name(rule)), "and");
    draft.steps.push(format!("found the rules that can derive ε: {names}"));
    for rule in draft.ids() {
        let (written, mut all) = (draft.rules[rule].alternatives.clone(), Vec::new());
        for symbols in &written {
            all.extend(versions(draft, symbols, &sets)?);
            draft.afford(all.len())?;
        }
        // `A → A` derives nothing new.
        all.retain(|symbols| {
            !symbols.is_empty()
                && (symbols[..] != [Symbol::Nonterminal(rule)] || written.contains(symbols))
        });
        draft.set(rule, all)?;
        let added =
            draft.rules[rule].alternatives.iter().filter(|symbols| !written.contains(symbols));
        let (added, name) =
            (Vec::from_iter(added.map(|symbols| draft.spelled(symbols))), draft.name(rule));
        if !added.is_empty() {
            draft.steps.push(format!(
                "added {name} -> {}, by leaving out what can derive ε",
                added.join(" | ")
            ));
        }
        if written.contains(&Vec::new()) {
            draft.steps.push(format!("dropped {name} -> ε"));
        }
    }
    let only_empty = nullable.iter().filter(|&&rule| draft.rules[rule].alternatives.is_empty());
    let only_empty = Vec::from_iter(only_empty.map(|&rule| draft.name(rule)));
    if !only_empty.is_empty() {
        draft.steps.push(format!(
            "dropped the productions that use a rule that derived only ε: {}",
            listed(only_empty, "and")
        ));
    }
    draft.drop_undefined();
    if sets.nullable[start] { keep_empty_sentence(draft) } else { Ok(()) }
}

fn is_start_used(draft: &Draft) -> bool {
    let mut symbols = draft.rules.iter().flat_map(|rule| &rule.alternatives).flatten();
    symbols.any(|&symbol| symbol == Symbol::Nonterminal(draft.start))
}

/// `symbols` with every choice of its nullable ones left out, the whole of it first.
fn versions(draft: &Draft, symbols: &[Symbol], sets: &Sets) -> Result<Alternatives, TooBig> {
    let mut versions = vec![Vec::new()];
    for &symbol in symbols {
        let without = if sets.is_nullable(symbol) { versions.clone() } else { Vec::new() };
        versions.iter_mut().for_each(|version| version.push(symbol));
        let with: FxHashSet<_> = versions.iter().filter(|_| !without.is_empty()).cloned().collect();
        versions.extend(without.into_iter().filter(|version| !with.contains(version)));
        draft.afford(versions.len())?;
    }
    Ok(versions)
}

fn keep_empty_sentence(draft: &mut Draft) -> Result<(), TooBig> {
    let (old, mut alternatives) = (draft.start, draft.rules[draft.start].alternatives.clone());
    let step = if is_start_used(draft) {
        (draft.start, alternatives) = (draft.add(old, "0")?, vec![vec![Symbol::Nonterminal(old)]]);
        format!("added the start symbol {} -> {} | ε", draft.name(draft.start), draft.name(old))
    } else {
        format!("gave the start symbol the production {} -> ε", draft.name(old))
    };
    draft.steps.push(format!("{step}, since the empty string is a sentence"));
    draft.set(draft.start, alternatives.into_iter().chain([Vec::new()]))
}
