//! `why`: the chains behind a rule's sets.

use anyhow::{Error, Result};

use super::args::Why;
use super::output::Output;
use super::{Status, load};
use crate::diagnosis::strings::Which;
use crate::report::of_grammar::{names, why};

const COLUMNS: usize = 100;

pub(super) fn why(args: &Why) -> Result<Status> {
    let language = load::language(&args.grammar, &args.grammar_options, false)?;
    load::tell_warnings(&language);
    let rule = names::rule(&language, &args.rule).map_err(Error::msg)?;
    let token = args
        .token
        .as_ref()
        .map(|typed| names::terminal(&language, typed))
        .transpose()
        .map_err(Error::msg)?;
    let answers = why::answers(
        &language,
        rule,
        token.flatten(),
        (token == Some(None)).then_some(Which::First),
    );
    Output { path: None, ascii: args.grammar_options.ascii }.write(|out| {
        for (at, answer) in answers.iter().enumerate() {
            writeln!(out, "{}{}:", if at == 0 { "" } else { "\n" }, answer.claim)?;
            answer.lines(COLUMNS).iter().try_for_each(|line| writeln!(out, "{line}"))?;
        }
        Ok(())
    })?;
    Ok(Status::Clean)
}
