//! A rule such as `E → E + E | E * E | - E | n`, with precedence, as a rule for each level.
//!
//! A prefix operator stands among the operands, and takes as its own operand the level that binds
//! tighter than it does. So `a * - b` is a sentence whatever the level of `-`, as it is in yacc.

use super::plan::{Item, OTHERWISE, Plan, Role, after_operand, as_written};
use crate::grammar::{Fixity, Grouping, NonterminalId, Notation, Precedence, ProductionId, Symbol};
use crate::machine::Language;
use crate::source::Diagnostic;

/// False if `rule` needs no levels: it does not both start and end with itself.
pub(super) fn restate(
    language: &Language,
    plan: &mut Plan,
    rule: NonterminalId,
    productions: &[ProductionId],
) -> Result<bool, Diagnostic> {
    let (grammar, words) = (&language.grammar, &language.words);
    let fixity = |production| Fixity::of(rule, grammar.rhs(production)).map(|(fixity, _)| fixity);
    let opens = |production| fixity(production).is_some_and(Fixity::has_left_operand);
    let closes = |production| fixity(production).is_some_and(Fixity::has_right_operand);
    if !productions.iter().any(|&production| opens(production))
        || !productions.iter().any(|&production| closes(production))
    {
        return Ok(false);
    }
    let refusal = |production: ProductionId, why: &str, help: &str| {
        Diagnostic::new(
            grammar.productions[production].span,
            format!("{} is ambiguous in {}: {why}", words.rule(rule), words.production(production)),
        )
        .help(help)
    };
    let undeclared = |production| {
        refusal(
            production,
            "nothing says how tightly it binds",
            "declare its operator with %left, %right or %nonassoc, the loosest first",
        )
    };
    let tangled = |production| {
        refusal(production, "its precedence can't be had with a procedure a level", OTHERWISE)
    };
    // Whether the operator is taken is a matter of its first token, but in ANTLR of the alternative.
    let binding = |production: ProductionId| match (grammar.notation, grammar.rhs(production)[1]) {
        (Notation::Antlr, _) => grammar.productions[production].precedence,
        (_, symbol) => {
            symbol.terminal().and_then(|terminal| grammar.terminals[terminal].precedence)
        }
    };
    let reducing = |production: ProductionId| {
        grammar.productions[production].precedence.ok_or_else(|| undeclared(production))
    };
    let (operators, operands): (Vec<ProductionId>, Vec<_>) =
        productions.iter().partition(|&&production| opens(production));
    let tightest = productions
        .iter()
        .filter(|&&production| closes(production))
        .map(|&production| Ok(reducing(production)?.level))
        .try_fold(0, |most, next: Result<u16, Diagnostic>| next.map(|level| level.max(most)))?;
    // Nothing tells apart the suffixes that bind tighter than all that ends in an operand.
    let level = |production| {
        binding(production)
            .map(|it| {
                if it.level > tightest {
                    Precedence { level: u16::MAX, grouping: Grouping::Left }
                } else {
                    it
                }
            })
            .ok_or_else(|| undeclared(production))
    };
    let mut levels =
        operators.iter().map(|&production| level(production)).collect::<Result<Vec<_>, _>>()?;
    levels.sort();
    levels.dedup();
    for &production in &operators {
        let it = level(production)?;
        let is_loosely_prefixed = operands.iter().any(|&other| {
            closes(other) && reducing(other).is_ok_and(|other| other.level <= it.level)
        });
        let fits = match closes(production) {
            true => {
                reducing(production)? == it
                    && it.grouping != Grouping::Unstated
                    && !(it.grouping == Grouping::Never && is_loosely_prefixed)
            }
            false => Some(&it) == levels.last() && it.grouping == Grouping::Left,
        };
        if !fits || levels.iter().any(|other| other.level == it.level && *other != it) {
            return Err(tangled(production));
        }
    }

    let mut rules = vec![rule];
    rules.extend((2..=levels.len()).chain([0]).map(|number| plan.add(rule, Role::Level(number))));
    let with_operand = |production: ProductionId, mut items: Vec<Item>| {
        if let (true, Some(Item::Symbol(symbol, _))) = (closes(production), items.last_mut()) {
            let it = reducing(production)?;
            let is_taken = |other: &Precedence| {
                other.level > it.level
                    || (other.level == it.level && it.grouping == Grouping::Right)
            };
            *symbol = Symbol::Nonterminal(
                rules[levels.iter().position(is_taken).unwrap_or(levels.len())],
            );
        }
        Ok::<_, Diagnostic>(items)
    };
    for (at, &it) in levels.iter().enumerate() {
        let (choice, of_level) = (
            plan.add(rule, Role::Operators),
            operators
                .iter()
                .copied()
                .filter(|&production| level(production).is_ok_and(|precedence| precedence == it)),
        );
        let again =
            Vec::from_iter((it.grouping == Grouping::Left).then(|| Item::Tail(choice, Vec::new())));
        let alternatives = of_level.clone().map(|production| {
            Ok([with_operand(production, after_operand(grammar, production))?, again.clone()]
                .concat())
        });
        plan.rules[choice].alternatives =
            alternatives.chain([Ok(Vec::new())]).collect::<Result<_, Diagnostic>>()?;
        let places = of_level.map(|production| (production, 0)).collect();
        plan.rules[rules[at]].alternatives = vec![vec![
            Item::Operand(rules[at + 1]),
            Item::Symbol(Symbol::Nonterminal(choice), places),
        ]];
    }
    plan.rules[rules[levels.len()]].alternatives = operands
        .iter()
        .map(|&production| with_operand(production, as_written(grammar, production)))
        .collect::<Result<_, _>>()?;
    Ok(true)
}
