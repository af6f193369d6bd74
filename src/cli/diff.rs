//! `diff`: compares the languages of two grammars.

use anyhow::Result;

use super::args::Diff;
use super::output::Output;
use super::{Status, load};
use crate::guess::Scope;
use crate::limits;
use crate::report::formats::json;
use crate::report::of_grammar::difference;
use crate::sentences::{self, Finding};

pub(super) fn diff(args: &Diff) -> Result<Status> {
    let load = |path| load::without_input(path, &args.grammar_options, false, Scope::tokens_of);
    let (first, second) = (load(&args.first)?, load(&args.second)?);
    let languages = [&*first, &*second];
    let report = difference::Report {
        languages,
        comparison: sentences::compare(languages, limits::DIFF_WORK),
        patterns: sentences::pattern_differences(languages),
        trees: sentences::tree_difference(languages),
    };
    Output { path: None, ascii: args.grammar_options.ascii && !args.json }.write(|out| {
        if args.json { json::write_line(out, &report.json()) } else { report.write(out) }
    })?;
    let is_inexact = !report.patterns.is_empty() || report.trees.is_some();
    let differ = matches!(report.comparison.finding, Finding::Differ(_));
    Ok(Status::clean_if(!(differ || args.exact && is_inexact)))
}
