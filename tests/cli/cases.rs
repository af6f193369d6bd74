//! The cases in `tests/cases`, and others whose answers were worked out by hand.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::shell::{Shell, project, read, run, run_on, set};

fn rows(path: &str) -> Vec<Vec<String>> {
    read(path).lines().map(|line| line.split('\t').map(String::from).collect()).collect()
}

fn verdicts(shell: &Shell, grammar: &str, inputs: &[&str]) -> Vec<Value> {
    let ran = shell.feed(&["parse", grammar, "--lines", "--json"], inputs.join("\n") + "\n");
    ran.json_lines().iter().map(|outcome| outcome["verdict"].clone()).collect()
}

#[test]
fn each_url_has_its_verdict_and_repaired_text_under_each_pair_of_modes() {
    let (rows, mut by_modes) = (rows("tests/cases/url.tsv"), BTreeMap::<_, Vec<_>>::new());
    rows[1..].iter().for_each(|row| by_modes.entry((&row[1], &row[2])).or_default().push(row));
    let mut checked = 0;
    for ((lex, syn), rows) in by_modes {
        let inputs: String = rows.iter().map(|row| format!("{}\n", row[0])).collect();
        let ran = Shell::new()
            .feed(&["parse", "url", "--lines", "--json", "--lex", lex, "--syn", syn], inputs);
        for (row, outcome) in rows.iter().zip(ran.json_lines()) {
            assert_eq!(outcome["verdict"], row[3], "{row:?}");
            assert_eq!(outcome["repaired"].as_str().unwrap_or_default(), row[4], "{row:?}");
            checked += 1;
        }
    }
    assert_eq!(checked, 414);
}

#[test]
fn the_url_table_has_its_72_cells_and_no_others() {
    let (rows, mut table, mut cells) = (rows("tests/cases/url-table.tsv"), json!({}), 0);
    for row in &rows[1..] {
        for (terminal, number) in
            rows[0].iter().zip(row).skip(1).filter(|(_, number)| !number.is_empty())
        {
            table[&row[0]][terminal] = json!([number.parse::<u32>().unwrap()]);
            cells += 1;
        }
    }
    assert_eq!(cells, 72);
    for grammar in ["url".into(), project("tests/cases/url.bnf")] {
        assert_eq!(run(&["check", &grammar, "--json"]).json()["table"], table);
    }
}

const REGEXES: [&str; 5] =
    ["", "((abc*b|a)*ab(aa|b*)b)*", "a**|ab|(fm*)*da", "a*b(c)", "(a|bc**(ds))"];
const NO_REGEXES: [&str; 6] = ["()", "(abc", "(ab41c|s", "*(ac", "(a||d)", ")()()"];

#[test]
fn the_regex_grammar_has_its_sets_and_its_samples() {
    let check = run(&["check", "regex", "--json"]).json();
    for (rule, first, follow) in [
        ("S", "( char", "$"),
        ("Or", "( char", "$ )"),
        ("Or'", "|", "$ )"),
        ("And", "( char", "$ ) |"),
        ("And'", "( char", "$ ) |"),
        ("St", "( char", "$ ( ) char |"),
        ("St'", "*", "$ ( ) char |"),
        ("C", "( char", "$ ( ) * char |"),
    ] {
        assert_eq!(
            [set(&check["first"][rule]), set(&check["follow"][rule])],
            [first, follow],
            "{rule}"
        );
    }
    assert_eq!(set(&check["nullable"]), "And' Or' S St'");
    assert_eq!(verdicts(&Shell::new(), "regex", &REGEXES), ["accepted"; 5]);
    assert_eq!(verdicts(&Shell::new(), "regex", &NO_REGEXES), ["rejected"; 6]);
}

#[test]
fn the_textbook_grammars_open_as_typed() {
    for (grammar, sentence, other) in [
        ("S=B\"2\"\nB=\"0\"|\"1\"", "02", "20"),
        ("S=TR\nR=e|+TR|-TR\nT=(S)|a|b", "a+(b-a)", "a+e"),
        ("E=TA\nA=+TA|e\nT=FD\nD=*FD|e\nF=(E)|i", "i+i*i", "i+*i"),
    ] {
        assert_eq!(run_on(grammar, &["check", "g", "--json"]).json()["ll1"], true);
        assert_eq!(
            verdicts(&Shell::new().with("g", grammar), "g", &[sentence, other]),
            ["accepted", "rejected"]
        );
    }
}

#[test]
fn the_course_grammars_have_their_verdicts_and_derivations() {
    let rows = rows("tests/cases/course/expected.tsv");
    assert_eq!(rows.len(), 24);
    for row in &rows[1..] {
        let [grammar, sample] =
            ["bnf", "txt"].map(|end| project(&format!("tests/cases/course/{}.{end}", row[0])));
        assert_eq!(run(&["check", &grammar]).status == 0, row[1] == "yes", "{row:?}");
        let parse = run(&["parse", &grammar, &sample, "--show", "derivation", "-k", "2"]);
        assert_eq!(parse.status == 0, row[2] == "yes", "{row:?}");
        if row[1] == "yes" {
            let numbers: Vec<_> =
                parse.out.lines().filter_map(|line| line.split(' ').next()).collect();
            assert_eq!(numbers.join(" "), row[3], "{}", row[0]);
        }
    }
}

#[test]
fn the_url_as_specified_has_its_conflict_in_login_and_fix_cures_it() {
    let (shell, grammar) = (Shell::new(), project("tests/cases/url-as-specified.ebnf"));
    let conflicts = shell.run(&["check", &grammar, "--json"]).json()["conflicts"].take();
    assert_eq!(conflicts.as_array().unwrap().len(), 1);
    assert!(conflicts[0]["nonterminal"].as_str().unwrap().starts_with("login"));
    let example = conflicts[0]["example"].as_str().unwrap();
    shell
        .run(&["parse", &grammar, "-e", example, "--show", "trace"])
        .says(1, &["(conflict: the default)"]);
    shell.run(&["fix", &grammar, "-o", "fixed"]).says(0, &[]);
    assert_eq!(
        verdicts(&shell, "fixed", &["telnet://example.com", "telnet://a:b@c:1"]),
        ["accepted"; 2]
    );
}

#[test]
fn small_json_needs_two_tokens_until_it_is_fixed() {
    let [grammar, sample] =
        ["bnf", "txt"].map(|end| project(&format!("tests/cases/course/small-json.{end}")));
    let shell = Shell::new();
    assert_eq!(shell.run(&["check", &grammar, "--json"]).json()["least_k"], 2);
    shell.run(&["check", &grammar, "-k", "2"]).says(0, &["strong LL(2)"]);
    shell.run(&["parse", &grammar, &sample, "-k", "2"]).says(0, &["accepted"]);
    shell.run(&["fix", &grammar, "-o", "fixed"]).says(0, &[]);
    assert_eq!(shell.run(&["check", "fixed", "--json"]).json()["ll1"], true);
    shell.run(&["parse", "fixed", &sample]).says(0, &["accepted"]);
}

#[test]
fn the_left_recursive_regex_grammar_is_ll1_once_fixed() {
    let shell = Shell::new()
        .with("g", read("tests/cases/regex-left-recursive.bnf") + "\n%token char /[a-z]/");
    shell.run(&["check", "g"]).says(1, &["left recursion"]);
    shell.run(&["fix", "g", "-o", "fixed"]).says(0, &["left recursion"]);
    assert_eq!(shell.run(&["check", "fixed", "--json"]).json()["ll1"], true);
    assert_eq!(verdicts(&shell, "fixed", &REGEXES), ["accepted"; 5]);
    assert_eq!(verdicts(&shell, "fixed", &NO_REGEXES), ["rejected"; 6]);
}

#[test]
fn json_is_taken_exactly_as_serde_json_takes_it() {
    let texts = [
        "0",
        "-0",
        "01",
        "-",
        "1.",
        ".5",
        "1e5",
        "1E+5",
        "1e",
        "+1",
        "0x1",
        "1.5e-03",
        "NaN",
        "tru",
        "True",
        "null",
        "[]",
        "[,]",
        "[1,]",
        "[1 2]",
        "{}",
        "{1:2}",
        "{\"a\":1,}",
        "{\"a\"}",
        "\"\"",
        "\"\\u00e9\"",
        "\"\\u00e\"",
        "\"\\x\"",
        "\"\\/\"",
        "\"\t\"",
        "\"\u{7f}字\"",
        "'a'",
        " \t[ ] ",
        "\u{c}[]",
        "\u{a0}1",
        "[] []",
        "",
        "[1]//",
    ];
    let expected = texts.map(|text| {
        if serde_json::from_str::<Value>(text).is_ok() { "accepted" } else { "rejected" }
    });
    assert_eq!(verdicts(&Shell::new(), "json", &texts), expected);
}

#[test]
fn the_json_that_cargo_prints_parses_and_steps() {
    let mut cargo = std::process::Command::new(env!("CARGO"));
    cargo.args([
        "metadata",
        "--no-deps",
        "--offline",
        "--format-version=1",
        "--manifest-path",
        &project("Cargo.toml"),
    ]);
    let metadata = String::from_utf8(cargo.output().unwrap().stdout).unwrap();
    let outcome = Shell::new().feed(&["parse", "json", "--json"], metadata.as_str()).json();
    assert_eq!(outcome["verdict"], "accepted");
    let mut stepped = parsestep::Grammar::bundled("json").unwrap().run(
        &metadata,
        Default::default(),
        Default::default(),
    );
    assert_eq!(outcome["steps"], std::iter::from_fn(|| stepped.step()).count());
}
