//! The parse stack. All but its top is frozen in shared chunks, so a copy costs the same at any
//! depth.

use std::sync::{Arc, OnceLock};

use crate::analysis::{Sets, TerminalSet};
use crate::grammar::Symbol;

const CHUNK: usize = 64;
/// The top part is kept below this many entries.
pub(super) const TOP: usize = 3 * CHUNK;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Entry {
    pub symbol: Symbol,
    /// Twice its level, plus one if it is a list's tail. Packed, so that an entry is one word.
    pub(super) nesting: u32,
}

impl Entry {
    pub(super) fn root(symbol: Symbol) -> Self {
        Self { symbol, nesting: 0 }
    }

    #[inline]
    pub(super) fn child(self, symbol: Symbol, is_tail: bool) -> Self {
        Self { symbol, nesting: (self.nesting & !1).wrapping_add(if is_tail { 1 } else { 2 }) }
    }

    /// Its depth in the tree, where the tail of a right-recursive list counts as no deeper.
    pub fn level(self) -> usize {
        (self.nesting >> 1) as usize
    }

    pub fn is_tail(self) -> bool {
        self.nesting & 1 == 1
    }
}

struct Chunk {
    entries: [Entry; CHUNK],
    below: Option<Arc<Chunk>>,
    /// FIRST of the stack from here down, once an error has needed it.
    first: OnceLock<TerminalSet>,
}

impl Drop for Chunk {
    /// Unlinks the chain in a loop: dropping it by recursion would overflow the call stack.
    fn drop(&mut self) {
        let mut next = self.below.take();
        while let Some(mut chunk) = next.and_then(Arc::into_inner) {
            next = chunk.below.take();
        }
    }
}

/// Never empty: `$` is at the bottom, and is not popped.
#[derive(Clone)]
pub(crate) struct Stack {
    top: Vec<Entry>,
    frozen: Option<Arc<Chunk>>,
    frozen_len: usize,
    /// The least height since `take_floor`. It is no part of the stack's value.
    floor: usize,
}

impl Stack {
    pub(super) fn new(symbols: [Symbol; 2]) -> Self {
        let top = symbols.map(Entry::root).into();
        Self { top, frozen: None, frozen_len: 0, floor: usize::MAX }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.frozen_len + self.top.len()
    }

    #[inline]
    pub fn top(&self) -> Entry {
        self.top[self.top.len() - 1]
    }

    #[inline]
    pub(super) fn push(&mut self, entry: Entry) {
        self.top.push(entry);
        self.balance();
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Entry {
        let entry = self.top();
        self.top.pop();
        self.touch(self.len());
        self.balance();
        entry
    }

    /// Keeps the top part neither empty nor too long.
    #[inline]
    fn balance(&mut self) {
        if self.top.len() >= TOP {
            self.freeze();
        }
        if let Some(chunk) = self.frozen.take_if(|_| self.top.len() < CHUNK / 2) {
            self.top.splice(..0, chunk.entries);
            self.frozen = chunk.below.clone();
            self.frozen_len -= CHUNK;
        }
    }

    fn freeze(&mut self) {
        let frozen = ((self.top.len() - TOP) / CHUNK + 1) * CHUNK;
        for entries in self.top[..frozen].chunks_exact(CHUNK) {
            let (entries, below) = (std::array::from_fn(|at| entries[at]), self.frozen.take());
            self.frozen = Some(Arc::new(Chunk { entries, below, first: OnceLock::new() }));
        }
        self.top.drain(..frozen);
        self.frozen_len += frozen;
    }

    /// How many symbols from the bottom up are the same in both.
    pub(super) fn shared_height(&self, other: &Stack) -> usize {
        let height = self.len().min(other.len());
        let [own, other] = [self, other].map(|stack| stack.entries_below(stack.len() - height));
        let differing = (0..height)
            .rev()
            .zip(own.zip(other))
            .filter(|(_, pair)| pair.0.symbol != pair.1.symbol);
        differing.last().map_or(height, |(at, _)| at)
    }

    /// The unfrozen entries, bottom first.
    pub(super) fn top_part(&self) -> &[Entry] {
        &self.top
    }

    /// Puts `entries` in the place of all but the first `kept` of them.
    pub(super) fn replace_top(&mut self, kept: usize, entries: impl Iterator<Item = Entry>) {
        self.touch(self.frozen_len + kept);
        self.top.truncate(kept);
        self.top.extend(entries);
        self.balance();
    }

    /// Becomes `earlier` again, undoing changes that went down to the height `undone`.
    pub(super) fn restore(&mut self, earlier: &Stack, undone: usize) {
        *self = Stack { floor: self.floor.min(undone).min(self.len() - 1), ..earlier.clone() };
    }

    fn touch(&mut self, height: usize) {
        self.floor = self.floor.min(height);
    }

    pub(super) fn take_floor(&mut self) -> Option<usize> {
        Some(std::mem::replace(&mut self.floor, usize::MAX)).filter(|&floor| floor != usize::MAX)
    }

    /// The entries from the top down, less the first `skipped`, which cost a hop a chunk.
    pub fn entries_below(&self, skipped: usize) -> impl Iterator<Item = Entry> {
        let chunks = std::iter::successors(self.frozen.as_deref(), |chunk| chunk.below.as_deref());
        let frozen_skipped = skipped.saturating_sub(self.top.len());
        let frozen =
            chunks.skip(frozen_skipped / CHUNK).flat_map(|chunk| chunk.entries.iter().rev());
        self.top.iter().rev().skip(skipped).chain(frozen.skip(frozen_skipped % CHUNK)).copied()
    }

    /// FIRST of the whole stack. Many errors over one long run of symbols that can vanish walk it
    /// only once.
    pub(super) fn first(&self, sets: &Sets) -> TerminalSet {
        let own = |entries: &[Entry]| sets.first_of(entries.iter().rev().map(|entry| entry.symbol));
        let vanishes =
            |entries: &[Entry]| entries.iter().all(|entry| sets.is_nullable(entry.symbol));
        let mut reached = Vec::new();
        let mut next = self.frozen.as_deref().filter(|_| vanishes(&self.top));
        while let Some(chunk) = next {
            reached.push(chunk);
            next = chunk
                .below
                .as_deref()
                .filter(|_| chunk.first.get().is_none() && vanishes(&chunk.entries));
        }
        let with = |entries: &[Entry], below: Option<&TerminalSet>| {
            let mut first = own(entries);
            below.into_iter().for_each(|below| first.union_with(below));
            first
        };
        let frozen = reached.into_iter().rev().fold(None, |below, chunk| {
            Some(chunk.first.get_or_init(|| with(&chunk.entries, below)))
        });
        with(&self.top, frozen)
    }

    /// The symbols from the top down.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.entries_below(0).map(|entry| entry.symbol)
    }
}

impl PartialEq for Stack {
    fn eq(&self, other: &Self) -> bool {
        self.entries_below(0).eq(other.entries_below(0))
    }
}

impl std::fmt::Debug for Stack {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_list().entries(self.entries_below(0)).finish()
    }
}
