//! Gets an input ready to be run, and starts a machine on it.

use std::sync::Arc;

use super::{Event, Language, Machine, Settings, Setup, Step, Verdict};
use crate::source::{Source, unify_line_ends};

/// Up to this size, an input is parsed to see whether the grammar wants its final line end.
const TRIAL_BYTES: usize = 1 << 20;
const TRIAL_STEPS: Step = 50_000_000;

impl Language {
    /// Evens out what editors do to a text: a byte-order mark, the kind of line end, and a final
    /// line end that the grammar has no use for.
    pub fn tidy(self: &Arc<Self>, mut text: String) -> String {
        if text.starts_with('\u{FEFF}') {
            text.remove(0);
        }
        if !self.lexer.wants_returns {
            text = unify_line_ends(text);
        }
        if let Some(bare) =
            text.strip_suffix('\n').map(|bare| bare.strip_suffix('\r').unwrap_or(bare))
            && (self.ignores_final_line_end() || !self.reads_final_line_end(&text, bare))
        {
            text.truncate(bare.len());
        }
        text
    }

    /// Where line ends are tokens, only a parse can tell whether one may come last.
    fn reads_final_line_end(self: &Arc<Self>, text: &str, bare: &str) -> bool {
        let outcome =
            |text: &str| self.machine(Source::new("", text), Settings::default()).run(TRIAL_STEPS);
        let accepted = Some(Event::Verdict(Verdict::Accepted));
        text.len() > TRIAL_BYTES || {
            let with = outcome(text);
            let fails_on_it = with
                .and_then(|event| event.span())
                .is_some_and(|at| !at.is_empty() && at.start >= bare.len());
            with == accepted || !(fails_on_it || outcome(bare) == accepted)
        }
    }

    pub fn machine(self: &Arc<Self>, input: impl Into<Arc<Source>>, settings: Settings) -> Machine {
        Machine::new(Setup { language: self.clone(), input: input.into(), settings })
    }
}
