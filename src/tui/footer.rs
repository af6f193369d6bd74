//! The bottom of the screen: notes and warnings, the narration, and the keys that matter now.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::debugger::{Debugger, Overlay};
use super::field;
use super::keys::{self, Action};
use super::text::{self, span};
use super::theme::{self, ACCENT, BAD, FAINT, MARKED, PLAIN};
use crate::machine::Event;
use crate::report::narration::narrate;
use crate::session::{Command, Pane};

/// The narration always has this many lines, so that the panes hold still.
const NARRATION_LINES: usize = 2;

/// At most `most` lines.
pub(super) fn messages(debugger: &Debugger, width: usize, most: usize) -> Vec<Line<'static>> {
    let (session, count) = (&debugger.session, NARRATION_LINES.min(most));
    let mut narration = match (&debugger.overlay, &debugger.notice, session.progress()) {
        (Overlay::Prompt(prompt), ..) => {
            let [usage, completions] = prompt.advice(session);
            vec![text::line(usage, FAINT), text::line(completions, ACCENT)]
        }
        (.., Some(step)) => {
            let (read, size) = (
                session.timeline().frontier().scanner().position,
                session.setup().input.text.len(),
            );
            vec![text::line(
                format!(
                    "Running: at step {step}, with {}% of the input read. Esc stops.",
                    read * 100 / size.max(1)
                ),
                ACCENT,
            )]
        }
        (_, Some(notice), _) => {
            text::wrapped(&notice.text, if notice.is_failure { BAD } else { MARKED }, width, count)
        }
        _ => {
            let sentence = narrate(session.machine(), session.event().as_ref());
            let stop = session
                .breakpoint_hit()
                .map(|breakpoint| format!("◆ {}: ", breakpoint.text(session.setup())));
            text::wrapped(
                &(stop.unwrap_or_default() + &sentence),
                theme::of_event(session.event()).bold(),
                width,
                count,
            )
        }
    };
    narration.resize(count, Line::default());

    let failures = (debugger
        .files
        .broken()
        .map(|why| format!("✗ {why} (the last good version stays in use)")))
    .chain(
        debugger
            .recording_failure
            .iter()
            .map(|why| format!("✗ {why}; :save FILE still stores it all")),
    );
    let mut lines: Vec<Line> =
        failures.flat_map(|failure| text::wrapped(&failure, BAD, width, 3)).collect();
    let note = Some(&session.state().note).filter(|note| !note.is_empty());
    for mut line in note
        .into_iter()
        .flat_map(|note| text::wrapped(note, MARKED.bold(), width.saturating_sub(2), 4))
    {
        line.spans.insert(0, span("┃ ", MARKED));
        lines.push(line);
    }
    lines.truncate(most - count);
    [lines, narration].concat()
}

/// The command line or the hint bar. Returns where the terminal's cursor belongs.
pub(super) fn draw_last_line(
    debugger: &Debugger,
    area: Rect,
    buffer: &mut Buffer,
) -> Option<Position> {
    let (hints, kept): (Vec<_>, _) = match &debugger.overlay {
        Overlay::Prompt(prompt) => {
            let (before, after) = field::halves(&prompt.input);
            return Some(field::draw(buffer, area, &format!(":{before}"), after));
        }
        Overlay::Editor(_) => (
            vec![
                ("Enter", "run it"),
                ("Esc", "cancel"),
                ("Ctrl-U", "clear"),
                ("Ctrl-J", "new line"),
            ],
            0,
        ),
        Overlay::Help(_) => (vec![("↑ ↓", "scroll"), ("Esc", "close")], 0),
        Overlay::Remedies(_) => (
            vec![
                ("↑ ↓", "select"),
                ("Enter", "apply"),
                ("1-6", "apply that mode"),
                ("0", "none"),
                ("Esc", "cancel"),
            ],
            0,
        ),
        Overlay::None => {
            let hint = |action: Action| {
                let binding = keys::in_force(debugger.playback.is_replay())
                    .find(|binding| binding.action == action)?;
                let is_pause = action == Action::Play;
                let hint = if action == Action::OtherProduction && debugger.session.has_other_tree()
                {
                    "other tree"
                } else if !is_pause {
                    binding.hint
                } else if debugger.playback.is_playing() {
                    "pause"
                } else {
                    "play"
                };
                Some((binding.label().split(' ').next()?, hint))
            };
            (
                timely(debugger)
                    .into_iter()
                    .chain([Action::Help, Action::Quit])
                    .filter_map(hint)
                    .collect(),
                2,
            )
        }
    };
    let session = &debugger.session;
    let verdict = session
        .machine()
        .verdict()
        .map(|verdict| (verdict.to_string(), theme::of_verdict(Some(verdict))));
    let pace = debugger
        .playback
        .status()
        .or((!session.state().lexer_steps).then(|| "parser steps only".into()));
    let badges: Vec<_> = verdict.into_iter().chain(pace.map(|pace| (pace, ACCENT))).collect();
    text::put(buffer, area, &hint_bar(&badges, hints, kept, area.width.into()), 0);
    None
}

/// As many of `hints` as fit, and in any case the last `kept`.
pub(super) fn hint_bar(
    badges: &[(String, Style)],
    mut hints: Vec<(&str, &str)>,
    kept: usize,
    width: usize,
) -> Line<'static> {
    loop {
        let badges = badges.iter().flat_map(|(text, style)| {
            [span(format!(" {text} "), theme::lit(*style)), span(" ", PLAIN)]
        });
        let spans = hints.iter().flat_map(|(key, hint)| {
            [span(key, ACCENT.bold()), span(format!(" {hint}"), FAINT), span("  ", PLAIN)]
        });
        let mut line: Line = badges.chain(spans).collect();
        line.spans.pop();
        if line.width() <= width || hints.len() <= kept.max(1) {
            return line;
        }
        hints.remove(hints.len() - kept - 1);
    }
}

/// The actions worth a hint now, the most useful first.
fn timely(debugger: &Debugger) -> Vec<Action> {
    use Action::*;
    let (session, view) = (&debugger.session, &debugger.session.state().view);
    if debugger.playback.is_replay() {
        return vec![Play, TakeOver, Wind(1), Wind(-1), Speed(1), Speed(-1), Wind(isize::MIN)];
    } else if debugger.playback.is_playing() {
        return vec![Play, Speed(1), Speed(-1), Toggle];
    }
    let (is_over, has_errors) =
        (session.machine().verdict().is_some(), session.timeline().frontier().counts().errors > 0);
    let (is_selecting, at_error) = (view.selection.is_some(), session.open_error().is_some());
    let has_looped = session.setup().language.analysis.has_left_recursion();
    let language = &session.setup().language;
    let is_tied = session.has_other_tree();
    let has_guessed = !session.setup().language.grammar.guesses.is_empty();
    let hints = [
        (!is_over, Do(Command::Step)),
        (true, Do(Command::Back)),
        (is_selecting && view.focus != Pane::Table, Enter),
        (is_selecting && view.focus == Pane::Table, Sideways(1)),
        (view.focus == Pane::Tree, Fold),
        (is_selecting, Breakpoint),
        (is_selecting || view.zoomed || view.shown.is_some(), Escape),
        (
            has_guessed && view.shown != Some(Pane::Guesses) && session.cursor() == 0,
            Show(Pane::Guesses),
        ),
        (is_tied, OtherProduction),
        (!language.analysis.is_ll1() && (session.cursor() == 0 || at_error || is_over), Reach),
        (has_looped && !language.looks_far(), Fix),
        (
            language.looks_far()
                && session.rivals().is_some()
                && view.shown != Some(Pane::Decisions),
            Show(Pane::Decisions),
        ),
        (
            session.rivals().is_some()
                && !is_tied
                && !matches!(session.event(), Some(Event::LeftRecursion { .. })),
            OtherProduction,
        ),
        (!session.state().breakpoints.is_empty(), Do(Command::Continue)),
        (
            !at_error
                && session.machine().counts().errors
                    < session.timeline().frontier().counts().errors,
            Do(Command::NextError),
        ),
        (has_errors, Toggle),
        (at_error, Options),
        (is_over, Do(Command::Start)),
        (at_error, Show(Pane::Compare)),
        (!is_over, Play),
        (true, Edit),
        (view.shown != Some(Pane::Tree), Show(Pane::Tree)),
        (!is_over, Do(Command::End)),
        (true, Do(Command::NextToken)),
        (true, Focus(1)),
        (true, Zoom),
        (!is_selecting, Scroll(1)),
        (true, Show(Pane::Descent)),
        (true, Show(Pane::Derivation)),
        (true, Prompt),
    ];
    hints.into_iter().filter_map(|(is_timely, action)| is_timely.then_some(action)).collect()
}
