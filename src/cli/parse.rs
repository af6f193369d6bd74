//! `parse` and `compare`: runs without the debugger.

use std::io::{self, BufRead, BufWriter, IsTerminal, Write};
use std::sync::Arc;

use anyhow::{Result, bail};

use super::args::{Compare, Parse, RunFormat, RunView};
use super::output::{self, Ascii, Log, Output, tell};
use super::{Status, load};
use crate::diagnosis::{looks, lr};
use crate::guess::Scope;
use crate::limits;
use crate::machine::{Language, Machine, Settings, Setup, Step, Verdict};
use crate::progress;
use crate::report::formats::grid::Layout;
use crate::report::formats::json;
use crate::report::of_run::derivation::Order;
use crate::report::of_run::own_parser::OwnParser;
use crate::report::of_run::parse_json;
use crate::report::of_run::{
    advice, compare, decisions, derivation, disputes, faults, outcome, trace, tree,
};
use crate::source::{Content, Source, decode, unify_line_ends, visible};

pub(super) fn parse(args: &Parse) -> Result<Status> {
    let language =
        load::runnable(&args.grammar, &args.grammar_options, args.token_file.lexing(&args.input))?;
    let language =
        args.parser.applied(language, &args.grammar_options, args.modes.settings().parser)?;
    if args.format == RunFormat::Json && !matches!(args.show, Some(RunView::Tree)) {
        bail!("only the tree has a JSON form; use --show tree, or --json for the outcome");
    }
    let is_for_paper = matches!(args.format, RunFormat::Markdown | RunFormat::Latex);
    if is_for_paper
        && !matches!(
            args.show,
            Some(
                RunView::Trace
                    | RunView::Derivation
                    | RunView::Rightmost
                    | RunView::Forms
                    | RunView::Tree
            )
        )
    {
        bail!("markdown and latex are for --show trace, derivation, rightmost, forms or tree");
    } else if args.lines && args.format == RunFormat::Latex {
        bail!("a LaTeX document holds one run; leave out --lines");
    }
    let is_data =
        args.json || args.format != RunFormat::Text || matches!(args.show, Some(RunView::Dot));
    let output =
        Output { path: args.output.clone(), ascii: args.grammar_options.ascii && !is_data };
    output.spare(
        language
            .grammar
            .source
            .paths()
            .chain(args.input.path())
            .chain(args.token_file.path.as_deref()),
    )?;
    let mut parses = Parses {
        args,
        language,
        status: Status::Clean,
        has_advised: false,
        has_told_of_kinds: false,
        own_parser: Some(OwnParser::default()),
        refusal: None,
    };

    let is_typed = args.input.text.is_none()
        && args.input.path().is_none()
        && args.token_file.path.is_none()
        && io::stdin().is_terminal();
    if is_typed {
        tell(match args.lines {
            true => "Type an input on each line; Ctrl-D ends.",
            false => "Type the input and end it with Ctrl-D, or give a FILE or -e TEXT.",
        });
    }
    let written = if is_typed && args.lines {
        output.write(|out| parses.typed_lines(out))
    } else {
        let input = match args.lines {
            true => args.input.read(&args.grammar_options)?,
            false => args.token_file.input(&args.input, &parses.language, &args.grammar_options)?,
        };
        let _stage = progress::pass("Parsing");
        output.write(
            |out| {
                if args.lines { parses.lines(input, out) } else { parses.one(input, out) }
            },
        )
    };
    match parses.refusal {
        Some(refusal) => bail!(refusal),
        None => written.map(|()| parses.status),
    }
}

struct Parses<'a> {
    args: &'a Parse,
    language: Arc<Language>,
    /// The worst so far.
    status: Status,
    /// Of many lines, only the first that fails gets advice.
    has_advised: bool,
    has_told_of_kinds: bool,
    /// `None` once it has been said that the file's own parser does otherwise.
    own_parser: Option<OwnParser>,
    refusal: Option<String>,
}

impl Parses<'_> {
    fn lines(&mut self, input: Source, out: &mut dyn Write) -> io::Result<()> {
        let text = unify_line_ends(input.text);
        let (mut written, mut done) = (Ok(()), 0);
        for (number, line) in (1..).zip(text.trim_start_matches('\u{FEFF}').lines()) {
            let line = Source::new(&input.name, line).starting_at_line(number);
            done += line.text.len() + 1;
            progress::reach(done, text.len());
            match &written {
                Ok(()) => written = self.one(line, out),
                // The exit status is that of all the lines, whoever reads the verdicts.
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                    self.one(line, &mut io::sink())?
                }
                Err(_) => break,
            }
        }
        written
    }

    fn typed_lines(&mut self, out: &mut dyn Write) -> io::Result<()> {
        for (number, line) in (1..).zip(io::stdin().lock().split(b'\n')) {
            match decode(line?, self.args.grammar_options.encoding, Content::Input) {
                Ok(line) => {
                    let line = line.text.trim_end_matches('\r');
                    self.one(Source::new("", line).starting_at_line(number), out)?;
                    out.flush()?;
                }
                Err(error) => tell(format!("error: can't read the line: {error}")),
            }
        }
        Ok(())
    }

    fn one(&mut self, input: Source, out: &mut dyn Write) -> io::Result<()> {
        self.language = load::fitted(&self.language, &input.text);
        let mut machine = self.language.machine(input, self.args.modes.settings());
        self.check_limit(&machine)?;
        if self.args.format == RunFormat::Latex {
            let mut trial = machine.clone();
            trial.run_to(limits::LATEX_STEPS as Step);
            if trial.verdict().is_none() {
                self.refusal = Some(format!(
                    "the run is over the limit of {} steps for LaTeX; try a shorter input, or --format markdown",
                    limits::LATEX_STEPS
                ));
                return Err(io::ErrorKind::Other.into());
            }
        }
        // Where only the verdict is asked for, the look ahead has it without the steps.
        let is_bare = self.args.show.is_none() && !self.args.json && !self.args.lines;
        if let Some(is_ambiguous) = machine.is_ambiguous() {
            if is_ambiguous && !self.args.json && !self.args.lines {
                tell("note: the input has more than one tree; --show decisions says where");
            }
            if is_bare {
                self.tell_difference(machine.setup(), true);
                return writeln!(out, "{}", Verdict::Accepted);
            }
        }
        let written = self.write(&mut machine, out);
        // The exit status gives the verdict even if nobody stayed to read it.
        machine.run_to(Step::MAX);
        self.check_limit(&machine)?;
        let is_accepted = machine.verdict() == Some(Verdict::Accepted);
        self.status = self.status.max(Status::clean_if(is_accepted));
        self.tell_difference(machine.setup(), is_accepted);
        if !is_accepted && !std::mem::replace(&mut self.has_advised, true) {
            let _ = out.flush();
            advise(machine.setup());
        }
        written
    }

    /// Says, once each, how the user's own lexer and own parser may do otherwise.
    fn tell_difference(&mut self, setup: &Setup, is_accepted: bool) {
        if is_accepted
            && !self.has_told_of_kinds
            && let Some(note) = advice::unsure_kind(setup)
        {
            tell(format!("note: {note}"));
            self.has_told_of_kinds = true;
        }
        if let Some(note) =
            self.own_parser.as_mut().and_then(|own| own.difference(setup, is_accepted))
        {
            tell(format!("note: {note}"));
            self.own_parser = None;
        }
    }

    /// Stops the writing, so that no file is replaced, if the run is over the limit of work.
    fn check_limit(&mut self, machine: &Machine) -> io::Result<()> {
        self.refusal = machine.limit().map(|limit| faults::over_limit(machine.setup(), limit));
        if self.refusal.is_some() { Err(io::ErrorKind::Other.into()) } else { Ok(()) }
    }

    fn write(&self, machine: &mut Machine, out: &mut dyn Write) -> io::Result<()> {
        let layout = match self.args.format {
            RunFormat::Markdown => Layout::Markdown,
            RunFormat::Latex => Layout::Latex,
            RunFormat::Text | RunFormat::Json => Layout::Text,
        };
        match self.args.show {
            None if self.args.json => return parse_json::write(machine, out),
            None => {}
            Some(RunView::Tokens) => trace::write_tokens(machine, out)?,
            Some(RunView::Trace) => trace::write_trace(machine, layout, out)?,
            Some(RunView::Derivation) => {
                derivation::write_productions(machine, Order::Leftmost, layout, out)?
            }
            Some(RunView::Rightmost) => {
                derivation::write_productions(machine, Order::Rightmost, layout, out)?
            }
            Some(RunView::Forms) => derivation::write_forms(machine, layout, out)?,
            Some(RunView::Decisions) => write_decisions(machine.setup(), out)?,
            Some(RunView::Tree) if self.args.format == RunFormat::Json => {
                tree::write_json(machine, out)?
            }
            Some(RunView::Tree) => tree::write_tree(machine, layout, out)?,
            Some(RunView::Dot) => tree::write_dot(machine, out)?,
        }
        // Errors go to another stream, and have to come out in their place.
        if self.args.show.is_some() || io::stdout().is_terminal() {
            out.flush()?;
        }
        let (mut log, colour) = (BufWriter::new(Log), output::has_colour(io::stderr()));
        let verdict = match self.args.grammar_options.ascii {
            true => outcome::write_errors(machine, &mut Ascii(&mut log), colour)?,
            false => outcome::write_errors(machine, &mut log, colour)?,
        };
        log.flush()?;
        let is_accepted = machine.verdict() == Some(Verdict::Accepted);
        if let Some(pick) = machine.last_pick().filter(|_| is_accepted && !self.args.lines) {
            let pick = faults::pick(machine.setup(), pick);
            tell(format!("note: conflicts were settled by default, last by {pick}"));
        }
        if let Some(other) = (is_accepted && !self.args.lines)
            .then(|| disputes::other_tree(machine.setup()))
            .flatten()
        {
            tell(format!("note: {other}"));
        }
        match (self.args.show, self.args.lines) {
            _ if machine.limit().is_some() => Ok(()),
            (Some(_), _) if is_accepted => Ok(()),
            (Some(_), _) => writeln!(Log, "{verdict}"),
            (None, true) => {
                let verdict = machine.verdict().unwrap_or(Verdict::Rejected);
                writeln!(
                    out,
                    "{verdict:<9}  {}",
                    visible::clipped(&machine.setup().input.text, 200)
                )
            }
            (None, false) => writeln!(out, "{verdict}"),
        }
    }
}

fn write_decisions(setup: &Setup, out: &mut dyn Write) -> io::Result<()> {
    if setup.language.lr.is_some() {
        return match &lr::decisions(setup, false)[..] {
            [] => writeln!(out, "{}", disputes::none_found(setup)),
            found => disputes::grid(setup, found).write(Layout::Text, out),
        };
    }
    let found = looks::decisions(&setup.language, &setup.input, limits::GENERAL_WORK as u64);
    if !found.decisions.is_empty() {
        decisions::grid(setup, &found).write(Layout::Text, out)?;
    }
    decisions::remark(setup, &found).map_or(Ok(()), |remark| writeln!(out, "{remark}"))
}

fn advise(setup: &Setup) {
    let advice =
        advice::auto(setup, &Scope::All).or_else(|| advice::first_error_past_the_guess(setup));
    advice.into_iter().for_each(|advice| tell(format!("help: {advice}")));
}

pub(super) fn compare(args: &Compare) -> Result<Status> {
    let language =
        load::runnable(&args.grammar, &args.grammar_options, args.token_file.lexing(&args.input))?;
    let language = args.parser.applied(language, &args.grammar_options, Default::default())?;
    let input = Arc::new(args.token_file.input(&args.input, &language, &args.grammar_options)?);
    let setup = Setup {
        language: load::fitted(&language, &input.text),
        input,
        settings: Settings::default(),
    };
    let _stage = progress::pass("Comparing the modes");
    let mut plain = Machine::new(setup.clone());
    plain.run_to(Step::MAX);
    if let Some(limit) = plain.limit() {
        bail!(faults::over_limit(&setup, limit));
    }
    let mut outcomes = compare::outcomes(&setup).peekable();
    let status = Status::clean_if(outcomes.peek().is_some_and(|first| first.errors == 0));
    Output { path: None, ascii: args.grammar_options.ascii && !args.json }.write(
        |out| match args.json {
            true => outcomes.try_for_each(|outcome| json::write_line(out, &outcome)),
            false => compare::write(&setup, outcomes.collect(), out),
        },
    )?;
    if let Some(note) = OwnParser::default().difference(&setup, status == Status::Clean) {
        tell(format!("note: {note}"));
    }
    if status != Status::Clean {
        advise(&setup);
    }
    Ok(status)
}
