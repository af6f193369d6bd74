//! The debugger and `replay`.
use super::{Status, args};
pub(super) fn debug(_: &args::Debug) -> anyhow::Result<Status> {
    anyhow::bail!("the debugger is not built yet; use parsestep parse")
}
pub(super) fn replay(_: &args::Replay) -> anyhow::Result<Status> {
    anyhow::bail!("replay is not built yet")
}
