//! Makes the plan: left recursion becomes a loop, and a common prefix is read before the choice.

use super::levels;
use super::plan::{Item, Plan, Role, Rule, after_operand, as_written};
use crate::analysis::shortest::Shortest;
use crate::grammar::{NonterminalId, ProductionId, Symbol, common_prefix, grouped_by_first};
use crate::machine::Language;
use crate::source::Diagnostic;

pub(super) fn plan(language: &Language) -> Plan {
    let grammar = &language.grammar;
    let role = |rule: NonterminalId| {
        if grammar.nonterminals[rule].helper { Role::Part } else { Role::Rule }
    };
    let rules = grammar.nonterminal_ids().map(|origin| Rule {
        origin,
        role: role(origin),
        alternatives: Vec::new(),
    });
    let mut plan =
        Plan { rules: rules.collect(), refusals: vec![None; grammar.nonterminals.len()] };
    let is_real = |production| {
        !grammar.rhs(production).iter().any(|symbol| {
            symbol.terminal().is_some_and(|terminal| grammar.is_error_token(terminal))
        })
    };
    let shortest = Shortest::among(grammar, is_real);
    for rule in grammar.nonterminal_ids() {
        let all = &grammar.nonterminals[rule].productions;
        let productions: Vec<_> =
            all.iter().copied().filter(|&production| is_real(production)).collect();
        let kept = if productions.is_empty() { all.clone() } else { productions };
        let name = language.words.rule(rule);
        let leveled = match shortest.is_productive(rule) {
            true => levels::restate(language, &mut plan, rule, &kept),
            false => Err(Diagnostic::new(
                grammar.nonterminals[rule].span,
                format!("{name} derives no string of terminals"),
            )
            .help("give it a production that ends it")),
        };
        if !leveled.as_ref().is_ok_and(|&is_done| is_done) {
            plan.refusals[rule] = leveled.err();
            restate(language, &mut plan, rule, &kept);
        }
    }
    // Factoring adds rules, and the loop comes to each of those in its turn.
    let mut at = 0;
    while at < plan.rules.len() {
        factor(&mut plan, NonterminalId::new(at));
        at += 1;
    }
    plan
}

fn restate(
    language: &Language,
    plan: &mut Plan,
    rule: NonterminalId,
    productions: &[ProductionId],
) {
    let grammar = &language.grammar;
    let (looping, bases): (Vec<_>, Vec<_>) = productions.iter().partition(|&&production| {
        grammar.rhs(production).first() == Some(&Symbol::Nonterminal(rule))
    });
    if looping.is_empty() || bases.is_empty() {
        let alternative = |&production: &ProductionId| {
            let mut items = as_written(grammar, production);
            if let Some(Item::Symbol(Symbol::Nonterminal(tail), places)) =
                items.last().filter(|_| language.analysis.continues_list[production]).cloned()
            {
                items.pop();
                items.push(Item::Tail(tail, places));
            }
            items
        };
        plan.rules[rule].alternatives = productions.iter().map(alternative).collect();
        return;
    }
    let mut first = match bases[..] {
        [only] => as_written(grammar, only),
        _ => {
            let base = plan.add(rule, Role::Rest);
            plan.rules[base].alternatives =
                bases.iter().map(|&production| as_written(grammar, production)).collect();
            vec![Item::rule(base)]
        }
    };
    let repeats = plan.add(rule, Role::Repeats);
    let again = |&production: &ProductionId| {
        [after_operand(grammar, production), vec![Item::Tail(repeats, Vec::new())]].concat()
    };
    plan.rules[repeats].alternatives = looping.iter().map(again).chain([Vec::new()]).collect();
    first.push(Item::Symbol(
        Symbol::Nonterminal(repeats),
        looping.iter().map(|&production| (production, 0)).collect(),
    ));
    plan.rules[rule].alternatives = vec![first];
}

/// Merges the alternatives of `rule` that start with the same symbol, and gives what is left of them a new
/// rule.
fn factor(plan: &mut Plan, rule: NonterminalId) {
    let alternatives = std::mem::take(&mut plan.rules[rule].alternatives);
    for mut group in grouped_by_first(alternatives, |items| items.iter().find_map(Item::symbol)) {
        if group.len() == 1 {
            plan.rules[rule].alternatives.append(&mut group);
            continue;
        }
        let split = |items: Vec<Item>| {
            items.into_iter().partition::<Vec<_>, _>(|item| item.symbol().is_none())
        };
        let (actions, mut symbols): (Vec<_>, Vec<_>) = group.into_iter().map(split).unzip();
        let shared = common_prefix(&symbols, Item::symbol);
        let mut prefix =
            Vec::from_iter(actions[0].iter().find(|item| matches!(item, Item::Wrap)).cloned());
        for at in 0..shared {
            let places = symbols.iter().flat_map(|items| {
                if let Item::Symbol(_, places) | Item::Tail(_, places) = &items[at] {
                    &places[..]
                } else {
                    &[]
                }
            });
            prefix.extend(
                symbols[0][at]
                    .symbol()
                    .map(|symbol| Item::Symbol(symbol, places.copied().collect())),
            );
        }
        let rest = plan.add(plan.rules[rule].origin, Role::Rest);
        let late = |action: &Item| {
            if let Item::Derive(production) | Item::Insert(production) = *action {
                Some(Item::Insert(production))
            } else {
                None
            }
        };
        let remainder = |(actions, symbols): (&Vec<Item>, &mut Vec<Item>)| {
            actions.iter().filter_map(late).chain(symbols.drain(shared..)).collect()
        };
        plan.rules[rest].alternatives = actions.iter().zip(&mut symbols).map(remainder).collect();
        prefix.push(Item::rule(rest));
        plan.rules[rule].alternatives.push(prefix);
    }
}
