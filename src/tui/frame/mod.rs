//! One frame of the debugger: where the panes go, and the header and the footer around them.

pub(crate) mod footer;
pub(crate) mod header;
pub(crate) mod layout;
pub(crate) mod screen;
pub(crate) mod status;
