//! `tokens`: prints the guessed directives, ready to append to the grammar.

use std::io::{self, IsTerminal};

use anyhow::Result;

use super::args::Tokens;
use super::output::{Output, tell};
use super::{Status, load};
use crate::guess;

pub(super) fn tokens(args: &Tokens) -> Result<Status> {
    let language = load::language(&args.grammar, &args.grammar_options, false)?;
    load::tell_warnings(&language);
    let is_named = args.input.text.is_some() || args.input.file.is_some();
    let input =
        (is_named || !io::stdin().is_terminal()).then(|| args.input.read(&args.grammar_options));
    let input = input.transpose()?.map(|input| language.tidy(input.text));
    let input = input.filter(|input| is_named || !input.is_empty());
    let lines = guess::guess(&language.grammar, input.as_deref());
    if lines.is_empty() {
        tell("There is nothing to guess: no token is missing, or no guess would help.");
    }
    // Appended to a last line with no end, the first would become part of that.
    let is_open = !language.grammar.source.text.ends_with('\n') && !lines.is_empty();
    Output::default().write(|out| {
        out.write_all(if is_open { b"\n" } else { b"" })?;
        lines.iter().try_for_each(|line| writeln!(out, "{line}"))
    })?;
    Ok(Status::Clean)
}
