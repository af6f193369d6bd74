//! `check`: the report on a grammar, or one part of it.

use std::cell::OnceCell;
use std::sync::Arc;

use anyhow::{Result, bail};

use super::args::{Check, Format, GrammarOptions, GrammarView};
use super::output::{Output, shell_word, tell};
use super::{Status, load};
use crate::diagnosis::strings::Which;
use crate::diagnosis::{Depth, Diagnosis};
use crate::grammar::{Grammar, Notation};
use crate::limits;
use crate::machine::{Language, Machine, ParserRecovery, Settings};
use crate::progress;
use crate::report::formats::grid::Layout;
use crate::report::formats::json;
use crate::report::handout::handout;
use crate::report::of_automaton::{self, Automaton, Explanation};
use crate::report::of_grammar::check_json;
use crate::report::of_grammar::sets::Cells;
use crate::report::of_grammar::{check, dfa, railroad, reading, sets};
use crate::source::Source;

pub(super) fn check(args: &Check) -> Result<Status> {
    let layout = layout(args)?;
    let language = load::language(&args.grammar, &args.grammar_options, false)?;
    let is_text =
        args.format == Format::Text && !args.json && args.show != Some(GrammarView::Railroad);
    let output = Output { path: args.output.clone(), ascii: args.grammar_options.ascii && is_text };
    output.spare(language.grammar.source.paths())?;
    let _stage = progress::stage("Studying the grammar");
    let is_of_the_automaton = matches!(
        args.show,
        Some(GrammarView::Items | GrammarView::Automaton | GrammarView::Conflicts)
    );
    let run = args.parser.applied(language.clone(), &args.grammar_options, Default::default())?;
    let (automaton, top_down) = (Automaton::of(&run), OnceCell::new());
    if automaton.is_none() && is_of_the_automaton {
        bail!("that part is about a bottom-up parser; add --parser lr0, slr, lalr or lr1");
    } else if automaton.is_some() && args.sync {
        bail!("--sync is for the LL(1) table; a bottom-up table has no sync entries");
    } else if automaton.is_some() && args.productions {
        bail!(
            "--productions is for the LL(1) table; --show productions lists what r1, r2 and so on stand for"
        );
    }
    // Bottom-up, the top-down diagnosis is made only for the fields that the JSON has always had.
    let diagnosis = || top_down.get_or_init(|| Diagnosis::new(&language));
    let k = language.options.k;
    if k.tokens() > 1 && diagnosis().depth() == Depth::Unknown {
        let limit = limits::LOOKAHEAD_WORK;
        bail!(
            "deciding on -k {k} is over the limit of {limit} units of lookahead work; try parsestep fix, or leave out -k"
        );
    }
    let status = Status::clean_if(
        automaton.map_or_else(|| diagnosis().suits(k), |it| it.table.is_as_announced()),
    );
    // The sentences are written under the user's own lexer, so a scanner beside the grammar is read for them.
    let explanation = |run: &Arc<Language>| {
        Explanation::of(&load::with_scanner_beside(&args.grammar, &args.grammar_options, run))
    };
    let Some(view) = args.show else {
        let is_unasked = args.parser.asked.is_none() && args.grammar_options.k.is_none();
        let own = language.grammar.own_parser().filter(|_| is_unasked);
        let leading = match automaton {
            Some(_) => explanation(&run),
            None => own.and_then(|parser| explanation(&language.with_parser(parser).ok()?)),
        };
        let command = debugger_command(args);
        output.write(|out| match &leading {
            _ if args.json => {
                let mut value = check_json::value(&language, diagnosis());
                leading.iter().for_each(|explanation| value["lr"] = explanation.json());
                json::write_line(out, &value)
            }
            Some(leading) => {
                let top_down = own.map(|_| check::verdict(&language, diagnosis()));
                of_automaton::check::write(leading, top_down, &command, out, output.has_colour())
            }
            None => check::write(&language, diagnosis(), &command, out, output.has_colour()),
        })?;
        return Ok(status);
    };
    let (language, blank) = (&run, if is_text { "·" } else { "" });
    load::tell_warnings(language);
    let cells = Cells { empty: blank, written_out: args.productions, shows_sync: args.sync };
    let grid = match (view, automaton) {
        (GrammarView::Handout, _) => {
            let document = handout(language, cells, &examples(args, language), args.blank)?;
            return output.write(|out| document.write(layout, out)).map(|()| status);
        }
        (GrammarView::Dfa, _) if args.format == Format::Dot => {
            return output.write(|out| dfa::write_dot(language, out)).map(|()| status);
        }
        (GrammarView::Automaton, Some(automaton)) if args.format == Format::Dot => {
            return output.write(|out| automaton.write_dot(out)).map(|()| status);
        }
        (GrammarView::Conflicts, _) => {
            let (explanation, command) = (explanation(language), debugger_command(args));
            return output
                .write(|out| explanation.iter().try_for_each(|it| it.write_all(&command, out)))
                .map(|()| status);
        }
        (GrammarView::Reading, _) => {
            let (grammar, colour) = (&language.written, output.has_colour());
            let write = |out: &mut dyn std::io::Write| match args.format {
                Format::Json => reading::write_json(grammar, out),
                _ => reading::write(grammar, colour, out),
            };
            return output.write(write).map(|()| status);
        }
        (GrammarView::Railroad, _) => {
            return output.write(|out| railroad::write_svg(language, out)).map(|()| status);
        }
        (GrammarView::Dfa, _) => dfa::grid(language),
        (GrammarView::First, _) => sets::sets(language, &[Which::First])?,
        (GrammarView::Follow, _) => sets::sets(language, &[Which::Follow])?,
        (GrammarView::Productions, _) => check::productions(language),
        (GrammarView::Items, Some(automaton)) => automaton.items_grid(),
        (GrammarView::Automaton, Some(automaton)) => automaton.transitions_grid(),
        (GrammarView::Table, Some(automaton)) => automaton.table_grid(blank),
        (_, None) => sets::table(language, cells),
    };
    output.write(|out| grid.write(layout, out))?;
    Ok(status)
}

/// How a table is written, if the options go together.
fn layout(args: &Check) -> Result<Layout> {
    let is_handout = args.show == Some(GrammarView::Handout);
    let has_table = is_handout || args.show == Some(GrammarView::Table);
    if args.productions && !has_table {
        bail!("--productions is for the cells of --show table");
    } else if args.sync && !has_table {
        bail!("--sync is for --show table or --show handout");
    } else if (args.blank || !args.text.is_empty()) && !is_handout {
        bail!("--blank and -e are for --show handout");
    }
    Ok(match (args.format, args.show) {
        (Format::Text, _)
        | (Format::Json, Some(GrammarView::Reading))
        | (Format::Dot, Some(GrammarView::Dfa | GrammarView::Automaton))
        | (Format::Svg, Some(GrammarView::Railroad)) => Layout::Text,
        (Format::Tsv | Format::Json | Format::Dot | Format::Svg, _) if is_handout => {
            bail!("a handout comes as text, markdown or latex")
        }
        (Format::Json, _) => {
            bail!("--format json is for --show reading; --json has the whole analysis")
        }
        (_, Some(GrammarView::Reading)) => bail!("the reading comes as text or as json"),
        (Format::Svg, _) => bail!("only the rules can be drawn as svg; add --show railroad"),
        (_, Some(GrammarView::Railroad)) => bail!("railroad diagrams come only as --format svg"),
        (_, Some(GrammarView::Conflicts)) => bail!("conflicts come as text, or in --json"),
        (Format::Dot, _) => bail!(
            "only the lexer and the automaton can be drawn as dot; add --show dfa or automaton"
        ),
        (_, None) => {
            bail!("--format is for one part; add --show first, follow, table, items or dfa")
        }
        (Format::Tsv, _) => Layout::Tsv,
        (Format::Markdown, _) => Layout::Markdown,
        (Format::Latex, _) => Layout::Latex,
    })
}

/// A run for each input that a handout traces, with the grammar's note on it.
fn examples(args: &Check, language: &Arc<Language>) -> Vec<(Machine, String)> {
    let Grammar { examples, cases, .. } = &*language.grammar;
    let mut inputs = Vec::from_iter(args.text.iter().map(|text| (text, "")));
    if inputs.is_empty() {
        inputs.extend(examples.iter().map(|example| (&example.input, example.note.as_str())));
        inputs.extend(cases.iter().filter(|_| examples.is_empty()).map(|case| (&case.input, "")));
    }
    if inputs.is_empty() {
        tell(
            "note: the grammar has no %example line, so the handout has no trace; -e TEXT adds one",
        );
    }
    let settings = Settings::new(
        Default::default(),
        if args.sync { ParserRecovery::Sync } else { ParserRecovery::Off },
    );
    let run = |(text, note): (&String, &str)| {
        let text = language.tidy(text.clone());
        (
            load::fitted(language, &text).machine(Source::new("", text), settings.clone()),
            note.to_string(),
        )
    };
    inputs.into_iter().map(run).collect()
}

/// What to type in a shell to open the debugger on the same grammar.
fn debugger_command(args: &Check) -> String {
    let mut command = format!("parsestep {}", shell_word(&args.grammar.display().to_string()));
    command.extend(args.grammar_options.k.map(|k| format!(" -k {k}")));
    command.extend(args.parser.asked.map(|parser| format!(" --parser {}", parser.name())));
    let GrammarOptions { notation, scanner, auto, lib, assume, ignore_case, .. } =
        &args.grammar_options;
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
    command.extend(
        lib.iter().map(|folder| format!(" --lib {}", shell_word(&folder.display().to_string()))),
    );
    command.extend(
        assume.iter().map(|(name, value)| format!(" --assume {}={value}", shell_word(name))),
    );
    command.extend(ignore_case.then_some(" --ignore-case"));
    command.extend(auto.then_some(" --auto"));
    command.extend(
        args.grammar_options.start.as_ref().map(|start| format!(" --start {}", shell_word(start))),
    );
    command.extend(
        args.grammar_options.encoding.map(|encoding| format!(" --encoding {}", encoding.name())),
    );
    command
}
