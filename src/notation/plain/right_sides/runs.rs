//! Symbols that are written with no space between them.

use rustc_hash::FxHashSet;

use crate::notation::plain::model::pieces::{Kind, Names, Piece, is_capital};
use crate::notation::plain::model::{empty, heads};
use crate::source::Span;

/// The most bytes of a word that is taken apart among longer names.
const LONGEST: usize = 12;
/// Words that stay whole even where symbols are written without spaces.
const WHOLE_WORDS: &[&str] = &[
    "epsilon", "lambda", "number", "ident", "false", "while", "begin", "empty", "float", "then",
    "else", "true", "eps", "num", "int", "and", "not", "end", "id", "if", "do", "or",
];

/// Every left side is one capital, and `word` has them run together.
pub(crate) fn is_run(word: &str, names: &Names) -> bool {
    let mut capitals = word.chars().filter(|c| c.is_uppercase()).peekable();
    // `A1` is a run only where no rule is named like that.
    let is_one_name = is_capital(word) && (names.has_numbers || !word.ends_with(char::is_numeric));
    let is_known =
        || is_one_name || is_wordy(word) || names.is_token(word) || empty::is_candidate(word);
    names.all_capitals
        && !names.all_angled
        && word.starts_with(heads::is_word_character)
        && !is_known()
        && capitals.peek().is_some()
        && capitals.all(|capital| names.initials.contains(&capital))
}

/// Whether `piece` is a keyword that [`spell_out`] would take letter by letter.
pub(crate) fn is_keyword(piece: &Piece, names: &Names) -> bool {
    let Kind::Word(word) = &piece.kind else { return false };
    is_spoken(word)
        && !(WHOLE_WORDS.contains(&word.as_str())
            || names.is_token(word)
            || empty::is_candidate(word))
}

/// Small letters that sound like a word, as `aabb` and `xyxy` do not.
fn is_spoken(word: &str) -> bool {
    word.len() > 3
        && word.chars().all(char::is_lowercase)
        && word.contains(['a', 'e', 'i', 'o', 'u'])
        && word.matches(|letter| ('g'..'x').contains(&letter)).count() > 1
}

/// Whether `word` is a capital and then letters that sound like a word, or has parts with an underscore
/// between them.
fn is_wordy(word: &str) -> bool {
    let has_parts =
        word.split_once('_').is_some_and(|(before, after)| before.len() > 1 && after.len() > 1);
    has_parts
        || word
            .strip_prefix(char::is_uppercase)
            .is_some_and(|rest| is_spoken(rest) && !WHOLE_WORDS.contains(&rest))
}

/// A long word in capitals, some of which are no rules, as `IDENTIFIER` is.
fn is_name(word: &str, names: &Names) -> bool {
    let others = word.chars().filter(|letter| !names.initials.contains(letter));
    word.len() > 4 && word.chars().all(char::is_uppercase) && others.count() > 0
}

/// Splits each word into rule names, known words and single characters.
pub(super) fn spell_out(pieces: Vec<Piece>, names: &Names) -> Vec<Piece> {
    let mut spelled = Vec::new();
    // A word in small letters that is set off from the rules around it.
    let is_set_off = |three: &[Piece]| {
        matches!(&three[1].kind, Kind::Word(word) if word.len() > 2 && word.chars().all(char::is_lowercase))
            && [&three[0], &three[2]]
                .iter()
                .all(|piece| piece.name().is_some_and(|name| names.is_rule(name)))
    };
    let whole: FxHashSet<Span> = pieces
        .windows(3)
        .filter(|pieces| is_set_off(pieces))
        .map(|pieces| pieces[1].span)
        .collect();
    for piece in pieces {
        let word = match &piece.kind {
            Kind::Word(word)
                if !whole.contains(&piece.span)
                    && !names.is_token(word)
                    && !empty::is_candidate(word)
                    && !is_name(word, names)
                    && !is_wordy(word) =>
            {
                word
            }
            _ => {
                spelled.push(piece);
                continue;
            }
        };
        let mut rest = word.as_str();
        while let Some(first) = rest.chars().next() {
            let ends =
                || rest.char_indices().skip(1).map(|(at, _)| at).chain([rest.len()]).take(32);
            let defined = ends().filter(|&end| names.is_defined(&rest[..end])).last();
            let lower_case = rest.len() - rest.trim_start_matches(char::is_lowercase).len();
            let starts_run = !word[..word.len() - rest.len()].ends_with(char::is_lowercase);
            let whole =
                (starts_run && WHOLE_WORDS.contains(&&rest[..lower_case])).then_some(lower_case);
            let primed = rest.len() - rest[first.len_utf8()..].trim_start_matches('\'').len();
            let length = defined.filter(|&end| end >= primed).or(whole).unwrap_or(primed);
            // A prime may be longer in the file than in the name, so parts keep the word's span
            // unless the two agree.
            let start = piece.span.end - rest.len().min(piece.span.range().len());
            let exact = piece.span.range().len() == word.len();
            let span = if exact { Span::new(start, start + length) } else { piece.span };
            spelled.push(Piece { kind: Kind::Word(rest[..length].into()), span });
            rest = &rest[length..];
        }
    }
    spelled
}

/// The symbols of a word that has capitals as rules in it, in a file where some rules have longer
/// names. Its capitals are all in the names of rules, and the letters between those are a terminal.
pub(crate) fn split(piece: &Piece, names: &Names) -> Option<Vec<Piece>> {
    let Kind::Word(word) = &piece.kind else { return None };
    if names.is_defined(word) || word.len() != piece.span.range().len() || word.len() > LONGEST {
        return None;
    }
    let (mut parts, mut at) = (Vec::new(), 0);
    while at < word.len() {
        let rest = &word[at..];
        let rule = (1..=rest.len()).rev().find(|&end| {
            rest.get(..end)
                .is_some_and(|start| start.starts_with(char::is_uppercase) && names.is_rule(start))
        });
        let small = rest.len() - rest.trim_start_matches(char::is_lowercase).len();
        let length =
            rule.or((small == 1 || WHOLE_WORDS.contains(&&rest[..small])).then_some(small))?;
        let span = Span::new(piece.span.start + at, piece.span.start + at + length);
        parts.push(Piece { kind: Kind::Word(rest[..length].into()), span });
        at += length;
    }
    let is_keyword = WHOLE_WORDS.contains(&word.to_lowercase().as_str());
    let has_capital = parts.iter().filter_map(Piece::name).any(is_capital);
    (parts.len() > 1 && has_capital && !is_keyword).then_some(parts)
}
