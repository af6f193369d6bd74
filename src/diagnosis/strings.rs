//! Lists FIRST(k) and FOLLOW(k) in full, for a user who asks to see them.

use crate::grammar::TerminalId;
use crate::limits;
use crate::machine::Language;

/// For each nonterminal: its strings, in the grammar's order of terminals.
pub(crate) type Strings = Vec<Vec<Vec<TerminalId>>>;

#[derive(Debug, thiserror::Error)]
#[error(
    "the lookahead sets are over the limit of {} strings, or of the work to list them; try a smaller -k",
    limits::LOOKAHEAD_STRINGS
)]
pub(crate) struct TooMany;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Which {
    First,
    Follow,
}

/// A string shorter than k is all that the rule derives, or ends in `$`.
pub(crate) fn strings(language: &Language, which: Which) -> Result<Strings, TooMany> {
    let (grammar, k) = (&language.grammar, language.options.k.tokens());
    let mut strings: Strings = vec![Vec::new(); grammar.nonterminals.len()];
    let (mut words_left, mut count) =
        (language.lookahead().words_within(limits::LOOKAHEAD_WORK), 0);
    // Each word with the rules that have a string starting with it.
    let mut pending = vec![(Vec::new(), grammar.nonterminal_ids().collect::<Vec<_>>())];
    while let Some((word, rules)) = pending.pop() {
        if word.len() == k || word.last() == Some(&grammar.end()) {
            count += rules.len();
            rules.into_iter().for_each(|rule| strings[rule].push(word.clone()));
            continue;
        }
        words_left = words_left
            .checked_sub(1)
            .filter(|_| k == 1 || count <= limits::LOOKAHEAD_STRINGS)
            .ok_or(TooMany)?;
        let after = language.lookahead().after(&word);
        let mut longer = vec![Vec::new(); grammar.terminals.len()];
        for rule in rules {
            let next = match which {
                Which::First => after.next([crate::grammar::Symbol::Nonterminal(rule)]),
                Which::Follow => after.follow(rule),
            };
            next.iter().for_each(|terminal| longer[terminal].push(rule));
            if which == Which::First && after.derives(rule) {
                strings[rule].push(word.clone());
            }
        }
        let longer = grammar.terminal_ids().zip(longer).filter(|(_, rules)| !rules.is_empty());
        let longer: Vec<_> =
            longer.map(|(terminal, rules)| ([&word[..], &[terminal]].concat(), rules)).collect();
        pending.extend(longer.into_iter().rev());
    }
    // ε comes last, as in the textbooks.
    strings.iter_mut().for_each(|strings| strings.sort_by_key(Vec::is_empty));
    Ok(strings)
}
