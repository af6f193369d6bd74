use proptest::prelude::*;

use crate::grammar::Parser;
use crate::machine::tests::{first_error, repaired};
use crate::machine::{
    BottomUpEvent, Event, LexerRecovery, Machine, ParserRecovery, Settings, Step, Verdict,
};
use crate::testing::{Toy, bottom_up, bottom_up_parsers, bottom_up_setup, events, seeded, setup};

fn machine(grammar: &str, parser: Parser, input: &str, mode: ParserRecovery) -> Machine {
    Machine::new(setup(&bottom_up(grammar, parser), input, Settings::new(LexerRecovery::Off, mode)))
}

/// A parser, and a grammar that has no conflict under it.
fn without_conflicts() -> impl Strategy<Value = (Parser, Toy)> {
    (bottom_up_parsers(), Toy::productive()).prop_filter("has a conflict", |(parser, toy)| {
        bottom_up(&toy.to_string(), *parser).lr.as_ref().unwrap().disputes().next().is_none()
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn with_no_conflict_verdict_error_place_and_expected_set_are_those_of_earley(
        (parser, toy) in without_conflicts(),
        seeds in prop::collection::vec(Toy::inputs(), 8),
    ) {
        for input in seeds.iter().map(|seed| toy.input(seed)) {
            let found = first_error(machine(&toy.to_string(), parser, &input, ParserRecovery::Off));
            prop_assert_eq!(found, toy.first_error(&input), "on {:?}", input);
        }
    }

    #[test]
    fn every_mode_ends_in_a_verdict(setup in bottom_up_setup()) {
        let run = events(&mut Machine::new(setup));
        prop_assert!(matches!(run.last(), Some(Event::Verdict(_))));
        let is_over_a_limit = |event: &Event| matches!(event, Event::OverLimit { .. });
        prop_assert!(!run.iter().any(is_over_a_limit));
    }

    #[test]
    fn sync_and_repair_complete_the_parse_and_repaired_text_is_a_sentence(
        (parser, toy) in without_conflicts(),
        seed in Toy::inputs(),
        mode in prop::sample::select(&ParserRecovery::ALL[..]),
    ) {
        let mut machine = machine(&toy.to_string(), parser, &toy.input(&seed), mode);
        let run = events(&mut machine);
        if matches!(mode, ParserRecovery::Sync | ParserRecovery::Repair) {
            prop_assert_ne!(machine.verdict(), Some(Verdict::Rejected));
        }
        if let Some(text) = repaired(&machine, &run).filter(|_| machine.verdict() == Some(Verdict::Recovered)) {
            prop_assert!(toy.accepts(&text.replace(' ', "")), "{:?}", text);
        }
    }
}

/// What recovery did on the calculator under mode 7.
fn under_yacc(input: &str) -> String {
    let mut machine = machine("calculator", Parser::Lalr, input, ParserRecovery::Yacc);
    let word = |event: Event| match event {
        Event::BottomUp(BottomUpEvent::Error { .. }) => "error".into(),
        Event::BottomUp(BottomUpEvent::Quiet { .. }) => "quiet".into(),
        Event::BottomUp(BottomUpEvent::Pop { .. }) => "pop".into(),
        Event::BottomUp(BottomUpEvent::ShiftError { .. }) => "shift".into(),
        Event::Verdict(verdict) => verdict.to_string(),
        _ => format!("drop{}", &input[event.discarded().unwrap().span.start..][..1]),
    };
    std::iter::from_fn(|| machine.run(Step::MAX)).map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn yacc_pops_to_a_state_that_shifts_error_and_then_discards() {
    let wanted = "error pop pop shift drop* pop shift drop2 pop shift recovered";
    assert_eq!(under_yacc("1 + * 2; 3;"), wanted);
}

#[test]
fn yacc_keeps_an_error_quiet_within_three_tokens_unless_an_action_has_yyerrok() {
    let counts = |input| ["error", "quiet"].map(|word| under_yacc(input).matches(word).count());
    assert_eq!([counts("1 + ; * 2; 3;"), counts("(1 2) + * 3; 4;")], [[1, 1], [2, 0]]);
}

#[test]
fn a_table_that_reduces_for_ever_ends_in_a_verdict() {
    // The first table goes round in place, and the second has its stack grow.
    for (rules, input) in [("a : a | 'x' ;\ns : a ;", "x"), ("e : ;\ns : e s 'y' | ;", "y")] {
        let grammar = format!("%start s\n%%\n{rules}");
        let run = events(&mut machine(&grammar, Parser::Lalr, input, ParserRecovery::Off));
        assert!(
            matches!(
                run[..],
                [
                    ..,
                    Event::BottomUp(BottomUpEvent::Loop { .. }),
                    Event::Verdict(Verdict::Rejected)
                ]
            ),
            "{rules}"
        );
    }
}

#[test]
fn a_repair_reaches_back_over_reductions_to_where_the_mistake_is() {
    let mut machine = machine("json", Parser::Lalr, r#"["a": 1, "b": 2}"#, ParserRecovery::Repair);
    let run = events(&mut machine);
    let outcome = (machine.counts().errors, repaired(&machine, &run));
    assert_eq!(outcome, (1, Some(r#"{"a": 1, "b": 2}"#.into())));
}

#[test]
fn a_very_deep_stack_is_built_and_dropped_without_recursion() {
    let mut machine = machine("json", Parser::Lalr, &"[".repeat(1_000_000), ParserRecovery::Off);
    machine.run_to(Step::MAX);
    assert_eq!(machine.height(), 1_000_001);
}
