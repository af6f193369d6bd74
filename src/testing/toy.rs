//! Small random grammars, in a form that shares nothing with the real model.

use std::fmt;

use proptest::prelude::*;

use super::language_at;
use crate::diagnosis::{Depth, Depths, conflicts};
use crate::limits;
use crate::machine::Language;

pub(super) const TERMINALS: &str = "abcd";

/// Rule `i` is named by the `i`th capital, and the first is the start. Small letters are terminals.
#[derive(Clone)]
pub(crate) struct Toy(pub Vec<Vec<String>>);

/// The choices that make a sentence, and the damage done to it.
pub(crate) type Seed = (Vec<usize>, Vec<(usize, u8, char)>);

pub(super) fn rule_of(symbol: char) -> Option<usize> {
    symbol.is_ascii_uppercase().then(|| symbol as usize - 'A' as usize)
}

/// Every string of terminals up to `length`.
pub(crate) fn words(length: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut at = 0;
    while words[at].len() < length {
        let word = words[at].clone();
        words.extend(TERMINALS.chars().map(|terminal| format!("{word}{terminal}")));
        at += 1;
    }
    words
}

impl Toy {
    pub fn any() -> impl Strategy<Value = Toy> {
        (1..=4_usize).prop_flat_map(|rules| {
            let symbols = TERMINALS.chars().chain("ABCD".chars().take(rules)).collect::<Vec<_>>();
            let alternative = prop::collection::vec(prop::sample::select(symbols), 0..4);
            let rule = prop::collection::btree_set(alternative.prop_map(String::from_iter), 1..4);
            prop::collection::vec(rule.prop_map(Vec::from_iter), rules).prop_map(Toy)
        })
    }

    /// Grammars that `k` tokens are just enough for, and whose rules all derive something.
    pub fn needing(k: usize) -> impl Strategy<Value = Toy> {
        Self::any().prop_filter("needs another k", move |toy| {
            toy.0.iter().flatten().count() > 2
                && toy.is_productive()
                && needs(&language_at(&toy.to_string(), k), k)
        })
    }

    /// Grammars whose rules all derive something, and can all be reached.
    pub fn productive() -> impl Strategy<Value = Toy> {
        Self::any().prop_filter("has a useless rule", |toy| {
            let is_used =
                |rule| toy.0[..rule].concat().concat().chars().any(|c| rule_of(c) == Some(rule));
            toy.is_productive() && (1..toy.0.len()).all(is_used)
        })
    }

    /// The same language, without the productions that derive nothing.
    pub fn productive_part(&self) -> Toy {
        let known = self.productive_rules();
        let ends =
            |alternative: &&String| alternative.chars().filter_map(rule_of).all(|r| known[r]);
        Toy(self.0.iter().map(|rule| rule.iter().filter(ends).cloned().collect()).collect())
    }

    fn is_productive(&self) -> bool {
        !self.productive_rules().contains(&false)
    }

    fn productive_rules(&self) -> Vec<bool> {
        let mut known = vec![false; self.0.len()];
        for rule in (0..self.0.len()).cycle().take(self.0.len().pow(2)) {
            let ends =
                |alternative: &String| alternative.chars().filter_map(rule_of).all(|r| known[r]);
            known[rule] = self.0[rule].iter().any(ends);
        }
        known
    }

    pub fn inputs() -> impl Strategy<Value = Seed> {
        let damage = (0..40_usize, 0..3_u8, prop::char::range('a', 'd'));
        (prop::collection::vec(0..6_usize, 0..24), prop::collection::vec(damage, 0..3))
    }

    /// A sentence or a start of one, perhaps damaged, in the terminals that the grammar has.
    pub fn input(&self, (choices, damage): &Seed) -> String {
        let mut form = String::from("A");
        for choice in choices {
            if let Some((at, rule)) =
                form.char_indices().find_map(|(at, c)| Some((at, rule_of(c)?)))
            {
                form.replace_range(at..=at, &self.0[rule][choice % self.0[rule].len()]);
            }
        }
        let used = self.0.concat().concat();
        let mut text = super::damaged(&form, damage);
        text.retain(|c| c.is_lowercase() && used.contains(c));
        text
    }
}

impl fmt::Display for Toy {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "%start A")?;
        for (name, alternatives) in ('A'..).zip(&self.0) {
            let symbol =
                |c: char| if c.is_uppercase() { c.to_string() } else { format!("\"{c}\"") };
            let written = alternatives.iter().map(|alternative| match alternative.as_str() {
                "" => "ε".into(),
                symbols => symbols.chars().map(symbol).collect::<Vec<_>>().join(" "),
            });
            writeln!(f, "{name} -> {}", written.collect::<Vec<_>>().join(" | "))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Toy {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

/// Lines that give some of the terminals a precedence, to stand before a [`Toy`].
pub(crate) fn precedence_lines() -> impl Strategy<Value = String> {
    let keyword = prop::sample::select(&["left", "right", "nonassoc", "precedence"][..]);
    let levels = prop::collection::vec(0..4_usize, TERMINALS.len());
    (prop::collection::vec(keyword, 1..4), levels).prop_map(|(keywords, levels)| {
        let line = |(level, keyword): (usize, &&str)| {
            let members = TERMINALS.chars().zip(&levels).filter(|member| *member.1 == level);
            let members: String = members.map(|member| format!(" \"{}\"", member.0)).collect();
            (!members.is_empty()).then(|| format!("%{keyword}{members}\n"))
        };
        keywords.iter().enumerate().filter_map(line).collect()
    })
}

/// Whether `k` tokens are just enough. A whole diagnosis would also search for ambiguity, which takes far longer.
fn needs(language: &Language, k: usize) -> bool {
    let (mut depths, conflicts) =
        (Depths::new(language, limits::LOOKAHEAD_WORK), conflicts(language));
    let each = |most: usize, conflict| match depths.of(conflict) {
        Depth::Settled(depth) if depth <= k => Some(most.max(depth)),
        _ => None,
    };
    !language.analysis.has_left_recursion() && conflicts.iter().try_fold(1, each) == Some(k)
}
