//! A set of terminals.

use fixedbitset::FixedBitSet;

use crate::grammar::TerminalId;

#[derive(Clone, Debug, Default)]
pub(crate) struct TerminalSet(FixedBitSet);

impl TerminalSet {
    pub fn insert(&mut self, terminal: TerminalId) {
        self.0.grow_and_insert(terminal.index());
    }

    pub fn contains(&self, terminal: TerminalId) -> bool {
        self.0.contains(terminal.index())
    }

    pub fn union_with(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    pub fn meets(&self, other: &Self) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    /// The members, in the grammar's order.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> {
        self.0.ones().map(TerminalId::new)
    }
}

impl PartialEq for TerminalSet {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}
