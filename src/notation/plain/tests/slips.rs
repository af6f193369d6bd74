//! Slips of the pen, notes among the rules, and symbols that are described in words.

use super::*;

#[test]
fn a_missing_quote_or_bracket_is_supplied() {
    let clean = "Ka -> '(' Ka ')' Op | ('<' | '>') 'p'";
    for text in [
        "Ka -> '(' Ka ') Op | ('<' | '>') 'p'",
        "Ka -> (' Ka ')' Op | ('<' | '>') 'p'",
        "Ka -> '(' Ka ')' Op | ('<' | '>) 'p'",
    ] {
        is_mended_among_signs(text, clean, "lacks a quote");
    }
    is_mended_among_signs("Ka -> '(' Ka ) Op | ('<' | '>') 'p'", clean, "its partner is in quotes");
    let clean = "<K> ::= p <M>\n<M> ::= q <M> | ε";
    is_mended("<K> ::= p <M\n<M> ::= q <M> | ε", clean, "lacks an angle bracket");
    is_mended("<K> ::= p M>\n<M> ::= q <M> | ε", clean, "lacks an angle bracket");
    reads_as(PLAIN, &["K> ::= p <M>\n<M> ::= q <M> | ε", "<K> ::= p <M>\n<M ::= q <M> | ε"]);
}

#[test]
fn a_rule_that_is_needed_may_have_another_arrow_or_none() {
    let clean = "<K> ::= p <M>\n<M> ::= q <M> | ε";
    is_mended("<K> ::= p <M>\n<M> q <M> | ε", clean, "lacks the arrow");
    is_mended("<K> ::= p <M>\n<M> ;:= q <M> | ε", clean, "lacks the arrow");
    let mixed = "Top = Ka\nKa -> Mo Nu\nKa -> 'p' Pe\nKa -> 'q'\nKa -> 'r'\nKa -> 's'\nMo = 'm'\nNu = 'n' Mo\nPe = Ka END";
    is_mended(mixed, &mixed.replace('=', "->"), "though its arrow is =");
}

#[test]
fn notes_and_prose_make_no_rules() {
    let clean = "Ka : p Mo\nMo : q Mo\n  | ε";
    is_mended(&format!("TODO: add loops\n{clean}"), clean, "a note");
    is_mended("Ka : p Mo\nMo : q Mo\nstill to be done\n  | ε", clean, "not a rule");
    let clean = "Ka ::= p Mo\nMo ::= q Mo | ε";
    is_mended(&format!("{clean}\n\nchecker -> needs more work"), clean, "not a rule");
    reads_as(
        PLAIN,
        &[
            "K -> p M   // or M\nM -> q M | ε",
            "K -> p M // the first /* one\nM -> q M\n  | ε // the last */",
        ],
    );
    let sets = "K -> p M\nM -> q M | ε\n\nFIRST(K) = {p}\nFIRST(M) = {q}\nFOLLOW(M) = {$}";
    assert_eq!(grammar(sets).doubt, None);
}

#[test]
fn labels_marks_and_ornaments_are_passed_over() {
    reads_as(
        PLAIN,
        &[
            "R1. K -> p M\nR2. M -> q M\nP(3) M -> ε",
            "NK <K> ::= p <M>\nNM <M> ::= q <M> | ε",
            "K : p M\nM : q M | *empty*",
            "K : p M\nM : q M | (EMPTY)",
            "/* Grammar\n * K -> p\n *      M ;\n *\n * M -> q M\n *   | ε ;\n *\n * \n *\n *\n *\n */",
        ],
    );
    let mixed = "K := p {M}\n{M} := q {M}\n{M} := eps\nK := r\nK := s";
    reads_as("K: 'p' M; M: 'q' M; M:; K: 'r'; K: 's'", &[mixed]);
    reads_as(&shown(&grammar("K : p (q | r)+")), &["K : p (?:q | r)+"]);
}

#[test]
fn a_name_may_have_signs_in_it() {
    reads_as(
        "K: 'p' M+; M+: 'q' M+rest; M+rest: M+; M+rest:",
        &["K -> p M+\nM+ -> q M+rest\nM+rest -> M+ | ε"],
    );
    let clean = "Ka -> 'p' [ Mo ]\nMo -> 'q'";
    is_mended("Ka -> 'p' OptMo\nMo -> 'q'", clean, "read as an option");
}

#[test]
fn a_rule_may_be_named_after_its_keyword() {
    let text = "program -> program id while\nwhile -> while id while | id";
    is_mended(
        text,
        "program -> 'program' id while\nwhile -> 'while' id while | id",
        "read as a keyword",
    );
    reads_as("program: program 'p'; program:", &["program -> program p | ε"]);
}

#[test]
fn lines_are_joined_as_their_brackets_and_bars_show() {
    let wrapped = format!("Ka -> 'p' ( Op\nnumber\n) 'q'{SIGNS}");
    reads_as(&shown(&grammar(&format!("Ka -> 'p' ( Op number ) 'q'{SIGNS}"))), &[&wrapped]);
    let rules = "Ka : p (Mo q)*\n : r\n : s\n : t\nMo : u Ka\n";
    is_mended(
        &format!("{rules}  v\n  | (w Ka)"),
        &format!("{} (v | (w Ka))", rules.trim_end()),
        "a choice within",
    );
    is_mended("Ka =\n  | p\n  | q\n  | r Ka", "Ka = p | q | r Ka", "a bar before the first");
    assert!(warns("Ka =\n  | p Ka\n  | q Ka", "as coming after an empty one"));
    is_mended_among_signs("Ka -> Op ('<' || '>')", "Ka -> Op ('<' | '>')", "read as a bar");
    reads_as(
        &shown(&grammar(&format!("Ka -> 'p' Op{SIGNS}"))),
        &[&format!("Ka -> 'p' Op;{SIGNS}")],
    );
}

#[test]
fn a_word_for_the_empty_string_may_mark_a_gap_too() {
    let text = "Ka : FOR empty SEMI Mo | empty\nMo : ID Mo | empty";
    is_mended(text, "Ka : FOR SEMI Mo | ε\nMo : ID Mo | ε", "empty is read as the empty string");
}

#[test]
fn an_else_in_square_brackets_is_an_option() {
    let text = "Ka -> if p [ q ] Ka [ else Ka ] | q";
    is_mended(text, "Ka -> 'if' 'p' '[' 'q' ']' Ka [ 'else' Ka ] | 'q'", "read as an option");
    assert!(shown(&grammar("Ka -> ( cond [ else Ka ] ) | q")).contains("'[' 'else' Ka ']'"));
    assert!(shown(&grammar(&format!("%ebnf off\n{text}"))).contains("'[' 'else' Ka ']'"));
}

#[test]
fn a_description_is_one_terminal_and_keeps_to_its_exceptions() {
    for described in [
        "<any character except '\"' or newline>",
        "any character but a quote",
        "? any character except \" ?",
    ] {
        let (text, clean) = (format!("Ka -> {described}"), "Ka -> /[^\\x{a}\"]/");
        let first =
            |text: &str| shown(&grammar(&format!("{text}\nOp -> 'p1' 'p2' 'p3' 'p4' 'p5'")));
        assert_eq!(first(&text), first(clean));
    }
    assert!(
        shown(&grammar(&format!("Ka -> <inserted by lexer> Op{SIGNS}")))
            .starts_with("Ka: 'inserted by lexer' Op;")
    );
    assert!(
        shown(&grammar(&format!("Ka -> Mo Op*\nMo -> // a word in capitals{SIGNS}")))
            .contains("Mo: 'a word in capitals'")
    );
    reads_as("Ka: 'a' 'letter'; Ka: 'any' Ka", &["Ka -> a letter | any Ka"]);
}

#[test]
fn patterns_and_fields_as_other_tools_quote_them() {
    is_mended("Ka -> '0-9' Ka | 'p'", "Ka -> [0-9] Ka | 'p'", "read as a range");
    reads_as("Ka: '[a-z]+' Ka; Ka: '[ \\t]'", &["Ka = #'[a-z]+' Ka | [ \\t]"]);
    reads_as("Ka: 'p' Mo; Mo: ',' 'p' Mo; Mo:", &["Ka,p Mo\nMo,\", p Mo\"\nMo,"]);
}

#[test]
fn a_count_in_braces_makes_copies() {
    for count in ["Op{1,99}", "Op{3,}", "99 * Op"] {
        assert!(warns(&format!("Ka -> [{count}]{SIGNS}"), "like a count"), "{count}");
    }
    reads_as(
        &shown(&grammar(&format!("Ka -> [Op Op Op]{SIGNS}"))),
        &[&format!("Ka -> [3 * Op]{SIGNS}")],
    );
    let clean = format!("Ka -> Op Op 'x' Op [Op [Op]]{SIGNS}");
    reads_as(&shown(&grammar(&clean)), &[&format!("Ka -> Op{{2}} 'x' Op{{1,3}}{SIGNS}")]);
}

#[test]
fn marks_that_an_authors_own_parser_needs_are_no_symbols() {
    is_mended_among_signs(
        "Ka -> 'p' Op! '('! Op! ')'! Op! '!'",
        "Ka -> 'p' Op '(' Op ')' Op '!'",
        "a ! or ^ after a symbol",
    );
    reads_as("Ka: 'if' Ka; Ka: '#'", &["Ka -> KEYWORD(if) Ka | \\#"]);
    let named = "a-list -> b-list top-top\nb-list -> c-list\nc-list -> top\ntop -> p";
    assert!(shown(&grammar(named)).starts_with("a-list: b-list 'top-top';"));
    let spanish =
        grammar("Terminales = { p q }\nAxioma = M\nProducciones = {\nK -> p\nM -> q K\nN -> M\n}");
    assert_eq!(spanish.nonterminals[spanish.start].name, "M");
}

#[test]
fn operators_may_be_listed_as_they_are_spoken() {
    is_mended("Ka := p {+ | - p}", "Ka := p {(+ | -) p}", "a choice of operators");
    is_mended_among_signs("Ka -> ('+', '-', '~') Op", "Ka -> ('+' | '-' | '~') Op", "read as bars");
    assert!(!warns(&format!("Ka -> Op ('++' | '+' Op)*{SIGNS}"), "a choice of operators"));
}

#[test]
fn operators_with_a_bar_in_them_stay_whole() {
    let text = "<Ka> ::= <Mo>\n  | <Ka> | <Mo>\n<Mo> ::= &=\n  | |=\n  | p {|| p}*";
    reads_as(
        "Ka: Mo; Ka: Ka '|' Mo; Mo: '&='; Mo: '|='; Mo: 'p' Mo_rep; Mo_rep: '||' 'p' Mo_rep; Mo_rep:",
        &[text],
    );
    reads_as("Ka: 'p' ';'; Ka: 'q' Ka", &["Ka -> p ; 丨 q Ka"]);
    assert!(!warns(&format!("Ka -> Op '||' Op{SIGNS}\n\n9. Logical OR: ||"), "read as a bar"));
}

#[test]
fn headings_with_a_colon_do_not_outvote_a_stronger_arrow() {
    let headings: String = ('a'..='k').map(|letter| format!("Level{letter}: + - *\n")).collect();
    reads_as(PLAIN, &[&format!("K ::= p M\nM ::= q M | ε\n\n{headings}")]);
}

#[test]
fn patterns_and_signs_that_are_written_loosely() {
    reads_like("Ka : p (COMMA p)?* q*?", "Ka : p (COMMA p)* q*");
    reads_like("<Ka> ::= p \\< <Ka> | p", "<Ka> ::= p '<' <Ka> | p");
    reads_like("Ka -> 0b[01]+", "Ka -> 0b /[01]/+");
    reads_as("Ka: IF Ka; Ka: 'p'; IF: 'IF'", &["Ka : IF Ka | p\nIF : /IF/"]);
    is_mended_among_signs("Ka -> ';' .* Op", "Ka -> ';' ([^\\n])* Op", "any character");
    is_mended("Ka = “p” “<= ” Ka | “q”", "Ka = 'p' '<=' Ka | 'q'", "a space inside");
    is_mended_among_signs("Ka -> Op | 'p'  (small words)", "Ka -> Op | 'p'", "a remark");
    reads_as(r"Ka: '[\p{L}--[_]]'", &["Ka -> ? any letter except '_' ?"]);
}

#[test]
fn an_arrow_alone_on_its_line_is_an_empty_alternative() {
    let text = "P -> C P\n  ->\nC -> c M\n  -> d\nM ->\n  -> m M\n  -> n\nN -> x\n  -> y";
    reads_like(text, "P -> C P | ε\nC -> c M | d\nM -> ε | m M | n\nN -> x | y");
}

#[test]
fn a_comment_among_the_lines_of_a_rule_does_not_end_it() {
    reads_like(
        "block : head\n  /* types */\n  body\nhead : h | g\nbody : b | c",
        "block : head body\nhead : h | g\nbody : b | c",
    );
}

#[test]
fn a_range_that_more_follows_takes_in_no_alternative_before_it() {
    reads_like("int : '0' | '1'-'9' { d } ;\nd : 'x' ;", "int : '0' | /[1-9]/ { d } ;\nd : 'x' ;");
}

#[test]
fn an_arrow_may_be_misspelled_or_doubled() {
    let clean = "<k> ::= <m> p\n<m> ::= q | r";
    reads_like("<k> ::= <m> p\n<m> :== q | r", clean);
    reads_like("<k> := <m> p\n<m := q | r", clean);
    reads_as("k: 'p' m; m: '=' 'q'", &["<k>::=p <m>\n<m>::== q"]);
    is_mended_among_signs("K -> -> 'p' Op", "K -> 'p' Op", "a second arrow");
}

#[test]
fn an_operator_with_a_bar_may_follow_a_tab() {
    reads_as("op: '='; op: '|='", &["op -> =\n\t|\t|="]);
}

#[test]
fn a_semicolon_that_can_be_no_terminal_ends_its_rule() {
    let others = "\nM -> K\nN -> M\nO -> N\nP -> O";
    for (text, clean) in [
        ("K -> '+' | '-' | '*' | '/' ;", "K -> '+' | '-' | '*' | '/'"),
        ("K -> a TkSemicolon b;", "K -> a TkSemicolon b"),
    ] {
        is_mended(&[text, others].concat(), &[clean, others].concat(), "the end of a rule");
    }
}

#[test]
fn a_bare_marker_among_quoted_signs_starts_a_comment() {
    reads_like(&format!("K -> {{ Op }}//['+'|'-'] 1{SIGNS}"), &format!("K -> {{ Op }}{SIGNS}"));
}

#[test]
fn names_in_brackets_may_have_spaces_around_them() {
    reads_as(PLAIN, &["[ K ] -> p [ M ]\n[ M ] -> q [ M ]\n[ M ] -> ε"]);
}

#[test]
fn a_grammar_that_is_said_again_is_another_though_it_has_a_slip() {
    let first = "S -> A b\nA -> a B | C\nB -> b";
    let text = format!("{first}\n\nS -> A b\nA -> a B | C | C\nB -> b\nC -> c");
    reads_like(&text, first);
    assert!(warns(&text, "another grammar") && !warns(&text, "adds nothing"));
}

/// `rule` is the first of `count` that quote their signs.
fn among_many(rule: &str, count: usize) -> String {
    let others = (2..count).map(|number| format!("\nR{number} -> '+' R{} | '-'", number + 1));
    format!("{rule}{}\nR{count} -> {{ '*' }}", others.collect::<String>())
}

#[test]
fn a_faulty_rule_among_many_is_guessed_at_and_leads_the_verdict() {
    for (text, clean, warning) in [
        ("K -> 'a' [ R2 'b'", "K -> 'a' [ R2 'b' ]", "this ["),
        ("K -> 'a' R2 } 'b'", "K -> 'a' R2 'b'", "this }"),
        ("K -> { 'a' ( R2 | 'b' } 'c'", "K -> { 'a' ( R2 | 'b' ) } 'c'", "this"),
    ] {
        let (text, clean) = (among_many(text, 10), among_many(clean, 10));
        is_mended(&text, &clean, warning);
        assert_eq!(grammar(&text).doubt.unwrap(), "the meaning of 1 faulty rule is a guess");
    }
}

#[test]
fn a_faulty_rule_among_few_is_refused() {
    let text = among_many("K -> 'a' [ R2 'b'", 9);
    let (_, error) = read(&Source::new("", &text), &Default::default()).unwrap_err();
    assert!(error.message.starts_with("this ["), "{error}");
}

#[test]
fn a_statement_s_bare_semicolon_has_lost_its_quotes() {
    let text = |end| format!("K -> return_stmt Op\nreturn_stmt -> 'return' K {end}\nM -> K{SIGNS}");
    reads_like(&text(";"), &text("';'"));
}

#[test]
fn a_name_and_a_pattern_are_a_rule_without_the_arrow() {
    let text = |arrow| format!("K -> name M\nM -> q M | ε\nname {arrow} /[a-z]+/");
    is_mended(&text(""), &text("->"), "lacks the arrow");
}

#[test]
fn a_version_under_a_heading_is_another_grammar_if_it_repeats_most() {
    let first = "S -> A b\nA -> a B | C\nB -> b\nC -> C c | c";
    let text = format!(
        "{first}\n\nMended\n\nT -> S\nS -> A b\nA -> a B | C\nB -> b\nC -> c D\nD -> C | ε"
    );
    reads_like(&text, first);
    assert!(warns(&text, "another grammar, which defines S again"));
    let tokens = "A -> a | b | c\nB -> d";
    let text =
        format!("S -> A B | S p | S q | S r | S s | S t\n{tokens}\n\nTokens\n\n{tokens}\nC -> c");
    assert!(!warns(&text, "another grammar"));
}

#[test]
fn a_word_may_have_two_kinds_of_quotes() {
    is_mended_among_signs("K -> 'AND' | 'OR\"", "K -> 'AND' | 'OR'", "lacks a quote");
}

#[test]
fn a_bracket_without_a_partner_is_told_of_where_others_are_ebnf() {
    let text = |end| format!("K -> p {{ , M }} [ ; M ]\nM -> q {{ r {{ , K }} {end}");
    assert_eq!(["", "}"].map(|end| warns(&text(end), "has no partner")), [true, false]);
}

#[test]
fn a_semicolon_ends_some_rules_where_all_other_signs_have_names() {
    let text = "k: LP m RP;\nm:\n  ID;\n  | n\nn: NUM;\no: k;\np:\n  o\n  ;\nq: p\nr: q\ns: r\nt: s\nu: t\nv: u";
    reads_like(text, &text.replace(';', ""));
}

#[test]
fn a_bare_name_is_a_rule_where_some_left_sides_are_bare_too() {
    let text =
        |name| format!("<K> ::= IF <m> | <sum>\nm ::= OPEN {name} CLOSE\n<sum> ::= <m> ADD | ONE");
    reads_like(&text("sum"), &text("<sum>"));
}

#[test]
fn every_rule_may_have_an_unwritten_empty_alternative() {
    let text = |end: &str| ["K -> 'k' L", "L -> 'l' M", "M -> 'm' N", "N -> 'n'", ""].join(end);
    for end in [" | ;\n", "\n  |\n"] {
        reads_like(&text(end), &text(" | ε\n"));
    }
}

#[test]
fn lambda_that_often_stands_alone_is_empty_among_other_symbols_too() {
    for sign in ["λ", "'λ'"] {
        let text = format!("K -> 'a' ({sign} | Op) {sign} M\nM -> 'b' | {sign}");
        is_mended_among_signs(&text, "K -> 'a' (ε | Op) M\nM -> 'b' | ε", "the empty string");
    }
}

#[test]
fn an_equals_sign_may_come_again_before_the_rule_ends() {
    let text = |bar| format!("k = '(' k ')'\n  {bar} '[' m ']' ;\nm = '+' ;");
    is_mended(&text("="), &text("|"), "the arrow again");
}

#[test]
fn a_bare_rule_among_keywords_in_capitals_is_told_of() {
    let text = |name| format!("<stmt> ::= WHILE <cond> {name} | PRINT\n<cond> ::= TRUE");
    assert_eq!(["stmt", "<stmt>"].map(|name| warns(&text(name), "a rule's name")), [true, false]);
}

#[test]
fn one_rule_whose_lines_are_alternatives_is_told_of() {
    let text = "K ::=\n  'a' M\n  'b' M\nM ::= 'c' | 'd'";
    is_mended(text, "K ::= 'a' M | 'b' M\nM ::= 'c' | 'd'", "is read as an alternative");
}

#[test]
fn names_that_differ_in_case_or_accents_all_through_are_the_rules() {
    let clean = "PROG -> DECL_LIST BLOCK\nDECL_LIST -> var TYPE\nTYPE -> int\nBLOCK -> FOR\nFOR -> for BLOCK | go";
    let text = "PROG -> declList block\nDECL_LIST -> var type\nTYPE -> int\nBLOCK -> for\nFOR -> for block | go";
    is_mended(text, clean, "spelled a little differently");
    let accents =
        "<acción> ::= <condicion> <Expresion>\n<condición> ::= <expresion>\n<expresión> ::= n";
    assert!(
        shown(&grammar(accents)).starts_with("acción: condición expresión; condición: expresión")
    );
    let keywords =
        "Stmt -> If | While | For\nIf -> if Stmt\nWhile -> while Stmt\nFor -> for | go if";
    assert!(shown(&grammar(keywords)).ends_with("For: 'for'; For: 'go' 'if'"));
    reads_as("K: 'block'; Block: 'q'", &["K -> block\nBlock -> q"]);
}

#[test]
fn the_empty_string_beside_other_symbols_is_pointed_out() {
    assert!(warns("K ::= \"\" M \"\"\nM ::= 'q'", "beside other symbols"));
    assert!(grammar("K ::= 'p' { 'q' | ε } | \"\"").warnings.is_empty());
    is_mended("K -> p M\nM -> q M | ε (not done yet)", "K -> p M\nM -> q M | ε", "a remark");
}

#[test]
fn the_one_sign_without_quotes_is_the_empty_string() {
    is_mended("K -> 'p' M\nM -> 'q' M | /", "K -> 'p' M\nM -> 'q' M | ε", "/ is read as the empty");
    reads_as("K: 'p' M; M: '*'; M: '/'", &["K -> 'p' M\nM -> '*' | /"]);
}

#[test]
fn a_rule_that_only_calls_itself_starts_with_a_keyword() {
    is_mended("Input -> Input ( id )", "Input -> 'Input' ( id )", "read as a keyword");
    reads_as("Call: Call '(' ')'; Call: 'id'", &["Call -> Call ( )\nCall -> id"]);
}

#[test]
fn one_double_bar_parts_alternatives_if_nothing_is_derived_without() {
    reads_like(
        "E -> E+T\nE -> T\nT -> T*F || F\nF -> (E)\nF -> i",
        "E -> E+T | T\nT -> T*F | F\nF -> (E) | i",
    );
}

#[test]
fn dots_that_end_only_some_rules_are_no_terminals() {
    let others: String = ('G'..='P').map(|name| format!("\n{name} -> Op 'z'")).collect();
    let clean = format!("K -> A C E '.'\nA -> 'a' G\nC -> 'c' | 'x'\nE -> Op{others}{SIGNS}");
    let text =
        clean.replace("'a' G", "'a' G .").replace("'x'", "'x' .").replace("E -> Op", "E -> Op .");
    is_mended(&text, &clean, "though other rules have none");
    assert!(shown(&grammar(&format!("%terminator none\n{text}"))).contains("E: Op '.'"));
}

#[test]
fn a_list_of_characters_goes_on_without_a_bar() {
    let clean = "L -> a | b | c | d | f | A | B | C | D | F\nM -> L x";
    is_mended(&clean.replace("f | A", "f\n  A"), clean, "no bar comes before it");
    is_mended(&clean.replace("f | A", "f\nA"), clean, "no bar comes before it");
}

#[test]
fn a_space_within_the_arrow_is_no_terminal() {
    let clean = "<k> ::= <m> <n>\n<m> ::= p\n<n> ::= q <o>\n<o> ::= r";
    reads_like(&clean.replace("<n> ::=", "<n> : :="), clean);
    is_mended(
        &format!("{clean}\n<m> :: <o> s"),
        &format!("{clean}\n<m> ::= <o> s"),
        "its arrow is ::",
    );
    reads_as("k: m; m: ':=' 'p'", &["k : m\nm : := p"]);
}

#[test]
fn an_open_bracket_is_closed_within_the_quoted_pair_around_it() {
    let others: String = ('A'..='J').map(|name| format!("\n{name} -> [ Op ] 'z'")).collect();
    let clean = format!("K -> '{{' [ A {{ ',' A }} ] '}}' B{others}{SIGNS}");
    is_mended(&clean.replace("} ] '", "} '"), &clean, "has no partner");
}

#[test]
fn a_rule_with_another_arrow_is_told_by_its_names() {
    let rules = [
        "file : head body",
        "head : TITLE id",
        "body : line body | ε",
        "line : SAY id",
        "spare : line line",
    ];
    let clean = rules.join("\n").replace(" : ", " -> ");
    for odd in 0..rules.len() {
        for arrow in [" : ", " = ", " :: "] {
            let line = |(at, rule): (usize, &&str)| {
                rule.replace(" : ", if at == odd { arrow } else { " -> " })
            };
            let text = rules.iter().enumerate().map(line).collect::<Vec<_>>().join("\n");
            is_mended(&text, &clean, "though its arrow is");
        }
    }
}

#[test]
fn a_sign_that_every_arrow_has_is_no_terminal() {
    let clean = "s -> a t\nt -> b t\nt -> = u\nu -> c";
    for arrow in [":==", "::==", "::=>", "=:", "::>"] {
        reads_like(&clean.replace(" -> ", &format!("{arrow} ")), clean);
        reads_like(&clean.replace(" -> ", arrow).replace("= u", " = u"), clean);
    }
}

#[test]
fn a_last_bar_is_told_of_where_options_have_a_sign() {
    assert!(warns("s -> a b* |\na -> c? d\nb -> e", "none is written"));
}

#[test]
fn the_one_sign_among_named_terminals_ends_some_rules() {
    let rule =
        |at: usize| format!("r{at} ::= OPEN r{} FIN | STOP{}\n", (at + 1) % 12, [";", ""][at % 2]);
    let text: String = (0..12).map(rule).collect();
    is_mended(&text, &text.replace(';', ""), "the end of a rule");
}

#[test]
fn a_last_rule_with_another_arrow_may_be_a_description() {
    let clean = "s ::= 'a' , { all } , t ;\nt ::= 'b' | 'c' ;\nall ::= ? any character ? ;";
    is_mended(&clean.replace("all ::=", "all ="), clean, "though its arrow is");
}

#[test]
fn a_left_side_that_stands_alone_may_lack_its_arrow() {
    let text = |arrow| format!("<k> ->\n  p <m>\n\n<m> {arrow}\n  q <n>\n\n<n> ->\n  r | s");
    is_mended(&text(""), &text("->"), "lacks the arrow");
}
