//! The disputed cells that a run has come through, and what their other actions would have made of the input.

use super::glr::{self, Allowed};
use crate::grammar::{Symbol, TerminalId};
use crate::limits;
use crate::lr::{Action, StateId, Table};
use crate::machine::{Event, Machine, Setup, Step, Token};

/// A step at a cell with several actions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Decision {
    pub step: Step,
    pub state: StateId,
    pub token: Token,
    /// The action that was taken. `%nonassoc` takes none.
    pub taken: Option<Action>,
    /// Another action of the cell after which the input can be accepted, if there is one.
    pub rival: Option<Action>,
}

/// A run up to its first error or its verdict.
struct Walk<'a> {
    table: &'a Table,
    /// All the tokens of the input, with its end.
    tokens: Vec<TerminalId>,
    /// Each decision, with the machine as it was before it.
    visits: Vec<(Decision, Machine)>,
    budget: usize,
}

impl<'a> Walk<'a> {
    /// `None` if the input is too long or has a lexical error, or if the table has no disputed cell.
    fn of(setup: &'a Setup) -> Option<Self> {
        let table = setup.language.lr.as_ref().filter(|table| table.disputes().next().is_some())?;
        (setup.input.text.len() <= limits::DECIDED_BYTES).then_some(())?;
        let mut machine = Machine::new(setup.clone());
        let tokens: Vec<_> = machine.tokens().map(|token| token.terminal).collect();
        (tokens.last() == Some(&setup.language.grammar.end())).then_some(())?;
        let (mut visits, mut before) = (Vec::new(), machine.clone());
        while let Some(event) = machine.step_past_transitions(Step::MAX) {
            let cell = machine
                .action_cell(&event)
                .and_then(|(state, terminal)| Some((state, table.dispute(state, terminal)?)));
            if let Some(((state, cell), token)) =
                cell.zip(event.token().or(before.ahead().front().copied()))
            {
                let reduced =
                    event.production().filter(|&production| production != table.rules.start);
                let taken = cell
                    .actions
                    .iter()
                    .copied()
                    .find(|action| !event.is_error() && action.production() == reduced);
                visits.push((
                    Decision { step: machine.steps(), state, token, taken, rival: None },
                    before,
                ));
            }
            if event.is_error() || matches!(event, Event::Verdict(_)) {
                break;
            }
            before = machine.clone();
        }
        Some(Self { table, tokens, visits, budget: limits::DECIDING_WORK })
    }

    /// Whether the input can be accepted from the `visit` with this index, after `first` if that is given.
    fn can_accept(
        &mut self,
        visit: usize,
        first: Option<Action>,
        allowed: Allowed,
    ) -> Option<bool> {
        let (machine, rules) = (&self.visits[visit].1, &self.table.rules);
        let (mut stack, mut read): (Vec<StateId>, _) =
            (machine.states_below(0).collect(), machine.counts().matched as usize);
        stack.reverse();
        match first {
            Some(Action::Shift(to)) => {
                read = (read + 1).min(self.tokens.len() - 1);
                stack.push(to)
            }
            Some(Action::Reduce(production)) => {
                stack.truncate(stack.len() - rules.rhs(production).len());
                stack.push(
                    self.table.target(
                        *stack.last()?,
                        Symbol::Nonterminal(rules.grammar.lhs(production)),
                    )?,
                );
            }
            Some(Action::Accept) => return Some(true),
            None => {}
        }
        glr::can_accept(self.table, &stack, self.tokens.get(read..)?, allowed, &mut self.budget)
    }

    /// The decision of a `visit`, with its rival.
    fn decided(&mut self, visit: usize, allowed: Allowed) -> Option<Decision> {
        let decision = self.visits[visit].0;
        let cell = self.table.dispute(decision.state, decision.token.terminal)?;
        for &action in if allowed == Allowed::All { &cell.actions } else { &cell.left } {
            if Some(action) != decision.taken && self.can_accept(visit, Some(action), allowed)? {
                return Some(Decision { rival: Some(action), ..decision });
            }
        }
        Some(decision)
    }
}

/// The run's first decision at each disputed cell, or else the first there that has a rival. With `only_conflicts`,
/// precedence is taken as meant. The list ends where the limit of work is reached.
pub(crate) fn decisions(setup: &Setup, only_conflicts: bool) -> Vec<Decision> {
    let has_any = |table: &Table| !only_conflicts || table.conflicts().next().is_some();
    let Some(mut walk) =
        setup.language.lr.as_deref().filter(|table| has_any(table)).and_then(|_| Walk::of(setup))
    else {
        return Vec::new();
    };
    let (mut found, allowed) = (
        Vec::<Decision>::new(),
        if only_conflicts { Allowed::LeftByPrecedence } else { Allowed::All },
    );
    for visit in 0..walk.visits.len() {
        let Decision { state, token, .. } = walk.visits[visit].0;
        let known = found
            .iter()
            .position(|known| (known.state, known.token.terminal) == (state, token.terminal));
        let is_wanted = !only_conflicts
            || walk.table.dispute(state, token.terminal).is_some_and(|cell| cell.is_conflict());
        if !is_wanted || known.is_some_and(|at| found[at].rival.is_some()) {
            continue;
        }
        match (walk.decided(visit, allowed), known) {
            (None, _) => break,
            (Some(decision), None) => found.push(decision),
            (Some(decision), Some(at)) if decision.rival.is_some() => found[at] = decision,
            _ => {}
        }
    }
    found.sort_by_key(|decision| decision.step);
    found
}

/// For a run with an error: the decision that lost the input, if the grammar derives it. `Some(None)` says that it
/// does not. A stack that can't lead to acceptance never leads to one that can, so the decision is found by halving.
pub(crate) fn fatal_decision(setup: &Setup) -> Option<Option<Decision>> {
    let mut walk = Walk::of(setup)?;
    // A conflict is blamed before a precedence line, which is more likely to be meant.
    for allowed in [Allowed::LeftByPrecedence, Allowed::All] {
        if walk.visits.is_empty() || !walk.can_accept(0, None, allowed)? {
            continue;
        }
        let (mut alive, mut dead) = (0, walk.visits.len());
        while alive + 1 < dead {
            let middle = alive.midpoint(dead);
            if walk.can_accept(middle, None, allowed)? { alive = middle } else { dead = middle }
        }
        return walk.decided(alive, allowed).filter(|decision| decision.rival.is_some()).map(Some);
    }
    Some(None)
}
