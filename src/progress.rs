//! Long work tells how it is getting on, and can be given up.
//!
//! Work opens a [`Stage`] and calls [`tick`] as it goes. Whoever watches the thread is told a few
//! times a second, and may stop the work. It then unwinds to [`cancellable`], as the queries of
//! Salsa do, so that no result is ever cut short. A thread that nobody watches only runs.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

/// How often a watcher is told, and so how long a request to stop may wait.
const PERIOD: Duration = Duration::from_millis(80);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Report {
    /// What is being done, such as "Looking ahead".
    pub what: &'static str,
    pub percent: Option<u8>,
    pub elapsed: Duration,
}

impl std::fmt::Display for Report {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}, {:.1} s", self.what, self.elapsed.as_secs_f32())?;
        self.percent.map_or(Ok(()), |percent| write!(f, ", {percent}%"))
    }
}

pub(crate) trait Watcher {
    /// `Break` stops the work.
    fn report(&mut self, report: Report) -> ControlFlow<()>;
    /// How long the work may go on between two reports.
    fn period(&self) -> Duration {
        PERIOD
    }

    /// The work that was reported is over.
    fn finish(&mut self) {}
}

struct Work {
    /// What the outermost stage is doing.
    what: Option<&'static str>,
    reads_input: bool,
    percent: Option<u8>,
    began: Instant,
    /// When the watcher is next told.
    due: Instant,
    period: Duration,
    was_reported: bool,
}

thread_local! {
    static WATCHER: RefCell<Option<Box<dyn Watcher>>> = const { RefCell::new(None) };
    static WORK: RefCell<Option<Work>> = const { RefCell::new(None) };
}

/// Has `watcher` watch this thread, and gives the one that did.
pub(crate) fn watch(watcher: Option<Box<dyn Watcher>>) -> Option<Box<dyn Watcher>> {
    WATCHER.replace(watcher)
}

/// A piece of work, until it is dropped. One within another counts as a part of that.
pub(crate) struct Stage {
    opens: bool,
    names: bool,
}

pub(crate) fn stage(what: &'static str) -> Stage {
    open(Some(what), false)
}

/// A stage that is as far as it has come in the input.
pub(crate) fn pass(what: &'static str) -> Stage {
    open(Some(what), true)
}

fn open(what: Option<&'static str>, reads_input: bool) -> Stage {
    WORK.with_borrow_mut(|work| match work {
        Some(Work { what: Some(_), .. }) => Stage { opens: false, names: false },
        Some(work) => {
            (work.what, work.reads_input, work.percent) = (what, reads_input, None);
            Stage { opens: false, names: true }
        }
        None => {
            let period = WATCHER.with_borrow(|watcher| Some(watcher.as_ref()?.period()));
            *work = period.map(|period| {
                let began = Instant::now();
                let due = began + period;
                Work { what, reads_input, percent: None, began, due, period, was_reported: false }
            });
            Stage { opens: true, names: false }
        }
    })
}

impl Drop for Stage {
    fn drop(&mut self) {
        if self.names {
            WORK.with_borrow_mut(|work| work.iter_mut().for_each(|work| work.what = None));
        } else if self.opens && WORK.take().is_some_and(|work| work.was_reported) {
            WATCHER
                .with_borrow_mut(|watcher| watcher.iter_mut().for_each(|watcher| watcher.finish()));
        }
    }
}

/// Ticks, with `done` bytes of an input of `all` behind it.
pub(crate) fn reach(done: usize, all: usize) {
    WORK.with_borrow_mut(|work| {
        let work = work.as_mut().filter(|work| work.reads_input)?;
        work.percent.replace((done.min(all) as u64 * 100 / all.max(1) as u64) as u8)
    });
    tick();
}

/// The payload of the unwinding by which work is given up.
struct Cancelled;

/// Reports progress, and gives the work up if the user asks. It reads the clock, so a tight loop calls it
/// only now and then.
pub(crate) fn tick() {
    let report = WORK.with_borrow_mut(|work| {
        let (work, now) = (work.as_mut()?, Instant::now());
        (now >= work.due).then(|| {
            (work.due, work.was_reported) = (now + work.period, true);
            Report {
                what: work.what.unwrap_or("Running"),
                percent: work.percent,
                elapsed: now - work.began,
            }
        })
    });
    let told = |report| WATCHER.with_borrow_mut(|watcher| Some(watcher.as_mut()?.report(report)));
    if report.and_then(told).is_some_and(|flow| flow.is_break()) {
        panic::resume_unwind(Box::new(Cancelled));
    }
}

/// `None` if `work` was stopped. It has to leave what it changes in order at each tick.
pub(crate) fn cancellable<T>(work: impl FnOnce() -> T) -> Option<T> {
    let _stage = open(None, true);
    match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(result) => Some(result),
        Err(cause) if cause.is::<Cancelled>() => None,
        Err(cause) => panic::resume_unwind(cause),
    }
}

/// Does `work` with nobody watching, so that it can't be stopped. It has to be short.
pub(crate) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let watcher = watch(None);
    let result = work();
    watch(watcher);
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Impatient(std::sync::mpsc::Sender<Report>);

    impl Watcher for Impatient {
        fn report(&mut self, report: Report) -> ControlFlow<()> {
            self.0.send(report).unwrap();
            ControlFlow::Break(())
        }
    }

    #[test]
    fn endless_work_is_reported_under_its_outermost_name_and_stopped() {
        let (sender, reports) = std::sync::mpsc::channel();
        watch(Some(Box::new(Impatient(sender))));
        let stopped = cancellable(|| {
            let _outer = pass("Outer");
            loop {
                let _inner = stage("Inner");
                reach(1, 4);
            }
        });
        let report = reports.recv().unwrap();
        assert!(stopped.is_none());
        assert_eq!((report.what, report.percent), ("Outer", Some(25)));
        assert_eq!(cancellable(|| stage("Next").names), Some(true));
    }
}
