//! The terminal front end. Keys become commands, commands change the session, and panes only draw.
//!
//! Keys go in, and frames come out. When `l` is pressed, `system` reads the key, the table in `keys` gives
//! its action, and `input` makes that the command to step. The `debugger` applies the command to the
//! session, and `frame` has each of the `panes` draw the new step.

mod components;
mod debugger;
mod derived;
mod drawing;
mod event_loop;
mod files;
pub(crate) mod film;
mod frame;
mod grove;
mod input;
mod intent;
mod keys;
mod panes;
mod scene;
mod start;
mod study;
mod system;
#[cfg(test)]
mod tests;
mod ways_on;

pub(crate) use components::stepper::Stepper;
pub(crate) use debugger::Debugger;
pub(crate) use drawing::theme::Look;
pub(crate) use event_loop::{Screen, run};
pub(crate) use files::watch::Files;
pub(crate) use start::Start;
