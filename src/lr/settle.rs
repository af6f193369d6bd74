//! Decides a cell of the ACTION table that has several actions, as yacc does.
//!
//! Precedence settles a shift against a reduction. What it leaves is a conflict, which a shift wins, and else
//! the earliest production.

use std::cmp::Ordering;

use super::automaton::StateId;
use crate::grammar::{Grammar, Grouping, Precedence, ProductionId, TerminalId, Tool};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
}

impl Action {
    pub fn production(self) -> Option<ProductionId> {
        if let Action::Reduce(production) = self { Some(production) } else { None }
    }

    /// The number that picks the action at a conflict: the production's, or 0 for a shift.
    pub fn number(self) -> usize {
        self.production().map_or(0, ProductionId::number)
    }
}

impl std::fmt::Display for Action {
    /// The textbook's short form: `s5`, `r2` or `acc`.
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Action::Shift(state) => write!(f, "s{state}"),
            Action::Reduce(production) => write!(f, "r{}", production.number()),
            Action::Accept => f.write_str("acc"),
        }
    }
}

/// What precedence says of a token against a production.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ruling {
    TokenIsTighter,
    ProductionIsTighter,
    /// They are on one level, which groups in this way.
    SameLevel(Grouping),
}

/// A cell with several actions.
#[derive(Clone, Debug)]
pub(crate) struct Dispute {
    pub terminal: TerminalId,
    /// All its actions: the shift first, and then the reductions by rank.
    pub actions: Vec<Action>,
    /// The actions that precedence has left. More than one make a conflict.
    pub left: Vec<Action>,
    /// What precedence said of each production that it was asked about.
    pub rulings: Vec<(ProductionId, Ruling)>,
    /// The action that is taken. `%nonassoc` leaves none, which makes the cell an error.
    pub winner: Option<Action>,
}

impl Dispute {
    pub(super) fn settled(grammar: &Grammar, terminal: TerminalId, actions: Vec<Action>) -> Self {
        let (mut left, mut rulings, mut is_error) = (actions.clone(), Vec::new(), false);
        for production in actions.iter().filter_map(|action| action.production()) {
            // Once the shift has lost, later productions have nothing to be weighed against.
            let Some(shift) = left.first().copied().filter(|first| first.production().is_none())
            else {
                break;
            };
            let Some(ruling) = rule_on(grammar, terminal, production) else { continue };
            let reduce = Action::Reduce(production);
            let losers: &[Action] = match ruling {
                Ruling::TokenIsTighter | Ruling::SameLevel(Grouping::Right) => &[reduce],
                Ruling::ProductionIsTighter | Ruling::SameLevel(Grouping::Left) => &[shift],
                Ruling::SameLevel(Grouping::Never) => &[shift, reduce],
                Ruling::SameLevel(Grouping::Unstated) => continue,
            };
            left.retain(|action| !losers.contains(action));
            is_error |= losers.len() == 2;
            rulings.push((production, ruling));
        }
        let winner = left.first().copied().filter(|_| !is_error);
        Self { terminal, actions, left, rulings, winner }
    }

    pub fn is_conflict(&self) -> bool {
        self.left.len() > 1
    }

    /// The cell's shift/reduce conflicts and its reduce/reduce conflicts, as bison counts them.
    pub fn counts(&self) -> [usize; 2] {
        let reductions = self.left.iter().filter(|action| action.production().is_some()).count();
        [usize::from(reductions > 0 && reductions < self.left.len()), reductions.saturating_sub(1)]
    }
}

/// Bison needs a precedence on both sides. PLY and CUP take a side with none for the loosest of all.
fn rule_on(grammar: &Grammar, terminal: TerminalId, production: ProductionId) -> Option<Ruling> {
    let sides =
        [grammar.terminals[terminal].precedence, grammar.productions[production].precedence];
    let needs_both =
        grammar.generator.as_ref().is_none_or(|generator| generator.wishes.tool == Tool::Bison);
    if needs_both && sides.contains(&None) {
        return None;
    }
    let [token, rule] = sides.map(|side| side.map(|Precedence { level, .. }| level));
    Some(match token.cmp(&rule) {
        Ordering::Greater => Ruling::TokenIsTighter,
        Ordering::Less => Ruling::ProductionIsTighter,
        Ordering::Equal => Ruling::SameLevel(sides[0]?.grouping),
    })
}
