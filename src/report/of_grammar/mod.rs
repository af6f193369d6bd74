//! Reports on a grammar, whatever the input: its sets, its table, its conflicts and its lexer.

pub(crate) mod check;
pub(crate) mod check_json;
pub(crate) mod conflicts;
pub(crate) mod coverage;
pub(crate) mod dfa;
pub(crate) mod difference;
pub(crate) mod marks;
pub(crate) mod names;
pub(crate) mod railroad;
pub(crate) mod reading;
pub(crate) mod sets;
pub(crate) mod why;
pub(crate) mod witness;
pub(crate) mod working;
