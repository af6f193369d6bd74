//! Puts the symbols of each `%alias` in the place of its terminal.

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{self, Alias, Alternative, Atom, Item, Repeat, Syntax};
use crate::limits;
use crate::source::{Diagnostic, Span};

/// The most symbols that one terminal stands for. Each use of it has a copy of them.
const SYMBOLS: usize = 32;

/// What the rules have for the terminal `name`: bare, in angle brackets, or in quotes if it is never
/// bare. A token may have taken the place of a rule.
fn spellings(name: &Atom, used: &FxHashMap<Atom, Span>, tokens: &FxHashSet<&str>) -> Vec<Atom> {
    let Atom::Bare(text) = name else { return vec![name.clone()] };
    let mut bare = vec![name.clone(), Atom::Bare(format!("<{text}>"))];
    bare.extend(tokens.contains(text.as_str()).then(|| Atom::Rule(text.clone())));
    match bare.iter().any(|atom| used.contains_key(atom)) {
        true => bare,
        false => vec![Atom::Quoted(text.clone())],
    }
}

/// Replaces each alias with its symbols. Lines with the same name add up. What they put in is not replaced
/// again, so a name may stand for itself.
pub(super) fn replace(
    Syntax { rules, declared, findings, .. }: &mut Syntax,
) -> Result<(), Diagnostic> {
    if declared.aliases.is_empty() {
        return Ok(());
    }
    let atoms = rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
    let mut used = FxHashMap::<Atom, Span>::default();
    atoms.for_each(|(atom, span, _)| _ = used.entry(atom.clone()).or_insert(span));
    let defined: FxHashSet<&str> = rules.iter().map(|rule| rule.name.as_str()).collect();
    let tokens: FxHashSet<&str> =
        declared.declarations.iter().filter_map(|declaration| declaration.name()).collect();
    let mut meanings = FxHashMap::<Atom, Vec<Atom>>::default();
    for Alias { name, symbols, span } in &declared.aliases {
        let written: Vec<Atom> = spellings(name, &used, &tokens)
            .into_iter()
            .filter(|atom| used.contains_key(atom))
            .collect();
        if written.is_empty() {
            let help = "name a terminal as the rules have it; a name with a rule needs no alias";
            findings.warn(*span, "passed over: the rules have no such terminal", help);
        }
        // A guess has no place in the file, whose slip is still there.
        if let (Atom::Bare(name), [Atom::Bare(rule)], Some(first)) =
            (name, &symbols[..], written.first())
            && *span == Span::default()
            && defined.contains(rule.as_str())
            && !tokens.contains(rule.as_str())
        {
            let help = format!("did you mean {rule}? If not, put it in quotes");
            findings.warn(used[first], format!("{name} has no rule, and is read as {rule}"), help);
        }
        for atom in written {
            let meant = |symbol: &Atom| match symbol {
                _ if symbol == name => atom.clone(),
                Atom::Bare(text) if defined.contains(text.as_str()) => Atom::Rule(text.clone()),
                _ => symbol.clone(),
            };
            let known = meanings.entry(atom.clone()).or_default();
            for symbol in symbols.iter().map(meant) {
                known.extend((!known.contains(&symbol)).then_some(symbol));
                if known.len() > SYMBOLS {
                    return Err(syntax::too_many(*span, SYMBOLS, "symbols for one alias"));
                }
            }
        }
    }
    // Each choice will be a helper rule.
    let atoms = rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
    let mut choices =
        atoms.filter(|&(atom, ..)| meanings.get(atom).is_some_and(|choices| choices.len() > 1));
    if let Some((_, span, _)) = choices.nth(limits::NONTERMINALS) {
        return Err(syntax::too_many(span, limits::NONTERMINALS, "nonterminals"));
    }
    rules.iter_mut().for_each(|rule| put(&mut rule.alternatives, &meanings));
    Ok(())
}

fn put(alternatives: &mut [Alternative], meanings: &FxHashMap<Atom, Vec<Atom>>) {
    for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
        match item {
            Item::Group(inner, ..) => put(inner, meanings),
            Item::Atom(atom, span) => {
                if let Some(symbols) = meanings.get(atom) {
                    *item = choice(symbols, *span);
                }
            }
        }
    }
}

fn choice(symbols: &[Atom], span: Span) -> Item {
    let alone = |symbol: &Atom| {
        let is_empty = *symbol == Atom::Quoted(String::new());
        let item = (!is_empty).then(|| Item::Atom(symbol.clone(), span));
        Alternative::new(item.into_iter().collect(), span)
    };
    Item::Group(symbols.iter().map(alone).collect(), Repeat::Once, span)
}
