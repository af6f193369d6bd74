//! A page's lines under a reading, each with the head of a rule if it has one.

use super::comments;
use crate::grammar::Role;
use crate::notation::plain::model::heads::{self, Head};
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{self, Kind};
use crate::notation::plain::model::reading::Reading;
use crate::notation::syntax::Findings;
use crate::source::Span;

/// A line, or a part of one that holds a whole rule. The head's offsets count from its start.
pub(crate) struct Line {
    pub span: Span,
    pub head: Option<Head>,
}

/// A name alone is joined to an arrow on the next line, and a line with several rules is cut between
/// them.
pub(super) fn lines(page: &Page, reading: &Reading, findings: &mut Findings) -> Vec<Line> {
    // A usual arrow is not put first, or `::` would be found in `::=`.
    let is_stated = page.stated.arrow.is_some();
    let is_first =
        |&arrow: &&str| is_stated || !heads::is_usual(arrow) || page.glued_arrow == Some(arrow);
    let arrow = reading.arrow.as_deref().filter(is_first);
    let (sheet, mut lines) = (page.sheet, Vec::new());
    let uncommented = |&line: &Span| {
        let kept = comments::uncommented(page, line, reading);
        findings.take_for(sheet.trim(Span::new(kept.end, line.end)), Role::Comment);
        kept
    };
    let mut spans = page.lines.iter().map(uncommented).peekable();
    while let Some(mut span) = spans.next() {
        let text = sheet.get(span);
        let mut head = heads::head(text, arrow);
        if let Some(next) = spans.peek().filter(|_| {
            reading.arrow.is_some() && heads::name(text).is_some_and(|name| name.1 == text.len())
        }) {
            let gap = " ".repeat(next.start - span.end);
            let joined = heads::head(&[text, &gap, sheet.get(*next)].concat(), arrow);
            // Another arrow with nothing after it is in a list of the symbols, and an operator starts an alternative.
            let is_own = |head: &Head| {
                is_stated
                    || page.arrows.first() == Some(&head.arrow)
                    || !(sheet.get(*next) == head.arrow
                        || ["-", ">"].contains(&head.arrow.as_str()))
            };
            if let Some(joined) = joined.filter(|joined| joined.end == text.len() && is_own(joined))
            {
                (span, head) = (span.to(*next), Some(joined));
                spans.next();
            }
        }
        while let Some((end, start)) = head.as_ref().and_then(|head| next_rule(page, span, head)) {
            lines.push(Line { span: Span::new(span.start, end), head });
            span.start = start;
            head = heads::head(sheet.get(span), arrow);
        }
        lines.push(Line { span, head });
    }
    lines
}

/// Where the rule that starts `line` ends and another starts, if one does.
fn next_rule(page: &Page, line: Span, first: &Head) -> Option<(usize, usize)> {
    let pieces = page.pieces(Span::new(line.start + first.body, line.end));
    let terminator = pieces.last()?.sign().filter(|sign| matches!(sign, ';' | '.'));
    let mut has_quotes = false;
    pieces.windows(2).find_map(|pair| {
        has_quotes |= matches!(pair[0].kind, Kind::Quoted(_));
        let (sign, start) =
            (pair[0].sign().filter(|sign| ";.,".contains(*sign)), pair[1].span.start);
        if let Some(name) = pair[1].name().filter(|_| first.arrow == "::=")
            && page.sheet.text[pair[1].span.end..line.end].trim_start().starts_with("::=")
            && page.is_used(name)
            && !page.names.rules.contains(name)
        {
            // The mark before each rule has come along with it.
            let is_mark = pair[0].sign() == Some('#');
            return Some((if is_mark { pair[0].span.start } else { pair[0].span.end }, start));
        }
        let is_tight = |head: &Head| head.body == head.end + head.arrow.len();
        let may_part = sign.is_some() || (is_tight(first) && !pair[0].touches(&pair[1]));
        let head = may_part
            .then(|| heads::head(&page.sheet.text[start..line.end], Some(&first.arrow)))?
            .filter(|head| head.arrow == first.arrow)?;
        let is_capital = pieces::is_capital(&head.name) && pieces::is_capital(&first.name);
        // Rules with no spaces in them may have just a space between them.
        let Some(sign) = sign else {
            return (is_capital && is_tight(&head)).then_some((pair[0].span.end, start));
        };
        let is_strong = heads::is_strong(&head.arrow);
        // Bare, `x = 1 ; y = 2 ;` could be one rule's terminals, unless others are quoted.
        let is_rule = is_strong || has_quotes || is_capital || page.is_used(&head.name);
        match terminator == Some(sign) && is_rule {
            true => Some((pair[0].span.end, start)),
            false => (is_capital && is_strong).then_some((pair[0].span.start, start)),
        }
    })
}
