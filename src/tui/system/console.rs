//! The terminal as the event loop sees it: frames go out, and keys, signals and saved files come in.
//! While long work holds the loop up, it goes on answering.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyModifiers};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::widgets::{Clear, Widget};
#[cfg(unix)]
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

use super::keyboard;
use super::terminal::Terminal;
use crate::progress::{self, Report};
use crate::source::Content;
use crate::tui::drawing::text;
use crate::tui::drawing::theme::{ACCENT, Look};
use crate::tui::keys;
use crate::tui::keys::Action;

enum Message {
    Terminal(io::Result<Event>),
    Received(Received),
    #[cfg(unix)]
    Signal(i32),
}

/// A message, once those that are the same on every screen have been dealt with.
pub(crate) enum Received {
    Event(Event),
    Changed(Content),
    Nothing,
    Quit,
}

/// A handle: its copies are one console.
#[derive(Clone)]
pub(crate) struct Console(Rc<RefCell<Inner>>);

struct Inner {
    /// `None` while it is given back.
    terminal: Option<Terminal>,
    look: Look,
    messages: Receiver<Message>,
    sender: Sender<Message>,
    /// Lets the reader of keys go on, which waits after the key that may hand the terminal over.
    permit: Sender<()>,
    owes_permit: bool,
    /// The events that came during long work.
    waiting: VecDeque<Received>,
    last: Buffer,
}

impl Console {
    pub fn open(look: Look) -> io::Result<Self> {
        let (sender, messages) = mpsc::channel();
        #[cfg(unix)]
        forward_signals(sender.clone())?;
        let terminal = Some(Terminal::take()?);
        let (permit, permits) = mpsc::channel();
        forward_keys(sender.clone(), permits);
        let (waiting, last, owes_permit) = Default::default();
        Ok(Self(Rc::new(
            Inner { terminal, look, messages, sender, permit, owes_permit, waiting, last }.into(),
        )))
    }

    /// A function that a thread which watches files calls when one changes.
    pub fn on_change(&self) -> impl Fn(Content) + Send + use<> {
        let sender = self.0.borrow().sender.clone();
        move |content| _ = sender.send(Message::Received(Received::Changed(content)))
    }

    /// Shows what `draw` makes, unless the user gives that up.
    pub fn draw(&self, draw: impl FnOnce(&mut Buffer) -> Option<Position>) -> io::Result<()> {
        let (columns, rows) = crossterm::terminal::size()?;
        let mut buffer = Buffer::empty(Rect::new(0, 0, columns, rows));
        let Some(cursor) = progress::cancellable(|| draw(&mut buffer)) else {
            return self
                .0
                .borrow_mut()
                .show(None, Some("Stopped. Esc closes the view that takes so long."));
        };
        self.0.borrow_mut().last = buffer;
        self.0.borrow_mut().show(cursor, None)
    }

    /// Waits for ever if there is no `timeout`.
    pub fn receive(&self, timeout: Option<Duration>) -> io::Result<Received> {
        let mut inner = self.0.borrow_mut();
        if std::mem::take(&mut inner.owes_permit) {
            let _ = inner.permit.send(());
        }
        let received = inner.waiting.pop_front().map_or_else(|| inner.receive(timeout), Ok)?;
        inner.owes_permit = matches!(&received, Received::Event(event) if may_hand_over(event));
        Ok(received)
    }

    /// Lets another program have the terminal while `work` runs.
    pub fn lend<T>(&self, work: impl FnOnce() -> T) -> io::Result<T> {
        let mut inner = self.0.borrow_mut();
        inner.terminal = None;
        let result = work();
        // The signals that its keys have made were meant for it.
        let is_ours = |message: &Message| match message {
            #[cfg(unix)]
            Message::Signal(signal) => [SIGHUP, SIGTERM].contains(signal),
            _ => true,
        };
        let kept: Vec<_> = inner.messages.try_iter().filter(is_ours).collect();
        kept.into_iter().for_each(|message| _ = inner.sender.send(message));
        inner.terminal = Some(Terminal::take()?);
        Ok(result)
    }
}

impl progress::Watcher for Console {
    fn report(&mut self, report: Report) -> ControlFlow<()> {
        let mut inner = self.0.borrow_mut();
        loop {
            match inner.receive(Some(Duration::ZERO)).unwrap_or(Received::Quit) {
                Received::Nothing => break,
                Received::Event(Event::Key(key)) if key.code == KeyCode::Esc => {
                    return ControlFlow::Break(());
                }
                Received::Quit => {
                    inner.waiting.push_front(Received::Quit);
                    return ControlFlow::Break(());
                }
                // Such a key would leave the later keys unread until the work is over.
                Received::Event(event) if may_hand_over(&event) => _ = inner.permit.send(()),
                other => inner.waiting.push_back(other),
            }
        }
        // If the terminal fails, the next frame says so.
        let _ = inner.show(None, Some(&format!("{report}. Esc stops.")));
        ControlFlow::Continue(())
    }
}

impl Inner {
    /// Shows the last frame, with `words` on its last line.
    fn show(&mut self, cursor: Option<Position>, words: Option<&str>) -> io::Result<()> {
        let Some(Terminal(terminal)) = &mut self.terminal else { return Ok(()) };
        let drawn = terminal.draw(|frame| {
            let (area, buffer) = (frame.area(), frame.buffer_mut());
            area.intersection(self.last.area)
                .positions()
                .for_each(|at| buffer[at] = self.last[at].clone());
            if let Some((words, row)) = words.zip(area.rows().next_back()) {
                Clear.render(row, buffer);
                text::put(buffer, row, &text::line(format!(" {words}"), ACCENT.bold()), 0);
            }
            self.look.apply(buffer);
            cursor.into_iter().for_each(|cursor| frame.set_cursor_position(cursor));
        });
        drawn.map(drop)
    }

    fn receive(&mut self, timeout: Option<Duration>) -> io::Result<Received> {
        let message = match timeout {
            Some(timeout) => self.messages.recv_timeout(timeout).ok(),
            None => self.messages.recv().ok(),
        };
        Ok(match message {
            None => Received::Nothing,
            Some(Message::Received(received)) => received,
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
                    self.suspend()?
                }
                event => Received::Event(event),
            },
        })
    }

    /// Stops the whole job, as the terminal would. `SIGCONT` takes the terminal again.
    #[cfg(unix)]
    fn suspend(&mut self) -> io::Result<Received> {
        use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
        // A job that leads its session has no shell above it to resume it.
        if getsid(None)? != getpgrp() {
            self.terminal = None;
            // One signal has to stop a script around us and us. If we stopped in a second step,
            // a quick `fg` could come between the two, and leave us stopped for good.
            kill_current_process_group(Signal::STOP)?;
        }
        Ok(Received::Nothing)
    }

    /// Gives the terminal back and lets the signal have its usual effect. After a stop, takes it again.
    #[cfg(unix)]
    fn obey(&mut self, signal: i32) -> io::Result<Received> {
        self.terminal = None;
        signal_hook::low_level::emulate_default_handler(signal)?;
        self.terminal = Some(Terminal::take()?);
        Ok(Received::Event(Event::FocusGained))
    }
}

fn may_hand_over(event: &Event) -> bool {
    matches!(event, Event::Key(key) if keys::action(*key, false) == Some(&Action::Open))
}

fn forward_keys(sender: Sender<Message>, permits: Receiver<()>) {
    std::thread::spawn(move || {
        for event in keyboard::events() {
            let (has_failed, waits) = (event.is_err(), event.as_ref().is_ok_and(may_hand_over));
            if sender.send(Message::Terminal(event)).is_err()
                || has_failed
                || (waits && permits.recv().is_err())
            {
                return;
            }
        }
    });
}

#[cfg(unix)]
fn forward_signals(sender: Sender<Message>) -> io::Result<()> {
    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT])?;
    let hangups = sender.clone();
    std::thread::spawn(move || {
        signals.forever().try_for_each(|signal| sender.send(Message::Signal(signal)).ok())
    });
    // A terminal that closes may send no signal, and the reader of keys takes its end for silence.
    std::thread::spawn(move || {
        let is_gone = match cfg!(target_os = "macos") {
            true => keyboard::check_until_hang_up(&io::stdout()),
            false => keyboard::wait_for_hang_up(&io::stdout()),
        };
        is_gone.then(|| hangups.send(Message::Received(Received::Quit)).ok())
    });
    Ok(())
}
