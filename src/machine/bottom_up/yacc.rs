//! Mode 7, `yacc`: the grammar's own `error` productions, as a parser that bison built runs them.
//!
//! At an error, states are popped until one shifts `error`. Until three tokens have been shifted after that,
//! a new error is kept quiet and does the same again. If not even one has been shifted, the lookahead is
//! discarded first. `yyerrok` in an action ends the quiet, and `yyclearin` discards the lookahead.

use super::{BottomUp, Phase, SinceShift};
use crate::grammar::ProductionId;
use crate::lr::{Action, StateId};
use crate::machine::event::{BottomUpEvent, Event, Origin, Token, Verdict};
use crate::machine::feed::Context;
use crate::machine::settings::ParserRecovery;
use crate::source::Span;

/// The tokens that have to be shifted before an error is reported again.
const QUIET_TOKENS: u8 = 3;

/// With `yyerrok` and no token used up, bison's parser can report one error for ever. We stop after this many
/// shifts of `error` in a row that leave the stack no lower than before.
const MOST_IN_VAIN: u8 = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::machine) struct Yacc {
    /// How many more tokens have to be shifted. Bison calls it `yyerrstatus`.
    quiet_for: u8,
    /// `error` has been shifted in this run. Until then no action has an effect.
    has_begun: bool,
    /// Whether bison's parser would have read the lookahead by now. It does not for a default reduction.
    holds_lookahead: bool,
    /// `yyclearin` has run, and the lookahead has yet to go.
    must_clear: bool,
    /// Since a token was last used up: the least height at which `error` was shifted, and how often in vain.
    least_height: Option<usize>,
    in_vain: u8,
}

impl Yacc {
    pub fn is_recovering(self) -> bool {
        self.quiet_for > 0
    }

    pub fn is_going_round(self) -> bool {
        self.in_vain >= MOST_IN_VAIN
    }

    /// Takes in the shift of a token. True if errors are no longer kept quiet.
    pub(super) fn count_shift(&mut self) -> bool {
        self.quiet_for = self.quiet_for.saturating_sub(1);
        self.forget_lookahead();
        self.quiet_for == 0
    }

    fn forget_lookahead(&mut self) {
        (self.holds_lookahead, self.least_height, self.in_vain) = (false, None, 0);
    }
}

impl BottomUp {
    /// Whether states are being popped for `error`. No token is read until that is done.
    pub fn is_unwinding(&self) -> bool {
        self.phase == Phase::Unwinding
    }
    /// The first step of the recovery from an error, whether that was reported or is kept quiet.
    pub(super) fn begin_unwinding(&mut self, context: &mut Context) -> Event {
        let (token, state) = (context.lookahead(), self.stack.top());
        (self.phase, self.yacc.holds_lookahead) = (Phase::Unwinding, true);
        match self.yacc.quiet_for {
            0 => self.unwind(context),
            QUIET_TOKENS => {
                self.yacc.forget_lookahead();
                self.discard(context, ParserRecovery::Yacc)
                    .unwrap_or(Event::Verdict(Verdict::Rejected))
            }
            left => {
                Event::BottomUp(BottomUpEvent::Quiet { token, state, shifted: QUIET_TOKENS - left })
            }
        }
    }

    /// Shifts `error` if the top state can, and else pops that state.
    pub(super) fn unwind(&mut self, context: &Context) -> Event {
        let (from, height, rejected) =
            (self.stack.top(), self.stack.len(), Event::Verdict(Verdict::Rejected));
        let Some(terminal) = self.table.rules.grammar.error_token() else { return rejected };
        // After a discard there is no lookahead, so these steps are about the place of `error`.
        let at = context
            .feed
            .ahead
            .front()
            .map_or(context.feed.lexing.scanner.start, |next| next.span.start);
        let token = Token::new(terminal, Span::empty(at), Origin::Inserted);
        let Some(Action::Shift(to)) = self.table.action(from, terminal) else {
            return match height {
                1 => rejected,
                _ => Event::BottomUp(BottomUpEvent::Pop {
                    state: self.stack.pop(),
                    token,
                    wanted: None,
                }),
            };
        };
        match self.yacc.least_height {
            Some(least) if least <= height => self.yacc.in_vain += 1,
            _ => (self.yacc.least_height, self.yacc.in_vain) = (Some(height), 0),
        }
        if self.yacc.is_going_round() {
            return rejected;
        }
        (self.yacc.quiet_for, self.yacc.has_begun) = (QUIET_TOKENS, true);
        self.push(to);
        Event::BottomUp(BottomUpEvent::ShiftError { token, from, to })
    }

    /// Does what `yyerrok` and `yyclearin` do in the action of `production`, which `state` has reduced.
    pub(super) fn run_action(&mut self, state: StateId, production: ProductionId) {
        let generator = self.table.rules.grammar.generator.as_ref().filter(|_| self.yacc.has_begun);
        let Some(generator) = generator else { return };
        self.yacc.holds_lookahead = self.yacc.holds_lookahead || self.table.needs_lookahead(state);
        for code in generator.actions.iter().filter(|code| code.production == production.index()) {
            self.yacc.must_clear = code.clearin && self.yacc.holds_lookahead;
            if code.errok && std::mem::take(&mut self.yacc.quiet_for) > 0 {
                self.incident = None;
            }
        }
    }

    /// The discard that `yyclearin` has asked for, if it has.
    pub(super) fn clear_lookahead(&mut self, context: &mut Context) -> Option<Event> {
        std::mem::take(&mut self.yacc.must_clear).then_some(())?;
        self.yacc.holds_lookahead = false;
        let token = context.lookahead();
        self.discard(context, ParserRecovery::Yacc)?;
        self.yacc.forget_lookahead();
        self.since_shift = SinceShift::default();
        Some(Event::BottomUp(BottomUpEvent::Clear { token }))
    }
}
