//! Keeps the lexer as it was.
//!
//! A terminal with no `%token` line exists, and has its rank in ties, only through its uses in the
//! rules. Where rewriting could change how a text is cut into tokens, it gets such a line.

use crate::grammar::{Definition, Grammar, Pattern, Symbol, TerminalId, TerminalKind};
use crate::lexer::Lexer;
use crate::source::visible;

pub(super) fn keep(grammar: &mut Grammar, steps: &mut Vec<String>) {
    let mut first_use = vec![None; grammar.terminals.len()];
    for (at, symbol) in
        grammar.productions.iter().flat_map(|production| &production.rhs).enumerate()
    {
        if let Symbol::Terminal(terminal) = *symbol {
            first_use[terminal].get_or_insert(at);
        }
    }
    let implied = |definition: &Definition| definition.terminal.filter(|_| !definition.declared);
    let is_used = |definition: &Definition| {
        implied(definition).is_none_or(|terminal| first_use[terminal].is_some())
    };

    let mut reduced = grammar.clone();
    reduced.lexicon.definitions.retain(is_used);
    let Ok(lexer) = Lexer::new(&reduced) else { return };
    let is_missed = |text: &str| {
        let first = text.chars().next().unwrap_or_default();
        lexer.modes().any(|mode| lexer.next(lexer.start(mode), first).is_some())
    };
    let patterns: Vec<TerminalId> = (grammar.lexicon.definitions.iter())
        .filter(|definition| matches!(definition.pattern, Pattern::Regex(_)))
        .filter_map(implied)
        .collect();
    // Ranges never tie with each other, and nor do the built-in tokens.
    let is_range = |name: &str| name.starts_with('[') && name.find(']') == Some(name.len() - 1);
    let kinds =
        |t: &TerminalId| (grammar.terminals[*t].kind, is_range(&grammar.terminals[*t].name));
    let can_tie = patterns
        .iter()
        .any(|t| kinds(t) != kinds(&patterns[0]) || kinds(t) == (TerminalKind::Inline, false));
    let reranked = can_tie && !patterns.is_sorted_by_key(|&terminal| first_use[terminal]);
    let lost_pattern = patterns.iter().any(|&terminal| first_use[terminal].is_none());

    for at in 0..grammar.lexicon.definitions.len() {
        let definition = &grammar.lexicon.definitions[at];
        let needed = match &definition.pattern {
            Pattern::Text(text) => !is_used(definition) && is_missed(text),
            Pattern::Regex(_) => reranked || lost_pattern,
        };
        let Some(terminal) = implied(definition).filter(|_| needed) else { continue };
        let written = grammar.terminals[terminal].name.clone();
        if grammar.terminals[terminal].kind != TerminalKind::Named {
            let taken = |name: &String| {
                grammar.terminal_named(name).is_some() || grammar.nonterminal_named(name).is_some()
            };
            let name = (1..)
                .map(|number| format!("token_{number}"))
                .find(|name| !taken(name))
                .unwrap_or_default();
            (grammar.terminals[terminal].name, grammar.terminals[terminal].kind) =
                (name, TerminalKind::Named);
        }
        grammar.lexicon.definitions[at].declared = true;
        steps.push(format!(
            "gave {} a %token line, so that the lexer stays as it was",
            visible::escaped(&written)
        ));
    }
}
