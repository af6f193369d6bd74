use std::cell::Cell;

use super::habit::{Example, Habit};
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
