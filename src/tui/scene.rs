//! All that a pane may look at.

use super::derived::Derived;
use crate::machine::Language;
use crate::session::{Pane, Selection, Session};
use crate::source::Span;
use crate::source::visible;

#[derive(Clone, Copy)]
pub(super) struct Scene<'a> {
    pub session: &'a Session,
    pub derived: &'a Derived,
    /// What a search has found in the input.
    pub found: Option<Span>,
}

impl<'a> Scene<'a> {
    pub fn language(self) -> &'a Language {
        &self.session.setup().language
    }

    /// Whether the panes speak in the user's own text. For plain BNF they do only if asked.
    pub fn is_in_own_text(self) -> bool {
        self.session
            .state()
            .view
            .lowered
            .map_or_else(|| self.language().grammar.is_lowered(), |lowered| !lowered)
    }

    /// Whether the stack is shown as a call stack of the user's rules.
    pub fn has_calls(self) -> bool {
        let Language { lr, grammar, .. } = self.language();
        lr.is_none()
            && self.is_in_own_text()
            && grammar.productions.iter().any(|production| !production.places.is_empty())
    }

    /// The columns that the table needs for a rule's name. In the user's own text a helper is named `in` its rule.
    pub fn rule_columns(self) -> usize {
        let Language { grammar, words, .. } = self.language();
        let written = grammar.nonterminal_ids().filter(|&rule| !grammar.nonterminals[rule].helper);
        match self.is_in_own_text() && grammar.has_helpers() {
            true => written
                .map(|rule| visible::width(words.rule(rule)) + "in ".len())
                .max()
                .unwrap_or(0),
            false => words.rule_columns(),
        }
        .min(24)
    }

    pub fn selection(self, pane: Pane) -> Option<Selection> {
        let view = &self.session.state().view;
        view.selection.filter(|_| view.focus == pane)
    }
}
