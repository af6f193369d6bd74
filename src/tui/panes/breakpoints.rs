//! The Breakpoints pane.

use crate::session::{Change, Command};
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::listing::{Row, Whole};
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme::{FAINT, PLAIN};
use crate::tui::scene::Scene;

pub(super) fn breakpoints(scene: Scene, width: usize) -> Whole {
    let (setup, set) = (scene.session.setup(), &scene.session.state().breakpoints);
    let rows = (1..).zip(set).map(|(number, &breakpoint)| {
        let at = breakpoint.text(setup);
        let detail = match breakpoint {
            Breakpoint::Production(production) => setup.language.words.production(production),
            _ => String::new(),
        };
        let line = vec![
            span(format!("{number:>2}  "), FAINT),
            span(&at, PLAIN),
            span(format!("  {detail}"), FAINT),
        ];
        Row {
            is_current: scene
                .session
                .event()
                .is_some_and(|event| breakpoint.stops_at(&event, setup)),
            command: Some(Command::Change(Change::Unbreak { at })),
            breakpoint: Some(breakpoint),
            ..Row::of(line)
        }
    });
    let advice = match set.is_empty() {
        true => "None yet. b sets one on what is selected in any pane, and :break by name.",
        false => "Enter removes the selected one, and :delete all of them.",
    };
    Whole { rows: rows.collect(), foot: text::wrapped(advice, FAINT, width, 2), ..Whole::default() }
}
