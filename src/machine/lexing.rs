//! The lexer's steps as events, with the two lexer recovery modes, `skip` and `insert`.

use super::{Event, LexerRecovery, Origin, Setup, Step, Token};
use crate::grammar::ModeId;
use crate::lexer::{Lexer, Scanned, Scanner};
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Lexing {
    pub scanner: Scanner,
    /// The step of the error being dealt with. It is over once the DFA moves again.
    pub error: Option<Step>,
    /// Text was dropped from or inserted into the token being read.
    mended: bool,
}

impl Lexing {
    pub fn new(lexer: &Lexer) -> Self {
        Self { scanner: Scanner::new(lexer), error: None, mended: false }
    }

    /// Its place and mode, if there is nothing else to its state.
    pub fn at_rest(&self) -> Option<(usize, ModeId)> {
        (self.scanner.is_at_rest() && self.error.is_none())
            .then_some((self.scanner.position, self.scanner.mode))
    }

    /// The step after step `steps`. `None` if an error stands.
    #[inline]
    pub fn step(&mut self, setup: &Setup, steps: Step) -> Option<Event> {
        let (lexer, text) = (&setup.language.lexer, &setup.input.text);
        let event = match self.scanner.step(lexer, text) {
            Scanned::Read { character, from, to } => Event::Read { character, from, to },
            Scanned::Finished { terminal, span, state, reached } => {
                let origin =
                    if std::mem::take(&mut self.mended) { Origin::Mended } else { Origin::Read };
                match terminal {
                    Some(terminal) => {
                        Event::Token { token: Token { terminal, span, origin }, state, reached }
                    }
                    None => Event::Skip { span, state, reached },
                }
            }
            Scanned::End => {
                let (terminal, span) = (setup.language.grammar.end(), Span::empty(text.len()));
                let token = Token { terminal, span, origin: Origin::Read };
                Event::Token { token, state: self.scanner.state, reached: span.end }
            }
            Scanned::Stuck(span) => return self.recover(setup, span, steps),
        };
        self.error = None;
        Some(event)
    }

    fn recover(&mut self, setup: &Setup, span: Span, steps: Step) -> Option<Event> {
        let (lexer, text, state) = (&setup.language.lexer, &setup.input.text, self.scanner.state);
        let Some(error) = self.error else {
            self.error = Some(steps.saturating_add(1));
            return Some(Event::LexicalError { span, state });
        };
        let is_inside = span.start > self.scanner.start;
        let event = match setup.settings.lexer_at(error) {
            LexerRecovery::Skip if !span.is_empty() => {
                self.scanner.drop_text(lexer, text, span);
                Event::DropText { span, state }
            }
            LexerRecovery::Insert if is_inside => {
                let (_, to) = lexer.completion(state, text[span.start..].chars().next())?;
                self.scanner.enter(lexer, to);
                Event::InsertText { at: span.start, from: state, to }
            }
            _ => return None,
        };
        self.mended |= is_inside;
        Some(event)
    }

    /// Takes up to `most` transitions, and says how many.
    #[inline]
    pub fn glide(&mut self, setup: &Setup, most: usize) -> usize {
        let taken = self.scanner.glide(&setup.language.lexer, &setup.input.text, most);
        if taken > 0 {
            self.error = None;
        }
        taken
    }

    /// The next token, unless an error comes first. Its steps are added to `steps`.
    pub fn next_token(&mut self, setup: &Setup, steps: &mut Step) -> Option<Token> {
        loop {
            *steps += self.glide(setup, usize::MAX) as Step + 1;
            match self.step(setup, Step::MAX).filter(Event::is_routine)? {
                Event::Token { token, .. } => return Some(token),
                _ => continue,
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
                left = (left - lexing.glide(setup, left)).checked_sub(1)?;
                // No choice is kept for the last step there is, so the general mode applies.
                if let Some(token) = lexing.step(setup, Step::MAX)?.finished_token() {
                    left = if token.terminal == setup.language.grammar.end() { 0 } else { left };
                    return Some(token);
                }
            }
        })
    }
}
