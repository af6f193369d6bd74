//! What `check` and `parse` say of the conflicts of a bottom-up table.

use serde_json::json;

use crate::shell::{Ran, Shell, run_on};

fn check(file: &str, text: &str) -> Ran {
    Shell::new().with(file, text).run(&["check", file, "--parser", "lalr"])
}

#[test]
fn a_sentence_is_text_under_the_scanner_beside_the_grammar() {
    let shell = Shell::new()
        .with("g.y", "%token IF ELSE GO\n%%\ns : IF s | IF s ELSE s | GO ;\n")
        .with("g.l", "%%\nwenn return IF;\nsonst return ELSE;\nlos return GO;\n\" \" ;\n");
    shell
        .run(&["check", "g.y"])
        .says(1, &["input wenn wenn los • sonst los", "form IF IF s • ELSE s"]);
    let conflict = &shell.run(&["check", "g.y", "--json"]).json()["lr"]["conflicts"][0];
    assert_eq!(conflict["sentences"], json!([["IF", "IF", "GO", "ELSE", "GO"]]));
}

#[test]
fn advice_is_in_the_terms_of_the_files_own_tool() {
    check("g.y", "%%\ne : e '+' e | 'n' ;")
        .says(1, &["add `%left '+'`. That removes the conflict"]);
    check("g.cup", "terminal N, PLUS;\nnon terminal e;\ne ::= e PLUS e | N ;")
        .says(1, &["`precedence left PLUS;`"]);
    let ply = "import ply.yacc\ndef p_sum(p):\n    'e : e PLUS e'\ndef p_one(p):\n    'e : N'\n";
    check("g.py", ply).says(1, &["`('left', 'PLUS')`"]);
    let antlr = Shell::new().with("G.g4", "grammar G;\ns : 'if' s | 'if' s 'else' s | 'go' ;\n");
    for parser in ["lalr", "ll"] {
        let ran = antlr.run(&["check", "G.g4", "--parser", parser]);
        assert!(
            ran.out.contains("ambiguous")
                && !ran.out.contains("%left")
                && !ran.out.contains("%prec"),
            "{}",
            ran.out
        );
    }
}

#[test]
fn conflicts_are_grouped_by_root_with_the_largest_first() {
    let text = "%%\ns : 'i' s | 'i' s 'o' s | e ;\ne : e '+' e | e '*' e | 'n' ;";
    let roots = "2 roots: 4 conflicts where e may end (line 3) 1 conflict where s may end (line 2)";
    check("g.y", text).says(1, &[roots, "removes 4 of the 5 conflicts"]);
}

#[test]
fn what_has_no_effect_on_the_table_gets_a_warning() {
    let text = "%left LOW\n%%\nv : v '|' v %prec LOW | a | b ;\na : 'p' ;\nb : 'p' ;";
    check("g.y", text).says(
        1,
        &[
            "this precedence settles no conflict",
            "its operator \"|\" has none",
            "b → p is never reduced",
        ],
    );
}

#[test]
fn a_parse_names_the_conflict_or_the_precedence_that_decided_it() {
    let parse = |grammar, input| run_on(grammar, &["parse", "g", "--parser", "lalr", "-e", input]);
    let cast = "%%\ne : 'a'\n  | '(' e ')' | '(' 'a' ')' e ;";
    parse(cast, "( a )").says(1, &["the input is a sentence, but at 1:5, conflict 1 (state 4 on \")\", line 2) made the parser shift"]);
    assert!(!parse(cast, "( a").err.contains("conflict"));
    parse("%%\ne : e '+' e | 'n' ;", "n + n + n")
        .says(0, &["more than one tree: at 1:7, conflict 1"]);
    parse("%token X\n%nonassoc '<'\n%%\ne : e '<' e | 'n' ;", "n < n < n")
        .says(1, &["at 1:7, precedence (\"<\" is non-associative, by line 2)"]);
}

#[test]
fn top_down_many_operators_are_shown_ambiguous_and_an_lalr_grammar_unambiguous() {
    let operators = "E -> E op E | id | num | str | ( E )\nop -> + | - | * | / | % | < | > | <= | >= | == | != | and | or";
    run_on(operators, &["check", "g"]).says(1, &["It is ambiguous"]);
    let language = "P -> P S | S\nS -> id = E ; | if ( E ) S | if ( E ) S else S | while ( E ) S | { P }\n\
                    E -> E + T | E - T | T\nT -> T * F | T / F | F\nF -> id | num | ( E ) | id ( E )";
    run_on(language, &["check", "g"]).says(1, &["It is ambiguous: if ("]);
    run_on("E -> E + T | T\nT -> T * n | n", &["check", "g"]).says(1, &["No input has two trees"]);
}
