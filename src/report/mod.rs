//! Text, JSON, TSV, DOT, Markdown, LaTeX and SVG views of grammars and runs. Nothing here touches a terminal.

pub(crate) mod advice;
pub(crate) mod ascii;
mod changes;
pub(crate) mod check;
pub(crate) mod compare;
pub(crate) mod conflicts;
pub(crate) mod decisions;
pub(crate) mod derivation;
pub(crate) mod dfa;
pub(crate) mod difference;
pub(crate) mod faults;
pub(crate) mod grid;
pub(crate) mod json;
mod latex;
pub(crate) mod marks;
pub(crate) mod names;
pub(crate) mod narration;

pub(crate) mod outcome;
pub(crate) mod preview;
pub(crate) mod quiz;
pub(crate) mod railroad;
pub(crate) mod sets;
pub(crate) mod snippet;
pub(crate) mod trace;
pub(crate) mod tree;
pub(crate) mod why;
mod witness;
pub(crate) mod working;

use crate::source::visible;

/// `text` as a DOT string that shows as it is written.
fn dot_string(text: &str) -> String {
    let text = visible::escaped(text).replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", text.replace('&', "&amp;"))
}
