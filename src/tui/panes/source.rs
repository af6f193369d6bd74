//! The input in the Tokens pane, with the cursor, and recovery's edits marked `‹-so›` and `‹+so›`.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use unicode_segmentation::UnicodeSegmentation;

use super::kinds::Kinds;
use crate::diagnosis::looks::{Fate, Look};
use crate::machine::mended::{self, Change};
use crate::machine::{Event, LexerEvent, TopDownEvent, Verdict};
use crate::session::Session;
use crate::source::{Place, Source, Span, visible};
use crate::timeline::Interest;
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::spots::{Spot, Spots};
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme;
use crate::tui::drawing::theme::{ACCENT, BAD, FAINT, GOOD, MARKED, MENDED, PLAIN};

/// How many of the latest errors and decisions are marked.
const MARKS: usize = 300;
/// Lines that reach over more bytes than this are not coloured by kind.
const COLOURED: usize = 1 << 15;

/// The part of the input that the current step is about.
pub(in crate::tui) fn spot(session: &Session) -> Span {
    let (machine, input) = (session.machine(), &session.setup().input);
    let position = machine.scanner().position;
    match session.event() {
        Some(Event::Lexer(LexerEvent::Read { character, .. })) => {
            Span::new(position - character.len_utf8(), position)
        }
        Some(Event::Verdict(Verdict::Rejected))
            if session.open_error().is_some_and(|error| error.event.is_lexical()) =>
        {
            input.character(position)
        }
        event => (event.and_then(|event| event.span()))
            .or(machine.ahead().front().map(|token| token.span))
            .unwrap_or(input.character(position)),
    }
}

/// Something drawn, and the offset that it stands at.
struct Cell {
    offset: usize,
    text: String,
    style: Style,
    is_lit: bool,
}

struct Painter<'a> {
    session: &'a Session,
    input: &'a Source,
    lit: Span,
    light: Style,
    changes: Vec<Change<'a>>,
    errors: Vec<Span>,
    /// What a decision has looked at, and where its rivals died.
    looked: Span,
    deaths: Vec<(Span, usize)>,
    /// There for an input of several lines, whose line numbers then show what is matched.
    kinds: Option<Kinds>,
}

pub(super) fn draw(
    session: &Session,
    look: Option<&Look>,
    selected: Option<Span>,
    area: Rect,
    buffer: &mut Buffer,
    spots: &mut Spots,
) {
    let (setup, lit) = (session.setup(), selected.unwrap_or_else(|| spot(session)));
    let (input, width) = (&*setup.input, usize::from(area.width));
    let (here, last) = (input.place(lit.start).line, input.place(input.text.len()).line);
    // With room to spare, a caret marks the place for those who can't see its colour.
    let has_caret = area.height > 1;
    let count = usize::from(area.height - u16::from(has_caret)).min(last);
    // What is missing is often missing after the last match, so that line is kept in view.
    let matched = input
        .place(session.machine().matched_to())
        .line
        .max(here.saturating_sub(count.saturating_sub(2)));
    let first = here.saturating_sub(count / 2).min(matched).clamp(1, last + 1 - count);
    let start = |line| match line == here {
        true => input.line_around(lit.start, width).start,
        false => input.offset(Place { line, column: 1 }),
    };

    let light = match (selected, session.event()) {
        (Some(_), _) => MARKED,
        (_, Some(event)) if event.consumed().is_some() => GOOD,
        (_, event) => ACCENT.patch(theme::of_event(event)),
    };
    let deaths = look.iter().flat_map(|look| &look.rivals).filter_map(|(rival, fate)| match fate {
        Fate::Dies(_, token) => Some((token.span, rival.number())),
        _ => None,
    });
    let deaths: Vec<_> = deaths.collect();
    let looked = look.map_or(Span::default(), |look| match look.fate() {
        Fate::Dies(_, last) => look.token.span.to(last.span),
        _ => Span::new(look.token.span.start, input.text.len()),
    });
    let (changes, errors) = Default::default();
    let shown = Span::new(start(first), input.line_around(start(first + count - 1), 3 * width).end);
    let kinds =
        (last > 1 && shown.range().len() <= COLOURED).then(|| Kinds::within(session, shown));
    let mut painter =
        Painter { session, input, lit, light, changes, errors, looked, deaths, kinds };
    let (from, troubles) =
        (start(first), session.timeline().up_to(session.cursor(), Interest::Trouble));
    for record in troubles
        .take(MARKS)
        .take_while(|record| record.event.span().is_none_or(|span| span.end >= from))
    {
        painter.changes.extend(mended::change(setup, &record.event));
        painter.errors.extend(record.event.span().filter(|_| record.event.is_error()));
    }
    painter.changes.reverse();

    let gutter = if last > 1 { last.to_string().len() + 1 } else { 0 };
    let (room, mut rows) = (width.saturating_sub(gutter), area.rows());
    for line in first..first + count {
        let (Some(row), start) = (rows.next(), start(line)) else { break };
        let mut cells = painter.cells(start, room * if line == here { 3 } else { 1 } + 1);
        let mut caret = cells.iter().position(|cell| cell.is_lit).filter(|_| line == here);
        let columns =
            |cells: &[Cell]| cells.iter().map(|cell| visible::width(&cell.text)).sum::<usize>();
        if let Some(at) =
            caret.filter(|&at| columns(&cells) > room && columns(&cells[..at]) > room * 2 / 3)
        {
            let mut before = 0;
            let cut = cells[..at].iter().rposition(|cell| {
                before += visible::width(&cell.text);
                before >= room * 2 / 3
            });
            let (cut, offset) = (cut.unwrap_or(0), cells[0].offset);
            cells.splice(..=cut, [Cell { offset, text: "…".into(), style: FAINT, is_lit: false }]);
            caret = Some(at - cut);
        }

        let style = match () {
            () if line == here => light.bold(),
            () if start < session.machine().matched_to() => GOOD,
            () => FAINT,
        };
        let number = span(format!("{line:>0$} ", gutter.saturating_sub(1)), style);
        let mut drawn = Line::from(Vec::from_iter((gutter > 0).then_some(number)));
        let mut x = gutter;
        for cell in &cells {
            let columns = visible::width(&cell.text);
            if x < width {
                spots.add(
                    Rect { x: row.x + x as u16, width: columns as u16, ..row },
                    Spot::Offset(cell.offset),
                );
            }
            x += columns;
            drawn.push_span(span(&cell.text, cell.style));
        }
        text::put(buffer, row, &drawn, 0);
        if let Some((at, row)) = caret.filter(|_| has_caret).and_then(|at| Some((at, rows.next()?)))
        {
            let lit = cells[at..].iter().take_while(|cell| cell.is_lit).count();
            let looked = cells[at + lit..]
                .iter()
                .take_while(|cell| {
                    cell.offset < looked.end
                        || (cell.offset == looked.end
                            && looked.end == input.text.len()
                            && look.is_some())
                })
                .count();
            let carets = "^".repeat(columns(&cells[at..at + lit]))
                + &"~".repeat(columns(&cells[at + lit..][..looked]));
            text::put(
                buffer,
                row,
                &text::line(" ".repeat(gutter + columns(&cells[..at])) + &carets, light.bold()),
                0,
            );
        }
    }
}

impl Painter<'_> {
    /// The line from `start` on, as far as `most` characters.
    fn cells(&self, start: usize, most: usize) -> Vec<Cell> {
        let end = self.input.line_around(start, most).end;
        let graphemes = self.input.text[start..end].grapheme_indices(true);
        let pieces = graphemes.map(|(at, grapheme)| {
            (Span::new(start + at, start + at + grapheme.len()), text::glyph(grapheme))
        });
        let ending = match self.input.slice(self.input.character(end)) {
            "" => "$",
            "\n" => "↵",
            _ => "…",
        };
        let mut cells = Vec::new();
        let mut was_removed = false;
        for (piece, text) in pieces.chain([(self.input.character(end), ending.into())]) {
            let overlaps = |span: &Span| span.start < piece.end && piece.start < span.end;
            let is_removed =
                self.changes.iter().any(|change| !change.span.is_empty() && overlaps(&change.span));
            let mut mark = |text: String, is_lit| {
                let style = if is_lit { theme::lit(MENDED) } else { MENDED };
                cells.push(Cell { offset: piece.start, text, style, is_lit });
            };
            let added = self
                .changes
                .iter()
                .filter(|change| change.span.end == piece.start && !change.text.is_empty());
            let added: Vec<_> = added.map(|change| visible::clipped(&change.text, 24)).collect();
            let is_point = self.lit == Span::empty(piece.start);
            if was_removed && (!is_removed || !added.is_empty()) {
                mark("›".into(), false);
            }
            // At the very end, an empty span may mean `$` itself and not what was put before it.
            let means_end = piece.is_empty() && self.is_about_the_end();
            if !added.is_empty() {
                mark(format!("‹+{}›", added.join(" ")), is_point && !means_end);
            }
            let died = self.deaths.iter().filter(|death| death.0.start == piece.start);
            let died: Vec<_> = died.map(|death| death.1.to_string()).collect();
            if !died.is_empty() {
                mark(format!("‹✗{}›", died.join(",")), false);
            }
            if is_removed && (!was_removed || !added.is_empty()) {
                mark("‹-".into(), false);
            }
            was_removed = is_removed;
            let is_lit = (overlaps(&self.lit) && !self.lit.is_empty())
                || (is_point && (added.is_empty() || means_end));
            let style = match () {
                () if is_lit => theme::lit(self.light),
                () if is_removed => MENDED.crossed_out(),
                () if piece.start == end => FAINT,
                () if self.errors.iter().any(overlaps) => BAD.underlined(),
                () if overlaps(&self.looked) => MENDED.underlined(),
                () => self.progress(piece),
            };
            if text != "↵" || piece.start < end || is_lit || is_removed {
                cells.push(Cell { offset: piece.start, text, style, is_lit });
            }
        }
        cells
    }

    fn is_about_the_end(&self) -> bool {
        let lookahead = self.session.machine().ahead().front();
        let matched = matches!(
            self.session.event(),
            Some(
                Event::TopDown(TopDownEvent::Match { .. })
                    | Event::Lexer(LexerEvent::InsertText { .. })
                    | Event::TopDown(TopDownEvent::Pop { .. })
            )
        );
        !matched
            && lookahead
                .is_some_and(|token| token.terminal == self.session.setup().language.grammar.end())
    }

    /// Matched, in the parser's or the lexer's hands, or not read yet.
    fn progress(&self, piece: Span) -> Style {
        let machine = self.session.machine();
        let is_marked = |breakpoint: &Breakpoint| match breakpoint {
            Breakpoint::At(_, at) => piece.range().contains(at),
            _ => false,
        };
        let (scanner, kind) =
            (machine.scanner(), self.kinds.as_ref().map(|kinds| kinds.at(piece.start)));
        let reading = Span::new(scanner.start, scanner.position);
        let mut in_hand = machine.ahead().iter().map(|token| token.span).chain([reading]);
        match () {
            () if self.session.state().breakpoints.iter().any(is_marked) => {
                MARKED.bold().underlined()
            }
            () if piece.end <= machine.matched_to() => kind.unwrap_or(GOOD),
            () if in_hand.any(|span| span.range().contains(&piece.start)) => ACCENT.underlined(),
            () => kind.unwrap_or(PLAIN),
        }
    }
}
