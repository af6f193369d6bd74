//! Procedures, in no language yet.

use std::collections::BTreeSet;

use super::names::Names;
use crate::analysis::recursion::Position;
use crate::grammar::{NonterminalId, ProductionId, TerminalId};

/// A point that the machine can be at, in the user's own rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    Entry(NonterminalId),
    Expansion(ProductionId),
    Symbol(Position),
    Error(NonterminalId),
}

#[derive(Clone, PartialEq)]
pub(super) struct Set {
    pub members: Vec<TerminalId>,
    /// The name of the set's constant, if the set is too long to write out.
    pub name: Option<String>,
}

/// What can come after a symbol where it stands. Recovery needs it to tell what was expected.
#[derive(Clone)]
pub(super) struct After {
    pub set: Set,
    /// Whatever can come after the calling procedure can come here too.
    pub is_open: bool,
}

/// Skips to a token that a rule can start with, or that can follow it.
pub(super) struct Guard {
    pub first: Set,
    pub follow: Set,
    /// There if the rule can vanish.
    pub after: Option<After>,
}

pub(super) struct Call {
    pub name: String,
    /// The called procedure is given the node so far, and gives it back.
    pub extends: bool,
    pub after: Option<After>,
}

pub(super) enum Condition {
    /// Any one of these clauses holds. A clause has a set for the next token, then a set for the token
    /// after that, and so on.
    Ahead(Vec<Vec<Set>>),
    Synced(Guard),
}

pub(super) enum Step {
    /// Makes the procedure's node, for this rule.
    Open(NonterminalId),
    /// Makes the call's result the node.
    Become(Call),
    Add(Call),
    Expect(TerminalId),
    /// Makes the node the first child of a new one.
    Wrap,
    Derive(ProductionId),
    /// Keeps the derivation's length, in the variable of this number.
    Mark(usize),
    /// Puts a production in at a mark.
    Insert(usize, ProductionId),
    Sync(Guard),
    Fail,
    Break,
    If(Vec<(Condition, Block)>, Block),
    While(Condition, Block),
    Loop(Block),
}

pub(super) struct Statement {
    pub step: Step,
    pub places: Vec<Place>,
}

pub(super) type Block = Vec<Statement>;

pub(super) struct Procedure {
    pub name: String,
    pub extends: bool,
    pub takes_after: bool,
    pub body: Block,
}

pub(super) struct Code {
    pub names: Names,
    pub procedures: Vec<Procedure>,
    pub start: Call,
    /// The sets that are declared as named constants.
    pub sets: Vec<Set>,
    /// The members of all sets.
    pub tested: BTreeSet<TerminalId>,
    pub recovers: bool,
}

impl Step {
    pub fn at(self, places: impl IntoIterator<Item = Place>) -> Statement {
        Statement { step: self, places: places.into_iter().collect() }
    }
}

/// Calls `each` with every statement at any depth, in the order in which they are written.
pub(super) fn visit<'a>(block: &'a Block, each: &mut impl FnMut(&'a Statement)) {
    for statement in block {
        each(statement);
        match &statement.step {
            Step::If(branches, otherwise) => branches
                .iter()
                .map(|(_, body)| body)
                .chain([otherwise])
                .for_each(|body| visit(body, each)),
            Step::While(_, body) | Step::Loop(body) => visit(body, each),
            _ => {}
        }
    }
}
