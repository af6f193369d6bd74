//! What the signs on a file's right sides say of its being EBNF.

use super::brackets::{holds_choice, is_postfix, partners};
use super::pieces::{Kind, Piece};
use super::reading::Operators;
use crate::source::Span;

/// Whether the braces at `open` and `close` are those of `x { , x }`, `x { op x }` or `{ x ; } x`.
fn is_list(pieces: &[Piece], open: usize, close: usize) -> bool {
    let is_like = |outer: Option<&Piece>, inner: &Piece| {
        outer.is_some_and(|outer| outer.is_symbol() && outer.kind == inner.kind)
    };
    let (before, after) = (pieces[..open].last(), pieces.get(close + 1));
    pieces[open].sign() == Some('{')
        && match &pieces[open + 1..close] {
            [first, last] if first.is_symbol() => {
                is_like(before, last) || (is_like(after, first) && !last.is_symbol())
            }
            [first, .., last] => !first.is_symbol() && is_like(before, last),
            _ => false,
        }
}

/// Whether the sign at `at` has the operands that its opposite has nearby, as in `F / T | F* T`.
fn has_twin(pieces: &[Piece], at: usize) -> bool {
    let [left, sign, right, ..] = &pieces[at - 1..] else { return false };
    let opposite = if sign.sign() == Some('*') { '/' } else { '-' };
    let near = &pieces[at.saturating_sub(12)..pieces.len().min(at + 12)];
    near.windows(3).any(|pieces| {
        pieces[1].sign() == Some(opposite)
            && right.is_symbol()
            && (&pieces[0].kind, &pieces[2].kind) == (&left.kind, &right.kind)
    })
}

fn is_bracket_name(word: &str) -> bool {
    let letters = || word.chars().filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_lowercase());
    ["lpar", "leftpar", "openpar", "openingpar", "opar", "lbr", "openbr"]
        .iter()
        .any(|start| letters().take(start.len()).eq(start.chars()))
}

fn is_closer(piece: &Piece) -> bool {
    matches!(&piece.kind, Kind::Word(word) | Kind::Quoted(word)
        if ["fi", "endif", "end if", "end_if"].iter().any(|closer| closer.eq_ignore_ascii_case(word)))
}

#[derive(Default)]
pub(crate) struct Evidence {
    postfix: Option<Span>,
    /// A bar within brackets, or the list idiom `x { , x }`.
    grouping: Option<Span>,
    /// The brackets that show grouping are square or curly ones.
    groups_by_brackets: bool,
    /// Parentheses with a star or a plus after them.
    starred_groups: usize,
    /// Some braces hold a bar or a list.
    groups_by_braces: bool,
    /// How many pairs of braces have no postfix sign, and how many have one.
    braces: [usize; 2],
    /// How many pairs of square brackets have no question mark, and how many have one.
    squares: [usize; 2],
    /// Postfix signs mark repetitions, and options.
    marks: [bool; 2],
    /// The first bare `[` or `{` that is closed.
    pub brackets: Option<Span>,
    pairs: usize,
    quoted_words: usize,
    quoted_signs: usize,
    /// Bare signs that EBNF has no use for.
    bare_signs: usize,
    /// A `+` and a `-` stand free between symbols, as only terminals do.
    infix: [bool; 2],
    /// A terminal has a name for an opening bracket, so that a bare one is no terminal.
    names_bracket: bool,
    /// The language ends an `if` with a word, so that it needs no braces for that.
    pub closes_by_words: bool,
    /// Some sign has a space before it, and can only be a postfix one.
    pub has_loose_postfix: bool,
    /// A postfix sign with a space before it comes after parentheses, and ends its alternative.
    marks_group: bool,
    /// Stars that are glued to the operand after them alone.
    prefixes: usize,
    /// Question marks that are so.
    early_options: usize,
    /// Postfix signs that have a space before them, and nothing after them in their alternative or group.
    loose_ends: usize,
    commas: usize,
    /// Pairs of symbols with no comma between them.
    juxtaposed: usize,
}

impl Evidence {
    pub fn gather(bodies: &[Vec<Piece>]) -> Self {
        let mut evidence = Self::default();
        for pieces in bodies {
            let partners = partners(pieces);
            for (at, piece) in pieces.iter().enumerate() {
                let before = at.checked_sub(1).map(|at| &pieces[at]);
                let after_symbol = before.is_some_and(Piece::is_symbol);
                evidence.juxtaposed += usize::from(piece.is_symbol() && after_symbol);
                let is_free = after_symbol
                    && before.is_some_and(|before| !before.touches(piece))
                    && pieces
                        .get(at + 1)
                        .is_some_and(|next| matches!(next.kind, Kind::Word(_) | Kind::Angled(_)));
                let next = pieces.get(at + 1);
                if matches!(piece.sign(), Some('*' | '+' | '?'))
                    && before.is_some_and(|other| other.ends_operand() && !other.touches(piece))
                {
                    evidence.has_loose_postfix |=
                        !(after_symbol && next.is_some_and(Piece::is_symbol));
                    evidence.loose_ends +=
                        usize::from(after_symbol && next.is_none_or(Piece::ends_alternative));
                    evidence.marks_group |= before.and_then(Piece::sign) == Some(')')
                        && next.is_none_or(|next| next.kind == Kind::Bar);
                }
                for (seen, sign) in evidence.infix.iter_mut().zip(['+', '-']) {
                    *seen |= is_free && piece.sign() == Some(sign);
                }
                evidence.closes_by_words |= is_closer(piece);
                match (&piece.kind, partners[at]) {
                    (Kind::Word(word), _) => evidence.names_bracket |= is_bracket_name(word),
                    (Kind::Quoted(text), _) if text.is_empty() || text.starts_with('|') => {}
                    (Kind::Quoted(text), _) if text.contains(char::is_alphanumeric) => {
                        evidence.quoted_words += 1
                    }
                    (Kind::Quoted(_), _) => evidence.quoted_signs += 1,
                    (Kind::Sign(open), Some(close)) if close > at => {
                        evidence.pairs += 1;
                        evidence.brackets =
                            evidence.brackets.or((*open != '(').then_some(piece.span));
                        let has_postfix = is_postfix(pieces, close + 1);
                        if has_postfix {
                            let repeats = pieces[close + 1].sign() != Some('?');
                            evidence.starred_groups += usize::from(*open == '(' && repeats);
                        }
                        evidence.braces[usize::from(has_postfix)] += usize::from(*open == '{');
                        let is_asked = has_postfix && pieces[close + 1].sign() == Some('?');
                        evidence.squares[usize::from(is_asked)] +=
                            usize::from(*open == '[' && (is_asked || !has_postfix));
                        // Brackets that are glued to a name may be an index that repeats.
                        let is_repeated = *open != '('
                            && close > at + 2
                            && has_postfix
                            && !before
                                .is_some_and(|other| other.is_symbol() && other.touches(piece));
                        if is_repeated
                            || is_list(pieces, at, close)
                            || holds_choice(pieces, &partners, at, close)
                        {
                            evidence.grouping.get_or_insert(piece.span.to(pieces[close].span));
                            evidence.groups_by_brackets |= *open != '(';
                            evidence.groups_by_braces |= *open == '{';
                        }
                    }
                    (Kind::Sign(_), Some(_)) => {}
                    (Kind::Sign(_), _) if is_postfix(pieces, at) && !has_twin(pieces, at) => {
                        evidence.postfix.get_or_insert(pieces[at - 1].span.to(piece.span));
                        evidence.marks[usize::from(piece.sign() == Some('?'))] = true;
                    }
                    (Kind::Sign(sign @ ('*' | '?')), _)
                        if next.is_some_and(|next| {
                            piece.touches(next) && (next.is_symbol() || next.sign() == Some('('))
                        }) && !before
                            .is_some_and(|other| other.is_symbol() && other.touches(piece)) =>
                    {
                        evidence.prefixes += usize::from(*sign == '*');
                        evidence.early_options += usize::from(*sign == '?');
                        evidence.bare_signs += 1;
                    }
                    (Kind::Sign('*' | '+' | '?'), _)
                        if before.and_then(Piece::sign) == Some(')') => {}
                    (Kind::Sign(','), _) if before.is_some_and(Piece::ends_operand) => {
                        evidence.commas += 1
                    }
                    (Kind::Sign('.'), _) if before.and_then(Piece::sign) == Some('.') => {}
                    (Kind::Sign(_), _) => evidence.bare_signs += 1,
                    _ => {}
                }
            }
        }
        evidence
    }

    pub fn telling(&self) -> Option<Span> {
        self.grouping.or(self.postfix)
    }

    /// The file repeats by stars, and nothing shows that it does so by braces too.
    pub fn spares_braces(&self) -> bool {
        self.starred_groups > 1 && !self.groups_by_braces && 4 * self.braces[1] <= self.braces[0]
    }

    /// Most braces only group, and leave it to a sign after them to repeat.
    pub fn marks_braces(&self) -> bool {
        self.braces[1] > self.braces[0]
    }

    /// Many square brackets have a question mark, so they make no option without.
    pub fn marks_squares(&self) -> bool {
        self.squares[1] > 2 && 2 * self.squares[1] >= self.squares[0]
    }

    /// Both question marks and other postfix signs are glued to their operands.
    pub fn marks_options(&self) -> bool {
        self.marks == [true; 2]
    }

    pub fn has_glued_postfix(&self) -> bool {
        self.postfix.is_some()
    }

    /// Quoted signs outnumber the bare ones that EBNF has no use for, so the others are operators.
    pub fn leaves_signs_to_ebnf(&self) -> bool {
        self.quoted_signs > self.bare_signs || (self.quoted_words > 0 && self.bare_signs == 0)
    }

    /// A pair or two of brackets is all that there is of EBNF.
    pub fn is_slight(&self) -> bool {
        self.pairs < 3 && self.telling().is_none()
    }

    /// Several stars stand before their operands, and none after.
    pub fn has_prefixes(&self) -> bool {
        self.prefixes > 1 && self.postfix.is_none()
    }

    /// Several question marks stand before their operands, and none after.
    pub fn has_early_options(&self) -> bool {
        self.early_options > 1 && !self.marks[1]
    }

    /// Many symbols have commas between them, and few have none.
    pub fn joins_by_commas(&self) -> bool {
        self.commas > 4 && self.commas > 2 * self.juxtaposed + self.bare_signs
    }

    /// Symbols are seldom joined by commas, so those are terminals.
    pub fn has_few_commas(&self) -> bool {
        4 * self.commas < self.juxtaposed
    }

    /// Brackets have names or words have quotes, and hardly a sign stands for itself.
    pub fn has_few_bare_signs(&self) -> bool {
        (self.names_bracket || self.quoted_words > 1) && self.is_few(self.bare_signs)
    }

    fn is_few(&self, signs: usize) -> bool {
        signs < 3 || 8 * signs < self.juxtaposed
    }

    pub fn quotes_any_word(&self) -> bool {
        self.quoted_words > 0
    }

    pub fn quotes_any_sign(&self) -> bool {
        self.quoted_signs > 0
    }

    pub fn has_quoted_signs(&self) -> bool {
        self.quoted_signs > self.bare_signs
    }

    /// The operators that files with this evidence usually mean.
    pub fn customary(&self, unspaced: bool, iso_layout: bool) -> Operators {
        // ISO EBNF puts a comma between any two symbols.
        let is_iso = (self.commas > 0 && self.juxtaposed + self.bare_signs == 0)
            || (self.commas > 2 * self.juxtaposed + self.bare_signs && self.grouping.is_some())
            || (self.joins_by_commas() && self.brackets.is_some());
        let has_operators = self.brackets.is_some()
            || self.telling().is_some()
            || self.commas > self.juxtaposed
            || self.has_prefixes()
            || self.has_early_options()
            || self.marks_group;
        match () {
            _ if self.leaves_signs_to_ebnf() && has_operators && self.infix == [true; 2] => {
                Operators::Brackets
            }
            _ if self.leaves_signs_to_ebnf() && has_operators => Operators::All,
            _ if self.names_bracket
                && (self.bare_signs + self.commas == 0 && has_operators
                    || self.is_few(self.bare_signs + self.commas) && self.telling().is_some()) =>
            {
                Operators::All
            }
            _ if self.names_bracket
                && (1..=self.loose_ends).contains(&(self.bare_signs + self.commas)) =>
            {
                Operators::All
            }
            _ if is_iso && iso_layout && !unspaced => Operators::All,
            _ if unspaced => Operators::None,
            _ if self.marks_options() && !self.groups_by_brackets => Operators::Postfix,
            _ if self.grouping.is_some() => Operators::Brackets,
            _ if self.postfix.is_some() => Operators::Postfix,
            _ => Operators::None,
        }
    }
}
