//! Token definitions: all that a lexer is built from.

use serde::{Deserialize, Serialize};

use super::{ModeId, TerminalId};
use crate::source::Span;

/// The terminal for text that no grammar takes: a character that a scanner returns as itself and that the grammar lacks,
/// or a text at which the scanner stops the program. The name is bison's.
pub(crate) const UNDEFINED: &str = "YYUNDEF";

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Pattern {
    Text(String),
    Regex(String),
}

impl Pattern {
    pub fn regex(&self) -> String {
        match self {
            Pattern::Text(text) => regex_syntax::escape(text),
            Pattern::Regex(regex) => regex.clone(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Switch<Mode> {
    To(Mode),
    /// Goes there, and remembers where from.
    Push(Mode),
    Pop,
}

impl<Mode> Switch<Mode> {
    pub fn try_map<Other, E>(
        &self,
        change: impl FnOnce(&Mode) -> Result<Other, E>,
    ) -> Result<Switch<Other>, E> {
        Ok(match self {
            Switch::To(mode) => Switch::To(change(mode)?),
            Switch::Push(mode) => Switch::Push(change(mode)?),
            Switch::Pop => Switch::Pop,
        })
    }
}

/// One way to read a token.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub pattern: Pattern,
    /// `None` for text that is skipped.
    pub terminal: Option<TerminalId>,
    /// For a token of several kinds: the terminals that it may be besides `terminal`, in order.
    pub other_kinds: Vec<TerminalId>,
    pub provisos: Provisos,
    /// The one mode in which it applies, or `None` for all.
    pub mode: Option<ModeId>,
    /// What the definition does to the lexer's mode afterwards, in order.
    pub switches: Vec<Switch<ModeId>>,
    /// The matched text makes no token, but is the start of the next token.
    pub is_prefix: bool,
    pub span: Span,
    /// Written as a directive, rather than implied by a use in a rule.
    pub declared: bool,
}

impl Definition {
    /// A definition that is not declared, but implied by a use in a rule.
    pub fn new(pattern: Pattern, terminal: Option<TerminalId>, span: Span) -> Self {
        Self {
            pattern,
            terminal,
            other_kinds: Vec::new(),
            provisos: Provisos::default(),
            mode: None,
            switches: Vec::new(),
            is_prefix: false,
            span,
            declared: false,
        }
    }

    /// The terminals that it can give, in order.
    pub fn kinds(&self) -> impl Iterator<Item = TerminalId> {
        self.terminal.iter().chain(&self.other_kinds).copied()
    }
}

/// All that the lexer is built from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lexicon {
    /// Empty when the grammar declares no modes.
    pub modes: Vec<String>,
    pub definitions: Vec<Definition>,
    pub skips_white_space: bool,
    /// A tie goes to the earlier definition, also over fixed text, and a pattern may stop early
    /// with `*?` or ask for the end with `\z`.
    pub is_ordered: bool,
    /// In an ordered lexicon: the first definition that matches wins, however short its match. So does the first
    /// choice within a pattern. This is how PLY's lexers work.
    pub takes_first: bool,
    /// The file defines all its tokens, so nothing is guessed.
    pub is_complete: bool,
    /// Other names for the end of input. An input may end in one.
    pub ends: Vec<String>,
    /// The terminal that ends each line that holds a token.
    pub newline: Option<TerminalId>,
}

/// Where alone a definition applies.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Anchor {
    LineStart,
    /// Once the input has run out. The pattern is the empty text.
    End,
}

/// Which part of a match is the token. The rest is read again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Cut {
    /// The token is this many characters from the start.
    Keep(usize),
    /// The token is all but this many characters at the end.
    GiveBack(usize),
    /// Trailing context: this has to come next, and counts towards the length of the match.
    Before(Pattern),
}

/// What a scanner's rule can say besides its pattern and its token. Recordings store this as it is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Provisos {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub anchor: Option<Anchor>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut: Option<Cut>,
    /// Where the first match wins: a longer match of a later definition still beats this one.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_keyword: bool,
    /// Why the user's own lexer may do otherwise at this rule. An error at its token repeats this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doubt: Option<String>,
}

impl Lexicon {
    /// Whether it has something that only the strict notation can write down.
    pub fn is_beyond_plain(&self) -> bool {
        self.takes_first
            || self.definitions.iter().any(|Definition { provisos, other_kinds, .. }| {
                provisos.anchor.is_some() || provisos.cut.is_some() || !other_kinds.is_empty()
            })
    }

    /// Lets every definition match in any case.
    pub fn ignore_case(&mut self) {
        // A fixed text becomes a pattern, and has to go on winning its ties.
        if !self.is_ordered {
            self.definitions.sort_by_key(|it| matches!(it.pattern, Pattern::Regex(_)));
        }
        for definition in &mut self.definitions {
            if matches!(&definition.pattern, Pattern::Text(text) if text.to_lowercase() == text.to_uppercase())
            {
                continue;
            }
            let regex = definition.pattern.regex();
            (definition.pattern, definition.declared) =
                (Pattern::Regex(format!("(?i){regex}")), true);
        }
    }
}
