//! A token, and where it came from.

use crate::grammar::TerminalId;
use crate::lexer::{EffectId, Lexer};
use crate::source::Span;

/// Where a token came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Read,
    /// Read, with characters dropped or inserted on the way.
    Mended,
    /// Made up by recovery. Its span is empty.
    Inserted,
    /// A repair put the token in the place of the text that its span covers.
    Replaced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub terminal: TerminalId,
    pub span: Span,
    pub origin: Origin,
    /// For a token of several kinds: the lexer's effect that lists them. `terminal` is the kind that it is taken for.
    pub kinds: Option<EffectId>,
    /// How many tokens with no text, such as DEDENT, come just before it at the same offset.
    pub rank: u16,
}

impl Token {
    pub fn new(terminal: TerminalId, span: Span, origin: Origin) -> Self {
        Self { terminal, span, origin, kinds: None, rank: 0 }
    }

    /// The token with a repair's `terminal` in its place.
    pub fn replaced(self, terminal: TerminalId) -> Self {
        Self { terminal, origin: Origin::Replaced, kinds: None, ..self }
    }

    /// Tells the token from all others of the input.
    pub fn place(self) -> (usize, u16) {
        (self.span.start, self.rank)
    }

    /// The terminals that it may be, in order.
    pub fn all_kinds(self, lexer: &Lexer) -> impl Iterator<Item = TerminalId> {
        let several = self.kinds.map_or(&[][..], |effect| &lexer.effect(effect).kinds);
        several.iter().copied().chain(several.is_empty().then_some(self.terminal))
    }

    pub fn is_from_input(self) -> bool {
        matches!(self.origin, Origin::Read | Origin::Mended)
    }
}
