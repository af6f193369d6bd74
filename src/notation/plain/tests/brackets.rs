//! Brackets and other signs whose role the rest of the file shows.

use super::{SIGNS, grammar, is_mended, is_mended_among_signs, reads_as, reads_like, shown, warns};

#[test]
fn braces_are_terminals_where_stars_repeat() {
    let lists = "\nArgs -> id ( , id )*\nBody -> Fun ( ; Fun )* [ ; ]\nOp -> ( + | - ) [ a | b ]";
    let read = shown(&grammar(&format!("Fun -> fn Args Op {{ Body }}{lists}")));
    assert!(read.starts_with("Fun: 'fn' Args Op '{' Body '}';"), "{read}");
    let read = shown(&grammar(&format!("Fun -> Op begin {{ Body }} end Args{lists}")));
    assert!(read.starts_with("Fun: Op 'begin' Fun_rep 'end' Args;"), "{read}");
}

#[test]
fn braces_with_no_sign_stand_out_where_most_have_one() {
    let text = "K -> { M* p* }\nM -> q { + q }* | r { - K }*";
    assert!(shown(&grammar(text)).starts_with("K: '{' K_rep K_rep2 '}';"));
    let text = format!("K -> {{ 'a' | M }} ',' {{ M }}*\nM -> {{ 'b' }}+{SIGNS}");
    assert!(warns(&text, "though others have a sign"));
    assert!(!warns(&text.replace("}+", "}"), "though others have a sign"));
}

#[test]
fn parentheses_that_would_group_nothing_are_terminals() {
    let warning = "these brackets are read as terminals";
    is_mended_among_signs("K -> 'say' ( K ) | 'p'*", "K -> 'say' '(' K ')' | 'p'*", warning);
    let rules = |operand| format!("expr -> atom ('+' atom)*\natom -> 'f' '(' ')' | {operand}");
    is_mended_among_signs(&rules("(expr)"), &rules("'(' expr ')'"), warning);
}

#[test]
fn brackets_around_optional_parts_are_options() {
    let text =
        "<unit> ::= [<header>] go <unit> [<comment>] | stop\n<header> ::= h\n<comment> ::= c";
    assert!(shown(&grammar(text)).starts_with("unit: unit_opt 'go' unit unit_opt2;"));
    let text = text.replace("header", "size").replace("comment", "index");
    assert!(shown(&grammar(&text)).starts_with("unit: '[' size ']' 'go'"));
}

#[test]
fn a_bar_that_is_glued_to_operators_is_between_those_alone() {
    let text = "E -> T +|- T\nT -> n";
    reads_as("E: T E_alt T; T: 'n'; E_alt: '+'; E_alt: '-'", &[text]);
    assert!(warns(text, "a choice of operators"));
    reads_as("E: T '+'; E: '-' T; T: 'n'", &["E -> T + | - T\nT -> n"]);
}

#[test]
fn pegen_s_lists_lookaheads_and_cuts() {
    let clean = "K -> 'f' M (',' M)* | M 'g'\nM -> 'm' '(' K ')'";
    let text = "K -> 'f' ~ ','.M+ | M !';' 'g'\nM -> 'm' '(' K &')' ')'";
    is_mended_among_signs(text, clean, "a lookahead");
}

#[test]
fn escapes_in_quotes_are_a_habit_or_a_doubt() {
    let warning = "a backslash inside the quotes";
    is_mended(r"K -> 'p' '\.' K '\(' | 'q'", "K -> 'p' '.' K '(' | 'q'", warning);
    for text in [r"K -> 'p' '\.' K | 'q'", r"K -> '\{' '\}' K | 'q'", r"K -> '\.' '\+' '+' | K K"] {
        assert!(shown(&grammar(text)).contains('\\') && warns(text, "an escape"), "{text}");
    }
    assert!(!warns(r"K -> '\\.' K '\\+' | 'q'", ""));
}

#[test]
fn a_quote_in_quotes_may_be_glued_to_a_name() {
    reads_like("K -> '''M | '''K\nM -> 'm'", "K -> \"'\" M | \"'\" K\nM -> 'm'");
}

#[test]
fn a_rule_within_a_text_is_doubted() {
    assert!(warns("<k> ::= \"[<m>]\" | <m>\n<m> ::= \"m\"", "has a rule in it"));
    assert!(!warns("<k> ::= \"[<b>]\" | <m>\n<m> ::= \"m\"", "has a rule in it"));
}

#[test]
fn symbols_may_be_written_as_a_template_s() {
    let text = "E: ${T}${R}\nR: ${+}${T}${R}|${empty}\nT: ${(}${E}${)}|${int}";
    reads_like(text, "E -> T R\nR -> + T R | ε\nT -> ( E ) | int");
}

#[test]
fn any_sign_for_epsilon_may_be_in_quotes() {
    for sign in ["𝛆", "ɛ", "𝜆", "є"] {
        reads_as("K: 'p' K; K:", &[&format!("K = 'p' K | '{sign}'")]);
    }
}

#[test]
fn primes_are_no_quotes() {
    let text = "K -> ( K''' | M''' ;\nK''' -> M''' ) | K''' ;\nM''' -> m | K''' +";
    assert!(!warns(text, "has no quotes"));
}

#[test]
fn quotes_that_all_stand_free_are_terminals() {
    let text = "K -> \" \" \" M \" \" \" | ' M '\nM -> m | \"";
    reads_as(r#"K: '"' '"' '"' M '"' '"' '"'; K: ''' M '''; M: 'm'; M: '"'"#, &[text]);
    assert!(warns(text, "a quote with spaces around it"));
    reads_as("K: 'p' ' ' K; K: ' '", &["K -> p ' ' K | ' '"]);
}

#[test]
fn classes_by_code_by_dot_and_by_name() {
    for (written, pattern) in [
        (r"[\x20-\x26]", r"/[\x20-\x26]/"),
        ("[.]+", r"/[^\n]/+"),
        (r"? \d+(\.\d+)? ?", r"/\d+(\.\d+)?/"),
        ("? 1..9 ?", "/[1-9]/"),
        ("? Backtick Character ?", "/[`]/"),
    ] {
        let rule = |symbol| format!("K -> 'k' | {symbol} | 'p' K*{SIGNS}");
        reads_like(&rule(written), &rule(pattern));
    }
}

#[test]
fn an_angle_bracket_may_be_missing_where_only_some_rules_have_them() {
    is_mended_among_signs(
        "<k> -> 'p' <k | M\nM -> 'm'",
        "<k> -> 'p' <k> | M\nM -> 'm'",
        "lacks an angle",
    );
}

#[test]
fn what_comes_first_in_a_group_may_be_in_doubt() {
    assert!(warns("K -> p ((and then) K)* | q+", "the one before it opens a group"));
    assert!(!warns("K -> p (and ( K ))* | q+", "the one before it opens a group"));
    assert!(warns(&format!("K -> 'p' (| 'q' | K)*{SIGNS}"), "starting with an empty"));
    assert!(!warns(&format!("K -> 'p' (ε | 'q' | K)*{SIGNS}"), "starting with an empty"));
}

#[test]
fn a_size_in_brackets_that_is_one_of_several_alternatives_is_no_option() {
    let clean = "K -> id Tail { , id Tail }\nTail -> ; | [ NUM ]";
    assert!(shown(&grammar(clean)).contains("Tail: '[' 'NUM' ']'"));
}

#[test]
fn an_option_after_the_keyword_of_its_rule_is_no_index() {
    let text = "for = FOR [ expression ] block ;\nblock = LBRACE { for } RBRACE ;\nexpression = ID { PLUS ID } ;";
    assert!(shown(&grammar(text)).starts_with("for: 'FOR' for_opt block;"));
}

#[test]
fn angle_brackets_with_a_sign_after_them_are_a_group() {
    let clean = "K -> M (',' M)* ('=' M)?\nM -> 'q' { 'r' }";
    is_mended_among_signs("K -> M <',' M>* <'=' M>?\nM -> 'q' { 'r' }", clean, "read as a group");
}

#[test]
fn braces_are_no_block_in_a_language_that_has_fi() {
    let text = "stmt -> 'if' '(' ID ')' { stmt } [ 'else' { stmt } ] 'fi' | ID ';'";
    reads_like(text, &format!("%ebnf on\n{text}"));
}

#[test]
fn parentheses_around_one_repetition_are_terminals() {
    let text =
        |open, close| format!("K : ID {open} {{M}}* {close} | LPAREN K RPAREN\nM : {{ID}}? SEMI");
    is_mended(&text("(", ")"), &format!("%ebnf on\n{}", text("'('", "')'")), "as terminals");
}

#[test]
fn characters_in_order_between_braces_are_a_set() {
    let text = |set| format!("K ::= 'n', digit\ndigit ::= {set}");
    let (set, choice) = ("{'0','1','2','3','4'}", "('0'|'1'|'2'|'3'|'4')");
    is_mended(&text(set), &text(choice), "commas are read as bars");
    assert!(!warns(&text("{'w','h','i','l','e'}"), "commas are read as bars"));
}
