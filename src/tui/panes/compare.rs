//! The Compare pane: the input under every pair of recovery modes, to choose one from.

use crate::report::formats::grid::Grid;
use crate::report::of_run::compare;
use crate::session::{Change, Command};
use crate::tui::drawing::listing::{Row, Whole};
use crate::tui::drawing::text;
use crate::tui::drawing::theme::{FAINT, PLAIN};
use crate::tui::scene::Scene;

pub(super) fn compare(scene: Scene) -> Whole {
    let setup = scene.session.setup();
    let outcomes = scene.derived.comparison(setup);
    let count = compare::worth_showing(setup, &outcomes);
    let mut cells: Vec<_> = outcomes.into_iter().take(count).map(compare::row).collect();
    let unknown = compare::pairs(setup).take(count).skip(cells.len());
    cells.extend(
        unknown.map(|(lexer, parser)| vec![lexer.to_string(), parser.to_string(), "…".into()]),
    );
    let styles: Vec<_> =
        cells.iter().map(|row| if row[2] == "rejected" { FAINT } else { PLAIN }).collect();
    cells.insert(0, compare::HEADER.map(String::from).into());
    let lines = Grid(cells).lines();
    let rows = compare::pairs(setup).zip(&lines[1..]).zip(styles).map(
        |(((lexer, parser), line), style)| Row {
            is_current: (lexer, parser) == (setup.settings.lexer, setup.settings.parser),
            command: Some(Command::Change(Change::Modes { lex: lexer, syn: parser })),
            ..Row::of(text::line(line, style))
        },
    );
    let caption = "↑ ↓ and Enter choose a pair of modes".into();
    Whole {
        rows: rows.collect(),
        caption,
        head: vec![text::line(&lines[0], FAINT)],
        foot: Vec::from_iter(
            (count < compare::pairs(setup).count())
                .then(|| text::line(compare::NO_LEXICAL_ERROR, FAINT)),
        ),
    }
}
