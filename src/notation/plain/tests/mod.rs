mod brackets;
mod empties;
mod habits;
mod lines;
mod mixtures;
mod names;
mod places;
mod programs;
mod remarks;
mod shapes;
mod signs;
mod slips;
mod strings;
mod surroundings;

use proptest::prelude::*;

use crate::grammar::{Grammar, Symbol, Wording};
use crate::notation::{bundled, read};
use crate::source::Source;
use crate::testing::{Toy, seeded};

fn grammar(text: &str) -> Grammar {
    read(&Source::new("", text), &Default::default())
        .unwrap_or_else(|(_, error)| panic!("{error} in\n{text}"))
}

/// The productions on one line, with terminals in quotes.
pub(super) fn shown(grammar: &Grammar) -> String {
    let symbol = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(_) => format!(" '{}'", grammar.name(symbol)),
        Symbol::Nonterminal(_) => format!(" {}", grammar.name(symbol)),
    };
    let productions = grammar.productions.iter().map(|production| {
        let rhs: String = production.rhs.iter().map(symbol).collect();
        format!("{}:{rhs}", grammar.nonterminals[production.lhs].name)
    });
    productions.collect::<Vec<_>>().join("; ")
}

#[track_caller]
fn reads_as(expected: &str, texts: &[&str]) {
    let found = texts.iter().map(|text| (text, shown(&grammar(text))));
    let wrong: Vec<_> = found.filter(|(_, found)| found != expected).collect();
    assert!(wrong.is_empty(), "not {expected}: {wrong:#?}");
}

#[track_caller]
fn reads_like(text: &str, clean: &str) {
    reads_as(&shown(&grammar(clean)), &[text]);
}

fn warns(text: &str, of: &str) -> bool {
    grammar(text).warnings.iter().any(|diagnostic| diagnostic.message.contains(of))
}

/// A rule that shows the file to quote its signs.
pub(super) const SIGNS: &str = "\nOp -> '+' | '-' | '*' | ',' | ';'";

/// `text` has the productions of `clean`, and a warning with these words, which `clean` lacks.
#[track_caller]
fn is_mended(text: &str, clean: &str, warning: &str) {
    reads_like(text, clean);
    assert!(warns(text, warning) && !warns(clean, warning), "{:#?}", grammar(text).warnings);
}

#[track_caller]
fn is_mended_among_signs(text: &str, clean: &str, warning: &str) {
    is_mended(&format!("{text}{SIGNS}"), &format!("{clean}{SIGNS}"), warning);
}

const PLAIN: &str = "K: 'p' M; M: 'q' M; M:";

#[test]
fn any_arrow_or_none() {
    for arrow in ["->", "::=", ":", "=", "-", ">", "→", ":=", "=>", "-->"] {
        reads_as(PLAIN, &[&format!("K {arrow} p M\nM {arrow} q M | ε")]);
    }
    reads_as(PLAIN, &["K p M .\nM q M .\nM ."]);
    reads_as("Tail: '->' Type; Type: 't'", &["<Tail> ::= -> <Type>\n<Type> ::= t"]);
}

#[test]
fn an_unusual_arrow_a_repeated_one_and_annotations_are_guesses_that_are_reported() {
    for (text, line) in [
        ("K~pM\nM~qM\nM~`", 1),
        ("K <- p M\nM <- q M | ε", 1),
        ("K : p M\nM : q M\n  : ε", 3),
        ("K -> p M\nM -> q M          -not done yet\n  | ε", 2),
        ("K -> p M [1.0]\nM -> q M [0.25]\nM -> ε [0.75]", 1),
        ("K -> p M\nM -> q M %prec LOW\n  | ε", 2),
    ] {
        reads_as(PLAIN, &[text]);
        let grammar = grammar(text);
        assert!(
            grammar
                .warnings
                .iter()
                .any(|warning| grammar.source.place(warning.span.start).line == line),
            "{text}"
        );
    }
}

#[test]
fn any_sign_for_the_empty_string() {
    for sign in
        "eps EPS epsilon EPSILON lambda empty ε ϵ λ e E ~ @ # $ ! _ ? \"\" \"λ\" %empty ".split(' ')
    {
        reads_as(PLAIN, &[&format!("K -> p M\nM -> q M | {sign}")]);
    }
}

#[test]
fn a_doubtful_epsilon_is_reported_and_the_real_one_settles_it() {
    assert_eq!(grammar("K -> p K | e").warnings.len(), 1);
    reads_as("K: 'p' K; K: 'e'; K:", &["K -> p K | e | ε"]);
    reads_as("K: 'p' K; K: 'e'", &["%epsilon none\nK -> p K | e"]);
}

#[test]
fn any_marking_of_symbols() {
    reads_as(
        PLAIN,
        &[
            "K = 'p' M\nM = 'q' M | ''",
            "K = “p” M\nM = ‘q’ M | ε",
            "<K> ::= p<M>\n<M> ::= q<M> |",
            "K->pM\nM->qM|ε",
            "K=\"p\"M\nM=\"q\"M|ε",
            "K\u{a0}->\u{a0}p\tM\r\nM -> q M | ε\r\n",
        ],
    );
    reads_as(
        "loop body: 'p' if-stmt; if-stmt: K'; K': 'q'",
        &["loop body = 'p', if-stmt;\nif-stmt = K';\nK' = 'q';"],
    );
    reads_as("K: 'go' '(' M ')' ';'; M: 'x'; M: 'y' K", &["K -> go(M);\nM -> x\nM -> y K"]);
    reads_as(
        "Выраж: 'число' Хвост; Хвост: '+' Выраж; Хвост:",
        &["Выраж -> число Хвост\nХвост -> + Выраж | ε"],
    );
}

#[test]
fn any_layout_of_rules() {
    reads_as(
        PLAIN,
        &[
            "K = p M ;\nM = q M | ;",
            "K = p M.\nM = q M | ε.",
            "K -> p M\nM -> q M\n   | ε",
            "K -> p M\nM -> q M |\n   ε",
            "K\n  : p M\n  ;\nM\n  : q M\n  |\n  ;",
            "1. K -> p M\n2. M -> q M\n3. M -> ε",
            "# K = 'p' M\n# M = 'q' M | ε",
            "K = p M; M = q M | ε;",
        ],
    );
}

#[test]
fn any_kind_of_comment() {
    for comment in ["# loops", "// K -> x", "(* two\nlines *)", "/* K -> x */", "; loops"] {
        reads_as(PLAIN, &[&format!("{comment}\nK -> p M\n{comment}\nM -> q M | ε")]);
    }
}

#[test]
fn lines_passed_over_are_named_by_number() {
    let grammar = grammar("2\nTerminals = { p q }\nK -> p M\nM -> q M | ε\n\np q q");
    let lines: Vec<_> =
        grammar.warnings.iter().map(|w| grammar.source.place(w.span.start).line).collect();
    assert_eq!(shown(&grammar), PLAIN);
    assert!(lines.contains(&1) && lines.contains(&6), "{:?}", grammar.warnings);
}

#[test]
fn ebnf_becomes_helper_rules_that_point_to_their_source() {
    let expected = "K: 'p' K_rep; K_rep: ',' 'p' K_rep; K_rep:";
    reads_as(expected, &["K = p {\",\" p}", "K: p (',' p)*", "K = 'p', {',', 'p'};"]);
    reads_as("K: K_opt 'q'; K_opt: 'p'; K_opt:", &["K = ['p'] 'q'.", "K -> 'p'? 'q'"]);
    let grammar = grammar("K = p {\",\" p}");
    assert_eq!(grammar.source.slice(grammar.nonterminals[1].span), "{\",\" p}");
}

#[test]
fn without_signs_of_ebnf_brackets_and_stars_are_terminals() {
    reads_as("K: '{' M '}' '*' 'p'; M: '[' K ']'; M: 'q'", &["K -> { M } * p\nM -> [ K ] | q"]);
}

#[test]
fn a_rule_that_is_one_bare_pattern_with_escapes_is_a_token() {
    reads_as(
        r"S: N P N; N: '\d+(\.\d+)?'; P: '\('",
        &["S -> N P N\nN -> \\d+(\\.\\d+)?\nP -> \\("],
    );
}

#[test]
fn a_decimal_number_is_one_terminal_unless_symbols_are_unspaced() {
    reads_as("real: '4.567'; real: '3.6E-8'", &["real -> 4.567 | 3.6E-8"]);
    reads_as("S: 'a' S; S: '0' '.' '1' S; S:", &["S->aS|0.1S|ε"]);
}

#[test]
fn a_range_is_one_terminal() {
    for text in
        ["K = \"a\"..\"z\"", "K = \"a\" | .. | \"z\"", "K = 'a' | 'b' | ... | 'z'", "K = /[a-z]/"]
    {
        let grammar = grammar(text);
        assert_eq!(
            Wording::new(&grammar, false).terminals(grammar.terminal_ids()),
            "[a-z] $",
            "{text}"
        );
    }
}

#[test]
fn a_yacc_file_is_read_without_its_code() {
    let text = "%{\n#include <x.h>\n%}\n%union { int n; }\n%token <n> p q\n%left '+'\n%%\nK : p M { $$ = f('}'); } ;\nM : q M %prec '+' | %empty ;\n%%\nint main() {}";
    reads_as(PLAIN, &[text]);
}

#[test]
fn the_start_is_the_rule_that_reaches_the_others() {
    let grammar =
        grammar("digit -> 0 | 1\nnumber -> digit rest\nrest -> number | ε\nsum -> number + number");
    assert_eq!(grammar.nonterminals[grammar.start].name, "sum");
}

#[test]
fn of_two_grammars_in_a_file_one_is_read_and_that_is_said() {
    let text = "K -> p M\nM -> q M | ε\n\nK -> a M\nM -> b";
    assert_eq!((shown(&grammar(text)).as_str(), grammar(text).warnings.len()), (PLAIN, 1));
    reads_as("K: 'a' M; M: 'b'", &[&format!("%grammar 2\n{text}")]);
}

#[test]
fn bundled_grammars_read_without_a_guess_and_have_examples() {
    assert_eq!(bundled::grammars().count(), bundled::names().count());
    for grammar in bundled::grammars() {
        assert_eq!(grammar.warnings, [], "{}", grammar.source.name);
        assert!(grammar.title.is_some() && grammar.examples.len() >= 3);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn print_then_read_gives_the_same_grammar(
        toy in Toy::any(),
        terminals in prop::collection::btree_set(r#"[-a>|;.ελe#"'\\/(){}\[*+?%$ <:=ж\n]{1,2}"#, 4),
        names in prop::sample::subsequence(&["A", "E'", "if-stmt", "loop body", "Выраж", "e", "x_1", "eps"][..], 4),
    ) {
        let terminals: Vec<_> = terminals.iter().map(|text| crate::source::visible::quoted(text)).collect();
        let mut text = String::from("%epsilon ε\n");
        for character in toy.to_string().chars().filter(|&c| c != '"').skip("%start ".len()) {
            text += &match character {
                'A'..='D' => format!("{}<{}>", if text.len() < 14 { "%start " } else { "" }, names[character as usize - 'A' as usize]),
                'a'..='d' => terminals[character as usize - 'a' as usize].clone(),
                other => other.into(),
            };
        }
        let first = grammar(&text);
        prop_assert_eq!(first.size(), toy.0.iter().flatten().map(|rhs| 1 + rhs.len()).sum::<usize>(), "{}", text);
        let printed = first.to_string();
        let second = grammar(&printed);
        prop_assert_eq!((shown(&second), second.start), (shown(&first), first.start), "{}", printed);
        prop_assert_eq!(second.to_string(), printed);
    }
}

#[test]
fn a_word_alone_on_a_line_is_no_part_of_the_next_name() {
    reads_as(PLAIN, &["productions\nK: p M\nM: q M | ε"]);
}

#[test]
fn angle_brackets_may_be_doubled_or_hold_signs() {
    reads_as("K: '(' K ')'; K: '||'", &["<K> -> <(> <K> <)> | <||>", "<<K>> ::= ( <<K>> ) | || "]);
}

#[test]
fn a_file_with_no_arrow_may_indent_its_alternatives_or_start_them_with_a_bar() {
    reads_as(PLAIN, &["K\n\tp M\nM\n\tq M\n\tepsilon", "<K>|p<M>\n<M>|q<M>|epsilon"]);
}

#[test]
fn names_may_have_angle_brackets_only_where_they_are_used() {
    reads_as("K: M M; M: 'q' M; M: K", &["K ::= <M> <M>\nM ::= q <M> | <K>"]);
    reads_as("K: K K; K: '<' K '>'; K:", &["K ::= K K | <K> | ε"]);
}

#[test]
fn labels_and_patterns_in_quotes_are_known_for_what_they_are() {
    let labelled = "K ::= a -> one\n | b -> two\n | c -> three\n | d -> four";
    reads_as("K: 'a'; K: 'b'; K: 'c'; K: 'd'", &[labelled]);
    reads_as("K: K '->' 'id'; K: 'id'", &["K ::= K -> id\n | id"]);
    for text in ["K ::= r\"[0-9]+\"", "K ::= '[0-9]+'"] {
        assert_eq!(grammar(text).terminals[0].kind, crate::grammar::TerminalKind::Inline, "{text}");
    }
}

#[test]
fn a_bar_before_every_first_alternative_is_for_looks() {
    let text = "K:\n | a\n | M\nM:\n | b\n | N\nN:\n | c\n | d";
    reads_as("K: 'a'; K: M; M: 'b'; M: N; N: 'c'; N: 'd'", &[text]);
    reads_as("K:; K: K 'a'", &["K:\n | K a"]);
}

#[test]
fn a_word_that_ends_a_list_is_the_empty_string() {
    reads_as("K: K 'p'; K:", &["K -> K p | null", "K -> K p | T_null"]);
}

#[test]
fn a_name_may_end_in_a_hat_and_a_pattern_start_with_a_class() {
    reads_as("K: M^ '^' M^'; M^: 'p'; M^': 'q'", &["K -> M^ ^ M^'\nM^ -> p\nM^' -> q"]);
    reads_as(r"K: '[+-]?(\d+\.\d+|\d+)'", &[r"K -> [+-]?(\d+\.\d+|\d+)"]);
}

#[test]
fn a_close_second_reading_is_named_with_its_directive() {
    let text = "S -> a A B\nA -> b A | ε\nB -> c B | e";
    let read = grammar(text);
    assert_eq!(read.rivals, ["%epsilon e".to_string().into()]);
    assert_eq!(
        read.warnings
            .iter()
            .map(|diagnostic| read.source.slice(diagnostic.span))
            .collect::<Vec<_>>(),
        ["e"]
    );
    assert!(shown(&grammar(&format!("%epsilon e\n{text}"))).ends_with("B:"));
}

#[test]
fn an_odd_terminal_that_is_left_gets_a_warning() {
    for (text, like) in
        [("K -> p M -> q\nM -> q", "an arrow"), ("K -> p @save K | q", "an action symbol")]
    {
        assert!(
            grammar(text).warnings.iter().any(|diagnostic| diagnostic.message.contains(like)),
            "{text}"
        );
    }
}

/// Files in every format, for [`no_text_makes_a_reader_panic`] to damage.
const SEEDS: [&str; 11] = [
    "2\np\nq\n1\nK\nK\n2\nK:\n -> '<K>' Kopt TE1 ＝ = ｛ K ｝\nK | <> -- a note here\nE1\nT:",
    "k = '(' { x }+, ')' || '||' ? any letter ? - ('é' | \"...\" | 'z') ;\nx = (* a word *) ;",
    "%token id /[a-z]+/\n1. <K> ::= \"p\" {<M>} [x]* # a note here\n  | ε ;\n＜M＞ ::= a-z ｜ (* c *) #go #do",
    "K->pM'|λ\nM'-qM'//the old form\n\nK->a / a\nStart: K",
    "K &\\to \\texttt{p} M \\mid \\epsilon \\\\\nloop body:\nx «y» “z” [0.5]",
    "grammar G; s : a=('x'|~B)*? EOF {c}? ; B : [\\u{41}-z\\p{L}] B? -> more, pushMode(M) ; mode M; C : 'a'..'z' ;",
    "%token <n> A \"a\" 3\n%left '+'\n%%\ns[x] : s '+' s %prec A { '}' } | A | error ;\n%%",
    "%lex\n%x C\nD [0-9]\n%%\n<C>{D}{1,2}/x return 'A';\n\"é\"|\\x41 this.begin('C');\n/lex\n%%\ns : A ;",
    "a = 1*2( %x41-5A / \"é\" ) [b] ; c\nb =/ %d1.2 <prose>\nb = DIGIT",
    "[1] a ::= B - 'x' | #x41+ /* c */\n@terminals\nB ::= [^#x20a-z]* C?\nC ::= \"é\"",
    "a = 2 * b, {c}- | ? letter ? - 'x' ; (* c *) b = 'é' . c = [b] ;",
];

/// How a toy grammar is written out: an answer to each question, by number.
fn written(
    toy: &Toy,
    [arrow, names, quotes, epsilon, layout, ending, comment, margin]: [usize; 8],
) -> String {
    let arrow = ["->", "::=", "→", ":", "=", ":=", "===", "=>"][arrow % 8];
    let name = |rule: char| {
        [format!("{rule}x"), format!("<{rule}x>"), format!("＜{rule}x＞")][names % 3].clone()
    };
    let symbol = |symbol: char| match symbol {
        'A'..='D' => name(symbol),
        _ => [format!("t{symbol}"), format!("'t{symbol}'"), format!("“t{symbol}”")][quotes % 3]
            .clone(),
    };
    let epsilon = ["ε", "eps", "λ", "epsilon", "\"\"", "vazio", "%empty"][epsilon % 7];
    let ending = ["", "", " ;", "."][ending % 4];
    let comment = [
        "",
        "",
        " // see the notes",
        " # see the notes",
        " /* it's so */",
        " (* so *)",
        " -- see the notes",
        " {- so -}",
    ][comment % 8];
    let mut text = String::new();
    for (number, (rule, alternatives)) in (1..).zip(('A'..).zip(&toy.0)) {
        let side = |rhs: &String| {
            let symbols: Vec<_> = rhs.chars().map(symbol).collect();
            if symbols.is_empty() { epsilon.into() } else { symbols.join(" ") }
        };
        let head = format!(
            "{}{} {arrow} ",
            if margin % 3 == 0 { format!("{number}. ") } else { String::new() },
            name(rule)
        );
        let between = [" | ", "\n    | ", " |\n    ", &format!("{ending}\n{head}"), " ｜ "];
        let sides: Vec<_> = alternatives.iter().map(side).collect();
        text += &format!("{head}{}{ending}{comment}\n", sides.join(between[layout % 5]));
    }
    text
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_grammar_reads_the_same_in_any_mix_of_notations(toy in Toy::any(), mix in any::<[usize; 8]>()) {
        // One line does not show its arrow, and a production that adds nothing speaks for another reading.
        let is_idle = |(rule, sides): (char, &Vec<String>)| sides.contains(&rule.into()) || sides.iter().filter(|rhs| rhs.is_empty()).count() > 1;
if toy.0.len() < 2 || ('A'..).zip(&toy.0).any(is_idle) { return Ok(()); }
        let text = written(&toy, mix);
        prop_assert_eq!(shown(&grammar(&text)), shown(&grammar(&written(&toy, [0, 0, 1, 0, 0, 0, 0, 1]))), "{}", text);
    }

    #[test]
    fn a_faulty_grammar_is_not_read_as_another_to_be_rid_of_its_faults(toy in Toy::any(), gap in prop::sample::select(&[" ", ""])) {
        let sides = || ('A'..).zip(&toy.0).flat_map(|(rule, sides)| sides.iter().map(move |rhs| (rule, rhs)));
        let spaced = |rhs: &str| rhs.chars().map(String::from).collect::<Vec<_>>().join(gap);
        let lines = sides().map(|(rule, rhs)| format!("{rule} -> {}\n", if rhs.is_empty() { "ε".into() } else { spaced(rhs) }));
        let quoted = |c: char| if c.is_uppercase() { format!(" {c}") } else { format!(" '{c}'") };
        let meant = sides().map(|(rule, rhs)| format!("{rule}:{}", rhs.chars().map(quoted).collect::<String>()));
        // With no rule in any run of letters, those are words.
        if gap.is_empty() && !sides().any(|(_, rhs)| rhs.len() > 1 && rhs.contains(char::is_uppercase)) { return Ok(()); }
        let text: String = lines.collect();
        prop_assert_eq!(shown(&grammar(&text)), meant.collect::<Vec<_>>().join("; "), "{}", text);
    }

    #[test]
    fn no_text_makes_a_reader_panic(seed in 0..SEEDS.len(), edits in prop::collection::vec(any::<[u16; 4]>(), 1..6)) {
        let (mut text, all): (Vec<char>, Vec<char>) = (SEEDS[seed].chars().collect(), SEEDS.concat().chars().collect());
        for [at, cut, from, length] in edits.into_iter().map(|edit| edit.map(usize::from)) {
            let at = at % (text.len() + 1);
            text.splice(at..text.len().min(at + cut % 4), all.iter().skip(from % all.len()).take(length % 4).copied());
        }
        let source = Source::new("", text.iter().collect::<String>());
        for notation in crate::grammar::Notation::NAMED.map(|(_, notation)| Some(notation)).into_iter().chain([None]) {
            let (source, spans): (_, Vec<_>) = match read(&source, &crate::grammar::Request { notation, ..Default::default() }) {
                Ok(read) => (read.source, read.warnings.iter().map(|diagnostic| diagnostic.span).chain(read.productions.iter().map(|production| production.span)).collect()),
                Err((source, error)) => (source, vec![error.span]),
            };
            prop_assert!(spans.iter().all(|span| source.text.get(span.range()).is_some()), "{:?} in {:?}", spans, source.text);
        }
    }
}

#[test]
fn other_signs_part_alternatives_where_bars_make_no_grammar() {
    for bar in ["||", "/", "^", "or"] {
        let text = format!("K -> p K {bar} M\nM -> q M {bar} ε");
        reads_as("K: 'p' K; K: M; M: 'q' M; M:", &[&text]);
        assert!(grammar(&text).warnings[0].message.contains("between alternatives"));
    }
    reads_as(PLAIN, &["K->pM\nM->qM/ε", "%bar !\nK -> p M\nM -> q M ! ε"]);
    reads_as("K: K '/' K", &["%bar |\nK -> K / K"]);
}

#[test]
fn actions_go_with_their_arguments_and_code_with_its_braces() {
    reads_as(
        PLAIN,
        &[
            "K -> p #Push($$,$1) M\nM -> q M #Copy($2,$$)\n | ε",
            "K -> p M { K.val = M.val }\nM -> q {print('q')} M | ε { $$ = 0; }",
        ],
    );
    reads_as("K: '{' K '}'; K: 'p'", &["K -> { K } | p"]);
}

#[test]
fn names_in_other_brackets_ticks_and_lists_of_symbols() {
    reads_as(
        PLAIN,
        &[
            "[K] -> p [M]\n[M] -> q [M] | ε",
            "{K} ::= p {M}\n{M} ::= q {M} | ε",
            "(+) K -> p M\n(-) M -> q M | ε",
            "K M\np q\nK p M\nM q M\nM ε",
            "K -> p M\nM -> q M |\n ε",
        ],
    );
    reads_as("K: 'p'; K: ';' 'p'", &["K -> p |\n  ; p"]);
    reads_as("K: 'p' K_rep; K_rep: 'q' K_rep; K_rep:", &["K -> p (q)∗"]);
}

#[test]
fn tokens_with_names_and_signs_that_are_only_partly_quoted() {
    reads_as("K: 'let' 'ID' K_opt; K_opt: 'in' K; K_opt:", &["K : KEYWORD:let ID (KEYWORD:in K)?"]);
    reads_as("K: 'LPAREN' K_rep; K: 'p' 'q'; K_rep: K K_rep; K_rep:", &["K -> LPAREN K* | (p q)"]);
    reads_as(
        "K: M '+' K; K: M '-' K; K: M; M: M_opt '(' K ')'; M: 'p'; M_opt: '-'; M_opt:",
        &["K -> M + K | M - K | M\nM -> '-'? '(' K ')' | p"],
    );
}

#[test]
fn a_rule_used_without_its_angle_brackets_is_found_where_it_would_be_left_unused() {
    reads_as("k: 'p' m n; m: 'q'; n: 'r'", &["<k> ::= p m n\n<m> ::= q\n<n> ::= r"]);
    reads_as("k: 'type' type; type: 'q'", &["<k> ::= type <type>\n<type> ::= q"]);
}

#[test]
fn a_trailing_bar_among_listed_lines_adds_no_empty_alternative() {
    reads_as("K: 'p'; K: 'q'; K: 'r'", &["%lines alternatives\nK ::=\n  p |\n  q\n  r"]);
}

#[test]
fn starred_names_boxes_and_lines_wrapped_with_no_indent() {
    reads_as("K: 'p' K*; K*: 'q' K*; K*:", &["K -> p K*\nK* -> q K* | ε"]);
    reads_as(PLAIN, &["K -> p M\n|**********|\n|  Lists   |\n************\nM -> q M | ε"]);
    reads_as("K: 'p' 'q' M 'p'; M: 'q'", &["K -> p\nq M p\nM -> q"]);
}

#[test]
fn brackets_are_terminals_where_postfix_signs_do_their_work() {
    reads_as(
        "K: '{' K_rep '}'; K: '[' K_opt ']'; K_rep: K K_rep; K_rep:; K_opt: 'p'; K_opt: 'q'; K_opt:",
        &["K -> { K* } | [ (p | q)? ]"],
    );
}

#[test]
fn some_rules_may_lack_the_end_where_that_sign_is_quoted_as_a_terminal() {
    reads_as("K: M ';'; M: N; N: O; O: 'p'", &["K := M ';';\nM := N\nN := O\nO := 'p';"]);
    reads_as("K: '[a-z]{1,2}'", &["K -> ^[a-z]{1,2}$"]);
}
