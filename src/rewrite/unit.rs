//! Removes unit productions: in place of `A → B`, `A` gets the other productions of each rule that it reaches by them.

use rustc_hash::FxHashSet;

use super::draft::{Draft, TooBig};
use crate::grammar::{NonterminalId, Symbol};
use crate::source::listed;

fn unit(symbols: &[Symbol]) -> Option<NonterminalId> {
    if let [only] = symbols { only.nonterminal() } else { None }
}

pub(super) fn remove(draft: &mut Draft) -> Result<(), TooBig> {
    let written = draft.rules.clone();
    for rule in draft.ids() {
        let units =
            Vec::from_iter(written[rule].alternatives.iter().filter_map(|symbols| unit(symbols)));
        if units.is_empty() {
            continue;
        }
        let (mut reached, mut seen, mut others) =
            (vec![rule], FxHashSet::from_iter([rule]), Vec::new());
        let mut next = 0;
        while let Some(&from) = reached.get(next) {
            for symbols in &written[from].alternatives {
                match unit(symbols) {
                    Some(to) => reached.extend(seen.insert(to).then_some(to)),
                    None => others.push(symbols.clone()),
                }
            }
            next += 1;
        }
        draft.set(rule, others)?;
        let names =
            |rules: &[NonterminalId]| Vec::from_iter(rules.iter().map(|&rule| draft.name(rule)));
        let (name, units) = (draft.name(rule), names(&units).join(" | "));
        let step = match &reached[1..] {
            [] => format!("dropped {name} -> {units}, which derives nothing new"),
            reached => format!(
                "replaced {name} -> {units} with the productions of {} that are not unit productions",
                listed(names(reached), "and")
            ),
        };
        draft.steps.push(step);
    }
    draft.drop_undefined();
    Ok(())
}
