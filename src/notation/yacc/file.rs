//! Parses the grammar file of yacc or bison, and those of grmtools and Jison, which are nearly that.

use rustc_hash::FxHashSet;

use super::tokeniser::{Token, tokens};
use super::wishes;
use crate::grammar::Grouping;
use crate::notation::cursor::Cursor;
use crate::notation::expression::{Expression, Form};
use crate::notation::generator::Notes;
use crate::notation::syntax::{Named, Repeat, deeper};
use crate::source::{Diagnostic, Span};

/// A character literal is a `Form::Text`, and a string literal a `Form::Folded`, until it is known
/// which token each stands for.
#[derive(Default)]
pub(super) struct File {
    pub tokens: Vec<Named>,
    /// Each alias with its token, and where that stands.
    pub aliases: Vec<(String, Named)>,
    pub ends: Vec<String>,
    pub levels: Vec<(Grouping, Vec<Expression>)>,
    pub start: Option<Named>,
    pub rules: Vec<(Named, Vec<Alternative>)>,
    pub own_lines: Vec<Span>,
    pub lexer: Option<Span>,
    /// The symbols of the declarations, and the quoted ones of the rules, in order. With each: whether `%token`
    /// declares it there.
    mentions: Vec<(Form, bool)>,
    pub notes: Notes,
}

impl File {
    /// The symbols in the order in which bison numbers tokens: each where `%token` declares it, or else where
    /// it is first mentioned. A symbol may come again later, which does not count.
    pub fn numbering(&self) -> impl Iterator<Item = &Form> {
        fn spelling(form: &Form) -> Option<(&str, bool)> {
            match form {
                Form::Name(name) => Some((name, false)),
                Form::Text(character) => Some((character, true)),
                _ => None,
            }
        }
        let declared = self.mentions.iter().filter(|mention| mention.1);
        let declared: FxHashSet<_> = declared.filter_map(|mention| spelling(&mention.0)).collect();
        let counts = move |(form, is_declared): &&(Form, bool)| {
            *is_declared || spelling(form).is_none_or(|spelling| !declared.contains(&spelling))
        };
        self.mentions.iter().filter(counts).map(|mention| &mention.0)
    }
}

pub(super) struct Alternative {
    pub expression: Expression,
    pub precedence: Option<Expression>,
    /// Where its actions stand.
    pub actions: Vec<Span>,
}

struct Parser<'a> {
    tokens: Vec<(Token<'a>, Span)>,
    at: usize,
    /// Where the blocks of code stand, which are not among the tokens.
    blocks: Vec<Span>,
    cursor: Cursor<'a>,
    file: File,
}

pub(super) fn parse(cursor: Cursor) -> Result<File, Diagnostic> {
    let mut tokens = tokens(cursor)?;
    let spans = |wanted: Token| {
        tokens.iter().filter(|token| token.0 == wanted).map(|token| token.1).collect::<Vec<_>>()
    };
    let file = File {
        own_lines: spans(Token::OwnLine),
        lexer: spans(Token::Lexer).pop(),
        ..File::default()
    };
    let blocks = spans(Token::Code);
    tokens.retain(|(token, _)| {
        !matches!(token, Token::Code | Token::Aside | Token::OwnLine | Token::Lexer)
    });
    let mut parser = Parser { tokens, at: 0, blocks, cursor, file };
    while !parser.eat(&Token::Divider) {
        parser.peek().ok_or_else(|| parser.expected("a line with %% before the rules"))?;
        parser.declaration();
    }
    while parser.peek().is_some() && !parser.eat(&Token::Divider) {
        match parser.peek() {
            Some(Token::Directive(_) | Token::Sign(';')) => parser.declaration(),
            _ => parser.rule()?,
        }
    }
    if parser.file.rules.is_empty() { Err(parser.expected("a rule")) } else { Ok(parser.file) }
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&Token<'a>> {
        self.tokens.get(self.at).map(|token| &token.0)
    }

    fn eat(&mut self, wanted: &Token) -> bool {
        (self.peek() == Some(wanted)).then(|| self.at += 1).is_some()
    }

    fn last(&self) -> Span {
        self.tokens[self.at - 1].1
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let mut cursor = self.cursor;
        cursor.at =
            self.tokens.get(self.at).map_or(cursor.at + cursor.rest().len(), |token| token.1.start);
        cursor.expected(what)
    }

    /// The next symbol, unless it is the left side of a rule.
    fn symbol(&mut self) -> Option<Expression> {
        let form = match self.peek()? {
            Token::Name(_)
                if self.tokens.get(self.at + 1).is_some_and(|next| next.0 == Token::Sign(':')) =>
            {
                return None;
            }
            Token::Name(name) => Form::Name(name.to_string()),
            Token::Character(text) => Form::Text(text.clone()),
            Token::Text(text) => Form::Folded(text.clone()),
            _ => return None,
        };
        self.at += 1;
        Some(form.at(self.last()))
    }

    /// What this reader has no use for is passed over, a token at a time.
    fn declaration(&mut self) {
        self.at += 1;
        let Token::Directive(directive) = self.tokens[self.at - 1].0 else { return };
        let grouping = Grouping::named(if directive == "binary" { "nonassoc" } else { directive });
        let count = match self.peek() {
            Some(&Token::Number(count)) => Some(count as usize),
            _ => None,
        };
        let (is_token, mut symbols) =
            (matches!(directive, "token" | "term"), Vec::<Expression>::new());
        loop {
            let named = symbols.last().and_then(|last| {
                if let Form::Name(name) = &last.form { Some(name.clone()) } else { None }
            });
            if self.eat(&Token::Number(0)) {
                self.file.ends.extend(named.filter(|_| is_token));
            } else if matches!(self.peek(), Some(Token::Number(_) | Token::Sign(',' | '='))) {
                self.at += 1;
            } else if let Some(symbol) = self.symbol() {
                match (&symbol.form, named) {
                    (Form::Folded(alias), Some(name)) if is_token => {
                        self.file.aliases.push((alias.clone(), (name, symbol.span)))
                    }
                    (Form::Name(name), _) if is_token || grouping.is_some() => {
                        self.file.tokens.push((name.clone(), symbol.span))
                    }
                    (Form::Name(name), _) if directive == "start" => {
                        _ = self.file.start.get_or_insert((name.clone(), symbol.span))
                    }
                    _ => {}
                }
                symbols.push(symbol);
            } else {
                break;
            }
        }
        if is_token || grouping.is_some() || matches!(directive, "type" | "printer" | "destructor")
        {
            let is_declared =
                |symbol: &Expression| is_token && !matches!(symbol.form, Form::Folded(_));
            self.file
                .mentions
                .extend(symbols.iter().map(|symbol| (symbol.form.clone(), is_declared(symbol))));
        }
        wishes::note(&mut self.file.notes, directive, count, &symbols);
        self.file.levels.extend(grouping.map(|grouping| (grouping, symbols)));
    }

    fn rule(&mut self) -> Result<(), Diagnostic> {
        let Some(&Token::Name(name)) = self.peek() else {
            return Err(self.expected("a rule's name"));
        };
        self.at += 1;
        let (name, mut alternatives) = ((name.into(), self.last()), Vec::new());
        if !self.eat(&Token::Sign(':')) {
            return Err(self.expected("\":\""));
        }
        while alternatives.is_empty() || self.eat(&Token::Sign('|')) {
            let (mut precedence, from) = (None, self.last().end);
            let expression = self.sequence(0, &mut precedence)?;
            let to = self.tokens.get(self.at).map_or(usize::MAX, |next| next.1.start);
            let [first, end] =
                [from, to].map(|at| self.blocks.partition_point(|block| block.start < at));
            alternatives.push(Alternative {
                expression,
                precedence,
                actions: self.blocks[first..end].into(),
            });
            while self.eat(&Token::Sign(';')) {}
        }
        self.file.rules.push((name, alternatives));
        Ok(())
    }

    fn sequence(
        &mut self,
        depth: usize,
        precedence: &mut Option<Expression>,
    ) -> Result<Expression, Diagnostic> {
        let (opening, mut parts) = (self.last(), Vec::<Expression>::new());
        loop {
            let repeat = [('?', Repeat::Optional), ('*', Repeat::Any), ('+', Repeat::AtLeastOnce)]
                .into_iter()
                .find(|sign| self.peek() == Some(&Token::Sign(sign.0)));
            if let Some(symbol) = self.symbol() {
                let is_quoted = !matches!(symbol.form, Form::Name(_));
                self.file.mentions.extend(is_quoted.then(|| (symbol.form.clone(), false)));
                parts.push(symbol);
            } else if let Some((repeat, operand)) = repeat.and_then(|sign| {
                Some((sign.1, parts.pop_if(|last| !matches!(last.form, Form::Repeat(..)))?))
            }) {
                self.at += 1;
                let span = operand.span.to(self.last());
                parts.push(operand.repeated(repeat, span));
            } else if self.eat(&Token::Sign('(')) {
                let (open, mut choices) = (self.last(), Vec::new());
                while choices.is_empty() || self.eat(&Token::Sign('|')) {
                    choices.push(self.sequence(deeper(depth, open)?, precedence)?);
                }
                if !self.eat(&Token::Sign(')')) {
                    return Err(self.expected("\")\""));
                }
                parts.push(Form::Choice(choices).at(open.to(self.last())));
            } else if self.eat(&Token::Directive("prec")) {
                *precedence = Some(self.symbol().ok_or_else(|| self.expected("a token"))?);
                self.file
                    .mentions
                    .extend(precedence.iter().map(|token| (token.form.clone(), false)));
            } else if let Some(
                Token::Number(_)
                | Token::Sign('=')
                | Token::Directive("empty" | "dprec" | "merge" | "expect" | "expect-rr"),
            ) = self.peek()
            {
                self.at += 1;
            } else {
                let span = parts
                    .first()
                    .zip(parts.last())
                    .map_or(opening, |(first, last)| first.span.to(last.span));
                return Ok(Form::Sequence(parts).at(span));
            }
        }
    }
}
