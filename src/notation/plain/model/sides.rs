//! The rules of a page as lines, before their right sides are parsed.

use super::page::Page;
use super::pieces::{Kind, Names, Piece};
use super::reading::Reading;
use super::{empty, heads};
use crate::source::Span;

/// A rule whose right side is not yet parsed.
pub(crate) struct RawRule {
    pub name: String,
    pub span: Span,
    pub angled: bool,
    /// The parts of the right side, one a line, each with whether it starts an alternative.
    pub body: Vec<(Span, bool)>,
    /// The rule ended in the terminator.
    pub is_ended: bool,
}

impl RawRule {
    /// Whether the rule's alternatives have a line each, and a bar comes before the first, with not even a
    /// comment to say that an empty alternative is meant.
    pub fn starts_with_bar(&self, page: &Page) -> bool {
        let mut parts = self.body.iter().map(|part| page.pieces(part.0));
        let is_bare = |bar: &Piece| {
            let between = page.sheet.written(Span::new(self.span.end, bar.span.start));
            let is_title = heads::strong_arrow(between.trim_start()).is_some()
                && !empty::is_spoken_of(&between.replace('*', " "))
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

#[derive(Clone, Copy)]
pub(crate) struct Sides<'a> {
    pub page: &'a Page<'a>,
    pub rules: &'a [RawRule],
    pub names: &'a Names,
    pub reading: &'a Reading,
}

impl<'a> Sides<'a> {
    pub fn spans(self) -> impl Iterator<Item = Span> + Clone + 'a {
        self.rules.iter().flat_map(|rule| &rule.body).map(|part| part.0)
    }

    /// The pieces of each line of each right side.
    pub fn lines(self) -> impl Iterator<Item = &'a [Piece]> + Clone {
        self.spans().map(move |span| self.page.pieces(span))
    }

    /// Each `count` pieces in a row on one line.
    pub fn windows(self, count: usize) -> impl Iterator<Item = &'a [Piece]> + Clone {
        self.lines().flat_map(move |line| line.windows(count))
    }

    /// Whether `count` rules are so many that what they do is how the file writes its rules.
    pub fn is_habit(self, count: usize) -> bool {
        count > 3 && 10 * count >= 9 * self.rules.len()
    }

    pub fn has_rule(self, pieces: &[Piece]) -> bool {
        pieces.iter().filter_map(Piece::name).any(|name| self.names.rules.contains(name))
    }
}
