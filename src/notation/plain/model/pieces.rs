//! The smallest parts of a rule, and the names that a file gives a meaning to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::heads;
use super::literal::is_quote;
use super::reading::{Operators, Stated};
use crate::notation::syntax::Declared;
use crate::notation::terminals;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    Word(String),
    Angled(String),
    Quoted(String),
    Regex(String),
    /// The words between two question marks.
    Special(String),
    Sign(char),
    Bar,
    /// Yacc's `%prec NAME`, with the name.
    Precedence(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub kind: Kind,
    pub span: Span,
}

impl Piece {
    pub fn sign(&self) -> Option<char> {
        match self.kind {
            Kind::Sign(sign) => Some(sign),
            _ => None,
        }
    }

    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Word(name) | Kind::Angled(name) => Some(name),
            _ => None,
        }
    }

    pub fn is_symbol(&self) -> bool {
        !matches!(self.kind, Kind::Sign(_) | Kind::Bar | Kind::Precedence(_))
    }

    pub fn ends_operand(&self) -> bool {
        self.is_symbol() || matches!(self.sign(), Some(')' | ']' | '}'))
    }

    pub fn ends_alternative(&self) -> bool {
        self.kind == Kind::Bar || matches!(self.sign(), Some(')' | ']' | '}'))
    }

    pub fn touches(&self, next: &Piece) -> bool {
        self.span.end == next.span.start
    }
}

pub(crate) fn has_quoted(pieces: &[Piece]) -> bool {
    pieces.iter().any(|piece| matches!(piece.kind, Kind::Quoted(_)))
}

/// Whether there is no gap between any two of `pieces`.
pub(crate) fn all_touch(pieces: &[Piece]) -> bool {
    pieces.windows(2).all(|two| two[0].touches(&two[1]))
}

/// Makes one piece of each two that `join` gives a kind for, and gives their places.
pub(crate) fn join_pairs(
    pieces: &mut Vec<Piece>,
    join: impl Fn(&Piece, &Piece) -> Option<Kind>,
) -> Vec<Span> {
    let mut places = Vec::new();
    pieces.dedup_by(|second, first| {
        let Some(kind) = join(first, second) else { return false };
        *first = Piece { kind, span: first.span.to(second.span) };
        places.push(first.span);
        true
    });
    places
}

pub(crate) struct Names {
    pub rules: FxHashSet<String>,
    /// The rules whose left side has no angle brackets.
    bare: FxHashSet<String>,
    tokens: FxHashSet<String>,
    pub initials: FxHashSet<char>,
    pub all_angled: bool,
    pub all_bare: bool,
    pub all_capitals: bool,
    /// Some name ends in a digit.
    pub has_numbers: bool,
    /// The bare names of several words, by their spelling in small letters.
    phrases: FxHashMap<String, String>,
    /// Several bare names have a hyphen.
    pub has_hyphens: bool,
    /// No directive rules EBNF out.
    has_options: bool,
}

impl Names {
    /// Each of `sides` is a left side's name, with whether it is in angle brackets.
    pub fn new<'a>(
        sides: impl Iterator<Item = (&'a str, bool)> + Clone,
        declared: &Declared,
        stated: &Stated,
    ) -> Self {
        let bare: FxHashSet<String> =
            sides.clone().filter(|side| !side.1).map(|side| side.0.into()).collect();
        let rules: FxHashSet<String> = sides.map(|side| side.0.into()).collect();
        let tokens =
            declared.declarations.iter().filter_map(|token| token.name().map(String::from));
        let tokens = tokens.chain(terminals::built_in_tokens().map(String::from));
        Self {
            tokens: tokens.chain(declared.bare_tokens.clone()).collect(),
            initials: rules.iter().filter_map(|name| name.chars().next()).collect(),
            all_angled: bare.is_empty(),
            all_bare: bare.len() == rules.len(),
            all_capitals: are_capitals(&rules),
            has_numbers: rules.iter().any(|name| name.ends_with(char::is_numeric)),
            phrases: bare
                .iter()
                .filter(|name| name.contains(' '))
                .map(|name| (name.to_lowercase(), name.clone()))
                .collect(),
            has_hyphens: bare.iter().filter(|name| name.contains('-')).count() > 2,
            has_options: stated.operators != Some(Operators::None),
            bare,
            rules,
        }
    }

    /// Whether a word without brackets names a rule.
    pub fn is_rule(&self, word: &str) -> bool {
        self.bare.contains(word)
    }

    /// The longest name of several words that starts `rest`, and its length there. Three words need not
    /// have the name's case.
    pub fn phrase(&self, rest: &str) -> Option<(String, usize)> {
        let (mut end, mut found) = (heads::word_length(rest), None);
        for more in 0..if !self.phrases.is_empty() && end > 0 { heads::MORE_WORDS } else { 0 } {
            let after = rest[end..].trim_start();
            end = rest.len() - after.len() + heads::word_length(after);
            let words = heads::tidy(&rest[..end]);
            let name = self
                .bare
                .get(&words)
                .or_else(|| self.phrases.get(&words.to_lowercase()).filter(|_| more > 0));
            found = name
                .filter(|_| heads::word_length(after) > 0)
                .map(|name| (name.clone(), end))
                .or(found);
        }
        found
    }

    /// Whether some word of `text` names a rule.
    pub fn is_any_in(&self, text: &str) -> bool {
        let mut words = text.split(|c| c != '-' && !heads::is_word_character(c));
        words.any(|word| word.split('-').chain([word]).any(|part| self.rules.contains(part)))
    }

    /// The rule that a bare word names, if its left side is in angle brackets.
    pub fn angled_rule<'a>(&self, piece: &'a Piece) -> Option<&'a String> {
        let Kind::Word(word) = &piece.kind else { return None };
        (self.rules.contains(word) && !self.is_defined(word)).then_some(word)
    }

    /// The rule that a word such as `labelopt` or `OptLabel` makes optional. C's standard has one token so.
    pub fn optional_rule<'a>(&self, piece: &'a Piece) -> Option<&'a str> {
        let Kind::Word(word) = &piece.kind else { return None };
        let name = word
            .strip_suffix("opt")
            .or(word.strip_suffix("Opt"))
            .or(word.strip_prefix("Opt"))
            .or(word.strip_prefix("opt_"))?;
        let name = name.trim_matches(['_', '-']);
        (self.has_options
            && self.is_unknown(word)
            && (self.is_rule(name) || word == "identifieropt"))
            .then_some(name)
    }

    /// The rule and the number in a word such as `e1`, `expr_2` or `t₃`.
    pub fn subscripted_rule<'a>(&self, piece: &'a Piece) -> Option<(&'a str, usize)> {
        let word = piece.name().filter(|word| self.is_unknown(word))?;
        let (at, last) = word.char_indices().next_back()?;
        let digit = "0123456789₀₁₂₃₄₅₆₇₈₉".chars().position(|known| known == last)? % 10;
        Some((word[..at].trim_end_matches('_'), digit))
            .filter(|&(name, _)| self.rules.contains(name))
    }

    pub fn is_token(&self, word: &str) -> bool {
        self.tokens.contains(word)
    }

    /// Whether `word` names neither a token nor a rule, with or without angle brackets.
    pub fn is_unknown(&self, word: &str) -> bool {
        !self.rules.contains(word) && !self.is_token(word)
    }

    pub fn is_defined(&self, word: &str) -> bool {
        self.is_rule(word) || self.is_token(word)
    }
}

/// Whether `rules` are capitals, but for a small letter or two among many.
fn are_capitals(rules: &FxHashSet<String>) -> bool {
    let mut others = rules.iter().filter(|name| !is_capital(name));
    4 * others.clone().count() < rules.len().max(1)
        && others.all(|name| name.parse().is_ok_and(char::is_lowercase))
}

/// Whether `name` is one capital letter, with any digits and primes after it.
pub(crate) fn is_capital(name: &str) -> bool {
    let mut characters = name.chars();
    characters.next().is_some_and(char::is_uppercase)
        && characters.all(|c| c == '\'' || c.is_numeric())
}

/// Whether three pieces are a rule's name with angle brackets glued to it.
pub(crate) fn is_angled_use(open: &Piece, name: &Piece, close: &Piece, names: &Names) -> bool {
    (open.sign(), close.sign()) == (Some('<'), Some('>'))
        && open.touches(name)
        && name.touches(close)
        && matches!(&name.kind, Kind::Word(word) if names.is_rule(word))
}

/// How many of the first `pieces` are written as `word` in the file's `text`, if they are.
pub(crate) fn spells(text: &str, pieces: &[Piece], word: &str) -> Option<usize> {
    let start = pieces.first()?.span.start;
    let mut first = pieces.iter().take(word.len());
    first.position(|last| &text[start..last.span.end] == word).map(|at| at + 1)
}

/// Those of `pieces` that lie in `span`.
pub(crate) fn within(pieces: &[Piece], span: Span) -> &[Piece] {
    let from = &pieces[pieces.partition_point(|piece| piece.span.end <= span.start)..];
    &from[..from.partition_point(|piece| piece.span.start < span.end && !span.is_empty())]
}

pub(crate) fn has_lone_quote(pieces: &[Piece]) -> bool {
    pieces.iter().any(|piece| piece.sign().is_some_and(is_quote))
}
