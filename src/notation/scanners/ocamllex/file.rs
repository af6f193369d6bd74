//! Parses a file for ocamllex.

use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashMap;

use crate::limits;
use crate::notation::cursor::{Cursor, is_wordy};
use crate::notation::expression::{self, Expression, Form, Rules};
use crate::notation::scanners::bytes;
use crate::notation::syntax::{Repeat, deeper, too_many};
use crate::source::{Diagnostic, Span};

type Parsed<T> = Result<T, Diagnostic>;

/// One of the file's rules: a function that matches one of its cases and runs that case's action.
pub(super) struct Entry<'a> {
    pub name: &'a str,
    pub span: Span,
    pub is_shortest: bool,
    /// Each case's pattern, and where its action stands.
    pub cases: Vec<(Expression, Span)>,
}

struct Parser<'a> {
    /// Always at the start of a token.
    cursor: Cursor<'a>,
    /// Where the last token ended.
    end: usize,
    named: FxHashMap<&'a str, Expression>,
    /// How many more parts the patterns may have, with their names written out.
    room: usize,
}

/// Where the code at the head of the file stands, and its rules.
pub(super) fn parse(cursor: Cursor<'_>) -> Parsed<(Span, Vec<Entry<'_>>)> {
    let mut parser =
        Parser { cursor, end: cursor.at, named: FxHashMap::default(), room: limits::NFA_STATES };
    parser.next()?;
    let header = if parser.cursor.sees("{") { parser.code()? } else { Span::empty(cursor.at) };
    while parser.keyword("let")? {
        let name = parser.name()?;
        parser.expect("=")?;
        let pattern = parser.pattern(0)?;
        parser.named.insert(name, pattern);
    }
    if parser.keyword("refill")? {
        parser.code()?;
    }
    let mut entries = Vec::new();
    while parser.keyword(if entries.is_empty() { "rule" } else { "and" })? {
        entries.push(parser.entry()?);
    }
    if entries.is_empty() {
        Err(parser.cursor.expected("rule NAME = parse"))
    } else {
        Ok((header, entries))
    }
}

impl<'a> Parser<'a> {
    fn next(&mut self) -> Parsed<()> {
        self.end = self.cursor.at;
        self.cursor.skip_ocaml_space()
    }

    fn eat(&mut self, sign: &str) -> Parsed<bool> {
        if self.cursor.eat(sign) { self.next().map(|()| true) } else { Ok(false) }
    }

    fn expect(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign)? { Ok(()) } else { Err(self.cursor.expected(&format!("\"{sign}\""))) }
    }

    fn word(&self) -> &'a str {
        let starts = self.cursor.peek().is_some_and(is_wordy);
        { self.cursor }.take_while(|it| starts && (is_wordy(it) || it == '\''))
    }

    fn keyword(&mut self, word: &str) -> Parsed<bool> {
        Ok(self.word() == word && self.eat(word)?)
    }

    fn name(&mut self) -> Parsed<&'a str> {
        let name = self.word();
        if name.is_empty() {
            Err(self.cursor.expected("a name"))
        } else {
            self.eat(name).map(|_| name)
        }
    }

    fn code(&mut self) -> Parsed<Span> {
        self.cursor
            .sees("{")
            .then_some(())
            .ok_or_else(|| self.cursor.expected("an action in braces"))?;
        let code = self.cursor.ocaml_code()?;
        self.next().map(|()| code)
    }

    fn entry(&mut self) -> Parsed<Entry<'a>> {
        let (start, name) = (self.cursor.at, self.name()?);
        let span = Span::new(start, self.end);
        while !self.eat("=")? {
            self.name()?;
        }
        let (is_shortest, mut cases) = (self.name()? == "shortest", Vec::new());
        self.eat("|")?;
        while cases.is_empty() || self.eat("|")? {
            let mut pattern = self.pattern(0)?;
            bytes::as_characters(&mut pattern);
            cases.push((pattern, self.code()?));
        }
        Ok(Entry { name, span, is_shortest, cases })
    }

    fn pattern(&mut self, depth: usize) -> Parsed<Expression> {
        let (start, mut choices) = (self.cursor.at, Vec::new());
        while choices.is_empty() || self.eat("|")? {
            let (start, mut parts) = (self.cursor.at, Vec::new());
            while parts.is_empty() || self.starts_atom() {
                parts.push(self.repeated(depth)?);
                if self.keyword("as")? {
                    self.name()?;
                }
            }
            choices.push(Form::Sequence(parts).at(Span::new(start, self.end)));
        }
        Ok(Form::Choice(choices).at(Span::new(start, self.end)))
    }

    fn starts_atom(&self) -> bool {
        !["let", "rule", "and", "refill"].contains(&self.word())
            && self.cursor.peek().is_some_and(|it| is_wordy(it) || "'\"[(".contains(it))
    }

    fn repeated(&mut self, mut depth: usize) -> Parsed<Expression> {
        let start = self.cursor.at;
        let mut operand = self.atom(depth)?.at(Span::new(start, self.end));
        loop {
            depth = deeper(depth, operand.span)?;
            let signs = [("*", Repeat::Any), ("+", Repeat::AtLeastOnce), ("?", Repeat::Optional)];
            if let Some((sign, repeat)) = signs.into_iter().find(|sign| self.cursor.sees(sign.0)) {
                self.eat(sign)?;
                operand = operand.repeated(repeat, Span::new(start, self.end));
            } else if self.eat("#")? {
                let left_out = self.atom(depth)?.at(operand.span);
                let set = Rules::default()
                    .set(&Form::Except([operand, left_out].into()).at(Span::default()));
                let span = Span::new(start, self.end);
                operand = Form::Set(set.ok_or_else(|| {
                    Diagnostic::new(span, "# takes one set of characters from another")
                })?)
                .at(span);
            } else {
                return Ok(operand);
            }
        }
    }

    fn atom(&mut self, depth: usize) -> Parsed<Form> {
        let start = self.cursor.at;
        if self.eat("(")? {
            let inner = self.pattern(deeper(depth, Span::empty(start))?)?;
            return self.expect(")").map(|()| inner.form);
        } else if self.eat("[")? {
            return self.class().map(Form::Set);
        } else if self.cursor.rest().starts_with(['"', '\'']) {
            let codes = self.quoted()?;
            let (span, text) = (
                Span::new(start, self.end),
                codes.iter().map(|&code| code.ok()).collect::<Option<String>>(),
            );
            return Ok(text.map_or_else(
                || {
                    Form::Sequence(
                        codes.iter().map(|&code| Form::Set(range(code, code)).at(span)).collect(),
                    )
                },
                Form::Text,
            ));
        }
        match self.name()? {
            "_" => Ok(Form::Any),
            "eof" => Ok(Form::End),
            name => {
                let span = Span::new(start, self.end);
                let named = self.named.get(name).ok_or_else(|| {
                    Diagnostic::new(span, format!("{name} is not defined"))
                        .help("define it with let, or check its spelling")
                })?;
                self.room = self
                    .room
                    .checked_sub(named.all().count())
                    .ok_or_else(|| too_many(span, limits::NFA_STATES, "parts in its patterns"))?;
                (named.depth() < 4 * limits::EBNF_NESTING)
                    .then(|| named.bare().form.clone())
                    .ok_or_else(|| too_many(span, limits::EBNF_NESTING, "nested groups"))
            }
        }
    }

    fn class(&mut self) -> Parsed<ClassUnicode> {
        let (is_negated, mut set) = (self.eat("^")?, ClassUnicode::empty());
        while !self.eat("]")? {
            let codes = self.quoted()?;
            match (&codes[..], self.eat("-")?) {
                (&[low], true) => {
                    self.quoted()?.iter().for_each(|&high| set.union(&range(low, high)))
                }
                _ => codes.iter().for_each(|&code| set.union(&range(code, code))),
            }
        }
        if is_negated {
            set = bytes::by_first_byte(&set);
            set.negate();
        }
        Ok(set)
    }

    /// The characters within quotes. An escape of a byte from 0x80 up is an `Err`.
    fn quoted(&mut self) -> Parsed<Vec<Result<char, u32>>> {
        let (start, mut codes) = (self.cursor.at, Vec::new());
        let quote = self
            .cursor
            .peek()
            .filter(|it| "'\"".contains(*it))
            .ok_or_else(|| self.cursor.expected("a character in quotes"))?;
        self.cursor.bump();
        loop {
            let byte =
                |code: u32| char::from_u32(code).filter(char::is_ascii).ok_or(code.min(0xFF));
            codes.push(
                match self.cursor.bump().ok_or_else(|| self.cursor.unclosed(start, "quote"))? {
                    close if close == quote && (quote == '"' || !codes.is_empty()) => {
                        return self.next().map(|()| codes);
                    }
                    '\\' => match self.cursor.number(10, 3) {
                        Some(code) => byte(code),
                        None if self.cursor.eat("x") => {
                            byte(self.cursor.number(16, 2).unwrap_or_default())
                        }
                        None if self.cursor.eat("o") => {
                            byte(self.cursor.number(8, 3).unwrap_or_default())
                        }
                        None => Ok(self.cursor.c_escape()),
                    },
                    other => Ok(other),
                },
            );
        }
    }
}

fn range(low: Result<char, u32>, high: Result<char, u32>) -> ClassUnicode {
    let low = low.map_or_else(|byte| byte, u32::from);
    high.map_or_else(|byte| bytes::range(low, byte), |high| expression::range(low, high.into()))
}
