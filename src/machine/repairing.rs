//! Makes a repair: has the search find one or takes the user's, backs the machine up to its first
//! edit, and has the feed make each edit when the parser comes to it.

use super::edit::{Action, Edit};
use super::event::{EditEvent, Event};
use super::repair::{self, Budget, Candidate, MOST_EDITS};
use super::settings::Choice;
use super::setup::Setup;
use super::state::{Engine, State};
use super::trail::Window;

/// How much of the input after the error a repair may read.
const LOOK_BYTES: usize = 32 << 10;

/// The cheapest repairs of the error that `state` stands at, best first, and the work that they took.
pub(super) fn search(setup: &Setup, state: &State, window: &Window) -> (Vec<Candidate>, u64) {
    let (language, budget) = (&setup.language, Budget::after(state.counts));
    let remaining = state.feed.remaining(setup, LOOK_BYTES);
    match (&state.engine, &window.states[0].engine) {
        (Engine::TopDown(engine), Engine::TopDown(earlier)) => {
            let parser = engine.configurations(language, earlier, window.tokens.len());
            repair::cheapest(language, parser, &window.tokens, remaining, budget)
        }
        (_, Engine::BottomUp(earlier)) => {
            repair::cheapest(language, earlier.configurations(), &window.tokens, remaining, budget)
        }
        // A run has one engine.
        _ => (Vec::new(), 0),
    }
}

pub(super) fn repair(setup: &Setup, state: &mut State, window: &Window) -> Event {
    let choice =
        state.engine.incident().and_then(|incident| setup.settings.choices.get(&incident.step));
    let (repair, chosen) = match choice {
        Some(Choice::Repair(edits)) => (locate(edits, setup, state, window), true),
        _ => {
            let (candidates, work) = search(setup, state, window);
            state.counts.search_work += work;
            (candidates.into_iter().next(), false)
        }
    };
    let Some(repair) = repair else { return Event::Edit(EditEvent::NoRepair) };
    let back = repair[0].0.offset.min(0).unsigned_abs();
    let kept = window.tokens.len() - back;
    let earlier = &window.states[kept];
    let effect = match (&mut state.engine, &earlier.engine) {
        (Engine::TopDown(engine), Engine::TopDown(earlier)) => {
            engine.back_up(&setup.language, earlier, back, window.floor)
        }
        (Engine::BottomUp(engine), Engine::BottomUp(earlier)) => {
            engine.back_up(earlier, window.floor)
        }
        _ => return Event::Edit(EditEvent::NoRepair),
    };
    state.feed.back_up(&window.tokens[kept..], earlier.feed.matched_to, &repair);
    state.counts.matched = earlier.counts.matched;
    state.settle_kinds(setup);
    let (back_to, tokens, cost) = (earlier.counts.steps, back as u8, repair.len() as u8);
    Event::Edit(EditEvent::Repair { back_to, effect, tokens, cost, chosen })
}

/// Finds the tokens that stored `edits` are about. `None` if the edits make no sense here.
fn locate(edits: &[Edit], setup: &Setup, state: &State, window: &Window) -> Option<Candidate> {
    let end = setup.language.grammar.end();
    let locate = |edit: &Edit| {
        let index = window.tokens.len().checked_add_signed(edit.offset)?;
        let mut tokens =
            window.tokens.iter().copied().chain(state.feed.remaining(setup, LOOK_BYTES));
        let token = tokens.nth(index)?;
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
