//! Finds the file's way of writing comments, and blanks them.
//!
//! A marker at the start of a line always opens a comment. After a rule, `#` and `//` might as well
//! be terminals, so the file's uses of each are put to a vote.

use rustc_hash::FxHashSet;

use super::notation::Stated;
use super::{Findings, Sheet, heads, literal};
use crate::source::Span;

const BLOCKS: [(&str, &str); 2] = [("/*", "*/"), ("(*", "*)")];
const LEADING: [&str; 5] = ["#", "//", "--", "%", ";"];
const TRAILING: [&str; 2] = ["#", "//"];

/// The length of the closed block comment that starts `text`.
fn block_length(text: &str) -> Option<usize> {
    let (_, close) = BLOCKS.iter().find(|(open, _)| text.starts_with(open))?;
    Some(text[2..].find(close)? + 4)
}

/// Blanks the block comments that start a line. They may hold directives, so they go first.
pub(super) fn strip_leading_blocks(sheet: &mut Sheet) {
    for line in sheet.lines() {
        if let Some(length) = block_length(&sheet.text[line.start..]) {
            sheet.blank(Span::new(line.start, line.start + length));
        }
    }
}

pub(super) fn strip(sheet: &mut Sheet, stated: &Stated, findings: &mut Findings) {
    let is_rule = |text: &str| heads::head(text, None).is_some();
    let lines = sheet.lines();
    if stated.comment.is_none() && !lines.iter().any(|&line| is_rule(sheet.get(line))) {
        let after_mark = |line: Span| sheet.get(line).strip_prefix('#').map(str::trim_start);
        let rules: Vec<Span> = (lines.iter().copied())
            .filter(|&line| after_mark(line).is_some_and(|t| is_rule(t) || t.starts_with('|')))
            .collect();
        if rules.len() > 1 || rules.len() == lines.len() {
            rules.iter().for_each(|line| sheet.blank(Span::new(line.start, line.start + 1)));
            findings.read_as("# in front of each rule");
        }
    }

    let leading: Vec<&str> = match &stated.comment {
        Some(marker) => marker.as_deref().into_iter().collect(),
        None => LEADING.into(),
    };
    let mut seen = Vec::new();
    for line in sheet.lines() {
        let text = sheet.get(line);
        // A lone `;` ends a rule, as does one with only a comment after it.
        let ends_rule = text.strip_prefix(';').map(str::trim_start).is_some_and(|rest| {
            rest.is_empty()
                || rest.starts_with(['/', '#', '('])
                || stated.terminator == Some(Some(';'))
        });
        let is_symbol = ends_rule || text.starts_with("%empty") || text.starts_with("-->");
        if let Some(marker) = leading.iter().find(|m| text.starts_with(*m)).filter(|_| !is_symbol) {
            seen.push(*marker);
            sheet.blank(line);
        }
    }
    if stated.comment == Some(None) {
        return;
    }
    for at in unquoted(sheet, "/*").into_iter().chain(unquoted(sheet, "(*")) {
        let rest = &sheet.text[at..];
        // `(*p)` declares a pointer.
        let spaced = rest.starts_with("/*") || rest.chars().nth(2).is_some_and(char::is_whitespace);
        let length = block_length(rest).filter(|&length| spaced || !rest[..length].contains('\n'));
        if let Some(length) = length {
            sheet.blank(Span::new(at, at + length));
        }
    }
    for marker in if stated.comment.is_some() { leading } else { TRAILING.into() } {
        let uses = trailing_uses(sheet, marker);
        let for_comment =
            |Use { prose, symbol, .. }: &Use| *prose || (seen.contains(&marker) && !symbol);
        let votes = uses.iter().filter(|found| for_comment(found)).count();
        if stated.comment.is_some() || (votes > 0 && 2 * votes >= uses.len()) {
            let comments = uses.iter().filter(|found| found.prose || !found.symbol);
            comments.for_each(|found| sheet.blank(found.rest));
            if !uses.is_empty() {
                findings.read_as(format!("{marker} starts a comment"));
            }
        }
    }
}

/// A marker after the start of a line.
struct Use {
    /// From the marker to the end of the line.
    rest: Span,
    /// What follows reads like a remark, or the marker can't be a terminal.
    prose: bool,
    /// It starts an alternative, as a terminal or ε would.
    symbol: bool,
}

fn trailing_uses(sheet: &Sheet, marker: &str) -> Vec<Use> {
    let lines = sheet.lines();
    let heads = lines.iter().filter_map(|&line| heads::head(sheet.get(line), None));
    let names: FxHashSet<String> = heads.map(|head| head.name).collect();
    let mut uses: Vec<Use> = Vec::new();
    for at in unquoted(sheet, marker) {
        let line = lines[lines.partition_point(|line| line.end <= at)];
        let (before, after) =
            (&sheet.text[line.start..at], &sheet.text[at + marker.len()..line.end]);
        let in_comment = uses.last().is_some_and(|last| at < last.rest.end && !last.symbol);
        if in_comment || !before.ends_with(|c: char| c.is_whitespace() || c == ';') {
            continue;
        }
        let before = before.trim_end();
        let symbol = before.ends_with('|') || heads::arrows().any(|arrow| before.ends_with(arrow));
        let is_plain_word = |word: &str| {
            let lower_case = word.chars().skip(1).all(char::is_lowercase);
            word.chars().count() > 2 && word.starts_with(char::is_alphabetic) && lower_case
        };
        let words = after.split_whitespace().take(20).map(|word| word.trim_end_matches([',', '.']));
        let wordy = words.filter(|word| is_plain_word(word)).any(|word| !names.contains(word));
        let glued = after.starts_with(|c: char| !c.is_whitespace());
        let quotes_terminals =
            before.ends_with(['"', '\'', ';']) && !names.iter().any(|n| before.ends_with(n));
        let prose = quotes_terminals || (wordy && !after.contains('|') && !(glued && symbol));
        uses.push(Use { rest: Span::new(at, line.end), prose, symbol });
    }
    uses
}

/// Where `marker` stands outside quotes and patterns.
fn unquoted(sheet: &Sheet, marker: &str) -> Vec<usize> {
    let mut found = Vec::new();
    for line in sheet.lines().into_iter().filter(|&line| sheet.get(line).contains(marker)) {
        let (mut at, mut previous) = (line.start, ' ');
        while let Some(character) = sheet.text[at..line.end].chars().next() {
            let rest = &sheet.text[at..line.end];
            let is_prime = heads::is_prime(character) && heads::is_word_character(previous);
            let quoted = literal::quoted(rest).filter(|_| !is_prime).map(|(_, length)| length);
            let pattern = super::pieces::pattern(rest).map(|(_, length)| length);
            if rest.starts_with(marker) {
                found.push(at);
            }
            at += quoted.or(pattern).unwrap_or(character.len_utf8());
            previous = if is_prime { previous } else { character };
        }
    }
    found
}
