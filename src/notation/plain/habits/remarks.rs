//! What an author puts at the end of a line with no comment marker before it: a remark, a tick, or the
//! equation of an attribute. Comments that have a marker are found by `layout/comments.rs`.

use rustc_hash::FxHashMap;

use super::habit::{Habit, Message, Stage, among_quoted_signs, annotation, each, example, once};
use crate::notation::plain::model::advice::QUOTE_THEM;
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{self, Kind, Names, Piece};
use crate::notation::plain::model::sides::Sides;
use crate::notation::plain::model::{heads, usage};
use crate::source::Span;

const REMARK: Message = each("passed over: a remark", QUOTE_THEM);
/// The warning for a remark whose words end three lines or more.
pub(super) const REPEATED_REMARK: Message =
    once("passed over, here and below: a remark", QUOTE_THEM);

const TICK_SIGNS: &str = "✓✔✅☑✗✘❌⚠\u{FE0F}";
/// Words that say how far the work on a rule has come. The first two are never terminals.
const STATES: [&str; 9] =
    ["todo", "fixme", "done", "ok", "wip", "new", "unused", "deprecated", "optional"];
/// Words that start a remark if they have a colon.
const NOTES: [&str; 8] = ["Note", "NOTE", "NB", "TODO", "FIXME", "Nota", "注", "注意"];
/// The most pieces that a remark is looked for in.
pub(super) const LONGEST: usize = 200;
/// The fewest dashes that lead to a remark.
const LEADER: usize = 4;

fn is_set_off(page: &Page, line: &[Piece], at: usize) -> bool {
    at > 0 && page.usage.is_tight && usage::is_set_off(page.sheet, &line[at - 1], &line[at])
}

pub(super) const TICK_MARKS: Habit = Habit {
    stage: Stage::LineEnd(ticks),
    message: REMARK,
    example: example("S -> a b c d T ✓\nT -> b c d", "S -> a b c d T\nT -> b c d"),
};

fn ticks(_: &Page, line: &[Piece]) -> Option<usize> {
    let is_tick = |piece: &&Piece| piece.sign().is_some_and(|sign| TICK_SIGNS.contains(sign));
    Some(line.len() - line.iter().rev().take_while(is_tick).count()).filter(|&at| at < line.len())
}

pub(super) const FINAL_CHECK_BOXES: Habit = Habit {
    stage: Stage::LineEnd(check_box),
    message: REMARK,
    example: example("S -> a b c d T [x]\nT -> b c d", "S -> a b c d T\nT -> b c d"),
};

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
    STATES.iter().position(|state| state.eq_ignore_ascii_case(word) && page.names.is_unknown(word))
}

pub(super) const STATES_OF_WORK: Habit = Habit {
    stage: Stage::LineEnd(state),
    message: REMARK,
    example: example("S -> a b c d T TODO\nT -> b c d", "S -> a b c d T\nT -> b c d"),
};

fn state(page: &Page, line: &[Piece]) -> Option<usize> {
    let at = line.len().checked_sub(1)?;
    let is_capital = line[at].name().is_some_and(|word| !word.contains(char::is_lowercase));
    match state_of(page, &line[at]).filter(|_| is_capital)? {
        0 | 1 => Some(at),
        _ => is_set_off(page, line, at).then_some(at),
    }
}

pub(super) const ASIDES: Habit = Habit {
    stage: Stage::LineEnd(aside),
    message: REMARK,
    example: example("S -> a b c d T (not yet tested)\nT -> b c d", "S -> a b c d T\nT -> b c d"),
};

/// Words in parentheses that are mostly no symbols.
fn aside(page: &Page, line: &[Piece]) -> Option<usize> {
    let (close, rest) = line.split_last().filter(|&(last, _)| last.sign() == Some(')'))?;
    let open = rest.iter().rposition(|piece| !matches!(piece.kind, Kind::Word(_)))?;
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
    let fresh = words.iter().filter(is_small).filter(|piece| page.usage.is_fresh(piece)).count();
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

pub(super) const POINTERS: Habit = Habit {
    stage: Stage::LineEnd(pointer),
    message: REMARK,
    example: example("S -> a b c d T <-- the start\nT -> b c d", "S -> a b c d T\nT -> b c d"),
};

/// An arrow that points back at the rule, and words after it.
fn pointer(page: &Page, line: &[Piece]) -> Option<usize> {
    let at = line.iter().rposition(|piece| piece.sign() == Some('<'))?;
    let rest = &page.sheet.text[line[at].span.start..];
    let words = line[at..].iter().filter(|piece| page.usage.is_fresh(piece)).count();
    let is_it = (rest.starts_with("<--")
        || (rest.starts_with("<- ") && is_set_off(page, line, at)))
        && words > 0
        && line[at..].iter().all(|piece| piece.kind != Kind::Bar);
    is_it.then_some(at)
}

pub(super) const EQUATIONS: Habit = Habit {
    stage: Stage::LineEnd(equation),
    message: REMARK,
    example: example("S -> a b c d T   S.val = T.val\nT -> b c d", "S -> a b c d T\nT -> b c d"),
};

/// The equation of an attribute, where it is set off from the production.
fn equation(page: &Page, line: &[Piece]) -> Option<usize> {
    (1..line.len()).find(|&at| {
        usage::is_set_off(page.sheet, &line[at - 1], &line[at])
            && line[at - 1].sign() != Some('{')
            && starts_equation(&page.sheet.text[line[at].span.start..], &page.names)
    })
}

pub(super) const LEADERS: Habit = Habit {
    stage: Stage::LineEnd(leader),
    message: REMARK,
    example: example("S -> a b c d T ---- see below\nT -> b c d", "S -> a b c d T\nT -> b c d"),
};

/// A row of dashes or dots that leads to a note, as in a table of contents.
fn leader(_: &Page, line: &[Piece]) -> Option<usize> {
    let at = line.windows(LEADER).position(|row| {
        pieces::all_touch(row)
            && ['-', '.', '·']
                .into_iter()
                .any(|sign| row.iter().all(|piece| piece.sign() == Some(sign)))
    })?;
    let is_range = line[at].sign() == Some('.')
        && line.get(at + LEADER + 2).is_none_or(|piece| piece.sign() != Some('.'));
    (!is_range && line[at..].iter().all(|piece| piece.kind != Kind::Bar)).then_some(at)
}

pub(super) const WIDE_ASIDES: Habit = Habit {
    stage: Stage::LineEnd(wide_aside),
    message: REMARK,
    example: example("<s> ::= a <t>（注释）\n<t> ::= b", "s -> a t\nt -> b"),
};

/// Anything in full-width parentheses that starts with a fresh word of their script.
fn wide_aside(page: &Page, line: &[Piece]) -> Option<usize> {
    let is = |piece: &Piece, sign| page.sheet.get(piece.span) == sign;
    let open = line
        .iter()
        .rposition(|piece| is(piece, "（"))
        .filter(|_| line.last().is_some_and(|piece| is(piece, "）")))?;
    let first = line.get(open + 1)?;
    let is_note = first.name().is_some_and(|word| !word.is_ascii() && page.names.is_unknown(word));
    (is_note
        && matches!(first.kind, Kind::Word(_))
        && line[..open].iter().any(|piece| matches!(piece.kind, Kind::Angled(_))))
    .then_some(open)
}

pub(super) const NOTES_AFTER_RULES: Habit = Habit {
    stage: Stage::LineEnd(note),
    message: REMARK,
    example: example("S -> a b c d T Note: not yet\nT -> b c d", "S -> a b c d T\nT -> b c d"),
};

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

pub(super) const EQUATION_LINES: Habit = Habit {
    stage: Stage::Line(is_equation),
    message: once("passed over, here and below: the equation of an attribute", QUOTE_THEM),
    example: example("E -> a T\n  E.val = T.val\nT -> b", "E -> a T\nT -> b"),
};

fn is_equation(page: &Page, line: Span) -> bool {
    starts_equation(page.sheet.get(line), &page.names)
        && page.pieces(line).iter().all(|piece| piece.kind != Kind::Bar)
}

/// Whether `text` starts with an attribute of a rule and a sign that sets it.
fn starts_equation(text: &str, names: &Names) -> bool {
    let length = heads::word_length(text);
    let rest = text[length..].trim_start_matches(heads::is_prime);
    let name = heads::tidy(&text[..text.len() - rest.len()]);
    let index = rest.strip_prefix('[').map(|rest| rest.trim_start_matches(char::is_numeric));
    let rest = index
        .and_then(|rest| rest.strip_prefix(']'))
        .unwrap_or(rest.trim_start_matches(char::is_numeric));
    // A field in capitals could be the symbol after a dot.
    let is_field = |after_dot: &&str| {
        after_dot.starts_with(char::is_lowercase)
            || (after_dot.starts_with(char::is_uppercase)
                && names.rules.contains(&name)
                && names.is_unknown(&after_dot[..heads::word_length(after_dot)])
                && !after_dot.starts_with("ID"))
    };
    let Some(field) = rest.strip_prefix('.').filter(is_field) else { return false };
    let sign = field[heads::word_length(field)..].trim_start_matches([' ', '\t']);
    let stem = name.trim_end_matches(|c: char| c.is_numeric() || c == '_');
    let is_rule = names.rules.contains(&name)
        || names.rules.contains(stem)
        || stem.parse().is_ok_and(char::is_uppercase);
    is_rule && [":=", "= "].iter().any(|setter| sign.starts_with(setter))
}

/// The gap that sets a remark off.
const GAP: &str = "      ";

pub(super) const REMARKS_AFTER_GAPS: Habit = Habit {
    stage: Stage::SideEnd(after_gap),
    message: REMARK,
    example: example("S -> a S | b        the usual list", "S -> a S | b"),
};

/// Several plain words after a wide gap, none of which the grammar defines.
fn after_gap(_: &Page, text: &str, names: &Names) -> Option<usize> {
    let at = text.rfind(GAP)?;
    let words = || text[at..].split(|c| !heads::is_word_character(c));
    let is_plain = |word: &&str| word.len() > 2 && word.contains(char::is_lowercase);
    let is_prose =
        words().filter(is_plain).count() > 1 && !words().any(|word| names.is_defined(word));
    (is_prose && !text[at..].contains(['"', '\'', '|', '<'])).then_some(at)
}

pub(super) const SET_OFF_ASIDES: Habit = Habit {
    stage: Stage::SideEnd(set_off_aside),
    message: REMARK,
    example: among_quoted_signs("S -> Op  (a b)", "S -> Op"),
};

/// Small words in parentheses that are set off at the end, in a file that quotes its terminals.
fn set_off_aside(page: &Page, text: &str, _: &Names) -> Option<usize> {
    let (before, words) =
        text.strip_suffix(')').filter(|_| page.quoting.has_signs())?.rsplit_once("  (")?;
    let is_plain = |word: &str| {
        !word.is_empty() && word.chars().all(char::is_lowercase) && !page.names.rules.contains(word)
    };
    (words.contains(' ') && words.split(' ').all(is_plain) && !before.trim_end().ends_with('|'))
        .then_some(before.len())
}

pub(super) const ASIDES_AFTER_EPSILON: Habit = Habit {
    stage: Stage::SideEnd(after_epsilon),
    message: REMARK,
    example: example("S -> a S | ε (nothing)", "S -> a S | ε"),
};

/// Whatever is in parentheses after a final ε.
fn after_epsilon(_: &Page, text: &str, _: &Names) -> Option<usize> {
    let (before, _) = text.strip_suffix(')')?.rsplit_once('(')?;
    before.ends_with("ε ").then_some(before.len())
}

/// The fewest marks at one end of the lines that show a habit.
pub(super) const FEWEST_MARKS: usize = 5;
pub(super) const SET_OFF_WORDS: Habit = annotation(
    "a word that is set off at the line's end",
    9,
    set_off_words,
    example(
        "S -> a A\tseen\nA -> b B\tseen\nB -> c C\tseen\nC -> d D\tseen\nD -> e z\tseen",
        "S -> a A\nA -> b B\nB -> c C\nC -> d D\nD -> e z",
    ),
);

/// Each place of a word such as `DONE`, which only ever ends a line after a wide gap, and ends many.
pub(super) fn set_off_words(sides: Sides) -> Vec<Span> {
    if !sides.page.sheet.text.contains("    ") && !sides.page.sheet.text.contains('\t') {
        return Vec::new();
    }
    let mut places = FxHashMap::<&str, Option<Vec<Span>>>::default();
    let mut has_narrow_gap = false;
    for line in sides.lines() {
        for (at, piece) in line.iter().enumerate() {
            let Kind::Word(word) = &piece.kind else { continue };
            let gap = line[..at].last().filter(|piece| piece.is_symbol()).map_or("", |other| {
                &sides.page.sheet.text[other.span.end.min(piece.span.start)..piece.span.start]
            });
            let is_tick = at + 1 == line.len()
                && (gap.len() > 3 || gap.contains('\t'))
                && !sides.names.rules.contains(word);
            has_narrow_gap |= gap == " ";
            match places.entry(word).or_insert(Some(Vec::new())) {
                Some(places) if is_tick => places.push(piece.span),
                other => *other = None,
            }
        }
    }
    let most = places.into_values().flatten().max_by_key(|places| (places.len(), places[0].start));
    most.filter(|places| {
        has_narrow_gap && places.len() >= FEWEST_MARKS && 3 * places.len() > sides.page.lines.len()
    })
    .unwrap_or_default()
}

/// The fewest remarks in one column that show a habit.
const REMARKS: usize = 5;
/// The least space before a column of remarks, and the last column that one is looked for at.
const REMARK_GAP: &str = "     ";
const WIDEST: usize = 200;

pub(super) const REMARK_COLUMNS: Habit = annotation(
    "a column of remarks",
    9,
    remark_column,
    example(
        "S -> a A     first\nA -> b B     second\nB -> c C     third\nC -> d D     fourth\nD -> e z     fifth",
        "S -> a A\nA -> b B\nB -> c C\nC -> d D\nD -> e z",
    ),
);

/// What starts at one column after a gap, if many lines have words there that the grammar lacks.
fn remark_column(sides: Sides) -> Vec<Span> {
    let (page, sheet) = (sides.page, sides.page.sheet);
    // By column, the ends of lines that start there, and how many of them are prose.
    let mut columns = FxHashMap::<usize, (Vec<Span>, usize)>::default();
    for part in sides.spans() {
        let Some((before, _)) = sheet.get(part).split_once(REMARK_GAP) else { continue };
        if before.ends_with('|') {
            continue;
        }
        let rest = sheet.trim(Span::new(part.start + before.len(), part.end));
        let line = sheet.text[..rest.start].chars().rev().take(WIDEST);
        let (places, prose) = columns.entry(line.take_while(|&c| c != '\n').count()).or_default();
        let is_new =
            |word: &&str| word.chars().all(char::is_lowercase) && sides.names.is_unknown(word);
        let words = page.pieces(rest).iter().filter_map(Piece::name).filter(is_new);
        let is_fresh = |piece: &Piece| {
            page.usage.is_fresh(piece)
                && piece.name().is_some_and(|word| word.contains(char::is_lowercase))
        };
        let is_foreign = page.usage.is_tight && page.pieces(rest).iter().any(is_fresh);
        *prose += usize::from((is_foreign || words.count() > 1) && !sheet.get(rest).contains('|'));
        places.push(rest);
    }
    let best = columns
        .into_iter()
        .max_by_key(|(column, counted)| (counted.1, *column))
        .map(|(_, counted)| counted);
    let is_habit =
        |(places, prose): &(Vec<Span>, usize)| *prose >= REMARKS && 3 * prose > 2 * places.len();
    best.filter(is_habit).map(|(places, _)| places).unwrap_or_default()
}
