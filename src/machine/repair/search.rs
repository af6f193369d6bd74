//! The search: breadth first by number of edits, then a race among the cheapest repairs.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Budget, Candidate, Configurations, MOST_EDITS, PARSE_AT_LEAST};
use crate::grammar::TerminalId;
use crate::lexer::Lexer;
use crate::machine::edit::{Action, Edit};
use crate::machine::event::Token;
use crate::machine::language::Language;

/// Equally cheap repairs race for at most this many tokens, to see which gets furthest.
const RACE_TOKENS: usize = 2_000;
/// The work that the race may do on top of the search's budget.
const RACE_WORK: u64 = 40_000;

/// A configuration of the parser, and the index of the next token.
type Place<C> = (<C as Configurations>::Id, usize);
/// A list of edits, as the index of its last edit in `Search::edits`. `None` is the empty list.
type Script = Option<usize>;

struct Search<'a, C: Configurations, I> {
    lexer: &'a Lexer,
    parser: C,
    budget: Budget,
    /// The tokens that have been needed so far, and then the rest.
    tokens: Vec<Token>,
    unread: I,
    /// The index of the token at which the error was found.
    error: usize,
    end: TerminalId,
    /// Each edit with the script before it.
    edits: Vec<(Edit, Script)>,
    seen: FxHashSet<Place<C>>,
}

/// The cheapest repairs, best first, and the work that finding them took.
///
/// `parser` starts before the `matched` tokens. The error is at the first of the `remaining` ones.
pub(in crate::machine) fn cheapest(
    language: &Language,
    parser: impl Configurations,
    matched: &[Token],
    remaining: impl Iterator<Item = Token>,
    budget: Budget,
) -> (Vec<Candidate>, u64) {
    let mut search = Search {
        lexer: &language.lexer,
        parser,
        budget,
        tokens: matched.into(),
        unread: remaining.fuse(),
        error: matched.len(),
        end: language.grammar.end(),
        edits: Vec::new(),
        seen: FxHashSet::default(),
    };
    let error = language.grammar.error_token().filter(|_| language.lr.is_some());
    let has_text = |&terminal: &TerminalId| {
        language.lexer.sample(terminal).is_some() && Some(terminal) != error
    };
    let terminals: Vec<TerminalId> = language.grammar.terminal_ids().filter(has_text).collect();

    let mut frontier = Vec::new();
    search.advance((search.parser.first(), 0), None, &mut frontier);
    // Should the budget run out, the edits nearest the error have had their turn.
    frontier.reverse();
    let mut found = Vec::new();
    for _ in 0..MOST_EDITS {
        for (from, script) in std::mem::take(&mut frontier) {
            let inserts = terminals.iter().flat_map(|&t| [Action::Insert(t), Action::Replace(t)]);
            for action in inserts.chain([Action::Delete]) {
                let Some(edited) = search.edit(from, action) else { continue };
                let offset = from.1 as isize - search.error as isize;
                search.edits.push((Edit { offset, action }, script));
                let script = Some(search.edits.len() - 1);
                found.extend(
                    search.advance(edited, script, &mut frontier).map(|reached| (reached, script)),
                );
            }
            if search.budget.is_spent() {
                break;
            }
        }
        if !found.is_empty() || search.budget.is_spent() {
            break;
        }
    }
    (search.rank(found), search.budget.spent)
}

impl<C: Configurations, I: Iterator<Item = Token>> Search<'_, C, I> {
    fn feed(&mut self, from: C::Id, terminal: TerminalId) -> Option<C::Id> {
        self.parser.feed(from, terminal, &mut self.budget)
    }

    /// A token of several kinds stays what it was taken for, unless only another kind will do.
    fn feed_token(&mut self, from: C::Id, token: Token) -> Option<C::Id> {
        let others = token.all_kinds(self.lexer).filter(|&kind| kind != token.terminal);
        [token.terminal].into_iter().chain(others).find_map(|kind| self.feed(from, kind))
    }

    /// The token at `index`. `None` past the end of the input, and past a lexical error that stands.
    fn token(&mut self, index: usize) -> Option<Token> {
        if index == self.tokens.len() {
            self.tokens.extend(self.unread.next());
        }
        self.tokens.get(index).copied()
    }

    fn edit(&mut self, (state, index): Place<C>, action: Action) -> Option<Place<C>> {
        let found = self.token(index)?.terminal;
        match action {
            Action::Insert(terminal) => Some((self.feed(state, terminal)?, index)),
            _ if found == self.end || action == Action::Replace(found) => None,
            Action::Replace(terminal) => Some((self.feed(state, terminal)?, index + 1)),
            Action::Delete => Some((state, index + 1)),
        }
    }

    /// Parses on without editing. If that gets far enough, returns where; else adds the places it
    /// passed to `frontier`, to be edited in the next round.
    fn advance(
        &mut self,
        (mut state, mut index): Place<C>,
        script: Script,
        frontier: &mut Vec<(Place<C>, Script)>,
    ) -> Option<Place<C>> {
        let goal = index.max(self.error) + PARSE_AT_LEAST;
        while let Some(token) = self.token(index).filter(|_| index < goal) {
            // A first edit has to come at or before the error.
            if (script.is_some() || index <= self.error) && self.seen.insert((state, index)) {
                frontier.push(((state, index), script));
            }
            (state, index) = (self.feed_token(state, token)?, index + 1);
        }
        Some((state, index))
    }

    /// For each repair, the index of the token at which it fails next. All are followed token by
    /// token, until those that are left have come to the same configuration.
    fn reaches(&mut self, found: &[(Place<C>, Script)]) -> Vec<usize> {
        self.budget.most = self.budget.spent + RACE_WORK;
        let mut reach = vec![usize::MAX; found.len()];
        let runner =
            |(at, &(configuration, _)): (usize, &(Place<C>, Script))| (configuration, vec![at]);
        let mut runners: Vec<(Place<C>, Vec<usize>)> =
            found.iter().enumerate().map(runner).collect();
        loop {
            runners.sort_by_key(|&((state, index), _)| (index, state));
            runners.dedup_by(|later, earlier| {
                later.0 == earlier.0 && {
                    earlier.1.append(&mut later.1);
                    true
                }
            });
            let [((_, slowest), _), _, ..] = runners[..] else { return reach };
            let token =
                self.token(slowest).filter(|_| slowest < RACE_TOKENS && !self.budget.is_spent());
            let Some(token) = token else { return reach };
            runners.retain_mut(|((state, index), members)| {
                if *index == slowest {
                    let Some(next) = self.feed_token(*state, token) else {
                        members.iter().for_each(|&member| reach[member] = slowest);
                        return false;
                    };
                    (*state, *index) = (next, slowest + 1);
                }
                true
            });
        }
    }

    /// Sorts the repairs, with the one that gets furthest first. Among equals comes one that need not guess a token out of several, then one that
    /// loses fewer tokens, then one nearer the error.
    fn rank(&mut self, found: Vec<(Place<C>, Script)>) -> Vec<Candidate> {
        let reaches = self.reaches(&found);
        let mut ranked: Vec<(usize, Candidate)> = Vec::new();
        for (reach, (_, last)) in reaches.into_iter().zip(found) {
            let script =
                std::iter::successors(last, |&at| self.edits[at].1).map(|at| self.edits[at].0);
            let located =
                |edit: Edit| (edit, self.tokens[self.error.wrapping_add_signed(edit.offset)]);
            let mut candidate: Candidate = script.map(located).collect();
            candidate.reverse();
            ranked.push((reach, candidate));
        }
        let shape = |(reach, candidate): &(usize, Candidate)| {
            let edits = candidate
                .iter()
                .map(|(edit, _)| (edit.offset, std::mem::discriminant(&edit.action)));
            (*reach, edits.collect::<Vec<_>>())
        };
        let mut alike: FxHashMap<_, usize> = FxHashMap::default();
        ranked.iter().for_each(|entry| *alike.entry(shape(entry)).or_default() += 1);
        ranked.sort_by_cached_key(|entry @ (reach, candidate)| {
            let lost = candidate
                .iter()
                .filter(|(edit, _)| !matches!(edit.action, Action::Insert(_)))
                .count();
            (Reverse(*reach), alike[&shape(entry)] > 1, lost, Reverse(candidate[0].0.offset))
        });
        ranked.into_iter().map(|(_, candidate)| candidate).collect()
    }
}
