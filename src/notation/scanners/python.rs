//! As much of Python as a lexer for PLY needs: its statements, and the values of constants.

use rustc_hash::FxHashMap;

use super::code::words::{Word, bracketed, outermost, split};
use crate::limits;
use crate::notation::cursor::{Cursor, is_wordy};
use crate::source::Span;

/// A logical line. The quote of a text with an `f` before it is `f`.
pub(super) struct Line<'a> {
    pub indent: usize,
    pub words: Vec<Word<'a>>,
    pub span: Span,
}

pub(super) fn lines(mut cursor: Cursor<'_>) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    while cursor.peek().is_some() {
        let indent =
            cursor.take_while(|it| it == ' ' || it == '\t').replace('\t', "        ").len();
        let (start, mut end, mut words, mut depth) = (cursor.at, cursor.at, Vec::new(), 0_usize);
        while let Some(next) = cursor.peek() {
            let count = words.len();
            match next {
                '\n' if depth == 0 => break,
                '#' => _ = cursor.line(),
                '\\' if cursor.eat("\\\n") => {}
                _ if next.is_whitespace() => _ = cursor.bump(),
                _ => words.push(word(&mut cursor)),
            }
            if let Some(word) = words.get(count) {
                depth += usize::from(matches!(word, Word::Sign('(' | '[' | '{')));
                depth =
                    depth.saturating_sub(usize::from(matches!(word, Word::Sign(')' | ']' | '}'))));
                end = cursor.at;
            }
        }
        cursor.bump();
        lines.extend((!words.is_empty()).then_some(Line {
            indent,
            words,
            span: Span::new(start, end),
        }));
    }
    lines
}

fn word<'a>(cursor: &mut Cursor<'a>) -> Word<'a> {
    let name = cursor.take_while(is_wordy);
    let prefix = name.to_lowercase();
    let is_prefix = prefix.len() < 3 && prefix.chars().all(|it| "rfub".contains(it));
    let Some(quote) =
        ["\"\"\"", "\'\'\'", "\"", "'"].into_iter().find(|quote| is_prefix && cursor.eat(quote))
    else {
        return if name.is_empty() {
            Word::Sign(cursor.bump().unwrap_or_default())
        } else {
            Word::Name(name)
        };
    };
    let mut text = String::new();
    while !(cursor.eat(quote) || quote.len() == 1 && cursor.sees("\n")) {
        match cursor.bump() {
            None => break,
            Some('\\') if prefix.contains('r') => {
                text.extend(['\\'].into_iter().chain(cursor.bump()))
            }
            Some('\\') if cursor.eat("\n") => {}
            Some('\\')
                if cursor.rest().starts_with(|it| "abfnrtvxuU01234567\\'\"".contains(it)) =>
            {
                text.push(cursor.c_escape())
            }
            Some(other) => text.push(other),
        }
    }
    Word::Quoted(if prefix.contains('f') { 'f' } else { '"' }, text)
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Text(String),
    /// A list, a tuple or a set.
    List(Vec<Value>),
    /// A dictionary from texts to texts.
    Table(Vec<(String, String)>),
}

impl Value {
    pub fn text(&self) -> Option<&str> {
        if let Value::Text(text) = self { Some(text) } else { None }
    }

    /// The texts of a list, or the characters of a text.
    pub fn members(&self) -> Vec<String> {
        match self {
            Value::Text(text) => text.chars().map(String::from).collect(),
            Value::List(values) => {
                values.iter().filter_map(Value::text).map(String::from).collect()
            }
            Value::Table(pairs) => pairs.iter().map(|pair| pair.0.clone()).collect(),
        }
    }
}

/// The names that have been given a constant value.
#[derive(Default)]
pub(super) struct Constants<'a>(pub FxHashMap<&'a str, Value>);

impl Constants<'_> {
    /// The value of an expression of texts, lists, dictionaries, names and `+`.
    pub fn value(&self, words: &[Word]) -> Option<Value> {
        self.within(words, limits::EBNF_NESTING)
    }

    fn within(&self, words: &[Word], room: usize) -> Option<Value> {
        let inner = |words: &[Word]| self.within(words, room.checked_sub(1)?);
        let list = |words| {
            split(words, ',').into_iter().map(inner).collect::<Option<_>>().map(Value::List)
        };
        if outermost(words).any(|at| words[at].is(',')) {
            return list(words);
        } else if outermost(words).any(|at| words[at].is('+')) {
            return split(words, '+').into_iter().map(inner).reduce(|sum, next| {
                match (sum?, next?) {
                    (Value::Text(one), Value::Text(other)) if one.len() < limits::GRAMMAR_BYTES => {
                        Some(Value::Text(one + &other))
                    }
                    (Value::List(one), Value::List(other)) if one.len() < limits::TERMINALS => {
                        Some(Value::List([one, other].concat()))
                    }
                    _ => None,
                }
            })?;
        }
        match (words, bracketed(words)) {
            ([Word::Name(name)] | [Word::Name(_), Word::Sign('.'), Word::Name(name)], _) => {
                self.0.get(name).cloned()
            }
            ([Word::Sign('('), ..], Some((inside, []))) => inner(inside),
            ([Word::Sign('{'), _, Word::Sign(':'), ..], Some((inside, []))) => {
                let pair = |words| match split(words, ':')[..] {
                    [key, value] => {
                        Some((inner(key)?.text()?.into(), inner(value)?.text()?.into()))
                    }
                    _ => None,
                };
                split(inside, ',').into_iter().map(pair).collect::<Option<_>>().map(Value::Table)
            }
            (_, Some((inside, []))) => list(inside),
            ([], _) => None,
            _ => words.iter().map(|word| self.text(word)).collect::<Option<_>>().map(Value::Text),
        }
    }

    /// A quoted text, with the names in it filled in if it has an `f` before it.
    fn text(&self, word: &Word) -> Option<String> {
        let Word::Quoted('f', text) = word else { return word.text().map(String::from) };
        let (mut cursor, mut filled) = (Cursor::new(text, Span::new(0, text.len())), String::new());
        while let Some(next) = cursor.bump().filter(|_| filled.len() < limits::GRAMMAR_BYTES) {
            match next {
                '{' if !cursor.eat("{") => {
                    filled += self.0.get(cursor.until("}", 0).ok()?.rsplit('.').next()?)?.text()?
                }
                '}' if cursor.eat("}") => filled.push('}'),
                other => filled.push(other),
            }
        }
        Some(filled)
    }
}

/// A block of statements as C would have them, with braces and semicolons.
pub(super) fn as_c<'a>(block: &[Line<'a>]) -> Vec<Word<'a>> {
    let (mut code, mut open) = (Vec::new(), Vec::new());
    for Line { indent, words, .. } in block {
        while open.pop_if(|outer| *outer >= *indent).is_some() {
            code.push(Word::Sign('}'));
        }
        let keywords: &[&str] = match words[0].name() {
            Some("if" | "with") => &["if"],
            Some("elif") => &["else", "if"],
            Some("while" | "for") => &["while"],
            Some("except") => &["catch"],
            Some(keyword @ ("else" | "try" | "finally")) => &[keyword],
            _ => &[],
        };
        let colon = outermost(words).find(|&at| words[at].is(':')).filter(|_| !keywords.is_empty());
        if let Some(colon) = colon {
            code.extend(keywords.iter().copied().map(Word::Name));
            if !matches!(keywords, ["else" | "try" | "finally"]) {
                code.extend([&[Word::Sign('(')], &words[1..colon], &[Word::Sign(')')]].concat());
            }
            code.push(Word::Sign('{'));
            open.push(*indent);
        }
        let statement = &words[colon.map_or(0, |colon| colon + 1)..];
        code.extend(
            conditional_as_c(statement)
                .into_iter()
                .chain((!statement.is_empty()).then_some(Word::Sign(';'))),
        );
    }
    code.extend(open.iter().map(|_| Word::Sign('}')));
    code
}

/// `x = a if c else b` as `x = (c) ? a : b`.
fn conditional_as_c<'a>(statement: &[Word<'a>]) -> Vec<Word<'a>> {
    let find = |word: Word| outermost(statement).find(|&at| statement[at] == word);
    match (find(Word::Sign('=')), find(Word::Name("if")), find(Word::Name("else"))) {
        (Some(is), Some(when), Some(or)) if is < when && when < or => {
            let sign = |sign| [Word::Sign(sign)];
            let (target, first, condition, second) = (
                &statement[..=is],
                &statement[is + 1..when],
                &statement[when + 1..or],
                &statement[or + 1..],
            );
            [target, &sign('('), condition, &sign(')'), &sign('?'), first, &sign(':'), second]
                .concat()
        }
        _ => statement.into(),
    }
}
