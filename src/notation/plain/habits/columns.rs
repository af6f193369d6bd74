//! Annotations that stand at one end of nearly every rule, as a column of a table does.

use super::habit::{Habit, among_quoted_signs, annotation, example};
use super::remarks::{FEWEST_MARKS, set_off_words};
use crate::notation::plain::model::classes;
use crate::notation::plain::model::pieces::{self, Kind, Piece};
use crate::notation::plain::model::sides::{RawRule, Sides};
use crate::source::Span;

pub(super) const DIRECTOR_SETS: Habit = annotation(
    "a director set",
    6,
    director_sets,
    example("S -> a A { a }\nA -> b B { b }\nB -> c z { c }", "S -> a A\nA -> b B\nB -> c z"),
);

/// What each line has after a slash between spaces, or in braces at its end.
fn director_sets(sides: Sides) -> Vec<Span> {
    let set = |line: &[Piece]| {
        let at = in_braces(sides, line).or_else(|| after_slash(line))?;
        Some(line[at].span.to(line.last()?.span))
    };
    let sets: Option<Vec<Span>> = sides.lines().map(set).collect();
    sets.filter(|_| sides.rules.len() > 2).unwrap_or_default()
}

fn in_braces(sides: Sides, line: &[Piece]) -> Option<usize> {
    let (_, rest) = line.split_last().filter(|&(last, _)| last.sign() == Some('}'))?;
    let open = rest.iter().rposition(|piece| piece.sign() == Some('{'))?;
    let (before, set) = (rest[..open].last()?, &rest[open + 1..]);
    (!before.touches(&rest[open]) && !set.is_empty() && !sides.has_rule(set)).then_some(open)
}

fn after_slash(line: &[Piece]) -> Option<usize> {
    let is_slash = |three: &[Piece]| {
        three[1].sign() == Some('/') && !three[0].touches(&three[1]) && !three[1].touches(&three[2])
    };
    let at = line.windows(3).rposition(is_slash)? + 1;
    line[at..].iter().all(|piece| !matches!(piece.kind, Kind::Angled(_) | Kind::Bar)).then_some(at)
}

pub(super) const PROBABILITIES: Habit = annotation(
    "a probability",
    0,
    probabilities,
    example("S -> a S [0.4] | b [0.6]", "S -> a S | b"),
);

/// Each `[0.25]` that ends an alternative.
fn probabilities(sides: Sides) -> Vec<Span> {
    let last = |pieces: &[Piece]| probability(sides, pieces.first()?.span.to(pieces.last()?.span));
    sides
        .lines()
        .flat_map(|line| line.split(|piece| piece.kind == Kind::Bar))
        .filter_map(last)
        .collect()
}

fn probability(sides: Sides, part: Span) -> Option<Span> {
    let (before, number) = sides.page.sheet.get(part).strip_suffix(']')?.rsplit_once(" [")?;
    let is_share =
        number.contains('.') && number.parse().is_ok_and(|share: f64| (0.0..=1.0).contains(&share));
    is_share.then(|| Span::new(part.start + before.len() + 1, part.end))
}

pub(super) const WEIGHTS: Habit = annotation(
    "a number",
    9,
    numbers,
    example(
        "list -> item list 3\nlist -> item 1\nitem -> a 2\nitem -> b 2",
        "list -> item list | item\nitem -> a | b",
    ),
);

/// Each count or weight that is no probability, if nearly every rule is one production with such a number.
fn numbers(sides: Sides) -> Vec<Span> {
    let has = |rule: &&RawRule| matches!(rule.body[..], [(part, _)] if number(sides, part).is_some() && !sides.page.sheet.get(part).contains('|'));
    let is_habit =
        !sides.names.all_capitals && sides.is_habit(sides.rules.iter().filter(has).count());
    sides
        .spans()
        .filter(|&part| is_habit && probability(sides, part).is_none())
        .filter_map(|part| number(sides, part))
        .collect()
}

/// A number that stands apart at either end of `part`. At the end it may be in brackets, or follow a sign.
fn number(sides: Sides, part: Span) -> Option<Span> {
    let text = sides.page.sheet.get(part);
    let is_number = |word: &str| {
        word.contains(|c: char| c.is_ascii_digit())
            && word.parse::<f64>().is_ok()
            && !sides.names.is_rule(word)
    };
    let first = text.split(char::is_whitespace).next()?;
    if is_number(first) {
        return Some(Span::new(part.start, part.start + first.len()));
    }
    let (before, last) = text.rsplit_once(char::is_whitespace)?;
    let before = before.trim_end();
    let is_share = last.contains('.');
    let before = before.strip_suffix([';', ':', '#', '@']).filter(|_| is_share).unwrap_or(before);
    is_number(last.trim_matches(|c| "()[]{}<>;:#@".contains(c)))
        .then(|| sides.page.sheet.trim(Span::new(part.start + before.len(), part.end)))
}

pub(super) const SERIAL_NUMBERS: Habit = annotation(
    "the number of a production",
    9,
    serial_numbers,
    example("S -> a A (1)\nA -> b B (2)\nB -> c z (3)", "S -> a A\nA -> b B\nB -> c z"),
);

/// The numbers in brackets that end lines after a space, if they count upwards.
fn serial_numbers(sides: Sides) -> Vec<Span> {
    let serial = |line: &[Piece]| {
        let [.., before, open, number, close] = line else { return None };
        let is_pair = matches!((open.sign()?, close.sign()?), ('(', ')') | ('[', ']'));
        let number: u16 = number.name()?.parse().ok()?;
        (is_pair && !before.touches(open)).then_some((number, open.span.to(close.span)))
    };
    let found: Vec<_> = sides.lines().filter_map(serial).collect();
    let is_series =
        found.len() > 2 && found.windows(2).all(|two| two[0].0.checked_add(1) == Some(two[1].0));
    found.into_iter().filter(|_| is_series).map(|(_, span)| span).collect()
}

pub(super) const FURTHER_COLUMNS: Habit = annotation(
    "another column",
    9,
    after_arrows,
    example(
        "S -> a A -> a\nA -> b B -> b\nB -> c C -> c\nC -> d z -> d",
        "S -> a A\nA -> b B\nB -> c C\nC -> d z",
    ),
);

/// The arrow again and the terminals after it, as where FIRST and FOLLOW stand beside the rules.
fn after_arrows(sides: Sides) -> Vec<Span> {
    let Some(arrow) = sides.reading.arrow.as_deref() else { return Vec::new() };
    let column = |line: &[Piece]| {
        let is_arrow = |&at: &usize| {
            !line[at - 1].touches(&line[at])
                && pieces::spells(&sides.page.sheet.text, &line[at..], arrow).is_some()
        };
        let rest = &line[(1..line.len()).find(is_arrow)?..];
        (!sides.has_rule(rest)).then(|| rest[0].span.to(rest[rest.len() - 1].span))
    };
    let places: Vec<_> = sides.lines().filter_map(column).collect();
    if sides.is_habit(places.len()) { places } else { Vec::new() }
}

pub(super) const TRAILING_BARS: Habit = annotation(
    "a bar after the last alternative",
    9,
    trailing_bars,
    example(
        "S -> y | a A |\nA -> b B |\nB -> c C |\nC -> d z |",
        "S -> y | a A\nA -> b B\nB -> c C\nC -> d z",
    ),
);

/// The bars that rules end in, if nearly all do. One that has a line to itself, or the rule's end after
/// it, shows that they stand before empty alternatives.
fn trailing_bars(sides: Sides) -> Vec<Span> {
    let text = &sides.page.sheet.text;
    let last =
        |rule: &RawRule| rule.body.iter().rev().find_map(|part| sides.page.pieces(part.0).last());
    let bars = sides.rules.iter().filter_map(last).filter(|piece| piece.kind == Kind::Bar);
    let bars: Vec<_> = bars.map(|piece| piece.span).collect();
    let is_meant = |bar: &Span| {
        text[..bar.start].trim_end_matches([' ', '\t']).ends_with('\n')
            || text[bar.end..].trim_start().starts_with(';')
    };
    if sides.is_habit(bars.len()) && !bars.iter().any(is_meant) { bars } else { Vec::new() }
}

pub(super) const TREE_LABELS: Habit = annotation(
    "the label of a tree's node",
    0,
    tree_labels,
    among_quoted_signs("S -> Op 'x' => 'sum'", "S -> Op 'x'"),
);

/// Among terminals in quotes, a bare `=>` and the text in quotes or the fresh name that ends the line after it.
fn tree_labels(sides: Sides) -> Vec<Span> {
    let label = |line: &[Piece]| {
        let [.., shaft, tip, name] = line else { return None };
        let is_arrow = (shaft.sign(), tip.sign()) == (Some('='), Some('>')) && shaft.touches(tip);
        let is_fresh = matches!(&name.kind, Kind::Word(word) if sides.names.is_unknown(word) && sides.page.is_plain_word(word));
        (is_arrow && (is_fresh || matches!(name.kind, Kind::Quoted(_))))
            .then(|| shaft.span.to(name.span))
    };
    sides.lines().filter(|_| sides.page.quoting.has_signs()).filter_map(label).collect()
}

pub(super) const START_MARKS: Habit = annotation(
    "the sign that starts every line",
    21,
    start_marks,
    example(
        "S -> @ a A\nA -> @ b B\nB -> @ c C\nC -> @ d D\nD -> @ e E\nE -> @ f z",
        "S -> a A\nA -> b B\nB -> c C\nC -> d D\nD -> e E\nE -> f z",
    ),
);

/// Each place of a sign that starts nearly every line of the right sides, in several rules.
fn start_marks(sides: Sides) -> Vec<Span> {
    let firsts = sides.lines().filter_map(<[_]>::first);
    let Some(mark) =
        firsts.clone().next().and_then(Piece::sign).filter(|&sign| !"([{<".contains(sign))
    else {
        return Vec::new();
    };
    let places: Vec<_> =
        firsts.clone().filter(|piece| piece.sign() == Some(mark)).map(|piece| piece.span).collect();
    let is_bulleted = |rule: &RawRule| {
        let first = rule.body.iter().find(|part| !part.0.is_empty());
        let is_below =
            first.is_some_and(|part| sides.page.sheet.get(rule.span.to(part.0)).contains('\n'));
        "-*•".contains(mark) && is_below
    };
    let is_habit = 10 * places.len() >= 9 * firsts.count()
        && ((places.len() >= FEWEST_MARKS && sides.names.rules.len() > 2)
            || (sides.names.rules.len() > 1 && sides.rules.iter().all(is_bulleted)));
    if is_habit { places } else { Vec::new() }
}

pub(super) const END_MARKS: Habit = annotation(
    "the mark that ends every line",
    21,
    end_marks,
    example(
        "S -> a A !\nA -> b B !\nB -> c C !\nC -> d D !\nD -> e E !\nE -> f z !",
        "S -> a A\nA -> b B\nB -> c C\nC -> d D\nD -> e E\nE -> f z",
    ),
);

/// Each place of a word or sign that ends nearly every line, and stands nowhere else.
fn end_marks(sides: Sides) -> Vec<Span> {
    let Some([.., before, mark]) = sides.lines().next() else { return Vec::new() };
    let is_fit = match &mark.kind {
        Kind::Word(word) => word.len() > 1 && sides.names.is_unknown(word),
        _ => matches!(mark.sign(), Some('#' | '$' | '@' | '~' | '!' | '%')),
    };
    // A mark after a bar is an alternative.
    if !is_fit || before.kind == Kind::Bar {
        return Vec::new();
    }
    let ends = sides.lines().filter_map(<[_]>::last);
    let ends: Vec<_> = ends.filter(|last| last.kind == mark.kind).map(|last| last.span).collect();
    let is_habit = 3 * ends.len() > 2 * sides.lines().count()
        && sides.lines().flatten().filter(|piece| piece.kind == mark.kind).count() == ends.len()
        && ends.len() >= FEWEST_MARKS
        && set_off_words(sides).is_empty()
        && sides.rules.iter().any(|rule| rule.name != sides.rules[0].name);
    if is_habit { ends } else { Vec::new() }
}

pub(super) const OPEN_ENDS: Habit = annotation(
    "the dots for further alternatives",
    0,
    open_ends,
    among_quoted_signs("S -> Op | 'x' | ...", "S -> Op | 'x'"),
);

/// Among terminals in quotes, the bar and the ellipsis that end a rule.
fn open_ends(sides: Sides) -> Vec<Span> {
    let end = |rule: &RawRule| {
        let line = sides.page.pieces(rule.body.last()?.0);
        let bar = line.iter().rposition(|piece| piece.kind == Kind::Bar)?;
        let dots = line.get(bar + 1)?.span.to(line.last()?.span);
        classes::is_ellipsis(sides.page.sheet.get(dots)).then(|| line[bar].span.to(dots))
    };
    sides.rules.iter().filter(|_| sides.page.quoting.has_signs()).filter_map(end).collect()
}
