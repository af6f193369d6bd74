//! Cuts the file into rules: finds the arrow and the terminator, joins continuation lines, and
//! passes over headers and stray text with a warning.

use rustc_hash::FxHashMap;

use super::directives::Directives;
use super::heads::{self, Head};
use super::{Findings, Sheet, literal, pieces};
use crate::source::{Diagnostic, Span};

/// A rule whose right side is still text.
pub(super) struct RawRule {
    pub name: String,
    pub span: Span,
    pub angled: bool,
    /// The parts of the right side, one a line, each with whether it starts an alternative.
    pub body: Vec<(Span, bool)>,
}

/// A line, or a part of one that holds a whole rule. The head's offsets count from its start.
struct Line {
    span: Span,
    head: Option<Head>,
}

const SYMBOL_LISTS: &[&str] = &[
    "terminals",
    "nonterminals",
    "terminalsymbols",
    "nonterminalsymbols",
    "tokens",
    "variables",
    "alphabet",
    "productions",
    "productionrules",
    "rules",
    "grammar",
];
const START_HEADERS: &[&str] = &["start", "startsymbol", "startingsymbol", "initial", "axiom"];

pub(super) fn rules(
    sheet: &Sheet,
    directives: &mut Directives,
    findings: &mut Findings,
) -> Result<Vec<RawRule>, Diagnostic> {
    let stated = directives.notation.clone();
    let stated_arrow = stated.arrow.clone().flatten();
    let mut lines = split_lines(sheet, stated_arrow.as_deref());
    let mentions = Mentions::new(sheet);
    let arrow = stated.arrow.unwrap_or_else(|| {
        commonest_arrow(sheet, &lines).or_else(|| {
            let (arrow, span) = unusual_arrow(sheet, &lines)?;
            let help = "if it is a terminal, add the line %arrow none";
            findings.warn(span, format!("{arrow} is read as the arrow"), help);
            lines = split_lines(sheet, Some(&arrow));
            Some(arrow)
        })
    });
    lines.retain(|line| {
        !take_header(sheet, line, arrow.as_deref(), &mentions, directives, findings)
    });
    for line in &mut lines {
        line.head = match &arrow {
            Some(arrow) => line.head.take().filter(|head| {
                let body = sheet.text[line.span.start + head.body..line.span.end].trim_start();
                let fits = head.arrow == *arrow
                    || (heads::is_strong(arrow) && heads::is_strong(&head.arrow))
                    || (mentions.is_used(&head.name) && pieces::pattern(body).is_some());
                let is_prose =
                    !head.angled && head.name.contains(' ') && !mentions.is_used(&head.name);
                fits && !(is_prose && head.arrow == ":")
            }),
            None => first_field(sheet.get(line.span)),
        };
    }
    let terminator = stated.terminator.unwrap_or_else(|| common_terminator(sheet, &lines));
    let mut rules = join(sheet, &lines, arrow.as_deref(), terminator, &mentions, findings);
    let unused = rules.iter().filter(|rule| !mentions.is_used(&rule.name)).count();
    let is_prose =
        directives.notation.arrow.is_none() && (rules.len() < 2 || 2 * unused > rules.len());
    if rules.is_empty() || (arrow.is_none() && is_prose) {
        let first = lines.first().map_or(Span::default(), |line| line.span);
        return Err(Diagnostic::new(first, "no rules found").help(
            "a rule looks like  list -> item list | ε ; for another arrow add a line such as \
             %arrow <- or %arrow none",
        ));
    }
    directives.notation.arrow = Some(arrow.clone());
    directives.notation.terminator = Some(terminator);
    findings.read_as(arrow.map_or("no arrow".into(), |arrow| format!("arrow {arrow}")));
    if let Some(terminator) = terminator {
        findings.read_as(format!("rules end in {terminator}"));
    }
    let listed = || terminator.is_none() && lists_alternatives(sheet, &rules);
    if stated.line_alternatives.unwrap_or_else(listed) {
        findings.read_as("each indented line is an alternative");
        for rule in &mut rules {
            rule.body.retain(|part| !part.0.is_empty());
            let later = rule.body.iter_mut().skip(1);
            later.for_each(|part| part.1 = !sheet.get(part.0).starts_with('|'));
        }
    }
    Ok(rules)
}

/// How often each word stands in the file.
struct Mentions<'a> {
    text: &'a str,
    counts: FxHashMap<&'a str, usize>,
}

impl<'a> Mentions<'a> {
    fn new(sheet: &'a Sheet) -> Self {
        let mut counts = FxHashMap::default();
        for word in sheet.text.split(|c| !heads::is_word_character(c)) {
            *counts.entry(word).or_default() += 1;
        }
        Self { text: &sheet.text, counts }
    }

    /// Whether `name` stands anywhere besides its own left side.
    fn is_used(&self, name: &str) -> bool {
        match self.counts.get(name) {
            Some(&count) if name.chars().count() > 1 => count > 1,
            _ => self.text.matches(name).nth(1).is_some(),
        }
    }
}

/// The file's lines. A name alone is joined to an arrow on the next line, and a line with
/// several rules is cut between them.
fn split_lines(sheet: &Sheet, stated: Option<&str>) -> Vec<Line> {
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

fn commonest_arrow(sheet: &Sheet, lines: &[Line]) -> Option<String> {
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
fn unusual_arrow(sheet: &Sheet, lines: &[Line]) -> Option<(String, Span)> {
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
fn first_field(text: &str) -> Option<Head> {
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

/// Deals with a line such as `Terminals = { a b }` or `Start: S`. False for any other line.
fn take_header(
    sheet: &Sheet,
    line: &Line,
    arrow: Option<&str>,
    mentions: &Mentions,
    directives: &mut Directives,
    findings: &mut Findings,
) -> bool {
    let Some(head) = line.head.as_ref().filter(|head| !head.angled) else { return false };
    let label: String = head.name.to_lowercase().matches(char::is_alphabetic).collect();
    let body = sheet.trim(Span::new(line.span.start + head.body, line.span.end));
    let foreign = arrow != Some(&head.arrow) && !heads::is_strong(&head.arrow);
    if START_HEADERS.contains(&label.as_str())
        && (foreign || (head.name.contains(' ') && !heads::is_strong(&head.arrow)))
        && let Some((name, _)) = heads::name(sheet.get(body))
    {
        directives.start.get_or_insert((name, body));
        return true;
    }
    let is_list = SYMBOL_LISTS.contains(&label.as_str())
        && (foreign || (label.contains("terminal") && !heads::is_strong(&head.arrow)))
        && (foreign || !mentions.is_used(&head.name));
    if is_list {
        findings.warn(line.span, "passed over: a header", "the symbols are taken from the rules");
    }
    is_list
}

/// `;` or `.`, if nearly all rules end in it.
fn common_terminator(sheet: &Sheet, lines: &[Line]) -> Option<char> {
    let rules = lines.chunk_by(|_, next| next.head.is_none()).filter(|rule| rule[0].head.is_some());
    [';', '.'].into_iter().find(|&terminator| {
        let ends = |rule: &&[Line]| {
            let last_bar = rule.iter().rposition(|line| sheet.get(line.span).starts_with('|'));
            rule[last_bar.unwrap_or(0)..]
                .iter()
                .any(|line| sheet.get(line.span).ends_with(terminator))
        };
        let ending = rules.clone().filter(ends).count();
        ending > 0 && 5 * ending >= 4 * rules.clone().count()
    })
}

/// Joins each head with the lines that continue it.
fn join(
    sheet: &Sheet,
    lines: &[Line],
    arrow: Option<&str>,
    terminator: Option<char>,
    mentions: &Mentions,
    findings: &mut Findings,
) -> Vec<RawRule> {
    let mut rules: Vec<RawRule> = Vec::new();
    // The first and the latest line of the rule that may still go on.
    let mut open: Option<(Span, Span)> = None;
    for line in lines {
        let text = sheet.get(line.span);
        // A line that starts with the arrow again starts an alternative.
        let repeated = arrow
            .filter(|&arrow| terminator.is_none() && text.split_whitespace().next() == Some(arrow));
        let arrow = heads::arrows()
            .find(|arrow| heads::is_strong(arrow) && text.starts_with(arrow))
            .or(repeated);
        let continues = open.is_some_and(|(first, latest)| {
            let previous = sheet.get(latest);
            let ended = terminator.is_some_and(|terminator| previous.ends_with(terminator));
            let indented = sheet.indent(line.span) > sheet.indent(first);
            let adjacent = sheet.text[latest.end..line.span.start].matches('\n').count() < 2;
            match &line.head {
                // `id = expr` on a wrapped line only looks like a head.
                Some(head) if !heads::is_strong(&head.arrow) && !head.angled => {
                    let unfinished = terminator.is_some() || previous.ends_with('|');
                    let is_rule = terminator.is_none() && mentions.is_used(&head.name);
                    indented && unfinished && !ended && !is_rule
                }
                Some(_) => false,
                None if text.starts_with('|') || arrow.is_some() => true,
                None if terminator.is_some() => !ended,
                None => adjacent && (indented || previous.ends_with('|')),
            }
        });
        match (&line.head, rules.last_mut(), &mut open) {
            (_, Some(rule), Some((_, latest))) if continues => {
                let start = line.span.start + arrow.map_or(0, str::len);
                if let Some(weak) = arrow.filter(|arrow| !heads::is_strong(arrow)) {
                    let message = format!("this {weak} is read as the start of an alternative");
                    findings.warn(
                        Span::new(line.span.start, start),
                        message,
                        "if it is a terminal, put it in quotes",
                    );
                }
                rule.body.push((sheet.trim(Span::new(start, line.span.end)), arrow.is_some()));
                *latest = line.span;
            }
            (Some(head), ..) => {
                let at = |offset| line.span.start + offset;
                let body = vec![(sheet.trim(Span::new(at(head.body), line.span.end)), false)];
                let span = Span::new(at(head.start), at(head.end));
                rules.push(RawRule { name: head.name.clone(), span, angled: head.angled, body });
                open = Some((line.span, line.span));
            }
            (None, ..) => {
                let help =
                    "start a rule with a name and the arrow; indent a line that continues one";
                findings.warn(line.span, "passed over: this is not a rule", help);
                open = None;
            }
        }
    }
    for (last, _) in rules.iter_mut().filter_map(|rule| rule.body.last_mut()) {
        if terminator.is_some_and(|terminator| sheet.get(*last).ends_with(terminator)) {
            *last = sheet.trim(Span::new(last.start, last.end - 1));
        }
    }
    rules
}

/// Whether rules are laid out as in language standards: no bars, and an alternative on each line
/// under a left side that stands alone.
fn lists_alternatives(sheet: &Sheet, rules: &[RawRule]) -> bool {
    let mut long = rules.iter().filter(|rule| rule.body.len() > 1).peekable();
    let has_bar = |text: &str| text.starts_with('|') || text.ends_with('|');
    long.peek().is_some()
        && long.all(|rule| {
            rule.body[0].0.is_empty() && !rule.body.iter().any(|part| has_bar(sheet.get(part.0)))
        })
}
