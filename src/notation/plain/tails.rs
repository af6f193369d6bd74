//! What an author has put at the end of a line with no comment's marker, and is no symbol under any
//! reading.

use rustc_hash::FxHashMap;

use super::literal::QUOTE_THEM;
use super::page::Page;
use super::pieces::{self, Kind, Piece};
use super::{attributes, heads, usage};
use crate::notation::syntax::Findings;
use crate::source::Span;

const TICKS: &str = "✓✔✅☑✗✘❌⚠\u{FE0F}";
/// Words that say how far the work on a rule has come. The first two are never terminals.
const STATES: [&str; 9] =
    ["todo", "fixme", "done", "ok", "wip", "new", "unused", "deprecated", "optional"];
/// Words that start a remark if they have a colon.
const NOTES: [&str; 8] = ["Note", "NOTE", "NB", "TODO", "FIXME", "Nota", "注", "注意"];
/// The most pieces that a remark is looked for in.
const LONGEST: usize = 200;
/// The fewest dashes that lead to one.
const LEADER: usize = 4;

/// Gives the index of the first piece of a remark that ends the line.
type Finder = fn(&Page, &[Piece]) -> Option<usize>;

const FINDERS: [Finder; 9] =
    [equation, leader, note, ticks, check_box, state, aside, wide_aside, pointer];

/// The page's lines without their remarks, and without those that are only an equation.
pub(super) fn trim(page: &Page, findings: &mut Findings) -> Vec<Span> {
    let (mut lines, mut remarks) = (Vec::new(), FxHashMap::<&str, Vec<Span>>::default());
    for &line in &page.lines {
        if attributes::starts_equation(page.sheet.get(line), &page.names)
            && page.pieces(line).iter().all(|own| own.kind != Kind::Bar)
        {
            let message = "passed over, here and below: the equation of an attribute";
            findings.warn_once(line, message, QUOTE_THEM);
        } else if let Some((symbols, remark)) = split(page, line) {
            lines.push(symbols);
            remarks.entry(page.sheet.get(remark)).or_default().push(remark);
        } else {
            lines.push(line);
        }
    }
    let mut remarks: Vec<_> = remarks.into_values().collect();
    remarks.sort_by_key(|places| places[0].start);
    for places in remarks {
        for &place in &places {
            match places.len() {
                3.. => {
                    findings.warn_once(place, "passed over, here and below: a remark", QUOTE_THEM)
                }
                _ => findings.warn(place, "passed over: a remark", QUOTE_THEM),
            }
        }
    }
    lines
}

/// What `line` has before its remark, and the remark.
fn split(page: &Page, line: Span) -> Option<(Span, Span)> {
    let body = heads::head(page.sheet.get(line), None).map_or(0, |head| head.body);
    let pieces = page.pieces(Span::new(line.start + body, line.end));
    let pieces = &pieces[pieces.len().saturating_sub(LONGEST)..];
    // Where an alternative starts, it would be all of that.
    let has_symbols = |&at: &usize| at > 0 && pieces[at - 1].kind != Kind::Bar;
    let at = FINDERS.iter().find_map(|find| find(page, pieces).filter(has_symbols))?;
    Some((
        Span::new(line.start, pieces[at - 1].span.end),
        Span::new(pieces[at].span.start, line.end),
    ))
}

fn is_set_off(page: &Page, line: &[Piece], at: usize) -> bool {
    at > 0 && page.usage.is_tight && usage::is_set_off(page.sheet, &line[at - 1], &line[at])
}

fn ticks(_: &Page, line: &[Piece]) -> Option<usize> {
    let is_tick = |piece: &&Piece| piece.sign().is_some_and(|sign| TICKS.contains(sign));
    Some(line.len() - line.iter().rev().take_while(is_tick).count()).filter(|&at| at < line.len())
}

/// `[x]` or `[DONE]` after a space, if that word is no symbol elsewhere.
fn check_box(page: &Page, line: &[Piece]) -> Option<usize> {
    let [_, .., open, word, close] = line else { return None };
    let at = line.len() - 3;
    let is_it = (open.sign(), close.sign()) == (Some('['), Some(']'))
        && (matches!(word.name(), Some("x" | "X")) || state_of(page, word).is_some())
        && page.usage.is_fresh(word)
        && !line[at - 1].touches(open);
    is_it.then_some(at)
}

/// The place of `piece` in [`STATES`].
fn state_of(page: &Page, piece: &Piece) -> Option<usize> {
    let Kind::Word(word) = &piece.kind else { return None };
    STATES.iter().position(|own| own.eq_ignore_ascii_case(word) && page.names.is_unknown(word))
}

fn state(page: &Page, line: &[Piece]) -> Option<usize> {
    let at = line.len().checked_sub(1)?;
    let is_capital = line[at].name().is_some_and(|word| !word.contains(char::is_lowercase));
    match state_of(page, &line[at]).filter(|_| is_capital)? {
        0 | 1 => Some(at),
        _ => is_set_off(page, line, at).then_some(at),
    }
}

/// Words in parentheses that are mostly no symbols.
fn aside(page: &Page, line: &[Piece]) -> Option<usize> {
    let (close, rest) = line.split_last().filter(|own| own.0.sign() == Some(')'))?;
    let open = rest.iter().rposition(|own| !matches!(own.kind, Kind::Word(_)))?;
    let (before, words) = (rest[..open].last()?, &rest[open + 1..]);
    let is_shaped = rest[open].sign() == Some('(')
        && !before.touches(&rest[open])
        && rest[open].touches(words.first()?)
        && words.last()?.touches(close);
    let is_small = |piece: &&Piece| {
        piece
            .name()
            .is_some_and(|word| word.len() > 1 && word.chars().skip(1).all(char::is_lowercase))
    };
    let fresh = words.iter().filter(is_small).filter(|own| page.usage.is_fresh(own)).count();
    let is_remark = match words {
        [only] if state_of(page, only).is_some() => page.usage.is_fresh(only),
        _ if is_set_off(page, line, open) => 2 * fresh >= words.len(),
        // In `main (int argc)` two words are terminals.
        [first, _] if !page.quoting.has_signs() && !matches!(first.name(), Some("no" | "not")) => {
            false
        }
        _ => fresh > 1 && 2 * fresh > words.len(),
    };
    (is_shaped && is_remark).then_some(open)
}

/// An arrow that points back at the rule, and words after it.
fn pointer(page: &Page, line: &[Piece]) -> Option<usize> {
    let at = line.iter().rposition(|own| own.sign() == Some('<'))?;
    let rest = &page.sheet.text[line[at].span.start..];
    let words = line[at..].iter().filter(|own| page.usage.is_fresh(own)).count();
    let is_it = (rest.starts_with("<--")
        || (rest.starts_with("<- ") && is_set_off(page, line, at)))
        && words > 0
        && line[at..].iter().all(|own| own.kind != Kind::Bar);
    is_it.then_some(at)
}

/// The equation of an attribute, where it is set off from the production.
fn equation(page: &Page, line: &[Piece]) -> Option<usize> {
    (1..line.len()).find(|&at| {
        usage::is_set_off(page.sheet, &line[at - 1], &line[at])
            && line[at - 1].sign() != Some('{')
            && attributes::starts_equation(&page.sheet.text[line[at].span.start..], &page.names)
    })
}

/// A row of dashes or dots that leads to a note, as in a table of contents.
fn leader(_: &Page, line: &[Piece]) -> Option<usize> {
    let at = line.windows(LEADER).position(|row| {
        pieces::all_touch(row)
            && ['-', '.', '·']
                .into_iter()
                .any(|sign| row.iter().all(|own| own.sign() == Some(sign)))
    })?;
    let is_range = line[at].sign() == Some('.')
        && line.get(at + LEADER + 2).is_none_or(|own| own.sign() != Some('.'));
    (!is_range && line[at..].iter().all(|own| own.kind != Kind::Bar)).then_some(at)
}

/// Anything in full-width parentheses that starts with a fresh word of their script.
fn wide_aside(page: &Page, line: &[Piece]) -> Option<usize> {
    let is = |piece: &Piece, sign| page.sheet.get(piece.span) == sign;
    let open = line
        .iter()
        .rposition(|own| is(own, "（"))
        .filter(|_| line.last().is_some_and(|own| is(own, "）")))?;
    let first = line.get(open + 1)?;
    let is_note = first.name().is_some_and(|word| !word.is_ascii() && page.names.is_unknown(word));
    (is_note
        && matches!(first.kind, Kind::Word(_))
        && line[..open].iter().any(|own| matches!(own.kind, Kind::Angled(_))))
    .then_some(open)
}

/// A word such as `Note` and a colon, after a space.
fn note(page: &Page, line: &[Piece]) -> Option<usize> {
    let is_it = |three: &[Piece]| {
        matches!(&three[1].kind, Kind::Word(word) if NOTES.contains(&word.as_str()) && page.names.is_unknown(word))
            && three[2].sign().is_some_and(|sign| ":：".contains(sign))
            && three[1].touches(&three[2])
            && !three[0].touches(&three[1])
    };
    Some(line.windows(3).position(is_it)? + 1)
}
