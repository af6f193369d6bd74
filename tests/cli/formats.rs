//! The formats that have a specification, beyond the cases in `tests/cases/faults/formats.toml`.

use serde_json::Value;

use crate::shell::{Shell, project, read, run};

/// A tree with its rules as brackets, such as `(1 + (2))`, where one child needs none.
fn brackets(node: &Value) -> String {
    match node["children"].as_array().map(|all| all.iter().map(brackets).collect::<Vec<_>>()) {
        Some(children) if children.len() == 1 => children.concat(),
        Some(children) => format!("({})", children.join(" ")),
        None => node["text"].as_str().unwrap().into(),
    }
}

fn tree(shell: &Shell, grammar: &str, input: &str, more: &[&str]) -> String {
    let args = ["parse", grammar, "-e", input, "--show", "tree", "--format", "json"];
    brackets(&shell.run(&[&args, more].concat()).json())
}

fn verdicts<const N: usize>(shell: &Shell, args: &[&str], inputs: [&str; N]) -> [i32; N] {
    inputs.map(|input| shell.run(&[&["parse", "-e", input], args].concat()).status)
}

#[test]
fn antlr_ranks_operators_by_their_order_and_leaves_its_loops_out_of_the_tree() {
    let grammar = "grammar E; e : <assoc=right> e '^' e | '-' e | e ('*'|'/') e | e '+' e
        | N '(' (e (',' e)*)? ')' | N ; N : [0-9] ;";
    let shell = Shell::new().with("E.g4", grammar);
    assert_eq!(tree(&shell, "E.g4", "1+2*3+4", &[]), "((1 + (2 * 3)) + 4)");
    assert_eq!(tree(&shell, "E.g4", "1*-2^3^4/5", &[]), "((1 * (- (2 ^ (3 ^ 4)))) / 5)");
    assert_eq!(tree(&shell, "E.g4", "1(2,3,4)", &[]), "(1 ( 2 , 3 , 4 ))");
}

const TEXT: &str = "parser grammar TextParser; options { tokenVocab = TextLexer; }
    text : OPEN (CHARS | HOLE text '}')* CLOSE ;";
const TEXT_LEXER: &str = r#"lexer grammar TextLexer;
    OPEN : '"' -> pushMode(INSIDE) ;
    BRACE : '}' -> popMode ;
    NOTE : '/*' (NOTE | .)*? '*/' -> skip ;
    mode INSIDE;
    ESCAPE : '\\' . -> more ;
    CHARS : ~["{\\]+ ;
    HOLE : '{' -> pushMode(DEFAULT_MODE) ;
    CLOSE : '"' -> popMode ;"#;
const TEXTS: [&str; 4] = [r#""a{/* /* b */ */"\"c"}d""#, r#""{"{""}"}""#, r#""{""""#, r#""a"}"#];

fn split() -> Shell {
    Shell::new().with("TextParser.g4", TEXT).with("TextLexer.g4", TEXT_LEXER)
}

#[test]
fn a_split_grammar_has_a_stack_of_modes_that_fix_keeps() {
    let shell = split();
    assert_eq!(verdicts(&shell, &["TextParser.g4"], TEXTS), [0, 0, 1, 1]);
    assert_eq!(shell.run(&["fix", "TextParser.g4", "-o", "plain.bnf"]).status, 0);
    assert_eq!(verdicts(&shell, &["plain.bnf"], TEXTS), [0, 0, 1, 1]);
}

#[test]
fn an_error_in_the_second_file_is_shown_in_that_file() {
    let shell = split().with("TextLexer.g4", "lexer grammar TextLexer;\nOPEN : QUOTE ;");
    shell.run(&["check", "TextParser.g4"]).says(2, &["QUOTE is not defined", "TextLexer.g4:2:8"]);
    let alone = Shell::new().with("TextParser.g4", TEXT);
    alone.run(&["check", "TextParser.g4"]).says(2, &["TextLexer.g4 was not found"]);
}

#[test]
fn tokens_that_use_each_other_stay_within_the_limits() {
    let grammar = r"grammar R; s : DATE HINT? EOF ;
        DATE : '#' N WS? N WS? N WS? N WS? N WS? N WS? N WS? N '#' ; fragment N : [0-9] ;
        WS : (' ' | JOIN)+ ; JOIN : ' '+ '_\n' WS* -> skip ;
        HINT : SHOWN | HIDDEN ; SHOWN : '/*+' (HINT | .)*? '*/' ; HIDDEN : '/*' (HINT | .)*? '*/' ;";
    let shell = Shell::new().with("R.g4", grammar);
    assert_eq!(verdicts(&shell, &["R.g4"], ["#12 _\n 345678#/*+ a */", "#1#"]), [0, 1]);
}

#[test]
fn the_benchmarks_antlr_grammar_reads_pl0() {
    let (grammar, sample) = (project("benches/peers/Pl0.g4"), "var x; x := -1 + 2 * x");
    run(&["parse", &grammar, "-e", &format!("{sample}.")]).says(0, &["accepted"]);
    run(&["parse", &grammar, "-e", sample, "--syn", "repair"]).says(1, &["insert `.`"]);
}

const YACC: &str = "%union { int n; }\n%token <n> NUM \"number\"\n  IF\n%left '+'\n%left '*'\n%%
    e[sum] : e[a] '+' e { $sum = $a; /* } */ } | e '*' { mid(); } e | \"number\" | IF ;;\n%%\n";
const FLEX: &str = "%option caseless\n%x NOTE COPY\nD [[:digit:]]\n%%
<COPY>.*  { save(); yy_pop_state(); yyless(0); }
\\n        { if (listing) yy_push_state(COPY); }
\"(*\"      BEGIN(NOTE);
<NOTE>\"*)\" BEGIN INITIAL;
<NOTE>.   ;
{D}{1,3}  { yylval.n = atoi(yytext); return token::NUM; }
when      |
if        return IF;
[ ]
.         return yytext[0];
";

#[test]
fn a_flex_file_gives_the_tokens_of_a_yacc_grammar() {
    let shell = Shell::new().with("p.y", YACC).with("s.l", FLEX);
    assert_eq!(tree(&shell, "p.y", "12 + (* a *)\nWhen * IF", &["--auto"]), "(12 + (When * IF))");
    assert_eq!(verdicts(&shell, &["p.y", "--scanner", "s.l"], ["123", "1234", "1 ? 2"]), [0, 1, 1]);
    assert_eq!(shell.run(&["parse", "p.y", "--scanner", "s.l", "-e", "1"]).err, "");
}

#[test]
fn a_longer_text_may_be_returned_as_its_first_character() {
    let scanner = "%%\n[-a]|&&|\\|\\| return *yytext;\n";
    let shell =
        Shell::new().with("p.y", "%%\ne : e '&' 'a' | e '||' 'a' | 'a' ;").with("s.l", scanner);
    assert_eq!(verdicts(&shell, &["p.y", "--scanner", "s.l"], ["a&&a||a", "a-a"]), [0, 1]);
}

#[test]
fn an_action_that_is_not_understood_is_named_and_its_tokens_guessed() {
    let scanner = "%%\n[a-z]+ return lookup(yytext);\n[0-9]+ return NUM;\n[+*] return *yytext;\n";
    let shell = Shell::new().with("p.y", YACC).with("s.l", scanner);
    shell.run(&["parse", "p.y", "--auto", "-e", "if + 1"]).says(0, &["s.l:2:1", "guessed"]);
}

#[test]
fn a_grammar_of_characters_skips_nothing() {
    let abnf = "   list = item *(\",\" item)\n   item = 2*3DIGIT / %s\"Ab\"\n   ITEM =/ \"x\"\n";
    let w3c =
        "[1] list ::= item (#x2C item)*\n[2] item ::= [0-9] [0-9] [0-9]? | 'Ab' | [W-X] - 'W'";
    let shell = Shell::new().with("a.abnf", abnf).with("w.ebnf", w3c);
    for grammar in ["a.abnf", "w.ebnf"] {
        let inputs = ["12,Ab,X,345", "1", "1234", "ab", "W", "12, 34"];
        assert_eq!(verdicts(&shell, &[grammar], inputs), [0, 1, 1, 1, 1, 1], "{grammar}");
    }
}

#[test]
fn check_names_only_the_first_conflicts_of_a_large_grammar() {
    let rules: String = (0..80).map(|n| format!("r{n} -> a r{} | a b\n", n + 1)).collect();
    let ran = Shell::new().with("g", rules + "r80 -> c").run(&["check", "g"]);
    ran.says(1, &["Conflicts are in 80 rules", "conflict 25:", "and 55 more"]);
    assert_eq!(ran.out.matches("see it").count(), 5);
}

#[test]
fn every_start_of_a_file_is_read_or_refused_with_its_place() {
    let files = [
        ("E.g4", read("benches/peers/Pl0.g4")),
        ("p.y", YACC.into()),
        ("s.l", FLEX.into()),
        ("c.cup", CUP.into()),
    ];
    for (name, text) in files {
        for end in (1..text.len()).step_by(text.len() / 15) {
            let shell = Shell::new().with("p.y", YACC).with(name, &text[..end]);
            let grammar = if name == "s.l" { "p.y" } else { name };
            let ran = shell.run(&["parse", grammar, "--auto", "-e", "1"]);
            assert!(
                ran.status < 2 || (ran.status == 2 && ran.err.contains(name)),
                "{name} to {end}: {}",
                ran.err
            );
        }
    }
}

const CUP: &str = r#"import java_cup.runtime.*;
parser code {: String said = "old ::= x;"; :}
terminal PLUS, TIMES /* and */, SEMI;
terminal java.util.Map<String, int[]> NUM;
non terminal Integer sum, list;
precedence left PLUS;
precedence left TIMES;
start with list;
%token NUM /[0-9]/
%token PLUS "+"
%token TIMES "*"
%token SEMI ";"
sum ::= sum:a PLUS sum:b {: RESULT = a | b; :} | sum TIMES sum
      | PLUS sum
        %prec TIMES
      | NUM
list ::= list sum SEMI | list error SEMI | ;
"#;

#[test]
fn cup_has_its_precedences_and_no_code() {
    for name in ["sums.cup", "sums.txt"] {
        let shell = Shell::new().with(name, CUP);
        shell.run(&["check", name]).says(1, &["Read as CUP, start list.", "7 productions"]);
        let found = tree(&shell, name, "+1+2*3;", &["-k", "any"]);
        assert!(found.contains("((+ 1) + (2 * 3))"), "{found}");
        assert_eq!(verdicts(&shell, &[name, "-k", "any"], ["", "error;"]), [0, 1]);
    }
    let shell = Shell::new().with("a.cup", CUP.replace("TIMES sum", "'*' sum"));
    shell.run(&["check", "a.cup"]).says(2, &["a.cup:13:", "the ; that ends the rule"]);
}

#[test]
fn files_with_no_header_are_refused_by_the_name_of_their_tool() {
    for (tool, text) in [
        ("TatSu", "list = { @+:item } $ ;\nitem = 'a' | 'b' ;"),
        ("PEG.js", "sum = one (_ '+' one)* / one\none = '1'\n_ \"whitespace\"\n = [ \\t]*"),
        ("BNFC", "Add. Exp ::= Exp \"+\" Exp1 ;\nOne. Exp1 ::= \"1\" ;\ncoercions Exp 1 ;"),
        (
            "PEG.js",
            "sum\n = a:one '+' b:sum { return a + b; }\n / one\n / '(' sum ')'\none\n = '1'",
        ),
    ] {
        let ran = Shell::new().with("g.txt", text).run(&["check", "g.txt"]);
        assert!(ran.status == 2 && ran.err.contains(tool), "{}", ran.err);
    }
}

#[test]
fn a_minus_between_two_characters_is_a_range_in_every_ebnf() {
    for text in [
        "n = d , { d } ;\nd = \"0\" - \"8\" ;",
        "n ::= d d* | #x41\nd ::= \"0\" - \"8\"",
        "n ::= d d* | \"x\" | \"y\"\nd ::= [\"0\" - \"4\", \"5\" - \"8\"]",
    ] {
        let shell = Shell::new().with("g.txt", text);
        assert_eq!(
            verdicts(&shell, &["g.txt", "-k", "any"], ["058", "9", "-"]),
            [0, 1, 1],
            "{text}"
        );
    }
}

#[test]
fn a_left_arrow_makes_a_peg_only_after_the_name_of_a_rule() {
    let assigns = "s ::= id <- e\ns ::= let id <- e\ne ::= e / id\ne ::= id";
    let shell = Shell::new().with("g.txt", assigns).with("p.txt", "s <- a / b\na <- 'a'\nb <- 'b'");
    assert_eq!(verdicts(&shell, &["g.txt", "-k", "any"], ["id <- id / id", "id"]), [0, 1]);
    shell.run(&["check", "p.txt"]).says(2, &["a grammar for PEG"]);
    let shell = Shell::new().with("p.txt", "my-s <- my-a / 'b'\nmy-a <- 'a'");
    shell.run(&["check", "p.txt"]).says(2, &["a grammar for PEG"]);
}

#[test]
fn the_files_beside_a_grammar_are_found_whatever_its_line_ends() {
    let parser = "// Sums.\rparser grammar P;\roptions { tokenVocab = L; }\rs : A ;\r";
    let lexer = "// Words.\rlexer grammar L;\rimport M;\r";
    let shell = Shell::new()
        .with("P.g4", parser)
        .with("L.g4", lexer)
        .with("M.g4", "lexer grammar M;\rA : 'a' ;");
    shell.run(&["parse", "P.g4", "-e", "a"]).says(0, &["accepted"]);
}
