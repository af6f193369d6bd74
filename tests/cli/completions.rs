//! The completion script, in a real zsh. It is ignored by default, and `.ci/run` runs it.

use crate::shell::Shell;
use crate::terminal::pty::Pty;

#[test]
#[ignore = "needs zsh"]
fn zsh_offers_the_options_of_the_command_that_was_typed() {
    let start = "autoload -U compinit; fpath=($PWD $fpath); compinit -u -D; PS1='ready> '";
    let shell = Shell::new().with(".zshrc", start).with("sums.bnf", "");
    shell.script("parsestep completions zsh > _parsestep").says(0, &[]);
    for (typed, completed) in [
        ("check expr --prod", "--productions"),
        ("parse expr in --sho", "--show"),
        ("expr --brea", "--break"),
        ("expr in --reco", "--record"),
        ("gene", "generate"),
        ("sums", "sums.bnf"),
    ] {
        let mut pty = Pty::script(&shell.path(""), "ZDOTDIR=. exec zsh -d -i");
        pty.sees("ready>").press(&format!("parsestep {typed}\t")).sees(completed);
    }
}
