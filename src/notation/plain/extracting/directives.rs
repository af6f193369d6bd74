//! The lines that start with `%`: tokens, modes, examples, and answers about the notation.

use crate::grammar::{Case, Example, Grouping, Pattern, Role, Switch};
use crate::notation::plain::model::reading::{Operators, Stated};
use crate::notation::plain::model::sheet::Sheet;
use crate::notation::plain::model::{heads, literal};
use crate::notation::syntax::{Alias, Atom, Declaration, Declared, Findings, Gives, Named};
use crate::source::{Diagnostic, Span, closest, listed};

const KEYWORDS: &[&str] = &[
    "token",
    "skip",
    "mode",
    "start",
    "title",
    "example",
    "arrow",
    "terminator",
    "ebnf",
    "unspaced",
    "epsilon",
    "comment",
    "lines",
    "grammar",
];

/// Directives that a file may have held as remarks for another tool. One that makes no sense here
/// is passed over.
const LENIENT: &[&str] = &[
    "alias",
    "bar",
    "eof",
    "newline",
    "more",
    "lexer",
    "unreachable",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "accept",
    "reject",
];

#[derive(Default)]
pub(crate) struct Directives {
    pub declared: Declared,
    pub start: Option<Named>,
    pub notation: Stated,
    mode: Option<usize>,
}

pub(super) fn keyword(line: &str) -> Option<&str> {
    let rest = line.strip_prefix('%')?;
    let word = rest.split(|c: char| !c.is_ascii_alphabetic()).next()?;
    (!word.is_empty()).then_some(word)
}

pub(super) fn is_known(keyword: &str) -> bool {
    KEYWORDS.contains(&keyword) || LENIENT.contains(&keyword)
}

/// Reads the directives and blanks their lines. They add to `notation`.
pub(crate) fn take(
    sheet: &mut Sheet,
    notation: Stated,
    findings: &mut Findings,
) -> Result<Directives, Diagnostic> {
    let mut directives = Directives { notation, ..Directives::default() };
    for line in sheet.lines() {
        let Some(word) = keyword(sheet.get(line)).filter(|&word| word != "empty") else { continue };
        let span = Span::new(line.start, line.start + 1 + word.len());
        let mut arguments =
            Arguments { rest: &sheet.text[span.end..line.end], line, odd_flag: None };
        // Capitals, a gloss, or an arrow after the word show a line that is meant for another tool.
        let is_foreign = word.contains(char::is_uppercase)
            || (word == "token"
                && arguments
                    .rest
                    .split_whitespace()
                    .nth(1)
                    .is_some_and(|second| second.starts_with("('")))
            || ((word == "token" || !is_known(word))
                && ["->", "::=", ":", "="]
                    .iter()
                    .any(|arrow| arguments.rest.trim_start().starts_with(arrow)));
        if word.eq_ignore_ascii_case("start") && is_foreign {
            arguments.eat("=");
            directives.start = arguments.name("the start symbol").ok().or(directives.start);
        } else if is_foreign {
            findings.warn(
                line,
                "passed over: a line for another tool",
                "the symbols are taken from the rules",
            );
        } else if LENIENT.contains(&word) {
            if let Err(Diagnostic { message, span, help }) = directives.read(word, &mut arguments) {
                findings.warn(span, format!("passed over: {message}"), help.unwrap_or_default());
            }
        } else if is_known(word) {
            directives.read(word, &mut arguments)?;
            arguments.finish()?;
        } else if let Some(meant) = closest(word, KEYWORDS.iter().copied()) {
            let error = Diagnostic::new(span, format!("there is no directive %{word}"));
            return Err(error.help(format!("did you mean %{meant}?")));
        } else {
            let help = format!("the directives are %{}", [KEYWORDS, LENIENT].concat().join(", %"));
            findings.warn(line, format!("passed over: there is no directive %{word}"), help);
        }
        if let Some(span) = arguments.odd_flag {
            findings.warn(
                span,
                "this is no flag, and is read as the name of another token",
                "the flags are i, s and x",
            );
        }
        sheet.blank(line, Role::Directive);
    }
    Ok(directives)
}

impl Directives {
    fn read(&mut self, keyword: &str, arguments: &mut Arguments) -> Result<(), Diagnostic> {
        let stated = &mut self.notation;
        let or_none = |word: String| (word != "none").then_some(word);
        match keyword {
            "token" => self.read_tokens(arguments)?,
            "skip" if arguments.eat("off") || arguments.eat("none") => {
                self.declared.skip_off = true
            }
            "skip" => match arguments.pattern()? {
                Some(pattern) => self.declare(Gives::Nothing, pattern, arguments)?,
                None => return Err(arguments.missing("a /pattern/, a \"text\" or off")),
            },
            "mode" => {
                let mode = arguments.name("the mode's name")?;
                self.mode =
                    self.declared.modes.iter().position(|known| known.0 == mode.0).or_else(|| {
                        self.declared.modes.push(mode);
                        Some(self.declared.modes.len() - 1)
                    });
            }
            "more" => {
                let pattern = arguments
                    .pattern()?
                    .ok_or_else(|| arguments.missing("a /pattern/ or a \"text\""))?;
                self.declare(Gives::Prefix, pattern, arguments)?;
            }
            "alias" => {
                let name = arguments.symbol("a terminal's name")?;
                let mut symbols = vec![arguments.symbol("the symbol that it stands for")?];
                while !arguments.is_done() {
                    symbols.push(arguments.symbol("a name, a \"text\" or a /pattern/")?);
                }
                self.declared.aliases.push(Alias { name, symbols, span: arguments.line });
            }
            "lexer" => self.declared.is_ordered = arguments.choice(&[("ordered", true)])?,
            "unreachable" => self.declared.unreachable_off = arguments.choice(&[("off", true)])?,
            "eof" => {
                self.declared.ends.push(arguments.only_word("the name of the end of input")?.0)
            }
            "newline" => self.declared.newline = Some(arguments.only_word("a terminal's name")?),
            "left" | "right" | "nonassoc" | "precedence" => {
                let mut tokens = vec![arguments.terminal("a token")?];
                // Here `#` may be an operator, so only other comments end the line.
                while !arguments.is_done() || arguments.rest.trim_end() == "#" {
                    tokens.push(arguments.terminal("a token")?);
                }
                self.declared.levels.extend(Grouping::named(keyword).map(|side| (side, tokens)));
            }
            "start" => self.start = Some(arguments.name("the start symbol")?),
            "title" => self.declared.title = Some(arguments.remainder()),
            "example" => {
                let input = arguments.text()?.ok_or_else(|| arguments.missing("a quoted input"))?;
                self.declared.examples.push(Example { input, note: arguments.remainder() });
            }
            "accept" | "reject" => loop {
                let input = arguments.text()?.ok_or_else(|| arguments.missing("a quoted input"))?;
                self.declared.cases.push(Case {
                    input,
                    is_sentence: keyword == "accept",
                    span: arguments.line,
                });
                arguments.skip_space();
                if !arguments.rest.starts_with(['"', '\'']) {
                    break;
                }
            },
            "arrow" => stated.arrow = Some(or_none(arguments.word("an arrow, or none")?)),
            "bar" => {
                stated.bar = Some(Some(arguments.only_word("a sign")?.0).filter(|sign| sign != "|"))
            }
            "epsilon" => stated.epsilon = Some(or_none(arguments.word("a symbol, or none")?)),
            "comment" => stated.comment = Some(or_none(arguments.word("a marker, or none")?)),
            "terminator" => {
                let choices =
                    [(";", Some(';')), (".", Some('.')), (",", Some(',')), ("none", None)];
                stated.terminator = Some(arguments.choice(&choices)?);
            }
            "ebnf" => stated.operators = Some(arguments.choice(&Operators::NAMED)?),
            "unspaced" => {
                stated.unspaced = Some(arguments.choice(&[("on", true), ("off", false)])?)
            }
            "lines" => {
                let choices = [("alternatives", true), ("wrap", false)];
                stated.line_alternatives = Some(arguments.choice(&choices)?);
            }
            _ => {
                let wanted = "a number from 1, or all";
                let missing = arguments.missing(wanted);
                let number = match arguments.word(wanted)?.as_str() {
                    "all" => None,
                    number => Some(number.parse().map_err(|_| missing)?),
                };
                stated.block = Some((number, arguments.line));
            }
        }
        Ok(())
    }

    /// Reads one token with its pattern, or yacc's list of names with types, numbers and aliases.
    fn read_tokens(&mut self, arguments: &mut Arguments) -> Result<(), Diagnostic> {
        let mut any = false;
        while !(any && arguments.is_done()) {
            any = true;
            if let Some(text) = arguments.text()? {
                // Before a pattern, a text in quotes names a terminal that is no word. Elsewhere it is
                // yacc's alias.
                let is_name = !arguments.is_done() && arguments.rest.starts_with('/');
                if let Some(pattern) = is_name.then(|| arguments.pattern()).transpose()?.flatten() {
                    self.declare(Gives::Token(text), pattern, arguments)?;
                }
                continue;
            }
            if arguments.eat(",") || arguments.eat(";") {
                continue;
            }
            let is_type = arguments.rest.starts_with('<');
            let (name, _) = arguments.name("the token's name")?;
            arguments.skip_space();
            let rest = arguments.rest.trim_start_matches(|c: char| c.is_ascii_digit());
            arguments.rest = rest;
            arguments.eat("=");
            match arguments.pattern()? {
                Some(pattern) => self.declare(Gives::Token(name), pattern, arguments)?,
                None if is_type => {}
                None => self.declared.bare_tokens.push(name),
            }
        }
        Ok(())
    }

    fn declare(
        &mut self,
        gives: Gives,
        (pattern, span): (Pattern, Span),
        arguments: &mut Arguments,
    ) -> Result<(), Diagnostic> {
        let mut switches = Vec::new();
        while arguments.eat("->") || arguments.eat("→") {
            switches.push(match () {
                () if arguments.eat("+") => Switch::Push(arguments.name("a mode's name")?),
                () if arguments.eat("-") => Switch::Pop,
                () => Switch::To(arguments.name("a mode's name")?),
            });
        }
        self.declared.declarations.push(Declaration {
            gives,
            other_kinds: Vec::new(),
            provisos: Default::default(),
            pattern,
            mode: self.mode,
            switches,
            span,
        });
        Ok(())
    }
}

/// The unread part of a directive's line.
struct Arguments<'a> {
    rest: &'a str,
    line: Span,
    /// Where a pattern has letters after it that are no flags.
    odd_flag: Option<Span>,
}

impl Arguments<'_> {
    fn at(&self) -> usize {
        self.line.end - self.rest.len()
    }

    fn skip_space(&mut self) {
        self.rest = self.rest.trim_start();
    }

    fn take(&mut self, length: usize) -> Span {
        let start = self.at();
        self.rest = &self.rest[length..];
        Span::new(start, self.at())
    }

    fn eat(&mut self, word: &str) -> bool {
        self.skip_space();
        self.rest.strip_prefix(word).map(|rest| self.rest = rest).is_some()
    }

    fn is_done(&mut self) -> bool {
        self.skip_space();
        self.rest.is_empty() || ["#", "//", "/*", "(*"].iter().any(|c| self.rest.starts_with(c))
    }

    fn unread(&self) -> Span {
        Span::new(self.line.end - self.rest.trim_start().len(), self.line.end)
    }

    fn missing(&self, wanted: &str) -> Diagnostic {
        Diagnostic::new(self.unread(), format!("expected {wanted} here"))
            .help("directives look like %token NAME /[a-z]+/, %skip /\\s+/ and %start NAME")
    }

    fn finish(&mut self) -> Result<(), Diagnostic> {
        self.eat(";");
        if self.is_done() { Ok(()) } else { Err(self.missing("the end of the line")) }
    }

    fn remainder(&mut self) -> String {
        std::mem::take(&mut self.rest).trim().into()
    }

    fn word(&mut self, wanted: &str) -> Result<String, Diagnostic> {
        self.skip_space();
        if let Some((text, length)) = literal::quoted(self.rest) {
            self.take(length);
            return Ok(text);
        }
        let word = self.rest.split_whitespace().next().ok_or_else(|| self.missing(wanted))?;
        self.take(word.len());
        Ok(word.into())
    }

    /// A terminal as a rule would have it, with or without quotes.
    fn terminal(&mut self, wanted: &str) -> Result<Named, Diagnostic> {
        self.skip_space();
        let start = self.at();
        Ok((self.word(wanted)?, Span::new(start, self.at())))
    }

    fn symbol(&mut self, wanted: &str) -> Result<Atom, Diagnostic> {
        Ok(match self.pattern()? {
            Some((Pattern::Text(text), _)) => Atom::Quoted(text),
            Some((Pattern::Regex(regex), _)) => Atom::Regex(regex),
            None => Atom::Bare(self.name(wanted)?.0),
        })
    }

    fn only_word(&mut self, wanted: &str) -> Result<Named, Diagnostic> {
        let word = match heads::angled(self.rest.trim_start()) {
            Some((name, _)) if name.contains(' ') => self.name(wanted)?,
            _ => self.terminal(wanted)?,
        };
        self.finish().map(|()| word)
    }

    fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<T, Diagnostic> {
        let wanted = listed(choices.iter().map(|choice| choice.0), "or");
        let error = Diagnostic::new(self.unread(), format!("expected {wanted} here"));
        let word = self.word(&wanted)?;
        choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or(error)
    }

    fn name(&mut self, wanted: &str) -> Result<Named, Diagnostic> {
        self.skip_space();
        let (name, length) = heads::name(self.rest).ok_or_else(|| self.missing(wanted))?;
        Ok((name, self.take(length)))
    }

    fn text(&mut self) -> Result<Option<String>, Diagnostic> {
        self.skip_space();
        match literal::quoted(self.rest) {
            Some((text, length)) => {
                self.take(length);
                Ok(Some(text))
            }
            None if self.rest.starts_with(['"', '\'']) => {
                let error = Diagnostic::new(self.unread(), "this quote is never closed");
                Err(error.help("close it on the same line; write a line break as \\n"))
            }
            None => Ok(None),
        }
    }

    fn pattern(&mut self) -> Result<Option<(Pattern, Span)>, Diagnostic> {
        if self.is_done() {
            return Ok(None);
        }
        let start = self.at();
        if !self.rest.starts_with('/') {
            if self.rest.starts_with(['[', '(', '\\']) {
                return Err(self.missing("a pattern between slashes"));
            }
            return Ok(self.text()?.map(|text| (Pattern::Text(text), Span::new(start, self.at()))));
        }
        let (regex, length) = literal::slashed(self.rest).ok_or_else(|| {
            Diagnostic::new(self.unread(), "this pattern is never closed")
                .help("end it with a /, and close each [ with a ]")
        })?;
        let flagged = literal::flagged(regex, &self.rest[length..]);
        let end = start + length;
        self.odd_flag = self.odd_flag.or(flagged.is_none().then(|| {
            Span::new(end, end + self.rest[length..].chars().next().map_or(0, char::len_utf8))
        }));
        let (regex, flags) = flagged.unwrap_or((regex.into(), 0));
        Ok(Some((Pattern::Regex(regex), self.take(length + flags))))
    }
}
