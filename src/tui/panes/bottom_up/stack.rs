//! The Stack pane: states with their symbols, top first. Before a reduction, a bar marks the handle.

use ratatui::text::Line;

use crate::machine::{BottomUpEvent, Event};
use crate::session::{Command, Move};
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::listing::{Key, Listing, Row};
use crate::tui::drawing::text::{self, span};
use crate::tui::drawing::theme::{self, FAINT, GOOD, MARKED, MENDED, PLAIN, RULE};
use crate::tui::scene::Scene;

/// Its rows are numbered from the top.
pub(super) struct Stack<'a> {
    scene: Scene<'a>,
    /// The length of the right side that the next step reduces, if it does.
    handle: Option<usize>,
}

impl<'a> Stack<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let reduced = super::next_action(scene.session).and_then(|action| action.production());
        Self {
            scene,
            handle: reduced.map(|production| scene.language().grammar.rhs(production).len()),
        }
    }
}

impl Listing for Stack<'_> {
    fn current(&self) -> Key {
        0
    }

    fn len(&self) -> Key {
        self.scene.session.machine().height() as Key
    }

    fn caption(&self) -> String {
        self.len().to_string()
    }

    /// Always one line, so that the top of the stack stays where the eye is.
    fn head(&self, _: usize) -> Vec<Line<'static>> {
        let (session, words) = (self.scene.session, &self.scene.language().words);
        vec![match (session.record(), session.machine().reduced(), self.handle) {
            (_, Some(rule), _) => {
                vec![span("goto ", FAINT), span(words.rule(rule), RULE.bold())].into()
            }
            (.., Some(0)) => text::line(format!("handle {}", words.epsilon), MARKED),
            (.., Some(_)) => text::line("handle:", MARKED),
            (Some(record), ..) => match record.event {
                Event::BottomUp(BottomUpEvent::Pop { state, .. }) => {
                    let popped = format!("{state} {}", words.symbol(record.top.symbol));
                    vec![span("- ", MENDED), span(popped, MENDED.crossed_out())].into()
                }
                event if event.backs_up_to().is_some() => text::line("restored", MENDED),
                _ => Line::default(),
            },
            _ => Line::default(),
        }]
    }

    fn rows(&self, keys: &[Key], _: usize) -> Vec<Row> {
        let (session, language) = (self.scene.session, self.scene.language());
        let (machine, first) = (session.machine(), keys.first().map_or(0, |&key| key as usize));
        let has_pushed = session
            .record()
            .is_some_and(|record| record.event.is_move() && record.effect.pushed > 0);
        let digits =
            language.lr.as_ref().map_or(1, |table| table.all_states().len().to_string().len());
        let entries = machine.states_below(first).zip(machine.entries_below(first));
        let rows = (first..first + keys.len()).zip(entries).map(|(depth, (state, entry))| {
            let mark = match self.handle {
                Some(length) if depth < length => span("┃", MARKED.bold()),
                _ => span(if depth == 0 && has_pushed { "+" } else { " " }, GOOD.bold()),
            };
            let name = if depth + 1 == machine.height() {
                ""
            } else {
                language.words.symbol(entry.symbol)
            };
            Row {
                is_current: depth == 0,
                command: Some(Command::Move(Move::GotoPush { depth })),
                breakpoint: Some(Breakpoint::State(state)),
                ..Row::of(vec![
                    mark,
                    span(format!("{:>digits$} ", state.index()), PLAIN),
                    span(name, theme::of_symbol(entry.symbol)),
                ])
            }
        });
        rows.collect()
    }
}
