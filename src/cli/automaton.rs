//! `automaton`: from one pattern to its minimal DFA, on the screen or in print.

use std::sync::Arc;

use anyhow::{Result, bail};

use super::args::{Automaton, AutomatonFormat};
use super::output::{Located, Output, tell};
use super::{Status, debug};
use crate::lexer::textbook::{Construction, Spelling};
use crate::limits;
use crate::report::formats::grid::Layout;
use crate::report::formats::json;
use crate::report::of_pattern::{self, Stage, dot, steps, tables};
use crate::source::Source;
use crate::tui::{Screen, Stepper};

pub(super) fn automaton(args: &Automaton) -> Result<Status> {
    let (text, limit) = (args.text.as_deref(), limits::TEXTBOOK_CHARACTERS);
    if text.is_some_and(|text| text.chars().count() > limit) {
        bail!("the text is over the limit of {limit} characters; try a part of it");
    }
    let mut built = Construction::new(&args.pattern, Spelling::Textbook)
        .map_err(|error| Located(Arc::new(Source::new("", args.pattern.as_str())), error))?;
    built.epsilon = if args.ascii { "eps" } else { built.epsilon };
    if args.show.is_none() && !args.json && args.output.is_none() && debug::has_terminal() {
        return debug::show(
            Screen::Stepper(Stepper::new(built, args.text.clone()).into()),
            args.ascii,
        );
    }
    if built.nfa.pieces.iter().any(|piece| &args.pattern[piece.span.range()] == " ") {
        tell(format!("note: {}", steps::ABOUT_SPACES));
    }
    let is_text = args.format == AutomatonFormat::Text && !args.json;
    let output = Output { path: args.output.clone(), ascii: args.ascii && is_text };
    let layout = match args.format {
        AutomatonFormat::Text => Some(Layout::Text),
        AutomatonFormat::Tsv => Some(Layout::Tsv),
        AutomatonFormat::Markdown => Some(Layout::Markdown),
        AutomatonFormat::Latex => Some(Layout::Latex),
        AutomatonFormat::Dot => None,
    };
    match (args.show, layout) {
        _ if args.json => {
            output.write(|out| json::write_line(out, &of_pattern::json(&built, text)))
        }
        (None, _) => output.write(|out| of_pattern::write_all(&built, text, out)),
        (Some(Stage::Run), _) if text.is_none() => bail!("there is no text to run; add -e TEXT"),
        (Some(Stage::Run), None) => {
            bail!("a run is a table; nfa, subsets, partitions and dfa can be drawn as dot")
        }
        (Some(stage), None) => output.write(|out| dot::write(stage, &built, out)),
        (Some(stage), Some(layout)) => {
            let table =
                tables::of(stage, &built, &built.trail(text), if is_text { "·" } else { "" });
            output.write(|out| table.write(layout, out))
        }
    }?;
    Ok(Status::clean_if(text.is_none_or(|text| built.accepts(text))))
}
