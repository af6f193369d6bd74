//! The JSON of `parse`.

use std::io::{self, Write};

use serde::Serialize;

use super::faults::Fault;
use super::{advice, disputes};
use crate::diagnosis::{self, Blame};
use crate::grammar::{Guess, Symbol};
use crate::machine::mended::Mending;
use crate::machine::{Machine, Reach, Step, Verdict};
use crate::report::formats::json::write_line;

#[derive(Serialize)]
struct Parse<'a> {
    verdict: String,
    steps: Step,
    #[serde(skip_serializing_if = "Option::is_none")]
    repaired: Option<String>,
    errors: Vec<Error<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    warning: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    guesses: Option<&'a [Guess]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ambiguous: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sentence: Option<bool>,
}

#[derive(Serialize)]
struct Error<'a> {
    stage: &'static str,
    line: usize,
    column: usize,
    found: &'a str,
    expected: Vec<&'a str>,
}

/// Runs `machine` to its verdict, and writes the outcome.
pub(crate) fn write(machine: &mut Machine, out: &mut dyn Write) -> io::Result<()> {
    let setup = machine.setup().clone();
    let (mut errors, mut mending, mut warning) = (Vec::new(), Mending::new(&setup), None);
    while let Some(event) = machine.run(Step::MAX) {
        if !event.is_error() {
            mending.note(&event);
            continue;
        }
        let fault = Fault::new(machine, event);
        warning = event.is_fatal().then(|| fault.summary(&setup));
        errors.push(Error {
            stage: if event.is_lexical() { "lexer" } else { "parser" },
            line: fault.place.line,
            column: fault.place.column,
            found: fault.found(&setup),
            expected: fault
                .expected
                .iter()
                .map(|&t| setup.language.grammar.name(Symbol::Terminal(t)))
                .collect(),
        });
    }
    let verdict = machine.verdict().unwrap_or(Verdict::Rejected);
    let repaired = (verdict == Verdict::Recovered).then(|| mending.repaired()).flatten();
    let blame = (verdict != Verdict::Accepted).then(|| diagnosis::blame(&setup)).flatten();
    let warning = warning.or_else(|| advice::pick_warning(machine, blame));
    let warning =
        warning.or_else(|| (verdict == Verdict::Accepted).then(|| disputes::other_tree(&setup))?);
    let sentence = blame.map(|blame| match blame {
        Blame::Cell(decision) => {
            decision.is_some_and(|decision| disputes::is_conflict(&setup, decision))
        }
        _ => matches!(blame, Blame::Grammar(_)),
    });
    let is_asked = verdict == Verdict::Accepted
        && setup.language.options.k == Reach::Any
        && setup.language.lr.is_none();
    let ambiguous = is_asked.then(|| machine.is_ambiguous() == Some(true));
    let guesses = setup.language.options.guesses.then_some(&setup.language.grammar.guesses[..]);
    write_line(
        out,
        &Parse {
            verdict: verdict.to_string(),
            steps: machine.steps(),
            repaired,
            errors,
            warning,
            guesses,
            ambiguous,
            sentence,
        },
    )
}
