//! The lexer's steps as events, with the two lexer recovery modes, `skip` and `insert`.

use std::hash::Hash;

use super::listed::Listed;
use crate::grammar::ModeId;
use crate::lexer::{Effect, EffectId, Lexer, Scanned, Scanner};
use crate::machine::counts::Step;
use crate::machine::event::{Event, LexerEvent, Origin, Token};
use crate::machine::settings::LexerRecovery;
use crate::machine::setup::Setup;
use crate::source::{Span, TokenList};

#[derive(Clone, Debug, PartialEq)]
pub(in crate::machine) struct Lexing {
    pub scanner: Scanner,
    /// The step that reported the error being dealt with. The error is over once the DFA moves again.
    pub error: Option<Step>,
    /// Text was dropped from or inserted into the token being read.
    mended: bool,
    listed: Option<Listed>,
    /// Where the last tokens stand if they had no text, and how many they were.
    empties: Option<(usize, u16)>,
    /// The last text that was matched by a rule that the user's own lexer may treat otherwise.
    pub doubted: Option<(Span, EffectId)>,
}

impl Lexing {
    pub fn new(Setup { language, input, .. }: &Setup) -> Self {
        Self {
            scanner: Scanner::new(&language.lexer),
            error: None,
            mended: false,
            listed: input.tokens.as_ref().map(|list| Listed::new(list, &language.grammar)),
            empties: None,
            doubted: None,
        }
    }

    /// The lexer's position and mode, if the DFA is between two tokens and no error is open.
    pub fn at_rest(&self) -> Option<(usize, ModeId)> {
        (self.scanner.is_at_rest()
            && self.error.is_none()
            && self.listed.is_none()
            && self.empties.is_none())
        .then_some((self.scanner.position, self.scanner.mode))
    }

    /// Tells how far the lexer has come from every other point of the same input.
    pub fn progress(&self) -> impl Hash + use<> {
        (self.scanner.position, self.scanner.mode, self.empties)
    }

    /// How many tokens of the token file have been handed out, if the tokens come from one.
    pub fn listed(&self) -> Option<usize> {
        self.listed.as_ref().map(|listed| listed.next)
    }

    /// Takes one step, when `steps` have been taken. `None` if an error stands.
    #[inline]
    pub fn step(&mut self, setup: &Setup, steps: Step) -> Option<LexerEvent> {
        let (lexer, text) = (&setup.language.lexer, &setup.input.text);
        let scanned = match &setup.input.tokens {
            Some(list) => self.take_listed(list, lexer),
            None => self.scanner.step(lexer, text),
        };
        let event = match scanned {
            Scanned::Read { character, from, to } => LexerEvent::Read { character, from, to },
            Scanned::Finished { terminal, span, state, reached, effect } => {
                let origin =
                    if std::mem::take(&mut self.mended) { Origin::Mended } else { Origin::Read };
                let Effect { kinds, doubt, .. } = lexer.effect(effect);
                self.doubted = doubt.as_ref().map(|_| (span, effect)).or(self.doubted);
                match terminal {
                    Some(terminal) => {
                        let kinds = (!kinds.is_empty()).then_some(effect);
                        let token = Token { terminal, span, origin, kinds, rank: self.rank(span) };
                        LexerEvent::Token { token, state, reached }
                    }
                    None => LexerEvent::Skip { span, state, reached },
                }
            }
            Scanned::End => {
                let (terminal, span) = (setup.language.grammar.end(), Span::empty(text.len()));
                let token =
                    Token { rank: self.rank(span), ..Token::new(terminal, span, Origin::Read) };
                LexerEvent::Token { token, state: self.scanner.state, reached: span.end }
            }
            Scanned::Stuck(span) => return self.recover(setup, span, steps),
        };
        self.error = None;
        Some(event)
    }

    /// The [rank](Token::rank) of the token that was just finished at `span`.
    #[inline]
    fn rank(&mut self, span: Span) -> u16 {
        let rank = self.empties.filter(|&(at, _)| at == span.start).map_or(0, |(_, count)| count);
        self.empties = span.is_empty().then_some((span.start, rank.wrapping_add(1)));
        rank
    }

    /// Hands out the next token of the file. The scanner only keeps the place.
    fn take_listed(&mut self, list: &TokenList, lexer: &Lexer) -> Scanned {
        let Some(listed) = &mut self.listed else { return Scanned::End };
        match listed.peek(list) {
            None => Scanned::End,
            Some((None, span)) => Scanned::Stuck(span),
            Some((terminal, span)) => {
                listed.next += 1;
                self.scanner.restart(lexer, span.end, ModeId::default());
                let (state, effect) = (self.scanner.state, EffectId::default());
                Scanned::Finished { terminal, span, state, reached: span.end, effect }
            }
        }
    }

    fn recover(&mut self, setup: &Setup, span: Span, steps: Step) -> Option<LexerEvent> {
        let (lexer, text, state) = (&setup.language.lexer, &setup.input.text, self.scanner.state);
        let Some(error) = self.error else {
            self.error = Some(steps.saturating_add(1));
            return Some(LexerEvent::Error { span, state });
        };
        let is_inside = span.start > self.scanner.start && self.listed.is_none();
        let event = match setup.settings.lexer_at(error) {
            LexerRecovery::Skip if self.listed.is_some() => {
                self.listed.iter_mut().for_each(|listed| listed.next += 1);
                LexerEvent::DropText { span, state }
            }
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
        if self.listed.is_some() {
            return 0;
        }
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
