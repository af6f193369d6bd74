//! Proposes cures for the conflicts of one root, tries each on the table, and keeps the best.

use std::collections::BTreeSet;

use super::causes::{Cause, Finding};
use super::example::accepts;
use super::trials::{self, Ranking, Trials};
use crate::grammar::{
    Grammar, Grouping, NonterminalId, Notation, Parser, ProductionId, Symbol, TerminalId, Tool,
};
use crate::lr::{Action, Table};

/// At most this many productions are looked at for being redundant, and a mid-rule action is tried at this many places.
const SUSPECTS: usize = 12;
const PLACES: usize = 4;
/// Inlining often moves a conflict to the rule above, which is then inlined too, up to this many times.
const INLINING_ROUNDS: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Remedy {
    Parser(Parser),
    /// Each mid-rule action moves to the right, past this many symbols.
    MoveActions(Vec<(NonterminalId, usize)>),
    /// The other productions derive all that these do.
    Remove(Vec<ProductionId>),
    Inline(Vec<NonterminalId>),
    Rank(Ranking),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cure {
    pub remedy: Remedy,
    /// How many conflicts fewer the whole table has with it.
    pub removes: usize,
}

fn count(table: &Table) -> usize {
    table.conflict_counts().iter().sum()
}

impl Trials<'_> {
    fn table_with(&mut self, remedy: &Remedy) -> Option<Table> {
        let (mut grammar, mut parser) = (self.grammar(), self.table.parser);
        match remedy {
            Remedy::Parser(other) => parser = *other,
            Remedy::MoveActions(moves) => {
                moves.iter().for_each(|&(helper, by)| trials::move_action(&mut grammar, helper, by))
            }
            Remedy::Remove(productions) => {
                productions.iter().for_each(|&production| trials::remove(&mut grammar, production))
            }
            Remedy::Inline(rules) => {
                rules.iter().try_for_each(|&rule| trials::inline(&mut grammar, rule))?
            }
            Remedy::Rank(ranking) => trials::rank(&mut grammar, ranking),
        }
        self.build(grammar, parser)
    }

    /// `None` if `remedy` removes no conflict, or if it is a precedence that makes the parser reject an example.
    fn attempt(&mut self, remedy: Remedy) -> Option<Cure> {
        let table = self.table_with(&remedy)?;
        let may_lose = matches!(remedy, Remedy::Rank(_));
        (!may_lose || self.accepted.iter().all(|tokens| accepts(&table, tokens))).then_some(())?;
        let left = count(&table);
        Some(Cure {
            remedy,
            removes: count(self.table).checked_sub(left).filter(|&removes| removes > 0)?,
        })
    }
}

/// The first of those that remove most.
fn strongest(cures: impl IntoIterator<Item = Option<Cure>>) -> Option<Cure> {
    cures.into_iter().flatten().min_by_key(|cure| std::cmp::Reverse(cure.removes))
}

/// A cure that keeps the language is preferred to precedence, which only picks an action.
pub(super) fn best(
    trials: &mut Trials,
    rules: &[NonterminalId],
    findings: &[&Finding],
) -> Option<Cure> {
    let size: usize = findings.iter().flat_map(|finding| finding.dispute.counts()).sum();
    let mut found = Vec::new();
    for kind in [other_parser, moved_actions, removal, inlining, ranking] {
        match kind(trials, rules, findings) {
            Some(cure) if 2 * cure.removes >= size => return Some(cure),
            cure => found.push(cure),
        }
    }
    strongest(found)
}

fn other_parser(trials: &mut Trials, _: &[NonterminalId], findings: &[&Finding]) -> Option<Cure> {
    let has = |cause| findings.iter().any(|finding| finding.cause == cause);
    let generator = trials.table.rules.grammar.generator.as_ref();
    let has_lr1 = generator.is_none_or(|generator| generator.wishes.tool == Tool::Bison);
    let parser = if has(Cause::Merging) && has_lr1 {
        Parser::Lr1
    } else {
        has(Cause::Follow).then_some(Parser::Lalr)?
    };
    trials.attempt(Remedy::Parser(parser))
}

fn moved_actions(trials: &mut Trials, rules: &[NonterminalId], _: &[&Finding]) -> Option<Cure> {
    let grammar = trials.table.rules.grammar.clone();
    let helpers: Vec<_> =
        rules.iter().copied().filter(|&rule| grammar.is_action_rule(rule)).collect();
    let room = |helper| {
        trials::owner(&grammar, helper).map_or(0, |(owner, at)| grammar.rhs(owner).len() - at - 1)
    };
    let most = helpers.iter().map(|&helper| room(helper)).max()?;
    let moves = |by: usize| {
        Remedy::MoveActions(helpers.iter().map(|&helper| (helper, by.min(room(helper)))).collect())
    };
    strongest(
        (1..=most).filter(|&by| by < PLACES || by == most).map(|by| trials.attempt(moves(by))),
    )
}

/// Takes out productions that only one tree of an ambiguous sentence has, as long as the language stays.
fn removal(trials: &mut Trials, _: &[NonterminalId], findings: &[&Finding]) -> Option<Cure> {
    let (mut grammar, mut suspects) = (trials.grammar(), Vec::new());
    for [one, other] in findings.iter().filter_map(|finding| finding.trees.as_ref()) {
        let uses = |derivation: &[ProductionId], production| {
            derivation.iter().filter(|&&used| used == production).count()
        };
        for &production in one.derivation.iter().chain(&other.derivation) {
            let differs = uses(&one.derivation, production) != uses(&other.derivation, production);
            suspects.extend((differs && !suspects.contains(&production)).then_some(production));
        }
    }
    let (mut removed, mut best) = (Vec::new(), None::<Cure>);
    for suspect in suspects.into_iter().take(SUSPECTS) {
        let is_written = !grammar.is_of_a_helper(suspect);
        let cure = (is_written && trials::is_redundant(&grammar, suspect))
            .then(|| trials.attempt(Remedy::Remove([&removed[..], &[suspect]].concat())));
        if let Some(cure) = cure
            .flatten()
            .filter(|cure| best.as_ref().is_none_or(|best| cure.removes > best.removes))
        {
            trials::remove(&mut grammar, suspect);
            removed.push(suspect);
            best = Some(cure);
        }
    }
    best
}

/// No inlining removes an ambiguity, so it is tried only for other conflicts.
fn inlining(trials: &mut Trials, rules: &[NonterminalId], findings: &[&Finding]) -> Option<Cure> {
    findings.iter().any(|finding| finding.cause != Cause::Ambiguous).then_some(())?;
    let (before, known) = (count(trials.table), trials::rivalries(trials.table));
    let can_be_inlined =
        |trials: &Trials, rule| trials::inline(&mut trials.grammar(), rule).is_some();
    let mut chosen: Vec<_> =
        rules.iter().copied().filter(|&rule| can_be_inlined(trials, rule)).collect();
    let mut cures: Vec<_> = chosen
        .iter()
        .filter(|_| chosen.len() > 1)
        .take(PLACES)
        .map(|&rule| trials.attempt(Remedy::Inline(vec![rule])))
        .collect();
    for _ in 0..INLINING_ROUNDS {
        let remedy = Remedy::Inline(chosen.clone());
        let Some(table) = (!chosen.is_empty()).then(|| trials.table_with(&remedy)).flatten() else {
            break;
        };
        cures.push(
            before
                .checked_sub(count(&table))
                .filter(|&removes| removes > 0)
                .map(|removes| Cure { remedy, removes }),
        );
        let new = trials::rivalries(&table).into_iter().filter(|rivalry| !known.contains(rivalry));
        let reduced =
            new.flat_map(|(_, one, other)| [one, other]).filter_map(|number| number.checked_sub(1));
        let above: BTreeSet<_> =
            reduced.map(|index| table.rules.grammar.lhs(ProductionId::new(index))).collect();
        let above: Vec<_> = above
            .into_iter()
            .filter(|&rule| !chosen.contains(&rule) && can_be_inlined(trials, rule))
            .collect();
        if above.is_empty() {
            break;
        }
        chosen.extend(above);
    }
    strongest(cures)
}

/// Gives a precedence to the tokens and the productions that lack one. Where a grammar is not ambiguous, that would
/// only hide the loss of sentences.
fn ranking(trials: &mut Trials, _: &[NonterminalId], findings: &[&Finding]) -> Option<Cure> {
    let table = trials.table;
    let grammar = &*table.rules.grammar;
    matches!(
        grammar.notation,
        Notation::Plain | Notation::Strict | Notation::Yacc | Notation::Cup | Notation::Menhir
    )
    .then_some(())?;
    let (mut tokens, mut like, mut lowest) =
        (BTreeSet::new(), Vec::<(ProductionId, TerminalId)>::new(), Vec::new());
    let mut has_operators = false;
    for finding in findings.iter().filter(|finding| finding.cause == Cause::Ambiguous) {
        let (terminal, [Action::Shift(_), reductions @ ..]) =
            (finding.dispute.terminal, &finding.dispute.left[..])
        else {
            continue;
        };
        if terminal == grammar.end() {
            continue;
        }
        tokens.insert(terminal);
        for production in reductions.iter().filter_map(|action| action.production()) {
            let rhs = grammar.rhs(production);
            // The shift goes on with the very same right side, as at a dangling else.
            let is_dangling = table.kernel(finding.state).iter().any(|&item| {
                table.rules.next(item) == Some(Symbol::Terminal(terminal))
                    && table.rules.rhs(item.production)[..item.dot.into()] == *rhs
            });
            let is_operator = !is_dangling
                && rhs.len() > 1
                && rhs.last().is_some_and(|last| last.nonterminal().is_some());
            has_operators |= is_operator;
            let is_seen =
                lowest.contains(&production) || like.iter().any(|known| known.0 == production);
            match operator(grammar, production) {
                _ if grammar.productions[production].precedence.is_some() || is_seen => {}
                Some(operator) if is_operator => _ = tokens.insert(operator),
                _ if grammar.is_of_a_helper(production) => {}
                None if is_operator => like.push((production, terminal)),
                _ => lowest.push(production),
            }
        }
    }
    let tokens: Vec<_> =
        tokens.into_iter().filter(|&token| grammar.terminals[token].precedence.is_none()).collect();
    (!(tokens.is_empty() && like.is_empty() && lowest.is_empty())).then_some(())?;
    // Operators most often group to the left. A line that groups to the right keeps every shift.
    let left = Ranking {
        grouping: Grouping::Left,
        tokens: tokens.clone(),
        like: like.clone(),
        lowest: lowest.clone(),
    };
    lowest.extend(like.into_iter().map(|(production, _)| production));
    let right = Ranking { grouping: Grouping::Right, tokens, like: Vec::new(), lowest };
    has_operators
        .then_some(left)
        .into_iter()
        .chain([right])
        .find_map(|ranking| trials.attempt(Remedy::Rank(ranking)))
}

/// The terminal that would give `production` its precedence.
fn operator(grammar: &Grammar, production: ProductionId) -> Option<TerminalId> {
    let is_unranked = grammar
        .generator
        .as_ref()
        .is_some_and(|generator| generator.unranked.contains(&production.index()));
    grammar
        .rhs(production)
        .iter()
        .rev()
        .find_map(|symbol| symbol.terminal())
        .filter(|_| !is_unranked)
}
