//! Grading by language, coverage, handouts, and one rewrite at a time.

use serde_json::json;

use crate::shell::{Shell, run, run_on};

#[test]
fn a_folder_is_graded_by_language_with_a_shortest_sentence_for_each_mistake() {
    let shell = Shell::new();
    std::fs::create_dir(shell.path("class")).unwrap();
    let shell = shell
        .with("class/solution.bnf", "S -> a S b | ε")
        .with("class/1.bnf", "S -> a S b | a b")
        .with("class/2.bnf", "S -> a S | S b | ε")
        .with("class/3.bnf", "S -> a T | ε\nT -> S b")
        .with("class/4.bnf", "");
    let args = ["test", "class", "--against", "class/solution.bnf"];
    shell.run(&args).says(
        1,
        &[
            "lacks a sentence",
            "the empty sentence",
            "has a sentence too many",
            "the same",
            "can't be read",
        ],
    );
    let lines = shell.run(&[&args[..], &["--json"]].concat()).json_lines();
    let found = |at: usize| {
        (lines[at]["against"]["only_in"].clone(), lines[at]["against"]["tokens"].clone())
    };
    assert_eq!(
        (lines.len(), found(0), found(1)),
        (4, (json!("first"), json!([])), (json!("second"), json!(["a"])))
    );
    assert_eq!(lines[2]["against"]["differ"], false);
    assert_eq!(shell.run(&["test", "class/3.bnf", "--against", "class/solution.bnf"]).status, 0);
}

#[test]
fn where_no_mistake_is_found_it_says_how_far_it_looked() {
    let shell = Shell::new().with("a", "S -> ( S ) S | ε").with("b", "S -> S ( S ) | ε");
    shell
        .run(&["test", "a", "--against", "b"])
        .says(0, &["the same up to ", "Longer ones may still differ"]);
}

#[test]
fn coverage_names_the_untaken_productions_with_sentences_that_take_them() {
    let rules =
        "E -> E + T | T\nT -> n\n  | ( E )\n  | - T\nU -> u\n%accept \"n + n\"\n%reject \"( n\"\n";
    let marks = run_on(rules, &["test", "g", "--coverage", "--json"]).json();
    assert_eq!((&marks["unused"], &marks["sentences"][2]), (&json!([4, 5, 6]), &json!(null)));
    run_on(rules, &["test", "g", "--coverage"])
        .says(0, &["3 4 T → ( E )", "4 5 T → - T", "none was found"]);
    let more =
        format!("{rules}%accept {}\n%accept {}\n", marks["sentences"][0], marks["sentences"][1]);
    assert_eq!(run_on(&more, &["test", "g", "--coverage", "--json"]).json()["unused"], json!([6]));
}

const LIST: &str = "L -> x R\nR -> , x R | ε\n%example \"x , x\" two items\n";

#[test]
fn a_handout_has_the_grammar_the_sets_or_items_the_table_and_each_trace() {
    let handout = |more: &[&str]| {
        run_on(LIST, &[&["check", "g", "--show", "handout", "--format", "markdown"], more].concat())
    };
    handout(&[]).says(
        0,
        &["## The grammar", "| R | , ε | \\$ |", "| R | | 2 | 3 |", "two items", "| 3 R → ε |"],
    );
    handout(&["--sync", "-e", "x x"]).says(0, &["| L | 1 | | sync |", "sync: "]);
    handout(&["--parser", "slr"])
        .says(0, &["FOLLOW", "| I0 |", "## The SLR(1) table", "reduce 2 R → , x R"]);
    let blank = handout(&["--blank"]);
    blank.says(0, &["R → , x R", "| L \\$ | x , x \\$ | |"]);
    assert!(
        !blank.out.contains("match")
            && !blank.out.contains("| , ε |")
            && !blank.out.contains("| 2 | 3 |"),
        "{}",
        blank.out
    );
    run_on("S -> a", &["check", "g", "--show", "handout"]).says(0, &["-e TEXT adds one"]);
    run(&["check", "expr", "--show", "first", "--blank"]).says(2, &["are for --show handout"]);
}

#[test]
fn a_table_of_nine_columns_stays_whole_on_paper() {
    let rules = "Statement -> identifier Assignment | while Statement | print Statement | begin Statement end\nAssignment -> becomes number | call identifier";
    let page =
        run_on(rules, &["check", "g", "--show", "table", "--productions", "--format", "latex"]).out;
    let widths = page
        .lines()
        .filter(|line| line.starts_with("\\begin{longtable}"))
        .flat_map(|line| line.split("L{").skip(1));
    let points: Vec<f32> =
        widths.map(|rest| rest.split("pt").next().unwrap().parse().unwrap()).collect();
    // Letter paper with margins of 2 cm has 500 points, and the gap between two columns takes 6.4.
    assert!(
        points.len() == 10 && points.iter().map(|width| width + 6.4).sum::<f32>() < 500.0,
        "{page}"
    );
}

#[test]
fn only_the_steps_named_are_done_in_their_order_with_numbered_reasons() {
    let rules = "E -> E + n | E - n | n\nU -> u";
    run_on(rules, &["fix", "g", "--only", "factor"])
        .says(0, &["-> E E' | \"n\"", "U ", "1. factored the prefix E out of E"]);
    run_on(rules, &["fix", "g", "--only", "useless,unit,left-recursion"]).says(
        0,
        &[
            "1. dropped as unreachable: U",
            "2. the step unit found nothing to change",
            "3. removed the left recursion of E",
        ],
    );
    run_on(rules, &["fix", "g", "--only", "none,cnf"]).says(2, &["goes with no other step"]);
}

#[cfg(unix)]
#[test]
#[ignore = "needs pdflatex"]
fn handouts_compile_and_nothing_runs_off_the_page() {
    for arguments in [
        "check expr --show handout --productions --sync",
        "check sums --parser lr1 --show handout --blank",
        "check pl0 --show handout",
        "automaton '[^\"\\\\]*%' --show subsets",
    ] {
        let shell = Shell::new();
        let ran = shell.script(&format!("parsestep {arguments} --format latex -o a.tex; pdflatex -halt-on-error -interaction=nonstopmode a.tex"));
        ran.says(0, &["Output written on a.pdf"]);
        assert!(!ran.out.contains("Overfull"), "{arguments}: {}", ran.out);
    }
}
