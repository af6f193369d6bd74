//! Runs the binary in a directory of its own.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_parsestep");

/// A file of the project, by its path from the top.
pub fn project(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path).display().to_string()
}

pub fn read(path: &str) -> String {
    fs::read_to_string(project(path)).unwrap().replace("\r\n", "\n")
}

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON in {self:?}"))
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Holds it to an exit status, and to words that it says on either stream.
    #[track_caller]
    pub fn says(&self, status: i32, phrases: &[&str]) {
        let all =
            format!("{} {}", self.out, self.err).split_whitespace().collect::<Vec<_>>().join(" ");
        let missing: Vec<_> = phrases.iter().filter(|phrase| !all.contains(*phrase)).collect();
        assert!(
            self.status == status && missing.is_empty(),
            "wanted {status} and {missing:?}, got {}:\n{}{}",
            self.status,
            self.out,
            self.err
        );
    }
}

pub struct Shell(TempDir);

impl Shell {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn file(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, args: &[&str]) -> Ran {
        self.feed(args, "")
    }

    pub fn feed(&self, args: &[&str], input: impl Into<Vec<u8>>) -> Ran {
        self.finish(Command::new(BINARY).args(args).write_stdin(input))
    }

    /// Runs a line of `sh`, with the binary on the path.
    #[cfg(unix)]
    pub fn script(&self, script: &str) -> Ran {
        self.finish(
            Command::new("sh").args(["-c", script]).env("PATH", path_with_binary()).write_stdin(""),
        )
    }

    fn finish(&self, command: &mut Command) -> Ran {
        let output = command.current_dir(self.0.path()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            status: output.status.code().unwrap_or(-1),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }
}

#[cfg(unix)]
pub fn path_with_binary() -> String {
    format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap())
}

pub fn run(args: &[&str]) -> Ran {
    Shell::new().run(args)
}

/// Runs with `grammar` in the file `g`.
pub fn run_on(grammar: &str, args: &[&str]) -> Ran {
    Shell::new().with("g", grammar).run(args)
}

/// The strings of a JSON list, sorted and between spaces.
pub fn set(list: &Value) -> String {
    let mut members: Vec<_> =
        list.as_array().unwrap().iter().map(|member| member.as_str().unwrap()).collect();
    members.sort();
    members.join(" ")
}
