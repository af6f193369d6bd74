//! The Recovery pane: each error and decision so far, and at an error what each mode would do.

use std::rc::Rc;

use ratatui::text::Line;

use crate::machine::{Mode, ParserRecovery, Step, Verdict};
use crate::report::of_run::faults;
use crate::report::of_run::faults::Fault;
use crate::report::of_run::preview::Ending;
use crate::session::{Command, Move};
use crate::source::{plural, visible};
use crate::timeline::Interest;
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::derived::Remedy;
use crate::tui::drawing::listing::{Key, Keys, Listing, Row};
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme;
use crate::tui::drawing::theme::{ACCENT, BAD, FAINT, GOOD, MENDED, PLAIN};
use crate::tui::scene::Scene;

/// The Recovery pane. Its rows are errors and decisions by their steps, and after the cursor's step the
/// remedies.
pub(super) struct Recovery<'a> {
    scene: Scene<'a>,
    cursor: Step,
    remedies: Rc<[Remedy]>,
}

/// In a lecture the previews would give the answer away, so the layout for a projector leaves them to the key `a`.
fn is_held_back(scene: Scene) -> bool {
    scene.session.state().view.sparse && scene.session.open_error().is_some()
}

impl<'a> Recovery<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        Self {
            scene,
            cursor: scene.session.cursor(),
            remedies: if is_held_back(scene) {
                Rc::default()
            } else {
                scene.derived.remedies(scene.session)
            },
        }
    }

    fn remedy_keys(&self) -> std::ops::Range<Key> {
        self.cursor + 1..self.cursor + 1 + self.remedies.len() as Key
    }
}

/// `3 panic  discard "/"  to the end → recovered`, a line for each, in columns. The deeds have their room first.
pub(in crate::tui) fn remedy_lines(remedies: &[Remedy], width: usize) -> Vec<Line<'static>> {
    let widest = |part: fn(&Remedy) -> &str| {
        remedies.iter().map(|remedy| visible::width(part(remedy))).max().unwrap_or(0)
    };
    let reach = widest(|remedy| &remedy.preview.reach);
    let endings = widest(|remedy| remedy.ending.as_ref().map_or("", |ending| &ending.words));
    let room = width.saturating_sub(16 + reach + endings.min("recovered".len())).max(width / 3);
    // The columns are as wide as leaves room for the whole endings, unless a repair needs more.
    let repairs = widest(|remedy| {
        if remedy.mode == Mode::Parser(ParserRecovery::Repair) { &remedy.preview.deeds } else { "" }
    });
    let deeds = widest(|remedy| &remedy.preview.deeds)
        .min(width.saturating_sub(16 + reach + endings).max(repairs))
        .min(room);
    let line = |(at, remedy): (usize, &Remedy)| {
        let name = match at.checked_sub(1).filter(|&before| remedies[before].mode == remedy.mode) {
            None => format!("{} {:<7}", remedy.mode.number(), remedy.mode.name()),
            Some(_) => format!("  {:<7}", "or"),
        };
        let mut line = Line::from(vec![
            span(if remedy.is_in_force { "✓ " } else { "  " }, GOOD),
            span(name, ACCENT),
            span(text::column(&remedy.preview.deeds, deeds), PLAIN),
            span(format!("  {:reach$}", remedy.preview.reach), FAINT),
        ]);
        if let Some(Ending { words, verdict }) = &remedy.ending {
            let style = if *verdict == Some(Verdict::Recovered) {
                GOOD
            } else {
                theme::of_verdict(*verdict)
            };
            line.extend([span(" → ", FAINT), span(words, style)]);
        }
        line
    };
    remedies.iter().enumerate().map(line).collect()
}

impl Listing for Recovery<'_> {
    fn current(&self) -> Key {
        self.before(self.cursor + 1).next().unwrap_or(0)
    }

    fn from(&self, key: Key) -> Keys<'_> {
        let troubles = self.scene.session.timeline().between(
            key.saturating_sub(1),
            self.cursor,
            Interest::Trouble,
        );
        Box::new(
            troubles
                .map(|record| record.step)
                .chain(self.remedy_keys().filter(move |&at| at >= key)),
        )
    }

    fn before(&self, key: Key) -> Keys<'_> {
        let troubles = self
            .scene
            .session
            .timeline()
            .up_to(key.saturating_sub(1).min(self.cursor), Interest::Trouble);
        Box::new(
            self.remedy_keys()
                .rev()
                .filter(move |&at| at < key)
                .chain(troubles.map(|record| record.step)),
        )
    }

    /// The error and its first decisions come before the remedies, and those before earlier errors.
    fn lead(&self, height: usize) -> usize {
        let error = self.scene.session.open_error().map_or(0, |error| error.step);
        let rows_of_error =
            self.before(self.current()).take(4).take_while(|&step| step >= error).count();
        rows_of_error.max(height.saturating_sub(1 + self.remedies.len()))
    }

    fn caption(&self) -> String {
        match (self.scene.session.machine().counts().errors as usize, self.remedies.is_empty()) {
            (0, _) => String::new(),
            (errors, true) => plural(errors, "error"),
            (errors, false) => {
                format!(
                    "{}; each mode, how far it gets → how its key ends the run",
                    plural(errors, "error")
                )
            }
        }
    }

    fn foot(&self, _: usize) -> Vec<Line<'static>> {
        Vec::from_iter(
            is_held_back(self.scene)
                .then(|| text::line("What would each mode do here? a shows it.", FAINT)),
        )
    }

    fn head(&self, _: usize) -> Vec<Line<'static>> {
        let (session, timeline) = (self.scene.session, self.scene.session.timeline());
        let remark = match (timeline.frontier().counts().errors, timeline.verdict()) {
            _ if session.machine().counts().errors > 0 => return Vec::new(),
            (0, Some(_)) => "This input has no errors.",
            (0, None) => "No error so far.",
            _ => "No error yet; e goes to the first.",
        };
        vec![text::line(remark, FAINT)]
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        let (session, timeline) = (self.scene.session, self.scene.session.timeline());
        let (setup, mut machine) = (session.setup(), session.machine().clone());
        let remedies = remedy_lines(&self.remedies, width);
        let indent = setup.input.place(machine.scanner().position).to_string().len().max(4);
        let row = |&step: &Key| {
            if let Some(at) = step.checked_sub(self.cursor + 1).map(|at| at as usize) {
                return Some(Row {
                    command: Some(self.remedies[at].command.clone()),
                    ..Row::of(remedies[at].clone())
                });
            }
            let event = timeline.record(step)?.event;
            let line = match faults::decision(setup, &event) {
                Some((mode, deed)) => {
                    vec![span(format!("{:indent$}    {mode}: ", ""), MENDED), span(deed, PLAIN)]
                }
                None => {
                    timeline.bring(&mut machine, step);
                    let fault = Fault::new(&machine, event);
                    vec![
                        span(format!("✗ {:<indent$}  ", fault.place.to_string()), BAD),
                        span(fault.summary(setup), PLAIN),
                    ]
                }
            };
            let (command, breakpoint) = (
                Some(Command::Move(Move::Goto { step })),
                event.is_error().then_some(Breakpoint::Error),
            );
            Some(Row { is_current: step == self.cursor, command, breakpoint, ..Row::of(line) })
        };
        keys.iter().map(row).map(Option::unwrap_or_default).collect()
    }
}
