//! The input with recovery's edits made.

use std::borrow::Cow;

use super::{
    BottomUpEvent, EditEvent, Event, LexerEvent, Machine, Settings, Setup, Step, TopDownEvent,
    Verdict,
};
use crate::grammar::Symbol;
use crate::source::{Source, Span};

/// Text to put in the place of a part of the input.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Change<'a> {
    pub span: Span,
    pub text: Cow<'a, str>,
    /// The change adds or removes whole tokens, so its neighbours must not run together.
    between_tokens: bool,
}

/// The change to the input that `event` stands for, if any.
pub(crate) fn change<'a>(setup: &'a Setup, event: &Event) -> Option<Change<'a>> {
    let lexer = &setup.language.lexer;
    let (span, text): (Span, Cow<str>) = match *event {
        Event::Lexer(LexerEvent::DropText { span, .. }) => (span, "".into()),
        Event::Lexer(LexerEvent::InsertText { at, from, .. }) => (
            Span::empty(at),
            lexer.completion(from, setup.input.text[at..].chars().next())?.0.into(),
        ),
        Event::Edit(EditEvent::Discard { token, .. })
        | Event::BottomUp(BottomUpEvent::Clear { token }) => (token.span, "".into()),
        Event::Edit(EditEvent::Insert { token, .. }) => {
            (token.span, lexer.sample(token.terminal)?.into())
        }
        Event::Edit(EditEvent::Replace { token, with }) => (token.span, lexer.sample(with)?.into()),
        Event::TopDown(TopDownEvent::Pop { symbol: Symbol::Terminal(terminal), at, .. }) => {
            (Span::empty(at), lexer.fixed_text(terminal)?.into())
        }
        _ => return None,
    };
    Some(Change { span, text, between_tokens: !event.is_lexical() })
}

/// The changes of a run, gathered as it goes.
pub(crate) struct Mending<'a> {
    setup: &'a Setup,
    changes: Vec<Change<'a>>,
}

impl<'a> Mending<'a> {
    pub fn new(setup: &'a Setup) -> Self {
        Self { setup, changes: Vec::new() }
    }

    /// Removals in a row become one, so that dropping most of a large input takes no memory. The
    /// spaces between discarded tokens go with them.
    pub fn note(&mut self, event: &Event) {
        let Some(change) = change(self.setup, event) else { return };
        let is_next_to = |last: &Change| {
            let between = self.setup.input.text.get(last.span.end..change.span.start);
            let are_spaces_skipped =
                change.between_tokens && self.setup.language.lexer.gap() == Some(' ');
            between.is_some_and(|between| {
                between.bytes().all(|byte| are_spaces_skipped && byte == b' ')
            })
        };
        let is_alike =
            |last: &Change| last.text.is_empty() && last.between_tokens == change.between_tokens;
        match self.changes.last_mut() {
            Some(last) if change.text.is_empty() && is_alike(last) && is_next_to(last) => {
                last.span.end = change.span.end
            }
            _ => self.changes.push(change),
        }
    }

    /// The input with the changes made, if there are any and that is a sentence.
    pub fn repaired(self) -> Option<String> {
        let Self { setup, mut changes } = self;
        // Only the user's own lexer could say what the tokens of a changed text are.
        if changes.is_empty() || setup.input.tokens.is_some() {
            return None;
        }
        // The lexer runs ahead of the parser, so the changes come slightly out of order.
        changes.sort_by_key(|change| (change.span.start, !change.span.is_empty()));
        [false, true].into_iter().find_map(|always_apart| {
            let text = Source::new("", apply(setup, &changes, always_apart));
            let text = std::sync::Arc::new(text);
            let mut check: Machine = setup.language.machine(text.clone(), Settings::default());
            let accepted = check.run(Step::MAX) == Some(Event::Verdict(Verdict::Accepted));
            drop(check);
            std::sync::Arc::into_inner(text).filter(|_| accepted).map(|source| source.text)
        })
    }
}

fn apply(setup: &Setup, changes: &[Change], always_apart: bool) -> String {
    let (input, gap) = (&setup.input.text, setup.language.lexer.gap());
    let mut text = String::with_capacity(input.len());
    let mut add = |piece: &str, apart: bool| {
        if let (Some(gap), Some(last), Some(next)) =
            (gap.filter(|_| apart), text.chars().next_back(), piece.chars().next())
        {
            let runs_on = setup.language.lexer.need_gap(last.encode_utf8(&mut [0; 4]), piece);
            if !last.is_whitespace() && !next.is_whitespace() && (always_apart || runs_on) {
                text.push(gap);
            }
        }
        text.push_str(piece);
    };
    // How far the input has been dealt with, and whether a token was removed or added there.
    let (mut done, mut at_seam) = (0, false);
    let mut removed = Span::default();
    for change in changes {
        // The lexer's edits to a token that was then removed go with it.
        let inside = removed.start < change.span.start && change.span.start <= removed.end;
        if !change.between_tokens
            && inside
            && (change.span.is_empty() || change.span.start < removed.end)
        {
            continue;
        }
        if change.span.start > done {
            add(&input[done..change.span.start], std::mem::take(&mut at_seam));
        }
        at_seam |= change.between_tokens;
        add(&change.text, at_seam);
        done = done.max(change.span.end);
        removed =
            if change.between_tokens && !change.span.is_empty() { change.span } else { removed };
    }
    add(&input[done..], at_seam);
    text
}
