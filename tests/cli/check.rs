//! `check`, `fix`, and the commands that describe parsestep itself.

use serde_json::json;

use crate::shell::{Shell, run, run_on};

#[test]
fn json_has_the_fields_of_the_contract() {
    let check = run_on("<S> ::= <B> \"2\"\n<B> ::= \"0\" | ε", &["check", "g", "--json"]).json();
    let expected = json!({
        "start": "S", "ll1": true, "nonterminals": ["S", "B"], "terminals": ["2", "0"], "nullable": ["B"],
        "productions": [
            {"number": 1, "lhs": "S", "rhs": ["B", "2"]},
            {"number": 2, "lhs": "B", "rhs": ["0"]},
            {"number": 3, "lhs": "B", "rhs": []},
        ],
        "first": {"S": ["2", "0"], "B": ["0"]}, "follow": {"S": ["$"], "B": ["2"]},
        "table": {"S": {"2": [1], "0": [1]}, "B": {"2": [3], "0": [2]}}, "conflicts": [],
    });
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(field, value)| assert_eq!(&check[field], value, "{field}"));
}

#[test]
fn a_conflict_has_its_kind_its_rivals_an_input_and_a_way_to_see_it() {
    run(&["check", "dangling-else"]).says(
        1,
        &[
            "FIRST/FOLLOW in else_part",
            "3 else_part → else statement",
            "4 else_part → ε",
            "then go else",
            "parsestep dangling-else --conflict 1",
        ],
    );
    run(&["check", "assignment"]).says(1, &["FIRST/FIRST in statement", "-k 2"]);
}

#[test]
fn tsv_cells_are_no_formulas_and_markdown_cells_no_markup() {
    let table = |format| {
        run_on("S -> \"=\" | \"+\" | \"|\"", &["check", "g", "--show", "table", "--format", format])
            .out
    };
    assert!(table("tsv").starts_with("\t'=\t'+\t"), "{}", table("tsv"));
    assert!(table("markdown").contains("\\|"));
}

#[test]
fn the_dfa_can_be_drawn() {
    run(&["check", "json", "--show", "dfa", "--format", "dot"])
        .says(0, &["digraph", "[0-9]", "doublecircle"]);
}

#[test]
fn fix_says_which_conflicts_remain() {
    let ran = run(&["fix", "dangling-else"]);
    ran.says(1, &["conflict remains"]);
    run_on(&ran.out, &["parse", "g", "-e", "if a then go else go"]).says(0, &["accepted"]);
}

#[test]
fn fix_keeps_a_pattern_with_an_escaped_control_character() {
    let fixed = run_on("%token t /\\\x1e+/\nS -> t", &["fix", "g"]).out;
    run_on(&fixed, &["parse", "g", "-e", "\x1e\x1e"]).says(0, &["accepted"]);
}

#[test]
fn a_malformed_grammar_gets_a_located_message() {
    for (grammar, phrases) in [
        ("", &["no rule"][..]),
        ("%token a /(/\nS -> a", &["g:1:"]),
        ("%token a /(?i\u{FEFF}t/\nS -> a", &["g:1:14"]),
        ("%tokn a /a/\nS -> a", &["g:1:1", "did you mean %token?"]),
        ("S -> a\n%start T", &["g:2:8"]),
        ("%ebnf on\nS = \"a\" { \"b\" .", &["g:2:9"]),
    ] {
        run_on(grammar, &["check", "g"]).says(2, phrases);
    }
}

#[test]
fn a_thousand_productions_are_checked() {
    let rule = |at: usize| {
        format!(
            "R{at} -> t{} R{} | u{} R{} v | w | ε\n",
            at % 50,
            (at + 1) % 250,
            at % 40,
            at * 7 % 250
        )
    };
    let check = run_on(&(0..250).map(rule).collect::<String>(), &["check", "g", "--json"]).json();
    assert_eq!(
        (check["productions"].as_array().unwrap().len(), &check["ll1"]),
        (1_000, &json!(true))
    );
}

#[test]
fn every_listed_grammar_can_be_checked() {
    let list = run(&["list"]).out;
    let names: Vec<_> = list.lines().filter_map(|line| line.split(' ').next()).collect();
    let ll1: Vec<_> = names
        .iter()
        .copied()
        .filter(|name| Shell::new().run(&["check", name, "--json"]).json()["ll1"] == true)
        .collect();
    assert_eq!((names.len(), ll1), (13, vec!["url", "expr", "regex", "json", "pl0"]));
}

#[test]
fn help_completions_and_the_manual_page_know_the_commands() {
    run(&["--help"]).says(0, &["Examples:", "replay"]);
    run(&["completions", "bash"]).says(0, &["--verify", "repair"]);
    run(&["man"]).says(0, &[".TH parsestep", "PARSESTEP COMPARE"]);
}

#[test]
fn a_doubt_about_the_reading_comes_before_the_verdict() {
    let ran = run_on("S -> a S", &["check", "g"]);
    assert!(
        ran.out.starts_with("This may not be the grammar that was meant: it derives no sentence")
    );
    assert!(run_on("S -> a S | b", &["check", "g"]).out.starts_with("g is LL(1)."));
}

#[test]
fn json_tells_a_terminal_from_a_rule_of_its_name() {
    let report = run_on("kind -> 'value' value\nvalue -> 'x'", &["check", "g", "--json"]).json();
    assert_eq!(report["rhs_kinds"][0], json!(["terminal", "nonterminal"]));
}

#[test]
fn the_input_settles_a_reading_that_is_in_doubt() {
    let grammar = "S -> a A B ;\nA -> b A | ε\nB -> c B | e";
    run_on(grammar, &["parse", "g", "-e", "a b c ;", "--auto"]).says(0, &["%epsilon e"]);
    assert_eq!(run_on(grammar, &["parse", "g", "-e", "a c e ;", "--auto"]).status, 0);
}

#[test]
fn a_quoted_sign_that_is_read_as_the_empty_string_gets_a_warning() {
    let grammar = "S -> a S | \"λ\"\n";
    run_on(grammar, &["check", "g"]).says(0, &["λ is read as the empty string", "%epsilon none"]);
    run_on(&format!("{grammar}%epsilon none"), &["parse", "g", "-e", "aλ"]).says(0, &["accepted"]);
}
