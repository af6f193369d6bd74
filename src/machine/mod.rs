//! The resumable parser. A [`Setup`] goes in, and each call of [`Machine::step`] gives one [`Event`].
//!
//! For `S → a S | ε` on the input `a`, the events are: the DFA reads `a`; the token `a` is finished;
//! `S → a S` is expanded; `a` is matched; the token `$` is finished; `S → ε` is expanded; accepted.
//!
//! A run is a pure function of its setup. All that changes is in the `state`, which has the token
//! `feed` and an engine. `top_down` is the LL engine, `bottom_up` is the LR engine, and
//! `repair` is a search that serves any engine.

mod bottom_up;
mod bottom_up_event;
mod counts;
mod edit;
mod event;
mod feed;
mod incident;
mod kinds;
mod language;
pub(crate) mod mended;
mod reach;
mod repair;
mod repairing;
mod settings;
mod setup;
mod stack;
mod state;
mod tables;
#[cfg(test)]
mod tests;
mod tidy;
mod token;
mod top_down;
mod trail;

use std::collections::VecDeque;
use std::sync::Arc;

pub(crate) use counts::{Counts, Step};
pub(crate) use edit::{Action, Edit};
pub use event::Verdict;
pub(crate) use event::{
    Basis, BottomUpEvent, EditEvent, Event, LexerEvent, Limit, Origin, StackEffect, Token,
    TopDownEvent,
};
pub(crate) use language::{Language, Options};
pub(crate) use reach::Reach;
pub(crate) use repair::{Candidate, WINDOW};
pub(crate) use settings::{Choice, Mode, Settings};
pub use settings::{LexerRecovery, ParserRecovery};
pub(crate) use setup::Setup;
pub(crate) use tables::entry::{Entry, Nesting};
pub(crate) use top_down::Pick;

use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lexer::Scanner;
use crate::source::{Diagnostic, Span};
use crate::{lr, progress};
use bottom_up::BottomUp;
use counts::TICK_STEPS;
use incident::Turn;
use state::{Engine, State};
use top_down::TopDown;
use trail::Trail;

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    setup: Arc<Setup>,
    state: State,
    trail: Trail,
}

impl Machine {
    pub fn new(setup: Setup) -> Self {
        let state = State::new(&setup);
        Self { setup: Arc::new(setup), trail: Trail::starting_at(&state), state }
    }

    /// Carries on under `setup`, which has to give the same run as far as this machine has come.
    pub fn under(&self, setup: &Arc<Setup>) -> Self {
        Self { setup: setup.clone(), ..self.clone() }
    }

    /// Takes one step. `None` once the verdict has been given.
    pub fn step(&mut self) -> Option<Event> {
        if self.state.verdict.is_some() {
            return None;
        }
        if self.steps() % TICK_STEPS == TICK_STEPS - 1 || self.state.engine.incident().is_some() {
            self.report_progress();
        }
        let event = match self.state.turn(&self.setup) {
            Turn::Taken(event) => event,
            Turn::Repair => {
                let window = self.trail.window(&self.setup, &self.state);
                repairing::repair(&self.setup, &mut self.state, &window)
            }
        };
        self.state.count(&event);
        self.trail.follow(&event, &self.state);
        Some(event)
    }

    /// Runs as `step` would, only faster, up to step `limit`. Stops early to return an error, a
    /// recovery decision or the verdict.
    pub fn run(&mut self, limit: Step) -> Option<Event> {
        self.state.jump_to_end(&self.setup, limit);
        let mut due = self.steps().saturating_add(TICK_STEPS);
        while self.steps() < limit {
            if self.steps() >= due {
                self.report_progress();
                due = self.steps().saturating_add(TICK_STEPS);
            }
            if !self.trail.is_empty() && self.state.run_batches(&self.setup, limit.min(due)) {
                self.trail.refresh(&self.state);
            }
            self.state.take_transitions(&self.setup, limit);
            if self.steps() < limit {
                let event = self.step()?;
                if !event.is_routine() {
                    return Some(event);
                }
            }
        }
        None
    }

    /// Runs to step `limit`, or to the verdict if that comes first.
    pub fn run_to(&mut self, limit: Step) {
        while self.run(limit).is_some() {}
    }

    /// Takes the DFA transitions that come next and then one more step, unless step `limit` comes first.
    pub fn step_past_transitions(&mut self, limit: Step) -> Option<Event> {
        loop {
            self.state.take_transitions(&self.setup, limit);
            match (self.steps() < limit).then(|| self.step())?? {
                Event::Lexer(LexerEvent::Read { .. }) => {}
                event => return Some(event),
            }
        }
    }

    fn report_progress(&self) {
        progress::reach(self.scanner().position, self.setup.input.text.len());
    }

    pub fn setup(&self) -> &Arc<Setup> {
        &self.setup
    }

    pub fn steps(&self) -> Step {
        self.state.counts.steps
    }

    pub fn counts(&self) -> Counts {
        self.state.counts
    }

    pub fn verdict(&self) -> Option<Verdict> {
        self.state.verdict
    }

    /// How many entries the stack has.
    pub fn height(&self) -> usize {
        self.state.engine.height()
    }

    /// The entries of the stack from the top down, less the first `skipped`. Bottom-up, an entry has the
    /// symbol that its state stands for.
    pub fn entries_below(&self, skipped: usize) -> Box<dyn Iterator<Item = Entry> + '_> {
        match &self.state.engine {
            Engine::TopDown(engine) => Box::new(engine.stack.entries_below(skipped)),
            Engine::BottomUp(engine) => Box::new(
                engine.stack.entries_below(skipped).map(|state| Entry::root(engine.symbol(state))),
            ),
        }
    }

    /// The symbols on the stack, from the top down.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.entries_below(0).map(|entry| entry.symbol)
    }

    pub fn top(&self) -> Entry {
        match &self.state.engine {
            Engine::TopDown(engine) => engine.stack.top(),
            Engine::BottomUp(engine) => Entry::root(engine.symbol(engine.stack.top())),
        }
    }

    /// After a rejection: whether `phrase` or `yacc` was doing the same thing over and over.
    pub fn is_going_round(&self) -> bool {
        match &self.state.engine {
            Engine::TopDown(engine) => engine.insertions.are_going_round(),
            Engine::BottomUp(engine) => engine.yacc.is_going_round(),
        }
    }

    /// The least height that the stack has had since this was last asked, if it was popped at all.
    pub fn take_floor(&mut self) -> Option<usize> {
        self.state.engine.take_floor()
    }

    pub fn scanner(&self) -> &Scanner {
        &self.state.feed.lexing.scanner
    }

    /// The tokens that have been read and not yet matched, the lookahead first.
    pub fn ahead(&self) -> &VecDeque<Token> {
        &self.state.feed.ahead
    }

    /// Where the last matched token ends.
    pub fn matched_to(&self) -> usize {
        self.state.feed.matched_to
    }

    /// The tokens not yet matched, as far as they can be read within `bytes` more of the input.
    pub fn remaining(&self, bytes: usize) -> impl Iterator<Item = Token> {
        self.state.feed.remaining(&self.setup, bytes)
    }

    /// All the tokens not yet matched. A token of several kinds is what the parser takes it for, as far as the parser gets.
    pub fn tokens(&self) -> impl Iterator<Item = Token> {
        let mut parse = self.setup.language.lexer.has_kinds().then(|| self.clone());
        self.remaining(usize::MAX).map(move |token| {
            let Some(parse) = parse.as_mut().filter(|_| token.kinds.is_some()) else {
                return token;
            };
            let mut used = std::iter::from_fn(|| parse.step_past_transitions(Step::MAX))
                .filter_map(|event| event.consumed().or(event.discarded()));
            used.find(|used| used.is_from_input() && used.place() >= token.place())
                .filter(|used| used.place() == token.place())
                .unwrap_or(token)
        })
    }

    /// Right after an error at `span`: the doubt about the scanner's rule that matched there, or just before.
    pub fn doubt(&self, span: Span) -> Option<&Diagnostic> {
        let (matched, effect) = self.state.feed.lexing.doubted?;
        let is_near = matched.end >= self.matched_to() && matched.start <= span.start;
        self.setup.language.lexer.effect(effect).doubt.as_ref().filter(|_| is_near)
    }

    /// How many tokens of the token file have been handed out, if the tokens come from one.
    pub fn listed(&self) -> Option<usize> {
        self.state.feed.lexing.listed()
    }

    /// After a rejection: the mode under which the error stood. `None` if no mode applies to that error.
    pub fn failed_mode(&self) -> Option<Mode> {
        let (state, settings) = (&self.state, &self.setup.settings);
        let lexical = state.feed.lexing.error.map(|error| Mode::Lexer(settings.lexer_at(error)));
        let syntactic =
            state.engine.incident().map(|incident| Mode::Parser(settings.parser_at(incident.step)));
        lexical.or(syntactic).filter(|_| !state.has_halted)
    }

    /// Right after an `error`: exactly the terminals that could have continued the input.
    pub fn expected(&self, error: &Event) -> Vec<TerminalId> {
        let language = &self.setup.language;
        let found = self.ahead().front().copied().filter(|_| !error.is_lexical());
        let expected = match &self.state.engine {
            Engine::TopDown(engine) => engine.expected(language, &self.state.feed, found),
            Engine::BottomUp(engine) => engine.expected(),
        };
        let error = language.grammar.error_token();
        // After a pick at a conflict, the token may be among what the other production wanted.
        expected
            .iter()
            .filter(|&terminal| found.is_none_or(|found| found.terminal != terminal))
            .filter(|&terminal| !language.grammar.is_error_token(terminal))
            .filter(|&terminal| language.lr.is_none() || Some(terminal) != error)
            .collect()
    }

    /// Right after a syntax error: the cheapest repairs, the best first.
    pub fn repairs(&self) -> Vec<Candidate> {
        repairing::search(&self.setup, &self.state, &self.trail.window(&self.setup, &self.state)).0
    }

    /// The limit that the run has reached, or that the oracle is going to reach on this input.
    pub fn limit(&self) -> Option<Limit> {
        self.state.limit.or_else(|| self.top_down()?.oracle.as_ref()?.limit(&self.setup))
    }
}

/// What only the bottom-up engine can tell.
impl Machine {
    fn bottom_up(&self) -> Option<&BottomUp> {
        if let Engine::BottomUp(engine) = &self.state.engine { Some(engine) } else { None }
    }

    /// The states on the stack from the top down, less the first `skipped`.
    pub fn states_below(&self, skipped: usize) -> impl Iterator<Item = lr::StateId> {
        self.bottom_up().into_iter().flat_map(move |engine| engine.stack.entries_below(skipped))
    }

    /// Right after `event`: the cell of the ACTION table that it looked up. Accepting is such a step too.
    pub fn action_cell(&self, event: &Event) -> Option<(lr::StateId, TerminalId)> {
        let engine = self.bottom_up()?;
        match event {
            Event::Verdict(Verdict::Accepted | Verdict::Recovered)
                if engine.reduced().is_none() =>
            {
                Some((engine.stack.top(), self.setup.language.grammar.end()))
            }
            _ if event.is_routine() || event.is_syntax_error() => {
                event.lr_cell().and_then(|(state, symbol)| Some((state, symbol.terminal()?)))
            }
            _ => None,
        }
    }

    /// Between a reduction and its goto: the rule that was reduced to.
    pub fn reduced(&self) -> Option<NonterminalId> {
        self.bottom_up()?.reduced()
    }

    /// At an error: the terminals of fixed text that would each let the parse go on.
    pub fn insertions(&self) -> Vec<TerminalId> {
        let at_token = self.bottom_up().zip(self.ahead().front());
        at_token
            .map(|(engine, found)| engine.insertions(&self.setup.language, found.terminal))
            .unwrap_or_default()
    }
}

/// What only the top-down engine can tell.
impl Machine {
    fn top_down(&self) -> Option<&TopDown> {
        if let Engine::TopDown(engine) = &self.state.engine { Some(engine) } else { None }
    }

    pub fn last_pick(&self) -> Option<Pick> {
        self.top_down()?.last_pick
    }

    /// Under `-k any`, if the input is a sentence: whether it has several trees. This takes no steps.
    pub fn is_ambiguous(&self) -> Option<bool> {
        self.top_down()?.oracle.as_ref()?.is_ambiguous(&self.setup)
    }

    /// Right after an expansion: the production that leads to another tree there, if one does.
    pub fn tie(&self) -> Option<ProductionId> {
        self.top_down()?.oracle.as_ref()?.tie()
    }
}

#[cfg(test)]
impl PartialEq for Machine {
    fn eq(&self, other: &Self) -> bool {
        self.state == other.state
    }
}
