//! Explains a conflict: who competes, how the token gets to each, an input, and a cure.

use std::io::{self, Write};

use super::why;
use crate::diagnosis::provenance::Provenance;
use crate::diagnosis::{Cause, Conflict, Depth, Example, Studied};
use crate::grammar::{NonterminalId, ProductionId};
use crate::limits;
use crate::machine::Language;
use crate::source::{listed, plural, visible};

const FIELD_COLUMNS: usize = 91;

/// `FIRST/FIRST in login on letter or number`.
pub(crate) fn title(language: &Language, conflict: &Conflict) -> String {
    let words = &language.words;
    let terminals = match conflict.terminals.len() {
        ..=6 => words.any_of(conflict.terminals.iter().copied()),
        count => format!(
            "{} and {} more",
            listed(conflict.terminals[..5].iter().map(|&t| words.spoken(t)), "or"),
            count - 5
        ),
    };
    format!("{} in {} on {terminals}", conflict.kind, words.rule(conflict.rule))
}

/// The EBNF that a helper rule stands for.
pub(crate) fn origin(language: &Language, rule: NonterminalId) -> Option<String> {
    let (source, defined) = (&language.grammar.source, &language.grammar.nonterminals[rule]);
    let written =
        source.slice(defined.span).split_whitespace().take(40).collect::<Vec<_>>().join(" ");
    defined.helper.then(|| {
        format!(
            "{} on line {}",
            visible::clipped(&written, 40),
            source.place(defined.span.start).line
        )
    })
}

/// The origin of a helper rule, for its first production only.
pub(crate) fn origin_beside(language: &Language, production: ProductionId) -> Option<String> {
    let rule = language.grammar.lhs(production);
    let is_first = language.grammar.nonterminals[rule].productions[0] == production;
    is_first.then(|| origin(language, rule))?
}

/// How the conflict's first terminal gets into the set of the production at `index`.
pub(crate) fn route(language: &Language, conflict: &Conflict, index: usize) -> String {
    let (production, terminal) = (conflict.productions[index], conflict.terminals[0]);
    let provenance = Provenance::new(language, terminal);
    match provenance.follow(conflict.rule).ok().filter(|_| index >= conflict.consumers) {
        Some(follows) => format!(
            "FOLLOW: it can vanish; {}",
            why::follows_in_short(language, conflict.rule, terminal, &follows)
        ),
        None => format!(
            "FIRST: it {}",
            why::starts_in_short(language, terminal, &provenance.first_by(production))
        ),
    }
}

pub(crate) fn input(language: &Language, example: Option<&Example>) -> String {
    let Some(Example { terminals, run }) = example else {
        return "none was found; the rule may be unreachable".into();
    };
    let Some(run) = run else {
        return format!(
            "the tokens {}, though no text was found that leads there",
            language.words.terminals(terminals.iter().copied())
        );
    };
    let picks = run.picks().map(|(_, number)| number);
    let text =
        if run.text.is_empty() { "the empty input".into() } else { visible::escaped(&run.text) };
    match run.choices.len() {
        0 => text.into(),
        _ => format!("{text}  (picking {} at earlier conflicts)", listed(picks, "and then")),
    }
}

pub(crate) fn cure(language: &Language, studied: &Studied) -> String {
    let Studied { conflict, depth, cause } = studied;
    let Language { grammar, words, analysis, .. } = language;
    let rule = words.rule(conflict.rule);
    if analysis.left_recursive[conflict.rule] {
        let aside =
            if *cause == Some(Cause::Ambiguity) { ". It is also ambiguous here" } else { "" };
        return format!(
            "remove the left recursion of {rule}, as parsestep fix does, or run it as it is with -k any{aside}"
        );
    }
    let consumers = &conflict.productions[..conflict.consumers];
    let first = |production: &ProductionId| grammar.rhs(*production).first().copied();
    let rewrite = match consumers {
        [] => format!("leave {rule} only one way to vanish"),
        [only] if grammar.nonterminals[conflict.rule].helper => format!(
            "as written, this part and what follows it start alike, a FIRST/FIRST clash in the EBNF; factor their common start out. If {} is always the one meant, the default will do",
            only.number()
        ),
        [only] => format!(
            "end {rule} with a token of its own, or merge it with what follows it and factor; if {} is always the one meant, as with a dangling else, the default will do",
            only.number()
        ),
        [one, others @ ..] if others.iter().any(|other| first(other) == first(one)) => {
            let prefix = first(one).map_or("", |symbol| words.symbol(symbol));
            format!("factor out the common prefix {prefix}, as parsestep fix does")
        }
        _ => {
            let mut opened: Vec<_> = consumers
                .iter()
                .filter_map(|p| first(p)?.nonterminal())
                .map(|rule| words.rule(rule))
                .collect();
            opened.truncate(4);
            format!(
                "inline {} and factor out what they start with, as parsestep fix tries",
                listed(opened, "and")
            )
        }
    };
    match (depth, cause) {
        (Depth::Settled(k), _) => format!("look at {k} tokens (-k {k}), or {rewrite}"),
        (_, Some(Cause::Ambiguity)) => {
            format!("{rewrite}. No lookahead helps, as it is ambiguous here")
        }
        (_, Some(Cause::Context(k))) => {
            format!(
                "{rewrite}. {} would do for a parser that looks at its own stack instead of FOLLOW, as -k any does",
                plural(*k, "token")
            )
        }
        (Depth::Beyond(shared), _) if !shared.is_empty() => {
            let shared = words.terminals(shared.iter().copied());
            let settles =
                if *cause == Some(Cause::Lookahead) { "settles it" } else { "may settle it" };
            format!(
                "{rewrite}. No k up to {} will do, as both allow {shared}; -k any {settles}",
                limits::LOOKAHEAD
            )
        }
        _ => rewrite,
    }
}

/// One part of a conflict's explanation, with its `name` in the margin.
pub(crate) fn write_field(name: &str, text: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut lines = visible::wrapped(text, FIELD_COLUMNS).into_iter().enumerate();
    lines.try_for_each(|(at, line)| writeln!(out, "{:>7}  {line}", if at == 0 { name } else { "" }))
}
