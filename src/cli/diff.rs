//! `diff`: compares the languages of two grammars.

use anyhow::Result;

use super::args::Diff;
use super::output::Output;
use super::{Status, load};
use crate::limits;
use crate::report::{difference, json};
use crate::sentences::{self, Finding};

pub(super) fn diff(args: &Diff) -> Result<Status> {
    let (first, second) = (
        load::without_input(&args.first, &args.reading, false)?,
        load::without_input(&args.second, &args.reading, false)?,
    );
    let comparison = sentences::compare([&first, &second], limits::DIFF_WORK);
    Output { path: None, ascii: args.reading.ascii && !args.json }.write(|out| {
        match args.json {
            true => json::write_line(out, &difference::json([&first, &second], &comparison)),
            false => difference::write([&first, &second], &comparison, out),
        }
    })?;
    Ok(Status::clean_if(!matches!(comparison.finding, Finding::Differ(_))))
}
