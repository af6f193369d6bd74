use std::cell::Cell;

use super::habit::{Example, Habit, Stage};
use super::order::ALL;
use crate::notation::plain::tests::{SIGNS, shown};
use crate::notation::read;
use crate::source::Source;

thread_local! {
    /// The index of the habit that the reader does not know for now.
    static LEFT_OUT: Cell<Option<usize>> = const { Cell::new(None) };
}

pub(super) fn is_left_out(habit: &Habit) -> bool {
    LEFT_OUT.get().is_some_and(|index| std::ptr::eq(ALL[index], habit))
}

/// The productions of `text`, and all that the reader says of it.
fn outcome(text: &str) -> Result<(String, String), String> {
    let grammar =
        read(&Source::new("", text), &Default::default()).map_err(|(_, error)| error.message)?;
    let warnings = grammar.warnings.iter().map(|warning| warning.message.as_str());
    let told: Vec<_> = warnings.chain([grammar.reading.as_str()]).collect();
    Ok((shown(&grammar), told.join("; ")))
}

#[test]
fn each_example_reads_as_its_plain_form_and_needs_its_habit() {
    let mut wrong = Vec::new();
    for (index, habit) in ALL.iter().enumerate() {
        let Example { written, plain, quotes_signs } = habit.example;
        let [written, plain] =
            [written, plain].map(|text| [text, if quotes_signs { SIGNS } else { "" }].concat());
        let (with, expected) = (outcome(&written), outcome(&plain));
        LEFT_OUT.set(Some(index));
        let without = outcome(&written);
        LEFT_OUT.set(None);
        match (&with, &expected) {
            (Ok(found), Ok(expected)) if found.0 == expected.0 && with != without => {}
            _ => wrong.push(format!(
                "{written:?}\n  with: {with:?}\n  without: {without:?}\n  plain: {expected:?}"
            )),
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// `text` as code in a cell of a Markdown table, with each of its lines on one of the cell's.
fn as_code(text: &str) -> String {
    let line = |line: &str| {
        let line = line.replace('|', "\\|").replace('\t', "    ");
        match line.contains('`') {
            _ if line.trim().is_empty() => String::new(),
            true => format!("```` {line} ````"),
            false => format!("`{line}`"),
        }
    };
    Vec::from_iter(text.lines().map(line)).join("<br>")
}

/// What a habit of this stage is about, for the headings of the manual.
fn topic(stage: &Stage) -> &'static str {
    match stage {
        Stage::Markup(_) | Stage::Margins(_) => "Mark-up, code and margins",
        Stage::Pieces(_) => "Signs, quotes and names",
        Stage::Line(_) | Stage::LineEnd(_) | Stage::Annotation(..) | Stage::SideEnd(_) => {
            "Remarks, labels and actions"
        }
        Stage::RightSide(_) | Stage::Rules(_) | Stage::EmptyAlternatives(_) | Stage::Chosen(_) => {
            "Brackets, operators and whole rules"
        }
    }
}

#[test]
fn the_manuals_page_of_habits_is_made_from_the_rows() {
    let mut tables = String::new();
    for habits in ALL.chunk_by(|one, next| topic(&one.stage) == topic(&next.stage)) {
        tables +=
            &format!("\n## {}\n\n| written | read as |\n|---|---|\n", topic(&habits[0].stage));
        for Example { written, plain, quotes_signs } in habits.iter().map(|habit| &habit.example) {
            tables += &format!(
                "| {}{} | {} |\n",
                as_code(written),
                if *quotes_signs { " †" } else { "" },
                as_code(plain)
            );
        }
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/habits.md");
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let made = page.split("\n## ").next().unwrap_or_default().to_string() + &tables;
    if std::env::var("INSTA_UPDATE").is_ok_and(|when| when == "always") {
        return std::fs::write(path, made).unwrap();
    }
    assert!(
        page == made,
        "docs/habits.md is out of date; INSTA_UPDATE=always cargo test rewrites it"
    );
}
