//! The edits that a repair is made of.

use crate::grammar::TerminalId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    /// Inserts this terminal before the token.
    Insert(TerminalId),
    Delete,
    Replace(TerminalId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    /// Which token is edited, counted from the one at which the error was found.
    pub offset: isize,
    pub action: Action,
}
