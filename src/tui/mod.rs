//! The terminal front end. Keys become commands, commands change the session, and panes only draw.

mod actions;
mod archive;
mod chrome;
mod console;
mod debugger;
mod derived;
mod editor;
mod event_loop;
mod external;
mod field;
pub(crate) mod film;
mod fixing;
mod footer;
mod header;
mod help;
mod intent;
mod keyboard;
mod keys;
mod layout;
mod listing;
mod mouse;
mod notice;
mod panes;
mod playback;
mod prompt;
mod quiz;
mod remedies;
mod scene;
mod screen;
mod search;
mod selection;
mod shelf;
mod spots;
mod start;
mod status;
mod terminal;
#[cfg(test)]
mod tests;
mod text;
mod theme;
mod watch;

pub(crate) use debugger::Debugger;
pub(crate) use event_loop::{Screen, run};
pub(crate) use start::Start;
pub(crate) use theme::Look;
pub(crate) use watch::Files;
