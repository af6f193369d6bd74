//! Chomsky normal form: every production is `A → B C` or `A → a`, except that an unused start symbol may have `ε`.

use rustc_hash::FxHashMap;

use super::draft::{Draft, TooBig};
use super::{epsilon, unit};
use crate::analysis::shortest::Shortest;
use crate::grammar::{NonterminalId, Symbol};

/// In the textbook's order, a production with n nullable symbols becomes 2ⁿ. If that is too many, long productions are
/// split first, so that n is at most 2.
pub(super) fn normalise(draft: &mut Draft) -> Result<(), TooBig> {
    let before = draft.clone();
    in_textbook_order(draft).or_else(|TooBig| {
        *draft = before;
        split_long(draft)?;
        in_textbook_order(draft)
    })
}

fn in_textbook_order(draft: &mut Draft) -> Result<(), TooBig> {
    epsilon::remove(draft)?;
    unit::remove(draft)?;
    // In an empty language every rule is useless, and nothing would be left to show.
    if Shortest::new(&draft.grammar()).is_productive(draft.start) {
        draft.drop_useless();
    }
    name_terminals(draft)?;
    split_long(draft)
}

/// Gives each terminal that does not stand alone a rule of its own.
fn name_terminals(draft: &mut Draft) -> Result<(), TooBig> {
    let mut stand_ins: FxHashMap<Symbol, NonterminalId> = FxHashMap::default();
    let last_written = NonterminalId::new(draft.original.nonterminals.len() - 1);
    for rule in draft.ids() {
        let mut alternatives = draft.rules[rule].alternatives.clone();
        let long = alternatives.iter_mut().filter(|symbols| symbols.len() > 1);
        for symbol in long.flatten().filter(|symbol| symbol.terminal().is_some()) {
            if !stand_ins.contains_key(symbol) {
                let terminal = draft.spelled(&[*symbol]);
                let telling =
                    terminal.chars().all(char::is_alphanumeric).then(|| format!("T_{terminal}"));
                let new = draft.add_named(
                    last_written,
                    telling.into_iter().chain((1..).map(|number| format!("T{number}"))),
                )?;
                draft.set(new, [vec![*symbol]])?;
                draft.steps.push(format!(
                    "added {} -> {terminal}, to stand for that terminal in longer productions",
                    draft.name(new)
                ));
                stand_ins.insert(*symbol, new);
            }
            *symbol = Symbol::Nonterminal(stand_ins[symbol]);
        }
        draft.set(rule, alternatives)?;
    }
    Ok(())
}

/// `A → B C D` becomes `A → B A_1` and `A_1 → C D`. Productions that end alike share the new rules.
fn split_long(draft: &mut Draft) -> Result<(), TooBig> {
    let mut pairs: FxHashMap<Vec<Symbol>, NonterminalId> = FxHashMap::default();
    for rule in draft.ids() {
        let (mut alternatives, stem) = (draft.rules[rule].alternatives.clone(), draft.stem(rule));
        let mut names = (1..).map(|number| format!("{stem}_{number}"));
        for symbols in alternatives.iter_mut().filter(|symbols| symbols.len() > 2) {
            let (whole, rest) = (draft.spelled(symbols), draft.spelled(&symbols[1..]));
            while symbols.len() > 2 {
                let pair = symbols.split_off(symbols.len() - 2);
                if !pairs.contains_key(&pair) {
                    let new = draft.add_named(rule, &mut names)?;
                    draft.set(new, [pair.clone()])?;
                    pairs.insert(pair.clone(), new);
                }
                symbols.push(Symbol::Nonterminal(pairs[&pair]));
            }
            let (name, tail) = (draft.name(rule), draft.spelled(&symbols[1..]));
            draft.steps.push(format!("split {name} -> {whole} into pairs: {tail} derives {rest}"));
        }
        draft.set(rule, alternatives)?;
    }
    Ok(())
}
