//! Builds the procedures from the plan: one for each rule that the user wrote, with the other rules
//! written out where they are used.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::choice::Chooser;
use super::code::{self, After, Block, Call, Code, Condition, Guard, Place, Procedure, Set, Step};
use super::names::{self, Names};
use super::plan::{Item, Plan, Role};
use crate::analysis::TerminalSet;
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::limits;
use crate::machine::Language;

/// A larger set gets a constant.
const WRITTEN_OUT: usize = 3;
/// An EBNF helper gets a procedure if it lies deeper than this, or is used again and has more items than that.
const DEEPEST_PART: usize = 6;
const COPIED_ITEMS: usize = 9;
/// The most rules that a list is followed through on its way back to its own rule.
const LIST_RULES: usize = 4;
const LIST_ALTERNATIVES: usize = 4;

/// Where a block is being written.
#[derive(Clone)]
struct Site {
    depth: usize,
    /// The rule whose loop it is the end of, and through how many others.
    list: Option<(NonterminalId, usize)>,
    mark: usize,
    /// What comes after the block in the procedure, and whether all of that can vanish.
    after: (TerminalSet, bool),
}

struct Builder<'a, 'b> {
    language: &'a Language,
    plan: &'a Plan,
    chooser: &'b mut Chooser<'a>,
    recovers: bool,
    names: Names,
    /// For each rule: how often the productions use it, and whether it adds to the node of each.
    uses: Vec<usize>,
    extends: Vec<bool>,
    /// For each rule: whether it can end in a choice to vanish, where what comes after it is expected.
    takes_after: Vec<bool>,
    called: BTreeMap<NonterminalId, String>,
    pending: Vec<NonterminalId>,
    constants: FxHashMap<(String, Vec<TerminalId>), String>,
    sets: Vec<Set>,
    tested: BTreeSet<TerminalId>,
    marks: usize,
}

pub(super) fn build<'a>(
    language: &'a Language,
    plan: &'a Plan,
    chooser: &mut Chooser<'a>,
    recovers: bool,
) -> Code {
    let (grammar, sets) = (&chooser.grammar, &chooser.sets);
    let (mut uses, mut ends) = (vec![0; plan.rules.len()], vec![Vec::new(); plan.rules.len()]);
    for production in &grammar.productions {
        for (at, rule) in production
            .rhs
            .iter()
            .enumerate()
            .filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
        {
            uses[rule] += usize::from(rule != production.lhs);
            ends[rule].extend(sets.vanishes(&production.rhs[at + 1..]).then_some(production.lhs));
        }
    }
    let (mut takes_after, mut pending) = (
        vec![false; uses.len()],
        Vec::from_iter(grammar.nonterminal_ids().filter(|&rule| recovers && sets.nullable[rule])),
    );
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut takes_after[rule], true) {
            pending.extend(&ends[rule]);
        }
    }
    let (names, extends) = (Names::new(language), extending(language, plan));
    let (called, constants, sets, tested) = Default::default();
    let mut builder = Builder {
        language,
        plan,
        chooser,
        recovers,
        names,
        uses,
        extends,
        takes_after,
        called,
        pending,
        constants,
        sets,
        tested,
        marks: 0,
    };
    let mut end = TerminalSet::default();
    end.insert(language.grammar.end());
    let start = builder.call(language.grammar.start, &(end, false));
    let mut procedures = BTreeMap::new();
    while let Some(rule) = builder.pending.pop() {
        procedures.insert((plan.rules[rule].origin, rule), builder.procedure(rule));
    }
    Code {
        names: builder.names,
        procedures: procedures.into_values().collect(),
        start,
        sets: builder.sets,
        tested: builder.tested,
        recovers,
    }
}

/// For each rule: whether it is an EBNF helper, or the `E'` of `E → T E'` and `E' → + T E' | ε`.
fn extending(language: &Language, plan: &Plan) -> Vec<bool> {
    let grammar = &language.grammar;
    let operand = |rule: NonterminalId| {
        let sides = grammar.nonterminals[rule]
            .productions
            .iter()
            .map(|&production| grammar.rhs(production));
        let mut operands = sides.filter(|side| !side.is_empty()).map(|side| match *side {
            [_, .., operand, tail] if tail == Symbol::Nonterminal(rule) => Some(operand),
            _ => None,
        });
        let first = operands.next()?;
        first.filter(|_| {
            operands.all(|operand| operand == first)
                && rule != grammar.start
                && !language.analysis.left_recursive[rule]
        })
    };
    let mut operands: Vec<_> = grammar.nonterminal_ids().map(operand).collect();
    for production in &grammar.productions {
        for (at, rule) in production
            .rhs
            .iter()
            .enumerate()
            .filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
        {
            let is_whole =
                production.lhs == rule || (at <= 2 && !grammar.nonterminals[production.lhs].helper);
            operands[rule].take_if(|operand| {
                !(is_whole
                    && production.rhs[..at].last() == Some(operand)
                    && at + 1 == production.rhs.len())
            });
        }
    }
    plan.rules
        .iter()
        .enumerate()
        .map(|(at, rule)| rule.role == Role::Part || operands.get(at).is_some_and(Option::is_some))
        .collect()
}

impl Builder<'_, '_> {
    fn stem(&self, rule: NonterminalId) -> String {
        let (origin, role) = (self.plan.rules[rule].origin, self.plan.rules[rule].role);
        let name = &self.language.grammar.nonterminals[origin].name;
        let mut words = names::words(name);
        words.extend(words.is_empty().then(|| "rule".into()));
        words.extend(name.ends_with(['\'', '′', '’']).then(|| "rest".into()));
        words.extend(match role {
            Role::Level(0) => Some("operand".into()),
            Role::Level(number) => Some(format!("level_{number}")),
            Role::Rest | Role::Repeats | Role::Operators => Some("rest".into()),
            Role::Rule | Role::Part => None,
        });
        words.join("_")
    }

    fn set(&mut self, members: Vec<TerminalId>, stem: String) -> Set {
        self.tested.extend(&members);
        let name = (members.len() > WRITTEN_OUT).then(|| {
            let constant = self.constants.entry((stem, members.clone())).or_insert_with_key(
                |(stem, members)| {
                    let name = self.names.fresh(stem);
                    self.sets.push(Set { members: members.clone(), name: Some(name.clone()) });
                    name
                },
            );
            constant.clone()
        });
        Set { members, name }
    }

    fn after(&mut self, rule: NonterminalId, (set, is_open): &(TerminalSet, bool)) -> After {
        After {
            set: self.set(set.iter().collect(), format!("after_{}", self.stem(rule))),
            is_open: *is_open,
        }
    }

    fn call(&mut self, rule: NonterminalId, after: &(TerminalSet, bool)) -> Call {
        if !self.called.contains_key(&rule) {
            let name = self.names.fresh(&format!("parse_{}", self.stem(rule)));
            self.called.insert(rule, name);
            self.pending.push(rule);
        }
        Call {
            name: self.called[&rule].clone(),
            extends: self.extends[rule],
            after: self.takes_after[rule].then(|| self.after(rule, after)),
        }
    }

    fn procedure(&mut self, rule: NonterminalId) -> Procedure {
        let (other, extends) = (&self.plan.rules[rule], self.extends[rule]);
        self.marks = 0;
        let opens = !extends && !matches!(other.alternatives[0].first(), Some(Item::Operand(_)));
        let mut body = Vec::from_iter(opens.then(|| Step::Open(other.origin).at([])));
        body.extend(self.rule(
            rule,
            Site { depth: 0, list: None, mark: 0, after: (TerminalSet::default(), true) },
        ));
        body[0].places.extend((rule == other.origin).then_some(Place::Entry(rule)));
        Procedure {
            name: self.called[&rule].clone(),
            extends,
            takes_after: self.takes_after[rule],
            body,
        }
    }

    /// Whether the last item of an alternative is written out within the loop of `list`, as it leads back there.
    fn leads_back(&self, item: &Item, list: NonterminalId, through: usize) -> bool {
        let Some(Symbol::Nonterminal(rule)) = item.symbol().filter(|_| through < LIST_RULES) else {
            return false;
        };
        let other = &self.plan.rules[rule];
        let may_enter = match (item, other.role) {
            (_, Role::Rest) => true,
            (Item::Tail(..), Role::Rule | Role::Part) => {
                self.plan.rules[list].role == Role::Rule
                    && other.alternatives.len() <= LIST_ALTERNATIVES
                    && !self.ends_in(rule, rule, LIST_RULES)
            }
            _ => false,
        };
        may_enter && self.ends_in(rule, list, through + usize::from(other.role != Role::Rest))
    }

    fn ends_in(&self, rule: NonterminalId, list: NonterminalId, through: usize) -> bool {
        let mut lasts = self.plan.rules[rule].alternatives.iter().filter_map(|items| items.last());
        lasts.any(|last| {
            matches!(last, Item::Tail(tail, _) if *tail == list)
                || self.leads_back(last, list, through)
        })
    }

    /// A rule that only happens to end in itself, as a statement does after `while … do`, is no list.
    fn is_list(&self, rule: NonterminalId) -> bool {
        let Language { grammar, analysis, .. } = self.language;
        let is_simple = || {
            let productions = grammar.nonterminals[rule]
                .productions
                .iter()
                .filter(|&&production| !analysis.continues_list[production]);
            let ends: Vec<_> = productions.map(|&production| grammar.rhs(production)).collect();
            let is_terse = grammar.nonterminals[rule]
                .productions
                .iter()
                .all(|&production| grammar.rhs(production).len() <= 3);
            ends.len() <= 1
                || (is_terse && ends.iter().all(|end| matches!(end, [] | [Symbol::Terminal(_)])))
        };
        self.plan.rules[rule].role != Role::Rest
            && self.ends_in(rule, rule, 0)
            && (self.plan.rules[rule].role != Role::Rule || is_simple())
    }

    fn rule(&mut self, rule: NonterminalId, site: Site) -> Block {
        if site.depth > limits::DESCENT_NESTING {
            let why = format!("is over the limit of {} nested choices", limits::DESCENT_NESTING);
            self.chooser.refuse(
                rule,
                &why,
                "give its alternatives with common prefixes rules of their own",
            );
            return vec![Step::Fail.at([])];
        } else if site.list.is_some() || !self.is_list(rule) {
            return self.choice(rule, site);
        }
        let mut body = self.choice(rule, Site { list: Some((rule, 0)), ..site });
        // A loop with one way on and one way out has its test at the top.
        let breaks = |block: &Block| {
            let mut count = 0;
            code::visit(block, &mut |statement| {
                count += usize::from(matches!(statement.step, Step::Break))
            });
            count
        };
        if let [code::Statement { step: Step::If(branches, otherwise), places }] = &mut body[..]
            && branches.len() == 1
            && breaks(&branches[0].1) == 0
            && breaks(otherwise) == 1
            && otherwise.pop_if(|last| matches!(last.step, Step::Break)).is_some()
        {
            let (condition, block) = branches.remove(0);
            return [Step::While(condition, block).at(places.clone())]
                .into_iter()
                .chain(otherwise.drain(..))
                .collect();
        }
        vec![Step::Loop(body).at([])]
    }

    fn choice(&mut self, rule: NonterminalId, mut site: Site) -> Block {
        let (plan, choice) = (self.plan, self.chooser.choose(rule));
        let (other, error) = (&plan.rules[rule], [Place::Error(plan.rules[rule].origin)]);
        let mut block = Vec::new();
        let shares_mark = |role| matches!(role, Role::Rest | Role::Repeats | Role::Operators);
        let mut inner =
            other.alternatives.iter().flatten().filter_map(|item| item.symbol()?.nonterminal());
        if !shares_mark(other.role) && inner.any(|inner| shares_mark(plan.rules[inner].role)) {
            (self.marks, site.mark) = (self.marks + 1, self.marks + 1);
            block.push(Step::Mark(site.mark).at([]));
        }
        // A level leaves the guarding to its operand, which gives a node in any case.
        let is_level = matches!(other.alternatives[0].first(), Some(Item::Operand(_)));
        let guard = (self.recovers && !is_level).then(|| self.guard(rule, &site));
        let way_out = |site: &Site| Vec::from_iter(site.list.map(|_| Step::Break.at([])));
        let deeper =
            Site { depth: site.depth + usize::from(!choice.tested.is_empty()), ..site.clone() };
        let mut branches = Vec::new();
        for (at, clauses) in choice.tested {
            let first =
                other.alternatives[at].iter().find_map(Item::symbol).and_then(Symbol::nonterminal);
            let clauses = clauses.into_iter().map(|clause| {
                clause.into_iter().map(|members| self.tested(members, first, rule)).collect()
            });
            branches.push((
                Condition::Ahead(clauses.collect()),
                self.sequence(rule, &other.alternatives[at], &deeper),
            ));
        }
        let otherwise = match choice.otherwise {
            Some(at) => self.sequence(rule, &other.alternatives[at], &deeper),
            None if self.recovers => way_out(&site),
            None => vec![Step::Fail.at(error)],
        };
        match guard {
            Some(guard) if branches.is_empty() && guard.after.is_none() => block.push(
                Step::If(vec![(Condition::Synced(guard), otherwise)], way_out(&site)).at(error),
            ),
            _ => {
                block.extend(guard.map(|guard| Step::Sync(guard).at([])));
                match branches.is_empty() {
                    true => block.extend(otherwise),
                    false => block.push(Step::If(branches, otherwise).at([])),
                }
                block.iter_mut().take(1).for_each(|first| first.places.extend(error));
            }
        }
        block
    }

    /// Named after the `first` symbol of its alternative or after its `rule`, if it is the FIRST of one.
    fn tested(
        &mut self,
        members: Vec<TerminalId>,
        first: Option<NonterminalId>,
        rule: NonterminalId,
    ) -> Set {
        let named = first
            .into_iter()
            .chain([rule])
            .find(|&rule| self.chooser.sets.first[rule].iter().eq(members.iter().copied()));
        self.set(
            members,
            named.map_or_else(
                || format!("in_{}", self.stem(rule)),
                |rule| format!("first_{}", self.stem(rule)),
            ),
        )
    }

    fn guard(&mut self, rule: NonterminalId, site: &Site) -> Guard {
        let (sets, stem) = (&self.chooser.sets, self.stem(rule));
        let (first, follow, vanishes) = (
            sets.first[rule].iter().collect(),
            sets.follow[rule].iter().collect(),
            sets.nullable[rule],
        );
        Guard {
            first: self.set(first, format!("first_{stem}")),
            follow: self.set(follow, format!("follow_{stem}")),
            after: vanishes.then(|| self.after(rule, &site.after)),
        }
    }

    /// Within a loop, the block ends in a `break`, unless it goes round again.
    fn sequence(&mut self, owner: NonterminalId, items: &[Item], site: &Site) -> Block {
        let mut block = Vec::new();
        for (at, item) in items.iter().enumerate() {
            let (symbol, places) = match item {
                Item::Derive(production) => {
                    block.push(Step::Derive(*production).at([Place::Expansion(*production)]));
                    let wraps = self.extends[owner]
                        && self.plan.rules[owner].role == Role::Rule
                        && items.len() > 1;
                    block.extend(wraps.then(|| Step::Wrap.at([])));
                    continue;
                }
                Item::Insert(production) => {
                    block.push(
                        Step::Insert(site.mark, *production).at([Place::Expansion(*production)]),
                    );
                    continue;
                }
                Item::Wrap => {
                    block.push(Step::Wrap.at([]));
                    continue;
                }
                Item::Symbol(symbol, places) => (*symbol, &places[..]),
                Item::Tail(rule, places) => (Symbol::Nonterminal(*rule), &places[..]),
                Item::Operand(rule) => (Symbol::Nonterminal(*rule), &[][..]),
            };
            let (places, first) = (places.iter().copied().map(Place::Symbol), block.len());
            let list = site.list.filter(|_| at + 1 == items.len());
            let rule = match symbol {
                Symbol::Terminal(terminal) => {
                    block.push(Step::Expect(terminal).at(places));
                    continue;
                }
                Symbol::Nonterminal(rule)
                    if matches!(item, Item::Tail(..))
                        && list.is_some_and(|(list_rule, _)| list_rule == rule) =>
                {
                    return block;
                }
                Symbol::Nonterminal(rule) => rule,
            };
            let rest: Vec<_> = items[at + 1..].iter().filter_map(Item::symbol).collect();
            let mut after = (self.chooser.sets.first_of(rest.iter().copied()), false);
            if self.chooser.sets.vanishes(&rest) {
                after.0.union_with(&site.after.0);
                after.1 = site.after.1;
            }
            let other = &self.plan.rules[rule];
            let list = list
                .filter(|&(list, through)| self.leads_back(item, list, through))
                .map(|(list, through)| (list, through + usize::from(other.role != Role::Rest)));
            let is_small = self.uses[rule] == 1
                || other.alternatives.iter().map(Vec::len).sum::<usize>() <= COPIED_ITEMS;
            let is_written_out = match other.role {
                Role::Rule | Role::Level(_) => list.is_some(),
                Role::Part => list.is_some() || (is_small && site.depth < DEEPEST_PART),
                Role::Rest | Role::Repeats | Role::Operators => true,
            };
            if is_written_out {
                // A helper with one alternative opens no block, but may lead on to others without end.
                let depth = site.depth
                    + usize::from(other.role == Role::Part && other.alternatives.len() == 1);
                block.extend(self.rule(rule, Site { depth, list, after, mark: site.mark }));
            } else {
                let call = self.call(rule, &after);
                block.push(
                    if call.extends || matches!(item, Item::Operand(_)) {
                        Step::Become(call)
                    } else {
                        Step::Add(call)
                    }
                    .at([]),
                );
            }
            block
                .get_mut(first)
                .into_iter()
                .for_each(|statement| statement.places.extend(places.clone()));
            if list.is_some() {
                return block;
            }
        }
        block.extend(site.list.map(|_| Step::Break.at([])));
        block
    }
}
