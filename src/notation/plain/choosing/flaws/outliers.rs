//! What few good grammars have, whatever its cause. It tells of a notation that no reading knows.

use rustc_hash::FxHashMap;

use super::case::{self, Case, bare};
use super::flaw::{Detector, Flaw, LIKE_ACTION, LIKE_EPSILON, Warning, Wording};
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{Kind, Piece};
use crate::notation::plain::model::usage;
use crate::notation::plain::right_sides::{Draft, exits};
use crate::notation::syntax::{Alternative, Atom, Item};
use crate::source::Span;

pub(super) const LIKE_WORD: Warning = |case, _| {
    (case.page.stated.unspaced.is_none()).then_some(Wording::new(
        "this looks like a word, but each letter is read as a terminal",
        "put it in quotes if it is one terminal, and else add the line %unspaced on",
    ))
};

/// The rows are in the order in which they are warned of.
pub(super) static FLAWS: &[&Flaw] = &[
    // A production has very many symbols.
    &Flaw {
        weight: 0,
        find: Detector::Places(|case| {
            let long = case.productions.iter().filter(|production| {
                production.items.len() > LONGEST && case::bare(production).next().is_some()
            });
            long.map(|production| production.span).collect()
        }),
        warning: |_, _| {
            Some(Wording::new(
                "all this is read as one production",
                "if it is several, give each a line or a bar; if it is none, make it a comment",
            ))
        },
    },
    // Most productions have the same terminal.
    &Flaw {
        weight: 0,
        find: Detector::Places(|case| everywhere(case).into_iter().collect()),
        warning: |_, _| {
            Some(Wording::new(
                "this is read as a terminal, though most productions have it",
                "put it in quotes if it is one, and else remove it everywhere",
            ))
        },
    },
    // A sign is bare, where nearly all other terminals have names.
    &Flaw {
        weight: 0,
        find: Detector::Places(lone_signs),
        warning: |_, _| {
            Some(Wording::of_sign(
                "this sign is read as a terminal, though the others have names",
                "put it in quotes if it is one, and else remove it",
            ))
        },
    },
    // A word may be ε in a language that the reader lacks.
    &Flaw {
        weight: 0,
        find: Detector::Places(|case| foreign(case.draft, &case.uses).into_iter().collect()),
        warning: LIKE_EPSILON,
    },
    // Several numbers stand among terminals that are words.
    &Flaw {
        weight: 0,
        find: Detector::Places(|case| numbers(&case.productions, &case.uses).into_iter().collect()),
        warning: LIKE_ACTION,
    },
    // Where each character is a symbol, a letter has quotes here and none elsewhere.
    &Flaw {
        weight: 0,
        find: Detector::Places(needless_quotes),
        warning: |_, _| {
            Some(Wording::new(
                "these quotes are passed over, though the letter has none elsewhere",
                "take them out, or if they are terminals, write each as \"'\"",
            ))
        },
    },
    // Letters in a row are symbols of their own, and stand nowhere else.
    &Flaw {
        weight: 0,
        find: Detector::Places(|case| {
            let productions = case.productions.iter().filter(|_| case.draft.reading.is_unspaced);
            productions.filter_map(|production| spelled_word(production, &case.uses)).collect()
        }),
        warning: LIKE_WORD,
    },
    // A line ends in new words after a gap, in a file whose symbols have no gaps.
    &Flaw {
        weight: 0,
        find: Detector::Places(|&Case { page, draft, .. }| set_off(page, draft)),
        warning: |_, _| {
            Some(Wording::new(
                "this is set off as a remark would be, but is read as symbols",
                "if it is a remark, put # before it, and else close the gap",
            ))
        },
    },
];

/// The most symbols that a production with bare terminals usually has.
const LONGEST: usize = 24;
/// The fewest productions that make a share of them telling.
const MANY: usize = 15;
/// If this many terminals are words, the grammar does not go down to single letters or digits.
const WORDS: usize = 6;

/// The most signs that are odd among many terminals with names.
const FEW_SIGNS: usize = 2;

fn everywhere(case: &Case) -> Option<Span> {
    let (&(first, count), all) = (
        case.uses.values().max_by_key(|(first, count)| (*count, first.start))?,
        case.productions.len(),
    );
    (all >= MANY && 3 * count > 2 * all).then_some(first)
}

fn lone_signs(case: &Case) -> Vec<Span> {
    let is_sign = |text: &str| !text.contains(char::is_alphanumeric) && text != "$";
    let signs: Vec<_> =
        case.uses.iter().filter(|(text, _)| is_sign(text)).map(|(_, &(first, _))| first).collect();
    let words = case.uses.keys().filter(|text| text.len() > 1 && !is_sign(text)).count();
    if signs.len() <= FEW_SIGNS && words >= 3 * WORDS { signs } else { Vec::new() }
}

fn needless_quotes(case: &Case) -> Vec<Span> {
    let is_also_bare = |item: &&Item| matches!(item.atom(), Some(Atom::Quoted(text)) if text.parse().is_ok_and(char::is_lowercase) && case.uses.contains_key(text.as_str()));
    let productions = case.productions.iter().filter(|_| case.draft.reading.is_unspaced);
    productions
        .flat_map(|production| &production.items)
        .filter(is_also_bare)
        .map(Item::span)
        .collect()
}

/// The one terminal that is not ASCII, if it is only ever an alternative by itself, beside a longer one.
fn foreign(draft: &Draft, uses: &FxHashMap<&str, (Span, usize)>) -> Option<Span> {
    let mut others = uses.iter().filter(|&(text, _)| !text.is_ascii());
    let (&text, &(first, count)) = others.next().filter(|_| others.next().is_none())?;
    (exits::count_exits(&Atom::Bare(text.into()), &draft.rules) == count).then_some(first)
}

/// What ends a line after a gap and is read as symbols, though no other line has its words or numbers.
fn set_off(page: &Page, draft: &Draft) -> Vec<Span> {
    let end = |line: &[Piece]| {
        let is_gap = |two: &[Piece]| usage::is_set_off(page.sheet, &two[0], &two[1]);
        let at = line.windows(2).rposition(is_gap)?;
        let rest = &line[at + 1..];
        let mut names = rest.iter().filter(|piece| piece.is_symbol()).peekable();
        let is_new = |piece: &Piece| matches!(&piece.kind, Kind::Word(word) if !page.is_used(word) && draft.names.is_unknown(word));
        let is_it = line[at].kind != Kind::Bar
            && rest.iter().all(|piece| piece.kind != Kind::Bar)
            && names.peek().is_some()
            && names.all(is_new)
            && (rest.len() > 1
                || rest[0].name().is_some_and(|word| word.ends_with(char::is_numeric)))
            && rest.iter().all(|piece| draft.annotations.keeps(piece));
        is_it.then(|| rest[0].span.to(rest[rest.len() - 1].span))
    };
    let is_open = page.usage.is_tight && draft.reading.actions.is_empty();
    draft.parts(page).filter(|_| is_open).filter_map(end).collect()
}

/// The first of several numbers beside other symbols, where terminals are words and no rule lists digits.
fn numbers(all: &[&Alternative], uses: &FxHashMap<&str, (Span, usize)>) -> Option<Span> {
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let words =
        uses.keys().filter(|text| text.len() > 1 && text.starts_with(char::is_alphabetic)).count();
    let (long, short): (Vec<&&Alternative>, Vec<_>) =
        all.iter().partition(|alternative| alternative.items.len() > 1);
    let lists_digits = short
        .into_iter()
        .flat_map(|alternative| bare(alternative))
        .any(|(text, _)| is_number(text));
    let places: Vec<_> = long
        .into_iter()
        .flat_map(|alternative| bare(alternative))
        .filter(|&(text, _)| is_number(text))
        .collect();
    places
        .first()
        .filter(|_| places.len() > 2 && words >= WORDS && !lists_digits)
        .map(|&(_, span)| span)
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
