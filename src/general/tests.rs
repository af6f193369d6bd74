//! The general parser, through the machine that it serves.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::{Order, Stacks};
use crate::diagnosis::looks::{Fate, Look};
use crate::diagnosis::{self, Blame, Cause, Diagnosis};
use crate::machine::mended::Mending;
use crate::machine::{
    Basis, Choice, Event, LexerRecovery, Machine, ParserRecovery, Settings, Step, TopDownEvent,
    Verdict,
};
use crate::testing::{Seed, Toy, events, language_at, modes, seeded, setup, words};

const REPAIR: ParserRecovery = ParserRecovery::Repair;

fn machine(grammar: &str, k: usize, input: &str, parser: ParserRecovery) -> Machine {
    Machine::new(setup(&language_at(grammar, k), input, Settings::new(LexerRecovery::Off, parser)))
}

/// The derivation that `--show derivation` prints, as indices of productions.
fn derivation(machine: &Machine) -> Vec<usize> {
    let mut text = Vec::new();
    crate::report::of_run::derivation::write_productions(
        machine,
        crate::report::of_run::derivation::Order::Leftmost,
        crate::report::formats::grid::Layout::Text,
        &mut text,
    )
    .unwrap();
    let number = |line: &str| line.split(' ').next().unwrap().parse::<usize>().unwrap() - 1;
    String::from_utf8(text).unwrap().lines().map(number).collect()
}

fn short(toy: &Toy, seed: &Seed) -> String {
    toy.input(seed).chars().take(9).collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_grammar_is_parsed_as_a_naive_recogniser_and_tree_count_have_it(
        toy in Toy::any(),
        seeds in prop::collection::vec(Toy::inputs(), 6),
    ) {
        for input in seeds.iter().map(|seed| short(&toy, seed)) {
            let first = machine(&toy.to_string(), 0, &input, ParserRecovery::Off);
            let mut run = first.clone();
            let error = run.run(Step::MAX).filter(Event::is_error).map(|error| {
                let terminals = &run.setup().language.grammar.terminals;
                let expected = run.expected(&error).into_iter().flat_map(|t| terminals[t].name.chars());
                let expected: BTreeSet<char> = expected.collect();
                (error.span().unwrap().start, expected)
            });
            prop_assert_eq!(&error, &toy.productive_part().first_error(&input), "on {:?}", input);
            if error.is_none() {
                prop_assert_eq!(toy.derive(derivation(&first)), Some(input.clone()));
                prop_assert_eq!(first.is_ambiguous() == Some(true), toy.trees(&input) > 1, "on {:?}", input);
                let strict = machine(&toy.to_string(), 1, &input, ParserRecovery::Off);
                if strict.clone().run(Step::MAX) == Some(Event::Verdict(Verdict::Accepted)) {
                    prop_assert_eq!(derivation(&first), derivation(&strict), "on {:?}", input);
                }
            }
        }
    }

    #[test]
    fn an_ambiguous_choice_is_marked_and_its_rival_leads_to_another_tree(toy in Toy::any(), seed in Toy::inputs()) {
        let input = short(&toy, &seed);
        let first = machine(&toy.to_string(), 0, &input, ParserRecovery::Off);
        let (mut run, mut ties) = (first.clone(), 0);
        while let Some(event) = run.step().filter(|_| first.is_ambiguous().is_some()) {
            if let Event::TopDown(TopDownEvent::Expand { basis: Basis::Tie, .. }) = event {
                let mut settings = Settings::default();
                settings.choices.insert(run.steps(), Choice::Production(run.tie().unwrap()));
                let other = derivation(&first.under(&first.setup().with(settings)));
                prop_assert_ne!(&other, &derivation(&first));
                prop_assert_eq!(toy.derive(other), Some(input.clone()));
                ties += 1;
            }
        }
        prop_assert!(ties == 0 || toy.trees(&input) > 1);
    }

    #[test]
    fn what_recovery_makes_of_an_input_is_a_sentence_with_the_derivation_shown(
        toy in Toy::any(), seed in Toy::inputs(), settings in modes(),
    ) {
        let first = Machine::new(setup(&language_at(&toy.to_string(), 0), &toy.input(&seed), settings));
        let (mut run, mut mending) = (first.clone(), Mending::new(first.setup()));
        let events = events(&mut run);
        events.iter().for_each(|event| mending.note(event));
        let lacks_a_rule = events.iter().any(|event| matches!(event, Event::TopDown(TopDownEvent::Pop { symbol, .. }) if symbol.nonterminal().is_some()));
        if run.verdict() == Some(Verdict::Recovered) && !lacks_a_rule {
            let repaired = mending.repaired().map(|text| text.replace(' ', ""));
            prop_assert!(repaired.as_ref().is_some_and(|text| toy.accepts(text)), "{:?}", repaired);
            prop_assert_eq!(toy.derive(derivation(&first)), repaired);
        }
    }

    #[test]
    fn a_witness_has_two_trees_and_no_shorter_sentence_has(toy in Toy::any()) {
        let language = language_at(&toy.to_string(), 1);
        let diagnosis = Diagnosis::new(&language);
        let shortest = words(3).into_iter().find(|word| toy.accepts(word) && toy.trees(word) > 1);
        match &diagnosis.witness {
            Some(witness) => {
                let text = language.words.terminals(witness.tokens.iter().copied()).replace(' ', "");
                prop_assert_ne!(&witness.derivations[0], &witness.derivations[1]);
                for derivation in &witness.derivations {
                    prop_assert_eq!(toy.derive(derivation.iter().map(|p| p.index())), Some(text.clone()));
                }
                let is_sure = !diagnosis.conflicts.iter().any(|studied| studied.cause == Some(Cause::Unknown));
                prop_assert!(!is_sure || shortest.is_none_or(|word| word.len() == text.len()));
            }
            None => prop_assert!(shortest.is_none() || diagnosis.cause() == Some(Cause::Unknown), "{:?}", shortest),
        }
    }

    #[test]
    fn a_rejection_under_a_finite_k_knows_whether_the_input_is_a_sentence(
        toy in Toy::any(), k in 1..3_usize, seed in Toy::inputs(),
    ) {
        let input = short(&toy, &seed);
        let mut run = machine(&toy.to_string(), k, &input, ParserRecovery::Off);
        if run.run(Step::MAX).is_some_and(|event| event.is_error()) {
            let is_sentence = matches!(diagnosis::blame(run.setup()), Some(Blame::Grammar(_)));
            prop_assert_eq!(is_sentence, toy.accepts(&input));
        }
    }
}

/// The tree with each node that has several children in brackets.
fn grouped(grammar: &str, input: &str) -> Option<String> {
    let mut run = machine(grammar, 0, input, ParserRecovery::Off);
    let (mut text, mut open) = (String::new(), Vec::new());
    while let Some(event) = run.step_past_transitions(Step::MAX) {
        match event {
            Event::TopDown(TopDownEvent::Expand { production, .. }) => {
                let length = run.setup().language.grammar.rhs(production).len();
                open.extend((length > 1).then(|| run.height() - length));
                text.extend((length > 1).then_some('('));
            }
            Event::TopDown(TopDownEvent::Match { token }) => {
                text += run.setup().input.slice(token.span)
            }
            _ => {}
        }
        text.extend(std::iter::from_fn(|| {
            open.pop_if(|height| *height == run.height()).map(|_| ')')
        }));
    }
    (run.verdict() == Some(Verdict::Accepted)).then_some(text)
}

#[test]
fn without_precedence_operators_group_to_the_left_whatever_their_order() {
    for grammar in ["E -> E + E | E * E | n", "E -> n | E * E | E + E"] {
        assert_eq!(grouped(grammar, "n+n*n+n").unwrap(), "(((n+n)*n)+n)");
    }
}

#[test]
fn precedence_has_the_meaning_that_it_has_in_yacc() {
    let grammar = "%precedence !\n%nonassoc <\n%left + -\n%left *\n%precedence NEG\n%right ^
        E -> E < E | E + E | E - E | E * E | E ^ E | - E %prec NEG | ! E | n";
    for (input, tree) in [
        ("n+n*n-n", Some("((n+(n*n))-n)")),
        ("n^n^n", Some("(n^(n^n))")),
        ("-n^n*n", Some("((-(n^n))*n)")),
        ("n*!n+n", Some("(n*(!(n+n)))")),
        ("n<n<n", None),
    ] {
        assert_eq!(grouped(grammar, input).as_deref(), tree);
    }
    assert_eq!(machine(grammar, 0, "n+n+n", ParserRecovery::Off).is_ambiguous(), Some(false));
}

#[test]
fn an_else_goes_to_the_nearest_if_in_either_order() {
    for grammar in ["S -> i S | i S l S | x", "S -> i S l S | i S | x"] {
        assert_eq!(grouped(grammar, "iixlx").unwrap(), "(i(ixlx))");
    }
}

const PROGRAM: &str = "L -> L S | S
    S -> IDENT = E ; | if E then S | if E then S else S
    E -> E + T | T
    T -> IDENT | NUMBER | ( E )";

#[test]
fn one_mistake_in_a_long_left_recursive_program_is_one_error() {
    let half = "a = b + (1 + c);\n".repeat(500);
    for mistake in ["a = b + ;", "a b + 1;", "a = (b + 1;", "if a then b = = 1; else b = 2;"] {
        let mut run = machine(PROGRAM, 0, &format!("{half}{mistake}\n{half}"), REPAIR);
        run.run_to(Step::MAX);
        assert_eq!(
            (run.verdict(), run.counts().errors),
            (Some(Verdict::Recovered), 1),
            "{mistake}"
        );
    }
}

#[test]
fn work_is_linear_on_a_list_that_could_end_after_each_item() {
    let language = language_at("P = 'x' { ';' 'x' } { ';' } .", 0);
    let work = |items: usize| {
        let tokens = ["x", ";"].map(|name| language.grammar.terminal_named(name).unwrap());
        let mut parser = language.general().recogniser(&super::Stacks::new());
        parser.feed(tokens.into_iter().cycle().take(2 * items)).unwrap();
        parser.work()
    };
    assert!(work(20_000) < 11 * work(2_000));
}

#[test]
fn a_look_names_the_token_at_which_each_rival_died() {
    let mut run = machine("S -> x x a | x x x b | x c", 0, "x x x b", ParserRecovery::Off);
    let look = std::iter::from_fn(|| run.step().map(|event| Look::at(&run, &event)))
        .flatten()
        .next()
        .unwrap();
    let deaths = look.rivals.iter().map(|(rival, fate)| match fate {
        Fate::Dies(count, token) => (rival.number(), *count, token.span.start),
        _ => panic!("{fate:?}"),
    });
    assert_eq!(deaths.collect::<Vec<_>>(), [(1, 3, 4), (3, 2, 2)]);
}

#[test]
fn the_pick_that_lost_a_sentence_is_named_though_later_ones_were_made() {
    let run = machine(
        "S -> A T x | B T y\nA -> a\nB -> a\nT -> t | t t",
        1,
        "a t y",
        ParserRecovery::Off,
    );
    let Some(Blame::Grammar(Some(pick))) = diagnosis::blame(run.setup()) else { panic!() };
    assert_eq!(pick.production.number(), 1);
}

/// A grammar in which each rule is the next rule twice, or nothing.
fn doubling(rules: usize) -> String {
    (0..rules).map(|at| format!("r{at} -> r{0} r{0} | ε\n", at + 1)).collect::<String>()
        + &format!("r{rules} -> a")
}

#[test]
fn each_of_very_many_reductions_counts_as_work() {
    let language = language_at(&doubling(300), 0);
    let work = |allowance| {
        let mut parser = language.general().recogniser(&Stacks::new()).within(allowance);
        (parser.sentence().is_ok(), parser.work())
    };
    let ((is_done, all), (is_done_early, some)) = (work(usize::MAX / 2), work(1000));
    assert!(is_done && all > 300 * 300 / 4, "{all}");
    assert!(
        !is_done_early && some < 1000 + crate::limits::GENERAL_WORK_A_TOKEN as u64 + 600,
        "{some}"
    );
}

#[test]
fn a_derivation_can_be_given_up_at_a_length() {
    let language = language_at("s -> t t\nt -> u u\nu -> ε", 0);
    let derive = |most| {
        let mut parser = language.general().parser(&Stacks::new(), Order::of(&language.grammar));
        parser.short_derivation(most).ok().map(|derivation| derivation.productions.len())
    };
    assert_eq!((derive(7), derive(6)), (Some(7), None));
}

#[test]
fn each_state_that_a_token_is_shifted_to_has_one_node() {
    let language = language_at("S -> A x | B x | C x y\nA -> a\nB -> a\nC -> a", 0);
    let tokens = ["a", "x"].map(|name| language.grammar.terminal_named(name).unwrap());
    let mut parser = language.general().recogniser(&Stacks::new());
    parser.feed(tokens).unwrap();
    assert_eq!(parser.stacks().heads.len(), 3);
}
