//! Beside flex, JFlex, PLY and ocamllex themselves. These tests need those tools, so only `.ci/run` runs them.

use crate::shell::{Shell, read};

const INPUTS: usize = 300;
const PIECES: [&str; 32] = [
    "a", "if", "iffy", "let", "LeT", "go:", "x1", "f(", "f (", ")", "1", "23.", "..", ".", "0x7",
    "0x7h", "+", "- ", " ", " ", "\n", "\n", "(*", "*)", "{ b }", "{{}", "}", "<", ">", "\"s t\"",
    "éж", "// c\n",
];

/// Holds our tokens for the scanner `name` equal to those that the real one prints, on random inputs. `run` builds and runs it.
/// The real one prints a name and a text for each token, and no text where it has only a part.
#[track_caller]
fn agree(name: &str, run: &str) {
    let (mut shell, mut random) = (
        Shell::new().with(name, read(&format!("tests/scanners/{name}"))),
        fastrand::Rng::with_seed(7),
    );
    let mut inputs = Vec::new();
    for number in 0..INPUTS {
        let pieces: String =
            (0..random.usize(1..14)).map(|_| PIECES[random.usize(..PIECES.len())]).collect();
        inputs.push(pieces + ["a", "1 ! 2"][number % 2]);
        shell = shell.with(&format!("{number:03}.txt"), &inputs[number]);
    }
    let real = shell.script(&format!("{run} *.txt"));
    assert_eq!(real.out.matches('\u{3}').count(), INPUTS, "{}", real.err);
    assert_eq!(shell.run(&["parse", name, "-e", "a"]).err, "");
    for (input, printed) in inputs.iter().zip(real.out.split('\u{3}')) {
        // flex also copies out what no rule matches.
        let wanted: Vec<_> =
            printed.split('\u{2}').filter_map(|token| token.split_once('\u{1}')).collect();
        let ours = shell.run(&["parse", name, "-e", input, "--show", "tokens"]).out;
        let ours: Vec<Vec<_>> = ours
            .lines()
            .map(|line| {
                line.split_once(' ').unwrap().1.trim().splitn(2, "  ").map(str::trim).collect()
            })
            .collect();
        let ours: Vec<_> = ours.iter().filter(|token| !["$", "EOF"].contains(&token[0])).collect();
        let is_same = |(ours, (name, text)): (&&Vec<&str>, &(&str, &str))| {
            name.ends_with(ours[0]) && (text.is_empty() || ours[1] == format!("{text:?}"))
        };
        assert!(
            ours.len() == wanted.len() && ours.iter().zip(&wanted).all(is_same),
            "{input:?}:\n{ours:?}\n{wanted:?}"
        );
    }
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn a_flex_scanner_gives_the_tokens_that_flex_does() {
    agree("sample.l", "flex sample.l && cc -Wall -Werror '-DECHO=' lex.yy.c && ./a.out");
}

#[test]
#[ignore = "needs JFlex and a JDK"]
fn a_jflex_scanner_gives_the_tokens_that_jflex_does() {
    agree(
        "Sample.jflex",
        "jflex -q Sample.jflex >&2 && javac -Xlint:all,-fallthrough -Werror Sample.java && java Sample",
    );
}

#[test]
#[ignore = "needs PLY"]
fn a_ply_lexer_gives_the_tokens_that_ply_does() {
    agree("sample.py", "python3 sample.py");
}

#[test]
#[ignore = "needs OCaml"]
fn an_ocamllex_lexer_gives_the_tokens_that_ocamllex_does() {
    agree("sample.mll", "ocamllex -q sample.mll && ocaml -warn-error +a sample.ml");
}

/// Each tool's way of printing its tokens, as our warnings name it, and what has to come of it.
#[test]
#[ignore = "needs flex, bison, JFlex, CUP, PLY, OCaml and Menhir"]
fn the_commands_that_warnings_name_make_token_files() {
    let mly =
        "%token <int> NUM\n%token PLUS EOF\n%start s\n%type <unit> s\n%%\ns: NUM PLUS NUM EOF {}\n";
    let mll = "{ open P }\nrule t = parse ' ' { t lexbuf } | '+' { PLUS } | ['0'-'9']+ { NUM 7 } | eof { EOF }\n{ let () = s t (Lexing.from_channel stdin) }";
    let ply = "import ply.lex\ntokens = ['NUM', 'PLUS']\nt_PLUS = r'\\+'\nt_ignore = ' '\ndef t_NUM(t):\n    r'\\d+'\n    t.value = int(t.value)\n    return t\ndef t_error(t): pass\nply.lex.lex()\n";
    let jflex = "import java_cup.runtime.Symbol;\n%%\n%class Lexer\n%cup\n%line\n%column\n%cupdebug\n%%\n[0-9]+ { return new Symbol(sym.NUM); }\n\"+\" { return new Symbol(sym.PLUS); }\n\" \" { }\n";
    let shell = Shell::new()
        .with("input", "012 + 3 4")
        .with("g.y", "%{\nint yylex(void); void yyerror(const char *s) {}\n%}\n%token NUM PLUS\n%%\ns : NUM PLUS NUM ;\n%%\nint main(void) { yydebug = 1; return yyparse(); }\n")
        .with("g.l", "%option noyywrap\n%{\n#include \"g.tab.h\"\n%}\n%%\n[0-9]+ return NUM;\n\\+ return PLUS;\n\" \" ;\n")
        .with("p.mly", mly)
        .with("l.mll", mll)
        .with("words.py", ply)
        .with("Lexer.flex", jflex)
        .with("sym.java", "class sym { public static final int EOF = 0, NUM = 2, PLUS = 3; }");
    let ocaml = "ocamllex -q l.mll && ocamlc p.mli p.ml l.ml";
    for command in [
        "bison -t -d g.y && flex g.l && cc g.tab.c lex.yy.c && ./a.out < input 2> tokens",
        "python3 -c 'import words, ply.lex; ply.lex.runmain()' input > tokens",
        "export CLASSPATH=.:/usr/share/java/cup.jar; jflex -q Lexer.flex && javac Lexer.java && java Lexer input > tokens",
        &format!("ocamlyacc p.mly && {ocaml} && OCAMLRUNPARAM=p ./a.out < input 2> tokens"),
        &format!("menhir --trace p.mly && {ocaml} && ./a.out < input 2> tokens"),
    ] {
        let made = shell.script(&format!("rm -f tokens; {command}"));
        assert!(shell.path("tokens").is_file(), "{command}: {}", made.err);
        shell
            .run(&["parse", "g.y", "input", "--token-file", "tokens", "--parser", "lalr"])
            .says(1, &["error at (1, 9): found NUM \"4\""]);
    }
}
