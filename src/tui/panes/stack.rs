//! The Stack pane: top first, with what the step popped and pushed.

use ratatui::text::Line;

use crate::grammar::Symbol;
use crate::session::{Command, Move};
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::listing::{Key, Listing, Row};
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme;
use crate::tui::drawing::theme::{FAINT, GOOD, MENDED};
use crate::tui::scene::Scene;

/// The Stack pane. Its rows are numbered from the top.
pub(super) struct Stack<'a>(pub Scene<'a>);

pub(super) fn breakpoint(symbol: Symbol) -> Breakpoint {
    match symbol {
        Symbol::Nonterminal(rule) => Breakpoint::Rule(rule),
        Symbol::Terminal(terminal) => Breakpoint::Token(terminal),
    }
}

impl Listing for Stack<'_> {
    fn current(&self) -> Key {
        0
    }

    fn len(&self) -> Key {
        self.0.session.machine().height() as Key
    }

    fn caption(&self) -> String {
        self.len().to_string()
    }

    /// Always one line, so that the top of the stack stays where the eye is.
    fn head(&self, _: usize) -> Vec<Line<'static>> {
        let words = &self.0.language().words;
        vec![match self.0.session.record() {
            Some(record) if record.event.is_move() => {
                let style = FAINT.patch(theme::of_event(Some(record.event)));
                vec![span("- ", style), span(words.symbol(record.top.symbol), style.crossed_out())]
                    .into()
            }
            Some(record) if record.event.backs_up_to().is_some() => text::line("restored", MENDED),
            Some(record) if record.event.is_rebuild() => text::line("rebuilt", MENDED),
            _ => Line::default(),
        }]
    }

    fn rows(&self, keys: &[Key], _: usize) -> Vec<Row> {
        let session = self.0.session;
        let expansion = session.record().filter(|record| record.event.production().is_some());
        let pushed = expansion.map_or(0, |record| record.effect.pushed);
        let first = keys.first().map_or(0, |&key| key as usize);
        let entries = (first..first + keys.len()).zip(session.machine().entries_below(first));
        entries
            .map(|(depth, entry)| {
                let name = span(
                    self.0.language().words.symbol(entry.symbol),
                    theme::of_symbol(entry.symbol),
                );
                Row {
                    is_current: depth == 0,
                    command: Some(Command::Move(Move::GotoPush { depth })),
                    breakpoint: Some(breakpoint(entry.symbol)),
                    ..Row::of(vec![
                        span(if depth < pushed { "+ " } else { "  " }, GOOD.bold()),
                        name,
                    ])
                }
            })
            .collect()
    }
}
