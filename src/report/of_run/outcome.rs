//! The errors and the verdict of a run as text, written as the run goes.

use std::io::{self, Write};

use super::faults;
use super::faults::Fault;
use super::{advice, narration};
use crate::diagnosis;
use crate::machine::mended::Mending;
use crate::machine::{EditEvent, Event, Machine, Mode, ParserRecovery, Setup, Step, Verdict};
use crate::report::formats::snippet::{Message, Severity};
use crate::source::{Span, plural, visible};

/// After this many errors, each gets one line instead of a snippet.
const SNIPPETS: u64 = 100;
/// Decisions spelled out for one error.
const DECISIONS: usize = 8;
/// The repaired text is shown for inputs up to this size.
const SHORT_INPUT: usize = 2_000;

/// An error whose recovery may still be going on.
struct Open {
    fault: Fault,
    number: u64,
    decisions: Vec<Event>,
    more: usize,
    notes: Vec<String>,
    help: Option<String>,
}

/// Runs `machine` to its verdict, writing each error to `log`. Returns the verdict's line.
pub(crate) fn write_errors(
    machine: &mut Machine,
    log: &mut dyn Write,
    colour: bool,
) -> io::Result<String> {
    let setup = machine.setup().clone();
    let (mut open, mut mending) = (Vec::<Open>::new(), Mending::new(&setup));
    while let Some(event) = machine.run(Step::MAX) {
        if let Event::OverLimit { .. } = event {
            break;
        } else if event.is_error() {
            // Lexical errors can come in the midst of the recovery from a syntax error.
            if !event.is_lexical() || open.len() > 64 {
                open.drain(..).try_for_each(|error| error.write(&setup, log, colour))?;
            }
            let (fault, number) = (Fault::new(machine, event), machine.counts().errors);
            let notes = (number <= SNIPPETS).then(|| {
                [
                    fault.whole_set(&setup),
                    advice::scanner_rule(machine, &fault),
                    advice::lost_contest(&setup, &fault),
                    advice::first_phrase(&setup, &fault),
                ]
            });
            open.push(Open {
                fault,
                number,
                decisions: Vec::new(),
                more: 0,
                notes: notes.into_iter().flatten().flatten().collect(),
                help: None,
            });
        } else if event == Event::Verdict(Verdict::Rejected) {
            let lexical = matches!(machine.failed_mode(), Some(Mode::Lexer(_)));
            open.iter_mut()
                .rfind(|error| error.fault.event.is_lexical() == lexical)
                .into_iter()
                .for_each(|error| error.stands(machine));
        } else if event.is_trouble() {
            if setup.input.text.len() <= SHORT_INPUT {
                mending.note(&event);
            }
            match open
                .iter_mut()
                .rfind(|error| error.fault.event.is_lexical() == event.is_lexical())
            {
                _ if !event.is_deed() => {}
                Some(error) if faults::gives_up_the_start(machine, &event) => {
                    error.notes.push(
                        "sync popped the start symbol, so all the rest of the input is dropped"
                            .into(),
                    );
                    error.decisions.push(event);
                }
                Some(error) if error.decisions.len() == DECISIONS => error.more += 1,
                Some(error) => error.decisions.push(event),
                _ => {}
            }
        }
    }
    open.into_iter().try_for_each(|error| error.write(&setup, log, colour))?;
    let errors = plural(machine.counts().errors as usize, "error");
    Ok(match machine.verdict() {
        Some(Verdict::Recovered) => match mending.repaired() {
            Some(text) => format!(
                "recovered from {errors}{}",
                super::changes::listing(&setup.input.text, &text)
            ),
            None => format!("recovered from {errors}"),
        },
        verdict => verdict.unwrap_or(Verdict::Rejected).to_string(),
    })
}

impl Open {
    /// Adds what there is to say of the error that ends the run.
    fn stands(&mut self, machine: &Machine) {
        let input = &machine.setup().input;
        let count = machine.counts().matched as usize;
        // After a token that ends a line, the line that it ends is shown.
        let matched = input.slice(Span::new(0, machine.matched_to()));
        let end = matched.trim_end_matches(['\r', '\n']).len();
        let tail = input.line_around(end, 40).start;
        let dots = if tail > 0 { "..." } else { "" };
        self.notes.push(match count {
            0 => "matched so far: nothing".into(),
            _ if machine.counts().lost > 0 => format!(
                "read so far ({} matched, {} dropped): {dots}{}",
                plural(count, "token"),
                machine.counts().lost,
                input.slice(Span::new(tail, end))
            ),
            _ => format!(
                "matched so far ({}): {dots}{}",
                plural(count, "token"),
                input.slice(Span::new(tail, end))
            ),
        });
        let warning = advice::pick_warning(machine, diagnosis::blame(machine.setup()));
        self.help = match machine.failed_mode() {
            None if machine.setup().language.lr.is_some() => Some(
                "parsestep check, with the same --parser, lists the conflicts that lead there"
                    .into(),
            ),
            None => Some("parsestep fix rewrites the grammar without left recursion".into()),
            Some(mode) => {
                self.notes.extend((mode.number() > 0).then(|| narration::why_it_stands(machine)));
                warning.as_ref().map(|_| "parsestep check explains the grammar's conflicts".into())
            }
        };
        self.notes.extend(warning);
    }

    fn write(self, setup: &Setup, log: &mut dyn Write, colour: bool) -> io::Result<()> {
        let (mut labels, mut deeds) = (Vec::new(), Vec::new());
        let mut last_mode = "";
        for event in &self.decisions {
            let Some((mode, deed)) = faults::decision(setup, event) else { continue };
            let suggested_at = match *event {
                Event::Edit(EditEvent::Insert {
                    before: token,
                    mode: ParserRecovery::Repair,
                    ..
                })
                | Event::Edit(EditEvent::Discard { token, mode: ParserRecovery::Repair, .. })
                | Event::Edit(EditEvent::Replace { token, .. }) => Some(token.span),
                _ => None,
            };
            match suggested_at.filter(|_| self.number <= SNIPPETS) {
                Some(span) => labels.push((span, deed)),
                None if std::mem::replace(&mut last_mode, mode) == mode => deeds.push(deed),
                None => deeds.push(format!("{mode}: {deed}")),
            }
        }
        deeds.extend((self.more > 0).then(|| format!("and {} more", self.more)));
        let notes =
            Some(deeds.join(", ")).filter(|deeds| !deeds.is_empty()).into_iter().chain(self.notes);
        let title = self.fault.headline(setup);
        if self.number > SNIPPETS {
            return writeln!(
                log,
                "error: {}",
                [title]
                    .into_iter()
                    .chain(notes)
                    .collect::<Vec<_>>()
                    .join("; ")
                    .replace(visible::is_unsafe, " ")
            );
        }
        let (severity, source, span) = (Severity::Error, &*setup.input, self.fault.span);
        let message = Message {
            severity,
            title,
            source,
            span,
            labels,
            notes: notes.collect(),
            help: self.help,
        };
        writeln!(log, "{}\n", message.render(colour))
    }
}
