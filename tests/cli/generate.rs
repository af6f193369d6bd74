//! `generate` as a command. The library's tests hold what it writes to the machine.

use crate::shell::{Shell, project, run, run_on};

#[test]
fn it_writes_the_same_file_each_time_and_names_a_java_class_after_it() {
    let shell = Shell::new();
    shell.run(&["generate", "pl0", "--to", "java", "-o", "Zero.java"]).says(0, &[]);
    assert_eq!(
        shell.file("Zero.java").replace("Zero", "Parser"),
        run(&["generate", "pl0", "--to", "java"]).out
    );
    for name in ["my-parser.java", "Token.java", "class.java"] {
        shell
            .run(&["generate", "pl0", "--to", "java", "-o", name])
            .says(2, &["try -o Parser.java"]);
    }
}

#[test]
fn tokens_are_guessed_from_a_program_and_without_one_that_is_offered() {
    let [grammar, program] =
        ["course.txt", "sort.txt"].map(|name| project(&format!("tests/programs/{name}")));
    run(&["generate", &grammar, &program, "--to", "python"])
        .says(0, &["guess: %token id", ", \"id\" "]);
    run(&["generate", &grammar, "--to", "python"]).says(0, &["name a program", ", '\"id\"'"]);
}

#[test]
fn a_refusal_names_the_rule_and_what_to_try_and_writes_nothing() {
    let shell = Shell::new().with("g", "S -> E\nE -> E + E | n");
    shell
        .run(&["generate", "g", "--to", "rust", "-o", "p.rs"])
        .says(2, &["E is ambiguous", "g:2:", "%left"]);
    assert!(!shell.path("p.rs").exists());
    run_on("S -> A b | B c\nA -> a\nB -> a", &["generate", "g", "--to", "rust", "-k", "1"])
        .says(2, &["S can't choose", "without -k"]);
    run(&["generate", "dangling-else", "--to", "rust"]).says(0, &["else_part goes to the nearest"]);
}

#[test]
fn two_ways_to_the_same_tokens_are_refused_for_what_they_are() {
    for (grammar, why) in [
        ("S -> a b | c | a b", "it has S → a b twice"),
        ("S -> a | a B\nB -> b | ε", "S → a and S → a B can match the same tokens"),
        ("S -> ε | B\nB -> b | ε", "two of its alternatives can vanish"),
    ] {
        Shell::new().with("g", grammar).run(&["generate", "g", "--to", "python"]).says(2, &[why]);
    }
}
