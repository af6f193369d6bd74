//! Turns a key's action or a click into what the debugger should do, given what is on screen.

pub(crate) mod actions;
pub(crate) mod mouse;
pub(crate) mod selection;
