//! The ACTION and GOTO table, with its conflicts settled.
//!
//! Cells are not stored one by one. A row is its state's transitions and reductions, the few cells that are
//! disputed, and perhaps a default reduction.

use std::sync::Arc;

use super::automaton::{self, State, StateId, TooLarge};
use super::items::Item;
use super::rules::Rules;
use super::settle::{Action, Dispute};
use super::{canonical, lalr};
use crate::analysis::TerminalSet;
use crate::grammar::{
    Algorithm, DefaultReductions, Grammar, NonterminalId, Parser, ProductionId, Symbol, TerminalId,
};
use crate::progress;

#[derive(Debug)]
struct Row {
    state: State,
    /// The disputed cells, sorted by their terminals.
    disputes: Vec<Dispute>,
    /// The action for every terminal that has no other.
    default: Option<Action>,
}

#[derive(Debug)]
pub(crate) struct Table {
    pub parser: Parser,
    pub rules: Rules,
    rows: Vec<Row>,
    /// How many states the parser can reach. After them come those that precedence has cut off, which only
    /// the user's pick of a losing shift leads to.
    reachable: usize,
}

/// The states of `parser`, each with the terminals that it reduces on. `cores` are the LR(0) states.
pub(super) fn with_lookaheads(
    rules: &Rules,
    mut cores: Vec<State>,
    parser: Parser,
) -> Result<Vec<State>, TooLarge> {
    let grammar = &rules.grammar;
    match parser {
        Parser::Ll | Parser::Lr0 => {
            let all: TerminalSet = grammar.terminal_ids().collect();
            automaton::reduce_on(rules, &mut cores, |_| all.clone())
        }
        Parser::Slr => automaton::reduce_on(rules, &mut cores, |production| {
            rules.sets.follow[grammar.lhs(production)].clone()
        }),
        Parser::Lalr => lalr::add_lookaheads(rules, &mut cores),
        Parser::Lr1 => return canonical::lr1(rules, &cores),
    }
    Ok(cores)
}

impl Table {
    pub fn new(grammar: &Arc<Grammar>, parser: Parser) -> Result<Self, TooLarge> {
        let _stage = progress::stage("Building the automaton");
        let rules = Rules::new(grammar);
        let states = with_lookaheads(&rules, automaton::lr0(&rules)?, parser)?;
        let wishes = grammar.generator.as_ref().map(|generator| &generator.wishes);
        let defaults = wishes.map(|wishes| {
            let is_canonical = parser == Parser::Lr1 && wishes.algorithm != Algorithm::Ielr;
            let usual =
                if is_canonical { DefaultReductions::Accepting } else { DefaultReductions::Most };
            wishes.default_reductions.unwrap_or(usual)
        });
        let error = grammar.error_token();
        let row = |state: State| {
            progress::tick();
            let disputes = state
                .disputed(&rules)
                .iter()
                .map(|terminal| {
                    Dispute::settled(grammar, terminal, state.actions(&rules, terminal).collect())
                })
                .collect();
            let row = Row { disputes, state, default: None };
            Row {
                default: defaults.and_then(|which| row.usual_action(&rules, which, error)),
                ..row
            }
        };
        let rows: Vec<Row> = states.into_iter().map(row).collect();
        let mut table = Self { parser, reachable: rows.len(), rows, rules };
        if wishes.is_some_and(|wishes| !wishes.keeps_unreachable_states) {
            table.move_unreachable_states_last();
        }
        Ok(table)
    }

    /// Bison removes these states, and numbers the others without gaps.
    fn move_unreachable_states_last(&mut self) {
        let (mut is_reached, mut pending) =
            (vec![false; self.rows.len()], vec![StateId::default()]);
        is_reached[0] = true;
        while let Some(state) = pending.pop() {
            let targets = self.transitions(state).map(|(_, to)| to);
            pending.extend(targets.filter(|&to| !std::mem::replace(&mut is_reached[to], true)));
        }
        self.reachable = is_reached.iter().filter(|&&is_reached| is_reached).count();
        if self.reachable == self.rows.len() {
            return;
        }
        let mut rows: Vec<_> = std::mem::take(&mut self.rows).into_iter().enumerate().collect();
        rows.sort_by_key(|&(old, _)| !is_reached[old]);
        let mut numbers = vec![StateId::default(); rows.len()];
        rows.iter().enumerate().for_each(|(new, &(old, _))| numbers[old] = StateId::new(new));
        for (_, mut row) in rows {
            row.state.transitions.iter_mut().for_each(|(_, to)| *to = numbers[*to]);
            for Dispute { actions, left, winner, .. } in &mut row.disputes {
                for action in actions.iter_mut().chain(left).chain(winner) {
                    if let Action::Shift(to) = action {
                        *to = numbers[*to];
                    }
                }
            }
            self.rows.push(row);
        }
    }

    /// The states that the parser can reach by itself.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        (0..self.reachable).map(StateId::new)
    }

    /// Those states, and the ones that only a pick leads to.
    pub fn all_states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        (0..self.rows.len()).map(StateId::new)
    }

    /// The symbol that leads to `state`. None leads to the first.
    pub fn symbol(&self, state: StateId) -> Option<Symbol> {
        let Item { production, dot } = self.rows[state].state.kernel[0];
        Some(self.rules.rhs(production)[usize::from(dot).checked_sub(1)?])
    }

    #[inline]
    pub fn action(&self, state: StateId, terminal: TerminalId) -> Option<Action> {
        let row = &self.rows[state];
        match row.dispute(terminal) {
            _ if row.default == Some(Action::Accept) => row.default,
            Some(dispute) => dispute.winner,
            None => row.state.actions(&self.rules, terminal).next().or(row.default),
        }
    }

    /// The cell's action, unless that is only the state's default.
    pub fn own_action(&self, state: StateId, terminal: TerminalId) -> Option<Action> {
        let row = &self.rows[state];
        row.state.actions(&self.rules, terminal).next().and(self.action(state, terminal))
    }

    /// The productions that are complete in `state`, each with the terminals that it may be reduced on.
    pub fn reductions(&self, state: StateId) -> impl Iterator<Item = (ProductionId, &TerminalSet)> {
        self.rows[state]
            .state
            .reductions
            .iter()
            .map(|(production, terminals)| (*production, terminals))
    }

    pub fn default_action(&self, state: StateId) -> Option<Action> {
        self.rows[state].default
    }

    /// Whether bison's parser reads a token before it acts in `state`.
    pub fn needs_lookahead(&self, state: StateId) -> bool {
        let default = self.rows[state].default;
        self.rules.grammar.terminal_ids().any(|terminal| self.action(state, terminal) != default)
    }

    #[inline]
    pub fn goto(&self, state: StateId, rule: NonterminalId) -> Option<StateId> {
        self.rows[state].state.target(Symbol::Nonterminal(rule))
    }

    /// The gotos of `state`, and the shifts that precedence has left, sorted by their symbols.
    pub fn transitions(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> {
        let row = &self.rows[state];
        row.state.transitions.iter().copied().filter(|&(symbol, _)| row.keeps(symbol))
    }

    /// All the transitions of `state`, each with whether precedence has left it.
    pub fn all_transitions(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId, bool)> {
        let row = &self.rows[state];
        row.state.transitions.iter().map(|&(symbol, to)| (symbol, to, row.keeps(symbol)))
    }

    /// What the parser may do in a cell if the user picks: all its actions, or else its one.
    pub fn choices(&self, state: StateId, terminal: TerminalId) -> impl Iterator<Item = Action> {
        self.rows[state].state.actions(&self.rules, terminal)
    }

    /// Where `symbol` leads from `state` in the automaton, whatever precedence says.
    pub fn target(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        self.rows[state].state.target(symbol)
    }

    pub fn dispute(&self, state: StateId, terminal: TerminalId) -> Option<&Dispute> {
        self.rows[state].dispute(terminal)
    }

    /// The cells that had several actions, by state and then by terminal.
    pub fn disputes(&self) -> impl Iterator<Item = (StateId, &Dispute)> {
        self.states()
            .flat_map(|state| self.rows[state].disputes.iter().map(move |cell| (state, cell)))
    }

    /// The disputed cells that precedence has not settled.
    pub fn conflicts(&self) -> impl Iterator<Item = (StateId, &Dispute)> {
        self.disputes().filter(|(_, dispute)| dispute.is_conflict())
    }

    /// How many shift/reduce conflicts there are, and how many reduce/reduce conflicts.
    pub fn conflict_counts(&self) -> [usize; 2] {
        [0, 1].map(|kind| self.conflicts().map(|(_, dispute)| dispute.counts()[kind]).sum())
    }

    /// The counts that `%expect` and `%expect-rr` announce. Each is 0 if the file says nothing.
    pub fn announced_counts(&self) -> [usize; 2] {
        let wishes = self.rules.grammar.generator.as_ref().map(|generator| &generator.wishes);
        wishes.map_or([0, 0], |wishes| [wishes.expect, wishes.expect_rr].map(|n| n.unwrap_or(0)))
    }

    /// Whether the table has no conflicts, or just those that the file announces.
    pub fn is_as_announced(&self) -> bool {
        [[0, 0], self.announced_counts()].contains(&self.conflict_counts())
    }

    pub fn kernel(&self, state: StateId) -> &[Item] {
        &self.rows[state].state.kernel
    }

    /// The kernel of `state`, and then the rest of its closure.
    pub fn items(&self, state: StateId) -> Vec<Item> {
        self.rules.closure(self.kernel(state))
    }

    /// The items with their lookaheads. Under LALR and LR(1) every item has them, under SLR only a complete
    /// one, and under LR(0) none.
    pub fn items_with_lookaheads(&self, state: StateId) -> Vec<(Item, Option<TerminalSet>)> {
        let (items, State { lookaheads, reductions, .. }) =
            (self.items(state), &self.rows[state].state);
        if !lookaheads.is_empty() {
            let spread = self.rules.spread(&items, lookaheads);
            return items.into_iter().zip(spread.into_iter().map(Some)).collect();
        }
        let follow = |item: Item| {
            let is_shown = self.parser == Parser::Slr && self.rules.next(item).is_none();
            let reduction = reductions.iter().find(|known| is_shown && known.0 == item.production);
            (item, reduction.map(|(_, terminals)| terminals.clone()))
        };
        items.into_iter().map(follow).collect()
    }

    /// Whether `item` is one that gives `action` for `terminal`, in a state that has both.
    pub fn gives(&self, item: Item, action: Action, terminal: TerminalId) -> bool {
        match (action, self.rules.next(item)) {
            (Action::Shift(_), next) => next == Some(Symbol::Terminal(terminal)),
            (Action::Reduce(production), None) => item.production == production,
            (Action::Accept, None) => item.production == self.rules.start,
            (_, Some(_)) => false,
        }
    }
}

impl State {
    /// All that the state could do on `terminal`: to accept or else to shift, and then the reductions by rank.
    #[inline]
    pub fn actions(&self, rules: &Rules, terminal: TerminalId) -> impl Iterator<Item = Action> {
        let reduced = self.reductions.iter().filter(move |(_, on)| on.contains(terminal));
        let mut reduced = reduced.map(|&(production, _)| production).peekable();
        let accept = reduced.next_if_eq(&rules.start).map(|_| Action::Accept);
        let shift = accept.or_else(|| self.target(Symbol::Terminal(terminal)).map(Action::Shift));
        shift.into_iter().chain(reduced.map(Action::Reduce))
    }

    /// The terminals that have more than one action.
    pub fn disputed(&self, rules: &Rules) -> TerminalSet {
        let mut disputed = TerminalSet::default();
        if self.reductions.is_empty() {
            return disputed;
        }
        let mut taken: TerminalSet =
            self.transitions.iter().filter_map(|t| t.0.terminal()).collect();
        for (production, terminals) in &self.reductions {
            if *production != rules.start {
                taken.shared_with(terminals).for_each(|terminal| disputed.insert(terminal));
            }
            taken.union_with(terminals);
        }
        disputed
    }
}

impl Row {
    #[inline]
    fn dispute(&self, terminal: TerminalId) -> Option<&Dispute> {
        let at = self.disputes.binary_search_by_key(&terminal, |dispute| dispute.terminal).ok()?;
        Some(&self.disputes[at])
    }

    /// Whether precedence has left the transition on `symbol`.
    fn keeps(&self, symbol: Symbol) -> bool {
        let dispute = symbol.terminal().and_then(|terminal| self.dispute(terminal));
        dispute.is_none_or(|dispute| matches!(dispute.winner, Some(Action::Shift(_))))
    }

    /// The action that bison makes the state's default: the reduction that has most cells, unless the state
    /// can shift `error`.
    fn usual_action(
        &self,
        rules: &Rules,
        which: DefaultReductions,
        error: Option<TerminalId>,
    ) -> Option<Action> {
        let State { transitions, reductions, .. } = &self.state;
        let shifts = transitions.first().is_some_and(|first| first.0.terminal().is_some());
        let shifts_error = (error.map(Symbol::Terminal))
            .is_some_and(|error| self.state.target(error).is_some() && self.keeps(error));
        let cells = |(production, terminals): &(ProductionId, TerminalSet)| {
            let action = Some(Action::Reduce(*production));
            let is_won =
                |&terminal: &_| self.dispute(terminal).is_none_or(|cell| cell.winner == action);
            (terminals.iter().filter(is_won).count(), action)
        };
        match (&reductions[..], which) {
            ([(first, _), ..], _) if *first == rules.start => Some(Action::Accept),
            (_, DefaultReductions::Accepting) => None,
            ([(only, _)], _) if !shifts => Some(Action::Reduce(*only)),
            (_, DefaultReductions::Most) if !shifts_error => {
                let with_cells = reductions.iter().rev().map(cells).filter(|&(count, _)| count > 0);
                with_cells.max_by_key(|&(count, _)| count)?.1
            }
            _ => None,
        }
    }
}
