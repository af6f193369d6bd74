//! Arguments, files and exit codes.
//!
//! The command line goes in, and output and an exit status come out. `args` declares the commands, `load`
//! reads their files, and each command has a file of its own. `parsestep parse expr -e "a +"` loads the
//! bundled grammar, runs a machine, has `report` describe the error, and exits with 1.

mod about;
mod args;
mod automaton;
mod check;
mod debug;
mod diff;
mod fix;
mod gauge;
mod generate;
mod help;
mod load;
mod output;
mod parse;
mod sample;
mod test;
mod tokens;
mod why;

use std::process::ExitCode;

use anyhow::Result;
use clap::FromArgMatches;

use args::{Cli, Command};

/// How a command that could be carried out ended.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean,
    /// Errors in the input, conflicts, a failed test, or two things that differ.
    Flawed,
}

impl Status {
    fn clean_if(is_clean: bool) -> Self {
        if is_clean { Status::Clean } else { Status::Flawed }
    }
}

/// Runs the `parsestep` command. It is here for the binary, and is no part of the library's API.
pub fn main() -> ExitCode {
    // A file size limit is then an error to report, like a full disk, instead of the end.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
    gauge::install();
    match run() {
        Ok(status) => ExitCode::from(status as u8),
        Err(error) => {
            output::report(&error);
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<Status> {
    let cli = help::command().try_get_matches().and_then(|matches| Cli::from_arg_matches(&matches));
    load::refuse_mistyped_command(
        std::env::args_os().nth(1),
        cli.as_ref().is_err_and(clap::Error::use_stderr),
    )?;
    let cli = cli.unwrap_or_else(|error| error.exit());
    match cli.command {
        None => debug::debug(&cli.debug),
        Some(Command::Parse(args)) => parse::parse(&args),
        Some(Command::Compare(args)) => parse::compare(&args),
        Some(Command::Check(args)) => check::check(&args),
        Some(Command::Fix(args)) => fix::fix(&args),
        Some(Command::Tokens(args)) => tokens::tokens(&args),
        Some(Command::Why(args)) => why::why(&args),
        Some(Command::Test(args)) => test::test(&args),
        Some(Command::Diff(args)) => diff::diff(&args),
        Some(Command::Sample(args)) => sample::sample(&args),
        Some(Command::Generate(args)) => generate::generate(&args),
        Some(Command::Automaton(args)) => automaton::automaton(&args),
        Some(Command::Replay(args)) => debug::replay(&args),
        Some(Command::List) => about::list(),
        Some(Command::Completions { shell }) => about::completions(shell),
        Some(Command::Man) => about::man(),
    }
}
