use std::sync::Arc;

use proptest::prelude::*;

use super::fix;
use crate::analysis::shortest::Shortest;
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
