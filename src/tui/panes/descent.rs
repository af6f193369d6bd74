//! The Descent pane: the procedure that `generate` writes for the current rule, with the running line
//! and the call stack.

use super::stack;
use crate::descent::{Line, Place};
use crate::grammar::{Grammar, ProductionId};
use crate::machine::Step;
use crate::session::Session;
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::listing::{Row, Whole};
use crate::tui::drawing::text;
use crate::tui::drawing::text::{Spans, span};
use crate::tui::drawing::theme::{ACCENT, BAD, FAINT, MENDED, PLAIN, RULE, STRONG, TERMINAL};
use crate::tui::scene::Scene;

/// How many callers are named. Each may cost an interval's re-execution.
const CALLERS: usize = 10;
const KEYWORDS: [&str; 13] = [
    "def", "fn", "private", "if", "elif", "else", "while", "loop", "break", "return", "let",
    "raise", "throw",
];

/// The statements that the entry at `slot` was pushed for, and those of its callers in turn.
fn callers(
    session: &Session,
    mut step: Step,
    mut slot: usize,
) -> impl Iterator<Item = (ProductionId, usize)> {
    std::iter::from_fn(move || {
        let pusher = session.timeline().pusher(step, slot)?;
        let production = pusher.event.production()?;
        let at = pusher.height.checked_sub(slot + 1)?;
        (step, slot) = (pusher.step - 1, pusher.top_slot());
        Some((production, at))
    })
}

pub(super) fn descent(scene: Scene, width: usize) -> Whole {
    let (session, language) = (scene.session, scene.language());
    let (grammar, words, target) =
        (&language.grammar, &language.words, session.state().view.target);
    let program = match scene.derived.program(&session.setup().language) {
        Ok(program) => program,
        Err(why) => {
            return Whole { head: text::wrapped(&why.message, BAD, width, 3), ..Whole::default() };
        }
    };
    // A step that pops is about the entry it popped, and any other about the one on top.
    let popping = session.record().filter(|record| record.event.is_move());
    let (step, slot) = popping
        .map_or((session.cursor(), session.machine().height() - 1), |record| {
            (record.step - 1, record.top_slot())
        });
    let mut callers = callers(session, step, slot);
    let (rule, place) = match (
        session.event().and_then(|event| event.decision()),
        session.event().and_then(|event| event.cell(grammar)),
    ) {
        (Some(production), _) => (grammar.lhs(production), Some(Place::Expansion(production))),
        (_, Some((rule, _))) => (rule, Some(Place::Error(rule))),
        _ => match callers.next() {
            Some(position) => (grammar.lhs(position.0), Some(Place::Symbol(position))),
            None => (grammar.start, (slot > 0).then_some(Place::Entry(grammar.start))),
        },
    };
    // The tail of a list is no call: its loop goes round.
    let is_looping = |place: &Place| {
        matches!(*place, Place::Symbol(_)) && program.procedure(*place, target).is_empty()
    };
    let place = match place.filter(is_looping) {
        Some(Place::Symbol((production, at))) => {
            Some(Place::Error(grammar.rhs(production)[at].nonterminal().unwrap_or(rule)))
        }
        _ => place,
    };
    let lines = program.procedure(place.unwrap_or(Place::Entry(rule)), target);
    let is_error = session.event().is_some_and(|event| event.is_trouble());
    let mut running =
        (0..lines.len()).filter(|&at| place.is_some_and(|place| lines[at].places.contains(&place)));
    let running = if is_error { running.next_back() } else { running.next() };

    let mut rules = vec![rule];
    rules.extend(callers.take(CALLERS + 1).map(|(production, _)| grammar.lhs(production)));
    let is_cut = rules.len() > CALLERS + 1;
    rules.retain(|&rule| !grammar.nonterminals[rule].helper);
    rules.dedup_by(|outer, inner| {
        outer == inner
            && (language.analysis.left_recursive[*inner] || language.analysis.sets.nullable[*inner])
    });
    let names: Vec<_> = rules
        .iter()
        .take(CALLERS + 1)
        .map(|&rule| words.rule(rule))
        .chain(is_cut.then_some("…"))
        .collect();
    let calls = match place {
        Some(_) => format!("call stack: {}", names.join(" ‹ ")),
        None => format!("{} has returned, and the input has to end.", words.rule(rule)),
    };
    let refusal = program.refusal.iter().flat_map(|why| {
        text::wrapped(&format!("A sketch only: {}.", why.message), MENDED, width, 2)
    });
    let row = |(at, line): (usize, &Line)| Row {
        is_current: running == Some(at),
        breakpoint: line.places.first().map(|&place| breakpoint(grammar, place)),
        ..Row::of(coloured(line))
    };
    Whole {
        rows: lines.iter().enumerate().map(row).collect(),
        caption: format!("in {}; V changes that", target.title()),
        head: refusal.collect(),
        foot: text::wrapped(&calls, ACCENT, width, 3),
    }
}

fn breakpoint(grammar: &Grammar, place: Place) -> Breakpoint {
    match place {
        Place::Entry(rule) | Place::Error(rule) => Breakpoint::Rule(rule),
        Place::Expansion(production) => Breakpoint::Production(production),
        Place::Symbol((production, at)) => stack::breakpoint(grammar.rhs(production)[at]),
    }
}

fn coloured(line: &Line) -> Spans {
    if line.text.starts_with(['#', '/']) {
        return vec![span(&line.text, FAINT)];
    }
    let (mut spans, mut rest) = (vec![span("  ".repeat(line.indent), PLAIN)], line.text.as_str());
    let is_wordy = |character: char| character.is_alphanumeric() || character == '_';
    while let Some(first) = rest.chars().next() {
        let (word, more) =
            rest.split_at(rest.find(|c| is_wordy(c) != is_wordy(first)).unwrap_or(rest.len()));
        let follows_kind = spans.len() > 2 && spans[spans.len() - 2].content == "Kind";
        let style = match word {
            _ if KEYWORDS.contains(&word) => STRONG,
            _ if word.starts_with("parse") => RULE,
            _ if follows_kind || (first.is_uppercase() && word.contains('_')) => TERMINAL,
            _ => PLAIN,
        };
        spans.push(span(word, style));
        rest = more;
    }
    spans
}
