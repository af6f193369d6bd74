//! Small grammars that each stand for a kind of fault in reading or running one.

use std::collections::BTreeMap;

use serde::Deserialize;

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

#[test]
fn tokens_are_guessed_so_that_programs_run_and_mistakes_show() {
    for case in cases("tokens") {
        for (input, status) in case.inputs() {
            let ran = case.shell().run(&["parse", &case.file, "-e", input, "--auto"]);
            assert_eq!(ran.status, status, "{} on {input:?}: {ran:?}", case.file);
        }
    }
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
