//! Reads a recording, or says why not.

use serde::Deserialize;

use super::{FORMAT, Header, VERSION};
use crate::grammar::{Notation, Request};
use crate::machine::{Language, Options, Settings, Setup};
use crate::notation;
use crate::session::{Entry, Text};
use crate::source::{Encoding, Source, visible};

#[derive(Debug)]
pub(crate) struct Recording {
    pub setup: Setup,
    /// The commands, each with the number of its line.
    pub entries: Vec<(usize, Entry)>,
    pub warning: Option<String>,
    /// The recording holds only the text of its grammar, which this release may read otherwise.
    pub is_unresolved: bool,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Unreadable {
    #[error("it is not a parsestep recording; --record and :save make those")]
    Foreign,
    #[error(
        "it is a version {0} recording, and this parsestep reads up to version {VERSION}; install a newer parsestep"
    )]
    Newer(u64),
    #[error("line {line} is damaged: {why}; {}", if *.line > 1 { "a copy without that line and the rest will replay" } else { "get a fresh copy" })]
    Damaged { line: usize, why: String },
}

/// What every version's first line has.
#[derive(Deserialize)]
struct Stamp {
    format: String,
    version: u64,
}

/// `ascii` is the viewer's choice of signs.
pub(crate) fn read(bytes: &[u8], ascii: bool) -> Result<Recording, Unreadable> {
    let decoded = Encoding::for_bom(bytes).map(|(encoding, _)| encoding.decode(bytes).0);
    let bytes = decoded.as_deref().map_or(bytes, str::as_bytes);
    // A raw carriage return can't be part of a JSON string, so it ends a line too.
    let end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines = (1..).zip(bytes.split_inclusive(|&byte| byte == end));
    let mut lines = lines.filter(|(_, line)| !line.trim_ascii().is_empty()).peekable();
    let (number, first) = lines.next().ok_or(Unreadable::Foreign)?;
    let (setup, is_unresolved) = header(number, first, ascii)?;
    let mut recording = Recording { setup, entries: Vec::new(), warning: None, is_unresolved };
    while let Some((number, line)) = lines.next() {
        match serde_json::from_slice(line) {
            Ok(entry) => recording.entries.push((number, entry)),
            Err(error) if !error.is_data() && lines.peek().is_none() && !line.ends_with(&[end]) => {
                recording.warning =
                    Some(format!("line {number}, the last, is cut short and is passed over"));
            }
            Err(error) => return Err(damaged(number, &error)),
        }
    }
    Ok(recording)
}

fn header(number: usize, line: &[u8], ascii: bool) -> Result<(Setup, bool), Unreadable> {
    let is_ours = line.windows(FORMAT.len()).take(200).any(|part| part == FORMAT.as_bytes());
    match serde_json::from_slice::<Stamp>(line) {
        Ok(stamp) if stamp.format != FORMAT => return Err(Unreadable::Foreign),
        Ok(stamp) if stamp.version > VERSION => return Err(Unreadable::Newer(stamp.version)),
        Err(_) if !is_ours => return Err(Unreadable::Foreign),
        _ => {}
    }
    let header: Header = serde_json::from_slice(line).map_err(|error| damaged(number, &error))?;
    let unsound = |why| Unreadable::Damaged { line: number, why };
    if header.version == 0 || header.k.checked().is_err() {
        return Err(unsound("its version or its k is out of range".into()));
    }
    let options = Options {
        k: header.k,
        parser: header.parser,
        token_names: header.tokens,
        guesses: header.guess,
        ascii,
    };
    let Text(source) = &header.grammar;
    let language = match &header.resolved {
        Some(stored) => Language::new(stored.grammar(source).map_err(unsound)?, options),
        None => Language::read(Source::new(&source.name, &source.text), options).or_else(|_| {
            // What is now refused as another tool's file was read as a plain one then.
            let request = Request { notation: Some(Notation::Plain), ..Request::default() };
            Language::new(notation::read(source, &request)?, options)
        }),
    };
    let setup = Setup {
        language: language.map_err(|(source, error)| unsound(error.on_one_line(&source)))?,
        input: header.input.0,
        settings: Settings::named(&header.lex, &header.syn).map_err(unsound)?,
    };
    Ok((setup, header.resolved.is_none()))
}

fn damaged(line: usize, error: &serde_json::Error) -> Unreadable {
    let why = error.to_string();
    let why = why.split(", expected one of").next().and_then(|why| why.split(" at line ").next());
    Unreadable::Damaged { line, why: visible::clipped(why.unwrap_or_default(), 100) }
}
