//! Edits the input in place, in the Tokens pane.

use std::sync::Arc;

use crossterm::event::{Event, KeyCode, KeyModifiers};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use tui_input::{Input, InputRequest};

use super::field;
use crate::machine::Setup;
use crate::session::{Change, Command, Session, Text};
use crate::source::Span;
use crate::tui::intent::{Intent, Reply};
use crate::tui::panes;

/// Of a longer input, only the line at the cursor is edited, and of that this many characters either way.
const WHOLE_BYTES: usize = 32 << 10;
const REACH: usize = 2_000;

pub(crate) struct Editor {
    setup: Arc<Setup>,
    part: Span,
    input: Input,
}

impl Editor {
    pub const HINTS: &[(&str, &str)] =
        &[("Enter", "run it"), ("Esc", "cancel"), ("Ctrl-U", "clear"), ("Ctrl-J", "new line")];

    pub fn new(session: &Session) -> Self {
        let (setup, at) = (session.setup().clone(), panes::spot(session).start);
        let (source, length) = (&setup.input, setup.input.text.len());
        let part = if length <= WHOLE_BYTES {
            Span::new(0, length)
        } else {
            source.line_around(at, REACH)
        };
        let mut input = Input::new(source.slice(part).into());
        // A short line is usually added to, and a long text mended where the parse stands.
        if length > 80 || source.text.contains('\n') {
            input = input.with_cursor(source.slice(Span::new(part.start, at)).chars().count());
        }
        Self { setup, part, input }
    }

    fn type_in(&mut self, event: &Event) -> Reply {
        let (Setup { language, input, .. }, part) = (&*self.setup, self.part);
        field::handle(&mut self.input, event, |typed| {
            let text = [&input.text[..part.start], typed, &input.text[part.end..]].concat();
            Reply::Finish(Intent::Do(Command::Change(Change::Edit {
                input: Text::new(&input.name, language.tidy(text)),
            })))
        })
    }

    pub fn handle(&mut self, event: &Event) -> Reply {
        let Event::Key(key) = event else { return self.type_in(event) };
        let (before, after) = field::halves(&self.input);
        let length = |line: &str| line.chars().count();
        let (mut above, mut below) =
            (before.rsplit('\n').map(length), after.split('\n').map(length));
        let (column, rest, cursor) =
            (above.next().unwrap_or(0), below.next().unwrap_or(0), self.input.cursor());
        let target = match (key.code, key.modifiers) {
            (KeyCode::Enter, KeyModifiers::ALT) | (KeyCode::Char('j'), KeyModifiers::CONTROL) => {
                field::insert(&mut self.input, "\n");
                cursor + 1
            }
            (KeyCode::Home, _) => cursor - column,
            (KeyCode::End, _) => cursor + rest,
            (KeyCode::Up, _) => above
                .next()
                .map_or(cursor, |line| cursor - column - 1 - line.saturating_sub(column)),
            (KeyCode::Down, _) => {
                below.next().map_or(cursor, |line| cursor + rest + 1 + line.min(column))
            }
            _ => return self.type_in(event),
        };
        self.input.handle(InputRequest::SetCursor(target));
        Reply::Stay
    }

    /// Returns where the terminal's cursor belongs.
    pub fn draw(&self, buffer: &mut Buffer, area: Rect) -> Option<Position> {
        let (before, after) = field::halves(&self.input);
        let (mut above, mut below) = (before.rsplit('\n'), after.split('\n'));
        let here = (above.next()?, below.next()?);
        let room = usize::from(area.height).checked_sub(1)?;
        let above: Vec<_> = above.take(room - below.clone().take(room / 2).count()).collect();
        let lines = above
            .iter()
            .rev()
            .map(|&line| ("", line))
            .chain([here])
            .chain(below.map(|line| ("", line)));
        let cursors: Vec<_> = area
            .rows()
            .zip(lines)
            .map(|(row, (before, after))| field::draw(buffer, row, before, after))
            .collect();
        cursors.get(above.len()).copied()
    }
}
