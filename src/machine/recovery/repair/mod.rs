//! Mode 6, `repair`: the cheapest edits after which the parse goes on.
//!
//! The search follows CPCT+ (Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR
//! Parsers", 2020), with replacement as a single edit, and it may also edit the few tokens before
//! the error. The machine then backs up to the first edit, and makes each one as it comes to it.

mod search;
mod stacks;
mod trail;

pub(in crate::machine) use trail::Trail;

use crate::grammar::TerminalId;
use crate::machine::lexing::Lexing;
use crate::machine::{Choice, Event, Machine, Origin, ParserRecovery, Setup, State, Token};
use trail::Window;

/// How many tokens before the error may be edited.
pub(crate) const WINDOW: usize = 5;
/// How many tokens have to match after the last edit and after the error, as in CPCT+.
pub(crate) const PARSE_AT_LEAST: usize = 3;
/// How many tokens equally cheap repairs are followed for, to see which gets furthest.
const TRY_PARSE_AT_MOST: usize = 2_000;
const MOST_EDITS: usize = 8;
/// How much of the input a search may read.
const LOOK_BYTES: usize = 32 << 10;
/// One search may do between so much work and so much. A unit is about one parser move.
const LEAST_WORK: u64 = 3_000;
const MOST_WORK: u64 = 120_000;
/// Within those bounds a run's searches share this allowance, which grows with each step. So an
/// input that is all errors takes linear time, with a small factor.
const SHARED_WORK: u64 = 2_000_000;
const WORK_PER_STEP: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    /// Before the token.
    Insert(TerminalId),
    Delete,
    Replace(TerminalId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    /// Which token, counted from the one at which the error was found.
    pub offset: isize,
    pub action: Action,
}

/// An edit that waits for the token that starts at `at`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::machine) struct Planned {
    at: usize,
    action: Action,
}

/// Edits in the order of the input, each with the token that it is about.
pub(crate) type Candidate = Vec<(Edit, Token)>;

impl Machine {
    /// Right after a syntax error: the cheapest repairs, the best first.
    pub fn repairs(&self) -> Vec<Candidate> {
        let window = self.trail.window(&self.setup, &self.state);
        search::cheapest(&self.setup, &self.state, &window, budget(&self.state)).0
    }
}

fn budget(state: &State) -> u64 {
    let allowance = SHARED_WORK + WORK_PER_STEP * state.counts.steps;
    allowance.saturating_sub(state.counts.search_work).clamp(LEAST_WORK, MOST_WORK)
}

pub(super) fn decide(state: &mut State, setup: &Setup, trail: &Trail) -> Event {
    let window = trail.window(setup, state);
    let choice = state.incident.and_then(|incident| setup.settings.choices.get(&incident.step));
    let (repair, chosen) = match choice {
        Some(Choice::Repair(edits)) => (locate(edits, setup, state, &window), true),
        _ => {
            let (candidates, work) = search::cheapest(setup, state, &window, budget(state));
            state.counts.search_work += work;
            (candidates.into_iter().next(), false)
        }
    };
    let Some(repair) = repair else { return Event::NoRepair };

    let back = repair[0].0.offset.min(0).unsigned_abs();
    let kept = window.tokens.len() - back;
    let stop = &window.stops[kept];
    state.stack.restore(&stop.stack, window.floor);
    (state.matched_to, state.last_pick, state.foreseen) = (stop.matched_to, stop.last_pick, None);
    (state.counts.matched, state.ends_matched) = (stop.matched, 0);
    state.sight.iter_mut().for_each(|sight| sight.back_up(&setup.language, back));
    state.forget_expansions();
    window.tokens[kept..].iter().rev().for_each(|&token| state.ahead.push_front(token));
    state.plan = repair
        .iter()
        .map(|(edit, token)| Planned { at: token.span.start, action: edit.action })
        .collect();
    Event::Repair { back_to: stop.step, tokens: back as u8, cost: repair.len() as u8, chosen }
}

/// The tokens that stored edits are about. `None` if the edits make no sense here.
fn locate(edits: &[Edit], setup: &Setup, state: &State, window: &Window) -> Option<Candidate> {
    let end = setup.language.grammar.end();
    let locate = |edit: &Edit| {
        let index = window.tokens.len().checked_add_signed(edit.offset)?;
        let token =
            window.tokens.iter().copied().chain(state.remaining(setup, LOOK_BYTES)).nth(index)?;
        let is_sound = match edit.action {
            Action::Insert(terminal) => terminal != end,
            Action::Delete => token.terminal != end,
            Action::Replace(terminal) => terminal != end && token.terminal != end,
        };
        is_sound.then_some((*edit, token))
    };
    let is_ordered = edits.is_sorted_by_key(|edit| edit.offset);
    (is_ordered && (1..=MOST_EDITS).contains(&edits.len()))
        .then(|| edits.iter().map(locate).collect())?
}

impl State {
    /// The tokens ahead with the planned edits made, the lexer after them, and whether it can go on.
    pub(in crate::machine) fn edited_ahead(&self, setup: &Setup) -> (Vec<Token>, Lexing, bool) {
        let (mut ahead, mut lexing, mut edited) =
            (self.ahead.iter().copied(), self.lexing.clone(), Vec::<Token>::new());
        let (mut plan, end) = (self.plan.iter().peekable(), setup.language.grammar.end());
        while edited.last().is_none_or(|last| last.terminal != end)
            && (ahead.len() > 0 || plan.len() > 0)
        {
            let Some(token) = ahead.next().or_else(|| lexing.next_token(setup, &mut 0)) else {
                return (edited, lexing, false);
            };
            let mut own = Some(token);
            while let Some(edit) = plan.next_if(|edit| {
                own.is_some_and(Token::is_from_input) && edit.at == token.span.start
            }) {
                match edit.action {
                    Action::Insert(terminal) => edited.push(Token { terminal, ..token }),
                    Action::Delete => own = None,
                    Action::Replace(terminal) => {
                        own = Some(Token { terminal, origin: Origin::Replaced, ..token })
                    }
                }
            }
            edited.extend(own);
        }
        (edited, lexing, true)
    }

    /// Makes the next planned edit, if it is about one of the first `count` tokens ahead.
    #[inline]
    pub(in crate::machine) fn apply_plan(&mut self, count: usize) -> Option<Event> {
        let Planned { at, action } = *self.plan.front()?;
        let is_meant = |token: &Token| token.is_from_input() && token.span.start == at;
        let index = self.ahead.iter().take(count).position(is_meant)?;
        self.plan.pop_front();
        Some(match action {
            Action::Insert(terminal) => self.insert(index, terminal, ParserRecovery::Repair),
            Action::Delete => self.discard(index, ParserRecovery::Repair),
            Action::Replace(with) => {
                let token = self.ahead[index];
                self.ahead[index] = Token { terminal: with, origin: Origin::Replaced, ..token };
                Event::Replace { token, with }
            }
        })
    }
}
