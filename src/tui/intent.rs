//! What a component asks of the debugger. It is the one way out of each.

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
