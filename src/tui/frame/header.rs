//! The top of the screen: the grammar, the modes, the step, and the timeline with its errors.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::status::Status;
use crate::machine::{Mode, Step};
use crate::session::Session;
use crate::source::{plural, visible};
use crate::tui::drawing::spots::{Spot, Spots};
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme::{ACCENT, BAD, FAINT, MARKED, MENDED, PLAIN, STRONG};

/// The least that the timeline gets when it shares the line.
const BAR_COLUMNS: usize = 10;

pub(crate) fn draw(status: &Status, area: Rect, buffer: &mut Buffer, spots: &mut Spots) {
    let (session, timeline) = (status.scene.session, status.scene.session.timeline());
    let (setup, width) = (session.setup(), usize::from(area.width));
    let total =
        format!("{}{}", timeline.known(), if timeline.verdict().is_none() { "+" } else { "" });
    // Padded to the widest it can be, so that the timeline holds still.
    let step = format!("{:<1$}", format!("step {}/{total}", session.cursor()), 6 + 2 * total.len());

    let mode = |label: &str, mode: Mode| {
        [
            span(label, FAINT),
            span(mode.name(), if mode.number() > 0 { MENDED.bold() } else { PLAIN }),
        ]
    };
    let mut facts = Line::from(
        [
            mode("  lexer: ", Mode::Lexer(setup.settings.lexer)),
            mode("  parser: ", Mode::Parser(setup.settings.parser)),
        ]
        .concat(),
    );
    let (k, choices) = (setup.language.options.k, setup.settings.choices.len());
    let (guesses, parser) = (setup.language.grammar.guesses.len(), setup.language.options.parser);
    let warnings = status.scene.derived.problems(&setup.language).len();
    let extras = [
        (parser.is_bottom_up(), parser.title().into(), STRONG),
        (
            !parser.is_bottom_up() && setup.language.grammar.generator.is_some(),
            "top-down".into(),
            STRONG,
        ),
        (
            !parser.is_bottom_up() && (k.tokens() > 1 || setup.language.looks_far()),
            format!("k={k}"),
            PLAIN,
        ),
        (guesses > 0, format!("guessed: {guesses}"), MENDED),
        (warnings > 0, format!("! {}", plural(warnings, "warning")), BAD),
        (choices > 0, plural(choices, "choice"), MENDED),
        (status.is_recording, "● rec".into(), MARKED),
    ];
    facts.extend(
        extras
            .into_iter()
            .filter(|extra| extra.0)
            .map(|(_, text, style)| span(format!("  {text}"), style)),
    );
    // What does not fit is shortened from the end, and then the modes go, which Recovery names too.
    if facts.width() + step.len() + 10 > width {
        facts.spans.iter_mut().for_each(|span| {
            span.content = span.content.replace(" warnings", "").replace(" warning", "").into()
        });
    }
    if facts.width() + step.len() + 6 > width {
        facts.spans.drain(..4);
    }

    let bar = if area.height > 1 { 0 } else { BAR_COLUMNS + 1 };
    let room = width.saturating_sub(step.len() + 2);
    if facts.width() + 4 > room {
        facts = Line::default();
    }
    let name = setup.language.grammar.source.file_name();
    let name = visible::clipped(
        name,
        (room - facts.width()).saturating_sub(bar).max(8.min(room - facts.width())),
    );
    let mut line = Line::from(span(name, ACCENT.bold()));
    line.extend(facts.spans.into_iter().chain([span(format!("  {step}"), STRONG)]));
    let used = if area.height > 1 { 0 } else { (line.width() + 1).min(width) as u16 };

    text::put(buffer, area, &line, 0);
    if let Some(row) = area.rows().next_back() {
        draw_timeline(
            session,
            Rect { x: row.x + used, width: row.width - used, ..row },
            buffer,
            spots,
        );
    }
}

fn draw_timeline(session: &Session, area: Rect, buffer: &mut Buffer, spots: &mut Spots) {
    let (timeline, last) = (session.timeline(), Step::from(area.width).saturating_sub(1));
    if last < 2 {
        return;
    }
    // While the run is being explored, its length is guessed from how much of the input has been read.
    let (read, size) =
        (timeline.frontier().scanner().position.max(1), session.setup().input.text.len());
    let total = match timeline.verdict() {
        None => (timeline.known() as f64 * (size as f64 / read as f64).max(1.0)) as Step,
        Some(_) => timeline.known(),
    };
    let column = |step: Step| (step * last + total / 2) / total.max(1);
    let (here, known) =
        (column(session.progress().unwrap_or(session.cursor())), column(timeline.known()));
    let mut errors = timeline.marks().iter().copied().peekable();
    for at in 0..=last {
        let error = std::iter::from_fn(|| errors.next_if(|&error| column(error) <= at)).min();
        let (sign, style) = match error {
            Some(_) if at == here => ("●", BAD),
            Some(_) => ("✗", BAD),
            None if at == here => ("●", ACCENT),
            None if at < here => ("━", ACCENT),
            None if at <= known => ("─", FAINT),
            None => ("·", FAINT),
        };
        let cell = Rect { x: area.x + at as u16, width: 1, ..area };
        buffer.set_string(cell.x, cell.y, sign, style);
        spots.add(cell, Spot::Step(error.unwrap_or(at * total / last)));
    }
}
