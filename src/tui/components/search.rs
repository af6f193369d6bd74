//! Finds a text in the input, or in the grammar while that has the focus. It goes on from the last
//! find and round the end, and ignores case unless the text has a capital.

use crate::session::{Command, Pane, Selection, ViewCommand};
use crate::source::{Span, visible};
use crate::tui::intent::Intent;
use crate::tui::panes;
use crate::tui::panes::about_grammar::grammar;
use crate::tui::scene::Scene;

#[derive(Default)]
pub(crate) struct Search {
    text: String,
    found: Option<Span>,
}

impl Search {
    /// Where the input has the text that was searched for, until the search is forgotten.
    pub fn found(&self) -> Option<Span> {
        self.found
    }

    pub fn forget(&mut self) {
        self.found = None;
    }

    /// With no `text`, it is the last one again. A find in the input asks for nothing.
    pub fn find(&mut self, text: String, scene: Scene) -> Option<Intent> {
        let is_again = text.is_empty();
        if !is_again {
            self.text = text;
        } else if self.text.is_empty() {
            return Some(Intent::Complain("type what to find after the /".into()));
        }
        let missing = |place| {
            Intent::Complain(format!("{} is not in the {place}", visible::cited(&self.text)))
        };
        if scene.session.state().view.focus == Pane::Source {
            return Some(self.in_source(scene).map_or_else(|| missing("grammar"), Intent::Do));
        } else if matches!(scene.session.state().view.focus, Pane::Grammar | Pane::Table) {
            return Some(self.in_grammar(scene).map_or_else(|| missing("grammar"), Intent::Do));
        }
        let input = &scene.session.setup().input.text;
        let here = panes::spot(scene.session);
        let from =
            self.found.map_or(if is_again { here.end } else { here.start }, |found| found.end);
        let start =
            self.position(&input[from..]).map(|at| from + at).or_else(|| self.position(input));
        let missed = start.is_none().then(|| missing("input"));
        self.found = start.map(|start| Span::new(start, start + self.text.len()));
        missed
    }

    fn position(&self, within: &str) -> Option<usize> {
        match self.text.contains(char::is_uppercase) {
            true => within.find(&self.text),
            false => within
                .as_bytes()
                .windows(self.text.len())
                .position(|window| window.eq_ignore_ascii_case(self.text.as_bytes())),
        }
    }

    fn in_source(&self, scene: Scene) -> Option<Command> {
        let (text, written) =
            (&scene.language().grammar.source.text, scene.derived.written(scene.language()));
        let from = scene
            .selection(Pane::Source)
            .and_then(|selection| written.lines.get(selection.row as usize))
            .map_or(0, |line| line.end);
        let start =
            self.position(&text[from..]).map(|at| from + at).or_else(|| self.position(text))?;
        Some(Command::View(ViewCommand::Reveal {
            pane: Pane::Source,
            selection: Selection { row: written.line_of(start) as u64, column: 0 },
        }))
    }

    fn in_grammar(&self, scene: Scene) -> Option<Command> {
        let (language, after) =
            (scene.language(), scene.selection(Pane::Grammar).map(|selection| selection.row));
        let rows = grammar::production_rows(scene).into_iter();
        let mut found = rows
            .filter(|&(_, production)| {
                self.position(&language.words.production(production)).is_some()
            })
            .peekable();
        let first = *found.peek()?;
        let (row, _) = found.find(|&(key, _)| Some(key) > after).unwrap_or(first);
        Some(Command::View(ViewCommand::Reveal {
            pane: Pane::Grammar,
            selection: Selection { row, column: 0 },
        }))
    }
}
