//! One input under every pair of recovery modes.

use std::io::{self, Write};

use serde::Serialize;

use super::changes;
use crate::machine::mended::Mending;
use crate::machine::{
    Event, LexerEvent, LexerRecovery, Machine, ParserRecovery, Settings, Setup, Step, Verdict,
};
use crate::report::formats::grid::{Grid, Layout};
use crate::source::{Span, visible};

pub(crate) const HEADER: [&str; 6] = ["lexer", "parser", "verdict", "errors", "lost", "repaired"];
pub(crate) const NO_LEXICAL_ERROR: &str =
    "There is no lexical error, so the lexer's modes make no difference.";
/// In a table, the repaired text is cut to this width.
const TEXT_COLUMNS: usize = 100;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Outcome {
    pub lex: String,
    pub syn: String,
    pub verdict: String,
    pub errors: u64,
    /// Tokens of the input that were discarded or replaced, or not reached because an error stood. A word
    /// that fits no token counts as one.
    pub tokens_lost: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repaired: Option<String>,
    /// For a table: what was changed, or where the run stopped.
    #[serde(skip)]
    pub gist: String,
    #[serde(skip)]
    has_lexical_error: bool,
}

pub(crate) fn pairs(
    setup: &Setup,
) -> impl Iterator<Item = (LexerRecovery, ParserRecovery)> + use<> {
    let modes = ParserRecovery::under(setup.language.options.parser);
    LexerRecovery::ALL
        .into_iter()
        .flat_map(move |lexer| modes.iter().map(move |&parser| (lexer, parser)))
}

/// The run of `setup`'s input under each of the [`pairs`], without any choices.
pub(crate) fn outcomes(setup: &Setup) -> impl Iterator<Item = Outcome> {
    // Without an error, the modes make no difference.
    let mut clean: Option<Outcome> = None;
    pairs(setup).map(move |modes| match clean.clone() {
        Some(clean) => Outcome { lex: modes.0.to_string(), syn: modes.1.to_string(), ..clean },
        None => {
            let outcome = outcome(setup, modes);
            clean = (outcome.errors == 0).then(|| outcome.clone());
            outcome
        }
    })
}

fn outcome(setup: &Setup, (lexer, parser): (LexerRecovery, ParserRecovery)) -> Outcome {
    let mut machine = setup.language.machine(setup.input.clone(), Settings::new(lexer, parser));
    let mut mending = Mending::new(setup);
    let (mut stop, mut dropped) = (None, Vec::<Span>::new());
    while let Some(event) = machine.run(Step::MAX) {
        mending.note(&event);
        if let Event::Lexer(LexerEvent::DropText { span, .. }) = event {
            match dropped.last_mut().filter(|last| last.end == span.start) {
                Some(last) => last.end = span.end,
                None => dropped.push(span),
            }
        }
        stop = event.span().filter(|_| event.is_error()).or(stop);
    }
    let verdict = machine.verdict().unwrap_or(Verdict::Rejected);
    let repaired = (verdict == Verdict::Recovered).then(|| mending.repaired()).flatten();
    let gist = match (&repaired, stop.filter(|_| verdict == Verdict::Rejected)) {
        (Some(text), _) => visible::clipped(&changes::gist(&setup.input.text, text), TEXT_COLUMNS),
        (_, Some(stop)) => format!("(stops at {})", setup.input.place(stop.start)),
        _ if verdict == Verdict::Recovered => "(no text: a rule was taken as missing)".into(),
        _ => "(nothing to repair)".into(),
    };
    Outcome {
        lex: lexer.to_string(),
        syn: parser.to_string(),
        verdict: verdict.to_string(),
        errors: machine.counts().errors,
        tokens_lost: machine.counts().lost
            + unreached(&machine)
            + dropped.into_iter().filter(|&span| is_a_word(&setup.input.text, span)).count() as u64,
        repaired,
        gist,
        has_lexical_error: machine.counts().lexer_troubles > 0,
    }
}

/// Whether `span` has white space or an end of `text` on both sides.
fn is_a_word(text: &str, span: Span) -> bool {
    let sides = [text[..span.start].chars().next_back(), text[span.end..].chars().next()];
    sides.into_iter().flatten().all(char::is_whitespace)
}

/// The tokens after the error that stood, and the words there that fit no token.
fn unreached(machine: &Machine) -> u64 {
    let (setup, settings) =
        (machine.setup(), Settings::new(LexerRecovery::Skip, ParserRecovery::Off));
    let (lenient, text) = (machine.under(&setup.with(settings)), &setup.input.text);
    let (mut count, mut at) =
        (0, machine.ahead().front().map_or(machine.scanner().start, |next| next.span.start));
    for token in lenient.remaining(usize::MAX) {
        // Between two tokens there is only what is skipped, and what fits no token.
        let mut misfit = None;
        while at < token.span.start {
            let skipped = setup
                .language
                .lexer
                .longest(Default::default(), &text[at..token.span.start])
                .filter(|found| found.0 > 0);
            let end = skipped.map_or(setup.input.character(at).end, |found| at + found.0);
            misfit = if skipped.is_some() { None } else { misfit.or(Some(at)) };
            count += u64::from(misfit.is_some_and(|start| is_a_word(text, Span::new(start, end))));
            at = end;
        }
        (count, at) = (count + u64::from(!token.span.is_empty()), token.span.end);
    }
    count
}

/// How many of the rows are worth showing: only those with the lexer's recovery off, if none has a lexical error.
pub(crate) fn worth_showing(setup: &Setup, outcomes: &[Outcome]) -> usize {
    let first = ParserRecovery::under(setup.language.options.parser).len();
    let is_lexical = outcomes.iter().any(|outcome| outcome.has_lexical_error);
    if is_lexical { pairs(setup).count() } else { first }
}

pub(crate) fn write(setup: &Setup, outcomes: Vec<Outcome>, out: &mut dyn Write) -> io::Result<()> {
    let (count, all) = (worth_showing(setup, &outcomes), outcomes.len());
    let rows = outcomes.into_iter().take(count).map(row);
    Grid([HEADER.map(String::from).into()].into_iter().chain(rows).collect())
        .write(Layout::Text, out)?;
    if count < all { writeln!(out, "{NO_LEXICAL_ERROR}") } else { Ok(()) }
}

pub(crate) fn row(outcome: Outcome) -> Vec<String> {
    let Outcome { lex, syn, verdict, errors, tokens_lost, gist, .. } = outcome;
    // A run that stops at the very end has left no token unread, but has not got off lightly.
    let lost = if verdict == "rejected" && tokens_lost == 0 {
        "-".into()
    } else {
        tokens_lost.to_string()
    };
    vec![lex, syn, verdict, errors.to_string(), lost, gist]
}
