//! From a file to the grammar model: a reader gives a syntax tree, and `lower` turns that into
//! plain productions and token definitions.

pub(crate) mod bundled;
mod lower;
mod plain;
mod syntax;
mod terminals;
mod token_rules;

use std::sync::Arc;

pub(crate) use terminals::built_in_tokens;

use crate::grammar::{Grammar, Request};
use crate::limits;
use crate::source::{Diagnostic, Source, Span, unify_line_ends};

/// Reads `source`. The text that the result's spans refer to comes back in either case.
pub(crate) fn read(
    source: Source,
    request: &Request,
) -> Result<Grammar, (Arc<Source>, Diagnostic)> {
    let source = Arc::new(Source::new(source.name, unify_line_ends(source.text)));
    read_with(&source, request, &[]).map_err(|error| (source, error))
}

/// Reads the file of `grammar` again, as if the directives in `guesses` were appended to it.
pub(crate) fn reread(grammar: &Grammar, guesses: &[String]) -> Result<Grammar, Diagnostic> {
    read_with(&grammar.source, &grammar.request, guesses)
}

fn read_with(
    source: &Arc<Source>,
    request: &Request,
    guesses: &[String],
) -> Result<Grammar, Diagnostic> {
    if source.text.len() > limits::GRAMMAR_BYTES {
        return Err(syntax::too_many(Span::default(), limits::GRAMMAR_BYTES, "bytes"));
    }
    let mut syntax = plain::read(&source.text)?;
    plain::append(&mut syntax.declared, &guesses.join("\n"))?;
    if let Some(start) = &request.start {
        let name = start.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(start);
        syntax.start = syntax::start_rule(&syntax.rules, &(name.into(), Span::default()))?;
        syntax.findings.reading.retain(|phrase| !phrase.starts_with("start "));
        syntax.findings.read_as(format!("start {name}"));
    }
    Ok(Grammar {
        request: request.clone(),
        guesses: guesses.into(),
        ..lower::lower(source, syntax)?
    })
}
