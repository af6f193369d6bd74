//! Opens the grammar or the input in the user's own editor.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::session::Pane;
use crate::source::Content;
use crate::tui::files::fixing;
use crate::tui::files::watch::Files;
use crate::tui::input::selection;
use crate::tui::panes;
use crate::tui::scene::Scene;

/// Editors that take `FILE:LINE`, with what has to come before it. The others take `+LINE FILE`.
const BY_COLON: [(&str, &str); 5] =
    [("code", "--goto"), ("codium", "--goto"), ("subl", ""), ("hx", ""), ("zed", "")];

#[derive(Debug, PartialEq)]
pub(crate) struct Errand {
    path: PathBuf,
    line: usize,
}

impl Errand {
    /// The grammar at the row of a pane about it, and else the input at its place.
    pub fn new(scene: Scene, files: &Files) -> Result<Self, &'static str> {
        let (setup, grammar) = (scene.session.setup(), &scene.language().grammar);
        let is_about_rules = matches!(
            scene.session.state().view.focus,
            Pane::Grammar
                | Pane::Source
                | Pane::Problems
                | Pane::Table
                | Pane::Stack
                | Pane::Descent
        );
        if let Some(path) = files
            .path(Content::Input)
            .filter(|_| !is_about_rules || files.path(Content::Grammar).is_none())
        {
            let place = scene.found.unwrap_or_else(|| panes::spot(scene.session));
            return Ok(Self { path: path.into(), line: setup.input.place(place.start).line });
        }
        let grammar_file = files
            .path(Content::Grammar)
            .ok_or("neither the grammar nor the input is a file; i edits the input")?;
        let rule = || {
            let used =
                scene.session.event().and_then(|event| event.cell(grammar)).map(|cell| cell.0);
            grammar.nonterminals[used
                .or(scene.session.machine().top().symbol.nonterminal())
                .unwrap_or(grammar.start)]
            .span
        };
        let place = selection::row(scene).and_then(|row| row.written).unwrap_or_else(rule);
        Ok(match fixing::is_fixed(grammar) {
            true => Self { path: grammar_file.into(), line: 1 },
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
            .find_map(|name| std::env::var(name).ok().filter(|value| !value.trim().is_empty()));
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
        let (program, arguments) = split(editor, |name| locate(name).is_some());
        // Made absolute, a file's name can't be taken for an option.
        let mut path = std::path::absolute(&self.path)?.into_os_string();
        let mut command = if cfg!(unix) {
            let mut shell = Command::new("sh");
            // A path with spaces that has no quotes is one word all the same.
            match program.contains(' ') && editor.trim_start().starts_with(program) {
                true => shell.args(["-c", &format!("\"$0\" {arguments} \"$@\""), program]),
                false => shell.args(["-c", &format!("{editor} \"$@\""), "sh"]),
            };
            std::fs::File::open("/dev/tty").into_iter().for_each(|keys| _ = shell.stdin(keys));
            shell
        } else {
            let mut command = Command::new(locate(program).unwrap_or(program.into()));
            command.args(arguments.split_whitespace());
            command
        };
        match BY_COLON
            .iter()
            .find(|&&(editor, _)| Path::new(program).file_stem() == Some(editor.as_ref()))
        {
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

/// The file that runs for `program`. On Windows, `code` is `code.cmd`, which `Command` does not look for.
#[cfg(windows)]
fn locate(program: &str) -> Option<PathBuf> {
    which::which(program).ok()
}

#[cfg(not(windows))]
fn locate(program: &str) -> Option<PathBuf> {
    Some(PathBuf::from(program)).filter(|path| path.is_file())
}

/// The program that `editor` names, and its arguments. The program is what stands in quotes, or else
/// the fewest words that name one, as in `C:\Program Files\Vim\gvim.exe -f`.
fn split(editor: &str, is_program: impl Fn(&str) -> bool) -> (&str, &str) {
    let editor = editor.trim();
    let quoted = |quote| editor.strip_prefix(quote)?.split_once(quote);
    let mut ends = editor.match_indices(' ').map(|space| space.0).chain([editor.len()]);
    let first_word = ends.clone().next().unwrap_or(0);
    quoted('"').or_else(|| quoted('\'')).unwrap_or_else(|| {
        editor.split_at(ends.find(|&end| is_program(&editor[..end])).unwrap_or(first_word))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_editor_may_have_spaces_in_its_path_with_or_without_quotes() {
        let path = r"C:\Program Files\Code\code";
        let is_program = |name: &str| name == path;
        assert_eq!(split(&format!("{path} --wait"), is_program), (path, " --wait"));
        assert_eq!(split(&format!("\"{path}\" -w"), |_| false), (path, " -w"));
        assert_eq!(split("emacs -nw", is_program), ("emacs", " -nw"));
    }
}
