//! One file a pane, and how any of them is drawn.

pub(super) mod about_grammar;
pub(super) mod bottom_up;
mod breakpoints;
mod calls;
mod compare;
mod decisions;
mod derivation;
mod descent;
mod forest;
mod kinds;
mod lexer;
pub(super) mod recovery;
mod source;
mod stack;
mod table;
mod token_file;
pub(super) mod tokens;
mod trace;
mod tree;
mod walk;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

pub(super) use source::spot;

use super::drawing::chrome::frame;
use super::drawing::listing::{Key, Listing, Whole};
use super::drawing::spots::{Spot, Spots};
use super::drawing::text;
use super::drawing::text::span;
use super::drawing::theme::{ACCENT, MARKED};
use super::scene::Scene;
use crate::report::of_automaton::Automaton;
use crate::session::{Command, Pane, Selection};
use about_grammar::{automaton, file, grammar, guesses, paper, problems, why};

/// The columns before a row, for the marks of the current step and of a breakpoint.
const GUTTER: u16 = 2;

pub(super) fn listing(scene: Scene<'_>, pane: Pane, width: usize) -> Box<dyn Listing + '_> {
    let automaton = Automaton::of(scene.language());
    if let Some(listing) =
        automaton.and_then(|automaton| bottom_up::listing(scene, automaton, pane, width))
    {
        return listing;
    }
    match pane {
        Pane::Items => Box::new(bottom_up::remark(
            "Only a bottom-up parser has items. U switches to one.",
            width,
        )),
        Pane::Tokens => Box::new(tokens::Tokens(scene)),
        Pane::Lexer => match &scene.session.setup().input.tokens {
            Some(list) => Box::new(token_file::TokenFile { scene, list }),
            None => Box::new(lexer::Lexer::new(scene)),
        },
        Pane::Automaton if scene.session.setup().input.tokens.is_some() => {
            Box::new(bottom_up::remark("The tokens come from a file, so no DFA runs.", width))
        }
        Pane::Stack if scene.has_calls() => Box::new(calls::calls(scene, width)),
        Pane::Source => Box::new(file::File::new(scene)),
        Pane::Tree if automaton.is_some() || scene.is_in_own_text() => {
            Box::new(forest::Trees::new(scene))
        }
        Pane::Stack => Box::new(stack::Stack(scene)),
        Pane::Table => Box::new(table::Table::new(scene)),
        Pane::Recovery => Box::new(recovery::Recovery::new(scene)),
        Pane::Tree => Box::new(tree::Tree::new(scene)),
        Pane::Grammar => Box::new(grammar::Rules::new(scene)),
        Pane::Trace => Box::new(trace::Trace(scene)),
        Pane::Derivation => Box::new(derivation::Derivation(scene)),
        Pane::Descent => Box::new(descent::descent(scene, width)),
        Pane::Compare => Box::new(compare::compare(scene)),
        Pane::Decisions => Box::new(decisions::decisions(scene, width)),
        Pane::Guesses => Box::new(guesses::guesses(scene, width)),
        Pane::Problems => Box::new(problems::Problems::new(scene)),
        Pane::Automaton => Box::new(automaton::Automaton::new(scene)),
        Pane::Why => Box::new(why::why(scene, width)),
        Pane::Paper => match paper::Paper::new(scene) {
            Some(paper) => Box::new(paper),
            None => Box::new(Whole { head: paper::too_large(), ..Whole::default() }),
        },
        Pane::Breakpoints => Box::new(breakpoints::breakpoints(scene, width)),
    }
}

/// While the Paper pane has the focus: its sentence on the last turn.
pub(super) fn paper_headline(scene: Scene) -> Option<String> {
    (scene.session.state().view.focus == Pane::Paper).then_some(())?;
    match Automaton::of(scene.language()) {
        Some(automaton) => Some(bottom_up::paper::Paper::new(scene, automaton).headline()),
        None => paper::Paper::new(scene).map(|paper| paper.headline()),
    }
}

/// While the Paper pane has the focus: what a `command` that moves the parse does there.
pub(super) fn on_paper(scene: Scene, command: &Command) -> Option<Command> {
    (scene.session.state().view.focus == Pane::Paper).then_some(())?;
    match Automaton::of(scene.language()) {
        Some(automaton) => bottom_up::paper::Paper::new(scene, automaton).instead_of(command),
        None => paper::Paper::new(scene)?.instead_of(command),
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
        Pane::Problems => "Problems",
        Pane::Automaton => "DFA",
        Pane::Why => "Why",
        Pane::Paper => "Paper",
        Pane::Items => "Items",
        Pane::Source => "Source",
        Pane::Breakpoints => "Breakpoints",
    }
}

/// The width that a pane in `area` has for its rows.
pub(super) fn row_width(area: Rect) -> usize {
    area.width.saturating_sub(2 + GUTTER).into()
}

/// `top` is the first row drawn last time.
pub(super) fn draw(
    scene: Scene,
    pane: Pane,
    area: Rect,
    top: Option<Key>,
    buffer: &mut Buffer,
    spots: &mut Spots,
) {
    let (state, width) = (scene.session.state(), row_width(area));
    let listing = listing(scene, pane, width);
    let inner = frame(buffer, area, title(pane), &listing.caption(), state.view.focus == pane);
    if inner.is_empty() || width == 0 {
        return;
    }
    if pane == Pane::Tokens {
        tokens::draw(scene, inner.inner(Margin::new(1, 0)), buffer, spots);
        return;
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
            buffer.set_style(place, super::drawing::theme::lit(ACCENT));
        }
        let column =
            listing.columns().filter(|_| pane == Pane::Table).map_or(skipped, |(column, _)| column);
        spots.add(place, Spot::Row(pane, Selection { row: key, column }));
        for (columns, column) in
            row.cells.into_iter().filter(|(cell, _)| skipped == 0 && cell.start < width)
        {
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
}
