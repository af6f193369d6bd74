//! One document on a grammar: its productions, its sets or items, its table, and a trace of each example.

use crate::diagnosis::strings::{TooMany, Which};
use crate::machine::{Language, Machine};
use crate::report::formats::document::{Document, Section};
use crate::report::formats::grid::Grid;
use crate::report::of_automaton::Automaton;
use crate::report::of_grammar::sets::Cells;
use crate::report::of_grammar::{check, sets};
use crate::report::of_run::trace;
use crate::source::visible;

/// With `is_blank` it is a worksheet, which keeps only the grammar, the tables' edges and each trace's first line.
pub(crate) fn handout(
    language: &Language,
    cells: Cells,
    runs: &[(Machine, String)],
    is_blank: bool,
) -> Result<Document, TooMany> {
    let section = |heading: &str, remark: &str, table| Section {
        heading: heading.into(),
        remark: remark.into(),
        table,
        is_ruled: false,
        blanks: None,
    };
    let exercise = |heading: &str, remark: &str, table: Grid| {
        // A row with no name has the tokens' texts, or more items of the state above.
        let given = if table.0[0][0].is_empty() {
            table.0.iter().take_while(|row| row[0].is_empty()).count()
        } else {
            1
        };
        Section {
            blanks: is_blank.then(|| {
                Box::new(move |row: usize, column: usize| row >= given && column > 0) as _
            }),
            ..section(heading, remark, table)
        }
    };
    let productions = check::productions(language).without_empty_last_column();
    let mut sections = vec![section("The grammar", "", productions)];
    let both_sets = || {
        sets::sets(language, &[Which::First, Which::Follow])
            .map(|sets| exercise("FIRST and FOLLOW", "", sets))
    };
    let table = match Automaton::of(language) {
        Some(automaton) => {
            let parser = language.options.parser;
            sections.extend((parser == crate::grammar::Parser::Slr).then(both_sets).transpose()?);
            sections.push(exercise("The item sets", "", automaton.items_grid()));
            let legend = "s5 shifts and goes to state 5, and r2 reduces by production 2. An empty cell is an error.";
            exercise(
                &format!("The {} table", parser.title()),
                legend,
                automaton.table_grid(cells.empty),
            )
        }
        None => {
            sections.push(both_sets()?);
            let sync = if cells.shows_sync {
                " At sync, recovery pops the rule, since the token can follow it."
            } else {
                ""
            };
            exercise(
                "The LL(1) table",
                &format!(
                    "A cell has the production to expand by. An empty cell is an error.{sync}"
                ),
                sets::table(language, cells),
            )
        }
    };
    sections.push(Section { is_ruled: true, ..table });
    for (machine, note) in runs {
        let text = &machine.setup().input.text;
        let (heading, whole) =
            (format!("The parse of {}", visible::cited(text)), visible::quoted(text));
        // The heading cuts a long input short, and a note may give the answer away.
        let input = if heading.ends_with(&whole) {
            String::new()
        } else {
            format!("The input is {whole}. ")
        };
        let remark = input + if is_blank { "" } else { note };
        let blanks =
            is_blank.then(|| Box::new(|row: usize, column: usize| (row, column) > (1, 1)) as _);
        sections.push(Section {
            blanks,
            ..section(&heading, remark.trim_end(), trace::on_paper(machine))
        });
    }
    let grammar = &language.grammar;
    let title = grammar.title.as_ref().unwrap_or(&grammar.source.name);
    Ok(Document { title: title.clone(), sections })
}
