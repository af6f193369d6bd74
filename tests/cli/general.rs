//! `-k any`, ambiguity and precedence.

use serde_json::json;

use crate::shell::{run, run_on};

const SUM: &str = "E -> E + E | n";

#[test]
fn a_script_keeps_one_token_of_lookahead_and_is_told_of_more() {
    let grammar = "E -> E + T | T\nT -> id";
    run_on(grammar, &["parse", "g", "-e", "id + id"])
        .says(1, &["left recursion", "--auto looks as far ahead"]);
    run_on(grammar, &["parse", "g", "-e", "id + id", "-k", "any"]).says(0, &["accepted"]);
    run_on(grammar, &["parse", "g", "-e", "a + b", "--auto"]).says(0, &["accepted"]);
    run_on(grammar, &["parse", "g", "-e", "a + b", "--auto", "-k", "1"])
        .says(1, &["left recursion"]);
}

#[test]
fn json_says_whether_an_input_is_ambiguous_or_a_sentence() {
    let parse = |input, k| run_on(SUM, &["parse", "g", "-e", input, "-k", k, "--json"]).json();
    assert_eq!(
        [&parse("n+n", "any")["ambiguous"], &parse("n+n+n", "any")["ambiguous"]],
        [false, true]
    );
    assert_eq!([&parse("n+n", "1")["sentence"], &parse("n+", "1")["sentence"]], [true, false]);
    assert_eq!(run(&["parse", "json", "-e", "[", "--json"]).json().get("sentence"), None);
}

#[test]
fn check_shows_a_shortest_sentence_with_two_trees() {
    assert_eq!(
        run_on(SUM, &["check", "g", "--json"]).json()["ambiguity"],
        json!({"tokens": ["n", "+", "n", "+", "n"], "derivations": [[1, 1, 2, 2, 2], [1, 2, 1, 2, 2]]})
    );
    run(&["check", "dangling-else"]).says(1, &["It is ambiguous", "Where they differ"]);
}

#[test]
fn check_claims_no_more_than_it_has_shown() {
    let check = |grammar| run_on(grammar, &["check", "g"]);
    let gap = check("top -> x gap x | y gap y x\ngap -> y | ε");
    gap.says(1, &["It is LL(2), though not strong LL(2)"]);
    assert!(!gap.out.contains("No lookahead helps"));
    check("E -> E + n | n").says(1, &["No input has two trees; it needs more lookahead"]);
    check("%left +\nE -> E + E | n").says(1, &["With its precedences no input has two trees"]);
    check("S -> a S a | b S b | ε").says(1, &["not settled"]);
    run_on("E -> E + n | n", &["check", "g", "-k", "any"]).says(0, &["No problems found"]);
    run_on(SUM, &["check", "g", "-k", "any"]).says(1, &["ambiguous"]);
}

#[test]
fn lists_that_start_alike_are_shown_to_have_one_tree() {
    // No LR(1) table proves it: the parser would have to choose between X and Y at the first item.
    let lists = [
        "A -> X A | ε\nB -> Y B | ε",
        "A -> C\nC -> X A | ε\nB -> D\nD -> Y B | ε",
        "A -> X A | X\nB -> Y B | Y",
    ];
    for lists in lists {
        let check =
            |ends: &str| run_on(&format!("{ends}\n{lists}\nX -> a\nY -> a"), &["check", "g"]);
        check("S -> A x | B y").says(1, &["No input has two trees"]);
        check("S -> A x | B x").says(1, &["It is ambiguous"]);
    }
    run(&["check", "url-as-specified"]).says(1, &["No input has two trees"]);
}

#[test]
fn decisions_are_listed_by_their_longest_look() {
    let ran =
        run(&["parse", "left-recursive", "-e", "1 * 2 + 3", "-k", "any", "--show", "decisions"]);
    let looks: Vec<_> =
        ran.out.lines().skip(1).map(|line| line.split("  ").next().unwrap()).collect();
    assert_eq!(looks, ["6 tokens", "4 tokens"], "{}", ran.out);
}

#[test]
fn the_json_tree_has_no_helpers_and_no_empty_nodes() {
    let ran = run_on(
        "L = '(' { I } ')' O .\nI = 'x' .\nO = .",
        &["parse", "g", "-e", "(\nx)", "--show", "tree", "--format", "json"],
    );
    let token =
        |text, line, column| json!({"token": text, "text": text, "line": line, "column": column});
    let children = json!([token("(", 1, 1), {"rule": "I", "children": [token("x", 2, 1)]}, token(")", 2, 2), {"rule": "O", "children": []}]);
    assert_eq!(ran.json(), json!({"rule": "L", "children": children}));
}

#[test]
fn an_input_that_takes_too_much_work_is_refused_naming_the_rule() {
    let input = "n".repeat(1_500);
    run_on("S -> Many\nMany -> Many Many | n", &["parse", "g", "-e", &input, "-k", "any"])
        .says(2, &["limit of 40000000", "the rule Many"]);
}
