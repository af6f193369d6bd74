//! The one type of every flaw: how it is found, how much it counts, and what the user is told of it.

use super::case::{Case, Group, Terminal};
use crate::notation::plain::model::sides::RawRule;
use crate::notation::syntax::Atom;
use crate::source::Span;

pub(crate) struct Flaw {
    /// What each of the flaw's places adds to the cost of a draft. A flaw of weight 0 is only worth a
    /// warning.
    pub weight: usize,
    pub find: Detector,
    pub warning: Warning,
}

pub(crate) enum Detector {
    /// Gives the flaw's places in the whole draft.
    Places(fn(&Case) -> Vec<Span>),
    /// Says how many times a raw rule has the flaw. Its place is the rule's name.
    Rule(fn(&Case, &RawRule) -> usize),
    /// Says whether a terminal without quotes has the flaw. A symbol has only the first flaw that fits it.
    Terminal(fn(&Case, Terminal) -> bool),
    /// Says whether any other symbol has the flaw.
    Symbol(fn(&Case, &Atom, Span) -> bool),
    /// Says whether one of EBNF's groups has the flaw.
    Group(fn(&Case, Group) -> bool),
    /// The places are those of the annotations that the reading keeps.
    Annotations,
}

/// What to say if the chosen reading has the flaw at a place. It is `None` where a directive has settled
/// the question.
pub(crate) type Warning = fn(&Case, Span) -> Option<Wording>;

pub(super) const NO_WARNING: Warning = |_, _| None;

pub(crate) struct Wording {
    /// The kind of an annotation takes the place of `{}`.
    pub message: &'static str,
    pub help: &'static str,
    /// The warning is about a bare sign, and is not given where another warning starts at that sign.
    pub is_of_sign: bool,
}

impl Wording {
    pub fn new(message: &'static str, help: &'static str) -> Self {
        Self { message, help, is_of_sign: false }
    }

    pub fn of_sign(message: &'static str, help: &'static str) -> Self {
        Self { message, help, is_of_sign: true }
    }
}

pub(super) const LIKE_EPSILON: Warning = |case, _| {
    (case.page.stated.epsilon.is_none()).then_some(Wording::new(
        "this looks like the empty string, but is read as a terminal",
        "if it is that, write ε for it, or name it in a line %epsilon",
    ))
};
pub(super) const LIKE_ACTION: Warning = |_, _| {
    Some(Wording::new(
        "this looks like an action symbol, but is read as a terminal",
        "put it in quotes if it is one, and else remove it",
    ))
};
