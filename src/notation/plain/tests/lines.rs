//! Which lines are rules, alternatives or neither, and what is told of them.

use super::{PLAIN, SIGNS, grammar, is_mended, reads_as, reads_like, shown, warns};
use crate::notation::read;
use crate::source::Source;

#[test]
fn a_line_in_a_column_of_alternatives_may_lack_its_bar() {
    let text = "K -> p |\n     q K |\n     r M\n     s\nM -> m";
    is_mended(text, "K -> p | q K | r M | s\nM -> m", "no bar comes before it");
    let wrapped = "K -> p | q K | r M s\nM -> m";
    reads_like(&text.replace("     s", "       s"), wrapped);
    reads_like(&format!("%lines wrap\n{text}"), wrapped);
}

#[test]
fn lines_that_are_plainly_joined_get_no_warning() {
    let text = format!("K = 'p', M\n  , 'q', [ M ]\nM = 'm'{}", SIGNS.replace("->", "="));
    assert!(shown(&grammar(&text)).starts_with("K: 'p' M 'q' K_opt;"));
    assert!(!warns(&text, "lines are joined"));
}

#[test]
fn one_heading_does_not_make_its_colon_the_arrow() {
    let rules: String = (0..9).map(|at| format!("k{at} = 'p' k{} | 'q' .\n", at + 1)).collect();
    let text = format!("{rules}k9 = 'r' .\n\nComments:\n\n0. Blanks may stand anywhere.\n");
    reads_like(&text, &format!("{rules}k9 = 'r' ."));
    assert!(!warns(&text, "its arrow is"));
}

#[test]
fn a_name_that_lacks_a_rule_may_have_one_with_another_arrow() {
    for (text, warning) in [
        ("<k> ::= <k> <op> p | p\n<op> = * | /", "its arrow is ="),
        ("k ::= par | Name k\npar = Name ':' k", "its arrow is ="),
        ("k ::= a_b | p k\na_b = c_d : e_f", "its arrow is ="),
    ] {
        is_mended(text, &text.replace(" = ", " ::= "), warning);
    }
}

#[test]
fn a_list_of_terminals_may_have_the_rules_arrow() {
    is_mended("terminals -> p q r s t\nK -> p K | q", "K -> p K | q", "a header");
}

#[test]
fn a_marker_that_starts_lines_may_be_glued_to_a_name() {
    reads_as("K: 'p' M; M: 'm'", &["// about\nK ::= p M//K\nM ::= m"]);
}

#[test]
fn a_mark_at_every_line_s_end_is_no_symbol() {
    let clean = "K -> p M\nK -> q\nM -> m K\nM -> n N\nN -> r\nN -> s N\n";
    is_mended(&clean.replace('\n', " None\n"), clean, "the mark that ends every line");
    assert!(shown(&grammar(&clean.replace('\n', " z\n"))).ends_with("'z'"));
}

#[test]
fn a_rule_s_name_is_no_keyword_where_that_is_spelled_otherwise() {
    reads_as("IF: 'if' 'p'; IF: IF 'q'", &["IF -> if p | IF q"]);
    reads_as("K: won; won: 'won' '!'", &["K -> won\nwon -> won!"]);
}

#[test]
fn the_first_rule_is_the_start_though_it_misspells_the_second() {
    let read = grammar("Unit -> part\nPart -> Ka Mo\nKa -> p Lu\nMo -> q Lu\nLu -> r");
    assert_eq!(read.nonterminals[read.start].name, "Unit");
}

#[test]
fn rules_are_taken_from_a_comment_if_there_are_no_others() {
    let clean = "K -> p M\nM -> q N | ε\nN -> r";
    let text = format!("package p\n/* a note */\n/*\n{clean}\n*/\nclass Parser {{\n}}");
    is_mended(&text, clean, "taken from this comment");
    reads_as("Z: 'z'", &[&format!("/*\n{clean}\n*/\nZ -> z")]);
}

#[test]
fn json_is_refused_and_program_text_is_doubted() {
    let json = " {\"K\": [\"pM\"],\n\"M\": [\"q\"]}";
    let (_, error) = read(&Source::new("", json), &Default::default()).err().unwrap();
    assert!(error.message.contains("JSON") && error.span.start == 1, "{error}");
    let code = "if ( done ) {\ndone now\nwhile ( if ) {\nif while\n".repeat(6);
    let doubt = grammar(&code).doubt.unwrap();
    assert!(doubt.starts_with("12 of its productions have a bracket"), "{doubt}");
}

#[test]
fn a_left_side_with_neither_arrow_nor_space_is_doubted() {
    assert!(warns("K p M\nM+q K\nM r\nK M", "no arrow or space"));
    assert!(!warns("K p M\nM + q K\nM r\nK M", "no arrow or space"));
}

#[test]
fn a_warning_names_the_other_lines_that_it_holds_of() {
    let ending = |count: usize| {
        let text = format!("K -> 'k'{}{SIGNS}", "\nK -> 'p' = = K\nK -> K".repeat(count));
        let text = text + &"\nOp -> '+' '-'".repeat(2 * count);
        let warnings = grammar(&text).warnings;
        let found =
            warnings.iter().find_map(|diagnostic| diagnostic.message.split_once("no quotes"));
        found.unwrap().1.trim_start_matches(", but is read as a terminal").to_string()
    };
    assert_eq!(ending(1), "");
    assert_eq!(ending(2), " (also on line 4)");
    assert_eq!(ending(3), " (also on lines 4, 6)");
    assert_eq!(ending(11), " (also on lines 4, 6, 8, 10, 12, 14, 16, 18 and 2 more)");
}

#[test]
fn a_rule_s_end_may_be_mistyped_or_missing() {
    let others = "\nn = '(' k ')'\n  | n k\n  ;".repeat(6);
    let clean = &format!("k = '+' m | '-' n;\nm = '*' k | '/';{others}\no = 'o';");
    is_mended(&clean.replace("'/';", "'/':"), clean, "this : is read as");
    assert!(warns(&clean.replace("'o';", "'o'\n3"), "does not end as the others do"));
    assert!(!warns(&clean.replace("'o';", "'o'\n  k"), "does not end as the others do"));
}

#[test]
fn a_wrapped_line_at_the_margin_may_have_brackets_and_tokens() {
    let clean = format!(
        "K -> VAR M '=' Op {{ M '=' Op }}\nM -> FOR Op ( TO | DOWNTO ) Op\nN -> K\nO -> N\nP -> O{SIGNS}"
    );
    reads_like(&clean.replace("Op {", "Op\n{").replace("Op (", "Op\n("), &clean);
    assert!(warns(&clean.replace("\nN ->", "\nEXPRESSIONS\nN ->"), "this is not a rule"));
}

#[test]
fn further_alternatives_have_numbers_as_the_rules_do() {
    let clean = "<k> := <m> <n>\n | ε\n<m> := p\n | q\n<n> := r";
    reads_like("P(1) <k> := <m> <n>\nP(2) | ε\nP(3) <m> := p\nP(4) | q\nP(5) <n> := r", clean);
    reads_like("1. <k> := <m> <n>\n2. | ε\n3. <m> := p\n4. | q\n5. <n> := r", clean);
}

#[test]
fn lines_that_list_operators_are_neither_comments_nor_labels_nor_bars() {
    let text = "either:\nunary\neither | unary\n\nunary:\npostfix\n++ unary\n-- unary\n\n\
        postfix:\nid\npostfix . id\npostfix -> id\n( set )\n\nset:\neither\nid op set\n\nop:\n=\n/=\n%=\n|=";
    let clean = "either -> unary | either '|' unary\nunary -> postfix | '++' unary | '--' unary\n\
        postfix -> id | postfix '.' id | postfix '->' id | '(' set ')'\nset -> either | id op set\n\
        op -> '=' | '/=' | '%=' | '|='";
    reads_like(&format!("%start either\n{text}"), clean);
}

#[test]
fn a_rule_may_end_in_the_other_sign() {
    let clean =
        "K = 'if' M 'then' N ;\nM = 'not' N | '(' M ')' ;\nN = 'true' '+' O | '-' ;\nO = 'false' ;";
    is_mended(&clean.replace("')' ;", "')' ."), clean, "this . is read as the ;");
    reads_like(
        &format!("K -> Op '.' .\nM -> K\nN -> M{SIGNS}"),
        &format!("K -> Op '.'\nM -> K\nN -> M{SIGNS}"),
    );
}

#[test]
fn an_arrow_with_two_equals_signs_may_end_its_line() {
    reads_like("k :==\n  p m\n  | q\nm :==\n  r", "k := p m | q\nm := r");
}

const LONG: &str = "sum -> term plus sum | term minus sum | term times";

#[test]
fn a_long_line_goes_on_at_the_margin() {
    for rest in ["sum", "sum | ε", "CLOSE sum"] {
        let rules = |gap| format!("{LONG}{gap}{rest}\nterm -> id\nterm -> num");
        is_mended(&rules("\n"), &rules(" "), "lines are joined");
    }
    for stray in ["12", "Other rules"] {
        let rules =
            |line| format!("{LONG}\n{line}\nterm -> id\n{line}\nterm -> num\nterm -> x\nterm -> y");
        is_mended(&rules(stray).replacen("Other rules", "More of it", 1), &rules(""), "not a rule");
    }
}

#[test]
fn a_name_before_a_bar_is_told_of() {
    is_mended("s -> a s\ns | b\nt -> c", "s -> a s | b\nt -> c", "the rule's name again");
}

#[test]
fn text_after_a_rule_that_lacks_its_end_is_no_more_of_it() {
    let rules = "s = 'a' t ;\nt = 'b' u ;\nu = 'c' v ;\nv = 'd' | 'e'\n";
    for text in ["See the manual for more", "\nEND", "=========="] {
        is_mended(&format!("{rules}{text}"), rules, "not a rule");
    }
}

#[test]
fn a_number_and_a_dash_before_a_rule() {
    reads_as(PLAIN, &["1 - K -> p M\n2 - M -> q M\n3- M -> ε", "1 - K : p M\n2 - M : q M | ε"]);
}

#[test]
fn two_lines_of_single_symbols_have_lost_the_bar_between_them() {
    let text = "s := 'a' op ;\nop :=\n  '+' | '-' | '*'@\n  '<' | '<=' | '=='\n;";
    is_mended(&text.replace('@', ""), &text.replace('@', " |"), "no bar comes before it");
}

#[test]
fn a_column_with_no_bars_is_told_of_though_its_rule_has_an_end() {
    let text = "s :=\n  'a' t |\n  'b'\n;\nt :=\n  'c' s@\n  'd' s\n;";
    assert!(warns(&text.replace('@', ""), "joined") && !warns(&text.replace('@', " |"), "joined"));
}

#[test]
fn patterns_and_a_link_give_no_arrow_to_rules_that_have_none() {
    let tokens: String = (0..12).map(|at| format!("t{at} /[a-z]{at}/\n")).collect();
    let uses: String = (0..12).map(|at| format!(" t{at}")).collect();
    let text = format!(
        "// see: the manual\n// note: a draft\nall word all\nall word\n{}",
        "word t0\n".repeat(8)
    );
    let text = format!("{text}word{uses}\n{tokens}");
    let found = shown(&grammar(&text));
    assert!(
        found.starts_with("all: word all; all: word;") && found.ends_with("t11: '[a-z]11'"),
        "{found}"
    );
}

#[test]
fn a_right_side_that_is_glued_on_is_no_part_of_the_arrow() {
    reads_as("K: E op E; op: '>='; op: '<='; op: '>'; E: 'n'", &["K=E op E\nop=>=|<=\nop=>\nE=n"]);
    reads_as("K: E op E; op: ':='; op: ':'; E: 'n'", &["K:E op E\nop::=|:\nE:n"]);
}

#[test]
fn a_word_between_slashes_is_a_pattern_where_rules_have_no_arrow() {
    let text = |arrow| format!("all{arrow} word all\nall{arrow} word\nword{arrow} /if/");
    reads_like(&text(""), &text(" ->"));
}

#[test]
fn bullets_are_told_of_in_the_smallest_file() {
    let text = "sum:\n  - term plus sum\n  - term\nterm:\n  - num\n  - id";
    assert!(warns(text, "the sign that starts every line"));
}
