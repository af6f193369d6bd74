//! `--token-file`: the tokens that the user's own lexer printed.

use crate::shell::Shell;

const GRAMMAR: &str = "%token NUM NAME INDENT DEDENT UNUSED\n%token PLUS \"+\"\n%%\nlines : %empty | lines line ;\nline : NUM PLUS NAME ';' | INDENT lines DEDENT ;\n";

fn shell(tokens: &str) -> Shell {
    Shell::new().with("g.y", GRAMMAR).with("t", tokens).with("prog", "/* 1 + b */ 07 +\n  é ; ;\n")
}

#[test]
fn each_form_puts_an_error_at_its_place_in_the_program() {
    for tokens in [
        "NUM 07\nPLUS +\nNAME é\n; ;\n';' ;\n",
        "\u{FEFF}NUM\r\n\r\n  PLUS\r\nNAME\r\n';'\r\n;",
        "1:13 NUM   \"07\"\n1:16 PLUS  \"+\"\n2:3  NAME  \"é\"\n2:5  ;  \";\"\n2:7  ;  \";\"\n2:8  $\n",
        "[@0,0:10='/* 1 + b */',<COMMENT>,channel=1,1:0]\n[@1,12:13='07',<NUM>,1:12]\n[@2,15:15='+',<'+'>,1:15]\n[@3,19:19='é',<NAME>,2:2]\n[@4,21:21=';',<';'>,2:4]\n[@5,23:23=';',<';'>,2:6]\n[@6,25:24='<EOF>',<EOF>,3:0]\n",
        "Illegal character\nLexToken(NUM,7,1,12)\nLexToken(PLUS,'+',1,15)\nLexToken(NAME,'é',2,19)\nLexToken(;,';',2,21)\nLexToken(;,';',2,23)\n",
        "Starting parse\nEntering state 0\nReading a token\nNext token is token NUM ()\nReducing stack by rule 1\nNext token is token NUM ()\nShifting token NUM ()\nReading a token: Next token is token \"+\" ()\nReading a token\nNext token is token NAME ()\nReading a token\nNext token is token ';' ()\nReading a token\nNext token is token ';' ()\n",
    ] {
        for parser in ["ll", "lalr"] {
            let args = ["parse", "g.y", "prog", "--token-file", "t", "--parser", parser, "--auto"];
            shell(tokens).run(&args).says(1, &["syntax error at (2, 7)", "prog:2:7"]);
            let shown = shell(tokens).run(&[&args[..], &["--show", "tokens"]].concat()).out;
            let places: Vec<_> = shown.lines().filter_map(|line| line.split(' ').next()).collect();
            assert_eq!(places, ["1:13", "1:16", "2:3", "2:5", "2:7", "3:1"], "{tokens}");
        }
    }
}

#[test]
fn with_no_program_an_error_points_into_the_token_file() {
    let run =
        |tokens| shell(tokens).run(&["parse", "g.y", "--token-file", "t", "--parser", "lalr"]);
    run("NUM 1\nPLUS\nNAME a b\n;\n").says(0, &["accepted"]);
    run("NUM 1\nUNUSED what\n").says(1, &["t:2:8", "found UNUSED \"what\""]);
}

#[test]
fn a_name_that_the_grammar_lacks_is_an_error_with_its_line() {
    shell("NUM 1\n\nPLUSS +\n")
        .run(&["parse", "g.y", "--token-file", "t"])
        .says(2, &["t:3:1", "no token PLUSS", "did you mean PLUS?"]);
    shell("258 1\n")
        .run(&["compare", "g.y", "--token-file", "t"])
        .says(2, &["t:1:1", "not its number"]);
}

#[test]
fn a_token_file_of_another_program_is_refused() {
    shell("NUM 5\nPLUS +\nNAME y\n")
        .run(&["parse", "g.y", "prog", "--token-file", "t"])
        .says(2, &["t:1:5", "not at its place in prog"]);
}

#[test]
fn a_repair_tells_apart_tokens_with_no_text_at_one_offset() {
    let shell =
        shell("INDENT\nNUM 1\nPLUS +\nNAME a\n; ;\nDEDENT\nDEDENT\nNUM 2\nPLUS +\nNAME b\n; ;\n");
    for parser in ["ll", "lalr"] {
        let args = [
            "parse",
            "g.y",
            "-e",
            "1+a;2+b;",
            "--token-file",
            "t",
            "--syn",
            "repair",
            "--auto",
            "--parser",
            parser,
            "--json",
        ];
        let outcome = shell.run(&args).json();
        assert_eq!(
            (outcome["verdict"].as_str(), outcome["errors"].as_array().map(Vec::len)),
            (Some("recovered"), Some(1)),
            "{outcome}"
        );
    }
}

#[test]
fn what_show_tokens_prints_reads_back_as_the_same_tokens() {
    let shell = Shell::new().with(
        "g",
        "%token a /x+/\n%token nl \"\\n\"\n%skip \" \"\nS -> a \"|\" \"$\" \"\\\"\" nl \"1:2\"",
    );
    let args = ["parse", "g", "-e", "xx | $ \"\n1:2", "--show", "tokens"];
    let printed = shell.run(&args).out;
    let again = shell.with("t", &printed).run(&[&args[..], &["--token-file", "t"]].concat());
    assert_eq!((again.status, again.out), (0, printed), "{}", again.err);
}

#[test]
fn a_damaged_line_or_an_empty_file_is_not_passed_over_in_silence() {
    let run =
        |tokens| shell(tokens).run(&["parse", "g.y", "--token-file", "t", "--parser", "lalr"]);
    run("LexToken(NUM,7,1,12)\nLexToken(PLUS,'+',1\n").says(2, &["t:2:1", "starts like a token"]);
    run("Starting parse\nNext\u{A0}token is token NUM ()\n")
        .says(2, &["t:2:1", "starts like a token"]);
    run("").says(0, &["t has no tokens"]);
}
