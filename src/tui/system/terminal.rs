//! Takes the terminal over, and gives it back however the program ends.

use std::io::{self, BufWriter, Stdout};
use std::mem::ManuallyDrop;

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;

/// The terminal that ratatui draws on. That is never dropped, since dropping prints to the terminal, and
/// panics if the terminal is gone.
pub(crate) struct Terminal(
    pub ManuallyDrop<ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
);

impl Terminal {
    pub fn take() -> io::Result<Self> {
        static HOOK: std::sync::Once = std::sync::Once::new();
        HOOK.call_once(|| {
            let report = std::panic::take_hook();
            // The report has to come after the screen is back, or it would vanish with it.
            std::panic::set_hook(Box::new(move |panic| {
                give_back();
                report(panic);
            }));
        });
        let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout()));
        let taken = Self(ManuallyDrop::new(ratatui::Terminal::new(backend)?));
        terminal::enable_raw_mode()?;
        execute!(
            io::stdout(),
            EnterAlternateScreen,
            terminal::Clear(terminal::ClearType::All),
            EnableMouseCapture
        )?;
        // An old Windows console lacks it, and pasting then arrives as typing.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        Ok(taken)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        give_back();
    }
}

/// Gives the terminal back. Each part of that is tried, whatever becomes of the others.
fn give_back() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        let _ = execute!(io::stdout(), DisableBracketedPaste);
        let _ = execute!(io::stdout(), DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    /// The test runs itself again in a pseudo-terminal, to panic there.
    #[test]
    fn the_terminal_comes_back_after_a_panic() {
        if std::env::var_os("PANIC_ON_THE_SCREEN").is_some() {
            let _taken = super::Terminal::take().unwrap();
            panic!("on purpose");
        }
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let settings = || format!("{:?}", pair.master.get_termios().unwrap().local_flags);
        let (before, mut command) =
            (settings(), CommandBuilder::new(std::env::current_exe().unwrap()));
        command.args(["--nocapture", "the_terminal_comes_back_after_a_panic"]);
        command.env("PANIC_ON_THE_SCREEN", "1");
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let (mut bytes, mut screen) = (Vec::new(), vt100::Parser::default());
        let _ = pair.master.try_clone_reader().unwrap().read_to_end(&mut bytes);
        screen.process(&bytes);
        assert!(!child.wait().unwrap().success() && !screen.screen().alternate_screen());
        let written = String::from_utf8_lossy(&bytes);
        assert!(written.split_once("\x1B[?1049l").unwrap().1.contains("on purpose"));
        assert_eq!(settings(), before);
    }
}
