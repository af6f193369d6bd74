//! The JSON of `parse` and `check`, and how any JSON is written.

use std::io::{self, Write};
use std::sync::Arc;

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::faults::Fault;
use super::{advice, conflicts};
use crate::analysis::TerminalSet;
use crate::diagnosis::{self, Blame, Cause, Depth, Diagnosis, Examples, Studied};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::machine::mended::Mending;
use crate::machine::{Language, Machine, Reach, Step, Verdict};
use crate::source::{Diagnostic, visible};

/// Also escapes the characters that JSON allows but a terminal would act on.
struct Safe;

impl serde_json::ser::Formatter for Safe {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        let mut done = 0;
        for (at, found) in fragment.match_indices(visible::is_unsafe) {
            out.write_all(&fragment.as_bytes()[done..at])?;
            found.encode_utf16().try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
            done = at + found.len();
        }
        out.write_all(&fragment.as_bytes()[done..])
    }
}

pub(super) fn write(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, Safe))?)
}

/// Writes `value` as one line.
pub(crate) fn write_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    write(out, value)?;
    out.write_all(b"\n")
}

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
    guesses: Option<&'a [crate::grammar::Guess]>,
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
pub(crate) fn write_parse(machine: &mut Machine, out: &mut dyn Write) -> io::Result<()> {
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
    let sentence = blame.map(|blame| matches!(blame, Blame::Grammar(_)));
    let is_asked = verdict == Verdict::Accepted && setup.language.options.k == Reach::Any;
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

pub(crate) fn check(language: &Arc<Language>, diagnosis: &Diagnosis) -> Value {
    let Language { grammar, analysis, options, .. } = &**language;
    let rule_name = |rule| grammar.name(Symbol::Nonterminal(rule));
    let name = |terminal| grammar.name(Symbol::Terminal(terminal));
    let names = |terminals: &[TerminalId]| {
        terminals.iter().map(|&terminal| name(terminal)).collect::<Vec<_>>()
    };
    let by_rule = |value: &dyn Fn(NonterminalId) -> Value| -> Map<String, Value> {
        grammar.nonterminal_ids().map(|rule| (rule_name(rule).into(), value(rule))).collect()
    };
    let set = |set: &TerminalSet| set.iter().map(name).collect::<Value>();
    let row = |rule| {
        let cells = grammar
            .terminal_ids()
            .map(|terminal| (name(terminal), analysis.table.numbers(rule, terminal)));
        cells.filter(|(_, numbers)| !numbers.is_empty()).collect::<Value>()
    };
    let productions = grammar.production_ids().map(|production| {
        let rhs: Vec<_> =
            grammar.rhs(production).iter().map(|&symbol| grammar.name(symbol)).collect();
        let lhs = rule_name(grammar.lhs(production));
        json!({"number": production.number(), "lhs": lhs, "rhs": rhs})
    });
    let kind = |symbol: &Symbol| symbol.terminal().map_or("nonterminal", |_| "terminal");
    let kinds = grammar.productions.iter().map(|own| own.rhs.iter().map(kind).collect::<Value>());
    let least_k = |depth: &Depth| if let Depth::Settled(k) = depth { Some(*k) } else { None };
    let examples = Examples::new(language);
    let conflicts =
        diagnosis.unsettled(options.k).map(|studied @ Studied { conflict, depth, .. }| {
            let example = examples.reaching(conflict.rule, conflict.terminals[0]);
            json!({
                "kind": conflict.kind.to_string(),
                "nonterminal": rule_name(conflict.rule),
                "terminals": names(&conflict.terminals),
                "productions": analysis.table.numbers(conflict.rule, conflict.terminals[0]),
                "example": example.as_ref().and_then(|example| Some(&example.run.as_ref()?.text)),
                "example_tokens": example.as_ref().map(|example| names(&example.terminals)),
                "least_k": least_k(depth),
                "cure": conflicts::cure(language, studied),
            })
        });
    let located = |kind: &str, diagnostic: &Diagnostic| {
        let place = grammar.source.place(diagnostic.span.start);
        json!({
            "kind": kind,
            "line": place.line,
            "column": place.column,
            "message": diagnostic.message,
            "help": diagnostic.help,
        })
    };
    let warnings = grammar.warnings.iter().map(|warning| located("reading", warning));
    let problems =
        diagnosis.problems.iter().map(|problem| located(problem.kind.into(), &problem.diagnostic));
    let terminals = grammar.terminal_ids().filter(|&terminal| terminal != grammar.end());
    let nullable = grammar.nonterminal_ids().filter(|&rule| analysis.sets.nullable[rule]);
    json!({
        "start": rule_name(grammar.start),
        "ll1": analysis.is_ll1(),
        "doubt": grammar.doubt,
        "nonterminals": grammar.nonterminal_ids().map(rule_name).collect::<Value>(),
        "terminals": terminals.map(name).collect::<Value>(),
        "nullable": nullable.map(rule_name).collect::<Value>(),
        "productions": productions.collect::<Value>(),
        "rhs_kinds": kinds.collect::<Value>(),
        "first": by_rule(&|rule| set(&analysis.sets.first[rule])),
        "follow": by_rule(&|rule| set(&analysis.sets.follow[rule])),
        "table": by_rule(&row),
        "conflicts": conflicts.collect::<Value>(),
        "k": options.k,
        "least_k": least_k(&diagnosis.depth()),
        "problems": warnings.chain(problems).collect::<Value>(),
        "reading": grammar.reading,
        "ambiguity": diagnosis.witness.as_ref().map(|witness| {
            let numbers = witness.derivations.each_ref().map(|own| own.iter().map(|p| p.number()).collect::<Value>());
            json!({"tokens": names(&witness.tokens), "derivations": numbers})
        }),
        "unambiguous": diagnosis.cause() < Some(Cause::Unknown),
    })
}
