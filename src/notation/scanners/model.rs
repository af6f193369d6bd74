//! A scanner as every reader of one gives it: rules, each with a pattern and with what its action can come to.

use rustc_hash::FxHashSet;

use crate::grammar::{Anchor, Cut, Switch};
use crate::notation::expression::Expression;
use crate::notation::syntax::Named;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::notation) enum Tool {
    Flex,
    Jison,
    JFlex,
    Ply,
    Ocamllex,
}

impl Tool {
    pub fn title(self) -> &'static str {
        ["flex", "Jison", "JFlex", "PLY", "ocamllex"][self as usize]
    }

    /// How to get the real tokens, for a warning about a scanner that can't be followed.
    pub fn way_out(self) -> String {
        let command = match self {
            Tool::Flex => "build with bison -t, set yydebug = 1, and run ./parser < INPUT 2> FILE",
            Tool::Jison => "print the name of each token on a line of FILE",
            Tool::JFlex => "add %cupdebug to the scanner, and run java Lexer INPUT > FILE",
            Tool::Ply => "run python -c \"import LEXER, ply.lex; ply.lex.runmain()\" INPUT > FILE",
            Tool::Ocamllex => {
                "run OCAMLRUNPARAM=p ./parser < INPUT 2> FILE, or build with menhir --trace"
            }
        };
        format!("--token-file FILE takes your lexer's own tokens: {command}")
    }
}

/// The grammar's terminals, as a scanner has to know them.
#[derive(Default)]
pub(super) struct Terminals {
    /// All the names that the grammar declares or uses.
    pub names: FxHashSet<String>,
    /// The names that its rules use, in order.
    pub used: Vec<String>,
    /// The texts that its rules have in quotes.
    pub characters: Vec<String>,
    /// Each name that has an alias, with the alias.
    pub aliases: Vec<(String, String)>,
    /// There is no grammar, so whatever the scanner returns is a token.
    pub are_open: bool,
}

impl Terminals {
    /// The tokens that the grammar uses and none of `rules` is seen to return.
    pub fn unreturned(&self, rules: &[Rule]) -> Vec<&str> {
        let outcomes = rules.iter().flat_map(|rule| &rule.action.outcomes);
        let returned: FxHashSet<_> = outcomes
            .filter_map(|it| if let Outcome::Token(name) = &it.0 { Some(name) } else { None })
            .collect();
        self.used.iter().filter(|name| !returned.contains(name)).map(String::as_str).collect()
    }
}

pub(super) struct Scanner {
    /// The names of its start conditions, of which the first is where it starts.
    pub modes: Vec<Named>,
    pub rules: Vec<Rule>,
    /// Whether a character that no rule matches is passed over. Otherwise it is an error.
    pub skips_the_rest: bool,
}

#[derive(Clone)]
pub(super) struct Rule {
    /// The indices of the modes in which it applies.
    pub modes: Vec<usize>,
    pub pattern: Matching,
    pub action: Action,
    pub span: Span,
}

/// A pattern, with its conditions on what comes before and after.
#[derive(Clone)]
pub(super) struct Matching {
    pub expression: Expression,
    pub anchor: Option<Anchor>,
    pub context: Option<Expression>,
    /// A part of it that is passed over.
    pub doubt: Option<&'static str>,
}

impl Matching {
    pub fn of(expression: Expression) -> Self {
        Self { expression, anchor: None, context: None, doubt: None }
    }

    pub fn end(span: Span) -> Self {
        let empty = crate::notation::expression::Form::Text(String::new()).at(span);
        Self { anchor: Some(Anchor::End), ..Self::of(empty) }
    }
}

/// One thing that an action can come to.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Outcome {
    Token(String),
    Character(String),
    /// The first character that was matched.
    Itself,
    /// No token, so the scanner goes on.
    Nothing,
    /// The action stops the program, or throws.
    Error,
    /// The end of input.
    End,
    Unknown,
}

/// The doubt about an action that returns text to the input in a way that can't be followed.
pub(super) const GIVES_BACK: &str = "it gives text back, which is passed over";

/// What an action does, as far as that shows without running it.
#[derive(Clone, Default)]
pub(super) struct Action {
    /// Each outcome once, in the order of the code, with the changes of mode on the way to it.
    pub outcomes: Vec<(Outcome, Vec<Switch<String>>)>,
    /// A change of mode is under a condition.
    pub may_not_switch: bool,
    /// The matched text is kept as the start of the next token.
    pub keeps_text: bool,
    /// The action reads more of the input by itself.
    pub reads: bool,
    /// Where it gives no token, it prints something, which is taken for the report of an error.
    pub reports: bool,
    pub cut: Option<Cut>,
    /// The words that the action looks the text up among, each with its token.
    pub keywords: Vec<(String, String)>,
    pub folds_case: bool,
    /// The variables that it counts up, and those that it counts down.
    pub raises: Vec<String>,
    pub lowers: Vec<String>,
    /// It keeps the mode that it leaves, to go back there later.
    pub saves_mode: bool,
    /// What else the action does that can't be followed.
    pub doubt: Option<&'static str>,
}

impl Action {
    pub fn of(outcome: Outcome, switches: Vec<Switch<String>>) -> Self {
        Self { outcomes: vec![(outcome, switches)], ..Self::default() }
    }

    pub fn add(&mut self, outcome: Outcome, switches: &[Switch<String>]) {
        if !self.has(&outcome) {
            self.outcomes.push((outcome, switches.into()));
        }
    }

    pub fn has(&self, outcome: &Outcome) -> bool {
        self.outcomes.iter().any(|known| known.0 == *outcome)
    }
}

/// Start conditions as flex and JFlex declare them, each with whether it is exclusive.
pub(super) struct Conditions(pub Vec<(Named, bool)>);

impl Conditions {
    pub fn starting_in(name: &str) -> Self {
        Self(vec![((name.into(), Span::default()), false)])
    }

    /// The indices of those in which a rule with these `names` applies.
    pub fn of_rule(&self, names: &[&str]) -> Vec<usize> {
        let applies = |((name, _), is_exclusive): &(Named, bool)| match names {
            [] => !is_exclusive,
            _ => names.iter().any(|known| known == name || *known == "*"),
        };
        (0..self.0.len()).filter(|&at| applies(&self.0[at])).collect()
    }

    pub fn names(&self) -> Vec<Named> {
        self.0.iter().map(|condition| condition.0.clone()).collect()
    }
}
