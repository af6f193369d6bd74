//! The cause of each conflict, with the sentences that show it. A cause is given only if it has been shown.

use super::example::Example;
use super::stacks::{Need, SetId, Stacks};
use super::trials::Trials;
use crate::diagnosis::search::{Aim, Judgement, Meeting, Outcome, Piece, Searcher, Yields};
use crate::grammar::{NonterminalId, Parser, TerminalId};
use crate::lr::{Action, Dispute, Item, StateId, Table};
use crate::machine::Language;
use crate::{limits, progress};

/// Of a cell with more actions than this, only the first are set against each other.
const RIVALS: usize = 6;
/// The work for one search for a stack, and for one search for the token that tells two actions apart.
const STACK_WORK: usize = 200_000;
const PARTING_WORK: usize = 20_000;
/// Each open conflict gets this much work in the first round, and four times as much in each later one.
const FIRST_ROUND: usize = 1_500;
const MOST_IN_A_ROUND: usize = 96_000;

/// In the order in which they apply. JSON has the name of each in lower case, so the names are kept for good.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Cause {
    /// A sentence has two trees that part at the cell.
    Ambiguous,
    /// Exact lookaheads leave the cell one action.
    Follow,
    /// No one stack allows two of the actions, so only merging states has brought them together.
    Merging,
    /// The conflict goes away without this mid-rule action.
    Action(NonterminalId),
    /// This many tokens tell the actions apart.
    Lookahead(usize),
    Unknown,
}

#[derive(Debug)]
pub(crate) struct Finding {
    pub state: StateId,
    pub dispute: Dispute,
    pub cause: Cause,
    /// A sentence for each action that has one. They start alike where they can.
    pub examples: Vec<Example>,
    /// If it is ambiguous: one sentence, with each of its two trees.
    pub trees: Option<[Example; 2]>,
}

impl Finding {
    /// The sentences to show: the one with two trees, or else one for each action.
    pub fn shown(&self) -> &[Example] {
        self.trees.as_ref().map_or(&self.examples, |trees| &trees[..1])
    }

    /// A sentence that needs an action which loses here, and that the parser rejects.
    pub fn lost(&self) -> Option<&Example> {
        let all = self.examples.iter().chain(self.trees.iter().flatten());
        all.filter(|example| {
            !example.defies_precedence && Some(example.action) != self.dispute.winner
        })
        .find(|example| !example.is_accepted)
    }
}

/// A finding for each conflict of the table, in its order. None for a language that is run top-down.
pub(crate) fn findings(language: &Language) -> Vec<Finding> {
    let Some(table) = language.lr.as_ref().filter(|table| table.conflicts().next().is_some())
    else {
        return Vec::new();
    };
    let _stage = progress::stage("Explaining the conflicts");
    let yields = Yields::new(&table.rules, Some(&language.lexer));
    let stacks = Stacks::new(table, &yields);
    let mut cases: Vec<Case> =
        table.conflicts().map(|(state, dispute)| Case::new(&stacks, state, dispute)).collect();
    let studied = cases.len().min(limits::EXPLAINED_CONFLICTS);
    cases[..studied].iter_mut().for_each(Case::find_examples);

    // Rounds give each open conflict the same share, so a hard one can't starve the others.
    let (mut left, mut share, mut is_first) = (limits::CONFLICT_WORK, FIRST_ROUND, true);
    while let Some(open) =
        Some(cases.iter().filter(|case| case.is_open).count()).filter(|&open| open > 0)
    {
        let fair = share.min(left / open);
        for case in cases.iter_mut().filter(|case| case.is_open) {
            left -= case.find_two_trees(fair);
        }
        let open = cases
            .iter()
            .filter(|case| case.finding.cause == Cause::Unknown && !case.pairs.is_empty())
            .count();
        if std::mem::take(&mut is_first) {
            let fair = PARTING_WORK.min(left / 2 / open.max(1));
            cases.iter_mut().for_each(|case| left -= case.find_parting(fair));
        }
        if fair < share || share == MOST_IN_A_ROUND {
            break;
        }
        share = (4 * share).min(MOST_IN_A_ROUND);
    }
    let mut findings: Vec<Finding> = cases.into_iter().map(|case| case.finding).collect();
    blame_actions(table, &mut findings);
    findings
}

/// A conflict that is being studied.
struct Case<'a> {
    stacks: &'a Stacks<'a>,
    finding: Finding,
    /// The items of each pair of actions that one stack may allow.
    pairs: Vec<[Item; 2]>,
    /// Whether a sentence with two trees may yet be found.
    is_open: bool,
}

impl<'a> Case<'a> {
    fn new(stacks: &'a Stacks<'a>, state: StateId, dispute: &Dispute) -> Self {
        let finding = Finding {
            state,
            dispute: dispute.clone(),
            cause: Cause::Unknown,
            examples: Vec::new(),
            trees: None,
        };
        Self { stacks, finding, pairs: Vec::new(), is_open: false }
    }

    fn terminal(&self) -> TerminalId {
        self.finding.dispute.terminal
    }

    fn items(&self, action: Action) -> Vec<Item> {
        let table = self.stacks.table;
        let items = table.items(self.finding.state).into_iter();
        items.filter(|&item| table.gives(item, action, self.terminal())).collect()
    }

    fn stack(&self, actions: [Option<Action>; 2]) -> Outcome<Vec<StateId>> {
        let rules = &self.stacks.table.rules;
        let need = |action: Option<Action>| -> Need {
            let production = action?.production()?;
            Some(Item { production, dot: rules.rhs(production).len() as u16 })
        };
        self.stacks.stack(&[self.finding.state], actions.map(need), self.terminal(), STACK_WORK)
    }

    /// The shortest sentence that takes `action` on `stack`.
    fn example(&self, stack: &[StateId], action: Action) -> Option<Example> {
        let (stacks, first) = (self.stacks, action.production().map(|_| self.terminal()));
        let examples = self.items(action).into_iter().take(RIVALS).filter_map(|item| {
            let after =
                [stacks.finishing(item, None)?, stacks.ending(stack, item, first)?].concat();
            Example::new(stacks, self.finding.state, &stacks.symbols(stack), &after)
        });
        examples.min_by_key(|example| (example.defies_precedence, example.tokens.len()))
    }

    /// Finds a sentence for each action, and with that the causes `follow` and `merging`.
    fn find_examples(&mut self) {
        let actions = self.finding.dispute.left.clone();
        let own: Vec<_> = actions
            .iter()
            .take(RIVALS)
            .map(|&action| (action, self.stack([Some(action), None])))
            .collect();
        let possible: Vec<Action> =
            own.iter().filter(|own| !matches!(own.1, Outcome::None(_))).map(|own| own.0).collect();
        let mut shared = Vec::new();
        for (at, &one) in possible.iter().enumerate() {
            for &other in &possible[at + 1..] {
                match self.stack([Some(one), Some(other)]) {
                    Outcome::None(_) => continue,
                    Outcome::Found(stack) => shared.push(stack),
                    Outcome::OutOfWork => {}
                }
                let (ones, others) = (self.items(one), self.items(other));
                self.pairs.extend(
                    ones.iter().flat_map(|&one| others.iter().map(move |&other| [one, other])),
                );
            }
        }
        for (action, own) in &own {
            let own = if let Outcome::Found(stack) = own { Some(stack) } else { None };
            let examples =
                shared.iter().chain(own).filter_map(|stack| self.example(stack, *action));
            let best = examples.min_by_key(|example| example.defies_precedence);
            self.finding.examples.extend(best);
        }
        self.is_open = !self.pairs.is_empty();
        let is_coarse = matches!(self.stacks.table.parser, Parser::Lr0 | Parser::Slr);
        if !self.is_open && actions.len() <= RIVALS {
            self.finding.cause =
                if is_coarse && possible.len() < 2 { Cause::Follow } else { Cause::Merging };
        }
    }

    fn searcher(&self, aim: Aim) -> Searcher<'a, Stacks<'a>> {
        Searcher {
            yields: self.stacks.yields,
            surroundings: self.stacks,
            aim,
            terminal: Some(self.terminal()),
        }
    }

    /// The whole sentence around `meeting`, with each of its trees.
    fn around(&self, meeting: &Meeting<SetId>) -> Judgement<[Example; 2]> {
        let (stacks, first) = (self.stacks, (!meeting.has_terminal).then(|| self.terminal()));
        let tops = stacks.members(meeting.place);
        let stack = match stacks.stack(
            &tops,
            [first.map(|_| meeting.item), None],
            self.terminal(),
            STACK_WORK,
        ) {
            Outcome::Found(stack) => stack,
            Outcome::None(_) => return Judgement::Impossible,
            Outcome::OutOfWork => return Judgement::PassedOver,
        };
        let (before, ending) = (
            [stacks.symbols(&stack), meeting.before.clone()].concat(),
            stacks.ending(&stack, meeting.item, first),
        );
        let tree = |side: &Vec<Piece>| {
            let example = Example::new(
                stacks,
                self.finding.state,
                &before,
                &[&side[..], ending.as_ref()?].concat(),
            )?;
            let after = side.iter().filter_map(|piece| piece.symbol());
            let after = after.filter(|&symbol| !stacks.table.rules.sets.is_nullable(symbol));
            Some(Example { form: [meeting.before.clone(), after.collect()], ..example })
        };
        let trees = tree(&meeting.sides[0]).zip(tree(&meeting.sides[1]));
        trees.map_or(Judgement::PassedOver, |trees| Judgement::Taken(trees.into()))
    }

    /// Searches with this `share` of work, and gives what it has used.
    fn find_two_trees(&mut self, share: usize) -> usize {
        let (mut budget, mut second_best) = (share, None);
        let place = self.stacks.set(&[self.finding.state]);
        let outcome = self.searcher(Aim::Phrase).search(
            place,
            &self.pairs,
            &mut budget,
            |meeting| match self.around(&meeting) {
                Judgement::Taken(trees) if trees.iter().any(|tree| tree.defies_precedence) => {
                    second_best.get_or_insert(trees);
                    Judgement::PassedOver
                }
                judgement => judgement,
            },
        );
        // Trees that precedence rules out elsewhere still show the ambiguity, but get one more round to be bettered.
        self.is_open = matches!(outcome, Outcome::OutOfWork) && self.finding.trees.is_none();
        if let Some(trees) =
            if let Outcome::Found(trees) = outcome { Some(trees) } else { second_best }
        {
            (self.finding.cause, self.finding.trees) = (Cause::Ambiguous, Some(trees));
        }
        share - budget
    }

    /// Looks for the number of tokens that tells the actions apart, and gives the work that it has used.
    fn find_parting(&mut self, share: usize) -> usize {
        let (mut budget, place) = (share, self.stacks.set(&[self.finding.state]));
        if self.finding.cause == Cause::Unknown
            && !self.pairs.is_empty()
            && self.finding.dispute.left.len() <= RIVALS
        {
            let outcome =
                self.searcher(Aim::Parting).search(place, &self.pairs, &mut budget, |meeting| {
                    if let Judgement::Impossible = self.around(&meeting) {
                        Judgement::Impossible
                    } else {
                        Judgement::Taken(())
                    }
                });
            if let Outcome::None(matched) = outcome {
                (self.finding.cause, self.is_open) = (Cause::Lookahead(matched + 1), false);
            }
        }
        share - budget
    }
}

/// Gives the cause `action` to each conflict that goes away with a mid-rule action that it reduces.
fn blame_actions(table: &Table, findings: &mut [Finding]) {
    let (grammar, mut trials) = (&table.rules.grammar, Trials::new(table));
    let mut known = rustc_hash::FxHashMap::default();
    for finding in findings.iter_mut().filter(|finding| finding.cause > Cause::Merging) {
        let reduced = finding.dispute.left.iter().filter_map(|action| action.production());
        let helpers: Vec<_> = reduced
            .map(|production| grammar.lhs(production))
            .filter(|&rule| grammar.is_action_rule(rule))
            .collect();
        // The conflict has gone if no cell but those of the helpers has changed for the worse.
        let is_gone = finding.dispute.left.len() <= helpers.len() + 1
            && !helpers.is_empty()
            && *known
                .entry(helpers.clone())
                .or_insert_with(|| trials.adds_no_conflict_without(&helpers));
        if is_gone {
            finding.cause = Cause::Action(helpers[0]);
        }
    }
}
