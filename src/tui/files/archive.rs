//! Stores the session: as it goes, to the file that `--record` names, and all at once for `:save`.

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use super::watch::Files;
use crate::recording::{self, Recorder};
use crate::session::Session;
use crate::source::{file, plural, save};

#[derive(Default)]
pub(crate) struct Archive {
    recorder: Option<Recorder>,
    /// Why the recording stopped short, if it did.
    failure: Option<String>,
}

/// The path that a user means by `name`, where no shell has read it.
pub(crate) fn typed_path(name: &str) -> PathBuf {
    name.strip_prefix("~/")
        .and_then(|rest| Some(std::env::home_dir()?.join(rest)))
        .unwrap_or(name.into())
}

impl Archive {
    pub fn new(recorder: Option<Recorder>) -> Self {
        Self { recorder, failure: None }
    }

    pub fn is_recording(&self) -> bool {
        self.recorder.is_some()
    }

    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    pub fn keep_up(&mut self, session: &Session) {
        if let Some(Err(error)) = self.recorder.as_mut().map(|recorder| recorder.keep_up(session)) {
            let path = self.recorder.take().map(|recorder| recorder.path).unwrap_or_default();
            self.failure = Some(format!("recording to {} has stopped: {error}", path.display()));
        }
    }

    /// Says what was done, or why not.
    pub fn save(
        &mut self,
        session: &Session,
        files: &Files,
        name: &str,
        may_replace: bool,
    ) -> Result<String, String> {
        let path = typed_path(name);
        if self.recorder.as_ref().is_some_and(|recorder| file::is_same(&recorder.path, &path)) {
            return Err(format!("{name} is being recorded to, and is up to date"));
        }
        save::spare(&path, files.paths()).map_err(|error| error.to_string())?;
        if !may_replace && path.symlink_metadata().is_ok() {
            return Err(format!("{name} exists; :save! {name} replaces it"));
        }
        let saved = save::write(&path, |file| {
            let mut out = BufWriter::new(file);
            recording::write(session, 0, &mut out)?;
            out.flush()
        });
        saved.map_err(|error| format!("can't save {name}: {error}"))?;
        self.failure = None;
        Ok(format!("Saved {} to {name}.", plural(session.journal().1.len(), "command")))
    }
}
