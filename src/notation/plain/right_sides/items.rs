//! Parses a right side's pieces into alternatives, with EBNF's groups and repetitions as a tree.

use std::ops::{Range, RangeInclusive};

use super::runs;
use crate::limits;
use crate::notation::plain::model::brackets;
use crate::notation::plain::model::pieces::{Kind, Names, Piece, all_touch};
use crate::notation::plain::model::reading::Operators;
use crate::notation::plain::model::sides::RawRule;
use crate::notation::syntax::{Alternative, Atom, Item, Rank, Repeat, Rule, deeper, too_many};
use crate::source::{Diagnostic, Span};

/// The most counts that `item{1,8}` may allow.
const MOST_OPTIONS: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Notation {
    pub operators: Operators,
    pub unspaced: bool,
    pub commas: Commas,
    /// The file has `item+,` several times, though its terminals have no quotes.
    pub has_separators: bool,
    /// A sign that EBNF lacks is a terminal.
    pub is_lenient: bool,
    /// `[ else stmt ]` is an option, whatever other brackets are.
    pub else_is_optional: bool,
    /// A star before an operand repeats it, as in `*item`.
    pub repeats_by_prefix: bool,
    /// `?item` is an option.
    pub opts_by_prefix: bool,
}

/// What a bare comma is in full EBNF.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Commas {
    /// A comma only joins two symbols, as ISO's does.
    Join,
    /// A comma joins two symbols, but is a terminal where nothing comes before it, as in `( , item )*`.
    JoinBetween,
    Terminals,
}

/// What keeps a right side from being EBNF.
#[derive(Clone)]
pub(crate) struct Fault {
    pub error: Diagnostic,
    /// The bracket that lacks a partner, if that is it.
    pub bracket: Option<char>,
}

impl Fault {
    /// The error as a warning, which says what a lenient reading makes of it.
    pub fn forgiven(&self) -> Diagnostic {
        let Diagnostic { message, span, help } = self.error.clone();
        let outcome = match self.bracket {
            Some('(' | '[' | '{') => "so it is closed as late as can be",
            Some(_) => "so it is passed over",
            None => "so its signs are read as terminals",
        };
        Diagnostic { message: format!("{message}, {outcome}"), span, help }
    }
}

impl From<Diagnostic> for Fault {
    fn from(error: Diagnostic) -> Self {
        Self { error, bracket: None }
    }
}

pub(super) fn parse(
    rule: &RawRule,
    pieces: Vec<Piece>,
    notation: Notation,
    names: &Names,
) -> Result<Rule, Fault> {
    let pieces = if notation.unspaced { runs::spell_out(pieces, names) } else { pieces };
    let parser = Parser { partners: brackets::partners(&pieces), pieces, notation, names };
    let alternatives = parser.alternatives(0..parser.pieces.len(), rule.span, 0)?;
    Ok(Rule { name: rule.name.clone(), span: rule.span, alternatives })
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
        range: Range<usize>,
        owner: Span,
        depth: usize,
    ) -> Result<Vec<Alternative>, Fault> {
        let mut alternatives = Vec::new();
        let mut current = Alternative::new(Vec::new(), owner);
        let mut at = range.start;
        let all = self.notation.operators == Operators::All;
        while at < range.end {
            let piece = &self.pieces[at];
            let postfix = match self.notation.operators {
                Operators::None => false,
                Operators::All => matches!(piece.sign(), Some('*' | '+' | '?')),
                Operators::Postfix | Operators::Brackets => brackets::is_postfix(&self.pieces, at),
            };
            let ends_alternative = at + 1 == range.end || self.pieces[at + 1].kind == Kind::Bar;
            let joins = match self.notation.commas {
                Commas::JoinBetween => !current.items.is_empty(),
                Commas::Join => !current.items.is_empty() || !ends_alternative,
                // A comma between a group and a repetition is a slip into ISO's notation.
                Commas::Terminals => {
                    let is_sign =
                        |at: usize, sign| self.pieces.get(at).and_then(Piece::sign) == Some(sign);
                    at > 0 && is_sign(at - 1, ')') && is_sign(at + 1, '{')
                }
            };
            let mut last = at;
            if piece.kind == Kind::Bar {
                let next = Alternative::new(Vec::new(), piece.span);
                alternatives.push(std::mem::replace(&mut current, next));
            } else if let Kind::Precedence(name) = &piece.kind {
                current.precedence = Some(Rank::Of((name.clone(), piece.span)));
            } else if let Some((star, repeat)) = self.prefix(at, range.end) {
                last = self.partners[star + 1].unwrap_or(star + 1).clamp(star + 1, range.end - 1);
                let span = piece.span.to(self.pieces[last].span);
                let inner = self.alternatives(star + 1..last + 1, span, deeper(depth, span)?)?;
                current.items.push(Item::Group(inner, repeat, span));
            } else if let Some((separator, item)) = self.gathered(at, range.end) {
                last = at + 3;
                current.items.extend(separated(
                    item,
                    separator,
                    piece.span.to(self.pieces[last].span),
                ));
            } else if let Some(count) = self.times(at, range.end) {
                let atom;
                (atom, last) = self.atom(at + 2, range.end);
                current
                    .items
                    .extend(counted(Item::Atom(atom, self.pieces[last].span), count..=count));
            } else if let Some((close, counts)) = self.counts(at)
                && let Some(operand) = current.items.pop_if(|last| is_flat(last))
            {
                last = close;
                current.items.extend(counted(operand, counts));
            } else if let Some((close, repeat)) = self.group(at).filter(|g| g.0 < range.end) {
                last = close;
                let span = piece.span.to(self.pieces[close].span);
                let inner = self.alternatives(at + 1..close, span, deeper(depth, span)?)?;
                current.items.push(Item::Group(inner, repeat, span));
            } else if let Some(operand) = current.items.pop_if(|_| postfix) {
                let comma =
                    self.pieces[..range.end].get(at + 1).filter(|next| self.is_separator(at, next));
                last += usize::from(comma.is_some());
                current.items.extend(match comma {
                    Some(comma) => {
                        let span = operand.span().to(comma.span);
                        let sign = Atom::Quoted(comma.sign().into_iter().collect());
                        separated(operand, Item::Atom(sign, comma.span), span).into()
                    }
                    None => vec![repeated(operand, piece)],
                });
            } else if let Some(name) = self.names.optional_rule(piece) {
                let atom = if self.names.is_rule(name) { Atom::Rule } else { Atom::Bare };
                let rule = Item::Atom(atom(name.into()), piece.span);
                let only = Alternative::new(vec![rule], piece.span);
                current.items.push(Item::Group(vec![only], Repeat::Optional, piece.span));
            } else if !(all && joins && piece.sign() == Some(',')) {
                if all && !self.notation.is_lenient {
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
                )
                .into());
            }
            at = last + 1;
        }
        alternatives.push(current);
        Ok(alternatives)
    }

    /// The sign and the meaning of a `*`, `1*` or `?` that is glued to the operand after it.
    fn prefix(&self, at: usize, end: usize) -> Option<(usize, Repeat)> {
        let is_one = self.pieces[at].name() == Some("1");
        let star = at + usize::from(is_one);
        let [sign, operand, ..] = &self.pieces[star..end] else { return None };
        let is_apart = self.pieces[..at]
            .last()
            .is_none_or(|before| !before.ends_operand() || !before.touches(&self.pieces[at]));
        let repeat = match sign.sign()? {
            '*' if self.notation.repeats_by_prefix && is_one => Repeat::AtLeastOnce,
            '*' if self.notation.repeats_by_prefix => Repeat::Any,
            '?' if self.notation.opts_by_prefix && !is_one => Repeat::Optional,
            _ => return None,
        };
        let is_it = is_apart
            && sign.touches(operand)
            && (operand.is_symbol() || matches!(operand.sign(), Some('(' | '[')));
        is_it.then_some((star, repeat))
    }

    /// The separator and the item of `','.item+`.
    fn gathered(&self, at: usize, end: usize) -> Option<(Item, Item)> {
        let [separator, dot, item, plus, ..] = &self.pieces[at..end] else { return None };
        let is_it = self.notation.operators == Operators::All
            && matches!(separator.kind, Kind::Quoted(_))
            && (dot.sign(), plus.sign()) == (Some('.'), Some('+'))
            && item.name().is_some()
            && all_touch(&self.pieces[at..at + 4]);
        let symbol = |at: usize| Item::Atom(self.atom(at, end).0, self.pieces[at].span);
        is_it.then(|| (symbol(at), symbol(at + 2)))
    }

    /// The number at `at`, if it says how often a symbol stands, as in ISO's `4 * digit`.
    fn times(&self, at: usize, end: usize) -> Option<usize> {
        let [number, star, symbol, ..] = &self.pieces[at..end] else { return None };
        let is_it = self.notation.operators == Operators::All
            && star.sign() == Some('*')
            && symbol.is_symbol();
        number.name()?.parse().ok().filter(|count| is_it && (2..=MOST_COPIES).contains(count))
    }

    /// The closing brace and the bounds of the `{2}` or `{1,3}` that is glued to an operand at `at`.
    fn counts(&self, at: usize) -> Option<(usize, RangeInclusive<usize>)> {
        let (before, open) = (self.pieces[..at].last()?, &self.pieces[at]);
        let is_glued = open.sign() == Some('{') && before.ends_operand() && before.touches(open);
        let close =
            self.partners[at].filter(|_| is_glued && self.notation.operators == Operators::All)?;
        let number = |piece: &Piece| {
            piece.name()?.parse().ok().filter(|&count: &usize| count <= MOST_COPIES)
        };
        let counts = match &self.pieces[at + 1..close] {
            [only] => number(only)?..=number(only)?,
            [low, comma, high] if comma.sign() == Some(',') => number(low)?..=number(high)?,
            _ => return None,
        };
        (1..=MOST_OPTIONS).contains(&counts.clone().count()).then_some((close, counts))
    }

    /// In `item+,` the comma stands between the items.
    fn is_separator(&self, at: usize, next: &Piece) -> bool {
        let sign = &self.pieces[at];
        let is_last = self.pieces.get(at + 2).is_none_or(|after| after.kind == Kind::Bar);
        let parts = match (self.notation.operators, next.sign()) {
            (Operators::All, Some(',')) => self.notation.commas == Commas::Terminals,
            (_, Some(',')) => self.notation.has_separators,
            (_, Some(';')) => self.notation.has_separators && !is_last,
            _ => false,
        };
        sign.sign() == Some('+')
            && parts
            && sign.touches(next)
            // A copy of a group within a copy would double the work at each level.
            && matches!(self.pieces[..at], [.., ref last] if last.is_symbol() || self.holds_one(at - 1))
    }

    /// Whether the bracket at `close` has one piece before it and its partner.
    fn holds_one(&self, close: usize) -> bool {
        self.partners[close].is_some_and(|open| open + 2 == close)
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
            _ if self.notation.else_is_optional && brackets::is_else(&self.pieces, open) => true,
            Operators::None => false,
            Operators::All => true,
            Operators::Brackets if repeat != Repeat::Once => close > open + 1,
            _ if repeat == Repeat::Once && self.wraps_pattern(open, close) => true,
            _ => marked || brackets::holds_choice(&self.pieces, &self.partners, open, close),
        };
        // `{ x }+` repeats at least once: the sign replaces the brackets' own meaning.
        is_group.then_some((close, if marked { Repeat::Once } else { repeat }))
    }

    /// In `([0-9]+)` the parentheses are the pattern's own, and in `f([0-9]+)` those of a call.
    fn wraps_pattern(&self, open: usize, close: usize) -> bool {
        let is_call = matches!(&self.pieces[..=open], [.., name, open] if name.is_symbol() && name.touches(open));
        matches!(&self.pieces[open..=close], [open, inner, _] if matches!(inner.kind, Kind::Regex(_)) && open.touches(inner) && !is_call)
    }

    /// In full EBNF a bare sign is an operator, so one that we lack must not pass as a terminal.
    fn refuse_unsupported(&self, at: usize, before: &[Item]) -> Result<(), Fault> {
        let piece = &self.pieces[at];
        let next = self.pieces.get(at + 1);
        let has_operand = next.is_some_and(|next| next.is_symbol() || next.sign() == Some('('));
        let is_bracket = |sign: char| "([{}])".contains(sign);
        if piece.sign().is_some_and(is_bracket)
            && let Some(quote) = self.open_quote(at)
        {
            let help = "add the other one; the quote itself is written '\"'";
            return Err(Diagnostic::new(quote, "this quote is not closed where it should be")
                .help(help)
                .into());
        }
        let (message, help) = match piece.sign() {
            Some(bracket @ ('(' | '[' | '{' | ')' | ']' | '}')) => (
                format!("this {bracket} has no partner"),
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
            _ => return Ok(()),
        };
        let bracket = piece.sign().filter(|&sign| is_bracket(sign));
        Err(Fault { error: Diagnostic::new(piece.span, message).help(help), bracket })
    }

    /// Where a quote was likely left open, if the piece at `at` has one glued to it.
    fn open_quote(&self, at: usize) -> Option<Span> {
        let is_quote = |piece: &&Piece| matches!(piece.sign(), Some('"' | '\''));
        let near = &self.pieces[at.saturating_sub(1)..self.pieces.len().min(at + 2)];
        let stray = near.iter().find(is_quote)?;
        let is_long = |piece: &&Piece| matches!(&piece.kind, Kind::Quoted(text) if text.len() > 1 && text.ends_with(' '));
        Some(self.pieces[..at].iter().find(is_long).unwrap_or(stray).span)
    }

    /// The symbol that starts at `at`, and the index of its last piece.
    fn atom(&self, at: usize, end: usize) -> (Atom, usize) {
        let sign = match &self.pieces[at].kind {
            Kind::Word(name) if self.names.is_rule(name) => return (Atom::Rule(name.clone()), at),
            Kind::Angled(name) if self.names.rules.contains(name) => {
                return (Atom::Rule(name.clone()), at);
            }
            Kind::Angled(name) => return (Atom::Bare(format!("<{name}>")), at),
            Kind::Word(name) | Kind::Special(name) => return (Atom::Bare(name.clone()), at),
            Kind::Quoted(text) => return (Atom::Quoted(text.clone()), at),
            Kind::Regex(regex) => return (Atom::Regex(regex.clone()), at),
            Kind::Sign(sign) => *sign,
            Kind::Bar | Kind::Precedence(_) => '|',
        };
        let glued = |at: usize| {
            let next =
                self.pieces[..end].get(at + 1).filter(|next| self.pieces[at].touches(next))?;
            // With no spaces to go by, only the commonest operators are one terminal.
            let is_usual = matches!(
                (self.pieces[at].sign(), next.sign()),
                (Some(':' | '<' | '>' | '=' | '!'), Some('='))
            );
            (is_usual || !self.notation.unspaced).then_some(next)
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

/// The greatest count in `item{8}`.
const MOST_COPIES: usize = 32;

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

/// A few symbols with no group among them, so that copies are not copied again.
fn is_flat(item: &Item) -> bool {
    let Item::Group(inner, ..) = item else { return true };
    let mut items = inner.iter().flat_map(|alternative| &alternative.items);
    inner.len() <= MOST_COPIES
        && items.clone().count() <= MOST_COPIES
        && items.all(|item| item.atom().is_some())
}

/// The copies that must be there, and then the others, each as an option within the one before.
fn counted(item: Item, counts: RangeInclusive<usize>) -> impl Iterator<Item = Item> {
    let (span, (least, most)) = (item.span(), counts.into_inner());
    let more = (least..most).fold(None, |inner, _| {
        let items = [item.clone()].into_iter().chain(inner).collect();
        Some(Item::Group(vec![Alternative::new(items, span)], Repeat::Optional, span))
    });
    std::iter::repeat_n(item, least).chain(more)
}

/// `item { "," item }`.
fn separated(item: Item, separator: Item, span: Span) -> [Item; 2] {
    let more = vec![separator, item.clone()];
    [item, Item::Group(vec![Alternative::new(more, span)], Repeat::Any, span)]
}
