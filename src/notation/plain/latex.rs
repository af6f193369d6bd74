//! Puts plain signs for LaTeX's.

use rustc_hash::FxHashSet;

use super::sheet::Sheet;
use super::{heads, literal};
use crate::notation::syntax::Findings;
use crate::source::Span;

/// Each spelling with one that is no longer.
const LATEX: [(&str, &str); 17] = [
    ("\\longrightarrow", "->"),
    ("\\rightarrow", "->"),
    ("\\Rightarrow", "->"),
    ("\\to", "->"),
    ("\\mid", "|"),
    ("\\vert", "|"),
    ("\\varepsilon", "ε"),
    ("\\epsilon", "ε"),
    ("\\lambda", "ε"),
    ("\\quad", ""),
    ("\\\\", ""),
    ("\\;", ""),
    ("\\,", ""),
    ("\\{", "{"),
    ("\\}", "}"),
    ("\\&", "&"),
    ("&", ""),
];

pub(super) fn strip(sheet: &mut Sheet, findings: &mut Findings) {
    strip_subscripts(sheet);
    strip_formulas(sheet);
    strip_commands(sheet, findings);
}

/// Makes `X3` of LaTeX's `X_{3}`, if a left side is written so.
fn strip_subscripts(sheet: &mut Sheet) {
    let digits = |rest: &str| {
        let inner = literal::bracketed(rest.strip_prefix('_')?, '{', b'}', 5)?;
        inner.parse::<u16>().is_ok().then(|| inner.to_string())
    };
    let has_one = |&line: &Span| {
        let rest = sheet.get(line).trim_start_matches(char::is_alphabetic);
        digits(rest)
            .is_some_and(|own| heads::strong_arrow(rest[own.len() + 3..].trim_start()).is_some())
    };
    if sheet.lines().iter().any(has_one) {
        let sides: FxHashSet<String> = sheet
            .lines()
            .iter()
            .filter_map(|&line| sheet.get(line).split_inclusive('}').next())
            .filter_map(|side| Some(side.get(side.find("_{")?.checked_sub(1)?..)?.into()))
            .collect();
        let found = sheet
            .text
            .match_indices("_{")
            .filter_map(|(at, _)| Some((at, digits(&sheet.text[at..])?)));
        for (at, digits) in found.collect::<Vec<_>>() {
            let end = at + digits.len() + 3;
            // One with no rule must not be taken for another and a digit.
            match sheet.text[..at].chars().next_back().filter(char::is_ascii_uppercase) {
                Some(letter) if !sides.contains(&sheet.text[at - 1..end]) => {
                    sheet.put(Span::new(at - 1, end), &format!("<{letter}{digits}>"))
                }
                _ => sheet.put(Span::new(at, end), &digits),
            }
        }
    }
}

/// One of LaTeX's signs between dollars, as in `$\lambda$`, is that sign in any file.
fn strip_formulas(sheet: &mut Sheet) {
    let formula = |(at, _): (usize, _)| {
        let rest = &sheet.text[at + 1..];
        let (after, plain) =
            LATEX[..9].iter().find_map(|own| Some((rest.strip_prefix(own.0)?, own.1)))?;
        let after = after.strip_prefix(' ').unwrap_or(after).strip_prefix('$')?;
        let is_quoted = sheet.text[..at].ends_with(['"', '\'']);
        (!is_quoted).then(|| (Span::new(at, sheet.text.len() - after.len()), plain))
    };
    let found: Vec<_> = sheet.text.match_indices("$\\").filter_map(formula).collect();
    found.into_iter().for_each(|(span, plain)| sheet.put(span, plain));
}

/// In a file with LaTeX's arrows, puts plain signs for its commands, and drops those of type faces.
fn strip_commands(sheet: &mut Sheet, findings: &mut Findings) {
    let has_arrow = |line: &Span| {
        let text = sheet.get(*line);
        let rest = heads::name(text)
            .map_or("", |name| text[name.1..].trim_start_matches([' ', '\t', '&']));
        LATEX[..4].iter().any(|arrow| {
            rest.strip_prefix(arrow.0).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
        })
    };
    if !sheet.lines().iter().any(has_arrow) {
        return;
    }
    findings.read_as("LaTeX");
    let mut at = 0;
    while let Some(found) = sheet.text[at..].find(['\\', '&']) {
        at += found;
        let rest = &sheet.text[at..];
        let command = 1 + rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
        let known = LATEX
            .iter()
            .find(|own| rest.starts_with(own.0) && (own.0.len() >= command || own.0 == "&"));
        let close = literal::bracketed(&rest[command..], '{', b'}', 80).map(str::len);
        let (length, plain) = match (known, close) {
            (Some(known), _) => (known.0.len(), known.1.to_string()),
            (_, Some(close)) if ["\\begin", "\\end"].contains(&&rest[..command]) => {
                (command + close + 2, String::new())
            }
            (_, Some(close)) if rest[command..][..close + 1].is_ascii() => {
                (command + close + 2, rest[command + 1..][..close].into())
            }
            _ => (command, rest[..command].into()),
        };
        sheet.put(Span::new(at, at + length), &plain);
        at += length;
    }
}
