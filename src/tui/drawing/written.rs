//! The grammar's own text, styled by what each piece was taken for.

use ratatui::style::Style;

use super::text::{Spans, span};
use super::theme::{self, FAINT, KEYWORD, MARKED, MENDED, PLAIN, RULE, TERMINAL};
use crate::grammar::{Grammar, ProductionId, Role};
use crate::notation;
use crate::source::{Span, visible};

pub(crate) struct Written {
    pieces: Vec<(Span, Role)>,
    /// Each line of the grammar's files, without its end.
    pub lines: Vec<Span>,
    /// The productions that the user wrote, by where they start.
    alternatives: Vec<(Span, ProductionId)>,
}

fn style(role: Role) -> Style {
    match role {
        Role::Head => RULE.bold(),
        Role::Nonterminal => RULE,
        Role::Terminal => TERMINAL,
        Role::Empty | Role::Directive => KEYWORD.not_bold(),
        Role::Operator => PLAIN,
        Role::Code => FAINT,
        Role::Comment => FAINT.italic(),
        Role::Ignored => MENDED.crossed_out(),
    }
}

impl Written {
    pub fn of(grammar: &Grammar) -> Self {
        let lines = grammar.source.text.split_inclusive('\n').scan(0, |at, line| {
            let start = std::mem::replace(at, *at + line.len());
            Some(Span::new(start, start + line.trim_end_matches('\n').len()))
        });
        let own =
            grammar.production_ids().filter(|&production| !grammar.is_of_a_helper(production));
        let mut alternatives: Vec<_> =
            own.map(|production| (grammar.productions[production].span, production)).collect();
        alternatives.sort_by_key(|alternative| alternative.0.start);
        Self { pieces: notation::pieces(grammar), lines: lines.collect(), alternatives }
    }

    /// The index of the line that has `offset`.
    pub fn line_of(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.start <= offset).saturating_sub(1)
    }

    /// The user's production that has `offset`, or else the last before it.
    pub fn alternative_at(&self, offset: usize) -> Option<(Span, ProductionId)> {
        self.alternatives
            [..self.alternatives.partition_point(|alternative| alternative.0.start <= offset)]
            .last()
            .copied()
    }

    /// The user's productions that start within `span`.
    pub fn alternatives_in(&self, span: Span) -> &[(Span, ProductionId)] {
        let [first, end] = [span.start, span.end + 1]
            .map(|at| self.alternatives.partition_point(|alternative| alternative.0.start < at));
        &self.alternatives[first..end]
    }

    fn within(&self, span: Span) -> impl Iterator<Item = (Span, Role)> {
        let first = self.pieces.partition_point(|piece| piece.0.end <= span.start);
        self.pieces[first..].iter().copied().take_while(move |piece| piece.0.start < span.end)
    }

    /// One `line` as it stands, with a dot at each of the `marks`. What was passed over is between `‹-` and `›`.
    pub fn line(&self, grammar: &Grammar, line: Span, marks: &[usize]) -> Spans {
        let (text, mut at, mut spans) = (&grammar.source.text, line.start, Spans::new());
        let dot = || span("•", MARKED.bold());
        for (piece, role) in self.within(line).take(400) {
            spans.push(span(text[at..piece.start].replace('\t', "    "), PLAIN));
            let (is_marked, shown) =
                (marks.contains(&piece.start), text[piece.range()].replace('\t', " "));
            // A mark between two pieces that touch has had its dot after the first.
            spans.extend((is_marked && (piece.start > at || at == line.start)).then(dot));
            match role {
                Role::Ignored => {
                    spans.extend([span("‹-", MENDED), span(shown, style(role)), span("›", MENDED)])
                }
                _ => spans.push(span(
                    shown,
                    if is_marked { theme::lit(style(role)) } else { style(role) },
                )),
            }
            spans.extend(marks.contains(&piece.end).then(dot));
            at = piece.end;
        }
        spans
    }

    /// An `alternative` on one line, without its comments and code. With a `mark`, it has a dot there, and whole pieces
    /// from its start give way to keep that within `width`.
    pub fn alternative(
        &self,
        grammar: &Grammar,
        alternative: Span,
        mark: Option<usize>,
        width: usize,
    ) -> Spans {
        let is_shown =
            |(_, role): &(Span, Role)| !matches!(role, Role::Code | Role::Comment | Role::Ignored);
        let (mut spans, mut at, mut dot) = (Spans::new(), None, None);
        for (piece, role) in self.within(alternative).filter(is_shown) {
            spans.extend((at != Some(piece.start)).then(|| span(" ", PLAIN)));
            if dot.is_none() && mark.is_some_and(|mark| mark <= piece.start) {
                dot = Some(spans.len());
                spans.push(span("•", MARKED.bold()));
            }
            spans.push(span(grammar.source.slice(piece), style(role)));
            at = Some(piece.end);
            if spans.len() > dot.unwrap_or(if mark.is_some() { usize::MAX / 2 } else { 0 }) + width
            {
                break;
            }
        }
        let after: usize = spans[dot.unwrap_or(0)..].iter().map(|span| span.width()).sum();
        let (mut used, room) = (2, width.saturating_sub(after).max(width / 3));
        let cut = spans[..dot.unwrap_or(0)].iter().rposition(|before| {
            used += visible::width(&before.content);
            used > room
        });
        if let Some(cut) =
            cut.filter(|_| spans.iter().map(|span| span.width()).sum::<usize>() > width)
        {
            spans.splice(..=cut, [span(" …", FAINT)]);
        }
        spans
    }
}
