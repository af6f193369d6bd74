//! Reads a grammar file in whatever notation its author used.
//!
//! Each question about the notation is settled once, from the whole file, unless a directive
//! answers it. The stages, in order:
//!
//! 1. `yacc`, `directives` and `comments` blank out all that is not a rule;
//! 2. `lines` finds the arrow, `headers` takes out symbol lists, `layout` gathers the rest into
//!    rules, and `annotations` trims those;
//! 3. `pieces` cuts each right side into words, quoted texts, patterns and signs;
//! 4. `notation` decides on EBNF and spacing, and `items` parses the right sides accordingly;
//! 5. `epsilon` finds the way the file writes the empty string;
//! 6. `build` turns it all into plain productions and token definitions.

mod annotations;
mod blocks;
mod build;
mod comments;
mod directives;
mod epsilon;
mod headers;
mod heads;
mod items;
mod layout;
mod lines;
mod literal;
mod notation;
mod pieces;
mod ranges;
mod sheet;
mod start;
mod terminals;
#[cfg(test)]
mod tests;
mod yacc;

use std::sync::Arc;

use super::Grammar;
use crate::limits;
use crate::source::{Diagnostic, Source, Span, unify_line_ends};
use sheet::Sheet;
pub(crate) use terminals::built_in_tokens;

/// What the reader has to tell about a file besides its grammar.
#[derive(Default)]
struct Findings {
    /// Phrases for the one line on how the file was read.
    reading: Vec<String>,
    warnings: Vec<Diagnostic>,
}

impl Findings {
    fn read_as(&mut self, phrase: impl Into<String>) {
        self.reading.push(phrase.into());
    }

    fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.warnings.push(Diagnostic::new(span, message).help(help));
    }
}

/// Reads `source`. The text that the result's spans refer to comes back in either case.
pub(crate) fn read(source: Source) -> Result<Grammar, (Arc<Source>, Diagnostic)> {
    let source = Arc::new(Source::new(source.name, unify_line_ends(source.text)));
    read_stages(&source).map_err(|error| (source, error))
}

fn read_stages(source: &Arc<Source>) -> Result<Grammar, Diagnostic> {
    if source.text.len() > limits::GRAMMAR_BYTES {
        return Err(too_many(Span::default(), limits::GRAMMAR_BYTES, "bytes"));
    }
    let mut findings = Findings::default();
    let mut sheet = Sheet::new(&source.text);
    let is_yacc = yacc::strip(&mut sheet, &mut findings)?;
    comments::strip_leading_blocks(&mut sheet);
    let mut directives = directives::take(&mut sheet, &mut findings)?;
    if is_yacc {
        directives.notation.assume_yacc();
    }
    comments::strip(&mut sheet, &directives.notation, &mut findings);

    let mut rules = layout::rules(&sheet, &mut directives, &mut findings)?;
    let names = pieces::Names::new(&rules, &directives);
    annotations::strip(&mut sheet, &mut rules, &names, &mut findings);
    let bodies: Vec<_> = rules.iter().map(|rule| pieces::cut(&sheet, rule, &names)).collect();
    let notation = notation::decide(&bodies, &names, &directives.notation, &mut findings);
    let rules = (rules.iter().zip(bodies))
        .map(|(rule, body)| items::parse(rule, body, notation, &names))
        .collect::<Result<Vec<_>, _>>()?;
    let mut rules = blocks::choose(rules, &source.text, &directives.notation, &mut findings)?;
    epsilon::remove(&mut rules, &names, &directives.notation, &mut findings);
    let start = start::settle(&mut rules, &directives, &mut findings)?;
    build::build(source, rules, &start, directives, findings)
}

fn too_many(span: Span, limit: usize, what: &str) -> Diagnostic {
    Diagnostic::new(span, format!("the grammar is over the limit of {limit} {what}"))
        .help("split it, or cut it down to the part you want to look at")
}
