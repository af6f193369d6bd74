use proptest::prelude::*;

use super::*;
use crate::grammar::Symbol;
use crate::machine::{Settings, Step, Verdict};
use crate::notation::bundled;
use crate::source::Source;
use crate::testing::{Toy, damaged, language, language_at, seeded, words};

const LENGTH: usize = 5;

fn letters(language: &Language, tokens: &[TerminalId]) -> String {
    tokens.iter().map(|&terminal| language.grammar.name(Symbol::Terminal(terminal))).collect()
}

/// A grammar, and the same with one symbol of one alternative put in, left out or changed.
fn one_edit_apart() -> impl Strategy<Value = (Toy, Toy)> {
    (Toy::any(), any::<[u8; 5]>()).prop_map(|(toy, dice)| {
        let [rule, alternative, at, kind, symbol] = dice.map(usize::from);
        let (mut other, symbols) = (toy.clone(), &b"abcdABCD"[..4 + toy.0.len()]);
        let alternatives = &mut other.0[rule % toy.0.len()];
        let alternative = alternative % alternatives.len();
        alternatives[alternative] = damaged(
            &alternatives[alternative],
            &[(at, kind as u8, symbols[symbol % symbols.len()].into())],
        );
        (toy, other)
    })
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn each_sample_is_a_sentence(toy in Toy::any(), seed: u64) {
        let language = language(&toy.to_string());
        let mut sampler = Sampler::new(&language.grammar, seed, |_| true);
        prop_assert_eq!(sampler.any().is_some(), !toy.productive_part().0[0].is_empty());
        let aimed: Vec<_> = language.grammar.production_ids().filter_map(|production| sampler.through(production, 3)).collect();
        for sentence in aimed.into_iter().chain(sampler.any()) {
            prop_assert!(toy.accepts(&letters(&language, &sentence.tokens)));
        }
    }

    #[test]
    fn diff_agrees_with_brute_force((one, other) in one_edit_apart()) {
        let languages = [&one, &other].map(|toy| language(&toy.to_string()));
        let shortest = words(LENGTH).into_iter().find(|word| one.accepts(word) != other.accepts(word));
        let Comparison { finding, up_to, .. } = compare([&languages[0], &languages[1]], 30_000);
        let Finding::Differ(Difference { owner, tokens, is_shortest, rejected_at, .. }) = finding else {
            prop_assert_eq!(shortest, None);
            return Ok(());
        };
        let (word, toys) = (letters(&languages[owner], &tokens), [&one, &other]);
        prop_assert!(toys[owner].accepts(&word), "{word}");
        prop_assert_eq!(toys[1 - owner].productive_part().first_error(&word).map(|error| error.0), Some(rejected_at));
        match shortest {
            Some(shortest) if is_shortest => prop_assert_eq!(word.len(), shortest.len()),
            Some(shortest) => prop_assert!(up_to < Some(shortest.len())),
            None => prop_assert!(word.len() > LENGTH),
        }
    }
}

#[test]
fn samples_of_the_bundled_grammars_cover_them_and_are_accepted_as_text() {
    for name in bundled::names().filter(|name| !["url-as-specified", "calculator"].contains(name)) {
        let language = language_at(name, 0);
        let (mut sampler, mut writer) =
            (Sampler::new(&language.grammar, 1, |_| true), Writer::new(&language));
        for production in language.grammar.production_ids() {
            let sentence = sampler.through(production, 5).unwrap();
            sampler.keep(&sentence);
            assert!(sampler.has_used(production));
            let text = writer.write(&sentence.tokens, &mut sampler.dice).unwrap_or_else(|| {
                panic!("{name}: {}", language.words.terminals(sentence.tokens.clone()))
            });
            let mut machine = language.machine(Source::new("", &text), Settings::default());
            machine.run_to(Step::MAX);
            assert_eq!(machine.verdict(), Some(Verdict::Accepted), "{name}: {text}");
        }
    }
}

#[test]
fn a_difference_beyond_the_search_is_found_by_sampling_and_not_called_shortest() {
    let languages =
        [language("S -> a S | b S | ε"), language("T -> U U U U U U U U\nU -> a | b | ε")];
    let Comparison { finding: Finding::Differ(found), up_to, .. } =
        compare([&languages[0], &languages[1]], 300)
    else {
        panic!()
    };
    assert_eq!((found.owner, found.tokens.len(), found.is_shortest), (0, 9, false));
    assert!(up_to < Some(8));
}

#[test]
fn a_sample_is_parsed_only_where_a_derivation_may_be_no_sentence() {
    let written = |grammar: &str, tokens: &str| {
        let language = language(grammar);
        let tokens: Vec<_> =
            tokens.split(' ').map(|name| language.grammar.terminal_named(name).unwrap()).collect();
        Writer::new(&language).write(&tokens, &mut fastrand::Rng::with_seed(0))
    };
    // These tokens come from no derivation, so only a parse could turn them down.
    assert_eq!(written("E -> E < E | n", "n <").as_deref(), Some("n <"));
    assert_eq!(written("%nonassoc <\nE -> E < E | n", "n < n < n"), None);
}
