//! The parse tree as a stream of nodes. Events go in, and every view and writer of trees reads the
//! [`Node`]s that come out. No tree is ever built, so a run of any size can be shown.
//!
//! For `S → a S | ε` on `a`, the stream is `S`, `a`, `S`, `ε`: parents first, and each node says how
//! many children it has. An [`Outline`] turns that into each node's place: `S` is the root, `a` and the
//! second `S` are its children, and `ε` is under that.
//!
//! [`Node::of`] and `stream` are all that know an engine's events. An engine that makes children first
//! has to be put into this order there, and then no view changes.

mod forest;
mod node;
mod outline;
mod rightmost;
mod stream;
#[cfg(test)]
mod tests;

pub(crate) use forest::{Forest, Placed};
pub(crate) use node::Node;
pub(crate) use outline::{Ancestor, Outline};
pub(crate) use rightmost::rightmost;
pub(crate) use stream::for_each;
