//! The tokens that an engine parses: an input goes in, and tokens come out one step at a time.
//!
//! The feed runs the lexer, with its recovery, or hands out the tokens of a token file. It holds the tokens that have been read but not
//! matched. Recovery edits those tokens here, so an engine sees an edited input like any other. For
//! `a + * b` under `repair`, the plan is "delete the token at offset 4". The feed reads `a` and `+`
//! as usual, reads `*`, reports its deletion as a step, and goes on with `b`.

mod batches;
mod lexing;
mod listed;
mod stream;

use std::collections::VecDeque;

pub(super) use lexing::Lexing;
pub(super) use stream::{Picks, Stream};

use super::counts::Counts;
use super::edit::{Action, Edit};
use super::event::{EditEvent, Event, Origin, Token, Verdict};
use super::settings::ParserRecovery;
use super::setup::Setup;
use crate::grammar::{Symbol, TerminalId};
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct TokenFeed {
    pub lexing: Lexing,
    /// The tokens that have been read and not yet matched, the lookahead first.
    pub ahead: VecDeque<Token>,
    /// Where the last matched token ends.
    pub matched_to: usize,
    /// The edits of a repair that have yet to be reached.
    plan: VecDeque<Planned>,
}

/// An edit that waits for the token whose [place](Token::place) is `at`.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Planned {
    at: (usize, u16),
    action: Action,
}

/// The rest of the input with a repair's edits made.
pub(super) struct Edited {
    /// The tokens up to the last edit.
    pub tokens: Vec<Token>,
    /// The lexer after those tokens.
    pub lexing: Lexing,
    /// False if a lexical error came before the last edit.
    pub goes_on: bool,
}

/// All that an engine's step works with besides the engine itself.
pub(super) struct Context<'a> {
    pub setup: &'a Setup,
    pub feed: &'a mut TokenFeed,
    pub counts: &'a mut Counts,
}

impl TokenFeed {
    pub fn new(setup: &Setup) -> Self {
        let (ahead, plan) = Default::default();
        Self { lexing: Lexing::new(setup), ahead, matched_to: 0, plan }
    }

    /// The tokens not yet matched, as far as they can be read within `bytes` more of the input.
    pub fn remaining<'a>(
        &self,
        setup: &'a Setup,
        bytes: usize,
    ) -> impl Iterator<Item = Token> + use<'a> {
        let ended =
            self.ahead.back().is_some_and(|last| last.terminal == setup.language.grammar.end());
        let unread = (!ended).then(|| self.lexing.tokens(setup, bytes));
        self.ahead.clone().into_iter().chain(unread.into_iter().flatten())
    }

    /// Hands out the `matched` tokens again, from `matched_to` on, and plans the edits of `repair`.
    pub fn back_up(&mut self, matched: &[Token], matched_to: usize, repair: &[(Edit, Token)]) {
        matched.iter().rev().for_each(|&token| self.ahead.push_front(token));
        self.matched_to = matched_to;
        let planned =
            |(edit, token): &(Edit, Token)| Planned { at: token.place(), action: edit.action };
        self.plan = repair.iter().map(planned).collect();
    }

    pub fn drop_plan(&mut self) {
        self.plan.clear();
    }

    /// What the feed will hand out, for a look ahead. The feed itself stays as it is.
    pub fn edited(&self, setup: &Setup) -> Edited {
        let (mut ahead, mut lexing) = (self.ahead.iter().copied(), self.lexing.clone());
        let (mut plan, end) = (self.plan.iter().peekable(), setup.language.grammar.end());
        let mut tokens = Vec::<Token>::new();
        while tokens.last().is_none_or(|last| last.terminal != end)
            && (ahead.len() > 0 || plan.len() > 0)
        {
            let Some(token) = ahead.next().or_else(|| lexing.next_token(setup, &mut 0)) else {
                return Edited { tokens, lexing, goes_on: false };
            };
            let mut kept = Some(token);
            while let Some(edit) = plan
                .next_if(|edit| kept.is_some_and(Token::is_from_input) && edit.at == token.place())
            {
                match edit.action {
                    Action::Insert(terminal) => {
                        tokens.push(Token::new(terminal, token.span, Origin::Inserted))
                    }
                    Action::Delete => kept = None,
                    Action::Replace(terminal) => kept = Some(token.replaced(terminal)),
                }
            }
            tokens.extend(kept);
        }
        Edited { tokens, lexing, goes_on: true }
    }
}

impl Context<'_> {
    /// The token that the parser is at. [`Self::supply`] has to have provided it.
    pub fn lookahead(&self) -> Token {
        self.feed.ahead[0]
    }

    /// The step to take first, if any, before the parser can look at the next `count` tokens. It is a
    /// step of the lexer, a planned edit, or the verdict if a lexical error stands.
    #[inline]
    pub fn supply(&mut self, count: usize, top: Symbol) -> Option<Event> {
        if let Some(edit) = self.make_planned_edit(count, top) {
            return Some(edit);
        } else if self.feed.ahead.len() >= count {
            return None;
        }
        let step = self.feed.lexing.step(self.setup, self.counts.steps);
        let event = step.map_or(Event::Verdict(Verdict::Rejected), Event::Lexer);
        self.feed.ahead.extend(event.finished_token());
        Some(event)
    }

    /// Uses the lookahead up.
    pub fn consume(&mut self) {
        self.feed.matched_to = self.lookahead().span.end;
        self.feed.ahead.pop_front();
        self.counts.matched += 1;
    }

    /// Makes the next planned edit, if it is about one of the first `count` tokens ahead.
    #[inline]
    fn make_planned_edit(&mut self, count: usize, top: Symbol) -> Option<Event> {
        let Planned { at, action } = *self.feed.plan.front()?;
        let is_meant = |token: &Token| token.is_from_input() && token.place() == at;
        let index = self.feed.ahead.iter().take(count).position(is_meant)?;
        self.feed.plan.pop_front();
        Some(match action {
            Action::Insert(terminal) => self.insert(index, terminal, ParserRecovery::Repair),
            Action::Delete => self.discard(index, top, ParserRecovery::Repair),
            Action::Replace(with) => {
                let token = self.feed.ahead[index];
                self.feed.ahead[index] = token.replaced(with);
                Event::Edit(EditEvent::Replace { token, with })
            }
        })
    }

    /// Discards the token at `index` of those ahead, while `top` is on top of the stack.
    pub fn discard(&mut self, index: usize, top: Symbol, mode: ParserRecovery) -> Event {
        let token = self.feed.ahead[index];
        self.feed.ahead.remove(index);
        Event::Edit(EditEvent::Discard { token, top, mode })
    }

    /// Makes up a token before the one at `index` of those ahead.
    pub fn insert(&mut self, index: usize, terminal: TerminalId, mode: ParserRecovery) -> Event {
        let before = self.feed.ahead[index];
        let token = Token::new(terminal, Span::empty(self.gap_before(index)), Origin::Inserted);
        self.feed.ahead.insert(index, token);
        Event::Edit(EditEvent::Insert { token, before, mode })
    }

    /// Where text belongs that is missing before the token at `index`: right after the token before
    /// that one, as a `;` does.
    pub fn gap_before(&self, index: usize) -> usize {
        match index.checked_sub(1) {
            Some(previous) => self.feed.ahead[previous].span.end,
            None if self.counts.matched == 0 => self.lookahead().span.start,
            None => self.feed.matched_to,
        }
    }
}
