//! `fix`: prints the rewritten grammar, and tells what was done and what remains.

use anyhow::{Context, Result, bail};

use super::args::Fix;
use super::output::{Output, tell};
use super::{Status, load};
use crate::diagnosis::{Diagnosis, Studied};
use crate::machine::Language;
use crate::report::{check, conflicts};
use crate::rewrite;
use crate::source::{Source, file, save};

pub(super) fn fix(args: &Fix) -> Result<Status> {
    let language = load::language(&args.grammar, &args.reading, false)?;
    load::tell_warnings(&language);
    let mut fixed = rewrite::fix(&language.grammar);
    if args.reading.ascii {
        fixed.text = fixed.text_in_ascii();
    }
    let result = match Language::read(Source::new("", fixed.text.as_str()), language.options) {
        Ok(result) => result,
        Err((_, error)) => bail!("nothing was written, since after rewriting {error}"),
    };
    let output = Output { path: args.output.clone(), ascii: false };
    language
        .grammar
        .source
        .files
        .iter()
        .try_for_each(|file| output.spare(Some(file.0.as_ref())))?;
    match args.output.as_deref().filter(|path| file::is_same(path, &args.grammar)) {
        Some(path) => {
            let (name, kept) =
                (path.display(), fixed.in_place_of(&language.grammar, args.reading.ascii));
            let original = save::keep_original(path)
                .with_context(|| format!("can't save a copy of {name}, so it is left as it was"))?;
            output.write(|out| out.write_all(kept.as_ref().unwrap_or(&fixed.text).as_bytes()))?;
            let loss = if kept.is_some() { "" } else { ", which alone has its comments" };
            tell(format!(
                "note: {name} is rewritten; the original is in {}{loss}",
                original.display()
            ));
        }
        None => output.write(|out| out.write_all(fixed.text.as_bytes()))?,
    }

    if fixed.steps.is_empty() {
        tell("No rewrite applies.");
    }
    (1..).zip(&fixed.steps).for_each(|(number, step)| tell(format!("{number}. {step}")));
    let (diagnosis, k) = (Diagnosis::new(&result), language.options.k);
    tell(format!("The result is {}.", check::verdict(&result, &diagnosis)));
    for Studied { conflict, .. } in diagnosis.unsettled(k) {
        tell(format!("conflict remains: {}", conflicts::title(&result, conflict)));
    }
    Ok(Status::clean_if(diagnosis.suits(k)))
}
