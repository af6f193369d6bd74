//! A place in a file that is read from left to right, for the formats that have a specification.

use crate::source::{Diagnostic, Span, visible};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    /// All the text up to the file's end, so that offsets are those of the whole source.
    text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, file: Span) -> Self {
        Self { text: &text[..file.end], at: file.start }
    }

    /// A cursor on a part of the same text.
    pub fn within(&self, part: Span) -> Self {
        Self::new(self.text, part)
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn sees(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    pub fn is_at_line_start(&self) -> bool {
        self.at == 0 || self.text[..self.at].ends_with('\n')
    }

    pub fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.at += character.len_utf8())
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.sees(text).then(|| self.at += text.len()).is_some()
    }

    pub fn take_while(&mut self, wanted: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        self.at = self.text.len() - rest.trim_start_matches(wanted).len();
        &rest[..rest.len() - self.rest().len()]
    }

    /// The rest of the line, without its end.
    pub fn line(&mut self) -> &'a str {
        self.take_while(|character| character != '\n')
    }

    /// The text up to `close`, which is taken too. `opened` is where the part began.
    pub fn until(&mut self, close: &str, opened: usize) -> Result<&'a str, Diagnostic> {
        let rest = self.rest();
        let length = rest.find(close).ok_or_else(|| self.unclosed(opened, close))?;
        self.at += length + close.len();
        Ok(&rest[..length])
    }

    pub fn unclosed(&self, opened: usize, close: &str) -> Diagnostic {
        let length = self.text[opened..].chars().next().map_or(0, char::len_utf8);
        Diagnostic::new(Span::new(opened, opened + length), "this is never closed")
            .help(format!("add the missing {close}"))
    }

    /// The span from `start` to the cursor, without the white space at its end.
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, start + self.text[start..self.at].trim_end().len())
    }

    pub fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub fn number(&mut self, radix: u32, most_digits: usize) -> Option<u32> {
        let digits = self
            .rest()
            .bytes()
            .take(most_digits)
            .take_while(|&byte| char::from(byte).is_digit(radix))
            .count();
        let number = u32::from_str_radix(&self.rest()[..digits], radix).ok()?;
        self.at += digits;
        Some(number)
    }

    /// Reads `u{1F600}`, as it comes after a backslash. The cursor stays where it is if anything else comes.
    pub fn braced_code_point(&mut self) -> Option<u32> {
        let mut ahead = *self;
        let code = ahead.eat("u{").then(|| ahead.number(16, 6))??;
        ahead.eat("}").then(|| {
            *self = ahead;
            code
        })
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let length = self.peek().map_or(0, char::len_utf8);
        let found =
            if length == 0 { "the end".into() } else { visible::cited(&self.rest()[..length]) };
        Diagnostic::new(
            Span::new(self.at, self.at + length),
            format!("found {found}, expected {what}"),
        )
    }

    /// Passes over white space, and comments as C has them.
    pub fn skip_c_space(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.take_while(|character| character.is_whitespace() || character == '\u{FEFF}');
            let opened = self.at;
            if self.eat("//") {
                self.line();
            } else if self.eat("/*") {
                self.until("*/", opened)?;
            } else {
                return Ok(());
            }
        }
    }

    /// Passes over white space, and comments as OCaml has them, which nest.
    pub fn skip_ocaml_space(&mut self) -> Result<(), Diagnostic> {
        let mut open = Vec::new();
        loop {
            self.take_while(|character| character.is_whitespace() || character == '\u{FEFF}');
            let start = self.at;
            match open.last() {
                _ if self.eat("(*") => open.push(start),
                None => return Ok(()),
                Some(_) if self.eat("*)") => _ = open.pop(),
                Some(&opened) if self.peek().is_none() => return Err(self.unclosed(opened, "*)")),
                Some(_) => self.skip_ocaml_piece(),
            }
        }
    }

    /// Passes over a string, a quoted character, a name or a sign of OCaml.
    pub fn skip_ocaml_piece(&mut self) {
        let mut ahead = *self;
        match ahead.bump() {
            Some('"') => {
                let mut is_escaped = false;
                ahead.take_while(|it| {
                    let goes_on = is_escaped || it != '"';
                    is_escaped = it == '\\' && !is_escaped;
                    goes_on
                });
                ahead.bump();
            }
            Some('\'') => {
                let after_quote = ahead;
                if ahead.bump() == Some('\\') {
                    ahead.bump();
                    ahead.take_while(is_wordy);
                }
                ahead = if ahead.eat("'") { ahead } else { after_quote };
            }
            Some(first) if is_wordy(first) => _ = ahead.take_while(|it| is_wordy(it) || it == '\''),
            _ => {}
        }
        *self = ahead;
    }

    /// Passes over OCaml between a pair of braces, and gives what is inside.
    pub fn ocaml_code(&mut self) -> Result<Span, Diagnostic> {
        let (opened, mut depth) = (self.at, 0_usize);
        loop {
            let character = self.peek().ok_or_else(|| self.unclosed(opened, "}"))?;
            depth = (depth + usize::from(character == '{'))
                .saturating_sub(usize::from(character == '}'));
            self.skip_ocaml_piece();
            if depth == 0 {
                return Ok(Span::new(opened + 1, (self.at - 1).max(opened + 1)));
            }
            self.skip_ocaml_space()?;
        }
    }

    /// Passes over one piece of code: a comment, a quoted text that ends on its line, or a character.
    pub fn skip_code_piece(&mut self) {
        let opened = *self;
        match self.bump() {
            Some('/') if self.eat("/") => _ = self.line(),
            Some('/') if self.eat("*") => {
                self.at = self.rest().find("*/").map_or(self.text.len(), |at| self.at + at + 2)
            }
            Some('\\') => _ = self.bump(),
            Some(quote @ ('"' | '\'')) => {
                let mut left = if quote == '"' { 2_000 } else { 200 };
                while let Some(character) = self.bump().filter(|&c| c != '\n' && left > 0) {
                    left -= 1;
                    match character {
                        '\\' => _ = self.bump(),
                        _ if character == quote => return,
                        _ => {}
                    }
                }
                self.at = opened.at + 1;
            }
            _ => {}
        }
    }

    /// Passes over code between a pair of brackets, which may nest.
    pub fn skip_code(&mut self, [open, close]: [char; 2]) -> Result<(), Diagnostic> {
        let (opened, mut depth) = (self.at, 0_usize);
        loop {
            let character = self.peek().ok_or_else(|| self.unclosed(opened, &close.to_string()))?;
            depth = (depth + usize::from(character == open))
                .saturating_sub(usize::from(character == close));
            self.skip_code_piece();
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// Reads what comes after a backslash, and gives the character that C means by it.
    pub fn c_escape(&mut self) -> char {
        let code = match self.number(8, 3) {
            Some(code) => Some(code),
            None => match self.bump().unwrap_or('\\') {
                'x' => self.number(16, 2).or(Some('x'.into())),
                'u' => self.number(16, 4).or(Some('u'.into())),
                'U' => self.number(16, 8).or(Some('U'.into())),
                other => Some("abtnvfr".find(other).map_or(other.into(), |at| at as u32 + 7)),
            },
        };
        code.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    /// The same as `c_text` with its place, if a quote comes next and is closed.
    pub fn quoted(&mut self) -> Option<(String, Span)> {
        let start = self.at;
        self.peek().filter(|c| "\"'".contains(*c))?;
        Some((self.c_text().ok()?, self.since(start)))
    }

    /// A text between the quotes that it starts with, on one line, with C's escapes.
    pub fn c_text(&mut self) -> Result<String, Diagnostic> {
        let (opened, quote, mut text) = (self.at, self.bump(), String::new());
        loop {
            match self.bump().filter(|&character| character != '\n') {
                None => return Err(self.unclosed(opened, "quote")),
                Some('\\') => text.push(self.c_escape()),
                character if character == quote => return Ok(text),
                character => text.extend(character),
            }
        }
    }
}

pub(crate) fn is_wordy(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
