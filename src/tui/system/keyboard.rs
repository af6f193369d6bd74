//! What comes in from the terminal, with the differences between systems evened out.

use std::io;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEventKind, MouseEventKind};

/// On Windows, crossterm reports a paste as the keys that would type it.
const PASTES_AS_KEYS: bool = cfg!(windows);
/// Keys that follow each other as fast as this were not typed by hand.
const BURST_GAP: Duration = Duration::from_millis(2);

/// The terminal's events, for ever, without those that nothing here reacts to.
pub(crate) fn events() -> impl Iterator<Item = io::Result<Event>> {
    std::iter::repeat_with(burst).flat_map(|burst| match burst {
        Ok(events) => as_paste(events).into_iter().map(Ok).collect(),
        Err(error) => vec![Err(error)],
    })
}

/// Waits for an event, and where a paste comes as keys, takes those that follow at once.
fn burst() -> io::Result<Vec<Event>> {
    let mut events = vec![event::read()?];
    while PASTES_AS_KEYS && matches!(events.last(), Some(Event::Key(_))) && event::poll(BURST_GAP)?
    {
        events.push(event::read()?);
    }
    events.retain(|event| match event {
        Event::Key(key) => key.kind != KeyEventKind::Release,
        Event::Mouse(mouse) => !matches!(mouse.kind, MouseEventKind::Moved | MouseEventKind::Up(_)),
        _ => true,
    });
    Ok(events)
}

/// A burst of text with several lines becomes one paste. As keys, its first line end would run the
/// input, and its second line would be taken for commands.
fn as_paste(burst: Vec<Event>) -> Vec<Event> {
    let typed = |event: &Event| match event.as_key_event()?.code {
        KeyCode::Enter => Some('\n'),
        KeyCode::Tab => Some('\t'),
        code => code.as_char(),
    };
    match burst.iter().map(typed).collect::<Option<String>>() {
        Some(text) if text.trim_end().contains('\n') => vec![Event::Paste(text)],
        _ => burst,
    }
}

/// Sleeps until the terminal is closed. False if that can't be waited for.
#[cfg(unix)]
pub(crate) fn wait_for_hang_up(terminal: &impl std::os::fd::AsFd) -> bool {
    use rustix::event::{PollFd, PollFlags, poll};
    let mut watched = [PollFd::new(terminal, PollFlags::empty())];
    while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
    watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR)
}

/// Waits for a hang-up on macOS, whose `poll` does not report one. A closed terminal stops being a
/// terminal.
#[cfg(unix)]
pub(crate) fn check_until_hang_up(terminal: &impl io::IsTerminal) -> bool {
    while terminal.is_terminal() {
        std::thread::sleep(Duration::from_millis(250));
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys(text: &str) -> Vec<Event> {
        let code = |typed| if typed == '\n' { KeyCode::Enter } else { KeyCode::Char(typed) };
        text.chars().map(|typed| Event::Key(code(typed).into())).collect()
    }

    #[test]
    fn a_burst_of_several_lines_is_a_paste_and_one_line_stays_keys() {
        assert_eq!(as_paste(keys("a +\nq\n")), [Event::Paste("a +\nq\n".into())]);
        assert_eq!(as_paste(keys("a + b\n")), keys("a + b\n"));
    }

    #[cfg(unix)]
    #[test]
    fn checking_a_terminal_ends_once_it_is_closed() {
        let pair = portable_pty::native_pty_system().openpty(Default::default()).unwrap();
        let mut options = std::fs::File::options();
        let no_control = rustix::fs::OFlags::NOCTTY.bits() as i32;
        std::os::unix::fs::OpenOptionsExt::custom_flags(options.read(true), no_control);
        let terminal = options.open(pair.master.tty_name().unwrap()).unwrap();
        assert!(io::IsTerminal::is_terminal(&terminal));
        let checker = std::thread::spawn(move || check_until_hang_up(&terminal));
        drop(pair);
        assert!(checker.join().unwrap());
    }
}
