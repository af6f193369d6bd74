//! The JSON of `check`.

use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::conflicts;
use crate::analysis::TerminalSet;
use crate::diagnosis::{Cause, Depth, Diagnosis, Examples, Studied};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::machine::Language;
use crate::source::Diagnostic;

pub(crate) fn value(language: &Arc<Language>, diagnosis: &Diagnosis) -> Value {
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
    let kinds = grammar
        .productions
        .iter()
        .map(|production| production.rhs.iter().map(kind).collect::<Value>());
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
    let warnings = grammar.warnings.iter().map(|warning| located(language, "reading", warning));
    let problems = diagnosis
        .problems
        .iter()
        .map(|problem| located(language, problem.kind.into(), &problem.diagnostic));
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
            let numbers = witness.derivations.each_ref().map(|productions| productions.iter().map(|p| p.number()).collect::<Value>());
            json!({"tokens": names(&witness.tokens), "derivations": numbers})
        }),
        "unambiguous": diagnosis.cause() < Some(Cause::Unknown),
    })
}

/// One entry of a list of `problems`.
pub(crate) fn located(language: &Language, kind: &str, diagnostic: &Diagnostic) -> Value {
    let place = language.grammar.source.place(diagnostic.span.start);
    json!({
        "kind": kind,
        "line": place.line,
        "column": place.column,
        "message": diagnostic.message,
        "help": diagnostic.help,
    })
}
