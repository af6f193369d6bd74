//! Files of another kind that carry a grammar: source code with the rules in a comment, and a table in a
//! program or in JSON, such as `"E": [["T", "R"], []]` or `"E": ["T R", ""]`.

use super::docstrings;
use crate::notation::cursor::Cursor;
use crate::notation::plain::model::pieces::Names;
use crate::notation::plain::model::reading::Stated;
use crate::notation::plain::model::sheet::Sheet;
use crate::notation::plain::model::{derives, heads, literal};
use crate::notation::syntax::{Alternative, Atom, Declared, Findings, Item, Named, Rule};
use crate::source::{Diagnostic, Span};

/// The fewest rules that make a comment a grammar.
const FEWEST: usize = 3;

/// The inside of the block comment that has the most rules, or the last of several such.
pub(crate) fn comment(text: &str) -> Option<Span> {
    let is_rule = |line: &&str| heads::starts_strong(line.trim_start_matches([' ', '\t', '*']));
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(start) = text[at..].find("/*").map(|open| at + open + 2)
        && let Some(length) = text[start..].find("*/")
    {
        at = start + length;
        found.push((text[start..at].lines().filter(is_rule).count(), Span::new(start, at)));
    }
    found
        .into_iter()
        .filter(|&(rules, _)| rules >= FEWEST)
        .max_by_key(|&(rules, _)| rules)
        .map(|(_, inside)| inside)
}

/// Whether the file has a list after a key in quotes, and no rule with a strong arrow.
pub(crate) fn has_table(sheet: &Sheet) -> bool {
    let is_entry = |(at, _): (usize, _)| {
        sheet.text[..at].trim_end_matches([' ', '\t']).ends_with(['"', '\''])
            && sheet.text[at + 1..].trim_start().starts_with('[')
    };
    sheet.text.match_indices(':').any(is_entry)
        && !docstrings::is_program(sheet)
        && !sheet.lines().iter().any(|&line| heads::starts_strong(sheet.get(line)))
}

/// A table that [`read_table`] can't read, though `"E": [["T", "R"]],` is a line of it, would pass for EBNF.
pub(crate) fn refuse_table(sheet: &Sheet) -> Result<(), Diagnostic> {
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

/// Refuses a file that is JSON. Its keys would pass for left sides, and its commas and brackets for
/// terminals.
pub(crate) fn refuse_json(text: &str) -> Result<(), Diagnostic> {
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

/// The fewest entries that make a table.
const FEWEST_ENTRIES: usize = 2;

/// A left side, and the symbols and the place of each of its alternatives.
struct Entry {
    name: Named,
    alternatives: Vec<(Vec<Named>, Span)>,
}

/// The rules of the longest table in `text` whose entries name each other.
pub(crate) fn read_table(text: &str, findings: &mut Findings) -> Option<(Vec<Rule>, Names)> {
    let (mut cursor, mut tables) = (Cursor::new(text, Span::new(0, text.len())), Vec::new());
    while cursor.peek().is_some() {
        cursor.take_while(|c| c != '{');
        cursor.bump();
        tables.extend(
            list(&mut cursor, "}", entry).filter(|entries| entries.len() >= FEWEST_ENTRIES),
        );
    }
    let mut grammars: Vec<_> = tables.into_iter().filter_map(rules).collect();
    let longest = (0..grammars.len()).rev().max_by_key(|&at| grammars[at].0.len())?;
    let table = grammars.remove(longest);
    for (other, _) in grammars {
        let help = "only the longest is read; give this one a file of its own";
        findings.warn(other[0].span, "passed over: another table", help);
    }
    findings.read_as("BNF");
    findings.read_as("rules are a table's entries");
    Some(table)
}

fn rules(entries: Vec<Entry>) -> Option<(Vec<Rule>, Names)> {
    let sides = entries.iter().map(|entry| (entry.name.0.as_str(), false));
    let names = Names::new(sides, &Declared::default(), &Stated::default());
    let item = |(name, span): Named| {
        Item::Atom(if names.is_rule(&name) { Atom::Rule(name) } else { Atom::Bare(name) }, span)
    };
    let alternative = |(symbols, span): (Vec<Named>, Span)| {
        Alternative::new(symbols.into_iter().map(item).collect(), span)
    };
    let rule = |Entry { name: (name, span), alternatives }| Rule {
        name,
        span,
        alternatives: alternatives.into_iter().map(alternative).collect(),
    };
    let rules: Vec<Rule> = entries.into_iter().map(rule).collect();
    (2 * derives::used(&rules).len() >= rules.len()).then_some((rules, names))
}

fn entry(cursor: &mut Cursor) -> Option<Entry> {
    let name = cursor.quoted().filter(|(text, _)| !text.is_empty())?;
    (eat(cursor, ":") && eat(cursor, "[")).then_some(())?;
    let alternatives = list(cursor, "]", alternative).filter(|found| !found.is_empty())?;
    Some(Entry { name, alternatives })
}

/// A list of symbols, or one text with spaces between them.
fn alternative(cursor: &mut Cursor) -> Option<(Vec<Named>, Span)> {
    let start = cursor.at;
    let mut symbols = if cursor.eat("[") {
        list(cursor, "]", |cursor| cursor.quoted())?
    } else {
        let (text, span) = cursor.quoted()?;
        text.split_whitespace().map(|word| (word.into(), span)).collect()
    };
    symbols.retain(|(text, _)| !text.is_empty());
    Some((symbols, cursor.since(start)))
}

/// The members up to `close`, with commas between them.
fn list<T>(
    cursor: &mut Cursor,
    close: &str,
    member: fn(&mut Cursor) -> Option<T>,
) -> Option<Vec<T>> {
    let mut members = Vec::new();
    while !eat(cursor, close) {
        members.push(member(cursor)?);
        (eat(cursor, ",") || cursor.sees(close)).then_some(())?;
    }
    Some(members)
}

/// Passes over white space and comments, and then over `sign` if that is next.
fn eat(cursor: &mut Cursor, sign: &str) -> bool {
    cursor.take_while(char::is_whitespace);
    while cursor.eat("#") || cursor.eat("//") {
        cursor.line();
        cursor.take_while(char::is_whitespace);
    }
    cursor.eat(sign)
}
