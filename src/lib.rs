//! A time-travel debugger for top-down parsers. This library is its engine: load a grammar, ask
//! about it, step through a parse and seek in it.
//!
//! ```
//! use parsestep::{Event, Grammar, LexerRecovery, ParserRecovery, Verdict};
//!
//! let grammar = Grammar::read("S -> ( S ) S | ε")?;
//! assert!(grammar.is_ll1());
//! assert_eq!(grammar.follow("S"), Some(vec![")", "$"]));
//!
//! let mut run = grammar.run("(()", LexerRecovery::Off, ParserRecovery::Phrase);
//! while run.step().is_some_and(|event| event != Event::Error) {}
//! assert_eq!(run.stack().collect::<Vec<_>>(), [")", "S", "$"]);
//! assert_eq!(run.step(), Some(Event::Recovery));
//!
//! run.seek(u64::MAX);
//! assert_eq!(run.verdict(), Some(Verdict::Recovered));
//! run.seek(0);
//! assert_eq!(run.stack().collect::<Vec<_>>(), ["S", "$"]);
//! # Ok::<(), parsestep::GrammarError>(())
//! ```

mod analysis;
mod api;
mod cli;
mod descent;
mod diagnosis;
mod general;
mod grammar;
mod guess;
mod id;
mod lexer;
mod limits;
mod lr;
mod machine;
mod notation;
mod progress;
mod recording;
mod report;
mod rewrite;
mod sentences;
mod session;
mod source;
#[cfg(test)]
mod testing;
mod timeline;
mod tree;
mod tui;

pub use api::{Event, Grammar, GrammarError, Run};
#[doc(hidden)]
pub use cli::main;
pub use grammar::Parser;
pub use machine::{LexerRecovery, ParserRecovery, Verdict};
