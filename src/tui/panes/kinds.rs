//! The colours of the input's tokens, by their kinds.

use ratatui::style::Style;

use crate::machine::{Language, Token};
use crate::session::Session;
use crate::source::Span;
use crate::timeline::Interest;
use crate::tui::drawing::theme::{FAINT, KEYWORD, NUMBER, PLAIN, TEXT};

/// How far past the end of a run that an error has stopped its input is still read.
const BEYOND: usize = 1 << 16;

/// In the order of the input. What lies between tokens was skipped, as a comment is.
#[derive(Default)]
pub(super) struct Kinds(Vec<(Span, Style)>);

impl Kinds {
    pub fn within(session: &Session, part: Span) -> Self {
        let (timeline, setup) = (session.timeline(), session.setup());
        let records = timeline.between(0, timeline.known(), Interest::Tokens(part.start));
        let read = records.filter_map(|record| record.event.finished_token());
        let frontier = timeline.frontier();
        let unread = part.end.saturating_sub(frontier.scanner().position).min(BEYOND);
        let later = frontier.remaining(4 * unread + 8).skip(frontier.ahead().len());
        let tokens = read.chain(later).skip_while(|token| token.span.end < part.start);
        let mut kinds = Vec::new();
        for token in tokens {
            kinds.push((token.span, style(&setup.language, token, setup.input.slice(token.span))));
            if token.span.end >= part.end {
                break;
            }
        }
        Self(kinds)
    }

    pub fn at(&self, offset: usize) -> Style {
        match self.0.get(self.0.partition_point(|&(span, _)| span.end <= offset)) {
            Some(&(span, style)) if span.start <= offset => style,
            Some(_) => FAINT,
            None => PLAIN,
        }
    }
}

fn style(language: &Language, token: Token, text: &str) -> Style {
    // A keyword in any case has several texts, but all are its sample.
    let is_spelled = language.lexer.fixed_text(token.terminal).is_some()
        || (text.len() > 1
            && language
                .lexer
                .sample(token.terminal)
                .is_some_and(|sample| sample.eq_ignore_ascii_case(text)));
    match text.chars().next() {
        Some(first) if is_spelled && first.is_alphabetic() => KEYWORD,
        _ if is_spelled => PLAIN,
        Some('"' | '\'' | '`') => TEXT,
        Some('0'..='9' | '-' | '.') if text.contains(|c: char| c.is_ascii_digit()) => NUMBER,
        _ => PLAIN,
    }
}
