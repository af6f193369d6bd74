//! What a component asks of the debugger. It is the one way out of each.

use crossterm::event::KeyEvent;

use crate::grammar::Guess;
use crate::session::Command;

#[derive(Debug, PartialEq)]
pub(super) enum Intent {
    Do(Command),
    Say(String),
    Complain(String),
    Fix,
    /// Opens the sentence of the conflict with this index, at its cell.
    Conflict(usize),
    Save {
        file: String,
        may_replace: bool,
    },
    /// Writes the grammar in use to a file, or else over its own file.
    Write {
        file: Option<String>,
    },
    Find(String),
    /// Offers the other readings of this line of the grammar.
    Readings(usize),
    /// Reads the grammar with this line added, and perhaps adds it to the file.
    ReadAs {
        directive: Guess,
        is_written: bool,
    },
    /// Does what this key does.
    Press(KeyEvent),
    /// Opens the `:` line with this text.
    Type(String),
    Several(Vec<Intent>),
    Help,
    Quit,
}

/// What becomes of a component that had the keys.
pub(super) enum Reply {
    Stay,
    Close,
    /// The component stays open while the intent is carried out.
    Meanwhile(Intent),
    /// The component closes once the intent is carried out.
    Finish(Intent),
}

impl Intent {
    pub fn or_complain(command: Option<Command>, why: impl ToString) -> Self {
        command.map_or_else(|| Intent::Complain(why.to_string()), Intent::Do)
    }
}
