//! The Problems pane: what `check` finds and what was guessed, each with its place.

use std::rc::Rc;

use ratatui::text::Line;

use super::grammar;
use crate::grammar::{Guess, ProductionId, Symbol};
use crate::session::{Command, Pane, Selection, ViewCommand};
use crate::source::{Diagnostic, Span, plural, visible};
use crate::tui::drawing::listing::{Key, Listing, Row};
use crate::tui::drawing::text::{self, span};
use crate::tui::drawing::theme::{BAD, FAINT, GOOD, MENDED, PLAIN, TERMINAL};
use crate::tui::scene::Scene;
use crate::tui::study::Study;

/// The lines under the list that tell of the selected row. A small pane shows fewer.
const DETAIL_LINES: usize = 12;

pub(crate) struct Problems<'a> {
    scene: Scene<'a>,
    study: Rc<Study>,
    productions: Vec<(Key, ProductionId)>,
}

enum Entry<'a> {
    Warning(&'a Diagnostic),
    /// The index of a conflict, and that of its root.
    Conflict((usize, usize)),
    Guess(&'a Guess),
}

impl<'a> Problems<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let study = scene.derived.study(&scene.session.setup().language);
        Self { scene, study, productions: grammar::production_rows(scene) }
    }

    /// The command that goes to the production that is written nearest to `place`.
    fn jump(&self, place: Span) -> Option<Command> {
        let distance = |&&(_, production): &&(Key, ProductionId)| {
            let span = self.scene.language().grammar.productions[production].span;
            span.start.saturating_sub(place.start) + 4 * place.start.saturating_sub(span.end)
        };
        let &(row, _) = self.productions.iter().min_by_key(distance)?;
        Some(Command::View(ViewCommand::Reveal {
            pane: Pane::Grammar,
            selection: Selection { row, column: 0 },
        }))
    }

    fn entry(&self, key: Key) -> Option<Entry<'_>> {
        let Study { warnings, order, .. } = &*self.study;
        let entries =
            warnings.iter().map(Entry::Warning).chain(order.iter().copied().map(Entry::Conflict));
        entries
            .chain(self.scene.language().grammar.guesses.iter().map(Entry::Guess))
            .nth(key as usize)
    }

    fn row(&self, entry: Entry) -> Row {
        let grammar = &self.scene.language().grammar;
        let (kind, style, place, gist, conflict) = match entry {
            Entry::Warning(warning) => {
                ("warning".into(), BAD, Some(warning.span), warning.message.clone(), None)
            }
            Entry::Conflict((index, _)) => {
                let (place, gist) = self.study.gist(index).unzip();
                (
                    format!("conflict {}", index + 1),
                    MENDED,
                    place,
                    gist.unwrap_or_default(),
                    Some(index),
                )
            }
            Entry::Guess(guess) => {
                let named = guess
                    .name()
                    .and_then(|name| grammar.terminal_named(name))
                    .map(Symbol::Terminal);
                let user = grammar
                    .productions
                    .iter()
                    .find(|user| named.is_some_and(|named| user.rhs.contains(&named)));
                ("guess".into(), TERMINAL, user.map(|user| user.span), guess.to_string(), None)
            }
        };
        let width = "conflict ".len() + self.study.order.len().to_string().len();
        let line = place.map_or(String::new(), |place| format!("line {}", grammar.line(place)));
        let spans = vec![
            span(format!("{kind:width$}  "), style),
            span(format!("{line:9} "), FAINT),
            span(gist, PLAIN),
        ];
        let command = place.filter(|_| conflict.is_none()).and_then(|place| self.jump(place));
        Row { command, conflict, written: place, ..Row::of(spans) }
    }
}

impl Listing for Problems<'_> {
    fn current(&self) -> Key {
        0
    }

    fn len(&self) -> Key {
        (self.study.warnings.len()
            + self.study.order.len()
            + self.scene.language().grammar.guesses.len()) as Key
    }

    fn caption(&self) -> String {
        let (study, guesses) = (&self.study, self.scene.language().grammar.guesses.len());
        let hint = if study.order.is_empty() { "" } else { "; Enter opens a conflict" };
        format!(
            "{}, {}, {guesses} guessed{hint}",
            plural(study.warnings.len(), "warning"),
            plural(study.order.len(), "conflict")
        )
    }

    fn head(&self, _: usize) -> Vec<Line<'static>> {
        Vec::from_iter(
            (self.len() == 0).then(|| text::line("Nothing is amiss with this grammar.", GOOD)),
        )
    }

    fn rows(&self, keys: &[Key], _: usize) -> Vec<Row> {
        keys.iter().filter_map(|&key| self.entry(key)).map(|entry| self.row(entry)).collect()
    }

    fn foot(&self, width: usize) -> Vec<Line<'static>> {
        let selected = self.scene.selection(Pane::Problems).map_or(0, |selection| selection.row);
        let wrapped = |part: &str| match visible::width(part) <= width {
            true => vec![text::line(part, FAINT)],
            false => text::wrapped(part, FAINT, width, 4),
        };
        let mut lines: Vec<Line> = match self.entry(selected) {
            Some(Entry::Warning(Diagnostic { message, help, .. })) => message
                .lines()
                .chain(help.iter().flat_map(|help| help.lines()))
                .flat_map(wrapped)
                .collect(),
            Some(Entry::Conflict(conflict)) => {
                let field = |(name, words): (&str, String)| {
                    let mut lines = text::wrapped(&words, PLAIN, width.saturating_sub(6), 4);
                    let names = [name].into_iter().chain(std::iter::repeat(""));
                    lines.iter_mut().zip(names).for_each(|(line, name)| {
                        line.spans.insert(0, span(format!("{name:6}"), FAINT))
                    });
                    lines
                };
                self.study.fields(conflict).into_iter().flat_map(field).collect()
            }
            Some(Entry::Guess(_)) => {
                wrapped("W turns guessing off; parsestep tokens prints the guesses to keep.")
            }
            None => Vec::new(),
        };
        lines.resize(DETAIL_LINES, Line::default());
        lines
    }
}
