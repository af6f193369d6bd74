use proptest::prelude::*;

use crate::grammar::{Grammar, Notation, Request, Symbol};
use crate::notation::read;
use crate::source::Source;
use crate::testing::{Toy, case_grammars, precedence_lines, seeded};

/// All that decides a parse, by names and not by ids.
fn facts(grammar: &Grammar) -> Vec<String> {
    let name = |symbol: &Symbol| {
        format!("{}{}", grammar.name(*symbol).replace("\\/", "/"), symbol.terminal().is_some())
    };
    let mut levels: Vec<_> = grammar
        .terminals
        .iter()
        .map(|terminal| terminal.precedence)
        .chain(grammar.productions.iter().map(|p| p.precedence))
        .flatten()
        .collect();
    levels.sort();
    levels.dedup();
    let rank = |own| {
        levels.iter().position(|&level| Some(level) == own).map(|at| (at, levels[at].grouping))
    };
    let productions = grammar.productions.iter().map(|production| {
        let (lhs, rhs): (_, Vec<_>) =
            (name(&Symbol::Nonterminal(production.lhs)), production.rhs.iter().map(name).collect());
        format!(
            "{lhs} {rhs:?} {:?}",
            rank(production.precedence).filter(|_| grammar.notation != Notation::Antlr)
        )
    });
    let lexicon = &grammar.lexicon;
    let mut tokens: Vec<_> = lexicon
        .definitions
        .iter()
        .map(|it| {
            let terminal = it.terminal.map(|terminal| {
                (name(&Symbol::Terminal(terminal)), rank(grammar.terminals[terminal].precedence))
            });
            format!("{terminal:?} {} {:?} {:?} {}", it.pattern, it.mode, it.switches, it.is_prefix)
        })
        .collect();
    tokens.sort();
    let start = name(&Symbol::Nonterminal(grammar.start));
    let rest = format!(
        "{start} {:?}",
        (
            &lexicon.modes,
            &lexicon.ends,
            lexicon.skips_white_space,
            lexicon.is_ordered,
            &grammar.examples
        )
    );
    productions.chain(tokens).chain([rest]).collect()
}

#[track_caller]
fn reads_back(grammar: &Grammar) {
    let text = grammar.to_strict();
    let again = read(&Source::new("any.g4", &text), &Request::default())
        .unwrap_or_else(|(_, error)| panic!("{error:?} in\n{text}"));
    assert_eq!(
        (again.notation, &again.warnings, &again.doubt),
        (Notation::Strict, &Vec::new(), &None)
    );
    assert_eq!(facts(&again), facts(grammar), "in\n{text}");
}

#[test]
fn the_strict_form_of_a_grammar_in_any_notation_reads_back_the_same() {
    let grammars = case_grammars();
    assert!(grammars.len() > 50);
    grammars.iter().for_each(reads_back);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_name_and_any_precedence_survive(toy in Toy::any(), levels in precedence_lines(), name in "[a<>`\\\\\"' \n%#é-]{1,4}") {
        let mut grammar = read(&Source::new("g", format!("{levels}%token T /t\\/+/\n{toy}A -> T")), &Request::default()).unwrap();
        (grammar.nonterminals[0].name, grammar.terminals[0].name) = (name.clone(), format!("{name}!"));
        reads_back(&grammar);
    }
}

#[test]
fn anything_else_is_an_error_at_its_place() {
    for (text, message, place) in [
        ("S -> a ;", "a is no rule and no token", "a"),
        ("S -> \"a\" | ;", "expected a symbol or %empty here", ";"),
        ("S -> \"a\"\nT -> S ;", "expected a symbol, | or ; here", "->"),
        ("S -> \"a\"* ;", "found \"*\"", "*"),
        ("%left PLUS\nS -> \"a\" ;", "PLUS is no rule and no token", "PLUS"),
        ("%ebnf on\nS -> \"a\" ;", "there is no directive %ebnf", "%ebnf"),
        ("S -> \"\\q\" ;", "there is no such escape", "\\q"),
    ] {
        let (source, error) =
            read(&Source::new("g", format!("%notation strict\n{text}")), &Request::default())
                .unwrap_err();
        assert!(
            error.message.starts_with(message) && source.slice(error.span) == place,
            "{error:?}"
        );
    }
}
