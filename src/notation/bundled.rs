//! The grammars built into the binary. They are ordinary files, read like any other.

use super::read;
use crate::grammar::{Grammar, Parser};
use crate::source::Source;

macro_rules! shelf {
    ($($name:literal $extension:literal,)*) => {
        &[$(($name, include_str!(concat!("../../grammars/", $name, $extension)))),*]
    };
}

const SHELF: &[(&str, &str)] = shelf! {
    "url" ".bnf",
    "expr" ".bnf",
    "regex" ".bnf",
    "json" ".bnf",
    "pl0" ".bnf",
    "dangling-else" ".bnf",
    "left-recursive" ".bnf",
    "assignment" ".bnf",
    "url-as-specified" ".ebnf",
    "sums" ".bnf",
    "not-slr" ".bnf",
    "not-lalr" ".bnf",
    "calculator" ".y",
};

/// The parser that the debugger opens the lesson of this name under.
pub(crate) fn parser(name: &str) -> Parser {
    match name {
        "sums" => Parser::Slr,
        "not-slr" | "not-lalr" | "calculator" => Parser::Lalr,
        _ => Parser::Ll,
    }
}

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    SHELF.iter().map(|&(name, _)| name)
}

pub(crate) fn source(wanted: &str) -> Option<Source> {
    SHELF.iter().find(|&&(name, _)| name == wanted).map(|&(name, text)| Source::new(name, text))
}

pub(crate) fn grammars() -> impl Iterator<Item = Grammar> {
    SHELF
        .iter()
        .filter_map(|&(name, text)| read(&Source::new(name, text), &Default::default()).ok())
}
