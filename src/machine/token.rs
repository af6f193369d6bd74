//! A token, and where it came from.

use crate::grammar::TerminalId;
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
}

impl Token {
    pub fn is_from_input(self) -> bool {
        matches!(self.origin, Origin::Read | Origin::Mended)
    }
}
