//! All that changes in a run: the token feed, the counts and the engine.

use super::bottom_up::BottomUp;
use super::counts::{Counts, Step};
use super::event::{BottomUpEvent, EditEvent, Event, Limit, Verdict};
use super::feed::{Context, TokenFeed};
use super::incident::{Incident, Turn};
use super::language::Language;
use super::repair::WINDOW;
use super::setup::Setup;
use super::top_down::TopDown;

/// The parser proper. The set of engines is closed: checkpoints clone an engine, and panes match on it.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Engine {
    TopDown(TopDown),
    BottomUp(BottomUp),
}

impl Engine {
    pub fn height(&self) -> usize {
        match self {
            Engine::TopDown(engine) => engine.stack.len(),
            Engine::BottomUp(engine) => engine.stack.len(),
        }
    }

    /// The least height that the stack has had since this was last asked, if it was popped at all.
    pub fn take_floor(&mut self) -> Option<usize> {
        match self {
            Engine::TopDown(engine) => engine.stack.take_floor(),
            Engine::BottomUp(engine) => engine.stack.take_floor(),
        }
    }

    /// The syntax error being recovered from.
    pub fn incident(&self) -> Option<Incident> {
        match self {
            Engine::TopDown(engine) => engine.incident,
            Engine::BottomUp(engine) => engine.incident,
        }
    }

    /// How many of the last matched tokens a repair may take back.
    pub fn repair_window(&self) -> usize {
        match self {
            Engine::TopDown(engine) => engine.repair_window(),
            Engine::BottomUp(_) => WINDOW,
        }
    }
}

/// A state is cheap to copy, whatever the depth of the stack.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct State {
    pub feed: TokenFeed,
    pub counts: Counts,
    pub engine: Engine,
    /// An error that no mode recovers from has been reported. The next step is the verdict.
    pub has_halted: bool,
    /// The limit that the run has reached, if that was the error.
    pub limit: Option<Limit>,
    pub verdict: Option<Verdict>,
}

impl State {
    pub fn new(language: &Language) -> Self {
        Self {
            feed: TokenFeed::new(&language.lexer),
            counts: Counts::default(),
            engine: match &language.lr {
                Some(table) => Engine::BottomUp(BottomUp::new(table.clone())),
                None => Engine::TopDown(TopDown::new(language)),
            },
            has_halted: false,
            limit: None,
            verdict: None,
        }
    }

    fn split<'a>(&'a mut self, setup: &'a Setup) -> (&'a mut Engine, Context<'a>) {
        (&mut self.engine, Context { setup, feed: &mut self.feed, counts: &mut self.counts })
    }

    /// Has the engine take a step. The caller then has to [`count`](Self::count) its event.
    #[inline]
    pub fn turn(&mut self, setup: &Setup) -> Turn {
        if self.has_halted {
            return Event::Verdict(Verdict::Rejected).into();
        }
        match self.split(setup) {
            (Engine::TopDown(engine), mut context) => engine.step(&mut context),
            (Engine::BottomUp(engine), mut context) => engine.step(&mut context),
        }
    }

    #[inline]
    pub fn count(&mut self, event: &Event) {
        self.counts.steps += 1;
        if event.is_routine() {
            return;
        }
        self.counts.errors += u64::from(event.is_error());
        self.has_halted |= event.is_fatal();
        match *event {
            Event::Edit(EditEvent::Discard { .. } | EditEvent::Replace { .. })
            | Event::BottomUp(BottomUpEvent::Clear { .. }) => self.counts.lost += 1,
            Event::OverLimit { limit, .. } => self.limit = Some(limit),
            Event::Verdict(verdict) => self.verdict = Some(verdict),
            _ => {}
        }
        match event.is_lexical() {
            true => self.counts.lexer_troubles += 1,
            false => self.counts.parser_troubles += u64::from(event.is_trouble()),
        }
    }

    /// Takes the fast path, ending no later than step `limit`. True if any token was matched.
    pub fn run_batches(&mut self, setup: &Setup, limit: Step) -> bool {
        self.verdict.is_none()
            && match self.split(setup) {
                (Engine::TopDown(engine), mut context) => engine.run_batches(&mut context, limit),
                (Engine::BottomUp(engine), mut context) => engine.run_batches(&mut context, limit),
            }
    }

    /// Goes from the first step to the one before the verdict, if the engine knows what lies between.
    pub fn jump_to_end(&mut self, setup: &Setup, limit: Step) {
        if let (Engine::TopDown(engine), mut context) = self.split(setup) {
            engine.jump_to_end(&mut context, limit);
        }
    }

    /// Takes the DFA transitions that come next, up to step `limit`.
    pub fn take_transitions(&mut self, setup: &Setup, limit: Step) {
        let is_reading = !matches!(&self.engine, Engine::BottomUp(engine) if engine.is_unwinding());
        if self.feed.ahead.is_empty() && self.verdict.is_none() && is_reading {
            let most =
                usize::try_from(limit.saturating_sub(self.counts.steps)).unwrap_or(usize::MAX);
            self.counts.steps += self.feed.lexing.take_transitions(setup, most) as Step;
        }
    }
}
