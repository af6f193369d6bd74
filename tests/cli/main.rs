//! The `parsestep` binary, run as a user runs it.

mod automaton;
mod bottom_up;
mod cases;
mod check;
#[cfg(unix)]
mod completions;
mod conflicts;
mod course;
#[cfg(unix)]
mod docs;
mod faults;
mod files;
mod formats;
mod general;
mod generate;
mod guess;
mod judging;
mod limits;
mod parse;
mod reading;
#[cfg(unix)]
mod real_lexers;
#[cfg(unix)]
mod saving;
mod scanners;
mod shell;
mod stored;
mod teaching;
#[cfg(unix)]
mod terminal;
mod token_files;
