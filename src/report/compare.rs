//! One input under every pair of recovery modes.

use serde::Serialize;

use super::grid::Grid;
use crate::machine::{
    Event, LexerRecovery, Machine, ParserRecovery, Settings, Setup, Step, Verdict, mended,
};
use crate::source::visible;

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
}

pub(crate) fn pairs() -> impl Iterator<Item = (LexerRecovery, ParserRecovery)> {
    LexerRecovery::ALL
        .into_iter()
        .flat_map(|lexer| ParserRecovery::ALL.map(|parser| (lexer, parser)))
}

/// The run of `setup`'s input under `modes` alone, without any choices.
pub(crate) fn outcome(setup: &Setup, (lexer, parser): (LexerRecovery, ParserRecovery)) -> Outcome {
    let mut machine = setup.language.machine(setup.input.clone(), Settings::new(lexer, parser));
    let events: Vec<Event> = std::iter::from_fn(|| machine.run(Step::MAX)).collect();
    let verdict = machine.verdict().unwrap_or(Verdict::Rejected);
    Outcome {
        lex: lexer.to_string(),
        syn: parser.to_string(),
        verdict: verdict.to_string(),
        errors: machine.counts().errors,
        tokens_lost: machine.counts().lost + unreached(&machine),
        repaired: (verdict == Verdict::Recovered)
            .then(|| mended::repaired(machine.setup(), events))
            .flatten(),
    }
}

/// The tokens after the error that stood, reading past any bad characters.
fn unreached(machine: &Machine) -> u64 {
    let settings = Settings::new(LexerRecovery::Skip, ParserRecovery::Off);
    let lenient =
        machine.under(&std::sync::Arc::new(Setup { settings, ..Setup::clone(machine.setup()) }));
    lenient.remaining(usize::MAX).filter(|token| !token.span.is_empty()).count() as u64
}

pub(crate) fn grid(outcomes: &[Outcome], text_columns: usize) -> Grid {
    let header =
        ["lexer", "parser", "verdict", "errors", "lost", "repaired"].map(String::from).to_vec();
    let row = |outcome: &Outcome| {
        let Outcome { lex, syn, verdict, errors, tokens_lost, repaired } = outcome;
        let repaired = visible::clipped(repaired.as_deref().unwrap_or_default(), text_columns);
        vec![
            lex.clone(),
            syn.clone(),
            verdict.clone(),
            errors.to_string(),
            tokens_lost.to_string(),
            repaired,
        ]
    };
    Grid([header].into_iter().chain(outcomes.iter().map(row)).collect())
}
