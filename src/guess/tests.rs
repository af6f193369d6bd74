use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::*;
use crate::analysis::shortest::Shortest;
use crate::grammar::{Guess, Pattern, Symbol, TerminalId};
use crate::machine::{Reach, Settings, Step};
use crate::source::Source;
use crate::testing::{language, seeded};

/// Rules as a course has them, and the lexer that their author had in mind.
const LANGUAGES: [(&str, &str); 3] = [
    (
        "P -> S P | ε
         S -> int id ; | float id = E ; | id = E ; | while ( E relop E ) { P } | print V ;
         V -> string | E
         E -> T X
         X -> addop T X | ε
         T -> id | num | ( E )",
        r#"%token id /[a-z]+/
           %token num /[0-9]+/
           %token string /"[^"]*"/
           %token relop /<|>|<=|>=|==/
           %token addop /[-+]/"#,
    ),
    (
        "unit -> KW_BEGIN list KW_END DOT
         list -> stmt SEMICOL list | ε
         stmt -> TK_ID ASSIGNOP sum | KW_IF sum LT sum KW_THEN stmt | KW_WRITE LPAREN sum RPAREN
         sum  -> atom more
         more -> PLUS atom more | TIMES atom more | ε
         atom -> TK_ID | INT | LPAREN sum RPAREN",
        r#"%token KW_BEGIN "begin"
           %token KW_END "end"
           %token KW_IF "if"
           %token KW_THEN "then"
           %token KW_WRITE "write"
           %token TK_ID /[a-z]+/
           %token INT /[0-9]+/
           %token DOT "."
           %token SEMICOL ";"
           %token ASSIGNOP ":="
           %token LT "<"
           %token PLUS "+"
           %token TIMES "*"
           %token LPAREN "("
           %token RPAREN ")""#,
    ),
    (
        "<defs> ::= <def> <defs> | ε
         <def>  ::= 'let' 'identifier' '=' <val> ';'
         <val>  ::= 'number' | 'identifier' | '[' <vals> ']'
         <vals> ::= <val> <rest> | ε
         <rest> ::= ',' <val> <rest> | ε",
        "%token identifier /[a-z]+/\n%token number /[0-9]+/",
    ),
];

fn pick<T: Clone>(rng: &mut TestRng, among: &[T]) -> T {
    among[rng.next_u32() as usize % among.len()].clone()
}

fn word(rng: &mut TestRng, truth: &Language, terminal: TerminalId) -> String {
    let texts =
        ["x", "count", "num", "ab", "0", "17", "\"hi\"", "\"a b\"", "<", ">=", "==", "+", "-"];
    let texts: Vec<_> =
        texts.into_iter().filter(|text| truth.could_match(terminal, text)).collect();
    truth.lexer.fixed_text(terminal).unwrap_or_else(|| pick(rng, &texts)).into()
}

/// The words of a sentence of at least 25 tokens.
fn sentence(rng: &mut TestRng, truth: &Language) -> Vec<String> {
    let (grammar, shortest) = (&truth.grammar, Shortest::new(&truth.grammar));
    loop {
        let (mut pending, mut words) = (vec![Symbol::Nonterminal(grammar.start)], Vec::new());
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => words.push(word(rng, truth, terminal)),
                Symbol::Nonterminal(rule) => {
                    let production = match words.len() + pending.len() < 60 {
                        true => pick(rng, &grammar.nonterminals[rule].productions),
                        false => shortest.production(rule).unwrap(),
                    };
                    pending.extend(grammar.rhs(production).iter().rev());
                }
            }
        }
        if words.len() >= 25 {
            return words;
        }
    }
}

/// Drops, adds, replaces or misspells a word, or adds a stray sign.
fn spoil(rng: &mut TestRng, truth: &Language, words: &mut Vec<String>) {
    let at = rng.next_u32() as usize % words.len();
    let terminal = TerminalId::new(rng.next_u32() as usize % truth.grammar.end().index());
    match rng.next_u32() % 5 {
        0 => drop(words.remove(at)),
        1 => words.insert(at, word(rng, truth, terminal)),
        2 => words[at] = word(rng, truth, terminal),
        3 if words[at].len() > 2 => drop(words[at].remove(1)),
        _ => words.insert(at, pick(rng, &["@", "?", "$", "#", "%", "&", "\\"]).into()),
    }
}

fn first_error(language: &Arc<Language>, text: &str) -> Option<usize> {
    let mut machine = language.machine(Source::new("", text), Settings::default());
    machine.run(Step::MAX)?.span().map(|span| span.start)
}

/// Of 300 programs with this many `mistakes`, how many end as they do with the true lexer.
fn agreement(mistakes: usize) -> usize {
    let mut rng = TestRng::from_seed(RngAlgorithm::XorShift, &[7; 16]);
    let mut agreed = 0;
    for (rules, tokens) in LANGUAGES {
        let (bare, truth) =
            (language(rules), language(&format!("{tokens}\n%skip /\\s+|\\/\\/.*/\n{rules}")));
        for _ in 0..100 {
            let mut words = sentence(&mut rng, &truth);
            (0..mistakes).for_each(|_| spoil(&mut rng, &truth, &mut words));
            let end = |rng: &mut TestRng| pick(rng, &["\n", "\n", " // so it is\n"]);
            let text: String = words
                .iter()
                .flat_map(|word| [word.as_str(), if word == ";" { end(&mut rng) } else { " " }])
                .collect();
            let guessed = fitted(&bare, Options { guesses: true, ..bare.options }, &text);
            agreed += usize::from(first_error(&guessed, &text) == first_error(&truth, &text));
        }
    }
    agreed
}

#[test]
fn every_clean_program_runs() {
    assert_eq!(agreement(0), 300);
}

#[test]
fn a_mistake_is_found_where_the_true_lexer_finds_it() {
    let agreed = [1, 2].map(agreement);
    println!("of 300 programs with one mistake and with two: {agreed:?}");
    assert!(agreed.iter().all(|&agreed| agreed >= 285), "{agreed:?} of 300");
}

fn lines(guesses: &[Guess]) -> String {
    guesses.iter().map(Guess::to_string).collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn guesses(grammar: &str, input: &str) -> String {
    lines(&guess(&language(grammar).grammar, Some(input)))
}

#[test]
fn a_type_is_a_number_in_one_grammar_and_a_keyword_in_another() {
    assert_eq!(guesses("E -> int + int", "1 + 2"), "%token int /[0-9]+/");
    assert!(!guesses("D -> int id", "1 x").contains("%token int"));
}

#[test]
fn a_name_that_tells_nothing_is_learned_from_the_program() {
    assert_eq!(guesses("S -> WA x WZ", "<< x >>").lines().count(), 2);
    assert!(guesses("S -> go q17", "go \"far\"").starts_with("%token q17 /\""));
}

#[test]
fn a_slip_teaches_nothing() {
    for (grammar, input) in [
        ("S -> a S b | c", "a c ?"),
        ("S -> a S b | i", "aaib"),
        ("S -> hello world", "hello there"),
        ("S -> mientras ( x )", "@ ( x )"),
        ("S -> x R\nR -> + x R | ε", "x # x"),
    ] {
        assert_eq!(guesses(grammar, input), "", "{grammar}");
    }
}

#[test]
fn a_keyword_in_the_wrong_place_is_no_identifier() {
    let grammar = "S -> KW_LET ID | KW_WHILE ID";
    assert!(guesses(grammar, "let while").contains("%token KW_WHILE \"while\""));
}

#[test]
fn a_list_of_names_is_no_token_though_its_names_are() {
    let grammar = "S -> use L\nL -> id L | id\nid -> letter T\nT -> letter T | digit T | ε";
    assert_eq!(guesses(grammar, "use ab c1"), "%token id /[A-Za-z][0-9A-Za-z]*/");
}

#[test]
fn the_word_terminal_in_a_name_says_nothing_of_its_kind() {
    for name in ["NumberTerminal", "TERMINAL_NUMBER"] {
        let kind = names::Name::new(name).kind();
        assert!(kind.is_some() && kind == names::Name::new("number").kind(), "{name}");
    }
}

#[test]
fn a_part_that_several_names_share_is_an_affix() {
    let lines = guesses("S -> cmdIf ID_TAG cmdThen NUM_TAG cmdFi SEMI_TAG", "if a then 1 fi;");
    for line in ["cmdIf \"if\"", "cmdFi \"fi\"", "SEMI_TAG \";\"", "NUM_TAG /[0-9]", "ID_TAG /["] {
        assert!(lines.contains(line), "{line} in {lines}");
    }
}

#[test]
fn a_shared_part_that_says_something_is_kept() {
    let lines = guesses("S -> INT_LITERAL STRING_LITERAL CHAR_LITERAL int", "1 \"a\" 'b' int");
    assert!(lines.contains("%token INT_LITERAL /[0-9]+/") && lines.lines().count() == 3, "{lines}");
    assert_eq!(guesses("S -> MulEqual | AddEqual | SubEqual | Mul", "*"), "%token Mul \"*\"");
    assert!(guess(&language("S -> if_stmt | for_stmt | do_stmt").grammar, None).is_empty());
}

#[test]
fn a_name_in_capitals_may_have_angle_brackets_inside_its_quotes() {
    assert_eq!(guesses("S -> 'let' '<INTEGER>'", "let 12"), "%token \"<INTEGER>\" /[0-9]+/");
}

#[track_caller]
fn runs(grammar: &str, input: &str) -> bool {
    let bare = language(grammar);
    first_error(&fitted(&bare, Options { guesses: true, ..bare.options }, input), input).is_none()
}

#[test]
fn unused_lexical_rules_take_none_of_the_input() {
    let rules = "Program ::= ('say' (String | Name))*\nString ::= '\"' [^\"]* '\"'\n\
                 Name ::= [a-z] [a-z]*\nComment ::= '//' [^\\n]*";
    let input = "say \"a b\" // so\nsay it\n";
    assert!(guesses(rules, input).starts_with("%unreachable off\n"));
    assert!(runs(rules, input));
    assert!(runs("list = 'a' , { 'b' } ;\nwhitespace = ' ' | '\\t' ;", "a b b"));
}

#[test]
fn a_rule_that_is_unused_by_mistake_keeps_its_keywords() {
    let lines = guesses("S -> id = num ;\nLoop -> while ( id ) S", "while (a) b = 1;");
    assert!(lines.contains("%token id") && !lines.contains("%unreachable"), "{lines}");
    assert_eq!(guesses("S -> a S b | d\nU -> c", "a c b"), "");
}

#[test]
fn a_number_with_a_prefix_is_one_token() {
    let rules = "sum = integer { '+' integer } ;\ninteger = digit { digit } | '0x' hex { hex } ;\n\
                 hex = digit | 'a' | 'b' ;\ndigit = '0' | '1' | '2' ;";
    assert!(guesses(rules, "0x1a + 2").starts_with("%token integer /"));
    assert!(runs(rules, "0x1a + 2") && !runs(rules, "0x1a + 2 2"));
}

#[test]
fn the_end_of_input_may_have_a_name_of_several_words() {
    assert!(runs("S -> 'a' 'b' 'end of file'", "a b"));
}

#[test]
fn two_patterns_of_a_rule_are_not_taken_for_one() {
    let rules = "S -> 'add' number number id\nnumber -> /[0-9]+/ | /-[0-9]+/";
    assert!(!lines(&guess(&language(rules).grammar, None)).contains(r"\/"));
    assert!(runs(rules, "add 1 -2 x"));
}

#[test]
fn a_keyword_may_start_with_an_underscore_and_op_may_open() {
    let rules = "S -> MAIN L END\nL -> ID OP ID CL L | ε";
    let lines = guesses(rules, "_main f(x) end");
    assert!(
        lines.contains("%token MAIN \"_main\"") && lines.contains("%token OP \"(\""),
        "{lines}"
    );
    assert!(guesses("E -> ID OP ID", "a + b").contains(r"%token OP /\+"));
}

#[track_caller]
fn is_accepted(grammar: &str, input: &str) -> bool {
    let options = Options { guesses: true, ..Options::default() };
    let fitted = fitted(&language(grammar), options, input);
    first_error(&fitted.with_reach(Reach::Any), input).is_none()
}

fn aliases(grammar: &str, input: &str) -> Vec<String> {
    let lines = guesses(grammar, input);
    lines.lines().filter(|line| line.starts_with("%alias")).map(String::from).collect()
}

#[test]
fn a_misspelled_rule_is_that_rule_if_the_program_needs_it() {
    let grammar = "unit -> begin statments end | skip\nstatements -> id = num ; statements | ε";
    assert_eq!(aliases(grammar, "begin x = 1; end"), ["%alias statments statements"]);
    assert!(
        is_accepted(grammar, "begin x = 1; y = 2; end") && !is_accepted(grammar, "begin x = ; end")
    );
    assert!(aliases(grammar, "skip").is_empty());
    assert!(aliases("subprogram -> id ops id | id\nops -> add | sub", "x y z").is_empty());
    let guessed: Vec<_> = aliases(grammar, "begin end").into_iter().map(Guess::from).collect();
    let read = notation::reread(&language(grammar).grammar, &guessed).unwrap();
    assert_eq!(read.warnings[0].message, "statments has no rule, and is read as statements");
    assert_eq!(
        aliases("top -> id = expr ;\nexpression -> num + num", "x = 1 + 2;"),
        ["%alias expr expression"]
    );
}

#[test]
fn two_names_for_identifiers_are_one_token() {
    assert!(is_accepted("S -> let id = identifier + id ; S | ε", "let a = b + c;"));
    assert!(is_accepted("<s> ::= 'let' <ID> '=' \"ID\" '+' <ID> ';'", "let a = b + c;"));
    assert!(is_accepted("S -> import ID_LIBRARY ; use ID = ID ; S | ε", "import io; use a = b;"));
    assert!(!is_accepted("S -> let id = identifier + id ; S | ε", "let a = 1 + c;"));
}

#[test]
fn sorts_of_identifier_are_told_apart_by_how_they_start() {
    let grammar = "S -> call FUNID with ID ; S | ID = FIELDID ; S | ε";
    let lines = guesses(grammar, "call _sum with a; b = #x; call _max with b;");
    assert!(lines.contains("%token FUNID /_[") && lines.contains("%token FIELDID /#["), "{lines}");
    assert!(!lines.contains("%alias"), "{lines}");
}

#[test]
fn a_class_has_the_signs_that_other_rules_have_too() {
    let grammar = "E -> T addop E | T\nT -> Sign num | num\nSign -> + | -";
    assert_eq!(aliases(grammar, "1 + -2 - 3"), [r#"%alias addop "+" "-""#]);
    assert!(is_accepted(grammar, "1 + -2 - 3") && !is_accepted(grammar, "1 + + + 2"));
}

#[test]
fn a_pattern_that_loses_a_tie_still_takes_its_text() {
    let grammar = "S -> Bits , Count\nBits -> /[01]+/\nCount -> /[0-9]+/";
    assert!(is_accepted(grammar, "101, 10") && !is_accepted(grammar, "17, 10"));
    let declared = "%token Bits /[01]+/\n%token Count /[0-9]+/\nS -> Bits , Count";
    assert_eq!(guesses(declared, "101, 10"), "");
}

#[test]
fn a_type_may_be_its_keyword_and_its_literals_at_once() {
    let grammar = "S -> var id : int = int ;";
    assert!(guesses(grammar, "var a : int = 2;").contains("%token int /int|[0-9]+/"));
    assert!(guesses("D -> TYPE_INTEGER ID", "int x").contains("%token TYPE_INTEGER \"int\""));
}

#[test]
fn a_rule_that_is_described_in_part_gets_the_pattern_of_its_name() {
    let grammar = "S = 'let' identifier '=' identifier ';'\nidentifier = 'a'..'z' { 'a'..'z' | ? a mark of the dialect ? }";
    assert!(guesses(grammar, "let Fee = Fie;").contains("%token identifier /[A-Za-z_]"));
}

#[test]
fn a_worked_out_pattern_is_written_as_people_write_them() {
    let digits = "\ndigit -> 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9";
    let grammar = format!(
        "S = number '+' number\nnumber = digit {{ digit }} [ '.' digit {{ digit }} ]{}",
        digits.replace("->", "=")
    );
    assert_eq!(guesses(&grammar, "12 + 3.5"), r"%token number /[0-9]+(\.[0-9]+)?/");
}

#[test]
fn braces_are_comments_beside_begin_and_end() {
    assert!(is_accepted("S -> begin id ; end", "begin x; {real} end"));
    assert!(!is_accepted("S -> go id ; stop", "go x; {real} stop"));
}

fn patterns() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec!["a", "b", "ab", r"\.", "[a-c]", "[^a]", r"\n", "/"]);
    leaf.prop_map(String::from).prop_recursive(4, 16, 3, |inner| {
        let shapes = prop::sample::select(vec![
            "X|Y", "(X)(Y)", "(X)*", "(X)+", "(X)?", "(X)(X)*", "(X){2,3}",
        ]);
        (shapes, inner.clone(), inner)
            .prop_map(|(shape, x, y)| shape.replace('X', &x).replace('Y', &y))
    })
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_pattern_that_is_written_out_matches_the_same(
        pattern in patterns(),
        texts in prop::collection::vec("[abc./\n]{0,4}", 40),
    ) {
        let written = regexes::written(&regex_syntax::parse(&pattern).unwrap());
        let [one, other] = [&pattern, &written].map(|regex| {
    let line = Guess::token("t", &Pattern::Regex(format!("x({regex})")));
    language(&format!("{line}\n%skip off\nS -> t"))
});
for text in texts.iter().map(|text| format!("x{text}")) {
    prop_assert_eq!(first_error(&one, &text).is_none(), first_error(&other, &text).is_none(), "{} on {:?}", written, text);
} } }

#[test]
fn white_space_that_the_rules_have_only_here_and_there_is_skipped() {
    let grammar = "S -> 'let' ' ' id '=' num ';' S | ε";
    assert!(is_accepted(grammar, "let a = 1 ; let b = 2 ;"));
    assert!(!is_accepted(grammar, "let a=1;let b =2;"));
}

#[test]
fn a_bracket_may_be_named_in_three_parts() {
    assert!(is_accepted(
        "S -> id LEFT_SQUARE_B RIGHT_SQUARE_B LEFT_ROUND_B RIGHT_ROUND_B",
        "a[]()"
    ));
}

#[test]
fn a_line_end_in_a_worked_out_pattern_has_its_usual_escape() {
    assert_eq!(regexes::written(&regex_syntax::parse(r"[^\n]\t").unwrap()), r"[^\n]\t");
}
