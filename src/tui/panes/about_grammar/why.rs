//! The Why pane: the chain behind a cell or a member of a set, or else behind the last look-up.

use crate::machine::Event;
use crate::report::of_run::faults::Fault;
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
    let of_look_up = |event: Event| match (&language.lr, event.lr_cell()) {
        (Some(_), cell) => cell.map(|(state, symbol)| Question::of_cell(state, Some(symbol))),
        (None, _) => {
            event.cell(grammar).map(|(rule, terminal)| Question::new(rule, Some(terminal), None))
        }
    };
    let cell =
        asked.is_none().then(|| earlier.find_map(|record| of_look_up(record.event))).flatten();
    let question = asked.or(cell).unwrap_or(match language.lr {
        Some(_) => Question::of_cell(Default::default(), None),
        None => Question::new(grammar.start, None, None),
    });
    let mut rows = Vec::new();
    if let Some(error) = session.open_error().filter(|_| asked.is_none()) {
        let whole = Fault::new(&session.timeline().machine_at(error.step), error.event)
            .whole_set(session.setup());
        rows.extend(
            whole.iter().flat_map(|whole| text::wrapped(whole, PLAIN, width, 1_000)).map(Row::of),
        );
    }
    for answer in scene.derived.answers(&session.setup().language, question).iter() {
        rows.push(Row::of(text::line(
            &answer.claim,
            if answer.holds { GOOD } else { MENDED }.bold(),
        )));
        rows.extend(answer.lines(width).into_iter().map(|line| Row::of(text::line(line, PLAIN))));
    }
    let hint = text::line(
        match language.lr {
            Some(_) => "Select a cell or an item and press y, or type :why STATE TOKEN.",
            None => "Select a cell or a member of a set and press y, or type :why RULE TOKEN.",
        },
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
