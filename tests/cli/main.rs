//! The `parsestep` binary, run as a user runs it.

mod cases;
mod check;
mod docs;
mod files;
mod limits;
mod parse;
mod shell;
mod stored;
#[cfg(unix)]
mod terminal;
