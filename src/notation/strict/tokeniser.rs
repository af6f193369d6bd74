//! Cuts a file in the strict notation into tokens.

use crate::notation::cursor::{Cursor, is_wordy};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A word, or any name between backquotes.
    Name(String),
    /// A rule's name between angle brackets.
    Rule(String),
    Text(String),
    Regex(String),
    /// A word after `%`.
    Directive(&'a str),
    Arrow,
    Bar,
    Semicolon,
    LineEnd,
}

/// What stands up to `close`, with its escapes worked out. `start` is where it was opened.
fn escaped(cursor: &mut Cursor, start: usize, close: char) -> Result<String, Diagnostic> {
    let mut text = String::new();
    loop {
        let at = cursor.at;
        text.push(match cursor.bump().filter(|&character| character != '\n') {
            None => return Err(cursor.unclosed(start, &close.to_string())),
            Some(character) if character == close => return Ok(text),
            Some('\\') => match cursor.bump() {
                Some('n') => Some('\n'),
                Some('r') => Some('\r'),
                Some('t') => Some('\t'),
                Some('u') if cursor.eat("{") => {
                    cursor.number(16, 6).filter(|_| cursor.eat("}")).and_then(char::from_u32)
                }
                other => other.filter(|&character| character == close || character == '\\'),
            }
            .ok_or_else(|| {
                Diagnostic::new(cursor.since(at), "there is no such escape").help(format!(
                    "the escapes here are \\n, \\r, \\t, \\u{{1f}}, \\\\ and \\{close}"
                ))
            })?,
            Some(character) => character,
        });
    }
}

fn regex(cursor: &mut Cursor, start: usize) -> Result<String, Diagnostic> {
    let mut is_escaped = false;
    let pattern = cursor.take_while(|character| {
        let is_end = character == '\n' || (character == '/' && !is_escaped);
        is_escaped = character == '\\' && !is_escaped;
        !is_end
    });
    if cursor.eat("/") { Ok(pattern.into()) } else { Err(cursor.unclosed(start, "/")) }
}

pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, Span)>, Diagnostic> {
    let (mut cursor, mut tokens) = (Cursor::new(text, Span::new(0, text.len())), Vec::new());
    loop {
        cursor.take_while(|character| matches!(character, ' ' | '\t' | '\u{FEFF}'));
        let (start, before) = (cursor.at, cursor);
        let token = match cursor.bump() {
            None => return Ok(tokens),
            Some('#') => {
                cursor.line();
                continue;
            }
            Some('\n') => Token::LineEnd,
            Some('|') => Token::Bar,
            Some(';') => Token::Semicolon,
            Some('-') if cursor.eat(">") => Token::Arrow,
            Some('%') => Token::Directive(cursor.take_while(is_wordy)),
            Some('"') => Token::Text(escaped(&mut cursor, start, '"')?),
            Some('`') => Token::Name(escaped(&mut cursor, start, '`')?),
            Some('<') => Token::Rule(escaped(&mut cursor, start, '>')?),
            Some('/') => Token::Regex(regex(&mut cursor, start)?),
            Some(first) if is_wordy(first) => {
                cursor.take_while(is_wordy);
                cursor.take_while(|character| character == '\'');
                Token::Name(text[start..cursor.at].into())
            }
            Some(_) => {
                let help = "in the strict notation a terminal stands in double quotes, and there is no EBNF";
                return Err(before
                    .expected("a name, a \"text\", a /pattern/, ->, | or ;")
                    .help(help));
            }
        };
        tokens.push((token, Span::new(start, cursor.at)));
    }
}
