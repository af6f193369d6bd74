//! Blanks what is no part of a rule under any reading: a mark before every line, the mark-up of
//! LaTeX, block comments, and lines that start with a comment's marker.

use rustc_hash::FxHashSet;

use super::heads;
use super::literal::{self, Budget};
use super::reading::Stated;
use super::sheet::Sheet;
use crate::notation::syntax::Findings;
use crate::source::Span;

const BLOCKS: [(&str, &str); 2] = [("/*", "*/"), ("(*", "*)")];
const LEADING: [&str; 5] = ["#", "//", "--", "%", ";"];
const MARKS: [&str; 5] = ["#", ">", "*", "-", "•"];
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

/// Blanks the block comment that starts at `at`, if it is closed, and gives its end. `ends` has the
/// place of the last closing mark of each kind.
fn strip_block(sheet: &mut Sheet, at: usize, ends: &[Option<usize>; 2]) -> Option<usize> {
    let kind = BLOCKS.iter().position(|block| sheet.text[at..].starts_with(block.0))?;
    ends[kind].filter(|&end| end > at + 1)?;
    let end = at + sheet.text[at + 2..].find(BLOCKS[kind].1)? + 4;
    sheet.blank(Span::new(at, end));
    Some(end)
}

fn last_ends(sheet: &Sheet) -> [Option<usize>; 2] {
    BLOCKS.map(|block| sheet.text.rfind(block.1))
}

/// Block comments that start a line may hold directives, so they go before those are read.
pub(super) fn strip_leading_blocks(sheet: &mut Sheet) {
    let ends = last_ends(sheet);
    sheet.lines().into_iter().for_each(|line| _ = strip_block(sheet, line.start, &ends));
}

/// Gives the markers that start a line as comments.
pub(super) fn strip(sheet: &mut Sheet, stated: &Stated, findings: &mut Findings) -> Vec<String> {
    strip_latex(sheet, findings);
    strip_banners(sheet);
    angle_names(sheet, findings);
    if stated.comment.is_none() {
        strip_marks(sheet, findings);
    }
    let leading: Vec<&str> =
        stated.comment.as_ref().map_or(LEADING.into(), |own| own.as_deref().into_iter().collect());
    let mut seen = Vec::new();
    let mut goes_on = false;
    for line in sheet.lines() {
        let text = sheet.get(line);
        let follows_bar =
            std::mem::replace(&mut goes_on, text.ends_with('|')) && text.starts_with(';');
        // A lone `;` ends a rule, as does one with only a comment after it.
        let ends_rule = text.strip_prefix(';').map(str::trim_start).is_some_and(|rest| {
            rest.is_empty()
                || rest.starts_with(['/', '#', '('])
                || stated.terminator == Some(Some(';'))
        });
        let is_symbol =
            ends_rule || follows_bar || text.starts_with("%empty") || text.starts_with("-->");
        if let Some(marker) = leading.iter().find(|m| text.starts_with(*m)).filter(|_| !is_symbol) {
            seen.extend((!seen.iter().any(|own| own == marker)).then(|| marker.to_string()));
            sheet.blank(line);
            goes_on = false;
        }
    }
    if stated.comment != Some(None) {
        strip_inner_blocks(sheet);
    }
    seen
}

fn strip_inner_blocks(sheet: &mut Sheet) {
    let ends = last_ends(sheet);
    for line in sheet.lines() {
        let (mut at, mut previous, mut budget) = (line.start, ' ', Budget::default());
        let last_close = sheet.get(line).rfind("*)").map(|close| line.start + close);
        while let Some(character) = sheet.text[at.min(line.end)..line.end].chars().next() {
            let rest = budget.window(&sheet.text[at..line.end]);
            let is_prime = heads::is_prime(character) && heads::is_word_character(previous);
            let quoted = literal::quoted(rest).filter(|_| !is_prime).map(|quoted| quoted.1);
            let kept = quoted.or_else(|| super::ranges::pattern(rest).map(|pattern| pattern.1));
            // `(*p)` declares a pointer.
            let may_open = rest.starts_with("/*")
                || rest.chars().nth(2).is_none_or(char::is_whitespace)
                || last_close > Some(at);
            let end = may_open.then(|| strip_block(sheet, at, &ends)).flatten();
            at = end.unwrap_or(at + kept.unwrap_or(character.len_utf8()));
            previous = if is_prime { previous } else { character };
        }
    }
}

/// If no line is a rule as it stands, there may be a mark before each, as in a quoted post.
fn strip_marks(sheet: &mut Sheet, findings: &mut Findings) {
    let (lines, is_rule) = (sheet.lines(), |text: &str| heads::head(text, None).is_some());
    if lines.iter().any(|&line| is_rule(sheet.get(line))) {
        return;
    }
    for mark in MARKS {
        let after = |line: Span| sheet.get(line).strip_prefix(mark).map(str::trim_start);
        let marked = lines
            .iter()
            .copied()
            .filter(|&line| after(line).is_some_and(|text| is_rule(text) || text.starts_with('|')));
        let marked: Vec<Span> = marked.collect();
        let has_rule = marked.iter().any(|&line| after(line).is_some_and(is_rule));
        if has_rule && (marked.len() > 1 || marked.len() == lines.len()) {
            marked
                .iter()
                .for_each(|line| sheet.blank(Span::new(line.start, line.start + mark.len())));
            return findings.read_as(format!("{mark} in front of each rule"));
        }
    }
}

/// A line drawn with signs that starts with a bar opens a box, whose lines are no alternatives.
fn strip_banners(sheet: &mut Sheet) {
    let mut is_open = false;
    for line in sheet.lines() {
        let text = sheet.get(line);
        let is_drawn = text.len() > 8 && text.chars().all(|c| "|*-=+_".contains(c));
        let is_boxed = text.len() > 2 && text.starts_with('|') && text.ends_with('|');
        is_open = (is_open && (is_boxed || is_drawn)) || (is_drawn && is_boxed);
        if is_open {
            sheet.blank(line);
        }
    }
}

/// Where most left sides stand in other brackets, as `[expr]` does, puts angle brackets around those
/// names wherever they stand so.
fn angle_names(sheet: &mut Sheet, findings: &mut Findings) {
    let lines = sheet.lines();
    let plain = lines.iter().filter(|&&line| heads::head(sheet.get(line), None).is_some()).count();
    for (open, close) in [('[', ']'), ('{', '}'), ('(', ')'), ('"', '"'), ('$', '$'), ('%', '%')] {
        let wrapped = |text: &str| {
            let inner = text.strip_prefix(open)?;
            let length = inner.char_indices().take(80).find(|own| own.1 == close)?.0;
            let name = format!("<{}>", &inner[..length]);
            heads::angled(&name).is_some_and(|own| own.1 == name.len()).then_some(name)
        };
        let side = |&line: &Span| {
            let name = wrapped(sheet.get(line))?;
            let rest = sheet.get(line)[name.len()..].trim_start();
            heads::arrows().any(|arrow| rest.starts_with(arrow)).then_some(name)
        };
        let sides: Vec<String> = lines.iter().filter_map(side).collect();
        if sides.len() > plain.max(1) {
            let (sides, mut at): (FxHashSet<_>, _) = (sides.into_iter().collect(), 0);
            while let Some(found) = sheet.text[at..].find(open) {
                at += found;
                if let Some(name) = wrapped(&sheet.text[at..]).filter(|name| sides.contains(name)) {
                    sheet.put(Span::new(at, at + name.len()), &name);
                }
                at += 1;
            }
            return findings.read_as(format!("rules are named as {open}name{close}"));
        }
    }
}

/// In a file with LaTeX's arrows, puts plain signs for its commands, and drops those of type faces.
fn strip_latex(sheet: &mut Sheet, findings: &mut Findings) {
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
        let close = rest[command..]
            .strip_prefix('{')
            .and_then(|inner| inner.bytes().take(80).position(|byte| byte == b'}'));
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
