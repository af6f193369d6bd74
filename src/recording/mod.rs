//! Recorded sessions: versioned JSON Lines, complete in themselves. `docs/recordings.md` describes
//! the format.
//!
//! A session's journal goes in, and lines come out: a header with the grammar and the input, and then a
//! line for each command. Pressing the key for one step adds a line with `"command":"step"` and the step
//! that it led to. `player` gives those commands to a new session, and checks that it comes to the same
//! steps.
//!
//! A recording is someone else's file. The names in it are labels, and are never opened.

mod player;
mod read;
#[cfg(test)]
mod tests;
mod write;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use player::{Difference, Player, verify};
pub(crate) use read::{Recording, read};
pub(crate) use write::{Recorder, write};

use crate::grammar::{Parser, Stored};
use crate::machine::{Reach, Setup};
use crate::session::Text;

const FORMAT: &str = "parsestep-recording";
/// The version that is written. Every earlier one has to stay readable.
const VERSION: u64 = 3;

/// The tour of four recoveries and a bottom-up parse, which the start screen offers.
pub(crate) const TOUR: &str = include_str!("../../grammars/url-tour.jsonl");

/// The first line of a recording.
#[derive(Serialize, Deserialize)]
struct Header {
    format: String,
    version: u64,
    lex: String,
    syn: String,
    k: Reach,
    /// Recordings name their parser from version 3 on.
    #[serde(default)]
    parser: Parser,
    tokens: bool,
    #[serde(default)]
    guess: bool,
    grammar: Text,
    /// The grammar as it was read. Recordings have it from version 2 on.
    resolved: Option<Stored>,
    input: Text,
}

impl Header {
    fn of(setup: &Arc<Setup>) -> Self {
        Self {
            format: FORMAT.into(),
            version: VERSION,
            lex: setup.settings.lexer.to_string(),
            syn: setup.settings.parser.to_string(),
            k: setup.language.options.k,
            parser: setup.language.options.parser,
            tokens: setup.language.options.token_names,
            grammar: Text(setup.language.grammar.source.clone()),
            guess: setup.language.options.guesses,
            resolved: Some(Stored::of(&setup.language.written)),
            input: Text(setup.input.clone()),
        }
    }
}
