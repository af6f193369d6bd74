//! The line on standard error that shows how long work is getting on.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::progress::{self, Report, Watcher};

/// Work that is over sooner is not worth a word.
const PATIENCE: Duration = Duration::from_millis(500);

static IS_SHOWN: AtomicBool = AtomicBool::new(false);

struct Gauge;

pub(super) fn install() {
    if io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb") {
        progress::watch(Some(Box::new(Gauge)));
    }
}

/// Makes way for other output.
pub(super) fn clear() {
    if IS_SHOWN.swap(false, Ordering::Relaxed) {
        let _ = anstream::AutoStream::always(io::stderr()).write_all(b"\r\x1B[K");
    }
}

impl Watcher for Gauge {
    fn report(&mut self, report: Report) -> ControlFlow<()> {
        if report.elapsed > PATIENCE {
            IS_SHOWN.store(true, Ordering::Relaxed);
            let _ = anstream::AutoStream::always(io::stderr())
                .write_all(format!("\r{report}. Ctrl-C stops.\x1B[K\r").as_bytes());
        }
        ControlFlow::Continue(())
    }

    fn finish(&mut self) {
        clear();
    }
}
