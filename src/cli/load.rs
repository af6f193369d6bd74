//! Finds and reads the grammar and the input that the arguments name.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use clap::CommandFactory;

use super::args::{Cli, Input, Reading};
use super::output::{Located, tell};
use crate::grammar::bundled;
use crate::limits;
use crate::machine::{Language, Options};
use crate::source::{Decoded, Source, closest, decode, file};

/// The bundled grammar that `path` names. A file of the same name comes first.
pub(super) fn bundled(path: &Path) -> Option<Source> {
    bundled::source(path.to_str()?).filter(|_| !path.is_file())
}

/// A first argument that is no grammar may be a slip for a command.
pub(super) fn refuse_mistyped_command(first: Option<OsString>) -> Result<()> {
    let Some(typed) = first.as_ref().and_then(|first| first.to_str()) else { return Ok(()) };
    if typed.starts_with('-') || Path::new(typed).exists() || bundled::source(typed).is_some() {
        return Ok(());
    }
    let cli = Cli::command();
    match closest(typed, cli.get_subcommands().map(clap::Command::get_name)) {
        Some(meant) if meant != typed => {
            bail!("there is no command, file or bundled grammar {typed}; did you mean {meant}?")
        }
        _ => Ok(()),
    }
}

pub(super) fn language(path: &Path, reading: &Reading, token_names: bool) -> Result<Arc<Language>> {
    let name = path.display().to_string();
    let source = match bundled(path) {
        Some(source) => source,
        None => match file::text(path, limits::GRAMMAR_BYTES, reading.encoding) {
            Err(file::FileError::Missing) => match closest(&name, bundled::names()) {
                Some(meant) => {
                    bail!("there is no file or bundled grammar {name}; did you mean {meant}?")
                }
                None => bail!(
                    "there is no file or bundled grammar {name}; parsestep list names the bundled ones"
                ),
            },
            read => announced(&name, read.with_context(|| format!("can't read {name}"))?),
        },
    };
    let options = Options { k: reading.k, token_names, ascii: reading.ascii };
    Language::read(source, options).map_err(|(source, error)| Located(source, error).into())
}

/// Names the reader's guesses and the lines that it passed over, one to a line.
pub(super) fn tell_warnings(language: &Language) {
    for warning in language.warnings() {
        tell(format!("warning: {}", warning.on_one_line(&language.grammar.source)));
    }
}

impl Input {
    /// The input's file, unless it is given with `-e` or on standard input.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| *path != "-")
    }

    pub fn read(&self, reading: &Reading) -> Result<Source> {
        if let Some(text) = &self.text {
            return Ok(Source::new("", text.as_str()));
        }
        let name = self.path().map_or("stdin".into(), |path| path.display().to_string());
        let read = match self.path() {
            Some(path) => file::text(path, limits::INPUT_BYTES, reading.encoding),
            None => file::drain(io::stdin().lock(), 0, limits::INPUT_BYTES)
                .and_then(|bytes| Ok(decode(bytes, reading.encoding)?)),
        };
        Ok(announced(&name, read.with_context(|| format!("can't read {name}"))?))
    }
}

pub(super) fn announced(name: &str, decoded: Decoded) -> Source {
    if let Some(encoding) = decoded.guessed {
        let encoding = encoding.name();
        tell(format!("note: reading {name} as {encoding}, a guess; --encoding overrides it"));
    }
    Source::new(name, decoded.text)
}
