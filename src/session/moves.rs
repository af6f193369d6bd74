//! The commands that only move the cursor.

use super::{Command, Journey, Refusal, Session};
use crate::machine::Step;
use crate::source::Place;
use crate::timeline::travel::{Goal, Travel};

impl Session {
    pub(super) fn movement(&self, command: &Command) -> Result<Journey, Refusal> {
        let (here, state) = (self.cursor(), &self.state);
        let (forward, backward) =
            (|goal| Travel::Forward(here, goal), |goal| Travel::Backward(here, goal));
        let stop = |height| Goal::Stop(state.breakpoints.clone(), height);
        let token = if state.lexer_steps { Goal::FinishedToken } else { Goal::UsedToken };
        let top = self.machine.height() - 1;
        let pusher = |slot| self.timeline.pusher(here, slot);
        let search = |travel, remark| Ok(Journey { travel, if_missed: Some(remark) });
        Ok(match *command {
            Command::NextError => {
                return search(forward(Goal::Error), "There is no error after this step.");
            }
            Command::PreviousError => {
                return search(backward(Goal::Error), "There is no error before this step.");
            }
            Command::Step if state.lexer_steps => Travel::To(here + 1),
            Command::Back if state.lexer_steps => Travel::To(here.saturating_sub(1)),
            Command::Step => forward(Goal::ParserStep),
            Command::Back => backward(Goal::ParserStep),
            Command::NextToken => forward(token),
            Command::PreviousToken => backward(token),
            Command::Start => Travel::To(0),
            Command::End => Travel::To(Step::MAX),
            Command::Continue if state.breakpoints.is_empty() => Travel::To(Step::MAX),
            Command::ReverseContinue if state.breakpoints.is_empty() => Travel::To(0),
            Command::Continue => forward(stop(None)),
            Command::ReverseContinue => backward(stop(None)),
            Command::Over => forward(stop(Some(top))),
            Command::Out => forward(stop(pusher(top).map(|expansion| expansion.top_slot()))),
            Command::Goto { step } => Travel::To(step),
            Command::GotoPlace { line, column } => {
                Travel::Forward(0, Goal::Offset(state.setup.input.offset(Place { line, column })))
            }
            Command::GotoPush { depth } => {
                let slot = top.checked_sub(depth).ok_or(Refusal::TooDeep)?;
                Travel::To(pusher(slot).map_or(0, |expansion| expansion.step))
            }
            _ => Travel::To(here),
        }
        .into())
    }
}
