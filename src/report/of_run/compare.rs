//! One input under every pair of recovery modes.

use serde::Serialize;

use super::changes;
use crate::machine::mended::Mending;
use crate::machine::{LexerRecovery, Machine, ParserRecovery, Settings, Setup, Step, Verdict};
use crate::report::formats::grid::Grid;
use crate::source::visible;

pub(crate) const HEADER: [&str; 6] = ["lexer", "parser", "verdict", "errors", "lost", "repaired"];
/// In a table, the repaired text is cut to this width.
const TEXT_COLUMNS: usize = 100;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Outcome {
    pub lex: String,
    pub syn: String,
    pub verdict: String,
    pub errors: u64,
    /// Tokens of the input that were discarded or replaced, or not reached because an error stood.
    pub tokens_lost: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repaired: Option<String>,
    /// For a table: what was changed, or where the run stopped.
    #[serde(skip)]
    pub gist: String,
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
    let mut stop = None;
    while let Some(event) = machine.run(Step::MAX) {
        mending.note(&event);
        stop = event.span().filter(|_| event.is_error()).or(stop);
    }
    let verdict = machine.verdict().unwrap_or(Verdict::Rejected);
    let repaired = (verdict == Verdict::Recovered).then(|| mending.repaired()).flatten();
    let gist = match (&repaired, stop.filter(|_| verdict == Verdict::Rejected)) {
        (Some(text), _) => visible::clipped(&changes::gist(&setup.input.text, text), TEXT_COLUMNS),
        (_, Some(stop)) => format!("(stops at {})", setup.input.place(stop.start)),
        _ => String::new(),
    };
    Outcome {
        lex: lexer.to_string(),
        syn: parser.to_string(),
        verdict: verdict.to_string(),
        errors: machine.counts().errors,
        tokens_lost: machine.counts().lost + unreached(&machine),
        repaired,
        gist,
    }
}

/// The tokens after the error that stood, reading past any bad characters.
fn unreached(machine: &Machine) -> u64 {
    let settings = Settings::new(LexerRecovery::Skip, ParserRecovery::Off);
    let lenient = machine.under(&machine.setup().with(settings));
    lenient.remaining(usize::MAX).filter(|token| !token.span.is_empty()).count() as u64
}

pub(crate) fn grid(outcomes: impl Iterator<Item = Outcome>) -> Grid {
    Grid([HEADER.map(String::from).into()].into_iter().chain(outcomes.map(row)).collect())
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
