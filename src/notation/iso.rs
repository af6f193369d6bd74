//! ISO/IEC 14977 EBNF, with its repetition counts, exceptions and special sequences.

use super::cursor::{Cursor, is_wordy};
use super::expression::{self, Expression, Form, Rules};
use super::productions::Productions;
use super::syntax::{Atom, Declared, Findings, Named, Repeat, Rule, Syntax, deeper};
use super::{special, start};
use crate::source::{Diagnostic, Span};

type Parsed<T> = Result<T, Diagnostic>;

struct Parser<'a> {
    /// Always at the start of a token.
    cursor: Cursor<'a>,
    /// Where the last token ended.
    end: usize,
    findings: Findings,
}

/// As the file's last line or as a guess: a quoted word is its characters one by one, and so no keyword.
pub(super) const BY_CHARACTERS: &str = "%lexer characters";

pub(super) fn read(text: &str, guesses: &str) -> Parsed<Syntax> {
    let rules = text.trim_end().strip_suffix(BY_CHARACTERS);
    let is_spelled_out = rules.is_some() || guesses.lines().any(|line| line == BY_CHARACTERS);
    let cursor = Cursor::new(text, Span::new(0, rules.unwrap_or(text).len()));
    let (mut parser, mut written) =
        (Parser { cursor, end: 0, findings: Findings::default() }, Vec::new());
    parser.next()?;
    while parser.cursor.peek().is_some() || written.is_empty() {
        let name = parser.name()?;
        parser.expect(&["="])?;
        written.push((name, parser.choice(0)?));
        parser.expect(&[";", "."])?;
    }
    let by_name = Rules(written.iter().map(|((name, _), body)| (name.as_str(), body)).collect());
    let is_space = |part: &Expression| {
        by_name.set(part).is_some_and(|set| set.iter().all(|range| range.end() <= ' '))
    };
    // A grammar that speaks of white space has to be given it.
    let by_characters = written.iter().flat_map(|rule| rule.1.all()).any(is_space);
    let mut findings = parser.findings;
    findings.read_as(if by_characters {
        "ISO EBNF, by characters, with nothing skipped"
    } else {
        "ISO EBNF"
    });
    findings
        .distant_rivals
        .extend((!by_characters && !is_spelled_out).then(|| BY_CHARACTERS.to_string().into()));
    let atom = |form: &Form| match form {
        Form::Name(name) if !by_name.0.contains_key(name.as_str()) => {
            Some(Atom::Bare(name.clone()))
        }
        _ => None,
    };
    let mut productions = Productions {
        rules: &by_name,
        atom: &atom,
        by_characters: by_characters || is_spelled_out,
        findings: &mut findings,
    };
    let rule = |((name, span), body): &(Named, Expression)| Rule {
        name: name.clone(),
        span: *span,
        alternatives: productions.alternatives(body),
    };
    let rules: Vec<Rule> = written.iter().map(rule).collect();
    let start = start::guess(&rules, &mut findings)?;
    findings.read_as(format!("start {start}"));
    Ok(Syntax {
        rules,
        start,
        declared: Declared { skip_off: by_characters, ..Declared::default() },
        findings,
    })
}

impl Parser<'_> {
    /// Reads the next token, past any comments, which may nest.
    fn next(&mut self) -> Parsed<()> {
        self.end = self.cursor.at;
        let mut open = Vec::new();
        loop {
            self.cursor.take_while(char::is_whitespace);
            let start = self.cursor.at;
            match open.last() {
                _ if self.cursor.eat("(*") => open.push(start),
                None => return Ok(()),
                Some(_) if self.cursor.eat("*)") => _ = open.pop(),
                Some(&opened) => {
                    _ = self.cursor.bump().ok_or_else(|| self.cursor.unclosed(opened, "*)"))?
                }
            }
        }
    }

    fn eat(&mut self, signs: &[&str]) -> Parsed<bool> {
        if signs.iter().any(|sign| self.cursor.eat(sign)) {
            self.next().map(|()| true)
        } else {
            Ok(false)
        }
    }

    fn expect(&mut self, signs: &[&str]) -> Parsed<()> {
        if self.eat(signs)? {
            Ok(())
        } else {
            Err(self.cursor.expected(&format!("\"{}\"", signs[0])))
        }
    }

    fn since(&self, start: usize) -> Span {
        Span::new(start, self.end.max(start))
    }

    fn name(&mut self) -> Parsed<Named> {
        let (start, mut words) = (self.cursor.at, Vec::new());
        while self.cursor.peek().is_some_and(is_wordy) {
            let word = self.cursor.at;
            while !self.cursor.take_while(is_wordy).is_empty()
                && self
                    .cursor
                    .rest()
                    .strip_prefix('-')
                    .is_some_and(|rest| rest.starts_with(is_wordy))
            {
                self.cursor.bump();
            }
            words.push(self.cursor.slice(self.cursor.since(word)));
            self.next()?;
        }
        if words.is_empty() {
            Err(self.cursor.expected("a name"))
        } else {
            Ok((words.join(" "), self.since(start)))
        }
    }

    fn choice(&mut self, depth: usize) -> Parsed<Expression> {
        let (start, mut choices) = (self.cursor.at, Vec::new());
        while choices.is_empty() || (!self.cursor.sees("/)") && self.eat(&["|", "/", "!"])?) {
            let (start, mut parts) = (self.cursor.at, Vec::new());
            while parts.is_empty() || self.eat(&[","])? {
                parts.push(self.term(depth)?);
            }
            choices.push(Form::Sequence(parts).at(self.since(start)));
        }
        Ok(Form::Choice(choices).at(self.since(start)))
    }

    fn term(&mut self, depth: usize) -> Parsed<Expression> {
        let (start, kept) = (self.cursor.at, self.factor(depth)?);
        if !self.eat(&["-"])? {
            return Ok(kept);
        }
        Ok(match (kept, self.factor(depth)?) {
            // `{ x }-` leaves out the empty string.
            (Expression { form: Form::Repeat(inner, Repeat::Any), .. }, empty)
                if empty.span.is_empty() =>
            {
                Form::Repeat(inner, Repeat::AtLeastOnce)
            }
            (kept, left_out) => Form::minus(kept, left_out),
        }
        .at(self.since(start)))
    }

    fn factor(&mut self, depth: usize) -> Parsed<Expression> {
        let (start, count) =
            (self.cursor.at, self.cursor.number(10, 9).map(|count| count as usize));
        count.iter().try_for_each(|_| self.next().and_then(|()| self.expect(&["*"])))?;
        let inner = self.cursor.at;
        let primary = self.primary(depth)?.at(self.since(inner));
        Ok(match count {
            Some(count) => Form::Repeat(primary.into(), Repeat::Between(count, Some(count)))
                .at(self.since(start)),
            None => primary,
        })
    }

    fn primary(&mut self, depth: usize) -> Parsed<Form> {
        let start = self.cursor.at;
        let brackets: [(&[&str], &[&str], _); 3] = [
            (&["[", "(/"], &["]", "/)"], Repeat::Optional),
            (&["{", "(:"], &["}", ":)"], Repeat::Any),
            (&["("], &[")"], Repeat::Once),
        ];
        for (open, close, repeat) in brackets {
            if self.eat(open)? {
                let inner = self.choice(deeper(depth, self.since(start))?)?;
                self.expect(close)?;
                return Ok(if repeat == Repeat::Once {
                    inner.form
                } else {
                    Form::Repeat(inner.into(), repeat)
                });
            }
        }
        let Some(quote) = ["\"", "'", "?"].into_iter().find(|quote| self.cursor.eat(quote)) else {
            let is_name = self.cursor.peek().is_some_and(is_wordy);
            return if is_name {
                self.name().map(|name| Form::Name(name.0))
            } else {
                Ok(Form::Sequence(Vec::new()))
            };
        };
        let text = self.cursor.until(quote, start)?;
        self.next()?;
        Ok(if quote == "?" {
            self.special(text.trim(), self.since(start))
        } else {
            // The standard has no escapes, but nobody means a backslash and a letter by these.
            let escapes = [("\\n", "\n"), ("\\t", "\t"), ("\\r", "\r"), ("\\r\\n", "\r\n")];
            Form::Text(
                escapes
                    .iter()
                    .find(|&&(escape, _)| escape == text)
                    .map_or(text, |&(_, meaning)| meaning)
                    .into(),
            )
        })
    }

    fn special(&mut self, text: &str, span: Span) -> Form {
        let class =
            special::pattern(text).and_then(|regex| Some((expression::class(&regex)?, regex)));
        special::warn(
            class.as_ref().map(|(_, regex)| regex.as_str()),
            self.cursor.slice(span),
            span,
            &mut self.findings,
        );
        class.map_or(Form::Name(text.into()), |(set, _)| Form::Set(set))
    }
}
