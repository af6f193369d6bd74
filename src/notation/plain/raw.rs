//! A rule as lines of the page.

use super::page::Page;
use super::pieces::{Kind, Piece};
use super::{epsilon, heads};
use crate::source::Span;

/// A rule whose right side is not yet parsed.
pub(super) struct RawRule {
    pub name: String,
    pub span: Span,
    pub angled: bool,
    /// The parts of the right side, one a line, each with whether it starts an alternative.
    pub body: Vec<(Span, bool)>,
    /// It ended in the terminator.
    pub is_ended: bool,
}

impl RawRule {
    /// Its alternatives have a line each, and a bar comes before the first, with not even a comment
    /// to say that an empty one is meant.
    pub fn starts_with_bar(&self, page: &Page) -> bool {
        let mut parts = self.body.iter().map(|part| page.pieces(part.0));
        let is_bare = |bar: &Piece| {
            let between = page.sheet.written(Span::new(self.span.end, bar.span.start));
            let is_title = heads::strong_arrow(between.trim_start()).is_some()
                && !epsilon::is_spoken_of(&between.replace('*', " "))
                && !between.contains("no ");
            !between.contains('{') && (is_title || !between.contains('*'))
        };
        self.body.len() > 1
            && parts
                .find_map(<[_]>::first)
                .is_some_and(|first| first.kind == Kind::Bar && is_bare(first))
            && page.starts_with_bar(self.body[1].0)
    }
}
