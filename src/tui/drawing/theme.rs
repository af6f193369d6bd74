//! Styles. The colours are of middling brightness, so that they read on light and on dark.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

use crate::grammar::Symbol;
use crate::machine::{Event, Verdict};
use crate::report::formats::ascii;
use crate::source::visible;

const GREY: Color = Color::Indexed(244);

pub(crate) const PLAIN: Style = Style::new();
pub(crate) const STRONG: Style = Style::new().bold();
pub(crate) const FAINT: Style = Style::new().fg(GREY);
pub(crate) const ACCENT: Style = Style::new().fg(Color::Indexed(32));
pub(crate) const RULE: Style = ACCENT;
pub(crate) const TERMINAL: Style = Style::new().fg(Color::Indexed(30));
pub(crate) const GOOD: Style = Style::new().fg(Color::Indexed(28));
pub(crate) const BAD: Style = Style::new().fg(Color::Indexed(167));
/// The style of conflicts, and of what recovery did.
pub(crate) const MENDED: Style = Style::new().fg(Color::Indexed(166));
/// Breakpoints and notes: what the user put there.
pub(crate) const MARKED: Style = Style::new().fg(Color::Indexed(133));

/// Kinds of token in a program.
pub(crate) const KEYWORD: Style = Style::new().fg(Color::Indexed(98)).bold();
pub(crate) const NUMBER: Style = TERMINAL;
pub(crate) const TEXT: Style = Style::new().fg(Color::Indexed(136));

/// `style` lit up, for the one thing that the step is about.
pub(crate) const fn lit(style: Style) -> Style {
    style.bold().reversed()
}

pub(crate) fn of_symbol(symbol: Symbol) -> Style {
    if symbol.nonterminal().is_some() { RULE } else { TERMINAL }
}

pub(crate) fn of_verdict(verdict: Option<Verdict>) -> Style {
    match verdict {
        Some(Verdict::Accepted) => GOOD,
        Some(Verdict::Recovered) => MENDED,
        Some(_) => BAD,
        None => PLAIN,
    }
}

pub(crate) fn of_event(event: Option<Event>) -> Style {
    match event {
        Some(Event::Verdict(verdict)) => of_verdict(Some(verdict)),
        Some(event) if event.is_error() => BAD,
        Some(event) if event.is_trouble() => MENDED,
        _ => PLAIN,
    }
}

/// How the terminal can show things: its colours and its signs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Look {
    pub colour: bool,
    pub ascii: bool,
}

impl Look {
    /// The last thing done to every frame. It is also the net under each pane's own escaping.
    pub(crate) fn apply(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            if cell.symbol().contains(visible::is_unsafe) {
                cell.set_char('?');
            }
            if let Some(sign) = cell.symbol().parse().ok().filter(|_| self.ascii) {
                cell.set_char(ascii::stand_in(sign));
            }
            if !self.colour && std::mem::take(&mut cell.fg) == GREY {
                cell.modifier.insert(Modifier::DIM);
            }
        }
    }
}
