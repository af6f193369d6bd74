//! `parse` and `compare`.

use serde_json::json;

use crate::shell::{Shell, run, run_on, set};

#[test]
fn json_gives_the_place_the_exact_expected_set_and_the_repaired_text() {
    let ran = run(&["parse", "url", "-e", "http://w.c?s/a+b", "--syn", "3", "--json"]);
    let (outcome, error) = (ran.json(), &ran.json()["errors"][0]);
    assert_eq!(
        (ran.status, &outcome["verdict"], &outcome["repaired"]),
        (1, &json!("recovered"), &json!("http://w.c?s+b"))
    );
    assert_eq!(
        json!([error["stage"], error["line"], error["column"], error["found"]]),
        json!(["parser", 1, 13, "slash"])
    );
    assert_eq!(set(&error["expected"]), "$ letter number plus");
}

#[test]
fn a_rejection_shows_the_line_and_how_far_the_input_matched() {
    let ran = run(&["parse", "json", "-e", "[\"é字\",\n \"ж\" 2]"]);
    ran.says(
        1,
        &["syntax error at (2, 6)", "2 | \"ж\" 2]", "matched so far (4 tokens)", "rejected"],
    );
    run(&["parse", "url", "-e", "htttp://a"]).says(1, &["lexical error at (1, 4)"]);
}

#[test]
fn a_repair_reads_as_a_suggestion() {
    run(&["parse", "json", "-e", "[1 2]", "--syn", "repair"])
        .says(1, &["^ insert `,` before `2`", "[1, 2]"]);
}

#[test]
fn a_rejection_after_a_pick_warns_of_it() {
    run(&["parse", "assignment", "-e", "f(x);"]).says(
        1,
        &["choice of production 3", "the input is a sentence", "led the parser to a dead end"],
    );
}

#[test]
fn a_grammar_without_a_sentence_says_so() {
    run_on("S -> (S) a", &["parse", "g", "-e", "a"]).says(1, &["g:1:1", "S derives no sentence"]);
}

#[test]
fn each_view_is_the_one_worked_by_hand() {
    let view = |what| run_on("S -> ( S ) S | ε", &["parse", "g", "-e", "()", "--show", what]).out;
    assert_eq!(view("tokens"), "1:1     (  \"(\"\n1:2     )  \")\"\n1:3     $\n");
    assert_eq!(view("derivation"), "1 S → ( S ) S\n2 S → ε\n2 S → ε\n");
    assert_eq!(view("tree"), "S\n├─ (\n├─ S\n│  └─ ε\n├─ )\n└─ S\n   └─ ε\n");
    let trace = [
        "stack      input  action",
        "S $        ( ) $  1 S → ( S ) S",
        "( S ) S $  ( ) $  match (",
        "S ) S $    ) $    2 S → ε",
        ") S $      ) $    match )",
        "S $        $      2 S → ε",
        "$          $      accepted",
    ];
    assert_eq!(view("trace").lines().collect::<Vec<_>>(), trace);
    let dot = view("dot");
    let edges: Vec<_> = dot.lines().filter(|line| line.contains("->")).map(str::trim).collect();
    assert_eq!(
        edges,
        ["n1 -> n2;", "n1 -> n3;", "n3 -> n4;", "n1 -> n5;", "n1 -> n6;", "n6 -> n7;"]
    );
    assert!(dot.contains("ordering=out"));
}

#[test]
fn the_views_of_a_repaired_input_are_those_of_its_repaired_text() {
    let derivation =
        |text| run(&["parse", "json", "-e", text, "--syn", "repair", "--show", "derivation"]).out;
    assert_eq!(derivation(r#"["a": 1, "b": 2}"#), derivation(r#"{"a": 1, "b": 2}"#));
}

#[test]
fn views_of_a_deep_input_grow_in_step_with_it() {
    for view in ["trace", "derivation", "tree", "dot"] {
        let size = |depth| {
            Shell::new()
                .feed(&["parse", "json", "--show", view], "[".repeat(depth) + &"]".repeat(depth))
                .out
                .len()
        };
        let (small, large) = (size(100), size(1_000));
        assert!(small * 9 < large && large < small * 13, "{view}: {small} and {large} bytes");
    }
}

#[test]
fn lines_are_parsed_apart_and_keep_their_numbers() {
    let ran = Shell::new().feed(&["parse", "expr", "--lines"], "a\r\nb +\r\nc");
    assert_eq!(ran.out, "accepted   a\nrejected   b +\naccepted   c\n");
    ran.says(1, &["syntax error at (2, 4)"]);
}

#[test]
fn tokens_can_be_given_by_name() {
    run(&["parse", "url", "--tokens", "-e", "http letter dot number"]).says(0, &["accepted"]);
    run(&["parse", "url", "--tokens", "-e", "http leter"])
        .says(1, &["\"leter\", which names no terminal"]);
}

#[test]
fn compare_has_a_row_for_each_pair_of_modes() {
    let ran = run(&["compare", "url", "-e", "ftp:/ann@files.fr", "--json"]);
    let rows = ran.json_lines();
    let row = |lex: &str, syn: &str| {
        rows.iter().find(|row| row["lex"] == lex && row["syn"] == syn).unwrap()
    };
    assert_eq!(
        (ran.status, rows.len(), &row("off", "phrase")["verdict"]),
        (1, 15, &json!("rejected"))
    );
    let mended = json!({"lex": "insert", "syn": "phrase", "verdict": "recovered", "errors": 2, "tokens_lost": 0, "repaired": "ftp://ann@files.fr/"});
    assert_eq!(row("insert", "phrase"), &mended);
}

#[test]
fn text_from_the_user_never_reaches_the_terminal_as_controls() {
    let grammar = "%token any /[^!]+/\nS -> any \"\\x1b[2J\" | \"!\x07\"";
    let input = "\x1b]0;x\x07\u{9b}\u{202e}!\x1b";
    for args in [
        &["parse", "g", "-e", input][..],
        &["compare", "g", "-e", input],
        &["check", "g"],
        &["fix", "g"],
        &["check", input],
    ] {
        let extras: &[&[&str]] = match args[0] {
            "parse" => &[
                &[],
                &["--json"],
                &["--show", "trace"],
                &["--show", "tree"],
                &["--show", "dot"],
                &["--show", "tokens"],
            ],
            _ => &[&[]],
        };
        for extra in extras {
            let ran = run_on(grammar, &[args, extra].concat());
            let all = ran.out + &ran.err;
            assert!(
                !all.is_empty() && !all.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']),
                "{args:?} {extra:?}: {all:?}"
            );
        }
    }
}

#[test]
fn ascii_mode_adds_nothing_beyond_ascii() {
    for args in [
        &["parse", "expr", "-e", "(a", "--show", "tree"][..],
        &["check", "dangling-else"],
        &["check", "expr", "--show", "table"],
    ] {
        assert!(!run(args).out.is_ascii());
        assert!(run(&[args, &["--ascii"]].concat()).out.is_ascii());
    }
}

#[test]
fn a_slip_gets_a_suggestion() {
    run(&["chekc", "expr"]).says(2, &["did you mean check?"]);
    run(&["parse", "jsno", "-e", "1"]).says(2, &["did you mean json?"]);
    run(&["parse", "json", "-e", "1", "--syn", "panik"]).says(2, &["did you mean panic?"]);
    run(&["parse", "json", "-e", "1", "--lex", "3"]).says(2, &["mode of the parser"]);
}

#[test]
fn without_a_terminal_the_debugger_points_to_parse() {
    run(&["url", "-e", "x"]).says(2, &["needs a terminal", "parsestep parse url"]);
    run(&[]).says(2, &["parsestep parse"]);
}

#[test]
fn a_slip_on_the_command_line_is_answered_with_what_was_meant() {
    run(&["parse", "expr", "a + b"]).says(2, &["write -e 'a + b'"]);
    run(&["chekc", "expr", "--json"]).says(2, &["did you mean check?"]);
    run(&["prase", "expr", "in.txt", "--show", "tree"]).says(2, &["did you mean parse?"]);
    let fixed = run(&["fix", "left-recursive", "--ascii"]).out;
    assert!(fixed.is_ascii());
    crate::shell::run_on(&fixed, &["parse", "g", "-e", "1 + 2"]).says(0, &["accepted"]);
}

#[test]
fn of_a_repaired_program_only_the_changed_lines_are_shown() {
    let files = ["course.txt", "sort.txt"]
        .map(|name| crate::shell::project(&format!("tests/programs/{name}")));
    let parsed = run(&["parse", &files[0], &files[1], "--auto", "--syn", "repair"]);
    parsed.says(1, &["data[i] = data[j];", "print (data[i] * 2);"]);
    let compared = run(&["compare", &files[0], &files[1], "--auto"]);
    assert!(!parsed.out.contains("Sorts ten") && !compared.out.contains("Sorts ten"));
    compared.says(1, &["data[i] = data[j];"]);
}
