//! How far a decision had to look: each rival is parsed on from the machine's own stack until a
//! token rules it out.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::general::Halt;
use crate::grammar::{ProductionId, Symbol};
use crate::machine::{Basis, Event, Language, Machine, Reach, Settings, Step, Token, TopDownEvent};
use crate::source::Source;

/// At first so much of the stack is taken along. Most rivals die long before they need more.
const SYMBOLS: usize = 32;
/// The work that one rival gets for a look on screen.
const GLANCE: u64 = 60_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fate {
    /// The production fails at this token, which is the last of this many, counted from the lookahead.
    Dies(usize, Token),
    /// The rest of the input is a sentence with it too.
    Accepts,
    /// The production is still possible when a lexical error comes.
    Lasts,
    /// The production was still possible after this many tokens, when the work ran out.
    Outlasts(usize),
}

/// What becomes of `symbols` on the tokens that `machine` has not matched, if its stack but the top
/// `skipped` lies under them. The work is taken from `budget`.
pub(super) fn fate(
    machine: &Machine,
    symbols: &[Symbol],
    skipped: usize,
    budget: &mut u64,
) -> Fate {
    let language = &machine.setup().language;
    let (general, below) = (language.general(), machine.height().saturating_sub(skipped + 1));
    let mut taken = SYMBOLS;
    loop {
        let under = machine.entries_below(skipped).take(taken.min(below)).map(|entry| entry.symbol);
        let mut parser =
            general.recogniser(&general.expecting(symbols.iter().copied().chain(under)));
        let (start, mut fate) = (parser.work(), Fate::Lasts);
        for (count, token) in (1..).zip(machine.tokens()) {
            let is_end = token.terminal == language.grammar.end();
            fate = match if is_end {
                parser.sentence().map(drop)
            } else {
                parser.feed([token.terminal])
            } {
                Err(Halt::Stuck) => Fate::Dies(count, token),
                Ok(()) if is_end => Fate::Accepts,
                Ok(()) if parser.work() - start < *budget => continue,
                _ => Fate::Outlasts(count),
            };
            break;
        }
        *budget = budget.saturating_sub(parser.work() - start + taken.min(below) as u64);
        if taken >= below || !parser.has_met_goals || matches!(fate, Fate::Outlasts(_)) {
            return fate;
        }
        taken *= 8;
    }
}

/// A decision at a conflicted cell.
#[derive(Clone, Debug)]
pub(crate) struct Look {
    pub production: ProductionId,
    pub token: Token,
    pub rivals: Vec<(ProductionId, Fate)>,
    /// The rival that leads to another tree, which precedence does not rule out.
    pub tie: Option<ProductionId>,
}

impl Look {
    /// `machine` has just taken the step.
    pub fn at(machine: &Machine, event: &Event) -> Option<Self> {
        Self::within(machine, event, &mut { GLANCE })
    }

    fn within(machine: &Machine, event: &Event, budget: &mut u64) -> Option<Self> {
        let Event::TopDown(TopDownEvent::Expand {
            production,
            token,
            basis: Basis::Far | Basis::Tie,
        }) = *event
        else {
            return None;
        };
        let Language { grammar, analysis, .. } = &*machine.setup().language;
        let (tie, cell) =
            (machine.tie(), analysis.table.cell(grammar.lhs(production), token.terminal));
        let rivals = cell.iter().filter(|&&rival| rival != production).map(|&rival| {
            match tie == Some(rival) {
                true => (rival, Fate::Accepts),
                false => (
                    rival,
                    fate(machine, grammar.rhs(rival), grammar.rhs(production).len(), budget),
                ),
            }
        });
        let mut rivals: Vec<_> = rivals.collect();
        rivals.sort_by_key(|&(rival, fate)| (std::cmp::Reverse(fate.tokens()), rival));
        Some(Self { production, token, rivals, tie })
    }

    /// The fate of the rival that lasted longest.
    pub fn fate(&self) -> Fate {
        self.rivals.first().map_or(Fate::Lasts, |rival| rival.1)
    }
}

impl Fate {
    /// The tokens that it took to see, or more than any if no look is enough.
    pub fn tokens(self) -> usize {
        match self {
            Fate::Dies(count, _) | Fate::Outlasts(count) => count,
            Fate::Accepts | Fate::Lasts => usize::MAX,
        }
    }
}

/// All the decisions of a run between the same productions.
#[derive(Clone, Debug)]
pub(crate) struct Decision {
    pub count: usize,
    /// The longest look, and its step.
    pub look: Look,
    pub step: Step,
}

#[derive(Debug)]
pub(crate) struct Decisions {
    /// The longest look first.
    pub decisions: Vec<Decision>,
    /// The offset at which the work ran out, if it did.
    pub cut_at: Option<usize>,
}

/// The decisions that `-k any` makes on `input` up to its first error, within so much work.
pub(crate) fn decisions(language: &Language, input: &Arc<Source>, mut budget: u64) -> Decisions {
    let language = language.with_reach(Reach::Any);
    let mut machine = language.machine(input.clone(), Settings::default());
    let (mut found, mut cut_at) = (FxHashMap::<_, Decision>::default(), None);
    while let Some(event) = machine.step_past_transitions(Step::MAX).filter(Event::is_routine) {
        budget = budget.saturating_sub(1);
        let Event::TopDown(TopDownEvent::Expand {
            production,
            token,
            basis: Basis::Far | Basis::Tie,
        }) = event
        else {
            continue;
        };
        if budget == 0 {
            cut_at = Some(token.span.start);
            break;
        }
        let rule = language.grammar.lhs(production);
        let cell = language.analysis.table.cell(rule, token.terminal);
        // Of a run of left-recursive expansions the last has looked furthest, so it stands for all.
        let goes_on = language.grammar.rhs(production).first() == Some(&Symbol::Nonterminal(rule));
        let known = found.get_mut(cell).map(|known| {
            known.count += 1;
            known.look.fate().tokens()
        });
        if known.is_some_and(|tokens| goes_on || tokens == usize::MAX) {
            continue;
        }
        let Some(look) = Look::within(&machine, &event, &mut budget) else { continue };
        let step = machine.steps();
        let decision = found.entry(cell).or_insert(Decision { count: 1, look: look.clone(), step });
        if look.fate().tokens() > decision.look.fate().tokens() {
            (decision.look, decision.step) = (look, step);
        }
    }
    let mut decisions: Vec<_> = found.into_values().collect();
    decisions
        .sort_by_key(|decision| (std::cmp::Reverse(decision.look.fate().tokens()), decision.step));
    Decisions { decisions, cut_at }
}
