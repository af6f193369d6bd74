//! `--parser`: the cases with known answers, the listings, and what stays as it was for scripts.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use serde_json::json;

use crate::shell::{Shell, read, run};

#[derive(Deserialize)]
struct Cases {
    case: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    file: String,
    text: String,
    least: Option<String>,
    #[serde(flatten)]
    parsers: BTreeMap<String, Answers>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Answers {
    states: Option<usize>,
    conflicts: [usize; 2],
    causes: Vec<String>,
    accepts: Vec<String>,
    rejects: Vec<String>,
    rightmost: BTreeMap<String, Vec<usize>>,
}

#[test]
fn the_cases_have_the_states_conflicts_causes_verdicts_and_derivations_that_are_known() {
    let cases = toml::from_str::<Cases>(&read("tests/cases/faults/bottom-up.toml")).unwrap().case;
    assert!(cases.len() > 10);
    for Case { file, text, least, parsers } in cases {
        let shell = Shell::new().with(&file, text);
        for (parser, answers) in parsers {
            let under = |args: &[&str]| shell.run(&[args, &[&file, "--parser", &parser]].concat());
            let checked = under(&["check", "--json"]);
            let (lr, place) = (&checked.json()["lr"], format!("{file} under {parser}"));
            assert_eq!(
                json!([lr["shift_reduce"], lr["reduce_reduce"]]),
                json!(answers.conflicts),
                "{place}"
            );
            assert_eq!(checked.status, i32::from(answers.conflicts != [0, 0]), "{place}");
            assert!(answers.states.is_none_or(|states| lr["states"] == states), "{place}");
            assert!(least.as_ref().is_none_or(|least| lr["least"] == **least), "{place}");
            let causes = lr["conflicts"]
                .as_array()
                .unwrap()
                .iter()
                .map(|conflict| conflict["cause"].as_str().unwrap());
            let causes = BTreeSet::from_iter(causes.map(String::from));
            assert!(
                answers.causes.is_empty() || causes.iter().eq(&answers.causes),
                "{place}: {causes:?}"
            );
            for (inputs, status) in [(answers.accepts, 0), (answers.rejects, 1)] {
                for input in inputs {
                    assert_eq!(
                        under(&["parse", "-e", &input]).status,
                        status,
                        "{place} on {input}"
                    );
                }
            }
            for (input, numbers) in answers.rightmost {
                let shown = under(&["parse", "-e", &input, "--show", "rightmost"]).out;
                let firsts =
                    shown.lines().filter_map(|line| line.split_whitespace().next()?.parse().ok());
                assert_eq!(firsts.collect::<Vec<usize>>(), numbers, "{place} on {input}");
            }
        }
    }
}

#[test]
fn sums_and_products_get_the_slr_table_of_the_textbook() {
    let table =
        run(&["check", "sums", "--parser", "slr", "--show", "table", "--format", "tsv"]).out;
    let rows: Vec<Vec<&str>> = table.lines().map(|row| row.split('\t').collect()).collect();
    let row = |row: &Vec<&str>| {
        let cell = |name| {
            row[rows[0].iter().position(|column| column.trim_start_matches('\'') == name).unwrap()]
        };
        ["id", "+", "*", "(", ")", "$", "E", "T", "F"].map(cell).join(",")
    };
    let wanted = "s5,,,s4,,,1,2,3 ,s6,,,,acc,,, ,r2,s7,,r2,r2,,, ,r4,r4,,r4,r4,,, s5,,,s4,,,8,2,3 \
                  ,r6,r6,,r6,r6,,, s5,,,s4,,,,9,3 s5,,,s4,,,,,10 ,s6,,,s11,,,, ,r1,s7,,r1,r1,,, \
                  ,r3,r3,,r3,r3,,, ,r5,r5,,r5,r5,,,";
    assert_eq!(rows[1..].iter().map(row).collect::<Vec<_>>().join(" "), wanted);
}

#[test]
fn items_and_the_automaton_come_in_each_format_that_fits() {
    let show = |view, format| {
        run(&["check", "not-slr", "--parser", "lalr", "--show", view, "--format", format])
    };
    show("items", "text").says(0, &["I2 statement → place • = value $ value → place • $"]);
    show("items", "markdown").says(0, &["| state | item | lookaheads |"]);
    show("items", "latex").says(0, &["\\begin{", "\\bullet"]);
    show("automaton", "tsv").says(0, &["I0 place I2"]);
    show("automaton", "dot").says(0, &["digraph", "s0 -> s2 [label=\"place\""]);
    show("items", "dot").says(2, &["--show dfa or automaton"]);
    run(&["check", "sums", "--show", "items"]).says(2, &["add --parser"]);
}

#[test]
fn the_rightmost_derivation_is_the_same_top_down() {
    let shown = |parser| {
        run(&["parse", "expr", "-e", "a*(b+c)", "--show", "rightmost", "--parser", parser]).out
    };
    assert!(shown("ll").lines().count() > 10);
    assert_eq!(shown("ll"), shown("lr1"));
}

#[test]
fn a_top_down_run_says_when_the_files_own_parser_would_differ() {
    let shell = Shell::new().with("g.y", "%%\ne : 'a' | '(' e ')' | '(' 'a' ')' e ;\n");
    shell
        .run(&["parse", "g.y", "-k", "any", "-e", "( a )"])
        .says(0, &["accepted", "--parser lalr"]);
    assert_eq!(shell.run(&["parse", "g.y", "-k", "any", "-e", "( a ) a"]).err, "");
}

#[test]
fn expect_announces_conflicts_and_check_leads_with_the_files_own_parser() {
    let rules = "%%\ne : e '+' e | 'n' ;\n";
    let shell = Shell::new()
        .with("one.y", format!("%expect 1\n{rules}"))
        .with("two.y", format!("%expect 2\n{rules}"));
    shell.run(&["check", "one.y", "--parser", "lalr"]).says(0, &["as %expect announces"]);
    shell.run(&["check", "two.y", "--parser", "lalr"]).says(1, &["where %expect announces 2"]);
    shell.run(&["check", "one.y"]).says(1, &["not LALR(1): 6 states, 1 shift/reduce conflict"]);
}

#[test]
fn too_many_lr1_states_are_refused_with_the_advice_to_use_lalr() {
    // Each of the 150 contexts has its own copy of the 150 states inside x.
    let contexts: Vec<_> = (0..150).map(|n| format!("a{n} x b{n}")).collect();
    let grammar = format!("s -> {}\nx -> {}", contexts.join(" | "), "c ".repeat(150));
    let shell = Shell::new().with("g", grammar);
    shell
        .run(&["check", "g", "--parser", "lr1"])
        .says(2, &["limit of 20000 states", "--parser lalr"]);
    shell.run(&["check", "g", "--parser", "lalr"]).says(0, &["no conflict"]);
}
