//! `automaton`: from a pattern to its minimal DFA.

use serde_json::json;

use crate::shell::run;

const BOOK: &str = "(a|b)*abb";

#[test]
fn the_json_has_the_textbooks_numbers() {
    let subsets = json!([
        [0, 1, 2, 4, 7],
        [1, 2, 3, 4, 6, 7, 8],
        [1, 2, 4, 5, 6, 7],
        [1, 2, 4, 5, 6, 7, 9],
        [1, 2, 4, 5, 6, 7, 10]
    ]);
    assert_eq!(
        run(&["automaton", BOOK, "--json"]).json(),
        json!({ "nfa": 11, "subsets": subsets, "minimal": 4 })
    );
}

#[test]
fn the_exit_status_says_whether_the_whole_text_matches() {
    run(&["automaton", BOOK, "-e", "babb"]).says(0, &["NFA: 11 states", "\"babb\" is accepted"]);
    run(&["automaton", BOOK, "-e", "a bb"]).says(1, &["no transition on its character number 2"]);
    assert_eq!(run(&["automaton", "a*", "-e", "", "--json"]).json()["accepted"], true);
    run(&["automaton", "a | b"]).says(0, &["a space in a pattern is a character to match"]);
}

#[test]
fn each_stage_prints_as_a_table_and_as_dot() {
    for (stage, row, drawn) in [
        ("nfa", "| 7 | {8} | | |", "s6 -> s1 [label=\"ε\"]"),
        ("subsets", "D | {1,2,4,5,6,7,9} | B | E |", "s3 -> s4 [label=\"b\"]"),
        ("partitions", "| 2 | {A,C} {B} {D} {E} |", "s0; s2; }"),
        ("dfa", "| → A | {A,C} | B | A |", "s3 -> s0 [label=\"b\"]"),
    ] {
        run(&["automaton", BOOK, "--show", stage, "--format", "markdown"]).says(0, &[row]);
        run(&["automaton", BOOK, "--show", stage, "--format", "dot"]).says(0, &[drawn]);
    }
    run(&["automaton", "\"\\\\", "--show", "nfa", "--format", "dot"])
        .says(0, &[r#"[label="\""]"#, r#"[label="\\"]"#]);
}

#[test]
fn with_ascii_it_prints_no_other_sign() {
    let text = run(&["automaton", BOOK, "-e", "ab", "--ascii"]).out;
    assert!(text.is_ascii() && text.contains("eps"), "{text}");
}

#[test]
fn a_bad_pattern_is_refused_at_its_place() {
    run(&["automaton", "ab(c"]).says(2, &["unclosed group", "1 | ab(c | ^"]);
    run(&["automaton", "a{2000}"]).says(2, &["more than 1000 NFA states"]);
    run(&["automaton", "a", "--show", "run"]).says(2, &["add -e TEXT"]);
}

#[cfg(unix)]
#[test]
fn on_a_terminal_it_steps_both_ways_and_runs_a_typed_text() {
    let mut pty = crate::terminal::pty::Pty::alone("automaton '(a|b)*abb'");
    pty.sees("step 1 of 25")
        .press("nll")
        .sees("move(A, a) = {3,8}")
        .press("h")
        .sees("The DFA starts in A");
    pty.press("iabb\r").sees("Before it reads").press("G").sees("\"abb\" is accepted");
    assert_eq!(pty.press("q").ends(), 0);
}
