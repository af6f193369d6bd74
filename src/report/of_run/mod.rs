//! Reports on a run over one input: its steps, its errors and its tree.

pub(crate) mod advice;
mod bottom_up;
pub(crate) mod changes;
pub(crate) mod compare;
pub(crate) mod decisions;
pub(crate) mod derivation;
pub(crate) mod disputes;
pub(crate) mod expected;
pub(crate) mod faults;
pub(crate) mod narration;
pub(crate) mod outcome;
pub(crate) mod own_parser;
pub(crate) mod parse_json;
pub(crate) mod preview;
pub(crate) mod trace;
pub(crate) mod tree;
