use std::collections::BTreeSet;

use proptest::prelude::*;

use super::repair::PARSE_AT_LEAST;
use super::*;
use crate::grammar::Symbol;
use crate::testing::{
    Toy, any_setup, events, language, language_at, modes, seeded, setup, top_down_setup,
};

fn machine(toy: &Toy, k: usize, input: &str, settings: Settings) -> Machine {
    Machine::new(setup(&language_at(&toy.to_string(), k), input, settings))
}

pub(super) fn first_error(mut machine: Machine) -> Option<(usize, BTreeSet<char>)> {
    let error = machine.run(Step::MAX).filter(Event::is_error)?;
    let grammar = &machine.setup().language.grammar;
    let letters =
        machine.expected(&error).into_iter().flat_map(|t| grammar.terminals[t].name.chars());
    Some((error.span()?.start, letters.collect()))
}

/// Whether `edits` edits, the first within the window, let the parse go on for long enough.
fn can_repair(toy: &Toy, input: &str, error: usize, edits: usize) -> bool {
    // The text so far, and the index of the next character of the input.
    let mut scripts: Vec<(String, usize)> = Vec::new();
    for round in 0..edits {
        let places: Vec<(String, usize)> = match round {
            0 => {
                (error.saturating_sub(WINDOW)..=error).map(|at| (input[..at].into(), at)).collect()
            }
            _ => (scripts.iter())
                .flat_map(|(text, from)| {
                    (*from..=input.len())
                        .map(move |at| (format!("{text}{}", &input[*from..at]), at))
                })
                .collect(),
        };
        scripts.clear();
        for (text, at) in places {
            scripts.extend(
                "abcd".chars().flat_map(|c| [at, at + 1].map(|next| (format!("{text}{c}"), next))),
            );
            scripts.push((text, at + 1));
        }
        scripts.retain(|&(_, next)| next <= input.len());
    }
    scripts.iter().any(|(text, next)| {
        let needed = text.len() + error.saturating_sub(*next) + PARSE_AT_LEAST;
        toy.first_error(&format!("{text}{}", &input[*next..])).is_none_or(|(at, _)| at >= needed)
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn verdict_error_place_and_expected_set_are_those_of_a_general_recogniser(
        (k, toy) in prop_oneof![6 => Just(1), 2 => Just(2), 1 => Just(3)].prop_flat_map(|k| (Just(k), Toy::needing(k))),
        seeds in prop::collection::vec(Toy::inputs(), 8),
    ) {
        for input in seeds.iter().map(|seed| toy.input(seed)) {
            let found = first_error(machine(&toy, k, &input, Settings::default()));
            prop_assert_eq!(found, toy.first_error(&input), "on {:?}", input);
        }
    }

    #[test]
    fn every_mode_ends_and_the_last_two_complete_the_parse(setup in top_down_setup()) {
        let mut machine = Machine::new(setup.clone());
        let events = events(&mut machine);
        let is_stuck = |event: &Event| matches!(event, Event::Lexer(LexerEvent::Error { .. }) | Event::TopDown(TopDownEvent::LeftRecursion { .. }));
        if matches!(setup.settings.parser, ParserRecovery::Sync | ParserRecovery::Repair) && !events.iter().any(is_stuck) {
            prop_assert_ne!(machine.verdict(), Some(Verdict::Rejected));
        }
    }

    #[test]
    fn the_fast_path_passes_through_the_states_of_single_steps(
        setup in any_setup(),
        strides in prop::collection::vec(prop_oneof![1..9_u64, 1..2_000_u64], 1..6),
    ) {
        let (mut fast, mut slow) = (Machine::new(setup.clone()), Machine::new(setup));
        for stride in strides.into_iter().cycle() {
            let stopped_by = fast.run(fast.steps() + stride);
            let steps = (fast.steps() - slow.steps()) as usize;
            let unusual = std::iter::from_fn(|| slow.step()).take(steps).filter(|event| !event.is_routine());
            prop_assert_eq!(unusual.collect::<Vec<_>>(), Vec::from_iter(stopped_by));
            prop_assert_eq!(&fast.state, &slow.state);
            prop_assert_eq!(fast.take_floor(), slow.take_floor());
            if slow.verdict().is_some() {
                break;
            }
        }
    }

    #[test]
    fn each_event_tells_what_its_step_did_to_the_stack(setup in any_setup()) {
        let (grammar, mut machine) = (setup.language.grammar.clone(), Machine::new(setup));
        loop {
            let before = machine.clone();
            let Some(event) = machine.step_past_transitions(Step::MAX) else { break };
            let StackEffect { popped, pushed } = event.effect(&grammar);
            let [kept, left] = [(&before, popped), (&machine, pushed)]
                .map(|(machine, above)| Vec::from_iter(machine.symbols().skip(above)));
            prop_assert_eq!(kept, left, "after {:?}", event);
        }
    }

    #[test]
    fn no_mode_changes_the_run_of_a_valid_input(setup in any_setup(), other in modes()) {
        let run = events(&mut Machine::new(setup.clone()));
        let under_other = events(&mut Machine::new(Setup { settings: other, ..setup }));
        let up_to_the_error = run.iter().position(Event::is_error).map_or(run.len(), |at| at + 1);
        prop_assert_eq!(&run[..up_to_the_error], &under_other[..up_to_the_error]);
    }

    #[test]
    fn repaired_text_is_a_sentence(toy in Toy::needing(1), seed in Toy::inputs(), settings in modes()) {
        let mut machine = machine(&toy, 1, &toy.input(&seed), settings);
        let events = events(&mut machine);
        let lacks_a_rule = events.iter().any(|event| matches!(event, Event::TopDown(TopDownEvent::Pop { symbol: Symbol::Nonterminal(_), .. })));
        if machine.verdict() == Some(Verdict::Recovered) {
            match repaired(&machine, &events) {
                Some(text) => prop_assert!(toy.accepts(&text.replace(' ', "")), "{:?}", text),
                None => prop_assert!(lacks_a_rule),
            }
        }
    }

    #[test]
    fn a_repair_costs_what_brute_force_finds(toy in Toy::needing(1), seed in Toy::inputs()) {
        let input: String = toy.input(&seed).chars().take(8).collect();
        if let Some((error, _)) = toy.first_error(&input) {
            let mut machine = machine(&toy, 1, &input, Settings::new(LexerRecovery::Off, ParserRecovery::Repair));
            machine.run(Step::MAX);
            let cost = match machine.step() {
                Some(Event::Edit(EditEvent::Repair { cost, .. })) => usize::from(cost),
                _ => usize::MAX,
            };
            let least = (1..=2).find(|&edits| can_repair(&toy, &input, error, edits));
            prop_assert_eq!(Some(cost).filter(|&cost| cost <= 2), least, "on {:?}", input);
        }
    }
}

pub(super) fn repaired(machine: &Machine, events: &[Event]) -> Option<String> {
    let mut mending = mended::Mending::new(machine.setup());
    events.iter().for_each(|event| mending.note(event));
    mending.repaired()
}

fn finish(grammar: &str, input: &str, parser: ParserRecovery) -> (Machine, Option<String>) {
    let mut machine =
        Machine::new(setup(&language(grammar), input, Settings::new(LexerRecovery::Off, parser)));
    let troubles: Vec<_> = std::iter::from_fn(|| machine.run(Step::MAX)).collect();
    let repaired = repaired(&machine, &troubles);
    (machine, repaired)
}

#[test]
fn a_repair_reaches_back_to_where_the_mistake_is() {
    let (machine, repaired) = finish("json", r#"["a": 1, "b": 2}"#, ParserRecovery::Repair);
    assert_eq!((machine.counts().errors, repaired.as_deref()), (1, Some(r#"{"a": 1, "b": 2}"#)));
}

#[test]
fn sync_holds_errors_back_until_a_token_has_matched() {
    let (machine, _) = finish("expr", "a + * * * b + (c", ParserRecovery::Sync);
    assert_eq!((machine.verdict(), machine.counts().errors), (Some(Verdict::Recovered), 2));
}

#[test]
fn the_search_for_repairs_is_linear_on_input_that_is_all_errors() {
    let work = |count| {
        finish("json", &format!("[{}]", "1 : : } : { { : ".repeat(count)), ParserRecovery::Repair)
            .0
            .counts()
            .search_work
    };
    assert!(work(2_000) < 11 * work(200));
}

#[test]
fn longest_match_takes_linear_steps_on_a_run_that_never_completes_the_longer_token() {
    let grammar = "%token a /a/\n%token ab /a*b/\nS -> a S | ab S | ε";
    let steps = |count| finish(grammar, &"a".repeat(count), ParserRecovery::Off).0.steps();
    assert!(steps(20_000) < 11 * steps(2_000));
}

#[test]
fn a_very_deep_stack_is_built_and_dropped_without_recursion() {
    let mut machine =
        Machine::new(setup(&language("json"), &"[".repeat(1_000_000), Settings::default()));
    machine.run_to(Step::MAX);
    assert_eq!(machine.height(), 2_000_001);
}

#[test]
fn left_recursion_is_reported_instead_of_looped_on() {
    for grammar in ["A -> A x | y", "A -> B x | y\nB -> A z", "A -> N A x | y\nN -> ε"] {
        let run = events(&mut Machine::new(setup(&language(grammar), "y", Settings::default())));
        assert!(
            matches!(
                run[..],
                [
                    ..,
                    Event::TopDown(TopDownEvent::LeftRecursion { .. }),
                    Event::Verdict(Verdict::Rejected)
                ]
            ),
            "{grammar}"
        );
    }
}

#[test]
fn the_expected_set_reaches_through_any_depth_of_symbols_that_can_vanish() {
    let language =
        language("%token x \"x\"\nS -> L c\nL -> a L E | b L F | ε\nE -> e | ε\nF -> f | ε");
    let input = format!("b {} x a x", "a ".repeat(500));
    let mut machine = Machine::new(setup(
        &language,
        &input,
        Settings::new(LexerRecovery::Off, ParserRecovery::Panic),
    ));
    let mut sets = Vec::new();
    while let Some(event) = machine.run(Step::MAX) {
        sets.extend(event.is_error().then(|| language.words.terminals(machine.expected(&event))));
    }
    assert_eq!(sets, ["c a b e f"; 2]);
}

#[test]
fn tokens_discarded_in_a_row_take_the_spaces_between_them_along() {
    let (_, repaired) = finish("json", "[1, : : :2,\n: 3]", ParserRecovery::Panic);
    assert_eq!(repaired.unwrap(), "[1, 2,\n 3]");
}
