//! Stage 4: gathers a page's lines into rules under one reading, and passes over stray text with a warning.
//!
//! In go a page and a reading, and out come raw rules: a name, and the lines of its right side. `lines` finds
//! the heads, `arrows` and `extent` keep the true ones, `headers` drops the lists above the rules, and `wraps`
//! and `ends` say where a rule stops. Under the arrow `:` and the terminator `;`, the lines `e : t`, `| e + t`
//! and `;` are one rule.

mod arrows;
pub(super) mod comments;
pub(super) mod ends;
mod extent;
mod headers;
pub(super) mod lines;
pub(super) mod wraps;

use rustc_hash::FxHashSet;

use super::model::advice::{self, QUOTE_IT};
use super::model::brackets;
use super::model::heads::{self, Head};
use super::model::page::Page;
use super::model::pieces::{Kind, Piece};
use super::model::reading::Reading;
use super::model::sheet::Sheet;
use super::model::sides::RawRule;
use crate::grammar::Role;
use crate::notation::syntax::{Findings, Named};
use crate::source::Span;
use headers::Header;
use lines::Line;

#[derive(Default)]
pub(super) struct Layout {
    pub rules: Vec<RawRule>,
    /// The lines that are no part of any.
    pub strays: Vec<Span>,
    /// The start symbol, if a header names it.
    pub start: Option<Named>,
}

impl Layout {
    /// How many of the strays may have been meant as rules, and not as a list of symbols or a set.
    pub fn lost(&self, page: &Page) -> usize {
        let first = self.rules.first().map_or(0, |rule| rule.span.start);
        let last = self.rules.last().map_or(0, |rule| rule.span.start);
        let is_list = |line: Span| {
            let is_outside = line.end < first || (line.start > last && page.pieces(line).len() < 3);
            (is_outside && headers::has_only_symbols(page, line))
                || headers::is_set(page.sheet.get(line))
        };
        self.strays.iter().filter(|&&line| !is_list(line)).count()
    }
}

pub(super) fn layout(page: &Page, reading: &Reading, findings: &mut Findings) -> Layout {
    let (mut layout, mut lines) = (Layout::default(), lines::lines(page, reading, findings));
    layout.start = drop_headers(page, &mut lines, reading, findings);
    if let Some((count, start)) = headers::counted_lists(page, &lines) {
        let all = lines[0].span.to(lines[count - 1].span);
        advice::tell_of_header(all, findings);
        layout.start = layout.start.or(start);
        lines.drain(..count);
    }
    arrows::keep_true_heads(page, &mut lines, reading, findings);
    let (count, start) = headers::symbol_lists(page, &lines);
    layout.start = layout.start.or(start);
    for line in lines.drain(..count) {
        advice::tell_of_header(line.span, findings);
    }
    if let Some(start) = headers::lone_start(page, &lines, reading) {
        layout.start.get_or_insert(start);
        findings.take_for(lines.remove(0).span, Role::Directive);
    }
    if reading.has_lone_names {
        name_empty_rules(page, &mut lines, findings);
    }
    join(page, &lines, reading, &mut layout, findings);
    drop_headings(page, &mut layout.rules, reading, findings);
    let has_bar = |rule: &RawRule| page.starts_with_bar(rule.body[0].0);
    let bar_is_arrow = reading.arrow.is_none() && layout.rules.iter().all(has_bar);
    let terminator = reading.terminator.or(reading.ends_some);
    let ends_so = |part: &Span| page.sheet.get(*part).chars().next_back() == reading.ends_some;
    let mut lasts = layout.rules.iter().filter_map(|rule| Some(rule.body.last()?.0));
    if let Some(first) = reading.ends_some.and_then(|_| lasts.find(ends_so)) {
        let message = "read as the end of a rule, here and below, though other rules have none";
        findings.warn_once(Span::new(first.end - 1, first.end), message, QUOTE_IT);
    }
    for rule in &mut layout.rules {
        if bar_is_arrow {
            rule.body[0].0.start = page.pieces(rule.body[0].0)[0].span.end;
        }
        if let Some(terminator) = terminator {
            ends::strip(page, rule, terminator, reading.terminator.is_none(), findings);
        }
        // Under `name:`, an arrow starts the first alternative as it does the others.
        if let [(first, _), (_, is_led @ true), ..] = &mut rule.body[..]
            && first.is_empty()
            && page.sheet.text[..first.start].trim_end().ends_with(':')
            && (reading.terminator.is_some()
                || page.sheet.text[first.end..].trim_start().starts_with(|c| c != ':'))
        {
            *is_led = false;
            rule.body.remove(0);
        }
        if reading.lists_lines {
            rule.body.retain(|part| !part.0.is_empty() || part.1);
            let mut depth = 0;
            for at in 1..rule.body.len() {
                depth += brackets::opened(page.pieces(rule.body[at - 1].0));
                let has_bar = page.starts_with_bar(rule.body[at].0)
                    || page.ends_with_bar(rule.body[at - 1].0);
                rule.body[at].1 = (reading.bar_is_terminal || !has_bar)
                    && (depth <= 0 || !page.quoting.has_signs());
            }
        } else if page.stated.line_alternatives.is_none() {
            wraps::supply_bars(page, rule, findings);
        }
    }
    layout
}

/// Takes out the headers, with the lines that go on with a list, and gives the start symbol if one names it.
fn drop_headers(
    page: &Page,
    lines: &mut Vec<Line>,
    reading: &Reading,
    findings: &mut Findings,
) -> Option<Named> {
    let (mut start, mut follows_list) = (None, false);
    lines.retain(|line| {
        if follows_list && line.head.is_none() && page.starts_with_bar(line.span) {
            findings.take_for(line.span, Role::Ignored);
            return false;
        }
        let header = headers::header(page, line, reading.arrow.as_deref(), follows_list);
        follows_list = matches!(header, Some(Header::List));
        match header {
            Some(Header::Start(named)) => {
                start.get_or_insert(named);
                findings.take_for(line.span, Role::Directive);
            }
            Some(Header::List) => advice::tell_of_header(line.span, findings),
            Some(Header::Note) => {
                findings.warn(
                    line.span,
                    "passed over: a note",
                    "if it is a rule, give it another name",
                );
                findings.take_for(line.span, Role::Comment);
            }
            None => return true,
        }
        false
    });
    start
}

/// A name that nothing uses, with only a colon after it, is the heading of a section.
fn drop_headings(
    page: &Page,
    rules: &mut Vec<RawRule>,
    reading: &Reading,
    findings: &mut Findings,
) {
    if reading.arrow.as_deref() != Some(":") || rules.len() < 2 {
        return;
    }
    let is_empty = |rule: &RawRule| rule.body.iter().all(|part| part.0.is_empty());
    let parts = rules.iter().flat_map(|rule| &rule.body);
    let mut known: FxHashSet<String> = parts
        .flat_map(|part| page.pieces(part.0))
        .filter_map(Piece::name)
        .map(String::from)
        .collect();
    known.extend(rules.iter().filter(|rule| !is_empty(rule)).map(|rule| rule.name.clone()));
    rules.retain(|rule| {
        // Without spaces, a word holds the names of rules.
        let is_held = page.names.all_capitals && page.usage.is_referred_to(&rule.name);
        let is_heading = is_empty(rule) && !rule.angled && !known.contains(&rule.name) && !is_held;
        if is_heading {
            findings.warn(rule.span, "passed over: a heading", "if it is an empty rule, write ε");
            findings.take_for(rule.span, Role::Ignored);
        }
        !is_heading
    });
}

/// The name that is all of `line` but for a number, if other lines have it too.
pub(super) fn lone_name(page: &Page, line: Span) -> Option<Head> {
    let text = page.sheet.get(line);
    heads::first_field(text).filter(|head| head.end == text.len() && page.is_used(&head.name))
}

fn name_empty_rules(page: &Page, lines: &mut [Line], findings: &mut Findings) {
    for line in lines.iter_mut().skip_while(|line| line.head.is_none()) {
        if let Some(head) = lone_name(page, line.span)
            .filter(|_| line.head.is_none() && page.sheet.indent(line.span) == 0)
        {
            let message = "read as an empty production, here and below: a name alone";
            findings.warn_once(line.span, message, "if it is none, make the line a comment");
            line.head = Some(head);
        }
    }
}

/// Joins each head with the lines that continue it.
fn join(
    page: &Page,
    lines: &[Line],
    reading: &Reading,
    layout: &mut Layout,
    findings: &mut Findings,
) {
    let (sheet, terminator) = (page.sheet, reading.terminator);
    // How far the rule that may still go on is indented, and its latest line.
    let mut open: Option<(usize, Span)> = None;
    // The brackets that it has left open, and the last line that was passed over right below it.
    let (mut depth, mut aside) = (0, None::<Span>);
    // Where many lines have no head, they are something else than wrapped rules.
    let heads = lines.iter().filter(|line| line.head.is_some()).count();
    let others =
        lines.iter().filter(|line| line.head.is_none() && !page.starts_with_bar(line.span)).count();
    let last_head =
        lines.iter().rposition(|line| line.head.is_some()).filter(|_| 2 * others <= heads);
    for (at, line) in lines.iter().enumerate() {
        // The open rule's name may stand again before a bar.
        let again = match (page.pieces(line.span), layout.rules.last()) {
            ([Piece { kind: Kind::Word(name) | Kind::Angled(name), .. }, bar, ..], Some(rule))
                if bar.kind == Kind::Bar
                    && *name == rule.name
                    && line.head.is_none()
                    && terminator.is_none()
                    && sheet.indent(line.span) == 0
                    && !reading.lists_lines
                    && open.is_some_and(|(_, latest)| {
                        !sheet.get(latest).ends_with('|') && !wraps::is_full(page, latest)
                    }) =>
            {
                let message = "passed over: the rule's name again";
                findings.warn(
                    page.pieces(line.span)[0].span,
                    message,
                    "if it is a symbol, move it to the line above",
                );
                findings.take_for(page.pieces(line.span)[0].span, Role::Ignored);
                Some(Line { span: Span::new(bar.span.start, line.span.end), head: None })
            }
            _ => None,
        };
        let line = again.as_ref().unwrap_or(line);
        let text = sheet.get(line.span);
        // A line that starts with the arrow again starts an alternative.
        let repeated = reading.arrow.as_deref().filter(|&arrow| {
            (terminator.is_none() || (page.quoting.has_signs() && [":", "="].contains(&arrow)))
                && text.split_whitespace().next() == Some(arrow)
        });
        let arrow = heads::strong_arrow(text).or(repeated);
        let stands_alone = layout.rules.last().is_some_and(|rule| rule.body[0].0.is_empty());
        let continues = open.is_some_and(|(margin, latest)| {
            let previous = sheet.get(latest);
            let ended = terminator.is_some_and(|terminator| previous.ends_with(terminator));
            let indented = sheet.indent(line.span) > margin;
            // Words on the line after a comment may be more of that comment.
            let adjacent = || {
                sheet.are_adjacent(latest, line.span)
                    || !(sheet.has_gap(latest, line.span) || is_wordy(page, line.span))
            };
            match &line.head {
                // A remark among a rule's lines does not end it.
                head if aside.is_some() => {
                    head.is_none() && indented && page.starts_with_bar(line.span)
                }
                // `id = expr` on a wrapped line only looks like a head.
                Some(head) if !heads::is_strong(&head.arrow) && !head.angled => {
                    let unfinished = terminator.is_some() || previous.ends_with('|');
                    let is_apart = Some(&head.arrow) == reading.arrow.as_ref()
                        && sheet.has_gap(latest, line.span);
                    let is_rule = (terminator.is_none() || is_apart) && page.is_used(&head.name);
                    indented && unfinished && !ended && !is_rule
                }
                Some(_) => false,
                // Far below alternatives that are indented, a bar at the margin starts a table.
                None if page.starts_with_bar(line.span)
                    && !indented
                    && page.starts_with_bar(latest)
                    && sheet.indent(latest) > margin
                    && sheet.has_gap(latest, line.span)
                    && text.matches('|').count() > 1
                    && !page.names.is_any_in(text) =>
                {
                    false
                }
                None if page.starts_with_bar(line.span)
                    || text.starts_with('|')
                    || arrow.is_some() =>
                {
                    true
                }
                None if terminator.is_some_and(|sign| sign != ',') => {
                    !ended && (indented || !wraps::is_text(page, latest, line.span, terminator))
                }
                None if page.quoting.has_signs() && (depth > 0 || text.starts_with([')', ']'])) => {
                    adjacent()
                }
                None if indented
                    && follows_comment(sheet, latest, line.span)
                    && !is_wordy(page, line.span) =>
                {
                    true
                }
                None => {
                    adjacent()
                        && (indented
                            || previous.ends_with('|')
                            || (Some(at) < last_head
                                && wraps::has_known_symbols(page, latest, line.span))
                            || (reading.lists_lines && stands_alone))
                }
            }
        });
        match (&line.head, layout.rules.last_mut(), &mut open) {
            (_, Some(rule), Some((_, latest))) if continues => {
                let start = line.span.start + arrow.map_or(0, str::len);
                if arrow.is_some_and(|arrow| !heads::is_strong(arrow)) {
                    let message =
                        "read as the start of an alternative, here and below: the arrow again";
                    findings.warn_once(Span::new(line.span.start, start), message, QUOTE_IT);
                }
                rule.body.push((sheet.trim(Span::new(start, line.span.end)), arrow.is_some()));
                (*latest, aside) = (line.span, None);
                depth += brackets::opened(page.pieces(line.span));
            }
            (Some(head), ..) => {
                let at = |offset| line.span.start + offset;
                let body = vec![(sheet.trim(Span::new(at(head.body), line.span.end)), false)];
                let span = Span::new(at(head.start), at(head.end));
                layout.rules.push(RawRule {
                    name: head.name.clone(),
                    span,
                    angled: head.angled,
                    body,
                    is_ended: false,
                });
                (open, aside) = (Some((sheet.indent(line.span), line.span)), None);
                depth = brackets::opened(page.pieces(line.span));
            }
            (None, ..) => {
                let help =
                    "start a rule with a name and the arrow; indent a line that continues one";
                findings.warn(line.span, "passed over: this is not a rule", help);
                layout.strays.push(line.span);
                findings.take_for(line.span, Role::Ignored);
                let above = aside.or(open.map(|(_, latest)| latest));
                open = open.filter(|_| above.is_some_and(|span| !sheet.has_gap(span, line.span)));
                aside = Some(line.span);
            }
        }
    }
}

/// Whether a comment comes right after the line `above`, which is then no end of a paragraph.
fn follows_comment(sheet: &Sheet, above: Span, line: Span) -> bool {
    let mut between = sheet.written(Span::new(above.end, line.start)).split('\n').skip(1);
    let is_indented = |text: &str| text.starts_with([' ', '\t']) && !text.trim().is_empty();
    between.next().is_some_and(is_indented)
}

fn is_wordy(page: &Page, line: Span) -> bool {
    let words = page.pieces(line).iter().filter_map(Piece::name);
    words.filter(|word| page.is_plain_word(word)).count() > 2
}
