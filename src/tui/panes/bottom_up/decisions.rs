//! The Decisions pane: the conflicts and the precedence lines that this input comes to.

use crate::diagnosis::lr::Decision;
use crate::report::of_run::disputes;
use crate::session::{Command, Move, Question};
use crate::tui::drawing::listing::{Row, Whole};
use crate::tui::drawing::text;
use crate::tui::drawing::theme::{FAINT, PLAIN};
use crate::tui::scene::Scene;

pub(super) fn decisions(scene: Scene, width: usize) -> Whole {
    let setup = scene.session.setup();
    let found = scene.derived.disputes(setup);
    if found.is_empty() {
        return super::remark(&disputes::none_found(setup), width);
    }
    let lines = disputes::grid(setup, &found).lines();
    let row = |(&Decision { step, state, token, .. }, line): (&Decision, &String)| Row {
        is_current: step == scene.session.cursor(),
        command: Some(Command::Move(Move::Goto { step })),
        question: Some(Question::of_cell(
            state,
            Some(crate::grammar::Symbol::Terminal(token.terminal)),
        )),
        ..Row::of(text::line(line, PLAIN))
    };
    Whole {
        rows: found.iter().zip(&lines[1..]).map(row).collect(),
        caption: "where the table chose for this input".into(),
        head: vec![text::line(&lines[0], FAINT)],
        foot: Vec::new(),
    }
}
