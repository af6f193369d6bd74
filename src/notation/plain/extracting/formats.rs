//! Reduces a file for yacc or GOLD, or a grammar that is written as a tuple, to its rules.

use rustc_hash::FxHashMap;

use super::directives;
use crate::grammar::Role;
use crate::notation::plain::model::literal::{self, Budget};
use crate::notation::plain::model::sheet::Sheet;
use crate::notation::plain::model::{advice, heads};
use crate::notation::syntax::{Findings, Named};
use crate::source::{Diagnostic, Span};

/// Blanks the C code and the declarations that mean nothing here. False if it is no yacc file.
pub(super) fn strip_yacc(sheet: &mut Sheet, findings: &mut Findings) -> Result<bool, Diagnostic> {
    let is_divider = |line: &Span| {
        let rest = sheet.get(*line).strip_prefix("%%").map(str::trim_start);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    let dividers: Vec<Span> = sheet.lines().into_iter().filter(is_divider).take(2).collect();
    let Some(&divider) = dividers.first() else { return Ok(false) };
    findings.read_as("yacc");
    if let Some(epilogue) = dividers.get(1) {
        sheet.blank(Span::new(epilogue.start, sheet.text.len()), Role::Code);
    }
    sheet.blank(Span::new(divider.start, divider.start + 2), Role::Directive);
    strip_code(sheet)?;

    for line in sheet.lines().into_iter().take_while(|line| line.start < divider.start) {
        if !directives::keyword(sheet.get(line)).is_some_and(directives::is_known) {
            sheet.blank(line, Role::Ignored);
        }
    }
    Ok(true)
}

/// Blanks comments, `%{ … %}` and code in braces.
fn strip_code(sheet: &mut Sheet) -> Result<(), Diagnostic> {
    let (mut at, mut depth, mut opened, mut budget) = (0, 0, 0, Budget::default());
    while let Some(character) = sheet.text[at..].chars().next() {
        let rest = &sheet.text[at..];
        budget = if character == '\n' { Budget::default() } else { budget };
        let through = |close: &str| rest[2..].find(close).map_or(rest.len(), |end| end + 4);
        let line = || rest.find('\n').unwrap_or(rest.len());
        let (length, keep) = match character {
            '/' if rest.starts_with("/*") => (through("*/"), false),
            '/' if rest.starts_with("//") => (line(), false),
            '/' if depth == 0 => {
                (literal::slashed(budget.window(rest)).map_or(1, |(_, length)| length), true)
            }
            '%' if rest.starts_with("%{") => (through("%}"), false),
            '"' | '\'' => {
                (literal::quoted(budget.window(rest)).map_or(1, |(_, length)| length), depth == 0)
            }
            '{' => {
                opened = if depth == 0 { at } else { opened };
                depth += 1;
                (1, false)
            }
            '}' if depth > 0 => {
                depth -= 1;
                (1, false)
            }
            _ => (character.len_utf8(), depth == 0),
        };
        if !keep {
            let is_comment = character == '/' && depth == 0;
            sheet.blank(
                Span::new(at, at + length),
                if is_comment { Role::Comment } else { Role::Code },
            );
        }
        at += length;
    }
    match depth {
        0 => Ok(()),
        _ => Err(Diagnostic::new(Span::new(opened, opened + 1), "this action is never closed")
            .help("add the missing }, or write '{' in quotes if it is a terminal")),
    }
}

const START: &str = "\"Start Symbol\"";

/// Gives the place of the start symbol. `None` if it is no such file.
pub(super) fn strip_gold_comments(sheet: &mut Sheet) -> Option<Span> {
    let start = sheet.lines().into_iter().find_map(|line| start_symbol(sheet, line))?;
    let (mut at, mut is_margin) = (0, true);
    while let Some(character) = sheet.text[at..].chars().next() {
        let rest = &sheet.text[at..];
        let through =
            |close: &str| rest[1..].find(close).map_or(rest.len(), |end| 1 + end + close.len());
        let length = match character {
            '!' if rest.starts_with("!*") => through("*!"),
            '!' => through("\n"),
            // A directive has its own signs.
            '%' if is_margin => through("\n"),
            _ => enclosed(rest).unwrap_or(character.len_utf8()),
        };
        is_margin = rest[..length].ends_with('\n') || (is_margin && character.is_whitespace());
        if character == '!' {
            sheet.blank(Span::new(at, at + length), Role::Comment);
        }
        at += length;
    }
    Some(start)
}

/// Blanks settings and the definitions of tokens, and gives the start symbol.
pub(super) fn keep_gold_rules(sheet: &mut Sheet, start: Span, findings: &mut Findings) -> Named {
    let written = sheet.written(start).to_string();
    findings.read_as("GOLD");

    // The case of a name's letters does not count, so each use is spelled as its definition is.
    let mut spellings = FxHashMap::<String, String>::default();
    let mut is_rule = false;
    for line in sheet.lines() {
        let text = sheet.get(line);
        is_rule = text.starts_with(['<', ':']) || (is_rule && text.starts_with('|'));
        let name = text.split([':', '=']).next().unwrap_or_default().trim_end();
        if !text.starts_with(['"', '{', '|', ':']) {
            spellings.entry(name.to_ascii_lowercase()).or_insert(name.into());
            if !is_rule {
                let message = "passed over, here and below: the definition of a token";
                let help = "--auto guesses the tokens; or add a line such as %token Id /[a-z]+/";
                findings.warn_once(line, message, help);
            }
        }
        if !is_rule {
            sheet.blank(line, Role::Ignored);
        }
    }
    let spelling = |name: &str| spellings.get(&name.to_ascii_lowercase()).cloned();
    for symbol in
        sheet.lines().into_iter().flat_map(|line| symbols(sheet, line)).collect::<Vec<_>>()
    {
        match sheet.get(symbol) {
            "<>" => sheet.put(symbol, "ε", Role::Empty),
            "''" => {
                let message = "this is read as the empty string, though to GOLD it is a quote";
                findings.warn(symbol, message, "for a quote, write \"'\"");
            }
            name => {
                let role = if name.starts_with('<') { Role::Nonterminal } else { Role::Terminal };
                spelling(name).into_iter().for_each(|usual| sheet.put(symbol, &usual, role));
            }
        }
    }
    let name = spelling(&written).unwrap_or(written);
    (name.trim_matches(['<', '>']).into(), start)
}

fn start_symbol(sheet: &Sheet, line: Span) -> Option<Span> {
    let rest = sheet.get(line).strip_prefix(START)?.trim_start().strip_prefix('=')?.trim_start();
    let length = rest.strip_prefix('<')?.find('>')? + 2;
    Some(Span::new(line.end - rest.len(), line.end - rest.len() + length))
}

/// The length of what is in quotes or brackets at the start of `rest`, which has no escapes.
fn enclosed(rest: &str) -> Option<usize> {
    let close = match rest.chars().next()? {
        '<' => '>',
        '[' => ']',
        quote @ ('\'' | '"') => quote,
        _ => return None,
    };
    let mut inner = rest[1..].char_indices().take(200).take_while(|&(_, c)| c != '\n');
    inner.find(|&(_, c)| c == close).map(|(offset, _)| offset + 2)
}

fn symbols(sheet: &Sheet, line: Span) -> Vec<Span> {
    let (mut at, mut found) = (line.start, Vec::new());
    while let Some(character) = sheet.text[at..line.end].chars().next() {
        let rest = &sheet.text[at..line.end];
        let is_named = |c: char| c.is_alphanumeric() || "._-".contains(c);
        let word = rest.find(|c| !is_named(c)).unwrap_or(rest.len());
        let length = enclosed(rest).unwrap_or(word.max(character.len_utf8()));
        found.push(Span::new(at, at + length));
        at += length;
    }
    found
}

/// Blanks all but the rules of the first tuple such as `G = ({S, A}, {a, b}, {S -> aA, A -> b}, S)`, and gives
/// its start symbol.
pub(super) fn open_tuple(sheet: &mut Sheet, findings: &mut Findings) -> Option<Named> {
    let is_tuple = |line: &Span| {
        let text = sheet.get(*line);
        let head = heads::head(text, None).filter(|head| head.arrow == "=");
        let inner = head.and_then(|head| text[head.body..].trim_start().strip_prefix('('));
        inner.is_some_and(|inside| inside.trim_start().starts_with('{'))
    };
    let lines = sheet.lines().into_iter();
    let first = lines.take_while(|&line| !heads::starts_strong(sheet.get(line))).find(is_tuple)?;
    let text = &sheet.text;
    // The third set has the rules.
    let open = first.start + text[first.start..].match_indices('{').nth(2)?.0 + 1;
    let close = open + text[open..].find('}')?;
    let end = close + text[close..].find(')')? + 1;
    let last = text[close + 1..end - 1].trim_start().strip_prefix(',')?;
    let last = last.trim_matches(|c: char| c.is_whitespace() || "{}".contains(c));
    let start = heads::name(last).filter(|&(_, length)| length == last.len())?.0;
    let is_whole = !text[first.start..open].contains("->") && !text[open..close].contains('{');
    (is_whole && heads::starts_strong(text[open..close].trim_start())).then_some(())?;
    let (before, after) = (Span::new(first.start, open), Span::new(close, end));
    advice::tell_of_header(before, findings);
    sheet.blank(before, Role::Ignored);
    sheet.blank(after, Role::Ignored);
    Some((start, after))
}
