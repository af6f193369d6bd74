//! The tables of the bottom-up parsers. One algorithm a file.
//!
//! A grammar and a kind of parser go in, and a [`Table`] comes out. For `S → ( S ) | x`, state 0 has the
//! items `S' → • S`, `S → • ( S )` and `S → • x`. It shifts `x` to state 3, whose only item is `S → x •`.
//! Under SLR, that state reduces on `)` and `$`.
//!
//! `rules` augments the grammar, `items` closes sets of items, and `automaton` collects the LR(0) states.
//! `lalr` and `canonical` give the items their lookaheads. `table` fills the cells, and `settle` decides
//! those with several actions. A file of the yacc family gets bison's automaton, to the state number.

mod automaton;
mod canonical;
mod class;
mod items;
mod lalr;
mod origin;
mod rules;
mod settle;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use automaton::StateId;
pub(crate) use class::least_class;
pub(crate) use items::Item;
pub(crate) use origin::origin;
pub(crate) use rules::Rules;
pub(crate) use settle::{Action, Dispute, Ruling};
pub(crate) use table::Table;
