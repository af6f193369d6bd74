//! A prediction of the oracle: the leftmost derivation of the input as far as its next error.
//!
//! The input is read twice. A [`Survey`] only finds where it stops being a sentence, and the
//! second pass builds the derivation up to there.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::general::{Derivation, General, Halt, Order, Parser, Sentence, Stacks};
use crate::grammar::TerminalId;
use crate::machine::counts::Step;
use crate::machine::event::{Limit, Token};
use crate::machine::feed::{Lexing, Picks, Stream};
use crate::machine::kinds;
use crate::machine::language::Language;
use crate::machine::repair::WINDOW;
use crate::machine::setup::Setup;

/// The most predictions that are remembered.
const REMEMBERED: usize = 24;
/// A prediction for fewer tokens than this is quick to make again.
const WORTH_REMEMBERING: usize = 500;

#[derive(Debug)]
pub(super) struct Prediction {
    pub derivation: Derivation,
    /// How many tokens the derivation covers.
    pub tokens: usize,
    pub ending: Ending,
    pub picks: Picks,
}

#[derive(Debug)]
pub(super) enum Ending {
    Sentence,
    /// An error comes next. `last` are the tokens that lead from `earlier` to `stacks`.
    Error {
        earlier: Stacks,
        last: Vec<TerminalId>,
        stacks: Arc<Stacks>,
    },
}

/// How many tokens can be parsed, and if those are all the input and a sentence, what is known of that.
#[derive(Clone, Debug)]
pub(super) struct Survey {
    pub picks: Picks,
    pub tokens: usize,
    pub sentence: Option<Sentence>,
}

/// The limit that stopped the general parser. It can't get stuck on tokens that a survey has passed.
pub(super) fn limit_of(general: &General, halt: Halt) -> Limit {
    match halt {
        Halt::TooMuchWork(rule) => Limit::Lookahead(rule),
        Halt::TooDeep => Limit::Nesting,
        Halt::Stuck => Limit::Lookahead(general.start()),
    }
}

impl Survey {
    pub fn new(language: &Language, from: &Stacks, stream: &mut Stream) -> Result<Self, Limit> {
        let general = language.general();
        let mut parser = general.recogniser(from);
        let before = parser.read();
        match Self::read(language, &mut parser, stream) {
            Err(halt) if halt != Halt::Stuck => Err(limit_of(general, halt)),
            sentence => Ok(Self {
                tokens: parser.read() - before,
                sentence: sentence.ok(),
                picks: std::mem::take(&mut stream.picks),
            }),
        }
    }

    /// The survey of the whole input, for a stream in which the `first` token has its kind.
    pub fn after(mut self, first: Token) -> Self {
        self.picks.retain(|&(start, _)| start > first.span.start);
        self
    }

    fn read(
        language: &Language,
        parser: &mut Parser,
        stream: &mut Stream,
    ) -> Result<Sentence, Halt> {
        while let Some(batch) = stream.batch() {
            parser.feed(batch.iter().copied())?;
            let settle = |tokens| {
                kinds::settle(
                    &language.lexer,
                    language.general().probe(&parser.stacks()),
                    tokens,
                    1,
                )
            };
            if let Some(kinds) = stream.undecided().map(settle) {
                stream.pick(*kinds.first().ok_or(Halt::Stuck)?);
            }
        }
        stream.end.ok_or(Halt::Stuck).and_then(|_| parser.sentence())
    }
}

impl Prediction {
    pub fn new(
        general: &General,
        from: &Stacks,
        stream: Stream,
        survey: Survey,
        order: Order,
    ) -> Result<Self, Limit> {
        Self::read(general.parser(from, order), stream, survey)
            .map_err(|halt| limit_of(general, halt))
    }

    fn read(mut parser: Parser, mut stream: Stream, survey: Survey) -> Result<Self, Halt> {
        let Survey { tokens, sentence, picks } = survey;
        stream.picks.clone_from(&picks);
        let kept = if sentence.is_some() { 0 } else { tokens.min(WINDOW) };
        let (mut left, mut last) = (tokens - kept, Vec::new());
        while let Some(batch) = (left > 0 || last.len() < kept).then(|| stream.batch()).flatten() {
            let (fed, rest) = batch.split_at(left.min(batch.len()));
            parser.feed(fed.iter().copied())?;
            left -= fed.len();
            last.extend(rest.iter().take(kept - last.len()));
        }
        if sentence.is_some() {
            return Ok(Self {
                derivation: parser.derivation()?,
                tokens,
                ending: Ending::Sentence,
                picks,
            });
        }
        let earlier = parser.stacks();
        parser.feed(last.iter().copied())?;
        let derivation = parser.derivation_so_far()?;
        Ok(Self {
            derivation,
            tokens,
            ending: Ending::Error { earlier, last, stacks: Arc::new(parser.stacks()) },
            picks,
        })
    }
}

/// A hash of all that a prediction depends on besides the grammar and the input.
pub(super) type Key = u64;

pub(super) type Predicted = Result<Arc<Prediction>, Limit>;

/// The predictions that all the machines on one input share, so that a step that is taken again does
/// not parse the input again.
#[derive(Debug, Default)]
pub(super) struct Predictions {
    whole: OnceLock<Whole>,
    /// The most recently used first.
    recent: Mutex<VecDeque<(Key, Predicted)>>,
}

/// The survey of the whole input, with the number of steps that the lexer took and its state after them.
#[derive(Debug)]
pub(super) struct Whole {
    pub survey: Result<Survey, Limit>,
    pub lexing: Lexing,
    pub steps: Step,
    pub read_to: usize,
    pub end: Option<Token>,
}

impl Predictions {
    pub fn whole(&self, setup: &Setup) -> &Whole {
        self.whole.get_or_init(|| {
            let mut stream = Stream::new(setup, &[], &Lexing::new(setup), true);
            let survey = Survey::new(&setup.language, &Stacks::new(), &mut stream);
            let Stream { lexing, steps, read_to, end, .. } = stream;
            Whole { survey, lexing, steps, read_to, end }
        })
    }

    pub fn get(&self, key: Key, look: impl FnOnce() -> Result<Prediction, Limit>) -> Predicted {
        let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        let known = {
            let mut recent = recent();
            recent.iter().position(|known| known.0 == key).and_then(|at| recent.remove(at))
        };
        let prediction = known.map_or_else(|| look().map(Arc::new), |known| known.1);
        if !prediction.as_ref().is_ok_and(|prediction| prediction.tokens < WORTH_REMEMBERING) {
            let mut recent = recent();
            recent.push_front((key, prediction.clone()));
            recent.truncate(REMEMBERED);
        }
        prediction
    }
}
