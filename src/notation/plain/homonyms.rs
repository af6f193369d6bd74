//! Rules that have the name of the keyword that they start with, as in `while -> while ( test ) body`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::pieces::Names;
use crate::notation::syntax::{self, Alternative, Atom, Findings, Item, Rule};

/// No list is named so.
const CONTROL: [&str; 12] = [
    "if", "else", "elif", "elseif", "elsif", "while", "for", "do", "repeat", "switch", "return",
    "print",
];
/// These are keywords if the rule would derive nothing otherwise.
const OTHERS: [&str; 22] = [
    "program",
    "class",
    "function",
    "func",
    "procedure",
    "import",
    "include",
    "const",
    "var",
    "let",
    "struct",
    "enum",
    "type",
    "case",
    "read",
    "write",
    "loop",
    "main",
    "module",
    "break",
    "continue",
    "select",
];

pub(super) fn keywords<'a>() -> impl Iterator<Item = &'a str> {
    CONTROL.into_iter().chain(OTHERS)
}

pub(super) fn is_control(word: &str) -> bool {
    CONTROL.contains(&word)
}

pub(super) fn tell_apart(rules: &mut [Rule], names: &Names, findings: &mut Findings) {
    let recurs = |name: &str, own: &Alternative| matches!(own.items.first(), Some(Item::Atom(Atom::Rule(first), _)) if first == name);
    let has_exit = |word: &str| {
        let same = rules.iter().filter(|rule| rule.name.eq_ignore_ascii_case(word));
        same.into_iter().any(|rule| rule.alternatives.iter().any(|own| !recurs(&rule.name, own)))
    };
    let keywords: Vec<&str> =
        OTHERS.into_iter().filter(|word| !has_exit(word)).chain(CONTROL).collect();
    // Where the keyword is there in another case, the rule's name is the rule.
    let atoms = rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
    let terminals: FxHashSet<String> = atoms
        .filter_map(|own| match own.0 {
            Atom::Bare(word) if keywords.contains(&word.as_str()) => Some(word.clone()),
            _ => None,
        })
        .collect();
    let is_keyword = |name: &str| {
        keywords.iter().any(|&word| name.eq_ignore_ascii_case(word) && !terminals.contains(word))
    };
    // So is any that starts with a call of itself, a member or an exclamation, and has no other way.
    let is_call = |name: &str, own: &Alternative| {
        let next = own.items.get(1).and_then(Item::atom);
        // With quotes around its sign, a keyword would have them too, unless it is plainly one.
        let sign = match next {
            Some(Atom::Bare(sign)) => sign.as_str(),
            Some(Atom::Quoted(sign)) if name.chars().all(char::is_lowercase) => sign,
            _ => "",
        };
        recurs(name, own) && ["(", ".", "!"].contains(&sign)
    };
    let mut calls = FxHashMap::<String, bool>::default();
    for Rule { name, alternatives, .. } in rules.iter().filter(|rule| rule.name.chars().count() > 2)
    {
        *calls.entry(name.clone()).or_insert(true) &=
            alternatives.iter().all(|own| is_call(name, own));
    }
    let is_keyword = |name: &str| is_keyword(name) || calls.get(name) == Some(&true);
    for Rule { name, alternatives, .. } in
        rules.iter_mut().filter(|rule| names.is_rule(&rule.name) && is_keyword(&rule.name))
    {
        for own in alternatives.iter_mut().filter(|own| recurs(name, own)) {
            let span = own.items[0].span();
            own.items[0] = Item::Atom(Atom::Quoted(name.clone()), span);
            let message = "read as a keyword, here and below: a rule's own name at its start";
            findings.warn_once(
                span,
                message,
                "put it in quotes, or if the rule is meant, rename that",
            );
        }
    }
}
