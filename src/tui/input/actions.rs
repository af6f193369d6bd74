//! Turns the key table's actions into the session's commands, given what is on screen.

use crossterm::event::KeyEvent;

use super::selection;
use crate::descent::Target;
use crate::grammar::Parser;
use crate::machine::{LexerRecovery, Mode, ParserRecovery, Reach, Settings};
use crate::session::{Change, Command, Move, Pane, Question, Refusal, Session, ViewCommand};
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::spots::Spots;
use crate::tui::intent::Intent;
use crate::tui::keys;
use crate::tui::keys::Action;
use crate::tui::panes;
use crate::tui::scene::Scene;

/// Nothing for an action that is not about the session.
pub(crate) fn intents(scene: Scene, spots: &Spots, action: &Action, key: KeyEvent) -> Vec<Intent> {
    let (session, options) = (scene.session, scene.language().options);
    let (state, view) = (session.state(), &session.state().view);
    let or_complain = |command, why: &str| vec![Intent::or_complain(command, why)];
    let command = match *action {
        Action::Do(Command::Move(Move::Over)) if scene.has_calls() => {
            Some(Command::Move(Move::OverSymbol))
        }
        Action::Do(Command::Move(Move::Out)) if scene.has_calls() => {
            Some(Command::Move(Move::OutOfRule))
        }
        Action::Lowered => Some(Command::View(ViewCommand::Lowered { on: scene.is_in_own_text() })),
        Action::Enter if view.focus == Pane::Source => {
            let place = selection::row(scene).and_then(|row| row.written).unwrap_or_default();
            return vec![Intent::Readings(scene.language().grammar.line(place))];
        }
        Action::Do(ref command) => panes::on_paper(scene, command).or(Some(command.clone())),
        Action::Target if !spots.shows(Pane::Descent) => {
            Some(Command::View(ViewCommand::Show { pane: Some(Pane::Descent) }))
        }
        Action::Target => Some(Command::View(ViewCommand::Code {
            language: Target::ALL[(view.target as usize + 1) % Target::ALL.len()],
        })),
        Action::Why if view.focus == Pane::Why => {
            Some(Command::View(ViewCommand::Show { pane: None }))
        }
        Action::Why => Some(Command::View(ViewCommand::Why {
            question: view.selection.and_then(|_| question(scene)),
        })),
        Action::Toggle => keys::numbered(key).map(|mode| toggling(&session.setup().settings, mode)),
        Action::LexerSteps => {
            Some(Command::Change(Change::LexerSteps { shown: !state.lexer_steps }))
        }
        Action::Guessing => Some(Command::Change(Change::Guess { on: !options.guesses })),
        Action::OtherParser if options.parser.is_bottom_up() => {
            Some(Command::Change(Change::Parser { parser: Parser::Ll }))
        }
        Action::OtherParser => {
            let parser = state
                .last_bottom_up
                .or(scene.language().grammar.own_parser())
                .unwrap_or(Parser::Lalr);
            Some(Command::Change(Change::Parser { parser }))
        }
        Action::Reach if options.parser.is_bottom_up() => {
            return or_complain(
                None,
                "a bottom-up parser looks at one token; U switches to top-down",
            );
        }
        Action::Reach => Some(Command::Change(Change::Lookahead {
            k: if options.k == Reach::Any { Reach::ONE } else { Reach::Any },
        })),
        Action::Sparse => Some(Command::View(ViewCommand::Sparse { on: !view.sparse })),
        Action::Zoom => Some(Command::View(ViewCommand::Zoom { on: !view.zoomed })),
        Action::Show(pane) => Some(Command::View(ViewCommand::Show {
            pane: Some(pane).filter(|_| view.shown != Some(pane)),
        })),
        Action::Focus(by) => {
            spots.pane_after(view.focus, by).map(|pane| Command::View(ViewCommand::Focus { pane }))
        }
        Action::Scroll(by) => selection::scrolling(scene, view.focus, by, 0),
        Action::Sideways(by) => selection::scrolling(scene, view.focus, 0, by),
        Action::Enter => {
            let row = selection::row(scene).unwrap_or_default();
            if let Some(index) = row.conflict {
                return vec![Intent::Conflict(index)];
            }
            let command = row.command;
            return or_complain(command, "nothing to go to here; Tab picks a pane, ↑ and ↓ a row");
        }
        Action::Fold => {
            let command = selection::row(scene)
                .and_then(|row| row.node)
                .map(|step| Command::View(ViewCommand::Fold { step }));
            return or_complain(command, "select a node with children in the tree (t) to fold it");
        }
        Action::Breakpoint => {
            return or_complain(
                toggling_breakpoint(scene),
                "select something to break on, or use :break",
            );
        }
        Action::OtherProduction if session.has_other_tree() => {
            let show = (!spots.shows(Pane::Tree))
                .then_some(Command::View(ViewCommand::Show { pane: Some(Pane::Tree) }));
            let pick = other_production(session).unwrap_or(Command::Change(Change::OtherTree));
            return show.into_iter().chain([pick]).map(Intent::Do).collect();
        }
        Action::OtherProduction => {
            return vec![Intent::or_complain(other_production(session), Refusal::NoConflictHere)];
        }
        Action::Escape if view.selection.is_some() => {
            Some(Command::View(ViewCommand::Select { selection: None }))
        }
        Action::Escape if view.zoomed => Some(Command::View(ViewCommand::Zoom { on: false })),
        Action::Escape => view.shown.map(|_| Command::View(ViewCommand::Show { pane: None })),
        Action::Fix => return vec![Intent::Fix],
        Action::Help => return vec![Intent::Help],
        Action::Quit => return vec![Intent::Quit],
        _ => None,
    };
    command.into_iter().map(Intent::Do).collect()
}

fn toggling(settings: &Settings, mode: Mode) -> Command {
    let Settings { lexer: lex, parser: syn, .. } = settings.with_mode(match mode {
        _ if !settings.is_on(mode) => mode,
        Mode::Lexer(_) => Mode::Lexer(LexerRecovery::Off),
        Mode::Parser(_) => Mode::Parser(ParserRecovery::Off),
    });
    Command::Change(Change::Modes { lex, syn })
}

fn toggling_breakpoint(scene: Scene) -> Option<Command> {
    let breakpoint = selection::row(scene)?.breakpoint?;
    let at = breakpoint.text(scene.session.setup());
    let is_set = scene.session.state().breakpoints.contains(&breakpoint);
    Some(if is_set {
        Command::Change(Change::Unbreak { at })
    } else {
        Command::Change(Change::Break { at })
    })
}

/// About the selected row.
fn question(scene: Scene) -> Option<Question> {
    let row = selection::row(scene)?;
    row.question.or(match row.breakpoint? {
        Breakpoint::Cell(rule, terminal) => Some(Question::new(rule, Some(terminal), None)),
        Breakpoint::State(state) => Some(Question::of_cell(state, None)),
        Breakpoint::Rule(rule) => Some(Question::new(rule, None, None)),
        Breakpoint::Production(production) => {
            Some(Question::new(scene.language().grammar.lhs(production), None, None))
        }
        _ => None,
    })
}

fn other_production(session: &Session) -> Option<Command> {
    let (taken, rivals) = session.rivals()?;
    let next = rivals
        .iter()
        .position(|&rival| Some(rival) == taken)
        .map_or(0, |at| (at + 1) % rivals.len());
    let tie = session.machine().tie().map(|production| production.number());
    Some(Command::Change(Change::Pick { production: tie.unwrap_or(rivals[next]) }))
}
