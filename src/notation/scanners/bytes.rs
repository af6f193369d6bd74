//! UTF-8 that a pattern spells as bytes, as in `[\xc2-\xdf][\x80-\xbf]`.
//!
//! flex and ocamllex match bytes, and our lexer matches characters. While a pattern is parsed, each byte from 0x80 up
//! is one of the last 128 characters of Unicode, which no text has. [`as_characters`] then puts the bytes together.

use regex_syntax::hir::ClassUnicode;

use crate::notation::expression::{self, Expression, Form, Rules};

/// The character that stands for the byte 0.
const BASE: u32 = 0x10_FF00;
/// The most sequences of bytes that are put together one by one.
const MOST_SEQUENCES: usize = 1 << 16;

/// The characters that stand for the bytes from `low` to `high`.
pub(super) fn range(low: u32, high: u32) -> ClassUnicode {
    let mut set = expression::range(low, high.min(0x7F));
    set.union(&expression::range(BASE + low.max(0x80), BASE + high));
    set
}

/// The bytes from 0x80 up that `set` names. A set that has them only because it was negated names none.
fn high_bytes(set: &ClassUnicode) -> Vec<u8> {
    let last = set.iter().filter(|range| u32::from(range.start()) >= BASE + 0x80);
    last.flat_map(|range| range.start()..=range.end())
        .map(|it| (u32::from(it) - BASE) as u8)
        .collect()
}

/// `set` with each byte that starts a character replaced by all the characters that start with it.
pub(super) fn by_first_byte(set: &ClassUnicode) -> ClassUnicode {
    let (mut characters, bytes) = (set.clone(), high_bytes(set));
    bytes.iter().for_each(|&byte| characters.difference(&range(byte.into(), byte.into())));
    for byte in bytes.into_iter().map(u32::from) {
        let (bits, shift, least) = match byte {
            0xC2..=0xDF => (byte & 0x1F, 6, 0x80),
            0xE0..=0xEF => (byte & 0x0F, 12, 0x800),
            0xF0..=0xF4 => (byte & 0x07, 18, 0x1_0000),
            _ => continue,
        };
        characters.union(&expression::range((bits << shift).max(least), ((bits + 1) << shift) - 1));
    }
    characters
}

pub(super) fn as_characters(expression: &mut Expression) {
    match &mut expression.form {
        Form::Set(set) => {
            let bytes = high_bytes(set);
            // A byte that only continues a character has been read along with the first.
            let only_continues = !bytes.is_empty() && by_first_byte(set).ranges().is_empty();
            expression.form = if only_continues {
                Form::Sequence(Vec::new())
            } else {
                Form::Set(by_first_byte(set))
            };
        }
        Form::Sequence(parts) => {
            let mut at = 0;
            while at < parts.len() {
                if let Some((length, set)) = character(&parts[at..]) {
                    let span = parts[at].span;
                    let form = match set.ranges() {
                        [only] if only.len() == 1 => Form::Text(only.start().into()),
                        _ => Form::Set(set),
                    };
                    parts.splice(at..at + length, [form.at(span)]);
                } else {
                    as_characters(&mut parts[at]);
                }
                at += 1;
            }
        }
        Form::Choice(parts) => parts.iter_mut().for_each(as_characters),
        Form::Repeat(inner, _) => as_characters(inner),
        _ => {}
    }
}

/// If `parts` start with the bytes of one character: how many they are, and the characters that they can be.
fn character(parts: &[Expression]) -> Option<(usize, ClassUnicode)> {
    let bytes = |part| {
        let set = Rules::default().set(part)?;
        Some(high_bytes(&set))
            .filter(|bytes| bytes.len() == set.iter().map(|range| range.len()).sum::<usize>())
    };
    let first = bytes(parts.first()?)?;
    let length = first.first()?.leading_ones() as usize;
    let mut sequences: Vec<Vec<u8>> = vec![Vec::new()];
    for part in parts.get(..length).filter(|_| (2..=4).contains(&length))? {
        let next = bytes(part).filter(|next| sequences.len() * next.len() <= MOST_SEQUENCES)?;
        sequences = sequences
            .iter()
            .flat_map(|start| next.iter().map(move |&byte| [start, &[byte][..]].concat()))
            .collect();
    }
    let characters =
        sequences.iter().filter_map(|sequence| std::str::from_utf8(sequence).ok()?.parse().ok());
    Some((
        length,
        ClassUnicode::new(
            characters.map(|it: char| regex_syntax::hir::ClassUnicodeRange::new(it, it)),
        ),
    ))
}
