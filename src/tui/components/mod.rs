//! The parts of the debugger that keep a state of their own. One that takes keys answers each with an `Intent`.

pub(crate) mod editor;
pub(crate) mod external;
pub(crate) mod field;
pub(crate) mod help;
pub(crate) mod notice;
pub(crate) mod palette;
pub(crate) mod playback;
pub(crate) mod prompt;
pub(crate) mod quiz;
pub(crate) mod readings;
pub(crate) mod remedies;
pub(crate) mod search;
pub(super) mod stepper;
