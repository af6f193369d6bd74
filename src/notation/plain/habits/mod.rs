//! The rare habits of grammar writers, and the functions by which each stage looks for them.
//!
//! A habit is a row: a stage with its finder, a message, and an example. `TYPESET_SIGNS` is looked for among
//! the pieces. It makes `-` of `−`, warns once that it has, and its example is `S -> a − S | b`. A test reads
//! every row's example, with the row and without it, and another makes `docs/habits.md` of them.
//!
//! To add a habit, write its row beside its finder, and give it its place in `order.rs`.

pub(super) mod character_sets;
pub(super) mod characters;
mod code;
mod columns;
mod compounds;
mod ebnf;
pub(super) mod habit;
mod left_sides;
mod margins;
mod marks;
mod markup;
mod operator_lists;
mod order;
pub(super) mod quotes;
mod remarks;
pub(super) mod rules;
mod signs;
mod terminal_signs;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use super::model::heads;
use super::model::page::Page;
use super::model::pieces::{Kind, Names, Piece};
use super::model::reading::{Annotation, Stated};
use super::model::sheet::Sheet;
use super::model::sides::Sides;
use super::model::usage::Quoting;
use crate::grammar::Role;
use crate::notation::syntax::{Findings, Rule};
use crate::source::Span;
use habit::{Chosen, Cleaning, Cutting, Habit, Message, Parsed, RightSide, Stage};

fn all() -> impl Iterator<Item = &'static Habit> {
    let habits = order::ALL.iter().copied();
    #[cfg(test)]
    let habits = habits.filter(|habit| !tests::is_left_out(habit));
    habits
}

/// The finder and the message of each habit of one stage, in order.
macro_rules! of_stage {
    ($stage:ident) => {
        all().filter_map(|habit| match habit.stage {
            Stage::$stage(find) => Some((find, habit.message)),
            _ => None,
        })
    };
}

pub(super) fn rewrite_markup(sheet: &mut Sheet, stated: &Stated, findings: &mut Findings) {
    for (find, message) in of_stage!(Markup) {
        message.tell(findings, |found| find(Cleaning { sheet, stated, found }));
    }
}

pub(super) fn rewrite_margins(sheet: &mut Sheet, stated: &Stated, findings: &mut Findings) {
    for (find, message) in of_stage!(Margins) {
        message.tell(findings, |found| find(Cleaning { sheet, stated, found }));
    }
}

pub(super) fn rewrite_pieces(
    pieces: &mut Vec<Piece>,
    sheet: &Sheet,
    names: &Names,
    quoting: Quoting,
    findings: &mut Findings,
) {
    for (find, message) in of_stage!(Pieces) {
        message.tell(findings, |found| find(Cutting { pieces, sheet, names, quoting, found }));
    }
}

/// The page's lines without their remarks, and without the lines that are only code.
pub(super) fn trim_lines(page: &Page, findings: &mut Findings) -> Vec<Span> {
    let (mut lines, mut by_text) = (Vec::new(), FxHashMap::<&str, Vec<(Span, Message)>>::default());
    for &line in &page.lines {
        if let Some((_, message)) = of_stage!(Line).find(|(is_code, _)| is_code(page, line)) {
            message.warn(line, "", findings);
            findings.take_for(line, Role::Code);
        } else if let Some((symbols, remark, message)) = split_off_remark(page, line) {
            lines.push(symbols);
            by_text.entry(page.sheet.get(remark)).or_default().push((remark, message));
            findings.take_for(remark, Role::Comment);
        } else {
            lines.push(line);
        }
    }
    let mut alike: Vec<_> = by_text.into_values().collect();
    alike.sort_by_key(|places| places[0].0.start);
    for places in alike {
        for &(place, message) in &places {
            let message = if places.len() > 2 { remarks::REPEATED_REMARK } else { message };
            message.warn(place, "", findings);
        }
    }
    lines
}

/// If `line` ends in a remark: what comes before the remark, the remark, and what to say of it.
fn split_off_remark(page: &Page, line: Span) -> Option<(Span, Span, Message)> {
    let body = heads::head(page.sheet.get(line), None).map_or(0, |head| head.body);
    let pieces = page.pieces(Span::new(line.start + body, line.end));
    let pieces = &pieces[pieces.len().saturating_sub(remarks::LONGEST)..];
    // A remark that started an alternative would be all of that alternative.
    let has_symbols = |&at: &usize| at > 0 && pieces[at - 1].kind != Kind::Bar;
    let (at, message) = of_stage!(LineEnd)
        .find_map(|(find, message)| Some((find(page, pieces).filter(has_symbols)?, message)))?;
    let symbols = Span::new(line.start, pieces[at - 1].span.end);
    Some((symbols, Span::new(pieces[at].span.start, line.end), message))
}

pub(super) fn annotations() -> impl Iterator<Item = (Annotation, fn(Sides) -> Vec<Span>, Message)> {
    all().filter_map(|habit| match habit.stage {
        Stage::Annotation(kind, find) => Some((kind, find, habit.message)),
        _ => None,
    })
}

/// One line of a right side, without any remark at its end.
pub(super) fn trim_side(page: &Page, part: Span, names: &Names, findings: &mut Findings) -> Span {
    let text = page.sheet.get(part);
    let found =
        of_stage!(SideEnd).find_map(|(find, message)| Some((find(page, text, names)?, message)));
    let Some((offset, message)) = found else { return part };
    let remark = page.sheet.trim(Span::new(part.start + offset, part.end));
    message.warn(remark, "", findings);
    findings.take_for(remark, Role::Comment);
    Span::new(part.start, part.start + offset)
}

pub(super) fn of_right_sides() -> impl Iterator<Item = (fn(RightSide), Message)> {
    of_stage!(RightSide)
}

pub(super) fn of_rules() -> impl Iterator<Item = (fn(Parsed), Message)> {
    of_stage!(Rules)
}

pub(super) fn of_empty_alternatives() -> impl Iterator<Item = (fn(Parsed), Message)> {
    of_stage!(EmptyAlternatives)
}

pub(super) fn rewrite_chosen(rules: &mut [Rule], text: &str, findings: &mut Findings) {
    for (find, message) in of_stage!(Chosen) {
        message.tell(findings, |found| find(Chosen { rules, text, found }));
    }
}
