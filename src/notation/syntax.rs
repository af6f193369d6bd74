//! The syntax tree that every reader gives: rules with their EBNF, and what the file declares.

use std::ops::RangeInclusive;

use super::generator::Notes;
use crate::grammar::{
    Case, Example, Grouping, Guess, Pattern, Precedence, Predicate, Provisos, Role, Switch,
};
use crate::limits;
use crate::source::{Diagnostic, Span, closest};

/// A name, and where it stands.
pub(super) type Named = (String, Span);

pub(super) struct Syntax {
    pub rules: Vec<Rule>,
    pub start: String,
    pub declared: Declared,
    pub findings: Findings,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    Rule(String),
    /// A terminal without quotes: a word, a sign or a name in angle brackets.
    Bare(String),
    Quoted(String),
    Regex(String),
    /// Any token but these.
    Except(Vec<Atom>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Repeat {
    Once,
    Optional,
    Any,
    AtLeastOnce,
    /// The group stands at least the first number of times, and at most the second if there is one.
    Between(usize, Option<usize>),
    /// The group stands as seldom as will do, but at least this many times. The flag says whether it may
    /// repeat.
    Reluctant(usize, bool),
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    Atom(Atom, Span),
    Group(Vec<Alternative>, Repeat, Span),
}

impl Item {
    pub fn atom(&self) -> Option<&Atom> {
        if let Item::Atom(atom, _) = self { Some(atom) } else { None }
    }

    pub fn span(&self) -> Span {
        let (Item::Atom(_, span) | Item::Group(_, _, span)) = self;
        *span
    }
}

#[derive(Clone, Debug)]
pub(super) struct Alternative {
    pub items: Vec<Item>,
    pub span: Span,
    pub precedence: Option<Rank>,
}

#[derive(Clone, Debug)]
pub(super) enum Rank {
    /// The precedence of the name after `%prec`.
    Of(Named),
    Own(Precedence),
}

impl Alternative {
    pub fn new(items: Vec<Item>, span: Span) -> Self {
        Self { items, span, precedence: None }
    }
}

pub(super) struct Rule {
    pub name: String,
    pub span: Span,
    pub alternatives: Vec<Alternative>,
}

/// Every atom in `alternatives`, at any depth, with its place and whether it is all of its
/// alternative.
pub(super) fn atoms(alternatives: &[Alternative]) -> Vec<(&Atom, Span, bool)> {
    let mut found = Vec::new();
    for Alternative { items, .. } in alternatives {
        for item in items {
            match item {
                Item::Atom(atom, span) => found.push((atom, *span, items.len() == 1)),
                Item::Group(inner, repeat, _) => {
                    let is_choice = inner.len() > 1 && *repeat == Repeat::Once;
                    found.extend(
                        atoms(inner).into_iter().map(|(a, s, alone)| (a, s, alone && is_choice)),
                    );
                }
            }
        }
    }
    found
}

/// A terminal that stands for any one of some other symbols.
pub(super) struct Alias {
    pub name: Atom,
    pub symbols: Vec<Atom>,
    pub span: Span,
}

/// A token's pattern, or text to skip.
#[derive(Clone)]
pub(super) struct Declaration {
    pub gives: Gives,
    /// As in [`crate::grammar::Definition`].
    pub other_kinds: Vec<Gives>,
    pub provisos: Provisos,
    pub pattern: Pattern,
    pub mode: Option<usize>,
    pub switches: Vec<Switch<Named>>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Gives {
    Token(String),
    /// A token whose pattern is only a description, which a guess may replace.
    Alias(String),
    /// The terminal that rules have as this text in quotes.
    Literal(String),
    Prefix,
    Nothing,
}

impl Declaration {
    pub fn new(gives: Gives, pattern: Pattern, span: Span) -> Self {
        let (other_kinds, provisos, switches) = Default::default();
        Self { gives, other_kinds, provisos, pattern, mode: None, switches, span }
    }

    /// The names of all its kinds.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let kinds = std::iter::once(&self.gives).chain(&self.other_kinds);
        kinds.filter_map(
            |kind| if let Gives::Token(name) = kind { Some(name.as_str()) } else { None },
        )
    }

    pub fn name(&self) -> Option<&str> {
        if let Gives::Token(name) = &self.gives { Some(name) } else { None }
    }
}

/// All that a file says besides its rules.
#[derive(Default)]
pub(super) struct Declared {
    pub declarations: Vec<Declaration>,
    /// Names that are declared as tokens without a pattern, as in yacc.
    pub bare_tokens: Vec<String>,
    pub aliases: Vec<Alias>,
    pub modes: Vec<Named>,
    /// Names that are tokens, though no text is.
    pub abstract_tokens: Vec<Named>,
    pub skip_off: bool,
    /// The rules that the start symbol doesn't lead to are left out.
    pub unreachable_off: bool,
    /// As in [`crate::grammar::Lexicon`].
    pub is_ordered: bool,
    pub takes_first: bool,
    pub is_complete: bool,
    /// A scanner has said which token each text is, so a quoted text is never a token's name.
    pub has_scanner: bool,
    pub predicates: Vec<Predicate>,
    /// Other names for the end of input.
    pub ends: Vec<String>,
    pub newline: Option<Named>,
    /// The levels of precedence with their tokens, the loosest first.
    pub levels: Vec<(Grouping, Vec<Named>)>,
    /// A file of the yacc family has these notes.
    pub generator: Option<Notes>,
    pub title: Option<String>,
    pub examples: Vec<Example>,
    pub cases: Vec<Case>,
}

impl Declared {
    /// Takes in directives that come after a grammar of any format.
    pub fn add(&mut self, more: Declared) {
        // Where the order settles ties, a keyword has to come before the pattern that matches it too.
        let is_first = |declaration: &Declaration| {
            self.is_ordered && matches!(declaration.pattern, Pattern::Text(_))
        };
        let (first, last): (Vec<_>, Vec<_>) = more.declarations.into_iter().partition(is_first);
        self.declarations = [first, std::mem::take(&mut self.declarations), last].concat();
        self.aliases.extend(more.aliases);
        self.ends.extend(more.ends);
        self.newline = more.newline.or(self.newline.take());
        self.skip_off |= more.skip_off;
        self.unreachable_off |= more.unreachable_off;
        self.title = self.title.take().or(more.title);
        self.examples.extend(more.examples);
        self.cases.extend(more.cases);
    }
}

/// What a reader has to tell about a file besides its grammar.
#[derive(Default)]
pub(super) struct Findings {
    /// Phrases for the one line on how the file was read.
    pub reading: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    /// As in [`crate::grammar::Grammar`].
    pub doubt: Option<String>,
    pub is_in_docstrings: bool,
    pub rivals: Vec<Guess>,
    /// The directives under which it reads in a less likely way, which only an input can bear out.
    pub distant_rivals: Vec<Guess>,
    /// The warning that the start symbol is not the first rule, which naming one makes void.
    pub start: Option<Diagnostic>,
    /// As in [`crate::grammar::Grammar`].
    pub taken_for: Vec<(Span, Role)>,
    /// The messages about what the file does all through, each with its places.
    habits: Vec<(String, Vec<Span>)>,
}

impl Findings {
    pub fn read_as(&mut self, phrase: impl Into<String>) {
        self.reading.push(phrase.into());
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.warnings.push(Diagnostic::new(span, message).help(help));
    }

    /// Warns of something that a file does all through. Only its first place is shown.
    pub fn warn_once(&mut self, span: Span, message: impl AsRef<str>, help: &str) {
        let message = message.as_ref();
        match self.habits.iter_mut().find(|(known, _)| known == message) {
            Some(known) => known.1.push(span),
            None => {
                self.habits.push((message.into(), vec![span]));
                self.warn(span, message, help);
            }
        }
    }

    /// Records what the text at `span` was taken for.
    pub fn take_for(&mut self, span: Span, role: Role) {
        self.taken_for.extend((!span.is_empty()).then_some((span, role)));
    }

    /// Takes in the warnings and the records of an earlier stage.
    pub fn add(&mut self, other: Findings) {
        self.taken_for.splice(..0, other.taken_for);
        self.is_in_docstrings |= other.is_in_docstrings;
        self.warnings.extend(other.warnings);
        self.habits.extend(other.habits);
    }

    /// Drops the warnings that start in one of the sorted `parts`. One that holds all through moves to its
    /// first place outside them.
    pub fn drop_within(&mut self, parts: &[Span]) {
        let is_outside = |span: &Span| {
            let before = parts.partition_point(|part| part.start <= span.start);
            parts[..before].last().is_none_or(|part| part.end < span.start)
        };
        self.warnings.retain_mut(|diagnostic| {
            let habit = self.habits.iter().find(|habit| habit.0 == diagnostic.message);
            let places = habit.map_or(std::slice::from_ref(&diagnostic.span), |habit| &habit.1);
            places.iter().copied().find(is_outside).map(|first| diagnostic.span = first).is_some()
        });
    }

    /// Drops the warnings that start elsewhere, unless they hold all through.
    pub fn keep_within(&mut self, part: RangeInclusive<usize>) {
        self.warnings.retain(|diagnostic| {
            part.contains(&diagnostic.span.start)
                || self.habits.iter().any(|habit| habit.0 == diagnostic.message)
        });
    }
}

pub(super) fn too_many(span: Span, limit: usize, what: &str) -> Diagnostic {
    Diagnostic::new(span, format!("the grammar is over the limit of {limit} {what}"))
        .help("split it, or cut it down to the part you want to look at")
}

/// The depth of a group that opens at `span`, within one at `depth`.
pub(super) fn deeper(depth: usize, span: Span) -> Result<usize, Diagnostic> {
    match depth {
        limits::EBNF_NESTING => Err(too_many(span, limits::EBNF_NESTING, "nested groups")),
        _ => Ok(depth + 1),
    }
}

/// The name of a start symbol that was asked for, if one of `rules` has it.
pub(super) fn start_rule(rules: &[Rule], (name, span): &Named) -> Result<String, Diagnostic> {
    let names = || rules.iter().map(|rule| rule.name.as_str());
    if names().any(|known| known == name) {
        return Ok(name.clone());
    }
    let help = match closest(name, names()) {
        Some(meant) => format!("did you mean {meant}?"),
        None => format!("name a rule, such as {}", names().next().unwrap_or_default()),
    };
    Err(Diagnostic::new(*span, format!("the start symbol {name} has no rule")).help(help))
}
