//! Parses a right side's pieces into alternatives, with EBNF's groups and repetitions as a tree.

use super::layout::RawRule;
use super::pieces::{Kind, Names, Piece};
use super::reading::Operators;
use super::{brackets, epsilon};
use crate::limits;
use crate::notation::syntax::{Alternative, Atom, Item, Rank, Repeat, Rule, deeper, too_many};
use crate::source::{Diagnostic, Span};

/// Words that stay whole even where symbols are written without spaces.
const WHOLE_WORDS: &[&str] = &[
    "epsilon", "lambda", "number", "ident", "false", "while", "begin", "empty", "float", "then",
    "else", "true", "eps", "num", "int", "and", "not", "end", "id", "if", "do", "or",
];

pub(super) const UNPAIRED: &str = "has no partner";

#[derive(Clone, Copy)]
pub(super) struct Notation {
    pub operators: Operators,
    pub unspaced: bool,
}

pub(super) fn parse(
    rule: &RawRule,
    pieces: Vec<Piece>,
    notation: Notation,
    names: &Names,
) -> Result<Rule, Diagnostic> {
    let pieces = if notation.unspaced { spell_out(pieces, names) } else { pieces };
    let parser = Parser { partners: brackets::partners(&pieces), pieces, notation, names };
    let alternatives = parser.alternatives(0..parser.pieces.len(), rule.span, 0)?;
    Ok(Rule { name: rule.name.clone(), span: rule.span, alternatives })
}

/// Splits each word into rule names, known words and single characters.
fn spell_out(pieces: Vec<Piece>, names: &Names) -> Vec<Piece> {
    let mut spelled = Vec::new();
    for piece in pieces {
        let word = match &piece.kind {
            Kind::Word(word) if !names.is_token(word) && !epsilon::is_candidate(word) => word,
            _ => {
                spelled.push(piece);
                continue;
            }
        };
        let mut rest = word.as_str();
        while let Some(first) = rest.chars().next() {
            let ends =
                || rest.char_indices().skip(1).map(|(at, _)| at).chain([rest.len()]).take(32);
            let defined = ends().filter(|&end| names.is_defined(&rest[..end])).last();
            let lower_case = rest.len() - rest.trim_start_matches(char::is_lowercase).len();
            let starts_run = !word[..word.len() - rest.len()].ends_with(char::is_lowercase);
            let whole =
                (starts_run && WHOLE_WORDS.contains(&&rest[..lower_case])).then_some(lower_case);
            let primed = rest.len() - rest[first.len_utf8()..].trim_start_matches('\'').len();
            let length = defined.filter(|&end| end >= primed).or(whole).unwrap_or(primed);
            // A prime may be longer in the file than in the name, so parts keep the word's span
            // unless the two agree.
            let start = piece.span.end - rest.len().min(piece.span.range().len());
            let exact = piece.span.range().len() == word.len();
            let span = if exact { Span::new(start, start + length) } else { piece.span };
            spelled.push(Piece { kind: Kind::Word(rest[..length].into()), span });
            rest = &rest[length..];
        }
    }
    spelled
}

struct Parser<'a> {
    pieces: Vec<Piece>,
    partners: Vec<Option<usize>>,
    notation: Notation,
    names: &'a Names,
}

impl Parser<'_> {
    /// Parses the pieces in `range`. An empty first alternative is placed at `owner`.
    fn alternatives(
        &self,
        range: std::ops::Range<usize>,
        owner: Span,
        depth: usize,
    ) -> Result<Vec<Alternative>, Diagnostic> {
        let mut alternatives = Vec::new();
        let mut current = Alternative::new(Vec::new(), owner);
        let mut at = range.start;
        let all = self.notation.operators == Operators::All;
        while at < range.end {
            let piece = &self.pieces[at];
            let postfix = match self.notation.operators {
                Operators::None => false,
                Operators::All => matches!(piece.sign(), Some('*' | '∗' | '+' | '?')),
                Operators::Postfix | Operators::Brackets => brackets::is_postfix(&self.pieces, at),
            };
            let mut last = at;
            if piece.kind == Kind::Bar {
                let next = Alternative::new(Vec::new(), piece.span);
                alternatives.push(std::mem::replace(&mut current, next));
            } else if let Kind::Precedence(name) = &piece.kind {
                current.precedence = Some(Rank::Of((name.clone(), piece.span)));
            } else if let Some((close, repeat)) = self.group(at).filter(|g| g.0 < range.end) {
                last = close;
                let span = piece.span.to(self.pieces[close].span);
                let inner = self.alternatives(at + 1..close, span, deeper(depth, span)?)?;
                current.items.push(Item::Group(inner, repeat, span));
            } else if let Some(operand) = current.items.pop_if(|_| postfix) {
                current.items.push(repeated(operand, piece));
            } else if all && piece.sign() == Some(',') {
                // ISO EBNF's comma only joins.
            } else {
                if all {
                    self.refuse_unsupported(at, &current.items)?;
                }
                let atom;
                (atom, last) = self.atom(at, range.end);
                current.items.push(Item::Atom(atom, piece.span.to(self.pieces[last].span)));
            }
            if let (Some(first), Some(last)) = (current.items.first(), current.items.last()) {
                current.span = first.span().to(last.span());
            }
            if current.items.len() > limits::PRODUCTION_SYMBOLS {
                return Err(too_many(
                    piece.span,
                    limits::PRODUCTION_SYMBOLS,
                    "symbols in a production",
                ));
            }
            at = last + 1;
        }
        alternatives.push(current);
        Ok(alternatives)
    }

    /// The closing bracket and the meaning of the group that opens at `open`, if one does.
    fn group(&self, open: usize) -> Option<(usize, Repeat)> {
        let close = self.partners[open].filter(|&close| close > open)?;
        let repeat = match self.pieces[open].sign()? {
            '{' => Repeat::Any,
            '[' => Repeat::Optional,
            _ => Repeat::Once,
        };
        let marked = brackets::is_postfix(&self.pieces, close + 1);
        let is_group = match self.notation.operators {
            Operators::None => false,
            Operators::All => true,
            Operators::Brackets if repeat != Repeat::Once => close > open + 1,
            _ => marked || brackets::holds_choice(&self.pieces, &self.partners, open, close),
        };
        // `{ x }+` repeats at least once: the sign replaces the brackets' own meaning.
        is_group.then_some((close, if marked { Repeat::Once } else { repeat }))
    }

    /// In full EBNF a bare sign is an operator, so one that we lack must not pass as a terminal.
    fn refuse_unsupported(&self, at: usize, before: &[Item]) -> Result<(), Diagnostic> {
        let piece = &self.pieces[at];
        let next = self.pieces.get(at + 1);
        let has_operand = next.is_some_and(|next| next.is_symbol() || next.sign() == Some('('));
        let (message, help) = match piece.sign() {
            Some(bracket @ ('(' | '[' | '{' | ')' | ']' | '}')) => (
                format!("this {bracket} {UNPAIRED}"),
                "add it, or put the bracket in quotes if it is a terminal",
            ),
            Some('-') if next.and_then(Piece::sign) == Some('>') && !before.is_empty() => (
                "a lexer command such as -> skip is not part of a grammar rule".into(),
                "write tokens as %token NAME /pattern/ and %skip /pattern/, or quote \"->\"",
            ),
            Some(sign @ ('-' | '~')) if has_operand && (sign == '~' || !before.is_empty()) => (
                format!("a context-free rule can't leave things out with {sign}"),
                "use a pattern such as /[^\"]/, or put the sign in quotes if it is a terminal",
            ),
            Some('?') if before.is_empty() && has_operand => (
                "a special sequence, ? … ?, has no meaning that can be read".into(),
                "use a pattern such as /[a-z]/ in its place",
            ),
            _ => return Ok(()),
        };
        Err(Diagnostic::new(piece.span, message).help(help))
    }

    /// The symbol that starts at `at`, and the index of its last piece.
    fn atom(&self, at: usize, end: usize) -> (Atom, usize) {
        let sign = match &self.pieces[at].kind {
            Kind::Word(name) if self.names.is_rule(name) => return (Atom::Rule(name.clone()), at),
            Kind::Angled(name) if self.names.rules.contains(name) => {
                return (Atom::Rule(name.clone()), at);
            }
            Kind::Angled(name) => return (Atom::Bare(format!("<{name}>")), at),
            Kind::Word(name) => return (Atom::Bare(name.clone()), at),
            Kind::Quoted(text) => return (Atom::Quoted(text.clone()), at),
            Kind::Regex(regex) => return (Atom::Regex(regex.clone()), at),
            Kind::Sign(sign) => *sign,
            Kind::Bar | Kind::Precedence(_) => '|',
        };
        let glued = |at: usize| {
            let joins = at + 1 < end && !self.notation.unspaced;
            self.pieces.get(at + 1).filter(|next| joins && self.pieces[at].touches(next))
        };
        // `#define` and `@end` are keywords.
        let starts_word = at == 0
            || !self.pieces[at - 1].touches(&self.pieces[at])
            || self.pieces[at - 1].kind == Kind::Bar;
        if let Some(Piece { kind: Kind::Word(word), .. }) = glued(at)
            && "#@$%\\".contains(sign)
            && starts_word
            && !self.names.is_defined(word)
        {
            return (Atom::Bare(format!("{sign}{word}")), at + 1);
        }
        // `:=` is one terminal, `);` two.
        let joins = |sign: &char| !"()[]{},;\"'（）［］｛｝，；".contains(*sign);
        let (mut text, mut last) = (String::from(sign), at);
        while let Some(next) =
            glued(last).and_then(Piece::sign).filter(|next| joins(next) && joins(&sign))
        {
            text.push(next);
            last += 1;
        }
        (Atom::Bare(text), last)
    }
}

/// `operand` under the postfix `sign`. Signs in a row are merged, so they add no depth.
fn repeated(operand: Item, sign: &Piece) -> Item {
    let span = operand.span().to(sign.span);
    let repeat = match sign.sign() {
        Some('?') => Repeat::Optional,
        Some('+') => Repeat::AtLeastOnce,
        _ => Repeat::Any,
    };
    match operand {
        Item::Group(inner, before, _) if before == Repeat::Once || before == repeat => {
            Item::Group(inner, repeat, span)
        }
        Item::Group(inner, ..) => Item::Group(inner, Repeat::Any, span),
        Item::Atom(_, at) => Item::Group(vec![Alternative::new(vec![operand], at)], repeat, span),
    }
}
