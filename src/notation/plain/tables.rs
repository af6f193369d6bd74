//! Rules that are a table of a program, or JSON: `"E": [["T", "R"], []]`, or `"E": ["T R", ""]`.

use super::pieces::Names;
use super::reading::Stated;
use super::{epsilon, exits, judge};
use crate::notation::cursor::Cursor;
use crate::notation::syntax::{Alternative, Atom, Declared, Findings, Item, Named, Rule};
use crate::source::Span;

/// The fewest entries that make a table.
const FEWEST: usize = 2;

/// A left side, and the symbols and the place of each of its alternatives.
struct Entry {
    name: Named,
    alternatives: Vec<(Vec<Named>, Span)>,
}

/// The rules of the longest table in `text` whose entries name each other.
pub(super) fn read(text: &str, stated: &Stated, findings: &mut Findings) -> Option<Vec<Rule>> {
    let (mut cursor, mut tables) = (Cursor::new(text, Span::new(0, text.len())), Vec::new());
    while cursor.peek().is_some() {
        cursor.take_while(|own| own != '{');
        cursor.bump();
        tables.extend(list(&mut cursor, "}", entry).filter(|own| own.len() >= FEWEST));
    }
    let mut grammars: Vec<_> = tables.into_iter().filter_map(rules).collect();
    let longest = (0..grammars.len()).rev().max_by_key(|&at| grammars[at].0.len())?;
    let (mut rules, names) = grammars.remove(longest);
    for (other, _) in grammars {
        let help = "only the longest is read; give this one a file of its own";
        findings.warn(other[0].span, "passed over: another table", help);
    }
    findings.read_as("BNF");
    findings.read_as("rules are a table's entries");
    let left = epsilon::remove(&mut rules, &names, stated, None, findings);
    if let Some(&span) = exits::suspects(&rules, &left).first() {
        let message = "this looks like the empty string, but is read as a terminal";
        findings.warn(span, message, "if it is that, write [] for it");
    }
    Some(rules)
}

fn rules(entries: Vec<Entry>) -> Option<(Vec<Rule>, Names)> {
    let sides = entries.iter().map(|own| (own.name.0.as_str(), false));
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
    (2 * judge::used(&rules).len() >= rules.len()).then_some((rules, names))
}

fn entry(cursor: &mut Cursor) -> Option<Entry> {
    let name = cursor.quoted().filter(|own| !own.0.is_empty())?;
    (eat(cursor, ":") && eat(cursor, "[")).then_some(())?;
    let alternatives = list(cursor, "]", alternative).filter(|own| !own.is_empty())?;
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
    symbols.retain(|own| !own.0.is_empty());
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
