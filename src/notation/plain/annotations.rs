//! What an author puts all through the rules, for a program or as a reminder, and is no symbol.
//!
//! Each kind is a row of the table. Its places count against a draft that keeps them, so the judge has
//! them passed over where they are enough to outweigh their rarity, and else they get a warning.

use super::literal::QUOTE_THEM;
use super::pieces::Piece;
use super::reading::Annotation;
use super::sides::Sides;
use super::{columns, marks};
use crate::notation::syntax::Findings;
use crate::source::Span;

/// Gives places in the order of the file.
type Finder = fn(Sides) -> Vec<Span>;

const fn kind(what: &'static str, rarity: usize, find: Finder) -> (Annotation, Finder) {
    (Annotation { what, rarity }, find)
}

const KINDS: [(Annotation, Finder); 27] = [
    kind("the dots for further alternatives", 0, columns::open_ends),
    kind("a director set", 6, columns::director_sets),
    kind("a probability", 0, columns::probabilities),
    kind("the label of a tree's node", 0, columns::tree_labels),
    kind("a number", 9, columns::numbers),
    kind("the number of a production", 9, columns::serial_numbers),
    kind("another column", 9, columns::after_arrows),
    kind("a bar after the last alternative", 9, columns::trailing_bars),
    kind("a word that is set off at the line's end", 9, columns::ticks),
    kind("a column of remarks", 9, columns::remarks),
    kind("the sign that starts every line", 21, columns::start_marks),
    kind("the mark that ends every line", 21, columns::end_marks),
    kind("the ${ } around a symbol", 9, marks::templates),
    kind("the brackets around a symbol", 9, marks::brackets),
    kind("the sign between two symbols", 17, marks::joiners),
    kind("the comma between two symbols", 25, marks::commas),
    kind("the number of an action", 25, marks::action_numbers),
    kind("a numbered action", 9, marks::named_actions),
    kind("an action symbol", 9, marks::dotted_actions),
    kind("the label after a symbol", 9, marks::late_labels),
    kind("a mark of precedence", 3, marks::precedences),
    kind("a mark for white space", 9, marks::spaces),
    kind("a ! or ^ after a symbol", 17, marks::commits),
    kind("a lookahead or a cut", 5, marks::lookaheads),
    kind("the letter before a text in quotes", 17, marks::tags),
    kind("a name in braces before a symbol", 9, marks::field_names),
    kind("the label before a symbol", 9, marks::labels),
];

/// What some right sides have of each kind.
#[derive(Default)]
pub(super) struct Annotations {
    /// The kinds that the reading takes for symbols, with their places.
    pub kept: Vec<(Annotation, Vec<Span>)>,
    /// The places of those that it passes over.
    dropped: Vec<Vec<Span>>,
}

impl Annotations {
    pub fn find(sides: Sides, findings: &mut Findings) -> Self {
        let mut annotations = Self::default();
        for (kind, find) in KINDS {
            let places = find(sides);
            let Some(&first) = places.first() else { continue };
            if sides.reading.annotations.contains(&kind) {
                let message = format!("passed over, here and below: {}", kind.what);
                findings.warn_once(first, message, QUOTE_THEM);
                annotations.dropped.push(places);
            } else {
                annotations.kept.push((kind, places));
            }
        }
        annotations
    }

    pub fn keeps(&self, piece: &Piece) -> bool {
        self.dropped.iter().all(|places| {
            let at = places.partition_point(|own| own.end <= piece.span.start);
            places.get(at).is_none_or(|own| own.start > piece.span.start)
        })
    }
}
