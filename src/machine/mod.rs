//! The resumable top-down parser: one step in, one event out.
//!
//! A run is a pure function of its [`Setup`]. Everything that changes is in [`State`], which is
//! cheap to copy whatever the stack's depth.

mod choose;
mod event;
mod language;
mod lexing;
pub(crate) mod mended;
mod moves;
mod outlook;
mod parsing;
mod reach;
pub(crate) mod recovery;
mod settings;
mod sight;
mod sprint;
mod stack;
mod stream;
mod stride;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::sync::Arc;

pub use event::Verdict;
pub(crate) use event::{Basis, Event, Origin, Refusal, Token};
pub(crate) use language::{Language, Options};
pub(crate) use reach::Reach;
pub(crate) use settings::{Choice, Mode, Settings};
pub use settings::{LexerRecovery, ParserRecovery};
pub(crate) use stack::Entry;

use crate::analysis::TerminalSet;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lexer::Scanner;
use crate::progress;
use crate::source::Source;
use fixedbitset::FixedBitSet;
use lexing::Lexing;
use recovery::Incident;
use recovery::repair::{Planned, Trail};
use sight::Sight;
use stack::Stack;

/// A number of steps taken. Step `n` is the one that takes a run from `n - 1` to `n`.
pub(crate) type Step = u64;

/// How many steps are taken between two words on progress.
const TICK_STEPS: Step = 1 << 18;

/// All that decides a run.
#[derive(Clone, Debug)]
pub(crate) struct Setup {
    pub language: Arc<Language>,
    pub input: Arc<Source>,
    pub settings: Settings,
}

impl Setup {
    /// The same grammar and input under other settings.
    pub fn with(&self, settings: Settings) -> Arc<Self> {
        Arc::new(Self { language: self.language.clone(), input: self.input.clone(), settings })
    }
}

/// Running totals. Comparing two of them tells what lies between.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Counts {
    pub steps: Step,
    pub errors: u64,
    /// Tokens matched, less any taken back by a repair.
    pub matched: u64,
    /// Tokens of the input discarded or replaced.
    pub lost: u64,
    /// Errors and recovery decisions, by stage.
    pub lexer_troubles: u64,
    pub parser_troubles: u64,
    /// Work spent on searching for repairs.
    pub search_work: u64,
}

/// A production taken from a conflicted cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pick {
    pub production: ProductionId,
    pub token: Token,
}

#[derive(Clone, Debug, PartialEq)]
struct State {
    counts: Counts,
    stack: Stack,
    lexing: Lexing,
    /// Tokens read and not yet matched, the lookahead first.
    ahead: VecDeque<Token>,
    /// Where the last matched token ends.
    matched_to: usize,
    /// How often a rule has matched `$`.
    ends_matched: usize,
    /// The nonterminals expanded since the last match. What they start with was expected too.
    tried: FixedBitSet,
    /// What was expected at a token by productions that a look further ahead ruled out.
    foreseen: Option<(usize, TerminalSet)>,
    /// The unfinished left-recursive rules expanded since the last match, with their stack heights.
    unfinished: Vec<(NonterminalId, usize)>,
    /// The least height of the stack since the last match, and the expansions since it was reached.
    idle: (usize, usize),
    last_pick: Option<Pick>,
    /// The syntax error being recovered from.
    incident: Option<Incident>,
    /// The edits of a repair that are yet to be reached.
    plan: VecDeque<Planned>,
    /// There under `-k any`, if the grammar needs it.
    sight: Option<Sight>,
    /// Left recursion or a refusal was reported, and the verdict comes next.
    looped: bool,
    refusal: Option<Refusal>,
    verdict: Option<Verdict>,
}

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    setup: Arc<Setup>,
    state: State,
    trail: Trail,
}

impl Machine {
    pub fn new(setup: Setup) -> Self {
        let grammar = &setup.language.grammar;
        let stack =
            Stack::new([Symbol::Terminal(grammar.end()), Symbol::Nonterminal(grammar.start)]);
        let state = State {
            counts: Counts::default(),
            sight: setup.language.looks_far().then(|| Sight::new(&stack)),
            stack,
            lexing: Lexing::new(&setup.language.lexer),
            ahead: VecDeque::new(),
            matched_to: 0,
            ends_matched: 0,
            tried: FixedBitSet::with_capacity(grammar.nonterminals.len()),
            foreseen: None,
            unfinished: Vec::new(),
            last_pick: None,
            incident: None,
            plan: VecDeque::new(),
            looped: false,
            refusal: None,
            idle: (usize::MAX, 0),
            verdict: None,
        };
        Self { setup: Arc::new(setup), trail: Trail::starting_at(&state), state }
    }

    /// Carries on under `setup`, which has to give the same run as far as this one has come.
    pub fn under(&self, setup: &Arc<Setup>) -> Self {
        Self { setup: setup.clone(), ..self.clone() }
    }

    /// Takes one step. `None` once the verdict has been given.
    pub fn step(&mut self) -> Option<Event> {
        if self.state.verdict.is_some() {
            return None;
        }
        if self.steps() % TICK_STEPS == TICK_STEPS - 1 || self.state.incident.is_some() {
            progress::reach(self.scanner().position, self.setup.input.text.len());
        }
        let event = self.state.next_event(&self.setup, &self.trail);
        self.state.count(&event);
        self.trail.follow(&event, &self.state);
        Some(event)
    }

    /// Runs as `step` would, only faster, up to step `limit`. Stops early to return an error, a
    /// recovery decision or the verdict.
    pub fn run(&mut self, limit: Step) -> Option<Event> {
        self.state.leap(&self.setup, limit);
        let mut due = self.steps().saturating_add(TICK_STEPS);
        while self.steps() < limit {
            if self.steps() >= due {
                progress::reach(self.scanner().position, self.setup.input.text.len());
                due = self.steps().saturating_add(TICK_STEPS);
            }
            if !self.trail.is_empty() && self.state.sprint(&self.setup, limit.min(due)) {
                self.trail.refresh(&self.state);
            }
            self.glide(limit);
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

    /// The next event that is not a DFA transition, unless step `limit` comes first.
    pub fn skim(&mut self, limit: Step) -> Option<Event> {
        loop {
            self.glide(limit);
            match (self.steps() < limit).then(|| self.step())?? {
                Event::Read { .. } => {}
                event => return Some(event),
            }
        }
    }

    /// Takes the DFA transitions that come next, up to step `limit`.
    fn glide(&mut self, limit: Step) {
        let state = &mut self.state;
        if state.ahead.is_empty() && state.verdict.is_none() {
            let most =
                usize::try_from(limit.saturating_sub(state.counts.steps)).unwrap_or(usize::MAX);
            state.counts.steps += state.lexing.glide(&self.setup, most) as Step;
        }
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

    pub fn stack(&self) -> &Stack {
        &self.state.stack
    }

    /// The least height that the stack has had since this was last asked, if it was popped at all.
    pub fn take_floor(&mut self) -> Option<usize> {
        self.state.stack.take_floor()
    }

    pub fn scanner(&self) -> &Scanner {
        &self.state.lexing.scanner
    }

    pub fn ahead(&self) -> &VecDeque<Token> {
        &self.state.ahead
    }

    pub fn matched_to(&self) -> usize {
        self.state.matched_to
    }

    pub fn last_pick(&self) -> Option<Pick> {
        self.state.last_pick
    }

    /// After a rejection: the mode under which the error stood. `None` for left recursion.
    pub fn failed_mode(&self) -> Option<Mode> {
        let (state, settings) = (&self.state, &self.setup.settings);
        let lexical = state.lexing.error.map(|error| Mode::Lexer(settings.lexer_at(error)));
        let syntactic =
            state.incident.map(|incident| Mode::Parser(settings.parser_at(incident.step)));
        lexical.or(syntactic).filter(|_| !state.looped)
    }

    /// After a rejection under `phrase`: whether its insertions were leading nowhere.
    pub fn is_going_round(&self) -> bool {
        self.state.incident.is_some_and(|incident| incident.is_going_round())
    }

    /// The tokens not yet matched, as far as they can be read within `bytes` more of the input.
    pub fn remaining(&self, bytes: usize) -> impl Iterator<Item = Token> {
        self.state.remaining(&self.setup, bytes)
    }

    /// Right after an error: exactly the terminals that could have continued the input.
    pub fn expected(&self, error: &Event) -> Vec<TerminalId> {
        let (state, language) = (&self.state, &self.setup.language);
        let found = state.ahead.front().filter(|_| !matches!(error, Event::LexicalError { .. }));
        let mut expected = TerminalSet::default();
        if let Some(sight) = &state.sight {
            expected = sight.expected(language).cloned().unwrap_or_default();
        } else if found.is_none() && !state.ahead.is_empty() {
            let word: Vec<_> = state.ahead.iter().map(|token| token.terminal).collect();
            expected = language.lookahead().after(&word).next(state.stack.symbols());
        } else {
            let sets = &language.analysis.sets;
            expected.union_with(&state.stack.first(sets));
            state.tried.ones().for_each(|rule| expected.union_with(&sets.first[rule]));
        }
        if let (Some((at, foreseen)), Some(found)) = (&state.foreseen, found)
            && *at == found.span.start
        {
            expected.union_with(foreseen);
        }
        // After a pick at a conflict, the token may be among what the other production wanted.
        expected
            .iter()
            .filter(|&terminal| found.is_none_or(|found| found.terminal != terminal))
            .filter(|&terminal| !language.grammar.is_error_token(terminal))
            .collect()
    }
}

#[cfg(test)]
impl PartialEq for Machine {
    fn eq(&self, other: &Self) -> bool {
        self.state == other.state
    }
}
