//! Blanks out the code in rules that are copied from a parser generator's file.

use super::habit::{Cleaning, Found, Habit, Message, SILENT, Stage, example, once};
use crate::grammar::Role;
use crate::notation::plain::model::advice::QUOTE_THEM;
use crate::notation::plain::model::sheet::Sheet;
use crate::notation::plain::model::{heads, literal};
use crate::source::Span;

/// What Grammar-Kit has before the names of rules.
const MODIFIERS: [&str; 6] = ["private ", "left ", "inner ", "upper ", "fake ", "meta "];

/// How a tool sets code off, and signs of which one shows that it is code. In a list of terminals the
/// marks have none between them.
struct Delimiters {
    open: &'static str,
    close: &'static str,
    tells: &'static [&'static str],
    /// The most bytes between them.
    longest: usize,
    /// The fewest with such a sign that show the file to be the tool's.
    fewest: usize,
    /// A mark with no space after it starts a symbol, as in `<<name>>`, and no code.
    needs_space: bool,
}

const CUP: Delimiters = Delimiters {
    open: "{:",
    close: ":}",
    tells: &[";"],
    longest: 20_000,
    fewest: 1,
    needs_space: false,
};
const GOCC: Delimiters = Delimiters {
    open: "<<",
    close: ">>",
    tells: &["$0"],
    longest: 400,
    fewest: 2,
    needs_space: true,
};
const HEREDOC: Delimiters = Delimiters { open: "<<<", close: ">>>", fewest: 3, ..CUP };
const NEARLEY: Delimiters =
    Delimiters { open: "{%", close: "%}", tells: &["=>", "function(", " id "], ..CUP };
const COCO: Delimiters = Delimiters {
    open: "(.",
    close: ".)",
    tells: &[";"],
    longest: 2_000,
    fewest: 2,
    needs_space: false,
};

const ACTION: Message = once("passed over, here and below: the code of an action", QUOTE_THEM);

pub(super) const CUP_ACTIONS: Habit = Habit {
    stage: Stage::Markup(strip_cup),
    message: ACTION,
    example: example("S ::= a T:t {: f(t); :}\nT ::= b", "S -> a T\nT -> b"),
};

fn strip_cup(Cleaning { sheet, found, .. }: Cleaning) {
    if strip_actions(sheet, &CUP, found) {
        strip_labels(sheet);
    }
}

pub(super) const COCO_ACTIONS: Habit = Habit {
    stage: Stage::Markup(strip_coco),
    message: ACTION,
    example: example("S -> a T<out n> (. f(n); .)\nT -> b (. g(); .)", "S -> a T\nT -> b"),
};

fn strip_coco(Cleaning { sheet, found, .. }: Cleaning) {
    if strip_actions(sheet, &COCO, found) {
        strip_attributes(sheet);
    }
}

pub(super) const HEREDOC_ACTIONS: Habit = Habit {
    stage: Stage::Markup(strip_heredoc),
    message: ACTION,
    example: example(
        "S -> a T <<< f(); >>>\nT -> b <<< g(); >>> | c <<< h(); >>>",
        "S -> a T\nT -> b | c",
    ),
};

fn strip_heredoc(Cleaning { sheet, found, .. }: Cleaning) {
    strip_actions(sheet, &HEREDOC, found);
}

pub(super) const GOCC_ACTIONS: Habit = Habit {
    stage: Stage::Markup(strip_gocc),
    message: ACTION,
    example: example("S -> a T << f($0) >>\nT -> b << g($0) >>", "S -> a T\nT -> b"),
};

fn strip_gocc(Cleaning { sheet, found, .. }: Cleaning) {
    strip_actions(sheet, &GOCC, found);
}

pub(super) const NEARLEY_ACTIONS: Habit = Habit {
    stage: Stage::Markup(strip_nearley),
    message: ACTION,
    example: example("S -> a S {% d => d[0] %} | b", "S -> a S | b"),
};

fn strip_nearley(Cleaning { sheet, found, .. }: Cleaning) {
    strip_actions(sheet, &NEARLEY, found);
}

/// Blanks the code between `marks`, and says whether the file has any.
fn strip_actions(sheet: &mut Sheet, marks: &Delimiters, found: &mut Found) -> bool {
    let opens = sheet.text.match_indices(marks.open).map(|(offset, _)| offset);
    let opens: Vec<_> = opens.filter(|&at| !sheet.text[..at].ends_with(['"', '\''])).collect();
    let mut blocks = Vec::<Span>::new();
    for (close, _) in sheet.text.match_indices(marks.close) {
        let open = opens[..opens.partition_point(|&at| at + marks.open.len() <= close)].last();
        let is_free = |&&open: &&usize| blocks.last().is_none_or(|last| last.end <= open);
        let open = open.filter(is_free).filter(|&&open| close - open < marks.longest);
        blocks.extend(open.map(|&open| Span::new(open, close + marks.close.len())));
    }
    blocks.retain(|&code| {
        !marks.needs_space || sheet.get(code)[2..].starts_with(char::is_whitespace)
    });
    let is_code = |&&code: &&Span| marks.tells.iter().any(|tell| sheet.get(code).contains(tell));
    let are_actions = blocks.iter().filter(is_code).count() >= marks.fewest;
    for &code in blocks.iter().filter(|_| are_actions) {
        found.at(code);
        sheet.blank(code, Role::Code);
    }
    are_actions
}

/// CUP's `:left` of `expr:left`.
fn strip_labels(sheet: &mut Sheet) {
    let label = |(at, _): (usize, _)| {
        let length = heads::word_length(&sheet.text[at + 1..]);
        (length > 0 && sheet.text[..at].ends_with(heads::is_word_character))
            .then(|| Span::new(at, at + 1 + length))
    };
    let labels: Vec<_> = sheet.text.match_indices(':').filter_map(label).collect();
    labels.into_iter().for_each(|label| sheet.blank(label, Role::Code));
}

/// Coco/R's `<out int n>` of `Term<out int n>`.
fn strip_attributes(sheet: &mut Sheet) {
    let attribute = |(at, _): (usize, _)| {
        let inner = literal::bracketed(&sheet.text[at..], '<', b'>', 80)?;
        let is_it =
            sheet.text[..at].ends_with(heads::is_word_character) && !inner.contains(['<', '\n']);
        is_it.then(|| Span::new(at, at + inner.len() + 2))
    };
    let found: Vec<_> = sheet.text.match_indices('<').filter_map(attribute).collect();
    found.into_iter().for_each(|span| sheet.blank(span, Role::Code));
}

pub(super) const BNFC_RULES: Habit = Habit {
    stage: Stage::Markup(strip_bnfc),
    message: SILENT,
    example: example(
        "rules S ::= A B\nrules A ::= a\nrules B ::= C\nrules C ::= c",
        "S -> A B\nA -> a\nB -> C\nC -> c",
    ),
};

/// Rules that are copied from BNFC have the word `rules` before them.
fn strip_bnfc(Cleaning { sheet, .. }: Cleaning) {
    let word = |line: Span| {
        let head = heads::head(sheet.get(line).strip_prefix("rules ")?, None)?;
        (head.arrow == "::=").then(|| Span::new(line.start, line.start + "rules".len()))
    };
    let words: Vec<_> = sheet.lines().into_iter().filter_map(word).collect();
    words.iter().filter(|_| words.len() > 3).for_each(|&word| sheet.blank(word, Role::Ignored));
}

pub(super) const GRAMMAR_KIT: Habit = Habit {
    stage: Stage::Markup(strip_grammar_kit),
    message: once(
        "passed over, here and below: Grammar-Kit's attributes and modifiers",
        "its choices are tried in order, which a parse table does not do",
    ),
    example: example(
        "{ parserClass=\"P\" }\nS ::= a T {pin=1}\nprivate T ::= b",
        "S -> a T\nT -> b",
    ),
};

/// Rules that are copied from Grammar-Kit have attributes such as `{pin=1}`, and a block of them at the top.
fn strip_grammar_kit(Cleaning { sheet, found, .. }: Cleaning) {
    let is_mark = |&line: &Span| {
        let rest = sheet.get(line).trim_start_matches(['{', ' ']).strip_prefix("parserClass");
        rest.is_some_and(|rest| rest.trim_start().starts_with('='))
    };
    let Some(mark) = sheet.lines().into_iter().find(is_mark) else { return };
    found.at(mark);
    outer_braces(&sheet.text).into_iter().for_each(|block| sheet.blank(block, Role::Code));
    for line in sheet.lines() {
        let mut rest = sheet.get(line);
        if !rest.contains("::=") {
            continue;
        }
        while let Some(after) = MODIFIERS.iter().find_map(|word| rest.strip_prefix(word))
            && !after.trim_start().starts_with("::=")
        {
            rest = after.trim_start();
        }
        sheet.blank(Span::new(line.start, line.end - rest.len()), Role::Code);
    }
}

/// The pairs of braces outside quotes that start with a name and then `=` or a pattern for rules.
fn outer_braces(text: &str) -> Vec<Span> {
    let (mut found, mut open, mut quote) = (Vec::new(), None, None);
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match (character, quote) {
            ('\n', _) => quote = None,
            ('\\', Some(_)) => _ = characters.next(),
            (_, Some(open_quote)) => quote = quote.filter(|_| character != open_quote),
            ('"' | '\'', None) => quote = Some(character),
            ('{', None) => {
                let inner = text[at + 1..].trim_start();
                let rest = inner[heads::word_length(inner)..].trim_start();
                open = (rest.starts_with('=') || rest.starts_with("(\"")).then_some(at).or(open);
            }
            ('}', None) => found.extend(open.take().map(|start| Span::new(start, at + 1))),
            _ => {}
        }
    }
    found
}
