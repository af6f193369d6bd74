//! The rule or terminal that a user means by a word.

use crate::grammar::{NonterminalId, TerminalId};
use crate::machine::Language;
use crate::source::{closest, visible};

fn unknown<'a>(kind: &str, typed: &str, names: impl Iterator<Item = &'a str> + Clone) -> String {
    let help = match closest(typed, names.clone()) {
        Some(meant) => format!("did you mean {meant}?"),
        None => {
            format!("there are {}", visible::clipped(&names.collect::<Vec<_>>().join(" "), 100))
        }
    };
    format!("there is no {kind} {}; {help}", visible::clipped(typed, 40))
}

pub(crate) fn rule(language: &Language, typed: &str) -> Result<NonterminalId, String> {
    let Language { grammar, words, .. } = language;
    let bare = typed.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(typed);
    (grammar.nonterminal_named(typed).or(grammar.nonterminal_named(bare)))
        .or_else(|| grammar.nonterminal_ids().find(|&rule| words.rule(rule) == typed))
        .ok_or_else(|| {
            unknown("rule", typed, grammar.nonterminal_ids().map(|rule| words.rule(rule)))
        })
}

/// The terminal that `typed` means by its name or its text, with or without quotes. `None` stands for ε.
pub(crate) fn terminal(language: &Language, typed: &str) -> Result<Option<TerminalId>, String> {
    let Language { grammar, words, lexer, .. } = language;
    let bare = ['"', '\'']
        .into_iter()
        .find_map(|quote| typed.strip_prefix(quote)?.strip_suffix(quote))
        .unwrap_or(typed);
    let shown = grammar.terminal_ids().find(|&terminal| words.terminal(terminal) == typed);
    let is_epsilon = ["ε", "ϵ", "λ", "eps", "epsilon", "\"\""].contains(&typed);
    match shown.or_else(|| {
        grammar.terminal_ids().find(|&terminal| {
            grammar.terminals[terminal].name == bare || lexer.fixed_text(terminal) == Some(bare)
        })
    }) {
        _ if is_epsilon && shown.is_none() => Ok(None),
        None => Err(unknown(
            "terminal",
            typed,
            grammar.terminal_ids().map(|terminal| words.terminal(terminal)),
        )),
        found => Ok(found),
    }
}
