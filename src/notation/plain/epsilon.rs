//! Finds how the file writes the empty string, and takes it out of the rules.

use super::Findings;
use super::notation::Stated;
use super::pieces::Names;
use crate::notation::syntax::{self, Alternative, Atom, Item, Rule};
use crate::source::Span;

/// Signs that are ε wherever they stand bare.
const SIGNS: &[&str] = &["ε", "ϵ", "ɛ", "Ɛ", "𝜀", "𝜖", "∊"];
/// Symbols that are ε if they only ever make a whole alternative.
const SURE: &[&str] = &["eps", "epsilon", "λ", "є", "\\epsilon", "\\varepsilon", "\\e"];
/// The same, unless the file has a surer way, since they also make good terminals.
const WORDS: &[&str] = &["lambda", "empty"];
const DOUBTFUL: &[&str] = &["e", "E", "~", "@", "#", "$", "!", "_", "?", "&", "^", "€", "∈", "`"];

fn is_among(list: &[&str], symbol: &str) -> bool {
    let name = symbol.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(symbol);
    list.contains(&name)
        || (name.chars().count() > 1 && list.contains(&name.to_lowercase().as_str()))
        || (name == "Λ" && list.contains(&"λ"))
}

pub(super) fn is_candidate(word: &str) -> bool {
    [SIGNS, SURE, WORDS].iter().any(|list| is_among(list, word))
}

pub(super) fn remove(rules: &mut [Rule], names: &Names, stated: &Stated, findings: &mut Findings) {
    let mut empty = match &stated.epsilon {
        Some(symbol) => symbol
            .iter()
            .flat_map(|s| [Atom::Bare(s.clone()), Atom::Bare(format!("<{s}>"))])
            .collect(),
        None => guess(rules, names, findings),
    };
    empty.extend(SIGNS.iter().map(|&sign| Atom::Bare(sign.into())));
    empty.push(Atom::Quoted(String::new()));
    for rule in rules {
        strike(&mut rule.alternatives, &empty);
    }
}

fn strike(alternatives: &mut [Alternative], empty: &[Atom]) {
    for alternative in alternatives {
        alternative.items.retain_mut(|item| match item {
            Item::Atom(atom, _) => !empty.contains(atom),
            Item::Group(inner, ..) => {
                strike(inner, empty);
                true
            }
        });
    }
}

fn guess(rules: &[Rule], names: &Names, findings: &mut Findings) -> Vec<Atom> {
    let uses: Vec<_> = rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives)).collect();
    // The symbols of a list that only ever stand alone, each with its first place and its count.
    let alone = |list: &[&str], quoted: bool| {
        let mut found: Vec<(&Atom, &str, Span, usize)> = Vec::new();
        let mut spoiled = Vec::new();
        for &(atom, span, alone) in &uses {
            let text = match atom {
                Atom::Bare(text) if !quoted && !names.is_token(text) => text,
                Atom::Quoted(text) if quoted => text,
                _ => continue,
            };
            match found.iter_mut().find(|known| known.0 == atom) {
                _ if !is_among(list, text) => {}
                _ if !alone => spoiled.push(atom),
                Some(known) => known.3 += 1,
                None => found.push((atom, text, span, 1)),
            }
        }
        found.retain(|known| !spoiled.contains(&known.0));
        found
    };
    let has_sign = uses.iter().any(|(atom, ..)| match atom {
        Atom::Bare(text) => SIGNS.contains(&text.as_str()),
        Atom::Quoted(text) => text.is_empty(),
        _ => false,
    });
    let mut found = alone(SURE, false);
    let mut doubtful = false;
    if found.is_empty() && !has_sign {
        found = alone(WORDS, false);
        found.extend(alone(&["ε", "ϵ", "λ"], true));
        if found.is_empty() {
            doubtful = true;
            found = alone(DOUBTFUL, false);
            found.retain(|&(atom, text, span, _)| {
                let listed = rules.iter().any(|rule| is_one_of_a_list(atom, rule));
                if listed {
                    let help =
                        format!("if it stands for the empty string, add the line %epsilon {text}");
                    findings.warn(span, format!("{text} is read as a terminal"), help);
                }
                !listed
            });
            found = found.into_iter().rev().max_by_key(|known| known.3).into_iter().collect();
        }
    }
    for &(_, text, span, _) in &found {
        findings.read_as(format!("{text} is the empty string"));
        if doubtful {
            let help = "if it is a terminal, put it in quotes or add the line %epsilon none";
            findings.warn(span, format!("{text} is read as the empty string"), help);
        }
    }
    found.into_iter().map(|known| known.0.clone()).collect()
}

/// Whether `candidate` stands in a list of its like, as in `c | d | e` or `- | + | !`.
fn is_one_of_a_list(candidate: &Atom, rule: &Rule) -> bool {
    let singles: Vec<&Atom> = (rule.alternatives.iter())
        .filter_map(|alternative| match alternative.items.as_slice() {
            [Item::Atom(atom @ Atom::Bare(_), _)] => Some(atom),
            _ => None,
        })
        .collect();
    let is_sign =
        |atom: &&Atom| matches!(atom, Atom::Bare(text) if !text.contains(char::is_alphanumeric));
    singles.contains(&candidate)
        && match is_sign(&candidate) {
            true => {
                singles.len() == rule.alternatives.len()
                    && singles.len() > 2
                    && singles.iter().all(is_sign)
            }
            false => [["c", "d"], ["C", "D"]].iter().any(|letters| {
                letters.iter().all(|&letter| singles.contains(&&Atom::Bare(letter.into())))
            }),
        }
}
