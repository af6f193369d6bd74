//! The recovery modes that need the top-down stack, one a file. `stacks` is the engine's side of `repair`.

mod panic;
mod phrase;
mod stacks;
mod sync;
#[cfg(test)]
mod tests;

pub(in crate::machine) use phrase::Insertions;

use super::TopDown;
use super::loops::Loops;
use crate::machine::event::{Event, StackEffect, TopDownEvent, Verdict};
use crate::machine::feed::Context;
use crate::machine::incident::{Incident, Turn};
use crate::machine::language::Language;
use crate::machine::repair::{Configurations, WINDOW};
use crate::machine::settings::{ParserRecovery, Settings};

impl TopDown {
    /// The step to take when the top of the stack can't use the lookahead.
    pub(super) fn fail(&mut self, context: &mut Context) -> Turn {
        let (token, top) = (context.lookahead(), self.stack.top().symbol);
        context.feed.drop_plan();
        let Some(incident) = &mut self.incident else {
            self.incident = Some(Incident::new(context.counts.steps + 1, token));
            self.insertions = Insertions::default();
            return Event::TopDown(TopDownEvent::Error { token, top }).into();
        };
        let decision = match context.setup.settings.parser_at(incident.step) {
            ParserRecovery::Off | ParserRecovery::Yacc => None,
            ParserRecovery::Panic => panic::decide(self, context),
            ParserRecovery::Phrase => phrase::decide(self, context),
            ParserRecovery::Repair if incident.may_search() => return Turn::Repair,
            ParserRecovery::Sync | ParserRecovery::Repair => Some(sync::decide(self, context)),
        };
        decision.unwrap_or(Event::Verdict(Verdict::Rejected)).into()
    }

    /// Called after an expansion: `panic` is done as soon as the top of the stack uses a token.
    pub(super) fn end_panic(&mut self, settings: &Settings) {
        self.incident
            .take_if(|incident| settings.parser_at(incident.step) == ParserRecovery::Panic);
    }

    /// How many of the last matched tokens a repair may take back.
    pub fn repair_window(&self) -> usize {
        self.oracle.as_ref().map_or(WINDOW, |oracle| oracle.window())
    }

    /// The parser for a search that starts this many tokens `back`, where the engine was `earlier`.
    pub fn configurations<'a>(
        &self,
        language: &'a Language,
        earlier: &'a Self,
        back: usize,
    ) -> impl Configurations + use<'a> {
        let stacks = self.oracle.as_ref().and_then(|oracle| oracle.stacks(language, back).ok());
        let probe = stacks.map(|stacks| language.general().probe(&stacks));
        stacks::Stacks::new(language, &earlier.stack, probe)
    }

    /// Goes this many tokens `back`, to where the engine was `earlier`. The stack has been no lower than
    /// `floor` since then.
    pub fn back_up(
        &mut self,
        language: &Language,
        earlier: &Self,
        back: usize,
        floor: usize,
    ) -> StackEffect {
        let (before, after) = (self.stack.len(), earlier.stack.len());
        self.stack.restore(&earlier.stack, floor);
        (self.last_pick, self.ruled_out, self.loops) = (earlier.last_pick, None, Loops::default());
        self.oracle.iter_mut().for_each(|oracle| oracle.back_up(language, back));
        self.tried.clear();
        StackEffect::between(before, floor.min(before - 1).min(after), after)
    }
}
