//! Where a file has each of its words, which tells a symbol from a word of a remark.

use rustc_hash::FxHashMap;

use super::heads;
use super::pieces::{self, Kind, Names, Piece};
use super::sheet::Sheet;
use crate::source::Span;

#[derive(Default)]
pub(super) struct Usage {
    words: FxHashMap<String, Places>,
    /// Symbols seldom have more than one space between them, so a wider gap sets something off.
    pub is_tight: bool,
}

#[derive(Default)]
struct Places {
    count: usize,
    /// One is not on a left side.
    is_inner: bool,
    /// One comes before anything that may start a remark.
    is_symbol: bool,
}

impl Usage {
    pub fn of(sheet: &Sheet, lines: &[Span], pieces: &[Piece], names: &Names) -> Self {
        let (mut usage, mut gaps) = (Self::default(), [0, 0]);
        for &span in lines {
            let line = pieces::within(pieces, span);
            let (head, body) =
                heads::head(sheet.get(span), None).map_or((0, 0), |own| (own.end, own.body));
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
        self.words.get(name).is_some_and(|own| own.count > 1)
    }

    /// Whether `name` stands anywhere but on a left side.
    pub fn is_referred_to(&self, name: &str) -> bool {
        self.words.get(name).is_some_and(|own| own.is_inner)
    }

    /// Whether `piece` is a word that the file has only where a remark may be.
    pub fn is_fresh(&self, piece: &Piece) -> bool {
        matches!(&piece.kind, Kind::Word(word) if word.starts_with(char::is_alphabetic) && self.words.get(word).is_none_or(|own| !own.is_symbol))
    }
}

/// Whether there is more than one space between two pieces.
pub(super) fn is_set_off(sheet: &Sheet, before: &Piece, piece: &Piece) -> bool {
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
        Some('-' | '<') => ["-- ", "<-"].iter().any(|own| rest.starts_with(own)),
        Some(';' | '%') => is_set_off(sheet, before, piece),
        Some(open @ ('(' | '[')) => {
            let close = if open == '(' { ')' } else { ']' };
            let mut signs = line[at + 1..].iter().filter(|own| !own.is_symbol());
            !before.touches(piece)
                && signs.next().and_then(Piece::sign) == Some(close)
                && signs.next().is_none()
        }
        _ => false,
    }
}
