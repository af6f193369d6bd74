//! The Decisions pane: the conflicted cells that this input came to, the longest look first.

use crate::diagnosis::looks::Decision;
use crate::report::of_run::decisions;
use crate::session::{Command, Move};
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::listing::{Row, Whole};
use crate::tui::drawing::text;
use crate::tui::drawing::theme::{FAINT, PLAIN};
use crate::tui::scene::Scene;

pub(super) fn decisions(scene: Scene, width: usize) -> Whole {
    let setup = scene.session.setup();
    let found = scene.derived.decisions(setup);
    let lines = decisions::grid(setup, &found).lines();
    let is_same_run = setup.language.looks_far() && setup.settings.choices.is_empty();
    let row = |(Decision { look, step, .. }, line): (&Decision, &String)| {
        let place = setup.input.place(look.token.span.start);
        Row {
            is_current: is_same_run && *step == scene.session.cursor(),
            command: Some(match is_same_run {
                true => Command::Move(Move::Goto { step: *step }),
                false => Command::Move(Move::GotoPlace { line: place.line, column: place.column }),
            }),
            breakpoint: Some(Breakpoint::Cell(
                setup.language.grammar.lhs(look.production),
                look.token.terminal,
            )),
            ..Row::of(text::line(line, PLAIN))
        }
    };
    let remark = decisions::remark(setup, &found);
    Whole {
        rows: found.decisions.iter().zip(&lines[1..]).map(row).collect(),
        caption: "what stands between this grammar and LL(1)".into(),
        head: vec![text::line(&lines[0], FAINT)],
        foot: remark.map(|remark| text::wrapped(&remark, FAINT, width, 2)).unwrap_or_default(),
    }
}
