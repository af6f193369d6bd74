//! Cuts the file into lines, each with the head of a rule if it has one, and finds the file's arrow.

use super::heads::{self, Head};
use super::{Sheet, literal, pieces};
use crate::source::Span;

/// A line, or a part of one that holds a whole rule. The head's offsets count from its start.
pub(super) struct Line {
    pub span: Span,
    pub head: Option<Head>,
}

/// The file's lines. A name alone is joined to an arrow on the next line, and a line with
/// several rules is cut between them.
pub(super) fn split_lines(sheet: &Sheet, stated: Option<&str>) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut spans = sheet.lines().into_iter().peekable();
    while let Some(mut span) = spans.next() {
        let text = sheet.get(span);
        let is_name = heads::name(text).is_some_and(|(_, length)| length == text.len());
        let has_arrow = |next: &Span| heads::head(sheet.get(span.to(*next)), stated).is_some();
        if let Some(next) = spans.next_if(|next| is_name && has_arrow(next)) {
            span = span.to(next);
        }
        loop {
            let head = heads::head(sheet.get(span), stated);
            let next = head.as_ref().and_then(|head| next_rule(sheet, span, head));
            let end = next.map_or(span.end, |(end, _)| end);
            lines.push(Line { span: Span::new(span.start, end), head });
            match next {
                Some((_, start)) => span.start = start,
                None => break,
            }
        }
    }
    lines
}

/// Where the rule that starts `line` ends and another starts, if one does.
fn next_rule(sheet: &Sheet, line: Span, first: &Head) -> Option<(usize, usize)> {
    let mut at = line.start + first.body;
    let terminator = sheet.get(line).chars().next_back().filter(|c| matches!(c, ';' | '.'));
    while let Some(character) = sheet.text[at..line.end].chars().next() {
        let quoted = literal::quoted(&sheet.text[at..line.end])
            .filter(|_| character == '"' || !sheet.text[..at].ends_with(heads::is_word_character));
        at += quoted.map_or(character.len_utf8(), |(_, length)| length);
        let rest = sheet.trim(Span::new(at, line.end));
        if matches!(character, ';' | '.' | ',')
            && let Some(head) = heads::head(sheet.get(rest), Some(&first.arrow))
            && head.arrow == first.arrow
        {
            let is_capital = pieces::is_capital(&head.name) && pieces::is_capital(&first.name);
            // Bare, `x = 1 ; y = 2 ;` could be one rule's terminals, unless others are quoted.
            let plain = heads::is_strong(&head.arrow) || sheet.text.contains(['"', '\'']);
            if terminator == Some(character) && (plain || is_capital) {
                return Some((at, rest.start));
            } else if is_capital && heads::is_strong(&head.arrow) {
                return Some((at - 1, rest.start));
            }
        }
    }
    None
}

pub(super) fn commonest_arrow(sheet: &Sheet, lines: &[Line]) -> Option<String> {
    let uses = |arrow| {
        let heads = lines.iter().filter_map(|line| line.head.as_ref());
        heads.filter(|head| head.arrow == arrow).count()
    };
    // Headers such as `N = {S, A}` can outnumber the rules, but never have a strong arrow.
    let weight = |arrow| uses(arrow) * if heads::is_strong(arrow) { 5 } else { 1 };
    let arrow = heads::arrows().max_by_key(|arrow| weight(arrow))?;
    let starts = |line: &&Line| {
        let named = heads::name(heads::unnumbered(sheet.get(line.span))).is_some();
        line.head.is_some() || (named && sheet.indent(line.span) == 0)
    };
    let enough = heads::is_strong(arrow) || 2 * uses(arrow) >= lines.iter().filter(starts).count();
    (uses(arrow) > 0 && enough).then(|| arrow.into())
}

/// The signs that come after the first name of every line that starts with one, as in `S~aB`.
pub(super) fn unusual_arrow(sheet: &Sheet, lines: &[Line]) -> Option<(String, Span)> {
    let is_sign =
        |c: char| !c.is_whitespace() && !heads::is_word_character(c) && !"()[]{}\"'`|".contains(c);
    let after_name = |line: &Line| {
        let end = first_field(sheet.get(line.span)).filter(|_| sheet.indent(line.span) == 0)?.end;
        Some(sheet.trim(Span::new(line.span.start + end, line.span.end)))
    };
    let rests: Vec<Span> = lines.iter().filter_map(after_name).collect();
    let first = rests
        .first()
        .filter(|&&first| rests.len() > 1 && heads::angled(sheet.get(first)).is_none())?;
    let signs = sheet.get(*first).split(|c| !is_sign(c)).next()?;
    let prefixes = signs.char_indices().take(4).map(|(at, sign)| &signs[..at + sign.len_utf8()]);
    let arrow = prefixes
        .take_while(|prefix| rests.iter().all(|&rest| sheet.get(rest).starts_with(prefix)))
        .last()?;
    Some((arrow.into(), Span::new(first.start, first.start + arrow.len())))
}

/// The head of a rule that has no arrow.
pub(super) fn first_field(text: &str) -> Option<Head> {
    let start = text.len() - heads::unnumbered(text).len();
    let (name, length) = heads::name(&text[start..])?;
    let (end, angled) = (start + length, text[start..].starts_with('<'));
    (!name.starts_with(|c: char| c.is_ascii_digit())).then(|| Head {
        name,
        angled,
        arrow: String::new(),
        start,
        end,
        body: end,
    })
}
