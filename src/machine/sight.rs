//! How the machine steps under `-k any`: it follows an [`Outlook`] up to the next error.
//!
//! The stack can be only one of those that the input before an error allows. So beside it the
//! machine keeps all of them, recovery goes by those, and once a token fits again it looks ahead
//! from them and rebuilds the stack for what follows.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, OnceLock};

use super::outlook::{Ending, Key, Looked, Outlook, Outlooks, Survey, refusal};
use super::recovery::repair::Trail;
use super::stack::Stack;
use super::stream::Stream;
use super::{
    Basis, Choice, Event, Language, Machine, Reach, Refusal, Settings, Setup, State, Step, Verdict,
};
use crate::analysis::TerminalSet;
use crate::general::{Halt, Lead, Order, ProbeId, Stacks};
use crate::grammar::{ProductionId, Symbol, TerminalId};

#[derive(Clone, Debug)]
pub(super) struct Sight {
    pub outlooks: Arc<Outlooks>,
    key: Key,
    /// The stack that all derivations start from: the first, or the one after the user's last pick.
    origin: Arc<Stack>,
    /// The latest, with how many of its productions and tokens lie behind.
    outlook: Option<Arc<Outlook>>,
    pub expanded: usize,
    pub matched: usize,
    /// There while no outlook covers the lookahead.
    fork: Option<Arc<Fork>>,
}

/// All the stacks that the input so far allows.
#[derive(Debug)]
struct Fork {
    stacks: Result<Arc<Stacks>, Refusal>,
    expected: OnceLock<TerminalSet>,
}

/// What it has seen follows from the rest of the state.
impl PartialEq for Sight {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Sight {
    pub fn new(stack: &Stack) -> Self {
        let (outlooks, origin) = (Arc::default(), Arc::new(stack.clone()));
        let mut sight =
            Self { outlooks, key: 0, origin, outlook: None, expanded: 0, matched: 0, fork: None };
        sight.open(Ok(Arc::new(Stacks::new())));
        sight
    }

    fn open(&mut self, stacks: Result<Arc<Stacks>, Refusal>) {
        self.fork = Some(Arc::new(Fork { stacks, expected: OnceLock::new() }));
    }

    fn note(&mut self, change: impl Hash) {
        let mut hasher = DefaultHasher::new();
        (self.key, change).hash(&mut hasher);
        self.key = hasher.finish();
    }

    /// The productions that lie ahead, and how many tokens they are good for.
    pub fn ahead(&self) -> Option<(&[ProductionId], usize)> {
        let outlook = self.outlook.as_ref().filter(|_| self.fork.is_none())?;
        Some((&outlook.derivation.productions[self.expanded..], outlook.tokens - self.matched))
    }

    /// The production that leads to another tree, if the last one taken had such a rival.
    pub fn tie(&self) -> Option<ProductionId> {
        let outlook = self.outlook.as_ref().filter(|_| self.fork.is_none())?;
        outlook.derivation.ties.get(&self.expanded.checked_sub(1)?).copied()
    }

    pub fn pass_tokens(&mut self, count: usize) {
        self.matched += count;
        if let Some(Outlook { tokens, ending: Ending::Error { stacks, .. }, .. }) =
            self.outlook.as_deref()
            && self.matched == *tokens
        {
            self.open(Ok(stacks.clone()));
        }
    }

    /// How many of the last tokens can be taken back.
    pub fn window(&self) -> usize {
        match self.outlook.as_deref() {
            Some(Outlook { ending: Ending::Error { last, .. }, .. }) => last.len(),
            _ => 0,
        }
    }

    /// At an error: the stacks as they were so many tokens `back`.
    pub fn stacks(&self, language: &Language, back: usize) -> Result<Arc<Stacks>, Refusal> {
        match (self.outlook.as_deref(), &self.fork) {
            (Some(Outlook { ending: Ending::Error { earlier, last, .. }, .. }), _) if back > 0 => {
                let mut parser = language.general().recogniser(earlier);
                let fed = parser.feed(last[..last.len() - back].iter().copied());
                fed.map(|()| Arc::new(parser.stacks()))
                    .map_err(|halt| refusal(language.general(), halt))
            }
            (_, fork) => fork
                .as_ref()
                .map_or(Err(Refusal::Looking(language.grammar.start)), |fork| fork.stacks.clone()),
        }
    }

    pub fn back_up(&mut self, language: &Language, back: usize) {
        self.open(self.stacks(language, back));
        self.note(("back", back));
        self.outlook = None;
    }

    /// Goes on from `stack` alone.
    fn commit_to(&mut self, language: &Language, stack: &Stack) {
        let symbols = stack.symbols().take(stack.len() - 1);
        self.open(Ok(Arc::new(language.general().expecting(symbols))));
        (self.origin, self.outlook) = (Arc::new(stack.clone()), None);
    }

    /// Takes `symbol`, just popped from `stack`, as missing from the input.
    pub fn pass(&mut self, language: &Language, symbol: Symbol, stack: &Stack) {
        self.note(symbol);
        let Ok(stacks) = self.stacks(language, 0) else { return };
        if !language.analysis.sets.is_nullable(symbol) {
            let mut parser = language.general().recogniser(&stacks);
            match parser.pass(symbol) {
                Ok(()) => self.open(Ok(Arc::new(parser.stacks()))),
                Err(Halt::Stuck) => self.commit_to(language, stack),
                Err(halt) => self.open(Err(refusal(language.general(), halt))),
            }
        }
        self.outlook = None;
    }

    /// Where no outlook covers the lookahead: exactly the terminals that a sentence can go on with.
    pub fn expected(&self, language: &Language) -> Option<&TerminalSet> {
        let fork = self.fork.as_ref()?;
        let stacks = fork.stacks.as_ref().ok()?;
        Some(fork.expected.get_or_init(|| language.general().expected(stacks)))
    }
}

impl State {
    /// The step to take first, if any, before the lookahead can be parsed.
    pub(super) fn foresee(&mut self, setup: &Setup, trail: &Trail) -> Option<Event> {
        let (language, token) = (&setup.language, self.ahead[0]);
        let sight = self.sight.as_ref()?;
        let fork = sight.fork.clone()?;
        let fits = |stacks| match fork.expected.get() {
            Some(expected) => expected.contains(token.terminal),
            None => language.general().probe(stacks).feed(ProbeId::FIRST, token.terminal).is_some(),
        };
        let outlook = match &fork.stacks {
            Ok(stacks) if !fits(stacks) => {
                sight.expected(language);
                return Some(self.fail(setup, trail));
            }
            Ok(stacks) => self.look_ahead(setup, stacks)?,
            Err(why) => Err(*why),
        };
        match outlook {
            Ok(outlook) => self.follow(language, outlook),
            Err(why) => Some(self.refuse(why)),
        }
    }

    fn look_ahead(&mut self, setup: &Setup, stacks: &Stacks) -> Option<Looked> {
        let (first, lexing, goes_on) = self.edited_ahead(setup);
        let sight = self.sight.as_mut()?;
        let is_first = sight.key == 0 && self.counts.errors == 0;
        let terminals: Vec<TerminalId> = first.iter().map(|token| token.terminal).collect();
        sight.note((terminals, lexing.scanner.position, lexing.scanner.mode, goes_on));
        let (general, stream) =
            (setup.language.general(), || Stream::new(setup, &first, &lexing, goes_on));
        Some(sight.outlooks.get(sight.key, || {
            let survey = match is_first {
                true => sight.outlooks.whole(setup).survey?,
                false => Survey::new(general, stacks, &mut stream())?,
            };
            let order = Order::of(&setup.language.grammar);
            let is_tied = is_first
                && order == Order::Leftward
                && survey.sentence.is_some_and(|sentence| sentence.is_ambiguous);
            let order =
                if is_tied && is_accepted_by_defaults(setup) { Order::Table } else { order };
            Outlook::new(general, stacks, stream(), survey, order)
        }))
    }

    /// Gives the stack the shape that `outlook` starts from.
    fn follow(&mut self, language: &Language, outlook: Arc<Outlook>) -> Option<Event> {
        let sight = self.sight.as_mut()?;
        let mut stack = Stack::clone(&sight.origin);
        for &lead in &outlook.derivation.lead {
            match lead {
                Lead::Done(entries) => (0..entries).for_each(|_| _ = stack.pop()),
                Lead::Expand(production) => {
                    let parent = stack.pop();
                    language.children(parent, production).for_each(|child| stack.push(child));
                }
            }
        }
        (sight.outlook, sight.expanded, sight.matched, sight.fork) = (Some(outlook), 0, 0, None);
        let kept = self.stack.shared_height(&stack);
        (kept < stack.len().max(self.stack.len())).then(|| {
            self.stack.restore(&stack, kept);
            Event::Rebuild { kept, token: self.ahead[0] }
        })
    }

    /// The production to expand the top of the stack by, among the `rivals` in its cell.
    pub(super) fn foreseen(
        &mut self,
        setup: &Setup,
        rivals: &[ProductionId],
    ) -> Option<(ProductionId, Basis)> {
        let sight = self.sight.as_mut()?;
        let production = *sight.ahead()?.0.first()?;
        sight.expanded += 1;
        Some(match setup.settings.choices.get(&(self.counts.steps + 1)) {
            _ if rivals.len() < 2 => (production, Basis::Table),
            Some(Choice::Production(chosen))
                if *chosen != production && rivals.contains(chosen) =>
            {
                sight.note((sight.expanded, chosen));
                (*chosen, Basis::Chosen)
            }
            _ if sight.tie().is_some() => (production, Basis::Tie),
            _ => (production, Basis::Far),
        })
    }

    /// After the user's pick, all that was foreseen is void.
    pub(super) fn commit_to_pick(&mut self, language: &Language) {
        self.sight.iter_mut().for_each(|sight| sight.commit_to(language, &self.stack));
    }

    /// From the first step to the one before the verdict, if the input is a sentence with one tree
    /// and that is no further than `limit`. The survey has counted the steps.
    pub(super) fn leap(&mut self, setup: &Setup, limit: Step) -> Option<()> {
        (self.counts.steps == 0
            && limit > setup.input.text.len() as Step
            && setup.settings.choices.is_empty())
        .then_some(())?;
        let sight = self.sight.as_mut()?;
        let whole = sight.outlooks.whole(setup);
        let Survey { tokens, sentence } = whole.survey.ok()?;
        let steps = whole.steps + tokens as Step + sentence?.extra_steps?;
        let end = whole.end.filter(|_| steps < limit)?;
        (self.counts.steps, self.counts.matched) = (steps, tokens as u64);
        (self.lexing, self.matched_to) = (whole.lexing.clone(), whole.read_to);
        sight.fork = None;
        self.ahead.push_back(end);
        self.stack.pop();
        Some(())
    }
}

/// Whether the run with one token of lookahead accepts, and no precedence has a say.
fn is_accepted_by_defaults(setup: &Setup) -> bool {
    let strict =
        || setup.language.with_reach(Reach::ONE).machine(setup.input.clone(), Settings::default());
    !setup.language.grammar.has_precedence()
        && strict().run(Step::MAX) == Some(Event::Verdict(Verdict::Accepted))
}

impl Machine {
    /// Under `-k any`, if the input is a sentence: whether it has several trees. It takes no steps.
    pub fn is_ambiguous(&self) -> Option<bool> {
        let survey = self.state.sight.as_ref()?.outlooks.whole(&self.setup).survey.ok()?;
        Some(survey.sentence?.is_ambiguous)
    }

    /// The limit that the run is over: by now, or for looking ahead, from the start.
    pub fn refusal(&self) -> Option<Refusal> {
        self.state
            .refusal
            .or_else(|| self.state.sight.as_ref()?.outlooks.whole(&self.setup).survey.err())
    }

    /// Right after an expansion: the production that leads to another tree there, if one does.
    pub fn tie(&self) -> Option<ProductionId> {
        self.state.sight.as_ref()?.tie()
    }
}
