//! Writes a session to a file, a command at a time.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::Header;
use crate::report::formats::json::write_line;
use crate::session::Session;

pub(crate) struct Recorder {
    pub path: PathBuf,
    file: BufWriter<File>,
    /// How many lines have been written, the header included.
    lines: usize,
}

impl Recorder {
    /// Fails with `AlreadyExists` rather than replace a file unasked.
    pub fn create(path: &Path, replace: bool) -> io::Result<Self> {
        let is_device = fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir());
        let mut options = OpenOptions::new();
        options.write(true).create(true).truncate(true).create_new(!replace && !is_device);
        Ok(Self { path: path.into(), file: BufWriter::new(options.open(path)?), lines: 0 })
    }

    /// Hands all new lines to the operating system, so that they outlive a kill.
    pub fn keep_up(&mut self, session: &Session) -> io::Result<()> {
        write(session, self.lines, &mut self.file)?;
        self.lines = 1 + session.journal().1.len();
        self.file.flush()
    }
}

/// Writes the session's lines but the first `skipped`.
pub(crate) fn write(session: &Session, skipped: usize, out: &mut dyn Write) -> io::Result<()> {
    let (first, entries) = session.journal();
    if skipped == 0 {
        write_line(out, &Header::of(first))?;
    }
    (skipped.saturating_sub(1)..entries.len())
        .try_for_each(|at| write_line(out, &*entries.get(at)?))
}
