//! The search for a phrase that two sides both derive.
//!
//! Each side has an item, and the symbols that it has yet to read. While both have some, the search matches them.
//! When one runs out, it is enclosed in an item that calls for its rule, and both go back over the stack that they
//! share. They meet when they have the same item and the same symbols to read.
//!
//! It is A* by the phrase's length. If it runs out of states, there is no such phrase.

use std::hash::Hash;
use std::iter::successors;

use super::corners::Corner;
use super::frontier::{Frontier, Visit};
use super::pieces::{Piece, Yields};
use crate::analysis::TerminalSet;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::limits;
use crate::lr::Item;

/// No phrase is looked for that has more tokens left to read than this.
const LONGEST: usize = 400;
/// What it costs to match a terminal inside a rule that both sides could have matched whole. A move costs 1.
const DETOUR: usize = 24;
/// The work that is charged for judging one meeting.
const JUDGING: usize = 50;

/// What can lie under the two sides on a parser's stack.
pub(in crate::diagnosis) trait Surroundings {
    /// What is known of the stack so far.
    type Place: Copy + Eq + Hash;
    /// Top-down, the rivals are at one node of the tree, so both sides are always enclosed alike.
    const IS_TOP_DOWN: bool;

    /// The items that have `rule` after the dot, each with what is known of the stack if it is there.
    fn callers(&self, place: Self::Place, rule: NonterminalId) -> Vec<(Item, Self::Place)>;

    /// The same for all the items of kernels.
    fn kernels(&self, _place: Self::Place) -> Vec<(Item, Self::Place)> {
        Vec::new()
    }

    /// The place that is this many `symbols` further down the stack.
    fn back(&self, place: Self::Place, _symbols: u16) -> Self::Place {
        place
    }

    /// A bound on the tokens that a sentence has around `rule`.
    fn around(&self, _rule: NonterminalId) -> usize {
        0
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Pending {
    Symbol(Symbol),
    /// What is left of a rule after this one of its corners.
    Rest(NonterminalId, Symbol),
    /// The end of a production. Only the replay of a way that was found has these.
    Reduce(ProductionId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State<Place> {
    place: Place,
    items: [Item; 2],
    /// What each side has yet to read, the next last.
    pending: [Vec<Pending>; 2],
    /// The tokens that both have matched. Unless those are being counted, it stops at 1.
    matched: usize,
}

#[derive(Clone, Copy)]
enum Move {
    Begin([Item; 2]),
    /// Both sides read this symbol, which is a corner of what each has next.
    Take(Symbol),
    /// One side takes this production of ε as its corner.
    Vanish(usize, ProductionId),
    Climb(usize, ProductionId),
    /// One side has climbed to its rule, and stops there.
    Finish(usize),
    /// One side's rule, or with `None` that of both, is the symbol after this item's dot.
    Enclose(Option<usize>, Item),
    /// One side's rule is a corner of the symbol after this item's dot.
    EncloseFar(usize, Item),
}

/// A phrase of the rule of `item`, with two trees.
pub(in crate::diagnosis) struct Meeting<Place> {
    /// The symbols before the conflict, and each side's pieces after it.
    pub before: Vec<Symbol>,
    pub sides: [Vec<Piece>; 2],
    pub item: Item,
    pub place: Place,
    /// Whether the conflict's terminal is in the phrase. If not, it has to follow the phrase.
    pub has_terminal: bool,
}

/// What the caller makes of a meeting.
pub(in crate::diagnosis) enum Judgement<T> {
    Taken(T),
    /// It will not do, though one like it might.
    PassedOver,
    /// No sentence has it.
    Impossible,
}

pub(in crate::diagnosis) enum Outcome<T> {
    Found(T),
    /// There is no meeting. Where tokens were counted: the most that both sides match.
    None(usize),
    OutOfWork,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::diagnosis) enum Aim {
    Phrase,
    /// To show that the sides part within the limit of lookahead.
    Parting,
}

pub(in crate::diagnosis) struct Searcher<'a, S> {
    pub yields: &'a Yields<'a>,
    pub surroundings: &'a S,
    pub aim: Aim,
    /// The terminal that has to be matched first.
    pub terminal: Option<TerminalId>,
}

impl<S: Surroundings> Searcher<'_, S> {
    /// Top-down, the shortest sentence is wanted. Bottom-up, fewer moves may make up for a longer one.
    const TOKEN_COST: usize = if S::IS_TOP_DOWN { 1 << 10 } else { 8 };

    /// Searches from each of the `pairs` at once. The work is taken from `budget`.
    pub fn search<T>(
        &self,
        place: S::Place,
        pairs: &[[Item; 2]],
        budget: &mut usize,
        mut judge: impl FnMut(Meeting<S::Place>) -> Judgement<T>,
    ) -> Outcome<T> {
        let (mut frontier, mut is_complete, mut most_matched) = (Frontier::new(), true, 0);
        for &items in pairs {
            let blank = State { place, items, pending: Default::default(), matched: 0 };
            is_complete &=
                self.offer(&mut frontier, None, &blank, (Move::Begin(items), place, 0), budget);
        }
        while let Some((visit, state)) = frontier.pop() {
            let [one, other] = &state.pending;
            let is_past_the_terminal = self.terminal.is_none() || state.matched > 0;
            if *budget == 0
                || state.matched >= limits::LOOKAHEAD
                || self.yields.has_too_many_corners()
            {
                return Outcome::OutOfWork;
            } else if state.items[0] == state.items[1]
                && one == other
                && (is_past_the_terminal || one.is_empty())
            {
                *budget = budget.saturating_sub(JUDGING);
                let moves = frontier.path(visit).into_iter().map(|(&by, _)| by);
                match judge(self.replay(&state, moves)) {
                    Judgement::Taken(found) => return Outcome::Found(found),
                    Judgement::PassedOver => is_complete = false,
                    Judgement::Impossible => {}
                }
                continue;
            }
            for step in self.moves(&state) {
                most_matched =
                    most_matched.max(state.matched + usize::from(matches!(step.0, Move::Take(_))));
                is_complete &= self.offer(&mut frontier, Some(visit), &state, step, budget);
            }
        }
        if is_complete { Outcome::None(most_matched) } else { Outcome::OutOfWork }
    }

    /// Queues the state that a move leads to, if its sides can go on alike. False if it is too long to follow.
    fn offer(
        &self,
        frontier: &mut Frontier<State<S::Place>, Move>,
        from: Option<Visit>,
        state: &State<S::Place>,
        (by, place, detour): (Move, S::Place, usize),
        budget: &mut usize,
    ) -> bool {
        *budget = budget.saturating_sub(1 + (state.pending[0].len() + state.pending[1].len()) / 8);
        let mut next = State { place, ..state.clone() };
        let passed = self.apply(&mut next, by, false);
        let Some((tokens, least)) = self.yields.length(&passed).zip(self.least(&next)) else {
            return true;
        };
        if least <= LONGEST {
            next.place = self
                .surroundings
                .back(place, if matches!(by, Move::Take(_)) { 0 } else { passed.len() as u16 });
            let around =
                self.yields.rule(next.items[0]).map_or(0, |rule| self.surroundings.around(rule));
            let [cost, least] = [tokens, least.saturating_add(around)]
                .map(|count| count.saturating_mul(Self::TOKEN_COST));
            frontier.push(from, by, next, cost.saturating_add(1 + detour), least);
        }
        least <= LONGEST
    }

    /// The fewest tokens that the phrase has yet to get. `None` if the sides can't go on with the same terminal.
    fn least(&self, state: &State<S::Place>) -> Option<usize> {
        let (yields, sets) = (self.yields, &self.yields.rules.sets);
        let ahead = |side: usize| {
            let (item, mut length, mut first) =
                (state.items[side], 0_usize, TerminalSet::default());
            for pending in state.pending[side].iter().rev() {
                let (own, starts) = match *pending {
                    Pending::Symbol(symbol) => (
                        yields.length(&[symbol])?,
                        symbol.nonterminal().map(|rule| &sets.first[rule]),
                    ),
                    Pending::Rest(rule, corner) => {
                        let corner = yields.corners(rule).all.get(&corner)?;
                        (corner.least, Some(&corner.first))
                    }
                    Pending::Reduce(_) => continue,
                };
                match (length, starts, *pending) {
                    (0, Some(starts), _) => first.union_with(starts),
                    (0, _, Pending::Symbol(Symbol::Terminal(terminal))) => first.insert(terminal),
                    _ => {}
                }
                length = length.saturating_add(own);
            }
            match yields.rule(item) {
                _ if length > 0 => {}
                Some(rule) => first.union_with(&sets.follow[rule]),
                None => first.insert(yields.rules.grammar.end()),
            }
            Some((
                length,
                yields.length(&yields.rules.rhs(item.production)[..item.dot.into()])?,
                first,
            ))
        };
        let (one, other) = (ahead(0)?, ahead(1)?);
        let can_go_on = match self.terminal.filter(|_| state.matched == 0) {
            Some(terminal) => one.2.contains(terminal) && other.2.contains(terminal),
            None => one.2.meets(&other.2),
        };
        can_go_on.then_some(one.0.max(other.0).saturating_add(one.1.max(other.1)))
    }

    /// Each move from `state`, with the place that it is made at and what it costs besides its tokens.
    fn moves(&self, state: &State<S::Place>) -> Vec<(Move, S::Place, usize)> {
        let (yields, tops) =
            (self.yields, state.pending.each_ref().map(|pending| pending.last().copied()));
        let plain = |by| (by, state.place, 0);
        match tops {
            [Some(Pending::Symbol(one)), Some(Pending::Symbol(other))] => {
                let taken = self.shared_corners(state, [one, other]).into_iter();
                let taken = taken.map(|(corner, detour)| (Move::Take(corner), state.place, detour));
                taken
                    .chain((0..2).flat_map(|side| self.own_moves(side, tops[side])).map(plain))
                    .collect()
            }
            [Some(first), Some(_)] => {
                let side = usize::from(matches!(first, Pending::Symbol(_)));
                self.own_moves(side, tops[side]).into_iter().map(plain).collect()
            }
            _ => {
                // A side that has only what can vanish may do so, and then the two may have met.
                let vanishes = |by: &Move| match *by {
                    Move::Climb(_, production) => {
                        yields.rules.sets.vanishes(&yields.rules.rhs(production)[1..])
                    }
                    _ => true,
                };
                let own = (0..2).flat_map(|side| self.own_moves(side, tops[side])).filter(vanishes);
                own.map(plain).chain(self.enclosures(state)).collect()
            }
        }
    }

    /// The moves of one side that read nothing.
    fn own_moves(&self, side: usize, top: Option<Pending>) -> Vec<Move> {
        match top {
            Some(Pending::Symbol(Symbol::Nonterminal(rule))) => self
                .yields
                .corners(rule)
                .empty
                .iter()
                .map(|&production| Move::Vanish(side, production))
                .collect(),
            Some(Pending::Rest(rule, corner)) => {
                let climbs = self
                    .yields
                    .corners(rule)
                    .all
                    .get(&corner)
                    .into_iter()
                    .flat_map(|corner| &corner.climbs);
                let finish = (corner == Symbol::Nonterminal(rule)).then_some(Move::Finish(side));
                finish
                    .into_iter()
                    .chain(climbs.map(|&production| Move::Climb(side, production)))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// The corners that both `tops` have, each with its extra cost. Terminals are enough to find every phrase.
    /// The largest shared nonterminals find most phrases in fewer moves.
    fn shared_corners(&self, state: &State<S::Place>, tops: [Symbol; 2]) -> Vec<(Symbol, usize)> {
        let corners = tops.map(|top| top.nonterminal().map(|rule| &self.yields.corners(rule).all));
        let is_shared = |symbol: Symbol| {
            (0..2).all(|side| {
                corners[side].map_or(tops[side] == symbol, |all| all.contains_key(&symbol))
            })
        };
        let is_largest = |symbol: Symbol| {
            let climbs = corners
                .iter()
                .flatten()
                .filter_map(|all| all.get(&symbol))
                .flat_map(|corner| &corner.climbs);
            let mut above = climbs
                .map(|&production| Symbol::Nonterminal(self.yields.rules.grammar.lhs(production)));
            tops.contains(&symbol) || above.any(|rule| !is_shared(rule))
        };
        let wanted = self.terminal.filter(|_| state.matched == 0).map(Symbol::Terminal);
        let candidates: Vec<Symbol> =
            match (wanted.or(tops.into_iter().find(|top| top.terminal().is_some())), corners[0]) {
                (Some(only), _) => return Vec::from_iter(is_shared(only).then_some((only, 0))),
                (None, all) => all.into_iter().flat_map(|all| all.keys().copied()).collect(),
            };
        let priced =
            candidates.into_iter().filter(|&symbol| is_shared(symbol)).filter_map(|symbol| {
                match symbol {
                    Symbol::Nonterminal(_) => {
                        (self.aim == Aim::Phrase && is_largest(symbol)).then_some((symbol, 0))
                    }
                    Symbol::Terminal(_) => {
                        Some((symbol, if is_largest(symbol) { 0 } else { DETOUR }))
                    }
                }
            });
        priced.collect()
    }

    /// The ways on for a side that has nothing left to read.
    fn enclosures(&self, state: &State<S::Place>) -> Vec<(Move, S::Place, usize)> {
        let (yields, surroundings, mut moves) = (self.yields, self.surroundings, Vec::new());
        let is_whole = |side: &usize| state.items[*side].dot == 0;
        let needy: Vec<usize> =
            (0..2).filter(|&side| state.pending[side].is_empty()).filter(is_whole).collect();
        for &side in needy.iter().take(if S::IS_TOP_DOWN { 1 } else { 2 }) {
            let callers =
                yields.rule(state.items[side]).map(|rule| surroundings.callers(state.place, rule));
            let side = (!S::IS_TOP_DOWN).then_some(side);
            moves.extend(
                callers
                    .into_iter()
                    .flatten()
                    .map(|(item, place)| (Move::Enclose(side, item), place, 0)),
            );
        }
        // The needy side starts further down the stack, so the other has to get there first.
        let other = (0..2).find(is_whole).filter(|_| needy.is_empty());
        if let Some((side, rule)) =
            other.and_then(|side| Some((side, yields.rule(state.items[side])?)))
        {
            let leads_to_it = |(item, _): &(Item, S::Place)| {
                let next = yields.rules.next(*item).and_then(Symbol::nonterminal);
                next.is_some_and(|next| {
                    yields.corners(next).all.contains_key(&Symbol::Nonterminal(rule))
                })
            };
            let kernels = surroundings.kernels(state.place).into_iter().filter(leads_to_it);
            moves.extend(kernels.map(|(item, place)| (Move::EncloseFar(side, item), place, 0)));
        }
        moves
    }

    /// What is pending of `rule` after `corner`, the next last. Where that is only to climb, it is done at once.
    /// Otherwise each round of a right-recursive list would leave more pending, and no state would come twice.
    fn rest_of(&self, rule: NonterminalId, corner: Symbol, marks: bool) -> Vec<Pending> {
        let (all, grammar) = (&self.yields.corners(rule).all, &self.yields.rules.grammar);
        if !all.get(&corner).is_some_and(Corner::ends_the_rule) {
            return vec![Pending::Rest(rule, corner)];
        }
        let best = |corner: Symbol| all.get(&corner)?.best.filter(|_| marks);
        let climbs =
            successors(best(corner), |&climb| best(Symbol::Nonterminal(grammar.lhs(climb))));
        let mut ends: Vec<_> = climbs.map(Pending::Reduce).collect();
        ends.reverse();
        ends
    }

    /// Makes the move `by`, and gives the symbols that it adds to the phrase. With `marks`, the end of each
    /// production is kept among the pending symbols.
    fn apply(&self, state: &mut State<S::Place>, by: Move, marks: bool) -> Vec<Symbol> {
        let (yields, grammar) = (self.yields, &self.yields.rules.grammar);
        let rest = |item: Item| {
            let mark =
                (marks && yields.rule(item).is_some()).then_some(Pending::Reduce(item.production));
            mark.into_iter().chain(yields.rest(item).iter().rev().copied().map(Pending::Symbol))
        };
        match by {
            Move::Take(corner) => {
                for pending in &mut state.pending {
                    if let Some(Pending::Symbol(Symbol::Nonterminal(rule))) = pending.pop() {
                        pending.extend(self.rest_of(rule, corner, marks));
                    }
                }
                state.matched = if self.aim == Aim::Parting {
                    state.matched + 1
                } else {
                    self.terminal.iter().count()
                };
                return vec![corner];
            }
            Move::Finish(side) => _ = state.pending[side].pop(),
            Move::Vanish(side, production) | Move::Climb(side, production) => {
                if let Some(Pending::Symbol(Symbol::Nonterminal(rule)) | Pending::Rest(rule, _)) =
                    state.pending[side].pop()
                {
                    let corner = Symbol::Nonterminal(grammar.lhs(production));
                    state.pending[side].extend(self.rest_of(rule, corner, marks));
                    state.pending[side].extend(rest(Item {
                        production,
                        dot: matches!(by, Move::Climb(..)).into(),
                    }));
                }
            }
            Move::Begin(items) => {
                (state.items, state.pending) = (items, items.map(|item| rest(item).collect()))
            }
            Move::Enclose(only, item) => {
                for side in (0..2).filter(|&side| only.is_none_or(|only| only == side)) {
                    state.pending[side].splice(..0, rest(item.advanced()));
                    state.items[side] = item;
                }
            }
            Move::EncloseFar(side, item) => {
                let rules = yields
                    .rules
                    .next(item)
                    .and_then(Symbol::nonterminal)
                    .zip(yields.rule(state.items[side]));
                let climb = rules.into_iter().flat_map(|(outer, inner)| {
                    self.rest_of(outer, Symbol::Nonterminal(inner), marks)
                });
                state.pending[side].splice(..0, rest(item.advanced()).chain(climb));
                state.items[side] = item;
            }
        }
        let Item { production, dot } = state.items[0];
        let shared = dot.min(state.items[1].dot);
        state.items = state.items.map(|item| yields.stepped_back(item, shared));
        yields.rules.rhs(production)[usize::from(dot - shared)..dot.into()].to_vec()
    }

    /// Makes the `moves` that led to `last` again, and notes what each side reads and reduces.
    fn replay(
        &self,
        last: &State<S::Place>,
        moves: impl Iterator<Item = Move>,
    ) -> Meeting<S::Place> {
        let (mut state, mut before, mut sides) =
            (last.clone(), Vec::new(), [Vec::new(), Vec::new()]);
        let reduce = |pending: &mut Vec<Pending>, pieces: &mut Vec<Piece>| {
            while let Some(&Pending::Reduce(production)) = pending.last() {
                pending.pop();
                pieces.push(Piece::Reduce(production));
            }
        };
        for by in moves {
            let symbols = self.apply(&mut state, by, true);
            match by {
                Move::Take(corner) => {
                    sides.iter_mut().for_each(|pieces| pieces.push(Piece::Symbol(corner)))
                }
                _ => _ = before.splice(..0, symbols),
            }
            (0..2).for_each(|side| reduce(&mut state.pending[side], &mut sides[side]));
        }
        // What is left is the same on both sides, and is read in the shortest way.
        for (side, pieces) in sides.iter_mut().enumerate() {
            while let Some(&top) = state.pending[side].last() {
                let climb = match top {
                    Pending::Rest(rule, corner) => {
                        self.yields.corners(rule).all.get(&corner).and_then(|corner| corner.best)
                    }
                    _ => None,
                };
                pieces.extend(if let Pending::Symbol(symbol) = top {
                    Some(Piece::Symbol(symbol))
                } else {
                    None
                });
                self.apply(
                    &mut state,
                    climb.map_or(Move::Finish(side), |by| Move::Climb(side, by)),
                    true,
                );
                reduce(&mut state.pending[side], pieces);
            }
        }
        Meeting {
            before,
            sides,
            item: last.items[0],
            place: last.place,
            has_terminal: last.matched > 0,
        }
    }
}
