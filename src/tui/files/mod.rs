//! The files that a session reads, watches and writes.

pub(crate) mod archive;
pub(crate) mod fixing;
pub(crate) mod shelf;
pub(crate) mod watch;
