//! The sign that ends a rule.

use super::literal::QUOTE_IT;
use super::page::Page;
use super::pieces::{Kind, Piece};
use super::raw::RawRule;
use crate::notation::syntax::Findings;
use crate::source::Span;

/// Words in the names of rules that end in a semicolon of their own.
const STATEMENTS: [&str; 7] =
    ["stmt", "statement", "decl", "assign", "return", "break", "continue"];

/// A bare semicolon may end some rules though others lack it. That shows in where it stands, or in the
/// terminal having quotes or a name.
pub(super) fn occasional(page: &Page, rules: &[RawRule], findings: &mut Findings) -> Option<char> {
    let ends = rules.iter().filter_map(|rule| page.pieces(rule.body.last()?.0).split_last());
    let ends = ends.filter(|own| own.0.sign() == Some(';'));
    let (first, _) =
        ends.clone().next().filter(|_| page.directives.notation.terminator.is_none())?;
    let are_many = ends.clone().count() > 3;
    let is_glued =
        |(end, before): (&Piece, &[Piece])| before.last().is_some_and(|last| last.touches(end));
    // No terminal comes after just the last of several constants.
    let ends_constants = |(_, before): (&Piece, &[Piece])| {
        matches!(before, [.., first, bar, last] if bar.kind == Kind::Bar
            && [first, last].iter().all(|own| matches!(own.kind, Kind::Quoted(_))))
    };
    let has_line = |rule: &&RawRule| {
        matches!(rule.body[..], [_, .., (last, false)] if page.sheet.get(last) == ";")
            && !page.sheet.get(rule.body[rule.body.len() - 2].0).ends_with(['|', ':', '=', '>'])
    };
    let mut names = rules.iter().flat_map(|rule| &rule.body).flat_map(|part| page.pieces(part.0));
    let is_name =
        |own: &str| own.to_lowercase().contains("semicol") && !page.names.rules.contains(own);
    // Other signs have names, and a line that is just the end shows yacc's way.
    let is_only_sign = are_many
        && page.lines.iter().any(|&line| page.sheet.get(line) == ";")
        && names.clone().all(|piece| piece.sign().is_none_or(|sign| sign == ';'));
    let is_shown = is_only_sign
        || (page.quotes(';') && are_many)
        || (page.quoting.has_signs() && page.quotes(',') && ends.clone().all(is_glued))
        || (page.quoting.has_signs() && ends.clone().any(ends_constants))
        || rules.iter().filter(has_line).count() > 2
        || names.any(|piece| piece.name().is_some_and(is_name));
    // Statements end in one anyway, so there it has only lost its quotes.
    let is_statement = |rule: &RawRule| {
        let (name, last) =
            (rule.name.to_lowercase(), rule.body.last().map(|part| page.pieces(part.0)));
        match last.unwrap_or_default() {
            [.., before, end] if end.sign() == Some(';') => {
                STATEMENTS.iter().any(|own| name.contains(own))
                    && !matches!(&before.kind, Kind::Quoted(text) if [";", "}"].contains(&text.as_str()))
            }
            _ => true,
        }
    };
    let quotes_all = page.quoting.has_signs() && page.quoting.has_keywords();
    let is_shown = is_shown || (quotes_all && are_many && !rules.iter().all(is_statement));
    if !is_shown || (page.quotes(';') && !are_many && rules.iter().all(is_statement)) {
        return None;
    }
    let message = "read as the end of a rule, here and below, though other rules have none";
    findings.warn_once(first.span, message, QUOTE_IT);
    Some(';')
}

/// It goes from the last line, or from all if each is an alternative that ends in it.
pub(super) fn strip(
    page: &Page,
    rule: &mut RawRule,
    terminator: char,
    is_occasional: bool,
    findings: &mut Findings,
) {
    let ends = |part: &(Span, bool)| page.sheet.get(part.0).ends_with(terminator);
    if let Some((part, _)) = rule.body.last_mut()
        && let [.., before, colon] = page.pieces(*part)
        && (terminator, colon.sign()) == (';', Some(':'))
        && before.ends_operand()
        && page.quoting.has_signs()
    {
        findings.warn(colon.span, "this colon is read as the ; that ends the rule", QUOTE_IT);
        (part.end, rule.is_ended) = (before.span.end, true);
        return;
    }
    let is_each = rule.body.iter().all(ends)
        && rule.body[1..].iter().all(|part| page.sheet.get(part.0).starts_with('|'));
    let is_ended = rule.body.last().is_some_and(ends);
    rule.is_ended = is_ended;
    let count = if is_each { rule.body.len() } else { usize::from(is_ended) };
    // Where the terminal has quotes, a bare one before a further alternative is left from an earlier end.
    let is_occasional = is_occasional && !page.quoting.has_signs();
    let is_left = |part: Span, next: Span| {
        (is_occasional || (is_ended && page.quotes(terminator)))
            && page.starts_with_bar(next)
            && matches!(page.pieces(part), [_, .., last] if last.sign() == Some(terminator))
    };
    for at in 0..rule.body.len() {
        let part = rule.body[at].0;
        if at + count < rule.body.len() {
            if !rule.body.get(at + 1).is_some_and(|next| is_left(part, next.0)) {
                continue;
            }
            let message = "passed over: the end of a rule that goes on";
            findings.warn(Span::new(part.end - 1, part.end), message, QUOTE_IT);
        }
        // Where the terminal has quotes, a second one is a slip.
        let is_double = page.quotes(terminator) && page.sheet.get(part).ends_with(";;");
        let end = part.end - 1 - usize::from(is_double);
        rule.body[at].0 = page.sheet.trim(Span::new(part.start, end));
    }
}
