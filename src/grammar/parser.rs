//! The kinds of parser that a grammar can be run under.

use serde::{Deserialize, Serialize};

/// A way of parsing: top-down, or bottom-up with one of the four classic tables.
///
/// Each bottom-up table has no conflict wherever the one before it has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Parser {
    /// Top-down, by the LL(1) table.
    #[default]
    Ll,
    /// Bottom-up, reducing whatever the next token is.
    Lr0,
    /// Bottom-up, reducing on the tokens of the rule's FOLLOW set.
    Slr,
    /// Bottom-up, reducing on the tokens that can follow in that state. This is what yacc builds.
    Lalr,
    /// Bottom-up, with states kept apart by their lookaheads: canonical LR(1).
    Lr1,
}

impl Parser {
    pub(crate) const ALL: [Self; 5] = [Self::Ll, Self::Lr0, Self::Slr, Self::Lalr, Self::Lr1];

    /// The name that `--parser` takes.
    pub(crate) fn name(self) -> &'static str {
        ["ll", "lr0", "slr", "lalr", "lr1"][self as usize]
    }

    /// The name that the textbook has for its class of grammars.
    pub(crate) fn title(self) -> &'static str {
        ["LL(1)", "LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][self as usize]
    }

    /// The parser that `text` names, or else what to try.
    pub(crate) fn named(text: &str) -> Result<Self, &'static str> {
        let is_meant = |parser: &Self| {
            [parser.name(), parser.title()].iter().any(|name| name.eq_ignore_ascii_case(text))
        };
        Self::ALL.into_iter().find(is_meant).ok_or("choose ll, lr0, slr, lalr or lr1")
    }

    pub(crate) fn is_bottom_up(self) -> bool {
        self != Self::Ll
    }
}
