//! LALR(1) lookaheads by the relations of DeRemer and Pennello, "Efficient Computation of LALR(1)
//! Look-Ahead Sets" (1982).
//!
//! The relations are between gotos, which are the transitions on nonterminals. What can follow a goto is what
//! its target shifts, what the gotos that it *reads* do, and what follows those that it *includes*.

use super::automaton::{State, StateId};
use super::items::Item;
use super::rules::Rules;
use crate::analysis::{TerminalSet, graph};
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::progress;

/// The gotos of all states, numbered in order.
struct Gotos {
    all: Vec<(StateId, NonterminalId, StateId)>,
}

impl Gotos {
    fn of(states: &[State]) -> Self {
        let all = states.iter().enumerate().flat_map(|(from, state)| {
            let goto = move |&(symbol, to): &(Symbol, StateId)| {
                Some((StateId::new(from), symbol.nonterminal()?, to))
            };
            state.transitions.iter().filter_map(goto)
        });
        Self { all: all.collect() }
    }

    /// The number of the goto from `state` on `rule`. With no such goto, it is that of the next.
    fn number(&self, state: StateId, rule: NonterminalId) -> usize {
        self.all.partition_point(|&(from, on, _)| (from, on) < (state, rule))
    }
}

/// Gives each kernel item and each reduction of the LR(0) `states` its lookaheads.
pub(super) fn add_lookaheads(rules: &Rules, states: &mut [State]) {
    let gotos = Gotos::of(states);
    let mut follows = reads(rules, states, &gotos);
    graph::close(&mut follows, &includes(rules, states, &gotos));

    // The paper's lookback relation leads from a complete item back to its gotos. Walking forward from
    // each goto finds the same pairs, and the items on the way too.
    let blank = |state: &State| vec![TerminalSet::default(); state.kernel.len()];
    let mut lookaheads: Vec<_> = states.iter().map(blank).collect();
    let mut hand_on = |from: StateId, production: ProductionId, follow: &TerminalSet| {
        let mut item = Item::first_of(production);
        for state in path(rules, states, from, production) {
            item = item.advanced();
            if let Some(at) = states[state].kernel.iter().position(|&known| known == item) {
                lookaheads[state][at].union_with(follow);
            }
        }
    };
    hand_on(StateId::default(), rules.start, &rules.only_the_end());
    for (&(from, rule, _), follow) in gotos.all.iter().zip(&follows) {
        progress::tick();
        rules.alternatives(rule).iter().for_each(|&production| hand_on(from, production, follow));
    }
    lookaheads[0] = vec![rules.only_the_end()];

    for (at, (state, lookaheads)) in states.iter_mut().zip(lookaheads).enumerate() {
        for (production, terminals) in &mut state.reductions {
            let is_it = |&item: &Item| item.production == *production && rules.next(item).is_none();
            *terminals = match state.kernel.iter().position(is_it) {
                Some(item) => lookaheads[item].clone(),
                None => {
                    follows[gotos.number(StateId::new(at), rules.grammar.lhs(*production))].clone()
                }
            };
        }
        state.lookaheads = lookaheads;
    }
}

/// The states that the symbols of `production` lead through, starting after `from`.
fn path<'a>(
    rules: &'a Rules,
    states: &'a [State],
    from: StateId,
    production: ProductionId,
) -> impl Iterator<Item = StateId> + 'a {
    rules.rhs(production).iter().scan(from, |state, &symbol| {
        *state = states[*state].target(symbol)?;
        Some(*state)
    })
}

/// For each goto: the terminals that can be shifted next, after nothing but rules that vanish.
fn reads(rules: &Rules, states: &[State], gotos: &Gotos) -> Vec<TerminalSet> {
    // What is read depends only on the goto's target, so the relation is closed over states.
    let direct = |state: &State| {
        let accepts = state.reductions.first().is_some_and(|first| first.0 == rules.start);
        let shifted = state.transitions.iter().filter_map(|transition| transition.0.terminal());
        shifted.chain(accepts.then(|| rules.grammar.end())).collect()
    };
    let past_nullable = |state: &State| {
        let nullable =
            state.transitions.iter().filter(|(symbol, _)| rules.sets.is_nullable(*symbol));
        nullable.map(|(_, to)| to.index()).collect()
    };
    let mut read: Vec<TerminalSet> = states.iter().map(direct).collect();
    graph::close(&mut read, &states.iter().map(past_nullable).collect::<Vec<Vec<usize>>>());
    gotos.all.iter().map(|&(.., to)| read[to].clone()).collect()
}

/// The goto from q on A includes that from p on B if `B → β A γ`, β leads from p to q, and γ can vanish.
fn includes(rules: &Rules, states: &[State], gotos: &Gotos) -> Vec<Vec<usize>> {
    let mut includes = vec![Vec::new(); gotos.all.len()];
    for (outer, &(from, rule, _)) in gotos.all.iter().enumerate() {
        progress::tick();
        for &production in rules.alternatives(rule) {
            let rhs = rules.rhs(production);
            if rhs.last().is_none_or(|last| last.terminal().is_some()) {
                continue;
            }
            let last_solid = rhs.iter().rposition(|&symbol| !rules.sets.is_nullable(symbol));
            let before_each = [from].into_iter().chain(path(rules, states, from, production));
            for (symbol, state) in rhs.iter().zip(before_each).skip(last_solid.unwrap_or(0)) {
                if let Symbol::Nonterminal(inner) = *symbol {
                    includes[gotos.number(state, inner)].push(outer);
                }
            }
        }
    }
    includes
}
