//! Spellings of the empty string that no list has.

use super::*;

fn rules(empty: &str) -> String {
    [
        "unit -> decls begin stmts end",
        "decls -> var id kind decls | ε",
        "kind -> is id | ε",
        "stmts -> put id more sign stmts | ε",
        "more -> and id more | ε",
        "sign -> with id note | ε",
        "note -> says id | ε",
    ]
    .join("\n")
    .replace('ε', empty)
}

#[test]
fn a_letter_that_only_stands_alone_among_keywords_is_empty() {
    is_mended(&rules("r"), &rules("ε"), "r is read as the empty string");
}

#[test]
fn in_fewer_rules_it_gets_a_warning() {
    let text = rules("ε").replacen('ε', "r", 3);
    assert!(warns(&text, "looks like the empty string"));
    assert!(shown(&grammar(&text)).contains("kind: 'r'"));
}

#[test]
fn the_letters_of_a_normal_form_stay_terminals() {
    let text: String =
        "SABCDEF".chars().map(|name| format!("{name} -> A S | B C | D E | F F | a\n")).collect();
    assert_eq!(shown(&grammar(&text)).matches("'a'").count(), 7);
    assert!(!warns(&text, "empty string"));
}

#[test]
fn a_space_in_quotes_ends_lists() {
    is_mended(&rules("' '"), &rules("ε"), "' ' is read as the empty string");
    assert_eq!(shown(&grammar("gap -> ' ' gap | ' '")), "gap: ' ' gap; gap: ' '");
}

#[test]
fn a_file_may_change_its_sign_halfway() {
    let text = rules("$").replacen('$', "&", 3);
    is_mended(&text, &rules("ε"), "$ is read as the empty string");
    assert!(warns(&text, "& is read as the empty string"));
}

#[test]
fn a_misspelled_word_is_empty_too() {
    for slip in ["epsiolon", "EPSLION", "lamda"] {
        let text = rules("epsilon").replacen("epsilon", slip, 1);
        is_mended(&text, &rules("epsilon"), &format!("{slip} is read as the empty string"));
    }
}

#[test]
fn a_language_with_lambdas_has_that_terminal() {
    let read = shown(&grammar(
        "value -> id | lambda | call\ncall -> id lambda_body\nlambda_body -> do value",
    ));
    assert!(read.contains("value: 'lambda'"), "{read}");
}

#[test]
fn a_comment_may_stand_for_it() {
    super::reads_like(&rules("ε").replacen('ε', "//(left empty)", 1), &rules("ε"));
}

#[test]
fn a_double_bar_before_it_is_a_slip() {
    is_mended(&rules("ε").replacen("| ε", "|| ε", 1), &rules("ε"), "read as a bar");
}

#[test]
fn it_may_have_quotes_or_brackets_as_the_terminals_do() {
    let quoted = "a: a 'x' b | 'y' c | 'empty';\nb: b 'z' | c | 'empty';\nc: 'w' a | 'empty';";
    super::reads_like(quoted, &quoted.replace("'empty'", "ε"));
    let wrapped = "list -> [ID] more | ε\nmore -> [COMMA] [ID] more | [DOT] [END] | ε";
    for empty in ["[~]", "''"] {
        super::reads_like(&wrapped.replace('ε', empty), &wrapped.replace(['[', ']'], ""));
    }
}

#[test]
fn a_lambda_among_many_operands_of_ebnf_is_a_terminal() {
    let operands = "atom -> 'nil' | 'this' | NUMBER | '(' call ')' | lambda";
    let found = shown(&grammar(&format!("call -> atom ('.' NAME)?\n{operands}")));
    assert!(found.contains("atom: 'lambda';"), "{found}");
    reads_like("K -> a | b | c | d K | lambda", "K -> a | b | c | d K | ε");
}

#[test]
fn an_epsilon_in_quotes_may_end_an_alternative() {
    is_mended("K -> M '|' K | M 'ε'\nM -> 'q'", "K -> M '|' K | M\nM -> 'q'", "empty string");
    reads_as("K: 'ε' M; K: M 'ε'; M: 'q'", &["K -> 'ε' M | M 'ε'\nM -> 'q'"]);
}

#[test]
fn a_second_sign_is_epsilon_though_one_of_its_places_is_among_signs() {
    let text = |one, other| {
        let ends = ["A -> a A", "B -> b B", "C -> c C", "D -> d D", "G -> g G"];
        let first = ends.map(|end| format!("{end} | {one}\n")).concat();
        let second = ["H -> h i", "J -> j k", "N -> n m", "O -> ++ | --"];
        let second = second.map(|end| format!("{end} | {other}\n")).concat();
        format!("S -> A B C D G H J N O\n{first}{second}")
    };
    reads_like(&text("&", "$"), &text("ε", "ε"));
}

#[test]
fn a_null_that_is_the_only_short_alternative_is_guessed_or_told_of() {
    let text = |one, other| format!("K -> p M N\nM -> q r | {one}\nN -> s t | {other}");
    is_mended(&text("null", "null"), &text("ε", "ε"), "null is read as the empty string");
    assert!(warns(&text("null", "u"), "looks like the empty string"));
    assert!(shown(&grammar(&text("null", "u"))).contains("M: 'null'"));
}

#[test]
fn one_empty_in_capitals_is_only_a_guess_in_ebnf() {
    let text = "func : type ID (COMMA ID)? | LPAREN func RPAREN\ntype : EMPTY | NUM ID";
    is_mended(text, &text.replace("EMPTY", "ε"), "EMPTY is read as the empty string");
}

#[test]
fn the_empty_string_may_be_spelled_out() {
    for empty in ["empty string", "cadena vacía", "Є"] {
        reads_like(&format!("K -> p M\nM -> q M | {empty}"), "K -> p M\nM -> q M | ε");
    }
    reads_as(
        "K: 'is' 'empty' 'string'; K: 'empty' 'string'",
        &["K -> is empty string | empty string"],
    );
    reads_as("K: 'empty' 'string'; K:", &["K -> empty string | ε"]);
    assert!(warns("K -> p M\nM -> q r | EMPTY_STRING", "looks like the empty string"));
}

#[test]
fn an_unknown_way_to_write_epsilon_is_told_of_beside_a_known_one() {
    let text = |last| format!("K -> p M N\nM -> q M | ε\nN -> r s | {last}");
    for odd in ["ξ", "пусто", "__eps__", "EPSILON_TOKEN", "@empty"] {
        assert!(warns(&text(odd), "looks like the empty string"), "{odd}");
    }
    assert!(!warns(&text("stop"), "empty string"));
    ["<ε>", "Îµ"].into_iter().for_each(|sure| reads_like(&text(sure), &text("ε")));
}

#[test]
fn a_dot_that_is_only_ever_the_way_out_is_told_of() {
    let text = |more| {
        format!("S -> U T S | .\nT -> b V {more} | .\nU -> u W\nV -> v ;\nW -> w X\nX -> x | y")
    };
    assert!(warns(&text(""), "looks like the empty string"));
    assert!(!warns(&text("."), "looks like the empty string"));
}
