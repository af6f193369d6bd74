//! Reduces a file for the GOLD parsing system to its rules.

use rustc_hash::FxHashMap;

use super::sheet::Sheet;
use crate::notation::syntax::{Findings, Named};
use crate::source::Span;

const START: &str = "\"Start Symbol\"";

/// Gives the place of the start symbol. `None` if it is no such file.
pub(super) fn strip_comments(sheet: &mut Sheet) -> Option<Span> {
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
            sheet.blank(Span::new(at, at + length));
        }
        at += length;
    }
    Some(start)
}

/// Blanks settings and the definitions of tokens, and gives the start symbol.
pub(super) fn keep_rules(sheet: &mut Sheet, start: Span, findings: &mut Findings) -> Named {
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
            sheet.blank(line);
        }
    }
    let spelling = |name: &str| spellings.get(&name.to_ascii_lowercase()).cloned();
    for symbol in
        sheet.lines().into_iter().flat_map(|line| symbols(sheet, line)).collect::<Vec<_>>()
    {
        match sheet.get(symbol) {
            "<>" => sheet.put(symbol, "ε"),
            "''" => {
                let message = "this is read as the empty string, though to GOLD it is a quote";
                findings.warn(symbol, message, "for a quote, write \"'\"");
            }
            name => spelling(name).into_iter().for_each(|own| sheet.put(symbol, &own)),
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
    let mut inner = rest[1..].char_indices().take(200).take_while(|own| own.1 != '\n');
    inner.find(|own| own.1 == close).map(|own| own.0 + 2)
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
