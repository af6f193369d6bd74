//! Turns the key table's actions into the session's commands, given what is on screen.

use crossterm::event::{KeyCode, KeyEvent};

use super::debugger::{Debugger, Exit, Overlay, guessed};
use super::editor::Editor;
use super::keys::{self, Action};
use super::listing::Row;
use super::prompt::Prompt;
use crate::machine::{LexerRecovery, Mode, ParserRecovery, Reach};
use crate::rewrite;
use crate::session::{Command, NO_CONFLICT_HERE, Pane, Selection, Text};

/// How far a pane other than the table scrolls sideways at a time.
const SIDEWAYS: isize = 8;
/// Rows are the same at any width, so this one serves when only their keys or commands matter.
const ANY_WIDTH: usize = 80;

impl Debugger {
    pub(super) fn act(&mut self, action: &Action, key: KeyEvent) {
        let (state, view) = (self.session.state(), &self.session.state().view);
        let command = match *action {
            Action::Do(ref command) => {
                self.playback.pause();
                Some(command.clone())
            }
            Action::Toggle => numbered(key).map(|mode| self.toggling(mode)),
            Action::LexerSteps => Some(Command::LexerSteps { shown: !state.lexer_steps }),
            Action::Guessing => return self.toggle_guessing(),
            Action::Reach => return self.toggle_reach(),
            Action::Zoom => Some(Command::Zoom { on: !view.zoomed }),
            Action::Show(pane) => {
                Some(Command::Show { pane: Some(pane).filter(|_| view.shown != Some(pane)) })
            }
            Action::Focus(by) => {
                self.spots.pane_after(view.focus, by).map(|pane| Command::Focus { pane })
            }
            Action::Scroll(by) => self.scrolling(by, 0),
            Action::Sideways(by) => self.scrolling(0, by),
            Action::Enter => self.or_complain(
                self.row().and_then(|row| row.command),
                "nothing to go to here; Tab picks a pane, ↑ and ↓ a row",
            ),
            Action::Fold => self.or_complain(
                self.row().and_then(|row| row.node).map(|step| Command::Fold { step }),
                "select a node with children in the tree (t) to fold it",
            ),
            Action::Breakpoint => self.or_complain(
                self.toggling_breakpoint(),
                "select something to break on, or use :break",
            ),
            Action::OtherProduction if self.session.has_other_tree() => {
                if !self.spots.shows(Pane::Tree) {
                    self.command(Command::Show { pane: Some(Pane::Tree) });
                }
                Some(self.other_production().unwrap_or(Command::OtherTree))
            }
            Action::OtherProduction => self.or_complain(self.other_production(), NO_CONFLICT_HERE),
            Action::Escape => self.escape(),
            _ => return self.act_outside_the_session(action),
        };
        if let Some(command) = command {
            self.command(command);
        }
    }

    fn act_outside_the_session(&mut self, action: &Action) {
        match *action {
            Action::Play => self.play_or_pause(),
            Action::Speed(by) => self.change_speed(by),
            Action::Wind(by) => self.wind(by),
            Action::TakeOver => self.take_over(),
            Action::Fix => self.fix(),
            Action::Options if self.session.open_error().is_some() => {
                self.open(Overlay::Remedies(0))
            }
            Action::Options => self.complain("there is no error at this step; e goes to the next"),
            Action::Edit => self.open(Overlay::Editor(Editor::new(&self.session))),
            Action::Prompt => self.open(Overlay::Prompt(Prompt::default())),
            Action::Help => self.open(Overlay::Help(0)),
            Action::Shelf if self.recorder.is_some() => {
                self.complain("that would end the recording; q does")
            }
            Action::Shelf => self.exit = Some(Exit::ToStart),
            Action::Quit => self.exit = Some(Exit::Quit),
            _ => {}
        }
    }

    fn open(&mut self, overlay: Overlay) {
        self.playback.pause();
        self.overlay = overlay;
    }

    fn or_complain(&mut self, command: Option<Command>, why: &str) -> Option<Command> {
        if command.is_none() {
            self.complain(why);
        }
        command
    }

    pub(super) fn toggling(&self, mode: Mode) -> Command {
        let settings = &self.session.setup().settings;
        let (lex, syn) = match (mode, settings.is_on(mode)) {
            (Mode::Lexer(_), true) => (LexerRecovery::Off, settings.parser),
            (Mode::Parser(_), true) => (settings.lexer, ParserRecovery::Off),
            (Mode::Lexer(lexer), false) => (lexer, settings.parser),
            (Mode::Parser(parser), false) => (settings.lexer, parser),
        };
        Command::Modes { lex: lex.to_string(), syn: syn.to_string() }
    }

    /// The focused pane's selected row, or else its current one.
    pub(super) fn row(&self) -> Option<Row> {
        let view = &self.session.state().view;
        let listing = self.scene().listing(view.focus, ANY_WIDTH);
        let key = listing.moved(
            view.selection.map_or_else(|| listing.current(), |selection| selection.row),
            0,
        )?;
        listing.rows(&[key], ANY_WIDTH).pop()
    }

    /// The first key selects the current row, and later ones move on from it.
    pub(super) fn scrolling(&self, rows: isize, columns: isize) -> Option<Command> {
        let view = &self.session.state().view;
        let listing = self.scene().listing(view.focus, ANY_WIDTH);
        let (column, stride, last) = match listing.columns() {
            Some((column, count)) => (column, 1, count - 1),
            None if view.focus == Pane::Tokens && columns != 0 => {
                return self.scrolling(columns, 0);
            }
            None => {
                (view.selection.map_or(0, |selection| selection.column), SIDEWAYS, u16::MAX.into())
            }
        };
        let (from, rows) = match view.selection {
            Some(selection) => (selection.row, rows),
            None => (listing.current(), if rows.abs() == 1 { 0 } else { rows }),
        };
        let column = column.saturating_add_signed(columns * stride).min(last);
        Some(Command::Select {
            selection: Some(Selection { row: listing.moved(from, rows)?, column }),
        })
    }

    fn toggling_breakpoint(&self) -> Option<Command> {
        let breakpoint = self.row()?.breakpoint?;
        let at = breakpoint.text(self.session.setup());
        Some(if self.session.state().breakpoints.contains(&breakpoint) {
            Command::Unbreak { at }
        } else {
            Command::Break { at }
        })
    }

    fn other_production(&self) -> Option<Command> {
        let (taken, rivals) = self.session.rivals()?;
        let next = rivals.iter().copied().cycle().skip_while(|&rival| rival != taken).nth(1);
        let next = self.session.machine().tie().or(next)?;
        Some(Command::Pick { production: next.number() })
    }

    /// Undoes the innermost thing that is going on.
    fn escape(&mut self) -> Option<Command> {
        let view = &self.session.state().view;
        if self.playback.is_playing() || self.session.progress().is_some() {
            self.playback.pause();
            if self.session.progress().is_some() {
                self.take_over();
                self.session.stop();
                self.catch_up();
                self.say(format!("Stopped at step {}.", self.session.cursor()));
            }
            None
        } else if view.selection.is_some() {
            Some(Command::Select { selection: None })
        } else if view.zoomed {
            Some(Command::Zoom { on: false })
        } else {
            view.shown.map(|_| Command::Show { pane: None })
        }
    }

    fn toggle_reach(&mut self) {
        let k = if self.session.setup().language.options.k == Reach::Any {
            Reach::ONE
        } else {
            Reach::Any
        };
        if self.command(Command::Lookahead { k }) {
            let language = &self.session.setup().language;
            self.say(match k {
                _ if language.analysis.is_ll1() => "This grammar is LL(1), so one token is all that a decision needs.",
                Reach::Any => "k=any: at a conflict, the parser looks as far ahead as it takes. K goes back.",
                _ => "k=1: the strict LL(1) machine, which takes the default at a conflict. K goes back.",
            });
        }
    }

    fn toggle_guessing(&mut self) {
        let on = !self.session.setup().language.options.guesses;
        if self.command(Command::Guess { on }) {
            self.say(match guessed(&self.session.setup().language) {
                Some(guessed) => guessed,
                None if on => "Guessing is on, and finds nothing to add.".into(),
                None => {
                    "Guessing is off: a name with no definition matches only itself. W turns it on."
                        .into()
                }
            });
        }
    }

    pub(super) fn fix(&mut self) {
        let grammar = &self.session.setup().language.grammar;
        let fixed = rewrite::fix(grammar);
        let name = format!("{} (fixed)", grammar.source.name.trim_end_matches(" (fixed)"));
        if fixed.steps.is_empty() {
            self.say("No rewrite applies to this grammar.");
        } else if self.command(Command::Fix { grammar: Text::new(name, fixed.text) }) {
            let class = if self.session.setup().language.analysis.is_ll1() {
                "is LL(1)"
            } else {
                "still has conflicts"
            };
            self.say(format!(
                "The fixed grammar {class}; r shows it, and no file was changed. Fix {}.",
                fixed.steps.join("; ")
            ));
        }
    }

    /// In the list of remedies, a mode's number or Enter applies one.
    pub(super) fn remedy_key(&mut self, selected: usize, key: KeyEvent) {
        let remedies = self.derived.remedies(&self.session);
        let last = remedies.len().saturating_sub(1);
        let command = match keys::action(key, false) {
            Some(&Action::Scroll(by)) => {
                return self.overlay =
                    Overlay::Remedies(selected.saturating_add_signed(by).min(last));
            }
            Some(Action::Enter) => remedies.get(selected).map(|remedy| remedy.command.clone()),
            Some(Action::Toggle) => numbered(key).map(|mode| {
                let first = remedies.iter().find(|remedy| remedy.mode == mode);
                first.map_or(Command::Recover { mode: mode.name().into() }, |remedy| {
                    remedy.command.clone()
                })
            }),
            _ if key.code == KeyCode::Char('0') => Some(Command::Recover { mode: "off".into() }),
            _ => None,
        };
        if let Some(command) = command {
            self.command(command);
        }
    }
}

fn numbered(key: KeyEvent) -> Option<Mode> {
    Mode::NUMBERED.get((key.code.as_char()?.to_digit(10)? as usize).checked_sub(1)?).copied()
}
