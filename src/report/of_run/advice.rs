//! What else there is to say of an error: why the lexer chose as it did, and what would get further.

use std::sync::Arc;

use super::faults;
use super::faults::Fault;
use crate::diagnosis::Blame;
use crate::grammar::{Notation, Pattern, TerminalKind, UNDEFINED};
use crate::guess::{self, Scope};
use crate::limits;
use crate::machine::{
    Event, Language, LexerEvent, Machine, Mode, Options, Reach, Settings, Setup, Step,
};
use crate::source::{Span, listed, visible};

/// That an input was accepted with a token whose kind only the scanner's code knows, if it was.
pub(crate) fn unsure_kind(setup: &Setup) -> Option<String> {
    let Setup { language, input, .. } = setup;
    let token = language.lexer.has_kinds().then(|| {
        Machine::new(setup.clone()).remaining(usize::MAX).find(|token| token.kinds.is_some())
    })??;
    let kinds =
        listed(token.all_kinds(&language.lexer).map(|kind| language.words.terminal(kind)), "or");
    Some(format!(
        "the scanner's code decides whether {} at {} is {kinds}. Such tokens were taken for what fits, so your own parser may still reject the input; --token-file takes the real ones",
        visible::cited(input.slice(token.span)),
        input.place(token.span.start)
    ))
}

/// What the user's scanner may have to do with an error: a rule near it that is not followed in full, or one that
/// reports an error of its own.
pub(crate) fn scanner_rule(machine: &Machine, fault: &Fault) -> Option<String> {
    let grammar = &machine.setup().language.grammar;
    let is_undefined = fault
        .event
        .token()
        .is_some_and(|token| grammar.terminals[token.terminal].name == UNDEFINED);
    let undefined = || {
        format!(
            "{UNDEFINED} is a text at which the scanner stops with an error, or a character that the grammar lacks"
        )
    };
    machine
        .doubt(fault.span)
        .map(|doubt| doubt.on_one_line(&grammar.source))
        .or(is_undefined.then(undefined))
}

/// That the user's own parser would not have read the token at an error, if it is one for OCaml that has its phrase.
pub(crate) fn first_phrase(setup: &Setup, fault: &Fault) -> Option<String> {
    let grammar = &setup.language.grammar;
    let may_stop = grammar.notation == Notation::Menhir
        && fault.event.is_syntax_error()
        && fault.expected == [grammar.end()]
        && !grammar.uses_the_end();
    may_stop.then(|| {
        "an OCaml parser returns here, since it reads one phrase for each call; parsestep wants one phrase as the whole input".into()
    })
}

/// Why the token at a syntax error is not one that was expected, if its text suggests that it is.
pub(crate) fn lost_contest(setup: &Setup, fault: &Fault) -> Option<String> {
    let Language { lexer, words, options, .. } = &*setup.language;
    let token = fault.event.token().filter(|_| fault.event.is_syntax_error())?;
    let text = Some(setup.input.slice(token.span))
        .filter(|text| !text.is_empty() && !options.token_names)?;
    let (cited, expected) = (visible::cited(text), || fault.expected.iter().copied());
    let is_tie =
        |&other: &_| lexer.fixed_text(other).is_none() && setup.language.could_match(other, text);
    if let Some(loser) = expected().find(is_tie) {
        let winner = match lexer.fixed_text(token.terminal) {
            _ if token.kinds.is_some() => return None,
            Some(_) => "fixed text".into(),
            None => format!("{}, defined first,", words.terminal(token.terminal)),
        };
        return Some(format!(
            "{cited} would do for {}, but {winner} wins a tie",
            words.terminal(loser)
        ));
    }
    let before = &setup.input.text[..token.span.start];
    let word_before =
        before.trim_end().rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    expected().filter_map(|other| lexer.fixed_text(other)).find_map(|fixed| {
        let is_in_word =
            fixed.len() > 1 && word_before.len() > fixed.len() && word_before.ends_with(fixed);
        let whole = if text.len() > fixed.len() && text.starts_with(fixed) {
            text
        } else {
            is_in_word.then_some(word_before)?
        };
        Some(format!(
            "the longest match takes {} whole, and with it {}",
            visible::cited(whole),
            visible::cited(fixed)
        ))
    })
}

fn first_error(language: &Arc<Language>, setup: &Setup) -> Option<Span> {
    let mut machine = language.machine(setup.input.clone(), Settings::default());
    machine.is_ambiguous().is_none().then(|| machine.run(Step::MAX)?.span())?
}

/// What a pick at a conflict had to do with the errors of the run that `machine` has ended.
pub(crate) fn pick_warning(machine: &Machine, blame: Option<Blame>) -> Option<String> {
    let setup = machine.setup();
    let is_lexical = matches!(machine.failed_mode(), Some(Mode::Lexer(_)));
    (machine.counts().parser_troubles > 0 && !is_lexical).then_some(())?;
    let last = machine.last_pick().map(|pick| faults::pick(setup, pick));
    Some(match blame {
        Some(Blame::Grammar(None)) => {
            "the input is a sentence of the grammar, though this parser rejects it".into()
        }
        Some(Blame::Grammar(Some(pick))) => {
            format!(
                "the input is a sentence of the grammar, but {} led the parser to a dead end",
                faults::pick(setup, pick)
            )
        }
        Some(Blame::Input(span)) => {
            format!(
                "the conflicts are not to blame: the input is no sentence, since none goes on as it does at {}",
                setup.input.place(span.start)
            )
        }
        Some(Blame::Cell(decision)) => super::disputes::loss(setup, decision?)?,
        None => format!("{} may be the cause", last?),
    })
}

/// Says so if the tokens were guessed without a look at the part of the input that has the `error`.
pub(crate) fn past_the_guess(setup: &Setup, error: Span) -> Option<String> {
    let Language { grammar, options, .. } = &*setup.language;
    let was_guessed = options.guesses && !options.token_names && guess::is_open(grammar);
    (was_guessed && error.end > guess::sample(&setup.input.text).len()).then(|| {
        format!(
            "tokens and comments are guessed from the first {} KiB of the input only; if a new kind starts here, add its %token or %skip line to those that parsestep tokens prints",
            limits::GUESS_BYTES >> 10
        )
    })
}

/// Like [`past_the_guess`], for the first error of a run.
pub(crate) fn first_error_past_the_guess(setup: &Setup) -> Option<String> {
    let is_long = setup.language.options.guesses && setup.input.text.len() > limits::GUESS_BYTES;
    past_the_guess(setup, is_long.then(|| first_error(&setup.language, setup))??)
}

/// What `--auto` would do for a run with errors, if it gets further.
pub(crate) fn auto(setup: &Setup, scope: &Scope) -> Option<String> {
    let (language, text) = (&setup.language, &setup.input.text);
    let guessed =
        guess::fitted_within(language, Options { guesses: true, ..language.options }, text, scope);
    let (helped, has_guessed) =
        (guessed.with_reach(Reach::Any), guessed.grammar.guesses != language.grammar.guesses);
    let looks_further = helped.looks_far() && !language.looks_far();
    let error = (has_guessed || looks_further).then(|| first_error(language, setup))??;
    let outcome = match first_error(&helped, setup) {
        None => "accepts the input".into(),
        Some(later) if later.start > error.start => {
            format!("gets to {}", setup.input.place(later.start))
        }
        Some(_) => return None,
    };
    let cause = has_guessed
        .then(|| cause(setup, &helped, error))
        .flatten()
        .map(|cause| format!("{cause}; "));
    let deeds = match (has_guessed, looks_further) {
        (true, true) => "guesses the tokens and looks as far ahead as it takes",
        (true, false) => "guesses the tokens",
        (false, _) => "looks as far ahead as it takes (-k any)",
    };
    Some(format!("{}--auto {deeds}, and {outcome}", cause.unwrap_or_default()))
}

/// What the grammar lacks at `error`, going by how `helped` reads the input up to there.
fn cause(setup: &Setup, helped: &Arc<Language>, error: Span) -> Option<String> {
    let (written, input) = (&setup.language.grammar, &setup.input);
    let mut machine = helped.machine(input.clone(), Settings::default());
    let events =
        std::iter::from_fn(|| machine.step_past_transitions(Step::MAX)).filter(Event::is_lexical);
    let mut latest = None;
    for event in events {
        let span = event.span()?;
        match event {
            Event::Lexer(LexerEvent::Token { token, .. }) => {
                let name = &helped.grammar.terminals[token.terminal].name;
                let shown = visible::escaped(name);
                let is_as_written =
                    input.slice(span) == name || token.terminal == helped.grammar.end();
                latest = match written.terminal_named(name) {
                    _ if is_as_written => latest,
                    None => {
                        Some(format!("{shown} is a rule, so the lexer knows only its characters"))
                    }
                    Some(terminal) if written.terminals[terminal].kind == TerminalKind::Literal => {
                        Some(format!("{shown} matches only the text {}", visible::cited(name)))
                    }
                    Some(terminal) if setup.language.could_match(terminal, input.slice(span)) => {
                        latest
                    }
                    Some(_) => Some(format!(
                        "the built-in {shown} does not match {}",
                        faults::found_text(setup, span)
                    )),
                };
            }
            _ if span.end <= error.start => {}
            _ if !input.slice(span).trim().is_empty() => {
                return Some(format!(
                    "no %skip line passes over {}",
                    faults::found_text(setup, span)
                ));
            }
            _ => {
                let definition = written
                    .lexicon
                    .definitions
                    .iter()
                    .find(|definition| definition.terminal.is_none());
                let skip =
                    definition.map(|definition| &definition.pattern).map(Pattern::to_string)?;
                return Some(format!("%skip {skip} has taken the place of white space"));
            }
        }
        if span.end > error.start {
            break;
        }
    }
    latest
}
