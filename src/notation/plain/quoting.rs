//! How much of a file is in quotes. The more, the less a bare word or sign can be a terminal.

use super::heads::{self, Head};
use super::literal;
use super::sheet::Sheet;
use crate::source::Span;

/// So many texts show a habit.
const HABIT: usize = 4;
/// The most characters of a text that counts, with its quotes.
const LONGEST: usize = 40;

#[derive(Clone, Copy, Default)]
pub(super) struct Quoting {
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
        // A list of the terminals may show that the quote is one.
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
                    .filter(|own| {
                        !is_prime || !(own.0.contains(' ') || own.0.chars().all(heads::is_prime))
                    });
                found.iter().for_each(|own| quoting.count(&own.0));
                let is_free = !is_prime && found.is_none() && "\"'".contains(character);
                quoting.unpaired += usize::from(is_free);
                at += found.map_or(character.len_utf8(), |own| own.1);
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
pub(super) fn rule_lines(sheet: &Sheet, lines: &[Span], sides: &[Option<Head>]) -> Vec<Span> {
    let strong = sides.iter().flatten().filter(|own| heads::is_strong(&own.arrow)).count();
    let are_strong = strong >= HABIT && 2 * strong > sides.iter().flatten().count();
    let is_other = |line: Span, head: &Option<Head>| {
        are_strong
            && head.is_none()
            && sheet.indent(line) == 0
            && sheet.get(line).starts_with(heads::is_word_character)
    };
    lines.iter().zip(sides).filter(|own| !is_other(*own.0, own.1)).map(|own| *own.0).collect()
}
