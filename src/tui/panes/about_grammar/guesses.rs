//! The Guesses pane: the directives that were guessed from the grammar's names and the input.

use crate::grammar::Guess;
use crate::tui::drawing::listing::{Row, Whole};
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme::{FAINT, PLAIN, TERMINAL};
use crate::tui::scene::Scene;

pub(crate) fn guesses(scene: Scene, width: usize) -> Whole {
    let language = scene.language();
    let row = |guess: &Guess| {
        let (directive, name, rest) = guess.parts();
        let gap = if name.is_some() { " " } else { "" };
        Row::of(vec![
            span(format!("{directive} "), FAINT),
            span(name.unwrap_or_default(), TERMINAL),
            span(rest.map_or(String::new(), |rest| format!("{gap}{rest}")), PLAIN),
        ])
    };
    let advice = match (language.options.guesses, language.grammar.guesses.is_empty()) {
        (false, _) => {
            "Guessing is off: a name with no definition matches only itself. W turns it on."
        }
        (true, true) => "Nothing was guessed: the grammar's own tokens do as well as any.",
        (true, false) => {
            "W turns guessing off. To keep or change these, append what parsestep tokens prints to the grammar."
        }
    };
    Whole {
        rows: language.grammar.guesses.iter().map(row).collect(),
        foot: text::wrapped(advice, FAINT, width, 3),
        ..Whole::default()
    }
}
