//! One look ahead under `-k any`: the derivation of the input as far as its next error.
//!
//! The input is read twice. The first reading only finds where it stops being a sentence, and the
//! second builds the derivation up to there.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::lexing::Lexing;
use super::recovery::repair::WINDOW;
use super::stream::Stream;
use super::{Refusal, Setup, Step, Token};
use crate::general::{Derivation, General, Halt, Order, Parser, Sentence, Stacks};
use crate::grammar::TerminalId;

/// So many outlooks are remembered, of those that cover at least so many tokens.
const REMEMBERED: usize = 24;
const WORTH_REMEMBERING: usize = 500;

#[derive(Debug)]
pub(super) struct Outlook {
    pub derivation: Derivation,
    pub tokens: usize,
    pub ending: Ending,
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

/// How many tokens fit, and what they are if they are all and make a sentence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Survey {
    pub tokens: usize,
    pub sentence: Option<Sentence>,
}

/// `Stuck` can't happen to tokens that a survey has passed, and would be a refusal too.
pub(super) fn refusal(general: &General, halt: Halt) -> Refusal {
    match halt {
        Halt::TooMuchWork(rule) => Refusal::Looking(rule),
        Halt::TooDeep => Refusal::Nesting,
        Halt::Stuck => Refusal::Looking(general.start()),
    }
}

impl Survey {
    pub fn new(general: &General, from: &Stacks, stream: &mut Stream) -> Result<Self, Refusal> {
        let mut parser = general.recogniser(from);
        let before = parser.read();
        match Self::read(&mut parser, stream) {
            Err(halt) if halt != Halt::Stuck => Err(refusal(general, halt)),
            sentence => Ok(Self { tokens: parser.read() - before, sentence: sentence.ok() }),
        }
    }

    fn read(parser: &mut Parser, stream: &mut Stream) -> Result<Sentence, Halt> {
        while let Some(batch) = stream.batch() {
            parser.feed(batch.iter().copied())?;
        }
        stream.end.ok_or(Halt::Stuck).and_then(|_| parser.sentence())
    }
}

impl Outlook {
    pub fn new(
        general: &General,
        from: &Stacks,
        stream: Stream,
        survey: Survey,
        order: Order,
    ) -> Result<Self, Refusal> {
        Self::read(general.parser(from, order), stream, survey)
            .map_err(|halt| refusal(general, halt))
    }

    fn read(mut parser: Parser, mut stream: Stream, survey: Survey) -> Result<Self, Halt> {
        let Survey { tokens, sentence } = survey;
        let kept = if sentence.is_some() { 0 } else { tokens.min(WINDOW) };
        let (mut left, mut last) = (tokens - kept, Vec::new());
        while let Some(batch) = (left > 0 || last.len() < kept).then(|| stream.batch()).flatten() {
            let (fed, rest) = batch.split_at(left.min(batch.len()));
            parser.feed(fed.iter().copied())?;
            left -= fed.len();
            last.extend(rest.iter().take(kept - last.len()));
        }
        if sentence.is_some() {
            return Ok(Self { derivation: parser.derivation()?, tokens, ending: Ending::Sentence });
        }
        let earlier = parser.stacks();
        parser.feed(last.iter().copied())?;
        let derivation = parser.derivation_so_far()?;
        Ok(Self {
            derivation,
            tokens,
            ending: Ending::Error { earlier, last, stacks: Arc::new(parser.stacks()) },
        })
    }
}

/// Stands for all that a look ahead depends on besides the grammar and the input.
pub(super) type Key = u64;

pub(super) type Looked = Result<Arc<Outlook>, Refusal>;

/// What the machines of one input share, so that a step taken again does not look ahead again.
#[derive(Debug, Default)]
pub(super) struct Outlooks {
    whole: OnceLock<Whole>,
    /// The most recently used first.
    recent: Mutex<VecDeque<(Key, Looked)>>,
}

/// The survey of all the input, with the lexer's steps and its state after them.
#[derive(Debug)]
pub(super) struct Whole {
    pub survey: Result<Survey, Refusal>,
    pub lexing: Lexing,
    pub steps: Step,
    pub read_to: usize,
    pub end: Option<Token>,
}

impl Outlooks {
    pub fn whole(&self, setup: &Setup) -> &Whole {
        self.whole.get_or_init(|| {
            let mut stream = Stream::new(setup, &[], &Lexing::new(&setup.language.lexer), true);
            let survey = Survey::new(setup.language.general(), &Stacks::new(), &mut stream);
            let Stream { lexing, steps, read_to, end, .. } = stream;
            Whole { survey, lexing, steps, read_to, end }
        })
    }

    pub fn get(&self, key: Key, look: impl FnOnce() -> Result<Outlook, Refusal>) -> Looked {
        let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        let known = {
            let mut recent = recent();
            recent.iter().position(|known| known.0 == key).and_then(|at| recent.remove(at))
        };
        let outlook = known.map_or_else(|| look().map(Arc::new), |known| known.1);
        if !outlook.as_ref().is_ok_and(|outlook| outlook.tokens < WORTH_REMEMBERING) {
            let mut recent = recent();
            recent.push_front((key, outlook.clone()));
            recent.truncate(REMEMBERED);
        }
        outlook
    }
}
