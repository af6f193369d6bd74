//! Takes a session through a recording, a command at a time, in either direction.

use super::Recording;
use crate::session::{Entry, Mark, Session, State};

pub(crate) struct Player {
    entries: Vec<(usize, Entry)>,
    /// For each command played, the state before it and the length that the journal had.
    history: Vec<(State, usize)>,
    is_unresolved: bool,
}

/// The first place at which a run is not as it was recorded.
#[derive(Debug, PartialEq, thiserror::Error)]
#[error("line {line} (command {number}, {name}): {what}{}", if *.is_unresolved { REREAD } else { "" })]
pub(crate) struct Difference {
    pub line: usize,
    number: usize,
    name: String,
    what: String,
    is_unresolved: bool,
}

const REREAD: &str = ". A version 1 recording holds only the text of its grammar, which this release may read differently; all its commands and notes still play";

impl Player {
    pub fn new(recording: Recording) -> (Self, Session) {
        let Recording { setup, entries, is_unresolved, .. } = recording;
        (Self { entries, history: Vec::new(), is_unresolved }, Session::new(setup))
    }

    /// How many commands have been played, and how many there are.
    pub fn position(&self) -> (usize, usize) {
        (self.history.len(), self.entries.len())
    }

    pub fn last(&self) -> Option<&Entry> {
        Some(&self.entries[self.history.len().checked_sub(1)?].1)
    }

    pub fn upcoming(&self) -> Option<&Entry> {
        Some(&self.entries.get(self.history.len())?.1)
    }

    /// Plays the next command, if there is one. The command before it must have arrived.
    pub fn forward(&mut self, session: &mut Session) -> Result<(), Difference> {
        let Some((_, entry)) = self.entries.get(self.history.len()) else { return Ok(()) };
        self.history.push((session.state().clone(), session.journal().1.len()));
        let played = session.repeat(entry);
        played.map_err(|refusal| self.difference(format!("it is refused now: {refusal}")))
    }

    /// Undoes commands until `count` are left.
    pub fn back_to(&mut self, count: usize, session: &mut Session) {
        if let Some((state, entries)) = self.history.drain(count.min(self.history.len())..).next() {
            session.rewind(state, entries);
        }
    }

    /// Compares the session with what was recorded, once the last command has arrived.
    pub fn check(&self, session: &Session) -> Result<(), Difference> {
        let Some(recorded) = self.last().and_then(|entry| entry.state.as_ref()) else {
            return Ok(());
        };
        let found = Mark::of(session.machine(), session.event());
        if *recorded == found {
            return Ok(());
        }
        let (recorded, found) = (serde_json::json!(recorded), serde_json::json!(found));
        let fields =
            recorded.as_object().into_iter().flatten().filter(|(name, was)| found[name] != **was);
        let fields: Vec<_> =
            fields.map(|(name, was)| format!("{name} was {was} and is {}", found[name])).collect();
        Err(self.difference(fields.join(", ")))
    }

    fn difference(&self, what: String) -> Difference {
        let number = self.history.len();
        let (line, entry) = &self.entries[number - 1];
        Difference {
            line: *line,
            number,
            name: entry.command.name(),
            what,
            is_unresolved: self.is_unresolved,
        }
    }
}

/// Runs all of a recording again, and gives the session that it ends in.
pub(crate) fn verify(recording: Recording) -> Result<Session, Difference> {
    let (mut player, mut session) = Player::new(recording);
    while player.upcoming().is_some() {
        player.forward(&mut session)?;
        session.settle();
        player.check(&session)?;
    }
    Ok(session)
}
