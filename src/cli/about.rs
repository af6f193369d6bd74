//! The commands that describe parsestep itself: `list`, `completions` and `man`.

use anyhow::Result;
use clap::CommandFactory;

use super::Status;
use super::args::Cli;
use super::output::Output;
use crate::notation::bundled;
use crate::report::grid::{Grid, Layout};

pub(super) fn list() -> Result<Status> {
    let rows = bundled::grammars()
        .map(|grammar| vec![grammar.source.name.clone(), grammar.title.unwrap_or_default()]);
    Output::default().write(|out| Grid(rows.collect()).write(Layout::Text, out))?;
    Ok(Status::Clean)
}

pub(super) fn completions(shell: clap_complete::Shell) -> Result<Status> {
    // The generator panics if it can't write, so it is given memory to write to.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "parsestep", &mut script);
    Output::default().write(|out| out.write_all(&script))?;
    Ok(Status::Clean)
}

/// One page for all commands, so that there is one file to install.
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
