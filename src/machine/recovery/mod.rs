//! The parser's recovery modes, one a file.
//!
//! When the parser can't move, it reports an error and opens an [`Incident`]. While that is open,
//! each further failure asks the mode for one decision, so a run of decisions counts as one error.

mod panic;
mod phrase;
pub(crate) mod repair;
mod sync;
#[cfg(test)]
mod tests;

use super::{Event, Origin, ParserRecovery, Settings, Setup, State, Step, Token, Verdict};
use crate::grammar::TerminalId;
use crate::source::Span;
use repair::Trail;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Incident {
    /// The step that reported the error.
    pub step: Step,
    /// Where the token starts that it was found at.
    at: usize,
    /// `repair` has had its one search.
    searched: bool,
    insertions: phrase::Insertions,
}

impl Incident {
    /// Whether `phrase` has stopped because its insertions brought the parse no nearer to its end.
    pub fn is_going_round(&self) -> bool {
        self.insertions.are_going_round()
    }
    /// `panic` is done as soon as the top of the stack uses a token.
    pub fn ends_on_expansion(&self, settings: &Settings) -> bool {
        settings.parser_at(self.step) == ParserRecovery::Panic
    }

    /// Every mode is done once the parse has moved on in the input.
    pub fn ends_on_match(&self, token: Token) -> bool {
        token.origin != Origin::Inserted && token.span.start >= self.at
    }
}

impl State {
    /// The step to take when the top of the stack can't use the lookahead.
    pub(super) fn fail(&mut self, setup: &Setup, trail: &Trail) -> Event {
        let (token, top) = (self.ahead[0], self.stack.top().symbol);
        self.plan.clear();
        let Some(incident) = &mut self.incident else {
            self.incident = Some(Incident {
                step: self.counts.steps + 1,
                at: token.span.start,
                searched: false,
                insertions: phrase::Insertions::default(),
            });
            return Event::SyntaxError { token, top };
        };
        let decision = match setup.settings.parser_at(incident.step) {
            ParserRecovery::Off => None,
            ParserRecovery::Panic => panic::decide(self, setup),
            ParserRecovery::Phrase => phrase::decide(self, setup),
            ParserRecovery::Repair if !std::mem::replace(&mut incident.searched, true) => {
                Some(repair::decide(self, setup, trail))
            }
            ParserRecovery::Sync | ParserRecovery::Repair => Some(sync::decide(self, setup)),
        };
        decision.unwrap_or_else(|| self.conclude(Verdict::Rejected))
    }

    /// Discards the token at `index` of those ahead.
    fn discard(&mut self, index: usize, mode: ParserRecovery) -> Event {
        let token = self.ahead[index];
        self.ahead.remove(index);
        self.unfinished.clear();
        Event::Discard { token, top: self.stack.top().symbol, mode }
    }

    /// Makes up a token before the one at `index` of those ahead.
    fn insert(&mut self, index: usize, terminal: TerminalId, mode: ParserRecovery) -> Event {
        let before = self.ahead[index];
        let token =
            Token { terminal, span: Span::empty(self.gap_before(index)), origin: Origin::Inserted };
        self.ahead.insert(index, token);
        self.unfinished.clear();
        Event::Insert { token, before, mode }
    }

    /// Where missing text belongs: right after the token before, as a `;` does.
    fn gap_before(&self, index: usize) -> usize {
        match index.checked_sub(1) {
            Some(previous) => self.ahead[previous].span.end,
            None if self.counts.matched == 0 => self.ahead[0].span.start,
            None => self.matched_to,
        }
    }
}
