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

    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub fn union_with(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    pub fn meets(&self, other: &Self) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    /// The members that `other` has too.
    pub fn shared_with<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = TerminalId> + 'a {
        self.0.intersection(&other.0).map(TerminalId::new)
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

impl Eq for TerminalSet {}

impl std::hash::Hash for TerminalSet {
    /// Words of zeros are left out, since equal sets may have room for different numbers of members.
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        self.0.as_slice().iter().filter(|&&word| word != 0).for_each(|word| word.hash(hasher));
    }
}

impl FromIterator<TerminalId> for TerminalSet {
    fn from_iter<I: IntoIterator<Item = TerminalId>>(terminals: I) -> Self {
        let mut set = Self::default();
        terminals.into_iter().for_each(|terminal| set.insert(terminal));
        set
    }
}
