//! The syntax tree that every reader gives: rules with their EBNF, and what the file declares.

use crate::grammar::{Example, Grouping, Pattern};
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
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Repeat {
    Once,
    Optional,
    Any,
    AtLeastOnce,
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    Atom(Atom, Span),
    Group(Vec<Alternative>, Repeat, Span),
}

impl Item {
    pub fn span(&self) -> Span {
        let (Item::Atom(_, span) | Item::Group(_, _, span)) = self;
        *span
    }
}

#[derive(Clone, Debug)]
pub(super) struct Alternative {
    pub items: Vec<Item>,
    pub span: Span,
    /// The name after its `%prec`.
    pub precedence: Option<Named>,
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

/// A token's pattern, or text to skip.
pub(super) struct Declaration {
    /// `None` for text that is skipped.
    pub name: Option<String>,
    pub pattern: Pattern,
    pub mode: Option<usize>,
    pub next_mode: Option<Named>,
    pub span: Span,
}

/// All that a file says besides its rules.
#[derive(Default)]
pub(super) struct Declared {
    pub declarations: Vec<Declaration>,
    /// Names that are declared as tokens without a pattern, as in yacc.
    pub bare_tokens: Vec<String>,
    pub modes: Vec<Named>,
    pub skip_off: bool,
    /// Other names for the end of input.
    pub ends: Vec<String>,
    pub newline: Option<Named>,
    /// The levels of precedence with their tokens, the loosest first.
    pub levels: Vec<(Grouping, Vec<Named>)>,
    pub title: Option<String>,
    pub examples: Vec<Example>,
}

/// What a reader has to tell about a file besides its grammar.
#[derive(Default)]
pub(super) struct Findings {
    /// Phrases for the one line on how the file was read.
    pub reading: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

impl Findings {
    pub fn read_as(&mut self, phrase: impl Into<String>) {
        self.reading.push(phrase.into());
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.warnings.push(Diagnostic::new(span, message).help(help));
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
