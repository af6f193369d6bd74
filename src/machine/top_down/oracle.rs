//! How the engine steps under `-k any`: an oracle tells it which production to take.
//!
//! The oracle has the general parser make a [`Prediction`], the leftmost derivation of the input up
//! to its next error. Under `S → x a | x b` on `x b`, it predicts the second production, though the
//! table's cell for `x` holds both.
//!
//! The input before an error may allow several stacks: after `x`, both `a $` and `b $`. The engine
//! has only one of them. So the oracle keeps them all, and recovery goes by all of them. Once a token
//! fits again, the oracle predicts from those stacks, and the engine's stack is rebuilt to suit.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, OnceLock};

use super::TopDown;
use super::prediction::{Ending, Key, Predicted, Prediction, Predictions, Survey, limit_of};
use crate::analysis::TerminalSet;
use crate::general::{Halt, Lead, Order, ProbeId, Stacks};
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::machine::counts::{Counts, Step, TICK_STEPS};
use crate::machine::event::{Basis, Event, Limit, StackEffect, TopDownEvent, Verdict};
use crate::machine::feed::{Context, Edited, Picks, Stream, TokenFeed};
use crate::machine::incident::Turn;
use crate::machine::language::Language;
use crate::machine::reach::Reach;
use crate::machine::settings::{Choice, Settings};
use crate::machine::setup::Setup;
use crate::machine::tables::entry::SymbolStack;
use crate::progress;

#[derive(Clone, Debug)]
pub(in crate::machine) struct Oracle {
    predictions: Arc<Predictions>,
    /// The key under which the next prediction is remembered.
    key: Key,
    /// The stack that all derivations start from: the first, or the one after the user's last pick.
    origin: Arc<SymbolStack>,
    /// The latest prediction, and how many of its productions and tokens the engine has used.
    prediction: Option<Arc<Prediction>>,
    pub(super) expanded: usize,
    matched: usize,
    /// The possible stacks, while no prediction covers the lookahead.
    open: Option<Arc<OpenStacks>>,
}

/// All the stacks that the input so far allows.
#[derive(Debug)]
struct OpenStacks {
    stacks: Result<Arc<Stacks>, Limit>,
    expected: OnceLock<TerminalSet>,
}

/// Two oracles are equal if they will give the same answers from here on. What they remember is only a
/// cache.
impl PartialEq for Oracle {
    fn eq(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|oracle| {
            let stacks = oracle.open.as_ref().map(|open| &open.stacks);
            (&oracle.origin, oracle.ahead().unwrap_or_default(), oracle.window(), stacks)
        });
        ours == theirs
    }
}

impl Oracle {
    pub(super) fn new(stack: &SymbolStack) -> Self {
        let (predictions, origin) = (Arc::default(), Arc::new(stack.clone()));
        let mut oracle = Self {
            predictions,
            key: 0,
            origin,
            prediction: None,
            expanded: 0,
            matched: 0,
            open: None,
        };
        oracle.open(Ok(Arc::new(Stacks::new())));
        oracle
    }

    fn open(&mut self, stacks: Result<Arc<Stacks>, Limit>) {
        self.open = Some(Arc::new(OpenStacks { stacks, expected: OnceLock::new() }));
    }

    /// Makes the key depend on a `change` that bears on later predictions.
    fn note(&mut self, change: impl Hash) {
        let mut hasher = DefaultHasher::new();
        (self.key, change).hash(&mut hasher);
        self.key = hasher.finish();
    }

    /// The predicted productions that lie ahead, and how many tokens they are good for.
    pub(super) fn ahead(&self) -> Option<(&[ProductionId], usize)> {
        let prediction = self.prediction.as_ref().filter(|_| self.open.is_none())?;
        Some((
            &prediction.derivation.productions[self.expanded..],
            prediction.tokens - self.matched,
        ))
    }

    /// While a prediction is being followed: the kinds that it takes tokens of several kinds for.
    pub fn picks(&self) -> Option<&Picks> {
        self.prediction.as_ref().filter(|_| self.open.is_none()).map(|prediction| &prediction.picks)
    }

    /// The production that leads to another tree, if the last one taken had such a rival.
    pub fn tie(&self) -> Option<ProductionId> {
        let prediction = self.prediction.as_ref().filter(|_| self.open.is_none())?;
        prediction.derivation.ties.get(&self.expanded.checked_sub(1)?).copied()
    }

    /// If the whole input is a sentence: whether it has several trees.
    pub fn is_ambiguous(&self, setup: &Setup) -> Option<bool> {
        Some(self.predictions.whole(setup).survey.as_ref().ok()?.sentence?.is_ambiguous)
    }

    /// The limit that a survey of the whole input runs into, if any.
    pub fn limit(&self, setup: &Setup) -> Option<Limit> {
        self.predictions.whole(setup).survey.as_ref().err().copied()
    }

    /// Notes that the engine has matched `count` more tokens.
    pub(super) fn pass_tokens(&mut self, count: usize) {
        self.matched += count;
        if let Some(Prediction { tokens, ending: Ending::Error { stacks, .. }, .. }) =
            self.prediction.as_deref()
            && self.matched == *tokens
        {
            self.open(Ok(stacks.clone()));
        }
    }

    /// How many of the last tokens can be taken back.
    pub(super) fn window(&self) -> usize {
        match self.prediction.as_deref() {
            Some(Prediction { ending: Ending::Error { last, .. }, .. }) => last.len(),
            _ => 0,
        }
    }

    /// At an error: the possible stacks as they were `back` tokens ago.
    pub(super) fn stacks(&self, language: &Language, back: usize) -> Result<Arc<Stacks>, Limit> {
        match (self.prediction.as_deref(), &self.open) {
            (Some(Prediction { ending: Ending::Error { earlier, last, .. }, .. }), _)
                if back > 0 =>
            {
                let mut parser = language.general().recogniser(earlier);
                let fed = parser.feed(last[..last.len() - back].iter().copied());
                fed.map(|()| Arc::new(parser.stacks()))
                    .map_err(|halt| limit_of(language.general(), halt))
            }
            (_, Some(open)) => open.stacks.clone(),
            (_, None) => Err(Limit::Lookahead(language.grammar.start)),
        }
    }

    pub(super) fn back_up(&mut self, language: &Language, back: usize) {
        self.open(self.stacks(language, back));
        self.note(("back", back));
        self.prediction = None;
    }

    /// Gives up all possible stacks but `stack`.
    pub(super) fn commit_to(&mut self, language: &Language, stack: &SymbolStack) {
        let symbols = stack.symbols().take(stack.len() - 1);
        self.open(Ok(Arc::new(language.general().expecting(symbols))));
        (self.origin, self.prediction) = (Arc::new(stack.clone()), None);
    }

    /// Takes `symbol`, which was just popped from `stack`, as missing from the input.
    pub(super) fn pass(&mut self, language: &Language, symbol: Symbol, stack: &SymbolStack) {
        self.note(symbol);
        let Ok(stacks) = self.stacks(language, 0) else { return };
        if !language.analysis.sets.is_nullable(symbol) {
            let mut parser = language.general().recogniser(&stacks);
            match parser.pass(symbol) {
                Ok(()) => self.open(Ok(Arc::new(parser.stacks()))),
                Err(Halt::Stuck) => self.commit_to(language, stack),
                Err(halt) => self.open(Err(limit_of(language.general(), halt))),
            }
        }
        self.prediction = None;
    }

    /// While no prediction covers the lookahead: exactly the terminals that a sentence can go on with.
    pub(super) fn expected(&self, language: &Language) -> Option<&TerminalSet> {
        let open = self.open.as_ref()?;
        let stacks = open.stacks.as_ref().ok()?;
        Some(open.expected.get_or_init(|| language.general().expected(stacks)))
    }

    /// The production to expand the top of the stack by, among the `rivals` in its cell.
    pub(super) fn next_production(
        &mut self,
        context: &Context,
        rivals: &[ProductionId],
    ) -> Option<(ProductionId, Basis)> {
        let production = *self.ahead()?.0.first()?;
        self.expanded += 1;
        Some(match context.setup.settings.choices.get(&(context.counts.steps + 1)) {
            _ if rivals.len() < 2 => (production, Basis::Table),
            Some(Choice::Production(chosen))
                if *chosen != production && rivals.contains(chosen) =>
            {
                self.note((self.expanded, chosen));
                (*chosen, Basis::Chosen)
            }
            _ if self.tie().is_some() => (production, Basis::Tie),
            _ => (production, Basis::Far),
        })
    }

    /// Parses the rest of the input from `stacks`, unless that has been done before.
    fn predict(&mut self, context: &Context, stacks: &Stacks) -> Predicted {
        let setup = context.setup;
        let Edited { mut tokens, lexing, goes_on } = context.feed.edited(setup);
        // The lookahead has been settled already.
        tokens.iter_mut().take(1).for_each(|token| token.kinds = None);
        let is_first = self.key == 0 && context.counts.errors == 0;
        let terminals: Vec<TerminalId> = tokens.iter().map(|token| token.terminal).collect();
        self.note((terminals, lexing.progress(), goes_on));
        let (general, stream) =
            (setup.language.general(), || Stream::new(setup, &tokens, &lexing, goes_on));
        self.predictions.get(self.key, || {
            let survey = match is_first {
                true => self.predictions.whole(setup).survey.clone()?.after(context.lookahead()),
                false => Survey::new(&setup.language, stacks, &mut stream())?,
            };
            let order = Order::of(&setup.language.grammar);
            let is_tied = is_first
                && order == Order::Leftward
                && survey.sentence.is_some_and(|sentence| sentence.is_ambiguous);
            let order =
                if is_tied && is_accepted_by_defaults(setup) { Order::Table } else { order };
            Prediction::new(general, stacks, stream(), survey, order)
        })
    }

    /// Starts to follow `prediction`, and gives the stack that it starts from.
    fn follow(&mut self, language: &Language, prediction: Arc<Prediction>) -> SymbolStack {
        let mut stack = SymbolStack::clone(&self.origin);
        for &lead in &prediction.derivation.lead {
            match lead {
                Lead::Done(entries) => (0..entries).for_each(|_| _ = stack.pop()),
                Lead::Expand(production) => {
                    let children =
                        stack.pop().children(&language.grammar, &language.analysis, production);
                    children.for_each(|child| stack.push(child));
                }
            }
        }
        (self.prediction, self.expanded, self.matched, self.open) = (Some(prediction), 0, 0, None);
        stack
    }
}

impl TopDown {
    /// Gets a prediction if none covers the lookahead. Gives the step to take first, if there is one:
    /// an error, or the rebuilding of the stack.
    pub(super) fn consult_oracle(&mut self, context: &mut Context) -> Option<Turn> {
        let (language, token) = (&context.setup.language, context.lookahead());
        let oracle = self.oracle.as_mut()?;
        let open = oracle.open.clone()?;
        let fits = |stacks| match open.expected.get() {
            Some(expected) => expected.contains(token.terminal),
            None => language.general().probe(stacks).feed(ProbeId::FIRST, token.terminal).is_some(),
        };
        let predicted = match &open.stacks {
            Ok(stacks) if !fits(stacks) => {
                // Recovery will try many tokens on these stacks, so the set is worked out now.
                oracle.expected(language);
                return Some(self.fail(context));
            }
            Ok(stacks) => oracle.predict(context, stacks),
            Err(limit) => Err(*limit),
        };
        let stack = match predicted {
            Ok(prediction) => oracle.follow(language, prediction),
            Err(limit) => return Some(Event::OverLimit { limit, token }.into()),
        };
        let kept = self.stack.shared_height(&stack, |entry| entry.symbol);
        let effect = StackEffect::between(self.stack.len(), kept, stack.len());
        (effect != StackEffect::default()).then(|| {
            self.stack.restore(&stack, kept);
            Event::TopDown(TopDownEvent::Rebuild { effect, token }).into()
        })
    }

    /// Goes from the first step to the one before the verdict without taking the steps between. That
    /// can be done if the input is a sentence with one tree, since the survey has counted its steps.
    /// `None` if it can't be done, or would go past step `limit`.
    pub fn jump_to_end(&mut self, context: &mut Context, limit: Step) -> Option<()> {
        let Context { setup, feed, counts } = context;
        let is_worth_it = counts.steps == 0 && limit > setup.input.text.len() as Step;
        let oracle =
            self.oracle.as_mut().filter(|_| is_worth_it && setup.settings.choices.is_empty())?;
        let whole = oracle.predictions.whole(setup);
        let &Survey { tokens, sentence, .. } = whole.survey.as_ref().ok()?;
        let steps = whole.steps + tokens as Step + sentence?.extra_steps?;
        let end = whole.end.filter(|_| steps < limit)?;
        (counts.steps, counts.matched) = (steps, tokens as u64);
        (feed.lexing, feed.matched_to) = (whole.lexing.clone(), whole.read_to);
        oracle.open = None;
        feed.ahead.push_back(end);
        self.stack.pop();
        Some(())
    }
}

/// Whether the run with one token of lookahead accepts, and no precedence has a say.
fn is_accepted_by_defaults(setup: &Setup) -> bool {
    if setup.language.grammar.has_precedence() || setup.language.lexer.has_kinds() {
        return false;
    }
    let language = setup.language.with_reach(Reach::ONE);
    let setup = Setup { language, input: setup.input.clone(), settings: Settings::default() };
    let (mut engine, mut feed) = (TopDown::new(&setup.language), TokenFeed::new(&setup));
    let mut context = Context { setup: &setup, feed: &mut feed, counts: &mut Counts::default() };
    loop {
        progress::tick();
        let limit = context.counts.steps + TICK_STEPS;
        while context.counts.steps < limit {
            engine.run_batches(&mut context, limit);
            match engine.step(&mut context) {
                Turn::Taken(event) if event.is_routine() => context.counts.steps += 1,
                turn => return matches!(turn, Turn::Taken(Event::Verdict(Verdict::Accepted))),
            }
        }
    }
}
