//! The output formats that several reports share. Nothing here knows of grammars or runs.

pub(crate) mod ascii;
pub(crate) mod document;
pub(crate) mod dot;
pub(crate) mod grid;
pub(crate) mod json;
pub(crate) mod latex;
pub(crate) mod snippet;
