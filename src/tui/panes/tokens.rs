//! The Tokens pane: the source, and under it the matched, next and remaining tokens.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::source;
use crate::machine::{Origin, Setup, Step, Token};
use crate::report::of_run::faults;
use crate::session::{Command, Move, Pane, Session};
use crate::source::visible;
use crate::timeline::breakpoint::Breakpoint;
use crate::timeline::{Interest, Record};
use crate::tree::Node;
use crate::tui::drawing::listing::{Key, Keys, Listing, Row};
use crate::tui::drawing::spots::Spots;
use crate::tui::drawing::text;
use crate::tui::drawing::text::{Spans, span};
use crate::tui::drawing::theme;
use crate::tui::drawing::theme::{ACCENT, FAINT, GOOD, MENDED, PLAIN};
use crate::tui::scene::Scene;

/// How many of the parser's steps are looked through for the last few matches.
const LOOK_BACK: usize = 4_000;
const TOKEN_COLUMNS: usize = 16;
/// From this height on, the three lists of tokens have a line each.
const TALL: u16 = 20;

/// The Tokens pane, for selecting. Its rows are the tokens, by the steps that finished them.
pub(super) struct Tokens<'a>(pub Scene<'a>);

fn finished(record: Record) -> Option<(Step, Token)> {
    Some((record.step, record.event.finished_token()?))
}

/// The step that finishes the token at `offset`, or else the next token.
pub(in crate::tui) fn step_at(session: &Session, offset: usize) -> Option<Step> {
    let mut tokens =
        session.timeline().between(0, Step::MAX, Interest::Tokens(offset)).filter_map(finished);
    tokens.find(|(_, token)| token.span.end > offset || token.span.is_empty()).map(|(step, _)| step)
}

fn selected(scene: Scene) -> Option<Token> {
    Some(finished(scene.session.timeline().record(scene.selection(Pane::Tokens)?.row)?)?.1)
}

/// The selected token, or else the one that this step is at.
pub(in crate::tui) fn in_focus(scene: Scene) -> Option<Token> {
    selected(scene)
        .or_else(|| Some(finished(scene.session.timeline().record(Tokens(scene).current())?)?.1))
}

impl Listing for Tokens<'_> {
    fn current(&self) -> Key {
        step_at(self.0.session, source::spot(self.0.session).start)
            .unwrap_or(self.0.session.cursor())
    }

    fn from(&self, key: Key) -> Keys<'_> {
        let records = self.0.session.timeline().between(
            key.saturating_sub(1),
            Step::MAX,
            Interest::Tokens(0),
        );
        Box::new(records.filter_map(finished).map(|(step, _)| step))
    }

    fn before(&self, key: Key) -> Keys<'_> {
        let records = self.0.session.timeline().up_to(key.saturating_sub(1), Interest::Tokens(0));
        Box::new(records.filter_map(finished).map(|(step, _)| step))
    }

    fn rows(&self, keys: &[Key], _: usize) -> Vec<Row> {
        let (timeline, setup) = (self.0.session.timeline(), self.0.session.setup());
        let tokens = keys.iter().filter_map(|&step| finished(timeline.record(step)?));
        let row = |(step, token): (Step, Token)| Row {
            command: Some(Command::Move(Move::Goto { step })),
            breakpoint: Some(Breakpoint::at(setup.input.place(token.span.start), setup)),
            ..Row::default()
        };
        tokens.map(row).collect()
    }

    fn caption(&self) -> String {
        let setup = self.0.session.setup();
        match (self.0.found, selected(self.0)) {
            (Some(found), _) => format!("found at {}", setup.input.place(found.start)),
            (_, Some(token)) => format!(
                "{} selected: {}",
                setup.input.place(token.span.start),
                faults::labelled(setup, token)
            ),
            _ => {
                let place = setup.input.place(source::spot(self.0.session).start);
                format!("{} {place}", setup.input.file_name()).trim_start().into()
            }
        }
    }
}

pub(super) fn draw(scene: Scene, area: Rect, buffer: &mut Buffer, spots: &mut Spots) {
    let lines = if area.height >= TALL {
        lists(scene.session, area.width.into())
    } else {
        vec![strip(scene.session, area.width.into())]
    };
    let text = Rect { height: area.height.saturating_sub(lines.len() as u16).max(1), ..area };
    let (look, selected) = (
        scene.derived.look(scene.session),
        scene.found.or(selected(scene).map(|token| token.span)),
    );
    source::draw(scene.session, look.as_deref(), selected, text, buffer, spots);
    text::put_all(
        buffer,
        Rect { y: text.bottom(), height: area.height - text.height, ..area },
        &lines,
    );
}

/// A token, marked as added if recovery made it up.
fn shown(setup: &Setup, token: Token, style: Style) -> Span<'static> {
    let text = visible::clipped(faults::text(setup, token), TOKEN_COLUMNS);
    match token.origin {
        Origin::Inserted | Origin::Replaced => span(format!("‹+{text}›"), style.patch(MENDED)),
        _ if text.trim().is_empty() => span(text.replace(' ', "␣"), style),
        _ => span(text, style),
    }
}

/// The first of `tokens` that fit `room` with a space each, and `…` if that is not all.
fn fitted(tokens: impl Iterator<Item = Span<'static>>, room: usize) -> Spans {
    let (mut kept, mut used) = (Vec::new(), 0);
    let mut tokens = tokens.peekable();
    while let Some(token) = tokens.next() {
        used += token.width() + 1;
        if used + if tokens.peek().is_some() { 2 } else { 0 } > room {
            kept.push(span("…", FAINT));
            break;
        }
        kept.push(token);
    }
    kept
}

/// The next tokens and the remaining ones.
fn coming(session: &Session, width: usize) -> [Spans; 2] {
    let (setup, machine) = (session.setup(), session.machine());
    let mut coming = machine.remaining(TOKEN_COLUMNS * width).take(width).peekable();
    let looked_at = machine.ahead().len();
    let style = if looked_at > 0 { theme::lit(ACCENT) } else { PLAIN };
    let mut next: Spans =
        coming.by_ref().take(looked_at.max(1)).map(|token| shown(setup, token, style)).collect();
    let is_last = |token: &Span| token.content == "$";
    let mut remaining: Spans = coming.map(|token| shown(setup, token, PLAIN)).collect();
    if !remaining.last().or(next.last()).is_some_and(is_last) {
        if next.is_empty() { &mut next } else { &mut remaining }.push(span("…", FAINT));
    }

    [next, remaining]
}

/// The latest that fit `room`.
fn matched(session: &Session, room: usize) -> Spans {
    let setup = session.setup();
    let earlier =
        session.timeline().standing_up_to(session.cursor(), Interest::Parser).take(LOOK_BACK);
    let matched = earlier.filter_map(|record| match Node::of(&record.event)? {
        Node::Token(token) => Some(shown(setup, token, GOOD)),
        _ => None,
    });
    let mut matched = fitted(matched, room);
    matched.reverse();
    matched
}

fn labelled(label: &str, tokens: Spans) -> impl Iterator<Item = Span<'static>> + use<> {
    [span(label, FAINT)].into_iter().chain(tokens.into_iter().flat_map(|token| [" ".into(), token]))
}

fn lists(session: &Session, width: usize) -> Vec<Line<'static>> {
    let ([next, remaining], room) = (coming(session, width), width.saturating_sub(9));
    let lists = [
        ("matched  ", matched(session, room)),
        ("next    ▸", next),
        ("remaining", fitted(remaining.into_iter(), room)),
    ];
    let lines = lists.into_iter().map(|(label, tokens)| labelled(label, tokens).collect());
    [text::line("─".repeat(width), FAINT)].into_iter().chain(lines).collect()
}

fn strip(session: &Session, width: usize) -> Line<'static> {
    let [next, remaining] = coming(session, width);
    let labels = ["matched", "   next ▸", "   remaining"];
    let taken = |spans: &Spans| spans.iter().map(|span| span.width() + 1).sum::<usize>();
    let room = width.saturating_sub(visible::width(&labels.concat()) + taken(&next));
    let matched = matched(session, room - taken(&remaining).min(room / 2));
    let remaining = fitted(remaining.into_iter(), room.saturating_sub(taken(&matched)));
    labels
        .into_iter()
        .zip([matched, next, remaining])
        .flat_map(|(label, tokens)| labelled(label, tokens))
        .collect()
}
