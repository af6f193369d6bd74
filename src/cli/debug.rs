//! The debugger and `replay`: gets a session ready, and hands it to the terminal.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};

use super::args::{Debug, Export, Replay};
use super::output::{self, Output, tell};
use super::{Status, load};
use crate::diagnosis::{Diagnosis, Examples, Run};
use crate::grammar::Parser;
use crate::machine::{Language, Options, Reach, Setup};
use crate::notation::bundled;
use crate::progress;
use crate::recording::{self, Recorder};
use crate::report::of_automaton::Explanation;
use crate::session::{self, Change, Command, Session};
use crate::source::{Source, file, plural, save, visible};
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::film::{self, Medium};
use crate::tui::{self, Debugger, Files, Look, Screen, Start};
use crate::{guess, limits};

pub(super) fn debug(args: &Debug) -> Result<Status> {
    let (settings, ascii) = (args.modes.settings(), args.grammar_options.ascii);
    let Some(path) = &args.grammar else {
        require_terminal("parsestep parse GRAMMAR FILE runs without one; see parsestep --help")?;
        return show(
            Screen::Start(Start::new(settings, ascii).beside(Path::new(".")).into()),
            ascii,
        );
    };
    let (lexing, token_file) =
        (args.token_file.lexing(&args.input), args.token_file.path.as_deref());
    let scanner = args
        .grammar_options
        .scanner((args.grammar_options.auto || args.conflict.is_none()) && token_file.is_none());
    let language = load::with_scanner(path, &args.grammar_options, lexing, &scanner)?;
    let parser = parser(args, &language, path);
    let language = match args.conflict {
        Some(_) if parser.is_bottom_up() => {
            let language = load::under(parser, language, &args.grammar_options, settings.parser)?;
            load::with_scanner_beside(path, &args.grammar_options, &language)
        }
        _ => language,
    };
    let conflict = args.conflict.map(|number| conflict(&language, number)).transpose()?;
    let elsewhere = format!("parsestep parse {} runs without one", path.display());
    if args.input.path().or(token_file).is_none() {
        require_terminal(&elsewhere)?;
    }
    let is_given = args.input.text.is_some()
        || args.input.file.is_some()
        || token_file.is_some()
        || !io::stdin().is_terminal();
    let example = language.grammar.examples.first().filter(|_| !args.input.tokens);
    let typed = |text: &str| Source::new("", language.tidy(text.into()));
    let input = match (&conflict, example) {
        (Some(run), _) => Some(typed(&run.text)),
        _ if is_given => {
            Some(args.token_file.input(&args.input, &language, &args.grammar_options)?)
        }
        (_, example) => example.map(|example| typed(&example.input)),
    };
    let is_blank = input.is_none();
    let input = input.unwrap_or(Source::new("", ""));

    // A bundled grammar is a lesson, and is shown as it is.
    let is_lesson = load::bundled(path).is_some() || conflict.is_some();
    let guesses = args.grammar_options.auto || !is_lesson;
    let k = match args.grammar_options.k {
        Some(k) if conflict.is_none() => k,
        None if guesses
            && conflict.is_none()
            && (args.grammar_options.auto
                || !args.input.tokens
                || language.grammar.is_general()) =>
        {
            Reach::Any
        }
        _ => Reach::Tokens(language.options.k.tokens()),
    };
    let language = match parser {
        // The lookahead is for when the user switches to top-down.
        parser if parser.is_bottom_up() => load::under(
            parser,
            language.with_reach(Reach::Any),
            &args.grammar_options,
            settings.parser,
        )?,
        parser => {
            load::under(parser, language.with_reach(k), &args.grammar_options, settings.parser)?
        }
    };
    let language = guess::fitted(&language, Options { guesses, ..language.options }, &input.text);
    let mut session = Session::new(Setup { language, input: Arc::new(input), settings });
    let breakpoints =
        args.breakpoints.iter().map(|at| Command::Change(Change::Break { at: at.clone() }));
    for command in breakpoints.chain(conflict.iter().flat_map(session::way_to)) {
        session.apply(command, 0).map_err(|why| anyhow!("can't set the breakpoint: {why}"))?;
        session.settle();
    }
    require_terminal(&elsewhere)?;
    load::tell_guesses(&session.setup().language);
    let files = Files::new(
        path,
        args.input.path(),
        session.setup(),
        scanner,
        args.grammar_options.encoding,
    )
    .with_token_file(token_file, args.input.text.is_some() || args.input.file.is_some());
    let recorder =
        args.record.as_deref().map(|path| recorder(path, args.force, &files)).transpose()?;
    let debugger = Debugger::new(session, files, recorder);
    show(
        Screen::Debugger(
            if is_blank { debugger.editing() } else { debugger.showing_any_doubt() }.into(),
        ),
        ascii,
    )
}

/// The parser that was asked for, or else the file's own, unless another option only makes sense top-down.
fn parser(args: &Debug, language: &Language, path: &Path) -> Parser {
    let options = &args.grammar_options;
    let is_top_down = options.k.is_some()
        || options.auto
        || args.breakpoints.iter().any(|at| Breakpoint::is_top_down(at));
    let lesson = load::bundled(path).map(|source| bundled::parser(&source.name));
    // Conflicts are numbered as by `check`, which knows nothing of lessons.
    let own = lesson
        .filter(|_| args.conflict.is_none())
        .or(language.grammar.own_parser())
        .filter(|_| !is_top_down);
    args.parser.asked.or(own).unwrap_or_default()
}

fn conflict(language: &Arc<Language>, number: usize) -> Result<Run> {
    let index = number.wrapping_sub(1);
    let (count, run) = match Explanation::of(language) {
        Some(explanation) => (explanation.findings.len(), explanation.opening(index)),
        None => {
            let (diagnosis, k) = (Diagnosis::new(language), language.options.k);
            let run = diagnosis
                .unsettled(k)
                .nth(index)
                .and_then(|it| Examples::new(language).opening(&it.conflict));
            (diagnosis.unsettled(k).count(), run)
        }
    };
    if index >= count {
        let count = plural(count, "conflict");
        bail!(
            "there is no conflict {number}; the grammar has {count}, which parsestep check lists"
        );
    }
    run.context("no input was found that reaches that conflict")
}

fn recorder(path: &Path, may_replace: bool, files: &Files) -> Result<Recorder> {
    let failure = || format!("can't record to {}", path.display());
    save::spare(path, files.paths()).with_context(failure)?;
    match Recorder::create(path, may_replace) {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
            bail!(
                "{} already exists; name another file, or add --force to replace it",
                path.display()
            )
        }
        created => created.with_context(failure),
    }
}

pub(super) fn replay(args: &Replay) -> Result<Status> {
    let name = args.recording.display().to_string();
    let refusal = || format!("can't replay {name}");
    let bytes = file::bytes(&args.recording, limits::RECORDING_BYTES).with_context(refusal)?;
    let recording = recording::read(&bytes, args.ascii).with_context(refusal)?;
    drop(bytes);
    recording.warning.iter().for_each(|warning| tell(format!("warning: {name}: {warning}")));
    if let Some(format) = args.export {
        let (output, _stage) =
            (Output { path: args.output.clone(), ascii: false }, progress::pass("Replaying"));
        output.spare([args.recording.as_path()])?;
        let (medium, mut difference) =
            (if matches!(format, Export::Html) { Medium::Html } else { Medium::Cast }, None);
        output.write(|out| {
            film::export(recording, medium, args.size, out).map(|found| difference = found)
        })?;
        difference
            .iter()
            .for_each(|difference| tell(format!("warning: {name} differs at {difference}")));
        return Ok(Status::clean_if(difference.is_none()));
    } else if !args.verify {
        require_terminal("add --verify to check the recording without one")?;
        return show(Screen::Debugger(Debugger::replaying(recording).into()), args.ascii);
    }
    let _stage = progress::pass("Replaying");
    let (count, verified) =
        (plural(recording.entries.len(), "command"), recording::verify(recording));
    let line = match &verified {
        Ok(session) => {
            format!("{name} replays as recorded: {count}, ending at step {}", session.cursor())
        }
        Err(difference) => format!("{name} differs at {difference}"),
    };
    Output::default().write(|out| writeln!(out, "{}", visible::escaped(&line)))?;
    Ok(Status::clean_if(verified.is_ok()))
}

pub(super) fn has_terminal() -> bool {
    io::stdout().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

fn require_terminal(otherwise: &str) -> Result<()> {
    if has_terminal() {
        Ok(())
    } else {
        bail!("the debugger needs a terminal to draw on; {otherwise}")
    }
}

pub(super) fn show(screen: Screen, ascii: bool) -> Result<Status> {
    let look = Look { colour: output::has_colour(io::stdout()), ascii };
    let last_words =
        tui::run(screen, look).context("can't use the terminal; parsestep parse needs none")?;
    last_words.iter().for_each(|words| tell(format!("warning: {words}")));
    Ok(Status::Clean)
}
