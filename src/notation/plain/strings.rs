//! Quotes that are the language's own, since they stand around a symbol or a description.

use rustc_hash::FxHashSet;

use super::heads;
use super::pieces::{Kind, Names, Piece};
use super::quoting::Quoting;
use super::sheet::Sheet;
use crate::notation::syntax::Findings;
use crate::source::Span;

/// What a description of a string's contents calls them.
const CHARACTERS: [&str; 4] = ["character", "ascii", "字符", "символ"];

pub(super) fn open(
    pieces: Vec<Piece>,
    sheet: &Sheet,
    names: &Names,
    quoting: Quoting,
    findings: &mut Findings,
) -> Vec<Piece> {
    let has_tags = sheet.text.contains("</");
    let words = pieces.iter().filter(|own| matches!(own.kind, Kind::Word(_)));
    let bare: FxHashSet<_> = words.filter_map(Piece::name).collect();
    // In `'<letter>'` it is a rule, unless it is a tag of a mark-up language.
    let rule = |text: &str| {
        let (name, length) = heads::angled(text).filter(|_| !has_tags)?;
        (length == text.len() && names.rules.contains(&name) && !names.is_rule(&name))
            .then_some(Kind::Angled(name))
    };
    // In `' id '` it is a token, if the file has it bare too and seldom quotes a text.
    let token = |text: &str| {
        let word = text.strip_prefix(' ')?.strip_suffix(' ')?;
        (!quoting.has_texts() && bare.contains(word)).then(|| Kind::Word(word.into()))
    };
    let mut opened = Vec::new();
    for piece in &pieces {
        let (Kind::Quoted(text), Some((quote, inner))) = (&piece.kind, inside(piece.span, sheet))
        else {
            opened.push(piece.clone());
            continue;
        };
        let Span { start, end } = piece.span;
        if let Some(kind) = rule(text).or_else(|| token(text)) {
            let (message, help) = match kind {
                Kind::Angled(_) => (
                    "read as terminals, here and below: the quotes around a rule",
                    "if the name is a terminal, rename the rule",
                ),
                _ => (
                    "read as terminals, here and below: the quotes around a token",
                    "if the spaces are part of a text, write each as \\x20",
                ),
            };
            findings.warn_once(piece.span, message, help);
            let mark = |span| Piece { kind: Kind::Quoted(quote.into()), span };
            opened.extend([
                mark(Span::new(start, inner.start)),
                Piece { kind, span: sheet.trim(inner) },
                mark(Span::new(inner.end, end)),
            ]);
        } else if is_described(text, names) {
            let message = "read as any text between such quotes, here and below: a description";
            findings.warn_once(
                piece.span,
                message,
                "to allow less, write a pattern between slashes",
            );
            let kind = Kind::Regex(format!("{quote}[^{quote}\\n]*{quote}"));
            opened.push(Piece { kind, span: piece.span });
        } else {
            opened.push(piece.clone());
        }
    }
    opened
}

/// The plain form of the quotes at both ends of `span`, and what is between them.
fn inside(span: Span, sheet: &Sheet) -> Option<(char, Span)> {
    let mut written = sheet.get(span).chars();
    let (open, close) = (written.next()?, written.next_back()?);
    let kinds = [('"', "\"“”＂"), ('\'', "'‘’＇")];
    let (quote, _) = kinds.into_iter().find(|own| own.1.contains(open) && own.1.contains(close))?;
    Some((quote, Span::new(span.start + open.len_utf8(), span.end - close.len_utf8())))
}

/// Whether `text` repeats words about characters, as `{printable characters}` does.
fn is_described(text: &str, names: &Names) -> bool {
    let words = text.trim().strip_prefix(['{', '｛']).and_then(|own| own.strip_suffix(['}', '｝']));
    words.map(str::trim).is_some_and(|words| {
        (words.contains(' ') || !words.is_ascii())
            && !words.contains(['<', '＜'])
            && !names.rules.contains(words)
            && CHARACTERS.iter().any(|noun| words.to_lowercase().contains(noun))
    })
}
