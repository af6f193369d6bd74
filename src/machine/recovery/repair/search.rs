//! The search: breadth first by number of edits, then a race among the cheapest repairs.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::stacks::{StackId, Stacks};
use super::trail::Window;
use super::{Action, Candidate, Edit, LOOK_BYTES, MOST_EDITS, PARSE_AT_LEAST, TRY_PARSE_AT_MOST};
use crate::grammar::TerminalId;
use crate::machine::{Setup, State, Token};

/// The work that the race may do on top of the search's budget.
const RACE_WORK: u64 = 40_000;

/// A stack, and the index of the next token.
type Configuration = (StackId, usize);

/// The index of a script's last edit in `Search::edits`, if it has any.
type Script = Option<usize>;

struct Search<'a, I> {
    stacks: Stacks<'a>,
    /// The window's tokens and those after it that have been needed, and the rest.
    tokens: Vec<Token>,
    unread: I,
    /// The index of the token at which the error was found.
    error: usize,
    end: TerminalId,
    /// Each edit with the script before it.
    edits: Vec<(Edit, Script)>,
    seen: FxHashSet<Configuration>,
}

/// The cheapest repairs, best first, and the work that finding them took.
pub(super) fn cheapest(
    setup: &Setup,
    state: &State,
    window: &Window,
    budget: u64,
) -> (Vec<Candidate>, u64) {
    let language = &setup.language;
    let stacks =
        state.sight.as_ref().and_then(|sight| sight.stacks(language, window.tokens.len()).ok());
    let probe = stacks.map(|stacks| language.general().probe(&stacks));
    let mut search = Search {
        stacks: Stacks::new(language, &window.stops[0].stack, probe, budget),
        tokens: window.tokens.clone(),
        unread: state.remaining(setup, LOOK_BYTES).fuse(),
        error: window.tokens.len(),
        end: language.grammar.end(),
        edits: Vec::new(),
        seen: FxHashSet::default(),
    };
    let has_text = |terminal: &TerminalId| language.lexer.sample(*terminal).is_some();
    let terminals: Vec<TerminalId> = language.grammar.terminal_ids().filter(has_text).collect();

    let mut frontier = Vec::new();
    search.advance((search.stacks.first(), 0), None, &mut frontier);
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
            if search.stacks.is_spent() {
                break;
            }
        }
        if !found.is_empty() || search.stacks.is_spent() {
            break;
        }
    }
    (search.rank(found), search.stacks.work)
}

impl<I: Iterator<Item = Token>> Search<'_, I> {
    /// `None` beyond the end, and beyond what can be read.
    fn token(&mut self, index: usize) -> Option<Token> {
        if index == self.tokens.len() {
            self.tokens.extend(self.unread.next());
        }
        self.tokens.get(index).copied()
    }

    fn edit(&mut self, (stack, index): Configuration, action: Action) -> Option<Configuration> {
        let found = self.token(index)?.terminal;
        match action {
            Action::Insert(terminal) => Some((self.stacks.feed(stack, terminal)?, index)),
            _ if found == self.end || action == Action::Replace(found) => None,
            Action::Replace(terminal) => Some((self.stacks.feed(stack, terminal)?, index + 1)),
            Action::Delete => Some((stack, index + 1)),
        }
    }

    /// Parses on without editing. If that gets far enough, returns where; else adds the places it
    /// passed to `frontier`, to be edited in the next round.
    fn advance(
        &mut self,
        (mut stack, mut index): Configuration,
        script: Script,
        frontier: &mut Vec<(Configuration, Script)>,
    ) -> Option<Configuration> {
        let goal = index.max(self.error) + PARSE_AT_LEAST;
        while let Some(token) = self.token(index).filter(|_| index < goal) {
            // A first edit has to come at or before the error.
            if (script.is_some() || index <= self.error) && self.seen.insert((stack, index)) {
                frontier.push(((stack, index), script));
            }
            (stack, index) = (self.stacks.feed(stack, token.terminal)?, index + 1);
        }
        Some((stack, index))
    }

    /// Follows all repairs token by token, until those that are left have become the same.
    fn reaches(&mut self, found: &[(Configuration, Script)]) -> Vec<usize> {
        self.stacks.budget = self.stacks.work + RACE_WORK;
        let mut reach = vec![usize::MAX; found.len()];
        let runner = |(at, &(configuration, _)): (usize, &(Configuration, Script))| {
            (configuration, vec![at])
        };
        let mut runners: Vec<(Configuration, Vec<usize>)> =
            found.iter().enumerate().map(runner).collect();
        loop {
            runners.sort_by_key(|&((stack, index), _)| (index, stack));
            runners.dedup_by(|later, earlier| {
                later.0 == earlier.0 && {
                    earlier.1.append(&mut later.1);
                    true
                }
            });
            let [((_, slowest), _), _, ..] = runners[..] else { return reach };
            let token = self
                .token(slowest)
                .filter(|_| slowest < TRY_PARSE_AT_MOST && !self.stacks.is_spent());
            let Some(token) = token else { return reach };
            runners.retain_mut(|((stack, index), members)| {
                if *index == slowest {
                    let Some(next) = self.stacks.feed(*stack, token.terminal) else {
                        members.iter().for_each(|&member| reach[member] = slowest);
                        return false;
                    };
                    (*stack, *index) = (next, slowest + 1);
                }
                true
            });
        }
    }

    /// Furthest first. Among equals: one that need not guess a token out of several, then one that
    /// loses fewer tokens, then one nearer the error.
    fn rank(&mut self, found: Vec<(Configuration, Script)>) -> Vec<Candidate> {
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
