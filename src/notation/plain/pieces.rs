//! Cuts a right side into pieces, without yet deciding which signs are operators.

use rustc_hash::FxHashSet;

use super::directives::Directives;
use super::layout::RawRule;
use super::{Sheet, heads, literal, ranges};
use crate::notation::terminals;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Word(String),
    Angled(String),
    Quoted(String),
    Regex(String),
    Sign(char),
    Bar,
    /// `%prec NAME`.
    Precedence(String),
}

#[derive(Clone, Debug)]
pub(super) struct Piece {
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

    pub fn is_symbol(&self) -> bool {
        !matches!(self.kind, Kind::Sign(_) | Kind::Bar | Kind::Precedence(_))
    }

    pub fn ends_operand(&self) -> bool {
        self.is_symbol() || matches!(self.sign(), Some(')' | ']' | '}'))
    }

    pub fn touches(&self, next: &Piece) -> bool {
        self.span.end == next.span.start
    }
}

/// The names that the file gives a meaning to.
pub(super) struct Names {
    pub rules: FxHashSet<String>,
    /// The rules whose left side has no angle brackets.
    bare: FxHashSet<String>,
    /// The bare rule names of several words, longest first.
    phrases: Vec<String>,
    tokens: FxHashSet<String>,
    /// Every left side is in angle brackets.
    pub all_angled: bool,
}

impl Names {
    pub fn new(rules: &[RawRule], directives: &Directives) -> Self {
        let bare = rules.iter().filter(|rule| !rule.angled).map(|rule| rule.name.clone());
        let bare: FxHashSet<String> = bare.collect();
        let mut phrases: Vec<String> = bare.iter().filter(|n| n.contains(' ')).cloned().collect();
        phrases.sort_by(|a, b| b.len().cmp(&a.len()).then(a.cmp(b)));
        let declared = directives
            .declared
            .declarations
            .iter()
            .filter_map(|token| token.name().map(String::from));
        let built_in = terminals::built_in_tokens().map(String::from);
        Self {
            rules: rules.iter().map(|rule| rule.name.clone()).collect(),
            all_angled: bare.is_empty(),
            bare,
            phrases,
            tokens: declared
                .chain(built_in)
                .chain(directives.declared.bare_tokens.clone())
                .collect(),
        }
    }

    /// Whether a word without brackets names a rule.
    pub fn is_rule(&self, word: &str) -> bool {
        self.bare.contains(word)
    }

    pub fn is_token(&self, word: &str) -> bool {
        self.tokens.contains(word)
    }

    pub fn is_defined(&self, word: &str) -> bool {
        self.is_rule(word) || self.is_token(word)
    }
}

/// One capital letter, with any digits and primes after it.
pub(super) fn is_capital(name: &str) -> bool {
    let mut characters = name.chars();
    characters.next().is_some_and(char::is_uppercase)
        && characters.all(|c| c == '\'' || c.is_numeric())
}

pub(super) fn cut(sheet: &Sheet, rule: &RawRule, names: &Names) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for &(part, starts_alternative) in &rule.body {
        if starts_alternative {
            pieces.push(Piece { kind: Kind::Bar, span: Span::empty(part.start) });
        }
        let mut at = part.start;
        while let Some(character) = sheet.text[at..part.end].chars().next() {
            if character.is_whitespace() {
                at += character.len_utf8();
                continue;
            }
            let rest = &sheet.text[at..part.end];
            let spaced = at == part.start || sheet.text[..at].ends_with(char::is_whitespace);
            let is_whole = at == part.start && rule.body.len() == 1;
            // `||` between spaces is an operator of the language, not an empty alternative.
            let is_or = spaced && (rest == "||" || rest.starts_with("|| "));
            let (kind, length) = match character {
                '|' if is_or => (Kind::Quoted("||".into()), 2),
                '|' | '∣' | '│' | '¦' => (Kind::Bar, character.len_utf8()),
                _ => symbol(rest, is_whole, names)
                    .unwrap_or((Kind::Sign(character), character.len_utf8())),
            };
            pieces.push(Piece { kind, span: Span::new(at, at + length) });
            at += length;
        }
    }
    ranges::gather(pieces, names)
}

/// The symbol that starts `rest`, and its length. `is_whole` says that `rest` is a whole rule.
fn symbol(rest: &str, is_whole: bool, names: &Names) -> Option<(Kind, usize)> {
    let mentions_rule = |text: &str| {
        text.split(|c| !heads::is_word_character(c)).any(|word| names.rules.contains(word))
    };
    if let Some((text, length)) = literal::quoted(rest) {
        // In `" chars "` the quotes are terminals themselves.
        let is_bare = text.starts_with(' ') && (text.contains(" | ") || mentions_rule(&text));
        return (!is_bare).then_some((Kind::Quoted(text), length));
    }
    if let Some((name, length)) = heads::angled(rest) {
        // Among bare names, `List<Type>` has two terminals around a rule.
        let is_generic = names.is_rule(&name) && names.rules.len() == names.bare.len();
        let is_phrase = name.contains(' ') && !names.all_angled && !names.rules.contains(&name);
        return (!is_generic && !is_phrase).then_some((Kind::Angled(name), length));
    }
    let whole = literal::slashed(rest)
        .filter(|&(regex, length)| is_whole && length == rest.len() && !regex.is_empty())
        .filter(|&(regex, _)| !regex.starts_with(' ') && !mentions_rule(regex));
    let escaped = (is_whole && is_escaped_pattern(rest)).then_some((rest, rest.len()));
    if let Some((regex, length)) = pattern(rest).or(whole).or(escaped) {
        return Some((Kind::Regex(regex.into()), length));
    }
    if let Some(after) = rest.strip_prefix("%prec").filter(|after| after.starts_with([' ', '\t'])) {
        let after = after.trim_start();
        let bare = || after.split_whitespace().next().map(|word| (word.into(), word.len()));
        let (name, length) = literal::quoted(after).or_else(|| heads::name(after)).or_else(bare)?;
        return Some((Kind::Precedence(name), rest.len() - after.len() + length));
    }
    if rest.starts_with("%empty") {
        return Some((Kind::Quoted(String::new()), 6));
    }
    let length = phrase(rest, names).or_else(|| word(rest, names))?;
    Some((Kind::Word(heads::tidy(&rest[..length])), length))
}

/// The regular expression that starts `rest`, and its length: one between slashes with a class or
/// an escape in it, or bare classes such as `[a-z][a-z0-9]*`.
pub(super) fn pattern(rest: &str) -> Option<(&str, usize)> {
    if let Some((regex, length)) = literal::slashed(rest) {
        let is_regex = (regex.contains(['[', '\\']) || regex.starts_with("(?"))
            && !regex.starts_with([' ', '*']);
        return (is_regex && !rest[length..].starts_with(char::is_alphanumeric))
            .then_some((regex, length));
    }
    let mut length = 0;
    while let Some(class) = ranges::class_length(&rest[length..]) {
        length += class;
        length += usize::from(rest[length..].starts_with(['*', '+', '?']));
    }
    (length > 0).then(|| (&rest[..length], length))
}

/// Whether a whole right side is a bare regular expression, such as `\d+(\.\d+)?` or `\(`.
fn is_escaped_pattern(text: &str) -> bool {
    let mut characters = text.chars();
    let opens = match (characters.next(), characters.next(), characters.next()) {
        (Some('\\'), Some('d' | 'w' | 's'), next) => !next.is_some_and(char::is_alphanumeric),
        (Some('\\'), Some(sign), _) => "+*?()[]{}.^$".contains(sign),
        _ => false,
    };
    opens && !text.contains(char::is_whitespace) && regex_syntax::parse(text).is_ok()
}

fn phrase(rest: &str, names: &Names) -> Option<usize> {
    names.phrases.iter().find_map(|phrase| {
        let mut after = rest;
        for word in phrase.split(' ') {
            after = after.trim_start().strip_prefix(word)?;
            if heads::word_length(after) > 0 {
                return None;
            }
        }
        Some(rest.len() - after.len())
    })
}

fn word(rest: &str, names: &Names) -> Option<usize> {
    let mut length = Some(heads::word_length(rest)).filter(|&length| length > 0)?;
    let whole = &rest[..length];
    let fraction =
        rest[length..].strip_prefix('.').filter(|after| after.starts_with(char::is_numeric));
    if let Some(fraction) = fraction.filter(|_| whole.chars().all(char::is_numeric)) {
        return Some(length + 1 + heads::word_length(fraction));
    }
    // `E-T` is a subtraction, `if-stmt` a name.
    let is_operand = |part: &str| names.is_rule(part) || part.chars().count() == 1;
    let is_name =
        names.is_defined(whole) || heads::name(rest).is_some_and(|n| names.is_defined(&n.0));
    let unspaced = || names.rules.iter().all(|name| is_capital(name));
    if let Some(hyphen) = whole.find('-').filter(|_| !is_name)
        && (whole.split('-').all(is_operand) || unspaced())
    {
        length = hyphen;
    }
    // A quote after a word is a prime if it makes a rule's name or opens no text.
    while let Some(prime) = rest[length..].chars().next().filter(|&c| heads::is_prime(c)) {
        let primed = heads::tidy(&rest[..length + prime.len_utf8()]);
        let last = primed.rfind(char::is_uppercase).unwrap_or(0);
        let is_name = |name: &str| {
            (0..3).any(|more| names.rules.contains(&format!("{name}{}", "'".repeat(more))))
        };
        if !is_name(&primed)
            && !is_name(&primed[last..])
            && literal::quoted(&rest[length..]).is_some()
        {
            break;
        }
        length += prime.len_utf8();
    }
    Some(length)
}
