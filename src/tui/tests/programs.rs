//! The screen with real programs on it, and finding one's way in them.

use super::{Desk, LARGE, SMALL};
use crate::guess;
use crate::machine::{Language, Options, Reach, Settings};
use crate::recording;
use crate::session::tests::session;
use crate::session::{Command, Move, Session};
use crate::source::Source;
use crate::testing::setup;
use crate::tui::{Debugger, Files};

pub(super) const COURSE: [&str; 3] = [
    "course.txt",
    include_str!("../../../tests/programs/course.txt"),
    include_str!("../../../tests/programs/sort.txt"),
];
pub(super) const ANTLR: [&str; 3] = [
    "Tasks.g4",
    include_str!("../../../tests/programs/Tasks.g4"),
    include_str!("../../../tests/programs/build.tasks"),
];
const AMBIGUOUS: [&str; 3] = ["sums.txt", "E -> E + E | E * E | ( E ) | n", "n + n * n"];

/// Opens a grammar as the command line opens one of the user's own.
pub(super) fn opened([name, grammar, input]: [&str; 3], size: (u16, u16)) -> Desk {
    let options = Options { k: Reach::Any, guesses: true, ..Options::default() };
    let language = Language::read(Source::new(name, grammar), options).unwrap();
    let input = language.tidy(input.into());
    let setup = setup(&guess::fitted(&language, options, &input), &input, Settings::default());
    Desk::of(Debugger::new(Session::new(setup), Files::default(), None), size)
}

#[test]
fn screens_look_as_they_were_reviewed() {
    for (name, files, keys) in [
        ("course", COURSE, "e"),
        ("antlr", ANTLR, ":goto 4:24\rsl"),
        ("ambiguous", AMBIGUOUS, ":b ambiguity\rc"),
    ] {
        insta::assert_snapshot!(format!("{name}-small"), opened(files, SMALL).press(keys));
        insta::assert_snapshot!(format!("{name}-large"), opened(files, LARGE).press(keys));
    }
    insta::assert_snapshot!("sparse", opened(COURSE, SMALL).press("L:goto 6:3\rsl"));
    insta::assert_snapshot!("automaton", opened(COURSE, SMALL).press(":goto 4:5\rA"));
}

#[test]
fn an_error_shows_its_caret_and_the_lines_around_it_at_any_size() {
    for size in [SMALL, (100, 30), (120, 24), LARGE] {
        let screen = opened(COURSE, size).press("e").to_string();
        for wanted in ["data[i] = data[j]", "data[j] = kept;", "^^^^"] {
            assert!(screen.contains(wanted), "{wanted} in\n{screen}");
        }
    }
}

#[test]
fn a_search_goes_round_the_input_and_enter_goes_to_the_find() {
    let mut desk = opened(COURSE, SMALL);
    let mut line_after = |keys| {
        desk.press(keys);
        let session = desk.debugger.session();
        session.setup().input.place(session.machine().ahead()[0].span.start).line
    };
    assert_eq!(line_after("6/while\r\r"), 14);
    assert_eq!(line_after("/\r\r"), 27);
    assert_eq!(line_after("/\r/\r/\r\r"), 14);
    assert!(desk.press("/While\r").contains("\"While\" is not in the input"));
}

#[test]
fn a_search_in_the_grammar_selects_the_production() {
    let mut desk = opened(COURSE, SMALL);
    assert!(desk.press("r/return\rb").contains("Breakpoint set: production 21"), "{}", desk.screen);
}

#[test]
fn a_problem_leads_to_its_production_and_a_conflict_to_its_cell_in_a_sentence() {
    let mut desk = Desk::new("S -> a stmts | a b\nstmts -> c stmst | ε", "a", SMALL);
    assert!(desk.press("!").contains("did you mean stmts?"), "{}", desk.screen);
    assert!(desk.press("\rb").contains("Breakpoint set: production 3"), "{}", desk.screen);
    desk.press("!");
    while !desk.screen.contains("S → a stmts   or   S → a b") {
        let before = desk.screen.clone();
        assert_ne!(desk.press("j"), before);
    }
    assert!(desk.press("\r").contains("conflict 1|2: S on a"), "{}", desk.screen);
    assert!(desk.screen.contains("This step is at conflict 1."), "{}", desk.screen);
}

#[test]
fn rivals_that_do_not_fit_a_cell_are_counted() {
    let mut desk = Desk::new("E -> E + E | E * E | E - E | E / E | E % E | E ^ E | n", "n", SMALL);
    assert!(desk.press("").contains("×7"), "{}", desk.screen);
}

#[test]
fn the_lexer_puts_a_long_class_in_words() {
    let screen =
        Desk::new("S -> begin IDENT | get | if | it", "begin x", LARGE).press("").to_string();
    assert!(screen.contains("other letter") && !screen.contains("\\p"), "{screen}");
}

#[test]
fn a_short_list_is_drawn_as_the_true_tree() {
    assert!(!Desk::new("json", "[1, 2, 3]", LARGE).press("G").contains('↳'));
    let long =
        Desk::new("json", &format!("[{}7]", "7, ".repeat(300)), SMALL).press("Gt").to_string();
    assert!(long.contains("↳ last child"), "{long}");
}

#[test]
fn looking_around_leaves_a_replay_running_and_there_is_a_way_back_to_it() {
    let mut session = session("expr", "a + b");
    session.given([
        Command::Move(Move::NextToken),
        Command::Move(Move::NextToken),
        Command::Move(Move::End),
    ]);
    let mut bytes = Vec::new();
    recording::write(&session, 0, &mut bytes).unwrap();
    let mut desk = Desk::of(Debugger::replaying(recording::read(&bytes, false).unwrap()), SMALL);
    assert!(desk.press("glt").contains("replay 1/3 paused") && desk.screen.contains(" Tree "));
    let left_at = desk.debugger.session().cursor();
    assert!(desk.press("o").contains("You have taken over. R goes back"), "{}", desk.screen);
    assert_ne!(desk.debugger.session().cursor(), left_at);
    assert!(desk.press("R").contains("replay 1/3"), "{}", desk.screen);
    assert_eq!(desk.debugger.session().cursor(), left_at);
    desk.press("G");
    assert_eq!(desk.event(), "accepted");
}
