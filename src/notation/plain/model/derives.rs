//! Which rules of a syntax tree are used, and which derive something.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::notation::syntax::{self, Atom, Item, Repeat, Rule};

/// The rules that some other rule has on its right side.
pub(crate) fn used(rules: &[Rule]) -> FxHashSet<&str> {
    let names = rules.iter().flat_map(|rule| {
        syntax::atoms(&rule.alternatives).into_iter().filter_map(|(atom, ..)| match atom {
            Atom::Rule(name) if *name != rule.name => Some(name.as_str()),
            _ => None,
        })
    });
    names.collect()
}

/// The rules that derive some text. If `terminals` is false, only the rules that derive the empty string.
pub(crate) fn deriving(rules: &[Rule], terminals: bool) -> FxHashSet<&str> {
    // Each rule and group is a node. A sequence waits for this many nodes, and then gives its own.
    let mut ids: FxHashMap<&str, usize> = FxHashMap::default();
    rules.iter().enumerate().for_each(|(at, rule)| _ = ids.entry(&rule.name).or_insert(at));
    let mut pending: Vec<_> =
        rules.iter().map(|rule| (ids[rule.name.as_str()], &rule.alternatives)).collect();
    let (mut waiters, mut sequences, mut ready) =
        (vec![Vec::new(); rules.len()], Vec::new(), Vec::new());
    while let Some((node, alternatives)) = pending.pop() {
        for alternative in alternatives {
            let mut waits = 0;
            for item in &alternative.items {
                let needed = match item {
                    Item::Atom(Atom::Rule(name), _) => ids.get(name.as_str()).copied(),
                    Item::Group(inner, Repeat::Once | Repeat::AtLeastOnce, _) => {
                        pending.push((waiters.len(), inner));
                        waiters.push(Vec::new());
                        Some(waiters.len() - 1)
                    }
                    _ => None,
                };
                needed.into_iter().for_each(|needed| waiters[needed].push(sequences.len()));
                waits += usize::from(needed.is_some() || (!terminals && item.atom().is_some()));
            }
            ready.extend((waits == 0).then_some(node));
            sequences.push((node, waits));
        }
    }
    let mut derives = vec![false; waiters.len()];
    while let Some(node) = ready.pop() {
        derives[node] = true;
        for sequence in std::mem::take(&mut waiters[node]) {
            sequences[sequence].1 -= 1;
            ready.extend((sequences[sequence].1 == 0).then_some(sequences[sequence].0));
        }
    }
    ids.into_iter().filter(|&(_, node)| derives[node]).map(|(name, _)| name).collect()
}
