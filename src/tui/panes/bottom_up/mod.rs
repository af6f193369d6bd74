//! The panes that have another form under a bottom-up parser, and the one that only it has.

mod decisions;
mod items;
pub(in crate::tui) mod paper;
mod stack;
mod table;

use crate::lr::Action;
use crate::machine::{BottomUpEvent, Event};
use crate::report::of_automaton::Automaton;
use crate::session::{Pane, Session};
use crate::tui::drawing::listing::{Listing, Whole};
use crate::tui::drawing::text;
use crate::tui::drawing::theme::PLAIN;
use crate::tui::scene::Scene;

/// `None` for a pane that is the same under every parser.
pub(super) fn listing<'a>(
    scene: Scene<'a>,
    automaton: Automaton<'a>,
    pane: Pane,
    width: usize,
) -> Option<Box<dyn Listing + 'a>> {
    Some(match pane {
        Pane::Stack => Box::new(stack::Stack::new(scene)),
        Pane::Table => Box::new(table::Table::new(scene, automaton)),
        Pane::Items => Box::new(items::items(scene, automaton, width)),
        Pane::Paper => Box::new(paper::Paper::new(scene, automaton).listing(width)),
        Pane::Decisions => Box::new(decisions::decisions(scene, width)),
        Pane::Descent => {
            Box::new(remark("This pane is about the top-down parser. U switches to it.", width))
        }
        _ => return None,
    })
}

/// A pane with nothing but a sentence.
pub(super) fn remark(sentence: &str, width: usize) -> Whole {
    Whole { head: text::wrapped(sentence, PLAIN, width, 3), ..Whole::default() }
}

/// The action that the next step takes, if it is a shift or a reduction.
fn next_action(session: &Session) -> Option<Action> {
    let event = session.timeline().record(session.cursor() + 1)?.event;
    match event {
        Event::BottomUp(BottomUpEvent::Shift { to, .. }) => Some(Action::Shift(to)),
        _ => event.production().map(Action::Reduce),
    }
}
