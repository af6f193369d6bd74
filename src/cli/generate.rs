//! `generate`: writes a parser.

use std::sync::Arc;

use anyhow::{Error, Result};

use super::args::{Generate, Input};
use super::output::{Located, Output, tell};
use super::{Status, load};
use crate::descent::{self, Program, Target, Wishes};
use crate::grammar::{Anchor, Grammar};
use crate::lexer;
use crate::machine::{Language, Options, ParserRecovery, Reach};
use crate::source::{Diagnostic, listed};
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
    let language = for_a_plain_dfa(language)?;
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

/// `language` with a lexer that is a DFA and no more, as a generated one is. Each thing that is lost gets a warning.
fn for_a_plain_dfa(language: Arc<Language>) -> Result<Arc<Language>> {
    let (mut grammar, mut losses) = (Grammar::clone(&language.written), Vec::new());
    for definition in &mut grammar.lexicon.definitions {
        let mut lose = |what: String| {
            losses.push(Diagnostic::new(definition.span, format!("in the generated lexer, {what}")))
        };
        if let Some((pattern, depth)) = lexer::unrolled(&definition.pattern) {
            definition.pattern = pattern;
            lose(format!("this token nests only {depth} deep"));
        }
        if definition.provisos.cut.take().is_some()
            | definition.provisos.anchor.take_if(|it| *it == Anchor::LineStart).is_some()
        {
            lose("this rule matches whatever comes before or after it".into());
        }
        if definition.provisos.anchor.is_some() && definition.terminal.is_some() {
            lose("this rule for the end of the input gives no token".into());
        }
        if !std::mem::take(&mut definition.other_kinds).is_empty() {
            lose("this token is always of its first kind".into());
        }
    }
    if losses.is_empty() {
        return Ok(language);
    }
    losses.dedup();
    losses.iter().for_each(|loss| tell(format!("warning: {}", loss.on_one_line(&grammar.source))));
    Language::new(grammar, language.options)
        .map_err(|(source, error)| Located(source, error).into())
}
