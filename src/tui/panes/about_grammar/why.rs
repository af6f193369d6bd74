//! The Why pane: the chain behind a cell or a member of a set, or else behind the last look-up.

use crate::session::Question;
use crate::timeline::Interest;
use crate::tui::drawing::listing::{Row, Whole};
use crate::tui::drawing::text;
use crate::tui::drawing::theme::{FAINT, GOOD, MENDED, PLAIN};
use crate::tui::scene::Scene;

pub(crate) fn why(scene: Scene, width: usize) -> Whole {
    let (session, language) = (scene.session, scene.language());
    let (grammar, asked) = (&language.grammar, session.state().view.question);
    let mut earlier = session.timeline().up_to(session.cursor(), Interest::Parser).take(100);
    let cell =
        asked.is_none().then(|| earlier.find_map(|record| record.event.cell(grammar))).flatten();
    let question = asked.unwrap_or(Question::new(
        cell.map_or(grammar.start, |(rule, _)| rule),
        cell.map(|(_, terminal)| terminal),
        None,
    ));
    let mut rows = Vec::new();
    for answer in scene.derived.answers(&session.setup().language, question).iter() {
        rows.push(Row::of(text::line(
            &answer.claim,
            if answer.holds { GOOD } else { MENDED }.bold(),
        )));
        rows.extend(answer.lines(width).into_iter().map(|line| Row::of(text::line(line, PLAIN))));
    }
    let hint = text::line(
        "Select a cell or a member of a set and press y, or type :why RULE TOKEN.",
        FAINT,
    );
    let caption = if cell.is_some() { "the last look-up" } else { "" };
    Whole {
        rows,
        caption: caption.into(),
        foot: Vec::from_iter((asked.is_none() && cell.is_none()).then_some(hint)),
        ..Whole::default()
    }
}
