//! The right sides of a page's rules, before anything on them is passed over.

use super::page::Page;
use super::pieces::{Names, Piece};
use super::raw::RawRule;
use super::reading::Reading;
use crate::source::Span;

#[derive(Clone, Copy)]
pub(super) struct Sides<'a> {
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

    /// What holds of `count` rules is how the file writes them.
    pub fn is_habit(self, count: usize) -> bool {
        count > 3 && 10 * count >= 9 * self.rules.len()
    }

    pub fn has_rule(self, pieces: &[Piece]) -> bool {
        pieces.iter().filter_map(Piece::name).any(|name| self.names.rules.contains(name))
    }
}
