//! A shortest input that brings the parser to a table cell.
//!
//! Dijkstra's algorithm finds the leftmost derivation with the fewest terminals before the rule. The
//! machine is then run on that input, which both proves the example and finds the picks that it
//! takes at earlier conflicts.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::sync::Arc;

use crate::analysis::shortest::Shortest;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::machine::{Choice, Language, Reach, Settings, Setup, Step};
use crate::progress;
use crate::source::Source;

/// No example is given whose derivation is longer than this.
const MOST_EXPANSIONS: usize = 5_000;
const MOST_STEPS: Step = 200_000;

#[derive(Clone, Debug)]
pub(crate) struct Example {
    /// The tokens, the cell's own last unless that is `$`.
    pub terminals: Vec<TerminalId>,
    /// `None` if the lexer can't be made to produce them.
    pub run: Option<Run>,
}

#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub text: String,
    /// The picks at earlier conflicts, where the default would lead elsewhere.
    pub choices: BTreeMap<Step, Choice>,
    /// The step that looks the cell up.
    pub step: Step,
}

impl Run {
    /// Each pick, with the number of its production. That of a shift is 0.
    pub fn picks(&self) -> impl Iterator<Item = (Step, usize)> {
        self.choices.iter().map(|(&step, choice)| match choice {
            Choice::Production(production) => (step, production.number()),
            _ => (step, 0),
        })
    }
}

pub(crate) struct Examples<'a> {
    language: &'a Arc<Language>,
    shortest: Shortest,
}

/// A rule, and whether the cell's terminal can follow it there.
type Context = (NonterminalId, bool);

impl<'a> Examples<'a> {
    pub fn new(language: &'a Arc<Language>) -> Self {
        Self { language, shortest: Shortest::new(&language.grammar) }
    }

    /// The run that shows `conflict`.
    pub fn opening(&self, conflict: &super::Conflict) -> Option<Run> {
        self.reaching(conflict.rule, conflict.terminals[0])?.run
    }

    /// `None` if no input reaches the cell.
    pub fn reaching(&self, rule: NonterminalId, terminal: TerminalId) -> Option<Example> {
        progress::tick();
        let grammar = &self.language.grammar;
        let (mut derivation, mut terminals) = (Vec::new(), Vec::new());
        for (production, at) in self.path(rule, terminal)? {
            derivation.push(production);
            let mut pending: Vec<Symbol> =
                grammar.rhs(production)[..at].iter().rev().copied().collect();
            while let Some(symbol) = pending.pop() {
                match symbol {
                    Symbol::Terminal(terminal) => terminals.push(terminal),
                    Symbol::Nonterminal(rule) => {
                        let production = self
                            .shortest
                            .production(rule)
                            .filter(|_| derivation.len() < MOST_EXPANSIONS)?;
                        derivation.push(production);
                        pending.extend(grammar.rhs(production).iter().rev());
                    }
                }
            }
        }
        terminals.extend((terminal != grammar.end()).then_some(terminal));
        let run = self.language.lexer.spell(&terminals).and_then(|text| {
            self.run(&text, (rule, terminal), &[])
                .or_else(|| self.run(&text, (rule, terminal), &derivation))
        });
        Some(Example { terminals, run })
    }

    /// The productions from the start symbol down to `rule`, each with the place of the next.
    fn path(
        &self,
        rule: NonterminalId,
        terminal: TerminalId,
    ) -> Option<Vec<(ProductionId, usize)>> {
        let (grammar, sets) = (&self.language.grammar, &self.language.analysis.sets);
        let must_follow = !sets.first[rule].contains(terminal);
        let mut entered: BTreeMap<Context, Option<(Context, ProductionId, usize)>> =
            BTreeMap::new();
        let start = (grammar.start, must_follow && terminal == grammar.end());
        let mut queue = BinaryHeap::from([Reverse((0_usize, start, None))]);
        while let Some(Reverse((length, context, from))) = queue.pop() {
            if entered.contains_key(&context) {
                continue;
            }
            entered.insert(context, from);
            if context == (rule, must_follow) {
                let steps = std::iter::successors(from, |(outer, ..)| entered[outer]);
                let mut path: Vec<_> = steps.map(|(_, production, at)| (production, at)).collect();
                path.reverse();
                return Some(path);
            }
            for &production in &grammar.nonterminals[context.0].productions {
                let (rhs, mut length) = (grammar.rhs(production), Some(length));
                for (at, symbol) in rhs.iter().enumerate() {
                    let Some(before) = length else { break };
                    if let Some(inner) = symbol.nonterminal() {
                        let after = &rhs[at + 1..];
                        let follows = must_follow
                            && (sets.starts_with(after, terminal)
                                || (context.1 && sets.vanishes(after)));
                        queue.push(Reverse((
                            before,
                            (inner, follows),
                            Some((context, production, at)),
                        )));
                    }
                    length = self
                        .shortest
                        .length(&[*symbol])
                        .map(|length| before.saturating_add(length));
                }
            }
        }
        None
    }

    /// Parses `text` until `cell` is looked up, picking at conflicts as `derivation` does.
    fn run(
        &self,
        text: &str,
        cell: (NonterminalId, TerminalId),
        derivation: &[ProductionId],
    ) -> Option<Run> {
        let mut machine = self
            .language
            .with_reach(Reach::Tokens(self.language.options.k.tokens()))
            .machine(Source::new("", text), Settings::default());
        let mut wanted = derivation.iter().copied();
        while machine.steps() < MOST_STEPS {
            let before = machine.clone();
            let event = machine.step_past_transitions(MOST_STEPS)?;
            let Some(production) = event.decision() else { continue };
            if event.cell(&self.language.grammar) == Some(cell) {
                let choices = machine.setup().settings.choices.clone();
                return Some(Run { text: text.into(), choices, step: machine.steps() });
            }
            if let Some(wanted) =
                wanted.next().filter(|&wanted| wanted != production || event.is_error())
            {
                let mut setup = Setup::clone(machine.setup());
                setup.settings.choices.insert(machine.steps(), Choice::Production(wanted));
                machine = before.under(&Arc::new(setup));
                machine.step_past_transitions(MOST_STEPS);
            }
        }
        None
    }
}
