use proptest::prelude::*;

use super::*;
use crate::grammar::{Grammar, Grouping, Parser, ProductionId, Symbol, TerminalId};
use crate::machine::{Machine, Settings, Step, Verdict};
use crate::testing::{Toy, bottom_up, bottom_up_parsers, seeded, setup, words};

fn letters(grammar: &Grammar, tokens: &[TerminalId]) -> String {
    tokens.iter().map(|&token| grammar.name(Symbol::Terminal(token))).collect()
}

fn conflicts(text: &str, parser: Parser) -> usize {
    bottom_up(text, parser).lr.as_ref().unwrap().conflict_counts().iter().sum()
}

/// The grammar after a cure that edits its rules, made on the toy's own letters.
fn edited(toy: &Toy, remedy: &Remedy) -> Toy {
    let mut rules = toy.0.clone();
    if let Remedy::Remove(removed) = remedy {
        let mut numbers = (0..).map(ProductionId::new);
        rules
            .iter_mut()
            .for_each(|rule| rule.retain(|_| !removed.contains(&numbers.next().unwrap())));
    }
    for rule in if let Remedy::Inline(inlined) = remedy { &inlined[..] } else { &[] } {
        let (name, sides) = ((b'A' + rule.index() as u8) as char, rules[rule.index()].clone());
        for user in &mut rules {
            while let Some(at) = user.iter().position(|side| side.contains(name)) {
                let old = user.remove(at);
                user.extend(sides.iter().map(|side| old.replacen(name, side, 1)));
            }
        }
    }
    Toy(rules)
}

/// The toy's text with the lines and the `%prec`s of `ranking`.
fn ranked(toy: &Toy, grammar: &Grammar, ranking: &Ranking) -> String {
    let quoted = |&token: &TerminalId| format!(" \"{}\"", letters(grammar, &[token]));
    let mut text = format!(
        "%nonassoc LOW\n%{}{}\n",
        ranking.grouping.keyword(),
        ranking.tokens.iter().map(quoted).collect::<String>()
    );
    let written = toy.to_string();
    let sides = written
        .lines()
        .filter_map(|line| line.split_once(" -> "))
        .flat_map(|(lhs, sides)| sides.split(" | ").map(move |side| (lhs, side)));
    for (production, (lhs, side)) in grammar.production_ids().zip(sides) {
        let like =
            ranking.like.iter().find(|like| like.0 == production).map(|like| quoted(&like.1));
        let level = like.or(ranking.lowest.contains(&production).then(|| " LOW".into()));
        text += &format!(
            "{lhs} -> {side}{}\n",
            level.map(|name| format!(" %prec{name}")).unwrap_or_default()
        );
    }
    text + "%start A"
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn each_sentence_is_one_and_reaches_its_cell_and_each_cause_is_true(toy in Toy::productive(), parser in bottom_up_parsers()) {
        let language = bottom_up(&toy.to_string(), parser);
        let grammar = &language.grammar;
        let has_conflict_under = |other: Parser, finding: &Finding| {
            let (theirs, ours) = (bottom_up(&toy.to_string(), other), language.lr.as_ref().unwrap());
            let theirs = theirs.lr.as_ref().unwrap();
            theirs.conflicts().any(|(state, cell)| cell.terminal == finding.dispute.terminal && theirs.kernel(state) == ours.kernel(finding.state))
        };
        for finding in findings(&language) {
            for example in finding.examples.iter().chain(finding.trees.iter().flatten()) {
                let text = letters(grammar, &example.tokens);
                prop_assert_eq!(toy.derive(example.derivation.iter().map(|p| p.index())), Some(text.clone()));
                let run = example.run(&language, text.clone()).unwrap();
                let mut machine = Machine::new(setup(&language, &text, Settings { choices: run.choices, ..Settings::default() }));
                machine.run_to(run.step - 1);
                prop_assert_eq!(machine.counts().matched as usize, example.place);
                let event = machine.step().unwrap();
                prop_assert_eq!(machine.action_cell(&event), Some((finding.state, finding.dispute.terminal)));
                let mut plain = Machine::new(setup(&language, &text, Settings::default()));
                plain.run_to(Step::MAX);
                prop_assert_eq!(example.is_accepted, plain.verdict() == Some(Verdict::Accepted));
            }
            if let Some([one, other]) = &finding.trees {
                prop_assert!(one.tokens == other.tokens && one.way == other.way && one.action != other.action);
                prop_assert_eq!(toy.trees(&letters(grammar, &one.tokens)), 2);
            }
            prop_assert_eq!(finding.trees.is_some(), finding.cause == Cause::Ambiguous);
            prop_assert_eq!(finding.cause == Cause::Follow, !has_conflict_under(Parser::Lalr, &finding));
            prop_assert_eq!(matches!(finding.cause, Cause::Follow | Cause::Merging), !has_conflict_under(Parser::Lr1, &finding));
            prop_assert!(finding.cause == Cause::Follow || finding.examples.len() > 1);
        }
    }

    #[test]
    fn each_cure_removes_what_it_says_and_an_edit_of_rules_keeps_the_language(toy in Toy::productive(), parser in bottom_up_parsers()) {
        let language = bottom_up(&toy.to_string(), parser);
        let before = conflicts(&toy.to_string(), parser);
        for Cure { remedy, removes } in roots(language.lr.as_ref().unwrap(), &findings(&language)).into_iter().filter_map(|root| root.cure) {
            let after = match &remedy {
                Remedy::Parser(other) => conflicts(&toy.to_string(), *other),
                Remedy::Rank(ranking) => conflicts(&ranked(&toy, &language.grammar, ranking), parser),
                _ => {
                    let edited = edited(&toy, &remedy);
                    prop_assert!(words(3).iter().all(|word| edited.accepts(word) == toy.accepts(word)), "{:?}", remedy);
                    conflicts(&edited.to_string(), parser)
                }
            };
            prop_assert_eq!(before - after, removes, "{:?}", remedy);
        }
    }

    #[test]
    fn a_decision_is_blamed_for_just_the_sentences_that_are_lost_or_have_two_trees(
        toy in Toy::productive(),
        seeds in prop::collection::vec(Toy::inputs(), 6),
    ) {
        let language = bottom_up(&toy.to_string(), Parser::Lalr);
        for input in seeds.iter().map(|seed| toy.input(seed)).filter(|input| input.len() < 8) {
            let setup = setup(&language, &input, Settings::default());
            let mut machine = Machine::new(setup.clone());
            machine.run_to(Step::MAX);
            if machine.verdict() == Some(Verdict::Accepted) {
                let has_rival = decisions(&setup, true).iter().any(|decision| decision.rival.is_some());
                prop_assert_eq!(has_rival, toy.trees(&input) > 1, "on {:?}", input);
            } else if !toy.accepts(&input) {
                prop_assert_eq!(fatal_decision(&setup).flatten(), None);
            } else if let Some(blamed) = fatal_decision(&setup) {
                prop_assert!(blamed.is_some(), "on {:?}", input);
            }
        }
    }
}

fn only_cure(text: &str) -> Remedy {
    let language = bottom_up(text, Parser::Lalr);
    let mut roots = roots(language.lr.as_ref().unwrap(), &findings(&language));
    let cure = roots.remove(0).cure.unwrap();
    assert_eq!(cure.removes, conflicts(text, Parser::Lalr));
    cure.remedy
}

#[test]
fn an_empty_item_of_a_list_is_cured_by_taking_it_out() {
    assert_eq!(
        only_cure("%%\nlist : list item | ;\nitem : 'x' | ;"),
        Remedy::Remove(vec![ProductionId::new(3)])
    );
}

#[test]
fn operators_are_cured_by_left_and_a_dangling_else_keeps_its_shift() {
    let grouping = |text| {
        if let Remedy::Rank(ranking) = only_cure(text) { Some(ranking.grouping) } else { None }
    };
    assert_eq!(grouping("%%\ne : e '+' e | '-' e | 'n' ;"), Some(Grouping::Left));
    assert_eq!(grouping("%%\ns : 'i' s | 'i' s 'e' s | 'x' ;"), Some(Grouping::Right));
}

#[test]
fn the_lookahead_that_settles_a_conflict_is_counted() {
    for (middle, cause) in
        [("'x'", Cause::Lookahead(2)), ("'x' 'x' 'x'", Cause::Lookahead(4)), ("xs", Cause::Unknown)]
    {
        let text = format!(
            "%start s\n%%\ns : up {middle} 'y' | down {middle} 'z' ;\nup : 'k' ;\ndown : 'k' ;\nxs : xs 'x' | 'x' ;"
        );
        assert_eq!(findings(&bottom_up(&text, Parser::Lalr))[0].cause, cause);
    }
}
