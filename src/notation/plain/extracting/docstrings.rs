//! Rules in Python's docstrings, as PLY has them, with or without the program around them.

use crate::grammar::{Grouping, Role};
use crate::notation::cursor::Cursor;
use crate::notation::plain::model::heads;
use crate::notation::plain::model::sheet::Sheet;
use crate::notation::syntax::{Findings, Named};
use crate::source::Span;

/// The fewest docstrings with a rule that make a file PLY's.
const FEWEST: usize = 2;
/// What starts each function that has a rule.
const FUNCTION: &str = "def p_";
const QUOTES: [&str; 4] = ["\"\"\"", "'''", "\"", "'"];

type Levels = Vec<(Grouping, Vec<Named>)>;

/// What the program says besides its rules.
pub(super) struct Program {
    pub start: Option<Named>,
    pub levels: Levels,
}

pub(super) fn is_program(sheet: &Sheet) -> bool {
    sheet.text.contains(FUNCTION)
}

/// Blanks all but the rules, if the file has them in docstrings.
pub(super) fn keep(sheet: &mut Sheet, findings: &mut Findings) -> Option<Program> {
    let is_program = is_program(sheet);
    let rules = Some(docstrings(sheet, is_program)).filter(|places| places.len() >= FEWEST)?;
    let is_outside = |line: &Span| {
        let next = rules.get(rules.partition_point(|span| span.end < line.start));
        next.is_none_or(|span| span.start > line.end)
    };
    let others: Vec<Span> = sheet.lines().into_iter().filter(is_outside).collect();
    if !is_program && others.iter().any(|&line| sheet.get(line).contains("::=")) {
        return None;
    }
    let value = |name| others.iter().find_map(|&line| assigned(sheet, line, name));
    let program = Program {
        start: value("start").and_then(|mut cursor| cursor.quoted()),
        levels: value("precedence").map(levels).unwrap_or_default(),
    };
    let mut at = 0;
    for span in rules.into_iter().chain([Span::empty(sheet.text.len())]) {
        sheet.blank(Span::new(at, span.start), Role::Code);
        at = span.end;
    }
    findings.read_as("rules are in docstrings");
    findings.is_in_docstrings = true;
    Some(program)
}

/// The insides of those that start a line and a rule. Single quotes make one only below a `def`, and a
/// program has its rules only there.
fn docstrings(sheet: &Sheet, is_program: bool) -> Vec<Span> {
    let (mut found, mut end, mut is_first) = (Vec::new(), 0, false);
    for line in sheet.lines() {
        let written = sheet.get(line);
        if line.start < end || written.starts_with('#') {
            continue;
        }
        let follows_def = std::mem::replace(&mut is_first, written.starts_with(FUNCTION));
        let rest = written.strip_prefix('r').unwrap_or(written);
        let Some(quote) = QUOTES.into_iter().find(|mark| rest.starts_with(mark)) else {
            end = long_text_end(sheet, line).unwrap_or(end);
            continue;
        };
        let start = line.end - rest.len() + quote.len();
        let limit = if quote.len() > 1 { sheet.text.len() } else { line.end };
        let Some(length) = sheet.text[start..limit].find(quote) else { continue };
        end = start + length + quote.len();
        let inside = Span::new(start, start + length);
        let is_rule = heads::head(sheet.get(inside).trim_start(), None).is_some_and(|head| {
            [":", "::="].contains(&head.arrow.as_str()) && !head.name.contains(' ')
        });
        let is_placed = if is_program { follows_def } else { quote.len() > 1 };
        found.extend((is_rule && is_placed).then_some(inside));
    }
    found
}

/// Where a text ends that `line` opens and leaves open, as `data = """` does. Its closing quotes start no docstring.
fn long_text_end(sheet: &Sheet, line: Span) -> Option<usize> {
    let written = sheet.get(line);
    let first = written.find(['"', '\'', '#'])?;
    let quote = QUOTES[..2].iter().find(|quote| written[first..].starts_with(**quote))?;
    let start = line.start + first + quote.len();
    Some(start + sheet.text[start..].find(quote)? + quote.len())
}

/// The value, if `line` assigns one to `name`.
fn assigned<'a>(sheet: &'a Sheet, line: Span, name: &str) -> Option<Cursor<'a>> {
    let value = sheet.get(line).strip_prefix(name)?.trim_start().strip_prefix('=')?.trim_start();
    Some(Cursor::new(&sheet.text, Span::new(line.end - value.len(), sheet.text.len())))
}

/// A level for each `('left', 'PLUS', 'MINUS')` of the table.
fn levels(mut cursor: Cursor) -> Levels {
    let (mut levels, mut depth) = (Levels::new(), 0_usize);
    loop {
        match cursor.quoted() {
            Some(word) => match Grouping::named(&word.0) {
                Some(grouping) => levels.push((grouping, Vec::new())),
                None => {
                    levels.last_mut().into_iter().for_each(|(_, tokens)| tokens.push(word.clone()))
                }
            },
            None => match cursor.bump() {
                Some('#') => _ = cursor.line(),
                Some('(' | '[') => depth += 1,
                Some(')' | ']') if depth > 1 => depth -= 1,
                Some(c) if depth > 0 && !")]".contains(c) => {}
                _ => return levels,
            },
        }
    }
}
