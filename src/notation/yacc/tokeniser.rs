//! Cuts a yacc file into tokens. Code is one token, whatever is in it.

use crate::notation::cursor::{Cursor, is_wordy};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    Number(u32),
    Character(String),
    Text(String),
    /// A directive's name, without its `%`.
    Directive(&'a str),
    /// A whole line that is one of parsestep's own directives.
    OwnLine,
    /// Jison's lexer, between `%lex` and `/lex`.
    Lexer,
    Divider,
    Sign(char),
    /// Code in braces, which in a rule is an action.
    Code,
    /// Other code, a type or the name of a value.
    Aside,
}

/// Whether `line` is one of parsestep's directives, and so none of yacc's.
pub(in crate::notation) fn is_own(line: &str) -> bool {
    let mut words = line.split_whitespace();
    match (words.next(), words.next(), words.next()) {
        (Some("%token"), _, Some(pattern)) => {
            pattern.starts_with('/') && !pattern.starts_with("/*") && !pattern.starts_with("//")
        }
        (Some(directive), ..) => [
            "%skip",
            "%eof",
            "%newline",
            "%unreachable",
            "%title",
            "%example",
            "%accept",
            "%reject",
        ]
        .contains(&directive),
        _ => false,
    }
}

pub(super) fn tokens(mut cursor: Cursor<'_>) -> Result<Vec<(Token<'_>, Span)>, Diagnostic> {
    let (mut tokens, mut dividers, mut is_jison) = (Vec::new(), 0, false);
    while dividers < 2 && cursor.skip_c_space().map(|()| cursor.peek().is_some())? {
        let start = cursor.at;
        let is_in_alternative =
            || tokens.iter().rev().take(2).all(|(token, _)| *token != Token::Sign(';')) && is_jison;
        let token = if cursor.eat("->") {
            // Jison's action to the line's end, or grmtools' type up to the colon.
            let colon = |line: &str| {
                line.match_indices(':')
                    .map(|(at, _)| at)
                    .find(|&at| !line[at + 1..].starts_with(':') && !line[..at].ends_with(':'))
            };
            let line = { cursor }.line();
            cursor.at += if is_in_alternative() { Some(line.len()) } else { colon(line) }
                .ok_or_else(|| cursor.expected("a type and \":\""))?;
            Token::Aside
        } else {
            token(&mut cursor)?
        };
        dividers += usize::from(token == Token::Divider);
        is_jison |= token == Token::Lexer;
        tokens.push((token, cursor.since(start)));
    }
    // What follows is code, but for what `parsestep tokens` has appended to it.
    while cursor.peek().is_some() {
        let (start, line) = (cursor.at, cursor.line());
        tokens.extend(
            (is_own(line) || line.starts_with("%token "))
                .then(|| (Token::OwnLine, cursor.since(start))),
        );
        cursor.bump();
    }
    Ok(tokens)
}

fn token<'a>(cursor: &mut Cursor<'a>) -> Result<Token<'a>, Diagnostic> {
    let start = cursor.at;
    let is_in_name = |character| is_wordy(character) || matches!(character, '.' | '-');
    Ok(match cursor.peek().unwrap_or_default() {
        '%' if cursor.eat("%%") => Token::Divider,
        '%' if cursor.eat("%{") => cursor.until("%}", start).map(|_| Token::Aside)?,
        '%' if cursor.eat("%?") => Token::Aside,
        '%' if cursor.is_at_line_start() && is_own({ *cursor }.line()) => {
            cursor.line();
            Token::OwnLine
        }
        '%' => match (cursor.bump(), cursor.take_while(is_in_name)) {
            (_, "lex") => cursor.until("\n/lex", start).map(|_| Token::Lexer)?,
            (_, directive) => Token::Directive(directive),
        },
        '{' => cursor.skip_code(['{', '}']).map(|()| Token::Code)?,
        '[' => cursor.until("]", start).map(|_| Token::Aside)?,
        '<' => {
            let mut depth = 0;
            while cursor.at == start || depth > 0 {
                cursor.eat("->");
                let character = cursor
                    .bump()
                    .filter(|&c| c != '\n')
                    .ok_or_else(|| cursor.unclosed(start, ">"))?;
                depth += i32::from(character == '<') - i32::from(character == '>');
            }
            Token::Aside
        }
        '\'' => Token::Character(cursor.c_text()?),
        '"' => Token::Text(cursor.c_text()?),
        '_' if cursor.eat("_(") => {
            let text = cursor.c_text()?;
            cursor.until(")", start).map(|_| Token::Text(text))?
        }
        '0'..='9' => {
            let radix = if cursor.eat("0x") || cursor.eat("0X") { 16 } else { 10 };
            Token::Number(
                u32::from_str_radix(cursor.take_while(is_wordy), radix).unwrap_or(u32::MAX),
            )
        }
        first if is_wordy(first) || first == '.' => Token::Name(cursor.take_while(is_in_name)),
        _ => Token::Sign(cursor.bump().unwrap_or_default()),
    })
}
