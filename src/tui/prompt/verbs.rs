//! The commands of the `:` line.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::machine::Settings;
use crate::recording::{self, Recorder};
use crate::session::Command;
use crate::source::{closest, file, plural, visible};
use crate::timeline::breakpoint::parse_place;
use crate::tui::debugger::{Debugger, Exit, Overlay};

pub(in crate::tui) struct Verb {
    pub name: &'static str,
    pub arguments: &'static str,
    pub help: &'static str,
}

const fn verb(name: &'static str, arguments: &'static str, help: &'static str) -> Verb {
    Verb { name, arguments, help }
}

/// The start of a name stands for the first that it fits.
pub(in crate::tui) const VERBS: &[Verb] = &[
    verb("break", "WHAT", "rule, production, token, cell, at, error, conflict, ambiguity"),
    verb("delete", "[N or WHAT]", "remove a breakpoint, or all"),
    verb("goto", "STEP or LINE:COL", "go to a step or a place"),
    verb("lex", "MODE", "set the lexer's recovery mode"),
    verb("syn", "MODE", "set the parser's recovery mode"),
    verb("recover", "MODE", "use a mode for this error only"),
    verb("pick", "N", "take production N at this conflict"),
    verb("clear", "", "forget all picks and one-error choices"),
    verb("k", "N or any", "look at up to N tokens, or as far as it takes"),
    verb("fix", "", "open the fixed grammar"),
    verb("note", "[TEXT]", "put up a note for a recording, or take it down"),
    verb("save", "FILE", "store the session as a recording"),
    verb("save!", "FILE", "the same, replacing the file"),
    verb("help", "", "list the keys"),
    verb("quit", "", "quit"),
];

pub(super) fn find(typed: &str) -> Option<&'static Verb> {
    VERBS.iter().find(|verb| verb.name.starts_with(typed))
}

impl Debugger {
    pub(in crate::tui) fn enter(&mut self, line: &str) {
        let line = line.trim();
        if line.is_empty() {
            return;
        }
        self.history.retain(|earlier| earlier != line);
        self.history.push(line.into());
        match self.interpret(line) {
            Ok(Some(command)) => _ = self.command(command),
            Ok(None) => {}
            Err(why) => self.complain(why),
        }
    }

    fn interpret(&mut self, line: &str) -> Result<Option<Command>, String> {
        let (word, rest) = match line.starts_with(|c: char| c.is_ascii_digit()) {
            true => ("goto", line),
            false => line
                .split_once(char::is_whitespace)
                .map_or((line, ""), |(word, rest)| (word, rest.trim())),
        };
        let verb =
            find(word).ok_or_else(|| match closest(word, VERBS.iter().map(|verb| verb.name)) {
                Some(meant) => {
                    format!("there is no command {}; did you mean {meant}?", visible::cited(word))
                }
                None => format!("there is no command {}; ? lists them", visible::cited(word)),
            })?;
        let usage = || format!("write :{} {}", verb.name, verb.arguments);
        if rest.is_empty() && verb.arguments.starts_with(char::is_alphabetic) {
            return Err(usage());
        }
        let (setup, number) = (self.session.setup(), || rest.parse::<usize>().map_err(|_| usage()));
        let Settings { lexer, parser, .. } = setup.settings;
        Ok(Some(match verb.name {
            "break" => Command::Break { at: rest.into() },
            "delete" if matches!(rest, "" | "all") => Command::UnbreakAll,
            "delete" => Command::Unbreak {
                at: match number()
                    .map(|number| self.session.state().breakpoints.get(number.wrapping_sub(1)))
                {
                    Ok(Some(breakpoint)) => breakpoint.text(setup),
                    Ok(None) => return Err(format!("there is no breakpoint {rest}; B lists them")),
                    Err(_) => rest.into(),
                },
            },
            "goto" => match (rest.parse(), parse_place(rest)) {
                (Ok(step), _) => Command::Goto { step },
                (_, Some(place)) => Command::GotoPlace { line: place.line, column: place.column },
                _ => return Err(usage()),
            },
            "lex" => Command::Modes { lex: rest.into(), syn: parser.to_string() },
            "syn" => Command::Modes { lex: lexer.to_string(), syn: rest.into() },
            "recover" => Command::Recover { mode: rest.into() },
            "pick" => Command::Pick { production: number()? },
            "clear" => Command::ClearChoices,
            "k" => Command::Lookahead { k: rest.parse()? },
            "note" => Command::Note { text: rest.into() },
            other => {
                match other {
                    "fix" => self.fix(),
                    "help" => self.overlay = Overlay::Help(0),
                    "quit" => self.exit = Some(Exit::Quit),
                    _ => self.save(rest, other == "save!")?,
                }
                return Ok(None);
            }
        }))
    }

    fn save(&mut self, name: &str, may_replace: bool) -> Result<(), String> {
        let home = name.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        let path = home.as_deref().unwrap_or(Path::new(name));
        let is_being_recorded = |recorder: &Recorder| file::is_same(&recorder.path, path);
        if self.recorder.as_ref().is_some_and(is_being_recorded) {
            return Err(format!("{name} is being recorded to, and is up to date"));
        }
        if !may_replace && path.symlink_metadata().is_ok() {
            return Err(format!("{name} exists; :save! {name} replaces it"));
        }
        let saved: io::Result<()> = file::replace(path, |file| {
            let mut out = BufWriter::new(file);
            recording::write(&self.session, 0, &mut out)?;
            out.flush()
        });
        saved.map_err(|error| format!("can't save {name}: {error}"))?;
        self.recording_failure = None;
        self.say(format!("Saved {} to {name}.", plural(self.session.journal().1.len(), "command")));
        Ok(())
    }
}
