use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::diagnosis::strings::{Which, strings};
use crate::testing::{Toy, language, language_at, seeded};

type Strings = BTreeSet<String>;

/// FIRST(k) and FOLLOW(k) as the textbook defines them, by iterating whole sets of strings.
fn by_definition(toy: &Toy, k: usize) -> [Vec<Strings>; 2] {
    let join = |one: &Strings, other: &Strings| -> Strings {
        one.iter()
            .flat_map(|x| other.iter().map(move |y| x.chars().chain(y.chars()).take(k).collect()))
            .collect()
    };
    let rule = |symbol: char| "ABCD".find(symbol);
    let first_of = |first: &[Strings], symbols: &str| {
        symbols.chars().fold(Strings::from([String::new()]), |so_far, symbol| {
            join(&so_far, &rule(symbol).map_or([symbol.into()].into(), |rule| first[rule].clone()))
        })
    };
    let mut sets = [(); 2].map(|()| vec![Strings::new(); toy.0.len()]);
    sets[1][0].insert("$".into());
    loop {
        let [first, follow] = sets.clone();
        for (lhs, alternatives) in toy.0.iter().enumerate() {
            for rhs in alternatives {
                sets[0][lhs].extend(first_of(&first, rhs));
                for (at, inner) in rhs.char_indices().filter_map(|(at, c)| Some((at, rule(c)?))) {
                    sets[1][inner].extend(join(&first_of(&first, &rhs[at + 1..]), &follow[lhs]));
                }
            }
        }
        if sets == [first, follow] {
            return sets;
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn first_and_follow_are_those_of_the_definition(toy in Toy::any(), k in 1..=3_usize) {
        let expected = by_definition(&toy, k);
        // The definitions differ over useless rules, for which a set is empty.
        if expected.iter().flatten().all(|set| !set.is_empty()) {
            let language = language_at(&toy.to_string(), k);
            let text = |word: Vec<_>| language.words.terminals(word).replace(' ', "");
            let found = [Which::First, Which::Follow].map(|which| {
                let by_rule = strings(&language, which).unwrap().into_iter();
                by_rule.map(|set| set.into_iter().map(text).collect()).collect::<Vec<Strings>>()
            });
            prop_assert_eq!(found, expected);
        }
    }
}

#[test]
fn a_conflicted_cell_prefers_the_production_that_consumes_the_token() {
    let language = language("S -> T x\nT -> ε | x | x y");
    let (rule, x) = language.analysis.table.conflicts().next().unwrap();
    let order = language.analysis.table.cell(rule, x).iter().map(|production| production.number());
    assert_eq!(order.collect::<Vec<_>>(), [3, 4, 2]);
}

#[test]
fn a_list_may_go_through_several_rules_but_an_else_part_is_none() {
    let tails = |grammar| language(grammar).analysis.continues_list.clone();
    assert_eq!(tails("L -> x M\nM -> , L | ε"), [true, true, false]);
    assert_eq!(tails("dangling-else"), [false; 4]);
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn working_on_paper_comes_to_the_same_sets_and_table(toy in Toy::any()) {
        use super::worksheet::{Phase, Worksheet};
        let language = crate::testing::language(&toy.to_string());
        let (grammar, analysis) = (&language.grammar, &language.analysis);
        let sheet = Worksheet::new(grammar).unwrap();
        for rule in grammar.nonterminal_ids() {
            let written = |phase| {
                let entries = sheet.after(usize::MAX).iter().filter(|entry| (entry.phase, entry.rule) == (phase, rule));
                let mut members: Vec<_> = entries.map(|entry| (entry.terminal, entry.cause.filter(|_| phase == Phase::Table).map(|cause| cause.0.number()))).collect();
                members.sort();
                members
            };
            let first = analysis.sets.nullable[rule].then_some(None).into_iter().chain(analysis.sets.first[rule].iter().map(Some));
            prop_assert_eq!(written(Phase::First), first.map(|member| (member, None)).collect::<Vec<_>>());
            prop_assert_eq!(written(Phase::Follow), analysis.sets.follow[rule].iter().map(|terminal| (Some(terminal), None)).collect::<Vec<_>>());
            let cells = grammar.terminal_ids().flat_map(|terminal| analysis.table.numbers(rule, terminal).into_iter().map(move |number| (Some(terminal), Some(number))));
            prop_assert_eq!(written(Phase::Table), cells.collect::<Vec<_>>());
        }
    }
}
