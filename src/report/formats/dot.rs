//! What Graphviz's DOT needs escaped.

use crate::source::visible;

/// `text` as a DOT string that shows as it is written.
pub(crate) fn dot_string(text: &str) -> String {
    let text = visible::escaped(text).replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", text.replace('&', "&amp;"))
}
