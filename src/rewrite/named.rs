//! `fix --only`: the rewrites that are asked for by name, in that order, and no others.

use super::draft::{Draft, TooBig};
use super::left_recursion::Order;
use super::{Fixed, chomsky, epsilon, factor, language, left_recursion, operators, tokens, unit};
use crate::grammar::{Grammar, Symbol};
use crate::{limits, progress};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum, strum::Display)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Rewrite {
    /// Print the grammar as it was read, in the strict notation
    None,
    /// Drop unproductive and unreachable rules
    Useless,
    /// Remove ε-productions
    Epsilon,
    /// Remove unit productions, such as A -> B
    Unit,
    /// Remove left recursion
    LeftRecursion,
    /// Factor out common prefixes
    Factor,
    /// Give each level of operators a rule of its own
    Precedence,
    /// Convert to Chomsky normal form
    Cnf,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("the step {0} is over the limit of {limit} times the grammar's size; try it on a part, with --start RULE and the step useless first", limit = limits::FIX_GROWTH)]
    TooBig(Rewrite),
    #[error(
        "precedence decides which sentences this grammar has, and rewriting would {0}; try the step precedence first"
    )]
    OtherLanguage(String),
}

pub(crate) fn only(grammar: &Grammar, rewrites: &[Rewrite]) -> Result<Fixed, Refusal> {
    let _stage = progress::stage("Rewriting the grammar");
    let mut draft = Draft::new(grammar);
    for &rewrite in rewrites {
        let done = draft.steps.len();
        apply(&mut draft, rewrite).map_err(|TooBig| Refusal::TooBig(rewrite))?;
        if draft.steps.len() == done {
            draft.steps.push(format!("the step {rewrite} found nothing to change"));
        }
    }
    if !draft.keep_precedence() && !rewrites.contains(&Rewrite::Precedence) {
        draft.steps.push("precedence does not carry over to the new productions, so operators may group otherwise; the step precedence, done first, builds it into the rules".into());
    }
    let mut fixed = draft.finish();
    if let Some(change) = language::change(grammar, &fixed) {
        return Err(Refusal::OtherLanguage(change));
    }
    tokens::keep(&mut fixed, &mut draft.steps);
    Ok(Fixed { steps: draft.steps, grammar: fixed })
}

fn apply(draft: &mut Draft, rewrite: Rewrite) -> Result<(), TooBig> {
    match rewrite {
        Rewrite::None => {}
        Rewrite::Useless => draft.drop_useless(),
        Rewrite::Epsilon => epsilon::remove(draft)?,
        Rewrite::Unit => unit::remove(draft)?,
        Rewrite::LeftRecursion => left_recursion::rounds(draft, Order::FromTheFirst)?,
        Rewrite::Factor => factor::factor_each(draft).map_err(|_| TooBig)?,
        Rewrite::Precedence => operators::stratify(draft),
        Rewrite::Cnf => chomsky::normalise(draft)?,
    }
    draft.drop_undefined();
    if draft.rules[draft.start].alternatives.is_empty() {
        keep_start(draft, rewrite)
    } else {
        Ok(())
    }
}

/// No file can hold a start symbol without productions, so it gets one that derives nothing, in the form of `rewrite`.
fn keep_start(draft: &mut Draft, rewrite: Rewrite) -> Result<(), TooBig> {
    let start = Symbol::Nonterminal(draft.start);
    let mut written =
        draft.original.productions.iter().flat_map(|production| production.rhs.iter().copied());
    let first = written.find(|symbol| symbol.terminal().is_some() && rewrite != Rewrite::Cnf);
    let symbols = vec![first.unwrap_or(start), start];
    draft.steps.push(format!(
        "the language is empty, and the start symbol has no production left; {} -> {}, which derives no sentence, stands in",
        draft.name(draft.start),
        draft.spelled(&symbols)
    ));
    draft.set(draft.start, [symbols])
}
