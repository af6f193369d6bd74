//! The subset construction. The empty set is left out, so a DFA state may lack a transition.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Construction, NfaId};
use crate::id::id;
use crate::{limits, progress};

id!(
    /// A state of the DFA. It is shown as A to Z, then AA, AB and so on.
    SubsetId
);

impl SubsetId {
    pub const START: SubsetId = SubsetId::new(0);
}

impl fmt::Display for SubsetId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some(before) = (self.index() / 26).checked_sub(1) {
            SubsetId::new(before).fmt(out)?;
        }
        write!(out, "{}", char::from(b'A' + (self.index() % 26) as u8))
    }
}

pub(crate) struct Subset {
    pub states: Vec<NfaId>,
    pub accepts: bool,
    /// The transition on each input symbol.
    pub next: Vec<Option<SubsetId>>,
}

/// The subsets in the order in which they are found, or `None` if they are over the limit.
pub(super) fn build(construction: &Construction) -> Option<Vec<Subset>> {
    let nfa = &construction.nfa;
    let mut found = vec![nfa.closure(&[NfaId::START])];
    let mut names = FxHashMap::from_iter([(found[0].clone(), SubsetId::START)]);
    let mut subsets = Vec::new();
    while let Some(states) = found.get(subsets.len()).cloned() {
        progress::tick();
        let mut next = Vec::new();
        for &(symbol, _) in &construction.symbols {
            let target = nfa.closure(&construction.moved(&states, symbol));
            if !target.is_empty() && !names.contains_key(&target) {
                (found.len() < limits::TEXTBOOK_STATES).then_some(())?;
                names.insert(target.clone(), SubsetId::new(found.len()));
                found.push(target.clone());
            }
            next.push(names.get(&target).copied());
        }
        subsets.push(Subset { accepts: states.contains(&nfa.accepting()), states, next });
    }
    Some(subsets)
}
