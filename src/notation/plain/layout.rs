//! Gathers lines into rules: finds the terminator, joins continuation lines, and passes over stray
//! text with a warning.

use rustc_hash::FxHashMap;

use super::directives::Directives;
use super::headers::take_header;
use super::lines::{Line, commonest_arrow, first_field, split_lines, unusual_arrow};
use super::{Findings, Sheet, heads, pieces};
use crate::source::{Diagnostic, Span};

/// A rule whose right side is still text.
pub(super) struct RawRule {
    pub name: String,
    pub span: Span,
    pub angled: bool,
    /// The parts of the right side, one a line, each with whether it starts an alternative.
    pub body: Vec<(Span, bool)>,
}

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
pub(super) struct Mentions<'a> {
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
    pub fn is_used(&self, name: &str) -> bool {
        match self.counts.get(name) {
            Some(&count) if name.chars().count() > 1 => count > 1,
            _ => self.text.matches(name).nth(1).is_some(),
        }
    }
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
