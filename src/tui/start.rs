//! The start screen: the open grammar, those in the folder and the bundled ones, with their examples.

use std::path::Path;
use std::sync::Arc;

use crossterm::event::{Event, KeyCode, MouseButton, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Position, Rect};
use ratatui::text::Line;

use super::debugger::Debugger;
use super::drawing::chrome;
use super::drawing::text;
use super::drawing::text::span;
use super::drawing::theme;
use super::drawing::theme::{ACCENT, BAD, FAINT, GOOD, PLAIN};
use super::files::shelf;
use super::files::shelf::Book;
use super::keys::{self, Action};
use crate::guess;
use crate::machine::{Language, Settings, Step, Verdict};
use crate::recording::{self, TOUR};
use crate::session::{Command, Move, Session};
use crate::source::{Content, Source, visible};

/// What a key on the start screen leads to.
pub(super) enum Choice {
    Open(Box<Debugger>),
    Quit,
}

pub(crate) struct Start {
    shelf: Vec<Book>,
    /// The session that the user has come from. Its grammar is the first on the shelf.
    open: Option<Box<Debugger>>,
    settings: Settings,
    ascii: bool,
    /// The tour comes after the grammars, and an input of one's own after the examples.
    grammar: usize,
    example: usize,
    on_examples: bool,
    /// Where the two lists were drawn, and how many lines of each were scrolled out above that.
    lists: [(Rect, usize); 2],
}

impl Start {
    pub fn new(settings: Settings, ascii: bool) -> Self {
        let (shelf, lists) = (shelf::bundled(ascii), Default::default());
        Self {
            shelf,
            open: None,
            settings,
            ascii,
            grammar: 0,
            example: 0,
            on_examples: false,
            lists,
        }
    }

    /// The start screen, with the grammar files of `folder` first.
    pub fn beside(mut self, folder: &Path) -> Self {
        self.shelf.splice(..0, shelf::in_folder(folder, self.ascii));
        self
    }

    /// Offers the session of `debugger` to go back to, and its grammar's examples.
    pub(super) fn keep(&mut self, mut debugger: Box<Debugger>) {
        let language = debugger.setup().language.clone();
        let book = Book::of(language, "open now", debugger.files().path(Content::Grammar));
        self.shelf.splice(..usize::from(self.open.replace(debugger).is_some()), [book]);
        (self.grammar, self.example, self.on_examples) = (0, 0, false);
    }

    fn language(&self) -> Option<&Arc<Language>> {
        self.shelf.get(self.grammar)?.language().ok()
    }

    /// 1 if the examples start with the way back to the open session.
    fn ways_back(&self) -> usize {
        usize::from(self.open.is_some() && self.grammar == 0)
    }

    pub(super) fn handle(&mut self, event: &Event) -> Option<Choice> {
        let action = match event {
            Event::Key(key) if key.code == KeyCode::Char('t') => return self.tour(),
            Event::Key(key) => keys::action(*key, false)?.clone(),
            Event::Mouse(mouse) => match mouse.kind {
                MouseEventKind::ScrollDown => Action::Scroll(1),
                MouseEventKind::ScrollUp => Action::Scroll(-1),
                MouseEventKind::Down(MouseButton::Left) => {
                    self.click(Position::new(mouse.column, mouse.row))?
                }
                _ => return None,
            },
            _ => return None,
        };
        let examples =
            self.language().map(|language| language.grammar.examples.len() + self.ways_back());
        match action {
            Action::Quit => return Some(Choice::Quit),
            Action::Enter if self.grammar == self.shelf.len() => return self.tour(),
            Action::Enter => return self.open(self.example),
            Action::Edit => return self.open(usize::MAX),
            Action::Scroll(by) if self.on_examples => {
                self.example = self.example.saturating_add_signed(by).min(examples?)
            }
            Action::Scroll(by) => {
                (self.grammar, self.example) =
                    (self.grammar.saturating_add_signed(by).min(self.shelf.len()), 0)
            }
            Action::Do(Command::Move(Move::Step)) => self.on_examples = examples.is_some(),
            Action::Do(Command::Move(Move::Back)) | Action::Escape => self.on_examples = false,
            Action::Focus(_) => self.on_examples = !self.on_examples && examples.is_some(),
            _ => {}
        }
        None
    }

    /// A click selects, and a click on what is selected opens it.
    fn click(&mut self, position: Position) -> Option<Action> {
        let list = self.lists.iter().position(|list| list.0.contains(position))?;
        let was_there = std::mem::replace(&mut self.on_examples, list == 1) == (list == 1);
        let by = (usize::from(position.y - self.lists[list].0.y) + self.lists[list].1) as isize
            - [self.grammar, self.example][list] as isize;
        Some(if by == 0 && was_there { Action::Enter } else { Action::Scroll(by) })
    }

    fn tour(&self) -> Option<Choice> {
        Some(Choice::Open(
            Debugger::replaying(recording::read(TOUR.as_bytes(), self.ascii).ok()?).into(),
        ))
    }

    fn open(&mut self, example: usize) -> Option<Choice> {
        let Some(example) = example.checked_sub(self.ways_back()) else {
            self.shelf.remove(0);
            return self.open.take().map(Choice::Open);
        };
        let text =
            self.language()?.grammar.examples.get(example).map(|example| example.input.as_str());
        let (setup, files) =
            self.shelf[self.grammar].run(text.unwrap_or_default(), self.settings.clone())?;
        let debugger = Debugger::new(Session::new(setup), files, None);
        Some(Choice::Open(
            if text.is_some() { debugger.showing_any_doubt() } else { debugger.editing() }.into(),
        ))
    }

    pub(super) fn draw(&mut self, buffer: &mut Buffer) {
        let area = buffer.area;
        let area =
            area.centered(Length(112), Length(if area.height < 40 { area.height } else { 44 }));
        let listed = (self.shelf.len() as u16 + 3).min((area.height / 2).max(4));
        let rows = [
            Length(if area.height > 24 { 2 } else { 1 }),
            Length(listed),
            Length(9),
            Fill(1),
            Length(1),
            Length(1),
        ];
        let [title, grammars, examples, rules, advice, hints] = Layout::vertical(rows).areas(area);
        let inset = |area: Rect| area.inner(Margin::new(1, 0));
        let heading = vec![
            span("parsestep", ACCENT.bold()),
            span("  a time-travel debugger for parsers", FAINT),
        ];
        text::put(buffer, inset(title), &heading.into(), 0);

        let (language, width) =
            (self.language().cloned(), usize::from(area.width).saturating_sub(6));
        let language = language.as_ref();
        let names = self
            .shelf
            .iter()
            .map(|book| visible::width(&book.name) + 1)
            .max()
            .unwrap_or(0)
            .max(18)
            .min(width / 2);
        let entry = |name: &str, title: &str| {
            Line::from(vec![span(text::column(name, names), ACCENT), span(title, PLAIN)])
        };
        let names = self.shelf.iter().map(|book| entry(&book.name, &book.title));
        let names = names
            .chain([entry("tour", "Watch four ways to recover, and a bottom-up parse")])
            .collect();
        let mut offers = Vec::from_iter(
            (self.ways_back() > 0).then(|| text::line("  back to where you were", PLAIN)),
        );
        offers.extend(match self.shelf.get(self.grammar).map(Book::language) {
            Some(Ok(language)) => example_lines(language, width),
            Some(Err(why)) => text::wrapped(why, BAD, width, 4),
            None => Vec::new(),
        });
        let lists = [
            ("Grammars", grammars, names, self.grammar),
            ("Examples", examples, offers, self.example),
        ];
        for (index, (name, area, lines, selected)) in lists.into_iter().enumerate() {
            let has_focus = self.on_examples == (index == 1);
            let hidden = lines.len() + 2 > area.height.into();
            let inner = chrome::frame(
                buffer,
                area,
                name,
                if hidden { "↓ for more" } else { "" },
                has_focus,
            );
            let skipped = (selected + 1).saturating_sub(inner.height.into());
            self.lists[index] = (inner, skipped);
            for (row, (at, mut line)) in
                inner.rows().zip(Vec::into_iter(lines).enumerate().skip(skipped))
            {
                line.spans.insert(0, span(if at == selected { "▸ " } else { "  " }, ACCENT.bold()));
                text::put(buffer, row, &line, 0);
                if at == selected && has_focus {
                    buffer.set_style(row, theme::lit(ACCENT));
                }
            }
        }
        if let Some(language) = language.filter(|_| rules.height > 4) {
            let lines: Vec<Line> = language
                .grammar
                .production_ids()
                .take(rules.height.into())
                .map(|production| text::production(language, production).into())
                .collect();
            let inner = chrome::frame(buffer, rules, "Rules", "", false);
            text::put_all(buffer, inset(inner), &lines);
        }
        text::put(
            buffer,
            inset(advice),
            &text::line("For a grammar of your own: parsestep FILE -e 'INPUT'", FAINT),
            0,
        );
        let keys = vec![
            ("↑ ↓", "select"),
            ("→ ←", "switch list"),
            ("Enter", "open"),
            ("i", "own input"),
            ("t", "tour"),
            ("q", "quit"),
        ];
        text::put(buffer, inset(hints), &chrome::hint_bar(&[], keys, 1, width + 4), 0);
    }
}

fn example_lines(language: &Arc<Language>, width: usize) -> Vec<Line<'static>> {
    let examples = &language.grammar.examples;
    let shown = |input: &str| {
        if input.is_empty() {
            "(empty)".into()
        } else {
            input.split_whitespace().collect::<Vec<_>>().join(" ")
        }
    };
    let widest = examples
        .iter()
        .map(|example| visible::width(&shown(&example.input)))
        .max()
        .unwrap_or(0)
        .min(width * 2 / 5);
    let lines = examples.iter().map(|example| {
        let mut machine = guess::fitted(language, language.options, &example.input)
            .machine(Source::new("", &example.input), Settings::default());
        machine.run_to(Step::MAX);
        let mark = if machine.verdict() == Some(Verdict::Accepted) {
            span("✓ ", GOOD)
        } else {
            span("✗ ", BAD)
        };
        vec![
            mark,
            span(text::column(&shown(&example.input), widest), PLAIN),
            span(format!("  {}", example.note), FAINT),
        ]
        .into()
    });
    lines.chain([text::line("  type your own", FAINT)]).collect()
}
