//! Where results and messages go.
//!
//! Both streams are written through `AutoStream`, since a Windows console has to be told to obey
//! colours. Elsewhere, and into a file or a pipe, it passes the bytes as they are.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anstream::AutoStream;
use anyhow::{Context, Result};

use super::gauge;
use crate::report::formats::ascii;
use crate::report::formats::snippet::{Message, Severity};
use crate::source::{Diagnostic, Source, save, visible};

/// An error that is shown over the text it points into.
#[derive(Debug, thiserror::Error)]
#[error("{1}")]
pub(super) struct Located(pub Arc<Source>, pub Diagnostic);

pub(super) fn has_colour(stream: impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Standard error. If that is closed there is nobody left to tell, and the work goes on.
pub(super) struct Log;

impl Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        gauge::clear();
        let _ = AutoStream::always(io::stderr()).write_all(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Standard output, which may share its terminal with the gauge.
struct Stdout(AutoStream<io::StdoutLock<'static>>);

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        gauge::clear();
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

pub(super) fn tell(line: impl AsRef<str>) {
    let _ = writeln!(Log, "{}", visible::escaped(line.as_ref()));
}

pub(super) fn report(error: &anyhow::Error) {
    match error.downcast_ref() {
        Some(Located(source, diagnostic)) => {
            let message = Message::of(Severity::Error, source, diagnostic);
            let _ = writeln!(Log, "{}", message.render(has_colour(io::stderr())));
        }
        None => tell(format!("error: {error:#}")),
    }
}

/// Standard output, or the file that `-o` names.
#[derive(Default)]
pub(super) struct Output {
    pub path: Option<PathBuf>,
    pub ascii: bool,
}

impl Output {
    pub fn has_colour(&self) -> bool {
        self.path.is_none() && has_colour(io::stdout())
    }

    /// Refuses to write over a file that the command reads.
    pub fn spare<'a>(&self, read: impl IntoIterator<Item = &'a Path>) -> Result<()> {
        let Some(path) = &self.path else { return Ok(()) };
        save::spare(path, read).with_context(|| format!("can't write to -o {}", path.display()))
    }

    /// A reader that goes away, as `head` does, ends the writing without an error.
    pub fn write(&self, produce: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let fill = |sink: &mut dyn Write| {
            let mut buffer = BufWriter::with_capacity(1 << 16, sink);
            if self.ascii { produce(&mut Ascii(&mut buffer)) } else { produce(&mut buffer) }?;
            buffer.flush()
        };
        let written = match &self.path {
            Some(path) if path.as_os_str() != "-" => save::write(path, fill),
            _ => fill(&mut Stdout(AutoStream::always(io::stdout().lock()))),
        };
        match written {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            _ => written.with_context(|| match &self.path {
                Some(path) => format!("can't write {}, so it is left as it was", path.display()),
                None => "can't write the output".into(),
            }),
        }
    }
}

/// Passes text on with stand-ins for our signs. Each write has to be whole characters.
pub(super) struct Ascii<W>(pub W);

impl<W: Write> Write for Ascii<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let plain: String = String::from_utf8_lossy(bytes).chars().map(ascii::stand_in).collect();
        self.0.write_all(plain.as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// `text` as it has to be typed in a shell.
pub(super) fn shell_word(text: &str) -> String {
    match text.chars().all(|c| c.is_alphanumeric() || "./_-:".contains(c)) {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}
