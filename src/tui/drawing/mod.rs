//! What everything on screen is drawn with: styles, styled text, borders, and lists of rows.

pub(crate) mod chrome;
pub(crate) mod listing;
pub(crate) mod spots;
pub(crate) mod text;
pub(crate) mod theme;
pub(crate) mod written;
