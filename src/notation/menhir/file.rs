//! Parses a grammar file for ocamlyacc or Menhir.

use crate::grammar::Grouping;
use crate::notation::cursor::{Cursor, is_wordy};
use crate::notation::syntax::{Named, deeper};
use crate::source::{Diagnostic, Span};

type Parsed<T> = Result<T, Diagnostic>;

#[derive(Default)]
pub(super) struct File {
    pub tokens: Vec<String>,
    /// Each alias with its token.
    pub aliases: Vec<(String, Named)>,
    pub levels: Vec<(Grouping, Vec<Named>)>,
    pub starts: Vec<Named>,
    pub rules: Vec<Rule>,
    /// The lines that are directives of parsestep's own.
    pub own_lines: Vec<Span>,
    /// It has something that ocamlyacc would not take.
    pub needs_menhir: bool,
}

pub(super) struct Rule {
    pub name: Named,
    pub parameters: Vec<String>,
    pub is_inline: bool,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone)]
pub(super) struct Alternative {
    pub symbols: Vec<Actual>,
    pub precedence: Option<Named>,
    pub span: Span,
}

/// A use of a symbol.
#[derive(Clone)]
pub(super) struct Actual {
    pub form: Form,
    pub span: Span,
}

#[derive(Clone)]
pub(super) enum Form {
    /// A name, with its arguments if it is that of a rule with parameters.
    Applied(String, Vec<Actual>),
    /// A rule with no name, written as an argument.
    Anonymous(Vec<Alternative>),
}

struct Parser<'a> {
    /// Always at the start of a token.
    cursor: Cursor<'a>,
    /// Where the last token ended.
    end: usize,
    /// The rule being read is in the syntax with `let`, where a semicolon only parts two symbols.
    is_let: bool,
    file: File,
}

pub(super) fn parse(cursor: Cursor) -> Parsed<File> {
    let mut parser = Parser { cursor, end: cursor.at, is_let: false, file: File::default() };
    parser.next()?;
    while !parser.eat("%%")? {
        parser.declaration()?;
    }
    while parser.cursor.peek().is_some() && !parser.cursor.sees("%%") {
        if !parser.eat(";")? {
            parser.rule()?;
        }
    }
    if parser.file.rules.is_empty() {
        Err(parser.cursor.expected("a rule"))
    } else {
        Ok(parser.file)
    }
}

impl Parser<'_> {
    /// Passes over comments of both kinds, attributes, and parsestep's own lines.
    fn next(&mut self) -> Parsed<()> {
        self.end = self.cursor.at;
        loop {
            let start = self.cursor.at;
            self.cursor.skip_ocaml_space()?;
            self.cursor.skip_c_space()?;
            let here = self.cursor.at;
            if self.cursor.eat("[@") {
                self.cursor.until("]", here)?;
            } else if self.cursor.is_at_line_start()
                && crate::notation::yacc::is_own({ self.cursor }.line())
            {
                self.cursor.line();
                self.file.own_lines.push(self.cursor.since(here));
            } else if here == start {
                return Ok(());
            }
        }
    }

    fn eat(&mut self, sign: &str) -> Parsed<bool> {
        if self.cursor.eat(sign) { self.next().map(|()| true) } else { Ok(false) }
    }

    fn expect(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign)? { Ok(()) } else { Err(self.cursor.expected(&format!("\"{sign}\""))) }
    }

    /// A name, or the token that an alias in quotes stands for.
    fn name(&mut self) -> Parsed<Option<Named>> {
        let start = self.cursor.at;
        let name = match self.cursor.peek() {
            Some('"') => {
                let alias = self.cursor.c_text()?;
                self.file
                    .aliases
                    .iter()
                    .find(|known| known.0 == alias)
                    .map_or(alias, |known| known.1.0.clone())
            }
            Some(first) if is_wordy(first) => {
                self.cursor.take_while(|it| is_wordy(it) || it == '\'').into()
            }
            _ => return Ok(None),
        };
        self.next().map(|()| Some((name, Span::new(start, self.end))))
    }

    fn wanted_name(&mut self, what: &str) -> Parsed<Named> {
        self.name()?.ok_or_else(|| self.cursor.expected(what))
    }

    /// Passes over code in braces, or a type or a function in angle brackets.
    fn skip_code(&mut self) -> Parsed<bool> {
        let start = self.cursor.at;
        if self.cursor.sees("{") {
            self.cursor.ocaml_code()?;
        } else if self.cursor.eat("<") {
            while self.cursor.eat("->") || self.cursor.eat("[>") || !self.cursor.eat(">") {
                self.cursor.bump().ok_or_else(|| self.cursor.unclosed(start, ">"))?;
            }
        } else {
            return Ok(false);
        }
        self.next().map(|()| true)
    }

    fn declaration(&mut self) -> Parsed<()> {
        let start = self.cursor.at;
        if self.cursor.eat("%{") {
            return self.cursor.until("%}", start).and_then(|_| self.next());
        } else if !self.cursor.eat("%") {
            return Err(self.cursor.expected("a declaration, or a line with %% before the rules"));
        }
        let (directive, mut names) = (self.cursor.take_while(is_wordy), Vec::<Named>::new());
        self.next()?;
        self.file.needs_menhir |= self.skip_code()? && directive == "start";
        while self.cursor.peek().is_some_and(|next| next != '%') {
            match names
                .last()
                .filter(|_| directive == "token")
                .and_then(|token| Some((token, self.cursor.quoted()?)))
            {
                Some((token, (alias, span))) => {
                    self.file.aliases.push((alias, (token.0.clone(), span)));
                    self.file.needs_menhir = true;
                    self.next()?;
                }
                None if self.skip_code()? => {}
                None => match self.name()? {
                    Some(name) => names.push(name),
                    None => self.cursor.bump().map_or(Ok(()), |_| self.next())?,
                },
            }
        }
        match (directive, Grouping::named(directive)) {
            (_, Some(grouping)) => self.file.levels.push((grouping, names)),
            ("token", _) => self.file.tokens.extend(names.into_iter().map(|name| name.0)),
            ("start", _) => self.file.starts.extend(names),
            _ => {}
        }
        Ok(())
    }

    /// What a rule starts with, up to its colon.
    fn head(&mut self) -> Parsed<Rule> {
        let (mut is_inline, mut parameters) = (false, Vec::new());
        while self.eat("%public")? || self.eat("%inline")?.then(|| is_inline = true).is_some() {}
        let mut name = self.wanted_name("a rule's name")?;
        self.is_let = name.0 == "let";
        if self.is_let {
            name = self.wanted_name("a rule's name")?;
        }
        if self.eat("(")? {
            while !self.eat(")")? {
                parameters.push(self.wanted_name("a parameter")?.0);
                self.eat(",")?;
            }
        }
        is_inline |= self.is_let && self.eat("==")?;
        if !(self.is_let && is_inline) {
            self.expect(if self.is_let { ":=" } else { ":" })?;
        }
        Ok(Rule { name, parameters, is_inline, alternatives: Vec::new() })
    }

    /// Whether the next rule starts here.
    fn sees_head(&mut self) -> bool {
        let (cursor, end, is_let, own_lines) =
            (self.cursor, self.end, self.is_let, self.file.own_lines.len());
        let is_head = self.head().is_ok();
        (self.cursor, self.end, self.is_let) = (cursor, end, is_let);
        self.file.own_lines.truncate(own_lines);
        is_head
    }

    fn rule(&mut self) -> Parsed<()> {
        let head = self.head()?;
        self.file.needs_menhir |= head.is_inline || self.is_let || !head.parameters.is_empty();
        let alternatives = self.alternatives(0)?;
        self.file.rules.push(Rule { alternatives, ..head });
        Ok(())
    }

    fn alternatives(&mut self, depth: usize) -> Parsed<Vec<Alternative>> {
        let mut alternatives = Vec::new();
        self.eat("|")?;
        while alternatives.is_empty() || self.eat("|")? {
            alternatives.push(self.alternative(depth)?);
        }
        Ok(alternatives)
    }

    fn alternative(&mut self, depth: usize) -> Parsed<Alternative> {
        let (mut symbols, mut precedence, opening) =
            (Vec::<Actual>::new(), None, Span::empty(self.end));
        let (mut has_action, mut place) = (false, None);
        loop {
            let start = self.cursor.at;
            if self.eat("%prec")? {
                precedence = Some(self.wanted_name("a token")?);
            } else if self.skip_code()? {
                (has_action, place) = (true, place.or(Some(Span::new(start, start + 1))));
            } else if !has_action && self.eat(";")? {
            } else if has_action
                || self.sees_head()
                || !self.cursor.peek().is_some_and(|it| is_wordy(it) || "\"(~".contains(it))
            {
                let written = symbols
                    .first()
                    .zip(symbols.last())
                    .map(|(first, last)| first.span.to(last.span));
                let span = written.or(place).unwrap_or(opening);
                return Ok(Alternative { symbols, precedence, span });
            } else {
                self.skip_label()?;
                symbols.push(self.actual(depth)?);
            }
        }
    }

    /// Passes over the `x =` or `(x, y) =` before a symbol.
    fn skip_label(&mut self) -> Parsed<()> {
        let mut ahead = self.cursor;
        let is_tuple = ahead.sees("(") && ahead.skip_code(['(', ')']).is_ok();
        ahead.take_while(|it| !is_tuple && (is_wordy(it) || "'~".contains(it)));
        ahead.take_while(char::is_whitespace);
        if ahead.eat("=") {
            (self.cursor, self.file.needs_menhir) = (ahead, true);
            self.next()?;
        }
        Ok(())
    }

    fn actual(&mut self, mut depth: usize) -> Parsed<Actual> {
        let start = self.cursor.at;
        depth = deeper(depth, Span::empty(start))?;
        let mut form = if self.eat("(")? {
            let alternatives = self.alternatives(depth)?;
            self.expect(")").map(|()| Form::Anonymous(alternatives))?
        } else {
            let (name, mut arguments) = (self.wanted_name("a symbol")?.0, Vec::new());
            while self.eat(if arguments.is_empty() { "(" } else { "," })? {
                arguments.push(self.argument(depth)?);
            }
            arguments.first().map(|_| self.expect(")")).transpose()?;
            Form::Applied(name, arguments)
        };
        let signs = [("?", "option"), ("*", "list"), ("+", "nonempty_list")];
        while let Some((sign, rule)) = signs.into_iter().find(|sign| self.cursor.sees(sign.0)) {
            depth = deeper(depth, Span::empty(start))?;
            form =
                Form::Applied(rule.into(), vec![Actual { form, span: Span::new(start, self.end) }]);
            self.eat(sign)?;
        }
        self.file.needs_menhir |=
            !matches!(&form, Form::Applied(_, arguments) if arguments.is_empty());
        Ok(Actual { form, span: Span::new(start, self.end) })
    }

    fn argument(&mut self, depth: usize) -> Parsed<Actual> {
        let start = self.cursor.at;
        let mut alternatives = self.alternatives(depth)?;
        Ok(match &mut alternatives[..] {
            [Alternative { symbols, precedence: None, .. }] if symbols.len() == 1 => {
                symbols.remove(0)
            }
            _ => Actual {
                form: Form::Anonymous(alternatives),
                span: Span::new(start, self.end.max(start)),
            },
        })
    }
}
