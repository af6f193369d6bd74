//! How a file uses its words and its quotes. That tells a symbol from a word of a remark, and a terminal
//! from an operator.

use rustc_hash::FxHashMap;

use super::heads::{self, Head};
use super::literal;
use super::pieces::{self, Kind, Names, Piece};
use super::sheet::Sheet;
use crate::source::Span;

#[derive(Default)]
pub(crate) struct Usage {
    words: FxHashMap<String, Places>,
    /// Symbols seldom have more than one space between them, so a wider gap sets something off.
    pub is_tight: bool,
}

#[derive(Default)]
struct Places {
    count: usize,
    /// The word stands somewhere other than on a left side.
    is_inner: bool,
    /// The word stands somewhere before anything that may start a remark.
    is_symbol: bool,
}

impl Usage {
    pub fn of(sheet: &Sheet, lines: &[Span], pieces: &[Piece], names: &Names) -> Self {
        let (mut usage, mut gaps) = (Self::default(), [0, 0]);
        for &span in lines {
            let line = pieces::within(pieces, span);
            let (head, body) =
                heads::head(sheet.get(span), None).map_or((0, 0), |head| (head.end, head.body));
            let end = (1..line.len()).find(|&at| {
                line[at - 1].span.end >= span.start + body && may_start_remark(sheet, line, at)
            });
            let end = end.unwrap_or(line.len());

            for (at, piece) in line.iter().enumerate() {
                let Some(name) = piece.name() else { continue };
                // Without spaces, a word holds the names of rules.
                let capitals = name
                    .matches(char::is_uppercase)
                    .filter(|&capital| capital != name && names.all_capitals);
                for name in capitals.chain([name]) {
                    let places = usage.words.entry(name.into()).or_default();
                    places.count += 1;
                    places.is_inner |= piece.span.start >= span.start + head;
                    places.is_symbol |= at < end;
                }
            }
            for two in line[..end].windows(2).filter(|two| two.iter().all(Piece::is_symbol)) {
                gaps[usize::from(is_set_off(sheet, &two[0], &two[1]))] += 1;
            }
        }
        Self { is_tight: gaps[0] > 3 * gaps[1], ..usage }
    }

    /// Whether `name` stands in more than one place.
    pub fn is_repeated(&self, name: &str) -> bool {
        self.words.get(name).is_some_and(|places| places.count > 1)
    }

    /// Whether `name` stands anywhere but on a left side.
    pub fn is_referred_to(&self, name: &str) -> bool {
        self.words.get(name).is_some_and(|places| places.is_inner)
    }

    /// Whether `piece` is a word that the file has only where a remark may be.
    pub fn is_fresh(&self, piece: &Piece) -> bool {
        matches!(&piece.kind, Kind::Word(word) if word.starts_with(char::is_alphabetic) && self.words.get(word).is_none_or(|places| !places.is_symbol))
    }
}

/// Whether there is more than one space between two pieces.
pub(crate) fn is_set_off(sheet: &Sheet, before: &Piece, piece: &Piece) -> bool {
    let gap = sheet.text.get(before.span.end..piece.span.start).unwrap_or_default();
    gap.chars().nth(1).is_some() || gap == "\t"
}

fn may_start_remark(sheet: &Sheet, line: &[Piece], at: usize) -> bool {
    let (before, piece) = (&line[at - 1], &line[at]);
    let rest = &sheet.text[piece.span.start..];
    match piece.sign() {
        _ if before.ends_operand() && sheet.text[before.span.end..].starts_with("    ") => true,
        Some('#') => true,
        Some('/') => rest.starts_with("//"),
        Some('-' | '<') => ["-- ", "<-"].iter().any(|marker| rest.starts_with(marker)),
        Some(';' | '%') => is_set_off(sheet, before, piece),
        Some(open @ ('(' | '[')) => {
            let close = if open == '(' { ')' } else { ']' };
            let mut signs = line[at + 1..].iter().filter(|piece| !piece.is_symbol());
            !before.touches(piece)
                && signs.next().and_then(Piece::sign) == Some(close)
                && signs.next().is_none()
        }
        _ => false,
    }
}

/// This many texts in quotes show a habit.
const HABIT: usize = 4;
/// The most characters of a text that counts, with its quotes.
const LONGEST: usize = 40;

/// How much of a file is in quotes. The more is, the less a bare word or sign can be a terminal.
#[derive(Clone, Copy, Default)]
pub(crate) struct Quoting {
    signs: usize,
    keywords: usize,
    others: usize,
    /// The texts that have a space after their opening quote, and the quotes with no partner in
    /// their alternative.
    padded: usize,
    unpaired: usize,
}

impl Quoting {
    /// `rules` are those of `lines` that [`rule_lines`] gives.
    pub fn of(sheet: &Sheet, lines: &[Span], rules: &[Span]) -> Self {
        // A line that lists the terminals may show that the quote itself is a terminal.
        let all = Self::of_lines(sheet, lines);
        if all.is_literal() || rules.len() == lines.len() {
            all
        } else {
            Self::of_lines(sheet, rules)
        }
    }

    fn of_lines(sheet: &Sheet, lines: &[Span]) -> Self {
        let mut quoting = Self::default();
        for &line in lines {
            let (text, mut at) = (sheet.get(line), 0);
            while let Some(character) = text[at..].chars().next() {
                let is_prime = heads::is_prime(character) && ends_in_name(&text[..at]);
                let found = literal::opens(character)
                    .then(|| literal::quoted(literal::first(&text[at..], LONGEST)))
                    .flatten()
                    .filter(|(inner, _)| {
                        !is_prime || !(inner.contains(' ') || inner.chars().all(heads::is_prime))
                    });
                found.iter().for_each(|(inner, _)| quoting.count(inner));
                let is_free = !is_prime && found.is_none() && "\"'".contains(character);
                quoting.unpaired += usize::from(is_free);
                at += found.map_or(character.len_utf8(), |(_, length)| length);
            }
        }
        quoting
    }

    fn count(&mut self, text: &str) {
        let is_sign = text.starts_with(|c: char| c.is_ascii_punctuation() && c != '|')
            && !text.contains(char::is_uppercase);
        self.padded += usize::from(text.starts_with(' '));
        self.unpaired += usize::from(text.len() > 3 && text.contains(" | "));
        *match () {
            _ if is_sign => &mut self.signs,
            _ if text.len() > 1 && text.chars().all(char::is_lowercase) => &mut self.keywords,
            _ => &mut self.others,
        } += 1;
    }

    /// Quotes are terminals themselves: each has a space after it, and some can't be paired.
    pub fn is_literal(self) -> bool {
        self.unpaired > 0
            && self.padded > 1
            && self.padded == self.signs + self.keywords + self.others
    }

    pub fn has_signs(self) -> bool {
        self.signs >= HABIT
    }

    pub fn has_keywords(self) -> bool {
        self.keywords >= HABIT
    }

    pub fn has_texts(self) -> bool {
        self.signs + self.keywords + self.others > HABIT && !self.is_literal()
    }
}

fn ends_in_name(text: &str) -> bool {
    text.ends_with(|c| heads::is_word_character(c) || c == '>')
}

/// The lines that may be part of a rule. Where most rules have a strong arrow, a line at the margin that
/// starts with a word and has no arrow is prose, a program or a table, whose quotes show nothing.
/// `sides` has the head of each of `lines`.
pub(crate) fn rule_lines(sheet: &Sheet, lines: &[Span], sides: &[Option<Head>]) -> Vec<Span> {
    let strong = sides.iter().flatten().filter(|head| heads::is_strong(&head.arrow)).count();
    let are_strong = strong >= HABIT && 2 * strong > sides.iter().flatten().count();
    let is_other = |line: Span, head: &Option<Head>| {
        are_strong
            && head.is_none()
            && sheet.indent(line) == 0
            && sheet.get(line).starts_with(heads::is_word_character)
    };
    lines
        .iter()
        .zip(sides)
        .filter(|&(line, head)| !is_other(*line, head))
        .map(|(line, _)| *line)
        .collect()
}
