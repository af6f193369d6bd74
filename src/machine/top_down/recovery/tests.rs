//! Every recovery ends, under `-k any` too, where the stack is rebuilt and precedence has a say.

use proptest::prelude::*;

use crate::machine::{
    Choice, LexerRecovery, Machine, Mode, ParserRecovery, Settings, Step, Verdict,
};
use crate::report::formats::grid::Layout;
use crate::report::of_run::preview::{ending, preview};
use crate::report::of_run::tree;
use crate::testing::{Toy, language_at, precedence_lines, seeded, setup};

/// No run on the short inputs here has a reason to be longer.
const MOST_STEPS: Step = 20_000;

fn start(grammar: &str, input: &str, mode: ParserRecovery) -> Machine {
    Machine::new(setup(&language_at(grammar, 0), input, Settings::new(LexerRecovery::Off, mode)))
}

/// Runs to the verdict, and at each error previews all the modes and the best repairs.
fn verdict_with_previews(mut machine: Machine) -> Result<Verdict, String> {
    let first = machine.clone();
    while let Some(event) = machine.run(MOST_STEPS) {
        if !event.is_syntax_error() {
            continue;
        }
        let modes = ParserRecovery::ALL.map(|mode| Choice::Mode(Mode::Parser(mode)));
        let repairs = machine.repairs().into_iter().take(3);
        let repairs = repairs.map(|edits| Choice::Repair(edits.iter().map(|it| it.0).collect()));
        for choice in modes.into_iter().chain(repairs) {
            let mut settings = machine.setup().settings.clone();
            settings.choices.insert(machine.steps(), choice.clone());
            let mut chosen = machine.under(&machine.setup().with(settings.clone()));
            chosen.run_to(MOST_STEPS);
            preview(&machine, &event, settings.clone());
            let shown = ending(&machine, machine.steps(), settings).verdict;
            if chosen.verdict().is_none() || shown.is_some_and(|it| Some(it) != chosen.verdict()) {
                return Err(format!("{choice:?} at step {} does not end", machine.steps()));
            }
        }
    }
    tree::write_tree(&first, Layout::Text, &mut Vec::new()).unwrap();
    match (machine.limit(), machine.verdict()) {
        (None, Some(verdict)) => Ok(verdict),
        ending => Err(format!("the run ends as {ending:?}")),
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_mode_and_every_preview_ends_in_a_verdict_under_any_lookahead(
        toy in Toy::any(),
        precedence in prop_oneof![1 => Just(String::new()), 2 => precedence_lines()],
        seeds in prop::collection::vec(Toy::inputs(), 3),
    ) {
        let language = language_at(&format!("{precedence}{toy}"), 0);
        for input in seeds.iter().map(|seed| toy.input(seed).chars().take(9).collect::<String>()) {
            for mode in ParserRecovery::ALL {
                let settings = Settings::new(LexerRecovery::Off, mode);
                let verdict = verdict_with_previews(Machine::new(setup(&language, &input, settings)));
                let completes = matches!(mode, ParserRecovery::Sync | ParserRecovery::Repair);
                let is_right = |verdict: &Verdict| !completes || *verdict != Verdict::Rejected;
                prop_assert!(verdict.as_ref().is_ok_and(is_right), "{mode} on {input:?}: {verdict:?}");
            }
        }
    }
}

macro_rules! case {
    ($name:literal) => {
        include_str!(concat!("../../../../tests/cases/faults/runs/", $name, ".bnf"))
    };
}

#[test]
fn a_recovery_that_empties_the_stack_completes_the_parse() {
    for (grammar, input, mode) in [
        (case!("empty-stack-1"), "d", ParserRecovery::Sync),
        (case!("empty-stack-2"), "c b b d d f", ParserRecovery::Repair),
        (case!("empty-stack-3"), "f", ParserRecovery::Sync),
    ] {
        assert_eq!(verdict_with_previews(start(grammar, input, mode)), Ok(Verdict::Recovered));
    }
}

#[test]
fn phrase_stops_where_each_insertion_calls_for_another() {
    for (grammar, input) in [(case!("endless-phrase-1"), "g f"), (case!("endless-phrase-2"), "f f")]
    {
        let mut machine = start(grammar, input, ParserRecovery::Phrase);
        machine.run_to(200);
        assert_eq!((machine.verdict(), machine.is_going_round()), (Some(Verdict::Rejected), true));
    }
}

#[test]
fn phrase_goes_on_where_an_insertion_in_vain_is_followed_by_one_that_helps() {
    let machine = start(case!("empty-stack-3"), "f", ParserRecovery::Phrase);
    assert_eq!(verdict_with_previews(machine), Ok(Verdict::Recovered));
}
