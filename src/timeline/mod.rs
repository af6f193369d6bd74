//! A run that can be looked at in any order: checkpoints, and re-execution from the nearest one.
//!
//! A setup goes in, and the machine at any step comes out. To go back from step 5,001 to step 5,000, the
//! timeline copies the last checkpoint before that step, and runs the copy forward to it.
//!
//! The run is explored one interval at a time, so callers can stop between intervals. Nothing is
//! stored for single steps; [`history`] works them out again when asked.

pub(crate) mod breakpoint;
mod calls;
mod history;
#[cfg(test)]
mod tests;
pub(crate) mod travel;

use std::cell::Cell;
use std::sync::Arc;

pub(crate) use calls::Call;
pub(crate) use history::{Interest, Record};

use crate::machine::{Machine, Setup, Step, Verdict};

/// The most steps between two checkpoints.
#[cfg(not(test))]
const INTERVAL: Step = 8192;
/// Small, so that the inputs of tests span many intervals.
#[cfg(test)]
const INTERVAL: Step = 23;
/// An interval also ends after this much searching for repairs, which is slower to do again.
const SEARCH_WORK: u64 = 16_000;
/// Errors closer together than this fraction of their step share one mark.
const MARK_RESOLUTION: Step = 1024;

pub(crate) struct Timeline {
    setup: Arc<Setup>,
    /// The first is at step 0, and the last as far as the run has been explored. Interval `i` lies
    /// between checkpoints `i` and `i + 1`.
    checkpoints: Vec<Machine>,
    /// By interval: the least height of the stack, if the parser popped it at all.
    floors: Vec<Option<usize>>,
    marks: Vec<Step>,
    cache: history::Cache,
    effort: Cell<u64>,
}

impl Timeline {
    pub fn new(setup: Setup) -> Self {
        let first = Machine::new(setup);
        let (setup, cache) = (first.setup().clone(), history::Cache::default());
        Self {
            setup,
            checkpoints: vec![first],
            floors: Vec::new(),
            marks: Vec::new(),
            cache,
            effort: Cell::new(0),
        }
    }

    pub fn setup(&self) -> &Arc<Setup> {
        &self.setup
    }

    /// The machine as far as the run has been explored.
    pub fn frontier(&self) -> &Machine {
        &self.checkpoints[self.checkpoints.len() - 1]
    }

    pub fn known(&self) -> Step {
        self.frontier().steps()
    }

    /// `None` until the run has been explored to its end.
    pub fn verdict(&self) -> Option<Verdict> {
        self.frontier().verdict()
    }

    /// The steps of the errors, thinned out to what a bar across a screen can tell apart.
    pub fn marks(&self) -> &[Step] {
        &self.marks
    }

    /// How many intervals have been run step by step, which is slower than the fast path.
    pub fn effort(&self) -> u64 {
        self.effort.get()
    }

    /// Explores one more interval. False if the run has ended.
    pub fn extend(&mut self) -> bool {
        if self.verdict().is_some() {
            return false;
        }
        // An interval that was given up may have left marks.
        let known = self.known();
        self.marks.truncate(self.marks.partition_point(|&mark| mark <= known));
        let mut machine = self.frontier().under(&self.setup);
        let (limit, searched) = (machine.steps() + INTERVAL, machine.counts().search_work);
        while let Some(event) = machine.run(limit) {
            let step = machine.steps();
            if event.is_error()
                && self.marks.last().is_none_or(|last| step - last > step / MARK_RESOLUTION)
            {
                self.marks.push(step);
            }
            if machine.counts().search_work - searched > SEARCH_WORK {
                break;
            }
        }
        *self.effort.get_mut() +=
            u64::from(machine.counts().errors > self.frontier().counts().errors);
        self.floors.push(machine.take_floor());
        self.checkpoints.push(machine);
        true
    }

    /// Explores as far as `step`, or to the end.
    pub fn extend_to(&mut self, step: Step) {
        while self.known() < step && self.extend() {}
    }

    /// The last checkpoint at or before `step`.
    fn checkpoint(&self, step: Step) -> usize {
        self.checkpoints.partition_point(|checkpoint| checkpoint.steps() <= step) - 1
    }

    pub fn machine_at(&self, step: Step) -> Machine {
        let mut machine = self.checkpoints[self.checkpoint(step)].under(&self.setup);
        machine.run_to(step);
        machine
    }

    /// Brings `machine` to `step`, from where it stands if no checkpoint is nearer.
    pub fn bring(&self, machine: &mut Machine, step: Step) {
        let nearest = self.checkpoints[self.checkpoint(step)].steps();
        match (nearest..=step).contains(&machine.steps()) {
            true => machine.run_to(step),
            false => *machine = self.machine_at(step),
        }
    }

    /// The machine at `step`, and what that step did.
    pub fn moment(&self, step: Step) -> (Machine, Option<Record>) {
        let mut machine = self.machine_at(step.min(self.known()).saturating_sub(1));
        let record = (step > 0).then(|| Record::of(&mut machine, Machine::step)).flatten();
        (machine, record)
    }

    /// The step up to which no recovery mode makes a difference.
    pub fn before_any_error(&self) -> Step {
        let clean = self.checkpoints.partition_point(|checkpoint| checkpoint.counts().errors == 0);
        self.checkpoints[clean - 1].steps()
    }

    /// Goes over to `setup`, which has to give the same run up to `step`.
    pub fn branch(&mut self, setup: Arc<Setup>, step: Step) {
        let kept = self.checkpoint(step);
        self.checkpoints.truncate(kept + 1);
        self.floors.truncate(kept);
        let known = self.known();
        self.marks.retain(|&mark| mark <= known);
        (self.setup, self.cache) = (setup, history::Cache::default());
    }
}
