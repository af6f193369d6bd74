//! A debugging session without a screen: a timeline, a cursor on it, and the commands that change
//! them.
//!
//! Commands go in, and the state that the panes draw comes out. At step 0, the command `Move::NextError`
//! explores the run until its first error, puts the cursor there, and adds an entry to the journal.
//!
//! A command takes effect at once, but may leave the cursor with a long way to go. The caller then
//! calls [`Session::work`] until it has arrived, or gives another command, which stops it.
//!
//! The user can give up long work at any tick, and a command must then have either no effect or an
//! entry in the journal. So a command does its long work before it changes anything, or leaves that
//! work to its journey.

mod changes;
mod choices;
mod command;
mod journal;
mod moves;
mod refusal;
mod reload;
#[cfg(test)]
pub(crate) mod tests;
mod view;

use std::sync::Arc;

pub(crate) use choices::{named, way_to};
pub(crate) use command::{Change, Command, Move, Text};
pub(crate) use journal::{Entry, Journal, Mark};
pub(crate) use refusal::Refusal;
pub(crate) use view::{Pane, Question, Selection, View, ViewCommand};

use reload::Script;

use crate::grammar::{Parser, Stored};
use crate::machine::{Event, Machine, Setup, Step};
use crate::progress;
use crate::timeline::breakpoint::Breakpoint;
use crate::timeline::travel::{Arrival, Travel};
use crate::timeline::{Record, Timeline};

/// How many intervals a command travels before it returns, and how many of them step by step. Small
/// inputs never need more.
const AT_ONCE: usize = if cfg!(test) { 2_000 } else { 48 };
const SLOW_AT_ONCE: u64 = if cfg!(test) { 2_000 } else { 4 };

/// All of a session's state but its timeline, which follows from it.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub setup: Arc<Setup>,
    pub cursor: Step,
    pub breakpoints: Vec<Breakpoint>,
    /// Whether stepping stops at the lexer's routine steps.
    pub lexer_steps: bool,
    /// The note that is on screen. It stays up until the next note.
    pub note: String,
    pub view: View,
    /// The bottom-up parser that the session was last switched from or to.
    pub last_bottom_up: Option<Parser>,
}

/// A move under way.
struct Journey {
    travel: Travel,
    /// What to say if the move's search finds nothing, in which case the cursor stays.
    if_missed: Option<&'static str>,
}

impl From<Travel> for Journey {
    fn from(travel: Travel) -> Self {
        Self { travel, if_missed: None }
    }
}

pub(crate) struct Session {
    state: State,
    timeline: Timeline,
    /// The machine at the cursor, and the step that brought it there.
    machine: Machine,
    record: Option<Record>,
    journey: Option<Journey>,
    /// The command that is waiting for its journey to end.
    unfinished: Option<Entry>,
    first: Arc<Setup>,
    journal: Journal,
    remark: Option<String>,
    script: Script,
    /// Exploring the run was given up, until the next command.
    is_resting: bool,
}

impl Session {
    pub fn new(setup: Setup) -> Self {
        let timeline = Timeline::new(setup);
        let setup = timeline.setup().clone();
        let mut session = Self {
            state: State {
                setup: setup.clone(),
                cursor: 0,
                breakpoints: Vec::new(),
                lexer_steps: true,
                note: String::new(),
                view: View::default(),
                last_bottom_up: None,
            },
            machine: timeline.machine_at(0),
            timeline,
            record: None,
            journey: None,
            unfinished: None,
            first: setup,
            journal: Journal::default(),
            remark: None,
            script: Script::Live,
            is_resting: false,
        };
        session.work_a_little();
        session
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn setup(&self) -> &Arc<Setup> {
        &self.state.setup
    }

    pub fn cursor(&self) -> Step {
        self.state.cursor
    }

    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub fn record(&self) -> Option<Record> {
        self.record
    }

    pub fn event(&self) -> Option<Event> {
        self.record.map(|record| record.event)
    }

    /// Whether a repair has taken back the parser's `step` by now.
    pub fn is_taken_back(&self, step: Step) -> bool {
        self.timeline.is_taken_back(step, self.cursor())
    }

    /// The first of the breakpoints that stop at the current step.
    pub fn breakpoint_hit(&self) -> Option<Breakpoint> {
        let event = self.event()?;
        self.state
            .breakpoints
            .iter()
            .copied()
            .find(|breakpoint| breakpoint.stops_at(&event, self.setup()))
    }

    /// The setup that the session began with, and the commands finished since.
    pub fn journal(&self) -> (&Arc<Setup>, &Journal) {
        (&self.first, &self.journal)
    }

    /// What the last command has to say. It is given only once.
    pub fn take_remark(&mut self) -> Option<String> {
        self.remark.take()
    }

    /// How far a long move has come.
    pub fn progress(&self) -> Option<Step> {
        self.journey.as_ref().map(|journey| journey.travel.progress(&self.timeline))
    }

    /// Whether a move is under way, or the run is still being explored.
    pub fn is_busy(&self) -> bool {
        self.journey.is_some() || (self.timeline.verdict().is_none() && !self.is_resting)
    }

    /// `ms` is the time since the session began.
    pub fn apply(&mut self, command: Command, ms: u64) -> Result<(), Refusal> {
        self.script = Script::Live;
        self.begin(command, ms)?;
        self.work_a_little();
        Ok(())
    }

    fn begin(&mut self, command: Command, ms: u64) -> Result<(), Refusal> {
        let is_about_the_view = command.is_about_the_view();
        if !is_about_the_view {
            self.stop();
            self.is_resting = false;
        }
        let before = self.setup().language.clone();
        let journey = self.carry_out(&command)?;
        let (old, new) = (&before.written, &self.setup().language.written);
        let is_same = Arc::ptr_eq(&old.source, &new.source) && old.guesses == new.guesses;
        let resolved = (!is_same).then(|| Arc::new(Stored::of(new)));
        let entry = Entry { ms, command, resolved, stopped: false, state: None };
        match journey {
            _ if is_about_the_view => self.journal.push(entry),
            None => self.finish(entry),
            Some(_) => (self.journey, self.unfinished) = (journey, Some(entry)),
        }
        Ok(())
    }

    /// Carries out a recorded command. One that was stopped on its way goes as far as it did then.
    pub fn repeat(&mut self, entry: &Entry) -> Result<(), Refusal> {
        self.script = Script::Recorded(entry.resolved.clone());
        self.begin(entry.command.clone(), entry.ms)?;
        if let (true, Some(mark), Some(unfinished)) =
            (entry.stopped, &entry.state, &mut self.unfinished)
        {
            unfinished.stopped = true;
            self.journey = Some(Travel::To(mark.step).into());
        }
        self.work_a_little();
        Ok(())
    }

    /// Goes back to an earlier `state`, at which the journal had `entries` entries.
    pub fn rewind(&mut self, state: State, entries: usize) {
        if !Arc::ptr_eq(&state.setup, self.setup()) {
            self.timeline = Timeline::new(Setup::clone(&state.setup));
        }
        self.journal.truncate(entries);
        (self.journey, self.unfinished) = (Some(Travel::To(state.cursor).into()), None);
        self.state = state;
        self.place(self.state.cursor);
        self.work_a_little();
    }

    /// Returns the journey that `command` leaves the cursor to make, if there is one.
    fn carry_out(&mut self, command: &Command) -> Result<Option<Journey>, Refusal> {
        let journey = match command {
            Command::Move(movement) => Some(self.journey_for(*movement)?),
            Command::Change(change) => self.change(change)?.map(Journey::from),
            Command::View(command) => {
                self.state.view.apply(*command);
                None
            }
        };
        if journey.is_some() {
            (self.state.view.selection, self.state.view.question) = (None, None);
        }
        Ok(journey)
    }

    fn work_a_little(&mut self) {
        let enough = self.timeline.effort() + SLOW_AT_ONCE;
        for _ in 0..AT_ONCE {
            if self.timeline.effort() < enough && self.is_busy() {
                self.work();
            }
        }
    }

    /// Does about one interval's work: on the move under way, or else on exploring the run.
    pub fn work(&mut self) {
        let Some(journey) = &mut self.journey else {
            self.timeline.extend();
            return;
        };
        match (journey.travel.advance(&mut self.timeline), journey.if_missed) {
            (None, _) => {}
            (Some(Arrival::Missed(_)), Some(remark)) => {
                self.remark = Some(remark.into());
                self.arrive(self.cursor());
            }
            (Some(Arrival::At(step) | Arrival::Missed(step)), _) => self.arrive(step),
        }
    }

    /// Finishes the move under way, however long that takes.
    pub fn settle(&mut self) {
        while self.journey.is_some() {
            self.work();
        }
    }

    /// Stops the move under way where it has come to.
    pub fn stop(&mut self) {
        if let Some(step) = self.progress() {
            self.unfinished.iter_mut().for_each(|entry| entry.stopped = true);
            self.arrive(step);
        }
    }

    /// After work was given up: stays where it has come to, and explores no further by itself.
    pub fn rest(&mut self) {
        self.stop();
        self.is_resting = true;
    }

    fn arrive(&mut self, step: Step) {
        self.journey = None;
        self.place(step);
        if let Some(entry) = self.unfinished.take() {
            self.finish(entry);
        }
    }

    fn finish(&mut self, entry: Entry) {
        let state = Some(Mark::of(&self.machine, self.event()));
        self.journal.push(Entry { state, ..entry });
    }

    /// Puts the cursor at `step`, or as near as the run is known.
    fn place(&mut self, step: Step) {
        // This only repeats steps that have been taken before, and giving it up would lose a command.
        (self.machine, self.record) = progress::uninterrupted(|| self.timeline.moment(step));
        self.state.cursor = self.machine.steps();
    }
}
