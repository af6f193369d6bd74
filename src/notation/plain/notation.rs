//! Decides, from all right sides at once, which signs are EBNF operators and whether symbols
//! are written without spaces between them.

use super::pieces::{Kind, Names, Piece, is_capital};
use super::{Findings, epsilon};
use crate::source::Span;

/// Which bare signs are operators. The others are terminals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operators {
    None,
    /// `*`, `+` and `?` glued to what they follow, and parentheses that have one or hold a bar.
    Postfix,
    /// Those, and `{ }` and `[ ]`.
    Brackets,
    /// Every bracket, postfix sign and comma.
    All,
}

/// What is settled about the notation, by directives or by an earlier stage. `None` leaves a
/// question open.
#[derive(Clone, Default)]
pub(super) struct Stated {
    pub arrow: Option<Option<String>>,
    pub terminator: Option<Option<char>>,
    pub operators: Option<Operators>,
    pub unspaced: Option<bool>,
    pub epsilon: Option<Option<String>>,
    pub comment: Option<Option<String>>,
    pub line_alternatives: Option<bool>,
    /// Which of several grammars to read, or `None` for all as one.
    pub block: Option<(Option<usize>, Span)>,
}

impl Stated {
    pub fn assume_yacc(&mut self) {
        self.terminator.get_or_insert(Some(';'));
        self.unspaced.get_or_insert(false);
        self.block.get_or_insert((None, Span::default()));
    }
}

#[derive(Clone, Copy)]
pub(super) struct Notation {
    pub operators: Operators,
    pub unspaced: bool,
}

pub(super) fn decide(
    bodies: &[Vec<Piece>],
    names: &Names,
    stated: &Stated,
    findings: &mut Findings,
) -> Notation {
    let iso_layout =
        stated.arrow == Some(Some("=".into())) && stated.terminator.flatten().is_some();
    let unspaced = stated.unspaced.unwrap_or_else(|| is_unspaced(bodies, names));
    let operators = stated.operators.unwrap_or_else(|| {
        let evidence = Evidence::gather(bodies);
        let operators = evidence.verdict(unspaced, iso_layout);
        if let Some(span) =
            evidence.telling().filter(|_| operators != Operators::None && !evidence.quotes_signs())
        {
            let help = "if its signs are terminals, add the line %ebnf off";
            findings.warn(span, "this is read as EBNF", help);
        }
        operators
    });
    findings.reading.insert(
        0,
        match operators {
            Operators::None => "BNF".into(),
            Operators::Postfix => "EBNF with only * + ? as operators".into(),
            Operators::Brackets => "EBNF with unquoted terminals".into(),
            Operators::All => "EBNF".into(),
        },
    );
    let is_bracket = |piece: &Piece| matches!(piece.sign(), Some('{' | '['));
    if matches!(operators, Operators::None | Operators::Postfix)
        && bodies.iter().flatten().any(is_bracket)
    {
        findings.read_as("brackets are terminals");
    }
    if unspaced {
        findings.read_as("no spaces between symbols");
    }
    Notation { operators, unspaced }
}

/// Every left side is one capital, and some word on a right side has them run together.
fn is_unspaced(bodies: &[Vec<Piece>], names: &Names) -> bool {
    let starts_rule = |capital: char| names.rules.iter().any(|name| name.starts_with(capital));
    let numbered = names.rules.iter().any(|name| name.ends_with(char::is_numeric));
    let is_run = |piece: &Piece| match &piece.kind {
        Kind::Word(word) if !names.is_defined(word) && !epsilon::is_candidate(word) => {
            let mut capitals = word.chars().filter(|c| c.is_uppercase()).peekable();
            // `A1` is a run only where no rule is named like that.
            let is_one_name = is_capital(word) && (numbered || !word.ends_with(char::is_numeric));
            !is_one_name && capitals.peek().is_some() && capitals.all(starts_rule)
        }
        _ => false,
    };
    !names.all_angled
        && names.rules.iter().all(|name| is_capital(name))
        && bodies.iter().flatten().any(is_run)
}

/// For each piece that is a bracket, the index of its partner.
pub(super) fn partners(pieces: &[Piece]) -> Vec<Option<usize>> {
    let mut partners = vec![None; pieces.len()];
    let mut open: Vec<(usize, char)> = Vec::new();
    for (at, piece) in pieces.iter().enumerate() {
        match piece.sign() {
            Some('(') => open.push((at, ')')),
            Some('[') => open.push((at, ']')),
            Some('{') => open.push((at, '}')),
            Some(close) => {
                if let Some((from, _)) = open.pop_if(|last| last.1 == close) {
                    (partners[from], partners[at]) = (Some(at), Some(from));
                }
            }
            None => {}
        }
    }
    partners
}

/// Whether the piece at `at` is a `*`, `+` or `?` glued to an operand on its left only.
pub(super) fn is_postfix(pieces: &[Piece], at: usize) -> bool {
    let (Some(before), Some(sign)) = (at.checked_sub(1).map(|at| &pieces[at]), pieces.get(at))
    else {
        return false;
    };
    let is_infix = pieces.get(at + 1).is_some_and(|next| {
        let closes = next.kind == Kind::Bar || matches!(next.sign(), Some(')' | ']' | '}' | ','));
        sign.touches(next) && !closes
    });
    matches!(sign.sign(), Some('*' | '+' | '?'))
        && before.ends_operand()
        && before.touches(sign)
        && !is_infix
}

/// Whether the brackets at `open` and `close` hold a bar of their own between two alternatives.
pub(super) fn holds_choice(
    pieces: &[Piece],
    partners: &[Option<usize>],
    open: usize,
    close: usize,
) -> bool {
    let mut at = open + 1;
    while at < close && pieces[at].kind != Kind::Bar {
        at = partners[at].unwrap_or(at).max(at) + 1;
    }
    at > open + 1 && at + 1 < close && pieces[close - 1].kind != Kind::Bar
}

#[derive(Default)]
struct Evidence {
    postfix: Option<Span>,
    /// A bar within brackets, or the list idiom `x { , x }`.
    grouping: Option<Span>,
    bare_brackets: bool,
    quoted_words: usize,
    quoted_signs: usize,
    /// Bare signs that EBNF has no use for.
    bare_signs: usize,
    commas: usize,
    /// Pairs of symbols with no comma between them.
    juxtaposed: usize,
}

impl Evidence {
    fn gather(bodies: &[Vec<Piece>]) -> Self {
        let mut evidence = Self::default();
        for pieces in bodies {
            let partners = partners(pieces);
            for (at, piece) in pieces.iter().enumerate() {
                let before = at.checked_sub(1).map(|at| &pieces[at]);
                let after_symbol = before.is_some_and(Piece::is_symbol);
                evidence.juxtaposed += usize::from(piece.is_symbol() && after_symbol);
                match (&piece.kind, partners[at]) {
                    (Kind::Quoted(text), _) if text.is_empty() || text.starts_with('|') => {}
                    (Kind::Quoted(text), _) if text.contains(char::is_alphanumeric) => {
                        evidence.quoted_words += 1
                    }
                    (Kind::Quoted(_), _) => evidence.quoted_signs += 1,
                    (Kind::Sign(open), Some(close)) if close > at => {
                        evidence.bare_brackets |= *open != '(';
                        let repeats = *open == '{'
                            && close > at + 2
                            && !pieces[at + 1].is_symbol()
                            && before.is_some_and(|before| {
                                before.is_symbol() && before.kind == pieces[close - 1].kind
                            });
                        if repeats || holds_choice(pieces, &partners, at, close) {
                            evidence.grouping.get_or_insert(piece.span.to(pieces[close].span));
                        }
                    }
                    (Kind::Sign(_), Some(_)) => {}
                    (Kind::Sign(_), _) if is_postfix(pieces, at) => {
                        evidence.postfix.get_or_insert(pieces[at - 1].span.to(piece.span));
                    }
                    (Kind::Sign('*' | '+' | '?'), _)
                        if before.and_then(Piece::sign) == Some(')') => {}
                    (Kind::Sign(','), _) if before.is_some_and(Piece::ends_operand) => {
                        evidence.commas += 1
                    }
                    (Kind::Sign(_), _) => evidence.bare_signs += 1,
                    _ => {}
                }
            }
        }
        evidence
    }

    fn telling(&self) -> Option<Span> {
        self.grouping.or(self.postfix)
    }

    /// Whether the file puts its terminals in quotes, so that bare signs can only be operators.
    fn quotes_signs(&self) -> bool {
        self.quoted_signs > self.bare_signs || (self.quoted_words > 0 && self.bare_signs == 0)
    }

    fn verdict(&self, unspaced: bool, iso_layout: bool) -> Operators {
        // ISO EBNF puts a comma between any two symbols.
        let is_iso = self.commas > 0 && self.juxtaposed == 0 && self.bare_signs == 0;
        let has_operators =
            self.bare_brackets || self.telling().is_some() || self.commas > self.juxtaposed;
        match () {
            _ if self.quotes_signs() && has_operators => Operators::All,
            _ if is_iso && iso_layout && !unspaced => Operators::All,
            _ if unspaced => Operators::None,
            _ if self.grouping.is_some() => Operators::Brackets,
            _ if self.postfix.is_some() => Operators::Postfix,
            _ => Operators::None,
        }
    }
}
