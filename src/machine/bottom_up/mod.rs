//! The bottom-up engine: the LR algorithm, one step at a time.
//!
//! A token from the feed goes in, and one [`Event`] comes out. Under `S → ( S ) | x` on the input `x`, the
//! stack `0` becomes `0 3` by a shift, `0` again by the reduction of `S → x`, and `0 1` by the goto on `S`.
//!
//! `probe` tries a token on a stack without changing it. `recovery` has the modes that need the stack,
//! `yacc` has the one that runs a grammar's `error` productions, and `batch` is the fast path.

mod batch;
mod loops;
mod probe;
mod recovery;
#[cfg(test)]
mod tests;
mod yacc;

pub(super) use batch::Dense;

use super::event::{BottomUpEvent, Event, Limit, Verdict};
use super::feed::Context;
use super::incident::{Incident, Turn};
use super::settings::Choice;
use super::stack::Stack;
use crate::analysis::TerminalSet;
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::limits;
use crate::lr::{Action, StateId, Table};
use loops::Loops;
use probe::Probe;
use std::sync::Arc;
use yacc::Yacc;

/// The states, with the first at the bottom. Each other state stands for the symbol that leads to it.
pub(crate) type StateStack = Stack<StateId, ()>;

/// What the engine does next.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Phase {
    /// It looks the next token up in the ACTION table.
    #[default]
    Acting,
    /// It has reduced to this rule, and takes the goto.
    Going(NonterminalId),
    /// `sync` pops the stack down to this height, and then takes the goto on this rule.
    Syncing(usize, NonterminalId),
    /// `yacc` pops the stack until a state shifts `error`.
    Unwinding,
}

/// What has happened since the parser came to its lookahead.
#[derive(Clone, Debug, Default, PartialEq)]
struct SinceShift {
    /// The stack before the first reduction. What could come next is asked of that stack.
    stack: Option<StateStack>,
    loops: Loops,
    empty_reductions: usize,
    /// During recovery: a probe has shown that the lookahead will be shifted.
    is_cleared: bool,
}

#[derive(Clone, Debug)]
pub(super) struct BottomUp {
    pub table: Arc<Table>,
    pub stack: StateStack,
    phase: Phase,
    since_shift: SinceShift,
    /// The syntax error being recovered from.
    pub incident: Option<Incident>,
    pub yacc: Yacc,
}

impl PartialEq for BottomUp {
    fn eq(&self, other: &Self) -> bool {
        (&self.stack, self.phase, &self.since_shift, self.incident, self.yacc)
            == (&other.stack, other.phase, &other.since_shift, other.incident, other.yacc)
    }
}

impl BottomUp {
    pub fn new(table: Arc<Table>) -> Self {
        let (phase, since_shift, yacc) = Default::default();
        let stack = StateStack::new(&[StateId::default()]);
        Self { table, stack, phase, since_shift, incident: None, yacc }
    }

    /// The symbol that `state` stands for on the stack. The first state has `$`.
    pub fn symbol(&self, state: StateId) -> Symbol {
        self.table.symbol(state).unwrap_or(Symbol::Terminal(self.table.rules.grammar.end()))
    }

    /// Between a reduction and its goto: the rule that was reduced to.
    pub fn reduced(&self) -> Option<NonterminalId> {
        if let Phase::Going(rule) = self.phase { Some(rule) } else { None }
    }

    pub fn step(&mut self, context: &mut Context) -> Turn {
        let state = self.stack.top();
        match self.phase {
            Phase::Acting => {}
            Phase::Going(rule) => return self.go(context, rule).into(),
            Phase::Syncing(height, rule) => return self.sync_to(context, height, rule).into(),
            Phase::Unwinding => return self.unwind(context).into(),
        }
        if let Some(event) =
            self.clear_lookahead(context).or_else(|| context.supply(1, self.symbol(state)))
        {
            return event.into();
        } else if self.is_held_back(context) {
            return self.fail(context);
        }
        let picked = self.picked(context);
        let Some(action) = picked.or(self.table.action(state, context.lookahead().terminal)) else {
            return self.fail(context);
        };
        if picked.is_some() {
            // The table's own choice may have gone round, and the user's need not.
            self.since_shift.loops = Loops::default();
        }
        let (is_picked, rules) = (picked.is_some(), &self.table.rules);
        match action {
            Action::Shift(to) => self.shift(context, to, is_picked),
            Action::Reduce(production) => self.reduce(context, production, is_picked),
            // A grammar that has its own `S' → S` gets that node in its tree.
            Action::Accept if rules.is_start_written() => {
                self.reduce(context, rules.start, is_picked)
            }
            Action::Accept => accept(context),
        }
        .into()
    }

    /// The action that the user has picked for this step, if the cell has it.
    fn picked(&self, context: &Context) -> Option<Action> {
        let wanted = match context.setup.settings.choices.get(&(context.counts.steps + 1))? {
            Choice::Production(production) => Some(*production),
            Choice::Shift => None,
            Choice::Mode(_) | Choice::Repair(_) => return None,
        };
        let dispute = self.table.dispute(self.stack.top(), context.lookahead().terminal)?;
        dispute.actions.iter().copied().find(|action| action.production() == wanted)
    }

    fn shift(&mut self, context: &mut Context, to: StateId, is_picked: bool) -> Event {
        let (token, from) = (context.lookahead(), self.stack.top());
        if self.stack.len() >= limits::STACK {
            return Event::OverLimit { limit: Limit::Nesting, token };
        } else if token.terminal == self.table.rules.grammar.end() {
            // The end of input stays the lookahead, so shifting it can go on for ever too.
            self.since_shift.stack.get_or_insert_with(|| self.stack.clone());
            if self.since_shift.loops.comes_round(self.stack.len(), from, to) {
                return Event::BottomUp(BottomUpEvent::Loop { token, state: from });
            }
        } else {
            context.consume();
            self.since_shift = SinceShift::default();
            if self.yacc.count_shift() {
                self.incident.take_if(|incident| incident.is_ended_by(token));
            }
        }
        self.push(to);
        Event::BottomUp(BottomUpEvent::Shift { token, from, to, is_picked })
    }

    fn reduce(&mut self, context: &Context, production: ProductionId, is_picked: bool) -> Event {
        let (token, state) = (context.lookahead(), self.stack.top());
        let grammar = &context.setup.language.grammar;
        let (rule, length) = (grammar.lhs(production), grammar.rhs(production).len());
        self.since_shift.empty_reductions += usize::from(length == 0);
        if self.since_shift.empty_reductions > limits::IDLE_EXPANSIONS {
            return Event::OverLimit { limit: Limit::IdleExpansions(rule), token };
        }
        self.since_shift.stack.get_or_insert_with(|| self.stack.clone());
        (0..length).for_each(|_| _ = self.stack.pop());
        self.stack.touch(self.stack.len());
        self.phase = Phase::Going(rule);
        self.run_action(state, production);
        Event::BottomUp(BottomUpEvent::Reduce { production, token, state, is_picked })
    }

    fn go(&mut self, context: &Context, rule: NonterminalId) -> Event {
        let (token, from) = (context.lookahead(), self.stack.top());
        // Only the start symbol of a grammar that its author has augmented has no goto.
        let Some(to) = self.table.goto(from, rule) else { return accept(context) };
        if self.since_shift.loops.comes_round(self.stack.len(), from, to) {
            return Event::BottomUp(BottomUpEvent::Loop { token, state: from });
        }
        self.push(to);
        Event::BottomUp(BottomUpEvent::Goto { rule, token, from, to })
    }

    fn push(&mut self, state: StateId) {
        self.stack.touch(self.stack.len());
        self.stack.push(state);
        self.phase = Phase::Acting;
    }

    /// The terminals that could have continued the input, whatever has been reduced since the last shift.
    pub fn expected(&self) -> TerminalSet {
        let mut probe =
            Probe::new(&self.table, self.since_shift.stack.as_ref().unwrap_or(&self.stack));
        let terminals = self.table.rules.grammar.terminal_ids();
        terminals.filter(|&terminal| probe.takes(0, None, &[terminal])).collect()
    }
}

fn accept(context: &Context) -> Event {
    Event::Verdict(if context.counts.errors > 0 { Verdict::Recovered } else { Verdict::Accepted })
}
