//! The commands that change the grammar or the input, and keep the place in the input.

use std::sync::Arc;

use super::{Refusal, Session, Text};
use crate::grammar::{Grammar, Notation, Parser, Request, Stored};
use crate::machine::{Language, Options, Reach, Settings, Setup, Step, Verdict};
use crate::source::Source;
use crate::timeline::breakpoint::Breakpoint;
use crate::timeline::travel::{Goal, Travel};
use crate::timeline::{Interest, Record, Timeline};
use crate::{guess, notation};

/// How many bytes two texts share at their starts, or with `rev` at their ends.
fn shared(one: impl Iterator<Item = u8>, other: impl Iterator<Item = u8>) -> usize {
    one.zip(other).take_while(|(one, other)| one == other).count()
}

/// Where a command gets its grammar from.
pub(super) enum Script {
    /// The session reads the grammar and guesses its tokens.
    Live,
    /// The grammar comes from the recording, if the command led to another grammar then. Nothing is
    /// guessed.
    Recorded(Option<Arc<Stored>>),
}

fn ready(grammar: Grammar, options: Options) -> Result<Arc<Language>, Refusal> {
    Language::new(grammar, options)
        .map_err(|(source, error)| Refusal::Grammar(error.on_one_line(&source)))
}

impl Session {
    pub(super) fn set_lookahead(&mut self, k: Reach) -> Result<Travel, Refusal> {
        let language = self.setup().language.with_reach(k.checked().map_err(Refusal::Argument)?);
        Ok(self.resume(language, self.setup().input.clone(), self.machine.matched_to()))
    }

    pub(super) fn set_parser(&mut self, parser: Parser) -> Result<Travel, Refusal> {
        let language = self.setup().language.with_parser(parser);
        let language =
            language.map_err(|(source, error)| Refusal::Grammar(error.on_one_line(&source)))?;
        let was = self.setup().language.options.parser;
        self.state.last_bottom_up = [parser, was]
            .into_iter()
            .find(|parser| parser.is_bottom_up())
            .or(self.state.last_bottom_up);
        Ok(self.resume(language, self.setup().input.clone(), self.machine.matched_to()))
    }

    pub(super) fn set_guessing(&mut self, guesses: bool) -> Result<Travel, Refusal> {
        let Setup { language, input, .. } = &**self.setup();
        let language = self.fitted(language, Options { guesses, ..language.options }, input)?;
        Ok(self.resume(language, input.clone(), self.machine.matched_to()))
    }

    pub(super) fn reload_grammar(
        &mut self,
        Text(source): &Text,
        is_fixed: bool,
    ) -> Result<Travel, Refusal> {
        let Setup { language, input, .. } = &**self.setup();
        let language = match &self.script {
            Script::Recorded(Some(stored)) => {
                ready(stored.grammar(source).map_err(Refusal::Grammar)?, language.options)?
            }
            _ => {
                // What `fix` prints is in our own notation, whatever the file's was.
                let notation = if is_fixed {
                    Some(if language.grammar.lexicon.is_beyond_plain() {
                        Notation::Strict
                    } else {
                        Notation::Plain
                    })
                } else {
                    self.first.language.grammar.request.notation
                };
                let grammar = notation::read(
                    source,
                    &Request { notation, ..language.grammar.request.clone() },
                );
                let grammar = grammar
                    .map_err(|(source, error)| Refusal::Grammar(error.on_one_line(&source)))?;
                self.fitted(&ready(grammar, language.options)?, language.options, input)?
            }
        };
        Ok(self.resume(language, input.clone(), self.machine.matched_to()))
    }

    /// `language` with its tokens guessed anew, or in a replay as they were guessed then.
    fn fitted(
        &self,
        language: &Arc<Language>,
        options: Options,
        input: &Source,
    ) -> Result<Arc<Language>, Refusal> {
        match &self.script {
            Script::Live => Ok(guess::fitted(language, options, &input.text)),
            Script::Recorded(Some(stored)) => {
                ready(stored.grammar(&language.grammar.source).map_err(Refusal::Grammar)?, options)
            }
            Script::Recorded(None) if options == language.options => Ok(language.clone()),
            Script::Recorded(None) => ready(Grammar::clone(&language.written), options),
        }
    }

    fn fitted_to(&self, input: &Source) -> Result<Arc<Language>, Refusal> {
        let language = &self.setup().language;
        self.fitted(language, language.options, input)
    }

    /// Replaces the input. The cursor stays where it was, but short of the first change, so that the effect
    /// can be watched.
    pub(super) fn edit(&mut self, Text(input): &Text) -> Result<Travel, Refusal> {
        if self.setup().input.tokens.is_some() {
            return Err(Refusal::ListedInput);
        }
        let language = self.fitted_to(input)?;
        let same = shared(self.setup().input.text.bytes(), input.text.bytes());
        let is_before_it = self.machine.scanner().position < same
            && language.grammar.guesses == self.setup().language.grammar.guesses;
        let before = self.timeline.standing_up_to(self.cursor(), Interest::Parser);
        let matched = before
            .filter_map(|record| Some(record.event.consumed()?.span.end).filter(|&end| end < same));
        let (cursor, place) = (self.cursor(), matched.take(usize::from(same > 0)).next());
        self.start_over(language, input.clone());
        Ok(match place {
            _ if is_before_it => Travel::To(cursor),
            Some(place) => Travel::Forward(0, Goal::AfterMatch(place, 0)),
            None => Travel::To(0),
        })
    }

    /// Follows the place if text was added or removed before it.
    pub(super) fn reload_input(&mut self, Text(new): &Text) -> Result<Travel, Refusal> {
        let (old, place) = (&self.setup().input, self.machine.matched_to());
        let rest = old.text.len() - place;
        let place = if shared(old.text.bytes(), new.text.bytes()) >= place {
            place
        } else if shared(old.text.bytes().rev(), new.text.bytes().rev()) >= rest {
            new.text.len() - rest
        } else {
            new.offset(old.place(place))
        };
        Ok(self.resume(self.fitted_to(new)?, new.clone(), place))
    }

    /// Starts a new run, and finds the way to as many steps after the match at `place` as the cursor
    /// is after its last.
    fn resume(&mut self, language: Arc<Language>, input: Arc<Source>, place: usize) -> Travel {
        let cursor = self.cursor();
        let is_finished = self
            .machine
            .verdict()
            .is_some_and(|verdict| verdict != Verdict::Rejected || self.machine.height() == 1);
        let is_match = |record: &Record| record.event.consumed().is_some();
        let last_match = self.timeline.standing_up_to(cursor, Interest::Parser).find(is_match);
        self.start_over(language, input);
        match last_match {
            _ if is_finished => Travel::To(Step::MAX),
            Some(last) => Travel::Forward(0, Goal::AfterMatch(place, cursor - last.step)),
            None => Travel::ShortOfAMatch(0, cursor),
        }
    }

    /// Starts a new run, with the same modes and those breakpoints that still apply.
    fn start_over(&mut self, language: Arc<Language>, input: Arc<Source>) {
        let old = self.setup().clone();
        let settings = Settings::new(old.settings.lexer, old.settings.parser);
        self.timeline = Timeline::new(Setup { language, input, settings });
        self.state.setup = self.timeline.setup().clone();
        self.state.view.folds.clear();
        let (setup, mut lost) = (&self.state.setup, Vec::new());
        self.state.breakpoints.retain_mut(|breakpoint| {
            let text = breakpoint.text(&old);
            Breakpoint::parse(&text, setup)
                .map(|same| *breakpoint = same)
                .map_err(|_| lost.push(text))
                .is_ok()
        });
        self.remark = (!lost.is_empty())
            .then(|| format!("Breakpoints that no longer apply: {}.", lost.join(", ")));
        self.place(0);
    }
}
