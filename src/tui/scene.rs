//! All that a pane may look at.

use super::derived::Derived;
use crate::machine::Language;
use crate::session::{Pane, Selection, Session};
use crate::source::Span;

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

    pub fn selection(self, pane: Pane) -> Option<Selection> {
        let view = &self.session.state().view;
        view.selection.filter(|_| view.focus == pane)
    }
}
