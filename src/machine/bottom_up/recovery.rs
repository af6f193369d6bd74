//! The modes `panic`, `phrase` and `sync` on a stack of states, and the engine's side of `repair`.

use super::probe::Probe;
use super::{BottomUp, Phase, SinceShift};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::machine::event::{BottomUpEvent, Event, StackEffect, Verdict};
use crate::machine::feed::Context;
use crate::machine::incident::{Incident, Turn};
use crate::machine::language::Language;
use crate::machine::repair::Configurations;
use crate::machine::settings::ParserRecovery;

/// `sync` looks at this many states from the top, and then at the first state.
const SYNC_DEPTH: usize = 64;

impl BottomUp {
    /// During recovery, whether the lookahead is one that the parser would never shift. No reduction is
    /// made on such a token, except by `yacc`, which does as bison does.
    pub(super) fn is_held_back(&mut self, context: &Context) -> bool {
        if self.incident.is_none() || self.yacc.is_recovering() || self.since_shift.is_cleared {
            return false;
        }
        let terminal = context.lookahead().terminal;
        self.since_shift.is_cleared =
            Probe::new(&self.table, &self.stack).takes(0, None, &[terminal]);
        !self.since_shift.is_cleared
    }

    /// The step to take when the parser can't use the lookahead.
    pub(super) fn fail(&mut self, context: &mut Context) -> Turn {
        let (token, state) = (context.lookahead(), self.stack.top());
        context.feed.drop_plan();
        let Some(incident) = &mut self.incident else {
            self.incident = Some(Incident::new(context.counts.steps + 1, token));
            self.since_shift.is_cleared = false;
            return Event::BottomUp(BottomUpEvent::Error { token, state }).into();
        };
        self.since_shift = SinceShift::default();
        let decision = match context.setup.settings.parser_at(incident.step) {
            ParserRecovery::Off => None,
            ParserRecovery::Panic => self.discard(context, ParserRecovery::Panic),
            ParserRecovery::Phrase => self.phrase(context),
            ParserRecovery::Yacc => Some(self.begin_unwinding(context)),
            ParserRecovery::Repair if incident.may_search() => return Turn::Repair,
            ParserRecovery::Sync | ParserRecovery::Repair => self.sync(context),
        };
        decision.unwrap_or(Event::Verdict(Verdict::Rejected)).into()
    }

    /// `None` if the input has run out.
    pub(super) fn discard(&self, context: &mut Context, mode: ParserRecovery) -> Option<Event> {
        let is_end = context.lookahead().terminal == self.table.rules.grammar.end();
        (!is_end).then(|| context.discard(0, self.symbol(self.stack.top()), mode))
    }

    /// The terminals of fixed text after which the parser could shift `found`.
    pub fn insertions(&self, language: &Language, found: TerminalId) -> Vec<TerminalId> {
        let (mut probe, error) =
            (Probe::new(&self.table, &self.stack), language.grammar.error_token());
        let is_fixed = |&terminal: &TerminalId| {
            language.lexer.fixed_text(terminal).is_some() && Some(terminal) != error
        };
        let fixed = language.grammar.terminal_ids().filter(is_fixed);
        fixed.filter(|&terminal| probe.takes(0, None, &[terminal, found])).collect()
    }

    fn phrase(&self, context: &mut Context) -> Option<Event> {
        match self.insertions(&context.setup.language, context.lookahead().terminal)[..] {
            [only] => Some(context.insert(0, only, ParserRecovery::Phrase)),
            _ => None,
        }
    }

    /// Finds the topmost state with a goto after which the lookahead can be shifted, or else discards that.
    fn sync(&mut self, context: &mut Context) -> Option<Event> {
        let (table, height, found) = (&self.table, self.stack.len(), context.lookahead().terminal);
        let mut probe = Probe::new(table, &self.stack);
        let first_state =
            (height > SYNC_DEPTH && found == table.rules.grammar.end()).then(|| height - 1);
        let place = (0..height.min(SYNC_DEPTH)).chain(first_state).find_map(|depth| {
            let gotos = table.transitions(probe.state(depth)?).filter_map(|(symbol, to)| {
                let Symbol::Nonterminal(rule) = symbol else { return None };
                probe.takes(depth, Some(to), &[found]).then_some(rule)
            });
            let rule = gotos.min_by_key(|&rule| table.rules.grammar.nonterminals[rule].helper)?;
            Some((height - depth, rule))
        });
        drop(probe);
        match place {
            Some((height, rule)) => Some(self.sync_to(context, height, rule)),
            None => self.discard(context, ParserRecovery::Sync),
        }
    }

    /// Pops one state on the way down to `height`, or there takes the goto on `rule`.
    pub(super) fn sync_to(
        &mut self,
        context: &Context,
        height: usize,
        rule: NonterminalId,
    ) -> Event {
        let (token, from) = (context.lookahead(), self.stack.top());
        if self.stack.len() > height {
            self.phase = Phase::Syncing(height, rule);
            return Event::BottomUp(BottomUpEvent::Pop {
                state: self.stack.pop(),
                token,
                wanted: Some(rule),
            });
        }
        let Some(to) = self.table.goto(from, rule) else {
            return Event::Verdict(Verdict::Rejected);
        };
        self.push(to);
        Event::BottomUp(BottomUpEvent::Assume { rule, token, from, to })
    }

    /// The parser for a search for repairs that starts here.
    pub fn configurations(&self) -> impl Configurations {
        Probe::new(&self.table, &self.stack)
    }

    /// Goes back to where the engine was `earlier`. The stack has been no lower than `floor` since then.
    pub fn back_up(&mut self, earlier: &Self, floor: usize) -> StackEffect {
        let (before, after) = (self.stack.len(), earlier.stack.len());
        self.stack.restore(&earlier.stack, floor);
        StackEffect::between(before, floor.min(before).min(after), after)
    }
}
