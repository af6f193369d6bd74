//! Blanks out the code in rules that are copied from a parser generator's file.

use super::literal::QUOTE_THEM;
use super::sheet::Sheet;
use super::{heads, literal};
use crate::notation::syntax::Findings;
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
    /// With no space after the opening mark it is a symbol, as `<<name>>` is.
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

pub(super) fn strip(sheet: &mut Sheet, findings: &mut Findings) {
    if strip_actions(sheet, &CUP, findings) {
        strip_labels(sheet);
    }
    if strip_actions(sheet, &COCO, findings) {
        strip_attributes(sheet);
    }
    strip_actions(sheet, &HEREDOC, findings);
    strip_actions(sheet, &GOCC, findings);
    strip_actions(sheet, &NEARLEY, findings);
    strip_grammar_kit(sheet, findings);
    strip_bnfc(sheet);
}

/// Whether there were any.
fn strip_actions(sheet: &mut Sheet, marks: &Delimiters, findings: &mut Findings) -> bool {
    let opens = sheet.text.match_indices(marks.open).map(|own| own.0);
    let opens: Vec<_> = opens.filter(|&at| !sheet.text[..at].ends_with(['"', '\''])).collect();
    let mut found = Vec::<Span>::new();
    for (close, _) in sheet.text.match_indices(marks.close) {
        let open = opens[..opens.partition_point(|&at| at + marks.open.len() <= close)].last();
        let is_free = |&&open: &&usize| found.last().is_none_or(|last| last.end <= open);
        let open = open.filter(is_free).filter(|&&open| close - open < marks.longest);
        found.extend(open.map(|&open| Span::new(open, close + marks.close.len())));
    }
    found.retain(|&code| {
        !marks.needs_space || sheet.get(code)[2..].starts_with(char::is_whitespace)
    });
    let is_code = |&&code: &&Span| marks.tells.iter().any(|tell| sheet.get(code).contains(tell));
    let are_actions = found.iter().filter(is_code).count() >= marks.fewest;
    for &code in found.iter().filter(|_| are_actions) {
        findings.warn_once(code, "passed over, here and below: the code of an action", QUOTE_THEM);
        sheet.blank(code);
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
    labels.into_iter().for_each(|label| sheet.blank(label));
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
    found.into_iter().for_each(|own| sheet.blank(own));
}

/// Rules that are copied from BNFC have the word `rules` before them.
fn strip_bnfc(sheet: &mut Sheet) {
    let word = |line: Span| {
        let head = heads::head(sheet.get(line).strip_prefix("rules ")?, None)?;
        (head.arrow == "::=").then(|| Span::new(line.start, line.start + "rules".len()))
    };
    let found: Vec<_> = sheet.lines().into_iter().filter_map(word).collect();
    found.iter().filter(|_| found.len() > 3).for_each(|&word| sheet.blank(word));
}

/// Rules that are copied from Grammar-Kit have attributes such as `{pin=1}`, and a block of them at the top.
fn strip_grammar_kit(sheet: &mut Sheet, findings: &mut Findings) {
    let is_mark = |&line: &Span| {
        let rest = sheet.get(line).trim_start_matches(['{', ' ']).strip_prefix("parserClass");
        rest.is_some_and(|rest| rest.trim_start().starts_with('='))
    };
    let Some(mark) = sheet.lines().into_iter().find(is_mark) else { return };
    let message = "passed over, here and below: Grammar-Kit's attributes and modifiers";
    findings.warn_once(
        mark,
        message,
        "its choices are tried in order, which a parse table does not do",
    );
    outer_braces(&sheet.text).into_iter().for_each(|block| sheet.blank(block));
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
        sheet.blank(Span::new(line.start, line.end - rest.len()));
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
            (_, Some(own)) => quote = quote.filter(|_| character != own),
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
