//! A title and several tables under their headings, written as text, Markdown or LaTeX.

use std::io::{self, Write};

use super::grid::{Grid, Layout, markdown_cell};
use super::latex::{self, Ruling};
use crate::source::visible;

/// The least and the most characters that a blank has room for.
const BLANK: (usize, usize) = (4, 48);

pub(crate) struct Document {
    pub title: String,
    pub sections: Vec<Section>,
}

pub(crate) struct Section {
    pub heading: String,
    /// A sentence before the table, or nothing.
    pub remark: String,
    pub table: Grid,
    /// Whether there are lines between the rows.
    pub is_ruled: bool,
    /// Which cells, by row and column, are left for the reader to fill in.
    pub blanks: Option<Box<dyn Fn(usize, usize) -> bool>>,
}

impl Section {
    /// The table with its blanks made of `filler`. In a table of many columns they are all alike, since a narrow one would
    /// give away that its column is empty.
    fn blanked(&self, filler: &str) -> Grid {
        let rows = &self.table.0;
        let Some(is_blank) = &self.blanks else { return Grid(rows.clone()) };
        let widest = |column: usize| {
            (0..rows.len())
                .filter(|&row| is_blank(row, column))
                .map(|row| visible::width(&rows[row][column]))
                .max()
                .unwrap_or(0)
        };
        let mut widths = Vec::from_iter((0..rows[0].len()).map(widest));
        let most = widths.iter().copied().max().unwrap_or(0);
        let is_many = widths.len() > 3;
        widths.iter_mut().for_each(|width| {
            *width = if is_many { most } else { 2 * *width }.clamp(BLANK.0, BLANK.1)
        });
        let cell = |row: usize, column: usize| {
            if is_blank(row, column) {
                filler.repeat(widths[column])
            } else {
                rows[row][column].clone()
            }
        };
        Grid(
            (0..rows.len())
                .map(|row| (0..widths.len()).map(|column| cell(row, column)).collect())
                .collect(),
        )
    }
}

impl Document {
    pub fn write(&self, layout: Layout, out: &mut dyn Write) -> io::Result<()> {
        if layout == Layout::Latex {
            return latex::document(out, |out| self.write_latex(out));
        }
        let is_markdown = layout == Layout::Markdown;
        let line = |mark: &str, text: &str| match visible::escaped(text) {
            text if is_markdown => format!("{mark}{}", markdown_cell(&text)),
            text => text.into(),
        };
        writeln!(out, "{}", line("# ", &self.title))?;
        for section in &self.sections {
            writeln!(out, "\n{}\n", line("## ", &section.heading))?;
            if !section.remark.is_empty() {
                writeln!(out, "{}\n", line("", &section.remark))?;
            }
            section.blanked(if is_markdown { " " } else { "_" }).write(layout, out)?;
        }
        Ok(())
    }

    fn write_latex(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "\\section*{{\\ttfamily {}}}", latex::escaped(&self.title))?;
        for section in &self.sections {
            let ruling = match section.blanks {
                Some(_) => Ruling::ForWriting,
                None if section.is_ruled => Ruling::Lines,
                None => Ruling::None,
            };
            latex::heading(&section.heading, section.table.0.len(), ruling, out)?;
            if !section.remark.is_empty() {
                writeln!(
                    out,
                    "{{\\raggedright\\noindent {}\\par}}",
                    latex::escaped(&section.remark)
                )?;
            }
            latex::table_within(&section.blanked(" ").0, ruling, out)?;
        }
        Ok(())
    }
}
