//! After errors under a finite k, or bottom-up: whether the input is a sentence all the same, and what lost it.

use super::looks::{self, Fate};
use super::lr::{Decision, fatal_decision};
use crate::machine::{
    Basis, Event, Machine, Pick, Reach, Settings, Setup, Step, TopDownEvent, Verdict,
};
use crate::source::Span;

/// A stack that is still alive after so much work is taken to lead to the end.
const TRIAL_WORK: u64 = 400_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Blame {
    /// The input is a sentence. If a pick made it impossible to accept, this is that pick.
    Grammar(Option<Pick>),
    /// The input is no sentence, and no sentence goes on with the text at this place.
    Input(Span),
    /// Bottom-up: the rules derive the input, and this decision lost it. With `None`, they do not.
    Cell(Option<Decision>),
}

/// `None` if looking further makes no difference, or is over the limit of work.
pub(crate) fn blame(setup: &Setup) -> Option<Blame> {
    if setup.language.lr.is_some() {
        return fatal_decision(setup).map(Blame::Cell);
    }
    let language = setup.language.with_reach(Reach::Any);
    (language.looks_far() && !setup.language.looks_far()).then_some(())?;
    let mut general = language.machine(setup.input.clone(), Settings::default());
    if general.is_ambiguous().is_some() {
        return Some(Blame::Grammar(fatal_pick(setup)));
    }
    match general.run(Step::MAX)? {
        Event::OverLimit { .. } | Event::Verdict(Verdict::Accepted) => None,
        error => error.span().map(Blame::Input),
    }
}

/// A stack that can't read the rest of the input never leads to one that can, so the step that
/// loses the input is found by halving.
fn fatal_pick(setup: &Setup) -> Option<Pick> {
    let is_alive = |machine: &Machine| {
        !matches!(looks::fate(machine, &[], 0, &mut { TRIAL_WORK }), Fate::Dies(..))
    };
    let mut alive = Machine::new(setup.clone());
    let mut failed = alive.clone();
    failed.run(Step::MAX);
    let mut dead = Some(failed.steps()).filter(|_| !is_alive(&failed))?;
    while alive.steps() + 1 < dead {
        let mut middle = alive.clone();
        middle.run_to(alive.steps().midpoint(dead));
        if is_alive(&middle) { alive = middle } else { dead = middle.steps() }
    }
    match alive.step()? {
        Event::TopDown(TopDownEvent::Expand { production, token, basis })
            if basis != Basis::Table =>
        {
            Some(Pick { production, token })
        }
        _ => None,
    }
}
