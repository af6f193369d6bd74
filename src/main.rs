//! The `parsestep` command.

fn main() {}
