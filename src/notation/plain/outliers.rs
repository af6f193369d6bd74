//! What few good grammars have, whatever its cause. It tells of a notation that no reading knows.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::flaw::{Flaw, Flaws};
use super::page::Page;
use super::pieces::{Kind, Piece};
use super::{exits, usage};
use crate::notation::syntax::{Alternative, Atom, Item};
use crate::source::Span;

/// The most symbols that a production with bare terminals usually has.
const LONGEST: usize = 24;
/// The fewest productions that make a share of them telling.
const MANY: usize = 15;
/// So many terminals that are words show that they are no single letters or digits.
const WORDS: usize = 6;

/// The most signs that are odd among many terminals with names.
const FEW_SIGNS: usize = 2;

pub(super) fn judge(draft: &Draft, flaws: &mut Flaws) {
    let all: Vec<&Alternative> = draft.rules.iter().flat_map(|rule| &rule.alternatives).collect();
    let long = all.iter().filter(|own| own.items.len() > LONGEST && bare(own).next().is_some());
    flaws.extend(long.map(|own| (Flaw::Overlong, own.span)));
    // By bare terminal: its first place, and how many productions have it.
    let mut uses = FxHashMap::<&str, (Span, usize)>::default();
    for own in &all {
        let mut seen = FxHashSet::default();
        for (text, span) in bare(own).filter(|own| seen.insert(own.0)) {
            uses.entry(text).or_insert((span, 0)).1 += 1;
        }
    }
    let commonest = uses.values().max_by_key(|own| (own.1, own.0.start));
    let everywhere = commonest.filter(|own| all.len() >= MANY && 3 * own.1 > 2 * all.len());
    flaws.extend(everywhere.map(|own| (Flaw::Everywhere, own.0)));
    let is_sign = |text: &str| !text.contains(char::is_alphanumeric) && text != "$";
    let signs: Vec<_> = uses.iter().filter(|own| is_sign(own.0)).map(|own| own.1.0).collect();
    let words = uses.keys().filter(|own| own.len() > 1 && !is_sign(own)).count();
    if signs.len() <= FEW_SIGNS && words >= 3 * WORDS {
        flaws.extend(signs.into_iter().map(|span| (Flaw::LoneSign, span)));
    }
    flaws.extend(foreign(draft, &uses).map(|span| (Flaw::EndsLists, span)));
    flaws.extend(numbers(&all, &uses).map(|span| (Flaw::Numbered, span)));
    if draft.reading.is_unspaced {
        let is_also_bare = |item: &&Item| matches!(item.atom(), Some(Atom::Quoted(text)) if text.parse().is_ok_and(char::is_lowercase) && uses.contains_key(text.as_str()));
        let quoted = all.iter().flat_map(|own| &own.items).filter(is_also_bare);
        flaws.extend(quoted.map(|item| (Flaw::NeedlessQuotes, item.span())));
        flaws.extend(
            all.iter()
                .filter_map(|own| spelled_word(own, &uses))
                .map(|span| (Flaw::LikeWord, span)),
        );
    }
}

fn bare(alternative: &Alternative) -> impl Iterator<Item = (&str, Span)> {
    alternative.items.iter().filter_map(|item| match item {
        Item::Atom(Atom::Bare(text), span) => Some((text.as_str(), *span)),
        _ => None,
    })
}

/// The one terminal that is not ASCII, if it is only ever an alternative by itself, beside a longer one.
fn foreign(draft: &Draft, uses: &FxHashMap<&str, (Span, usize)>) -> Option<Span> {
    let mut others = uses.iter().filter(|own| !own.0.is_ascii());
    let (&text, &(first, count)) = others.next().filter(|_| others.next().is_none())?;
    (exits::count_exits(&Atom::Bare(text.into()), &draft.rules) == count).then_some(first)
}

/// What ends a line after a gap and is read as symbols, though no other line has its words or numbers.
pub(super) fn set_off(page: &Page, draft: &Draft) -> Vec<Span> {
    let end = |line: &[Piece]| {
        let is_gap = |two: &[Piece]| usage::is_set_off(page.sheet, &two[0], &two[1]);
        let at = line.windows(2).rposition(is_gap)?;
        let rest = &line[at + 1..];
        let mut names = rest.iter().filter(|own| own.is_symbol()).peekable();
        let is_new = |own: &Piece| matches!(&own.kind, Kind::Word(word) if !page.is_used(word) && draft.names.is_unknown(word));
        let is_it = line[at].kind != Kind::Bar
            && rest.iter().all(|own| own.kind != Kind::Bar)
            && names.peek().is_some()
            && names.all(is_new)
            && (rest.len() > 1
                || rest[0].name().is_some_and(|own| own.ends_with(char::is_numeric)))
            && rest.iter().all(|own| draft.annotations.keeps(own));
        is_it.then(|| rest[0].span.to(rest[rest.len() - 1].span))
    };
    let is_open = page.usage.is_tight && draft.reading.actions.is_empty();
    draft.parts(page).filter(|_| is_open).filter_map(end).collect()
}

/// The first of several numbers beside other symbols, where terminals are words and no rule lists digits.
fn numbers(all: &[&Alternative], uses: &FxHashMap<&str, (Span, usize)>) -> Option<Span> {
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let words =
        uses.keys().filter(|own| own.len() > 1 && own.starts_with(char::is_alphabetic)).count();
    let (long, short): (Vec<&&Alternative>, Vec<_>) =
        all.iter().partition(|own| own.items.len() > 1);
    let lists_digits = short.into_iter().flat_map(|own| bare(own)).any(|own| is_number(own.0));
    let places: Vec<_> =
        long.into_iter().flat_map(|own| bare(own)).filter(|own| is_number(own.0)).collect();
    places.first().filter(|_| places.len() > 2 && words >= WORDS && !lists_digits).map(|own| own.1)
}

/// Three different letters in a row that no other production has.
fn spelled_word(alternative: &Alternative, uses: &FxHashMap<&str, (Span, usize)>) -> Option<Span> {
    let is_own = |item: &Item| matches!(item.atom(), Some(Atom::Bare(text)) if text.parse().is_ok_and(char::is_lowercase) && uses[text.as_str()].1 == 1);
    let is_word = |three: &&[Item]| {
        three.iter().all(is_own)
            && three
                .windows(2)
                .all(|two| two[0].span().end == two[1].span().start && !is_next(&two[0], &two[1]))
    };
    alternative.items.windows(3).find(is_word).map(|three| three[0].span().to(three[2].span()))
}

/// `aab` and `abc` are no words.
fn is_next(one: &Item, other: &Item) -> bool {
    let code = |item: &Item| match item.atom() {
        Some(Atom::Bare(text)) => text.chars().next().map_or(0, u32::from),
        _ => 0,
    };
    code(one).abs_diff(code(other)) < 2
}
