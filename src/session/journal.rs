//! The finished commands, and the facts about the run by which a replay is checked.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Change, Command};
use crate::grammar::Stored;
use crate::machine::{BottomUpEvent, Event, LexerEvent, Machine, Step, TopDownEvent};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Entry {
    /// When the command was given, in milliseconds from the start of the session.
    pub ms: u64,
    #[serde(flatten)]
    pub command: Command,
    /// The grammar that it led to, if that is another.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub resolved: Option<Arc<Stored>>,
    /// The command was a long move, and the user stopped it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub stopped: bool,
    /// Where the command led. Commands about the view have no mark.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub state: Option<Mark>,
}

/// A command with a text longer than this is not held in memory.
const HELD_BYTES: usize = 1 << 18;

#[derive(Default)]
pub(crate) struct Journal {
    entries: Vec<Kept>,
    /// A temporary file for long texts. It has no name, and goes with the process.
    shelf: Option<File>,
}

enum Kept {
    Held(Box<Entry>),
    Shelved(Range<u64>),
}

impl Journal {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.entries.truncate(length);
    }

    pub(super) fn push(&mut self, entry: Entry) {
        let is_long = matches!(&entry.command, Command::Change(Change::Edit { input }) | Command::Change(Change::ReloadInput { input }) if input.0.text.len() > HELD_BYTES);
        let shelved = is_long.then(|| self.shelve(&entry).ok()).flatten();
        self.entries.push(shelved.map_or_else(|| Kept::Held(entry.into()), Kept::Shelved));
    }

    fn shelve(&mut self, entry: &Entry) -> io::Result<Range<u64>> {
        let shelf = match &mut self.shelf {
            Some(shelf) => shelf,
            empty => empty.insert(tempfile::tempfile()?),
        };
        let (start, mut out) = (shelf.seek(SeekFrom::End(0))?, BufWriter::new(shelf));
        serde_json::to_writer(&mut out, entry)?;
        out.flush()?;
        Ok(start..out.stream_position()?)
    }

    pub fn get(&self, at: usize) -> io::Result<Cow<'_, Entry>> {
        match (&self.entries[at], self.shelf.as_ref()) {
            (Kept::Held(entry), _) => Ok(Cow::Borrowed(entry)),
            (Kept::Shelved(bytes), Some(mut shelf)) => {
                shelf.seek(SeekFrom::Start(bytes.start))?;
                Ok(Cow::Owned(serde_json::from_reader(BufReader::new(
                    shelf.take(bytes.end - bytes.start),
                ))?))
            }
            (Kept::Shelved(_), None) => Err(io::ErrorKind::NotFound.into()),
        }
    }
}

/// The facts about a step by which a replay is checked. They are only those that the format fixes, so that
/// later releases come to the same.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mark {
    pub step: Step,
    pub event: String,
    /// Bytes that the lexer has read, and tokens that the parser has matched.
    pub read: usize,
    pub matched: u64,
    pub top: String,
    pub height: usize,
    pub errors: u64,
}

impl Mark {
    pub fn of(machine: &Machine, event: Option<Event>) -> Self {
        let (grammar, counts) = (&machine.setup().language.grammar, machine.counts());
        let event = match event {
            None => "start".into(),
            Some(Event::TopDown(TopDownEvent::Expand { production, .. })) => {
                format!("expand {}", production.number())
            }
            Some(Event::Lexer(LexerEvent::Token { token, .. })) => {
                format!("token {}", grammar.terminals[token.terminal].name)
            }
            Some(Event::Verdict(verdict)) => verdict.to_string(),
            Some(Event::Lexer(LexerEvent::Read { .. })) => "read".into(),
            Some(Event::Lexer(LexerEvent::Skip { .. })) => "skip".into(),
            Some(Event::TopDown(TopDownEvent::Match { .. })) => "match".into(),
            Some(Event::BottomUp(BottomUpEvent::Shift { to, .. })) => format!("shift {to}"),
            Some(Event::BottomUp(BottomUpEvent::Reduce { production, .. })) => {
                format!("reduce {}", production.number())
            }
            Some(Event::BottomUp(BottomUpEvent::Goto { to, .. })) => format!("goto {to}"),
            Some(event) if event.is_error() => "error".into(),
            Some(_) => "recovery".into(),
        };
        Self {
            step: counts.steps,
            event,
            read: machine.scanner().position,
            matched: counts.matched,
            top: grammar.name(machine.top().symbol).into(),
            height: machine.height(),
            errors: counts.errors,
        }
    }
}
