//! A time-travel debugger for top-down parsers.
#![allow(dead_code, unused_imports)]

mod analysis;
mod grammar;
mod id;
mod limits;
mod source;
