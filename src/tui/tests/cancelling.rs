//! Whatever is given up, and at whichever moment, the recording of the session verifies.

use std::ops::ControlFlow;
use std::time::Duration;

use proptest::prelude::*;

use super::{SMALL, drawn, key};
use crate::progress::{self, Report, Watcher};
use crate::recording;
use crate::session::Session;
use crate::session::tests::any_command;
use crate::testing::{any_setup, seeded};
use crate::tui::{Debugger, Files};

/// Stands for a user who presses Esc at each tick of long work after this many.
struct Impatient(usize);

impl Watcher for Impatient {
    fn report(&mut self, _: Report) -> ControlFlow<()> {
        match self.0.checked_sub(1) {
            Some(left) => self.0 = left,
            None => return ControlFlow::Break(()),
        }
        ControlFlow::Continue(())
    }

    fn period(&self) -> Duration {
        Duration::ZERO
    }
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn keys_with_esc_among_them_leave_a_recording_that_verifies(
        setup in any_setup(),
        turns in prop::collection::vec(
            (
                prop::sample::select("KKKggGGeelnhxWF356\x1b".chars().collect::<Vec<_>>()),
                prop::option::weighted(0.3, any_command()),
                prop_oneof![0..3_usize, 0..30_usize, Just(usize::MAX)],
            ),
            1..25,
        ),
    ) {
        let mut debugger = Debugger::new(Session::new(setup), Files::default(), None);
        for (pressed, command, patience) in turns {
            progress::watch(Some(Box::new(Impatient(patience))));
            debugger.attempt(|debugger| match command {
                Some(command) => _ = debugger.command(command),
                None => debugger.handle(&key(pressed)),
            });
            debugger.attempt(|debugger| debugger.work(Duration::ZERO));
            progress::cancellable(|| drawn(SMALL, |buffer| debugger.draw(buffer)));
        }
        debugger.close();
        progress::watch(None);
        let mut bytes = Vec::new();
        recording::write(debugger.session(), 0, &mut bytes).unwrap();
        let replayed = recording::verify(recording::read(&bytes, false).unwrap()).unwrap();
        let live = debugger.session();
        prop_assert_eq!(replayed.setup().language.options, live.setup().language.options);
        prop_assert_eq!(&replayed.setup().settings, &live.setup().settings);
        prop_assert!(replayed.machine() == live.machine());
    }
}
