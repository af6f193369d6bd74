//! Text, JSON, TSV and DOT views of grammars and runs. Nothing here touches a terminal.

pub(crate) mod advice;
pub(crate) mod ascii;
mod changes;
pub(crate) mod check;
pub(crate) mod compare;
pub(crate) mod conflicts;
pub(crate) mod decisions;
pub(crate) mod dfa;
pub(crate) mod faults;
pub(crate) mod grid;
pub(crate) mod json;
pub(crate) mod narration;
mod nodes;
pub(crate) mod outcome;
pub(crate) mod preview;
pub(crate) mod sets;
pub(crate) mod snippet;
pub(crate) mod trace;
pub(crate) mod tree;
mod witness;

use crate::source::visible;

/// `text` as a DOT string that shows as it is written.
fn dot_string(text: &str) -> String {
    let text = visible::escaped(text).replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", text.replace('&', "&amp;"))
}
