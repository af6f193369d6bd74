//! The ways of writing a range or a class of characters: `[a-z]`, `"a".."z"`, `a-z`, `0 | 1 | ... | 9`
//! and `["a"-"z", "_"]`. Each becomes a pattern.

use super::literal;
use super::pieces::{Kind, Names, Piece};
use crate::grammar::class_pattern;
use crate::source::Span;

pub(crate) fn is_range(low: char, high: char) -> bool {
    let kind = |c: char| (c.is_numeric(), c.is_lowercase(), c.is_uppercase());
    low < high && low.is_alphanumeric() && kind(low) == kind(high)
}

/// Whether `text` says "and so on". Two dots may be a language's operator.
pub(crate) fn is_ellipsis(text: &str) -> bool {
    text != ".." && are_dots(text)
}

/// Whether `text` is a row of dots, however it is typed.
fn are_dots(text: &str) -> bool {
    text.len() > 1 && text.chars().all(|c| ".…".contains(c))
}

/// The length of the character class that starts `text`, if it can't be an EBNF option: it holds
/// a range, a code or an escaped tab, newline or hyphen, or starts with `^`, and has no space or quoted text inside.
fn class_length(text: &str) -> Option<usize> {
    let mut inner = Vec::new();
    let mut rest = text.strip_prefix('[')?.chars();
    loop {
        match rest.next()? {
            ']' => break,
            '\\' => inner.extend(['\\', rest.next()?]),
            ' ' if inner.is_empty() && rest.as_str().starts_with('\\') => inner.push(' '),
            character if character.is_whitespace() || character == '[' => return None,
            character => inner.push(character),
        }
    }
    // In `[else-part]` the letters around the hyphen belong to longer words.
    let mut loose_letters = 0;
    let (mut at, mut ranges) = (0, 0);
    while at < inner.len() {
        match inner[at..] {
            [low, '-', high, ..] if is_range(low, high) || (low, high) == ('A', 'z') => {
                (at, ranges) = (at + 2, ranges + 1)
            }
            ['\\', _, ..] => at += 1,
            [character, ..] => loose_letters += usize::from(character.is_alphabetic()),
            [] => {}
        }
        at += 1;
    }
    if matches!(inner[..], [first @ ('"' | '\''), _, '-', _, .., last] if first == last) {
        return None;
    }
    let negated = inner.len() > 1 && inner[0] == '^';
    let is_escaped =
        loose_letters == 0 && inner.windows(2).any(|two| matches!(two, ['\\', 't' | 'n' | '-']));
    let length = text.len() - rest.as_str().len();
    let has_codes =
        matches!(inner[..], ['\\', 'x' | 'u', ..]) && regex_syntax::parse(&text[..length]).is_ok();
    (negated || is_escaped || has_codes || (ranges > 0 && loose_letters < 2 * ranges))
        .then_some(length)
}

/// The one character that `piece` stands for.
fn character(piece: &Piece, names: &Names) -> Option<char> {
    let text = match &piece.kind {
        Kind::Word(word) if !names.is_defined(word) => word,
        Kind::Quoted(text) => text,
        _ => return None,
    };
    text.parse().ok()
}

/// Replaces each range among `pieces` with one pattern.
pub(crate) fn gather(pieces: Vec<Piece>, names: &Names) -> Vec<Piece> {
    let mut gathered: Vec<Piece> = Vec::new();
    let mut pieces = pieces.into_iter().peekable();
    while let Some(piece) = pieces.next() {
        let is_last = pieces.peek().is_none_or(Piece::ends_alternative);
        let range = range_before(&gathered, &piece, is_last, names);
        gathered.push(piece);
        if let Some((from, low, high)) = range {
            let span = gathered[from].span.to(gathered[gathered.len() - 1].span);
            let has_commas = gathered[from + 1].sign() == Some(',');
            gathered.truncate(from);
            // In `a, …, z, A, …, Z` each comma is a bar.
            if let [.., Piece { kind: Kind::Regex(_), .. }, comma] = &mut gathered[..]
                && has_commas
                && comma.sign() == Some(',')
            {
                comma.kind = Kind::Bar;
            }
            let ranges = if low < high { vec![(low, high)] } else { vec![(low, 'z'), ('A', high)] };
            gathered.push(Piece { kind: Kind::Regex(class_pattern(&ranges)), span });
        }
    }
    gathered
}

/// Takes the square brackets off each range that they can't make optional: it is all of an alternative, or
/// is repeated. Gives the place of the first.
pub(crate) fn drop_brackets(pieces: &mut Vec<Piece>, text: &str) -> Option<Span> {
    pieces.iter().find(|piece| matches!(piece.kind, Kind::Regex(_)))?;
    let (mut first, mut at, mut kept) = (None, 0, Vec::<Piece>::new());
    while let Some(piece) = pieces.get(at) {
        let next = pieces.get(at + 3);
        let is_first = kept
            .last()
            .is_none_or(|piece| piece.kind == Kind::Bar || matches!(piece.sign(), Some('(' | '{')));
        if let [open, range @ Piece { kind: Kind::Regex(_), .. }, close, ..] = &pieces[at..]
            && (open.sign(), close.sign()) == (Some('['), Some(']'))
            && !text[range.span.range()].starts_with(['[', '/', '\\', '?'])
            && ((is_first && next.is_none_or(Piece::ends_alternative))
                || next.is_some_and(|piece| {
                    close.touches(piece) && matches!(piece.sign(), Some('*' | '+' | '?'))
                }))
        {
            let span = open.span.to(close.span);
            first = first.or(Some(span));
            kept.push(Piece { kind: range.kind.clone(), span });
            at += 3;
        } else {
            kept.push(piece.clone());
            at += 1;
        }
    }
    *pieces = kept;
    first
}

/// If `last` ends a range: the index of its first piece, and its bounds. `is_last` says that it ends
/// its alternative too.
fn range_before(
    before: &[Piece],
    last: &Piece,
    is_last: bool,
    names: &Names,
) -> Option<(usize, char, char)> {
    let high = character(last, names)?;
    let is_link =
        |piece: &&Piece| matches!(piece.kind, Kind::Bar | Kind::Sign('.' | '…' | '-' | ','));
    let links = before.iter().rev().take(10).take_while(is_link).count();
    let mut from = before.len().checked_sub(links + 1)?;
    // `A-Z` is a range though `A` has a rule.
    let is_alphabet = high == 'Z' && before[from].name() == Some("A");
    let mut low = if is_alphabet { 'A' } else { character(&before[from], names)? };
    let link: String = before[from + 1..].iter().map(|piece| piece.sign().unwrap_or('|')).collect();
    let quoted = matches!((&before[from].kind, &last.kind), (Kind::Quoted(_), Kind::Quoted(_)));
    let dotted = are_dots(link.trim_matches(['|', ',']));
    // Bare, `a-b` is more likely a subtraction than a range of two letters.
    let wide = u32::from(high).saturating_sub(low.into()) >= 5
        && (before[from].touches(before.get(from + 1)?)
            || "9zZ".contains(high) && "01aA".contains(low));
    // Between bars, dots after a sign only mean that there are more.
    let is_ordered = low < high && (!link.contains('|') || high == '~' || !high.is_ascii());
    let fits = is_range(low, high) || (quoted && (is_ordered || (low, high) == ('a', 'Z')));
    if !fits || !(dotted || (link == "-" && (quoted || wide)) || (link == "--" && quoted)) {
        return None;
    }
    // `a | b | ... | z` starts at `a`.
    while let [rest @ .., earlier, Piece { kind: Kind::Bar, .. }] = &before[..from]
        && (is_last || link.contains('|'))
        && rest.last().is_none_or(|piece| piece.kind == Kind::Bar)
        && let Some(earlier) = character(earlier, names)
        && u32::from(earlier) + 1 == u32::from(low)
    {
        (from, low) = (from - 2, earlier);
    }
    Some((from, low, high))
}

/// The regular expression that starts `rest`, and its length: one between slashes with a class or
/// an escape in it, or bare classes such as `[a-z][a-z0-9]*`.
pub(crate) fn pattern(rest: &str) -> Option<(&str, usize)> {
    if let Some((regex, length)) = literal::slashed(rest) {
        let is_regex = (regex.contains(['[', '\\']) || regex.starts_with("(?"))
            && !regex.starts_with([' ', '*']);
        return (is_regex && !rest[length..].starts_with(char::is_alphanumeric))
            .then_some((regex, length));
    }
    let mut length = 0;
    while let Some(class) = class_length(&rest[length..]) {
        length += class;
        let is_count = |count: &&str| {
            count
                .split(',')
                .enumerate()
                .all(|(at, part)| part.parse::<u8>().is_ok() || (at == 1 && part.is_empty()))
        };
        length += match literal::bracketed(&rest[length..], '{', b'}', 8).filter(is_count) {
            Some(count) => count.len() + 2,
            None => usize::from(rest[length..].starts_with(['*', '+', '?'])),
        };
    }
    (length > 0).then(|| (&rest[..length], length))
}

/// The class that starts `rest` by listing its characters, and its length. `[01]` and `[eE]` are such
/// only `among_classes`, and `[0123456789]` anywhere.
pub(crate) fn listed(rest: &str, names: &Names, among_classes: bool) -> Option<(String, usize)> {
    let inner = literal::bracketed(rest, '[', b']', 80)?;
    // With an escape, it may have a quote that opens no text.
    let class = &rest[..inner.len() + 2];
    if among_classes
        && inner.contains('\\')
        && !inner.contains(|c: char| c.is_whitespace() || "[|".contains(c))
        && inner
            .match_indices(['"', '\''])
            .next()
            .is_some_and(|(at, _)| literal::quoted(&inner[at..]).is_none())
        && regex_syntax::parse(class).is_ok()
    {
        return Some((class.into(), class.len()));
    }
    let letters: Vec<char> = inner.chars().filter(|c| c.is_alphabetic()).collect();
    let is_short = inner.len() > 1
        && (letters.is_empty()
            || matches!(letters[..], [a, b] if a != b && a.eq_ignore_ascii_case(&b)));
    let is_repeated = inner.bytes().all(|byte| byte.is_ascii_digit())
        && rest[inner.len() + 2..].starts_with(['+', '*']);
    let is_class = (((among_classes || is_repeated) && is_short)
        || ["12345", "abcde", "ABCDE"].iter().any(|run| inner.contains(run)))
        && !inner.contains(|c: char| c.is_whitespace() || "\"'[\\^,".contains(c))
        && !inner.contains("..")
        && !(inner.len() > 2 && inner.chars().skip(1).step_by(2).all(|c| c == '|'))
        && !names.is_rule(inner)
        && class_length(rest).is_none();
    let ranges: Vec<_> = inner.chars().map(|c| (c, c)).collect();
    is_class.then(|| (class_pattern(&ranges), inner.len() + 2))
}

/// The class that starts `rest` with dots or spaces in its ranges, as `[0..9]` and `[a - z]` have, and
/// its length.
pub(crate) fn loose(rest: &str) -> Option<(String, usize)> {
    if let Some(found) = round(rest).or_else(|| barred(rest)) {
        return Some(found);
    }
    let inner = literal::bracketed(rest, '[', b']', 40)?;
    if inner == "a-Z" {
        return Some(("[a-zA-Z]".into(), inner.len() + 2));
    }
    let tight: Vec<char> =
        inner.replace("...", "-").replace("..", "-").replace(' ', "").chars().collect();
    let (mut rest, mut ranges) = (&tight[..], Vec::new());
    while !rest.is_empty() {
        rest = match *rest {
            [low, '-', high, ..]
                if is_range(low, high) && u32::from(high) - u32::from(low) >= 5 =>
            {
                ranges.push((low, high));
                &rest[3..]
            }
            ['_', ..] if tight.len() > 1 => {
                ranges.push(('_', '_'));
                &rest[1..]
            }
            [',', _, ..] if !ranges.is_empty() && inner.contains(", ") => &rest[1..],
            _ => return None,
        };
    }
    (!ranges.is_empty()).then(|| (class_pattern(&ranges), inner.len() + 2))
}

/// The class in parentheses that starts `rest`, such as `(a-zA-Z_)`. It takes two ranges to tell that from
/// a subtraction.
fn round(rest: &str) -> Option<(String, usize)> {
    let inner = literal::bracketed(rest, '(', b')', 40)?;
    let class = format!("[{inner}]");
    let ranges = ["a-z", "A-Z", "0-9"].iter().filter(|range| inner.contains(*range)).count();
    let sign =
        rest[class.len()..].get(..1).filter(|next| "*+?".contains(*next)).unwrap_or_default();
    (ranges > 1 && !inner.contains('|') && class_length(&class) == Some(class.len()))
        .then(|| (format!("{class}{sign}"), class.len() + sign.len()))
}

/// The class with bars that starts `rest`, such as `[ a-z | _ ]`. Under a postfix sign it reads as well as
/// a group.
fn barred(rest: &str) -> Option<(String, usize)> {
    let inner = literal::bracketed(rest, '[', b']', 40)?;
    let parts = || inner.split('|').map(str::trim);
    let is_wide = |part: &str| ["a-z", "A-Z", "0-9", "1-9"].contains(&part);
    let is_class = inner.contains(" | ")
        && parts().any(is_wide)
        && parts().all(|part| is_wide(part) || part == "_")
        && !rest[inner.len() + 2..].starts_with(['*', '+']);
    is_class.then(|| (format!("[{}]", parts().collect::<String>()), inner.len() + 2))
}

/// The most characters of a class that has its members in quotes.
const LONGEST_QUOTED: usize = 200;

/// A class that lists its members in quotes, as JavaCC's `["a"-"z", "_"]` does. In EBNF the same text is an
/// option of a sequence.
struct QuotedClass {
    members: Vec<(char, char)>,
    has_commas: bool,
    length: usize,
}

impl QuotedClass {
    fn read(text: &str) -> Option<Self> {
        let text = text.starts_with('[').then(|| literal::first(text, LONGEST_QUOTED))?;
        let (mut rest, mut members, mut has_commas) = (&text[1..], Vec::new(), false);
        loop {
            let low = quoted_character(&mut rest)?;
            let is_range = eat(&mut rest, "-") || eat(&mut rest, "..");
            let high = if is_range {
                quoted_character(&mut rest).filter(|&high| high > low)?
            } else {
                low
            };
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

fn quoted_character(rest: &mut &str) -> Option<char> {
    let (text, length) = literal::quoted(rest.trim_start())?;
    *rest = &rest.trim_start()[length..];
    text.parse().ok()
}

/// Whether `text` has one that can be nothing else.
pub(crate) fn has_quoted_members(text: &str) -> bool {
    let mut found = text.match_indices('[').filter_map(|(at, _)| QuotedClass::read(&text[at..]));
    found.any(|class| class.is_certain())
}

/// The one that starts `rest`, and its length. `among_others` is what [`has_quoted_members`] says of the file.
pub(crate) fn with_quoted_members(rest: &str, among_others: bool) -> Option<(String, usize)> {
    if let Some(negated) = rest.strip_prefix('~') {
        let class = QuotedClass::read(negated).filter(|class| class.members.len() > 1)?;
        return Some((class_pattern(&class.members).replacen('[', "[^", 1), class.length + 1));
    }
    let class = QuotedClass::read(rest)?;
    let is_class = match class.ranges().is_empty() {
        true => among_others && class.has_commas,
        false => among_others || rest[class.length..].starts_with(['*', '+']),
    };
    is_class.then(|| (class_pattern(&class.members), class.length))
}
