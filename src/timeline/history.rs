//! What happened before and after a step, worked out by running single intervals again.
//!
//! Each query names its [`Interest`], and intervals whose checkpoints show nothing of that kind are
//! passed over. So a query costs what it returns, not the distance that it covers.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use super::Timeline;
use crate::machine::{Entry, Event, Machine, StackEffect, Step, WINDOW};

/// How many intervals are remembered.
const CACHED: usize = 48;

/// A step other than a DFA transition, with what the stack was like.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Record {
    pub step: Step,
    pub event: Event,
    pub effect: StackEffect,
    /// The entry that was on top before the step.
    pub top: Entry,
    /// The stack's height after the step.
    pub height: usize,
}

impl Record {
    /// Records the event that `advance` returns. Only that one step may change the stack.
    pub fn of(
        machine: &mut Machine,
        advance: impl FnOnce(&mut Machine) -> Option<Event>,
    ) -> Option<Self> {
        let top = machine.top();
        let event = advance(machine)?;
        let effect = event.effect(&machine.setup().language.grammar);
        Some(Self { step: machine.steps(), event, effect, top, height: machine.height() })
    }

    /// How many entries at the bottom of the stack the step left alone.
    pub fn kept(&self) -> usize {
        self.height - self.effect.pushed
    }

    /// The index of the entry that was on top before the step, counted from the bottom.
    pub fn top_slot(&self) -> usize {
        self.kept() + self.effect.popped - 1
    }
}

/// The kind of steps that a query is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Interest {
    Any,
    /// The parser's steps and the verdict.
    Parser,
    /// Errors and recovery decisions.
    Trouble,
    /// The parser's steps and the lexer's troubles, which are the rows of a trace.
    Traced,
    Error,
    /// The steps that pop or push the entry at this index of the stack, or one below it.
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
            Interest::Tokens(_) => record.event.finished_token().is_some(),
            Interest::Parser => !record.event.is_lexical(),
            Interest::Trouble => record.event.is_trouble(),
            Interest::Traced => record.event.is_traced(),
            Interest::Error => record.event.is_error(),
            Interest::Slot(slot) => {
                // The reduction of ε is a move that leaves the stack as it is.
                (record.event.is_move() || record.effect != StackEffect::default())
                    && record.kept() <= slot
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
                std::iter::from_fn(|| {
                    Record::of(&mut machine, |machine| machine.step_past_transitions(limit))
                })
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
            latest = latest.min(record.event.backs_up_to().unwrap_or(Step::MAX));
            stands
        })
    }

    /// Whether a repair has taken back the parser's `step` by the time `now`.
    pub fn is_taken_back(&self, step: Step, now: Step) -> bool {
        // A repair reaches back a few tokens at most, so a later checkpoint may rule one out.
        let (first, last) = (self.checkpoint(step), self.checkpoint(now));
        let matched = |checkpoint: usize| self.checkpoints[checkpoint].counts().matched;
        let is_beyond =
            |&checkpoint: &usize| matched(checkpoint) > matched(first + 1) + WINDOW as u64;
        let now = (first + 2..=last)
            .find(is_beyond)
            .map_or(now, |beyond| self.checkpoints[beyond].steps());
        // A repair does not reach back across an earlier decision, so only the next decision matters.
        self.between(step, now, Interest::Trouble)
            .find(|record| !record.event.is_lexical() && !record.event.is_error())
            .is_some_and(|record| record.event.backs_up_to().is_some_and(|back_to| back_to < step))
    }

    /// The step that pushed the entry that is at `slot` when `step` has been taken.
    pub fn pusher(&self, step: Step, slot: usize) -> Option<Record> {
        // A repair only brings back entries that earlier steps pushed.
        self.standing_up_to(step, Interest::Slot(slot))
            .find(|record| record.event.backs_up_to().is_none())
    }

    /// The step that finishes the subtree that `node` starts, if that is no later than `now`.
    pub fn subtree_end(&self, node: &Record, now: Step) -> Option<Step> {
        let later = self.between(node.step - 1, now, Interest::Slot(node.top_slot()));
        let mut ends =
            later.filter(|record| record.event.is_move() && record.height <= node.top_slot());
        ends.find(|record| !self.is_taken_back(record.step, now)).map(|record| record.step)
    }
}
