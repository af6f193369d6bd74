use std::sync::Arc;

use proptest::prelude::*;

use super::{Rewrite, fix, only};
use crate::analysis::shortest::Shortest;
use crate::grammar::{Grammar, Symbol, reachable};
use crate::machine::{Language, Settings, Step, Verdict};
use crate::source::Source;
use crate::testing::{Toy, language, language_at, precedence_lines, seeded, words};

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn fix_keeps_the_language_and_leaves_no_left_recursion(
        toy in Toy::any(),
        seeds in prop::collection::vec(Toy::inputs(), 10),
    ) {
        let fixed = fix(&language(&toy.to_string()).grammar);
        let result = language(&fixed.text(false));
        if Shortest::new(&result.grammar).is_productive(result.grammar.start) {
            prop_assert!(!result.analysis.left_recursive.contains(&true), "{}", fixed.text(false));
        }
        if let Some(rewritten) = Toy::of(&result.grammar) {
            let longer = seeds.iter().map(|seed| toy.input(seed).chars().take(10).collect());
            for word in words(3).into_iter().chain(longer) {
                prop_assert_eq!(rewritten.accepts(&word), toy.accepts(&word), "on {:?} with\n{}", word, fixed.text(false));
            }
        }
    }
}

fn productions(grammar: &str) -> Vec<String> {
    let result = language(&fix(&language(grammar).grammar).text(false));
    result.grammar.production_ids().map(|production| result.words.production(production)).collect()
}

#[test]
fn direct_left_recursion_gets_the_textbook_form() {
    assert_eq!(
        productions("E -> E + T | T\nT -> x"),
        ["E → T E'", "E' → + T E'", "E' → ε", "T → x"]
    );
}

#[test]
fn a_rule_is_inlined_where_that_exposes_a_prefix() {
    let fixed = fix(&language("S -> A | B\nA -> x y\nB -> x z").grammar);
    assert!(language(&fixed.text(false)).analysis.is_ll1(), "{}", fixed.text(false));
}

#[test]
fn a_grammar_that_needs_nothing_keeps_its_rules_tokens_and_modes() {
    for name in ["url", "json", "pl0"] {
        let (before, fixed) = (language(name), fix(&language(name).grammar));
        assert_eq!(fixed.steps, [""; 0]);
        let dfa = |language| crate::report::of_grammar::dfa::grid(language).0;
        let after = language(&fixed.text(false));
        assert_eq!(dfa(&after), dfa(&before));
        assert_eq!(after.grammar.to_string(), before.grammar.to_string());
    }
}

#[test]
fn precedence_becomes_one_rule_a_level() {
    let fixed = productions("%left +\n%left *\nE -> E * E | E + E | n");
    assert_eq!(fixed[..4], ["E → E1 E'", "E1 → E2 E''", "E2 → n", "E' → + E1 E'"]);
}

#[test]
fn operators_and_lists_of_what_can_vanish_come_out_as_ll1() {
    for grammar in [
        "S -> S + S | n",
        "S -> S S | S * | ( S ) | n",
        "run -> item | item run\nitem -> k | ε",
        "%nonassoc <\n%left -\n%precedence NEG\n%right ^\nE -> E < E | E - E | - E %prec NEG | E ^ E | ( E ) | n",
    ] {
        let fixed = fix(&language(grammar).grammar);
        assert!(language(&fixed.text(false)).analysis.is_ll1(), "{}", fixed.text(false));
    }
    let steps = fix(&language("S -> S + S | n").grammar).steps;
    assert!(
        steps[0].contains("+ will group to the left; a line such as %right + declares"),
        "{steps:?}"
    );
}

fn accepts(language: &Arc<Language>, input: &str) -> bool {
    let mut machine = language.machine(Source::new("", input), Settings::default());
    machine.run_to(Step::MAX);
    machine.verdict() == Some(Verdict::Accepted)
}

/// A rule with `d` as its operand, and `a`, `b` and `c` as infix, prefix or postfix operators.
fn operator_rules() -> impl Strategy<Value = Toy> {
    let forms = ["AaA", "AbA", "AcA", "aA", "bA", "cA", "Aa", "Ab", "Ac"].map(String::from);
    prop::sample::subsequence(forms.to_vec(), 1..5)
        .prop_map(|operators| Toy(vec![[operators, vec!["d".into()]].concat()]))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn fix_keeps_the_language_under_precedence(
        toy in prop_oneof![Toy::any(), operator_rules()],
        precedence in precedence_lines(),
        seeds in prop::collection::vec(Toy::inputs(), 60),
    ) {
        let before = language_at(&format!("{precedence}{toy}"), 0);
        let text = fix(&before.grammar).text(false);
        let after = language_at(&text, 0);
        let longer = seeds.iter().map(|seed| toy.input(seed).chars().take(12).collect());
        for word in words(4).into_iter().chain(longer) {
            prop_assert_eq!(accepts(&after, &word), accepts(&before, &word), "on {:?} with\n{}", word, text);
        }
    }
}

#[test]
fn a_rule_whose_sentences_depend_on_precedence_is_left_as_it_is_and_the_others_are_fixed() {
    let postfix = include_str!("../../tests/cases/faults/runs/nonassoc-postfix.bnf");
    let prefix = include_str!("../../tests/cases/faults/runs/nonassoc-prefix.bnf");
    let misplaced = "%left x\n%left HIGH\nE -> n %prec HIGH | n x | E x y\n";
    for (rule, input, is_sentence, why) in [
        (postfix, "n < n ! < n", true, "! binds no tighter than the %nonassoc <"),
        (prefix, "not n < n < n", false, "not binds no tighter than the %nonassoc <"),
        (misplaced, "n x", false, "rewriting would gain the sentence n x"),
    ] {
        let fixed = fix(&language(&format!("L -> L ',' E | E\n{rule}")).grammar);
        let steps = fixed.steps.join("\n");
        assert!(steps.contains("left E as it is") && steps.contains(why), "{steps}");
        assert!(steps.contains("removed the left recursion of L"), "{steps}");
        assert_eq!(accepts(&language_at(&fixed.text(false), 0), input), is_sentence, "{input}");
    }
}

/// Whether the grammar has the form that `rewrite` promises.
fn has_form(language: &Language, rewrite: Rewrite) -> bool {
    let grammar: &Grammar = &language.grammar;
    let (shortest, start) = (Shortest::new(grammar), Symbol::Nonterminal(grammar.start));
    let is_start_used =
        grammar.productions.iter().any(|production| production.rhs.contains(&start));
    grammar.productions.iter().enumerate().all(|(at, production)| {
        match (rewrite, &production.rhs[..]) {
            (Rewrite::Useless, _) if !shortest.is_productive(grammar.start) => {
                grammar.productions.len() == 1
            }
            (Rewrite::Useless, rhs) => {
                shortest.length(rhs).is_some()
                    && reachable(&grammar.uses(), grammar.start)[production.lhs]
            }
            (Rewrite::Epsilon | Rewrite::Cnf, []) => {
                production.lhs == grammar.start && !is_start_used
            }
            (Rewrite::Unit, rhs) => !matches!(rhs, [Symbol::Nonterminal(_)]),
            (Rewrite::Cnf, rhs) => matches!(
                rhs,
                [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)]
            ),
            // With no terminal at all, the stand-in for an empty language can only be `S → S S`.
            (Rewrite::LeftRecursion, rhs) => {
                !language.analysis.left_recursive[production.lhs]
                    || (rhs == [start, start] && !shortest.is_productive(grammar.start))
            }
            (Rewrite::Factor, rhs) => !grammar.productions[..at]
                .iter()
                .any(|other| other.lhs == production.lhs && other.rhs.first() == rhs.first()),
            _ => true,
        }
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn each_named_rewrite_keeps_the_language_and_gives_its_form(
        toy in Toy::any(),
        rewrites in prop::collection::vec(prop::sample::select(&<Rewrite as clap::ValueEnum>::value_variants()[1..]), 1..3),
        seeds in prop::collection::vec(Toy::inputs(), 10),
    ) {
        let fixed = only(&language(&toy.to_string()).grammar, &rewrites);
        prop_assume!(!matches!(fixed, Err(super::named::Refusal::TooBig(_))));
        let text = fixed.unwrap().text(false);
        let result = language_at(&text, 0);
        prop_assert!(has_form(&result, rewrites[rewrites.len() - 1]), "{text}");
        let longer = seeds.iter().map(|seed| toy.input(seed).chars().take(8).collect());
        for word in words(3).into_iter().chain(longer) {
            prop_assert_eq!(accepts(&result, &word), toy.accepts(&word), "on {:?} with\n{}", word, text);
        }
    }
}

fn after(grammar: &str, rewrite: Rewrite) -> String {
    let result = language(&only(&language(grammar).grammar, &[rewrite]).unwrap().text(false));
    Vec::from_iter(
        result.grammar.production_ids().map(|production| result.words.production(production)),
    )
    .join("; ")
}

#[test]
fn named_rewrites_give_the_answers_worked_by_hand() {
    for (grammar, rewrite, answer) in [
        (
            "S -> A a | b\nA -> A c | S d | ε",
            Rewrite::LeftRecursion,
            "S → A a; S → b; A → b d A'; A → A'; A' → c A'; A' → a d A'; A' → ε",
        ),
        ("E -> E + n | E - n | n", Rewrite::Factor, "E → E E'; E → n; E' → + n; E' → - n"),
        ("S -> a S b | ε", Rewrite::Epsilon, "S0 → S; S0 → ε; S → a S b; S → a b"),
        ("S -> A | s\nA -> S | a a", Rewrite::Unit, "S → s; S → a a; A → a a; A → s"),
        ("S -> a S b | c", Rewrite::Cnf, "S → T_a S_1; S → c; T_a → a; T_b → b; S_1 → S T_b"),
        ("S -> a | A B\nA -> a\nB -> b B", Rewrite::Useless, "S → a"),
    ] {
        assert_eq!(after(grammar, rewrite), answer);
    }
}

#[test]
fn a_named_rewrite_is_done_though_the_language_is_empty() {
    assert_eq!(after("S -> a S b | a S c", Rewrite::Factor), "S → a S S'; S' → b; S' → c");
    assert_eq!(after("S -> S a | b S", Rewrite::LeftRecursion), "S → b S S'; S' → a S'; S' → ε");
}

#[test]
fn many_nullable_symbols_get_a_normal_form_though_their_versions_are_too_many() {
    let names = Vec::from_iter((1..=16).map(|number| format!("N{number}")));
    let rules = names.iter().map(|name| format!("{name} -> x | ε\n"));
    let before = language(&format!("S -> {}\n{}", names.join(" "), String::from_iter(rules)));
    assert!(only(&before.grammar, &[Rewrite::Epsilon]).is_err());
    assert!(has_form(
        &language(&only(&before.grammar, &[Rewrite::Cnf]).unwrap().text(false)),
        Rewrite::Cnf
    ));
}

#[test]
fn precedence_stays_with_rules_that_a_named_rewrite_leaves_and_guards_those_that_it_changes() {
    let before = language("%nonassoc <\nE -> E < E | n\nU -> u");
    assert!(only(&before.grammar, &[Rewrite::Useless]).unwrap().text(false).contains("%nonassoc"));
    let refusal = only(&before.grammar, &[Rewrite::Cnf]).err().unwrap().to_string();
    assert!(refusal.contains("gain the sentence n < n < n"), "{refusal}");
    assert!(only(&before.grammar, &[Rewrite::Precedence, Rewrite::Cnf]).is_ok());
}
