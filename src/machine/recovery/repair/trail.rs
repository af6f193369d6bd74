//! Lets a repair look back: keeps an earlier state, and re-runs from it to find the last few tokens.
//!
//! Where the states are kept differs between single steps and the fast path, but the window that
//! comes of them does not: it is the last `WINDOW` tokens matched since the last recovery decision.

use std::sync::Arc;

use super::WINDOW;
use crate::machine::stack::Stack;
use crate::machine::{Event, Pick, Setup, State, Step, Token};

/// A new state is kept once this many tokens have been matched since the last.
const SPACING: u64 = 64;

/// Two states from right after a match, the older first.
#[derive(Clone, Debug, Default)]
pub(in crate::machine) struct Trail(Option<[Arc<State>; 2]>);

/// What it takes to go back to the moment after a match.
pub(super) struct Stop {
    pub step: Step,
    pub stack: Stack,
    pub matched: u64,
    pub matched_to: usize,
    pub last_pick: Option<Pick>,
}

impl Stop {
    fn at(state: &State) -> Self {
        let State { counts, matched_to, last_pick, .. } = *state;
        Self {
            step: counts.steps,
            stack: state.stack.clone(),
            matched: counts.matched,
            matched_to,
            last_pick,
        }
    }
}

pub(super) struct Window {
    pub tokens: Vec<Token>,
    /// The stop before each token, and then the one after the last.
    pub stops: Vec<Stop>,
    /// The least height of the stack since the first stop.
    pub floor: usize,
}

impl Window {
    fn from(state: &mut State) -> Self {
        state.stack.take_floor();
        Self { tokens: Vec::new(), stops: vec![Stop::at(state)], floor: usize::MAX }
    }
}

impl Trail {
    pub fn starting_at(state: &State) -> Self {
        let state = Arc::new(state.clone());
        Self(Some([state.clone(), state]))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Keeps up with the step that led to `state`.
    #[inline]
    pub fn follow(&mut self, event: &Event, state: &State) {
        match event {
            Event::Match { .. } => self.refresh(state),
            // Re-running across a decision would repeat its search.
            _ if event.is_trouble() && !event.is_error() && !event.is_lexical() => self.0 = None,
            _ => {}
        }
    }

    /// Called right after a match.
    pub fn refresh(&mut self, state: &State) {
        match &mut self.0 {
            None => *self = Self::starting_at(state),
            Some([older, newer]) if state.counts.matched >= newer.counts.matched + SPACING => {
                *older = std::mem::replace(newer, Arc::new(state.clone()));
            }
            Some(_) => {}
        }
    }

    /// The tokens before the error that `now` stands at.
    pub(super) fn window(&self, setup: &Setup, now: &State) -> Window {
        let size = now.sight.as_ref().map_or(WINDOW, |sight| sight.window());
        let first = now.counts.matched.saturating_sub(size as u64);
        let Some([older, newer]) = self.0.as_ref().filter(|_| size > 0) else {
            return Window::from(&mut now.clone());
        };
        let mut state = State::clone(if newer.counts.matched <= first { newer } else { older });
        let mut window = Window::from(&mut state);
        while state.counts.matched < now.counts.matched && state.verdict.is_none() {
            // A token takes at least three steps, so this ends short of the window.
            let before_window = first.saturating_sub(state.counts.matched);
            if before_window > 8
                && state.sprint(setup, state.counts.steps + 3 * (before_window - 1))
            {
                continue;
            }
            if state.ahead.is_empty() {
                state.counts.steps += state.lexing.glide(setup, usize::MAX) as Step;
            }
            let event = state.next_event(setup, &Trail::default());
            state.count(&event);
            match event {
                Event::Match { token } if state.counts.matched > first && token.is_from_input() => {
                    window.tokens.push(token);
                    window.stops.push(Stop::at(&state));
                }
                Event::Match { .. } if state.counts.matched >= first => {
                    window = Window::from(&mut state);
                }
                _ => {}
            }
        }
        Window { floor: state.stack.take_floor().unwrap_or(usize::MAX), ..window }
    }
}
