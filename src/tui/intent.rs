//! What a component asks of the debugger. It is the one way out of each.

use crate::session::Command;

#[derive(Debug, PartialEq)]
pub(super) enum Intent {
    Do(Command),
    Say(String),
    Complain(String),
    Fix,
    Save {
        file: String,
        may_replace: bool,
    },
    /// The grammar in use, to a file or else over its own.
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
    /// It stays open while that is done.
    Meanwhile(Intent),
    /// It closes once that is done.
    Finish(Intent),
}

impl Intent {
    pub fn or_complain(command: Option<Command>, why: impl ToString) -> Self {
        command.map_or_else(|| Intent::Complain(why.to_string()), Intent::Do)
    }
}
