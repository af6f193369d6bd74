//! `test` and `diff` judge a grammar, so they must not paper over its mistakes.

use serde_json::json;

use crate::shell::{Shell, read};

#[test]
fn a_guess_never_stands_in_for_a_misspelt_or_missing_rule() {
    let typo = read("tests/cases/faults/runs/typo.bnf");
    let missing = "program -> stmt program | ε\nstmt -> id = thing ; | print id ;\n";
    let grade = |grammar: &str, input: &str| {
        let shell = Shell::new().with("g", grammar).with("in", input);
        shell.run(&["test", "g", "--accept", "in", "--auto"])
    };
    grade(&typo, "x = a + 1;").says(1, &["0/1", "exrp has no rule"]);
    grade(&typo, "x = 1; y = 2;").says(1, &["0/1"]);
    grade(missing, "x = 1; y = 2;").says(1, &["0/1"]);
    grade(&typo.replace("exrp", "expr"), "x = a + 1;").says(0, &["1/1", "guess: %token id /"]);
    let shell = Shell::new().with("g", &typo).with("in", "x = a + 1;");
    shell.run(&["parse", "g", "in", "--auto"]).says(0, &["guess: %alias exrp expr"]);
    let marks = shell.run(&["test", "g", "--accept", "in", "--auto", "--json"]).json();
    assert!(
        marks["guesses"]
            .as_array()
            .unwrap()
            .iter()
            .any(|guess| guess.to_string().contains("%token id"))
    );
}

fn diff(first: &str, second: &str, options: &[&str]) -> crate::shell::Ran {
    Shell::new()
        .with("one", first)
        .with("two", second)
        .run(&[&["diff", "one", "two"], options].concat())
}

#[test]
fn diff_finds_a_shortest_text_that_tells_two_patterns_apart() {
    let with = |pattern: &str| format!("%token X /{pattern}/\nS -> X");
    let (long, short) = (with("(a|b)*abb"), with("(a|b)*ab"));
    diff(&long, &short, &[]).says(0, &["not the same inputs", "X matches \"ab\" only in two"]);
    let ran = diff(&long, &short, &["--exact", "--json"]);
    assert_eq!(
        ran.json()["patterns"],
        json!([{"terminal": "X", "text": "ab", "only_in": "second"}])
    );
    assert_eq!(ran.status, 1);
    diff(&with("a(ba)*"), &with("(ab)*a"), &["--exact"]).says(0, &["the same sentences"]);
    diff(&with("a*"), &with("a+"), &["--exact"]).says(0, &["the same sentences"]);
    diff(&with(r"\pL"), &with("[A-Za-z]"), &["--exact"]).says(1, &["\"ª\" only in one"]);
}

#[test]
fn diff_finds_a_sentence_that_gets_another_tree() {
    let with = |levels: &str| format!("{levels}\nE -> E + E | E * E | n");
    let (usual, swapped) = (with("%left +\n%left *"), with("%left *\n%left +"));
    diff(&usual, &swapped, &[]).says(0, &["one n + ‹n * n› two ‹n + n› * n"]);
    let ran = diff(&usual, &swapped, &["--exact", "--json"]);
    assert_eq!(
        (&ran.json()["trees"], ran.status),
        (&json!({"tokens": ["n", "+", "n", "*", "n"]}), 1)
    );
    let layered = "Sum -> Sum + Product | Product\nProduct -> Product * Atom | Atom\nAtom -> n";
    let ran = diff(&usual, layered, &["--exact", "--json"]);
    assert_eq!((&ran.json()["trees"], ran.status), (&json!(null), 0));
}

#[test]
fn diff_pairs_tokens_that_were_guessed_alike() {
    let (small, capital) = ("S -> id = num", "S -> ID = NUM");
    diff(small, capital, &["--auto", "--exact"])
        .says(0, &["the same sentences", "guess: %token ID"]);
    diff(small, capital, &[]).says(1, &["only one has id num"]);
}
