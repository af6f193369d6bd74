//! The commands that only move the cursor.

use super::{Journey, Move, Refusal, Session};
use crate::machine::Step;
use crate::source::Place;
use crate::timeline::travel::{Goal, Travel};

impl Session {
    pub(super) fn journey_for(&self, movement: Move) -> Result<Journey, Refusal> {
        let (here, state) = (self.cursor(), &self.state);
        let (forward, backward) =
            (|goal| Travel::Forward(here, goal), |goal| Travel::Backward(here, goal));
        let stop = |height| Goal::Stop(state.breakpoints.clone(), height);
        let token = if state.lexer_steps { Goal::FinishedToken } else { Goal::UsedToken };
        let top = self.machine.height() - 1;
        let pusher = |slot| self.timeline.pusher(here, slot);
        let search = |travel, remark| Ok(Journey { travel, if_missed: Some(remark) });
        Ok(match movement {
            Move::NextError => {
                return search(forward(Goal::Error), "There is no error after this step.");
            }
            Move::PreviousError => {
                return search(backward(Goal::Error), "There is no error before this step.");
            }
            Move::Step if state.lexer_steps => Travel::To(here + 1),
            Move::Back if state.lexer_steps => Travel::To(here.saturating_sub(1)),
            Move::Step => forward(Goal::ParserStep),
            Move::Back => backward(Goal::ParserStep),
            Move::NextToken => forward(token),
            Move::PreviousToken => backward(token),
            Move::Start => Travel::To(0),
            Move::End => Travel::To(Step::MAX),
            Move::Continue if state.breakpoints.is_empty() => Travel::To(Step::MAX),
            Move::ReverseContinue if state.breakpoints.is_empty() => Travel::To(0),
            Move::Continue => forward(stop(None)),
            Move::ReverseContinue => backward(stop(None)),
            Move::Over => forward(stop(Some(top))),
            Move::Out => forward(stop(pusher(top).map(|expansion| expansion.top_slot()))),
            Move::OverSymbol => {
                let (grammar, mut machine) = (&state.setup.language.grammar, self.machine.clone());
                while grammar.is_helper(machine.top().symbol)
                    && machine.step().is_some_and(|event| event.is_routine())
                {}
                Travel::Forward(machine.steps(), stop(Some(machine.height() - 1)))
            }
            Move::OutOfRule => {
                let grammar = &state.setup.language.grammar;
                let mut calls = self.timeline.calls(here, top + 1);
                let written = calls.find(|call| !grammar.is_of_a_helper(call.production));
                forward(stop(written.map(|call| call.end_height)))
            }
            Move::Goto { step } => Travel::To(step),
            Move::GotoPlace { line, column } => {
                Travel::Forward(0, Goal::Offset(state.setup.input.offset(Place { line, column })))
            }
            Move::GotoPush { depth } => {
                let slot = top.checked_sub(depth).ok_or(Refusal::TooDeep)?;
                Travel::To(pusher(slot).map_or(0, |expansion| expansion.step))
            }
        }
        .into())
    }
}
