//! A finished command, and the facts about the run by which a replay is checked.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Command;
use crate::grammar::Stored;
use crate::machine::{Event, Machine, Step};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Entry {
    /// When it was given, from the start of the session.
    pub ms: u64,
    #[serde(flatten)]
    pub command: Command,
    /// The grammar that it led to, if that is another.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub resolved: Option<Arc<Stored>>,
    /// It was a long move, and the user stopped it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub stopped: bool,
    /// Where it led. Commands about the view have none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub state: Option<Mark>,
}

/// Only what the contract fixes, so that later releases come to the same.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mark {
    pub step: Step,
    pub event: String,
    /// Bytes that the lexer has read, and tokens that the parser has matched.
    pub read: usize,
    pub matched: u64,
    pub top: String,
    pub height: usize,
    pub errors: u64,
}

impl Mark {
    pub fn of(machine: &Machine, event: Option<Event>) -> Self {
        let (grammar, counts) = (&machine.setup().language.grammar, machine.counts());
        let event = match event {
            None => "start".into(),
            Some(Event::Expand { production, .. }) => format!("expand {}", production.number()),
            Some(Event::Token { token, .. }) => {
                format!("token {}", grammar.terminals[token.terminal].name)
            }
            Some(Event::Verdict(verdict)) => verdict.to_string(),
            Some(Event::Read { .. }) => "read".into(),
            Some(Event::Skip { .. }) => "skip".into(),
            Some(Event::Match { .. }) => "match".into(),
            Some(event) if event.is_error() => "error".into(),
            Some(_) => "recovery".into(),
        };
        Self {
            step: counts.steps,
            event,
            read: machine.scanner().position,
            matched: counts.matched,
            top: grammar.name(machine.stack().top().symbol).into(),
            height: machine.stack().len(),
            errors: counts.errors,
        }
    }
}
