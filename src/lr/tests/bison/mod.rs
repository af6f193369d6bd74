//! Holds the tables to bison's report, and the machine to parsers that bison built.
//!
//! These tests need bison and a C compiler, so `.ci/run` runs them and `cargo test` does not.
//! `PARSESTEP_YACC_FILES` names a folder of grammar files to use in place of the bundled one.

mod parser;
mod report;

use std::path::{Path, PathBuf};

use proptest::prelude::*;

use crate::grammar::Request;
use crate::notation;
use crate::source::Source;
use crate::testing::{Toy, precedence_lines, seeded};
use report::Report;

/// The file's differences from bison, or `None` if bison has no answer for it.
fn differences(path: &Path) -> Option<Result<(), String>> {
    let folder = tempfile::tempdir().unwrap();
    let report = Report::of(path, folder.path())?;
    let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    // With useless rules, bison 3.8.2 loses lookaheads of the canonical automaton, and its parser is wrong.
    if text.contains("canonical-lr") && report.grammar.contains("useless-in-grammar") {
        return None;
    }
    let grammar = notation::read(&Source::new("grammar.y", text), &Request::default());
    Some(grammar.map_err(|(_, error)| error.to_string()).and_then(|grammar| {
        let language = parser::with_numbered_tokens(grammar)?;
        let pairing = report.compare(language.lr.as_ref().unwrap())?;
        parser::compare(&language, &report, &pairing, folder.path())
    }))
}

fn grammar_files(path: PathBuf) -> Vec<PathBuf> {
    match std::fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| grammar_files(entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(
            path.extension().is_some_and(|end| end == "y" || end == "yy").then_some(path),
        ),
    }
}

#[test]
#[ignore = "needs bison and a C compiler"]
fn grammar_files_get_the_states_and_the_runs_that_bison_gives_them() {
    let bundled = Path::new(env!("CARGO_MANIFEST_DIR")).join("grammars");
    let files =
        grammar_files(std::env::var_os("PARSESTEP_YACC_FILES").map_or(bundled, PathBuf::from));
    let results: Vec<_> =
        files.iter().filter_map(|file| Some((file, differences(file)?))).collect();
    let faults = results.iter().filter_map(|(file, result)| {
        Some(format!("{}: {}\n", file.display(), result.as_ref().err()?))
    });
    let faults: String = faults.collect();
    println!("bison takes {} of the {} files", results.len(), files.len());
    assert!(!results.is_empty() && faults.is_empty(), "{faults}");
}

/// A yacc file with `error` in some productions, and with actions, `%prec` and `%define`s.
fn yacc_files() -> impl Strategy<Value = String> {
    let settings = prop::sample::select(
        &[
            "",
            "",
            "",
            "%define lr.type canonical-lr\n",
            "%define lr.default-reduction consistent\n",
            "%define lr.default-reduction accepting\n",
            "%define lr.keep-unreachable-state true\n",
            "%no-default-prec\n",
        ][..],
    );
    let extras = prop::collection::vec((0..12_usize, 0..4_usize), 12);
    let tokens = prop::sample::select(&["", "%token 'c' 'a'\n", "%token 'd'\n"][..]);
    (Toy::any(), precedence_lines(), settings, tokens, extras).prop_map(
        |(toy, levels, setting, declared, extras)| {
            let mut extras = extras.into_iter();
            let mut alternative = |letters: &String| {
                let written = |c: char| if c.is_uppercase() { c.into() } else { format!("'{c}'") };
                let mut words: Vec<String> = letters.chars().map(written).collect();
                let (kind, place) = extras.next().unwrap();
                let at = place.min(words.len());
                match kind {
                    0..4 => words.insert(at, "error".into()),
                    4 => words.insert(at, "{ f(); }".into()),
                    5 => words.push(format!("%prec '{}'", &"abcd"[place..=place])),
                    _ => {}
                }
                let action =
                    ["{ yyerrok; }", "{ yyclearin; }", "{ yyerrok; yyclearin; }"].get(kind);
                words.extend(action.filter(|_| place > 0).map(|action| action.to_string()));
                words.join(" ")
            };
            let rules = ('A'..).zip(&toy.0).map(|(name, alternatives)| {
                let alternatives: Vec<_> = alternatives.iter().map(&mut alternative).collect();
                format!("{name} : {} ;\n", alternatives.join(" | "))
            });
            let levels = levels.replace('"', "'");
            format!("{setting}{levels}{declared}%%\n{}", rules.collect::<String>())
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(150) })]

    #[test]
    #[ignore = "needs bison and a C compiler"]
    fn random_grammars_get_the_states_and_the_runs_that_bison_gives_them(text in yacc_files()) {
        let file = tempfile::Builder::new().suffix(".y").tempfile().unwrap();
        std::fs::write(&file, &text).unwrap();
        let result = differences(file.path());
        prop_assume!(result.is_some());
        prop_assert_eq!(result, Some(Ok(())), "in\n{}", text);
    }
}
