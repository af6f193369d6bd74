//! The forms in which lexers print their tokens. A file is in the first form that one of its first lines has.

use crate::grammar::Grammar;
use crate::notation::cursor::{Cursor, is_wordy};
use crate::source::{Place, Span};

/// How many lines are looked at to tell the form.
const SAMPLED_LINES: usize = 200;

/// What a line says of a token.
#[derive(Default)]
pub(super) struct Printed<'a> {
    pub name: &'a str,
    pub text: Option<String>,
    pub position: Option<Position>,
    /// Where its name and its text stand in the token file, and on which line.
    pub name_at: Span,
    pub text_at: Option<Span>,
    pub line: usize,
    /// The line starts as a token does, but does not go on as one. Its place is `name_at`.
    pub is_damaged: bool,
}

/// Where a token is said to start in the program.
#[derive(Clone, Copy)]
pub(super) enum Position {
    Place(Place),
    /// After this many characters.
    Character(usize),
}

/// Reads a line. A line that has no token in this form gives `None`.
type Form = for<'a> fn(Cursor<'a>) -> Option<Printed<'a>>;

/// In these forms the lines that have no token are passed over, since they are the program's other output.
const MARKED: [Form; 6] = [antlr, ply, bison, ocaml, jflex, own];

pub(super) fn tokens<'a>(text: &'a str, grammar: &'a Grammar) -> impl Iterator<Item = Printed<'a>> {
    let lines = || {
        let line = |start: &mut usize, line: &str| {
            let span = Span::new(
                *start + line.len() - line.trim_start().len(),
                *start + line.trim_end().len(),
            );
            *start += line.len();
            Some((span.start < span.end).then(|| Cursor::new(text, span)))
        };
        (1..)
            .zip(text.split_inclusive('\n').scan(0, line))
            .filter_map(|(number, line)| Some((number, line?)))
    };
    let form = lines()
        .take(SAMPLED_LINES)
        .find_map(|(_, line)| MARKED.into_iter().find(|form| form(line).is_some()));
    // bison names its lookahead each time that it looks at it, and a token is new only after `Reading a token`.
    let mut is_new = true;
    lines().filter_map(move |(number, line)| {
        is_new |= line.sees("Reading a token");
        let printed = form.map_or_else(
            || Some(named(line, grammar)),
            |form| form(line).or_else(|| damaged(line)),
        )?;
        let is_repeated =
            line.rest().contains("Next token is token ") && !std::mem::take(&mut is_new);
        (!is_repeated && !printed.name.is_empty()).then_some(Printed { line: number, ..printed })
    })
}

/// To pass over such a line would drop a token in silence.
fn damaged(mut line: Cursor<'_>) -> Option<Printed<'_>> {
    let (start, length) = (
        line.rest()
            .chars()
            .take(24)
            .map(|it| if it.is_whitespace() { ' ' } else { it })
            .collect::<String>(),
        line.rest().len(),
    );
    let is_token = ["[@", "LexToken(", "Next token is", "Lookahead token is"]
        .iter()
        .any(|sign| start.starts_with(sign));
    is_token.then(|| Printed { is_damaged: true, ..with_name(&mut line, length) })
}

fn number(cursor: &mut Cursor) -> Option<usize> {
    cursor.take_while(|it| it.is_ascii_digit()).parse().ok()
}

/// A token whose name is the `length` bytes at `cursor`.
fn with_name<'a>(cursor: &mut Cursor<'a>, length: usize) -> Printed<'a> {
    let name_at = Span::new(cursor.at, cursor.at + length);
    cursor.at = name_at.end;
    Printed { name: cursor.slice(name_at), name_at, ..Printed::default() }
}

/// The length of the name at `cursor`, which is in quotes or else goes up to white space.
fn name_length(cursor: Cursor) -> usize {
    let mut ahead = cursor;
    let is_quoted = ahead.quoted().is_some_and(|quoted| !quoted.0.is_empty())
        && ahead.peek().is_none_or(char::is_whitespace);
    if is_quoted {
        ahead.at - cursor.at
    } else {
        { cursor }.take_while(|it| !it.is_whitespace()).len()
    }
}

/// A text with its escapes worked out.
fn unescaped(mut cursor: Cursor) -> String {
    let mut text = String::new();
    while let Some(next) = cursor.bump() {
        if next != '\\' {
            text.push(next);
        } else if let Some(code) = cursor.braced_code_point() {
            text.extend(char::from_u32(code));
        } else {
            text.push(cursor.c_escape());
        }
    }
    text
}

/// `printed` with the text at `span`, which may stand in quotes.
fn with_quoted_text<'a>(printed: Printed<'a>, line: Cursor, span: Span) -> Printed<'a> {
    let written = line.slice(span);
    let is_quoted = written.len() > 1
        && ['"', '\''].iter().any(|&quote| written.starts_with(quote) && written.ends_with(quote));
    let span = if is_quoted { Span::new(span.start + 1, span.end - 1) } else { span };
    Printed { text: Some(unescaped(line.within(span))), text_at: Some(span), ..printed }
}

/// `NAME`, or `NAME text`. The name may end in a comma or a colon, if the grammar has no such token.
fn named<'a>(mut line: Cursor<'a>, grammar: &Grammar) -> Printed<'a> {
    let length = name_length(line);
    let written = &line.rest()[..length];
    let has_mark = length > 1
        && written.ends_with([',', ':'])
        && written.starts_with(is_wordy)
        && grammar.terminal_printed_as(written).is_none();
    let printed = with_name(&mut line, length - usize::from(has_mark));
    line.at += usize::from(has_mark);
    line.take_while(char::is_whitespace);
    let text_at =
        Some(Span::new(line.at, line.at + line.rest().len())).filter(|span| !span.is_empty());
    Printed { text: text_at.map(|span| line.slice(span).into()), text_at, ..printed }
}

/// `1:5  NUM  "12"`, as `--show tokens` prints it.
fn own(mut line: Cursor<'_>) -> Option<Printed<'_>> {
    let place =
        Place { line: number(&mut line)?, column: line.eat(":").then(|| number(&mut line))?? };
    (!line.take_while(char::is_whitespace).is_empty()).then_some(())?;
    // A name may have spaces in it, and two spaces come before the text.
    let length = if line.sees("\"") { Some(name_length(line)) } else { line.rest().find("  \"") };
    let length = line.rest()[..length.unwrap_or(line.rest().len())].trim_end().len();
    let printed = Printed {
        position: Some(Position::Place(place)),
        text: Some(String::new()),
        ..with_name(&mut line, length)
    };
    line.take_while(char::is_whitespace);
    Some(match line.rest().len() {
        0 => printed,
        length => with_quoted_text(printed, line, Span::new(line.at, line.at + length)),
    })
}

/// `[@0,0:1='12',<NUM>,1:0]`. A token on another channel gets no name, since the parser never sees it.
fn antlr(mut line: Cursor<'_>) -> Option<Printed<'_>> {
    line.eat("[@").then(|| line.until("='", 0).ok())??;
    let (start, (body, place)) = (line.at, line.rest().strip_suffix(']')?.rsplit_once(',')?);
    let (row, column) = place.split_once(':')?;
    let position = Some(Position::Place(Place {
        line: row.parse().ok()?,
        column: column.parse::<usize>().ok()?.checked_add(1)?,
    }));
    let Some(body) = body.strip_suffix('>') else {
        return body.contains(">,channel=").then(Printed::default);
    };
    let length = body.rfind("',<")?;
    line.at += length + "',<".len();
    let (printed, text_at) =
        (with_name(&mut line, body.len() - length - "',<".len()), Span::new(start, start + length));
    let text = line.slice(text_at).replace("\\n", "\n").replace("\\r", "").replace("\\t", "\t");
    Some(Printed { text: Some(text), text_at: Some(text_at), position, ..printed })
}

/// `LexToken(NUM,12,1,0)`, or the same without the word, as `runmain` prints it.
fn ply(mut line: Cursor<'_>) -> Option<Printed<'_>> {
    (line.eat("LexToken(") || line.eat("(")).then_some(())?;
    let (body, offset) = line.rest().strip_suffix(')')?.rsplit_once(',')?;
    let (body, row) = body.rsplit_once(',')?;
    row.trim().parse::<usize>().ok()?;
    let (end, position) =
        (line.at + body.len(), Some(Position::Character(offset.trim().parse().ok()?)));
    let length = body.char_indices().skip(1).find(|it| it.1 == ',')?.0;
    let printed = Printed { position, ..with_name(&mut line, length) };
    Some(with_quoted_text(printed, line, Span::new(line.at + 1, end)))
}

/// `Next token is token NUM (1.0-1: 12)`, from a parser that is run with `yydebug`.
fn bison(mut line: Cursor<'_>) -> Option<Printed<'_>> {
    if line.sees("Starting parse") {
        return Some(Printed::default());
    }
    line.until("Next token is token ", 0).ok()?;
    let quoted = line.rest().starts_with(['"', '\'']).then(|| name_length(line));
    let length = quoted.or(line.rest().find(" (")).unwrap_or(line.rest().len());
    let printed = with_name(&mut line, length);
    let place = line.eat(" (").then(|| {
        Some(Place { line: number(&mut line)?, column: line.eat(".").then(|| number(&mut line))?? })
    });
    Some(Printed {
        position: place.flatten().filter(|_| line.rest().contains(':')).map(Position::Place),
        ..printed
    })
}

/// `State 3: read token NUM(12)` from ocamlyacc, or `Lookahead token is now NUM (0-2)` from Menhir.
fn ocaml(mut line: Cursor<'_>) -> Option<Printed<'_>> {
    let is_menhir = line.eat("Lookahead token is now ");
    (is_menhir || (line.sees("State ") && line.until(": read token ", 0).is_ok())).then_some(())?;
    let length = { line }.take_while(is_wordy).len();
    let printed = with_name(&mut line, length);
    Some(Printed {
        position: (is_menhir && line.eat(" ("))
            .then(|| number(&mut line))
            .flatten()
            .map(Position::Character),
        ..printed
    })
}

/// `line:1 col:5 --12--NUM--`, from a scanner that has `%cupdebug`.
fn jflex(mut line: Cursor<'_>) -> Option<Printed<'_>> {
    let row = line.eat("line:").then(|| number(&mut line)).flatten();
    let column = line.eat(" col:").then(|| number(&mut line)).flatten();
    line.eat(" ");
    let (text, name) =
        line.eat("--").then(|| line.rest().strip_suffix("--")?.rsplit_once("--"))??;
    let text_at = Span::new(line.at, line.at + text.len());
    line.at = text_at.end + "--".len();
    let position = row.zip(column).map(|(line, column)| Position::Place(Place { line, column }));
    Some(Printed {
        text: Some(text.into()),
        text_at: Some(text_at),
        position,
        ..with_name(&mut line, name.len())
    })
}
