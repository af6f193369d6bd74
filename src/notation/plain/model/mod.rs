//! What all stages of the reader work on, and the small recognisers that several of them need.
//!
//! A `sheet` is the file's text, with what has been dealt with blanked. A `page` is that text cut into
//! `pieces`: `E -> E '+' T` is the word `E`, two signs, a word, a text in quotes and a word. A `reading`
//! answers each question about the notation, and under one, the page has raw rules with their `sides`.

pub(super) mod advice;
pub(super) mod brackets;
pub(super) mod classes;
pub(super) mod derives;
pub(super) mod empty;
pub(super) mod evidence;
pub(super) mod heads;
pub(super) mod literal;
pub(super) mod page;
pub(super) mod patterns;
pub(super) mod pieces;
pub(super) mod reading;
pub(super) mod sheet;
pub(super) mod sides;
pub(super) mod usage;
