//! Finds the annotations that stand at one end of nearly every rule, as a column of a table does.

use rustc_hash::FxHashMap;

use super::pieces::{self, Kind, Piece};
use super::ranges;
use super::raw::RawRule;
use super::sides::Sides;
use crate::source::Span;

/// The fewest ticks that show a habit.
const TICKS: usize = 5;
/// The fewest remarks in one column that show a habit.
const REMARKS: usize = 5;
/// The least space before a column of remarks, and the last column that one is looked for at.
const REMARK_GAP: &str = "     ";
const WIDEST: usize = 200;

/// What each line has after a slash between spaces, or in braces at its end.
pub(super) fn director_sets(sides: Sides) -> Vec<Span> {
    let set = |line: &[Piece]| {
        let at = in_braces(sides, line).or_else(|| after_slash(line))?;
        Some(line[at].span.to(line.last()?.span))
    };
    let sets: Option<Vec<Span>> = sides.lines().map(set).collect();
    sets.filter(|_| sides.rules.len() > 2).unwrap_or_default()
}

fn in_braces(sides: Sides, line: &[Piece]) -> Option<usize> {
    let (_, rest) = line.split_last().filter(|own| own.0.sign() == Some('}'))?;
    let open = rest.iter().rposition(|own| own.sign() == Some('{'))?;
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

/// Each `[0.25]` that ends an alternative.
pub(super) fn probabilities(sides: Sides) -> Vec<Span> {
    let last = |own: &[Piece]| probability(sides, own.first()?.span.to(own.last()?.span));
    sides
        .lines()
        .flat_map(|line| line.split(|own| own.kind == Kind::Bar))
        .filter_map(last)
        .collect()
}

fn probability(sides: Sides, part: Span) -> Option<Span> {
    let (before, number) = sides.page.sheet.get(part).strip_suffix(']')?.rsplit_once(" [")?;
    let is_share =
        number.contains('.') && number.parse().is_ok_and(|share: f64| (0.0..=1.0).contains(&share));
    is_share.then(|| Span::new(part.start + before.len() + 1, part.end))
}

/// Any other count or weight, if nearly every rule is one production with one.
pub(super) fn numbers(sides: Sides) -> Vec<Span> {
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

/// The numbers in brackets that end lines after a space, if they count upwards.
pub(super) fn serial_numbers(sides: Sides) -> Vec<Span> {
    let serial = |line: &[Piece]| {
        let [.., before, open, number, close] = line else { return None };
        let is_pair = matches!((open.sign()?, close.sign()?), ('(', ')') | ('[', ']'));
        let number: u16 = number.name()?.parse().ok()?;
        (is_pair && !before.touches(open)).then_some((number, open.span.to(close.span)))
    };
    let found: Vec<_> = sides.lines().filter_map(serial).collect();
    let is_series =
        found.len() > 2 && found.windows(2).all(|two| two[0].0.checked_add(1) == Some(two[1].0));
    found.into_iter().filter(|_| is_series).map(|own| own.1).collect()
}

/// The arrow again and the terminals after it, as where FIRST and FOLLOW stand beside the rules.
pub(super) fn after_arrows(sides: Sides) -> Vec<Span> {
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

/// The bars that rules end in, if nearly all do. One that has a line to itself, or the rule's end after
/// it, shows that they stand before empty alternatives.
pub(super) fn trailing_bars(sides: Sides) -> Vec<Span> {
    let text = &sides.page.sheet.text;
    let last =
        |rule: &RawRule| rule.body.iter().rev().find_map(|part| sides.page.pieces(part.0).last());
    let bars = sides.rules.iter().filter_map(last).filter(|own| own.kind == Kind::Bar);
    let bars: Vec<_> = bars.map(|own| own.span).collect();
    let is_meant = |bar: &Span| {
        text[..bar.start].trim_end_matches([' ', '\t']).ends_with('\n')
            || text[bar.end..].trim_start().starts_with(';')
    };
    if sides.is_habit(bars.len()) && !bars.iter().any(is_meant) { bars } else { Vec::new() }
}

/// Each place of a word such as `DONE`, which only ever ends a line after a wide gap, and ends many.
pub(super) fn ticks(sides: Sides) -> Vec<Span> {
    if !sides.page.sheet.text.contains("    ") && !sides.page.sheet.text.contains('\t') {
        return Vec::new();
    }
    let mut places = FxHashMap::<&str, Option<Vec<Span>>>::default();
    let mut has_narrow_gap = false;
    for line in sides.lines() {
        for (at, piece) in line.iter().enumerate() {
            let Kind::Word(word) = &piece.kind else { continue };
            let gap = line[..at].last().filter(|own| own.is_symbol()).map_or("", |own| {
                &sides.page.sheet.text[own.span.end.min(piece.span.start)..piece.span.start]
            });
            let is_tick = at + 1 == line.len()
                && (gap.len() > 3 || gap.contains('\t'))
                && !sides.names.rules.contains(word);
            has_narrow_gap |= gap == " ";
            match places.entry(word).or_insert(Some(Vec::new())) {
                Some(own) if is_tick => own.push(piece.span),
                own => *own = None,
            }
        }
    }
    let most = places.into_values().flatten().max_by_key(|own| (own.len(), own[0].start));
    most.filter(|own| {
        has_narrow_gap && own.len() >= TICKS && 3 * own.len() > sides.page.lines.len()
    })
    .unwrap_or_default()
}

/// Among terminals in quotes, a bare `=>` and the text in quotes or the fresh name that ends the line after it.
pub(super) fn tree_labels(sides: Sides) -> Vec<Span> {
    let label = |line: &[Piece]| {
        let [.., shaft, tip, name] = line else { return None };
        let is_arrow = (shaft.sign(), tip.sign()) == (Some('='), Some('>')) && shaft.touches(tip);
        let is_fresh = matches!(&name.kind, Kind::Word(word) if sides.names.is_unknown(word) && sides.page.is_plain_word(word));
        (is_arrow && (is_fresh || matches!(name.kind, Kind::Quoted(_))))
            .then(|| shaft.span.to(name.span))
    };
    sides.lines().filter(|_| sides.page.quoting.has_signs()).filter_map(label).collect()
}

/// Each place of a sign that starts nearly every line of the right sides, in several rules.
pub(super) fn start_marks(sides: Sides) -> Vec<Span> {
    let firsts = sides.lines().filter_map(<[_]>::first);
    let Some(mark) =
        firsts.clone().next().and_then(Piece::sign).filter(|&own| !"([{<".contains(own))
    else {
        return Vec::new();
    };
    let places: Vec<_> =
        firsts.clone().filter(|own| own.sign() == Some(mark)).map(|own| own.span).collect();
    let is_bulleted = |rule: &RawRule| {
        let first = rule.body.iter().find(|part| !part.0.is_empty());
        let is_below =
            first.is_some_and(|part| sides.page.sheet.get(rule.span.to(part.0)).contains('\n'));
        "-*•".contains(mark) && is_below
    };
    let is_habit = 10 * places.len() >= 9 * firsts.count()
        && ((places.len() >= TICKS && sides.names.rules.len() > 2)
            || (sides.names.rules.len() > 1 && sides.rules.iter().all(is_bulleted)));
    if is_habit { places } else { Vec::new() }
}

/// Each place of a word or sign that ends nearly every line, and stands nowhere else.
pub(super) fn end_marks(sides: Sides) -> Vec<Span> {
    let Some([.., before, mark]) = sides.lines().next() else { return Vec::new() };
    let is_fit = match &mark.kind {
        Kind::Word(word) => word.len() > 1 && sides.names.is_unknown(word),
        _ => matches!(mark.sign(), Some('#' | '$' | '@' | '~' | '!' | '%')),
    };
    // After a bar, it is an alternative.
    if !is_fit || before.kind == Kind::Bar {
        return Vec::new();
    }
    let ends = sides.lines().filter_map(<[_]>::last);
    let ends: Vec<_> = ends.filter(|last| last.kind == mark.kind).map(|last| last.span).collect();
    let is_habit = 3 * ends.len() > 2 * sides.lines().count()
        && sides.lines().flatten().filter(|piece| piece.kind == mark.kind).count() == ends.len()
        && ends.len() >= TICKS
        && ticks(sides).is_empty()
        && sides.rules.iter().any(|rule| rule.name != sides.rules[0].name);
    if is_habit { ends } else { Vec::new() }
}

/// What starts at one column after a gap, if many lines have words there that the grammar lacks.
pub(super) fn remarks(sides: Sides) -> Vec<Span> {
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
        let (places, prose) =
            columns.entry(line.take_while(|&own| own != '\n').count()).or_default();
        let is_new =
            |word: &&str| word.chars().all(char::is_lowercase) && sides.names.is_unknown(word);
        let words = page.pieces(rest).iter().filter_map(Piece::name).filter(is_new);
        let is_fresh = |own: &Piece| {
            page.usage.is_fresh(own)
                && own.name().is_some_and(|word| word.contains(char::is_lowercase))
        };
        let is_foreign = page.usage.is_tight && page.pieces(rest).iter().any(is_fresh);
        *prose += usize::from((is_foreign || words.count() > 1) && !sheet.get(rest).contains('|'));
        places.push(rest);
    }
    let best = columns.into_iter().max_by_key(|own| (own.1.1, own.0)).map(|own| own.1);
    let is_habit =
        |(places, prose): &(Vec<Span>, usize)| *prose >= REMARKS && 3 * prose > 2 * places.len();
    best.filter(is_habit).map(|own| own.0).unwrap_or_default()
}

/// Among terminals in quotes, the bar and the ellipsis that end a rule.
pub(super) fn open_ends(sides: Sides) -> Vec<Span> {
    let end = |rule: &RawRule| {
        let line = sides.page.pieces(rule.body.last()?.0);
        let bar = line.iter().rposition(|own| own.kind == Kind::Bar)?;
        let dots = line.get(bar + 1)?.span.to(line.last()?.span);
        ranges::is_ellipsis(sides.page.sheet.get(dots)).then(|| line[bar].span.to(dots))
    };
    sides.rules.iter().filter(|_| sides.page.quoting.has_signs()).filter_map(end).collect()
}
