//! Earley's recogniser, written for plainness: each set is closed by repeating until nothing is new.

use std::collections::BTreeSet;

use super::toy::{Toy, rule_of};
use crate::grammar::{Grammar, NonterminalId, Symbol};

/// A rule, what is left of one of its alternatives, and where it began.
type Item<'a> = (usize, &'a str, usize);

impl Toy {
    /// A grammar whose terminals are small letters, and that has at most 26 rules.
    pub fn of(grammar: &Grammar) -> Option<Toy> {
        let mut rules: Vec<_> = grammar.nonterminal_ids().collect();
        rules.sort_by_key(|&rule| rule != grammar.start);
        let letter = |&symbol: &Symbol| match symbol {
            Symbol::Nonterminal(rule) => ('A'..='Z').nth(rules.iter().position(|&r| r == rule)?),
            Symbol::Terminal(_) => grammar.name(symbol).chars().next(),
        };
        let alternatives = |&rule: &NonterminalId| {
            let productions = grammar.nonterminals[rule].productions.iter();
            productions
                .map(|&production| grammar.rhs(production).iter().map(letter).collect())
                .collect()
        };
        rules.iter().map(alternatives).collect::<Option<_>>().map(Toy)
    }

    pub fn accepts(&self, input: &str) -> bool {
        self.first_error(input).is_none()
    }

    /// The index at which `input` stops being the start of a sentence, and what could come there.
    pub fn first_error(&self, input: &str) -> Option<(usize, BTreeSet<char>)> {
        let predict =
            |rule: usize, at| self.0[rule].iter().map(move |rest| (rule, rest.as_str(), at));
        let mut sets: Vec<BTreeSet<Item>> = vec![predict(0, 0).collect()];
        for (at, found) in input.chars().chain(['$']).enumerate() {
            loop {
                let mut set = sets[at].clone();
                for &(rule, rest, from) in &sets[at] {
                    set.extend(
                        rest.chars()
                            .next()
                            .and_then(rule_of)
                            .into_iter()
                            .flat_map(|r| predict(r, at)),
                    );
                    let waiting = sets[from].iter().filter(|item| {
                        rest.is_empty() && item.1.chars().next().and_then(rule_of) == Some(rule)
                    });
                    set.extend(waiting.map(|item| (item.0, &item.1[1..], item.2)));
                }
                if std::mem::replace(&mut sets[at], set).len() == sets[at].len() {
                    break;
                }
            }
            let next = sets[at]
                .iter()
                .filter_map(|item| item.1.chars().next().filter(|c| c.is_lowercase()));
            let expected: BTreeSet<char> =
                next.chain(sets[at].contains(&(0, "", 0)).then_some('$')).collect();
            if !expected.contains(&found) {
                return Some((at, expected));
            }
            let scanned = sets[at]
                .iter()
                .filter_map(|item| Some((item.0, item.1.strip_prefix(found)?, item.2)));
            sets.push(scanned.collect());
        }
        None
    }
}

impl Toy {
    /// How many trees `input` has, counting to two: every count is raised until none changes.
    pub fn trees(&self, input: &str) -> usize {
        let (input, size) = (input.as_bytes(), input.len() + 1);
        let mut counts = vec![vec![vec![0; size]; size]; self.0.len()];
        loop {
            let before = counts.clone();
            for (rule, from) in
                (0..self.0.len()).flat_map(|rule| (0..size).map(move |at| (rule, at)))
            {
                let mut total = vec![0; size];
                for alternative in &self.0[rule] {
                    let mut ends: Vec<usize> =
                        (0..size).map(|at| usize::from(at == from)).collect();
                    for symbol in alternative.chars() {
                        let ways = |at: usize, to: usize| match rule_of(symbol) {
                            Some(inner) => counts[inner][at][to],
                            None => usize::from(at + 1 == to && input[at] == symbol as u8),
                        };
                        ends = (0..size)
                            .map(|to| (0..=to).map(|at| ends[at] * ways(at, to)).sum())
                            .collect();
                    }
                    total
                        .iter_mut()
                        .zip(ends)
                        .for_each(|(total, ways)| *total = 2.min(*total + ways));
                }
                counts[rule][from] = total;
            }
            if counts == before {
                return counts[0][0][size - 1];
            }
        }
    }

    /// The sentence of a leftmost derivation, given as indices into all the productions.
    pub fn derive(&self, derivation: impl IntoIterator<Item = usize>) -> Option<String> {
        let all = self
            .0
            .iter()
            .enumerate()
            .flat_map(|(rule, sides)| sides.iter().map(move |rhs| (rule, rhs)));
        let (productions, mut form): (Vec<_>, _) = (all.collect(), String::from("A"));
        for index in derivation {
            let (at, rule) = form.char_indices().find_map(|(at, c)| Some((at, rule_of(c)?)))?;
            form.replace_range(
                at..=at,
                Some(productions[index]).filter(|&(lhs, _)| lhs == rule)?.1,
            );
        }
        (!form.contains(char::is_uppercase)).then_some(form)
    }
}
