//! The entries of the top-down stack.

use crate::analysis::{Analysis, Sets, TerminalSet};
use crate::grammar::{Grammar, ProductionId, Symbol};
use crate::machine::stack::Stack;

/// A symbol that has yet to be matched or expanded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Entry {
    pub symbol: Symbol,
    pub nesting: Nesting,
}

/// Where a symbol will stand in the tree. Each entry carries this, so that a pane can draw any part
/// of a huge tree without the nodes before that part.
///
/// The number is twice the level, plus one for a list's tail, so that an entry is one machine word.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Nesting(pub(super) u32);

impl Nesting {
    /// The nesting of a child. `is_tail` says that the child continues a right-recursive list.
    #[inline]
    pub fn child(self, is_tail: bool) -> Self {
        Self((self.0 & !1).wrapping_add(if is_tail { 1 } else { 2 }))
    }

    /// The depth in the tree, where the tail of a list counts as no deeper than its parent.
    pub fn level(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_tail(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Entry {
    pub fn root(symbol: Symbol) -> Self {
        Self { symbol, nesting: Nesting::default() }
    }

    /// The entries that `production` puts in the place of this one, in the order they are pushed.
    #[inline]
    pub fn children(
        self,
        grammar: &Grammar,
        analysis: &Analysis,
        production: ProductionId,
    ) -> impl Iterator<Item = Entry> {
        let continues = analysis.continues_list[production];
        let symbols = grammar.rhs(production).iter().rev().enumerate();
        symbols.map(move |(at, &symbol)| Self {
            symbol,
            nesting: self.nesting.child(at == 0 && continues),
        })
    }
}

/// The top-down stack, with `$` at the bottom. Its summary is its FIRST set.
pub(crate) type SymbolStack = Stack<Entry, TerminalSet>;

impl SymbolStack {
    /// The symbols from the top down.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.entries_below(0).map(|entry| entry.symbol)
    }

    /// The terminals that the whole stack can start with.
    pub fn first(&self, sets: &Sets) -> TerminalSet {
        let vanishes =
            |entries: &[Entry]| entries.iter().all(|entry| sets.is_nullable(entry.symbol));
        self.summary(vanishes, |entries, below| {
            let mut first = sets.first_of(entries.iter().rev().map(|entry| entry.symbol));
            below.into_iter().for_each(|below| first.union_with(below));
            first
        })
    }
}
