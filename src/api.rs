//! The public library: a thin face over the engine, small enough to be kept for good.

use std::fmt;
use std::sync::Arc;

use crate::analysis::TerminalSet;
use crate::grammar::{Parser, Request, Symbol};
use crate::machine::{
    self, BottomUpEvent, Language, LexerEvent, LexerRecovery, Machine, Options, ParserRecovery,
    Reach, Settings, Setup, TopDownEvent, Verdict,
};
use crate::notation::{self, bundled};
use crate::report::of_run::narration::narrate;
use crate::source::{Diagnostic, Source};
use crate::timeline::Timeline;

/// A grammar with its lexer and its LL(1) table. Cloning it is cheap.
///
/// Symbols are named without their quotes or angle brackets, and `$` is the end of input.
#[derive(Clone, Debug)]
pub struct Grammar(Arc<Language>);

/// Why a text could not be read as a grammar.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{line}:{column}: {message}")]
#[non_exhaustive]
pub struct GrammarError {
    /// The line, from 1.
    pub line: usize,
    /// The column, from 1, in characters.
    pub column: usize,
    /// What is wrong and what to try, for a person to read.
    pub message: String,
}

fn located((source, error): (Arc<Source>, Diagnostic)) -> GrammarError {
    let place = source.place(error.span.start);
    let help = error.help.map(|help| format!("; {help}")).unwrap_or_default();
    GrammarError { line: place.line, column: place.column, message: error.message + &help }
}

impl Grammar {
    /// Reads a grammar in any notation that the `parsestep` command opens.
    pub fn read(text: &str) -> Result<Self, GrammarError> {
        let source = Source::new("", text.trim_start_matches('\u{FEFF}'));
        Language::read(source, Options::default()).map(Self).map_err(located)
    }

    /// The same grammar, whose runs are top-down and look as far ahead as each decision needs. Those accept exactly
    /// its sentences, even if it is left-recursive or ambiguous.
    ///
    /// ```
    /// use parsestep::{Grammar, LexerRecovery, ParserRecovery, Verdict};
    ///
    /// let grammar = Grammar::read("S -> E ;\nE -> E + n | n")?.starting_at("E")?.with_any_lookahead();
    /// let mut run = grammar.run("n + n", LexerRecovery::Off, ParserRecovery::Off);
    /// run.seek(u64::MAX);
    /// assert_eq!(run.verdict(), Some(Verdict::Accepted));
    /// # Ok::<(), parsestep::GrammarError>(())
    /// ```
    pub fn with_any_lookahead(&self) -> Self {
        let top_down = self.0.lr.as_ref().and_then(|_| self.0.with_parser(Parser::Ll).ok());
        Self(top_down.as_ref().unwrap_or(&self.0).with_reach(Reach::Any))
    }

    /// The same grammar, whose runs use `parser`. It is an error if the automaton has too many states.
    ///
    /// ```
    /// use parsestep::{Event, Grammar, LexerRecovery, Parser, ParserRecovery};
    ///
    /// let grammar = Grammar::read("E -> E + n | n")?.with_parser(Parser::Lalr)?;
    /// let mut run = grammar.run("n + n", LexerRecovery::Off, ParserRecovery::Off);
    /// let reductions = std::iter::from_fn(|| run.step()).filter_map(|event| match event {
    ///     Event::Reduce { production, .. } => Some(production),
    ///     _ => None,
    /// });
    /// assert_eq!(reductions.collect::<Vec<_>>(), [2, 1]);
    /// # Ok::<(), parsestep::GrammarError>(())
    /// ```
    pub fn with_parser(&self, parser: Parser) -> Result<Self, GrammarError> {
        self.0.with_parser(parser).map(Self).map_err(located)
    }

    /// The same grammar with `rule` for its start symbol. It is an error if there is no such rule.
    pub fn starting_at(&self, rule: &str) -> Result<Self, GrammarError> {
        let Language { written: grammar, options, .. } = &*self.0;
        let request = Request { start: Some(rule.into()), ..grammar.request.clone() };
        let read = notation::read(&grammar.source, &request);
        read.and_then(|grammar| Language::new(grammar, *options)).map(Self).map_err(located)
    }

    /// One of the grammars that `parsestep list` names.
    pub fn bundled(name: &str) -> Option<Self> {
        Self::read(&bundled::source(name)?.text).ok()
    }

    /// Whether it has neither a conflict nor left recursion. One that has can still be run.
    pub fn is_ll1(&self) -> bool {
        self.0.analysis.is_ll1()
    }

    /// Whether `rule` derives the empty string. `None` if there is no such rule.
    pub fn is_nullable(&self, rule: &str) -> Option<bool> {
        Some(self.0.analysis.sets.nullable[self.0.grammar.nonterminal_named(rule)?])
    }

    /// The terminals that can start `rule`, without ε. `None` if there is no such rule.
    pub fn first(&self, rule: &str) -> Option<Vec<&str>> {
        Some(self.names(&self.0.analysis.sets.first[self.0.grammar.nonterminal_named(rule)?]))
    }

    /// The terminals that can come after `rule`. `None` if there is no such rule.
    pub fn follow(&self, rule: &str) -> Option<Vec<&str>> {
        Some(self.names(&self.0.analysis.sets.follow[self.0.grammar.nonterminal_named(rule)?]))
    }

    fn names(&self, set: &TerminalSet) -> Vec<&str> {
        set.iter().map(|terminal| self.0.grammar.name(Symbol::Terminal(terminal))).collect()
    }

    /// A parse of `input`, standing before its first step.
    pub fn run(&self, input: &str, lexer: LexerRecovery, parser: ParserRecovery) -> Run {
        let timeline = Timeline::new(Setup {
            language: self.0.clone(),
            input: Arc::new(Source::new("", self.0.tidy(input.into()))),
            settings: Settings::new(lexer, parser),
        });
        Run { machine: timeline.machine_at(0), last: None, timeline }
    }
}

/// The kind of thing that a step did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The lexer's DFA took a transition.
    Read,
    /// The lexer finished a token.
    Token,
    /// The lexer finished text that is skipped.
    Skip,
    /// The parser expanded a nonterminal.
    #[non_exhaustive]
    Expand {
        /// The production's number, from 1.
        production: usize,
    },
    /// The parser matched a token.
    Match,
    /// The lexer or the parser reported an error.
    Error,
    /// A recovery mode made a decision.
    Recovery,
    /// The run ended.
    Verdict(Verdict),
    /// A bottom-up parser shifted a token.
    #[non_exhaustive]
    Shift {
        /// The state that it pushed.
        state: usize,
    },
    /// A bottom-up parser popped the right side of a production.
    #[non_exhaustive]
    Reduce {
        /// The production's number, from 1.
        production: usize,
    },
    /// A bottom-up parser took the goto after a reduction.
    #[non_exhaustive]
    Goto {
        /// The state that it pushed.
        state: usize,
    },
}

/// A parse that can be stepped and rewound.
pub struct Run {
    timeline: Timeline,
    machine: Machine,
    last: Option<machine::Event>,
}

impl Run {
    /// Takes one step. `None` once the verdict has been given.
    pub fn step(&mut self) -> Option<Event> {
        let event = self.machine.step()?;
        self.last = Some(event);
        Some(match event {
            machine::Event::Lexer(LexerEvent::Read { .. }) => Event::Read,
            machine::Event::Lexer(LexerEvent::Token { .. }) => Event::Token,
            machine::Event::Lexer(LexerEvent::Skip { .. }) => Event::Skip,
            machine::Event::TopDown(TopDownEvent::Expand { production, .. }) => {
                Event::Expand { production: production.number() }
            }
            machine::Event::TopDown(TopDownEvent::Match { .. }) => Event::Match,
            machine::Event::BottomUp(BottomUpEvent::Shift { to, .. }) => {
                Event::Shift { state: to.index() }
            }
            machine::Event::BottomUp(BottomUpEvent::Reduce { production, .. }) => {
                Event::Reduce { production: production.number() }
            }
            machine::Event::BottomUp(BottomUpEvent::Goto { to, .. }) => {
                Event::Goto { state: to.index() }
            }
            machine::Event::Verdict(verdict) => Event::Verdict(verdict),
            _ if event.is_error() => Event::Error,
            _ => Event::Recovery,
        })
    }

    /// Goes to where `steps` steps lead, or to the end if that comes first.
    pub fn seek(&mut self, steps: u64) {
        self.timeline.extend_to(steps);
        let (machine, record) = self.timeline.moment(steps);
        (self.machine, self.last) = (machine, record.map(|record| record.event));
    }

    /// How many steps lie behind.
    pub fn steps(&self) -> u64 {
        self.machine.steps()
    }

    /// The symbols on the parse stack, top first. The last is `$`.
    pub fn stack(&self) -> impl Iterator<Item = &str> {
        let grammar = &self.machine.setup().language.grammar;
        self.machine.symbols().map(|symbol| grammar.name(symbol))
    }

    /// `None` short of the last step.
    pub fn verdict(&self) -> Option<Verdict> {
        self.machine.verdict()
    }

    /// A sentence on what the last step did and why. Its wording may change between releases.
    pub fn narration(&self) -> String {
        narrate(&self.machine, self.last.as_ref())
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Run").field("steps", &self.steps()).finish_non_exhaustive()
    }
}
