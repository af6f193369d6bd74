//! Other spellings of EBNF's signs and of characters.

use super::*;

#[track_caller]
fn reads_among_signs_like(text: &str, clean: &str) {
    reads_like(&format!("{text}{SIGNS}"), &format!("{clean}{SIGNS}"));
}

#[test]
fn a_postfix_sign_may_have_a_mark_of_its_own() {
    for text in ["K -> (Op 'a'):* Op:?", "K -> (Op 'a')(*) Op(?)", "K -> (Op 'a')^* Op^?"] {
        is_mended_among_signs(text, "K -> (Op 'a')* Op?", "a plain *");
    }
    reads_among_signs_like("K -> Op (* as (*) is *) 'a'", "K -> Op 'a'");
}

#[test]
fn a_question_mark_may_come_first() {
    reads_among_signs_like("K -> 'a' ?Op (Op ?',')*", "K -> 'a' Op? (Op ','?)*");
}

#[test]
fn a_sign_after_a_space_repeats_where_signs_have_names() {
    reads_like(
        "all : rule *\nrule : ID LPAREN RPAREN | ID",
        "all : rule*\nrule : ID LPAREN RPAREN | ID",
    );
}

#[test]
fn a_sign_between_any_two_symbols_only_joins_them() {
    for sign in ["+", "·", "~"] {
        let text = "K -> 'a' & Op & Op* & 'b' | Op (& K)+ & 'c' & 'd'".replace('&', sign);
        is_mended_among_signs(
            &text,
            "K -> 'a' Op Op* 'b' | Op (K)+ 'c' 'd'",
            "between two symbols",
        );
    }
}

#[test]
fn a_digit_only_tells_uses_of_a_rule_apart() {
    is_mended("ex ::= ex1 + ex2 | - ex_1 | n", "ex ::= ex + ex | - ex | n", "the digit after");
    reads_as("ty: 'ty8'; ty: 'ty9'", &["ty -> ty8 | ty9"]);
}

#[test]
fn bare_names_are_rules_where_no_other_word_is_bare() {
    let clean = "<ex> ::= <te> | <ex> <ADD> <te> | <ex> <SUB> <te>\n<te> ::= <N> | <L> <ex> <R>";
    let text = "<ex> ::= <te> | <ex> <ADD> te | ex <SUB> te\n<te> ::= <N> | <L> <ex> <R>";
    is_mended(text, clean, "read as the rule");
}

#[test]
fn characters_have_many_spellings() {
    for (text, clean) in [
        (r"'\n' | '\f' | '\0'", r"'\n' | '\x0C' | '\x00'"),
        (r"'\x41-\x46'", "'A'..'F'"),
        ("0x41 | ... | 0x46", "'A'..'F'"),
        ("0x41-0x46", "'A'..'F'"),
        (r"'a' \d", r"'a' /\d/"),
        ("'a' { . }", r"'a' { /[^\n]/ }"),
        (r#"[a-z] ["x\\]"#, r#"[a-z] /["x\\]/"#),
        ("/^/ Op /$/", "Op"),
        (r#"".*""#, r#"/"[^"]*"/"#),
    ] {
        reads_among_signs_like(&format!("K -> {text}"), &format!("K -> {clean}"));
    }
}

#[test]
fn signs_in_quotes_may_be_escaped_as_in_a_pattern() {
    is_mended(r"E -> '\(' E '\)' | E '\+' 'n'", "E -> '(' E ')' | E '+' 'n'", "a backslash inside");
    assert!(!warns(r"E -> '\(' E '\)' | '(' E '\+'", "a backslash inside"));
}

#[test]
fn characters_are_taken_out_of_a_rule_or_a_name_for_them() {
    let letters = "\nAll -> 'u' | More\nMore -> 'v' | 'w' | 'x'\nEnd -> 'u' | 'x'";
    let first = |text: &str| shown(&grammar(&format!("K -> {{ {text} }}{letters}{SIGNS}")));
    assert_eq!(first("All - End"), first("/[v-w]/"));
    assert_eq!(first("any_digit - '0'"), first("/[1-9]/"));
}

#[test]
fn brackets_around_an_option_are_terminals() {
    is_mended_among_signs(
        "K -> [(Op (',' Op)*)?]",
        "K -> '[' (Op (',' Op)*)? ']'",
        "read as terminals",
    );
}

#[test]
fn a_repetition_of_what_can_be_empty_is_told_of() {
    assert!(warns(&format!("K -> 'a' {{ M }}\nM -> Op M | ε{SIGNS}"), "can be empty"));
}

#[test]
fn a_separator_may_follow_a_plus_where_nothing_has_quotes() {
    let text = "K -> p M+, q\nM -> r N+, s | t N+; u\nN -> v K+, w | x";
    let clean =
        "K -> p M { ',' M } q\nM -> r N { ',' N } s | t N { ';' N } u\nN -> v K { ',' K } w | x";
    reads_like(text, clean);
}

#[test]
fn a_postfix_sign_may_touch_a_class_or_a_semicolon() {
    reads_like("K -> p M*; q\nM -> r K?", "K -> p M* ';' q\nM -> r K?");
    reads_like("K -> [+-]?[0-9]+ M*\nM -> r", "K -> [+-]? [0-9]+ M*\nM -> r");
}

#[test]
fn empty_brackets_are_terminals() {
    reads_among_signs_like("K -> 'a' [] { Op }", "K -> 'a' '[' ']' { Op }");
}

#[test]
fn ranges_may_be_lists_or_span_both_cases() {
    reads_like("K -> a, ..., z, A, ..., Z", "K -> [a-z] | [A-Z]");
    reads_like("name -> _ [a-Z]", "name -> _ [a-zA-Z]");
}

#[test]
fn the_empty_string_may_be_in_another_typeface() {
    for sign in ["𝝀", "𝝺", "__empty__"] {
        reads_as(PLAIN, &[&format!("K -> p M\nM -> q M | {sign}")]);
    }
    let text =
        |sign| format!("K -> p M N O\nM -> q M | {sign}\nN -> r N | {sign}\nO -> s O | {sign}");
    reads_like(&text("Ł"), &text("ε"));
}

#[test]
fn of_two_double_bars_that_start_an_alternative_the_first_is_a_terminal() {
    let text = "K -> M K || p || q\nM -> && || || || r";
    reads_like(text, "K -> M K | p | q\nM -> && | '||' | r");
}

#[test]
fn nearley_s_code_is_passed_over() {
    let text = "K -> Op 'a' {% d => d[0] %}\n  | 'b' {% id %}";
    is_mended_among_signs(text, "K -> Op 'a' | 'b'", "the code of an action");
}

#[test]
fn a_quote_may_end_a_name_in_angle_brackets() {
    reads_among_signs_like("K -> 'p' <char_but_\"> Op", "K -> 'p' /[^\"\\n]/ Op");
}

#[test]
fn odd_signs_that_stay_terminals_are_told_of() {
    for (text, clean, warning) in [
        ("K -> p K ... | q", "K -> p K '...' | q", "and so on"),
        ("K -> p K +*/ q | q", "K -> p K <<= q | q", "read as one terminal"),
        ("K -> Op + Op 'a'*", "K -> Op+ Op 'a'*", "between two symbols"),
    ] {
        let signs = if text.contains("Op") { SIGNS } else { "" };
        let found = [text, clean].map(|text| warns(&format!("{text}{signs}"), warning));
        assert_eq!(found, [true, false], "{text}");
    }
}

#[test]
fn an_arrow_may_end_in_a_dash() {
    reads_as(PLAIN, &["<K> ::- p <M>\n<M> ::- q <M> | ε", "K :- p M\nM :- q M | ε"]);
    reads_as("K: '-' K; K: 'p'", &["K : - K | p", "K : -K | p"]);
}

#[test]
fn a_formula_of_one_sign_is_that_sign() {
    reads_as(
        PLAIN,
        &["K := p M\nM := q M | $\\lambda $", "K $\\to$ p M\nM $\\to$ q M | $\\epsilon$"],
    );
}

#[test]
fn acute_accents_are_quotes_or_primes() {
    reads_like("<K> ::= ´if(´<K>´){´ | ´a´", "<K> ::= 'if(' <K> '){' | 'a'");
    reads_like("E -> t E´\nE´ -> + t E´ | E´ x E´ | ε", "E -> t E'\nE' -> + t E' | E' x E' | ε");
}

#[test]
fn a_backslash_may_stand_for_quotes() {
    is_mended_among_signs("K -> \\\" Op \\.", "K -> '\"' Op '.'", "the backslash");
}

#[test]
fn angle_brackets_may_hold_a_choice() {
    let rest = "\n<M> ::= 'm'\n<N> ::= 'n' '+'";
    is_mended(
        &format!("<K> ::= 'k' <M | N> ';'{rest}"),
        &format!("<K> ::= 'k' (<M> | <N>) ';'{rest}"),
        "a choice",
    );
    reads_as("K: '<'; K: '>'", &["<K> ::= <|>"]);
}

#[test]
fn a_bracket_that_is_a_whole_rule_is_a_terminal() {
    reads_among_signs_like("K -> L { Op }\nL -> {", "K -> L { Op }\nL -> '{'");
}

#[test]
fn a_class_may_have_spaces_and_an_underscore() {
    reads_like("name -> [a-z A-Z _] ;", "name -> [a-zA-Z_] ;");
}

#[test]
fn an_exception_may_follow_a_repetition() {
    let text = format!("K -> 'a' Op* - M\nM -> 'b'{SIGNS}");
    is_mended(&text, &text.replace(" - M", ""), "the exception is passed over");
}

#[test]
fn braces_after_a_condition_are_a_block_whatever_they_hold() {
    let text = "K -> while ( M ) { N } | if ( M ) K else { N }\nM -> m [ , M ]\nN -> K { ; K }";
    let clean = "K -> while '(' M ')' '{' N '}' | if '(' M ')' K else '{' N '}'\nM -> m [ ',' M ]\nN -> K { ';' K }";
    reads_like(text, clean);
}

#[test]
fn braces_around_what_can_vanish_are_in_doubt_unless_the_terminal_has_quotes() {
    let text = |open| format!("K -> 'k' {{ M }} {open}\nM -> Op | ε{SIGNS}");
    assert_eq!(["'('", "'{'"].map(|open| warns(&text(open), "can be empty")), [true, false]);
}

#[test]
fn special_sequences_and_quoted_ranges_may_be_patterns() {
    for (text, clean) in [
        ("K -> ?/[0-9]{8}/?", "K -> /[0-9]{8}/"),
        ("K -> ? 0x[0-9A-F]+ ?", "K -> /0x[0-9A-F]+/"),
        ("K -> 'b..d' Op", "K -> [b-d] Op"),
    ] {
        reads_among_signs_like(text, clean);
    }
}

#[test]
fn a_name_of_three_words_is_no_description() {
    let text =
        "kind = fully known name | 'if', 'do', 'go', 'end', ';' ;;\nfully known name = 'n' ;";
    reads_as(
        "kind: fully known name; kind: 'if' 'do' 'go' 'end' ';'; fully known name: 'n'",
        &[text],
    );
}

#[test]
fn a_rule_without_its_angle_brackets_is_pointed_out_unless_it_is_a_keyword() {
    let text = "<pair> ::= key : item | ( <item> )\n<item> ::= nil";
    assert!(warns(text, "has a rule's name"));
    assert!(!warns("<stmt> ::= <goto> | if goto go\n<goto> ::= goto label", "has a rule's name"));
}

#[test]
fn typeset_signs_and_the_quotes_of_old_manuals_are_plain_ones() {
    is_mended(
        "K -> M ((− | +) M)∗\nM -> n ∗ n",
        "K -> M ((- | +) M)*\nM -> n * n",
        "a typeset one",
    );
    reads_like("K ::= `(´ [M] `)´\nM ::= n", "K ::= '(' [M] ')'\nM ::= n");
}

#[test]
fn a_sign_is_likelier_to_be_the_empty_string_than_a_letter() {
    reads_as("K: 'c' K; K: 'e'; K:", &["K -> c K | e | #"]);
    assert!(warns("E -> n R\nR -> + n R | l", "two ways"));
}

#[test]
fn three_dots_repeat_what_they_follow_or_the_brackets_that_they_end() {
    for (text, clean) in [
        ("K -> Op [',' Op ...]", "K -> Op {',' Op}"),
        ("K -> [Op]... 'a'", "K -> {Op} 'a'"),
        ("K -> ('a' Op …) Op... ['b']", "K -> ('a' Op)+ Op+ ['b']"),
    ] {
        is_mended_among_signs(text, clean, "these dots");
    }
    assert!(!warns(&format!("K -> ['a'] Op ...{}", SIGNS), "these dots"));
}

#[test]
fn commas_join_as_isos_do_though_nothing_ends_the_rules() {
    reads_like("k = A, B, m, C\nm = D, [ E, k ], F", "k = A B m C\nm = D [ E k ] F\n%ebnf on");
}

#[test]
fn a_double_bar_in_a_language_without_a_double_and_is_pointed_out() {
    assert!(warns("K -> p | M || q\nM -> r", "looks like a bar"));
    assert!(!warns("K -> p | M || q\nM -> r && r", "looks like a bar"));
}

#[test]
fn a_class_may_have_its_members_in_quotes() {
    let clean = "S -> '=' /[a-zA-Z_]/ /[0-9]/";
    for members in
        [r#"["a"-"z", "A"-"Z", "_"]"#, "['a'..'z' 'A'..'Z' '_']", r#"["a"-"z""A"-"Z""_"]"#]
    {
        reads_like(&format!(r#"S -> '=' {members} ["0"-"9"]"#), clean);
    }
    reads_like(r#"S -> '=' ~["\"", "\n"]"#, r#"S -> '=' /[^"\n]/"#);
    reads_like(r#"S -> '=' ["0"-"9"]+"#, "S -> '=' (/[0-9]/)+");
}

#[test]
fn an_option_with_a_range_in_it_is_no_class() {
    reads_like(r#"S -> 'a' ["." "0".."9"]"#, "S -> 'a' ('.' /[0-9]/)?");
    reads_like(r#"S -> 'a' ["1".."9" "0".."9"]"#, "S -> 'a' (/[1-9]/ /[0-9]/)?");
}

#[test]
fn marks_of_precedence_are_passed_over() {
    let clean = "E -> E plus E | E times E | num";
    is_mended("E -> %left1 E plus E | %left2 E times E | num", clean, "a mark of precedence");
}

#[test]
fn a_dot_that_repeats_in_parentheses_is_any_character() {
    reads_like(
        &format!("K -> '\"' (.*?) '\"' Op{SIGNS}"),
        &format!("K -> '\"' (.*) '\"' Op{SIGNS}"),
    );
    assert!(warns(&format!("K -> '\"' (.*) '\"' Op{SIGNS}"), "any character"));
}

#[test]
fn one_name_with_a_hash_all_through_is_a_terminal() {
    assert!(shown(&grammar("K -> M #END K | M #END\nM -> p #END")).ends_with("M: 'p' '#END'"));
}

#[test]
fn actions_that_are_a_word_and_a_number_are_passed_over() {
    let text =
        "top -> p SEMANTIC-1 sub SEMANTIC-2 | q SEMANTIC-3\nsub -> SEMANTIC-4 r SEMANTIC-5 | s";
    is_mended(text, "top -> p sub | q\nsub -> r | s", "a numbered action");
    let moves = "move -> action1 | action2 | action3 | action4 | action5";
    assert!(shown(&grammar(moves)).ends_with("move: 'action5'"));
}

#[test]
fn a_range_from_small_a_to_capital_z_is_all_letters() {
    reads_like(&format!("K -> ('a'-'Z')* Op{SIGNS}"), &format!("K -> (/[a-zA-Z]/)* Op{SIGNS}"));
    assert!(warns(&format!("K -> ('z'-'b')* Op{SIGNS}"), "the exception is passed over"));
}

#[test]
fn a_sign_that_starts_every_line_is_no_terminal() {
    let clean =
        "unit -> item more\nmore -> item more | ε\nitem -> ID rest | NUM\nrest -> DOT ID rest | ε";
    let text = "unit\n  / item more\nmore\n  / item more\n  / 1\nitem\n  / ID rest\n  / NUM\nrest\n  / DOT ID rest\n  / 1";
    is_mended(text, clean, "the sign that starts every line");
    reads_as("K: '-' M; M: '-' N; N: '-' 'p'", &["K -> - M\nM -> - N\nN -> - p"]);
}

#[test]
fn an_action_may_have_several_numbers() {
    reads_like("top -> @new p sub @3,-1 | q @2,1\nsub -> r @leaf", "top -> p sub | q\nsub -> r");
}

#[test]
fn with_no_spaces_a_common_operator_and_a_word_that_is_set_off_stay_whole() {
    reads_as(
        "S: 'id' ':=' E; E: E 'rop' E; E: 'a' 'b' E; E: '-' '-' 'c'",
        &["S->id:=E\nE->E rop E|abE|--c"],
    );
}

#[test]
fn the_empty_string_may_end_an_option_too() {
    let clean = "Top ::= var id { , id } Rest | ε\nRest ::= then Top [ else Top | ε ] end | ε";
    reads_like(&clean.replace('ε', "e"), clean);
}

#[test]
fn commas_part_alternatives_if_nothing_is_derived_without() {
    is_mended(
        "top: item more\nmore: sep item more, eps\nitem: id, num",
        "top: item more\nmore: sep item more | eps\nitem: id | num",
        ", is read as the bar",
    );
}

#[test]
fn a_minus_after_braces_leaves_out_the_empty_repetition() {
    reads_like(
        &format!("K -> 'try' {{ Op 'p' }}-{SIGNS}"),
        &format!("K -> 'try' ( Op 'p' )+{SIGNS}"),
    );
}

#[test]
fn the_only_sign_of_a_rule_for_an_operator_is_no_empty_string() {
    reads_as("top: 'p' and 'p'; and: '&'", &["top -> p and p\nand -> &"]);
}

#[test]
fn a_bar_or_a_quote_in_padded_quotes() {
    reads_like(
        &format!("S -> Op \" | \" Op | \" \" \"{SIGNS}"),
        &format!("S -> Op '|' Op | '\"'{SIGNS}"),
    );
}

#[test]
fn classes_with_spaces_commas_and_counts() {
    reads_as("head: '[_a-zA-Z]'", &["head -> [_ a-z A-Z]", "head -> [_, a-z, A-Z]"]);
    reads_as("S: '[A-Z]{2,3}' 'x'", &["S -> [A-Z]{2,3} x"]);
    reads_like("S -> '0'--'9'", "S -> '0'..'9'");
}

#[test]
fn a_description_among_bare_terminals() {
    reads_like(
        "<s> ::= a <c>\n<c> ::= <any char other than \">",
        "<s> ::= a <c>\n<c> ::= /[^\\x{a}\"]/",
    );
}

#[test]
fn a_quoted_letter_that_ends_many_rules_is_empty() {
    let text = "s :: a b c d\na :: 'x' a | 'E'\nb :: 'y' b | 'E'\nc :: 'z' c | 'E'\nd :: a b | 'E'";
    is_mended(text, &text.replace("'E'", "ε"), "E is read as the empty string");
    assert!(shown(&grammar(&format!("{text}\ne :: 'D' | 'E'"))).contains("a: 'E'"));
}

#[test]
fn square_brackets_around_a_range_make_no_option() {
    for range in ["['a'...'z']", "['a'-'z']", "[ 'a'..'z' ]", "['a-z']"] {
        for rule in ["S -> #", "S -> Op | #", "S -> Op #+", "S -> Op (#)* Op", "S -> Op { # }"] {
            reads_among_signs_like(&rule.replace('#', range), &rule.replace('#', "'a'..'z'"));
        }
    }
    reads_among_signs_like("S -> Op [ 'a'..'z' ] Op", "S -> Op ( 'a'..'z' )? Op");
}

#[test]
fn dots_between_signs_are_no_range() {
    let text = format!("S -> Op | '#' | ... | ';'{SIGNS}");
    assert!(shown(&grammar(&text)).starts_with("S: Op; S: '#'; S: '...'; S: ';'"));
    assert!(warns(&text, "no quotes"));
}

#[test]
fn a_bar_after_a_backslash() {
    reads_like("s -> t \\| s | t\nt -> id", "s -> t '|' s | t\nt -> id");
    reads_like("s -> t s \\| t\nt -> id \\| num", "s -> t s | t\nt -> id | num");
}

#[test]
fn three_quotes_around_a_repetition() {
    reads_among_signs_like("S -> \"\"\"Op*\"\"\"", "S -> '\"' Op* '\"'");
}

#[test]
fn operators_that_have_names_share_their_operand() {
    let clean = "sum : term ((PLUS | MINUS) term)*\nterm : ID | LPAREN sum RPAREN";
    is_mended(&clean.replace("((PLUS | MINUS)", "(PLUS | MINUS"), clean, "a choice of operators");
}

#[test]
fn braces_with_no_sign_are_terminals_where_stars_repeat() {
    let text = "s -> if (c) { s } | do { s } | try { s } | on { s } | c\nc -> id (, id)* (; n)*\nn -> {d}*";
    let read = shown(&grammar(text));
    assert!(read.contains("s: 'on' '{' s '}'") && read.contains("n_rep: 'd' n_rep"), "{read}");
}

#[test]
fn a_bare_pattern_between_escaped_quotes() {
    reads_like(
        "s ::= x str\nstr ::= \\\"([^\\\\\"]|\\\\.)*\\\"",
        "s ::= x str\nstr ::= /\\\"([^\\\\\"]|\\\\.)*\\\"/",
    );
}

#[test]
fn a_character_described_by_its_code() {
    reads_among_signs_like("S -> Op , ? ASCII character 65 ?", "S -> Op , ? \"A\" ?");
}

#[test]
fn an_ellipsis_of_any_length() {
    for dots in ["…..", ".....", "……"] {
        reads_as("letter: '[a-z]'", &[&format!("<letter> ::= a|b|{dots}|z")]);
        assert!(warns(&format!("list -> one two {dots} last"), "and so on"));
    }
}

#[test]
fn a_rare_sign_is_no_second_empty_string() {
    let text = "A -> a A B C D N O\nA -> @\nB -> b B\nB -> @\nC -> c C\nC -> @\nD -> d D\nD -> @\nO -> + | - | @\nN -> N =\nN -> !";
    assert!(shown(&grammar(text)).ends_with("O:; N: N '='; N: '!'"));
}

#[test]
fn a_sign_among_named_terminals_is_told_of() {
    let names = |range: std::ops::Range<u8>| {
        range.map(|at| format!("T{}", char::from(at))).collect::<Vec<_>>().join(" ")
    };
    let text =
        format!("list -> {} item\nitem -> {} | ^ item", names(b'a'..b'k'), names(b'k'..b'u'));
    assert!(
        warns(&text, "the others have names") && !warns(&text.replace('^', "HAT"), "have names")
    );
}

#[test]
fn an_arrow_with_a_full_width_tip() {
    reads_as(PLAIN, &["<K> —〉 p <M>\n<M> —〉q <M> | ε"]);
}

#[test]
fn a_quoted_word_among_constants_in_a_group_is_not_empty() {
    let read = shown(&grammar(&format!("S -> Op ('true' | 'empty') Op*{SIGNS}")));
    assert!(read.contains("S_alt: 'empty'"), "{read}");
}

#[test]
fn marks_that_may_be_something_else_are_told_of() {
    for (text, clean, told) in [
        ("S->c'o':A\nA->oA|b", "S->c'x':A\nA->oA|b", "these quotes are passed over"),
        ("more -> , list??\nlist -> id", "more -> list ?? list\nlist -> id", "these signs"),
        ("stmt -> IF id\nIF -> / if /", "stmt -> IF id\nIF -> / stmt /", "looks like a pattern"),
    ] {
        assert!(warns(text, told) && !warns(clean, told), "{text}");
    }
}

#[test]
fn angle_brackets_around_a_hidden_terminal() {
    reads_like(
        "s = (word <';'> <#'[ ]+'>)*\nword = #'[a-z]+'",
        "s = (word ';' #'[ ]+')*\nword = #'[a-z]+'",
    );
}

#[test]
fn what_a_description_includes_is_not_all_of_it() {
    for more in [", even whitespace", " including digits"] {
        reads_among_signs_like(
            &format!("S -> Op , ? all characters{more} ?"),
            "S -> Op , ? all characters ?",
        );
    }
}

#[test]
fn a_bar_between_two_gaps_is_a_terminal() {
    is_mended("op -> & | | | ^", "op -> & | '|' | ^", "this bar is read as a terminal");
    is_mended("op -> & | | ~", "op -> & | '|' | ~", "this bar is read as a terminal");
    is_mended("op -> | | ^ | &", "op -> '|' | ^ | &", "this bar is read as a terminal");
    reads_as("S: A H; H: '||' S; H: 'b'; A: 'a'", &["S->AH\nH->||S\nH->b\nA->a"]);
}

#[test]
fn square_brackets_only_group_where_options_have_a_sign() {
    is_mended(
        "sum -> item [[+ | -] item]?\nitem -> [id ;] | id [= sum]? | go [to id]?",
        "sum -> item (('+' | '-') item)?\nitem -> id ';' | id ('=' sum)? | go (to id)?",
        "square brackets with no ?",
    );
}

#[test]
fn dots_after_the_last_bar_are_no_alternative() {
    is_mended_among_signs(
        "kind -> 'int' | 'bool' | ...",
        "kind -> 'int' | 'bool'",
        "further alternatives",
    );
}

#[test]
fn signs_with_bars_in_brackets_are_no_class() {
    reads_like(&format!("n -> [+|-][0-9]+{SIGNS}"), &format!("n -> ['+' | '-'] [0-9]+{SIGNS}"));
}

#[test]
fn a_class_may_have_its_posix_name() {
    reads_as("n: '[[:digit:]]' 'x'", &["n -> [:digit:] x", "n -> [[:digit:]] x"]);
    reads_like("n -> a [:kind:] b", "n -> a [ : kind : ] b");
}

#[test]
fn a_lazy_pattern_ends_at_its_quote() {
    reads_as(r#"text: '\"[^\"\n]*\"'"#, &[r#"text -> r"\".*?\"""#]);
}

#[test]
fn a_mark_for_the_root_of_a_tree_is_passed_over() {
    let clean = "sum -> n (PLUS n)* | n (MINUS n | TIMES n | OVER n | MOD n)";
    let text = ["PLUS", "MINUS", "TIMES", "OVER", "MOD"]
        .iter()
        .fold(clean.to_string(), |text, word| text.replace(word, &format!("{word}^")));
    is_mended_among_signs(&text, clean, "after a symbol");
}

#[test]
fn an_end_that_no_comma_joins_is_no_terminal() {
    let clean = "unit -> decl,\n  { decl }\ndecl -> 'var', id,\n  ';'\nid -> 'a',\n  { 'b' }\nassignment -> id, '=', id, ',', '.', decl";
    is_mended(&format!("{clean};"), clean, "the end of a rule");
}

#[test]
fn bars_that_hug_a_rule_are_terminals() {
    is_mended("sum -> id | |sum| | sum + id", "sum -> id | '|' sum '|' | sum + id", "these bars");
    reads_like("sum -> id | | sum + id", "sum -> id | ε | sum + id");
}

#[test]
fn a_last_alternative_that_many_rules_share_is_no_end_mark() {
    for last in ["id", "ε"] {
        let text: String =
            (0..8).map(|at| format!("r{at} -> r{0} r{0} | {last}\n", at + 1)).collect();
        let text = text + "r8 -> go";
        assert!(!warns(&text, "mark"));
        assert_eq!(
            shown(&grammar(&text)).matches("'id'").count(),
            if last == "id" { 8 } else { 0 }
        );
    }
}

#[test]
fn a_description_may_be_in_capitals_or_have_a_rule_among_its_words() {
    let rules = "<word> ::= 'do' <sign> | 'od' | 'if' | 'fi'\n<sign> ::= ";
    assert!(
        shown(&grammar(&format!("{rules}qualquer word sem aspas")))
            .ends_with("sign: 'qualquer word sem aspas'")
    );
    assert!(warns(&format!("{rules}ASCII PRINTABLE CHARACTER"), "this description"));
}

#[test]
fn a_loose_plus_repeats_where_the_sign_has_a_name() {
    let text = |plus| format!("K : M (NEWLINE{plus} M)*\nM : INT (PLUS INT)* | LPAREN K RPAREN");
    reads_like(&text(" +"), &text("+"));
}

#[test]
fn a_pattern_may_start_with_an_optional_minus() {
    reads_like("K -> 'n' -?[0-9]+ | 'x'", "K -> 'n' /-?[0-9]+/ | 'x'");
}

#[test]
fn a_tilde_may_stand_apart_from_its_group() {
    let text = |gap| format!("K : '<' (~{gap}('>'))* '>' ;\nM : K ',' ;");
    reads_like(&text(" "), &text(""));
}

#[test]
fn two_stars_between_symbols_are_a_power() {
    let text = |power| format!("<k> ::= <m>{power}<m> | '(' <k> ')'\n<m> ::= 'q' {{ 'r' }}");
    is_mended_among_signs(&text("**"), &text(" '**' "), "one terminal");
}

#[test]
fn a_slash_before_an_assignment_opens_no_comment() {
    let found = shown(&grammar("K -> id +=/*= M\nM -> q N\nN -> r */ s"));
    assert!(found.contains("; M: 'q' N; N: 'r'"), "{found}");
}

#[test]
fn slashes_part_the_terminals_of_a_tight_group() {
    let text =
        |sum, product| format!("E -> T {sum} E | T\nT -> F {product} T | F\nF -> id | ( E )");
    is_mended(&text("(plus/minus)", "(*//)"), &text("(plus|minus)", "(*|/)"), "slashes between");
    reads_as("K: 'f' '(' 'a' '/' 'b' ')'; K: '(' 'id' '/' 'id' ')'", &["K -> f (a/b) | (id/id)"]);
}

#[test]
fn a_postfix_sign_may_be_raised() {
    let text =
        |plus, star| format!("list -> item{plus}\nitem -> id = value{star} ;\nvalue -> id | num");
    is_mended(&text("^+", "^*"), &text("+", "*"), "the ^ before a sign");
    reads_as("S: A A; A: S '^' '+'; A: 'a'", &["S->AA\nA->S^+|a"]);
    is_mended(&text("⁺", "*"), &text("+", "*"), "a typeset one");
}

#[test]
fn a_plus_that_only_ever_stands_between_symbols_is_told_of() {
    let text = |last| format!("K -> 'f' + M + N {{ M }}\nM -> 'q' N\nN -> 'r' {last}{SIGNS}");
    assert!(warns(&text(""), "stands between two symbols"));
    assert!(!warns(&text("+"), "stands between two symbols"));
}

#[test]
fn a_dot_between_operands_in_quotes_is_told_of() {
    let text = "sum -> ( term . 'plus' ) . ( [ 'one' ] + [ 'two' ] )\nterm -> 'num' + 'end'";
    assert!(warns(text, "has no quotes"));
}
