//! What one step of the bottom-up engine did.

use super::token::Token;
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::lr::StateId;

/// Each `token` is the lookahead, unless a variant says otherwise. `is_picked` says that the user chose the
/// action at a cell with several.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BottomUpEvent {
    Shift {
        token: Token,
        from: StateId,
        to: StateId,
        is_picked: bool,
    },
    /// In `state`, the right side was popped. The goto comes next.
    Reduce {
        production: ProductionId,
        token: Token,
        state: StateId,
        is_picked: bool,
    },
    Goto {
        rule: NonterminalId,
        token: Token,
        from: StateId,
        to: StateId,
    },
    /// The state has no action for the token.
    Error {
        token: Token,
        state: StateId,
    },
    /// The table would go on for ever from this state. The verdict comes next.
    Loop {
        token: Token,
        state: StateId,
    },
    /// Recovery gave a state up. `sync` is on its way to a goto on the rule `wanted`. `yacc` wants no rule,
    /// and its token is `error`.
    Pop {
        state: StateId,
        token: Token,
        wanted: Option<NonterminalId>,
    },
    /// `sync` took the rule as missing from the input, and took its goto.
    Assume {
        rule: NonterminalId,
        token: Token,
        from: StateId,
        to: StateId,
    },
    /// `yacc` shifted the token `error`.
    ShiftError {
        token: Token,
        from: StateId,
        to: StateId,
    },
    /// `yacc` did not report an error, because only this many tokens were `shifted` since the last.
    Quiet {
        token: Token,
        state: StateId,
        shifted: u8,
    },
    /// `yyclearin` in an action discarded the token.
    Clear {
        token: Token,
    },
}

impl BottomUpEvent {
    pub fn token(self) -> Token {
        use BottomUpEvent::*;
        let (Shift { token, .. }
        | Reduce { token, .. }
        | Goto { token, .. }
        | Error { token, .. }
        | Loop { token, .. }
        | Pop { token, .. }
        | Assume { token, .. }
        | ShiftError { token, .. }
        | Quiet { token, .. }
        | Clear { token }) = self;
        token
    }

    /// The cell of the ACTION or the GOTO table that the step looked up.
    pub fn cell(self) -> Option<(StateId, Symbol)> {
        use BottomUpEvent::*;
        match self {
            Goto { rule, from, .. } | Assume { rule, from, .. } => {
                Some((from, Symbol::Nonterminal(rule)))
            }
            Shift { from: state, token, .. }
            | ShiftError { from: state, token, .. }
            | Reduce { state, token, .. }
            | Error { state, token }
            | Quiet { state, token, .. }
            | Pop { state, token, wanted: None } => Some((state, Symbol::Terminal(token.terminal))),
            Loop { .. } | Pop { .. } | Clear { .. } => None,
        }
    }

    /// The state that the step pushed.
    pub fn entered(self) -> Option<StateId> {
        use BottomUpEvent::*;
        match self {
            Shift { to, .. } | Goto { to, .. } | Assume { to, .. } | ShiftError { to, .. } => {
                Some(to)
            }
            _ => None,
        }
    }
}
