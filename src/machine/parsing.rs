//! The LL(1) algorithm, one step at a time.

use super::choose::Decision;
use super::recovery::repair::Trail;
use super::{Basis, Event, Language, Pick, Refusal, Setup, State, Token, Verdict};
use crate::grammar::{ProductionId, Symbol};
use crate::limits;

/// A rule such as `A → $ A` reads nothing, so it counts as left recursion after this many rounds.
const MOST_ENDS: usize = 1_000;

impl State {
    pub(super) fn next_event(&mut self, setup: &Setup, trail: &Trail) -> Event {
        if self.looped {
            return self.conclude(Verdict::Rejected);
        }
        if let Some(event) = self.supply(setup, 1) {
            return event;
        }
        if let Some(event) = self.foresee(setup, trail) {
            return event;
        }
        let lookahead = self.ahead[0];
        let end = setup.language.grammar.end();
        match (self.stack.top().symbol, lookahead.terminal) {
            (Symbol::Terminal(_), found) if found == end && self.stack.len() == 1 => {
                self.conclude(if self.counts.errors == 0 {
                    Verdict::Accepted
                } else {
                    Verdict::Recovered
                })
            }
            (Symbol::Terminal(wanted), found) if wanted == end && found == end => {
                self.pass_end(lookahead)
            }
            (Symbol::Terminal(wanted), found) if wanted == found => self.consume(lookahead),
            (Symbol::Nonterminal(rule), found) => {
                let cell = setup.language.analysis.table.cell(rule, found);
                if let Some((production, basis)) = self.foreseen(setup, cell) {
                    return self.expand(setup, production, basis);
                }
                match cell {
                    [] => self.fail(setup, trail),
                    &[production] => self.expand(setup, production, Basis::Table),
                    rivals => match self.choose(setup, rivals) {
                        Decision::Take(production, basis) => self.expand(setup, production, basis),
                        Decision::Wait(event) => event,
                    },
                }
            }
            _ => self.fail(setup, trail),
        }
    }

    /// The step to take first, if any, before the next `count` tokens can be looked at.
    #[inline]
    pub(super) fn supply(&mut self, setup: &Setup, count: usize) -> Option<Event> {
        if let Some(edit) = self.apply_plan(count) {
            return Some(edit);
        }
        if self.ahead.len() >= count {
            return None;
        }
        Some(match self.lexing.step(setup, self.counts.steps) {
            None => self.conclude(Verdict::Rejected),
            Some(event) => {
                self.ahead.extend(event.finished_token());
                event
            }
        })
    }

    fn expand(&mut self, setup: &Setup, production: ProductionId, basis: Basis) -> Event {
        let Language { grammar, analysis, .. } = &*setup.language;
        let (rule, token) = (grammar.lhs(production), self.ahead[0]);
        if self.ends_matched > MOST_ENDS {
            self.looped = true;
            return Event::LeftRecursion { production, token };
        }
        if analysis.left_recursive[rule] && self.sight.is_none() {
            if basis != Basis::Chosen && self.unfinished.iter().any(|open| open.0 == rule) {
                self.looped = true;
                return Event::LeftRecursion { production, token };
            }
            self.unfinished.push((rule, self.stack.len() - 1));
        }
        // A look ahead has limited the derivation already.
        if self.sight.is_none() {
            let (height, (least, count)) = (self.stack.len(), self.idle);
            self.idle = if height < least { (height, 1) } else { (least, count + 1) };
        }
        if self.stack.len() + grammar.rhs(production).len() > limits::STACK {
            return self.refuse(Refusal::Nesting);
        } else if self.idle.1 > limits::IDLE_EXPANSIONS {
            return self.refuse(Refusal::Idling(rule));
        }
        let parent = self.stack.pop();
        setup.language.children(parent, production).for_each(|child| self.stack.push(child));
        self.unfinished.retain(|open| open.1 < self.stack.len());
        self.tried.set(rule.index(), self.sight.is_none());
        if basis == Basis::Chosen {
            self.commit_to_pick(&setup.language);
        }
        if matches!(basis, Basis::Default | Basis::Chosen) {
            self.last_pick = Some(Pick { production, token });
        }
        self.incident.take_if(|incident| incident.ends_on_expansion(&setup.settings));
        Event::Expand { production, token, basis }
    }

    fn consume(&mut self, token: Token) -> Event {
        self.stack.pop();
        self.ahead.pop_front();
        self.matched_to = token.span.end;
        self.counts.matched += 1;
        self.sight.iter_mut().for_each(|sight| sight.pass_tokens(1));
        self.forget_expansions();
        self.incident.take_if(|incident| incident.ends_on_match(token));
        Event::Match { token }
    }

    /// Matches a `$` that a rule asks for. The end of input stays the lookahead.
    fn pass_end(&mut self, token: Token) -> Event {
        self.stack.pop();
        self.ends_matched += 1;
        self.forget_expansions();
        Event::Match { token }
    }

    pub(super) fn forget_expansions(&mut self) {
        self.tried.clear();
        self.unfinished.clear();
        self.idle = (usize::MAX, 0);
    }

    pub(super) fn refuse(&mut self, why: Refusal) -> Event {
        (self.looped, self.refusal) = (true, Some(why));
        Event::Refusal { why, token: self.ahead[0] }
    }

    pub(super) fn conclude(&mut self, verdict: Verdict) -> Event {
        (self.verdict, self.ends_matched) = (Some(verdict), 0);
        Event::Verdict(verdict)
    }

    pub(super) fn count(&mut self, event: &Event) {
        self.counts.steps += 1;
        if !event.is_routine() {
            self.counts.errors += u64::from(event.is_error());
            self.counts.lost +=
                u64::from(matches!(event, Event::Discard { .. } | Event::Replace { .. }));
            match event.is_lexical() {
                true => self.counts.lexer_troubles += 1,
                false => self.counts.parser_troubles += u64::from(event.is_trouble()),
            }
        }
    }

    pub(super) fn remaining<'a>(
        &self,
        setup: &'a Setup,
        bytes: usize,
    ) -> impl Iterator<Item = Token> + use<'a> {
        let ended =
            self.ahead.back().is_some_and(|last| last.terminal == setup.language.grammar.end());
        let unread = (!ended).then(|| self.lexing.tokens(setup, bytes));
        self.ahead.clone().into_iter().chain(unread.into_iter().flatten())
    }
}
