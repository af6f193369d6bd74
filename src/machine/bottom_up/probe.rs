//! Tries tokens on a stack without changing it: for expected sets, for recovery, and for the search for repairs.

use rustc_hash::FxHashMap;

use super::StateStack;
use super::loops::Loops;
use crate::grammar::TerminalId;
use crate::lr::{Action, StateId, Table};
use crate::machine::repair::{Budget, Configurations};
use crate::{limits, progress};

/// A stack: the engine's, less some states from its top, and then some others.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Variant {
    popped: usize,
    pushed: Vec<StateId>,
}

pub(super) struct Probe<'a> {
    table: &'a Table,
    /// The engine's stack from the top down, as far as it has been needed, and the rest of it.
    base: Vec<StateId>,
    unread: Box<dyn Iterator<Item = StateId> + 'a>,
    height: usize,
    /// The stacks that a search has come to. Equal stacks have one id, which is their index.
    variants: Vec<Variant>,
    ids: FxHashMap<Variant, usize>,
}

impl<'a> Probe<'a> {
    pub fn new(table: &'a Table, stack: &'a StateStack) -> Self {
        let (unread, height) = (Box::new(stack.entries_below(0)), stack.len());
        let (base, ids) = Default::default();
        Self { table, base, unread, height, variants: vec![Variant::default()], ids }
    }

    /// The state that is this far below the top of the engine's stack.
    pub fn state(&mut self, depth: usize) -> Option<StateId> {
        let missing = (depth + 1).saturating_sub(self.base.len());
        self.base.extend(self.unread.by_ref().take(missing));
        self.base.get(depth).copied()
    }

    /// Whether the parser shifts all of `terminals`, after popping some states and perhaps pushing one.
    /// To take the end of input is to accept.
    pub fn takes(
        &mut self,
        popped: usize,
        pushed: Option<StateId>,
        terminals: &[TerminalId],
    ) -> bool {
        let mut stack = Variant { popped, pushed: pushed.into_iter().collect() };
        let mut work = (self.height + limits::IDLE_EXPANSIONS) as u64;
        progress::tick();
        terminals.iter().all(|&terminal| self.take(&mut stack, terminal, &mut work).is_some())
    }

    fn top(&mut self, stack: &Variant) -> Option<StateId> {
        stack.pushed.last().copied().or_else(|| self.state(stack.popped))
    }

    /// Brings `stack` to after the shift of `terminal`. Each action takes one unit from `work`.
    fn take(&mut self, stack: &mut Variant, terminal: TerminalId, work: &mut u64) -> Option<()> {
        let (table, mut loops) = (self.table, Loops::default());
        let grammar = &table.rules.grammar;
        loop {
            *work = work.checked_sub(1)?;
            let (to, is_taken) = match table.action(self.top(stack)?, terminal)? {
                Action::Accept => return Some(()),
                Action::Shift(to) => (to, terminal != grammar.end()),
                Action::Reduce(production) => {
                    let length = grammar.rhs(production).len();
                    stack.popped += length.saturating_sub(stack.pushed.len());
                    stack.pushed.truncate(stack.pushed.len().saturating_sub(length));
                    (table.goto(self.top(stack)?, grammar.lhs(production))?, false)
                }
            };
            let (from, height) =
                (self.top(stack)?, self.height - stack.popped + stack.pushed.len());
            match stack.popped.checked_sub(1) {
                // Pushing a popped state again gives the engine's own stack, and so the same id.
                Some(depth) if stack.pushed.is_empty() && self.state(depth) == Some(to) => {
                    stack.popped = depth
                }
                _ => stack.pushed.push(to),
            }
            if is_taken {
                return Some(());
            }
            (!loops.comes_round(height, from, to)).then_some(())?;
        }
    }
}

impl Configurations for Probe<'_> {
    type Id = usize;

    fn first(&self) -> usize {
        0
    }

    fn feed(&mut self, from: usize, terminal: TerminalId, budget: &mut Budget) -> Option<usize> {
        let (mut stack, mut work) = (self.variants[from].clone(), budget.left());
        let taken = self.take(&mut stack, terminal, &mut work);
        budget.spent += budget.left() - work;
        taken?;
        Some(*self.ids.entry(stack).or_insert_with_key(|stack| {
            self.variants.push(stack.clone());
            self.variants.len() - 1
        }))
    }
}
