//! Code as a list of words, and the few ways of taking such a list apart.

use crate::notation::cursor::{Cursor, is_wordy};
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::notation::scanners) enum Word<'a> {
    /// A name or a number.
    Name(&'a str),
    /// The quote, and the text within it.
    Quoted(char, String),
    Sign(char),
}

impl<'a> Word<'a> {
    pub fn name(&self) -> Option<&'a str> {
        if let Word::Name(name) = self { Some(name) } else { None }
    }

    pub fn text(&self) -> Option<&str> {
        if let Word::Quoted(_, text) = self { Some(text) } else { None }
    }

    pub fn is(&self, sign: char) -> bool {
        *self == Word::Sign(sign)
    }
}

/// The words of code in C or a language like it.
pub(super) fn words(code: &str) -> Vec<Word<'_>> {
    let (mut cursor, mut words) = (Cursor::new(code, Span::new(0, code.len())), Vec::new());
    while let (Ok(()), Some(next)) = (cursor.skip_c_space(), cursor.peek()) {
        let mut text = cursor;
        match next {
            _ if is_wordy(next) => words.push(Word::Name(cursor.take_while(is_wordy))),
            '"' | '\'' => {
                words.extend(text.c_text().ok().map(|text| Word::Quoted(next, text)));
                cursor.at = text.at;
            }
            '\\' => _ = cursor.bump(),
            _ => words.extend(cursor.bump().map(Word::Sign)),
        }
    }
    words
}

/// The indices of the words that are in no brackets. The brackets of the outermost pairs count among those.
pub(in crate::notation::scanners) fn outermost<'a>(
    words: &'a [Word],
) -> impl Iterator<Item = usize> + 'a {
    let mut depth = 0_usize;
    (0..words.len()).filter(move |&at| {
        depth = depth.saturating_sub(usize::from(matches!(words[at], Word::Sign(')' | ']' | '}'))));
        let is_outside = depth == 0;
        depth += usize::from(matches!(words[at], Word::Sign('(' | '[' | '{')));
        is_outside
    })
}

/// What is within the brackets that `words` start with, and what comes after them.
pub(in crate::notation::scanners) fn bracketed<'a, 'b>(
    words: &'b [Word<'a>],
) -> Option<(&'b [Word<'a>], &'b [Word<'a>])> {
    matches!(words.first()?, Word::Sign('(' | '[' | '{')).then_some(())?;
    let close = outermost(words).nth(1).unwrap_or(words.len());
    Some((&words[1..close], words.get(close + 1..).unwrap_or_default()))
}

/// The parts between the outermost of one `sign`, without those that are empty.
pub(in crate::notation::scanners) fn split<'a, 'b>(
    words: &'b [Word<'a>],
    sign: char,
) -> Vec<&'b [Word<'a>]> {
    let (mut start, mut parts) = (0, Vec::new());
    for end in outermost(words).filter(|&at| words[at].is(sign)).chain([words.len()]) {
        parts.extend((end > start).then(|| &words[start..end]));
        start = end + 1;
    }
    parts
}

/// The two sides of an assignment with a plain `=`.
pub(in crate::notation::scanners) fn assignment<'a, 'b>(
    words: &'b [Word<'a>],
) -> Option<(&'b [Word<'a>], &'b [Word<'a>])> {
    let is_plain = |&at: &usize| {
        let is_after_sign =
            !matches!(words[..at].last(), Some(Word::Name(_) | Word::Sign(']' | ')')));
        words[at].is('=') && !is_after_sign && !words.get(at + 1).is_some_and(|next| next.is('='))
    };
    outermost(words).find(is_plain).map(|at| (&words[..at], &words[at + 1..]))
}
