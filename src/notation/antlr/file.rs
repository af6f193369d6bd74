//! Parses one ANTLR 4 file.

use regex_syntax::hir::ClassUnicode;

use crate::notation::cursor::{Cursor, is_wordy};
use crate::notation::expression::{self, Expression, Form};
use crate::notation::syntax::{Named, Repeat, deeper};
use crate::source::{Diagnostic, Span};

#[derive(Default)]
pub(super) struct File {
    pub name: String,
    pub is_lexer_only: bool,
    pub options: Vec<(String, Named)>,
    pub imports: Vec<Named>,
    pub tokens: Vec<Named>,
    pub rules: Vec<Rule>,
    /// Where the file's predicates stand.
    pub predicates: Vec<Span>,
    /// Where its `@members` stand, and the actions in its rules.
    pub members: Vec<Span>,
    pub actions: Vec<Span>,
    /// The actions of its lexer rules that change the token or the mode in a way that is not followed.
    pub unfollowed: Vec<Span>,
    /// Each `<assoc=…>` that is not at the start of an alternative, where alone ANTLR heeds it.
    pub misplaced: Vec<Span>,
}

pub(super) struct Rule {
    pub name: String,
    pub span: Span,
    pub is_fragment: bool,
    pub mode: Option<Named>,
    pub ignores_case: Option<bool>,
    pub alternatives: Vec<Alternative>,
    /// Its first predicate, if that counts as true for want of a value.
    pub predicate: Option<Span>,
}

pub(super) struct Alternative {
    pub expression: Expression,
    pub is_right_associative: bool,
    /// A lexer rule's, each with its argument.
    pub commands: Vec<(Named, Option<Named>)>,
}

impl File {
    pub fn option(&self, name: &str) -> Option<&Named> {
        self.options.iter().find(|option| option.0 == name).map(|option| &option.1)
    }
}

pub(super) fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

pub(super) fn parse(cursor: Cursor) -> Result<File, Diagnostic> {
    let mut parser = Parser {
        cursor,
        file: File::default(),
        is_in_lexer: false,
        is_right_associative: false,
        end: cursor.at,
    };
    parser.file().map(|()| parser.file)
}

struct Parser<'a> {
    /// Always at the start of a token.
    cursor: Cursor<'a>,
    /// Where the last token ended.
    end: usize,
    file: File,
    is_in_lexer: bool,
    is_right_associative: bool,
}

type Parsed<T> = Result<T, Diagnostic>;

impl Parser<'_> {
    fn next(&mut self) -> Parsed<()> {
        self.end = self.cursor.at;
        self.cursor.skip_c_space()
    }

    fn since(&self, start: usize) -> Span {
        Span::new(start, self.end.max(start))
    }

    fn eat(&mut self, sign: &str) -> Parsed<bool> {
        if self.cursor.eat(sign) { self.next().map(|()| true) } else { Ok(false) }
    }

    fn expect(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign)? { Ok(()) } else { Err(self.cursor.expected(&format!("\"{sign}\""))) }
    }

    fn name(&mut self) -> Parsed<Named> {
        let (start, name) = (self.cursor.at, self.cursor.take_while(is_wordy));
        if name.is_empty() {
            return Err(self.cursor.expected("a name"));
        }
        self.next().map(|()| (name.into(), self.since(start)))
    }

    /// Takes `word` unless it names a rule here, as it does before a colon.
    fn keyword(&mut self, word: &str, before: &str) -> Parsed<bool> {
        let mut ahead = self.cursor;
        let is_it = ahead.take_while(is_wordy) == word
            && ahead.skip_c_space().is_ok()
            && ahead.sees(before);
        if is_it && !ahead.sees(":") { self.name().map(|_| true) } else { Ok(false) }
    }

    fn skip(&mut self, brackets: [char; 2]) -> Parsed<bool> {
        let is_there = self.cursor.peek() == Some(brackets[0]);
        if is_there {
            self.cursor.skip_code(brackets).and_then(|()| self.next()).map(|()| true)
        } else {
            Ok(false)
        }
    }

    fn file(&mut self) -> Parsed<()> {
        self.next()?;
        self.file.is_lexer_only = self.keyword("lexer", "")?;
        self.keyword("parser", "")?;
        // Rules that are copied into a report often lack this line.
        if self.keyword("grammar", "")? {
            self.file.name = self.name()?.0;
            self.expect(";")?;
        }
        let mut mode = None;
        while self.cursor.peek().is_some() {
            if self.keyword("options", "{")? {
                let options = self.options()?;
                self.file.options.extend(options);
            } else if self.keyword("tokens", "{")? {
                self.expect("{")?;
                while !self.eat("}")? {
                    let token = self.name()?;
                    self.file.tokens.push(token);
                    self.eat(",")?;
                }
            } else if self.keyword("channels", "{")? {
                self.skip(['{', '}'])?;
            } else if self.keyword("import", "")? {
                while !self.eat(";")? {
                    let name = self.name()?;
                    let name = if self.eat("=")? { self.name()? } else { name };
                    self.file.imports.push(name);
                    self.eat(",")?;
                }
            } else if self.keyword("mode", "")? {
                mode = Some(self.name()?);
                self.expect(";")?;
            } else if !self.named_action()? {
                let rule = self.rule(mode.clone())?;
                self.file.rules.push(rule);
            }
        }
        Ok(())
    }

    fn named_action(&mut self) -> Parsed<bool> {
        if !self.eat("@")? {
            return Ok(false);
        }
        let mut name = self.name()?.0;
        if self.eat("::")? {
            name = self.name()?.0;
        }
        let start = self.cursor.at;
        self.skip(['{', '}'])?.then_some(()).ok_or_else(|| self.cursor.expected("an action"))?;
        let span = self.since(start);
        if name == "members" { &mut self.file.members } else { &mut self.file.actions }.push(span);
        Ok(true)
    }

    fn options(&mut self) -> Parsed<Vec<(String, Named)>> {
        let mut options = Vec::new();
        self.expect("{")?;
        while !self.eat("}")? {
            let name = self.name()?.0;
            self.expect("=")?;
            let start = self.cursor.at;
            let value = self.cursor.until(";", start)?.trim().trim_matches('\'');
            self.next()?;
            options.push((name, (value.into(), self.since(start))));
        }
        Ok(options)
    }

    fn rule(&mut self, mode: Option<Named>) -> Parsed<Rule> {
        let mut is_fragment = false;
        for modifier in ["public", "private", "protected", "fragment"] {
            is_fragment = self.keyword(modifier, "")?;
        }
        let ((name, span), mut ignores_case) = (self.name()?, None);
        self.is_in_lexer = is_token(&name);
        while !self.eat(":")? {
            if self.keyword("options", "{")? {
                ignores_case = self
                    .options()?
                    .iter()
                    .find(|option| option.0 == "caseInsensitive")
                    .map(|option| option.1.0 == "true");
            } else if self.keyword("throws", "")? {
                self.cursor.take_while(|c| is_wordy(c) || " ,.".contains(c));
                self.next()?;
            } else if !(self.skip(['[', ']'])?
                || self.keyword("returns", "[")?
                || self.keyword("locals", "[")?
                || self.named_action()?)
            {
                return Err(self.cursor.expected("\":\""));
            }
        }
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.eat("|")? {
            self.is_right_associative = false;
            let earlier_actions = self.file.actions.len();
            let (expression, mut commands) = (self.sequence(0)?, Vec::new());
            while self.eat(if commands.is_empty() { "->" } else { "," })? {
                let command = self.name()?;
                let argument = if self.eat("(")? { Some(self.name()?) } else { None };
                argument.iter().try_for_each(|_| self.expect(")"))?;
                commands.push((command, argument));
            }
            if self.is_in_lexer {
                commands.splice(..0, self.commands_in_actions(earlier_actions));
            }
            if self.eat("#")? {
                self.name()?;
            }
            alternatives.push(Alternative {
                expression,
                is_right_associative: self.is_right_associative,
                commands,
            });
        }
        self.expect(";")?;
        while self.keyword("catch", "[")? || self.keyword("finally", "{")? {
            self.skip(['[', ']'])?;
            self.skip(['{', '}'])?;
        }
        Ok(Rule { name, span, is_fragment, mode, ignores_case, alternatives, predicate: None })
    }

    /// The commands that the actions from the one at `first` on come to. Only `popMode()` is followed, alone or behind a
    /// test of the stack of modes, since a pop from an empty stack does no harm here.
    fn commands_in_actions(&mut self, first: usize) -> Vec<(Named, Option<Named>)> {
        const CALLS: [&str; 8] = [
            "popmode(",
            "pushmode(",
            "mode(",
            "settype(",
            "setchannel(",
            "skip(",
            "more(",
            "_type=",
        ];
        let mut commands = Vec::new();
        for &span in &self.file.actions[first..] {
            let code = self.cursor.slice(span).to_lowercase().replace(char::is_whitespace, "");
            let calls =
                code.split_inclusive(|it| !is_wordy(it)).filter(|word| CALLS.contains(word));
            match &calls.collect::<Vec<_>>()[..] {
                [] => {}
                ["popmode("] if !code.contains("if") || code.contains("modestack") => {
                    commands.push((("popMode".into(), span), None))
                }
                _ => self.file.unfollowed.push(span),
            }
        }
        commands
    }

    fn sequence(&mut self, depth: usize) -> Parsed<Expression> {
        let (start, mut parts) = (self.cursor.at, Vec::new());
        loop {
            let here = self.cursor.at;
            if self.eat("<")? {
                let options = self.cursor.until(">", here)?.replace([' ', '\'', '"'], "");
                let is_in_place = here == start && depth == 0;
                self.is_right_associative |= is_in_place && options.contains("assoc=right");
                self.file.misplaced.extend(
                    (!is_in_place && options.contains("assoc=")).then(|| self.cursor.since(here)),
                );
                self.next()?;
            } else if self.skip(['{', '}'])? {
                let is_predicate = self.eat("?")?;
                let span = self.since(here);
                if is_predicate { &mut self.file.predicates } else { &mut self.file.actions }
                    .push(span);
                parts.extend(is_predicate.then_some(Form::Predicate.at(span)));
            } else if self.cursor.peek().is_some_and(|c| is_wordy(c) || "'[.~(".contains(c)) {
                parts.push(self.element(depth)?);
            } else {
                return Ok(Form::Sequence(parts).at(self.since(start)));
            }
        }
    }

    fn element(&mut self, depth: usize) -> Parsed<Expression> {
        let mut ahead = self.cursor;
        if !ahead.take_while(is_wordy).is_empty()
            && ahead.skip_c_space().is_ok()
            && (ahead.eat("=") || ahead.eat("+="))
        {
            self.cursor = ahead;
            self.next()?;
        }
        let (start, atom) = (self.cursor.at, self.atom(depth)?);
        let Some(sign) = self.cursor.peek().filter(|sign| "?*+".contains(*sign)) else {
            return Ok(atom);
        };
        self.expect(&sign.to_string())?;
        let repeat = match (sign, self.eat("?")?) {
            (_, true) => Repeat::Reluctant(usize::from(sign == '+'), sign != '?'),
            ('?', _) => Repeat::Optional,
            ('*', _) => Repeat::Any,
            _ => Repeat::AtLeastOnce,
        };
        Ok(Form::Repeat(atom.into(), repeat).at(self.since(start)))
    }

    fn atom(&mut self, depth: usize) -> Parsed<Expression> {
        let start = self.cursor.at;
        let inner = || deeper(depth, Span::new(start, start + 1));
        let form = if self.eat("(")? {
            if self.keyword("options", "{")? {
                self.options()?;
            }
            self.eat(":")?;
            let mut choices = Vec::new();
            while choices.is_empty() || self.eat("|")? {
                choices.push(self.sequence(inner()?)?);
            }
            self.expect(")")?;
            Form::Choice(choices)
        } else if self.eat("~")? {
            Form::Except([Form::Any.at(self.since(start)), self.atom(inner()?)?].into())
        } else if self.eat(".")? {
            Form::Any
        } else if self.cursor.sees("[") {
            Form::Set(self.set()?)
        } else if self.cursor.sees("'") {
            let text = self.literal()?;
            if self.eat("..")? {
                let bounds = text.parse::<char>().ok().zip(self.literal()?.parse::<char>().ok());
                let (low, high) = bounds.ok_or_else(|| {
                    Diagnostic::new(self.since(start), "a range goes from one character to another")
                })?;
                Form::Set(expression::range(low.into(), high.into()))
            } else {
                Form::Text(text)
            }
        } else {
            match self.name()?.0 {
                name if name == "EOF" => Form::End,
                name if self.is_in_lexer => Form::Name(name),
                name => self.skip(['[', ']']).map(|_| Form::Name(name))?,
            }
        };
        Ok(form.at(self.since(start)))
    }

    /// A character's code, which may be half of a surrogate pair.
    fn code(&mut self, opened: usize, close: &str) -> Parsed<u32> {
        let character = self
            .cursor
            .bump()
            .filter(|&c| c != '\n')
            .ok_or_else(|| self.cursor.unclosed(opened, close))?;
        if character != '\\' {
            return Ok(character.into());
        }
        let code = match self.cursor.bump() {
            Some('u') if self.cursor.eat("{") => {
                self.cursor.number(16, 8).filter(|_| self.cursor.eat("}"))
            }
            Some('u') => self.cursor.number(16, 4),
            other => other.map(|other| {
                "btn.fr".find(other).filter(|&at| at != 3).map_or(other.into(), |at| at as u32 + 8)
            }),
        };
        code.ok_or_else(|| self.cursor.expected("the digits of a character"))
    }

    fn literal(&mut self) -> Parsed<String> {
        let (opened, mut units) = (self.cursor.at, Vec::new());
        if !self.cursor.eat("'") {
            return Err(self.cursor.expected("a quoted text"));
        }
        while !self.cursor.eat("'") {
            match self.code(opened, "'")? {
                code @ ..=0xFFFF => units.push(code as u16),
                code => units
                    .extend(&*char::from_u32(code).unwrap_or_default().encode_utf16(&mut [0; 2])),
            }
        }
        self.next()?;
        // Half a pair bounds a range at most, which then starts after the surrogates.
        Ok(char::decode_utf16(units).map(|decoded| decoded.unwrap_or('\u{E000}')).collect())
    }

    fn set(&mut self) -> Parsed<ClassUnicode> {
        let (opened, mut ranges) = (self.cursor.at, Vec::new());
        self.cursor.bump();
        while !self.cursor.eat("]") {
            let start = self.cursor.at;
            let part = if self.cursor.eat("\\p{") || self.cursor.eat("\\P{") {
                self.cursor.until("}", start)?;
                let span = self.cursor.since(start);
                property(self.cursor.slice(span)).ok_or_else(|| {
                    Diagnostic::new(span, "this Unicode property is not known")
                        .help("list the characters instead")
                })?
            } else {
                let low = self.code(opened, "]")?;
                let is_range = !self.cursor.sees("-]") && self.cursor.eat("-");
                expression::range(low, if is_range { self.code(opened, "]")? } else { low })
            };
            ranges.extend(part.iter().copied());
        }
        self.next().map(|()| ClassUnicode::new(ranges))
    }
}

/// ANTLR has two values of its own for emoji, and knows Unicode's blocks.
fn property(written: &str) -> Option<ClassUnicode> {
    let block = written
        .get(3..)
        .and_then(|name| name.strip_suffix('}'))
        .and_then(|name| name.strip_prefix("In").or(name.strip_prefix("Block=")));
    if let Some(mut set) = block.and_then(block_named) {
        written.starts_with(r"\P").then(|| set.negate());
        return Some(set);
    }
    expression::class(match written {
        r"\p{EmojiPresentation=EmojiDefault}" => r"\p{Emoji_Presentation}",
        r"\p{EmojiPresentation=TextDefault}" => r"[\p{Emoji}--\p{Emoji_Presentation}]",
        _ => written,
    })
}

fn block_named(name: &str) -> Option<ClassUnicode> {
    let bare = |name: &str| name.replace([' ', '_', '-'], "").to_lowercase();
    // Each block starts at a multiple of 16.
    let firsts = (0..=u32::from(char::MAX)).step_by(16).filter_map(char::from_u32);
    let mut blocks: Vec<_> = firsts.filter_map(unicode_blocks::find_unicode_block).collect();
    blocks.dedup();
    let block = blocks.into_iter().find(|block| bare(block.name()) == bare(name))?;
    Some(expression::range(block.start(), block.end()))
}
