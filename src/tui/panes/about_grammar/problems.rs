//! The Problems pane: the grammar's warnings, its conflicts and what was guessed, each with its place.

use std::rc::Rc;

use ratatui::text::Line;

use super::grammar;
use crate::diagnosis::Conflict;
use crate::grammar::{ProductionId, Symbol};
use crate::lr::{Dispute, StateId};
use crate::report::formats::grid::Grid;
use crate::report::of_automaton::Automaton;
use crate::report::of_grammar::conflicts;
use crate::session::{Command, Pane, Selection, ViewCommand};
use crate::source::{Diagnostic, Span, plural};
use crate::tui::drawing::listing::{Key, Listing, Row};
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme::{BAD, FAINT, GOOD, MENDED, PLAIN, TERMINAL};
use crate::tui::scene::Scene;

pub(crate) struct Problems<'a> {
    scene: Scene<'a>,
    warnings: Rc<[Diagnostic]>,
    conflicts: Rc<[Conflict]>,
    /// The conflicts of a bottom-up table, which has none of the other kind.
    disputes: Vec<(StateId, &'a Dispute)>,
    productions: Vec<(Key, ProductionId)>,
}

/// A row, with all that there is to say of it.
struct Entry {
    row: Row,
    detail: String,
}

impl<'a> Problems<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let language = &scene.session.setup().language;
        let (warnings, conflicts) =
            (scene.derived.problems(language), scene.derived.conflicts(language));
        let disputes = language.lr.iter().flat_map(|table| table.conflicts()).collect();
        Self { scene, warnings, conflicts, disputes, productions: grammar::production_rows(scene) }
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

    fn conflict_count(&self) -> usize {
        self.conflicts.len() + self.disputes.len()
    }

    fn entry(&self, at: usize) -> Entry {
        let (language, guesses) =
            (self.scene.language(), self.warnings.len() + self.conflict_count());
        let grammar = &language.grammar;
        let (kind, style, place, gist, detail, command) = if let Some(warning) =
            self.warnings.get(at)
        {
            let detail =
                format!("{}\n{}", warning.message, warning.help.as_deref().unwrap_or_default());
            ("warning ", BAD, Some(warning.span), warning.message.clone(), detail, None)
        } else if let Some(conflict) = self.conflicts.get(at - self.warnings.len()) {
            let rivals = conflict
                .productions
                .iter()
                .take(4)
                .map(|&production| language.words.production(production));
            let selection = Selection {
                row: conflict.rule.index() as Key,
                column: conflict.terminals[0].index(),
            };
            let (place, detail) = (
                grammar.nonterminals[conflict.rule].span,
                rivals.collect::<Vec<_>>().join("   or   "),
            );
            let command = Some(Command::View(ViewCommand::Reveal { pane: Pane::Table, selection }));
            ("conflict", MENDED, Some(place), conflicts::title(language, conflict), detail, command)
        } else if let Some((&(state, dispute), automaton)) =
            self.disputes.get(at - self.warnings.len()).zip(Automaton::of(language))
        {
            let reduced = dispute.left.iter().find_map(|action| action.production());
            let detail = Grid(automaton.conflict_rows(state, dispute)).lines().join("\n");
            let selection =
                Selection { row: state.index() as Key, column: dispute.terminal.index() };
            let command = Some(Command::View(ViewCommand::Reveal { pane: Pane::Table, selection }));
            let place = reduced.map(|production| grammar.productions[production].span);
            ("conflict", MENDED, place, automaton.conflict_title(state, dispute), detail, command)
        } else {
            let guess = &grammar.guesses[at - guesses];
            let named = guess.name().and_then(|name| grammar.terminal_named(name));
            let uses = |terminal| {
                grammar
                    .productions
                    .iter()
                    .find(|user| user.rhs.contains(&Symbol::Terminal(terminal)))
            };
            let detail =
                "W turns guessing off; parsestep tokens prints the guesses to keep.".into();
            (
                "guess   ",
                TERMINAL,
                named.and_then(uses).map(|user| user.span),
                guess.to_string(),
                detail,
                None,
            )
        };
        let number =
            place.map_or(String::new(), |place| grammar.source.place(place.start).line.to_string());
        let line =
            vec![span(kind, style), span(format!("{number:>4}  "), FAINT), span(gist, PLAIN)];
        let command = command.or_else(|| self.jump(place?));
        Entry { row: Row { command, written: place, ..Row::of(line) }, detail }
    }
}

impl Listing for Problems<'_> {
    fn current(&self) -> Key {
        0
    }

    fn len(&self) -> Key {
        (self.warnings.len() + self.conflict_count() + self.scene.language().grammar.guesses.len())
            as Key
    }

    fn caption(&self) -> String {
        let guesses = self.scene.language().grammar.guesses.len();
        format!(
            "{}, {}, {guesses} guessed",
            plural(self.warnings.len(), "warning"),
            plural(self.conflict_count(), "conflict")
        )
    }

    fn head(&self, _: usize) -> Vec<Line<'static>> {
        Vec::from_iter(
            (self.len() == 0).then(|| text::line("Nothing is amiss with this grammar.", GOOD)),
        )
    }

    fn rows(&self, keys: &[Key], _: usize) -> Vec<Row> {
        keys.iter().map(|&key| self.entry(key as usize).row).collect()
    }

    fn foot(&self, width: usize) -> Vec<Line<'static>> {
        let selected = self.scene.selection(Pane::Problems).map_or(0, |selection| selection.row);
        let entry = (selected < self.len()).then(|| self.entry(selected as usize));
        let parts = entry.iter().flat_map(|entry| entry.detail.lines());
        let mut lines: Vec<_> =
            parts.flat_map(|part| text::wrapped(part, FAINT, width, 4)).collect();
        lines.resize(4, Line::default());
        lines
    }
}
