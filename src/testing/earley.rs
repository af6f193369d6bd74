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
