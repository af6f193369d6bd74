//! What users stored with a release has to open in every later one. The fixtures never change.

use crate::shell::{project, run};

#[test]
fn a_version_1_recording_replays_whole() {
    run(&["replay", &project("tests/fixtures/recording-v1.jsonl"), "--verify"])
        .says(0, &["replays as recorded", "55 commands", "step 40"]);
}

#[test]
fn a_grammar_with_every_first_directive_reads_without_a_guess() {
    let ran = run(&[
        "parse",
        &project("tests/fixtures/grammar-v1.bnf"),
        "-e",
        "LET a = `x y`! let b = #(*) let c = \"\"",
    ]);
    assert_eq!((ran.out.as_str(), ran.err.as_str()), ("accepted\n", ""));
}

#[test]
fn version_2_recordings_replay_whole() {
    run(&["replay", &project("tests/fixtures/recording-v2.jsonl"), "--verify"])
        .says(0, &["replays as recorded", "10 commands", "step 79"]);
    run(&["replay", &project("tests/fixtures/recording-v2-antlr.jsonl"), "--verify"])
        .says(0, &["replays as recorded", "3 commands"]);
    run(&["replay", &project("tests/fixtures/recording-v2-views.jsonl"), "--verify"])
        .says(0, &["replays as recorded", "20 commands", "step 1094"]);
}

#[test]
fn a_grammar_with_every_later_directive_reads_without_a_guess() {
    let grammar = project("tests/fixtures/grammar-v2.bnf");
    let ran = run(&["parse", &grammar, "-k", "any", "-e", r"-1 + [\]a] ^ 2"]);
    assert_eq!((ran.out.as_str(), ran.err.as_str()), ("accepted\n", ""));
    assert_eq!(run(&["parse", &grammar, "-k", "any", "-e", "1 < 2 < 3"]).status, 1);
    run(&["test", &project("tests/fixtures/grammar-v2-tests.bnf")]).says(0, &["3/3"]);
}

#[test]
fn version_3_recordings_replay_whole() {
    run(&["replay", &project("tests/fixtures/recording-v3.jsonl"), "--verify"])
        .says(0, &["replays as recorded"]);
    run(&["replay", &project("tests/fixtures/recording-v3-antlr.jsonl"), "--verify"])
        .says(0, &["replays as recorded"]);
}

#[test]
fn a_strict_grammar_with_every_directive_reads_without_a_guess() {
    run(&["test", &project("tests/fixtures/grammar-v3-strict.bnf"), "-k", "any"]).says(0, &["4/4"]);
}

#[test]
fn a_strict_grammar_with_all_that_scanners_have_reads_without_a_guess() {
    run(&["test", &project("tests/fixtures/grammar-v3-scanner.bnf")]).says(0, &["3/3"]);
}

#[test]
fn version_3_recordings_with_a_token_file_a_scanner_or_predicates_replay_whole() {
    for name in ["token-file", "scanner", "predicates"] {
        run(&[
            "replay",
            &project(&format!("tests/fixtures/recording-v3-{name}.jsonl")),
            "--verify",
        ])
        .says(0, &["replays as recorded: 4 commands"]);
    }
}
