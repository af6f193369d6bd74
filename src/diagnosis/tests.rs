use proptest::prelude::*;

use super::*;
use crate::machine::{Machine, Settings};
use crate::testing::{Toy, events, language, seeded, setup};

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_example_of_a_conflict_reaches_its_cell(toy in Toy::any()) {
        let language = language(&toy.to_string());
        // With useless or left-recursive rules, the parser may have no way to a cell.
        let may_be_cut_off = !problems(&language).is_empty();
        let examples = Examples::new(&language);
        for cell in language.analysis.table.conflicts() {
            let Some(run) = examples.reaching(cell.0, cell.1).and_then(|example| example.run) else {
                prop_assert!(may_be_cut_off, "no example for {:?}", cell);
                continue;
            };
            let settings = Settings { choices: run.choices, ..Settings::default() };
            let events = events(&mut Machine::new(setup(&language, &run.text, settings)));
            prop_assert_eq!(events[run.step as usize - 1].cell(&language.grammar), Some(cell));
        }
    }
}

#[test]
fn each_kind_of_problem_is_found_on_its_line() {
    for (grammar, kind, line) in [
        ("list -> item list | ε\nitem -> '(' lsit ')' | 'x'", "undefined", 2),
        ("S -> a\nT -> b", "unreachable", 2),
        ("S -> a | T\nT -> b T", "unproductive", 2),
        ("S -> x T\nT -> U | a\nU -> T", "cycle", 2),
        ("S -> x T\nT -> N T a | b\nN -> ε", "left-recursion", 2),
        ("%token a /[a&&b]/\nS -> a", "token-matches-nothing", 1),
        ("%token word /[a-z]+/\n%token no /no|nay/\nS -> word no", "token-never-wins", 2),
        ("%token a /a*/\nS -> a", "token-matches-empty", 1),
    ] {
        let language = language(grammar);
        let place =
            |problem: &Problem| language.grammar.source.place(problem.diagnostic.span.start);
        let found: Vec<_> =
            problems(&language).iter().map(|problem| (problem.kind, place(problem).line)).collect();
        assert!(found.contains(&(kind, line)), "{found:?} in {grammar}");
    }
}

#[test]
fn the_least_k_is_that_of_strong_ll() {
    for (grammar, least) in [
        ("S -> a b | b", Some(1)),
        ("S -> a b | a c", Some(2)),
        ("S -> a a a b | a a a c", Some(4)),
        ("S -> a a a a b | a a a a c", None),
        // LL(2), but strong only from 3 on.
        ("S -> a A a a | b A b a\nA -> b | ε", Some(3)),
    ] {
        let depth = Diagnosis::new(&language(grammar)).depth();
        assert_eq!((1..=4).find(|&k| depth == Depth::Settled(k)), least, "{grammar}");
    }
}
