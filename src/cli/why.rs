//! `why`: the chains behind a rule's sets, or behind a cell of a bottom-up table.

use anyhow::{Error, Result};

use super::args::Why;
use super::output::Output;
use super::{Status, load};
use crate::diagnosis::strings::Which;
use crate::machine::Language;
use crate::report::of_automaton::Automaton;
use crate::report::of_grammar::{names, why};

const COLUMNS: usize = 100;

pub(super) fn why(args: &Why) -> Result<Status> {
    let language = load::language(&args.grammar, &args.grammar_options, false)?;
    load::tell_warnings(&language);
    let language = args.parser.applied(language, &args.grammar_options, Default::default())?;
    let answers = answers(&language, args).map_err(Error::msg)?;
    Output { path: None, ascii: args.grammar_options.ascii }.write(|out| {
        for (at, answer) in answers.iter().enumerate() {
            writeln!(out, "{}{}:", if at == 0 { "" } else { "\n" }, answer.claim)?;
            answer.lines(COLUMNS).iter().try_for_each(|line| writeln!(out, "{line}"))?;
        }
        Ok(())
    })?;
    Ok(Status::Clean)
}

fn answers(language: &Language, args: &Why) -> Result<Vec<why::Answer>, String> {
    if let Some(automaton) = Automaton::of(language).filter(|_| args.rule.parse::<usize>().is_ok())
    {
        let (state, symbol) = automaton.cell_named(&args.rule, args.token.as_deref())?;
        return Ok(automaton.answers(state, symbol));
    }
    let rule = names::rule(language, &args.rule)?;
    let token = args.token.as_ref().map(|typed| names::terminal(language, typed)).transpose()?;
    Ok(why::answers(language, rule, token.flatten(), (token == Some(None)).then_some(Which::First)))
}
