//! Right sides that list their alternatives after the words `one of`, as C's standard does.

use super::page::Page;
use super::pieces::{Kind, Piece};
use super::raw::RawRule;
use crate::source::Span;

/// The place of those words, and the pieces of each alternative.
pub(super) fn find<'a>(page: &'a Page, rule: &RawRule) -> Option<(Span, Vec<&'a [Piece]>)> {
    let mut lines = rule.body.iter().map(|part| page.pieces(part.0)).filter(|own| !own.is_empty());
    let [first, second, rest @ ..] = lines.next()? else { return None };
    let is = |piece: &Piece, words: &[&str]| matches!(&piece.kind, Kind::Word(word) if !page.names.is_rule(word) && words.contains(&word.to_lowercase().as_str()));
    (is(first, &["one", "any"]) && is(second, &["of"])).then_some(())?;
    let has_colon = rest.first().is_some_and(|own| own.sign() == Some(':') && second.touches(own));
    let rest = &rest[usize::from(has_colon)..];
    let mut fields: Vec<_> =
        [rest].into_iter().chain(lines).flat_map(|line| line.chunk_by(Piece::touches)).collect();
    let is_bar = |field: &&[Piece]| matches!(field, [only] if only.kind == Kind::Bar);
    if fields.iter().skip(1).step_by(2).all(is_bar) {
        fields = fields.into_iter().step_by(2).collect();
    }
    // In a grammar of English, `one of the Noun` is a phrase.
    let is_phrase = |field: &&[Piece]| field[0].name().is_some_and(|own| page.names.is_rule(own));
    let is_list = has_colon || rest.is_empty() || !fields.iter().any(is_phrase);
    (is_list && fields.len() > 1).then(|| (first.span.to(second.span), fields))
}

/// A symbol for each of `fields`, with bars between them.
pub(super) fn alternatives(page: &Page, fields: &[&[Piece]]) -> Vec<Piece> {
    let symbol = |field: &&[Piece]| match field {
        [only] if only.is_symbol() => only.clone(),
        [only, comma] if only.is_symbol() && comma.sign() == Some(',') => only.clone(),
        _ => {
            let span = field[0].span.to(field[field.len() - 1].span);
            Piece { kind: Kind::Word(page.sheet.get(span).into()), span }
        }
    };
    let barred = |own: Piece| [Piece { kind: Kind::Bar, span: Span::empty(own.span.start) }, own];
    fields.iter().map(symbol).flat_map(barred).skip(1).collect()
}
