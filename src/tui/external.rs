//! Opens the grammar or the input in the user's own editor.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::scene::Scene;
use super::watch::Files;
use super::{fixing, panes, selection};
use crate::session::Pane;
use crate::source::Content;

/// Editors that take `FILE:LINE`, with what has to come before it. The others take `+LINE FILE`.
const BY_COLON: [(&str, &str); 5] =
    [("code", "--goto"), ("codium", "--goto"), ("subl", ""), ("hx", ""), ("zed", "")];

#[derive(Debug, PartialEq)]
pub(super) struct Errand {
    path: PathBuf,
    line: usize,
}

impl Errand {
    /// The grammar at the row of a pane about it, and else the input at its place.
    pub fn new(scene: Scene, files: &Files) -> Result<Self, &'static str> {
        let (setup, grammar) = (scene.session.setup(), &scene.language().grammar);
        let is_about_rules = matches!(
            scene.session.state().view.focus,
            Pane::Grammar | Pane::Problems | Pane::Table | Pane::Stack | Pane::Descent
        );
        if let Some(path) = files
            .path(Content::Input)
            .filter(|_| !is_about_rules || files.path(Content::Grammar).is_none())
        {
            let place = scene.found.unwrap_or_else(|| panes::spot(scene.session));
            return Ok(Self { path: path.into(), line: setup.input.place(place.start).line });
        }
        let own = files
            .path(Content::Grammar)
            .ok_or("neither the grammar nor the input is a file; i edits the input")?;
        let rule = || {
            let used =
                scene.session.event().and_then(|event| event.cell(grammar)).map(|cell| cell.0);
            grammar.nonterminals[used
                .or(scene.session.machine().stack().top().symbol.nonterminal())
                .unwrap_or(grammar.start)]
            .span
        };
        let place = selection::row(scene).and_then(|row| row.written).unwrap_or_else(rule);
        Ok(match fixing::is_fixed(grammar) {
            true => Self { path: own.into(), line: 1 },
            false => Self {
                path: grammar.source.name_at(place.start).into(),
                line: grammar.source.place(place.start).line,
            },
        })
    }

    /// Runs the editor, and waits for it.
    pub fn run(&self) -> Result<(), String> {
        let named = ["VISUAL", "EDITOR"]
            .into_iter()
            .find_map(|name| std::env::var(name).ok().filter(|own| !own.trim().is_empty()));
        let editor = named.unwrap_or(if cfg!(windows) { "notepad" } else { "vi" }.into());
        match self.command(&editor).and_then(|mut command| command.status()) {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => {
                Err(format!("{editor} ended with {status}; $EDITOR names the editor to run"))
            }
            Err(error) => {
                Err(format!("can't run {editor}: {error}; $EDITOR names the editor to run"))
            }
        }
    }

    fn command(&self, editor: &str) -> io::Result<Command> {
        let program = editor.split_whitespace().next().unwrap_or_default();
        // Made absolute, a file's name can't be taken for an option.
        let mut path = std::path::absolute(&self.path)?.into_os_string();
        let mut command = if cfg!(unix) {
            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("{editor} \"$@\""), "sh"]);
            std::fs::File::open("/dev/tty").into_iter().for_each(|keys| _ = shell.stdin(keys));
            shell
        } else {
            let mut command = Command::new(program);
            command.args(editor.split_whitespace().skip(1));
            command
        };
        match BY_COLON.iter().find(|own| Path::new(program).file_stem() == Some(own.0.as_ref())) {
            Some((_, flag)) => {
                path.push(format!(":{}", self.line));
                command.args((!flag.is_empty()).then_some(flag));
            }
            None => _ = command.args((program != "notepad").then(|| format!("+{}", self.line))),
        }
        command.arg(path);
        Ok(command)
    }
}
