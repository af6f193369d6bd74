//! What stands before, after and beside names.

use super::{SIGNS, grammar, is_mended, is_mended_among_signs, reads_as, reads_like, shown, warns};
use crate::notation::read;
use crate::source::Source;

#[test]
fn other_signs_may_stand_for_a_prime() {
    for hat in ["~", "\"", "\\'"] {
        let text = format!("K -> p K{hat} q\nK{hat} -> r K{hat} | ε");
        reads_as(&format!("K: 'p' K{hat} 'q'; K{hat}: 'r' K{hat}; K{hat}:"), &[&text]);
    }
    reads_as("K: 'p' K; K: 'q'", &["K~ p K\nK~ q"]);
}

#[test]
fn a_production_may_have_a_name_after_its_rule_s() {
    let text = "Sum.Add -> Sum + Term\nSum.One -> Term\nTerm.Leaf -> n";
    is_mended(text, "Sum -> Sum + Term | Term\nTerm -> n", "a production's name");
    let text = "a.b -> a.c a.d\na.c -> p\na.d -> q";
    reads_as("a.b: a.c a.d; a.c: 'p'; a.d: 'q'", &[text]);
}

#[test]
fn a_letter_may_tell_each_text_s_kind() {
    let text = "K -> k\"if\" p\"(\" M p\")\" K | M p\";\"\nM -> k\"m\" o\"+\" M | k\"n\"";
    let clean = "K -> 'if' '(' M ')' K | M ';'\nM -> 'm' '+' M | 'n'";
    is_mended(text, clean, "the letter before a text");
}

#[test]
fn remarks_may_stand_in_a_column() {
    let rules = |remark: &str| -> String {
        let rule = |at| format!("{:24}{remark}\n", format!("k{at} -> P k{} | Q", at + 1));
        (0..12).map(rule).collect::<String>() + "k12 -> R"
    };
    is_mended(&rules("some more (after k3)"), &rules(""), "a column of remarks");
    assert!(shown(&grammar(&rules("Z Y"))).contains("'Q' 'Z' 'Y'"));
}

#[test]
fn a_mark_or_an_unseen_character_before_a_line_is_no_symbol() {
    let clean = "K -> p M\nM -> q\n | r";
    for text in
        ["^ K -> p M\n^ M -> q | r", "+ K -> p M\n+ M -> q | r", "K -> p M\nM -> q\n\x7F | r"]
    {
        reads_like(text, clean);
    }
}

#[test]
fn an_increment_beside_a_decrement_is_no_repetition() {
    is_mended_among_signs(
        "K -> id++ | id-- | 'p'*",
        "K -> id '++' | id '--' | 'p'*",
        "and below: ++",
    );
}

#[test]
fn an_index_may_start_the_rule_that_is_named_for_it() {
    let text = "Expr -> id Access ( + | - ) Expr | n\nAccess -> [ Expr ] Access | ε";
    assert!(shown(&grammar(text)).contains("Access: '[' Expr ']' Access"));
}

#[test]
fn a_bar_between_two_of_the_same_is_a_terminal() {
    let text = "E -> T & T\nE -> T | T\nE -> T\nT -> n";
    reads_as("E: T '&' T; E: T '|' T; E: T; T: 'n'", &[text]);
}

#[test]
fn the_way_out_of_lists_is_doubted_though_their_rules_are_scattered() {
    assert!(warns("K -> p K\nM -> q M\nK -> land\nS -> K M\nM -> land", "like the empty string"));
}

#[test]
fn a_special_sequence_may_list_its_members() {
    let rule = |symbol| format!("K -> 'k' K* | {symbol}{SIGNS}");
    reads_like(&rule("? l-z A-Z ?"), &rule("/[l-zA-Z]/"));
}

#[test]
fn flaws_that_are_told_alike_share_one_warning() {
    let warnings = grammar("K -> p\nK -> K\nK -> p\nK -> q K").warnings;
    let messages: Vec<_> = warnings.iter().map(|diagnostic| diagnostic.message.as_str()).collect();
    assert_eq!(messages, ["this production adds nothing (also on line 3)"]);
}

#[test]
fn a_token_in_angle_brackets_may_have_spaces_there() {
    let clean = "k -> <IF> m <THEN> m <ELSE> m <END>\nm -> <NUM> | <ID> | <WHILE> k";
    reads_like(&clean.replace("<WHILE>", "< WHILE >"), clean);
    reads_as("k: 'list' '<' 'ID' '>'", &["k -> list < ID >"]);
}

#[test]
fn an_attribute_after_a_prime_is_part_of_its_word() {
    assert!(
        shown(&grammar("Value -> character'val ( Value ) | n"))
            .starts_with("Value: 'character'val' '('")
    );
    reads_as("Sum: Rest' 'end'; Rest': 'p'", &["Sum -> Rest'end\nRest' -> p"]);
}

#[test]
fn an_alias_puts_its_symbols_in_the_place_of_a_terminal() {
    reads_as("K: 'p' Rest; Rest: 'q'", &["K -> p Rets\nRest -> q\n%alias Rets Rest"]);
    reads_as(
        "k: 'id' 'id'",
        &["<k> ::= id <name>\n%alias name id", "k -> id 'name'\n%alias name id"],
    );
    reads_as("K: 'p' 'q'", &["K -> p mark q\n%alias mark \"\""]);
    let choice = "K: 'n' K_alt 'n'; K_alt: '+'; K_alt: '-'";
    reads_as(
        choice,
        &["K -> n op n\n%alias op \"+\" \"-\"", "K -> n op n\n%alias op '+'\n%alias op '-'"],
    );
    reads_as("K: K_alt; K_alt: 'a'; K_alt: 'b'", &["K -> a\n%alias a a b"]);
    reads_as("K: 'b' 'a'", &["K -> a b\n%alias a b\n%alias b a"]);
    reads_as("K: 'b'", &["K -> a\n%alias a b b\n%alias a b"]);
    let many: String = (0..33).map(|at| format!(" b{at}")).collect();
    let refused = read(&Source::new("", format!("K -> a\n%alias a{many}")), &Default::default());
    assert!(refused.is_err_and(|(_, error)| error.message.contains("symbols for one alias")));
    let full = format!("K -> a\n%alias a{}", many.replace("b32", "b0"));
    assert_eq!(grammar(&full).productions.len(), 33);
    assert!(warns("K -> p M\nM -> q\n%alias M K", "no such terminal"));
    assert!(warns("K -> p\n%alias p", "expected the symbol that it stands for"));
}

#[test]
fn a_name_may_have_brackets_in_it() {
    reads_as(
        "top: Call(ARG) F]; Call(ARG): 'id'; F]: ']'",
        &["top -> Call(ARG) F]\nCall(ARG) -> id\nF] -> ]"],
    );
    reads_as("E: 'id' R; R: 'p'", &["E -> id R\nR -> p\n\nFIRST(E) -> id"]);
}

#[test]
fn one_word_with_a_rule_in_it_leaves_the_others_whole() {
    let text = "P -> int main ( ) { C }\nC -> printf ( litCad ) ; C | scanf ( litCad ) ; | ε";
    assert!(shown(&grammar(text)).contains("C: 'printf' '(' 'litCad' ')' ';' C"));
}

#[test]
fn a_subscript_in_braces_is_part_of_its_name() {
    reads_like(
        "X_{3} -> X_{20}bX_{1}\nX_{20} -> c\nX_{1} -> d",
        "X3 -> X20 b X1\nX20 -> c\nX1 -> d",
    );
}

#[test]
fn a_keyword_may_have_its_kind_before_it_in_any_language() {
    let text = "s : PALABRA:SI e s | PALABRA:VER e | PALABRA:FIN\ne : ID";
    assert!(shown(&grammar(text)).starts_with("s: 'PALABRA:SI' e s; s: 'PALABRA:VER' e"));
}

#[test]
fn a_name_of_several_words_is_one_in_any_case() {
    let text = "Main -> go Block of code | run block of code\nBlock of code -> x";
    assert!(
        shown(&grammar(text)).starts_with("Main: 'go' Block of code; Main: 'run' Block of code;")
    );
}

#[test]
fn a_bare_name_of_several_parts_is_no_keyword() {
    let clean = "<unit> ::= <var-part> if <if> <var-part>\n<var-part> ::= var id\n<if> ::= if id";
    is_mended(&clean.replacen("<var-part>", "var-part", 2), clean, "read as the rule <var-part>");
}

#[test]
fn a_list_of_keywords_names_no_rules() {
    let text = "<a> ::= 'do' b 'od' | 'go' b\n<b> ::= 'to' 'it'\n<keyword> ::= b | other";
    assert_eq!(
        shown(&grammar(text)),
        "a: 'do' b 'od'; a: 'go' b; b: 'to' 'it'; keyword: 'b'; keyword: 'other'"
    );
}

#[test]
fn a_token_may_have_its_kind_in_small_letters() {
    reads_as(
        "a: 'put' 'value:int'; a: 'value:text' 'value:real'",
        &["a -> keyword:put value:int | value:text value:real"],
    );
}

#[test]
fn a_small_letter_may_be_a_rule_among_capitals() {
    reads_as(
        "S: 'd' L; L: D 'v' L; L: D; D: 'i' A; A: a; a: 'b' A",
        &["S->dL\nL->DvL|D\nD->iA\nA->a\na->bA"],
    );
}

#[test]
fn a_word_stays_whole_among_letters() {
    reads_as("S: A B; A: 'KW_Skip'; B: 'Assign'; K: S A", &["S->AB\nA->KW_Skip\nB->Assign\nK->SA"]);
}

#[test]
fn a_keyword_that_starts_a_line_counts_against_letters() {
    reads_like(
        "S -> print A;\nA -> print (A)\nA -> print aB\nB -> b",
        "S -> print A;\nA -> print (A)\nA -> print aB\nB -> b\n%unspaced off",
    );
}

#[test]
fn a_space_may_slip_into_one_name_of_many() {
    let clean = format!("<a> ::= {}<report>", "<a> <b> | ".repeat(11));
    reads_like(&clean.replace("<report>", "< report>"), &clean);
}

#[test]
fn wide_parentheses_are_plain_beside_a_call() {
    let clean = "<a> ::= read(<b>)\n<b> ::= id (<a>)";
    is_mended(&clean.replace(" (<a>)", " （<a>）"), clean, "a full-width one");
}

#[test]
fn a_subscript_with_no_rule_is_not_another_rule_and_a_digit() {
    reads_as("X1: 'X20' 'b' X2; X2: 'c'", &["X_{1} -> X_{20}bX_{2}\nX_{2} -> c"]);
}

#[test]
fn a_prime_may_stand_between_the_parts_of_a_name() {
    for name in ["sum'-tail", "sum'_tail"] {
        let text = format!("sum -> num {name}\n{name} -> + num {name} | ε");
        reads_as(&format!("sum: 'num' {name}; {name}: '+' 'num' {name}; {name}:"), &[&text]);
    }
    reads_as("E: T' '-' 'x'; T': 'y'", &["E -> T'-x\nT' -> y"]);
}

#[test]
fn an_apostrophe_after_an_i_is_part_of_its_word() {
    reads_as("loop: 'go' body 'I'mDone'; body: 'x'", &["loop -> go body I'mDone\nbody -> x"]);
}
