//! Drops the rules that directives do away with.

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{self, Atom, Rule, Syntax};
use crate::source::Diagnostic;

/// Drops each rule that has a declared token's name, and the rules that only those use. Under
/// `%unreachable off`, so go all that the start symbol doesn't lead to.
///
/// In `<id> ::= id` the name is a terminal's too. The token then defines that, and the rule stays.
pub(super) fn replace(syntax: &mut Syntax) -> Result<(), Diagnostic> {
    let tokens = syntax.declared.declarations.iter().filter_map(|token| token.name());
    let mut tokens: FxHashSet<&str> = tokens.collect();
    let mut uses: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    for rule in &syntax.rules {
        let used = uses.entry(&rule.name).or_default();
        for (atom, ..) in syntax::atoms(&rule.alternatives) {
            match atom {
                Atom::Rule(name) => used.push(name),
                Atom::Bare(name) | Atom::Quoted(name) => _ = tokens.remove(name.as_str()),
                Atom::Regex(_) | Atom::Except(_) => {}
            }
        }
    }
    let is_replaced = |rule: &&Rule| tokens.contains(rule.name.as_str());
    if let Some(rule) = syntax.rules.iter().filter(is_replaced).find(|r| r.name == syntax.start) {
        let message = format!("{} is both the start symbol and a %token", rule.name);
        return Err(Diagnostic::new(rule.span, message).help("rename one, or remove it"));
    }
    let reached = |from: Vec<&str>, stops: &FxHashSet<&str>| {
        let (mut seen, mut pending) = (FxHashSet::default(), from);
        while let Some(name) = pending.pop() {
            if !stops.contains(name) && seen.insert(name.to_string()) {
                pending.extend(uses.get(name).into_iter().flatten());
            }
        }
        seen
    };
    let replaced = syntax.rules.iter().filter(is_replaced).map(|rule| rule.name.as_str());
    let parts = reached(replaced.collect(), &FxHashSet::default());
    let stays = |name: &&str| !syntax.declared.unreachable_off && !parts.contains(*name);
    let others = uses.keys().copied().filter(stays);
    let kept = reached(others.chain([syntax.start.as_str()]).collect(), &tokens);
    syntax.rules.retain(|rule| kept.contains(&rule.name));
    Ok(())
}
