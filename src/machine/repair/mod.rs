//! Mode 6, `repair`: finds the cheapest edits after which the parse goes on, for any engine.
//!
//! The tokens around an error and a parser that can be [fed](Configurations::feed) go in, and ranked
//! lists of edits come out. For the JSON `["a": 1}`, the error is at `:`. The search tries each
//! insertion, deletion and replacement there and at the tokens before it, and finds that replacing
//! `[` with `{` lets the parse reach the end.
//!
//! The search follows CPCT+ (Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR
//! Parsers", 2020). It differs in that a replacement is a single edit, and in that it also edits the
//! few tokens before the error.

mod search;

use std::hash::Hash;

pub(super) use search::cheapest;

use super::counts::Counts;
use super::edit::Edit;
use super::event::Token;
use crate::general::{Probe, ProbeId};
use crate::grammar::TerminalId;

/// How many tokens before the error may be edited.
pub(crate) const WINDOW: usize = 5;
/// How many tokens have to match after the last edit and after the error, as in CPCT+.
pub(crate) const PARSE_AT_LEAST: usize = 3;
pub(super) const MOST_EDITS: usize = 8;

/// The least and the most work that one search is allowed. A unit is about one move of the parser.
const LEAST_WORK: u64 = 3_000;
const MOST_WORK: u64 = 120_000;
/// Within those bounds a run's searches share this allowance, which grows with each step. So an
/// input that is all errors takes linear time, with a small factor.
const SHARED_WORK: u64 = 2_000_000;
const WORK_PER_STEP: u64 = 8;
/// This many of the general parser's units of work count as one move.
const MOVE: u64 = 8;

/// A repair: its edits in the order of the input, each with the token that it is about.
pub(crate) type Candidate = Vec<(Edit, Token)>;

/// The states of a parser, as far as a search for repairs needs them.
pub(super) trait Configurations {
    /// Names a configuration. The more often equal configurations have equal ids, the less is searched twice.
    type Id: Copy + Ord + Hash;

    /// The configuration before the first token that may be edited.
    fn first(&self) -> Self::Id;

    /// The configuration after `terminal`. `None` if the parser can't take it, or `budget` runs out.
    fn feed(
        &mut self,
        from: Self::Id,
        terminal: TerminalId,
        budget: &mut Budget,
    ) -> Option<Self::Id>;
}

impl Configurations for Probe<'_> {
    type Id = ProbeId;

    fn first(&self) -> ProbeId {
        ProbeId::FIRST
    }

    fn feed(
        &mut self,
        from: ProbeId,
        terminal: TerminalId,
        budget: &mut Budget,
    ) -> Option<ProbeId> {
        let before = self.work();
        let fed = (!budget.is_spent()).then(|| Probe::feed(self, from, terminal))?;
        budget.spent += 1 + (self.work() - before) / MOVE;
        fed
    }
}

/// The work that a search has done, and the most that it may do.
pub(super) struct Budget {
    pub spent: u64,
    most: u64,
}

impl Budget {
    /// The budget of the next search in a run with these `counts`.
    pub fn after(counts: Counts) -> Self {
        let allowance = SHARED_WORK + WORK_PER_STEP * counts.steps;
        Self {
            spent: 0,
            most: allowance.saturating_sub(counts.search_work).clamp(LEAST_WORK, MOST_WORK),
        }
    }

    /// The most that any one search is allowed.
    pub fn of_one_search() -> Self {
        Self { spent: 0, most: MOST_WORK }
    }

    pub fn left(&self) -> u64 {
        self.most.saturating_sub(self.spent)
    }

    pub fn is_spent(&self) -> bool {
        self.spent >= self.most
    }
}
