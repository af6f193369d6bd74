//! All that changes in a run: the token feed, the counts and the engine.

use std::borrow::Cow;

use super::bottom_up::BottomUp;
use super::counts::{Counts, Step};
use super::event::{BottomUpEvent, EditEvent, Event, LexerEvent, Limit, Verdict};
use super::feed::{Context, Picks, TokenFeed};
use super::incident::{Incident, Turn};
use super::kinds;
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
    pub fn new(setup: &Setup) -> Self {
        let language = &setup.language;
        Self {
            feed: TokenFeed::new(setup),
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
        let mut turn = match self.split(setup) {
            (Engine::TopDown(engine), mut context) => engine.step(&mut context),
            (Engine::BottomUp(engine), mut context) => engine.step(&mut context),
        };
        match &mut turn {
            Turn::Taken(Event::Lexer(LexerEvent::Token { token, .. })) if token.kinds.is_some() => {
                self.settle_kinds(setup);
                *token = self.feed.ahead.back().copied().unwrap_or(*token);
            }
            _ if !setup.language.lexer.has_kinds() => {}
            // Recovery changes the stack or the tokens, and a match brings a token that was read earlier to the front.
            Turn::Taken(event) if event.is_deed() || event.consumed().is_some() => {
                self.settle_kinds(setup)
            }
            _ => {}
        }
        turn
    }

    /// Takes each token of several kinds that has been read for the first kind that the engine can use.
    pub fn settle_kinds(&mut self, setup: &Setup) {
        if self.feed.ahead.iter().all(|token| token.kinds.is_none()) {
            return;
        }
        let (language, edited) = (&setup.language, self.feed.edited(setup));
        let has_more = edited.goes_on
            && edited.tokens.last().is_none_or(|last| last.terminal != language.grammar.end());
        let unread =
            has_more.then(|| edited.lexing.tokens(setup, kinds::LOOK_BYTES)).into_iter().flatten();
        let (tokens, count) = (edited.tokens.iter().copied().chain(unread), edited.tokens.len());
        let starts = edited.tokens.iter().map(|token| token.kinds.map(|_| token.span.start));
        let placed = |kinds: Vec<_>| {
            starts.zip(kinds).filter_map(|(start, kind)| Some((start?, kind))).collect()
        };
        let picks: Cow<Picks> = match &self.engine {
            Engine::TopDown(engine) => {
                match engine.oracle.as_ref().and_then(|oracle| oracle.picks()) {
                    Some(predicted) => Cow::Borrowed(predicted),
                    None => {
                        let parser = engine.configurations(language, engine, 0);
                        Cow::Owned(placed(kinds::settle(&language.lexer, parser, tokens, count)))
                    }
                }
            }
            Engine::BottomUp(engine) => Cow::Owned(placed(kinds::settle(
                &language.lexer,
                engine.configurations(),
                tokens,
                count,
            ))),
        };
        for token in self.feed.ahead.iter_mut().filter(|token| token.kinds.is_some()) {
            if let Ok(at) = picks.binary_search_by_key(&token.span.start, |pick| pick.0) {
                token.terminal = picks[at].1;
            }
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
