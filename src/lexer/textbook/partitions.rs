//! Minimisation by partitions. In each round, states stay together only if each symbol takes them to the same group.
//!
//! Every state of Thompson's NFA can reach the accepting one, so no subset is a dead end. A missing transition therefore
//! differs from every other, just as if it went to a dead state in a group of its own.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Subset, SubsetId};
use crate::id::id;
use crate::progress;

id!(GroupId);

pub(crate) struct Partition {
    /// In the order of their first members.
    pub groups: Vec<Vec<SubsetId>>,
    pub group_of: Vec<GroupId>,
}

impl Partition {
    /// Puts the states that have the same key together.
    fn by<Key: Eq + Hash>(keys: impl Iterator<Item = Key>) -> Self {
        let (mut known, mut partition) =
            (FxHashMap::default(), Self { groups: Vec::new(), group_of: Vec::new() });
        for (state, key) in keys.enumerate() {
            let group = *known.entry(key).or_insert_with(|| {
                partition.groups.push(Vec::new());
                GroupId::new(partition.groups.len() - 1)
            });
            partition.groups[group].push(SubsetId::new(state));
            partition.group_of.push(group);
        }
        partition
    }

    /// The group that each symbol takes `subset` to.
    pub fn targets(&self, subset: &Subset) -> Vec<Option<GroupId>> {
        subset.next.iter().map(|to| to.map(|to| self.group_of[to])).collect()
    }
}

pub(super) fn refine(subsets: &[Subset]) -> Vec<Partition> {
    let first = Partition::by(subsets.iter().map(|subset| subset.accepts));
    let round = |before: &Partition| {
        progress::tick();
        let keys = subsets
            .iter()
            .zip(&before.group_of)
            .map(|(subset, &group)| (group, before.targets(subset)));
        Some(Partition::by(keys)).filter(|after| after.groups.len() > before.groups.len())
    };
    std::iter::successors(Some(first), round).collect()
}
