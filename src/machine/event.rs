//! What one step did. The trace, the tree, the derivation and the narration are derived from events.
//!
//! Events are nested by the stage that took the step. Code that is not about one engine asks an event
//! what it [consumed](Event::consumed) or what its [effect](Event::effect) on the stack was, and so
//! needs no change for another engine.

pub(crate) use super::bottom_up_event::BottomUpEvent;
use super::counts::Step;
use super::settings::ParserRecovery;
pub(crate) use super::token::{Origin, Token};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lexer::StateId;
use crate::lr;
use crate::source::Span;

/// How a parse ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// There was no error.
    Accepted,
    /// There were errors, and the parse was completed.
    Recovered,
    /// An error was not recovered from.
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

/// Why a production was taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    /// The production is alone in its cell.
    Table,
    /// A look at this many tokens ruled the other productions out.
    Lookahead(u8),
    /// No production fits this many tokens, and this one gets as far as any.
    Furthest(u8),
    /// A look as far as was needed, or precedence, ruled the other productions out.
    Far,
    /// Another production leads to another tree of the same input.
    Tie,
    /// The cell has a conflict, and the production is the default there.
    Default,
    /// The cell has a conflict, and the user picked the production.
    Chosen,
}

/// A limit that a run can reach.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Limit {
    /// The limit on lookahead work. Most of the work went to this rule.
    Lookahead(NonterminalId),
    /// The limit on the height of the stack.
    Nesting,
    /// The limit on expansions, or on reductions of ε, in a row with no token used. The last was of this rule.
    IdleExpansions(NonterminalId),
}

/// How many entries a step took off the stack, and how many it then put on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct StackEffect {
    pub popped: usize,
    pub pushed: usize,
}

impl StackEffect {
    /// The effect that takes a stack from the height `before` down to `kept`, and up to `after`.
    pub(super) fn between(before: usize, kept: usize, after: usize) -> Self {
        Self { popped: before - kept, pushed: after - kept }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Event {
    Lexer(LexerEvent),
    TopDown(TopDownEvent),
    BottomUp(BottomUpEvent),
    Edit(EditEvent),
    /// The run has reached a limit. The verdict comes next.
    OverLimit {
        limit: Limit,
        token: Token,
    },
    Verdict(Verdict),
}

/// A step of the lexer, or of its recovery.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LexerEvent {
    /// The DFA took a transition.
    Read { character: char, from: StateId, to: StateId },
    /// A token was finished in `state`. The DFA had read up to `reached`, which is past the token's
    /// end if it had to fall back.
    Token { token: Token, state: StateId, reached: usize },
    /// Text that makes no token was finished, in the same way.
    Skip { span: Span, state: StateId, reached: usize },
    /// There is no transition for the text at `span`. The span is empty at the end of the input.
    Error { span: Span, state: StateId },
    /// The mode `skip` dropped a character.
    DropText { span: Span, state: StateId },
    /// The mode `insert` added text. The text is the lexer's completion of `from`, given the
    /// character at `at`.
    InsertText { at: usize, from: StateId, to: StateId },
}

/// A step of the top-down engine. Each `token` is the lookahead.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TopDownEvent {
    Expand {
        production: ProductionId,
        token: Token,
        basis: Basis,
    },
    Match {
        token: Token,
    },
    /// The symbol on `top` of the stack can't use the token.
    Error {
        token: Token,
        top: Symbol,
    },
    /// Taking `production` would go round for ever. The verdict comes next.
    LeftRecursion {
        production: ProductionId,
        token: Token,
    },
    /// `sync` gave up on the top of the stack, as missing from the input at `at`.
    Pop {
        symbol: Symbol,
        token: Token,
        at: usize,
    },
    /// After an error under `-k any`, the upper part of the stack gave way to entries that suit the
    /// tokens that follow.
    Rebuild {
        effect: StackEffect,
        token: Token,
    },
}

/// A decision of the parser's recovery about the tokens.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum EditEvent {
    /// `top` is the symbol on top of the stack.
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
    /// A repair of `cost` edits was settled on. The parser's steps after `back_to` are taken back,
    /// and with them the matches of so many `tokens`. `chosen` says that the user picked the repair.
    Repair {
        back_to: Step,
        effect: StackEffect,
        tokens: u8,
        cost: u8,
        chosen: bool,
    },
    /// The search found no repair within its budget, so `sync` takes over.
    NoRepair,
}

impl Event {
    /// Whether a valid input takes such steps too. The verdict does not count.
    #[inline]
    pub fn is_routine(&self) -> bool {
        matches!(
            self,
            Event::Lexer(
                LexerEvent::Read { .. } | LexerEvent::Token { .. } | LexerEvent::Skip { .. }
            ) | Event::TopDown(TopDownEvent::Expand { .. } | TopDownEvent::Match { .. })
                | Event::BottomUp(
                    BottomUpEvent::Shift { .. }
                        | BottomUpEvent::Reduce { .. }
                        | BottomUpEvent::Goto { .. }
                )
        )
    }

    /// Whether the step is an error or a recovery decision.
    pub fn is_trouble(&self) -> bool {
        !self.is_routine() && !matches!(self, Event::Verdict(_))
    }

    pub fn is_error(&self) -> bool {
        matches!(self, Event::Lexer(LexerEvent::Error { .. }))
            || self.is_syntax_error()
            || self.is_fatal()
    }

    pub fn is_syntax_error(&self) -> bool {
        matches!(
            self,
            Event::TopDown(TopDownEvent::Error { .. })
                | Event::BottomUp(BottomUpEvent::Error { .. })
        )
    }

    /// Whether the step is an error that no mode recovers from.
    pub fn is_fatal(&self) -> bool {
        matches!(
            self,
            Event::TopDown(TopDownEvent::LeftRecursion { .. })
                | Event::BottomUp(BottomUpEvent::Loop { .. })
                | Event::OverLimit { .. }
        )
    }

    pub fn is_lexical(&self) -> bool {
        matches!(self, Event::Lexer(_))
    }

    /// Whether the step is a row of the trace, as all are but the lexer's routine steps.
    pub fn is_traced(&self) -> bool {
        !(self.is_routine() && self.is_lexical())
    }

    /// Whether the step is a recovery decision that changes the input or gives up a symbol.
    pub fn is_deed(&self) -> bool {
        self.is_trouble() && !self.is_error() && self.backs_up_to().is_none() && !self.is_rebuild()
    }

    /// Whether the step is one move of the parser on the top of its stack. A repair and a rebuild
    /// change the stack too, but wholesale.
    pub fn is_move(&self) -> bool {
        use TopDownEvent::{Expand, Match, Pop};
        match self {
            Event::BottomUp(BottomUpEvent::Reduce { .. } | BottomUpEvent::Pop { .. }) => true,
            Event::BottomUp(event) => event.entered().is_some(),
            _ => matches!(self, Event::TopDown(Expand { .. } | Match { .. } | Pop { .. })),
        }
    }

    pub fn is_rebuild(&self) -> bool {
        matches!(self, Event::TopDown(TopDownEvent::Rebuild { .. }))
    }

    /// What the step did to the stack.
    pub fn effect(&self, grammar: &Grammar) -> StackEffect {
        match *self {
            Event::TopDown(TopDownEvent::Expand { production, .. }) => {
                StackEffect { popped: 1, pushed: grammar.rhs(production).len() }
            }
            Event::TopDown(TopDownEvent::Match { .. } | TopDownEvent::Pop { .. }) => {
                StackEffect { popped: 1, pushed: 0 }
            }
            Event::TopDown(TopDownEvent::Rebuild { effect, .. })
            | Event::Edit(EditEvent::Repair { effect, .. }) => effect,
            Event::BottomUp(BottomUpEvent::Reduce { production, .. }) => {
                StackEffect { popped: grammar.rhs(production).len(), pushed: 0 }
            }
            Event::BottomUp(BottomUpEvent::Pop { .. }) => StackEffect { popped: 1, pushed: 0 },
            Event::BottomUp(event) => {
                StackEffect { popped: 0, pushed: event.entered().into_iter().count() }
            }
            _ => StackEffect::default(),
        }
    }

    /// For a repair: the last of the parser's steps that it leaves standing.
    pub fn backs_up_to(&self) -> Option<Step> {
        if let Event::Edit(EditEvent::Repair { back_to, .. }) = *self {
            Some(back_to)
        } else {
            None
        }
    }

    /// The token that the lexer finished.
    pub fn finished_token(&self) -> Option<Token> {
        if let Event::Lexer(LexerEvent::Token { token, .. }) = *self { Some(token) } else { None }
    }

    /// The token that the parser took into the parse.
    pub fn consumed(&self) -> Option<Token> {
        match *self {
            Event::TopDown(TopDownEvent::Match { token })
            | Event::BottomUp(BottomUpEvent::Shift { token, .. }) => Some(token),
            _ => None,
        }
    }

    /// The token that recovery threw away.
    pub fn discarded(&self) -> Option<Token> {
        match *self {
            Event::Edit(EditEvent::Discard { token, .. })
            | Event::BottomUp(BottomUpEvent::Clear { token }) => Some(token),
            _ => None,
        }
    }

    /// The symbol that recovery took as missing from the input.
    pub fn missing(&self) -> Option<Symbol> {
        if let Event::TopDown(TopDownEvent::Pop { symbol, .. }) = *self {
            Some(symbol)
        } else {
            None
        }
    }

    /// The production that the parser applied.
    pub fn production(&self) -> Option<ProductionId> {
        match *self {
            Event::BottomUp(BottomUpEvent::Reduce { production, .. }) => Some(production),
            _ => self.basis().and(self.decision()),
        }
    }

    /// Why the parser applied that production.
    pub fn basis(&self) -> Option<Basis> {
        if let Event::TopDown(TopDownEvent::Expand { basis, .. }) = *self {
            Some(basis)
        } else {
            None
        }
    }

    /// The production that the parser decided on, even if left recursion kept it from being applied.
    pub fn decision(&self) -> Option<ProductionId> {
        use TopDownEvent::{Expand, LeftRecursion};
        match *self {
            Event::TopDown(Expand { production, .. } | LeftRecursion { production, .. }) => {
                Some(production)
            }
            _ => None,
        }
    }

    /// The cell of the LL(1) table that the step looked up.
    pub fn cell(&self, grammar: &Grammar) -> Option<(NonterminalId, TerminalId)> {
        let rule = match *self {
            Event::TopDown(
                TopDownEvent::Error { top, .. } | TopDownEvent::Pop { symbol: top, .. },
            )
            | Event::Edit(EditEvent::Discard { top, .. }) => top.nonterminal()?,
            _ => grammar.lhs(self.decision()?),
        };
        Some((rule, self.token()?.terminal))
    }

    /// The cell of the ACTION or the GOTO table that the step looked up.
    pub fn lr_cell(&self) -> Option<(lr::StateId, Symbol)> {
        if let Event::BottomUp(event) = self { event.cell() } else { None }
    }

    /// The token that the step is about.
    pub fn token(&self) -> Option<Token> {
        use EditEvent::{Discard, Insert, Replace};
        use TopDownEvent::{Error, Expand, LeftRecursion, Match, Pop, Rebuild};
        match *self {
            Event::Lexer(LexerEvent::Token { token, .. })
            | Event::TopDown(
                Expand { token, .. }
                | Match { token }
                | Error { token, .. }
                | LeftRecursion { token, .. }
                | Pop { token, .. }
                | Rebuild { token, .. },
            )
            | Event::Edit(Discard { token, .. } | Insert { token, .. } | Replace { token, .. })
            | Event::OverLimit { token, .. } => Some(token),
            Event::BottomUp(event) => Some(event.token()),
            Event::Lexer(_) | Event::Edit(_) | Event::Verdict(_) => None,
        }
    }

    /// The part of the input that the step is about.
    pub fn span(&self) -> Option<Span> {
        use LexerEvent::{DropText, Error, InsertText, Skip};
        match *self {
            Event::Lexer(Skip { span, .. } | Error { span, .. } | DropText { span, .. }) => {
                Some(span)
            }
            Event::Lexer(InsertText { at, .. }) => Some(Span::empty(at)),
            _ => self.token().map(|token| token.span),
        }
    }
}
