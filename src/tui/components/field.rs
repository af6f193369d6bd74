//! What the command line and the input editor share: typing, pasting, and drawing with a cursor.

use crossterm::event::{Event, KeyCode};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use tui_input::Input;
use tui_input::backend::crossterm::EventHandler;
use unicode_segmentation::UnicodeSegmentation;

use crate::source::{unify_line_ends, visible};
use crate::tui::drawing::text;
use crate::tui::drawing::theme::PLAIN;
use crate::tui::intent::Reply;

/// The text before the cursor and after it.
pub(crate) fn halves(input: &Input) -> (&str, &str) {
    let text = input.value();
    text.split_at(text.char_indices().nth(input.cursor()).map_or(text.len(), |(at, _)| at))
}

pub(crate) fn insert(input: &mut Input, text: &str) {
    let (before, after) = halves(input);
    *input = Input::new([before, text, after].concat())
        .with_cursor(input.cursor() + text.chars().count());
}

/// `accept` gives what Enter asks for.
pub(crate) fn handle(
    input: &mut Input,
    event: &Event,
    accept: impl FnOnce(&str) -> Reply,
) -> Reply {
    match event {
        Event::Key(key) if key.code == KeyCode::Enter => return accept(input.value()),
        Event::Key(key) if key.code == KeyCode::Esc => return Reply::Close,
        Event::Paste(text) => insert(input, &unify_line_ends(text.clone())),
        _ => _ = input.handle_event(event),
    }
    Reply::Stay
}

/// Draws one line, scrolled so that the cursor between its halves shows, and says where that is.
pub(crate) fn draw(buffer: &mut Buffer, row: Rect, before: &str, after: &str) -> Position {
    let width = usize::from(row.width);
    let mut left: Vec<String> = before.graphemes(true).rev().take(width).map(text::glyph).collect();
    left.reverse();
    let (left, right) =
        (left.concat(), after.graphemes(true).take(width).map(text::glyph).collect::<String>());
    let cursor = visible::width(&left);
    let skipped =
        (cursor + 1 + (width / 4).min(visible::width(&right))).saturating_sub(width).min(cursor);
    text::put(buffer, row, &text::line(left + &right, PLAIN), skipped);
    Position::new(row.x + (cursor - skipped) as u16, row.y)
}
