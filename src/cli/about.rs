//! The commands that describe parsestep itself: `list`, `completions` and `man`.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use super::Status;
use super::args::Cli;
use super::output::Output;
use crate::notation::bundled;
use crate::report::formats::grid::{Grid, Layout};

pub(super) fn list() -> Result<Status> {
    let rows = bundled::grammars()
        .map(|grammar| vec![grammar.source.name.clone(), grammar.title.unwrap_or_default()]);
    Output::default().write(|out| Grid(rows.collect()).write(Layout::Text, out))?;
    Ok(Status::Clean)
}

pub(super) fn completions(shell: Shell) -> Result<Status> {
    // The generator panics if it can't write, so it is given memory to write to.
    let mut script = Vec::new();
    match shell {
        Shell::Zsh => script = zsh_script().into(),
        _ => clap_complete::generate(shell, &mut Cli::command(), "parsestep", &mut script),
    }
    Output::default().write(|out| out.write_all(&script))?;
    Ok(Status::Clean)
}

/// The generated script would look for the command after the debugger's two optional arguments.
/// So here the first word is the command, and any other first word is a grammar for the debugger.
fn zsh_script() -> String {
    const GRAMMAR: &str = "GRAMMAR";
    let cli = Cli::command();
    // Which arguments need or exclude which is of no use to a completion.
    let arguments = cli.get_arguments().filter(|argument| argument.get_id() != "grammar");
    let arguments = arguments.map(|argument| {
        argument
            .clone()
            .requires(clap::builder::Resettable::Reset)
            .conflicts_with(clap::builder::Resettable::Reset)
    });
    let arguments: Vec<_> = arguments.collect();
    let mut command = clap::Command::new("parsestep")
        .version(env!("CARGO_PKG_VERSION"))
        .disable_help_subcommand(true)
        .args(arguments.iter().filter(|argument| !argument.is_positional()))
        .subcommands(cli.get_subcommands())
        .subcommand(clap::Command::new(GRAMMAR).args(&arguments));
    let mut script = Vec::new();
    clap_complete::generate(Shell::Zsh, &mut command, "parsestep", &mut script);
    let first_word = "{_alternative commands:command:_parsestep_commands files:grammar:_files}";
    String::from_utf8_lossy(&script)
        .replace(&format!("({GRAMMAR})"), "(*)")
        .replace(&format!("'{GRAMMAR}:' \\\n"), "")
        .replace(":: :_parsestep_commands", &format!(":: :{first_word}"))
}

/// Writes one manual page for all commands, so that there is one file to install.
pub(super) fn man() -> Result<Status> {
    let command = Cli::command().disable_help_subcommand(true);
    Output::default().write(|out| {
        let page = clap_mangen::Man::new(command.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_options_section(out)?;
        for subcommand in command.get_subcommands() {
            let name = subcommand.get_name();
            let page =
                clap_mangen::Man::new(subcommand.clone().bin_name(format!("parsestep {name}")));
            let mut sections = Vec::new();
            page.render_synopsis_section(&mut sections)?;
            page.render_options_section(&mut sections)?;
            let about = subcommand.get_about().unwrap_or_default();
            let sections = String::from_utf8_lossy(&sections).replace(".SH ", ".SS ");
            write!(out, ".SH \"PARSESTEP {}\"\n{about}.\n{sections}", name.to_uppercase())?;
        }
        let examples = command.get_after_help().unwrap_or_default().to_string();
        let examples = examples.trim_start_matches("Examples:\n").replace('-', "\\-");
        writeln!(out, ".SH EXAMPLES\n.nf\n{}\n.fi", examples.replace('\'', "\\(aq"))
    })?;
    Ok(Status::Clean)
}
