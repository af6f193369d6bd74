//! Text, JSON, TSV, DOT, Markdown, LaTeX and SVG views of grammars and runs. Nothing here touches a terminal.

pub(crate) mod formats;
pub(crate) mod of_grammar;
pub(crate) mod of_run;
pub(crate) mod quiz;
