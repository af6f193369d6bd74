//! `why`, `test`, `diff`, `sample`, and what is handed out.

use serde_json::{Value, json};

use crate::shell::{Shell, project, read, run, run_on};

const ODD: &str = r#"S -> "<script>" a_b "&" | "\\" "$" S "</script>"
a_b -> "_" ( "*" | "|" )*"#;

#[test]
fn why_gives_the_chain_or_what_was_looked_at() {
    run(&["why", "expr", "Expr", "NUMBER"]).says(
        0,
        &[
            "NUMBER is in FIRST(Expr)",
            "Expr ⇒ Term Expr' ⇒ Factor Term' Expr' ⇒ NUMBER Term' Expr'",
        ],
    );
    run(&["why", "expr", "Expr", "+"])
        .says(0, &["is empty", "+ is not in FOLLOW(Expr): 7 Factor → ( Expr ) after Expr comes )"]);
    run(&["why", "url", "search_1", "/"]).says(0, &["on slash is empty"]);
    run(&["why", "expr", "Trem"]).says(2, &["did you mean Term?"]);
    run_on("S -> A A\nA -> B | ε\nB -> ε", &["why", "g", "S", "eps"]).says(0, &["S ⇒ A A ⇒ A ⇒ ε"]);
    // One link further out, but two fewer in all.
    let grammar = "S -> A X | B t\nB -> A\nA -> a\nX -> Y\nY -> Z\nZ -> t";
    run_on(grammar, &["why", "g", "A", "t"]).says(0, &["S ⇒ B t ⇒ A t"]);
}

#[test]
fn test_judges_by_the_language_and_goes_on_past_an_unreadable_grammar() {
    let shell = Shell::new()
        .with("left", "S -> S a | a\n%accept \"a\" \"a a a\"\n%reject \"\"")
        .with("broken", "%token x /(/\nS -> x")
        .with("loose", "S -> a S | ε")
        .with("empty", "");
    shell.run(&["test", "left"]).says(0, &["left 3/3 no"]);
    let arguments = ["test", "broken", "left", "loose", "--reject", "empty"];
    shell.run(&arguments).says(
        1,
        &["can't be read", "left 4/4", "loose 0/1", "empty should be rejected, but is accepted"],
    );
    let lines = shell.run(&[&arguments[..], &["--json"]].concat()).json_lines();
    assert_eq!(
        lines
            .iter()
            .map(|value| json!([value["error"].is_string(), value["failed"]]))
            .collect::<Value>(),
        json!([[true, 0], [false, 0], [false, 1]])
    );
    shell.run(&["test", "loose"]).says(2, &["nothing to test"]);
    assert!(shell.run(&["fix", "left"]).out.contains("%reject \"\""));
}

#[test]
fn test_guesses_tokens_only_with_auto() {
    let shell = Shell::new().with("g", "S -> id = num").with("good", "x = 1").with("bad", "x = y");
    let arguments = ["test", "g", "--accept", "good", "--reject", "bad"];
    shell.run(&arguments).says(1, &["1/2", "--auto"]);
    shell.run(&[&arguments[..], &["--auto"]].concat()).says(0, &["2/2"]);
}

#[test]
fn diff_finds_one_slip_in_a_language() {
    let course = read("tests/programs/course.txt");
    let shell =
        Shell::new().with("a", &course).with("b", course.replace("-> , expr rest", "-> , expr"));
    let found = shell.run(&["diff", "b", "a", "--json"]);
    let tokens: Vec<_> = "fun id ( ) { id ( id , id , id ) ; }".split(' ').collect();
    assert_eq!(
        (found.status, &found.json()["only_in"], &found.json()["tokens"]),
        (1, &json!("second"), &json!(tokens))
    );
    shell.run(&["diff", "a", "a"]).says(0, &["have the same sentences"]);
}

#[test]
fn diff_pairs_terminals_by_spelling_and_claims_no_more_than_it_has_shown() {
    let shell = Shell::new()
        .with("named", "%token PLUS \"+\"\nE -> E PLUS n | n")
        .with("plain", "S -> n R\nR -> + n R | ε")
        .with("more", "E -> E + n | n | - n");
    let unsettled = shell.run(&["diff", "named", "plain", "--json"]).json();
    assert_eq!((&unsettled["differ"], &unsettled["equal"]), (&json!(false), &json!(false)));
    assert!(unsettled["up_to"].as_u64() > Some(12));
    shell
        .run(&["diff", "named", "more"])
        .says(1, &["Only more has", "- n ^ named expects \"n\"", "only more has -"]);
}

#[test]
fn samples_are_seeded_varied_and_accepted_and_can_cover_a_grammar() {
    let sample = |arguments: &[&str]| run(&[&["sample", "pl0"], arguments].concat()).out;
    let (first, covering) = (sample(&["-n", "20"]), sample(&["--cover"]));
    assert_eq!(first.lines().collect::<std::collections::BTreeSet<_>>().len(), 20);
    assert!(first == sample(&["-n", "20"]) && first != sample(&["-n", "20", "--seed", "1"]));
    assert_eq!(
        Shell::new().feed(&["parse", "pl0", "--lines", "--tokens"], sample(&["--tokens"])).status,
        0
    );
    let derived = Shell::new().feed(&["parse", "pl0", "--lines", "--show", "derivation"], covering);
    let used: std::collections::BTreeSet<_> = derived.out.lines().collect();
    assert_eq!(
        (derived.status, used.len()),
        (0, run(&["check", "pl0", "--json"]).json()["productions"].as_array().unwrap().len())
    );
    run_on("S -> a S", &["sample", "g"]).says(2, &["has no sentence"]);
}

#[test]
fn symbols_stay_text_in_each_handout() {
    let parsed = |view, format| {
        run_on(
            ODD,
            &[
                "parse",
                "g",
                "-e",
                r"\ $ <script> _ | & </script>",
                "--show",
                view,
                "--format",
                format,
            ],
        )
    };
    for view in ["trace", "derivation", "forms", "tree"] {
        parsed(view, "latex").says(
            0,
            &[r"a\symbol{95}b", r"\symbol{38}", r"\symbol{92}", r"\symbol{36}", r"\end{document}"],
        );
        parsed(view, "markdown")
            .says(0, &[if view == "tree" { "```text S" } else { r"\<script\> a_b \&" }]);
    }
    let table =
        run_on(ODD, &["check", "g", "--show", "table", "--productions", "--format", "markdown"]);
    table.says(0, &[r"| S → \<script\> a_b \& |"]);
    let svg = run_on(ODD, &["check", "g", "--show", "railroad", "--format", "svg"]).out;
    assert!(
        svg.contains("&lt;script&gt;")
            && !svg.contains("<script")
            && svg.contains("repeat")
            && !svg.contains("a_b_rep")
    );
}

#[test]
fn an_exported_page_holds_the_notes_as_text_and_loads_nothing() {
    let header = json!({"format": "parsestep-recording", "version": 1, "lex": "off", "syn": "off", "k": 1, "tokens": false,
        "grammar": {"name": "</title>", "text": ODD}, "input": {"name": "", "text": "<script> _ &"}});
    let commands = [
        json!({"ms": 0, "command": "note", "text": "</script><b>look"}),
        json!({"ms": 500, "command": "end"}),
    ];
    let shell = Shell::new().with("r", format!("{header}\n{}\n{}\n", commands[0], commands[1]));
    let page = shell.run(&["replay", "r", "--export", "html"]).out;
    assert_eq!(
        (page.matches("</script>").count(), page.contains("<b>"), page.contains("://")),
        (2, false, false)
    );
    let film: Value = serde_json::from_str(
        page.split_once("application/json\">").unwrap().1.split_once("</script>").unwrap().0,
    )
    .unwrap();
    assert_eq!(
        (film["frames"].as_array().unwrap().len(), &film["notes"][1]),
        (3, &json!("</script><b>look"))
    );

    let cast = shell.run(&["replay", "r", "--export", "cast", "--size", "80x24"]).json_lines();
    assert_eq!(
        (&cast[0]["version"], &cast[0]["width"], &cast[4][0]),
        (&json!(2), &json!(80), &json!(0.5))
    );
    let mut terminal = vt100::Parser::default();
    cast[1..].iter().for_each(|event| terminal.process(event[2].as_str().unwrap().as_bytes()));
    let screen = terminal.screen().contents();
    assert!(screen.contains("</script><b>look") && screen.contains("is accepted"), "{screen}");
    assert!(
        run(&["replay", &project("grammars/url-tour.jsonl"), "--export", "html"]).out.len()
            < 100_000
    );
}

#[test]
fn the_help_has_each_command_in_a_group() {
    let (help, page) = (run(&["--help"]).out, run(&["man"]).out);
    let commands: Vec<_> =
        page.lines().filter_map(|line| line.strip_prefix(".SH \"PARSESTEP ")).collect();
    assert!(commands.len() > 12 && help.lines().count() <= 48, "{help}");
    for command in commands {
        assert!(
            help.contains(&format!("\n  {} ", command.trim_end_matches('"').to_lowercase())),
            "{command}"
        );
    }
}
