//! A recording as the screens that it leads to, for those who have no parsestep.

mod cast;
mod page;

use std::io::{self, Write};
use std::time::Duration;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};

use super::components::playback::Playback;
use super::derived::Derived;
use super::drawing::spots::Spots;
use super::drawing::theme::Look;
use super::frame::screen;
use super::frame::status::Status;
use super::scene::Scene;
use crate::recording::{Difference, Player, Recording};
use crate::session::Session;
use crate::source::visible;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Medium {
    Html,
    Cast,
}

/// Cells in a row that look alike.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Run {
    text: String,
    columns: usize,
    /// The index of the colour among the terminal's 256.
    colour: Option<u8>,
    modifier: Modifier,
}

struct Frame {
    /// How long the frame before this one stays on screen.
    after: Duration,
    /// The rows that have changed, by their numbers.
    rows: Vec<(usize, Vec<Run>)>,
    note: String,
}

/// Plays a recording, a frame a command.
struct Reel {
    session: Session,
    playback: Playback,
    derived: Derived,
    area: Rect,
    ascii: bool,
    /// The note is drawn on the screen, and not only passed on.
    draws_notes: bool,
    shown: Vec<Vec<Run>>,
    difference: Option<Difference>,
}

/// Returns where the run first differs from the recorded one, if it does.
pub(crate) fn export(
    recording: Recording,
    medium: Medium,
    (columns, rows): (u16, u16),
    out: &mut dyn Write,
) -> io::Result<Option<Difference>> {
    let language = &recording.setup.language;
    let title = format!("parsestep: {}", visible::escaped(language.grammar.source.file_name()));
    let ascii = language.options.ascii;
    let (player, session) = Player::new(recording);
    let mut reel = Reel {
        session,
        playback: Playback::of(player),
        derived: Derived::default(),
        // The hints are left out, since their keys do nothing there.
        area: Rect::new(0, 0, columns, rows + 1),
        ascii,
        draws_notes: medium == Medium::Cast,
        shown: vec![Vec::new(); rows.into()],
        difference: None,
    };
    let frames =
        [reel.frame(Duration::ZERO)].into_iter().chain(std::iter::from_fn(|| reel.advance()));
    match medium {
        Medium::Html => page::write(&title, columns, frames, out),
        Medium::Cast => cast::write(&title, (columns, rows), frames, out),
    }?;
    Ok(reel.difference)
}

impl Reel {
    fn advance(&mut self) -> Option<Frame> {
        let after = self.playback.wait()?;
        self.playback.wind(1, &mut self.session);
        let played = self.playback.tick(Duration::ZERO, &mut self.session)?;
        self.difference = self.difference.take().or(played.err());
        Some(self.frame(after))
    }

    fn frame(&mut self, after: Duration) -> Frame {
        while self.session.is_busy() {
            self.session.work();
        }
        let mut buffer = self.screen();
        while self.derived.take_pending() {
            std::thread::sleep(Duration::from_millis(20));
            buffer = self.screen();
        }
        let lines = buffer
            .content
            .chunks(self.area.width.into())
            .map(runs)
            .zip(&mut self.shown)
            .enumerate();
        let changed =
            lines.filter(|(_, (line, shown))| line != *shown).map(|(row, (line, shown))| {
                shown.clone_from(&line);
                (row, line)
            });
        Frame {
            after,
            rows: changed.collect(),
            note: visible::escaped(&self.session.state().note).into(),
        }
    }

    fn screen(&self) -> Buffer {
        let status = Status {
            scene: Scene { session: &self.session, derived: &self.derived, found: None },
            playback: &self.playback,
            note: if self.draws_notes { &self.session.state().note } else { "" },
            notice: None,
            prompt: None,
            hints: None,
            failures: Vec::new(),
            is_recording: false,
        };
        let mut buffer = Buffer::empty(self.area);
        screen::draw(&status, &Spots::default(), &mut buffer);
        Look { colour: true, ascii: self.ascii }.apply(&mut buffer);
        buffer
    }
}

/// A sign that a font may lack or draw too wide is a run of its own, so that it moves nothing else.
fn runs(cells: &[Cell]) -> Vec<Run> {
    let (mut runs, mut at, mut is_open) = (Vec::<Run>::new(), 0, false);
    while let Some(cell) = cells.get(at) {
        let (text, modifier) = (cell.symbol(), cell.modifier);
        let colour = if let Color::Indexed(index) = cell.fg { Some(index) } else { None };
        let (columns, is_common) =
            (visible::width(text).max(1), text.is_ascii() || matches!(text, "─" | "━"));
        let is_blank = text == " "
            && !modifier
                .intersects(Modifier::REVERSED | Modifier::UNDERLINED | Modifier::CROSSED_OUT);
        let joins = |last: &&mut Run| {
            (last.colour, last.modifier) == (colour, modifier)
                || (is_blank && (last.modifier - Modifier::BOLD).is_empty())
        };
        match runs.last_mut().filter(|last| is_open && is_common && joins(last)) {
            Some(last) => {
                last.text.push_str(text);
                last.columns += columns;
            }
            None => runs.push(Run { text: text.into(), columns, colour, modifier }),
        }
        (at, is_open) = (at + columns, is_common);
    }
    runs
}
