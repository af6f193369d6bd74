//! Readings that rest on what a file does all through.

use super::{PLAIN, Source, grammar, read, reads_as, reads_like, shown, warns};

const FOUR: &str = "Ka: 'p' Mo; Mo: 'q' Nu; Nu: 'r' Op; Op: 's'";

#[test]
fn what_nearly_every_rule_has_is_no_part_of_it() {
    let texts = [
        "Ka -> (p) Mo\nMo -> (q) Nu\nNu -> (r) Op\nOp -> (s)",
        "Ka -> p Mo 0.5\nMo -> q Nu ; 1.0\nNu -> r Op (2)\nOp -> s 1",
        "Ka 2 p Mo\nMo 2 q Nu\nNu 2 r Op\nOp 1 s",
    ];
    reads_as(FOUR, &texts);
    for text in texts {
        assert!(warns(text, "passed over, here and below"), "{text}");
    }
    let barred = "Ka -> p Mo |\nMo -> q Nu |\nNu -> r Op |\nOp -> s | t |";
    reads_as(&format!("{FOUR}; Op: 't'"), &[barred]);
    reads_as("Ka: '1'; Ka: '2'; Ka: '3'; Ka: '4'", &["Ka -> 1\nKa -> 2\nKa -> 3\nKa -> 4"]);
}

#[test]
fn marks_and_spaces_around_names_make_no_difference() {
    reads_as(
        FOUR,
        &[
            "`Ka`->'p'`Mo`\n`Mo`->'q'`Nu`\n`Nu`->'r'`Op`\n`Op`->'s'",
            "<Ka> ::= p < Mo >\n< Mo > ::= q <Nu >\n<Nu> ::= r <Op>\n<Op> ::= s",
            "##Ka -> p Mo\n##Mo -> q Nu\n##Nu -> r Op\nOp -> s",
            "% Ka -> p Mo\n% Mo -> q Nu\n% Nu -> r Op\n% Op -> s",
        ],
    );
    reads_as("K: 'p'", &["# K -> q\n# M -> q\n# N -> q\nK -> p"]);
}

#[test]
fn an_arrow_is_judged_by_the_best_that_can_be_made_of_it() {
    let rules = "K: 'p' M; M: 'q' N; M: 'r' K; N: 's' M; N: 't'";
    reads_as(
        rules,
        &["E=p,q\nK-pM\nM-qN|rK\nN-sM|t", "N: K, M\nP:\nK -> p M\nM -> q N | r K\nN -> s M | t"],
    );
    let bare = "Ka p Mo\nKa q\nKa r\nKa s\nMo t\nMo id := Ka";
    assert!(shown(&grammar(bare)).ends_with("Mo: 'id' ':=' Ka"));
}

#[test]
fn a_space_may_part_alternatives_or_rules_that_have_none_inside() {
    let texts =
        ["E -> E+T T\nT -> (E) i", "%bar space\nE -> E+T T\nT -> (E) i", "E->E+T|T T->(E)|i"];
    reads_as("E: E '+' T; E: T; T: '(' E ')'; T: 'i'", &texts);
    reads_as("A: B; B: 'a' A", &["A -> B\nB -> a A", "A -> B\nB -> 'a' A"]);
}

#[test]
fn an_empty_alternative_that_is_not_written_as_the_others_is_doubted() {
    reads_as("K: '=' M; K: '|=' M; M: 'q'; M:", &["K -> = M\nK -> |= M\nM -> q\nM -> ε"]);
    reads_as("K: 'p' M; K: 'r'; M: 'q' M; M:", &["K ::=\n | p M\n | r\nM ::= q M | ε"]);
    assert!(warns("K -> p M | r |\nM -> q M | ε", "an empty alternative"));
    assert!(warns("K -> p M | M | M\nM -> q", "adds nothing"));
    assert!(grammar("K -> p M | r |\nM -> q M |").warnings.is_empty());
}

#[test]
fn a_sign_among_its_like_is_not_the_empty_string() {
    let letters = ('a'..='z').map(String::from).collect::<Vec<_>>().join(" | ");
    for text in [
        format!("Name -> Letter | _\nLetter -> {letters}"),
        "Word -> c | d | f | In\nIn -> e".into(),
        "O -> +\nO -> -\nO -> ^".into(),
    ] {
        assert!(
            grammar(&text).productions.iter().all(|production| !production.rhs.is_empty()),
            "{text}"
        );
    }
    assert!(warns("Ka -> p Mo Ka | tyhjä\nMo -> q Mo | tyhjä", "like the empty string"));
}

#[test]
fn a_class_may_list_its_characters_or_space_its_ranges() {
    let signs = "K ::= '(' ')' '+' '-' '*'";
    reads_as("Num: '[0-9]'", &["Num ::= [0..9]", "Num ::= [0 - 9]"]);
    assert!(
        shown(&grammar(&format!("{signs} [a-z] [01] ; binary digits"))).ends_with("'[a-z]' '[01]'")
    );
}

#[test]
fn bare_brackets_are_ebnf_where_brackets_have_names() {
    let read = shown(&grammar("sum - term {PLUS term}\nterm - LPAREN sum RPAREN | NUM"));
    assert!(read.starts_with("sum: term sum_rep;"), "{read}");
}

#[test]
fn a_grammar_may_be_set_out_as_a_tuple() {
    let text = "N = { K, M }\nE = { p, q }\nS = K\nP = {\nK -> p M,\nM -> q M,\nM -> ε\n}";
    reads_as(PLAIN, &[text]);
    assert_eq!(grammar(text).doubt, None);
    assert!(warns("p q r\ns t\nKa -> p q A1 Ka | r s t", "not among the symbols"));
    assert!(!warns("p q r\ns t\nKa -> p q Ka | r s t", "not among the symbols"));
}

#[test]
fn comments_in_any_script_and_around_the_whole_file() {
    reads_as(
        PLAIN,
        &[
            "K -> p M // 新增，声明\nM -> q M | ε",
            "K -> p M ; 函数定义\nM -> q M | ε ;",
            "K -> p M // StartHere\nM -> q M | ε",
            "/*\nK -> p M\nM -> q M | ε\n*/",
        ],
    );
}

#[test]
fn a_rule_does_not_start_by_repeating_itself() {
    reads_as("E: E '+' T; E: T; T: 'i'", &["E -> E+ T | T\nT -> i"]);
}

#[test]
fn a_lone_sign_is_a_terminal_in_a_group_or_where_rules_name_terminals() {
    let named = "Ka -> Aa Ba Ca Da Fa Ha\nAa -> p\nBa -> q\nCa -> r\nDa -> s\nFa -> t\nHa -> #";
    assert!(shown(&grammar(named)).ends_with("Ha: '#'"));
    assert!(shown(&grammar("Ka -> (!|-) Ka | p")).contains("'!'"));
    reads_as("K: A 'p' B; A:; B:", &["K -> A p B\nA -> #\nB -> #"]);
}

#[test]
fn slips_in_a_file_that_quotes_its_terminals() {
    reads_as(PLAIN, &["<K> ::= p <M>\n<M> :: = q <M> | ε"]);
    reads_as("Digit: '[012345]'", &["Digit ::= [012345]"]);
    assert!(warns("call: 'print' ( call ) | '(' [ ';' ] ')'", "these parentheses"));
}

#[test]
fn lines_that_are_set_apart_from_a_rule_are_no_part_of_it() {
    reads_as(
        PLAIN,
        &["EBNF:\nK = p M\nM = q M | ε\n\nfor example\np q;", "K -> p M\nM -> q M\nM | ε"],
    );
    reads_as(
        PLAIN,
        &["K:\n  -> p M\nM:\n  -> q M\n  -> ε", "K -> p M -- the whole thing\nM -> q M | ε"],
    );
    reads_as("K: K '--'; K: '--' 'id' 'end'", &["K -> K --\nK -> -- id end"]);
    reads_as("K: 'p'; K: 'q'", &["K -> p |\n  | q"]);
    reads_as("K: 'p'; K:; K: 'q'", &["K -> p\n  |\n  | q"]);
}

#[test]
fn lists_with_counts_and_names_that_stand_alone() {
    let counted = grammar("2\np\nq\n2\nM\nK\nK\n3\nM q M\nM\nK p M");
    assert_eq!(shown(&counted), "M: 'q' M; M:; K: 'p' M");
    assert_eq!(counted.nonterminals[counted.start].name, "K");
    let lone = "1 K --> L M N\n2 L\n3 L --> p L\n4 M\n5 N\n6 M --> q";
    reads_as("K: L M N; L:; L: 'p' L; M:; N:; M: 'q'", &[lone]);
}

#[test]
fn what_a_file_describes_in_words_is_one_terminal() {
    let rules = "K = '(' M ')' [ '+' '-' ] ;\nM = ";
    let last = |side: &str| {
        shown(&grammar(&format!("{rules}{side} ;"))).split("; ").nth(1).unwrap().to_string()
    };
    assert_eq!(last("? a name token ?"), "M: 'a name token'");
    assert_eq!(last("(* any text *)"), "M: 'any text'");
    assert_eq!(last("(* left empty *)"), "M:");
    assert_eq!(last("? any digit ? - '0' - ('8' | '9')"), "M: '[1-7]'");
    assert_eq!(last("? a table ?"), "M: 'a table'");
    assert!(warns(&format!("{rules}name - 'if' ;"), "the exception is passed over"));
    assert!(warns(&format!("{rules}'do' any other word ;"), "like a description"));
    reads_as("K: '?' K ':' K; K: '?' K '?'; K: 'p'", &["K -> ? K : K | ? K ? | p"]);
}

#[test]
fn signs_are_given_their_usual_spelling_where_the_file_shows_it() {
    let list = "k: 'p' '=' k_rep '='; k_rep: '[0-9]' k_rep; k_rep:";
    reads_as(
        list,
        &["%ebnf on\n<k> ::= p ＝｛０｜．．．｜９｝=", "k = 'p' '=' { '0' | '...' | '9' } '='"],
    );
    reads_as("K: '（' K '，' K '）'; K: '+'", &["K -> （ K ， K ） | +"]);
    reads_as("K: '，'; K: ','", &["K -> ， | ,"]);
    reads_as("K: K '||' K; K: 'p'", &["K = K '||' K || 'p'"]);
    reads_as(r#"s: '"' t '"'; t: 'p'"#, &["<s> ::= \"<t>\"\n<t> ::= p"]);
    reads_as("b: '<b>' b '</b>'; b: 'p'", &["<b> ::= \"<b>\" <b> \"</b>\" | p"]);
}

#[test]
fn options_and_lists_as_standards_and_courses_write_them() {
    let option = "call: 'p' call_opt; args: 'q'; call_opt: args; call_opt:";
    reads_as(option, &["call -> p argsopt\nargs -> q", "call -> p args_opt\nargs -> q"]);
    let list = "K: 'f' '(' 'x' K_rep ')' ';' '.'; K_rep: ',' 'x' K_rep; K_rep:";
    reads_as(list, &["K -> 'f' '(' { x }+, ')' ';' '.'", "K -> 'f' '(' x { , x } ')' ';' '.'"]);
    assert!(shown(&grammar("sum -> term { plus term }")).starts_with("sum: 'term' sum_rep"));
}

#[test]
fn rules_may_run_together_though_some_have_longer_names() {
    let text = "E -> TE1\nE1 -> OP TE1 | ε\nT -> FT1\nT1 -> *FT1 | ε\nF -> id\nOP -> +";
    assert!(shown(&grammar(text)).starts_with("E: T E1; E1: OP T E1; E1:; T: F T1;"));
    let keyword = "R -> E REAL\nE -> A REAL | REAL\nA -> L REAL\nL -> REAL Op\nOp -> +";
    assert!(shown(&grammar(keyword)).starts_with("R: E 'REAL'"));
}

#[test]
fn any_sign_that_only_ends_lists_is_the_empty_string() {
    let lists = "Ka: 'p' Mo Ka; Ka:; Mo: 'q' Mo; Mo:";
    reads_as(
        lists,
        &["Ka -> p Mo Ka | <>\nMo -> q Mo | <>", "Ka: 'p' Mo Ka | 'empty'\nMo: 'q' Mo | 'empty'"],
    );
    reads_as("k: 'p' ';'; k: ';'", &["<k> ::= p; | <empty>;\n%terminator none"]);
    reads_as("K: 'full'; K: 'empty'", &["K -> 'full' | 'empty'"]);
}

#[test]
fn the_way_out_of_lists_is_not_the_empty_string_where_it_could_well_be_a_terminal() {
    reads_as("Ka: 'p' Mo Ka; Ka:; Mo: Mo 'q'; Mo:", &["Ka -> p Mo Ka | 0\nMo -> Mo q | 0"]);
    reads_as("Ka: '1' Mo Ka; Ka: '0'; Mo: '1' Mo; Mo: '0'", &["Ka -> 1 Mo Ka | 0\nMo -> 1 Mo | 0"]);
    let quoted = "Ka -> 'p' Mo Ka | '#'\nMo -> 'q' Mo | '#'";
    assert!(shown(&grammar(quoted)).ends_with("Mo: '#'") && warns(quoted, "like the empty string"));
}

#[test]
fn a_comment_before_the_first_bar_stands_for_an_empty_alternative() {
    let rules = |first: &str| {
        ["K", "M", "N"].map(|name| format!("{name} ::= {first}\n | a\n | M N\n")).concat()
    };
    assert!(shown(&grammar(&rules(""))).starts_with("K: 'a'; K: M N; M: 'a'"));
    for comment in ["/* empty */", "{- none -}"] {
        assert!(shown(&grammar(&rules(comment))).starts_with("K:; K: 'a'; K: M N; M:;"));
    }
}

#[test]
fn backticks_and_backslashes_make_terminals() {
    let texts = ["K = K `|` K | `(` K `)` | `p`", r"K -> K \| K | \( K \) | p"];
    reads_as("K: K '|' K; K: '(' K ')'; K: 'p'", &texts);
    reads_as(r"K: '\' '(' K; K: 'p'", &[r"K -> \( K | p"]);
    reads_as("K': 'p' M''; M'': 'q' K'", &["K` -> p M``\nM`` -> q K`"]);
}

#[test]
fn a_line_of_quoted_terminals_and_rules_goes_on_with_the_rule_above() {
    let text = "K = '(' ')' '{'\nM '}'\nM = ';'";
    reads_as("K: '(' ')' '{' M '}'; M: ';'", &[text]);
    reads_as("K: M; M: 'A'; M: '+' 'B'", &["K := M\nM = A | '+' B"]);
}

#[test]
fn what_may_be_an_action_or_an_option_is_pointed_out() {
    assert!(warns("Ka -> p A1 q A2 r A3 | s A4 t A5 u A6", "like an action symbol"));
    assert!(!warns("Ka -> A1 | A2 | A3 | A4 | A5 | A6", "like an action symbol"));
    assert!(warns("Ka -> p Ka [ : Ka ] | q", "like EBNF"));
    assert!(warns("Ka -> p Mo ?\nMo -> q", "like EBNF"));
}

#[test]
fn the_start_is_a_rule_that_has_the_usual_name_or_uses_others() {
    let start = |text: &str| {
        let read = grammar(text);
        read.nonterminals[read.start].name.clone()
    };
    let below =
        "aa -> bb\nbb -> cc\ncc -> dd\ndd -> ee\nee -> ff\nff -> gg\ngg -> hh\nhh -> ii\nii -> x";
    assert_eq!(start(&format!("op -> +\nfun -> aa op\nprogram -> bb\n{below}")), "program");
    assert_eq!(start("op -> +\nun -> -\nlist -> aa\naa -> bb\nbb -> cc\ncc -> x"), "list");
}

#[test]
fn a_word_that_is_an_alternative_of_many_rules_and_nothing_else_is_the_empty_string() {
    let rules = ["Ka", "La", "Ma", "Na", "Oa", "Pa"]
        .map(|name| format!("{name} -> KONG | , Qa\n"))
        .concat();
    let text = format!("Qa -> Ka La Ma Na Oa Pa\n{rules}");
    assert!(
        shown(&grammar(&text)).ends_with("Pa:; Pa: ',' Qa")
            && warns(&text, "KONG is read as the empty")
    );
    assert!(shown(&grammar(&format!("{text}Qa -> p KONG"))).contains("Pa: 'KONG'"));
}

#[test]
fn a_group_may_span_lines_with_a_bar_before_each() {
    let text = "K = '+' '-' (\n  | '*'\n  | '/'\n)\nM = K";
    reads_as("K: '+' '-' K_alt; M: K; K_alt: '*'; K_alt: '/'", &[&format!("%start K\n{text}")]);
}

#[test]
fn a_marker_after_a_sign_that_could_be_an_arrow_is_still_one() {
    reads_as("op: '+'; op: '-'; op: '>'", &["# ops\nop -> + #\nop -> - #\nop -> > #"]);
}

#[test]
fn patterns_and_columns_that_are_read_as_terminals_are_pointed_out() {
    assert!(warns(r#"name = "_" "\w+" ;"#, "like a pattern"));
    assert!(warns("Ka : Mo : p\nMo : Nu : p\nNu : Op : p\nOp : p : p", "another column"));
    reads_as("K: '[0-9]' '[a-f]+'", &["%ebnf on\nK = ?[0-9]?, ? r'[a-f]+' ?"]);
}

#[test]
fn a_quote_that_is_left_open_is_named_and_not_the_bracket_after_it() {
    for (text, place) in
        [("%ebnf on\nK = \"{\" K* \"; \"}\"", r#""; ""#), (r#"K = "(" ")" | "{" K* "}"#, "\"")]
    {
        let Err((source, error)) = read(&Source::new("", text), &Default::default()) else {
            panic!("{text}")
        };
        assert_eq!((source.slice(error.span), error.message.contains("quote")), (place, true));
    }
}

#[test]
fn an_action_after_a_semicolon_does_not_make_the_others_comments() {
    let text = "Ka -> p #one Mo ; #two\nMo -> q #three Nu ; #four\nNu -> r ; #five";
    reads_as(
        "Ka: 'p' Mo ';'; Mo: 'q' Nu ';'; Nu: 'r' ';'",
        &[&format!("%terminator none\n{text}")],
    );
}

#[test]
fn a_class_of_all_letters_but_one_has_a_short_name() {
    assert!(shown(&grammar("K -> /\\p{L}/ K | e e")).contains("K_range: '[\\p{L}--[e]]'"));
    let listed: String = ('一'..).step_by(2).take(400).collect();
    let read = grammar(&format!("K -> /[{listed}]/ K | e e"));
    let class =
        read.terminal_ids().find(|&terminal| read.terminals[terminal].name.len() > 100).unwrap();
    let shown = crate::grammar::Wording::new(&read, false).terminal(class).to_string();
    assert!(shown.starts_with("[一丂") && shown.ends_with("…]") && shown.chars().count() < 32);
}

#[test]
fn signs_of_the_language_are_not_taken_for_exceptions_comments_or_groups() {
    let minus = "K: K '+' K; K: K '-' '(' K ')'; K: '[' K ']'";
    reads_as(minus, &["K -> K + K | K - '(' K ')' | '[' K ']'"]);
    let repeated = shown(&grammar("%ebnf brackets\nK = p\n  {- p} M\nM = q {+|-}"));
    assert!(repeated.starts_with("K: 'p' K_rep M; M: 'q' M_rep;"), "{repeated}");
    let calls = shown(&grammar("K -> p+ | f([0-9]+) | g ( [0-9]+ ) | ([a-z]+)"));
    assert!(
        calls.contains("K: 'f' '(' '[0-9]+' ')'; K: 'g' '(' '[0-9]+' ')'; K: '[a-z]+'"),
        "{calls}"
    );
}

#[test]
fn what_few_grammars_have_is_pointed_out_whatever_its_cause() {
    let long = |count| format!("top -> sub{}\nsub -> q", " p".repeat(count));
    assert!(warns(&long(24), "one production") && !warns(&long(23), "one production"));
    let rules = |mark: &str| {
        (0..16).map(|at| format!("rule{at} -> p{at} {mark} rule{}\n", at + 1)).collect::<String>()
    };
    assert!(
        warns(&rules("sep"), "most productions have it")
            && !warns(&rules("'sep'"), "most productions")
    );
    let words = "top -> let 1 id be 2 num | do sub 3 od\nsub -> skip";
    assert!(
        warns(words, "an action symbol") && !warns(&format!("{words} | 0 | 1"), "an action symbol")
    );
    assert!(
        warns("S->aSb|forS|c", "looks like a word") && !warns("S->aSb|xyzS|c", "looks like a word")
    );
}

#[test]
fn a_hyphen_is_the_arrow_before_an_assignment() {
    reads_like("S-i=E\nE-E+T\nE-T\nT-i", "S -> i = E\nE -> E + T\nE -> T\nT -> i");
}

#[test]
fn a_last_rule_that_adds_the_end_is_the_start() {
    let text = "<list> -> a <list> | b\n<system goal> -> <list> $";
    let read = grammar(text);
    assert_eq!(read.nonterminals[read.start].name, "system goal");
    assert!(shown(&read).ends_with("system goal: list") && warns(text, "adds $"));
}
