//! The top-down engine: the LL(1) algorithm, one step at a time.
//!
//! A token from the feed goes in, and one [`Event`] comes out. Under `S → a S | ε` with `a` as the
//! lookahead, the stack `S $` becomes `a S $` by an expansion, and then `S $` by a match.
//!
//! `conflicts` decides a cell with several productions under a finite k, and the `oracle` does so
//! under `-k any`. `recovery` has the modes that need the stack, and `batch` is the fast path.

mod batch;
mod conflicts;
mod loops;
mod oracle;
mod prediction;
mod recovery;

use fixedbitset::FixedBitSet;

use super::event::{Basis, Event, Limit, Token, TopDownEvent, Verdict};
use super::feed::{Context, TokenFeed};
use super::incident::{Incident, Turn};
use super::language::Language;
use super::tables::entry::{Entry, SymbolStack};
use crate::analysis::TerminalSet;
use crate::grammar::{ProductionId, Symbol};
use crate::limits;
use conflicts::Decision;
use loops::Loops;
use oracle::Oracle;
use recovery::Insertions;

/// A production that was taken from a conflicted cell, and the lookahead there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pick {
    pub production: ProductionId,
    pub token: Token,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct TopDown {
    pub stack: SymbolStack,
    /// The nonterminals expanded since the last match. What they start with was expected too.
    tried: FixedBitSet,
    /// A token's place, and what was expected there by productions that lookahead ruled out.
    ruled_out: Option<((usize, u16), TerminalSet)>,
    loops: Loops,
    pub last_pick: Option<Pick>,
    /// The syntax error being recovered from.
    pub incident: Option<Incident>,
    /// How the insertions of `phrase` for that error have gone.
    pub insertions: Insertions,
    /// The engine has an oracle under `-k any`, if the grammar needs one.
    pub oracle: Option<Oracle>,
}

impl TopDown {
    pub fn new(language: &Language) -> Self {
        let grammar = &language.grammar;
        let symbols = [Symbol::Terminal(grammar.end()), Symbol::Nonterminal(grammar.start)];
        let stack = SymbolStack::new(&symbols.map(Entry::root));
        Self {
            oracle: language.looks_far().then(|| Oracle::new(&stack)),
            stack,
            tried: FixedBitSet::with_capacity(grammar.nonterminals.len()),
            ruled_out: None,
            loops: Loops::default(),
            last_pick: None,
            incident: None,
            insertions: Insertions::default(),
        }
    }

    #[inline]
    pub fn step(&mut self, context: &mut Context) -> Turn {
        let turn = self.decide(context);
        if let Turn::Taken(event) = &turn {
            self.loops.follow(event);
        }
        turn
    }

    #[inline]
    fn decide(&mut self, context: &mut Context) -> Turn {
        let (language, top) = (&context.setup.language, self.stack.top().symbol);
        if let Some(event) = context.supply(1, top) {
            return event.into();
        } else if let Some(turn) = self.consult_oracle(context) {
            return turn;
        }
        let (token, end) = (context.lookahead(), language.grammar.end());
        match (self.stack.top().symbol, token.terminal) {
            (Symbol::Terminal(_), found) if found == end && self.stack.len() == 1 => {
                let has_errors = context.counts.errors > 0;
                Event::Verdict(if has_errors { Verdict::Recovered } else { Verdict::Accepted })
            }
            (Symbol::Terminal(wanted), found) if wanted == end && found == end => {
                self.match_end(token)
            }
            (Symbol::Terminal(wanted), found) if wanted == found => self.match_token(context),
            (Symbol::Terminal(_), _) => return self.fail(context),
            (Symbol::Nonterminal(rule), found) => {
                let cell = language.analysis.table.cell(rule, found);
                let predicted =
                    self.oracle.as_mut().and_then(|oracle| oracle.next_production(context, cell));
                let decision = match (predicted, cell) {
                    (Some((production, basis)), _) => Decision::Take(production, basis),
                    (None, []) => return self.fail(context),
                    (None, &[production]) => Decision::Take(production, Basis::Table),
                    (None, rivals) => self.choose(context, rivals),
                };
                match decision {
                    Decision::Take(production, basis) => self.expand(context, production, basis),
                    Decision::Wait(event) => event,
                }
            }
        }
        .into()
    }

    fn expand(&mut self, context: &Context, production: ProductionId, basis: Basis) -> Event {
        let language @ Language { grammar, analysis, .. } = &*context.setup.language;
        let (rule, token, height) =
            (grammar.lhs(production), context.lookahead(), self.stack.len());
        // An oracle's derivation is finite, so with one there is no need to watch for loops.
        let is_watched = self.oracle.is_none();
        let is_recursive = is_watched && analysis.left_recursive[rule];
        if self.loops.matches_only_ends()
            || (is_recursive && !self.loops.enter(rule, height, basis))
        {
            return Event::TopDown(TopDownEvent::LeftRecursion { production, token });
        }
        let idle_expansions = if is_watched { self.loops.count_expansion(height) } else { 0 };
        if height + grammar.rhs(production).len() > limits::STACK {
            return Event::OverLimit { limit: Limit::Nesting, token };
        } else if idle_expansions > limits::IDLE_EXPANSIONS {
            return Event::OverLimit { limit: Limit::IdleExpansions(rule), token };
        }
        let parent = self.stack.pop();
        parent.children(grammar, analysis, production).for_each(|child| self.stack.push(child));
        self.loops.leave_finished(self.stack.len());
        self.tried.set(rule.index(), is_watched);
        if basis == Basis::Chosen {
            // What the oracle predicted does not hold after the user's pick.
            self.oracle.iter_mut().for_each(|oracle| oracle.commit_to(language, &self.stack));
        }
        if matches!(basis, Basis::Default | Basis::Chosen) {
            self.last_pick = Some(Pick { production, token });
        }
        self.end_panic(&context.setup.settings);
        Event::TopDown(TopDownEvent::Expand { production, token, basis })
    }

    fn match_token(&mut self, context: &mut Context) -> Event {
        let token = context.lookahead();
        context.consume();
        self.stack.pop();
        self.oracle.iter_mut().for_each(|oracle| oracle.pass_tokens(1));
        self.forget_expansions();
        self.incident.take_if(|incident| incident.is_ended_by(token));
        Event::TopDown(TopDownEvent::Match { token })
    }

    /// Matches a `$` that a rule asks for. The end of input stays the lookahead.
    fn match_end(&mut self, token: Token) -> Event {
        self.stack.pop();
        self.loops.count_end();
        self.forget_expansions();
        Event::TopDown(TopDownEvent::Match { token })
    }

    fn forget_expansions(&mut self) {
        self.tried.clear();
        self.loops.forget_expansions();
    }

    /// Right after an error: the terminals that could have continued the input. `found` is the token
    /// that the error is at, or `None` for a lexical error.
    pub fn expected(
        &self,
        language: &Language,
        feed: &TokenFeed,
        found: Option<Token>,
    ) -> TerminalSet {
        let mut expected = TerminalSet::default();
        if let Some(oracle) = &self.oracle {
            expected = oracle.expected(language).cloned().unwrap_or_default();
        } else if found.is_none() && !feed.ahead.is_empty() {
            let word: Vec<_> = feed.ahead.iter().map(|token| token.terminal).collect();
            expected = language.lookahead().after(&word).next(self.stack.symbols());
        } else {
            let sets = &language.analysis.sets;
            expected.union_with(&self.stack.first(sets));
            self.tried.ones().for_each(|rule| expected.union_with(&sets.first[rule]));
        }
        if let (Some((at, ruled_out)), Some(found)) = (&self.ruled_out, found)
            && *at == found.place()
        {
            expected.union_with(ruled_out);
        }
        expected
    }
}
