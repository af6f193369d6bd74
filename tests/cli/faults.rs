//! Small grammars that each stand for a kind of fault in reading or running one.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

use crate::shell::{Shell, read};

#[derive(Deserialize)]
struct Cases {
    case: Vec<Case>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Case {
    file: String,
    text: String,
    /// Other files in its folder.
    beside: BTreeMap<String, String>,
    /// What `check --json` gives, as `lhs → rhs`, or only how many.
    productions: Option<Vec<String>>,
    count: Option<usize>,
    /// Names that are, and are not, among its terminals.
    has: Vec<String>,
    lacks: Vec<String>,
    /// Words that `check` prints.
    warns: String,
    /// A refusal that names this tool is right too.
    or_refused_as: Option<String>,
    /// Inputs on which `parse --auto` exits 0, and 1.
    accepts: Vec<String>,
    rejects: Vec<String>,
}

impl Case {
    fn shell(&self) -> Shell {
        let files = self.beside.iter().chain([(&self.file, &self.text)]);
        files.fold(Shell::new(), |shell, (name, text)| shell.with(name, text))
    }

    /// Each input with the exit status that it should give.
    fn inputs(&self) -> impl Iterator<Item = (&String, i32)> {
        let accepts = self.accepts.iter().map(|input| (input, 0));
        accepts.chain(self.rejects.iter().map(|input| (input, 1)))
    }
}

fn cases(name: &str) -> Vec<Case> {
    toml::from_str::<Cases>(&read(&format!("tests/cases/faults/{name}.toml"))).unwrap().case
}

/// What is wrong with how `case` is read or run.
fn faults(case: &Case) -> Vec<String> {
    let shell = case.shell();
    let (checked, report) =
        (shell.run(&["check", &case.file, "--json"]), shell.run(&["check", &case.file]).out);
    if checked.status == 2 {
        let is_named = case.or_refused_as.as_ref().is_some_and(|tool| checked.err.contains(tool));
        return Vec::from_iter((!is_named).then_some(checked.err));
    }
    let (json, mut faults) = (checked.json(), Vec::new());
    let names = |list: &Value| -> Vec<String> { serde_json::from_value(list.clone()).unwrap() };
    let production = |value: &Value| {
        format!("{} → {}", value["lhs"].as_str().unwrap(), names(&value["rhs"]).join(" "))
    };
    let productions: Vec<_> =
        json["productions"].as_array().unwrap().iter().map(production).collect();
    let bare = |production: &String| production.trim_end_matches(" ε").trim_end().to_string();
    let terminals = names(&json["terminals"]);
    let is_read_right = case
        .productions
        .as_ref()
        .is_none_or(|wanted| wanted.iter().map(bare).eq(productions.iter().map(bare)))
        && case.count.is_none_or(|count| count == productions.len())
        && case.has.iter().all(|name| terminals.contains(name))
        && !case.lacks.iter().any(|name| terminals.contains(name));
    faults.extend((!is_read_right).then(|| format!("read as {productions:?}")));
    faults.extend(
        (!report.contains(&case.warns)).then(|| format!("no {:?} in {report}", case.warns)),
    );
    for (input, status) in case.inputs() {
        let ran = shell.run(&["parse", &case.file, "-e", input, "--auto"]);
        faults.extend(
            (ran.status != status).then(|| format!("on {input:?}: {}{}", ran.out, ran.err)),
        );
    }
    faults
}

#[track_caller]
fn all_hold(name: &str) {
    let cases = cases(name);
    let faults = cases
        .iter()
        .flat_map(|case| faults(case).into_iter().map(|fault| format!("{}: {fault}\n", case.file)));
    let faults: String = faults.collect();
    assert!(cases.len() > 5 && faults.is_empty(), "{faults}");
}

#[test]
fn tokens_are_guessed_so_that_programs_run_and_mistakes_show() {
    all_hold("tokens");
}

#[test]
fn a_format_with_a_specification_is_read_by_it_or_refused_by_name() {
    all_hold("formats");
}

#[test]
fn a_scanner_gives_the_verdicts_of_the_parser_that_its_tools_build() {
    all_hold("scanners");
}

#[test]
fn published_grammars_get_the_verdicts_of_their_own_tools() {
    all_hold("published");
}

#[test]
fn a_free_form_grammar_is_read_as_meant_or_with_a_warning() {
    all_hold("notations");
}

#[test]
fn the_lines_of_tokens_take_the_place_of_the_guess_when_appended() {
    for case in cases("tokens") {
        for (input, _) in case.inputs() {
            let shell = case.shell();
            let mut guessed =
                shell.run(&["parse", &case.file, "-e", input, "--auto", "--json"]).json();
            let lines = shell.run(&["tokens", &case.file, "-e", input]).out;
            let guesses = guessed.as_object_mut().unwrap().remove("guesses").unwrap();
            assert_eq!(guesses, lines.lines().collect::<serde_json::Value>());
            let shell = shell.with("declared", case.text.clone() + &lines);
            assert_eq!(
                shell.run(&["parse", "declared", "-e", input, "-k", "any", "--json"]).json(),
                guessed,
                "{lines}"
            );
        }
    }
}
