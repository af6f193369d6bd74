//! What happened before and after a step, worked out by running single intervals again.
//!
//! Each query names its [`Interest`], and intervals whose checkpoints show nothing of that kind are
//! passed over. So a query costs what it returns, not the distance that it covers.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use super::Timeline;
use crate::machine::recovery::repair::WINDOW;
use crate::machine::{Entry, Event, Machine, Step};

/// How many intervals are remembered.
const CACHED: usize = 48;

/// A step other than a DFA transition, with what the stack was like.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Record {
    pub step: Step,
    pub event: Event,
    /// The entry that was on top before, and its index.
    pub top: Entry,
    pub slot: usize,
    /// The stack's height afterwards.
    pub height: usize,
}

impl Record {
    /// Records the event that `advance` returns. Only that one step may change the stack.
    pub fn of(
        machine: &mut Machine,
        advance: impl FnOnce(&mut Machine) -> Option<Event>,
    ) -> Option<Self> {
        let (top, slot) = (machine.stack().top(), machine.stack().len() - 1);
        let event = advance(machine)?;
        Some(Self { step: machine.steps(), event, top, slot, height: machine.stack().len() })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Interest {
    Any,
    /// The parser's steps and the verdict.
    Parser,
    /// Errors and recovery decisions.
    Trouble,
    /// Both of those: the rows of a trace.
    Traced,
    Error,
    /// Steps that pop the entry at this index or one below it, and repairs that undo such steps.
    Slot(usize),
    /// Anything, from when the lexer has come to this offset.
    Reaching(usize),
    /// The steps that finish a token, from when the lexer has come to this offset.
    Tokens(usize),
}

impl Interest {
    fn covers(self, record: &Record) -> bool {
        match self {
            Interest::Any | Interest::Reaching(_) => true,
            Interest::Tokens(_) => matches!(record.event, Event::Token { .. }),
            Interest::Parser => !record.event.is_lexical(),
            Interest::Trouble => record.event.is_trouble(),
            Interest::Traced => record.event.is_traced(),
            Interest::Error => record.event.is_error(),
            Interest::Slot(slot) => {
                (record.event.pops() && record.slot <= slot)
                    || matches!(record.event, Event::Repair { .. })
                    || matches!(record.event, Event::Rebuild { kept, .. } if kept <= slot)
            }
        }
    }
}

/// Intervals with their records, the most recently used first.
pub(super) type Cache = RefCell<VecDeque<(usize, Rc<[Record]>)>>;

impl Timeline {
    /// Whether `interval` can hold anything of `interest`.
    pub(super) fn may_hold(&self, interval: usize, interest: Interest) -> bool {
        let (from, to) = (&self.checkpoints[interval], &self.checkpoints[interval + 1]);
        let parser_troubles = || from.counts().parser_troubles != to.counts().parser_troubles;
        match interest {
            Interest::Any => true,
            Interest::Parser => {
                self.floors[interval].is_some() || parser_troubles() || to.verdict().is_some()
            }
            Interest::Trouble => {
                parser_troubles() || from.counts().lexer_troubles != to.counts().lexer_troubles
            }
            Interest::Traced => {
                self.may_hold(interval, Interest::Parser)
                    || self.may_hold(interval, Interest::Trouble)
            }
            Interest::Error => from.counts().errors != to.counts().errors,
            Interest::Slot(slot) => self.floors[interval].is_some_and(|floor| floor <= slot),
            // A long left-recursive list starts with many intervals in which nothing is read.
            Interest::Tokens(offset) => {
                self.may_hold(interval, Interest::Reaching(offset))
                    && (from.scanner() != to.scanner() || from.ahead().back() != to.ahead().back())
            }
            Interest::Reaching(offset) => to.scanner().position >= offset || to.verdict().is_some(),
        }
    }

    fn records(&self, interval: usize) -> Rc<[Record]> {
        let mut cache = self.cache.borrow_mut();
        let known =
            cache.iter().position(|entry| entry.0 == interval).and_then(|at| cache.remove(at));
        let (_, records) = known.unwrap_or_else(|| {
            self.effort.set(self.effort.get() + 1);
            let mut machine = self.checkpoints[interval].under(&self.setup);
            let limit = self.checkpoints[interval + 1].steps();
            (
                interval,
                std::iter::from_fn(|| Record::of(&mut machine, |machine| machine.skim(limit)))
                    .collect(),
            )
        });
        cache.push_front((interval, records.clone()));
        cache.truncate(CACHED);
        records
    }

    /// The records of one interval within `steps`, in order.
    pub(super) fn within(
        &self,
        interval: usize,
        steps: std::ops::RangeInclusive<Step>,
        interest: Interest,
    ) -> impl DoubleEndedIterator<Item = Record> + use<> {
        let records =
            if self.may_hold(interval, interest) { self.records(interval) } else { Rc::default() };
        let first = records.partition_point(|record| record.step < *steps.start());
        let end = records.partition_point(|record| record.step <= *steps.end());
        (first..end).map(move |at| records[at]).filter(move |record| interest.covers(record))
    }

    /// The records up to and including `step`, the latest first.
    pub fn up_to(&self, step: Step, interest: Interest) -> impl Iterator<Item = Record> {
        let intervals =
            (0..self.floors.len().min(self.checkpoint(step.saturating_sub(1)) + 1)).rev();
        let intervals = intervals.filter(move |&interval| self.may_hold(interval, interest));
        intervals.flat_map(move |interval| self.within(interval, 0..=step, interest).rev())
    }

    /// The records after step `from`, up to and including step `to`.
    pub fn between(
        &self,
        from: Step,
        to: Step,
        interest: Interest,
    ) -> impl Iterator<Item = Record> {
        let intervals = self.checkpoint(from)..self.floors.len().min(self.checkpoint(to) + 1);
        let intervals = intervals.filter(move |&interval| self.may_hold(interval, interest));
        intervals
            .flat_map(move |interval| self.within(interval, from.saturating_add(1)..=to, interest))
    }

    /// The record of `step`, unless that is a DFA transition.
    pub fn record(&self, step: Step) -> Option<Record> {
        self.between(step.checked_sub(1)?, step, Interest::Any).next()
    }

    /// Like `up_to`, without the steps that a repair took back.
    pub fn standing_up_to(&self, step: Step, interest: Interest) -> impl Iterator<Item = Record> {
        let mut latest = step;
        self.up_to(step, interest).filter(move |record| {
            let stands = record.step <= latest;
            if let Event::Repair { back_to, .. } = record.event {
                latest = latest.min(back_to);
            }
            stands
        })
    }

    /// Whether a repair has taken back the parser's `step` by the time `now`.
    pub fn is_taken_back(&self, step: Step, now: Step) -> bool {
        // It reaches back a few tokens at most, so a later checkpoint may rule it out.
        let (first, last) = (self.checkpoint(step), self.checkpoint(now));
        let matched = |checkpoint: usize| self.checkpoints[checkpoint].counts().matched;
        let is_beyond =
            |&checkpoint: &usize| matched(checkpoint) > matched(first + 1) + WINDOW as u64;
        let now = (first + 2..=last)
            .find(is_beyond)
            .map_or(now, |beyond| self.checkpoints[beyond].steps());
        // Nor does it reach across an earlier decision, so only the next one matters.
        self.between(step, now, Interest::Trouble)
            .find(|record| !record.event.is_lexical() && !record.event.is_error())
            .is_some_and(
                |record| matches!(record.event, Event::Repair { back_to, .. } if back_to < step),
            )
    }

    /// The expansion or the rebuilding that pushed the entry that is at `slot` when `step` has been taken.
    pub fn pusher(&self, step: Step, slot: usize) -> Option<Record> {
        let is_expansion =
            |record: &Record| matches!(record.event, Event::Expand { .. } | Event::Rebuild { .. });
        self.standing_up_to(step, Interest::Slot(slot)).find(is_expansion)
    }

    /// The step that finishes the subtree that `node` starts, if that is no later than `now`.
    pub fn subtree_end(&self, node: &Record, now: Step) -> Option<Step> {
        let later = self.between(node.step - 1, now, Interest::Slot(node.slot));
        let mut ends = later.filter(|record| record.event.pops() && record.height <= node.slot);
        ends.find(|record| !self.is_taken_back(record.step, now)).map(|record| record.step)
    }
}
