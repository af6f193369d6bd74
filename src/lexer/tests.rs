use proptest::prelude::*;

use super::*;
use crate::machine::{Machine, Settings};
use crate::testing::{language, seeded, setup};

/// A regular expression over a, b and ж, with a matcher that tries every way.
#[derive(Clone, Debug)]
enum Regex {
    AnyOf(&'static str),
    Both(Box<[Regex; 2]>),
    Either(Box<[Regex; 2]>),
    Star(Box<Regex>),
}

impl Regex {
    fn any() -> impl Strategy<Value = Regex> {
        prop::sample::select(&["a", "b", "ж", "ab"][..]).prop_map(Regex::AnyOf).prop_recursive(3, 8, 2, |inner| {
            let pair = [inner.clone(), inner.clone()].prop_map(Box::new);
            let star = inner.prop_map(|inner| Regex::Star(inner.into()));
            prop_oneof![2 => pair.clone().prop_map(Regex::Both), 1 => pair.prop_map(Regex::Either), 1 => star]
        })
    }

    fn text(&self) -> String {
        match self {
            Regex::AnyOf(characters) => format!("[{characters}]"),
            Regex::Both(parts) => parts[0].text() + &parts[1].text(),
            Regex::Either(parts) => format!("({}|{})", parts[0].text(), parts[1].text()),
            Regex::Star(inner) => format!("({})*", inner.text()),
        }
    }

    /// Where a match can end, given where it can start.
    fn ends(&self, text: &[char], starts: u128) -> u128 {
        match self {
            Regex::AnyOf(characters) => {
                let fitting = (0..text.len()).filter(|&at| characters.contains(text[at]));
                (starts & fitting.map(|at| 1 << at).sum::<u128>()) << 1
            }
            Regex::Both(parts) => parts[1].ends(text, parts[0].ends(text, starts)),
            Regex::Either(parts) => parts[0].ends(text, starts) | parts[1].ends(text, starts),
            Regex::Star(inner) => match starts | inner.ends(text, starts) {
                same if same == starts => same,
                more => self.ends(text, more),
            },
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn tokens_are_the_longest_matches_and_the_earlier_definition_wins_a_tie(
        patterns in prop::collection::vec(Regex::any(), 1..4),
        text in prop_oneof!["[abж]{0,12}", "[ab]{40,70}ж[ab]{0,40}", "a{40,60}b?a{0,40}"],
    ) {
        let patterns = [patterns, vec![Regex::AnyOf("abж")]].concat();
        let tokens: String = patterns.iter().enumerate().map(|(at, p)| format!("%token t{at} /{}/\n", p.text())).collect();
        let language = language(&format!("{tokens}S -> t0"));
        let machine = Machine::new(setup(&language, &text, Settings::default()));
        let found = machine.remaining(usize::MAX).filter(|token| !token.span.is_empty());
        let found: Vec<_> = found.map(|token| (language.words.terminal(token.terminal).to_string(), text[token.span.range()].chars().count())).collect();

        let (characters, mut expected, mut at) = (text.chars().collect::<Vec<_>>(), Vec::new(), 0);
        while at < characters.len() {
            let lengths = patterns.iter().map(|pattern| (pattern.ends(&characters[at..], 1) | 1).ilog2() as usize);
            let (winner, length) = lengths.enumerate().rev().max_by_key(|&(_, length)| length).unwrap();
            expected.push((format!("t{winner}"), length));
            at += length;
        }
        prop_assert_eq!(found, expected);
    }
}

fn lexer_of(pattern: &str) -> std::sync::Arc<crate::machine::Language> {
    language(&format!("%skip off\n%token t /{pattern}/\nS -> t"))
}

#[test]
fn the_dfa_is_minimal() {
    for (pattern, states) in [("(a|b)*abb", 4), ("ab|cb|db", 3), ("(a|b)*a(a|b){5}", 64)] {
        assert_eq!(lexer_of(pattern).lexer.states(ModeId::default()).count(), states, "{pattern}");
    }
}

#[test]
fn transitions_are_labelled_as_a_person_would_write_them() {
    for (pattern, label) in [
        ("[0-9]", "[0-9]"),
        (r#"[^"\\]"#, r#"[^"\\]"#),
        ("a|b|c|d|x", "[a-dx]"),
        (r"\p{L}", r"\p{L}"),
        ("x", "x"),
    ] {
        let lexer = &lexer_of(pattern).lexer;
        let start = lexer.start(ModeId::default());
        assert_eq!(lexer.label(start, lexer.targets(start)[0]), label);
    }
}

#[test]
fn a_literal_beats_a_pattern_of_the_same_length_only() {
    let language = language("%token name /[a-z]+/\nS -> name | \"if\"");
    let machine = Machine::new(setup(&language, "if iffy i", Settings::default()));
    assert_eq!(
        language.words.terminals(machine.remaining(99).map(|token| token.terminal)),
        "if name name $"
    );
}

#[test]
fn a_probe_finds_the_longest_matches_though_it_cuts_scans_short() {
    let language = language("%token t /(aa)*b|ж*a/\nS -> t");
    let text =
        ["a".repeat(101), "b".into(), "ж".repeat(70), "a".repeat(90), "ж".repeat(50)].concat();
    let mut probe = Probe::new(Lexer::of(&language.grammar.lexicon, 1).unwrap());
    for (at, _) in text.char_indices().chain(text.char_indices().rev()) {
        let expected = language.lexer.longest(ModeId::default(), &text[at..]);
        assert_eq!(probe.longest(&text, at), expected.map(|(length, _)| length), "at {at}");
    }
}
