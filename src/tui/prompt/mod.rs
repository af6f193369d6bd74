//! The `:` line, with its history and completion.

mod verbs;

use crossterm::event::{Event, KeyCode};
use tui_input::Input;
pub(super) use verbs::VERBS;

use super::field::{self, Outcome};
use crate::machine::{LexerRecovery, Mode, ParserRecovery};
use crate::session::Session;
use crate::timeline::breakpoint::KINDS;

#[derive(Default)]
pub(super) struct Prompt {
    pub input: Input,
    /// How far back in the history the line comes from.
    recalled: usize,
    /// While Tab is pressed again and again: the text being completed, and which completion is in.
    cycle: Option<(String, usize)>,
}

impl Prompt {
    pub fn text(&self) -> &str {
        self.input.value()
    }

    pub fn handle(&mut self, event: &Event, session: &Session, history: &[String]) -> Outcome {
        let Event::Key(key) = event else { return field::handle(&mut self.input, event) };
        let cycle = self.cycle.take();
        match key.code {
            KeyCode::Backspace if self.text().is_empty() => return Outcome::Cancelled,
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
            _ => return field::handle(&mut self.input, event),
        }
        Outcome::Editing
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
    let mut before: Vec<&str> = stem.split_whitespace().collect();
    if let Some(first) = before.first_mut() {
        *first = verbs::find(first).map_or("", |verb| verb.name);
    }
    let known: Vec<&str> = match before[..] {
        [] => VERBS.iter().map(|verb| verb.name).collect(),
        ["break" | "delete"] => {
            KINDS.into_iter().chain(rules().filter(|_| !last.is_empty())).collect()
        }
        ["break" | "delete", "rule" | "cell"] => rules().collect(),
        ["break" | "delete", "token"] | ["break" | "delete", "cell", _] => {
            grammar.terminal_ids().map(|terminal| words.terminal(terminal)).collect()
        }
        ["lex"] => modes.filter(|mode| matches!(mode, Mode::Lexer(_))).map(Mode::name).collect(),
        ["syn"] => modes.filter(|mode| matches!(mode, Mode::Parser(_))).map(Mode::name).collect(),
        ["recover"] => Mode::NUMBERED.map(Mode::name).into(),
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
