//! Finds the tokens of a token file in the program's text, from left to right.
//!
//! A token's position settles it, and so does its text, once white space and comments are passed over. Some files have
//! neither, and some have a value in the place of the text. Such a token gets the next word, number, string or sign. This only
//! decides where a token is shown, and never what the parser is given.

use super::forms::{Position, Printed};
use crate::grammar::{Grammar, Pattern, TerminalId, TerminalKind};
use crate::notation::cursor::{Cursor, is_wordy};
use crate::source::{Diagnostic, Source, Span, visible};

const COMMENTS: [(&str, &str); 10] = [
    ("/*", "*/"),
    ("(*", "*)"),
    ("{-", "-}"),
    ("//", "\n"),
    ("#", "\n"),
    ("--", "\n"),
    ("%", "\n"),
    (";", "\n"),
    ("{", "}"),
    ("!", "\n"),
];
/// Of those, the first this many are taken for comments even where nothing says what comes next.
const SURE_COMMENTS: usize = 5;
const LONG_SIGNS: [&str; 24] = [
    "<<=", ">>=", "...", "===", "==", "!=", "<=", ">=", "<>", ":=", "&&", "||", "++", "--", "+=",
    "-=", "*=", "/=", "->", "<-", "=>", "<<", ">>", "..",
];
const LINE_ENDS: [&str; 5] = ["NEWLINE", "NL", "EOL", "LF", "CR"];
/// How far on a token's text is looked for.
const SEARCHED_BYTES: usize = 100_000;

pub(super) struct Placer<'a> {
    program: &'a Source,
    grammar: &'a Grammar,
    /// For each terminal: its text, if the grammar says what that is.
    spellings: Vec<Option<&'a str>>,
    /// Where the last token ends.
    at: usize,
    /// An offset, and the number of characters before it.
    counted: (usize, usize),
    /// How many texts were found, and the places in the token file of those that were not.
    found: usize,
    missed: Vec<Span>,
}

impl<'a> Placer<'a> {
    pub fn new(program: &'a Source, grammar: &'a Grammar) -> Self {
        let literal = |terminal: &'a crate::grammar::Terminal| {
            (terminal.kind == TerminalKind::Literal).then_some(terminal.name.as_str())
        };
        let mut spellings: Vec<_> = grammar.terminals.iter().map(literal).collect();
        for definition in &grammar.lexicon.definitions {
            if let (Some(terminal), Pattern::Text(text)) =
                (definition.terminal, &definition.pattern)
            {
                spellings[terminal] = Some(text);
            }
        }
        Self { program, grammar, spellings, at: 0, counted: (0, 0), found: 0, missed: Vec::new() }
    }

    pub fn place(&mut self, printed: &Printed, terminal: TerminalId) -> Span {
        let (text, name) =
            (&self.program.text, self.grammar.terminals[terminal].name.to_uppercase());
        let stated = printed
            .position
            .map(|position| self.offset(position))
            .filter(|&offset| offset >= self.at);
        let spelled = printed.text.as_deref().or(self.spellings[terminal]);
        let is_layout = name.ends_with("DENT") && !name.ends_with("IDENT");
        let span = if printed.text.as_deref() == Some("") || is_layout {
            Span::empty(stated.filter(|_| !is_layout).unwrap_or(self.at))
        } else if let Some(span) =
            spelled.and_then(|spelled| self.find(spelled, stated, printed.text.is_some()))
        {
            self.found += usize::from(printed.text.is_some());
            span
        } else if LINE_ENDS.contains(&name.rsplit('_').next().unwrap_or_default()) {
            self.find("\n", None, true).unwrap_or(Span::empty(self.at))
        } else {
            self.missed.extend(printed.text_at);
            let start = stated
                .filter(|&start| start > self.at)
                .or(self.starts(SURE_COMMENTS).last())
                .unwrap_or(self.at);
            piece(Cursor::new(text, Span::new(start, text.len())))
        };
        self.at = span.end;
        span
    }

    fn offset(&mut self, position: Position) -> usize {
        match position {
            Position::Place(place) => self.program.offset(place),
            Position::Character(count) => {
                let ((offset, before), text) = (self.counted, &self.program.text);
                let ahead = text[offset..].char_indices().nth(count.saturating_sub(before));
                self.counted =
                    ahead.map_or((text.len(), count), |(at, _)| (offset + at, count.max(before)));
                self.counted.0
            }
        }
    }

    /// The places where the next token may start: after each run of white space, and of the first `kinds` of comments.
    fn starts(&self, kinds: usize) -> impl Iterator<Item = usize> {
        let text = &self.program.text;
        std::iter::successors(Some(self.at), move |&at| {
            let rest = &text[at..];
            let blank = rest.len()
                - rest.trim_start_matches(|it: char| it.is_whitespace() && it != '\n').len();
            let comment = COMMENTS[..kinds].iter().find(|comment| rest.starts_with(comment.0));
            match comment {
                Some((_, "\n")) => Some(at + rest.find('\n').unwrap_or(rest.len())),
                Some((open, close)) => rest[open.len()..]
                    .find(close)
                    .map(|length| at + open.len() + length + close.len()),
                None => {
                    Some(at + blank.max(rest.starts_with('\n').into())).filter(|&next| next > at)
                }
            }
        })
    }

    /// Where `wanted` stands: at the `stated` offset, or else as the next thing in the program. Unless it `is_exact`, it is
    /// only the grammar's spelling, which is not found at the start of a longer word.
    fn find(&self, wanted: &str, stated: Option<usize>, is_exact: bool) -> Option<Span> {
        let text = &self.program.text;
        let is_at = |&start: &usize| {
            let (here, after) = (
                text.get(start..start + wanted.len()),
                text.get(start + wanted.len()..).unwrap_or_default(),
            );
            let splits_word = wanted.ends_with(is_wordy) && after.starts_with(is_wordy);
            here.is_some_and(|here| here == wanted || here.eq_ignore_ascii_case(wanted))
                && (!splits_word || is_exact)
        };
        let start = match stated {
            Some(stated) if stated > self.at || is_at(&stated) => Some(stated).filter(is_at),
            _ => self
                .starts(COMMENTS.len())
                .take_while(|&start| start < self.at + SEARCHED_BYTES)
                .find(is_at),
        };
        start.map(|start| Span::new(start, start + wanted.len()))
    }

    /// Refuses a token file that was made from another program.
    pub fn finish(self) -> Result<(), Diagnostic> {
        let Some(&first) = self.missed.first().filter(|_| self.missed.len() > self.found) else {
            return Ok(());
        };
        let program = if self.program.name.is_empty() {
            "the input".into()
        } else {
            visible::escaped(&self.program.name)
        };
        Err(Diagnostic::new(
            first,
            format!("this text is not at its place in {program}, and nor are most others"),
        )
        .help("run your lexer on that input again, or leave the input out"))
    }
}

/// The word, number, string or sign at `cursor`.
fn piece(mut cursor: Cursor) -> Span {
    let start = cursor.at;
    match cursor.peek() {
        Some('"' | '\'') => cursor.skip_code_piece(),
        Some('0'..='9') => {
            while !cursor.take_while(is_wordy).is_empty()
                && cursor
                    .rest()
                    .strip_prefix('.')
                    .is_some_and(|rest| rest.starts_with(|it: char| it.is_ascii_digit()))
            {
                cursor.bump();
            }
        }
        Some(first) if is_wordy(first) => _ = cursor.take_while(is_wordy),
        _ => _ = LONG_SIGNS.iter().any(|sign| cursor.eat(sign)) || cursor.bump().is_some(),
    }
    Span::new(start, cursor.at)
}
