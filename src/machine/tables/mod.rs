//! What the top-down engine works out from a grammar alone, and keeps from run to run.

pub(super) mod decisions;
pub(super) mod entry;
pub(super) mod moves;
