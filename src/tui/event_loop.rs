//! The event loop. It sleeps until there is a key, a signal, a saved file or a step due, and does
//! long work in slices between them.

use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers, MouseEventKind};
use ratatui::Frame;

use super::debugger::{Debugger, Exit};
use super::start::{Choice, Start};
use super::terminal::Terminal;
use super::theme::Look;
use super::watch::Role;

/// The longest that work keeps a key waiting.
const SLICE: Duration = Duration::from_millis(4);
/// How often the progress of long work is drawn.
const PROGRESS: Duration = Duration::from_millis(80);

pub(crate) enum Screen {
    Start(Start),
    Debugger(Box<Debugger>),
}

enum Message {
    Terminal(io::Result<Event>),
    Changed(Role),
    #[cfg(unix)]
    Signal(i32),
}

/// Returns what is left to say once the screen is gone.
pub(crate) fn run(first: Screen, look: Look) -> io::Result<Option<String>> {
    let (sender, messages) = mpsc::channel();
    #[cfg(unix)]
    forward_signals(sender.clone())?;
    let mut driver = Driver { terminal: Some(Terminal::take()?), look, messages, sender };
    forward_keys(driver.sender.clone());
    let (mut start, mut debugger) = match first {
        Screen::Start(start) => (Some(start), None),
        Screen::Debugger(debugger) => (None, Some(debugger)),
    };
    loop {
        if let Some(mut debugger) = debugger.take() {
            let exit = driver.debug(&mut debugger);
            debugger.session.stop();
            debugger.catch_up();
            if exit? == Exit::Quit {
                return Ok(debugger.recording_failure);
            }
        }
        match driver
            .choose(start.get_or_insert_with(|| Start::new(Default::default(), look.ascii)))?
        {
            Choice::Open(chosen) => debugger = Some(chosen),
            Choice::Quit => return Ok(None),
        }
    }
}

fn forward_keys(sender: Sender<Message>) {
    std::thread::spawn(move || {
        loop {
            let event = event::read();
            let is_noise = match &event {
                Ok(Event::Key(key)) => key.kind == KeyEventKind::Release,
                Ok(Event::Mouse(mouse)) => {
                    matches!(mouse.kind, MouseEventKind::Moved | MouseEventKind::Up(_))
                }
                _ => false,
            };
            let has_failed = event.is_err();
            if (!is_noise && sender.send(Message::Terminal(event)).is_err()) || has_failed {
                return;
            }
        }
    });
}

#[cfg(unix)]
fn forward_signals(sender: Sender<Message>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    std::thread::spawn(move || {
        signals.forever().try_for_each(|signal| sender.send(Message::Signal(signal)).ok())
    });
    Ok(())
}

struct Driver {
    /// `None` only while a signal is being obeyed.
    terminal: Option<Terminal>,
    look: Look,
    messages: Receiver<Message>,
    sender: Sender<Message>,
}

/// A message, once those that are the same on every screen have been dealt with.
enum Received {
    Event(Event),
    Changed(Role),
    Nothing,
    Quit,
}

impl Driver {
    fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        let Some(Terminal(terminal)) = &mut self.terminal else { return Ok(()) };
        let drawn = terminal.draw(|frame| {
            draw(frame);
            self.look.apply(frame.buffer_mut());
        });
        drawn.map(drop)
    }

    /// Waits for ever if there is no `timeout`.
    fn receive(&mut self, timeout: Option<Duration>) -> io::Result<Received> {
        let message = match timeout {
            Some(timeout) => self.messages.recv_timeout(timeout).ok(),
            None => self.messages.recv().ok(),
        };
        Ok(match message {
            None => Received::Nothing,
            Some(Message::Changed(role)) => Received::Changed(role),
            #[cfg(unix)]
            Some(Message::Signal(signal)) => self.obey(signal)?,
            Some(Message::Terminal(event)) => match event? {
                Event::Key(key)
                    if key.modifiers == KeyModifiers::CONTROL && key.code == KeyCode::Char('c') =>
                {
                    Received::Quit
                }
                #[cfg(unix)]
                Event::Key(key)
                    if key.modifiers == KeyModifiers::CONTROL && key.code == KeyCode::Char('z') =>
                {
                    self.obey(signal_hook::consts::SIGTSTP)?
                }
                event => Received::Event(event),
            },
        })
    }

    /// Gives the terminal back and lets the signal have its usual effect. Only a stop returns.
    #[cfg(unix)]
    fn obey(&mut self, signal: i32) -> io::Result<Received> {
        self.terminal = None;
        signal_hook::low_level::emulate_default_handler(signal)?;
        self.terminal = Some(Terminal::take()?);
        Ok(Received::Event(Event::FocusGained))
    }

    fn choose(&mut self, start: &mut Start) -> io::Result<Choice> {
        loop {
            self.draw(|frame| start.draw(frame))?;
            let choice = match self.receive(None)? {
                Received::Event(event) => start.handle(&event),
                Received::Quit => Some(Choice::Quit),
                _ => None,
            };
            if let Some(choice) = choice {
                return Ok(choice);
            }
        }
    }

    fn debug(&mut self, debugger: &mut Debugger) -> io::Result<Exit> {
        let (opened, sender) = (Instant::now(), self.sender.clone());
        let watcher = debugger.files.watch(move |role| _ = sender.send(Message::Changed(role)));
        if let Err(error) = &watcher {
            debugger.complain(format!("saved files will not be reloaded: {error}"));
        }
        loop {
            self.draw(|frame| debugger.draw(frame))?;
            let (drawn, is_pending) = (Instant::now(), debugger.derived.take_pending());
            let mut is_stale = false;
            loop {
                let has_work = debugger.has_work();
                let due =
                    [debugger.playback.due(), debugger.files.due()].into_iter().flatten().min();
                let timeout = due.map(|due| due.saturating_sub(opened.elapsed()));
                let timeout = timeout.into_iter().chain(is_pending.then_some(PROGRESS)).min();
                let received = self.receive(if has_work || is_stale {
                    Some(Duration::ZERO)
                } else {
                    timeout
                })?;
                debugger.now = opened.elapsed();
                match received {
                    Received::Quit => return Ok(Exit::Quit),
                    Received::Changed(role) => debugger.files.changed(role, debugger.now),
                    Received::Event(event) => {
                        debugger.handle(&event);
                        is_stale = true;
                    }
                    Received::Nothing if is_stale => break,
                    Received::Nothing => {
                        let was_moving = debugger.session.progress().is_some();
                        debugger.work(SLICE);
                        let has_arrived = was_moving && debugger.session.progress().is_none();
                        is_stale = !debugger.has_work()
                            || has_arrived
                            || due.is_some_and(|due| due <= debugger.now && !was_moving);
                    }
                }
                if let Some(exit) = debugger.exit {
                    return Ok(exit);
                }
                if drawn.elapsed() > PROGRESS {
                    break;
                }
            }
        }
    }
}

impl Debugger {
    pub(super) fn has_work(&self) -> bool {
        self.session.is_busy() || self.playback.is_winding()
    }

    /// Does what is due, and then about `slice` of long work.
    pub(super) fn work(&mut self, slice: Duration) {
        let began = Instant::now();
        self.reload_what_is_due();
        self.tick();
        while self.has_work() && began.elapsed() < slice {
            let was_moving = self.session.progress().is_some();
            self.session.work();
            self.tick();
            if was_moving && self.session.progress().is_none() {
                break;
            }
        }
        self.catch_up();
    }
}
