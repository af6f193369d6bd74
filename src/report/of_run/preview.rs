//! What a way of recovering would do at one error, how far that gets, and how the run ends under its mode.

use super::{faults, narration};
use crate::machine::{EditEvent, Event, Machine, Mode, ParserRecovery, Settings, Step, Verdict};
use crate::source::plural;

/// A preview follows the run for at most this many steps. It stops at an error after this many more errors or units
/// of search.
pub(crate) const STEPS: Step = 40_000;
const ERRORS: u64 = 12;
const SEARCH_WORK: u64 = 6_000;
const DEEDS: usize = 3;

/// One action at one error.
#[derive(Clone, Debug)]
pub(crate) struct Preview {
    pub deeds: String,
    /// How far the parse then gets before its next error.
    pub reach: String,
}

/// How a whole run ends.
#[derive(Clone, Debug)]
pub(crate) struct Ending {
    pub words: String,
    /// `None` if the end is too far off.
    pub verdict: Option<Verdict>,
}

/// `machine` has just reported `error`, and goes on under `settings`.
pub(crate) fn preview(machine: &Machine, error: &Event, settings: Settings) -> Preview {
    let setup = machine.setup().with(settings);
    let (mut machine, limit) = (machine.under(&setup), machine.steps() + STEPS);
    let (mut deeds, mut next_error, mut drops_all) = (Vec::new(), None, false);
    while let Some(event) = machine.run(limit) {
        if event.is_error() {
            next_error = event.span();
            break;
        }
        drops_all |= faults::gives_up_the_start(&machine, &event);
        deeds.extend(event.is_deed().then_some(event));
    }
    let reach = match (next_error, machine.verdict()) {
        (Some(next), _) => format!("to {}", setup.input.place(next.start)),
        (_, Some(Verdict::Rejected)) => "stuck".into(),
        (_, Some(_)) => "to the end".into(),
        (_, None) => "far".into(),
    };
    // Two repairs can make the same edit at different places, so one that is not at the error says where it is.
    let told = deeds.iter().take(DEEDS).filter_map(|deed| {
        let place = match *deed {
            Event::Edit(EditEvent::Insert {
                before: token, mode: ParserRecovery::Repair, ..
            })
            | Event::Edit(EditEvent::Discard { token, mode: ParserRecovery::Repair, .. })
            | Event::Edit(EditEvent::Replace { token, .. }) => {
                Some(token.span).filter(|&span| Some(span) != error.span())
            }
            _ => None,
        };
        let place = place.map(|span| format!(" at {}", setup.input.place(span.start)));
        Some(faults::proposal(&setup, deed)? + &place.unwrap_or_default())
    });
    let rest = (deeds.len() > DEEDS).then(|| format!("and {} more", deeds.len() - DEEDS));
    let failed = machine.failed_mode().filter(|_| next_error.is_none());
    let deeds = match (deeds.len(), failed) {
        (0, Some(Mode::Parser(ParserRecovery::Phrase))) => narration::beyond_phrase(&machine),
        (0, Some(Mode::Parser(ParserRecovery::Yacc))) => narration::why_it_stands(&machine),
        (0, _) => "nothing it can do here".into(),
        _ if drops_all => "pop the start symbol, drop the rest".into(),
        _ => told.chain(rest).collect::<Vec<_>>().join(", "),
    };
    Preview { deeds, reach }
}

/// How the run of `machine` ends under `settings`. It is followed at least to step `from`.
pub(crate) fn ending(machine: &Machine, from: Step, settings: Settings) -> Ending {
    let mut machine = machine.under(&machine.setup().with(settings));
    machine.run_to(from);
    let (before, mut last) = (machine.counts(), None);
    while let Some(event) = machine.run(from + STEPS) {
        let counts = machine.counts();
        last = event.span().filter(|_| event.is_error()).or(last);
        let is_costly = counts.errors - before.errors > ERRORS
            || counts.search_work - before.search_work > SEARCH_WORK;
        if event.is_error() && is_costly {
            break;
        }
    }
    let errors = plural(machine.counts().errors as usize, "error");
    let words = match (machine.verdict(), last) {
        (Some(Verdict::Rejected), Some(last)) => {
            format!("rejected at {}", machine.setup().input.place(last.start))
        }
        (Some(verdict), _) if machine.counts().errors < 2 || verdict == Verdict::Rejected => {
            verdict.to_string()
        }
        (Some(verdict), _) => format!("{verdict}, {errors}"),
        (None, _) => format!("{errors} so far"),
    };
    Ending { words, verdict: machine.verdict() }
}
