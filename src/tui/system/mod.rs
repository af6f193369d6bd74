//! The terminal as the operating system has it. Nothing else in the crate touches one.

pub(crate) mod console;
pub(crate) mod keyboard;
pub(crate) mod terminal;
