//! The tests that choose among a rule's alternatives, by strong LL(k) sets, and what to say if none can.
//!
//! The tests are made in order, so each only has to tell its alternative from the later ones. One that
//! can vanish comes last, and has none.

use rustc_hash::FxHashMap;

use super::Wishes;
use super::plan::{Item, OTHERWISE, Plan, Role};
use crate::analysis::lookahead::{Lookahead, Memo};
use crate::analysis::{Sets, TerminalSet, recursion};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::machine::Language;
use crate::source::Diagnostic;
use crate::{limits, progress};

/// A list of terminals for the next token, one for that after it, and so on.
type Clause = Vec<Vec<TerminalId>>;

/// How a procedure chooses among the alternatives of a rule, which it names by their indices.
#[derive(Default)]
pub(super) struct Choice {
    pub tested: Vec<(usize, Vec<Clause>)>,
    pub otherwise: Option<usize>,
}

pub(super) struct Chooser<'a> {
    language: &'a Language,
    plan: &'a Plan,
    /// The grammar of the plan, and not the user's.
    pub grammar: Grammar,
    pub sets: Sets,
    memo: Memo,
    k: usize,
    words_left: usize,
    /// For each rule: whether it can come to itself without reading a token.
    loops: Vec<bool>,
    /// For each rule: what can follow it, other than the start of another instance of the same rule.
    strangers: FxHashMap<NonterminalId, TerminalSet>,
    refusal: Option<Diagnostic>,
    dangling: Vec<NonterminalId>,
}

impl<'a> Chooser<'a> {
    pub fn new(language: &'a Language, plan: &'a Plan, wishes: Wishes) -> Self {
        let grammar = plan.grammar(&language.grammar);
        let (sets, mut bare, mut loops) =
            (Sets::new(&grammar), grammar.clone(), vec![false; plan.rules.len()]);
        bare.productions.iter_mut().for_each(|production| {
            production.rhs.retain(|&symbol| symbol != Symbol::Terminal(grammar.end()))
        });
        recursion::left_recursive_groups(&bare, &Sets::new(&bare))
            .into_iter()
            .flatten()
            .for_each(|rule| loops[rule] = true);
        let memo = Memo::default();
        let words_left =
            Lookahead { grammar: &grammar, sets: &sets, memo: &memo }.words_within(wishes.work);
        Self {
            language,
            plan,
            grammar,
            sets,
            memo,
            k: wishes.k,
            words_left,
            loops,
            strangers: FxHashMap::default(),
            refusal: None,
            dangling: Vec::new(),
        }
    }

    pub fn finish(self) -> (Option<Diagnostic>, Vec<NonterminalId>) {
        (self.refusal, self.dangling)
    }

    /// The first refusal stands.
    pub fn refuse(&mut self, rule: NonterminalId, why: &str, help: &str) {
        let (grammar, origin) = (&self.language.grammar, self.plan.rules[rule].origin);
        let message = format!("{} {why}", self.language.words.rule(origin));
        self.refusal.get_or_insert_with(|| {
            Diagnostic::new(grammar.nonterminals[origin].span, message).help(help)
        });
    }

    pub fn choose(&mut self, rule: NonterminalId) -> Choice {
        progress::tick();
        self.refusal = self
            .refusal
            .take()
            .or_else(|| self.plan.refusals[self.plan.rules[rule].origin].clone());
        if self.loops[rule] {
            self.refuse(
                rule,
                "comes back to itself without reading a token, other than by direct left recursion",
                OTHERWISE,
            );
        }
        let productions = self.grammar.nonterminals[rule].productions.clone();
        let (vanishing, mut order): (Vec<_>, Vec<_>) = (0..productions.len())
            .partition(|&at| self.sets.vanishes(self.grammar.rhs(productions[at])));
        if let [one, other, ..] = vanishing[..] {
            self.refuse_two_ways(rule, [productions[one], productions[other]]);
        }
        order.extend(vanishing.iter().skip(1).chain(vanishing.first()));
        let mut choice = Choice {
            tested: Vec::new(),
            otherwise: vanishing.first().copied().or((order.len() == 1).then_some(0)),
        };
        let predicted: Vec<_> =
            order.iter().map(|&at| self.lookahead().after(&[]).predict(productions[at])).collect();
        for (rank, &at) in
            order.iter().enumerate().filter(|&(_, index)| Some(*index) != choice.otherwise)
        {
            let rivals =
                (rank + 1..order.len()).filter(|&later| predicted[later].meets(&predicted[rank]));
            let rivals: Vec<_> = rivals.map(|later| productions[order[later]]).collect();
            choice.tested.push((at, self.clauses(productions[at], &rivals, &[])));
        }
        choice
    }

    /// Two `alternatives` of `rule` can vanish. They may be what factoring has left of longer ones.
    fn refuse_two_ways(&mut self, rule: NonterminalId, alternatives: [ProductionId; 2]) {
        let Language { grammar, analysis, words, .. } = self.language;
        let (why, help) = match alternatives.map(|alternative| self.original(alternative)) {
            [Some(one), Some(other)] if one != other && grammar.rhs(one) == grammar.rhs(other) => {
                (format!("it has {} twice", words.production(one)), "delete one of the two")
            }
            [Some(one), Some(other)]
                if one != other && !analysis.sets.vanishes(grammar.rhs(one)) =>
            {
                let [one, other] = [one, other].map(|written| words.production(written));
                let why = format!("{one} and {other} can match the same tokens");
                (
                    why,
                    "what they have after their common start can vanish in both; let it vanish in one",
                )
            }
            _ => ("two of its alternatives can vanish".into(), "leave it only one way to vanish"),
        };
        self.refuse(rule, &format!("is ambiguous: {why}"), help);
    }

    fn lookahead(&self) -> Lookahead<'_> {
        Lookahead { grammar: &self.grammar, sets: &self.sets, memo: &self.memo }
    }

    /// What has to come after `word` for `production` to be taken and not one of `rivals`.
    fn clauses(
        &mut self,
        production: ProductionId,
        rivals: &[ProductionId],
        word: &[TerminalId],
    ) -> Vec<Clause> {
        let after = self.lookahead().after(word);
        let (set, others) = (
            after.predict(production),
            rivals.iter().map(|&rival| (rival, after.predict(rival))).collect::<Vec<_>>(),
        );
        let mut groups: Vec<(Vec<TerminalId>, Vec<Clause>)> = Vec::new();
        for terminal in set.iter() {
            let left: Vec<_> = others
                .iter()
                .filter(|rival| rival.1.contains(terminal))
                .map(|rival| rival.0)
                .collect();
            let word = [word, &[terminal]].concat();
            let further = match self.looks_on(production, left, &word) {
                Some(left) => self.clauses(production, &left, &word),
                None => vec![Vec::new()],
            };
            match groups.iter_mut().find(|group| group.1 == further) {
                Some(group) => group.0.push(terminal),
                None => groups.push((vec![terminal], further)),
            }
        }
        let led = |(first, further): (Vec<_>, Vec<Clause>)| {
            further.into_iter().map(move |rest| [vec![first.clone()], rest].concat())
        };
        groups.into_iter().flat_map(led).collect()
    }

    /// The rivals that one more token has to rule out, if there are any and it may.
    fn looks_on(
        &mut self,
        production: ProductionId,
        mut rivals: Vec<ProductionId>,
        word: &[TerminalId],
    ) -> Option<Vec<ProductionId>> {
        let (rule, words) = (self.grammar.lhs(production), &self.language.words);
        if self.refusal.is_some() {
            return None;
        } else if let (Some(&last), &[terminal]) = (rivals.last(), word)
            && self.dangles(last, terminal)
        {
            rivals.pop();
        }
        let &rival = rivals.first()?;
        if word.len() < self.k && word.last() != Some(&self.grammar.end()) && self.words_left > 0 {
            self.words_left -= 1;
            return Some(rivals);
        }
        let choice =
            format!("between {} and {}", self.described(production), self.described(rival));
        let tokens = words.terminals(word.iter().copied());
        match () {
            () if self.words_left == 0 => {
                self.refuse(rule, "is over the limit of lookahead work", OTHERWISE)
            }
            () if self.k < limits::LOOKAHEAD => self.refuse(
                rule,
                &format!("can't choose {choice} on {tokens}"),
                &format!("without -k it looks at up to {} tokens", limits::LOOKAHEAD),
            ),
            () => self.refuse(rule, &format!("can't choose {choice}, even on {tokens}"), OTHERWISE),
        }
        None
    }

    fn items(&self, production: ProductionId) -> &[Item] {
        let rule = self.grammar.lhs(production);
        &self.plan.rules[rule].alternatives
            [production.index() - self.grammar.nonterminals[rule].productions[0].index()]
    }

    /// A production of the user's that the alternative stands for.
    fn original(&self, production: ProductionId) -> Option<ProductionId> {
        self.items(production).iter().find_map(|item| match item {
            Item::Derive(production) | Item::Insert(production) => Some(*production),
            Item::Symbol(_, places) => places.first().map(|place| place.0),
            _ => None,
        })
    }

    fn described(&self, production: ProductionId) -> String {
        self.original(production)
            .map_or("ending there".into(), |production| self.language.words.production(production))
    }

    /// Whether the `empty` alternative gets `terminal` only from another of its own rule further out.
    /// The nearest can then take it, and no sentence is lost.
    fn dangles(&mut self, empty: ProductionId, terminal: TerminalId) -> bool {
        let (grammar, sets, rule) = (&self.grammar, &self.sets, self.grammar.lhs(empty));
        let (original, role) = (&self.language.grammar, self.plan.rules[rule].role);
        let precedences = self
            .original(empty)
            .and_then(|production| original.productions[production].precedence)
            .zip(original.terminals[terminal].precedence);
        let is_overruled = precedences.is_some_and(|(ending, token)| {
            ending.level > token.level
                || (ending == token && token.grouping != crate::grammar::Grouping::Right)
        });
        if !sets.vanishes(grammar.rhs(empty))
            || sets.starts_with(grammar.rhs(empty), terminal)
            || role == Role::Repeats
            || is_overruled
            || terminal == grammar.end()
        {
            return false;
        }
        let strangers = self.strangers.entry(rule).or_insert_with(|| {
            let mut masked = grammar.clone();
            for &production in grammar.nonterminals[rule]
                .productions
                .iter()
                .filter(|&&production| production != empty)
            {
                masked.productions[production].rhs.insert(0, Symbol::Terminal(grammar.end()));
            }
            Sets::new(&masked).follow.swap_remove(rule.index())
        });
        let (dangles, origin) = (!strangers.contains(terminal), self.plan.rules[rule].origin);
        self.dangling.extend(
            (dangles && role != Role::Operators && !self.dangling.contains(&origin))
                .then_some(origin),
        );
        dangles
    }
}
