//! What stands after a rule's symbols.

use super::*;

fn rules(tail: &str) -> String {
    format!("list -> item list | end\nitem -> let id = value{tail}\nvalue -> id | num | neg value")
}

#[test]
fn a_short_comment_is_told_by_its_gap() {
    for marker in ["//", "#", "--", ";", "%"] {
        for gap in ["   ", "\t"] {
            for words in ["ok", "x + y", "For a list"] {
                reads_like(&rules(&format!("{gap}{marker} {words}")), &rules(""));
            }
        }
    }
    reads_like(&rules("   #For a list of one"), &rules(""));
    reads_like(&rules(" // ok"), &rules(""));
}

#[test]
fn a_marker_among_symbols_stays_a_terminal() {
    for tail in [" // value", "   ; list", " -- id", " -- b"] {
        let read = shown(&grammar(&rules(tail)));
        assert!(read.contains(&format!("'{}'", tail.split_whitespace().next().unwrap())), "{read}");
        assert!(!warns(&rules(tail), "comment"));
    }
}

#[test]
fn a_marker_with_little_after_it_gets_a_warning() {
    assert!(warns(&rules(" # x"), "looks like a comment"));
}

#[test]
fn a_remark_needs_no_marker() {
    for tail in [
        " (done)",
        " ✓",
        " ✔️",
        " TODO",
        "    DONE",
        " (not there yet)",
        "   (later)",
        " <-- mend this",
    ] {
        is_mended(&rules(tail), &rules(""), "a remark");
    }
}

#[test]
fn symbols_at_the_end_are_no_remark() {
    for (tail, last) in [
        (" DONE", "'DONE'"),
        (" (value)", "')'"),
        (" (id num)", "')'"),
        (" (int argc)", "')'"),
        (" <- value", "value"),
    ] {
        assert!(shown(&grammar(&rules(tail))).contains(&format!("{last}; value:")), "{tail}");
    }
}

#[test]
fn productions_may_have_their_numbers_after_them() {
    let clean = "s -> a t\nt -> b t\nt -> c\nt -> d";
    is_mended("s -> a t (1)\nt -> b t (2)\nt -> c (3)\nt -> d (4)", clean, "number");
    is_mended(
        "s -> a t [1]\nt -> b t | e [2]\nt -> c [3]",
        "s -> a t\nt -> b t | e\nt -> c",
        "the number of a production",
    );
}

#[test]
fn what_a_comment_holds_gets_no_warning() {
    assert_eq!(grammar(&rules("   // for now (not for long)")).warnings.len(), 0);
}

#[test]
fn the_equations_of_attributes() {
    let clean = "E -> E + T\nE -> T\nT -> num";
    let beside =
        "E -> E + T    E.val = E1.val + T.val\nE -> T    E.val = T.val\nT -> num\tT.val := num.lex";
    is_mended(beside, clean, "a remark");
    let below = "E -> E + T\n  E[0].val := E[1].val + T.val\n  T.in := E.in\nE -> T\n  E.val := T.val\nT -> num";
    is_mended(below, clean, "the equation of an attribute");
}

#[test]
fn a_column_of_code() {
    let rules = [
        ("s -> IF e s", "Cond(p[2])"),
        ("s -> e SEMI", "Effect()"),
        ("e -> e PLUS t", "Sum(p[1], p[3])"),
        ("e -> t", "same"),
        ("t -> ID", "Var(p[1])"),
    ];
    let text = rules.map(|(rule, code)| format!("{rule:24}{code}")).join("\n");
    is_mended(&text, &rules.map(|(rule, _)| rule).join("\n"), "a column of remarks");
}

#[test]
fn a_hash_before_include_is_a_terminal() {
    let text = "# the head\nunit -> head id\nhead -> # include < id >";
    assert!(shown(&grammar(text)).ends_with("head: '#' 'include' '<' 'id' '>'"));
}

#[test]
fn a_right_side_that_is_all_a_comment_is_told_of() {
    let text = |words| format!("# the head\nunit -> head id\nhead -> # {words}");
    assert!(
        warns(&text("pragma once"), "no right side")
            && !warns(&text("nothing here"), "no right side")
    );
}

#[test]
fn a_ticked_box_is_a_remark() {
    for tail in [" [x]", "    [DONE]"] {
        is_mended(&rules(tail), &rules(""), "a remark");
    }
    assert!(shown(&grammar(&rules(" [id]"))).contains("'[' 'id' ']'"));
}

#[test]
fn the_rule_for_comments_has_their_marks_as_terminals() {
    reads_like(
        "<unit> ::= <comment> <unit> | <text> // the whole file\n<comment> ::= // <text>\n | /* <text> */\n<text> ::= word",
        "<unit> ::= <comment> <unit> | <text>\n<comment> ::= '//' <text> | '/*' <text> '*/'\n<text> ::= word",
    );
    reads_like("comment -> # text #\ntext -> word", "comment -> '#' text '#'\ntext -> word");
}

#[test]
fn an_attribute_may_be_in_capitals() {
    is_mended(
        "K -> p M    K.N = M.N\nM -> q M    M.N = 1\n | ε",
        "K -> p M\nM -> q M | ε",
        "remark",
    );
}

#[test]
fn many_names_after_dots_are_actions_unless_they_start_their_alternatives() {
    let text = "K -> p .OPEN M .CLOSE r .JUMP\nM -> q .PUSH M .POP | ε";
    is_mended(text, "K -> p M r\nM -> q M | ε", "an action symbol");
    let directives = "K -> .WORD n | .BYTE n | .TEXT | .DATA | .ORG n";
    assert!(shown(&grammar(directives)).starts_with("K: '.' 'WORD' 'n';"));
}

#[test]
fn code_between_triple_angles_and_the_labels_that_it_uses_are_passed_over() {
    let code = "\n<<<\n$result = $left->value();\n>>>\n";
    let rules =
        ["<k> ::= <p>(head) <m>(tail)", "<m> ::= <q>(left) <m>(right)", "<m> ::= <r>(last)"];
    let clean = "<k> ::= <p> <m>\n<m> ::= <q> <m>\n<m> ::= <r>";
    is_mended(&(rules.join(code) + code), clean, "the label after a symbol");
}

#[test]
fn each_alternative_may_have_a_probability() {
    is_mended(
        "K -> p M [1.0]\nM -> 'q' [0.5] | 'r' [0.5]",
        "K -> p M\nM -> 'q' | 'r'",
        "probability",
    );
}

#[test]
fn a_fresh_name_after_a_double_arrow_is_a_label() {
    let text = "K -> M '+' K => Add\n | '(' K ')' => Group\nM -> 'q'";
    is_mended_among_signs(text, "K -> M '+' K | '(' K ')'\nM -> 'q'", "label");
}

#[test]
fn what_a_gap_sets_off_in_one_line_is_told_of() {
    let text = |gap, end| format!("K -> p M ;{gap}{end}\nM -> q M r s | t u v w | ε");
    for end in ["* added", "=> READ", "[12]", "R12"] {
        assert!(warns(&text("  ", end), "set off") && !warns(&text(" ", end), "set off"), "{end}");
    }
    assert!(!warns(&text("  ", "q M"), "set off"));
}
