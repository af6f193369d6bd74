//! The words and lists around and among the rules.

use super::*;

const RULES: &str = "Prog = { Stmt }\nStmt = 'let' Id '=' Ex ';' | 'print' Ex | 'read' Id | 'stop'\n\
    Ex = Id { Op Id }\nOp = '+' | '-'";

#[test]
fn a_legend_and_a_program_around_the_rules_are_none() {
    let text = format!(
        "A rule looks like this:\n  name = body\nNow the rules\n\n{RULES}\n\nwhile (i < 9) {{\n  i = i + 1\n}}\nint j = 2"
    );
    is_mended(&text, RULES, "this is not a rule");
}

#[test]
fn a_rule_that_nothing_uses_stays_among_the_others() {
    let text = format!("{RULES}\nSpare = Word\nThe tokens follow\nPlus = '+'");
    reads_like(&text, &format!("{RULES}\nSpare = Word\nPlus = '+'"));
}

#[test]
fn lists_of_the_symbols_may_have_labels_in_any_language() {
    let rules = "A: a B\nB: b A\nB: c";
    let text = format!("variaveis:A,B\ninicial:B\nterminais:a,b,c\n{rules}");
    is_mended(&text, rules, "a header");
    let read = grammar(&text);
    assert_eq!(read.nonterminals[read.start].name, "B");
    reads_as("all: A B; A: 'a'; B: 'b'", &["all: A B\nA: a\nB: b"]);
}

#[test]
fn the_start_symbol_and_a_count_may_stand_above_rules_with_no_arrow() {
    is_mended("K\n3\nK p M\nM q M\nM r", "K p M\nM q M\nM r", "a header");
}

#[test]
fn a_comment_after_the_arrow_may_be_a_title() {
    let rules = |title: &str| {
        format!("ex ::= {title}\n  | n\n  | ( ex )\n  | - ex\nop ::= {title}\n  | +\n  | -\n  | /")
    };
    reads_like(&rules("(* all kinds *)"), "ex ::= n | ( ex ) | - ex\nop ::= + | - | /");
    assert!(shown(&grammar(&rules("(* empty *)"))).starts_with("ex:; "));
}

#[test]
fn bare_words_describe_a_token_where_keywords_have_quotes() {
    for words in ["cualquier letra salvo x", "a sequence of these"] {
        let text = format!("{RULES}\nId = {words}");
        is_mended(&text, &format!("{RULES}\nId = '{words}'"), "this description");
    }
}

#[test]
fn a_comment_may_describe_a_token_or_give_its_pattern() {
    let with = |right: &str| format!("Ka ::= Id Op\nId ::= {right}\nOp ::= '+' | '-' | '*' | ','");
    for (text, clean) in [
        ("/* regex: [a-z]+ */", "/[a-z]+/"),
        ("/* some letters */", "'some letters'"),
        ("/* some letters */ | Op", "'some letters' | Op"),
    ] {
        is_mended(&with(text), &with(clean), "only a comment");
    }
    reads_like(&with("/* no letters */ | Op"), &with("ε | Op"));
}

#[test]
fn a_colon_may_start_the_name_of_each_token() {
    is_mended(
        "def -> :def id :end | id\nid -> :id | :num",
        "def -> ':def' id ':end' | id\nid -> ':id' | ':num'",
        "several parts",
    );
}

#[test]
fn a_production_may_have_a_word_as_its_label() {
    reads_as(PLAIN, &["One. K ::= p M ;\nTwo. M ::= q M ;\nThree. M ::= ;"]);
}

#[test]
fn an_empty_alternative_among_characters_is_told_of() {
    assert!(warns("d -> 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 |", "none is written"));
}

#[test]
fn lines_that_brackets_join_need_no_warning() {
    let rule = |more: &str| format!("{RULES}\nIf = 'if' Ex Stmt\n  {more}");
    assert!(
        warns(&rule("'else' Stmt"), "are joined") && !warns(&rule("[ 'else' Stmt ]"), "are joined")
    );
}

#[test]
fn a_derivation_below_the_rules_is_none_of_them() {
    let rules = "<K> ::= p <M>\n<M> ::= q <M> | ε";
    reads_as(PLAIN, &[&format!("{rules}\n\n<K> =>\np <M> =>\np q <M> =>\np q")]);
}

#[test]
fn bnfc_s_word_before_a_rule_is_passed_over() {
    let text = "rules K ::= \"p\" M ;\nrules M ::= N ;\nrules N ::= O ;\nrules O ::= \"q\" ;";
    reads_like(text, &text.replace("rules ", ""));
}

#[test]
fn a_legend_with_colons_does_not_outweigh_rules_with_quotes() {
    let rules = "k = \"a\" m \";\"\nm = \"(\" k \")\"\nn = \"+\" o ;\no = \"-\" p ;\np = \"*\" n ;";
    let found = shown(&grammar(&format!("Legend:\n[ ]: Option\n\n{rules}")));
    assert!(found.contains("k: 'a' m ';'; m: '(' k ')'; n: '+' o"), "{found}");
}

#[test]
fn a_word_that_is_set_off_after_many_productions_is_a_tick() {
    let text =
        |tick: &str| "k : A m@\n  | B@\nm : C k D@\n  | E\n  | F m@\n  | G@".replace('@', tick);
    is_mended(&text("     TESTED"), &text(""), "set off at the line's end");
    is_mended(&text("     DONE"), &text(""), "here and below: a remark");
    assert!(shown(&grammar(&text(" DONE"))).starts_with("k: 'A' m 'DONE'"));
}

#[test]
fn names_in_braces_before_symbols_are_passed_over() {
    let text = "K -> {one}Op {two}'a' {three}ID {four}(Op | K) {five}Op { Op }";
    is_mended_among_signs(text, "K -> Op 'a' ID (Op | K) Op { Op }", "a name in braces");
}

#[test]
fn what_stands_before_a_left_side_is_no_part_of_it() {
    reads_as(
        PLAIN,
        &[
            "1.-K→p M\n2.-M→q M\n3.-M→ε",
            "public <K> = p <M>;\n<M> = q <M> | ε;",
            "T = { p, q }\nP = { K -> p M\nM -> q M | ε\n}",
            "2\nK M\nK\n2\np q\n2\nK pM\nM qM|ε",
            "K -> p\n  // ( M )*\n\n  M\nM -> q M | ε",
            "K -> ‘ p’ M\nM -> ´q’ M | ε",
        ],
    );
}

#[test]
fn of_rules_that_lead_to_each_other_a_statement_is_the_start() {
    let read = grammar(
        "digit -> 0 | 1\nunary -> - expr | digit\nexpr -> unary | { stmt }\nstmt -> go expr",
    );
    assert_eq!(read.nonterminals[read.start].name, "stmt");
}

#[test]
fn a_special_sequence_may_follow_an_arrow_on_a_line_of_its_own() {
    let rules = |gap| format!("k{gap}= 'a', m, 'b', 'c', 'd', 'e' ;\nm{gap}= ? any letter ? ;");
    reads_like(&rules("\n  "), &rules(" "));
    assert!(shown(&grammar(&rules("\n"))).contains("m: m_range"));
}

#[test]
fn rules_with_no_arrow_may_have_a_start_above_them_and_wrap() {
    let read = grammar("Mo\nKa p Mo .\nMo q Ka .\nMo .");
    assert_eq!(shown(&read), "Ka: 'p' Mo; Mo: 'q' Ka; Mo:");
    assert_eq!(read.nonterminals[read.start].name, "Mo");
    let others: String = ('a'..='t').map(|letter| format!("Mo {letter}\n")).collect();
    reads_like(&format!("Ka p\n   Mo q\n{others}"), &format!("Ka p Mo q\n{others}"));
}

#[test]
fn a_percent_sign_that_is_set_off_starts_a_comment() {
    let text = "K ::= p M   % the whole thing\nM ::= q M   % more of them\n | ε";
    reads_as(PLAIN, &[text]);
    reads_as("K: K '%' M; K: M; M: 'n'", &["K -> K  % M | M\nM -> n"]);
}

#[test]
fn a_word_that_is_only_ever_the_short_alternative_is_doubted() {
    let text = "S -> a B C\nB -> b C | niks\nC -> c D | niks\nD -> d S | niks";
    assert!(warns(text, "looks like the empty string"));
    assert!(!warns(&format!("{text}\nS -> a niks"), "looks like the empty string"));
}

#[test]
fn labels_of_a_tree_and_most_ends_among_quoted_terminals_are_no_symbols() {
    let text = "E -> 'let' D => 'let'\n  -> T ;\nT -> D '+' D\nD -> 'in' 'of' F ;\nF -> '(' G ')' ;\nG -> '*' ;\nH -> E\nI -> H";
    let clean = "E -> 'let' D | T\nT -> D '+' D\nD -> 'in' 'of' F\nF -> '(' G ')'\nG -> '*'\nH -> E\nI -> H";
    is_mended(text, clean, "the label of a tree");
}

#[test]
fn unreachable_rules_can_be_left_out() {
    reads_as("S: 'a' T; T: 'b'", &["%unreachable off\nS -> a T\nU -> c T\nT -> b"]);
    reads_as("s: 'a'", &["%unreachable off\n%%\ns: 'a';\nu: 'b';\n"]);
}

#[test]
fn a_box_around_the_file_is_no_part_of_it() {
    let text = "# ---------------- #\n#  <k> :== p <m>   #\n#          | q     #\n#  <m> :== r       #\n# ---------------- #";
    reads_as("k: 'p' m; k: 'q'; m: 'r'", &[text, &text.replace('#', "*").replace(":==", "::=")]);
}

#[test]
fn a_list_of_the_rules_may_have_their_angle_brackets() {
    let rules = "<unit> <item> <unit>\n<unit> <item>\n<item> extern id\n<item> id";
    reads_like(&format!("4 2 2\n<unit> <item>\nextern id\n{rules}"), rules);
}

#[test]
fn settings_are_in_doubt_since_they_do_not_name_each_other() {
    let doubt = |text| grammar(text).doubt;
    let settings = "name = \"demo\"\nversion = \"1.0\"\nedition = \"2024\"\nlicense = \"MIT\"";
    assert_eq!(doubt(settings).as_deref(), Some("nothing uses 3 of its 4 rules"));
    assert_eq!(doubt("S -> A B\nA -> a\nB -> b\nC -> c\nD -> d"), None);
    assert_eq!(doubt("S -> a\nT -> b"), None);
}

#[test]
fn labels_above_rules_with_colons_are_no_rules() {
    let rules = "s : a t\nt : b t | c";
    for (above, told) in [
        ("Name: A Student\nCourse: CS 1", "a note"),
        ("TODO: arrays\nTODO: strings", "a note"),
        ("Lists:\nLists:", "a heading"),
    ] {
        is_mended(&format!("{above}\n{rules}"), rules, told);
    }
    let rules = rules.replace(':', "=");
    is_mended(&format!("G = (N, T, P, S)\nP = {{\n{rules}"), &rules, "a header");
}

#[test]
fn a_legend_with_another_arrow_is_no_rule() {
    let rules = "<s> ::= <t> EOF\n<t> ::= '+' <t> | '-' <u>\n<u> ::= 'x'";
    is_mended(&format!("{rules}\n'+' → TOK_PLUS\nEOF → TOK_EOF"), rules, "not a rule");
}

#[test]
fn a_comment_may_have_one_in_it() {
    let rules = "K = 'p' M ;\nM = 'q' M | ;";
    reads_as(PLAIN, &[&format!("(* Notation:\n (* ... *) is a comment\n x = 'y' ;\n*)\n{rules}")]);
    reads_as(PLAIN, &[&format!("/* see /* here */\n{rules}\n/* end */")]);
}

#[test]
fn a_list_of_tokens_after_a_colon_is_for_another_tool() {
    is_mended("%token: p q ;\nK -> p M\nM -> q M | ε", "K -> p M\nM -> q M | ε", "another tool");
}

#[test]
fn a_table_that_is_worked_out_by_its_program_is_refused() {
    let text = "rules = {\n'E': [['T', 'R']],\n'R': [['+', 'E'], EMPTY],\n'T': [['id']],\n}";
    let (_, error) = read(&Source::new("", text), &Default::default()).unwrap_err();
    assert!(error.message.contains("a table in a program"), "{error}");
}

#[test]
fn headers_may_have_the_arrow_of_the_rules() {
    let rules = "K: p M\nM: q M | ε";
    let text = format!("variáveis:K,M\ninicial:M\nterminais:p,q\n{rules}");
    is_mended(&text, rules, "a header");
    let found = grammar(&text);
    assert_eq!(found.nonterminals[found.start].name, "M");
}

#[test]
fn a_list_of_tokens_may_go_on_with_bars() {
    let rules = "<k> -> P <m>\n<m> -> Q <m> | ε";
    let list: String =
        ["Q", "R", "S", "T", "U", "V"].map(|letter| format!("\n  | {letter}")).concat();
    is_mended(&format!("tokens: P{list}\n\n{rules}"), rules, "a header");
}

#[test]
fn assignments_between_marked_rules_are_code() {
    let text = "@ K -> p M\nsize = width\n@ M -> q M\nwidth = M\n@ M -> ε";
    is_mended(text, "K -> p M\nM -> q M | ε", "the code between the rules");
}

#[test]
fn check_boxes_may_stand_before_rules_and_alternatives() {
    let text = "[x] list : [x] item list\n     : [ ] END\n[ ] item : [ ] name\n[x] name : [x] ID";
    is_mended(text, "list -> item list | END\nitem -> name\nname -> ID", "a check box");
}

#[test]
fn a_second_grammar_may_start_with_a_name_of_its_own() {
    let first = "top -> list\nlist -> item list | ε\nitem -> name ;\nname -> id";
    let second = "all -> list .\nlist -> list item | item\nitem -> name ,\nname -> ID";
    is_mended(&format!("{first}\n\n\n{second}"), first, "another grammar");
}

#[test]
fn a_first_rule_that_leaves_many_out_is_not_the_start() {
    let chain = |name: &str, count: usize, last: &str| -> String {
        let link = |at: usize| format!("{name}{at} -> x {name}{} | y\n", at + 1);
        (0..count).map(link).chain([format!("{name}{count} -> {last}\n")]).collect()
    };
    let start = |upper| {
        let found = grammar(&(chain("part", 12, "z") + &chain("whole", upper, "part0")));
        found.nonterminals[found.start].name.clone()
    };
    assert_eq!([start(8), start(2)], ["whole0", "part0"]);
}

#[test]
fn the_mark_up_of_a_readme_is_passed_over() {
    let clean = "sum -> term + sum | term\nterm -> num * term | ( sum )";
    let bold =
        "**sum** -> **term** + **sum** | **term**\n**term** -> *num* * **term** | ( **sum** )";
    is_mended(bold, clean, "Markdown's stars");
    is_mended(&format!("{}<br>", clean.replace('\n', " <br/>\n")), clean, "line break");
}

#[test]
fn a_word_may_declare_each_rule() {
    let clean = "K : 'p' M\nM : 'q' N | N\nN : 'r' O\nO : 's'";
    let text: String = clean.lines().map(|line| format!("def {line}\n")).collect();
    is_mended(&text, clean, "the words before a rule's name");
}

#[test]
fn what_a_stray_line_has_is_not_told_of_as_a_habit() {
    let rules = "K -> p M\nM -> q | ε";
    let stray = "Written after www.example.org in a day";
    assert!(!warns(&format!("{stray}\n{rules}"), "several parts"));
    let text = format!("{stray}\n{rules} | System.out.print");
    let found = grammar(&text);
    let warning = found
        .warnings
        .iter()
        .find(|diagnostic| diagnostic.message.contains("several parts"))
        .unwrap();
    assert_eq!(&text[warning.span.range()], "System.out.print");
}

#[test]
fn a_tuple_gives_its_rules_and_its_start() {
    let clean = "%start S\nA -> b A | b\nS -> a A";
    for text in [
        "G = ({S, A}, {a, b}, {A -> bA | b, S -> aA}, S)",
        "G2 = ({S, A}, {a, b}, {\n  A -> bA | b\n  S -> aA\n}, {S})",
    ] {
        is_mended(text, clean, "a header");
        let found = grammar(text);
        assert_eq!(found.nonterminals[found.start].name, "S");
        assert!(!warns(text, "start symbol"));
    }
}

#[test]
fn the_parts_of_a_grammar_may_have_the_names_of_its_rules() {
    let rules = "S -> N V\nV -> runs | P N\nP -> in | with\nN -> cat | dog";
    reads_like(&format!("V: S,V,P,N\nT: runs,in,with,cat,dog\nS: S\nP:\n{rules}"), rules);
}

#[test]
fn a_table_with_bars_is_no_more_of_the_last_rule() {
    let rules = "sum = term '+' sum\n    | term\nterm = NUM\n    | '(' sum ')'";
    is_mended(&format!("{rules}\n\n|plus  |+\n|minus |-"), rules, "not a rule");
}

#[test]
fn a_keyword_named_program_is_not_the_start() {
    let found = grammar("PROGRAM -> 'prog'\nEND -> 'end'\nprogram -> PROGRAM body END\nbody -> ID");
    assert_eq!(found.nonterminals[found.start].name, "program");
    let found = grammar("PROGRAM -> 'prog'\nSTMT -> PROGRAM body\nbody -> ID");
    assert_eq!(found.nonterminals[found.start].name, "PROGRAM");
}
