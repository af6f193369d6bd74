//! `check`: the report on a grammar, or one part of it.

use anyhow::{Result, bail};

use super::args::{Check, Format, GrammarOptions, GrammarView};
use super::output::{Output, shell_word};
use super::{Status, load};
use crate::diagnosis::strings::Which;
use crate::diagnosis::{Depth, Diagnosis};
use crate::grammar::Notation;
use crate::limits;
use crate::machine::Reach;
use crate::progress;
use crate::report::formats::grid::Layout;
use crate::report::formats::json;
use crate::report::of_grammar::check_json;
use crate::report::of_grammar::{check, dfa, railroad, sets};

pub(super) fn check(args: &Check) -> Result<Status> {
    let layout = match (args.format, args.show) {
        (Format::Text, _)
        | (Format::Dot, Some(GrammarView::Dfa))
        | (Format::Svg, Some(GrammarView::Railroad)) => Layout::Text,
        (Format::Svg, _) => bail!("only the rules can be drawn as svg; add --show railroad"),
        (_, Some(GrammarView::Railroad)) => bail!("railroad diagrams come only as --format svg"),
        (Format::Dot, _) => bail!("only the lexer can be drawn as dot; add --show dfa"),
        (_, None) => bail!("--format is for one part; add --show first, follow, table or dfa"),
        (Format::Tsv, _) => Layout::Tsv,
        (Format::Markdown, _) => Layout::Markdown,
        (Format::Latex, _) => Layout::Latex,
    };
    if args.productions && args.show != Some(GrammarView::Table) {
        bail!("--productions is for the cells of --show table");
    }
    let language = load::language(&args.grammar, &args.grammar_options, false)?;
    let is_text =
        args.format == Format::Text && !args.json && args.show != Some(GrammarView::Railroad);
    let output = Output { path: args.output.clone(), ascii: args.grammar_options.ascii && is_text };
    output.spare(language.grammar.source.paths())?;
    let _stage = progress::stage("Studying the grammar");
    let (diagnosis, k) = (Diagnosis::new(&language), language.options.k);
    if k.tokens() > 1 && diagnosis.depth() == Depth::Unknown {
        let limit = limits::LOOKAHEAD_WORK;
        bail!(
            "deciding on -k {k} is over the limit of {limit} units of lookahead work; try parsestep fix, or leave out -k"
        );
    }
    let status = Status::clean_if(diagnosis.suits(k));

    let Some(view) = args.show else {
        output.write(|out| match args.json {
            true => json::write_line(out, &check_json::value(&language, &diagnosis)),
            false => check::write(
                &language,
                &diagnosis,
                &debugger_command(args),
                out,
                output.has_colour(),
            ),
        })?;
        return Ok(status);
    };
    load::tell_warnings(&language);
    let grid = match view {
        GrammarView::Dfa if args.format == Format::Dot => {
            return output.write(|out| dfa::write_dot(&language, out)).map(|()| status);
        }
        GrammarView::Railroad => {
            return output.write(|out| railroad::write_svg(&language, out)).map(|()| status);
        }
        GrammarView::Dfa => dfa::grid(&language),
        GrammarView::First => sets::sets(&language, &[Which::First])?,
        GrammarView::Follow => sets::sets(&language, &[Which::Follow])?,
        GrammarView::Table => {
            sets::table(&language, if is_text { "·" } else { "" }, args.productions)
        }
        GrammarView::Productions => check::productions(&language),
    };
    output.write(|out| grid.write(layout, out))?;
    Ok(status)
}

/// What to type in a shell to open the debugger on the same grammar.
fn debugger_command(args: &Check) -> String {
    let mut command = format!("parsestep {}", shell_word(&args.grammar.display().to_string()));
    command.extend(args.grammar_options.k.filter(|&k| k != Reach::ONE).map(|k| format!(" -k {k}")));
    let GrammarOptions { notation, scanner, auto, .. } = &args.grammar_options;
    command.extend(
        Notation::NAMED
            .iter()
            .filter(|&&(_, named)| Some(named) == *notation)
            .map(|&(spelling, _)| format!(" --notation {}", spelling)),
    );
    command.extend(
        scanner
            .as_ref()
            .map(|path| format!(" --scanner {}", shell_word(&path.display().to_string()))),
    );
    command.extend(auto.then_some(" --auto"));
    command.extend(
        args.grammar_options.start.as_ref().map(|start| format!(" --start {}", shell_word(start))),
    );
    command.extend(
        args.grammar_options.encoding.map(|encoding| format!(" --encoding {}", encoding.name())),
    );
    command
}
