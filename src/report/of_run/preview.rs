//! What a way of recovering would do at one error, and how the parse would then end.

use super::{faults, narration};
use crate::machine::{Event, Machine, Mode, ParserRecovery, Settings, Step, Verdict};
use crate::source::plural;

/// A preview follows the run for at most this many steps, further errors and units of search.
const STEPS: Step = 40_000;
const ERRORS: u64 = 12;
const SEARCH_WORK: u64 = 6_000;
const DEEDS: usize = 3;

#[derive(Clone, Debug)]
pub(crate) struct Preview {
    pub deeds: String,
    pub ending: String,
    /// `None` if the end is too far off.
    pub verdict: Option<Verdict>,
}

/// `machine` has just reported `error`, and goes on under `settings`.
pub(crate) fn preview(machine: &Machine, error: &Event, settings: Settings) -> Preview {
    let setup = machine.setup().with(settings);
    let (mut machine, from) = (machine.under(&setup), machine.counts());
    let (mut deeds, mut latest) = (Vec::new(), *error);
    while let Some(event) = machine.run(from.steps + STEPS) {
        let counts = machine.counts();
        if event.is_error() {
            latest = event;
            if counts.errors - from.errors > ERRORS
                || counts.search_work - from.search_work > SEARCH_WORK
            {
                break;
            }
        } else if latest == *error && event.is_deed() {
            deeds.push(event);
        }
    }
    let more = machine.counts().errors - from.errors;
    let ending = match machine.verdict() {
        Some(Verdict::Rejected) if more == 0 => "rejected".into(),
        Some(Verdict::Rejected) => {
            format!(
                "rejected: new error at {}",
                setup.input.place(latest.span().unwrap_or_default().start)
            )
        }
        Some(verdict) if more == 0 => verdict.to_string(),
        Some(verdict) => format!("{verdict}, {}", plural(more as usize, "more error")),
        None if more == 0 => "goes on cleanly for now".into(),
        None => format!("goes on, {} so far", plural(more as usize, "more error")),
    };
    let told = deeds.iter().take(DEEDS).filter_map(|deed| faults::proposal(&setup, deed));
    let rest = (deeds.len() > DEEDS).then(|| format!("and {} more", deeds.len() - DEEDS));
    let deeds = match deeds.len() {
        0 if more == 0 && machine.failed_mode() == Some(Mode::Parser(ParserRecovery::Phrase)) => {
            narration::beyond_phrase(&machine)
        }
        0 if more == 0 && machine.failed_mode() == Some(Mode::Parser(ParserRecovery::Yacc)) => {
            narration::why_it_stands(&machine)
        }
        0 => "nothing it can do here".into(),
        _ => told.chain(rest).collect::<Vec<_>>().join(", "),
    };
    Preview { deeds, ending, verdict: machine.verdict() }
}
