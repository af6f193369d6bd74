//! Files as people save them, and files that can't be used.

use encoding_rs::{WINDOWS_1250, WINDOWS_1251};

use crate::shell::{Shell, run};

const GRAMMAR: &str = "Список -> \"начало\" Слова \"конец\"\nСлова -> IDENT Слова\n  | \"\"\n";
const INPUT: &str = "начало\nпервое слово\nвторое начало\nконец\n";

fn savings(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: String, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    vec![
        format!("\u{FEFF}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        text.replace(' ', "\t").into(),
        text.replace(' ', "\u{A0}").into(),
        utf16(format!("\u{FEFF}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
        utf16(format!("\u{FEFF}{text}"), u16::to_be_bytes),
        utf16(text.into(), u16::to_le_bytes),
        WINDOWS_1251.encode(text).0.into(),
    ]
}

#[test]
fn however_they_are_saved_files_give_the_clean_result() {
    let parse = |grammar: &[u8], input: &[u8]| {
        Shell::new()
            .with("g", grammar)
            .with("in", input)
            .run(&["parse", "g", "in", "--json"])
            .json()["errors"]
            .take()
    };
    let clean = parse(GRAMMAR.as_bytes(), INPUT.as_bytes());
    assert_eq!([&clean[0]["line"], &clean[0]["column"]], [3, 8]);
    for (at, (grammar, input)) in savings(GRAMMAR).iter().zip(savings(INPUT)).enumerate() {
        assert_eq!(parse(grammar, &input), clean, "saving {at}");
    }
}

#[test]
fn a_guessed_encoding_is_named_and_can_be_overridden() {
    let shell = Shell::new().with("g", WINDOWS_1250.encode("příkaz -> začátek výraz řetězec").0);
    let guessed = shell.run(&["check", "g", "--json"]);
    assert_eq!(guessed.json()["start"], "příkaz");
    assert!(guessed.err.contains("windows-1250"));
    let named = shell.run(&["check", "g", "--json", "--encoding", "latin1"]);
    assert_eq!((named.json()["start"].as_str(), named.err.as_str()), (Some("pøíkaz"), ""));
}

#[test]
fn a_final_line_end_is_dropped_only_if_the_grammar_cannot_read_it() {
    let shell = Shell::new().with("lines", "%skip off\nS -> \"a\" \"\\n\"");
    shell.feed(&["parse", "url"], "http://a\r\n").says(0, &[]);
    shell.feed(&["parse", "url"], "http://a\n\n").says(1, &["lexical error at (1, 9)"]);
    shell.feed(&["parse", "lines"], "a\n").says(0, &[]);
}

#[test]
fn what_is_no_text_file_is_refused_by_name() {
    let shell = Shell::new().with("picture", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01");
    shell.run(&["check", "picture"]).says(2, &["picture", "binary data"]);
    shell.run(&["parse", "json", "picture"]).says(2, &["picture", "binary data"]);
    shell.run(&["parse", "json", "absent.json"]).says(2, &["absent.json", "no such file"]);
    shell.run(&["replay", "picture", "--verify"]).says(2, &["not a parsestep recording"]);
    run(&["check", "."]).says(2, &["directory"]);
}

#[test]
fn output_replaces_its_file_only_on_success_and_never_an_input() {
    let shell = Shell::new().with("out", "old").with("in", "1");
    shell.run(&["parse", "json", "absent", "-o", "out"]).says(2, &[]);
    shell.run(&["parse", "json", "in", "-o", "in"]).says(2, &["being read"]);
    assert_eq!([shell.file("out"), shell.file("in")], ["old", "1"]);
    shell.run(&["parse", "json", "in", "-o", "out"]).says(0, &[]);
    assert_eq!(shell.file("out"), "accepted\n");
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_midway_leaves_the_old_file_and_no_other() {
    let shell = Shell::new().with("out", "old");
    shell.script("ulimit -f 1; parsestep check pl0 -o out").says(2, &["left as it was"]);
    assert_eq!((shell.file("out").as_str(), shell.script("ls -A").out.as_str()), ("old", "out\n"));
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_quietly() {
    let shell = Shell::new().with("in", format!("[{}1]", "1,".repeat(20_000)));
    let ran = shell.script("(parsestep parse json in --show trace; echo $? >&2) | head -n 1");
    assert_eq!((ran.out.lines().count(), ran.err.as_str()), (1, "0\n"));
}
