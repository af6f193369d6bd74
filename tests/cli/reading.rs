//! Seeing how a file was read, and writing it in the strict notation.

use serde_json::json;

use crate::shell::{run, run_on};

const LOOSE: &str = "# sums\nE -> n R\nR -> + n R | eps\n";

#[test]
fn the_reading_has_a_sign_under_each_piece_and_a_line_of_json_for_it() {
    let marked = run_on(LOOSE, &["check", "g", "--show", "reading"]).out;
    assert!(marked.ends_with("   3  R -> + n R | eps\n      H .. t t N . eee\n"), "{marked}");
    let pieces =
        run_on(LOOSE, &["check", "g", "--show", "reading", "--format", "json"]).json_lines();
    assert_eq!(pieces.len(), 12);
    assert_eq!(pieces[1], json!({"line": 2, "column": 1, "text": "E", "role": "head"}));
}

#[test]
fn the_strict_form_is_its_own_strict_form() {
    let strict = run_on(LOOSE, &["fix", "g", "--only", "none"]).out;
    assert!(strict.ends_with("E -> n R ;\nR -> \"+\" n R | %empty ;\n"), "{strict}");
    assert_eq!(run_on(&strict, &["fix", "g", "--only", "none"]).out, strict);
    run_on(&strict, &["parse", "g", "-e", "n + n"]).says(0, &["accepted"]);
}

#[test]
fn a_comparison_has_each_row_once_and_counts_words_that_fit_no_token() {
    let plain = run(&["compare", "expr", "-e", "a + * b"]);
    plain.says(1, &["There is no lexical error"]);
    assert_eq!(plain.out.matches("panic").count(), 1);
    let rows =
        run_on("S -> \"a\" \"b\"", &["compare", "g", "-e", "a xx yy zz b", "--json"]).json_lines();
    assert_eq!([&rows[0]["tokens_lost"], &rows[5]["tokens_lost"]], [4, 3]);
}
