//! What some authors add to EBNF or leave out of it: dots that repeat, exceptions, and closing brackets.

use super::habit::{Habit, RightSide, SILENT, Stage, among_quoted_signs, each, once};
use crate::notation::plain::model::advice::QUOTE_THEM;
use crate::notation::plain::model::brackets;
use crate::notation::plain::model::pieces::{Kind, Names, Piece, all_touch};
use crate::notation::plain::model::reading::Operators;
use crate::source::Span;

/// How many pieces the ellipsis at `at` has.
fn ellipsis_length(pieces: &[Piece], at: usize) -> Option<usize> {
    let dots = pieces[at..].iter().take(4).take_while(|piece| piece.sign() == Some('.')).count();
    let is_three = dots == 3 && all_touch(&pieces[at..at + 3]);
    is_three.then_some(3).or((pieces[at].sign() == Some('…')).then_some(1))
}

pub(super) const ELLIPSES: Habit = Habit {
    stage: Stage::RightSide(repeat_by_dots),
    message: once("read as a repetition, here and below: these dots", QUOTE_THEM),
    example: among_quoted_signs("S -> Op [ ',' Op ]...", "S -> Op [ ',' Op ]*"),
};

/// Puts a postfix sign for each. One that stands apart outside brackets may mean "and so on", and stays.
fn repeat_by_dots(RightSide { pieces, page, operators, found, .. }: RightSide) {
    if operators != Operators::All || page.stated.operators.is_some() || !page.quoting.has_signs() {
        return;
    }
    let (partners, mut kept, mut at) = (brackets::partners(pieces), Vec::<Piece>::new(), 0);
    while let Some(first) = pieces.get(at) {
        let before = pieces[..at].last().filter(|piece| piece.ends_operand());
        let ellipsis = before.zip(ellipsis_length(pieces, at)).and_then(|(before, count)| {
            let close = pieces
                .get(at + count)
                .filter(|piece| matches!(piece.sign(), Some(']' | '}' | ')')));
            let close = close.filter(|_| partners[at + count].is_some());
            let is_postfix = before.touches(first) || !before.is_symbol();
            let is_last = pieces
                .get(at + count)
                .is_none_or(|next| !pieces[at + count - 1].touches(next) || !next.is_symbol());
            let close = close.filter(|_| !is_postfix);
            (is_last && (is_postfix || close.is_some())).then_some((
                count,
                close,
                close.unwrap_or(before),
            ))
        });
        let Some((count, close, operand)) = ellipsis else {
            kept.push(first.clone());
            at += 1;
            continue;
        };
        let dots = first.span.to(pieces[at + count - 1].span);
        found.at(dots);
        let sign = if matches!(operand.sign(), Some(']' | '}')) { '*' } else { '+' };
        kept.extend(close.cloned());
        kept.push(Piece { kind: Kind::Sign(sign), span: close.map_or(dots, |piece| piece.span) });
        at += count + usize::from(close.is_some());
    }
    *pieces = kept;
}

pub(super) const EXCEPTIONS: Habit = Habit {
    stage: Stage::RightSide(make),
    message: each(
        "the exception is passed over, so this matches more",
        "use a pattern such as /[^\"]/, or put the sign in quotes if it is a terminal",
    ),
    example: among_quoted_signs("S -> { Op } [a-z] - 'a'", "S -> { Op } /[b-z]/"),
};

/// Characters are taken out of a class. Any other exception is passed over.
fn make(RightSide { pieces, names, operators, classes, found, .. }: RightSide) {
    if operators != Operators::All {
        return;
    }
    *pieces = spell_complements(std::mem::take(pieces));
    let (partners, mut kept, mut at) = (brackets::partners(pieces), Vec::<Piece>::new(), 0);
    while let Some(piece) = pieces.get(at) {
        let mut end = at;
        while let Some(last) = left_out(pieces, &partners, end, names) {
            end = last + 1;
        }
        let is_operand =
            |piece: &Piece| piece.ends_operand() || matches!(piece.sign(), Some('*' | '+'));
        let Some(whole) = kept.last_mut().filter(|piece| end > at && is_operand(piece)) else {
            kept.extend_from_slice(&pieces[at..end.max(at + 1)]);
            at = end.max(at + 1);
            continue;
        };
        let last = pieces[end - 1].span;
        match classes.without(whole, &pieces[at..end], names) {
            Some(class) => *whole = Piece { kind: Kind::Regex(class), span: whole.span.to(last) },
            None => found.ignored(piece.span.to(last)),
        }
        at = end;
    }
    *pieces = kept;
}

/// `~x` is any character but `x`.
fn spell_complements(mut pieces: Vec<Piece>) -> Vec<Piece> {
    let (partners, mut spelled) = (brackets::partners(&pieces), Vec::new());
    for at in 0..pieces.len() {
        let span = pieces[at].span;
        let is_set = matches!(&pieces[at + 1..], [open, Piece { kind: Kind::Quoted(_), .. }, ..] if open.sign() == Some('('))
            && pieces[..at].last().is_none_or(|before| !before.is_symbol());
        let next = pieces.get(at + 1).filter(|next| is_set || pieces[at].touches(next));
        if pieces[at].sign() != Some('~') || next.is_none() {
            spelled.push(pieces[at].clone());
            continue;
        }
        if let Some(close) = partners[at + 1].filter(|&close| close > at) {
            (pieces[at + 1].kind, pieces[close].kind) = (Kind::Sign('('), Kind::Sign(')'));
        }
        spelled.extend(
            [Kind::Regex("(?s).".into()), Kind::Sign('-')].map(|kind| Piece { kind, span }),
        );
    }
    spelled
}

/// The last piece of what a minus at `at` leaves out.
pub(super) fn left_out(
    pieces: &[Piece],
    partners: &[Option<usize>],
    at: usize,
    names: &Names,
) -> Option<usize> {
    let is_operand = |piece: &Piece| {
        matches!(piece.kind, Kind::Quoted(_) | Kind::Regex(_))
            || piece.name().is_some_and(|name| names.rules.contains(name))
    };
    match &pieces[at..] {
        [minus, ..] if minus.sign() != Some('-') => None,
        [_, open, first, ..] if open.sign() == Some('(') && is_operand(first) => partners[at + 1],
        [_, first, ..] if is_operand(first) => Some(at + 1),
        _ => None,
    }
}

pub(super) const UNBALANCED_BRACKETS: Habit = Habit {
    stage: Stage::RightSide(balance),
    message: SILENT,
    example: among_quoted_signs(
        "S -> [ A ] { A\nA -> B\nB -> C\nC -> D\nD -> E\nE -> F\nF -> G\nG -> H\nH -> I\nI -> Op",
        "S -> [ A ] { A }\nA -> B\nB -> C\nC -> D\nD -> E\nE -> F\nF -> G\nG -> H\nH -> I\nI -> Op",
    ),
};

/// Drops each closing bracket that has no partner, and closes the others as late as can be. That is
/// within any pair in quotes that they were opened in.
fn balance(RightSide { pieces, reading, operators, .. }: RightSide) {
    if operators != Operators::All || !reading.is_lenient {
        return;
    }
    let (mut balanced, mut open) = (Vec::<Piece>::new(), Vec::new());
    let closing = |sign, at| Piece { kind: Kind::Sign(sign), span: Span::empty(at) };
    let (partners, mut quoted) = (brackets::partners(pieces), Vec::new());
    // How many of the open brackets have a partner.
    let mut paired = 0_usize;
    for (piece, partner) in std::mem::take(pieces).into_iter().zip(partners) {
        match (&piece.kind, partner) {
            (Kind::Sign('(' | '[' | '{'), Some(_)) => paired += 1,
            (Kind::Sign(_), Some(_)) => paired -= 1,
            (Kind::Quoted(text), _) if ["(", "[", "{"].contains(&text.as_str()) => {
                quoted.push((open.len(), paired))
            }
            (Kind::Quoted(text), _) if [")", "]", "}"].contains(&text.as_str()) => {
                if let Some((depth, _)) =
                    quoted.pop().filter(|&(_, paired_then)| paired_then == paired)
                {
                    let inner = open.drain(depth.min(open.len())..).rev();
                    balanced.extend(inner.map(|sign| closing(sign, piece.span.start)));
                }
            }
            _ => {}
        }
        match piece.sign() {
            Some('(') => open.push(')'),
            Some('[') => open.push(']'),
            Some('{') => open.push('}'),
            Some(close @ (')' | ']' | '}')) => {
                let Some(depth) = open.iter().rev().take(3).position(|&closing| closing == close)
                else {
                    continue;
                };
                let inner = open.drain(open.len() - depth..).rev();
                balanced.extend(inner.map(|sign| closing(sign, piece.span.start)));
                open.pop();
            }
            _ => {}
        }
        balanced.push(piece);
    }
    let end = balanced.last().map_or(0, |last| last.span.end);
    balanced.extend(open.into_iter().rev().map(|sign| closing(sign, end)));
    *pieces = balanced;
}
