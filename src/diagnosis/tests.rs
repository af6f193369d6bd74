use proptest::prelude::*;

use super::provenance::{Derivation, Move, Provenance, Vanishing};
use super::*;
use crate::grammar::{Grammar, Symbol};
use crate::machine::{Machine, Settings};
use crate::testing::{Toy, events, language, seeded, setup};

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_example_of_a_conflict_reaches_its_cell(toy in Toy::any()) {
        let language = language(&toy.to_string());
        // With useless or left-recursive rules, the parser may have no way to a cell.
        let may_be_cut_off = !problems(&language).is_empty();
        let examples = Examples::new(&language);
        for cell in language.analysis.table.conflicts() {
            let Some(run) = examples.reaching(cell.0, cell.1).and_then(|example| example.run) else {
                prop_assert!(may_be_cut_off, "no example for {:?}", cell);
                continue;
            };
            let settings = Settings { choices: run.choices, ..Settings::default() };
            let events = events(&mut Machine::new(setup(&language, &run.text, settings)));
            prop_assert_eq!(events[run.step as usize - 1].cell(&language.grammar), Some(cell));
        }
    }
}

#[test]
fn each_kind_of_problem_is_found_on_its_line() {
    for (grammar, kind, line) in [
        ("list -> item list | ε\nitem -> '(' lsit ')' | 'x'", "undefined", 2),
        ("S -> ArgList ;\nArgList -> a argList | b", "undefined", 2),
        ("S -> a\nT -> b", "unreachable", 2),
        ("S -> a | T\nT -> b T", "unproductive", 2),
        ("S -> x T\nT -> U | a\nU -> T", "cycle", 2),
        ("S -> x T\nT -> N T a | b\nN -> ε", "left-recursion", 2),
        ("%token a /[a&&b]/\nS -> a", "token-matches-nothing", 1),
        ("%token word /[a-z]+/\n%token no /no|nay/\nS -> word no", "token-never-wins", 2),
        ("%token a /a*/\nS -> a", "token-matches-empty", 1),
    ] {
        let language = language(grammar);
        let place =
            |problem: &Problem| language.grammar.source.place(problem.diagnostic.span.start);
        let found: Vec<_> = problems(&language)
            .iter()
            .map(|problem| (<&str>::from(problem.kind), place(problem).line))
            .collect();
        assert!(found.contains(&(kind, line)), "{found:?} in {grammar}");
    }
}

#[test]
fn a_token_that_is_spelled_like_the_others_is_no_typo() {
    for (grammar, expected) in [
        ("top -> tree TRUE\ntree -> x", 1),
        ("top -> tree TRUE FALSE NULL\ntree -> x", 0),
        ("top -> TRUE FALSE NULL\ntree -> x", 1),
        ("TOP -> ST_WHILE\nST_WHILE -> TK_WHILE TK_DO TK_END", 0),
        ("TOP -> ST_WHIEL ST_WHILE\nST_WHILE -> TK_IF TK_DO TK_END", 1),
        ("block -> INDENT x DEDENT", 0),
        ("block -> IDNET x", 1),
        ("TOP -> x\nWHILE -> while TOP", 0),
        ("TOP -> while\nWHILE -> do TOP", 1),
        ("TOP -> top_list TOP_LIST\nTOP_LIST -> x", 1),
        ("Top -> 'do' letter | 'if' Letter | 'end'\nLetter -> 'x'", 1),
        ("Top -> letter | Letter\nLetter -> x", 0),
    ] {
        let found = problems(&language(grammar));
        assert_eq!(
            found.iter().filter(|problem| problem.kind == ProblemKind::Undefined).count(),
            expected,
            "{grammar}"
        );
    }
}

#[test]
fn the_least_k_is_that_of_strong_ll() {
    for (grammar, least) in [
        ("S -> a b | b", Some(1)),
        ("S -> a b | a c", Some(2)),
        ("S -> a a a b | a a a c", Some(4)),
        ("S -> a a a a b | a a a a c", None),
        // LL(2), but strong only from 3 on.
        ("S -> a A a a | b A b a\nA -> b | ε", Some(3)),
    ] {
        let depth = Diagnosis::new(&language(grammar)).depth();
        assert_eq!((1..=4).find(|&k| depth == Depth::Settled(k)), least, "{grammar}");
    }
}

/// The last form of `derivation`, if each of its moves is a real one.
fn derived(toy: &Toy, grammar: &Grammar, derivation: &Derivation) -> Option<String> {
    let vanishes = |symbols: &str| {
        Toy([
            vec![vec![symbols.chars().map(shifted).collect()]],
            toy.0
                .iter()
                .map(|rule| rule.iter().map(|side| side.chars().map(shifted).collect()).collect())
                .collect(),
        ]
        .concat())
        .accepts("")
    };
    let mut form = grammar.name(Symbol::Nonterminal(derivation.from)).to_string();
    for step in &derivation.moves {
        match step {
            Move::Vanish(range) => form.replace_range(
                Some(range.clone()).filter(|part| vanishes(&form[part.clone()]))?,
                "",
            ),
            Move::Expand(at, production) => {
                (form[*at..]
                    .starts_with(grammar.name(Symbol::Nonterminal(grammar.lhs(*production)))))
                .then_some(())?;
                form.replace_range(
                    at..=at,
                    &grammar
                        .rhs(*production)
                        .iter()
                        .map(|&symbol| grammar.name(symbol))
                        .collect::<String>(),
                );
            }
        }
    }
    Some(form)
}

/// Makes room for a new start symbol.
fn shifted(symbol: char) -> char {
    if symbol.is_uppercase() { (symbol as u8 + 1).into() } else { symbol }
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn each_member_of_a_set_has_a_chain_that_is_a_real_derivation(toy in Toy::any()) {
        let language = language(&toy.to_string());
        let (grammar, sets, vanishing) = (&language.grammar, &language.analysis.sets, Vanishing::new(&language.grammar));
        for rule in grammar.nonterminal_ids() {
            let name = grammar.name(Symbol::Nonterminal(rule));
            prop_assert_eq!(!vanishing.chain(grammar, rule).is_empty(), sets.nullable[rule]);
            prop_assert_eq!(derived(&toy, grammar, &vanishing.derivation(grammar, rule, 3)) == Some(String::new()), sets.nullable[rule]);
            for terminal in grammar.terminal_ids() {
                let (provenance, token) = (Provenance::new(&language, terminal), grammar.name(Symbol::Terminal(terminal)));
                let chain = provenance.first(Symbol::Nonterminal(rule));
                let form = chain.first().and_then(|_| derived(&toy, grammar, &Derivation::starting(grammar, &chain)));
                prop_assert_eq!(form.is_some_and(|form| form.starts_with(token)), sets.first[rule].contains(terminal));
                let form = provenance.follow(rule).ok().and_then(|follows| derived(&toy, grammar, &follows.derivation(grammar)));
                let shows_it = form.is_some_and(|form| (form + "$").contains(&format!("{name}{token}")));
                prop_assert_eq!(shows_it, sets.follow[rule].contains(terminal));
            }
        }
    }
}
