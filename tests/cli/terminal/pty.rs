//! A pseudo-terminal with a shell line running in it, and the screen that it has drawn.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::shell::{Shell, path_with_binary};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(20);

pub struct Pty {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    /// All that was written to the terminal.
    pub raw: Vec<u8>,
}

impl Pty {
    /// Runs `parsestep` with `arguments`, on 80×24.
    pub fn open(shell: &Shell, arguments: &str) -> Self {
        Self::script(&shell.path(""), &format!("exec parsestep {arguments}"))
    }

    /// The same, for a run that needs no files.
    pub fn alone(arguments: &str) -> Self {
        Self::script(Path::new("."), &format!("exec parsestep {arguments}"))
    }

    pub fn script(directory: &Path, script: &str) -> Self {
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", script]);
        command.cwd(directory);
        command.env("PATH", path_with_binary());
        command.env("TERM", "xterm-256color");
        command.env_remove("NO_COLOR");
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) =
            (pair.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 8192];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                let _ = sender.send(bytes[..count].to_vec());
            }
        });
        let (keyboard, parser) = (pair.master.take_writer().unwrap(), vt100::Parser::default());
        Self { master: pair.master, child, keyboard, output, parser, raw: Vec::new() }
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.parser.screen_mut().set_size(rows.try_into().unwrap(), cols.try_into().unwrap());
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    fn take_output(&mut self) -> bool {
        let Ok(bytes) = self.output.recv_timeout(PATIENCE) else { return false };
        self.parser.process(&bytes);
        self.raw.extend(bytes);
        true
    }

    /// Waits until the screen shows `text`.
    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        while !self.screen().contents().contains(text) {
            assert!(self.take_output(), "no {text:?} in\n{}", self.screen().contents());
        }
        self
    }

    /// Waits until `text` is written, later than the first `count` bytes.
    #[track_caller]
    pub fn writes_after(&mut self, count: usize, text: &str) -> &mut Self {
        while !String::from_utf8_lossy(&self.raw[count..]).contains(text) {
            assert!(self.take_output(), "no {text:?} after\n{}", self.screen().contents());
        }
        self
    }

    #[track_caller]
    pub fn until(&mut self, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        while !holds(self.screen()) {
            assert!(self.take_output(), "it stays at\n{}", self.screen().contents());
        }
        self
    }

    pub fn id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn signal(&mut self, name: &str) -> &mut Self {
        Shell::new().script(&format!("kill -{name} {}", self.id())).says(0, &[]);
        self
    }

    /// Waits for the end, and gives the exit status.
    pub fn ends(&mut self) -> u32 {
        while self.take_output() {}
        let _ = self.child.kill();
        self.child.wait().unwrap().exit_code()
    }

    /// The line settings, which raw mode changes.
    pub fn settings(&self) -> String {
        format!("{:?}", self.master.get_termios().unwrap().local_flags)
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            let _ = self.child.kill();
        }
    }
}
