//! Backslashes that make a sign stand for itself, and quotes that are terminals of the language.

use rustc_hash::FxHashSet;

use super::habit::{Cutting, Found, Habit, Stage, example, once};
use crate::notation::plain::model::advice::QUOTE_IT;
use crate::notation::plain::model::heads;
use crate::notation::plain::model::pieces::{Kind, Names, Piece};
use crate::notation::plain::model::sheet::Sheet;
use crate::source::Span;

/// The signs that need one in a regular expression.
const SPECIAL: &str = ".*+?()[]{}|^$";
/// Doubled backslashes that no pattern has if it really means to match a backslash.
const DOUBLED: [&str; 6] = [r"\\.[0-9", r"\\.\\d", r"\\d+", r"\\d*", r"\\w+", r"\\w*"];

pub(super) const ESCAPED_SIGNS: Habit = Habit {
    stage: Stage::Pieces(in_bare),
    message: once("passed over, here and below: the backslash before a sign", QUOTE_IT),
    example: example("S -> \\( S \\) | a", "S -> '(' S ')' | a"),
};

/// A backslash makes a terminal of the sign after it, in a file that does so with the notation's own.
fn in_bare(Cutting { pieces, quoting, found, .. }: Cutting) {
    let escaped = |first: &Piece, next: &Piece| {
        let sign = if next.kind == Kind::Bar { Some('|') } else { next.sign() };
        sign.filter(|_| first.sign() == Some('\\') && first.touches(next))
    };
    let is_between_bars = |three: &[Piece]| {
        escaped(&three[0], &three[1]) == Some('|')
            && three[2].kind == Kind::Bar
            && !three[1].touches(&three[2])
    };
    let is_apart = |four: &[Piece]| {
        escaped(&four[1], &four[2]) == Some('|')
            && !four[0].touches(&four[1])
            && !four[2].touches(&four[3])
            && four[0].is_symbol()
            && four[3].is_symbol()
    };
    let apart = pieces.windows(4).filter(|four| is_apart(four)).count();
    // In a table of Markdown, every bar has a backslash before it.
    let are_bars =
        apart > 1 && apart == pieces.iter().filter(|piece| piece.kind == Kind::Bar).count();
    let signs: FxHashSet<_> =
        pieces.windows(2).filter_map(|two| escaped(&two[0], &two[1])).collect();
    let has_any = |these: &str| signs.iter().any(|&sign| these.contains(sign));
    let is_habit = signs.iter().filter(|&&sign| "|()[]{}<>*+?".contains(sign)).count() > 1
        || pieces.windows(3).any(is_between_bars)
        || apart > 0
        || has_any("#<")
        || (has_any("\".") && quoting.has_signs());
    if !is_habit {
        return;
    }
    let mut plain: Vec<Piece> = Vec::new();
    for piece in std::mem::take(pieces) {
        let Some((sign, last)) =
            plain.last_mut().and_then(|last| Some((escaped(last, &piece)?, last)))
        else {
            plain.push(piece);
            continue;
        };
        let kind = if are_bars && sign == '|' {
            Kind::Bar
        } else if "|()[]{}*+?#\\\"".contains(sign) {
            Kind::Quoted(sign.into())
        } else {
            Kind::Sign(sign)
        };
        *last = Piece { kind, span: last.span.to(piece.span) };
        found.at(last.span);
    }
    *pieces = plain;
}

/// Whether a text in quotes is such signs, each with one before it.
fn is_escaped(text: &str) -> bool {
    let is_pair = |two: &[u8]| matches!(two, [b'\\', sign] if SPECIAL.contains(char::from(*sign)));
    !text.is_empty() && text.as_bytes().chunks(2).all(is_pair)
}

pub(super) const ESCAPES_IN_QUOTES: Habit = Habit {
    stage: Stage::Pieces(in_quoted),
    message: once(
        "passed over, here and below: a backslash inside the quotes",
        "if it is part of the terminal, write it twice",
    ),
    example: example("S -> \"\\(\" S \"\\)\" | \"\\+\"", "S -> \"(\" S \")\" | \"+\""),
};

/// Texts in quotes are escaped as patterns are, if several are and none of those is there plain too.
fn in_quoted(Cutting { pieces, sheet, found, .. }: Cutting) {
    let texts = pieces.iter().filter_map(|piece| match &piece.kind {
        Kind::Quoted(text) if !is_doubled(sheet, piece.span) => Some(text.as_str()),
        _ => None,
    });
    let (escaped, plain): (FxHashSet<_>, FxHashSet<_>) = texts.partition(|text| is_escaped(text));
    // A language's own strings have escapes for brackets too.
    let is_habit = escaped.len() > 2
        || (escaped.len() > 1 && escaped.iter().any(|text| text.contains(['.', '*', '+'])));
    if !is_habit || escaped.iter().any(|text| plain.contains(&*text.replace('\\', ""))) {
        return;
    }
    for Piece { kind, span } in pieces {
        if let Kind::Quoted(text) = kind
            && are_written(text, sheet, *span)
        {
            text.retain(|character| character != '\\');
            found.at(*span);
        }
    }
}

/// Whether the quoted `text` at `span` has such escapes, and the file has single backslashes there.
pub(crate) fn are_written(text: &str, sheet: &Sheet, span: Span) -> bool {
    is_escaped(text) && !is_doubled(sheet, span)
}

fn is_doubled(sheet: &Sheet, span: Span) -> bool {
    sheet.get(span).contains("\\\\")
}

pub(super) const DOUBLED_BACKSLASHES: Habit = Habit {
    stage: Stage::Pieces(in_patterns),
    message: once(
        "read as one, here and below: two backslashes in a pattern",
        "if they match a backslash, put the pattern between slashes",
    ),
    example: example("S -> N N\nN -> \"\\\\d+\"", "S -> N N\nN -> /\\d+/"),
};

/// A pattern that is copied from a program's string has each backslash twice. Between slashes, it was not.
fn in_patterns(Cutting { pieces, sheet, found, .. }: Cutting) {
    for Piece { kind, span } in pieces {
        if let Kind::Regex(regex) = kind
            && !sheet.get(*span).starts_with('/')
            && DOUBLED.iter().any(|doubled| regex.contains(doubled))
            && !regex.replace("\\\\", "").contains('\\')
            && let single = regex.replace("\\\\", "\\")
            && regex_syntax::parse(&single).is_ok()
        {
            *regex = single;
            found.at(*span);
        }
    }
}

/// Words for characters, of which a description of a string's contents has one.
const CHARACTERS: [&str; 4] = ["character", "ascii", "字符", "символ"];

/// The plain form of the quotes at both ends of `span`, and what is between them.
fn inside(span: Span, sheet: &Sheet) -> Option<(char, Span)> {
    let mut written = sheet.get(span).chars();
    let (open, close) = (written.next()?, written.next_back()?);
    let kinds = [('"', "\"“”＂"), ('\'', "'‘’＇")];
    let (quote, _) =
        kinds.into_iter().find(|&(_, forms)| forms.contains(open) && forms.contains(close))?;
    Some((quote, Span::new(span.start + open.len_utf8(), span.end - close.len_utf8())))
}

/// Whether `text` repeats words about characters, as `{printable characters}` does.
fn is_described(text: &str, names: &Names) -> bool {
    let words =
        text.trim().strip_prefix(['{', '｛']).and_then(|rest| rest.strip_suffix(['}', '｝']));
    words.map(str::trim).is_some_and(|words| {
        (words.contains(' ') || !words.is_ascii())
            && !words.contains(['<', '＜'])
            && !names.rules.contains(words)
            && CHARACTERS.iter().any(|noun| words.to_lowercase().contains(noun))
    })
}

pub(super) const QUOTED_RULES: Habit = Habit {
    stage: Stage::Pieces(open_around_rules),
    message: once(
        "read as terminals, here and below: the quotes around a rule",
        "if the name is a terminal, rename the rule",
    ),
    example: example(
        "<s> ::= '<letter>'\n<letter> ::= a",
        "<s> ::= \"'\" <letter> \"'\"\n<letter> ::= a",
    ),
};

/// In `'<letter>'` the quotes are terminals around a rule, unless the file has the tags of a mark-up language.
fn open_around_rules(Cutting { pieces, sheet, names, found, .. }: Cutting) {
    if sheet.text.contains("</") {
        return;
    }
    let rule = |text: &str| {
        let (name, length) = heads::angled(text)?;
        (length == text.len() && names.rules.contains(&name) && !names.is_rule(&name))
            .then_some(Kind::Angled(name))
    };
    *pieces = open_quotes(pieces, sheet, found, rule);
}

pub(super) const QUOTED_TOKENS: Habit = Habit {
    stage: Stage::Pieces(open_around_tokens),
    message: once(
        "read as terminals, here and below: the quotes around a token",
        "if the spaces are part of a text, write each as \\x20",
    ),
    example: example("S -> id | ' id '", "S -> id | \"'\" id \"'\""),
};

/// In `' id '` the quotes are terminals around a token, if the file has that token bare too and seldom
/// quotes a text.
fn open_around_tokens(Cutting { pieces, sheet, quoting, found, .. }: Cutting) {
    if quoting.has_texts() {
        return;
    }
    let words = pieces.iter().filter(|piece| matches!(piece.kind, Kind::Word(_)));
    let bare: FxHashSet<_> = words.filter_map(Piece::name).collect();
    let token = |text: &str| {
        let word = text.strip_prefix(' ')?.strip_suffix(' ')?;
        bare.contains(word).then(|| Kind::Word(word.into()))
    };
    *pieces = open_quotes(pieces, sheet, found, token);
}

/// Makes three pieces of each text in quotes that `symbol` gives a kind for: a quote, the symbol and a quote.
fn open_quotes(
    pieces: &[Piece],
    sheet: &Sheet,
    found: &mut Found,
    symbol: impl Fn(&str) -> Option<Kind>,
) -> Vec<Piece> {
    let mut opened = Vec::new();
    for piece in pieces {
        if let Kind::Quoted(text) = &piece.kind
            && let Some((quote, inner)) = inside(piece.span, sheet)
            && let Some(kind) = symbol(text)
        {
            found.at(piece.span);
            let mark = |span| Piece { kind: Kind::Quoted(quote.into()), span };
            opened.extend([
                mark(Span::new(piece.span.start, inner.start)),
                Piece { kind, span: sheet.trim(inner) },
                mark(Span::new(inner.end, piece.span.end)),
            ]);
        } else {
            opened.push(piece.clone());
        }
    }
    opened
}

pub(super) const DESCRIBED_TEXTS: Habit = Habit {
    stage: Stage::Pieces(match_described_texts),
    message: once(
        "read as any text between such quotes, here and below: a description",
        "to allow less, write a pattern between slashes",
    ),
    example: example("S -> print \"{printable characters}\"", "S -> print /\"[^\"\\n]*\"/"),
};

/// `"{printable characters}"` is any text between such quotes.
fn match_described_texts(Cutting { pieces, sheet, names, found, .. }: Cutting) {
    for piece in pieces {
        if let Kind::Quoted(text) = &piece.kind
            && let Some((quote, _)) = inside(piece.span, sheet)
            && is_described(text, names)
        {
            found.at(piece.span);
            piece.kind = Kind::Regex(format!("{quote}[^{quote}\\n]*{quote}"));
        }
    }
}

pub(super) const QUOTES_AS_TERMINALS: Habit = Habit {
    stage: Stage::Pieces(tell_of_quote_terminals),
    message: once(
        "read as a terminal, here and below: a quote with spaces around it",
        "if it opens a text, close each one on its line",
    ),
    example: example(
        "S -> \" a \" | \" b \" | \" T\nT -> c",
        "S -> '\"' a '\"' | '\"' b '\"' | '\"' T\nT -> c",
    ),
};

/// Tells of the quotes that were cut as signs, because none of them opens a text.
fn tell_of_quote_terminals(Cutting { pieces, quoting, found, .. }: Cutting) {
    let quotes = pieces.iter().filter(|piece| matches!(piece.sign(), Some('"' | '\'')));
    quotes.filter(|_| quoting.is_literal()).for_each(|quote| found.at(quote.span));
}

pub(super) const PADDED_QUOTES: Habit = Habit {
    stage: Stage::Pieces(trim_quoted),
    message: once(
        "passed over, here and below: a space inside the quotes",
        "if it is part of the terminal, use straight quotes",
    ),
    example: example("S -> a “<= ” b", "S -> a \"<=\" b"),
};

/// A word processor's quotes often have a space inside, as in `“<= ”`.
fn trim_quoted(Cutting { pieces, sheet, found, .. }: Cutting) {
    for Piece { kind, span } in pieces {
        if let Kind::Quoted(text) = kind
            && sheet.get(*span).starts_with(['“', '”', '‘', '’'])
            && (1..text.len()).contains(&text.trim().len())
        {
            *text = text.trim().into();
            found.at(*span);
        }
    }
}
