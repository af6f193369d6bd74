//! Terminals whose names are cut into several pieces: `Token::Plus`, `t_+`, `:end`, `console.log` and
//! `string literal`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::habit::{Cutting, Habit, Stage, example, once};
use crate::notation::plain::model::pieces::{Kind, Names, Piece};
use crate::notation::plain::model::sheet::Sheet;

/// A prefix shows itself by standing before this many different ends.
const ENDS: usize = 3;
const MOST_DOTS: usize = 4;
const TYPES: [&str; 11] = [
    "int",
    "integer",
    "float",
    "real",
    "numeric",
    "number",
    "string",
    "char",
    "character",
    "bool",
    "boolean",
];
const NOUNS: [&str; 2] = ["literal", "constant"];

pub(super) const COMPOUND_NAMES: Habit = Habit {
    stage: Stage::Pieces(join),
    message: once(
        "read as one terminal, here and below: a name of several parts",
        "if each part is one, put each in quotes",
    ),
    example: example("S -> console.log S | x", "S -> 'console.log' S | x"),
};

fn join(Cutting { pieces, sheet, names, found, .. }: Cutting) {
    let mut ends = FxHashMap::<&str, FxHashSet<&str>>::default();
    let mut bare = FxHashSet::default();
    for at in 0..pieces.len() {
        let Some(word) = terminal(&pieces[at], names) else { continue };
        match prefixed(&pieces[at..], names) {
            Some(count) => {
                let whole = sheet.get(pieces[at].span.to(pieces[at + count - 1].span));
                ends.entry(word).or_default().insert(whole);
            }
            None if at > 0 && is_phrase(&pieces[at - 1..], sheet, names) => {}
            None if is_dotted(&pieces[at..], names) => {}
            None if at > 1 && is_dotted(&pieces[at - 2..], names) => {}
            None => _ = bare.insert(word),
        }
    }
    let has_symbols = has_symbols(pieces);
    let (mut joined, mut at) = (Vec::new(), 0);
    while let Some(first) = pieces.get(at) {
        let is_habit = |word: &str| !bare.contains(word) && ends[word].len() >= ENDS;
        let is_only_so = |noun: &Piece| noun.name().is_some_and(|noun| !bare.contains(noun));
        let mut dots = (at..pieces.len()).step_by(2).take(MOST_DOTS);
        let last = dots.find(|&at| !is_dotted(&pieces[at..], names)).filter(|&last| last > at);
        let path = last.filter(|&last| pieces[at..=last].iter().step_by(2).all(is_only_so));
        let count = prefixed(&pieces[at..], names)
            .filter(|_| first.name().is_some_and(is_habit))
            .or((has_symbols && is_symbol(pieces, at)).then_some(2))
            .or(path.map(|last| last + 1 - at))
            .or((is_phrase(&pieces[at..], sheet, names) && is_only_so(&pieces[at + 1]))
                .then_some(2));
        joined.push(count.map_or_else(
            || first.clone(),
            |count| {
                let span = first.span.to(pieces[at + count - 1].span);
                found.at(span);
                Piece { kind: Kind::Word(sheet.get(span).into()), span }
            },
        ));
        at += count.unwrap_or(1);
    }
    *pieces = joined;
}

/// Whether the piece at `at` is a colon that starts a word, as Ruby's `:name` does.
fn is_symbol(pieces: &[Piece], at: usize) -> bool {
    matches!(&pieces[at..], [colon, word @ Piece { kind: Kind::Word(_), .. }, ..] if colon.sign() == Some(':') && colon.touches(word))
        && pieces[..at].last().is_some_and(|before| !before.touches(&pieces[at]))
}

/// Whether many colons start a word as in Ruby's `:name`, and the file has no other colon.
fn has_symbols(pieces: &[Piece]) -> bool {
    let mut colons = (0..pieces.len()).filter(|&at| pieces[at].sign() == Some(':'));
    let has_arrows = pieces.iter().any(|piece| matches!(piece.sign(), Some('>' | '→' | '=')));
    has_arrows && colons.clone().count() > ENDS && colons.all(|at| is_symbol(pieces, at))
}

fn terminal<'a>(piece: &'a Piece, names: &Names) -> Option<&'a str> {
    let Kind::Word(word) = &piece.kind else { return None };
    names.is_unknown(word).then_some(word)
}

/// How many of the first `pieces` are a prefix and what is glued to it.
fn prefixed(pieces: &[Piece], names: &Names) -> Option<usize> {
    let prefix = terminal(&pieces[0], names)?;
    let glued = 1 + pieces.windows(2).take(3).take_while(|two| two[0].touches(&two[1])).count();
    let signs: String = pieces[1..glued].iter().map_while(Piece::sign).collect();
    let is_named = pieces[..glued].get(1 + signs.len()).is_some_and(|piece| piece.name().is_some());
    let is_capital = !prefix.contains(char::is_lowercase);
    match signs.as_str() {
        "" => None,
        ":" if is_named
            && prefix.len() > 4
            && (is_capital || terminal(&pieces[2], names).is_some()) =>
        {
            Some(3)
        }
        "::" | "." if is_named && prefix.starts_with(char::is_uppercase) => Some(signs.len() + 2),
        _ => (prefix.len() > 1 && prefix.ends_with('_')).then(|| 1 + signs.chars().count()),
    }
}

/// Whether `pieces` start with a type and a word for its values, one space apart.
fn is_phrase(pieces: &[Piece], sheet: &Sheet, names: &Names) -> bool {
    let [kind, noun, ..] = pieces else { return false };
    matches!(&kind.kind, Kind::Word(word) if TYPES.contains(&word.as_str()))
        && terminal(noun, names).is_some_and(|noun| NOUNS.contains(&noun))
        && &sheet.text[kind.span.end..noun.span.start] == " "
}

/// Whether `pieces` start with two different words that have only a dot between them, the second in
/// small letters.
fn is_dotted(pieces: &[Piece], names: &Names) -> bool {
    let [first, dot, second, ..] = pieces else { return false };
    let is_word = |word: &str| word.len() > 2 && word.chars().all(char::is_alphabetic);
    dot.sign() == Some('.')
        && first.touches(dot)
        && dot.touches(second)
        && first.kind != second.kind
        && terminal(first, names).is_some_and(is_word)
        && terminal(second, names)
            .is_some_and(|word| is_word(word) && word.contains(char::is_lowercase))
}
