//! The grammar model: symbols, productions and token definitions, with their places in the file.
//!
//! `notation` makes a [`Grammar`] of a file, and every other module reads it. `S -> a S | ε` has the
//! nonterminal `S`, the terminals `a` and `$`, two productions, and one token definition, by which `a`
//! matches itself. `print` turns a grammar back into text, and `stored` into a part of a recording.

mod generator;
mod guess;
mod lexicon;
mod parser;
mod print;
mod shape;
mod stored;
mod strict;
mod wording;

use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use generator::{Algorithm, Code, DefaultReductions, Generator, Tool, Wishes};
pub(crate) use guess::Guess;
pub(crate) use lexicon::{Anchor, Cut, Definition, Lexicon, Pattern, Provisos, Switch, UNDEFINED};
pub use parser::Parser;
pub(crate) use print::{class_pattern, empty_string, word};
pub(crate) use shape::{Fixity, common_prefix, grouped_by_first};
pub(crate) use stored::Stored;
pub(crate) use wording::Wording;

use crate::id::id;
use crate::source::{Diagnostic, Source, Span};

id!(TerminalId);
id!(NonterminalId);
id!(ProductionId);
id!(
    /// A lexer mode. The lexer starts in the default one, the first.
    ModeId
);

impl ProductionId {
    /// The number users know the production by.
    pub fn number(self) -> usize {
        self.index() + 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

impl Symbol {
    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Symbol::Nonterminal(rule) => Some(rule),
            Symbol::Terminal(_) => None,
        }
    }

    pub fn terminal(self) -> Option<TerminalId> {
        match self {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TerminalKind {
    /// A terminal that matches its own spelling.
    Literal,
    /// Defined by `%token`, or one of the built-in tokens.
    Named,
    /// A range or regular expression written in a rule, and named by its pattern.
    Inline,
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Terminal {
    pub name: String,
    pub kind: TerminalKind,
    /// Where the terminal is declared or first used.
    pub span: Span,
    /// Written as a name, without quotes, though nothing defines it.
    pub undefined: bool,
    pub precedence: Option<Precedence>,
}

impl Terminal {
    pub fn new(name: &str, kind: TerminalKind, span: Span) -> Self {
        Self { name: name.into(), kind, span, undefined: false, precedence: None }
    }
}

/// How operators of one level group with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Grouping {
    Left,
    Right,
    /// Two operators of this level may not stand in a row.
    Never,
    Unstated,
}

impl Grouping {
    /// The directive that declares it, without its `%`.
    pub fn keyword(self) -> &'static str {
        ["left", "right", "nonassoc", "precedence"][self as usize]
    }

    pub fn named(keyword: &str) -> Option<Self> {
        let all = [Self::Left, Self::Right, Self::Never, Self::Unstated];
        all.into_iter().find(|grouping| grouping.keyword() == keyword)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Precedence {
    /// Levels count from 1, and a higher level binds tighter.
    pub level: u16,
    pub grouping: Grouping,
}

#[derive(Clone, Debug)]
pub(crate) struct Nonterminal {
    pub name: String,
    pub productions: Vec<ProductionId>,
    /// The rule's first left side, or for a helper rule the EBNF that it stands for.
    pub span: Span,
    pub helper: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Production {
    pub lhs: NonterminalId,
    pub rhs: Vec<Symbol>,
    /// Where each symbol of `rhs` stands in the file. A helper rule stands where its group does. It is empty
    /// in a grammar that was rewritten, or that comes from a recording before version 3.
    pub places: Vec<Span>,
    pub span: Span,
    /// The precedence of the production's `%prec`, or else of its last terminal.
    pub precedence: Option<Precedence>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Example {
    pub input: String,
    pub note: String,
}

/// An `%accept` or `%reject` input.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Case {
    pub input: String,
    pub is_sentence: bool,
    pub span: Span,
}

/// What the user has said about a grammar outside its file.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Request {
    pub start: Option<String>,
    pub notation: Option<Notation>,
    /// The values of names in ANTLR's predicates.
    pub assumed: Vec<(String, bool)>,
    pub ignores_case: bool,
    /// The folders in which ANTLR's imports are looked for, after the grammar's own.
    pub libraries: Vec<PathBuf>,
    /// The tokens come from a file, which may name any token that the grammar declares.
    pub has_token_file: bool,
}

/// A predicate of ANTLR that a choice among productions rests on.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Predicate {
    /// Where the predicate starts and ends in the file.
    pub at: (usize, usize),
    /// The value that it is taken to have. An alternative with a false one is left out.
    pub holds: bool,
    /// Where the alternatives start whose choice rests on it: its own, or if that is left out, the others.
    pub alternatives: Vec<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Notation {
    /// Any of the notations that people write by hand.
    #[default]
    Plain,
    Antlr,
    Yacc,
    Abnf,
    W3c,
    Iso,
    Cup,
    /// Our own notation, in which nothing is guessed.
    Strict,
    /// The files of ocamlyacc and Menhir.
    Menhir,
    /// A scanner with no grammar.
    Scanner,
}

impl Notation {
    pub fn title(self) -> &'static str {
        [
            "plain BNF",
            "ANTLR 4",
            "yacc",
            "ABNF",
            "W3C EBNF",
            "ISO EBNF",
            "CUP",
            "strict",
            "Menhir",
            "a scanner",
        ][self as usize]
    }

    pub const NAMED: [(&str, Self); 10] = [
        ("plain", Self::Plain),
        ("antlr", Self::Antlr),
        ("yacc", Self::Yacc),
        ("abnf", Self::Abnf),
        ("w3c", Self::W3c),
        ("iso", Self::Iso),
        ("cup", Self::Cup),
        ("strict", Self::Strict),
        ("menhir", Self::Menhir),
        ("scanner", Self::Scanner),
    ];
}

/// What a piece of a grammar file was taken for. JSON has the name of each in lower case.
#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Role {
    /// The name of a rule where it is defined.
    Head,
    Nonterminal,
    Terminal,
    /// A spelling of the empty string.
    Empty,
    /// A sign of the notation, such as an arrow or a bar.
    Operator,
    Directive,
    Code,
    Comment,
    Ignored,
}

#[derive(Clone, Debug)]
pub(crate) struct Grammar {
    pub source: Arc<Source>,
    pub request: Request,
    /// The notation that the file was read in. In ANTLR's, the order of productions settles ties.
    pub notation: Notation,
    /// The last is always the end of input.
    pub terminals: Vec<Terminal>,
    pub nonterminals: Vec<Nonterminal>,
    pub productions: Vec<Production>,
    pub start: NonterminalId,
    pub lexicon: Lexicon,
    /// For each line of precedence, from level 1 up: where its members stand.
    pub levels: Vec<Vec<Span>>,
    /// For a file of the yacc family: what it tells its parser generator.
    pub generator: Option<Generator>,
    pub predicates: Vec<Predicate>,
    pub title: Option<String>,
    pub examples: Vec<Example>,
    pub cases: Vec<Case>,
    /// Whether the file is a program with the rules in its docstrings, as for PLY. No bare rule can be
    /// added to such a file.
    pub is_in_docstrings: bool,
    /// What the reader took the text for: the names and the symbols of rules, and what the free-form reader blanked,
    /// rewrote or passed over. Where entries overlap, the later one holds.
    pub taken_for: Vec<(Span, Role)>,
    /// One line on how the file was read.
    pub reading: String,
    /// Guesses that could be wrong, and lines passed over.
    pub warnings: Vec<Diagnostic>,
    /// Why this may not be the grammar that was meant.
    pub doubt: Option<String>,
    /// The directives under which the file reads nearly as well.
    pub rivals: Vec<Guess>,
    /// The directives under which it reads in a less likely way, which only an input can bear out.
    pub distant_rivals: Vec<Guess>,
    /// The directives that were guessed for an input, and read along with the file.
    pub guesses: Vec<Guess>,
}

impl Grammar {
    pub fn end(&self) -> TerminalId {
        TerminalId::new(self.terminals.len() - 1)
    }

    pub fn terminal_ids(&self) -> impl Iterator<Item = TerminalId> + Clone + use<> {
        (0..self.terminals.len()).map(TerminalId::new)
    }

    pub fn nonterminal_ids(&self) -> impl Iterator<Item = NonterminalId> + Clone + use<> {
        (0..self.nonterminals.len()).map(NonterminalId::new)
    }

    pub fn production_ids(&self) -> impl Iterator<Item = ProductionId> + Clone + use<> {
        (0..self.productions.len()).map(ProductionId::new)
    }

    pub fn rhs(&self, production: ProductionId) -> &[Symbol] {
        &self.productions[production].rhs
    }

    pub fn lhs(&self, production: ProductionId) -> NonterminalId {
        self.productions[production].lhs
    }

    /// A symbol's bare name, as JSON gives it.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Nonterminal(rule) => &self.nonterminals[rule].name,
        }
    }

    pub fn nonterminal_named(&self, name: &str) -> Option<NonterminalId> {
        self.nonterminal_ids().find(|&rule| self.nonterminals[rule].name == name)
    }

    pub fn terminal_named(&self, name: &str) -> Option<TerminalId> {
        self.terminal_ids().find(|&terminal| self.terminals[terminal].name == name)
    }

    /// The terminal that a lexer means by `name`: its own name, or its text or its alias, with or without quotes.
    pub fn terminal_printed_as(&self, name: &str) -> Option<TerminalId> {
        let inside = |open, close| {
            name.strip_prefix(open)?.strip_suffix(close).filter(|inside: &&str| !inside.is_empty())
        };
        let quoted = inside('\'', '\'').or(inside('"', '"')).map(|text| {
            [
                ("\\n", "\n"),
                ("\\t", "\t"),
                ("\\r", "\r"),
                ("\\'", "'"),
                ("\\\"", "\""),
                ("\\\\", "\\"),
            ]
            .iter()
            .fold(text.to_string(), |text, (escape, meaning)| text.replace(escape, meaning))
        });
        let of_kind = |name: &str, kind| {
            self.terminal_ids()
                .find(|&it| self.terminals[it].name == name && self.terminals[it].kind == kind)
        };
        let by_text = |text: &str| {
            let spells = |definition: &&Definition| matches!(&definition.pattern, Pattern::Text(own) if own == text);
            of_kind(text, TerminalKind::Literal).or_else(|| {
                self.lexicon.definitions.iter().filter(spells).find_map(|it| it.terminal)
            })
        };
        let bare = quoted.as_deref().or(inside('<', '>')).unwrap_or(name);
        let is_end = ["$", "$end", "EOF", "YYEOF", "end of file", "-1"].contains(&bare)
            || self.lexicon.ends.iter().any(|end| end == bare);
        let undefined = ["$undefined", "invalid token"].contains(&bare).then_some(UNDEFINED);
        (of_kind(name, TerminalKind::Named).or_else(|| (name == "$").then(|| self.end())))
            .or_else(|| quoted.as_deref().and_then(by_text))
            .or_else(|| {
                self.terminal_named(name).or(self.terminal_named(undefined.unwrap_or(bare)))
            })
            .or_else(|| by_text(name))
            .or(is_end.then(|| self.end()))
    }

    /// Whether the grammar is in a format whose authors don't write with one token of lookahead in mind.
    pub fn is_general(&self) -> bool {
        matches!(self.notation, Notation::Antlr | Notation::Abnf | Notation::W3c)
            || (matches!(self.notation, Notation::Yacc | Notation::Menhir)
                && self.lexicon.is_ordered)
            || self.scanner_file().is_some()
    }

    /// The name of the file that the tokens were read from, if the grammar is of the yacc family and has one.
    pub fn scanner_file(&self) -> Option<&str> {
        self.source.files.first().filter(|_| self.generator.is_some()).map(|file| file.0.as_str())
    }

    /// The predicates that the choice of `production` rests on.
    pub fn predicates_of(&self, production: ProductionId) -> impl Iterator<Item = &Predicate> {
        let Production { lhs, span, .. } = &self.productions[production];
        let rule = &self.nonterminals[*lhs];
        // The empty production of an option or a repetition stands where its group does.
        let is_written = !rule.helper || *span != rule.span;
        self.predicates.iter().filter(move |it| is_written && it.alternatives.contains(&span.start))
    }

    /// Whether `terminal` is yacc's `error`, which no input has.
    pub fn is_error_token(&self, terminal: TerminalId) -> bool {
        let Terminal { name, kind, .. } = &self.terminals[terminal];
        matches!(self.notation, Notation::Yacc | Notation::Cup | Notation::Menhir)
            && name == "error"
            && *kind == TerminalKind::Named
    }

    /// Where the line that declares `precedence` starts, if the file has such a line.
    pub fn declaration(&self, precedence: Precedence) -> Option<Span> {
        self.levels.get(usize::from(precedence.level).checked_sub(1)?)?.first().copied()
    }

    /// The number of the line on which `span` starts.
    pub fn line(&self, span: Span) -> usize {
        self.source.place(span.start).line
    }

    /// Whether the file has more to it than the productions show: EBNF, or another tool's notation.
    pub fn is_lowered(&self) -> bool {
        let is_foreign = !matches!(self.notation, Notation::Plain | Notation::Strict)
            || self.generator.is_some();
        // The two rules of a lexer alone are in no file.
        let is_written = self.nonterminals.iter().any(|rule| !rule.span.is_empty());
        (is_foreign && is_written) || self.has_helpers()
    }

    /// Whether it has rules that stand for groups, options or repetitions.
    pub fn has_helpers(&self) -> bool {
        self.nonterminal_ids()
            .any(|rule| self.nonterminals[rule].helper && !self.is_action_rule(rule))
    }

    /// Whether `production` belongs to a helper rule, and so is none that the user wrote.
    pub fn is_of_a_helper(&self, production: ProductionId) -> bool {
        self.nonterminals[self.lhs(production)].helper
    }

    pub fn is_helper(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|rule| self.nonterminals[rule].helper)
    }

    pub fn has_precedence(&self) -> bool {
        self.productions.iter().any(|production| production.precedence.is_some())
    }

    /// The precedence of a right side that has no `%prec`: that of its last terminal.
    pub fn implied_precedence(&self, rhs: &[Symbol]) -> Option<Precedence> {
        self.terminals[rhs.iter().rev().find_map(|symbol| symbol.terminal())?].precedence
    }

    /// Whether all that its productions derive is a sentence. Precedence can rule a derivation out,
    /// and so can a `$` in the midst of one.
    pub fn derives_only_sentences(&self) -> bool {
        !self.has_precedence() && !self.uses_the_end()
    }

    /// Whether a production has the end of input among its symbols.
    pub fn uses_the_end(&self) -> bool {
        let end = Symbol::Terminal(self.end());
        self.productions.iter().any(|production| production.rhs.contains(&end))
    }

    /// The digits of the last production's number.
    pub fn number_columns(&self) -> usize {
        self.productions.len().to_string().len()
    }

    /// How many symbols the productions have, left sides included.
    pub fn size(&self) -> usize {
        self.productions.iter().map(|production| 1 + production.rhs.len()).sum()
    }

    /// The nonterminals that each nonterminal's productions mention.
    pub fn uses(&self) -> Vec<Vec<NonterminalId>> {
        let mut uses = vec![Vec::new(); self.nonterminals.len()];
        for production in &self.productions {
            uses[production.lhs].extend(production.rhs.iter().filter_map(|s| s.nonterminal()));
        }
        uses
    }
}

/// Which nodes of a graph over the nonterminals can be reached from `from`, itself included.
pub(crate) fn reachable(edges: &[Vec<NonterminalId>], from: NonterminalId) -> Vec<bool> {
    let mut reached = vec![false; edges.len()];
    let mut pending = vec![from];
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut reached[rule], true) {
            pending.extend(&edges[rule]);
        }
    }
    reached
}
