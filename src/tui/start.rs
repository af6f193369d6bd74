//! The start screen: the tour, and the bundled grammars with their examples.

use std::sync::Arc;

use crossterm::event::{Event, KeyCode, MouseButton, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Position, Rect};
use ratatui::text::Line;

use super::chrome;
use super::debugger::Debugger;
use super::keys::{self, Action};
use super::text::{self, span};
use super::theme::{self, ACCENT, BAD, FAINT, GOOD, PLAIN};
use super::watch::Files;
use crate::diagnosis::{Depth, Diagnosis};
use crate::machine::{Language, Options, Reach, Settings, Setup, Step, Verdict};
use crate::notation::bundled;
use crate::recording::{self, TOUR};
use crate::session::{Command, Session};
use crate::source::{Source, visible};

/// What a key on the start screen leads to.
pub(super) enum Choice {
    Open(Box<Debugger>),
    Quit,
}

pub(crate) struct Start {
    /// Each with the lookahead that it needs.
    shelf: Vec<Arc<Language>>,
    settings: Settings,
    ascii: bool,
    /// The tour comes after the grammars, and an input of one's own after the examples.
    grammar: usize,
    example: usize,
    on_examples: bool,
    /// Where the two lists were drawn.
    lists: [Rect; 2],
}

impl Start {
    pub fn new(settings: Settings, ascii: bool) -> Self {
        let read = |name, k| {
            Language::read(
                bundled::source(name)?,
                Options { k: Reach::Tokens(k), ascii, ..Options::default() },
            )
            .ok()
        };
        let ready = |name| {
            let language = read(name, 1)?;
            match Diagnosis::new(&language).depth() {
                Depth::Settled(k @ 2..) => read(name, k),
                _ => Some(language),
            }
        };
        let shelf = bundled::names().filter_map(ready).collect();
        Self {
            shelf,
            settings,
            ascii,
            grammar: 0,
            example: 0,
            on_examples: false,
            lists: [Rect::ZERO; 2],
        }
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
        let examples = self.shelf.get(self.grammar).map(|language| language.grammar.examples.len());
        match action {
            Action::Quit => return Some(Choice::Quit),
            Action::Enter if examples.is_none() => return self.tour(),
            Action::Enter => return self.open(self.example),
            Action::Edit => return self.open(usize::MAX),
            Action::Scroll(by) if self.on_examples => {
                self.example = self.example.saturating_add_signed(by).min(examples?)
            }
            Action::Scroll(by) => {
                (self.grammar, self.example) =
                    (self.grammar.saturating_add_signed(by).min(self.shelf.len()), 0)
            }
            Action::Do(Command::Step) => self.on_examples = examples.is_some(),
            Action::Do(Command::Back) | Action::Escape => self.on_examples = false,
            Action::Focus(_) => self.on_examples = !self.on_examples && examples.is_some(),
            _ => {}
        }
        None
    }

    /// A click selects, and a click on what is selected opens it.
    fn click(&mut self, position: Position) -> Option<Action> {
        let list = self.lists.iter().position(|list| list.contains(position))?;
        let was_there = std::mem::replace(&mut self.on_examples, list == 1) == (list == 1);
        let by = (position.y - self.lists[list].y) as isize
            - [self.grammar, self.example][list] as isize;
        Some(if by == 0 && was_there { Action::Enter } else { Action::Scroll(by) })
    }

    fn tour(&self) -> Option<Choice> {
        Some(Choice::Open(
            Debugger::replaying(recording::read(TOUR.as_bytes(), self.ascii).ok()?).into(),
        ))
    }

    fn open(&self, example: usize) -> Option<Choice> {
        let language = self.shelf.get(self.grammar)?.clone();
        let text = language.grammar.examples.get(example).map(|example| example.input.clone());
        let input = Arc::new(Source::new("", text.clone().unwrap_or_default()));
        let debugger = Debugger::new(
            Session::new(Setup { language, input, settings: self.settings.clone() }),
            Files::default(),
            None,
        );
        Some(Choice::Open(if text.is_some() { debugger } else { debugger.editing() }.into()))
    }

    pub(super) fn draw(&mut self, buffer: &mut Buffer) {
        let area = buffer.area;
        let area =
            area.centered(Length(112), Length(if area.height < 40 { area.height } else { 44 }));
        let listed = self.shelf.len() as u16 + 3;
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
            span("  a time-travel debugger for top-down parsers", FAINT),
        ];
        text::put(buffer, inset(title), &heading.into(), 0);

        let (language, width) =
            (self.shelf.get(self.grammar), usize::from(area.width).saturating_sub(6));
        let entry = |name: &str, title: &str| {
            Line::from(vec![span(format!("{name:<18}"), ACCENT), span(title, PLAIN)])
        };
        let names = self.shelf.iter().map(|language| {
            entry(
                &language.grammar.source.name,
                language.grammar.title.as_deref().unwrap_or_default(),
            )
        });
        let names = names
            .chain([entry("tour", "Watch a narrated recording of four ways to recover")])
            .collect();
        let lists = [
            ("Grammars", grammars, names, self.grammar),
            (
                "Examples",
                examples,
                language.map(|language| example_lines(language, width)).unwrap_or_default(),
                self.example,
            ),
        ];
        for (index, (name, area, lines, selected)) in lists.into_iter().enumerate() {
            let has_focus = self.on_examples == (index == 1);
            self.lists[index] = chrome::frame(buffer, area, name, "", has_focus);
            let skipped = (selected + 1).saturating_sub(self.lists[index].height.into());
            for (row, (at, mut line)) in
                self.lists[index].rows().zip(Vec::into_iter(lines).enumerate().skip(skipped))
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
        let mut machine = language.machine(Source::new("", &example.input), Settings::default());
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
