//! Lets a repair look back: keeps an earlier state, and runs from it again to find the last few tokens.
//!
//! Single steps and the fast path keep different states, but the window that comes of them is the
//! same: the last few tokens that were matched since the last recovery decision.

use std::sync::Arc;

use super::counts::Step;
use super::event::{Event, Token};
use super::incident::Turn;
use super::setup::Setup;
use super::state::State;

/// A new state is kept once this many tokens have been matched since the last one was kept.
const SPACING: u64 = 64;

/// Two states from right after a match, the older first. There are none right after a recovery decision.
#[derive(Clone, Debug, Default)]
pub(super) struct Trail(Option<[Arc<State>; 2]>);

/// The tokens before an error that a repair may edit.
pub(super) struct Window {
    pub tokens: Vec<Token>,
    /// The state before each token, and then the state after the last.
    pub states: Vec<State>,
    /// The least height of the stack since the first of those states.
    pub floor: usize,
}

impl Window {
    fn starting_at(state: &mut State) -> Self {
        state.engine.take_floor();
        Self { tokens: Vec::new(), states: vec![state.clone()], floor: usize::MAX }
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
        if event.consumed().is_some() {
            self.refresh(state);
        } else if event.is_trouble() && !event.is_error() && !event.is_lexical() {
            // Running across a recovery decision again would repeat its search.
            self.0 = None;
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

    /// The window of the error that `now` stands at.
    pub fn window(&self, setup: &Setup, now: &State) -> Window {
        let size = now.engine.repair_window();
        let first = now.counts.matched.saturating_sub(size as u64);
        let Some([older, newer]) = self.0.as_ref().filter(|_| size > 0) else {
            return Window::starting_at(&mut now.clone());
        };
        let mut state = State::clone(if newer.counts.matched <= first { newer } else { older });
        let mut window = Window::starting_at(&mut state);
        while state.counts.matched < now.counts.matched && state.verdict.is_none() {
            // A token takes at least three steps, so these batches end short of the window.
            let before_window = first.saturating_sub(state.counts.matched);
            if before_window > 8
                && state.run_batches(setup, state.counts.steps + 3 * (before_window - 1))
            {
                continue;
            }
            state.take_transitions(setup, Step::MAX);
            // A trail starts after the last recovery decision, so no repair comes up on the way.
            let Turn::Taken(event) = state.turn(setup) else { break };
            state.count(&event);
            match event.consumed() {
                Some(token) if state.counts.matched > first && token.is_from_input() => {
                    window.tokens.push(token);
                    window.states.push(state.clone());
                }
                Some(_) if state.counts.matched >= first => {
                    window = Window::starting_at(&mut state)
                }
                _ => {}
            }
        }
        // The steps between the last match and the error are taken back too.
        let error = now.engine.incident().map_or(0, |incident| incident.step);
        while state.counts.steps + 1 < error
            && let Turn::Taken(event) = state.turn(setup)
        {
            state.count(&event);
            state.take_transitions(setup, error - 1);
        }
        Window { floor: state.engine.take_floor().unwrap_or(usize::MAX), ..window }
    }
}
