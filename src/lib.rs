//! A time-travel debugger for top-down parsers.
#![allow(dead_code, unused_imports)]

mod analysis;
mod diagnosis;
mod grammar;
mod id;
mod lexer;
mod limits;
mod machine;
mod report;
mod rewrite;
mod source;
mod timeline;
