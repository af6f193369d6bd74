//! Moves along the timeline that may be long. Each is made one interval at a time, so that it can
//! be shown in progress and given up.

use super::breakpoint::Breakpoint;
use super::{INTERVAL, Interest, Record, Timeline};
use crate::machine::{Event, LexerEvent, Machine, Step};

/// What a search stops at.
#[derive(Clone, Debug)]
pub(crate) enum Goal {
    /// Any step but the lexer's routine ones.
    ParserStep,
    FinishedToken,
    /// A token matched or discarded.
    UsedToken,
    Error,
    /// A breakpoint, or the stack coming down to the height given.
    Stop(Vec<Breakpoint>, Option<usize>),
    /// The token or the error at this offset.
    Offset(usize),
    /// The step that is this many after the match that reaches an offset, but short of the next match.
    AfterMatch(usize, Step),
}

impl Goal {
    fn interest(&self) -> Interest {
        match self {
            Goal::Error => Interest::Error,
            Goal::UsedToken => Interest::Parser,
            Goal::ParserStep => Interest::Traced,
            Goal::Stop(breakpoints, Some(height)) if breakpoints.is_empty() => {
                Interest::Slot(*height)
            }
            Goal::Stop(breakpoints, None) => match breakpoints[..] {
                [] | [Breakpoint::Error] => Interest::Error,
                [Breakpoint::At(_, offset)] => Interest::Reaching(offset),
                _ => Interest::Any,
            },
            Goal::Offset(offset) | Goal::AfterMatch(offset, _) => Interest::Reaching(*offset),
            _ => Interest::Any,
        }
    }

    fn is_met(&self, record: &Record, timeline: &Timeline) -> bool {
        let event = &record.event;
        match (self, event) {
            (Goal::ParserStep, _) => event.is_traced(),
            (Goal::FinishedToken, _) => event.finished_token().is_some(),
            (Goal::UsedToken, _) => event.consumed().or(event.discarded()).is_some(),
            (Goal::Error, _) => event.is_error(),
            (Goal::Stop(breakpoints, height), _) => {
                height.is_some_and(|height| event.is_move() && record.height <= height)
                    || breakpoints
                        .iter()
                        .any(|breakpoint| breakpoint.stops_at(event, timeline.setup()))
            }
            (
                Goal::Offset(offset),
                Event::Lexer(LexerEvent::Token { .. }) | Event::Lexer(LexerEvent::Error { .. }),
            ) => event.span().is_some_and(|span| span.end > *offset || span.is_empty()),
            (Goal::Offset(_), _) => false,
            (Goal::AfterMatch(offset, _), _) => {
                event.consumed().is_some_and(|token| token.span.end >= *offset)
            }
        }
    }
}

pub(crate) enum Travel {
    /// Goes to a step, or to the end if that comes first.
    To(Step),
    /// A search that has looked at all steps up to this one.
    Forward(Step, Goal),
    /// A search that has looked at this step and all after it.
    Backward(Step, Goal),
    /// From a step, this many steps on, but no further than just before the next match.
    ShortOfAMatch(Step, Step),
    /// Goes to the first step at which two machines differ, or else to the step given.
    Diverge(Box<[Machine; 2]>, Step),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Arrival {
    At(Step),
    /// A search came to this end of the run without meeting its goal.
    Missed(Step),
}

impl Travel {
    /// The step that it has come to.
    pub fn progress(&self, timeline: &Timeline) -> Step {
        match self {
            Travel::To(step)
            | Travel::Forward(step, _)
            | Travel::Backward(step, _)
            | Travel::ShortOfAMatch(step, _) => *step,
            Travel::Diverge(machines, _) => machines[0].steps(),
        }
        .min(timeline.known())
    }

    /// Does about one interval's work.
    pub fn advance(&mut self, timeline: &mut Timeline) -> Option<Arrival> {
        match self {
            Travel::To(step) => {
                let is_there = timeline.known() >= *step || !timeline.extend();
                is_there.then(|| Arrival::At(timeline.known().min(*step)))
            }
            Travel::Forward(at, goal) => {
                if *at >= timeline.known() {
                    return (!timeline.extend()).then(|| Arrival::Missed(timeline.known()));
                }
                let interval = timeline.checkpoint(*at);
                let mut records = timeline.within(interval, *at + 1..=Step::MAX, goal.interest());
                match (records.find(|record| goal.is_met(record, timeline)), &goal) {
                    (Some(found), &&mut Goal::AfterMatch(_, extra)) => {
                        *self = Travel::ShortOfAMatch(found.step, extra)
                    }
                    (Some(found), _) => return Some(Arrival::At(found.step)),
                    (None, _) => *at = timeline.checkpoints[interval + 1].steps(),
                }
                None
            }
            Travel::Backward(at, goal) => {
                if *at <= 1 {
                    return Some(Arrival::Missed(0));
                }
                let interval = timeline.checkpoint(*at - 2);
                let mut records = timeline.within(interval, 0..=*at - 1, goal.interest());
                let found = records.rfind(|record| goal.is_met(record, timeline));
                *at = timeline.checkpoints[interval].steps() + 1;
                found.map(|record| Arrival::At(record.step))
            }
            Travel::ShortOfAMatch(from, extra) => {
                let (mut machine, limit) = (timeline.machine_at(*from), *from + *extra);
                let is_match = |event: Event| event.consumed().is_some();
                let matched =
                    std::iter::from_fn(|| machine.step_past_transitions(limit)).any(is_match);
                *self = Travel::To(machine.steps() - Step::from(matched));
                None
            }
            Travel::Diverge(machines, until) => {
                timeline.extend_to(machines[0].steps());
                let same = first_difference(machines, (machines[0].steps() + INTERVAL).min(*until));
                if same.is_some()
                    || machines[0].steps() >= *until
                    || machines[0].verdict().is_some()
                {
                    *self = Travel::To(same.unwrap_or(*until));
                }
                None
            }
        }
    }
}

/// Runs two machines in the same state side by side, up to `limit` or to the first step at which
/// they differ. Routine steps follow from the state, so only the others need comparing.
pub(crate) fn first_difference(machines: &mut [Machine; 2], limit: Step) -> Option<Step> {
    loop {
        let [one, other] = machines
            .each_mut()
            .map(|machine| machine.run(limit).map(|event| (machine.steps(), event)));
        match (one, other) {
            (None, None) => return None,
            _ if one == other => {}
            _ => return [one, other].into_iter().flatten().map(|(step, _)| step).min(),
        }
    }
}
