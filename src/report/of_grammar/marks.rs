//! How grammars have done on their tests.

use std::io::{self, Write};

use serde::Serialize;

use super::coverage::Coverage;
use super::difference;
use crate::limits;
use crate::machine::Language;
use crate::report::formats::grid::{Grid, Layout};
use crate::sentences::{self, Finding};
use crate::source::{plural, visible};

const HEADER: [&str; 6] = ["grammar", "passed", "language", "unused", "LL(1)", ""];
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub against: Option<Against>,
    #[serde(flatten)]
    pub coverage: Option<Coverage>,
}

/// How a grammar's language compares with that of the reference.
#[derive(Serialize)]
pub(crate) struct Against {
    /// As in `diff`, with the reference first.
    #[serde(flatten)]
    json: serde_json::Value,
    #[serde(skip)]
    differs: bool,
    #[serde(skip)]
    summary: String,
    #[serde(skip)]
    lines: Vec<String>,
}

impl Against {
    pub fn new(reference: &Language, graded: &Language) -> io::Result<Self> {
        let (languages, mut text) = ([reference, graded], Vec::new());
        let comparison = sentences::compare(languages, limits::DIFF_WORK);
        let summary = match &comparison.finding {
            Finding::Equal => "the same".into(),
            Finding::NoneFound => {
                format!("the same up to {}", plural(comparison.up_to.unwrap_or(0), "token"))
            }
            Finding::Differ(difference) if difference.owner == 0 => "lacks a sentence".into(),
            Finding::Differ(_) => "has a sentence too many".into(),
        };
        if !matches!(comparison.finding, Finding::Equal) {
            difference::write_sentences(languages, &comparison, false, &mut text)?;
        }
        Ok(Self {
            json: difference::sentences_json(languages, &comparison),
            differs: matches!(comparison.finding, Finding::Differ(_)),
            summary,
            lines: String::from_utf8_lossy(&text)
                .lines()
                .filter(|line| !line.is_empty())
                .map(String::from)
                .collect(),
        })
    }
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
        self.failed == 0
            && self.against.as_ref().map_or(self.passed > 0, |against| !against.differs)
    }

    fn differs(&self) -> bool {
        self.against.as_ref().is_some_and(|against| against.differs)
    }

    /// A cell is `None` if the grammar has nothing to say in that column.
    fn row(&self) -> [Option<String>; HEADER.len()] {
        let remark = match (&self.error, &self.doubt) {
            (Some(_), _) => "can't be read".into(),
            (_, Some(_)) => "may be misread".into(),
            _ if self.cases.is_empty() && self.against.is_none() => "has no tests".into(),
            _ if !self.warnings.is_empty() => plural(self.warnings.len(), "warning"),
            _ => String::new(),
        };
        let has_tests = self.error.is_none() && (self.against.is_none() || !self.cases.is_empty());
        [
            Some(visible::escaped(&self.grammar).into()),
            has_tests.then(|| format!("{}/{}", self.passed, self.cases.len())),
            self.against.as_ref().map(|against| against.summary.clone()),
            self.coverage.as_ref().map(|coverage| coverage.count().to_string()),
            self.ll1.map(|is_ll1| if is_ll1 { "yes" } else { "no" }.into()),
            Some(remark),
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
        lines.extend(self.against.iter().flat_map(|against| against.lines.clone()));
        lines.extend(self.coverage.iter().flat_map(|coverage| coverage.lines.clone()));
        lines.extend(
            self.doubt.iter().map(|doubt| {
                format!("warning: this may not be the grammar that was meant: {doubt}")
            }),
        );
        lines.extend(
            self.warnings
                .iter()
                .take(most)
                .filter(|_| self.failed > 0 || self.differs())
                .map(|message| format!("warning: {message}")),
        );
        let missing =
            self.missing_rules.iter().take(most).filter(|_| self.failed > 0 || self.differs());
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
    let rows = Vec::from_iter(all.iter().map(Marks::row));
    let columns = Vec::from_iter(
        (0..HEADER.len()).filter(|&column| rows.iter().any(|row| row[column].is_some())),
    );
    let cells = |row: &[Option<String>; HEADER.len()]| {
        columns.iter().map(|&column| row[column].clone().unwrap_or("-".into())).collect()
    };
    let header = columns.iter().map(|&column| HEADER[column].into()).collect();
    Grid([header].into_iter().chain(rows.iter().map(cells)).collect()).write(Layout::Text, out)?;
    for marks in all {
        let details = marks.details(if all.len() == 1 { usize::MAX } else { SPELLED_OUT });
        if !details.is_empty() {
            writeln!(out, "\n{}", visible::escaped(&marks.grammar))?;
        }
        details.iter().try_for_each(|line| writeln!(out, "  {}", visible::escaped(line)))?;
    }
    Ok(())
}
