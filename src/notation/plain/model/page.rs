//! A file as it is before any reading: its lines and pieces, and the names that it seems to define.

use rustc_hash::FxHashSet;

use super::pieces::{self, Kind, Names, Piece};
use super::reading::Stated;
use super::sheet::Sheet;
use super::usage::{Quoting, Usage};
use crate::notation::syntax::Declared;
use crate::source::Span;

pub(crate) struct Page<'a> {
    pub sheet: &'a Sheet,
    /// What the directives say of the notation, and what else they declare.
    pub stated: &'a Stated,
    pub declared: &'a Declared,
    pub lines: Vec<Span>,
    pub pieces: Vec<Piece>,
    pub names: Names,
    /// The arrows that lines start with, the commonest first.
    pub arrows: Vec<String>,
    /// The arrow, if what is glued to it is the right side, though the two would make another.
    pub glued_arrow: Option<&'static str>,
    /// At least half of the lines that start with a name have an arrow.
    pub has_arrows: bool,
    /// The markers that start a line as comments.
    pub markers: Vec<String>,
    pub quoting: Quoting,
    /// Most lines that start an alternative do so with a colon, and not with a bar.
    pub repeats_arrow: bool,
    /// Most left sides with a colon have it glued on, and nothing after it.
    pub glues_colons: bool,
    /// Most lines that start with a bar have an arrow after it.
    pub bars_have_arrows: bool,
    /// The file writes patterns as Instaparse does, as in `#'[a-z]+'`.
    pub has_hashed_patterns: bool,
    /// The single characters that rules have in quotes.
    pub quoted: FxHashSet<char>,
    pub usage: Usage,
}

impl<'a> Page<'a> {
    pub fn pieces(&self, span: Span) -> &[Piece] {
        pieces::within(&self.pieces, span)
    }

    pub fn starts_with_bar(&self, span: Span) -> bool {
        self.pieces(span).first().is_some_and(|first| first.kind == Kind::Bar)
    }

    pub fn ends_with_bar(&self, span: Span) -> bool {
        self.pieces(span).last().is_some_and(|last| last.kind == Kind::Bar)
    }

    /// Whether the file has `sign` in quotes.
    pub fn quotes(&self, sign: char) -> bool {
        self.quoted.contains(&sign)
    }

    /// Whether `name` stands anywhere besides its own left side.
    pub fn is_used(&self, name: &str) -> bool {
        self.usage.is_repeated(name)
    }

    /// Whether `word` has small letters and stands only once, as a word of prose does.
    pub fn is_plain_word(&self, word: &str) -> bool {
        word.contains(char::is_lowercase) && !self.is_used(word)
    }
}
