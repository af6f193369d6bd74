//! Text, JSON, TSV, DOT, Markdown, LaTeX and SVG views of grammars and runs. Nothing here touches a terminal.
//!
//! Results of the other modules go in, and text comes out, for the command line and for the panes alike.
//! Given the event for the expansion of `E`, `of_run::narration` gives one sentence with the table's cell
//! and its production. `of_grammar` has the reports that need no input, and `formats` what both write with.

pub(crate) mod formats;
pub(crate) mod handout;
pub(crate) mod of_automaton;
pub(crate) mod of_grammar;
pub(crate) mod of_pattern;
pub(crate) mod of_run;
pub(crate) mod quiz;
