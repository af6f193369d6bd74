//! A stack that is cheap to copy at any depth, for either engine.
//!
//! All but the top of the stack is frozen in chunks that copies share. So a checkpoint costs the same
//! under a million open brackets as under one.

use std::sync::{Arc, OnceLock};

const CHUNK: usize = 64;
/// The top part is kept below this many entries.
pub(super) const TOP: usize = 3 * CHUNK;

struct Chunk<Entry, Summary> {
    entries: [Entry; CHUNK],
    below: Option<Arc<Self>>,
    /// The summary of the stack from here down, once it has been needed.
    summary: OnceLock<Summary>,
}

impl<Entry, Summary> Drop for Chunk<Entry, Summary> {
    /// Unlinks the chain in a loop: dropping it by recursion would overflow the call stack.
    fn drop(&mut self) {
        let mut next = self.below.take();
        while let Some(mut chunk) = next.and_then(Arc::into_inner) {
            next = chunk.below.take();
        }
    }
}

/// The stack is never empty: its bottom entry is not popped. `Summary` is what [`Stack::summary`] gives.
pub(crate) struct Stack<Entry, Summary> {
    top: Vec<Entry>,
    frozen: Option<Arc<Chunk<Entry, Summary>>>,
    frozen_len: usize,
    /// The least height since `take_floor` was called. It is no part of the stack's value.
    floor: usize,
}

impl<Entry: Copy, Summary> Stack<Entry, Summary> {
    /// `entries` come bottom first.
    pub(super) fn new(entries: &[Entry]) -> Self {
        Self { top: entries.into(), frozen: None, frozen_len: 0, floor: usize::MAX }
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
            self.frozen = Some(Arc::new(Chunk { entries, below, summary: OnceLock::new() }));
        }
        self.top.drain(..frozen);
        self.frozen_len += frozen;
    }

    /// How many entries from the bottom up have the same `key` in both stacks.
    pub(super) fn shared_height<Key: PartialEq>(
        &self,
        other: &Self,
        key: impl Fn(Entry) -> Key,
    ) -> usize {
        let height = self.len().min(other.len());
        let [ours, theirs] = [self, other].map(|stack| stack.entries_below(stack.len() - height));
        let pairs = (0..height).rev().zip(ours.zip(theirs));
        let differing = pairs.filter(|&(_, (our, their))| key(our) != key(their));
        differing.last().map_or(height, |(at, _)| at)
    }

    /// The unfrozen entries, bottom first.
    pub(super) fn top_part(&self) -> &[Entry] {
        &self.top
    }

    /// Puts `entries` in the place of all but the first `kept` unfrozen entries.
    pub(super) fn replace_top(&mut self, kept: usize, entries: impl Iterator<Item = Entry>) {
        self.touch(self.frozen_len + kept);
        self.top.truncate(kept);
        self.top.extend(entries);
        self.balance();
    }

    /// Becomes `earlier` again, undoing changes that went down to the height `undone`.
    pub(super) fn restore(&mut self, earlier: &Self, undone: usize) {
        *self = Self { floor: self.floor.min(undone).min(self.len() - 1), ..earlier.clone() };
    }

    /// Notes that the stack is changed from this height up.
    pub(super) fn touch(&mut self, height: usize) {
        self.floor = self.floor.min(height);
    }

    pub(super) fn take_floor(&mut self) -> Option<usize> {
        Some(std::mem::replace(&mut self.floor, usize::MAX)).filter(|&floor| floor != usize::MAX)
    }

    /// The entries from the top down, less the first `skipped`. Skipping costs one hop for each chunk.
    pub fn entries_below(&self, skipped: usize) -> impl Iterator<Item = Entry> {
        let chunks = std::iter::successors(self.frozen.as_deref(), |chunk| chunk.below.as_deref());
        let frozen_skipped = skipped.saturating_sub(self.top.len());
        let frozen =
            chunks.skip(frozen_skipped / CHUNK).flat_map(|chunk| chunk.entries.iter().rev());
        self.top.iter().rev().skip(skipped).chain(frozen.skip(frozen_skipped % CHUNK)).copied()
    }

    /// Sums the stack up from the top down, for as long as each part `lets_through` to the part below.
    ///
    /// `summarise` gets a part's entries, bottom first, and the summary of what is reached below them.
    /// Frozen parts keep their summaries, this many calls on one deep stack walk it only once.
    pub(super) fn summary(
        &self,
        lets_through: impl Fn(&[Entry]) -> bool,
        summarise: impl Fn(&[Entry], Option<&Summary>) -> Summary,
    ) -> Summary {
        let mut reached = Vec::new();
        let mut next = self.frozen.as_deref().filter(|_| lets_through(&self.top));
        while let Some(chunk) = next {
            reached.push(chunk);
            let goes_on = chunk.summary.get().is_none() && lets_through(&chunk.entries);
            next = chunk.below.as_deref().filter(|_| goes_on);
        }
        let frozen = reached.into_iter().rev().fold(None, |below, chunk| {
            Some(chunk.summary.get_or_init(|| summarise(&chunk.entries, below)))
        });
        summarise(&self.top, frozen)
    }
}

impl<Entry: Copy, Summary> Clone for Stack<Entry, Summary> {
    fn clone(&self) -> Self {
        Self { top: self.top.clone(), frozen: self.frozen.clone(), ..*self }
    }
}

impl<Entry: Copy + PartialEq, Summary> PartialEq for Stack<Entry, Summary> {
    fn eq(&self, other: &Self) -> bool {
        self.entries_below(0).eq(other.entries_below(0))
    }
}

impl<Entry: Copy + std::fmt::Debug, Summary> std::fmt::Debug for Stack<Entry, Summary> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_list().entries(self.entries_below(0)).finish()
    }
}
