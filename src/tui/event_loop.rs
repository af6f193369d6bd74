//! The event loop. It sleeps until there is a key, a signal, a saved file or a step due, and does
//! long work in slices between them.

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use notify::RecommendedWatcher;

use super::components::stepper::Stepper;
use super::debugger::{Debugger, Request};
use super::drawing::theme::Look;
use super::intent::Reply;
use super::start::{Choice, Start};
use super::system::console::{Console, Received};
use crate::progress;
use crate::source::Content;

/// The longest that work keeps a key waiting.
const SLICE: Duration = Duration::from_millis(4);
/// How often the progress of long work is drawn.
const PROGRESS: Duration = Duration::from_millis(80);

pub(crate) enum Screen {
    Start(Box<Start>),
    Debugger(Box<Debugger>),
    Stepper(Box<Stepper>),
}

/// Returns what is left to say once the screen is gone.
pub(crate) fn run(first: Screen, look: Look) -> io::Result<Option<String>> {
    let console = Console::open(look)?;
    let before = progress::watch(Some(Box::new(console.clone())));
    let last_words = alternate(&console, first, look);
    progress::watch(before);
    last_words
}

/// Goes between the start screen and the debugger.
fn alternate(console: &Console, first: Screen, look: Look) -> io::Result<Option<String>> {
    let (mut start, mut debugger) = match first {
        Screen::Start(start) => (Some(*start), None),
        Screen::Debugger(debugger) => (None, Some(debugger)),
        Screen::Stepper(mut stepper) => return step(console, &mut stepper).map(|()| None),
    };
    loop {
        if let Some(mut debugger) = debugger.take() {
            let request = debug(console, &mut debugger);
            let last_words = debugger.close();
            if request? == Request::Quit {
                return Ok(last_words);
            }
            start
                .get_or_insert_with(|| {
                    Start::new(Default::default(), look.ascii).beside(Path::new("."))
                })
                .keep(debugger);
        }
        match start.as_mut().map_or(Ok(Choice::Quit), |start| choose(console, start))? {
            Choice::Open(chosen) => debugger = Some(chosen),
            Choice::Quit => return Ok(None),
        }
    }
}

fn choose(console: &Console, start: &mut Start) -> io::Result<Choice> {
    loop {
        console.draw(|buffer| {
            start.draw(buffer);
            None
        })?;
        let choice = match console.receive(None)? {
            Received::Event(event) => progress::cancellable(|| start.handle(&event)).flatten(),
            Received::Quit => Some(Choice::Quit),
            _ => None,
        };
        if let Some(choice) = choice {
            return Ok(choice);
        }
    }
}

fn step(console: &Console, stepper: &mut Stepper) -> io::Result<()> {
    loop {
        console.draw(|buffer| stepper.draw(buffer))?;
        let reply = match console.receive(None)? {
            Received::Event(event) => progress::cancellable(|| stepper.handle(&event)),
            Received::Quit => Some(Reply::Close),
            _ => None,
        };
        if matches!(reply, Some(Reply::Close)) {
            return Ok(());
        }
    }
}

fn watch(console: &Console, debugger: &mut Debugger) -> Option<RecommendedWatcher> {
    let watcher = debugger.files().watch(console.on_change());
    watcher
        .map_err(|error| debugger.complain(format!("saved files will not be reloaded: {error}")))
        .ok()?
}

fn debug(console: &Console, debugger: &mut Debugger) -> io::Result<Request> {
    // A debugger that is opened again goes on with its clock, and may have missed a save.
    let opened = Instant::now().checked_sub(debugger.time()).unwrap_or_else(Instant::now);
    let mut _watcher = watch(console, debugger);
    if !debugger.time().is_zero() {
        [Content::Grammar, Content::Input]
            .into_iter()
            .for_each(|content| debugger.files().changed(content, Duration::ZERO));
    }
    loop {
        console.draw(|buffer| debugger.draw(buffer))?;
        let (drawn, is_pending, mut is_stale) = (Instant::now(), debugger.take_pending(), false);
        loop {
            let due = debugger.due();
            let timeout = due.map(|due| due.saturating_sub(opened.elapsed()));
            let timeout = timeout.into_iter().chain(is_pending.then_some(PROGRESS)).min();
            let received = console.receive(if debugger.has_work() || is_stale {
                Some(Duration::ZERO)
            } else {
                timeout
            })?;
            let now = opened.elapsed();
            debugger.set_time(now);
            match received {
                Received::Quit => return Ok(Request::Quit),
                Received::Changed(content) => debugger.files().changed(content, now),
                Received::Event(event) => {
                    debugger.attempt(|debugger| debugger.handle(&event));
                    is_stale = true;
                }
                Received::Nothing if is_stale => break,
                Received::Nothing => {
                    if debugger.files().due().is_some_and(|due| due <= now) {
                        _watcher = watch(console, debugger);
                    }
                    let was_moving = debugger.is_moving();
                    debugger.attempt(|debugger| debugger.work(SLICE));
                    is_stale = !debugger.has_work()
                        || (was_moving && !debugger.is_moving())
                        || due.is_some_and(|due| due <= now && !was_moving);
                }
            }
            match debugger.take_request() {
                Some(Request::Edit(errand)) => {
                    console.lend(|| errand.run())?.unwrap_or_else(|why| debugger.complain(why))
                }
                Some(request) => return Ok(request),
                None => {}
            }
            if drawn.elapsed() > PROGRESS {
                break;
            }
        }
    }
}
