//! The tokens of a token file, which take the place of the DFA's.

use std::sync::Arc;

use crate::grammar::{Grammar, TerminalId};
use crate::source::{Span, TokenList};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Listed {
    /// For each of the list's names: the terminal that it is, if the grammar has it.
    terminals: Arc<[Option<TerminalId>]>,
    /// The index of the next token.
    pub next: usize,
}

impl Listed {
    pub fn new(list: &TokenList, grammar: &Grammar) -> Self {
        Self {
            terminals: list.names.iter().map(|name| grammar.terminal_printed_as(name)).collect(),
            next: 0,
        }
    }

    /// The next token's terminal and its place in the input. `None` after the last.
    pub fn peek(&self, list: &TokenList) -> Option<(Option<TerminalId>, Span)> {
        let token = list.tokens.get(self.next)?;
        Some((*self.terminals.get(token.name)?, token.span()))
    }
}
