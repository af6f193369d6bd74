//! The lexer's steps as events, with the two lexer recovery modes, `skip` and `insert`.

use crate::grammar::ModeId;
use crate::lexer::{Lexer, Scanned, Scanner};
use crate::machine::counts::Step;
use crate::machine::event::{Event, LexerEvent, Origin, Token};
use crate::machine::settings::LexerRecovery;
use crate::machine::setup::Setup;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::machine) struct Lexing {
    pub scanner: Scanner,
    /// The step that reported the error being dealt with. The error is over once the DFA moves again.
    pub error: Option<Step>,
    /// Text was dropped from or inserted into the token being read.
    mended: bool,
}

impl Lexing {
    pub fn new(lexer: &Lexer) -> Self {
        Self { scanner: Scanner::new(lexer), error: None, mended: false }
    }

    /// The lexer's position and mode, if it is between two tokens and no error is open.
    pub fn at_rest(&self) -> Option<(usize, ModeId)> {
        (self.scanner.is_at_rest() && self.error.is_none())
            .then_some((self.scanner.position, self.scanner.mode))
    }

    /// Takes one step, when `steps` have been taken. `None` if an error stands.
    #[inline]
    pub fn step(&mut self, setup: &Setup, steps: Step) -> Option<LexerEvent> {
        let (lexer, text) = (&setup.language.lexer, &setup.input.text);
        let event = match self.scanner.step(lexer, text) {
            Scanned::Read { character, from, to } => LexerEvent::Read { character, from, to },
            Scanned::Finished { terminal, span, state, reached } => {
                let origin =
                    if std::mem::take(&mut self.mended) { Origin::Mended } else { Origin::Read };
                match terminal {
                    Some(terminal) => LexerEvent::Token {
                        token: Token { terminal, span, origin },
                        state,
                        reached,
                    },
                    None => LexerEvent::Skip { span, state, reached },
                }
            }
            Scanned::End => {
                let (terminal, span) = (setup.language.grammar.end(), Span::empty(text.len()));
                let token = Token { terminal, span, origin: Origin::Read };
                LexerEvent::Token { token, state: self.scanner.state, reached: span.end }
            }
            Scanned::Stuck(span) => return self.recover(setup, span, steps),
        };
        self.error = None;
        Some(event)
    }

    fn recover(&mut self, setup: &Setup, span: Span, steps: Step) -> Option<LexerEvent> {
        let (lexer, text, state) = (&setup.language.lexer, &setup.input.text, self.scanner.state);
        let Some(error) = self.error else {
            self.error = Some(steps.saturating_add(1));
            return Some(LexerEvent::Error { span, state });
        };
        let is_inside = span.start > self.scanner.start;
        let event = match setup.settings.lexer_at(error) {
            LexerRecovery::Skip if !span.is_empty() => {
                self.scanner.drop_text(lexer, text, span);
                LexerEvent::DropText { span, state }
            }
            LexerRecovery::Insert if is_inside => {
                let (_, to) = lexer.completion(state, text[span.start..].chars().next())?;
                self.scanner.enter(lexer, to);
                LexerEvent::InsertText { at: span.start, from: state, to }
            }
            _ => return None,
        };
        self.mended |= is_inside;
        Some(event)
    }

    /// Takes up to `most` transitions, and says how many.
    #[inline]
    pub fn take_transitions(&mut self, setup: &Setup, most: usize) -> usize {
        let taken = self.scanner.take_transitions(&setup.language.lexer, &setup.input.text, most);
        if taken > 0 {
            self.error = None;
        }
        taken
    }

    /// The next token, unless an error comes first. Its steps are added to `steps`.
    pub fn next_token(&mut self, setup: &Setup, steps: &mut Step) -> Option<Token> {
        loop {
            *steps += self.take_transitions(setup, usize::MAX) as Step + 1;
            let event = self.step(setup, Step::MAX).map(Event::Lexer).filter(Event::is_routine)?;
            if let Some(token) = event.finished_token() {
                return Some(token);
            }
        }
    }

    /// The tokens to come, up to `$` or an error that stands, within about `bytes` of input.
    pub fn tokens<'a>(
        &self,
        setup: &'a Setup,
        bytes: usize,
    ) -> impl Iterator<Item = Token> + use<'a> {
        let (mut lexing, mut left) = (self.clone(), bytes);
        std::iter::from_fn(move || {
            loop {
                left = (left - lexing.take_transitions(setup, left)).checked_sub(1)?;
                // The user can have made no choice at `Step::MAX`, so the mode of the whole run applies.
                if let LexerEvent::Token { token, .. } = lexing.step(setup, Step::MAX)? {
                    left = if token.terminal == setup.language.grammar.end() { 0 } else { left };
                    return Some(token);
                }
            }
        })
    }
}
