//! Classes that list their members in quotes, as JavaCC's `["a"-"z", "_"]` does. In EBNF the same
//! text is an option of a sequence.

use super::literal;
use crate::grammar::class_pattern;

/// The most characters of one.
const LONGEST: usize = 200;

struct Class {
    members: Vec<(char, char)>,
    has_commas: bool,
    length: usize,
}

impl Class {
    fn read(text: &str) -> Option<Self> {
        let text = text.starts_with('[').then(|| literal::first(text, LONGEST))?;
        let (mut rest, mut members, mut has_commas) = (&text[1..], Vec::new(), false);
        loop {
            let low = character(&mut rest)?;
            let is_range = eat(&mut rest, "-") || eat(&mut rest, "..");
            let high = if is_range { character(&mut rest).filter(|&own| own > low)? } else { low };
            members.push((low, high));
            if eat(&mut rest, "]") {
                return Some(Self { members, has_commas, length: text.len() - rest.len() });
            }
            has_commas |= eat(&mut rest, ",");
        }
    }

    fn ranges(&self) -> Vec<(char, char)> {
        self.members.iter().copied().filter(|(low, high)| low < high).collect()
    }

    /// No option has two ranges in a row that share nothing.
    fn is_certain(&self) -> bool {
        let mut ranges = self.ranges();
        ranges.sort_unstable();
        ranges.len() > 1 && ranges.windows(2).all(|two| two[0].1 < two[1].0)
    }
}

fn eat(rest: &mut &str, sign: &str) -> bool {
    rest.trim_start().strip_prefix(sign).map(|after| *rest = after).is_some()
}

fn character(rest: &mut &str) -> Option<char> {
    let (text, length) = literal::quoted(rest.trim_start())?;
    *rest = &rest.trim_start()[length..];
    text.parse().ok()
}

/// Whether `text` has one that can be nothing else.
pub(super) fn are_in(text: &str) -> bool {
    let mut found = text.match_indices('[').filter_map(|(at, _)| Class::read(&text[at..]));
    found.any(|class| class.is_certain())
}

/// The one that starts `rest`, and its length. `among_others` is what [`are_in`] says of the file.
pub(super) fn find(rest: &str, among_others: bool) -> Option<(String, usize)> {
    if let Some(negated) = rest.strip_prefix('~') {
        let class = Class::read(negated).filter(|class| class.members.len() > 1)?;
        return Some((class_pattern(&class.members).replacen('[', "[^", 1), class.length + 1));
    }
    let class = Class::read(rest)?;
    let is_class = match class.ranges().is_empty() {
        true => among_others && class.has_commas,
        false => among_others || rest[class.length..].starts_with(['*', '+']),
    };
    is_class.then(|| (class_pattern(&class.members), class.length))
}
