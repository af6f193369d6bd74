//! What a run counts as it goes.

/// A number of steps taken. Step `n` is the one that takes a run from `n - 1` to `n`.
pub(crate) type Step = u64;

/// How many steps are taken between two reports of progress.
pub(super) const TICK_STEPS: Step = 1 << 18;

/// Running totals. Comparing the totals at two steps tells what happened between them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Counts {
    pub steps: Step,
    pub errors: u64,
    /// Tokens matched, less any that a repair took back.
    pub matched: u64,
    /// Tokens of the input that were discarded or replaced.
    pub lost: u64,
    /// Errors and recovery decisions, by stage.
    pub lexer_troubles: u64,
    pub parser_troubles: u64,
    /// Work spent on searching for repairs.
    pub search_work: u64,
}

/// How far the parser got in one batch of tokens on the fast path.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    pub matched: usize,
    /// The parser's steps, up to the last match.
    pub steps: u32,
    /// The parser stopped only for want of lookahead, so a batch that starts after the last match
    /// may get further.
    pub can_go_on: bool,
}
