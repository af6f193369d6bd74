//! Tokens that are guessed or declared, and what is said where they are neither.

use crate::shell::{Shell, run_on};

const SUMS: &str = "E -> F R\nR -> + F R | ε\nF -> ( E ) | id | num\n";

#[test]
fn a_script_gets_no_guess_but_is_told_of_one() {
    run_on(SUMS, &["parse", "g", "-e", "a + 1"])
        .says(1, &["id matches only the text \"id\"", "--auto guesses the tokens, and accepts"]);
    run_on(SUMS, &["parse", "g", "-e", "id + 1 + + 2"])
        .says(1, &["num matches only", "gets to 1:10"]);
    run_on(SUMS, &["compare", "g", "-e", "id // sum"])
        .says(1, &["no %skip line passes over \"// sum\""]);
    assert!(!run_on(SUMS, &["parse", "g", "-e", "id + + id"]).err.contains("--auto"));
}

#[test]
fn a_skip_that_has_displaced_white_space_is_named() {
    run_on("%skip /#.*/\nS -> a b", &["parse", "g", "-e", "a b"])
        .says(1, &["%skip /#.*/ has taken the place of white space", "--auto"]);
}

#[test]
fn a_guess_is_told_and_changes_no_more_than_it_has_to() {
    let ran = run_on(SUMS, &["parse", "g", "-e", "id + 12", "--auto", "--json"]);
    assert_eq!(ran.err, "guess: %token num /[0-9]+(\\.[0-9]+)?/\n");
    assert_eq!(ran.json()["guesses"].as_array().unwrap().len(), 1);
    assert_eq!(run_on(SUMS, &["parse", "g", "-e", "id + num", "--auto"]).err, "");
}

#[test]
fn a_guess_never_overrides_a_declaration() {
    let grammar = format!("%token id /[a-c]/\n{SUMS}");
    run_on(&grammar, &["parse", "g", "-e", "a + 1 + z", "--auto"])
        .says(1, &["lexical error at (1, 9)"]);
}

#[test]
fn an_error_says_when_a_tie_or_a_longer_match_took_the_token() {
    let grammar = "S -> \"0\" x | if NUMBER | IDENT IDENT";
    run_on(grammar, &["parse", "g", "-e", "if 0"])
        .says(1, &["\"0\" would do for NUMBER, but fixed text wins a tie"]);
    run_on("S -> if IDENT", &["parse", "g", "-e", "ifx"])
        .says(1, &["the longest match takes \"ifx\" whole, and with it \"if\""]);
}

#[test]
fn a_lexical_error_is_not_blamed_on_a_pick() {
    let ran = run_on("S -> a b | a c", &["parse", "g", "-e", "a ?", "--json"]);
    assert_eq!((ran.status, ran.json().get("warning")), (1, None));
}

#[test]
fn a_token_takes_the_place_of_a_rule_and_of_the_rules_that_only_it_used() {
    let grammar =
        "S -> name = sign\nname -> l name | l\nl -> a | b | sign\nsign -> +\n%token name /[a-z]+/";
    let json = run_on(grammar, &["check", "g", "--json"]).json();
    assert_eq!(json["nonterminals"], serde_json::json!(["S", "sign"]));
    run_on(grammar, &["parse", "g", "-e", "xyz = +"]).says(0, &["accepted"]);
}

#[test]
fn a_name_that_is_used_bare_is_still_a_keyword_in_quotes() {
    run_on("%token id /[a-z]+/\nS -> 'id' id", &["parse", "g", "-e", "x y"])
        .says(1, &["expected \"id\""]);
}

#[test]
fn line_ends_are_tokens_only_after_a_token() {
    let grammar = "%newline NL\n%skip /[ ]+|#.*/\nS -> go NL S | ε";
    let ran = run_on(grammar, &["parse", "g", "-e", "# a\n\ngo # b\n\n  go", "--show", "tokens"]);
    let names: Vec<_> = ran.out.lines().filter_map(|line| line.split_whitespace().nth(1)).collect();
    assert_eq!((ran.status, names), (0, vec!["go", "NL", "go", "NL", "$"]));
}

#[test]
fn a_rule_that_matches_the_end_for_ever_is_stopped() {
    run_on("%eof EOF\nS -> EOF S", &["parse", "g", "-e", ""]).says(1, &["without reading a token"]);
}

#[test]
fn what_comes_after_the_part_that_is_looked_at_is_guessed_by_name() {
    let program = "x = 1;\n".repeat(10_000) + "IF y = \"a\" + 2;\n";
    let grammar = "P -> S P | ε\nS -> TK_ID ASSIGN E SEMI | TK_IF S\nE -> NUM | STRING PLUS E";
    let shell = Shell::new().with("g", grammar).with("p", program);
    shell.run(&["parse", "g", "p", "--auto"]).says(0, &["accepted"]);
}

#[test]
fn a_start_rule_can_be_asked_for() {
    run_on(SUMS, &["parse", "g", "-e", "+ id", "--start", "R"]).says(0, &["accepted"]);
    run_on(SUMS, &["parse", "g", "-e", "", "--start", "Q"]).says(2, &["Q has no rule"]);
}

#[test]
fn one_place_teaches_a_sign_if_no_other_token_makes_the_parse_whole() {
    let grammar = "S -> while ( E QQ E ) do\nE -> id | E + id";
    run_on(grammar, &["parse", "g", "-e", "while (a < b) do", "--auto"]).says(0, &["QQ"]);
    run_on(grammar, &["parse", "g", "-e", "while (a < b do", "--auto"]).says(1, &[]);
}

#[test]
fn a_remark_is_a_comment_even_where_its_words_would_do_as_code() {
    let grammar = "L -> ( A ) L | ε\nA -> id A | ε";
    run_on(grammar, &["parse", "g", "-e", "(a b)\n; set a to b\n(c)", "--auto"])
        .says(0, &["%skip"]);
    run_on(grammar, &["parse", "g", "-e", "(a b);\n(c)", "--auto"]).says(1, &["(1, 6)"]);
}

#[test]
fn the_lines_of_tokens_include_the_reading_that_the_input_chose() {
    let (grammar, input) = ("S -> id = num ;\n", "total = 12;");
    let lines = Shell::new().with("g", grammar).run(&["tokens", "g", "-e", input]).out;
    assert!(lines.starts_with("%terminator none\n"), "{lines}");
    let shell = Shell::new().with("g", format!("{grammar}{lines}"));
    shell.run(&["parse", "g", "-e", input]).says(0, &["accepted"]);
    let lines = Shell::new().with("g", grammar).run(&["tokens", "g", "-e", "total = 12"]).out;
    assert!(lines.starts_with("%token "), "{lines}");
}

#[test]
fn an_error_past_the_part_that_was_guessed_from_names_that_limit() {
    let rejected = |lines: usize, last: &str| {
        let shell = Shell::new()
            .with("g", "L -> id = num L | ε")
            .with("in", "x = 1\n".repeat(lines) + last);
        let ran = shell.run(&["parse", "g", "in", "--auto"]);
        assert_eq!(ran.status, 1);
        ran.err
    };
    assert!(rejected(6_000, "// done\n").contains("guessed from the first 32 KiB"));
    assert!(!rejected(10, &"= x = 1\n".repeat(6_000)).contains("32 KiB"));
}
