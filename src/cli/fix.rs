//! `fix`: prints the rewritten grammar, and tells what was done and what remains.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::args::Fix;
use super::output::{Output, tell};
use super::{Status, load};
use crate::diagnosis::{Diagnosis, Studied};
use crate::grammar::Grammar;
use crate::machine::Language;
use crate::report::of_grammar::{check, conflicts};
use crate::rewrite::{self, Rewrite};
use crate::source::{Source, file, save};

pub(super) fn fix(args: &Fix) -> Result<Status> {
    let language = load::language(&args.grammar, &args.grammar_options, false)?;
    load::tell_warnings(&language);
    let fixed = match &args.only[..] {
        [] => rewrite::fix(&language.grammar),
        [Rewrite::None] => return write_strict(args, &language.grammar),
        steps if steps.contains(&Rewrite::None) => {
            bail!("--only none goes with no other step; leave none out")
        }
        steps => rewrite::only(&language.grammar, steps).context("nothing was written")?,
    };
    let ascii = args.grammar_options.ascii;
    let text = fixed.text(ascii);
    let result = match Language::read(Source::new("", text.as_str()), language.options) {
        Ok(result) => result,
        Err((_, error)) => bail!("nothing was written, since after rewriting {error}"),
    };
    let output = Output { path: args.output.clone(), ascii: false };
    // Only the grammar's own file may be replaced, and a copy of it is kept.
    output.spare(language.grammar.source.paths().skip(1))?;
    match args.output.as_deref() {
        Some(path) if file::is_same(path, &args.grammar) => {
            let saved = fixed.saved_as(path, Some(&language.grammar), ascii)?;
            // Through a link, the file also goes on under the name that it was read by.
            fixed.saved_as(&args.grammar, None, ascii)?;
            let name = path.display();
            let original = keep_original(path)?;
            output.write(|out| out.write_all(saved.text.as_bytes()))?;
            let loss = if saved.is_spliced { "" } else { ", which alone has its comments" };
            tell(format!(
                "note: {name} is rewritten; the original is in {}{loss}",
                original.display()
            ));
        }
        Some(path) => {
            let saved = fixed.saved_as(path, None, ascii)?;
            output.write(|out| out.write_all(saved.text.as_bytes()))?
        }
        None => output.write(|out| out.write_all(text.as_bytes()))?,
    }
    if fixed.steps.is_empty() {
        tell("No rewrite applies.");
    }
    (1..).zip(&fixed.steps).for_each(|(number, step)| tell(format!("{number}. {step}")));
    // Named steps aim at a form, and not at LL(1).
    if !args.only.is_empty() {
        return Ok(Status::Clean);
    }
    let (diagnosis, k) = (Diagnosis::new(&result), language.options.k);
    tell(format!("The result is {}.", check::verdict(&result, &diagnosis)));
    for Studied { conflict, .. } in diagnosis.unsettled(k) {
        tell(format!("conflict remains: {}", conflicts::title(&result, conflict)));
    }
    Ok(Status::clean_if(diagnosis.suits(k)))
}

/// `--only none`. The grammar's own file may be replaced, and a copy of it is kept.
fn write_strict(args: &Fix, grammar: &Grammar) -> Result<Status> {
    let text = grammar.to_strict();
    if let Err((_, error)) = Language::read(Source::new("", text.as_str()), Default::default()) {
        bail!("nothing was written, since in the strict notation {error}");
    }
    let output = Output { path: args.output.clone(), ascii: false };
    output.spare(grammar.source.paths().skip(1))?;
    if let Some(path) = args.output.as_deref().filter(|path| file::is_same(path, &args.grammar)) {
        let original = keep_original(path)?;
        tell(format!(
            "note: the original is in {}, which alone has its comments",
            original.display()
        ));
    }
    output.write(|out| out.write_all(text.as_bytes()))?;
    grammar.beyond_strict().into_iter().for_each(|loss| tell(format!("note: {loss}")));
    Ok(Status::Clean)
}

/// Saves a copy of the file at `path`, and says where.
fn keep_original(path: &Path) -> Result<PathBuf> {
    save::keep_original(path).with_context(|| {
        format!("can't save a copy of {}, so it is left as it was", path.display())
    })
}
