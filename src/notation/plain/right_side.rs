//! The pieces of a rule's right side, without those that a reading passes over.

use super::layout::RawRule;
use super::page::Page;
use super::pieces::{self, Kind, Names, Piece};
use super::reading::{Reading, SPACE};
use super::{brackets, exceptions, ranges, remarks, runs};
use crate::notation::special;
use crate::notation::syntax::Findings;
use crate::source::Span;

const QUOTE_THEM: &str = "if these are terminals, put them in quotes";

pub(super) fn pieces(
    page: &Page,
    rule: &RawRule,
    names: &Names,
    reading: &Reading,
    findings: &mut Findings,
) -> Vec<Piece> {
    let (mut side, mut ends_in_bar) = (Vec::<Piece>::new(), false);
    for &(mut part, starts_alternative) in &rule.body {
        if let Some((end, what)) = remarks::annotation(page, part, names, reading) {
            let span = page.sheet.trim(Span::new(end, part.end));
            findings.warn(span, format!("passed over: {what}"), QUOTE_THEM);
            part.end = end;
        }
        if let Some((number, rest)) = remarks::number(page, part).filter(|_| reading.has_numbers) {
            findings.warn_once(number, "passed over, here and below: a number", QUOTE_THEM);
            part = rest;
        }
        side.extend(
            starts_alternative.then_some(Piece { kind: Kind::Bar, span: Span::empty(part.start) }),
        );
        let (own, mut at) = (page.pieces(part), 0);
        let partners = brackets::partners(own);
        while let Some(first) = own.get(at) {
            let (rest, span) = (&own[at..], |count: usize| first.span.to(own[at + count - 1].span));
            let is_apart = at > 0 && !own[at - 1].touches(first);
            if is_apart && reading.bar.as_deref() == Some(SPACE) {
                side.push(Piece { kind: Kind::Bar, span: Span::empty(first.span.start) });
            }
            let action = reading.action.and_then(|sign| action(page, own, &partners, at, sign));
            at += if let Some(count) = action {
                findings.warn_once(
                    span(count),
                    "passed over, here and below: an action symbol",
                    QUOTE_THEM,
                );
                count
            } else if let Some(count) = reading.bar.as_ref().and_then(|bar| spells(page, rest, bar))
            {
                side.push(Piece { kind: Kind::Bar, span: span(count) });
                count
            } else if let [open, name, close, ..] = rest
                && (reading.angles_uses || (page.quotes_signs && (is_apart || at == 0)))
                && pieces::is_angled_use(open, name, close, names)
            {
                side.push(Piece { kind: name.kind.clone(), span: span(3) });
                3
            } else if reading.marks.is_some_and(|open| pieces::is_marked(rest, open)) {
                let message = "passed over, here and below: the brackets around a symbol";
                findings.warn_once(span(3), message, QUOTE_THEM);
                side.push(Piece { kind: rest[1].kind.clone(), span: span(3) });
                3
            } else if let Some(name) =
                names.angled_rule(first).filter(|&name| reading.bare_uses && *name != rule.name)
            {
                findings.warn(
                    first.span,
                    format!("this is read as the rule <{name}>"),
                    "if it is a terminal, put it in quotes",
                );
                side.push(Piece { kind: Kind::Angled(name.clone()), span: first.span });
                1
            } else if let Some(parts) =
                reading.splits_runs.then(|| runs::split(first, names)).flatten()
            {
                let message = "read as several symbols, here and below: a word with rules in it";
                findings.warn_once(first.span, message, "if it is one terminal, put it in quotes");
                side.extend(parts);
                1
            } else if let Kind::Special(text) = &first.kind {
                special::warn(text, first.span, findings);
                let class = special::class(text).map(|class| Kind::Regex(class.into()));
                side.push(Piece { kind: class.unwrap_or(first.kind.clone()), span: first.span });
                1
            } else if at == 0 && ends_in_bar && first.kind == Kind::Bar && rest.len() > 1 {
                let message = "passed over, here and below: a bar after the one that ends a line";
                findings.warn_once(first.span, message, "for an empty alternative, write ε");
                1
            } else if first.kind == Kind::Bar && (reading.bar_is_terminal || reading.bar.is_some())
            {
                if reading.bar.is_none() {
                    let help = "if it parts alternatives, give each a line";
                    findings.warn(first.span, "this bar is read as a terminal", help);
                }
                side.push(Piece { kind: Kind::Sign('|'), span: first.span });
                1
            } else {
                if names.optional_rule(first).is_some() {
                    let message =
                        "read as an option, here and below: a rule's name with opt after it";
                    findings.warn_once(
                        first.span,
                        message,
                        "if it is a terminal, put it in quotes",
                    );
                }
                side.push(first.clone());
                1
            };
        }
        ends_in_bar =
            matches!(own, [.., symbol, bar] if symbol.ends_operand() && bar.kind == Kind::Bar);
    }
    if reading.bar_leads
        && (rule.body.len() == 1 || rule.starts_with_bar(page))
        && side.first().is_some_and(|first| first.kind == Kind::Bar)
    {
        findings.warn_once(
            side.remove(0).span,
            "passed over, here and below: a bar before the first alternative",
            "if an empty one comes first, write ε for it",
        );
    }
    if let Some(bar) = side.pop_if(|last| reading.bar_trails && last.kind == Kind::Bar) {
        findings.warn_once(
            bar.span,
            "passed over, here and below: a bar after the last alternative",
            "if an empty one comes last, write ε for it",
        );
    }
    let side = ranges::gather(side, names);
    if page.quotes_signs { exceptions::make(side, findings) } else { side }
}

/// How many of the first `pieces` are written as `text`, if they are.
pub(super) fn spells(page: &Page, pieces: &[Piece], text: &str) -> Option<usize> {
    let start = pieces.first()?.span.start;
    let mut first = pieces.iter().take(text.len());
    first.position(|last| &page.sheet.text[start..last.span.end] == text).map(|at| at + 1)
}

/// How many pieces the semantic action at `at` has, if one starts there with `sign`. It is a name
/// with any arguments, as `#push($1)` is, or code in braces.
fn action(
    page: &Page,
    pieces: &[Piece],
    partners: &[Option<usize>],
    at: usize,
    sign: char,
) -> Option<usize> {
    let first = pieces.get(at).filter(|first| first.sign() == Some(sign))?;
    if sign == '{' {
        let close = partners[at]?;
        return is_code(page, &pieces[at + 1..close]).then_some(close + 1 - at);
    }
    let name =
        pieces.get(at + 1).filter(|own| first.touches(own) && matches!(own.kind, Kind::Word(_)))?;
    let open = pieces.get(at + 2).filter(|open| open.sign() == Some('(') && name.touches(open));
    Some(open.and(partners.get(at + 2).copied().flatten()).map_or(2, |close| close + 1 - at))
}

/// It names a value as `$1` or `E.val =` do, or starts with a call that has no rule among its words.
fn is_code(page: &Page, inner: &[Piece]) -> bool {
    let inner = &inner[..inner.len().min(40)];
    let is_word = |piece: &Piece| matches!(piece.kind, Kind::Word(_));
    let has_value = inner.windows(2).any(|two| {
        let next = page.sheet.get(two[1].span);
        two[0].sign() == Some('$')
            && two[0].touches(&two[1])
            && (next == "$" || next.parse::<u8>().is_ok() || page.names.rules.contains(next))
    });
    let has_field = inner.windows(3).any(|three| {
        is_word(&three[0])
            && three[1].sign() == Some('.')
            && is_word(&three[2])
            && three[0].touches(&three[1])
            && three[1].touches(&three[2])
    });
    let names_rule = inner.iter().any(|piece| {
        matches!(&piece.kind, Kind::Word(name) | Kind::Angled(name) if page.names.rules.contains(name))
    });
    let is_call = matches!(inner, [name, open, ..] if is_word(name) && open.sign() == Some('(') && name.touches(open));
    let acts = inner.iter().any(|piece| matches!(piece.sign(), Some('=' | '(')));
    has_value || (has_field && acts) || (is_call && !names_rule)
}

/// Each semantic action with `sign` among `pieces`.
pub(super) fn actions(page: &Page, pieces: &[Piece], sign: char) -> Vec<Span> {
    let partners = brackets::partners(pieces);
    let span = |at: usize| {
        Some(pieces[at].span.to(pieces[at + action(page, pieces, &partners, at, sign)? - 1].span))
    };
    (0..pieces.len()).filter_map(span).collect()
}
