//! A table of text, written for a terminal, a spreadsheet, a Markdown page or LaTeX.

use std::io::{self, Write};

use super::latex;
use crate::source::visible;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Layout {
    Text,
    Tsv,
    Markdown,
    Latex,
}

/// In text, a cell wider than this pushes the rest of its row along instead of widening its column.
const WIDEST: usize = 44;

/// The first row is the header. Cells hold no control characters.
pub(crate) struct Grid(pub Vec<Vec<String>>);

impl Grid {
    pub fn write(&self, layout: Layout, out: &mut dyn Write) -> io::Result<()> {
        match self.0.split_first().filter(|_| layout != Layout::Text) {
            None => self.lines().iter().try_for_each(|line| writeln!(out, "{line}")),
            Some((header, rows)) => {
                let mut sheet = Sheet::new(header, layout, out)?;
                rows.iter().try_for_each(|row| sheet.add(row))?;
                sheet.finish()
            }
        }
    }

    /// The table without its last column, if only the header has anything there.
    pub fn without_empty_last_column(mut self) -> Self {
        if self.0.iter().skip(1).all(|row| row.last().is_some_and(String::is_empty)) {
            for row in &mut self.0 {
                row.pop();
            }
        }
        self
    }

    /// The rows with their columns lined up.
    pub fn lines(&self) -> Vec<String> {
        let mut widths = vec![0; self.0.iter().map(Vec::len).max().unwrap_or(0)];
        for (at, cell) in self.0.iter().flat_map(|row| row.iter().enumerate()) {
            widths[at] = widths[at].max(visible::width(cell).min(WIDEST));
        }
        let line = |row: &Vec<String>| {
            let cells = row.iter().zip(&widths).map(|(cell, &width)| visible::padded(cell, width));
            cells.collect::<Vec<_>>().join("  ").trim_end().to_string()
        };
        self.0.iter().map(line).collect()
    }
}

/// A table that is written as its rows come, as far as its layout allows. As text it has no header
/// and no columns.
pub(crate) struct Sheet<'a> {
    layout: Layout,
    held: Grid,
    out: &'a mut dyn Write,
}

impl<'a> Sheet<'a> {
    pub fn new(
        header: &[impl ToString],
        layout: Layout,
        out: &'a mut dyn Write,
    ) -> io::Result<Self> {
        let mut sheet = Self { layout, held: Grid(Vec::new()), out };
        if layout != Layout::Text {
            sheet.add(&header.iter().map(ToString::to_string).collect::<Vec<_>>())?;
        }
        if layout == Layout::Markdown {
            writeln!(sheet.out, "|{}", "---|".repeat(header.len()))?;
        }
        Ok(sheet)
    }

    pub fn add(&mut self, row: &[String]) -> io::Result<()> {
        match self.layout {
            Layout::Text => writeln!(self.out, "{}", row.join(" ").trim_end()),
            Layout::Tsv => writeln!(self.out, "{}", joined(row, spreadsheet_cell, "\t")),
            Layout::Markdown => writeln!(self.out, "| {} |", joined(row, markdown_cell, " | ")),
            Layout::Latex => {
                self.held.0.push(row.into());
                Ok(())
            }
        }
    }

    pub fn finish(self) -> io::Result<()> {
        if self.layout == Layout::Latex { latex::table(&self.held.0, self.out) } else { Ok(()) }
    }
}

fn joined(row: &[String], cell: fn(&str) -> String, separator: &str) -> String {
    row.iter().map(|text| cell(text)).collect::<Vec<_>>().join(separator)
}

/// An apostrophe keeps a spreadsheet from taking a cell for a formula or a quoted field.
fn spreadsheet_cell(text: &str) -> String {
    if text.starts_with(['=', '+', '-', '@', '"', '\'']) { format!("'{text}") } else { text.into() }
}

pub(super) fn markdown_cell(text: &str) -> String {
    let mut cell = String::new();
    for (at, character) in text.char_indices() {
        // An underscore within a word starts no emphasis.
        let in_word = character == '_'
            && text[..at].ends_with(char::is_alphanumeric)
            && text[at + 1..].starts_with(char::is_alphanumeric);
        cell.extend(("\\`*_[]<>|~&$".contains(character) && !in_word).then_some('\\'));
        cell.push(character);
    }
    cell
}
