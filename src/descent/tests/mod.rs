//! Generated parsers, held to the machine.

mod bench;

use std::fs;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::{Program, Target, Wishes};
use crate::machine::{Language, LexerRecovery, Options, ParserRecovery, Reach, Settings, Step};
use crate::notation::bundled;
use crate::report::formats::grid::Layout;
use crate::report::of_run::derivation;
use crate::report::of_run::faults::Fault;
use crate::sentences::{Sampler, Writer};
use crate::source::Source;
use crate::testing::{Toy, damaged, language_at, seeded};
use crate::{guess, limits};

const COURSE: &str = include_str!("../../../tests/programs/course.txt");

/// Grammars with shapes that no bundled grammar has.
const GRAMMARS: &[&str] = &[
    "%left + -\n%left * /\n%right ^\n%precedence NEG\n%left ! [\nE -> E + E | E - E | E * E | E / E | E ^ E | - E %prec NEG | E ! | E \"[\" E \"]\" | \"(\" E \")\" | n",
    "%right ? :\n%left or\n%precedence not\n%left +\nE -> E \"?\" E : E | E or E | not E | E + E | n",
    "%nonassoc <\n%left +\nE -> E < E | E + E | n",
    "S -> if c then S | if c then S else S | x | begin L end\nL -> S | S ; L",
    "A -> A . id | A . id \"(\" \")\" | id | id : id",
    "S -> list | \"[\" ( a | b c? )+ ( \",\" S )* \"]\"\nlist -> x rest\nrest -> \";\" list | ε",
    "S -> A a b\nA -> a | ε",
    "class -> self def \"*/\" '\"' \"\\\\\" \"\\\\u000a\" \"\\\"\\\"\\\"\" new | END None\nnew -> ε | while class\ndef -> Self | fn | «",
    "%token слово /\\p{L}+/\nфраза -> слово фраза | \"😀\" | \"→\" число\nчисло -> 1 | 2",
    "%newline nl\n%eof #\nfile -> line nl file | ε\nline -> a b | b",
    "%skip \" \"\nfile -> a \"\\n\" more\nmore -> file | b | ε",
    "%mode code\n%token word /[a-z]+/\n%skip \" \"\n%token open \"<\" -> +code\n%token close \">\" -> -\n%more \"'\" -> text\n%mode text\n%more /[^']/\n%token text \"'\" -> code\nS -> word S | text S | open S close S | ε",
    "grammar G;\nfile : item* EOF ;\nitem : e ';' ;\ne : e '[' e ']' | '-' e | <assoc=right> e '^' e | e ('*' | '/') e | e '+' e | N ;\nN : [0-9]+ ;\nC : '#' ~[\\n]* ('\\n' | EOF) -> skip ;\nW : [ \\n]+ -> skip ;",
];

fn program(language: &Arc<Language>, recovers: bool) -> Program {
    Program::new(language, Wishes { k: limits::LOOKAHEAD, recovers, work: limits::LOOKAHEAD_WORK })
        .unwrap()
}

/// Sentences through each production, and the same with slips.
fn inputs(language: &Arc<Language>, given: &[&str]) -> Vec<String> {
    let (grammar, mut writer) = (&language.grammar, Writer::new(language));
    let mut sampler =
        Sampler::new(grammar, 1, |terminal| language.lexer.sample(terminal).is_some());
    let mut texts: Vec<String> = given.iter().map(|text| text.to_string()).collect();
    for aim in grammar.production_ids().cycle().step_by(grammar.productions.len() / 8 + 1).take(8) {
        let Some(mut tokens) = sampler.through(aim, 9).map(|sentence| sentence.tokens) else {
            continue;
        };
        let dice = &mut sampler.dice;
        texts.extend(writer.write(&tokens, dice));
        let text = texts.last().cloned().unwrap_or_default();
        texts.push(damaged(
            &text,
            &[(
                dice.usize(..999),
                dice.u8(..),
                dice.choice("\n#é'".chars().collect::<Vec<_>>()).unwrap(),
            )],
        ));
        for _ in 0..2 {
            let (at, others) = (
                dice.usize(..=tokens.len()),
                grammar
                    .terminal_ids()
                    .filter(|&terminal| terminal != grammar.end())
                    .collect::<Vec<_>>(),
            );
            tokens.splice(
                at..tokens.len().min(at + dice.usize(..2)),
                dice.choice(others).filter(|_| dice.u8(..3) > 0),
            );
            texts.extend(language.lexer.spell(&tokens));
        }
    }
    texts.extend(texts.first().map(|first| format!("\u{FEFF}{first}\r\n")));
    texts.sort();
    texts.dedup();
    texts
}

/// An error without the words on what was found, and a lexical one after the first without any.
fn gist(at: usize, error: &str) -> String {
    let (place, rest) = error.split_once("): ").unwrap_or((error, ""));
    let expected =
        rest.rsplit_once(", expected ").filter(|_| at == 0 || place.starts_with("syntax"));
    format!("{place}) {}", expected.map_or("", |(_, after)| after))
}

/// The exit status, and the derivation or the errors.
fn by_machine(language: &Arc<Language>, input: &str, parser: ParserRecovery) -> (i32, Vec<String>) {
    let input = Source::new("", language.tidy(input.into()));
    let first = language.machine(input, Settings::new(LexerRecovery::Off, parser));
    let (mut machine, mut errors) = (first.clone(), Vec::new());
    while let Some(event) = machine.run(Step::MAX) {
        if event.is_error() {
            let Fault { place, expected, .. } = Fault::new(&machine, event);
            let (stage, expected) = (
                if event.is_lexical() { "lexical" } else { "syntax" },
                language.words.any_of(expected),
            );
            errors.push(gist(
                errors.len(),
                &format!(
                    "{stage} error at ({}, {}): , expected {expected}",
                    place.line, place.column
                ),
            ));
        }
    }
    let mut printed = Vec::new();
    derivation::write_productions(&first, derivation::Order::Leftmost, Layout::Text, &mut printed)
        .unwrap();
    if errors.is_empty() {
        (0, String::from_utf8(printed).unwrap().lines().map(String::from).collect())
    } else {
        (1, errors)
    }
}

/// Every third is also built with recovery.
fn hold_to_the_machine(cases: &[(Arc<Language>, Vec<String>)]) {
    let (mut programs, mut runs) = (Vec::new(), Vec::new());
    for (at, (language, inputs)) in cases.iter().enumerate() {
        for recovers in [false, true].into_iter().take(if at % 3 == 0 { 2 } else { 1 }) {
            runs.extend(inputs.iter().map(|input| (programs.len(), input.as_str(), "")));
            programs.push((language, recovers, program(language, recovers)));
        }
    }
    for target in bench::targets() {
        let file = |(at, case): (usize, &(&Arc<Language>, bool, Program))| {
            case.2
                .file(target, &format!("P{at}"))
                .unwrap_or_else(|why| panic!("{why} in\n{}", case.0.grammar.source.text))
        };
        let outcomes = bench::outcomes(
            target,
            &programs.iter().enumerate().map(file).collect::<Vec<_>>(),
            &runs,
        );
        assert_eq!(outcomes.len(), runs.len());
        for (&(at, input, _), (status, printed)) in runs.iter().zip(outcomes) {
            let (language, recovers, _) = programs[at];
            // Under a look ahead the machine recovers in its own way, so only the first error is the same.
            let goes_on = recovers && language.analysis.is_ll1();
            let wanted = by_machine(
                language,
                input,
                if goes_on { ParserRecovery::Sync } else { ParserRecovery::Off },
            );
            let lines = printed
                .lines()
                .enumerate()
                .map(|(at, line)| if status == 0 { line.into() } else { gist(at, line) });
            let lines =
                lines.take(if status != 0 && recovers && !goes_on { 1 } else { usize::MAX });
            assert_eq!(
                (status, lines.collect()),
                wanted,
                "{target:?}, recovery {recovers}, on {input:?} in\n{}",
                language.grammar.source.text
            );
        }
    }
}

#[test]
fn parsers_for_real_grammars_do_as_the_machine_does() {
    let mut cases = Vec::new();
    let mut add = |language: Arc<Language>, given: &[&str]| {
        cases.push((language.clone(), inputs(&language, given)))
    };
    let is_top_down =
        |name: &str| name != "url-as-specified" && !bundled::parser(name).is_bottom_up();
    for grammar in bundled::grammars().filter(|grammar| is_top_down(&grammar.source.name)) {
        add(
            language_at(&grammar.source.name, 0),
            &grammar.examples.iter().map(|example| example.input.as_str()).collect::<Vec<_>>(),
        );
    }
    GRAMMARS.iter().for_each(|grammar_text| {
        add(language_at(grammar_text, 0), &["a b\n\nb #", "1; # no line end"])
    });
    let (options, sort) = (
        Options { k: Reach::Any, guesses: true, ..Options::default() },
        include_str!("../../../tests/programs/sort.txt"),
    );
    add(guess::fitted(&language_at(COURSE, 0), options, sort), &[sort]);
    hold_to_the_machine(&cases);
}

#[test]
fn parsers_for_the_course_cases_do_as_the_machine_does() {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/course")).unwrap();
    let mut paths: Vec<_> = folder
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().unwrap() == "bnf")
        .collect();
    paths.sort();
    let case = |path: &std::path::PathBuf| {
        let (language, given) = (
            language_at(&fs::read_to_string(path).unwrap(), 0),
            fs::read_to_string(path.with_extension("txt")).unwrap(),
        );
        program(&language, false)
            .refusal
            .is_none()
            .then(|| (language.clone(), inputs(&language, &given.lines().collect::<Vec<_>>())))
    };
    let cases: Vec<_> = paths.iter().filter_map(case).collect();
    assert!(cases.len() >= 15, "{}", cases.len());
    hold_to_the_machine(&cases);
}

#[test]
fn parsers_for_random_grammars_do_as_the_machine_does() {
    let mut runner = TestRunner::new(seeded(36));
    let mut cases = Vec::new();
    while cases.len() < runner.config().cases as usize {
        let toy = match cases.len() % 4 {
            0 => Toy::needing(1).new_tree(&mut runner).unwrap().current(),
            1 => Toy::needing(2 + cases.len() / 4 % 2).new_tree(&mut runner).unwrap().current(),
            _ => Toy::any().new_tree(&mut runner).unwrap().current(),
        };
        let language = language_at(&toy.to_string(), 0);
        let (is_written, is_strong) =
            (program(&language, false).refusal.is_none(), cases.len() % 4 < 2);
        assert!(is_written || !is_strong, "{toy:?}");
        if is_strong || (is_written && !language.analysis.is_ll1()) {
            let short = crate::testing::words(2)
                .into_iter()
                .filter(|word| word.chars().all(|letter| toy.0.concat().concat().contains(letter)));
            cases.push((language.clone(), short.chain(inputs(&language, &[])).collect()));
        }
    }
    hold_to_the_machine(&cases);
}

#[test]
fn lists_use_no_stack_and_lean_left_and_deep_nesting_is_an_error() {
    let grammars = [
        "expr",
        "left-recursive",
        "list -> x rest\nrest -> \",\" list | ε",
        "list -> x \",\" list | x",
    ];
    let programs = grammars.map(|grammar_text| program(&language_at(grammar_text, 0), false));
    let (sums, items, nested) =
        ("1+".repeat(30_000) + "1", "x,".repeat(30_000) + "x", "(".repeat(1_000_000));
    let runs = [
        (0, &*sums, ""),
        (1, &sums, ""),
        (2, &items, ""),
        (3, &items, ""),
        (0, &nested, ""),
        (0, "a + b + c", "--tree"),
        (1, "1 - 2 - 3", "--tree"),
    ];
    for target in bench::targets() {
        let files: Vec<_> = programs
            .iter()
            .enumerate()
            .map(|(at, program)| program.file(target, &format!("P{at}")).unwrap())
            .collect();
        let outcomes = bench::outcomes(target, &files, &runs);
        assert_eq!(
            outcomes.iter().map(|&(status, _)| status).collect::<Vec<_>>(),
            [0, 0, 0, 0, 1, 0, 0],
            "{target:?}"
        );
        assert!(outcomes[4].1.contains("nests too deep"));
        for (tree, sign) in [(&outcomes[5].1, '+'), (&outcomes[6].1, '-')] {
            let depths: Vec<_> = tree.lines().filter_map(|line| line.find(sign)).collect();
            assert_eq!(depths, [5, 3], "{target:?}:\n{tree}");
        }
    }
}

#[test]
fn a_grammar_that_needs_more_is_refused_by_the_name_of_its_rule() {
    for (grammar, words) in [
        (
            "S -> A x | B y\nA -> a A | a\nB -> a B | a",
            "S can't choose between S → A x and S → B y, even on a a a a",
        ),
        ("E -> E + E | n", "E is ambiguous in E → E + E: nothing says how tightly it binds"),
        ("A -> B x | y\nB -> A z", "A comes back to itself without reading a token"),
        ("S -> A a\nA -> a A | ε", ""),
        ("S -> a | T\nT -> b T", "T derives no string"),
    ] {
        let refusal = program(&language_at(grammar, 1), false).file(Target::Rust, "").err();
        assert_eq!(
            refusal.as_ref().map_or("", |diagnostic| &diagnostic.message
                [..words.len().min(diagnostic.message.len())]),
            words
        );
        assert_eq!(refusal.is_none(), words.is_empty());
    }
}

#[test]
fn parsers_for_random_operators_do_as_the_machine_does() {
    let (mut dice, mut cases) = (fastrand::Rng::with_seed(1), Vec::new());
    while cases.len() < seeded(12).cases as usize {
        let mut text = String::new();
        for operators in [&["a", "b"][..dice.usize(1..3)], &["c"], &["d"]] {
            text += &format!(
                "%{} {}\n",
                dice.choice(["left", "left", "right", "nonassoc", "precedence"]).unwrap(),
                operators.join(" ")
            );
        }
        let forms = ["a", "b", "c", "d"].map(|sign| {
            dice.choice(["E _ E", "E _ E", "E _ E", "_ E", "E _", "E _ E | _ E"])
                .unwrap()
                .replace('_', sign)
        });
        let language = language_at(&format!("{text}E -> n | {}", forms.join(" | ")), 0);
        if program(&language, false).refusal.is_none() {
            let mut sampler = Sampler::new(&language.grammar, 2, |_| true);
            let long: Vec<_> =
                (0..12).filter_map(|_| language.lexer.spell(&sampler.any()?.tokens)).collect();
            cases.push((language.clone(), [long, inputs(&language, &[])].concat()));
        }
    }
    hold_to_the_machine(&cases);
}
