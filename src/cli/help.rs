//! The top-level help, with the commands in groups.

use std::fmt::Write;

use clap::CommandFactory;
use clap::builder::StyledStr;

use super::args::Cli;

const GROUPS: [(&str, &[&str]); 4] = [
    ("Run an input", &["parse", "compare", "tokens", "replay"]),
    ("Work on a grammar", &["check", "why", "fix", "generate", "automaton"]),
    ("Try its language", &["test", "diff", "sample"]),
    ("About parsestep", &["list", "completions", "man"]),
];

/// The debugger's options that are named on one line, since few runs need them.
const SELDOM: [&str; 12] = [
    "tokens",
    "auto",
    "start",
    "notation",
    "scanner",
    "lib",
    "assume",
    "ignore_case",
    "encoding",
    "ascii",
    "conflict",
    "force",
];

pub(super) fn command() -> clap::Command {
    let command = Cli::command();
    let (heading, literal) =
        (*command.get_styles().get_header(), *command.get_styles().get_literal());
    let mut template = StyledStr::from("{about}\n\n{usage-heading} {usage}\n");
    for (title, names) in GROUPS {
        let _ = writeln!(template, "\n{heading}{title}:{heading:#}");
        for subcommand in names.iter().filter_map(|name| command.find_subcommand(name)) {
            let _ = writeln!(
                template,
                "  {literal}{:<13}{literal:#}{}",
                subcommand.get_name(),
                subcommand.get_about().unwrap_or_default()
            );
        }
    }
    let more = SELDOM.map(|name| format!("--{}", name.replace('_', "-")));
    let more = more.chunks(7).map(|line| line.join(" ")).collect::<Vec<_>>().join("\n       ");
    let _ = write!(
        template,
        "\n{heading}The debugger's options:{heading:#}\n{{options}}\n  Also {more}{{after-help}}"
    );
    let terse = |argument: clap::Arg| {
        let is_seldom = SELDOM.contains(&argument.get_id().as_str());
        argument.hide(is_seldom)
    };
    command.mut_args(terse).help_template(template).override_usage("parsestep [GRAMMAR [FILE]] [OPTIONS]    open the debugger\n       parsestep COMMAND ...                   each has its own --help")
}
