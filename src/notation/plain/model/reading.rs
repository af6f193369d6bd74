//! A way to read a file: one answer to each question about its notation.

use crate::grammar::Guess;
use crate::source::Span;

/// What stands for white space as the bar between alternatives.
pub(crate) const SPACE: &str = "space";

/// Which bare signs are operators. The others are terminals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operators {
    None,
    /// `*`, `+` and `?` glued to what they follow, and parentheses that have one or hold a bar.
    Postfix,
    /// The operators of `Postfix`, and also `{ }` and `[ ]`.
    Brackets,
    /// Every bracket, postfix sign and comma.
    All,
}

impl Operators {
    pub const NAMED: [(&str, Self); 4] = [
        ("on", Self::All),
        ("brackets", Self::Brackets),
        ("postfix", Self::Postfix),
        ("off", Self::None),
    ];
}

/// A kind of text on the right sides that is no symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Annotation {
    pub what: &'static str,
    /// How seldom files have this annotation, on the scale of the weights of flaws.
    pub rarity: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Reading {
    /// The arrow. With no arrow, a line's first name is its left side.
    pub arrow: Option<String>,
    pub terminator: Option<char>,
    /// In a file with no terminator: a sign that is no terminal where it ends a rule.
    pub ends_some: Option<char>,
    /// Each further line of a rule is an alternative.
    pub lists_lines: bool,
    /// The markers that start a comment after a rule.
    pub comments: Vec<String>,
    /// `None` goes by the signs that the right sides have.
    pub operators: Option<Operators>,
    pub is_unspaced: bool,
    /// A symbol that is the empty string, besides those that customarily are.
    pub epsilon: Option<String>,
    /// What parts alternatives in place of `|`.
    pub bar: Option<String>,
    pub bar_is_terminal: bool,
    /// A bar before the first alternative is only there for looks.
    pub bar_leads: bool,
    /// The kinds that are passed over.
    pub annotations: Vec<Annotation>,
    /// Rules have angle brackets where they are used, though not on their left sides.
    pub angles_uses: bool,
    /// Rules that have angle brackets on their left sides are also used without.
    pub bare_uses: bool,
    /// A `-> word` at the end of a line labels its alternative.
    pub has_labels: bool,
    /// The signs that start a semantic action.
    pub actions: Vec<char>,
    /// A line with just a name is an empty production of that rule.
    pub has_lone_names: bool,
    /// Words that are no rules but end or start in some are those run together.
    pub splits_runs: bool,
    /// A rule's name with a digit after it is that rule, as in `e1 + e2`.
    pub has_subscripts: bool,
    /// A name that is a rule's but for its case or accents is that rule.
    pub has_aliases: bool,
    /// A bracket with no partner gets one or is passed over, and a sign that EBNF lacks is a terminal.
    pub is_lenient: bool,
}

impl Reading {
    /// What to do to the file to have it read as `self` and not as `taken`, which differs in one answer.
    pub fn remedy(&self, taken: &Reading) -> Remedy {
        let or_none = |text: Option<&str>| text.unwrap_or("none").to_string();
        let pick = |is_on, on: &str, off: &str| if is_on { on } else { off }.to_string();
        let (keyword, argument) = if self.arrow != taken.arrow {
            ("arrow", or_none(self.arrow.as_deref()))
        } else if self.terminator != taken.terminator {
            ("terminator", self.terminator.map_or("none".into(), String::from))
        } else if self.lists_lines != taken.lists_lines {
            ("lines", pick(self.lists_lines, "alternatives", "wrap"))
        } else if self.comments != taken.comments {
            ("comment", or_none(self.comments.last().map(String::as_str)))
        } else if self.bar != taken.bar {
            ("bar", self.bar.clone().unwrap_or("|".into()))
        } else if self.is_unspaced != taken.is_unspaced {
            ("unspaced", pick(self.is_unspaced, "on", "off"))
        } else if self.epsilon != taken.epsilon {
            ("epsilon", or_none(self.epsilon.as_deref()))
        } else if self.operators != taken.operators {
            let named =
                Operators::NAMED.iter().find(|&&(_, operators)| Some(operators) == self.operators);
            ("ebnf", or_none(named.map(|&(name, _)| name)))
        } else {
            return Remedy::Quotes;
        };
        Remedy::Directive(Guess::Notation { directive: format!("%{keyword}"), value: argument })
    }
}

pub(crate) enum Remedy {
    Directive(Guess),
    /// No directive does it, but putting a terminal in quotes does.
    Quotes,
}

/// The answers that directives give. `None` leaves a question open.
#[derive(Clone, Default)]
pub(crate) struct Stated {
    pub arrow: Option<Option<String>>,
    pub terminator: Option<Option<char>>,
    pub operators: Option<Operators>,
    pub unspaced: Option<bool>,
    pub epsilon: Option<Option<String>>,
    pub comment: Option<Option<String>>,
    pub bar: Option<Option<String>>,
    pub line_alternatives: Option<bool>,
    pub is_yacc: bool,
    /// Which of several grammars to read, or `None` for all as one.
    pub block: Option<(Option<usize>, Span)>,
}

impl Stated {
    pub fn assume_yacc(&mut self) {
        self.is_yacc = true;
        self.terminator.get_or_insert(Some(';'));
        self.unspaced.get_or_insert(false);
        self.block.get_or_insert((None, Span::default()));
    }

    pub fn assume_ply(&mut self) {
        self.comment.get_or_insert(None);
        self.line_alternatives.get_or_insert(false);
        self.assume_gold();
    }

    pub fn assume_gold(&mut self) {
        self.terminator.get_or_insert(None);
        self.operators.get_or_insert(Operators::None);
        self.unspaced.get_or_insert(false);
        self.epsilon.get_or_insert(None);
        self.block.get_or_insert((None, Span::default()));
    }

    /// The plainest reading with these answers.
    pub fn reading(&self) -> Reading {
        Reading {
            arrow: self.arrow.clone().flatten(),
            terminator: self.terminator.flatten(),
            lists_lines: self.line_alternatives == Some(true),
            comments: self.comment.iter().flatten().cloned().collect(),
            bar: self.bar.clone().flatten(),
            operators: self.operators,
            is_unspaced: self.unspaced == Some(true),
            ..Reading::default()
        }
    }
}
