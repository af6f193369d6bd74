//! The user's own lexer: scanners, Menhir's files, ANTLR's predicates, and a lexer with no grammar.

use crate::shell::{Shell, read};

/// The names of the tokens of `input`.
fn names(shell: &Shell, args: &[&str], input: &str) -> String {
    let ran = shell.run(&[&["parse"], args, &["-e", input, "--show", "tokens"]].concat());
    ran.out.lines().filter_map(|line| line.split_whitespace().nth(1)).collect::<Vec<_>>().join(" ")
}

fn status(shell: &Shell, args: &[&str], input: &str) -> i32 {
    shell.run(&[&["parse"], args, &["-e", input]].concat()).status
}

#[test]
fn a_token_of_several_kinds_is_the_first_that_the_parser_can_go_on_with() {
    let grammar = "%token TYPE NAME\n%%\ns : %empty | s d ;\nd : TYPE NAME ';' | NAME '=' NAME ';' | TYPE '!' | NAME '!' ;\n";
    let scanner = "%%\n[a-z]+ { if (is_type(yytext)) return TYPE; return NAME; }\n\" \" ;\n. return *yytext;\n";
    let shell = Shell::new().with("g.y", grammar).with("g.l", scanner);
    for parser in ["ll", "lalr", "lr1"] {
        let args = ["g.y", "--auto", "--parser", parser];
        assert_eq!(
            names(&shell, &args, "t a; a = b; c!"),
            "TYPE NAME ; NAME = NAME ; TYPE ! $",
            "{parser}"
        );
        assert_eq!(
            [status(&shell, &args, "t a; a = b; c!"), status(&shell, &args, "t a b;")],
            [0, 1]
        );
        let recovered = shell.run(
            &[&["parse"], &args[..], &["-e", "t a a = b; c = d;", "--syn", "repair"]].concat(),
        );
        recovered.says(1, &["recovered from 1 error"]);
    }
}

#[test]
fn a_table_that_is_not_in_the_file_has_the_keywords_that_no_rule_returns() {
    let grammar = "%token ID KW_SELECT FROM_P\n%%\ns : KW_SELECT ID FROM_P ID ;\n";
    let shell = Shell::new()
        .with("g.y", grammar)
        .with("g.l", "%%\n[a-zA-Z]+ { int k = find(yytext); return k ? k : ID; }\n\" \" ;\n");
    assert_eq!(
        names(&shell, &["g.y", "--auto"], "SELECT Select from t"),
        "KW_SELECT ID FROM_P ID $"
    );
    shell
        .run(&["parse", "g.y", "--auto", "-e", "select from from t"])
        .says(1, &["g.l:2:1", "not in this file"]);
}

#[test]
fn a_rule_that_is_not_followed_is_named_with_the_way_out_and_again_at_an_error() {
    let shell = Shell::new()
        .with("g.y", "%token A B\n%%\ns : A B ;\n")
        .with("g.l", "%%\na return A;\nb return B;\nc { unput('b'); return A; }\n");
    let warning = "g.l:4:1: this rule is not followed in full: it gives text back";
    let [near, far] = ["c", "aa"].map(|input| shell.run(&["parse", "g.y", "--auto", "-e", input]));
    near.says(1, &["--token-file", "yydebug"]);
    assert_eq!(
        [near.err.matches(warning).count(), far.err.matches(warning).count()],
        [2, 1],
        "{}",
        near.err
    );
}

#[test]
fn a_later_rule_for_any_character_leaves_alone_what_is_to_be_guessed() {
    let shell = Shell::new()
        .with("g.y", "%token NUM\n%%\ns : '(' ')' | '[' NUM ']' ;\n")
        .with("g.l", "%%\n[0-9]+ return value();\n[][()] return *yytext;\n. ;\n");
    assert_eq!(
        ["[1]", "(1)", "(?)"].map(|input| status(&shell, &["g.y", "--auto"], input)),
        [0, 1, 0]
    );
}

#[test]
fn an_error_function_of_the_grammar_that_exits_ends_the_parse() {
    let grammar = "%token A\n%%\ns : A ;\n%%\nvoid yyerror(char *s) { puts(s); exit(1); }\n";
    let shell = Shell::new().with("g.y", grammar).with(
        "g.l",
        ["%%\n/* é é é é ".as_bytes(), b"\xFF */\na return A;\n. yyerror(\"what?\");\n"].concat(),
    );
    assert_eq!(["a", "a?"].map(|input| status(&shell, &["g.y", "--auto"], input)), [0, 1]);
}

#[test]
fn a_grammar_for_ply_finds_the_module_that_it_imports() {
    let parser =
        "from words import tokens\ndef p_s(p):\n    's : A b'\ndef p_b(p):\n    'b : AB'\n";
    let shell = Shell::new()
        .with("p.py", parser)
        .with("words.py", "tokens = ['A', 'AB']\nt_A = r'a|ab'\nt_AB = 'xy'\n");
    assert_eq!(["axy", "abxy"].map(|input| status(&shell, &["p.py", "--auto"], input)), [0, 1]);
    assert_eq!(status(&shell, &["p.py", "--scanner", "words.py"], "axy"), 0);
}

#[test]
fn menhir_rules_with_parameters_are_written_out_as_menhir_does() {
    let grammar = r#"%token <int> N
%token PLUS "+" TIMES COMMA (* } *)
%left PLUS
%left TIMES
%start <int list> top
%%
top: xs = separated_list(COMMA, e) twice(N)? { xs (* } *) }
e: N | a = e; op; b = e { f '}' "}" }
%inline op: "+" { (+) } | TIMES { ( * ) }
let twice(x) := x; x; { () }
"#;
    let shell = Shell::new().with("g.mly", grammar);
    let checked = shell.run(&["check", "g.mly", "--json", "--parser", "lr1"]).json();
    let production =
        |it: &serde_json::Value| format!("{} → {}", it["lhs"], it["rhs"]).replace('"', "");
    let productions: Vec<_> =
        checked["productions"].as_array().unwrap().iter().map(production).collect();
    let list = "separated_nonempty_list(COMMA,e)";
    assert_eq!(
        productions[..4],
        [
            &format!("top → [loption({list}),option(twice(N))]"),
            "e → [N]",
            "e → [e,PLUS,e]",
            "e → [e,TIMES,e]"
        ]
    );
    assert!(
        productions.contains(&"twice(N) → [N,N]".into()) && productions.len() == 11,
        "{productions:?}"
    );
    shell.run(&["check", "g.mly"]).says(1, &["LR(1)", "Menhir"]);
    let endless = Shell::new().with("g.mly", "%token A\n%%\ns: f(A) {}\nf(x): x f(f(x)) {}\n");
    endless.run(&["check", "g.mly"]).says(2, &["g.mly:4", "over the limit"]);
}

#[test]
fn a_token_nests_to_any_depth() {
    let shell = Shell::new().with(
        "N.g4",
        "grammar N;\ns : NOTE A EOF ;\nNOTE : '(' ( NOTE | ~[()] )* ')' ;\nA : 'a' ;\n",
    );
    let deep = format!("{}x{}a", "(".repeat(500), ")".repeat(500));
    assert_eq!(
        [
            status(&shell, &["N.g4"], &deep),
            status(&shell, &["N.g4"], &deep[1..]),
            status(&shell, &["N.g4"], "((x)a")
        ],
        [0, 1, 1]
    );
    shell.run(&["generate", "N.g4", "--to", "python"]).says(0, &["nests only 10 deep"]);
}

#[test]
fn a_repetition_of_nothing_but_calls_repeats() {
    for (rules, good, bad) in [
        ("T : '(' T* ')' ;", "(()(()())())", "(()()"),
        ("T : '(' T+ ')' | 'a' ;", "(aa(aaa))", "(a())"),
        ("T : '<' I* '>' ;\nfragment I : '(' (T | I)+ ')' | 'a' ;", "<(a<(aa)>a)>", "<(a<a)>"),
    ] {
        let shell = Shell::new().with("N.g4", format!("grammar N;\ns : T EOF ;\n{rules}\n"));
        assert_eq!([good, bad].map(|input| status(&shell, &["N.g4"], input)), [0, 1], "{rules}");
    }
    let shell = Shell::new().with("g.txt", "%token T /(?<t><(?&t){2}>|a)/\nS -> T\n");
    assert_eq!(["<a<aa>>", "<a>"].map(|input| status(&shell, &["g.txt"], input)), [0, 1]);
}

#[test]
fn a_predicate_has_the_value_that_the_members_or_the_user_give_its_name() {
    let grammar = "grammar P;\n@members { boolean old = false; }\ns : ( {old}? A | {!old && this.wide()}? B | C )+ EOF ;\nA : 'a' ;\nB : 'b' ;\nC : 'c' {!old}? ;\n";
    let shell = Shell::new().with("P.g4", grammar);
    let verdicts = |args: &[&str]| {
        ["a", "b", "c"].map(|input| status(&shell, &[&["P.g4"], args].concat(), input))
    };
    assert_eq!(verdicts(&[]), [1, 0, 0]);
    assert_eq!(verdicts(&["--assume", "old=true"]), [0, 1, 1]);
    assert_eq!(verdicts(&["--assume", "wide=false"]), [1, 1, 0]);
    shell.run(&["check", "P.g4", "--assume", "wid=true"]).says(2, &["did you mean wide?"]);
}

#[test]
fn imports_are_found_in_a_library_and_keep_their_option_to_themselves() {
    let shell = Shell::new().with("M.g4", "grammar M;\nimport Base;\ns : 'go' W EOF ;\n");
    std::fs::create_dir(shell.path("lib")).unwrap();
    let shell = shell.with(
        "lib/Base.g4",
        "lexer grammar Base;\noptions { caseInsensitive = true; }\nW : ' '* '!' ;\n",
    );
    shell.run(&["check", "M.g4"]).says(2, &["Base.g4 was not found", "--lib"]);
    assert_eq!(
        ["go!", "GO!"].map(|input| status(&shell, &["M.g4", "--lib", "lib"], input)),
        [0, 1]
    );
    assert_eq!(status(&shell, &["M.g4", "--lib", "lib", "--ignore-case"], "GO!"), 0);
    shell
        .run(&["parse", "M.g4", "--lib", "lib", "-e", "go!"])
        .says(0, &["Base.g4:2:", "caseInsensitive in a grammar that is imported"]);
}

#[test]
fn an_assoc_option_counts_in_quotes_and_gets_a_warning_out_of_place() {
    let tree = |rule: &str| {
        let grammar = format!("grammar E;\ne : {rule} | N ;\nN : [0-9] ;\n");
        Shell::new().with("E.g4", grammar).run(&[
            "parse",
            "E.g4",
            "-e",
            "1^2^3",
            "--show",
            "derivation",
        ])
    };
    let [left, right, quoted, misplaced] =
        ["e '^' e", "<assoc=right> e '^' e", "<assoc='right'> e '^' e", "e '^'<assoc=right> e"]
            .map(tree);
    assert!(quoted.out == right.out && misplaced.out == left.out && left.out != right.out);
    misplaced.says(0, &["E.g4:2:10", "does not start its alternative"]);
}

#[test]
fn a_lexer_alone_opens_as_any_run_of_its_tokens() {
    let shell = Shell::new()
        .with("L.g4", "lexer grammar L;\nA : 'a' ;\nB : [0-9]+ ;\n")
        .with("s.l", "%%\na return A;\n[0-9]+ return B;\n. exit(1);\n")
        .with("t.txt", "# Only tokens.\n%token A \"a\"\n%token B /[0-9]+/\n");
    for file in ["L.g4", "s.l", "t.txt"] {
        assert_eq!(names(&shell, &[file], "12a3"), "B A B $");
        assert_eq!(["12a3", "a?"].map(|input| status(&shell, &[file], input)), [0, 1]);
    }
}

#[test]
fn every_scanner_keeps_its_tokens_in_the_strict_notation() {
    let input = "go: if iffy f (1..2) é (* (* *) *) \"s\" <a> x\nLET (*";
    for name in ["sample.l", "Sample.jflex", "sample.py", "sample.mll"] {
        let shell = Shell::new().with(name, read(&format!("tests/scanners/{name}")));
        shell.run(&["fix", name, "--only", "none", "-o", "strict"]).says(0, &[]);
        assert_eq!(names(&shell, &["strict"], input), names(&shell, &[name], input));
    }
}

#[test]
fn every_start_of_a_scanner_is_read_or_refused() {
    for name in ["sample.l", "Sample.jflex", "sample.py", "sample.mll"] {
        let text = read(&format!("tests/scanners/{name}"));
        for end in (0..text.len()).step_by(37) {
            let ran = Shell::new().with(name, &text[..end]).run(&[
                "parse",
                name,
                "--notation",
                "scanner",
                "-e",
                "a",
            ]);
            assert!((0..=2).contains(&ran.status), "{name} up to {end}: {}", ran.err);
        }
    }
}

#[test]
fn an_input_that_is_accepted_by_a_choice_of_kinds_is_not_accepted_in_silence() {
    let scanner =
        "%%\n[a-z]+ { return is_type(yytext) ? TYPE : NAME; }\n\" \" ;\n. return *yytext;\n";
    let shell = Shell::new()
        .with("g.y", "%token TYPE NAME\n%%\ns : '!' | '?' TYPE NAME ;\n")
        .with("g.l", scanner);
    let run =
        |input| shell.run(&["parse", "g.y", "--scanner", "g.l", "--parser", "lalr", "-e", input]);
    run("? a b").says(0, &["whether \"a\" at 1:3 is TYPE or NAME", "--token-file"]);
    assert_eq!(run("!").err, "");
    shell
        .run(&["fix", "g.y", "--scanner", "g.l", "--only", "none"])
        .says(0, &["%token TYPE | NAME"]);
}

#[test]
fn jflex_may_have_an_angle_bracket_after_a_bar_and_text_after_a_closing_line() {
    let scanner = "%%\n%eofval{\nreturn null;\n%eofval};\nop = =|<|<=\n%%\n{op} { return new Symbol(sym.OP); }\n";
    assert_eq!(names(&Shell::new().with("s.jflex", scanner), &["s.jflex"], "<<=="), "OP OP OP $");
}

#[test]
fn a_long_text_in_a_ply_program_does_not_hide_its_rules() {
    let program = "t_A = 'a'\nt_B = 'b'\ndata = '''\nab\n'''\ndef p_s(p):\n    '''s : A t'''\ndef p_t(p):\n    '''t : B'''\n";
    let shell = Shell::new().with("g.py", program);
    assert_eq!([status(&shell, &["g.py"], "ab"), status(&shell, &["g.py"], "a")], [0, 1]);
}

#[test]
fn an_antlr_action_that_pops_a_mode_is_followed_and_one_that_sets_a_type_is_warned_of() {
    let lexer = "lexer grammar L;\nQ : '\"' -> pushMode(S) ;\nR : '}' { if (!_modeStack.isEmpty()) { popMode(); } } ;\nN : [0-9] { setType(Q); } ;\nmode S;\nE : '{' -> pushMode(DEFAULT_MODE) ;\nT : [0-9] ;\n";
    let shell = Shell::new().with("L.g4", lexer);
    assert_eq!(names(&shell, &["L.g4"], "\"1{2}3"), "Q T E N R T $");
    shell
        .run(&["parse", "L.g4", "-e", "1"])
        .says(0, &["L.g4:4:11", "1 lexer action on tokens or modes", "--token-file"]);
}

#[test]
fn a_scanners_extension_may_be_in_capitals() {
    assert_eq!(
        names(&Shell::new().with("LEXER.PY", "t_A = 'a'\nt_B = 'b'\n"), &["LEXER.PY"], "ba"),
        "B A $"
    );
}

#[test]
fn a_ply_lexer_that_lacks_rules_is_warned_of_where_it_may_get_them() {
    let parser = "from words import tokens\ndef p_s(p):\n    's : A b'\ndef p_b(p):\n    'b : B'\n";
    let warns = |first_line: &str, last_rule: &str| {
        let lexer = format!("{first_line}\nt_ignore = ' '\nt_A = 'a'\n{last_rule}\n");
        let shell = Shell::new().with("p.py", parser).with("words.py", lexer);
        let ran = shell.run(&["parse", "p.py", "--scanner", "words.py", "-e", "a b"]);
        ran.err.contains("words.py:1:1: passed over: any rules of the lexer")
    };
    for line in ["from base import *", "from base import t_B", "class Lexer(Base): pass"] {
        assert_eq!([warns(line, ""), warns(line, "t_B = 'b'")], [true, false], "{line}");
    }
    for line in ["from ply.lex import *", "from base import tokens", "class Bad(Exception): pass"] {
        assert!(!warns(line, ""), "{line}");
    }
}

#[test]
fn a_second_phrase_for_an_ocaml_parser_is_explained() {
    let lexer = "rule token = parse\n| ['0'-'9'] { N }\n| '\\n' { EOL }\n| eof { EOF }\n";
    let errors = |end: &str| {
        let grammar = format!("%token N EOL EOF\n%start <unit> main\n%%\nmain: N EOL {end} {{}}\n");
        let shell = Shell::new().with("p.mly", grammar).with("l.mll", lexer);
        shell.run(&["parse", "p.mly", "--auto", "--parser", "lr1", "-e", "1\n2\n"]).err
    };
    let (open, closed) = (errors(""), errors("EOF"));
    assert!(open.contains("one phrase for each call"), "{open}");
    assert!(closed.contains("syntax error") && !closed.contains("phrase"), "{closed}");
}

#[test]
fn what_was_matched_is_shown_when_it_ends_with_a_line() {
    let shell = Shell::new()
        .with("g.y", "%token A NL\n%%\ns : A A NL A ;\n")
        .with("g.l", "%%\na return A;\n\\r?\\n return NL;\n");
    for input in ["aa\n\n", "aa\r\n\r\n"] {
        shell
            .run(&["parse", "g.y", "--auto", "-e", input])
            .says(1, &["matched so far (3 tokens): aa"]);
    }
}

#[test]
fn an_indented_line_of_flex_is_code_before_the_first_rule_and_a_rule_after_it() {
    let scanner = "%x S\nD [0-9]\n%%\n  c = 0;\na return A;\n  b return B;\n\t{D}+ return N;\n  <S>a return B;\n  { return A; }\n  (unclosed;\n  . return *yytext;\n";
    let shell =
        Shell::new().with("g.y", "%token A B N\n%%\ns : A B N 'c' '{' ;\n").with("g.l", scanner);
    assert_eq!(names(&shell, &["g.y", "--auto"], "ab12c{"), "A B N c { $");
}

#[test]
fn a_count_may_have_spaces_in_jflex_and_not_in_python() {
    let shell = Shell::new()
        .with("s.jflex", "%%\nTwo = (a{ 1 , 2 })\n%%\n{Two} { return A; }\nb{ 2 } { return B; }\n")
        .with("s.py", "import ply.lex\ntokens = ['A']\nt_A = r'a{1, 2}'\ndef t_error(t): pass\n");
    assert_eq!(names(&shell, &["s.jflex"], "aaabb"), "A A B $");
    assert_eq!(["aa", "a{1,2}"].map(|input| status(&shell, &["s.py"], input)), [1, 0]);
}

#[test]
fn a_case_of_ocamllex_may_have_text_before_eof() {
    for cases in ["' '* eof { EOF }", "eof { EOF } | ' '+ eof { EOF }", "(' '+)? eof { EOF }"] {
        let lexer = format!("rule t = parse 'a' {{ A }} | {cases} | ' ' {{ GAP }}\n");
        let shell = Shell::new()
            .with("p.mly", "%token A GAP EOF\n%start <unit> s\n%%\ns: A GAP A EOF {}\n")
            .with("l.mll", lexer);
        let args = ["p.mly", "--scanner", "l.mll", "--parser", "lalr"];
        let found = ["a a", "a a ", "a a   ", "a "].map(|input| status(&shell, &args, input));
        assert_eq!(found, [0, 0, 0, 1], "{cases}");
    }
}
