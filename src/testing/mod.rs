//! What the tests share: random grammars and inputs, and a general recogniser to check against.
//!
//! A seed goes in, and a toy grammar such as `A -> a B | ε` comes out, with inputs for it. A property test
//! then holds the product to the answer of the recogniser, which shares no code with it.

mod earley;
mod toy;

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
pub(crate) use toy::{Seed, Toy, precedence_lines, words};

use crate::grammar::{Grammar, Parser};
use crate::machine::{
    Event, Language, LexerRecovery, Machine, Options, ParserRecovery, Reach, Settings, Setup,
};
use crate::notation::bundled;
use crate::source::Source;

/// A configuration that gives the same cases every time. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for
/// others.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let asked = ProptestConfig::default();
    ProptestConfig {
        cases: if std::env::var_os("PROPTEST_CASES").is_some() { asked.cases } else { cases },
        rng_seed: if asked.rng_seed == RngSeed::Random {
            RngSeed::Fixed(1)
        } else {
            asked.rng_seed
        },
        failure_persistence: None,
        max_local_rejects: u32::MAX,
        ..asked
    }
}

/// A bundled grammar by its name, or a grammar by its text.
pub(crate) fn language(grammar: &str) -> Arc<Language> {
    language_at(grammar, 1)
}

/// A `k` of 0 stands for any.
pub(crate) fn language_at(grammar: &str, k: usize) -> Arc<Language> {
    let k = if k == 0 { Reach::Any } else { Reach::Tokens(k) };
    let source = bundled::source(grammar).unwrap_or_else(|| Source::new("test.bnf", grammar));
    Language::read(source, Options { k, ..Options::default() })
        .unwrap_or_else(|(_, error)| panic!("{error} in\n{grammar}"))
}

/// A grammar as for [`language`], under a bottom-up `parser`.
pub(crate) fn bottom_up(grammar: &str, parser: Parser) -> Arc<Language> {
    language(grammar).with_parser(parser).unwrap_or_else(|(_, error)| panic!("{error}"))
}

pub(crate) fn bottom_up_parsers() -> impl Strategy<Value = Parser> {
    prop::sample::select(&Parser::ALL[1..])
}

pub(crate) fn setup(language: &Arc<Language>, input: &str, settings: Settings) -> Setup {
    Setup { language: language.clone(), input: Arc::new(Source::new("", input)), settings }
}

/// Steps `machine` to its verdict, and fails if that takes unreasonably long.
pub(crate) fn events(machine: &mut Machine) -> Vec<Event> {
    let events = std::iter::from_fn(|| machine.step()).take(1_000_000).collect();
    assert!(machine.verdict().is_some(), "the run does not end");
    events
}

pub(crate) fn modes() -> impl Strategy<Value = Settings> {
    let lexer = prop::sample::select(&LexerRecovery::ALL[..]);
    let parser = prop::sample::select(&ParserRecovery::ALL[..]);
    (lexer, parser).prop_map(|(lexer, parser)| Settings::new(lexer, parser))
}

/// `text` with characters inserted, deleted or replaced.
pub(crate) fn damaged(text: &str, damage: &[(usize, u8, char)]) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for &(at, kind, character) in damage {
        let at = at % (characters.len() + 1);
        let end = (at + usize::from(kind % 3 > 0)).min(characters.len());
        characters.splice(at..end, (kind % 3 < 2).then_some(character));
    }
    characters.into_iter().collect()
}

/// Runs under any parser.
pub(crate) fn any_setup() -> impl Strategy<Value = Setup> {
    prop_oneof![top_down_setup(), bottom_up_setup()]
}

/// The runs of [`top_down_setup`] under a bottom-up parser, and random grammars with precedence.
pub(crate) fn bottom_up_setup() -> impl Strategy<Value = Setup> {
    let ranked = (Toy::any(), precedence_lines(), Toy::inputs(), modes()).prop_map(
        |(toy, levels, seed, settings)| {
            setup(&language(&format!("{levels}{toy}")), &toy.input(&seed), settings)
        },
    );
    let sums = prop::collection::vec(
        prop::sample::select(&["1", "2 +", "(", ")", "*", "-", ";"][..]),
        0..30,
    );
    let calculator = language("calculator");
    let with_errors = sums.prop_map(move |words| {
        setup(
            &calculator,
            &words.join(" "),
            Settings::new(LexerRecovery::Off, ParserRecovery::Yacc),
        )
    });
    let setups = prop_oneof![4 => top_down_setup(), 1 => ranked, 1 => with_errors];
    (setups, bottom_up_parsers()).prop_map(|(setup, parser)| Setup {
        language: setup.language.with_parser(parser).unwrap(),
        ..setup
    })
}

/// Top-down runs of all kinds: random grammars, with conflicts and left recursion too, and bundled ones on
/// damaged inputs, under any modes.
pub(crate) fn top_down_setup() -> impl Strategy<Value = Setup> {
    let toy = (Toy::any(), prop::sample::select(&[0, 0, 1, 2, 3][..]), Toy::inputs(), modes())
        .prop_map(|(toy, k, seed, settings)| {
            setup(&language_at(&toy.to_string(), k), &toy.input(&seed), settings)
        });
    let nested = format!("{}1, \"é字\" {}", "[{\"a\": ".repeat(70), "}]".repeat(70));
    let list = format!("[{}null]", "1.5e3, \"x\\n\", true, {}, ".repeat(30));
    let mut samples = vec![(language("json"), nested), (language("json"), list)];
    samples.push((language("%token a /a/\n%token ab /a*b/\nS -> a S | ab S | ε"), "a".repeat(90)));
    samples.push((language_at("left-recursive", 0), "1 * (3 + 2) + ".repeat(40) + "4"));
    samples.push((
        language_at("dangling-else", 0),
        bundled::grammars().find(|g| g.source.name == "dangling-else").unwrap().examples[0]
            .input
            .clone(),
    ));
    for grammar in bundled::grammars() {
        let language = language_at(&grammar.source.name, 2);
        samples
            .extend(grammar.examples.into_iter().map(|example| (language.clone(), example.input)));
    }
    let character = prop::sample::select("ab1 ,:;[]{}()\"./@+*=%ж\n".chars().collect::<Vec<_>>());
    let damage = prop::collection::vec((0..2_000_usize, 0..3_u8, character), 0..5);
    let large = prop::sample::select(samples[..5].to_vec());
    let real = (prop_oneof![large, prop::sample::select(samples)], damage, modes()).prop_map(
        |((language, text), damage, settings)| setup(&language, &damaged(&text, &damage), settings),
    );
    prop_oneof![toy, real]
}

/// The bundled grammars, and each grammar of the cases that can be read. They are in every notation.
pub(crate) fn case_grammars() -> Vec<Grammar> {
    let files = [
        include_str!("../../tests/cases/faults/formats.toml"),
        include_str!("../../tests/cases/faults/notations.toml"),
        include_str!("../../tests/cases/faults/tokens.toml"),
    ];
    let cases = files.into_iter().flat_map(|file| {
        toml::from_str::<toml::Table>(file).unwrap()["case"].as_array().unwrap().clone()
    });
    let grammars = cases.filter_map(|case| {
        let mut source = Source::new(case["file"].as_str()?, case["text"].as_str()?);
        let beside = case.get("beside").and_then(toml::Value::as_table).into_iter().flatten();
        beside.for_each(|(name, text)| source.append(name, text.as_str().unwrap()));
        crate::notation::read(&source, &Default::default()).ok()
    });
    grammars.chain(bundled::grammars()).collect()
}
