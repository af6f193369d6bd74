//! Blanks out the code in rules that are copied from a parser generator's file.

use super::literal::QUOTE_THEM;
use super::sheet::Sheet;
use super::{heads, literal};
use crate::notation::syntax::Findings;
use crate::source::Span;

/// What Grammar-Kit has before the names of rules.
const MODIFIERS: [&str; 6] = ["private ", "left ", "inner ", "upper ", "fake ", "meta "];

pub(super) fn strip(sheet: &mut Sheet, findings: &mut Findings) {
    strip_cup(sheet, findings);
    strip_gocc(sheet, findings);
    strip_nearley(sheet, findings);
    strip_grammar_kit(sheet, findings);
    strip_bnfc(sheet);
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

/// Rules that are copied from CUP have code between `{:` and `:}`, and labels such as `expr:left`.
fn strip_cup(sheet: &mut Sheet, findings: &mut Findings) {
    let (mut at, mut first) = (0, None);
    while let Some(open) = sheet.text[at..].find("{:").map(|found| at + found)
        && let Some(length) = sheet.text[open + 2..].find(":}")
    {
        at = open + length + 4;
        // In a list of terminals, these have no statement between them.
        if sheet.text[open..at].contains(';') && !sheet.text[..open].ends_with(['"', '\'']) {
            sheet.blank(Span::new(open, at));
            first.get_or_insert(Span::new(open, at));
        }
    }
    let Some(first) = first else { return };
    let message = "passed over, here and below: the code and labels of actions";
    findings.warn_once(first, message, QUOTE_THEM);
    let label = |(at, _): (usize, _)| {
        let length = heads::word_length(&sheet.text[at + 1..]);
        (length > 0 && sheet.text[..at].ends_with(heads::is_word_character))
            .then(|| Span::new(at, at + 1 + length))
    };
    let labels: Vec<_> = sheet.text.match_indices(':').filter_map(label).collect();
    labels.into_iter().for_each(|label| sheet.blank(label));
}

/// Those from gocc have it between `<<` and `>>`, and name values as `$0` does.
fn strip_gocc(sheet: &mut Sheet, findings: &mut Findings) {
    let (mut at, mut found) = (0, Vec::new());
    while let Some(open) = sheet.text[at..].find("<<").map(|found| at + found) {
        at = open + 2;
        let code = literal::first(&sheet.text[at..], 400).split_once(">>").map(|own| own.0);
        if let Some(code) =
            code.filter(|own| own.starts_with(char::is_whitespace) && !own.contains("<<"))
        {
            at += code.len() + 2;
            found.push(Span::new(open, at));
        }
    }
    if found.iter().filter(|&&code| sheet.get(code).contains("$0")).count() > 1 {
        blank_actions(sheet, &found, findings);
    }
}

/// Those from nearley have it between `{%` and `%}`, after a space.
fn strip_nearley(sheet: &mut Sheet, findings: &mut Findings) {
    let (mut at, mut found) = (0, Vec::new());
    while let Some(open) = sheet.text[at..].find(" {%").map(|found| at + found + 1)
        && let Some(length) = sheet.text[open + 2..].find("%}")
    {
        at = open + length + 4;
        found.push(Span::new(open, at));
    }
    if found.iter().any(|&code| {
        ["=>", "function(", "{% id %}"].iter().any(|own| sheet.get(code).contains(own))
    }) {
        blank_actions(sheet, &found, findings);
    }
}

fn blank_actions(sheet: &mut Sheet, actions: &[Span], findings: &mut Findings) {
    if let Some(&first) = actions.first() {
        findings.warn_once(first, "passed over, here and below: the code of an action", QUOTE_THEM);
    }
    actions.iter().for_each(|&code| sheet.blank(code));
}

/// Those from Grammar-Kit have attributes such as `{pin=1}`, and a block of them at the top.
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
