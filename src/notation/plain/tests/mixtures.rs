//! Files that mix notations, or use one sign in two ways.

use super::{
    PLAIN, SIGNS, grammar, is_mended, is_mended_among_signs, reads_as, reads_like, shown, warns,
};

#[test]
fn an_index_or_a_block_keeps_its_brackets_among_those_of_ebnf() {
    let list = "\nargs -> expr { , expr }\nexpr -> id\nstmt -> id\nstmts -> stmt";
    let quoted = "\nargs -> expr { ',' expr }\nexpr -> id\nstmt -> id\nstmts -> stmt";
    for (text, clean) in [
        ("top -> id [ expr ] [ args ]", "top -> id '[' expr ']' [ args ]"),
        ("top -> id [ [ expr ] ] args", "top -> id [ '[' expr ']' ] args"),
        ("top -> array [ args ] of id", "top -> array '[' args ']' of id"),
        ("top -> while ( args ) { stmt }", "top -> while '(' args ')' '{' stmt '}'"),
        ("top -> args { { stmt } }", "top -> args '{' { stmt } '}'"),
        ("block -> { stmts }", "block -> '{' stmts '}'"),
    ] {
        is_mended(&format!("{text}{list}"), &format!("{clean}{quoted}"), "though others are EBNF");
    }
    for text in ["top -> return [ expr ] args", "top -> args { stmt } end", "top -> { stmts }"] {
        reads_like(&format!("{text}{list}"), &format!("{text}{quoted}"));
    }
    assert!(!warns(&format!("%ebnf brackets\ntop -> id [ expr ]{list}"), "though others"));
}

#[test]
fn brackets_that_repeat_or_start_with_an_operator_are_ebnf() {
    reads_like("Ka -> p Ka [ = Ka ] | q", "Ka -> 'p' Ka [ '=' Ka ] | 'q'");
    reads_like("Ka -> [ not ] q [ and Ka ]*", "Ka -> [ 'not' ] 'q' { 'and' Ka }");
    reads_as("Ka: 'p' '[' ',' ']'; Ka: 'q'", &["Ka -> p [ , ] | q"]);
}

#[test]
fn a_star_between_symbols_is_a_terminal_unless_others_stand_free_too() {
    let text = "Ka -> 'get' Mo * Mo ( ',' Mo )?\nMo -> '(' ')'";
    is_mended(text, &text.replace('*', "'*'"), "stands between two symbols");
    let text = "Ka -> 'get' Mo * Mo ( ',' Mo ) ?\nMo -> '(' ')'";
    reads_like(text, &text.replace(" *", "*"));
}

#[test]
fn a_star_may_come_first_and_a_tilde_leaves_characters_out() {
    let clean = "Ka -> { Op } '(' { ',' Op } Op+ ')'";
    reads_like(
        "Ka -> *Op '(' *(',' Op) 1*Op ')'\nOp -> '+' | '-'",
        &format!("{clean}\nOp -> '+' | '-'"),
    );
    reads_like("Ka -> '<' ( ~('>' | '<') )* '>'", "Ka -> '<' ( /[^<>]/ )* '>'");
    is_mended_among_signs(
        "Ka -> ( Mo - Op )*\nMo -> 'm' 'n'",
        "Ka -> Mo*\nMo -> 'm' 'n'",
        "exception",
    );
}

#[test]
fn a_name_of_several_parts_is_one_terminal() {
    for (text, clean) in [
        ("Ka -> T::Id Ka T::End | T::Num", "Ka -> 'T::Id' Ka 'T::End' | 'T::Num'"),
        ("Ka -> t_( Ka t_) | t_* t_id", "Ka -> 't_(' Ka 't_)' | 't_*' 't_id'"),
        ("Ka -> int id | int constant", "Ka -> int id | 'int constant'"),
    ] {
        is_mended(text, clean, "several parts");
    }
    reads_as("Ka: 'int' 'constant'; Ka: 'constant'", &["Ka -> int constant | constant"]);
}

#[test]
fn one_of_lists_alternatives() {
    let clean = "Ka: Op p\nOp: '+=' | '|' | '*' | 'and'";
    is_mended("Ka: Op p\nOp: one of\n  += |\n  * and", clean, "read as alternatives");
    reads_as("Ka: 'one' 'of' 'the' Mo; Mo: 'm'", &["Ka -> one of the Mo\nMo -> m"]);
}

#[test]
fn alternatives_may_hang_under_the_first_or_have_two_bars_between_them() {
    let hung =
        "Sum : Term\n      Sum + Term\nTerm : Atom\n       Term * Atom\nAtom : id\n       ( Sum )";
    reads_like(hung, "Sum : Term | Sum + Term\nTerm : Atom | Term * Atom\nAtom : id | ( Sum )");
    let text = "Sum => Atom ( (plus || minus) Atom )*\nAtom => int || float";
    is_mended(text, &text.replace("||", "|"), "|| is read as the bar");
}

#[test]
fn a_whole_right_side_may_be_a_pattern() {
    for (text, pattern) in [
        (r#""[a-z]([a-z0-9]+)?" ;"#, "[a-z]([a-z0-9]+)?"),
        (r#""[^"]*""#, r#""[^"]*""#),
        (r"-?[0-9]+(\.[0-9]+)?", r"-?[0-9]+(\.[0-9]+)?"),
    ] {
        reads_as(&format!("Ka: '{pattern}'"), &[&format!("Ka = {text}")]);
    }
    assert!(warns(r#"Ka = "\w+" ;"#, "read as a pattern"));
}

#[test]
fn a_description_may_be_in_brackets_or_negative() {
    let with = |part: &str| format!("Ka = '#' {{ {part} }} '.' | '(' Ka ')'");
    reads_like(&with("any character except '.'"), &with(r"/[^\x{a}.]/"));
    reads_like(&with("? non-whitespace character ?"), &with(r"/[^\s]/"));
    reads_like(&with("? any ASCII letter ?"), &with("/[A-Za-z]/"));
}

#[test]
fn fences_headings_and_backslashes_are_no_part_of_the_rules() {
    let clean = "K -> p M\nM -> q M | ε";
    is_mended(&format!("Usage: run it\n```\n{clean}\n```\nThe end."), clean, "blocks of code");
    is_mended("RULES AHEAD:\n\nLISTS:\n\nK: p M\nM: q M | ε", clean, "a heading");
    reads_as(PLAIN, &["K -> p \\\n    M\nM -> q M | ƛ", "P1 K -> p M\nP2 M -> q M\nP3 M -> ε"]);
    assert_eq!(grammar(&format!("{clean}\n\nK\nM\np\nq")).doubt, None);
}

#[test]
fn an_underscore_among_letters_and_a_long_name_among_capitals_are_terminals() {
    reads_as("Ka: '[a-z]'; Ka: '_'", &["Ka -> [a-z] | _"]);
    reads_as("S: N S; S: 'NUMBER'; N: 'n'", &["S -> NS | NUMBER\nN -> n"]);
}

#[test]
fn actions_are_not_taken_for_comments_and_may_be_numbers() {
    let clean = "Ka -> p Mo | q ( Ka )\nMo -> q Mo | ε";
    let text = "# loops\nKa -> p #save Mo #jump | q #label( Ka )\nMo -> q #pop Mo | ε";
    is_mended(text, clean, "an action symbol");
    is_mended(
        "Ka -> p(1) Mo(2) | q(3) ( Ka )(4)\nMo -> q (5) Mo (6) | ε",
        clean,
        "an action symbol",
    );
    reads_as("Ka: '#' 'DEFINE' 'NAME'", &["Ka ::= # DEFINE NAME"]);
}

#[test]
fn rules_are_found_among_code_and_where_a_line_end_is_lost() {
    reads_as(
        PLAIN,
        &[
            "@ K -> p M\ncount = 0\nsize = 1\n\n@ M -> q M\ncount = 1\n\n@ M -> ε",
            "K ::= p M M ::= q M | ε",
            "# K ::= 'p' M# M ::= 'q' M | ε",
        ],
    );
    let clean = "Ka -> a\n | b\n | c\n | d";
    is_mended(&clean.replace('|', "| ->"), clean, "the arrow after a bar");
    reads_as(PLAIN, &["q\n:=\n\nK -> p M\nM -> q M | ε"]);
}

#[test]
fn a_dotted_name_is_one_terminal_unless_a_part_stands_alone_too() {
    is_mended("Ka -> console.log ( Ka ) | p", "Ka -> 'console.log' ( Ka ) | p", "several parts");
    reads_as("Ka: 'this' '.' 'name'; Ka: 'name'", &["Ka -> this.name | name"]);
}

#[test]
fn a_list_of_brackets_and_commas_is_one_of_terminals() {
    let rest = "\nKa = 'p' { Mo } ( '+' | '-' | '*' ) , Mo , Mo";
    reads_like(
        &format!("Mo = ( | ) | {{ | }} | ,{rest}"),
        &format!("Mo = '(' | ')' | '{{' | '}}' | ','{rest}"),
    );
}

#[test]
fn a_rule_named_program_is_the_start_if_nothing_uses_it() {
    let text =
        "atom : id | ( sum )\nsum : atom + sum | atom\nloop : while sum\nprogram : def\ndef : id";
    assert!(warns(text, "program is taken as the start symbol: it is named like one"));
    assert!(!warns(&text.replace("program", "other"), "start symbol"));
}

#[test]
fn a_blank_rule_and_a_stray_pair_of_brackets_are_pointed_out() {
    let blank = format!("Ka -> Op name\nname ->{SIGNS}");
    assert!(
        warns(&blank, "no right side")
            && !warns(&blank.replace("name ->", "name -> ε"), "no right side")
    );
    let chain: String = (1..10).map(|at| format!("\nR{at} -> '+' R{} | '-'", at + 1)).collect();
    assert!(warns(&format!("Ka -> [ R1 ',' R1 ]{chain}"), "read as EBNF"));
    assert!(!warns(&format!("Ka -> [ R1 ',' R1 ] '[' ']'{chain}"), "read as EBNF"));
}

#[test]
fn long_arrows_sets_in_braces_and_the_actions_of_cup() {
    reads_as(PLAIN, &["K ---> p M\nM --- > q M\nM ------> ε", "{K}@p {M}\n{M}@q {M} | ε"]);
    let clean = "Ka -> p Mo\nMo -> q Mo\nMo -> ε";
    is_mended("Ka -> p Mo  {p}\nMo -> q Mo  { q }\nMo -> ε  {$, r}", clean, "a director set");
    is_mended(
        "Ka ::= p Mo:m {: use(m);\n :};\nMo ::= q Mo {: go(); :} | ;",
        clean,
        "the code of an action",
    );
}

#[test]
fn a_wrapped_line_with_an_equals_sign_makes_no_name_of_its_first_words() {
    let rules = "Ka -> type id ; |\n   type id = Mo\nMo -> q";
    reads_as(
        "Ka: 'type' 'id' ';'; Ka: 'type' 'id' '=' Mo; Mo: 'q'",
        &[&format!("a: x\nb: y\nc: z\n{rules}")],
    );
}

#[test]
fn a_bar_is_a_terminal_where_it_would_make_a_second_empty_alternative() {
    is_mended("Ka -> | p Ka | ε", "Ka -> '|' p Ka | ε", "bar is read as a terminal");
    is_mended("Ka -> & Ka | | Ka | ε", "Ka -> & Ka | '|' Ka | ε", "bar is read as a terminal");
    reads_as("Ka: '||' Ka; Ka: 'p'", &["Ka -> ||Ka\nKa -> p"]);
}

#[test]
fn a_star_that_lacks_a_space_is_told_by_its_opposite() {
    reads_like("Ka -> Mo / Ka | Mo* Ka | Mo\nMo -> n", "Ka -> Mo / Ka | Mo * Ka | Mo\nMo -> n");
}

#[test]
fn more_ways_to_write_a_class_or_a_character() {
    reads_as("Ka: '[a-z_]' 'go'", &["Ka -> [ a-z | _ ] go"]);
    reads_as("Ka: 'x' '[a-zA-Z]*'", &["Ka -> x (a-zA-Z)*"]);
    reads_as("Ka: '(0|1)+'", &["Ka -> ^(0|1)+$"]);
    reads_as("Ka: 'A'; Ka: '~'", &["Ka -> U+0041 | U+007E"]);
}

#[test]
fn a_name_that_speaks_of_nothing_and_ends_lists_is_the_empty_string() {
    let clean = "Ka -> Mo Nu\nMo -> p Mo | ε\nNu -> q Nu | ε";
    is_mended(&clean.replace('ε', "empty_list"), clean, "read as the empty string");
}

#[test]
fn a_lone_comma_between_a_group_and_a_repetition_only_joins() {
    let text = "Ka = ( 'p' | 'q' ) , { 'p' } '+' Ka Ka Ka Ka Ka | '-'";
    reads_like(text, &text.replace(',', ""));
}

#[test]
fn a_colon_for_a_bar_in_yacc_is_pointed_out() {
    let text = "%%\nlist\n  : item list\n  : END\n  ;\nitem : 'x' ;\n%%";
    let warning = "read as the start of a rule";
    assert!(warns(text, warning) && !warns(&text.replace(": END", "| END"), warning));
}

#[test]
fn actions_may_have_two_signs_or_be_those_of_gocc() {
    let clean = "Ka -> p Mo\nMo -> q Mo | ε";
    is_mended("Ka -> p @check Mo #jump\nMo -> q #pop Mo @close | ε", clean, "an action symbol");
    is_mended(
        "Ka : p Mo << top($0) >> ;\nMo : q Mo << $0, nil >> | empty ;",
        clean,
        "the code of an action",
    );
    reads_as("Ka: '<<' Ka '>>'; Ka: '$0'", &["Ka -> << Ka >> | $0"]);
}

#[test]
fn escapes_of_a_bar_and_of_rarer_characters() {
    is_mended(r"Op -> & | \| | !", "Op -> & | '|' | !", "the backslash");
    reads_like(r"Ka -> '\U00000041'", "Ka -> 'A'");
    assert_eq!(shown(&grammar(r"Ka -> '\f'")), r"Ka: '\f'");
    assert!(warns(r"Ka -> '\f'", "like an escape") && !warns(r"Ka -> '\\f' '\frac'", "an escape"));
}

#[test]
fn the_end_of_a_rule_that_goes_on_is_passed_over() {
    let clean = "Ka -> Mo ';'\n  | Mo Ka\n  | 'p' ;\nMo -> 'q' ;";
    is_mended(&clean.replace("Mo Ka", "Mo Ka ;"), clean, "a rule that goes on");
}

#[test]
fn a_comment_that_hides_what_the_rules_need_is_pointed_out() {
    let (text, warning) =
        ("Ka -> p Mo Nu\n/* open\nMo -> q\n/* closed */\nNu -> r", "seem to need it");
    assert!(warns(text, warning) && !warns(&text.replace("open", "open */"), warning));
    let text = "Ka : p\n   : q\n   ; Mo\nMo : r";
    assert!(warns(text, warning) && !warns(&text.replace(';', ":"), warning));
}

#[test]
fn an_expression_is_the_start_before_the_parts_that_lead_back_to_it() {
    let text = "name -> x\nlambda -> fn name expr\ncall -> expr expr\nexpr -> name | lambda | call";
    assert!(warns(text, "expr is taken as the start symbol"));
}

#[test]
fn a_marker_within_a_comment_starts_no_other() {
    let clean = "Ka -> 'p' Mo ';'\nMo -> '+' Ka | 'q'";
    let text = format!("{clean} // as in x = 5; with nothing after it");
    reads_like(&text, clean);
    assert!(!warns(&text, "looks like a comment"));
}

#[test]
fn a_directive_may_name_an_arrow_that_is_otherwise_respelled() {
    for arrow in ["--->", "===>", r"\to", r"\rightarrow"] {
        let rules = format!("K {arrow} p M\nM {arrow} q M | ε");
        reads_as(
            PLAIN,
            &[&rules, &format!("%arrow {arrow}\n{rules}"), &format!("%arrow ->\n{rules}")],
        );
    }
    reads_as(PLAIN, &["<K> ===> p <M>\n<M>===>q <M>\n<M>==> eps"]);
}

#[test]
fn actions_may_be_numbers() {
    let text = "K -> @1_#call p @2 M @3\nM -> @1 q @2 M @3\nM -> ε";
    is_mended(text, "K -> p M\nM -> q M\nM -> ε", "an action symbol");
}

#[test]
fn the_attributes_of_grammar_kit_are_passed_over() {
    let text = "{\n  parserClass=\"a.B\"\n  tokens=[ OPEN='{' SHUT='}' ]\n}\n\
        root ::= left '{' '}' {pin=1}\nprivate left left ::= p+ {extends(\".*\")=root}";
    is_mended(text, "root ::= left '{' '}'\nleft ::= p+", "Grammar-Kit");
}

#[test]
fn a_lambda_beside_a_backslash_is_a_terminal() {
    let text = "term ::= binder x term | x\nbinder ::= 'λ' | '\\\\'";
    assert!(shown(&grammar(text)).ends_with(r"binder: 'λ'; binder: '\'"));
    assert!(shown(&grammar(&text.replace(r"\\", "-"))).ends_with("binder:; binder: '-'"));
}

#[test]
fn a_colon_after_the_name_and_again_below_it_makes_no_empty_alternative() {
    let clean = "Ka\n  : Mo '+' Mo\n  | '(' Ka ')'\n  ;\nMo\n  : 'p' '*'\n  | 'q'\n  ;";
    reads_like(&clean.replace("\nMo\n", "\nMo:\n"), clean);
}

#[test]
fn a_plus_between_any_two_symbols_is_pointed_out() {
    let text = "Ka -> let + id + Mo\nMo -> id + Mo | id";
    let message = "looks like the sign between two symbols";
    assert!(warns(text, message) && !warns(&format!("{text} id"), message));
}

#[test]
fn a_longer_word_than_another_tools_does_not_give_a_file_away() {
    let text = "%nonterminal K\n%terminal p\n%%\nK : p M ;\nM : q M | ;";
    reads_as(PLAIN, &[text]);
}

#[test]
fn a_name_with_opt_is_no_option_where_ebnf_is_off() {
    reads_as("Ka: 'Moopt' Mo; Mo: 'q'", &["%ebnf off\nKa -> Moopt Mo\nMo -> q"]);
}

#[test]
fn a_semicolon_that_ends_only_some_rules_is_pointed_out() {
    let clean = "Ka = 'v' Mo ';'\nMo = 'p' ',' Nu\nNu = 'q'\nOp = '+' | '-'\nPe = '*'";
    is_mended(&clean.replace("',' Nu", "',' Nu;"), clean, "though other rules have none");
}

#[test]
fn a_file_for_gold_is_read_without_its_tokens() {
    let text = "! a comment\n\"Name\" = 'toy'\n\"Start Symbol\" = <top>\n{Head} = {Letter} + [_!]\n\
        Id = {Head}+\n   | '?'\n!* <Old> ::= gone\n*!\n\
        <Item List> ::= ID '!' <item list> ! a remark\n  | <>\n<Top> ::= e <Item List> '(' | e";
    let read = grammar(text);
    assert_eq!(
        shown(&read),
        "Item List: 'Id' '!' Item List; Item List:; Top: 'e' Item List '('; Top: 'e'"
    );
    assert_eq!(read.nonterminals[read.start].name, "Top");
    assert!(warns(text, "the definition of a token") && read.warnings.len() == 1);
}

#[test]
fn a_directive_in_a_file_for_gold_keeps_its_signs() {
    let text = "\"Start Symbol\" = <K>\n!*\n%start Gone\n*!\n%token Id /[a-z!]+/\n  %token Bang /a!/\n\
        <K> ::= Id Bang ! a remark";
    let read = grammar(text);
    assert_eq!(shown(&read), "K: 'Id' 'Bang'");
    assert!(read.warnings.is_empty(), "{:?}", read.warnings);
}

#[test]
fn a_sign_between_all_symbols_only_joins_them() {
    let clean = "K -> a M b K | ( K )\nM -> M * a | b c";
    is_mended("K -> a,M,b,K | (,K,)\nM -> M,*,a | b,c", clean, "the comma between");
    is_mended("K -> a + M + b + K | ( + K + )\nM -> M + * + a | b + c", clean, "the sign between");
    let pairs = "K -> m,r | m,i | r,r";
    assert!(
        shown(&grammar(pairs)).starts_with("K: 'm' ',' 'r'")
            && warns(pairs, "looks like the comma")
    );
}

#[test]
fn labels_and_marks_for_white_space_are_no_symbols() {
    let text = "K -> left:M _ op:Op _ right:M _ '(' _ more:(tail=M)* _ ')' _ M\nM -> 'm'";
    is_mended_among_signs(text, "K -> M Op M '(' (M)* ')' M\nM -> 'm'", "the label before");
}

#[test]
fn numbers_among_words_count_actions() {
    let rules = |number: fn(usize) -> String| {
        let rule = |(at, letter)| format!("K -> key_{letter} {} K", number(at));
        ('a'..='l').enumerate().map(rule).chain(["K -> ε".into()]).collect::<Vec<_>>().join("\n")
    };
    is_mended(
        &rules(|at| (501 + at).to_string()),
        &rules(|_| String::new()),
        "number of an action",
    );
    assert!(shown(&grammar(&rules(|at| (at % 10).to_string()))).starts_with("K: 'key_a' '0' K"));
}

#[test]
fn columns_beside_the_rules_are_passed_over() {
    let text = "E : T R : id : $\nR : + T R | eps : + eps : $\nT : F : id : + $\nF : id : id : + $";
    is_mended(text, "E : T R\nR : + T R | eps\nT : F\nF : id", "another column");
}

#[test]
fn the_actions_and_attributes_of_coco_are_passed_over() {
    let text = "K<out int n> = (. n = 0; .) M<out m> { '+' M<out m> (. n += m; .) } .\nM<out int m> = 'm' .";
    is_mended(text, "K = M { '+' M } .\nM = 'm' .", "the code of an action");
}
