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
//! 5. `epsilon` finds the way the file writes the empty string, and `start` the start symbol.

mod annotations;
mod blocks;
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
#[cfg(test)]
mod tests;
mod yacc;

use super::syntax::{Declared, Findings, Syntax, too_many};
use crate::source::{Diagnostic, Span};
use sheet::Sheet;

/// Adds what the directives in `text` declare. They have no place in the file.
pub(super) fn add_guesses(declared: &mut Declared, text: &str) -> Result<(), Diagnostic> {
    let placeless = |error| Diagnostic { span: Span::default(), ..error };
    let more = directives::take(&mut Sheet::new(text), &mut Findings::default());
    let mut more = more.map_err(placeless)?.declared;
    more.declarations.iter_mut().for_each(|declaration| declaration.span = Span::default());
    more.newline.iter_mut().for_each(|newline| newline.1 = Span::default());
    declared.add(more);
    Ok(())
}

/// Adds what the directives declare that are these `lines` of a file in another format.
pub(super) fn add_lines(
    declared: &mut Declared,
    text: &str,
    lines: &[Span],
) -> Result<(), Diagnostic> {
    let mut kept = String::new();
    for line in lines {
        kept.extend(std::iter::repeat_n('\n', line.start - kept.len()));
        kept.push_str(&text[line.range()]);
    }
    declared.add(directives::take(&mut Sheet::new(&kept), &mut Findings::default())?.declared);
    Ok(())
}

pub(super) fn read(text: &str) -> Result<Syntax, Diagnostic> {
    let mut findings = Findings::default();
    let mut sheet = Sheet::new(text);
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
    let mut rules = blocks::choose(rules, text, &directives.notation, &mut findings)?;
    epsilon::remove(&mut rules, &names, &directives.notation, &mut findings);
    let start = start::settle(&mut rules, &directives, &mut findings)?;
    Ok(Syntax { rules, start, declared: directives.declared, findings })
}
