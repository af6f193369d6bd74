//! Searches for a sentence that two productions of a rule both lead to.
//!
//! Two stacks start as the two right sides, and must come to derive the same. What surrounds the
//! rule is unknown at first, and is added a production at a time when one stack runs out. The search
//! is A* by the sentence's length, after Isradisaikul and Myers ("Finding Counterexamples from
//! Parsing Conflicts", 2015). If it runs out of states, there is no such sentence.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::analysis::recursion::Position;
use crate::analysis::shortest::Shortest;
use crate::analysis::{Sets, TerminalSet};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::limits;
use crate::progress;

/// No sentence is looked for that is longer than this, or whose shortest parts take more expansions.
const LONGEST: usize = 200;
const MOST_EXPANSIONS: usize = 5_000;

pub(super) struct Searcher<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    shortest: Shortest,
    /// For each nonterminal: its places in productions that some sentence uses.
    places: Vec<Vec<Position>>,
    /// For each nonterminal: the fewest tokens around it in a sentence, and its place there.
    context: Vec<Option<(usize, Option<Position>)>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// The two stacks, each with its top last.
    stacks: [Vec<Symbol>; 2],
    /// The rule that they are the rest of.
    rule: NonterminalId,
    /// The tokens that both have matched, if those are being counted.
    matched: usize,
}

#[derive(Clone, Copy)]
enum Move {
    Expand,
    /// Both stacks had this symbol on top, and it was taken off both.
    Take(Symbol),
    /// The rule was put in this place.
    Enclose(Position),
}

pub(super) enum Outcome {
    Sentence(Vec<TerminalId>),
    /// There is none. Where tokens were counted: the most that both match.
    None(usize),
    OutOfWork,
}

/// What a search is for.
pub(super) enum Aim<'a> {
    /// A sentence shorter than this that passes the test.
    Sentence(usize, &'a dyn Fn(&[TerminalId]) -> bool),
    Lookahead,
}

impl<'a> Searcher<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        let (shortest, count) = (Shortest::new(grammar), grammar.nonterminals.len());
        let (mut places, mut context) = (vec![Vec::new(); count], vec![None; count]);
        let mut queue = BinaryHeap::from([Reverse((0_usize, grammar.start, None))]);
        while let Some(Reverse((around, rule, place))) = queue.pop() {
            if context[rule].is_some() {
                continue;
            }
            context[rule] = Some((around, place));
            for &production in &grammar.nonterminals[rule].productions {
                let rhs = grammar.rhs(production);
                let Some(length) = shortest.length(rhs) else { continue };
                for (at, inner) in
                    rhs.iter().enumerate().filter_map(|(at, s)| Some((at, s.nonterminal()?)))
                {
                    let others = length - shortest.length(&rhs[at..=at]).unwrap_or(0);
                    places[inner].push((production, at));
                    queue.push(Reverse((
                        around.saturating_add(others),
                        inner,
                        Some((production, at)),
                    )));
                }
            }
        }
        Self { grammar, sets, shortest, places, context }
    }

    /// The work is taken from `budget`.
    pub fn search(&self, pair: [ProductionId; 2], aim: &Aim, budget: &mut usize) -> Outcome {
        progress::tick();
        let stacks =
            pair.map(|production| self.grammar.rhs(production).iter().rev().copied().collect());
        let first = State { stacks, rule: self.grammar.lhs(pair[0]), matched: 0 };
        // Each state with the tokens that lie behind it, the state before and the move from there.
        let mut states = vec![(first, 0_usize, 0, Move::Expand)];
        let mut queue: BinaryHeap<_> =
            self.least(&states[0].0).map(|least| Reverse((least, 0, 0))).into_iter().collect();
        let (mut seen, mut is_complete, mut most_matched) = (FxHashSet::default(), true, 0);
        while let Some(Reverse((length, _, at))) = queue.pop() {
            let (state, behind, ..) = states[at].clone();
            let longest =
                if let Aim::Sentence(longest, _) = aim { LONGEST.min(*longest) } else { LONGEST };
            if *budget == 0 || length >= longest || state.matched >= limits::LOOKAHEAD {
                return Outcome::OutOfWork;
            } else if !seen.insert(state.clone()) {
                continue;
            } else if state.stacks[0] == state.stacks[1] {
                let moves = std::iter::successors(Some(at), |&at| (at > 0).then(|| states[at].2));
                match (self.sentence(&state, moves.map(|at| states[at].3).collect()), aim) {
                    (Some(sentence), Aim::Sentence(_, passes)) if passes(&sentence) => {
                        return Outcome::Sentence(sentence);
                    }
                    _ => (is_complete, *budget) = (false, budget.saturating_sub(50)),
                }
                continue;
            }
            for (next, by) in self.moves(&state, matches!(aim, Aim::Lookahead)) {
                most_matched = most_matched.max(next.matched);
                let size = next.stacks[0].len() + next.stacks[1].len();
                *budget = budget.saturating_sub(1 + size / 8);
                let added = match by {
                    Move::Expand => Some(0),
                    Move::Take(symbol) => self.shortest.length(&[symbol]),
                    Move::Enclose((production, at)) => {
                        self.shortest.length(&self.grammar.rhs(production)[..at])
                    }
                };
                if let Some((added, least)) = added.zip(self.least(&next)) {
                    let behind = behind.saturating_add(added);
                    queue.push(Reverse((behind.saturating_add(least), size, states.len())));
                    states.push((next, behind, at, by));
                }
            }
        }
        if is_complete { Outcome::None(most_matched) } else { Outcome::OutOfWork }
    }

    /// The fewest tokens that `state` still adds to a sentence, if its stacks can start alike.
    fn least(&self, state: &State) -> Option<usize> {
        let [one, other] = state.stacks.each_ref().map(|stack| {
            let mut next: TerminalSet = self.sets.first_of(stack.iter().rev().copied());
            if self.sets.vanishes(stack) {
                next.union_with(&self.sets.follow[state.rule]);
            }
            next
        });
        let longer =
            self.shortest.length(&state.stacks[0])?.max(self.shortest.length(&state.stacks[1])?);
        one.meets(&other).then_some(longer.saturating_add(self.context[state.rule]?.0))
    }

    fn moves(&self, state: &State, is_counting: bool) -> Vec<(State, Move)> {
        let changed = |by: Move, change: &dyn Fn(&mut State)| {
            let mut next = state.clone();
            change(&mut next);
            (next, by)
        };
        let mut moves = Vec::new();
        let tops = state.stacks.each_ref().map(|stack| stack.last().copied());
        let [Some(one), Some(other)] = tops else {
            if state.stacks.iter().all(|stack| self.sets.vanishes(stack)) {
                moves.push(changed(Move::Expand, &|next| next.stacks = Default::default()));
            }
            moves.extend(self.places[state.rule].iter().map(|&place @ (production, at)| {
                changed(Move::Enclose(place), &|next| {
                    let after = self.grammar.rhs(production)[at + 1..].iter().rev().copied();
                    next.stacks.iter_mut().for_each(|stack| drop(stack.splice(..0, after.clone())));
                    next.rule = self.grammar.lhs(production);
                })
            }));
            return moves;
        };
        if one == other && (one.terminal().is_some() || !is_counting) {
            moves.push(changed(Move::Take(one), &|next| {
                next.stacks.iter_mut().for_each(|stack| _ = stack.pop());
                next.matched += usize::from(is_counting);
            }));
        }
        // Either would do. The one that can start with more is likelier to lead to the other.
        let breadth = |side: &usize| {
            tops[*side]?.nonterminal().map(|rule| self.sets.first[rule].iter().count())
        };
        let side = if breadth(&1) > breadth(&0) { 1 } else { 0 };
        let productions = tops[side]
            .and_then(Symbol::nonterminal)
            .map(|rule| &self.grammar.nonterminals[rule].productions);
        moves.extend(productions.into_iter().flatten().map(|&production| {
            changed(Move::Expand, &|next| {
                next.stacks[side].pop();
                next.stacks[side].extend(self.grammar.rhs(production).iter().rev());
            })
        }));
        moves
    }

    /// `moves` come the last first.
    fn sentence(&self, state: &State, moves: Vec<Move>) -> Option<Vec<TerminalId>> {
        let mut form = Vec::new();
        for by in moves.into_iter().rev() {
            match by {
                Move::Expand => {}
                Move::Take(symbol) => form.push(symbol),
                Move::Enclose((production, at)) => {
                    drop(form.splice(..0, self.grammar.rhs(production)[..at].to_vec()))
                }
            }
        }
        form.extend(state.stacks[0].iter().rev());
        let mut rule = state.rule;
        while let Some((production, at)) = self.context[rule]?.1 {
            let rhs = self.grammar.rhs(production);
            (form, rule) =
                ([&rhs[..at], &form, &rhs[at + 1..]].concat(), self.grammar.lhs(production));
        }
        form.reverse();
        let mut sentence = Vec::new();
        for _ in 0..MOST_EXPANSIONS {
            match form.pop() {
                None => return Some(sentence),
                Some(Symbol::Terminal(terminal)) => {
                    sentence.extend((terminal != self.grammar.end()).then_some(terminal))
                }
                Some(Symbol::Nonterminal(rule)) => {
                    form.extend(self.grammar.rhs(self.shortest.production(rule)?).iter().rev())
                }
            }
        }
        None
    }
}
