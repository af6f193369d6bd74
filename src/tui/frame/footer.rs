//! The bottom of the screen: notes and warnings, the narration, and the keys that matter now.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::status::Status;
use crate::machine::{Event, TopDownEvent};
use crate::report::of_run::narration::narrate;
use crate::session::{Command, Move, Pane};
use crate::tui::drawing::chrome::hint_bar;
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme;
use crate::tui::drawing::theme::{ACCENT, BAD, FAINT, MARKED, STRONG};
use crate::tui::keys;
use crate::tui::keys::Action;
use crate::tui::panes;

/// The narration always has this many lines, so that the panes hold still.
const NARRATION_LINES: usize = 2;

const PAPER_HINTS: &[(&str, &str)] =
    &[("Esc", "close"), ("g G", "start, end"), ("?", "help"), ("q", "quit")];

fn is_on_paper(status: &Status) -> bool {
    status.scene.session.state().view.focus == Pane::Paper
}

/// The notes, the warnings and the narration, in at most `most` lines.
pub(crate) fn messages(status: &Status, width: usize, most: usize) -> Vec<Line<'static>> {
    let (session, count) = (status.scene.session, NARRATION_LINES.min(most));
    let paper = panes::paper_headline(status.scene);
    let mut narration = match (status.prompt, status.notice, session.progress()) {
        (Some(prompt), ..) => {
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
        _ if paper.is_some() => text::wrapped(&paper.unwrap_or_default(), STRONG, width, count),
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

    let mut lines: Vec<Line> =
        status.failures.iter().flat_map(|failure| text::wrapped(failure, BAD, width, 3)).collect();
    let note = Some(status.note).filter(|note| !note.is_empty());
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
pub(crate) fn draw_last_line(status: &Status, area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let (hints, kept): (Vec<_>, _) = match (status.prompt, status.hints) {
        (Some(prompt), _) => return Some(prompt.draw(buffer, area)),
        (_, Some(hints)) => (hints.to_vec(), 0),
        _ if is_on_paper(status) && !status.playback.is_replay() => {
            let turns = match status.scene.language().lr {
                Some(_) => [("→ ←", "transition"), ("n N", "set")],
                None => [("→ ←", "rule"), ("n N", "round")],
            };
            ([&turns, PAPER_HINTS].concat(), 2)
        }
        _ => {
            let hint = |action: Action| {
                let binding = keys::in_force(status.playback.is_replay())
                    .find(|binding| binding.action == action)?;
                let is_pause = action == Action::Play;
                let hint =
                    if action == Action::OtherProduction && status.scene.session.has_other_tree() {
                        "other tree"
                    } else if !is_pause {
                        binding.hint
                    } else if status.playback.is_playing() {
                        "pause"
                    } else {
                        "play"
                    };
                let is_top_down = status.scene.language().lr.is_none();
                let key =
                    if action == Action::Toggle && is_top_down { "1-6" } else { binding.label() };
                Some((key.split(' ').next()?, hint))
            };
            (
                timely(status)
                    .into_iter()
                    .chain([Action::Help, Action::Quit])
                    .filter_map(hint)
                    .collect(),
                2,
            )
        }
    };
    let session = status.scene.session;
    let verdict = session
        .machine()
        .verdict()
        .map(|verdict| (verdict.to_string(), theme::of_verdict(Some(verdict))));
    let pace = status
        .playback
        .status()
        .or((!session.state().lexer_steps).then(|| "parser steps only".into()));
    let badges: Vec<_> = verdict.into_iter().chain(pace.map(|pace| (pace, ACCENT))).collect();
    text::put(buffer, area, &hint_bar(&badges, hints, kept, area.width.into()), 0);
    None
}

/// The actions worth a hint now, the most useful first.
fn timely(status: &Status) -> Vec<Action> {
    use Action::*;
    let (session, view) = (status.scene.session, &status.scene.session.state().view);
    if status.playback.is_replay() {
        return vec![Play, TakeOver, Wind(1), Wind(-1), Speed(1), Speed(-1), Wind(isize::MIN)];
    } else if status.playback.is_playing() {
        return vec![Play, Speed(1), Speed(-1), Toggle];
    }
    let (is_over, has_errors) =
        (session.machine().verdict().is_some(), session.timeline().frontier().counts().errors > 0);
    let (is_selecting, at_error) = (view.selection.is_some(), session.open_error().is_some());
    let language = &session.setup().language;
    let is_top_down = language.lr.is_none();
    let has_looped = is_top_down && language.analysis.has_left_recursion();
    let has_conflicts = language
        .lr
        .as_ref()
        .map_or(!language.analysis.is_ll1(), |table| table.conflicts().next().is_some());
    let is_tied = session.has_other_tree();
    let has_guessed = !session.setup().language.grammar.guesses.is_empty();
    let has_problems = !status.scene.derived.problems(language).is_empty() || has_conflicts;
    let is_on_sets = matches!(view.focus, Pane::Table | Pane::Grammar | Pane::Items);
    let hints = [
        (status.playback.can_hand_back(), HandBack),
        (!is_over, Do(Command::Move(Move::Step))),
        (true, Do(Command::Move(Move::Back))),
        (is_selecting && !is_on_sets && view.focus != Pane::Source, Enter),
        (is_selecting && is_on_sets, Why),
        (is_selecting && is_on_sets, Sideways(1)),
        (view.focus == Pane::Grammar, Show(Pane::Paper)),
        (view.focus == Pane::Tree, Fold),
        (is_selecting, Breakpoint),
        (is_selecting || view.zoomed || view.shown.is_some(), Escape),
        (
            has_guessed && view.shown != Some(Pane::Guesses) && session.cursor() == 0,
            Show(Pane::Guesses),
        ),
        (view.shown == Some(Pane::Problems), Open),
        (
            has_problems
                && view.shown != Some(Pane::Problems)
                && (session.cursor() == 0 || is_over),
            Show(Pane::Problems),
        ),
        (language.grammar.is_lowered() && view.shown != Some(Pane::Source), Show(Pane::Source)),
        (view.focus == Pane::Descent, Target),
        (view.sparse, Sparse),
        (is_tied, OtherProduction),
        (is_top_down && has_conflicts && (session.cursor() == 0 || at_error || is_over), Reach),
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
                && !matches!(
                    session.event(),
                    Some(Event::TopDown(TopDownEvent::LeftRecursion { .. }))
                ),
            OtherProduction,
        ),
        (!session.state().breakpoints.is_empty(), Do(Command::Move(Move::Continue))),
        (
            !at_error
                && session.machine().counts().errors
                    < session.timeline().frontier().counts().errors,
            Do(Command::Move(Move::NextError)),
        ),
        (has_errors, Toggle),
        (at_error, Options),
        (is_over, Do(Command::Move(Move::Start))),
        (at_error, Show(Pane::Compare)),
        (
            !is_selecting
                && view.focus != Pane::Why
                && session.event().is_some_and(|event| {
                    event.cell(&language.grammar).is_some() || event.lr_cell().is_some()
                }),
            Why,
        ),
        (
            !is_top_down
                || language.grammar.generator.is_some()
                || session.state().last_bottom_up.is_some(),
            OtherParser,
        ),
        (true, Palette),
        (language.grammar.has_helpers() && status.scene.is_in_own_text(), Lowered),
        (!is_over, Play),
        (true, Edit),
        (view.shown != Some(Pane::Tree), Show(Pane::Tree)),
        (!is_over, Do(Command::Move(Move::End))),
        (true, Do(Command::Move(Move::NextToken))),
        (true, Focus(1)),
        (true, Zoom),
        (true, Quiz),
        (true, Find),
        (true, Open),
        (true, Show(Pane::Automaton)),
        (!is_selecting, Scroll(1)),
        (is_top_down, Show(Pane::Descent)),
        (true, Show(Pane::Derivation)),
        (true, Prompt),
    ];
    hints.into_iter().filter_map(|(is_timely, action)| is_timely.then_some(action)).collect()
}
