//! The Lexer pane where the tokens come from a token file: each with its line there, and the last one that was read.

use ratatui::text::Line;

use crate::source::{TokenList, visible};
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::listing::{Key, Listing, Row};
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme::{self, ACCENT, FAINT, PLAIN, STRONG, TERMINAL};
use crate::tui::scene::Scene;

pub(super) struct TokenFile<'a> {
    pub scene: Scene<'a>,
    pub list: &'a TokenList,
}

impl TokenFile<'_> {
    fn read(&self) -> usize {
        self.scene.session.machine().listed().unwrap_or(0)
    }
}

impl Listing for TokenFile<'_> {
    fn current(&self) -> Key {
        self.read().saturating_sub(1) as Key
    }

    fn len(&self) -> Key {
        self.list.tokens.len() as Key
    }

    fn caption(&self) -> String {
        format!("{} of {}", self.read(), self.list.tokens.len())
    }

    fn head(&self, width: usize) -> Vec<Line<'static>> {
        let name = self.list.file.rsplit(['/', '\\']).next().unwrap_or_default();
        vec![
            vec![
                span("from ", FAINT),
                span(visible::clipped(name, width.saturating_sub(5)), STRONG),
            ]
            .into(),
        ]
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        let (setup, tokens) = (self.scene.session.setup(), &self.list.tokens);
        let digits = tokens.last().map_or(1, |last| last.line.to_string().len());
        let row = |&key: &Key| {
            let (token, is_current) = (tokens[key as usize], key as usize + 1 == self.read());
            let (name, text) = (&self.list.names[token.name], setup.input.slice(token.span()));
            let is_telling =
                !text.is_empty() && name.trim_matches(['\'', '"']) != text && name != text;
            let line = vec![
                span(format!("{:>digits$} ", token.line), FAINT),
                span(
                    visible::clipped(name, width),
                    if is_current { theme::lit(ACCENT) } else { TERMINAL },
                ),
                span(
                    if is_telling { format!(" {}", visible::cited(text)) } else { String::new() },
                    PLAIN,
                ),
            ];
            let breakpoint =
                setup.language.grammar.terminal_printed_as(name).map(Breakpoint::Token);
            Row { is_current, breakpoint, ..Row::of(line) }
        };
        keys.iter().map(row).collect()
    }
}
