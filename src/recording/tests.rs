use proptest::prelude::*;

use super::read::Unreadable;
use super::*;
use crate::session::tests::{any_command, session};
use crate::session::{Command, Move, Session};
use crate::testing::{any_setup, damaged, seeded};

const STAMP: &str = r#"{"format":"parsestep-recording","version":1,"#;

fn written(session: &Session) -> String {
    let mut bytes = Vec::new();
    write(session, 0, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// All that a user could tell two sessions apart by.
fn seen(session: &Session) -> String {
    let (state, setup, machine) = (session.state(), session.setup(), session.machine());
    let run = (
        &setup.language.grammar.source.text,
        &setup.input.text,
        &setup.settings,
        setup.language.options,
    );
    let place = (
        machine.counts(),
        Vec::from_iter(machine.entries_below(0)),
        machine.scanner(),
        machine.ahead(),
        session.event(),
    );
    format!("{:?}", (run, place, &state.breakpoints, state.lexer_steps, &state.note, &state.view))
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn a_replay_passes_through_the_recorded_states_in_both_directions(
        setup in any_setup(),
        commands in prop::collection::vec(any_command(), 0..40),
    ) {
        let mut live = Session::new(setup);
        let mut states = vec![seen(&live)];
        for (ms, command) in (0..).zip(commands) {
            let is_refused = live.apply(command, ms).is_err();
            live.settle();
            match is_refused {
                true => prop_assert_eq!(&seen(&live), &states[states.len() - 1]),
                false => states.push(seen(&live)),
            }
        }
        let (mut player, mut replayed) = Player::new(read(written(&live).as_bytes(), false).unwrap());
        for state in &states[1..] {
            player.forward(&mut replayed).unwrap();
            replayed.settle();
            prop_assert_eq!(player.check(&replayed), Ok(()));
            prop_assert_eq!(&seen(&replayed), state);
        }
        prop_assert_eq!(written(&replayed), written(&live));
        for (count, state) in states.iter().enumerate().rev() {
            player.back_to(count, &mut replayed);
            replayed.settle();
            prop_assert_eq!(&seen(&replayed), state);
        }
    }

    #[test]
    fn a_damaged_recording_is_refused_or_runs_to_an_end(
        damage in prop::collection::vec(
            (any::<usize>(), 0..3_u8, prop::sample::select("019-\"\\{}\n,ae\0".chars().collect::<Vec<_>>())),
            1..4,
        ),
    ) {
        let text = damaged(include_str!("../../tests/fixtures/recording-v1.jsonl"), &damage);
        let lines = 1..=text.lines().count();
        match read(text.as_bytes(), false).map(verify) {
            Ok(Ok(session)) => prop_assert!(session.journal().1.len() < *lines.end()),
            Ok(Err(difference)) => prop_assert!(lines.contains(&difference.line)),
            Err(Unreadable::Damaged { line, .. }) => prop_assert!(lines.contains(&line)),
            Err(_) => prop_assert!(!text.starts_with(STAMP)),
        }
    }
}

fn two_steps() -> String {
    let mut session = session("expr", "a");
    session.given([Command::Move(Move::Step), Command::Move(Move::Step)]);
    written(&session)
}

#[test]
fn a_cut_anywhere_in_the_last_line_loses_only_that_line() {
    let text = two_steps();
    for cut in text.trim_end().rfind('\n').unwrap() + 2..text.len() - 1 {
        let recording = read(&text.as_bytes()[..cut], false).unwrap();
        assert_eq!(recording.entries.len(), 1);
        assert!(recording.warning.unwrap().contains("line 3"));
    }
}

#[test]
fn a_newer_a_damaged_and_a_foreign_file_are_told_apart() {
    let refusal = |text: &str| read(text.as_bytes(), false).unwrap_err();
    let text = two_steps();
    assert!(matches!(
        refusal(&text.replace("\"version\":3", "\"version\":4")),
        Unreadable::Newer(4)
    ));
    assert!(matches!(
        refusal(&text.replacen("\"step\",", "\"jump\",", 1)),
        Unreadable::Damaged { line: 2, .. }
    ));
    assert!(matches!(refusal(&text[..60]), Unreadable::Damaged { line: 1, .. }));
    assert!(matches!(refusal("{\"a\": 1}\n"), Unreadable::Foreign));
    assert!(matches!(refusal(""), Unreadable::Foreign));
}

#[test]
fn verifying_names_the_first_command_that_differs() {
    let text = two_steps().replace("token IDENT", "token NUMBER");
    let difference = verify(read(text.as_bytes(), false).unwrap()).err().unwrap().to_string();
    assert_eq!(
        difference,
        r#"line 3 (command 2, step): event was "token NUMBER" and is "token IDENT""#
    );
}

#[test]
fn the_tour_replays_and_recovers_in_each_of_the_first_four_modes() {
    let (mut player, mut session) = Player::new(read(TOUR.as_bytes(), false).unwrap());
    let mut shown = Vec::new();
    while player.upcoming().is_some() {
        player.forward(&mut session).unwrap();
        assert_eq!(player.check(&session), Ok(()));
        if session.machine().verdict() == Some(crate::Verdict::Recovered) {
            let settings = &session.setup().settings;
            shown.push(format!("{} {}", settings.lexer, settings.parser));
        }
    }
    shown.dedup();
    assert_eq!(shown, ["skip off", "insert off", "off panic", "off phrase"]);
}
