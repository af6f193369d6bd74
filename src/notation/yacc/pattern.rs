//! Parses a pattern as flex has it.

use regex_syntax::hir::ClassUnicode;

use crate::notation::cursor::Cursor;
use crate::notation::expression::{self, Expression, Form};
use crate::notation::syntax::{Repeat, deeper};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub ignores_case: bool,
    /// The pattern is Jison's, with `\d`, `\s`, `\w` and `\b`.
    pub is_script: bool,
    dot_is_all: bool,
    ignores_space: bool,
}

/// The pattern at `cursor`, and where it has a condition on what comes before or after it.
pub(super) fn parse(
    cursor: &mut Cursor,
    flags: Flags,
) -> Result<(Expression, Option<Span>), Diagnostic> {
    let start = cursor.at;
    let mut context = cursor.eat("^").then(|| cursor.since(start));
    let (pattern, end) = (choice(cursor, flags, 0)?, cursor.at);
    if cursor.eat("/") {
        choice(cursor, flags, 0)?;
    }
    cursor.eat("$");
    context = context.or((cursor.at > end).then(|| cursor.since(end)));
    match cursor.peek() {
        Some(next) if !next.is_whitespace() => Err(cursor.expected("the end of the pattern")),
        _ => Ok((pattern, context)),
    }
}

fn choice(cursor: &mut Cursor, flags: Flags, depth: usize) -> Result<Expression, Diagnostic> {
    let (start, mut choices) = (cursor.at, Vec::new());
    while choices.is_empty() || cursor.eat("|") {
        let (start, mut parts) = (cursor.at, Vec::new());
        loop {
            cursor.take_while(|character| flags.ignores_space && character.is_whitespace());
            let is_anchor = cursor
                .rest()
                .strip_prefix('$')
                .is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace));
            match cursor.peek() {
                Some(next) if !next.is_whitespace() && !"|)/".contains(next) && !is_anchor => {
                    parts.push(repeated(cursor, flags, depth)?)
                }
                _ => break,
            }
        }
        choices.push(Form::Sequence(joined(parts)).at(cursor.since(start)));
    }
    Ok(Form::Choice(choices).at(cursor.since(start)))
}

/// Characters in a row as one text, so that a keyword is known for fixed.
fn joined(parts: Vec<Expression>) -> Vec<Expression> {
    let mut joined: Vec<Expression> = Vec::new();
    for part in parts {
        match (joined.last_mut(), &part.form) {
            (Some(Expression { form: Form::Text(text), span }), Form::Text(more)) => {
                text.push_str(more);
                span.end = part.span.end;
            }
            _ => joined.push(part),
        }
    }
    joined
}

fn repeated(cursor: &mut Cursor, flags: Flags, mut depth: usize) -> Result<Expression, Diagnostic> {
    let start = cursor.at;
    let mut operand = atom(cursor, flags, depth)?.at(cursor.since(start));
    loop {
        let is_counted = cursor
            .rest()
            .strip_prefix('{')
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        let repeat = match cursor.peek() {
            Some('*') if flags.is_script && cursor.eat("*?") => Repeat::Reluctant(0, true),
            Some('*') if cursor.eat("*") => Repeat::Any,
            Some('+') if cursor.eat("+") => Repeat::AtLeastOnce,
            Some('?') if cursor.eat("?") => Repeat::Optional,
            Some('{') if is_counted && cursor.eat("{") => {
                let least = cursor.number(10, 6).unwrap_or(0) as usize;
                let most = if cursor.eat(",") {
                    cursor.number(10, 6).map(|most| most as usize)
                } else {
                    Some(least)
                };
                cursor.until("}", start).map(|_| Repeat::Between(least, most))?
            }
            _ => return Ok(operand),
        };
        depth = deeper(depth, operand.span)?;
        operand = operand.repeated(repeat, cursor.since(start));
    }
}

fn atom(cursor: &mut Cursor, mut flags: Flags, depth: usize) -> Result<Form, Diagnostic> {
    let start = cursor.at;
    let text = |text: String| {
        if flags.ignores_case && text.contains(char::is_alphabetic) {
            Form::Folded(text)
        } else {
            Form::Text(text)
        }
    };
    if cursor.sees("\"") || (flags.is_script && cursor.sees("'")) {
        return cursor.c_text().map(text);
    } else if let Some(set) = script_class(cursor, flags) {
        return Ok(Form::Set(set));
    }
    Ok(match cursor.bump().unwrap_or_default() {
        '(' if cursor.eat("?#") => cursor.until(")", start).map(|_| Form::Sequence(Vec::new()))?,
        '(' => {
            if cursor.eat("?") {
                let options = cursor.until(":", start)?;
                let (on, off) = options.split_once('-').unwrap_or((options, ""));
                for (letter, flag) in [
                    ('i', &mut flags.ignores_case),
                    ('s', &mut flags.dot_is_all),
                    ('x', &mut flags.ignores_space),
                ] {
                    *flag = (*flag || on.contains(letter)) && !off.contains(letter);
                }
            }
            let inner = choice(cursor, flags, deeper(depth, cursor.since(start))?)?;
            if cursor.eat(")") { inner.form } else { return Err(cursor.unclosed(start, ")")) }
        }
        '[' => {
            let mut set = class(cursor, flags, start)?;
            while let Some(operator) =
                ["{-}[", "{+}["].into_iter().find(|operator| cursor.eat(operator))
            {
                let other = class(cursor, flags, start)?;
                if operator.contains('-') { set.difference(&other) } else { set.union(&other) }
            }
            Form::Set(set)
        }
        '{' => Form::Name(cursor.until("}", start)?.into()),
        '.' if flags.dot_is_all => Form::Any,
        '.' => Form::Except(
            [Form::Any, Form::Text("\n".into())].map(|form| form.at(cursor.since(start))).into(),
        ),
        '\\' if flags.is_script && cursor.eat("b") => Form::Sequence(Vec::new()),
        '\\' => text(cursor.c_escape().into()),
        other => text(other.into()),
    })
}

fn script_class(cursor: &mut Cursor, flags: Flags) -> Option<ClassUnicode> {
    let escape = [r"\d", r"\s", r"\w", r"\D", r"\S", r"\W"]
        .into_iter()
        .find(|escape| flags.is_script && cursor.eat(escape))?;
    expression::class(&escape.replace(r"\d", "[0-9]").replace(r"\w", "[0-9A-Za-z_]"))
}

/// Reads a class of characters, from just after its `[`.
fn class(cursor: &mut Cursor, flags: Flags, opened: usize) -> Result<ClassUnicode, Diagnostic> {
    let (is_negated, mut set, first) = (cursor.eat("^"), ClassUnicode::empty(), cursor.at);
    let character = |cursor: &mut Cursor| match cursor.bump().filter(|&c| c != '\n') {
        Some('\\') => Ok(u32::from(cursor.c_escape())),
        other => other.map(u32::from).ok_or_else(|| cursor.unclosed(opened, "]")),
    };
    while cursor.at == first || !cursor.eat("]") {
        let start = cursor.at;
        let part = if cursor.eat("[:") {
            let name = cursor.until(":]", start)?;
            expression::class(&format!("[[:{name}:]]"))
                .ok_or_else(|| Diagnostic::new(cursor.since(start), "there is no such class"))?
        } else if let Some(part) = script_class(cursor, flags) {
            part
        } else {
            let low = character(cursor)?;
            let high = if !cursor.sees("-]") && cursor.eat("-") { character(cursor)? } else { low };
            // flex reads bytes, so a range up to the last byte takes in all of UTF-8.
            expression::range(low, if high == 0xFF { u32::MAX } else { high })
        };
        set.union(&part);
    }
    if flags.ignores_case {
        set.case_fold_simple();
    }
    if is_negated {
        set.negate();
    }
    Ok(set)
}
