//! `generate`: writes a parser.

use anyhow::{Error, Result};

use super::args::{Generate, Input};
use super::output::{Located, Output, tell};
use super::{Status, load};
use crate::descent::{self, Program, Target, Wishes};
use crate::machine::{Options, ParserRecovery, Reach};
use crate::source::listed;
use crate::{guess, limits};

pub(super) fn generate(args: &Generate) -> Result<Status> {
    let input = Input { file: args.file.clone(), text: args.text.clone(), tokens: false };
    let class = descent::class_name(args.output.as_deref().filter(|_| args.to == Target::Java))
        .map_err(Error::msg)?;
    let language = if input.file.is_some() || input.text.is_some() {
        let language =
            load::runnable(&args.grammar, &args.grammar_options, false)?.with_reach(Reach::Any);
        let text = language.tidy(input.read(&args.grammar_options)?.text);
        let language =
            guess::fitted(&language, Options { guesses: true, ..language.options }, &text);
        load::tell_guesses(&language);
        language
    } else {
        load::without_input(&args.grammar, &args.grammar_options, false, |_| guess::Scope::All)?
    };
    let (grammar, output) = (&language.grammar, Output { path: args.output.clone(), ascii: false });
    output.spare(grammar.source.paths().chain(input.path()))?;
    let k = if let Some(Reach::Tokens(k)) = args.grammar_options.k { k } else { limits::LOOKAHEAD };
    let wishes =
        Wishes { k, recovers: args.syn == ParserRecovery::Sync, work: limits::LOOKAHEAD_WORK };
    let located = |why| Located(grammar.source.clone(), why);
    let program = Program::new(&language, wishes).map_err(located)?;
    let text = program.file(args.to, &class).map_err(located)?;
    output.write(|out| out.write_all(text.as_bytes()))?;
    if !program.dangling.is_empty() {
        let rules = listed(program.dangling.iter().map(|&rule| language.words.rule(rule)), "and");
        tell(format!(
            "note: the optional end of {rules} goes to the nearest, as a dangling else does"
        ));
    }
    if grammar.guesses.is_empty()
        && !guess::guess(grammar, None).is_empty()
        && grammar.terminals.iter().any(|terminal| terminal.undefined)
    {
        tell(
            "note: names with no definition match only themselves; name a program after the grammar to guess them from",
        );
    }
    Ok(Status::Clean)
}
