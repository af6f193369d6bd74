//! Files of another kind that may carry a grammar: source code, and JSON.

use super::sheet::Sheet;
use super::{docstrings, heads, literal};
use crate::source::{Diagnostic, Span};

/// The fewest rules that make a comment a grammar.
const FEWEST: usize = 3;

/// The inside of the block comment that has the most rules, or the last of several such.
pub(super) fn comment(text: &str) -> Option<Span> {
    let is_rule = |line: &&str| heads::starts_strong(line.trim_start_matches([' ', '\t', '*']));
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(start) = text[at..].find("/*").map(|open| at + open + 2)
        && let Some(length) = text[start..].find("*/")
    {
        at = start + length;
        found.push((text[start..at].lines().filter(is_rule).count(), Span::new(start, at)));
    }
    found.into_iter().filter(|own| own.0 >= FEWEST).max_by_key(|own| own.0).map(|own| own.1)
}

/// Whether the file has a list after a key in quotes, and no rule with a strong arrow.
pub(super) fn has_table(sheet: &Sheet) -> bool {
    let is_entry = |(at, _): (usize, _)| {
        sheet.text[..at].trim_end_matches([' ', '\t']).ends_with(['"', '\''])
            && sheet.text[at + 1..].trim_start().starts_with('[')
    };
    sheet.text.match_indices(':').any(is_entry)
        && !docstrings::is_program(sheet)
        && !sheet.lines().iter().any(|&line| heads::starts_strong(sheet.get(line)))
}

/// A table that `tables` can't read, though `"E": [["T", "R"]],` is a line of it, would pass for EBNF.
pub(super) fn refuse_table(sheet: &Sheet) -> Result<(), Diagnostic> {
    let entry = |line: &str| {
        let (_, length) = literal::quoted(line)?;
        let list = line[length..].trim_start().strip_prefix(':')?.trim_start().strip_prefix('[')?;
        list.trim_start().starts_with(['[', '"', '\'']).then_some(())
    };
    let lines = sheet.lines();
    let entries: Vec<_> =
        lines.iter().filter(|&&line| entry(sheet.written(line)).is_some()).collect();
    let commas = entries.iter().filter(|&&&line| sheet.written(line).ends_with("],")).count();
    if commas < FEWEST || lines.iter().any(|&line| heads::starts_strong(sheet.written(line))) {
        return Ok(());
    }
    let help = "write a rule a line, as in  list -> item list | ε ; a table is read if it is in braces, and each entry is like \"E\": [[\"T\", \"R\"], []]";
    Err(Diagnostic::new(*entries[0], "this is a table in a program, and not a grammar's rules")
        .help(help))
}

/// Its keys would pass for left sides, and its commas and brackets for terminals.
pub(super) fn refuse_json(text: &str) -> Result<(), Diagnostic> {
    let start = text.len() - text.trim_start().len();
    if !text[start..].starts_with(['{', '['])
        || serde_json::from_str::<serde_json::Value>(text).is_err()
    {
        return Ok(());
    }
    let help = "write a rule a line, as in  list -> item list | ε ; if this is the input, name the grammar before it";
    Err(Diagnostic::new(Span::new(start, start + 1), "this is JSON, and not a grammar's rules")
        .help(help))
}
