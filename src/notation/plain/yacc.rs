//! Reduces a yacc or bison file to its rules and the declarations that we share with it.

use super::literal::Budget;
use super::sheet::Sheet;
use super::{directives, literal};
use crate::notation::syntax::Findings;
use crate::source::{Diagnostic, Span};

/// Blanks the C code and the declarations that mean nothing here. False if it is no yacc file.
pub(super) fn strip(sheet: &mut Sheet, findings: &mut Findings) -> Result<bool, Diagnostic> {
    let is_divider = |line: &Span| {
        let rest = sheet.get(*line).strip_prefix("%%").map(str::trim_start);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    let dividers: Vec<Span> = sheet.lines().into_iter().filter(is_divider).take(2).collect();
    let Some(&divider) = dividers.first() else { return Ok(false) };
    findings.read_as("yacc");
    if let Some(epilogue) = dividers.get(1) {
        sheet.blank(Span::new(epilogue.start, sheet.text.len()));
    }
    sheet.blank(Span::new(divider.start, divider.start + 2));
    strip_code(sheet)?;

    for line in sheet.lines().into_iter().take_while(|line| line.start < divider.start) {
        if !directives::keyword(sheet.get(line)).is_some_and(directives::is_known) {
            sheet.blank(line);
        }
    }
    Ok(true)
}

/// Blanks comments, `%{ … %}` and code in braces.
fn strip_code(sheet: &mut Sheet) -> Result<(), Diagnostic> {
    let (mut at, mut depth, mut opened, mut budget) = (0, 0, 0, Budget::default());
    while let Some(character) = sheet.text[at..].chars().next() {
        let rest = &sheet.text[at..];
        budget = if character == '\n' { Budget::default() } else { budget };
        let through = |close: &str| rest[2..].find(close).map_or(rest.len(), |end| end + 4);
        let line = || rest.find('\n').unwrap_or(rest.len());
        let (length, keep) = match character {
            '/' if rest.starts_with("/*") => (through("*/"), false),
            '/' if rest.starts_with("//") => (line(), false),
            '/' if depth == 0 => {
                (literal::slashed(budget.window(rest)).map_or(1, |(_, length)| length), true)
            }
            '%' if rest.starts_with("%{") => (through("%}"), false),
            '"' | '\'' => {
                (literal::quoted(budget.window(rest)).map_or(1, |(_, length)| length), depth == 0)
            }
            '{' => {
                opened = if depth == 0 { at } else { opened };
                depth += 1;
                (1, false)
            }
            '}' if depth > 0 => {
                depth -= 1;
                (1, false)
            }
            _ => (character.len_utf8(), depth == 0),
        };
        if !keep {
            sheet.blank(Span::new(at, at + length));
        }
        at += length;
    }
    match depth {
        0 => Ok(()),
        _ => Err(Diagnostic::new(Span::new(opened, opened + 1), "this action is never closed")
            .help("add the missing }, or write '{' in quotes if it is a terminal")),
    }
}
