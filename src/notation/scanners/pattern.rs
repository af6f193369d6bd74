//! Parses a pattern as flex, Jison, JFlex or Python has it. The four differ mostly in their escapes and in white space.

use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashMap;

use super::bytes;
use super::model::{Matching, Tool};
use crate::grammar::Anchor;
use crate::limits;
use crate::notation::cursor::{Cursor, is_wordy};
use crate::notation::expression::{self, Expression, Form, Rules};
use crate::notation::syntax::{Repeat, deeper, too_many};
use crate::source::{Diagnostic, Span};

type Parsed<T> = Result<T, Diagnostic>;

const LOOKS_AROUND: &str =
    "its pattern has a condition on the text around it, which is passed over";
/// What ends a line for JFlex.
const JAVA_LINE_ENDS: &str = r"[\n\r\x0B\x0C\x{85}\x{2028}\x{2029}]";
const JAVA_CLASSES: [(&str, &str); 6] = [
    ("[:jletter:]", r"[\p{L}\p{Nl}\p{Sc}\p{Pc}]"),
    ("[:jletterdigit:]", r"[\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}\p{Cf}]"),
    ("[:letter:]", r"\p{L}"),
    ("[:digit:]", r"\p{Nd}"),
    ("[:uppercase:]", r"\p{Uppercase}"),
    ("[:lowercase:]", r"\p{Lowercase}"),
];

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub ignores_case: bool,
    pub dot_is_all: bool,
    pub ignores_space: bool,
}

/// The named patterns of a file, each with the place where it starts.
pub(super) type Definitions<'a> = FxHashMap<&'a str, Cursor<'a>>;

struct Parser<'a, 'b> {
    tool: Tool,
    cursor: Cursor<'a>,
    definitions: &'b Definitions<'a>,
    /// How many more parts the pattern may have, with its definitions written out.
    room: usize,
    anchor: Option<Anchor>,
    context: Option<Expression>,
    doubt: Option<&'static str>,
}

/// The pattern at `cursor`. In Python each choice can have its own context, and is then a pattern of its own.
pub(super) fn parse<'a>(
    cursor: &mut Cursor<'a>,
    tool: Tool,
    flags: Flags,
    definitions: &Definitions<'a>,
) -> Parsed<Vec<Matching>> {
    let room = limits::NFA_STATES;
    let mut parser = Parser {
        tool,
        cursor: *cursor,
        definitions,
        room,
        anchor: None,
        context: None,
        doubt: None,
    };
    let (mut all, mut flags) = (Vec::<Matching>::new(), flags);
    while all.is_empty() || (tool == Tool::Ply && parser.cursor.eat("|")) {
        let mut expression = if tool == Tool::Ply {
            parser.sequence(&mut flags, 0)?
        } else {
            parser.whole(flags, 0)?
        };
        let (anchor, mut context, doubt) =
            (parser.anchor.take(), parser.context.take(), parser.doubt.take());
        [&mut expression]
            .into_iter()
            .chain(&mut context)
            .filter(|_| tool == Tool::Flex)
            .for_each(bytes::as_characters);
        all.push(Matching { expression, anchor, context, doubt });
    }
    *cursor = parser.cursor;
    match cursor.peek() {
        Some(next) if !next.is_whitespace() && (tool != Tool::JFlex || !"{|".contains(next)) => {
            Err(cursor.expected("the end of the pattern"))
        }
        _ if all.len() > 1 && all.iter().all(|it| it.anchor.is_none() && it.context.is_none()) => {
            let (doubt, span) = (all.iter().find_map(|it| it.doubt), all[0].expression.span);
            let choices = Form::Choice(all.into_iter().map(|it| it.expression).collect());
            Ok(vec![Matching { doubt, ..Matching::of(choices.at(span)) }])
        }
        _ => Ok(all),
    }
}

fn set(regex: &str) -> ClassUnicode {
    expression::class(regex).unwrap_or_else(ClassUnicode::empty)
}

fn negated(mut set: ClassUnicode) -> ClassUnicode {
    set.negate();
    set
}

impl<'a> Parser<'a, '_> {
    /// A pattern with its `^`, and its `/` or `$`.
    fn whole(&mut self, flags: Flags, depth: usize) -> Parsed<Expression> {
        self.skip_space(flags);
        self.anchor = self.cursor.eat("^").then_some(Anchor::LineStart).or(self.anchor);
        let pattern = self.choice(flags, depth)?;
        let mut context = Vec::new();
        if self.tool == Tool::Jison && self.cursor.eat("/!") {
            let unwanted = self.choice(flags, depth)?;
            self.look_ahead(unwanted, false, true);
        } else if self.cursor.eat("/") {
            context.push(self.choice(flags, depth)?);
        }
        if self.cursor.eat("$") {
            let end = match self.tool {
                Tool::JFlex => Form::Set(set(JAVA_LINE_ENDS)),
                Tool::Jison => Form::End,
                _ => Form::Text("\n".into()),
            };
            context.push(end.at(pattern.span));
        }
        self.context = (!context.is_empty())
            .then(|| Form::Sequence(context).at(pattern.span))
            .or(self.context.take());
        Ok(pattern)
    }

    fn skip_space(&mut self, flags: Flags) {
        loop {
            self.cursor.take_while(|character| flags.ignores_space && character.is_whitespace());
            match self.tool {
                _ if !flags.ignores_space => return,
                Tool::Ply if self.cursor.sees("#") => _ = self.cursor.line(),
                Tool::JFlex | Tool::Flex if self.cursor.sees("/*") => self.cursor.skip_code_piece(),
                Tool::JFlex if self.cursor.sees("//") => self.cursor.skip_code_piece(),
                _ => return,
            }
        }
    }

    fn choice(&mut self, mut flags: Flags, depth: usize) -> Parsed<Expression> {
        let (start, mut choices) = (self.cursor.at, Vec::new());
        while choices.is_empty() || self.eat_bar(flags) {
            choices.push(self.sequence(&mut flags, depth)?);
        }
        Ok(Form::Choice(choices).at(self.cursor.since(start)))
    }

    /// In JFlex, a bar before the next rule's states is no part of the pattern: the two rules share an action.
    fn eat_bar(&mut self, flags: Flags) -> bool {
        let before = self.cursor;
        let is_bar = self.cursor.eat("|") && {
            self.skip_space(flags);
            let starts_line = self.cursor.slice(self.cursor.since(before.at)).contains('\n');
            self.tool != Tool::JFlex || !starts_line || !self.cursor.sees("<")
        };
        self.cursor = if is_bar { self.cursor } else { before };
        is_bar
    }

    fn sequence(&mut self, flags: &mut Flags, depth: usize) -> Parsed<Expression> {
        let (start, mut parts) = (self.cursor.at, Vec::new());
        loop {
            self.skip_space(*flags);
            if self.is_at_end_of_sequence() {
                return Ok(Form::Sequence(joined(parts)).at(self.cursor.since(start)));
            }
            self.room = self.room.checked_sub(1).ok_or_else(|| {
                too_many(self.cursor.since(start), limits::NFA_STATES, "parts in a pattern")
            })?;
            if !self.assertion(&parts, flags, depth)? {
                parts.push(self.repeated(*flags, depth)?);
            }
        }
    }

    fn is_at_end_of_sequence(&self) -> bool {
        let after = self.cursor.rest().chars().nth(1);
        match (self.cursor.peek(), self.tool) {
            (None | Some('|' | ')'), _) => true,
            (_, Tool::Ply) => false,
            (Some('{'), Tool::JFlex) => {
                self.name_in_braces().is_none_or(|name| !self.definitions.contains_key(name))
            }
            (Some('$'), tool) => tool == Tool::JFlex || after.is_none_or(char::is_whitespace),
            (Some(next), _) => next == '/' || next.is_whitespace(),
        }
    }

    fn name_in_braces(&self) -> Option<&'a str> {
        let mut ahead = self.cursor;
        let name =
            ahead.eat("{").then(|| ahead.take_while(|it| is_wordy(it) || " -.".contains(it)))?;
        ahead.eat("}").then_some(name.trim())
    }

    /// Takes what matches no text in Python and Jison, if that comes after the `parts` so far.
    fn assertion(&mut self, parts: &[Expression], flags: &mut Flags, depth: usize) -> Parsed<bool> {
        let (start, is_python) = (self.cursor.at, self.tool == Tool::Ply);
        let place = Span::empty(start);
        if !is_python && self.tool != Tool::Jison {
            return Ok(false);
        } else if let Some(open) =
            ["(?=", "(?!", "(?<=", "(?<!"].into_iter().find(|open| self.cursor.eat(open))
        {
            let inner = self.group(*flags, depth, start)?.at(place);
            let is_last = self.is_at_end(*flags, depth) && open.len() == 3;
            self.look_ahead(inner, open == "(?=", is_last);
        } else if self.cursor.eat(r"\b") {
            // A token seldom starts in the midst of a word, and in Jison the longest match sees to the end of one.
            if is_python && !parts.is_empty() {
                let is_sign = matches!(parts.last(), Some(Expression { form: Form::Text(text), .. }) if !text.ends_with(is_wordy));
                let is_last = self.is_at_end(*flags, depth);
                self.look_ahead(Form::Set(set(r"\w")).at(place), is_sign, is_last);
            }
        } else if is_python && (self.cursor.eat("$") || self.cursor.eat(r"\Z")) {
            let is_last = self.is_at_end(*flags, depth);
            self.look_ahead(Form::Set(set(r"[^\n]")).at(place), false, is_last);
        } else if is_python && (self.cursor.eat("^") || self.cursor.eat(r"\A")) {
            match parts.is_empty() && depth == 0 {
                true => self.anchor = Some(Anchor::LineStart),
                false => self.doubt = Some(LOOKS_AROUND),
            }
        } else {
            let mut ahead = self.cursor;
            let letters = ahead.eat("(?").then(|| ahead.take_while(|it| it.is_ascii_lowercase()));
            let Some(letters) = letters.filter(|_| ahead.eat(")")) else { return Ok(false) };
            (self.cursor, *flags) = (ahead, flags.with(letters));
        }
        Ok(true)
    }

    /// Whether nothing more is matched after this place.
    fn is_at_end(&mut self, flags: Flags, depth: usize) -> bool {
        self.skip_space(flags);
        match self.cursor.peek() {
            Some('|') => depth == 0 && self.tool == Tool::Ply,
            next => next.is_none_or(|next| next.is_whitespace() && self.tool != Tool::Ply),
        }
    }

    /// Notes that `next` has to come next, or must not. That can be followed only at the end of the pattern.
    fn look_ahead(&mut self, next: Expression, is_wanted: bool, is_last: bool) {
        let span = next.span;
        let unwanted = Rules::default()
            .set(&next)
            .map(|set| [Form::Set(negated(set)), Form::End].map(|form| form.at(span)));
        let context = if is_wanted {
            Some(next)
        } else {
            unwanted.map(|either| Form::Choice(either.into()).at(span))
        };
        match context.filter(|_| is_last) {
            Some(context) => self.context = Some(context),
            None => self.doubt = Some(LOOKS_AROUND),
        }
    }

    fn repeated(&mut self, flags: Flags, mut depth: usize) -> Parsed<Expression> {
        let start = self.cursor.at;
        let mut operand = self.atom(flags, depth)?.at(self.cursor.since(start));
        loop {
            self.skip_space(flags);
            let Some(mut repeat) = self.repeat() else { return Ok(operand) };
            if matches!(self.tool, Tool::Ply | Tool::Jison) && self.cursor.eat("?") {
                repeat = match repeat {
                    Repeat::Optional => Repeat::Reluctant(0, false),
                    Repeat::Any => Repeat::Reluctant(0, true),
                    Repeat::AtLeastOnce => Repeat::Reluctant(1, true),
                    counted => counted,
                };
            }
            depth = deeper(depth, operand.span)?;
            operand = operand.repeated(repeat, self.cursor.since(start));
        }
    }

    fn repeat(&mut self) -> Option<Repeat> {
        let signs = [("*", Repeat::Any), ("+", Repeat::AtLeastOnce), ("?", Repeat::Optional)];
        if let Some((_, repeat)) = signs.into_iter().find(|sign| self.cursor.eat(sign.0)) {
            return Some(repeat);
        }
        // Only JFlex allows white space around a count.
        let is_space = |it: char| self.tool == Tool::JFlex && it.is_whitespace();
        let count = |ahead: &mut Cursor| {
            ahead.take_while(is_space);
            let count = ahead.number(10, 6);
            ahead.take_while(is_space);
            count.map(|count| count as usize)
        };
        let mut ahead = self.cursor;
        let least = ahead.eat("{").then(|| count(&mut ahead))?;
        let most = if ahead.eat(",") { count(&mut ahead) } else { least };
        (least.or(most).is_some() && ahead.eat("}")).then(|| self.cursor = ahead)?;
        Some(Repeat::Between(least.unwrap_or(0), most))
    }

    /// The rest of a group that was opened at `start`.
    fn group(&mut self, flags: Flags, depth: usize, start: usize) -> Parsed<Form> {
        let inner = self.choice(flags, deeper(depth, self.cursor.since(start))?)?;
        if self.cursor.eat(")") { Ok(inner.form) } else { Err(self.cursor.unclosed(start, ")")) }
    }

    fn atom(&mut self, flags: Flags, depth: usize) -> Parsed<Form> {
        let (start, tool) = (self.cursor.at, self.tool);
        if (self.cursor.sees("\"") && tool != Tool::Ply)
            || (tool == Tool::Jison && self.cursor.sees("'"))
        {
            return self.quoted(flags);
        } else if let Some(set) = self.named_class()? {
            return Ok(Form::Set(set));
        } else if let Some(name) = self.name_in_braces().filter(|_| tool != Tool::Ply) {
            self.cursor.until("}", start)?;
            return self.definition(name, flags, depth, self.cursor.since(start));
        }
        let next = self.cursor.bump().unwrap_or_default();
        let here = self.cursor.since(start);
        Ok(match next {
            '(' if self.cursor.eat("?#") => {
                self.cursor.until(")", start).map(|_| Form::Sequence(Vec::new()))?
            }
            '(' if self.cursor.eat("?P<") => {
                self.cursor.until(">", start).and_then(|_| self.group(flags, depth, start))?
            }
            '(' if self.cursor.eat("?P=") => {
                self.cursor.until(")", start).map(|_| self.back_reference(here))?
            }
            '(' if self.cursor.eat("?") => {
                let flags = flags.with(self.cursor.until(":", start)?);
                self.group(flags, depth, start)?
            }
            '(' => self.group(flags, depth, start)?,
            '[' => {
                let mut set = self.class(flags, depth, start)?;
                while let Some(sign) = ["{-}[", "{+}["]
                    .into_iter()
                    .find(|sign| tool == Tool::Flex && self.cursor.eat(sign))
                {
                    let other = self.class(flags, depth, start)?;
                    if sign.contains('-') { set.difference(&other) } else { set.union(&other) }
                }
                Form::Set(set)
            }
            '.' if flags.dot_is_all => Form::Any,
            '.' => {
                Form::Set(negated(set(if tool == Tool::JFlex { JAVA_LINE_ENDS } else { r"\n" })))
            }
            '~' | '!' if tool == Tool::JFlex => {
                self.skip_space(flags);
                let operand = self.repeated(flags, deeper(depth, here)?)?;
                if next == '~' { up_to(operand) } else { self.negation() }
            }
            '\\' if tool == Tool::JFlex && self.cursor.eat("R") => Form::Choice(
                [Form::Text("\r\n".into()), Form::Set(set(JAVA_LINE_ENDS))]
                    .map(|form| form.at(here))
                    .into(),
            ),
            '\\' if tool == Tool::Ply
                && self.cursor.rest().starts_with(|it| ('1'..='9').contains(&it)) =>
            {
                self.cursor.bump();
                self.back_reference(here)
            }
            '\\' => {
                let code = self.escape();
                self.character(code, flags)
            }
            other => self.character(Code::Character(other), flags),
        })
    }

    fn back_reference(&mut self, span: Span) -> Form {
        self.doubt =
            Some("its pattern refers back to a group, which is taken for any one character");
        Form::Sequence(vec![Form::Any.at(span)])
    }

    fn negation(&mut self) -> Form {
        self.doubt = Some("its pattern has a negation with !, which is taken to match nothing");
        Form::Set(ClassUnicode::empty())
    }

    fn definition(&mut self, name: &str, flags: Flags, depth: usize, span: Span) -> Parsed<Form> {
        let unknown = || {
            Diagnostic::new(span, format!("{name} is not defined"))
                .help("define it, or check its spelling")
        };
        let back =
            std::mem::replace(&mut self.cursor, *self.definitions.get(name).ok_or_else(unknown)?);
        let flags = Flags { ignores_space: self.tool == Tool::JFlex, ..flags };
        let pattern = self.whole(flags, deeper(depth, span)?)?;
        self.cursor = back;
        Ok(pattern.form)
    }

    fn character(&self, code: Code, flags: Flags) -> Form {
        match code {
            Code::Byte(byte) => Form::Set(bytes::range(byte, byte)),
            Code::Character(it) if flags.ignores_case && it.is_alphabetic() => {
                Form::Folded(it.into())
            }
            Code::Character(it) => Form::Text(it.into()),
        }
    }

    fn quoted(&mut self, flags: Flags) -> Parsed<Form> {
        let (start, quote, mut parts) = (self.cursor.at, self.cursor.bump(), Vec::new());
        while self.cursor.peek() != quote {
            let code = self.code(start, "quote")?;
            parts.push(self.character(code, flags).at(self.cursor.since(start)));
        }
        self.cursor.bump();
        Ok(Form::Sequence(joined(parts)))
    }

    /// The next character or escape of what was opened at `start`, and has yet to `close`.
    fn code(&mut self, start: usize, close: &str) -> Parsed<Code> {
        match self.cursor.bump().filter(|&it| it != '\n' || self.tool == Tool::Ply) {
            Some('\\') => Ok(self.escape()),
            other => other.map(Code::Character).ok_or_else(|| self.cursor.unclosed(start, close)),
        }
    }

    /// Reads what comes after a backslash.
    fn escape(&mut self) -> Code {
        let is_number = self.cursor.rest().starts_with(|it: char| it == 'x' || it.is_ascii_digit());
        if let Some(code) = self.cursor.braced_code_point() {
            return Code::Character(char::from_u32(code).unwrap_or_default());
        }
        match self.cursor.peek() {
            Some(letter @ ('a' | 'v')) if self.tool == Tool::JFlex => {
                self.cursor.bump().map_or(Code::Character(letter), Code::Character)
            }
            _ => match self.cursor.c_escape() {
                high @ '\u{80}'..='\u{FF}' if is_number && self.tool == Tool::Flex => {
                    Code::Byte(high.into())
                }
                other => Code::Character(other),
            },
        }
    }

    /// Reads a class that has a name, such as `\d`, if one comes next.
    fn named_class(&mut self) -> Parsed<Option<ClassUnicode>> {
        let (start, tool) = (self.cursor.at, self.tool);
        if let Some((_, regex)) =
            JAVA_CLASSES.iter().find(|class| tool == Tool::JFlex && self.cursor.eat(class.0))
        {
            return Ok(Some(set(regex)));
        } else if tool == Tool::JFlex && (self.cursor.eat(r"\p{") || self.cursor.eat(r"\P{")) {
            self.cursor.until("}", start)?;
            let unknown =
                Diagnostic::new(self.cursor.since(start), "this Unicode property is not known")
                    .help("list the characters instead");
            return expression::class(self.cursor.slice(self.cursor.since(start)))
                .ok_or(unknown)
                .map(Some);
        }
        let escape = [r"\d", r"\s", r"\w", r"\D", r"\S", r"\W"]
            .into_iter()
            .find(|escape| tool != Tool::Flex && self.cursor.eat(escape));
        Ok(escape.map(|escape| match tool {
            Tool::Jison => set(&escape.replace(r"\d", "[0-9]").replace(r"\w", "[0-9A-Za-z_]")),
            _ => set(escape),
        }))
    }

    /// Reads a class of characters, from just after its `[`.
    fn class(&mut self, flags: Flags, depth: usize, opened: usize) -> Parsed<ClassUnicode> {
        let (is_java, depth) = (self.tool == Tool::JFlex, deeper(depth, Span::empty(opened))?);
        let (is_negated, mut set, first) =
            (self.cursor.eat("^"), ClassUnicode::empty(), self.cursor.at);
        // In JFlex, `[a--b]` is what the left side has and the right does not.
        let mut left: Option<(ClassUnicode, &str)> = None;
        while (self.cursor.at == first && !is_java) || !self.cursor.eat("]") {
            if let Some(sign) = ["--", "&&", "||"]
                .into_iter()
                .find(|sign| is_java && self.cursor.at > first && self.cursor.eat(sign))
            {
                left = Some((
                    combined(left, std::mem::replace(&mut set, ClassUnicode::empty())),
                    sign,
                ));
            } else {
                set.union(&self.member(flags, depth, opened)?);
            }
        }
        let mut set = combined(left, set);
        if flags.ignores_case && !is_java {
            set.case_fold_simple();
        }
        Ok(if is_negated { negated(bytes::by_first_byte(&set)) } else { set })
    }

    fn member(&mut self, flags: Flags, depth: usize, opened: usize) -> Parsed<ClassUnicode> {
        let (start, is_java) = (self.cursor.at, self.tool == Tool::JFlex);
        if let Some(part) = self.named_class()? {
            return Ok(part);
        } else if matches!(self.tool, Tool::Flex | Tool::Jison) && self.cursor.eat("[:") {
            let name = self.cursor.until(":]", start)?;
            return expression::class(&format!("[[:{name}:]]")).ok_or_else(|| {
                Diagnostic::new(self.cursor.since(start), "there is no such class")
            });
        } else if is_java && self.cursor.eat("[") {
            return self.class(flags, depth, start);
        } else if is_java && self.cursor.sees("\"") {
            let mut set = ClassUnicode::empty();
            self.cursor.c_text()?.chars().for_each(|it| set.union(&expression::single(it)));
            return Ok(set);
        } else if self
            .name_in_braces()
            .is_some_and(|name| is_java && self.definitions.contains_key(name))
        {
            let named = self.atom(flags, depth)?.at(self.cursor.since(start));
            return Rules::default()
                .set(&named)
                .ok_or_else(|| Diagnostic::new(named.span, "this is no set of characters"));
        }
        let low = self.code(opened, "]")?;
        let is_range =
            !(self.cursor.sees("-]") || is_java && self.cursor.sees("--")) && self.cursor.eat("-");
        Ok(match (low.number(), if is_range { self.code(opened, "]")? } else { low }) {
            (low, Code::Byte(high)) => bytes::range(low, high),
            (low, high) => expression::range(low, high.number()),
        })
    }
}

#[derive(Clone, Copy)]
enum Code {
    Character(char),
    /// A byte from 0x80 up, which is a part of a character.
    Byte(u32),
}

impl Code {
    fn number(self) -> u32 {
        match self {
            Code::Character(character) => character.into(),
            Code::Byte(byte) => byte,
        }
    }
}

impl Flags {
    /// The flags after options such as `i-s`.
    pub fn with(mut self, options: &str) -> Self {
        let (on, off) = options.split_once('-').unwrap_or((options, ""));
        for (letter, flag) in [
            ('i', &mut self.ignores_case),
            ('s', &mut self.dot_is_all),
            ('x', &mut self.ignores_space),
        ] {
            *flag = (*flag || on.contains(letter)) && !off.contains(letter);
        }
        self
    }
}

fn combined(left: Option<(ClassUnicode, &str)>, right: ClassUnicode) -> ClassUnicode {
    let Some((mut set, sign)) = left else { return right };
    match sign {
        "--" => set.difference(&right),
        "&&" => set.intersect(&right),
        _ => set.union(&right),
    }
    set
}

/// JFlex's `~`: all up to the first match of `end`, and that match.
fn up_to(end: Expression) -> Form {
    let before = match Rules::default().set(&end) {
        Some(set) => Form::Repeat(Form::Set(negated(set)).at(end.span).into(), Repeat::Any),
        None => Form::Repeat(Form::Any.at(end.span).into(), Repeat::Reluctant(0, true)),
    };
    Form::Sequence(vec![before.at(end.span), end])
}

/// Characters in a row as one text, so that a keyword is known for fixed.
fn joined(parts: Vec<Expression>) -> Vec<Expression> {
    let mut joined: Vec<Expression> = Vec::new();
    for part in parts {
        match (joined.last_mut().map(|last| (&mut last.form, &mut last.span)), &part.bare().form) {
            (Some((Form::Text(text), span)), Form::Text(more))
            | (Some((Form::Folded(text), span)), Form::Folded(more)) => {
                text.push_str(more);
                span.end = span.end.max(part.span.end);
            }
            (_, form @ (Form::Text(_) | Form::Folded(_))) => {
                joined.push(form.clone().at(part.span))
            }
            _ => joined.push(part),
        }
    }
    joined
}
