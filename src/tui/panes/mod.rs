//! One file a pane, and the frame that they share.

mod breakpoints;
mod compare;
mod decisions;
mod derivation;
mod descent;
mod grammar;
mod guesses;
mod lexer;
pub(super) mod recovery;
mod source;
mod stack;
mod table;
pub(super) mod tokens;
mod trace;
mod tree;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Widget};

pub(super) use source::spot;

use super::derived::Derived;
use super::listing::{Key, Listing};
use super::mouse::{Spot, Spots};
use super::text::{self, span};
use super::theme::{ACCENT, FAINT, MARKED, STRONG};
use crate::machine::Language;
use crate::session::{Pane, Selection, Session};
use crate::source::visible;

/// The columns before a row, for the marks of the current step and of a breakpoint.
const GUTTER: u16 = 2;

/// All that a pane may look at.
#[derive(Clone, Copy)]
pub(super) struct Scene<'a> {
    pub session: &'a Session,
    pub derived: &'a Derived,
}

impl<'a> Scene<'a> {
    pub fn language(self) -> &'a Language {
        &self.session.setup().language
    }

    pub fn selection(self, pane: Pane) -> Option<Selection> {
        let view = &self.session.state().view;
        view.selection.filter(|_| view.focus == pane)
    }

    pub fn listing(self, pane: Pane, width: usize) -> Box<dyn Listing + 'a> {
        match pane {
            Pane::Tokens => Box::new(tokens::Tokens(self)),
            Pane::Lexer => Box::new(lexer::Lexer::new(self)),
            Pane::Stack => Box::new(stack::Stack(self)),
            Pane::Table => Box::new(table::Table::new(self)),
            Pane::Recovery => Box::new(recovery::Recovery::new(self)),
            Pane::Tree => Box::new(tree::Tree::new(self)),
            Pane::Grammar => Box::new(grammar::Rules::new(self)),
            Pane::Trace => Box::new(trace::Trace(self)),
            Pane::Derivation => Box::new(derivation::Derivation(self)),
            Pane::Descent => Box::new(descent::descent(self, width)),
            Pane::Compare => Box::new(compare::compare(self)),
            Pane::Decisions => Box::new(decisions::decisions(self, width)),
            Pane::Guesses => Box::new(guesses::guesses(self, width)),
            Pane::Breakpoints => Box::new(breakpoints::breakpoints(self, width)),
        }
    }
}

pub(super) fn title(pane: Pane) -> &'static str {
    match pane {
        Pane::Tokens => "Tokens",
        Pane::Lexer => "Lexer",
        Pane::Stack => "Stack",
        Pane::Table => "Table",
        Pane::Recovery => "Recovery",
        Pane::Tree => "Tree",
        Pane::Grammar => "Grammar",
        Pane::Trace => "Trace",
        Pane::Derivation => "Derivation",
        Pane::Descent => "Recursive descent",
        Pane::Compare => "Compare",
        Pane::Decisions => "Decisions",
        Pane::Guesses => "Guesses",
        Pane::Breakpoints => "Breakpoints",
    }
}

/// Draws a border, and returns the area inside it.
pub(super) fn frame(
    buffer: &mut Buffer,
    area: Rect,
    title: &str,
    caption: &str,
    has_focus: bool,
) -> Rect {
    let (kind, border, name) = match has_focus {
        true => (BorderType::Thick, ACCENT, ACCENT.bold()),
        false => (BorderType::Rounded, FAINT, STRONG),
    };
    let mut heading = Line::from(span(format!(" {title} "), Style::reset().patch(name)));
    let room = usize::from(area.width).saturating_sub(heading.width() + 3);
    if !caption.is_empty() && room > 0 {
        heading.push_span(span(format!("{} ", visible::clipped(caption, room)), FAINT));
    }
    Block::bordered().border_type(kind).border_style(border).title(heading).render(area, buffer);
    area.inner(Margin::new(1, 1))
}

/// The width that a pane in `area` has for its rows.
pub(super) fn row_width(area: Rect) -> usize {
    area.width.saturating_sub(2 + GUTTER).into()
}

/// `top` is the first row drawn last time. Returns the first one drawn now.
pub(super) fn draw(
    scene: Scene,
    pane: Pane,
    area: Rect,
    top: Option<Key>,
    buffer: &mut Buffer,
    spots: &mut Spots,
) -> Option<Key> {
    let (state, width) = (scene.session.state(), row_width(area));
    let listing = scene.listing(pane, width);
    let inner = frame(buffer, area, title(pane), &listing.caption(), state.view.focus == pane);
    if inner.is_empty() || width == 0 {
        return None;
    }
    if pane == Pane::Tokens {
        tokens::draw(scene, inner.inner(Margin::new(1, 0)), buffer, spots);
        return None;
    }

    let (mut head, mut foot, height) =
        (listing.head(width), listing.foot(width), usize::from(inner.height));
    // The head may take more than half only from a listing that has no rows.
    let crowds_rows = head.len() > height / 2 && listing.moved(listing.current(), 0).is_some();
    head.truncate(if crowds_rows { height / 2 } else { height });
    foot.truncate((height - head.len()) / 2);
    let height = height - head.len() - foot.len();
    let body = Rect { y: inner.y + head.len() as u16, height: height as u16, ..inner };
    let text = |area: Rect| Rect { x: area.x + GUTTER, width: width as u16, ..area };
    text::put_all(buffer, text(inner), &head);
    text::put_all(
        buffer,
        text(Rect { y: body.bottom(), height: foot.len() as u16, ..inner }),
        &foot,
    );

    let selection = scene.selection(pane);
    let is_table = listing.columns().is_some();
    let skipped = selection.filter(|_| !is_table).map_or(0, |selection| selection.column);
    let page = listing.page(selection.map(|selection| selection.row), top, height);
    for ((place, &key), mut row) in body.rows().zip(&page.keys).zip(listing.rows(&page.keys, width))
    {
        let is_set =
            row.breakpoint.is_some_and(|breakpoint| state.breakpoints.contains(&breakpoint));
        let marks = [(row.is_current, "▸", ACCENT.bold()), (is_set, "◆", MARKED)];
        let marks = marks.map(|(is_on, mark, style)| span(if is_on { mark } else { " " }, style));
        text::put(buffer, place, &Line::from(marks.to_vec()), 0);
        if row.is_current {
            row.line.style = row.line.style.bold();
        }
        text::put(buffer, text(place), &row.line, skipped);
        if !is_table && selection.is_some_and(|selection| selection.row == key) {
            buffer.set_style(place, crate::tui::theme::lit(ACCENT));
        }
        let column = listing.columns().map_or(skipped, |(column, _)| column);
        spots.add(place, Spot::Row(pane, Selection { row: key, column }));
        for (columns, column) in row.cells {
            let cell = Rect {
                x: text(place).x + columns.start as u16,
                width: columns.len() as u16,
                ..place
            };
            spots.add(cell.intersection(place), Spot::Row(pane, Selection { row: key, column }));
        }
    }
    for (is_more, y, arrow) in
        [(page.more_above, body.y, "↑"), (page.more_below, body.bottom() - 1, "↓")]
    {
        if is_more {
            buffer[(inner.right(), y)].set_symbol(arrow);
        }
    }
    page.keys.first().copied()
}
