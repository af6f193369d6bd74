//! How grammars have done on their tests.

use std::io::{self, Write};

use serde::Serialize;

use crate::report::formats::grid::{Grid, Layout};
use crate::source::{plural, visible};

/// When several grammars are graded, this many failures of each are spelled out.
const SPELLED_OUT: usize = 5;

#[derive(Default, Serialize)]
pub(crate) struct Marks {
    pub grammar: String,
    /// Why the grammar can't be read.
    pub error: Option<String>,
    pub passed: usize,
    pub failed: usize,
    pub ll1: Option<bool>,
    pub doubt: Option<String>,
    pub warnings: Vec<String>,
    /// The directives that were guessed for any of its inputs.
    pub guesses: Vec<crate::grammar::Guess>,
    /// The terminals that were probably meant to be rules.
    #[serde(skip)]
    pub missing_rules: Vec<String>,
    pub cases: Vec<Outcome>,
}

#[derive(Default, Serialize)]
pub(crate) struct Outcome {
    pub input: String,
    pub expected: &'static str,
    pub passed: bool,
    /// Why the input is not accepted.
    pub error: Option<String>,
    #[serde(skip)]
    pub help: Option<String>,
}

impl Marks {
    pub fn is_clean(&self) -> bool {
        self.passed > 0 && self.failed == 0
    }

    fn row(&self) -> Vec<String> {
        let remark = match (&self.error, &self.doubt) {
            (Some(_), _) => {
                return vec![
                    visible::escaped(&self.grammar).into(),
                    "-".into(),
                    "-".into(),
                    "can't be read".into(),
                ];
            }
            (_, Some(_)) => "may be misread".into(),
            _ if self.cases.is_empty() => "has no tests".into(),
            _ if !self.warnings.is_empty() => plural(self.warnings.len(), "warning"),
            _ => String::new(),
        };
        let class = if self.ll1 == Some(true) { "yes" } else { "no" };
        vec![
            visible::escaped(&self.grammar).into(),
            format!("{}/{}", self.passed, self.cases.len()),
            class.into(),
            remark,
        ]
    }

    fn details(&self, most: usize) -> Vec<String> {
        let failures = || self.cases.iter().filter(|outcome| !outcome.passed);
        let failure = |outcome: &Outcome| match &outcome.error {
            Some(error) => format!("{} should be {}ed: {error}", outcome.input, outcome.expected),
            None => format!("{} should be rejected, but is accepted", outcome.input),
        };
        let mut lines: Vec<_> =
            self.error.iter().cloned().chain(failures().take(most).map(failure)).collect();
        lines.extend((self.failed > most).then(|| format!("and {} more", self.failed - most)));
        lines.extend(
            self.doubt.iter().map(|doubt| {
                format!("warning: this may not be the grammar that was meant: {doubt}")
            }),
        );
        lines.extend(
            self.warnings
                .iter()
                .take(most)
                .filter(|_| self.failed > 0)
                .map(|message| format!("warning: {message}")),
        );
        let missing = self.missing_rules.iter().take(most).filter(|_| self.failed > 0);
        lines.extend(missing.map(|name| {
            format!("warning: {name} has no rule, and may be a slip; parsestep check says more")
        }));
        lines.extend(self.guesses.iter().map(|guess| format!("guess: {guess}")));
        lines.extend(
            failures()
                .find_map(|outcome| outcome.help.as_ref())
                .map(|help| format!("help: {help}")),
        );
        lines
    }
}

pub(crate) fn write(all: &[Marks], out: &mut dyn Write) -> io::Result<()> {
    let header = ["grammar", "passed", "LL(1)", ""].map(String::from).into();
    Grid([header].into_iter().chain(all.iter().map(Marks::row)).collect())
        .write(Layout::Text, out)?;
    for marks in all {
        let details = marks.details(if all.len() == 1 { usize::MAX } else { SPELLED_OUT });
        if !details.is_empty() {
            writeln!(out, "\n{}", visible::escaped(&marks.grammar))?;
        }
        details.iter().try_for_each(|line| writeln!(out, "  {}", visible::escaped(line)))?;
    }
    Ok(())
}
