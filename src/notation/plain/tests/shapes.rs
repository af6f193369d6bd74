//! Rules that are laid out in blocks, columns and paragraphs, and the text around them.

use super::{grammar, is_mended, reads_like, shown, warns};

const LIST: &str = "list -> item list | item\nitem -> 'put' value | 'end'\nvalue -> 'id' | '-' sum\nsum -> value '+' value";

#[test]
fn a_rule_may_be_a_block_in_braces() {
    let block =
        |line: &str| line.replace(" -> ", " {\n    ").replace(" | ", "\n    | ") + "\n}\n\n";
    reads_like(&LIST.lines().map(block).collect::<String>(), LIST);
}

#[test]
fn a_paragraph_may_be_a_name_and_its_alternatives() {
    for end in ["\n\n", "\n;;\n\n"] {
        let paragraph = |line: &str| line.replace(" -> ", "\n").replace(" | ", "\n") + end;
        let clean = LIST.replace('\'', "");
        reads_like(&clean.lines().map(paragraph).collect::<String>(), &clean);
    }
}

#[test]
fn a_label_under_a_lone_left_side_is_an_alternative() {
    let text = "stmts:\nstmt\nstmts stmt\n\nstmt:\nlabelled\njump\n\nlabelled:\nidentifier : stmt\ncase value : stmt\n\n\
        jump:\ngoto identifieropt\nexit\n\nvalue:\nnumber\n- value";
    let clean = "stmts -> stmt | stmts stmt\nstmt -> labelled | jump\nlabelled -> identifier ':' stmt | case value ':' stmt\n\
        jump -> goto identifier? | exit\nvalue -> number | '-' value";
    reads_like(text, clean);
}

#[test]
fn a_column_of_statements_needs_no_bars() {
    let clean = "<line> ::= <statement> CR | CR\n<statement> ::= PRINT <sum>\n  | GOTO N\n  | INPUT V\n  | LET V <sum>\n  | RETURN\n  | END\n<sum> ::= V | N";
    is_mended(&clean.replace("\n  |", "\n   "), clean, "no bar comes before it");
    let wrapped = "<statement> ::= FOR V\n  IS N\n  TO N\n  BY N\n  DO <statement>\n  END\n<statement> ::= V | N";
    assert!(shown(&grammar(wrapped)).starts_with("statement: 'FOR' 'V' 'IS' 'N' 'TO'"));
}

#[test]
fn an_indented_rule_may_follow_one_that_lacks_its_end() {
    let clean = "a\n : 'x' b\n ;\n\nb\n : 'y' c\n ;\n\nc\n : 'z' d\n | a\n ;\n\nd\n : 'w'\n ;";
    reads_like(&clean.replace("c\n ;\n\nc", "c\n\n c"), clean);
}

#[test]
fn a_left_side_may_have_a_gloss() {
    let glosses = ["列表 ", "one entry  ", "值\t", "Summe "];
    let lines = LIST.lines().zip(glosses).map(|(line, gloss)| format!("{gloss}{line}\n"));
    is_mended(&lines.collect::<String>(), LIST, "the words before a rule's name");
}

#[test]
fn a_numbered_line_may_have_only_the_arrow() {
    reads_like(
        "1: a ::= x b\n2:   ::= y\n3: b ::= z c\n4:   ::=\n5: c ::= a",
        "a ::= x b | y\nb ::= z c | ε\nc ::= a",
    );
}

#[test]
fn a_legend_may_have_an_arrow_of_its_own() {
    let clean = "<a> ::= 'si' <b> | <c>\n<b> ::= 'no' <a> | <d>\n<c> ::= y <d>\n<d> ::= o";
    reads_like(&format!("{clean}\n\nWhat the words mean\nsi → IF\nno → ELSE"), clean);
}

#[test]
fn a_heading_may_have_a_stronger_arrow_than_the_rules() {
    let clean = LIST.replace("->", "=");
    reads_like(&format!("EBNF ->\n\n{clean}"), &clean);
}

#[test]
fn a_program_beside_the_rules_adds_none() {
    let clean = LIST.replace("->", "=");
    reads_like(&format!("fn main()\n    x = 15\n    y = 10\n\n{clean}"), &clean);
    let clean = format!("{LIST} | set value");
    reads_like(&format!("{clean}\n\nAn example follows\n\nset \"cat\""), &clean);
}

#[test]
fn quotes_in_a_table_say_nothing_of_the_rules() {
    let clean = "<a> -> VAR <b> ;\n<b> -> ID <c> ;\n<c> -> , <d> | <a>\n<d> -> ( <a> ) | + <b>";
    let table = "first(<c>) = [\",\", \";\", \"(\", \"+\"]\nfollow(<d>) = [\")\", \";\"]";
    reads_like(&format!("{clean}\n{table}"), clean);
}

#[test]
fn a_remark_may_follow_a_leader_or_a_note() {
    for tail in
        ["--------b k", " ............ see below", " Note: only in loops", " 注：仅在循环中"]
    {
        is_mended(&format!("{LIST}{tail}"), LIST, "a remark");
    }
    let angled = "<a> ::= x <b>\n<b> ::= y <a> | z <b>";
    is_mended(&format!("{angled}（注：可选）"), angled, "a remark");
}

#[test]
fn a_lexical_rule_at_the_top_is_not_the_start() {
    let text = "digit -> 0 | 1\nsign -> + | -\nword -> a | b\nnote -> word\nname -> word\nline -> note\n\
        number -> sign digits\ndigits -> digit digits | digit";
    assert!(warns(text, "number is taken as the start symbol: it reaches 4 of the 8 rules"));
}

#[test]
fn a_program_that_holds_the_first_rule_is_the_start() {
    let text = "atom -> id | ( sum )\nsum -> atom more\nmore -> + sum | ε\nprogram -> sum .\nx -> y\nz -> y";
    assert!(warns(text, "program is taken as the start symbol"));
}

#[test]
fn columns_of_single_symbols_are_alternatives_where_no_bar_parts_any() {
    let clean = "<s> --> <t> | <u> | <v>\n<t> --> float | integer\n<u> --> go | stop\n<v> --> <t> {(+ | -) <s>}";
    let (rules, last) = clean.rsplit_once('\n').unwrap();
    reads_like(&format!("{}\n{last}", rules.replace(" | ", "\n        ")), clean);
}

#[test]
fn the_tip_of_a_long_arrow_is_no_label() {
    let clean = "<s> -> <a> <b> <c> <d> <e>\n<a> -> x\n<b> -> y\n<c> -> z\n<d> -> v\n<e> -> w";
    let long = clean.replace("->", "-->");
    reads_like(&long, clean);
    assert!(grammar(&long).warnings.is_empty());
}

#[test]
fn a_gloss_may_stand_before_an_equals_sign() {
    let clean =
        "RT = 'do' { LN } .\nLN = RD | WR .\nRD = 'read' VL .\nWR = 'write' VL .\nVL = 'x' .";
    let glosses = ["Routine", "Line", "Read", "Print", "Values"].into_iter().zip(clean.lines());
    let text: Vec<_> = glosses.map(|(gloss, rule)| format!("{gloss}  {rule}")).collect();
    is_mended(&text.join("\n"), clean, "the words before a rule's name");
}
