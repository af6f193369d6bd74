//! The `:` line, with its history and completion.

mod verbs;

use crossterm::event::{Event, KeyCode};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use tui_input::Input;
pub(crate) use verbs::VERBS;
use verbs::Verb::{Break, Delete, Lex, Parser, Recover, Syn, Why};

use super::field;
use crate::grammar;
use crate::machine::{LexerRecovery, Mode, ParserRecovery};
use crate::session::Session;
use crate::timeline::breakpoint::KINDS;
use crate::tui::intent::{Intent, Reply};

#[derive(Default)]
pub(crate) struct Prompt {
    input: Input,
    history: Vec<String>,
    /// How far back in the history the line comes from.
    recalled: usize,
    /// While Tab is pressed again and again: the text being completed, and which completion is in.
    cycle: Option<(String, usize)>,
}

impl Prompt {
    /// Starts a new line, which holds `text`.
    pub fn open(&mut self, text: &str) {
        (self.input, self.recalled, self.cycle) = (text.into(), 0, None);
    }

    fn text(&self) -> &str {
        self.input.value()
    }

    /// Returns where the terminal's cursor belongs.
    pub fn draw(&self, buffer: &mut Buffer, row: Rect) -> Position {
        let (before, after) = field::halves(&self.input);
        field::draw(buffer, row, &format!(":{before}"), after)
    }

    fn type_in(&mut self, event: &Event, session: &Session) -> Reply {
        field::handle(&mut self.input, event, |line| match line.trim() {
            "" => Reply::Close,
            line => {
                self.history.retain(|earlier| earlier != line);
                self.history.push(line.into());
                Reply::Finish(verbs::interpret(line, session).unwrap_or_else(Intent::Complain))
            }
        })
    }

    pub fn handle(&mut self, event: &Event, session: &Session) -> Reply {
        let (Event::Key(key), history) = (event, &self.history) else {
            return self.type_in(event, session);
        };
        let cycle = self.cycle.take();
        match key.code {
            KeyCode::Backspace if self.text().is_empty() => return Reply::Close,
            KeyCode::Up | KeyCode::Down => {
                let by = if key.code == KeyCode::Up { 1 } else { -1 };
                self.recalled = self.recalled.saturating_add_signed(by).min(history.len());
                self.input =
                    history.get(history.len() - self.recalled).cloned().unwrap_or_default().into();
            }
            KeyCode::Tab => {
                let (typed, turn) =
                    cycle.map_or((self.text().into(), 0), |(typed, turn)| (typed, turn + 1));
                let (stem, words) = completions(&typed, session);
                match &words[..] {
                    [] => {}
                    [only] => self.input = format!("{stem}{only} ").into(),
                    _ => {
                        self.input = format!("{stem}{}", words[turn % words.len()]).into();
                        self.cycle = Some((typed, turn));
                    }
                }
            }
            _ => return self.type_in(event, session),
        }
        Reply::Stay
    }

    /// What could come next, and how the command being typed is used.
    pub fn advice(&self, session: &Session) -> [String; 2] {
        let typed = self.cycle.as_ref().map_or(self.text(), |cycle| &cycle.0);
        let verb = self.text().split_whitespace().next().and_then(verbs::find);
        let usage = verb.map(|verb| {
            format!("{} {}: {}", verb.name, verb.arguments, verb.help).replace(" :", ":")
        });
        [
            usage.unwrap_or("Tab completes, ↑ recalls, Esc cancels.".into()),
            completions(typed, session).1.join("  "),
        ]
    }
}

/// The line up to its last word, and the words that could stand there.
fn completions<'a>(typed: &'a str, session: &Session) -> (&'a str, Vec<String>) {
    let (stem, last) = typed.split_at(typed.rfind(' ').map_or(0, |at| at + 1));
    let (grammar, words) = (&session.setup().language.grammar, &session.setup().language.words);
    let rules = || grammar.nonterminal_ids().map(|rule| words.rule(rule));
    let modes = LexerRecovery::ALL
        .map(Mode::Lexer)
        .into_iter()
        .chain(ParserRecovery::ALL.map(Mode::Parser));
    let mut before = stem.split_whitespace();
    let verb = before.next().map(|first| verbs::find(first).map(|usage| usage.verb));
    let known: Vec<&str> = match (verb, &before.collect::<Vec<_>>()[..]) {
        (None, _) => VERBS.iter().map(|verb| verb.name).collect(),
        (Some(Some(Break | Delete)), []) => {
            KINDS.into_iter().chain(rules().filter(|_| !last.is_empty())).collect()
        }
        (Some(Some(Break | Delete)), ["rule" | "cell"]) | (Some(Some(Why)), []) => {
            rules().collect()
        }
        (Some(Some(Break | Delete)), ["token"] | ["cell", _]) | (Some(Some(Why)), [_]) => {
            grammar.terminal_ids().map(|terminal| words.terminal(terminal)).collect()
        }
        (Some(Some(Lex)), []) => {
            modes.filter(|mode| matches!(mode, Mode::Lexer(_))).map(Mode::name).collect()
        }
        (Some(Some(Syn)), []) => {
            modes.filter(|mode| matches!(mode, Mode::Parser(_))).map(Mode::name).collect()
        }
        (Some(Some(Parser)), []) => grammar::Parser::ALL.map(grammar::Parser::name).into(),
        (Some(Some(Recover)), []) => Mode::NUMBERED.map(Mode::name).into(),
        _ => Vec::new(),
    };
    (
        stem,
        known
            .into_iter()
            .filter(|word| word.starts_with(last))
            .take(200)
            .map(String::from)
            .collect(),
    )
}
