//! What one step did. Trace, tree, derivation and narration are all derived from these.

use super::{ParserRecovery, Step};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lexer::StateId;
use crate::source::Span;

/// How a parse ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// There was no error.
    Accepted,
    /// There were errors, and the parse was completed.
    Recovered,
    /// An error stood.
    Rejected,
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(match self {
            Verdict::Accepted => "accepted",
            Verdict::Recovered => "recovered",
            Verdict::Rejected => "rejected",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Read,
    /// Read, with characters dropped or inserted on the way.
    Mended,
    /// Made up by recovery. Its span is empty.
    Inserted,
    /// Put by a repair in the place of what its span holds.
    Replaced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub terminal: TerminalId,
    pub span: Span,
    pub origin: Origin,
}

impl Token {
    pub fn is_from_input(self) -> bool {
        matches!(self.origin, Origin::Read | Origin::Mended)
    }
}

/// Why a production was taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    /// It is alone in its cell.
    Table,
    /// A look at this many tokens ruled its rivals out.
    Lookahead(u8),
    /// No rival fits this many tokens, and it gets as far as any.
    Furthest(u8),
    /// A look as far as was needed, or precedence, ruled its rivals out.
    Far,
    /// A rival leads to another tree of the same input.
    Tie,
    /// The cell has a conflict, and it is the default there.
    Default,
    /// The cell has a conflict, and the user picked it.
    Chosen,
}

/// The limit that a run is over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Refusal {
    /// That on looking ahead, most of the work being for this rule.
    Looking(NonterminalId),
    Nesting,
    /// That on expansions with no match, the last being of this rule.
    Idling(NonterminalId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Event {
    Read {
        character: char,
        from: StateId,
        to: StateId,
    },
    /// A token was finished in `state`, falling back from `reached` if that lies beyond it.
    Token {
        token: Token,
        state: StateId,
        reached: usize,
    },
    Skip {
        span: Span,
        state: StateId,
        reached: usize,
    },
    Expand {
        production: ProductionId,
        token: Token,
        basis: Basis,
    },
    Match {
        token: Token,
    },

    /// The span is empty at the end of the input.
    LexicalError {
        span: Span,
        state: StateId,
    },
    SyntaxError {
        token: Token,
        top: Symbol,
    },
    /// Taking `production` would go round for ever.
    LeftRecursion {
        production: ProductionId,
        token: Token,
    },
    Refusal {
        why: Refusal,
        token: Token,
    },

    DropText {
        span: Span,
        state: StateId,
    },
    /// The text is the lexer's completion from `from`, given the character at `at`.
    InsertText {
        at: usize,
        from: StateId,
        to: StateId,
    },
    Discard {
        token: Token,
        top: Symbol,
        mode: ParserRecovery,
    },
    Insert {
        token: Token,
        before: Token,
        mode: ParserRecovery,
    },
    Replace {
        token: Token,
        with: TerminalId,
    },
    /// `sync` gave up on the top of the stack, as missing from the input at `at`.
    Pop {
        symbol: Symbol,
        token: Token,
        at: usize,
    },
    /// A repair was settled on. The parser's steps after `back_to` are taken back, and with them
    /// the matches of `tokens` tokens.
    Repair {
        back_to: Step,
        tokens: u8,
        cost: u8,
        chosen: bool,
    },
    /// The search found no repair within its budget, so `sync` takes over.
    NoRepair,
    /// After an error, all but `kept` entries of the stack gave way to those that suit what follows.
    Rebuild {
        kept: usize,
        token: Token,
    },

    Verdict(Verdict),
}

impl Event {
    /// Whether it is a step that a valid input takes too, short of the verdict.
    #[inline]
    pub fn is_routine(&self) -> bool {
        use Event::{Expand, Match, Read, Skip};
        matches!(
            self,
            Read { .. } | Event::Token { .. } | Skip { .. } | Expand { .. } | Match { .. }
        )
    }

    /// Whether it is an error or a recovery decision.
    pub fn is_trouble(&self) -> bool {
        !self.is_routine() && !matches!(self, Event::Verdict(_))
    }

    pub fn is_error(&self) -> bool {
        matches!(
            self,
            Event::LexicalError { .. }
                | Event::SyntaxError { .. }
                | Event::LeftRecursion { .. }
                | Event::Refusal { .. }
        )
    }

    /// Whether it is one of the lexer's steps.
    pub fn is_lexical(&self) -> bool {
        use Event::{DropText, InsertText, LexicalError, Read, Skip};
        matches!(
            self,
            Read { .. }
                | Event::Token { .. }
                | Skip { .. }
                | LexicalError { .. }
                | DropText { .. }
                | InsertText { .. }
        )
    }

    /// Whether it is any step but the lexer's routine ones, and so a row of the trace.
    pub fn is_traced(&self) -> bool {
        !(self.is_routine() && self.is_lexical())
    }

    /// Whether it is a recovery decision that changes the input or gives up a part of the stack.
    pub fn is_deed(&self) -> bool {
        self.is_trouble()
            && !self.is_error()
            && !matches!(self, Event::Repair { .. } | Event::Rebuild { .. })
    }

    /// Whether it pops the stack.
    pub fn pops(&self) -> bool {
        matches!(self, Event::Expand { .. } | Event::Match { .. } | Event::Pop { .. })
    }

    pub(super) fn finished_token(&self) -> Option<Token> {
        match self {
            Event::Token { token, .. } => Some(*token),
            _ => None,
        }
    }

    /// The table cell that it looked up.
    pub fn cell(&self, grammar: &Grammar) -> Option<(NonterminalId, TerminalId)> {
        match *self {
            Event::Expand { production, token, .. }
            | Event::LeftRecursion { production, token } => {
                Some((grammar.lhs(production), token.terminal))
            }
            Event::SyntaxError { token, top }
            | Event::Discard { token, top, .. }
            | Event::Pop { symbol: top, token, .. } => Some((top.nonterminal()?, token.terminal)),
            _ => None,
        }
    }

    /// The token that it is about.
    pub fn token(&self) -> Option<Token> {
        match *self {
            Event::Token { token, .. }
            | Event::Expand { token, .. }
            | Event::Match { token }
            | Event::SyntaxError { token, .. }
            | Event::LeftRecursion { token, .. }
            | Event::Discard { token, .. }
            | Event::Insert { token, .. }
            | Event::Replace { token, .. }
            | Event::Refusal { token, .. }
            | Event::Rebuild { token, .. }
            | Event::Pop { token, .. } => Some(token),
            _ => None,
        }
    }

    /// The part of the input that it is about.
    pub fn span(&self) -> Option<Span> {
        match *self {
            Event::Skip { span, .. }
            | Event::LexicalError { span, .. }
            | Event::DropText { span, .. } => Some(span),
            Event::InsertText { at, .. } => Some(Span::empty(at)),
            _ => self.token().map(|token| token.span),
        }
    }
}
