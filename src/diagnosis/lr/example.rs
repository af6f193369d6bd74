//! A sentence that brings the parser to a cell and takes one action there. Each is checked on the table.

use std::sync::Arc;

use super::stacks::Stacks;
use crate::diagnosis::Run;
use crate::diagnosis::search::Piece;
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::lr::{Action, StateId, Table};
use crate::machine::{Choice, Language, Settings, Step};
use crate::source::Source;

#[derive(Clone, Debug)]
pub(crate) struct Example {
    pub action: Action,
    pub tokens: Vec<TerminalId>,
    /// How many of the tokens come before the conflict.
    pub place: usize,
    /// The short form, with nonterminals: the symbols before the conflict, and those from it on.
    pub form: [Vec<Symbol>; 2],
    /// The leftmost derivation of its tree.
    pub derivation: Vec<ProductionId>,
    /// The parser's actions before the conflict: the production of each reduction, and `None` for a shift.
    pub way: Vec<Option<ProductionId>>,
    /// Whether its tree needs an action that precedence has taken out of some cell.
    pub defies_precedence: bool,
    /// Whether the parser accepts the tokens when nothing is picked.
    pub is_accepted: bool,
}

impl Example {
    /// The sentence of the symbols `before` the conflict in `state` and the pieces `after` it.
    /// `None` if it is too long, or if the table can't be made to parse it so.
    pub(super) fn new(
        stacks: &Stacks,
        state: StateId,
        before: &[Symbol],
        after: &[Piece],
    ) -> Option<Self> {
        let (table, yields) = (stacks.table, stacks.yields);
        let first =
            yields.expanded(&before.iter().copied().map(Piece::Symbol).collect::<Vec<_>>())?;
        let pieces = [&first[..], &yields.expanded(after)?].concat();
        let (tokens, grammar) = (yields.tokens(&pieces), &table.rules.grammar);
        let (mut stack, mut read, mut taken, mut defies_precedence) =
            (vec![StateId::default()], 0, None, false);
        for (at, piece) in pieces.iter().enumerate() {
            let (top, next) = (*stack.last()?, tokens.get(read).copied().unwrap_or(grammar.end()));
            let action = table
                .choices(top, next)
                .find(|action| action.production() == piece.production())?;
            (piece.symbol().is_none_or(|symbol| symbol == Symbol::Terminal(next))).then_some(())?;
            defies_precedence |=
                table.dispute(top, next).is_some_and(|cell| !cell.left.contains(&action));
            taken = taken.or((at == first.len() && top == state).then_some(action));
            read += usize::from(perform(table, &mut stack, action)?);
        }
        let shown = |symbol: &Symbol| !table.rules.sets.is_nullable(*symbol);
        let mut rest: Vec<_> =
            after.iter().filter_map(|piece| piece.symbol()).filter(shown).collect();
        rest.truncate(rest.len().saturating_sub(1).max(1));
        Some(Self {
            action: taken?,
            place: yields.tokens(&first).len(),
            form: [before.to_vec(), rest],
            derivation: yields.leftmost(&pieces),
            way: first.iter().map(|piece| piece.production()).collect(),
            defies_precedence,
            is_accepted: accepts(table, &tokens),
            tokens,
        })
    }

    /// The way to the conflict on `text`, which has to read as the example's tokens.
    pub fn run(&self, language: &Arc<Language>, text: String) -> Option<Run> {
        let (mut machine, mut way) =
            (language.machine(Source::new("", &text), Settings::default()), self.way.iter());
        loop {
            let before = machine.clone();
            let event = machine.step_past_transitions(Step::MAX)?;
            if machine.action_cell(&event).is_none() {
                continue;
            }
            let mut settings = machine.setup().settings.clone();
            let Some(&wanted) = way.next() else {
                return Some(Run { text, choices: settings.choices, step: machine.steps() });
            };
            if event.is_error() || event.production() != wanted {
                settings
                    .choices
                    .insert(machine.steps(), wanted.map_or(Choice::Shift, Choice::Production));
                machine = before.under(&before.setup().with(settings));
                machine.step_past_transitions(Step::MAX);
            }
        }
    }
}

/// Takes `action` on `stack`. True if that uses a token up.
fn perform(table: &Table, stack: &mut Vec<StateId>, action: Action) -> Option<bool> {
    match action {
        Action::Shift(to) => stack.push(to),
        Action::Reduce(production) => {
            stack.truncate(stack.len().checked_sub(table.rules.rhs(production).len())?);
            stack.push(table.goto(*stack.last()?, table.rules.grammar.lhs(production))?);
        }
        Action::Accept => {}
    }
    Some(action.production().is_none())
}

/// A parser that takes this many actions for one token of an example is taken to go on for ever.
const MOST_ACTIONS: usize = 2_000;

/// Whether the parser accepts `tokens` when nothing is picked.
pub(super) fn accepts(table: &Table, tokens: &[TerminalId]) -> bool {
    let (mut stack, mut read, end) = (vec![StateId::default()], 0, table.rules.grammar.end());
    for _ in 0..MOST_ACTIONS * (tokens.len() + 1) {
        let action = stack
            .last()
            .and_then(|&top| table.action(top, tokens.get(read).copied().unwrap_or(end)));
        match action
            .filter(|&action| action != Action::Accept)
            .and_then(|action| perform(table, &mut stack, action))
        {
            Some(is_used) => read += usize::from(is_used),
            None => return action == Some(Action::Accept),
        }
    }
    false
}
