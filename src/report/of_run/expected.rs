//! A long expected set, summed up by the user's own rules.

use crate::analysis::TerminalSet;
use crate::grammar::TerminalId;
use crate::machine::Language;
use crate::source::listed;

/// A set of up to this many terminals is given whole.
pub(crate) const SHORT: usize = 12;
/// A rule stands for at least this many terminals, at most this many rules are named, and this many single terminals.
const LEAST_IN_A_GROUP: usize = 4;
const GROUPS: usize = 3;
const SINGLES: usize = 8;

/// `")", "," or an operator of expr_or`.
pub(crate) fn summed_up(language: &Language, expected: &[TerminalId]) -> String {
    let Language { grammar, words, analysis, .. } = language;
    let whole: TerminalSet = expected.iter().copied().collect();
    let (mut left, mut groups) = (expected.to_vec(), Vec::new());
    while expected.len() > SHORT && groups.len() < GROUPS {
        let open: TerminalSet = left.iter().copied().collect();
        let rules = grammar.nonterminal_ids().filter(|&rule| !grammar.nonterminals[rule].helper);
        let candidates = rules.flat_map(|rule| {
            [(rule, &analysis.sets.first[rule], true), (rule, &language.operators()[rule], false)]
        });
        // "The start of" a rule is said only if all its starts are expected.
        let scored = candidates.filter_map(|(rule, set, is_start)| {
            let covered = Some(set.shared_with(&open).count())
                .filter(|&covered| covered >= LEAST_IN_A_GROUP)?;
            let others = set.iter().count() - set.shared_with(&whole).count();
            (!is_start || others == 0).then_some((
                (std::cmp::Reverse(covered), others),
                rule,
                set,
                is_start,
            ))
        });
        let Some((_, rule, set, is_start)) = scored.min_by_key(|scored| scored.0) else { break };
        groups.push(format!(
            "{} of {}",
            if is_start { "the start" } else { "an operator" },
            words.rule(rule)
        ));
        left.retain(|&terminal| !set.contains(terminal));
    }
    let named =
        if expected.len() > SHORT && left.len() > SINGLES + 1 { SINGLES } else { left.len() };
    let more = (named < left.len()).then(|| format!("one of {} more", left.len() - named));
    listed(
        left[..named]
            .iter()
            .map(|&terminal| words.spoken(terminal).to_string())
            .chain(groups)
            .chain(more),
        "or",
    )
}
