//! Left recursion, cycles, and the right recursion that makes lists.

use std::collections::VecDeque;

use super::{Sets, first, graph};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

/// A place on a right side.
pub(crate) type Position = (ProductionId, usize);

/// The nonterminals among `symbols` that can come first, with their indices.
fn left_corners<'a>(
    symbols: &'a [Symbol],
    sets: &Sets,
) -> impl Iterator<Item = (usize, NonterminalId)> + use<'a> {
    let leading = first::leading(symbols, &sets.nullable).iter().enumerate();
    leading.filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
}

/// The groups of nonterminals that can each start with any other of their group.
pub(crate) fn left_recursive_groups(grammar: &Grammar, sets: &Sets) -> Vec<Vec<NonterminalId>> {
    let mut edges = vec![Vec::new(); grammar.nonterminals.len()];
    for production in &grammar.productions {
        edges[production.lhs].extend(left_corners(&production.rhs, sets).map(|corner| corner.1));
    }
    let mut groups = graph::components(&edges);
    groups.retain(|group| group.len() > 1 || edges[group[0]].contains(&group[0]));
    groups.sort();
    groups
}

/// A shortest way in which `rule` starts with itself. With `whole`, all else has to vanish too,
/// which makes it a cycle.
pub(crate) fn path(
    grammar: &Grammar,
    sets: &Sets,
    rule: NonterminalId,
    whole: bool,
) -> Option<Vec<Position>> {
    let mut reached_by: Vec<Option<Position>> = vec![None; grammar.nonterminals.len()];
    let mut pending = VecDeque::from([rule]);
    while let Some(from) = pending.pop_front().filter(|_| reached_by[rule].is_none()) {
        for &production in &grammar.nonterminals[from].productions {
            let rhs = grammar.rhs(production);
            for (at, to) in left_corners(rhs, sets) {
                if reached_by[to].is_none() && (!whole || sets.vanishes(&rhs[at + 1..])) {
                    reached_by[to] = Some((production, at));
                    pending.push_back(to);
                }
            }
        }
    }
    let mut path = vec![reached_by[rule]?];
    while let Some(from) = path.last().map(|last| grammar.lhs(last.0)).filter(|&from| from != rule)
    {
        path.push(reached_by[from]?);
    }
    path.reverse();
    Some(path)
}

/// For each production: whether its last symbol leads back to its left side by last symbols alone.
pub(super) fn list_tails(grammar: &Grammar) -> Vec<bool> {
    let tail = |production| grammar.rhs(production).last().and_then(|last| last.nonterminal());
    let mut edges = vec![Vec::new(); grammar.nonterminals.len()];
    grammar.production_ids().for_each(|p| edges[grammar.lhs(p)].extend(tail(p)));
    let mut group = vec![0; edges.len()];
    for (number, members) in graph::components(&edges).into_iter().enumerate() {
        members.into_iter().for_each(|member| group[member] = number);
    }
    let is_in_group = |p, rule: NonterminalId| group[rule] == group[grammar.lhs(p)];
    // Rules that also nest within each other, as a statement and its else part do, are no list.
    let mut nests = vec![false; edges.len()];
    for production in grammar.production_ids() {
        let mut inner =
            grammar.rhs(production).iter().rev().skip(1).filter_map(|symbol| symbol.nonterminal());
        nests[group[grammar.lhs(production)]] |= inner.any(|rule| is_in_group(production, rule));
    }
    let continues =
        |p, tail| tail == grammar.lhs(p) || (is_in_group(p, tail) && !nests[group[tail]]);
    grammar.production_ids().map(|p| tail(p).is_some_and(|tail| continues(p, tail))).collect()
}
