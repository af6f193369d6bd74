//! A grammar as a recording stores it: resolved, so that no later way of reading or guessing can
//! change a replay. `docs/recordings.md` describes the fields, which are kept for good.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Definition, Generator, Grammar, Grouping, Guess, Lexicon, ModeId, Nonterminal, NonterminalId,
    Notation, Pattern, Precedence, Predicate, Production, ProductionId, Provisos, Request, Switch,
    Symbol, Terminal, TerminalId, TerminalKind,
};
use crate::limits;
use crate::source::{Source, Span};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stored {
    /// The terminals without the end of input, which comes after them.
    terminals: Vec<StoredTerminal>,
    rules: Vec<StoredRule>,
    productions: Vec<StoredProduction>,
    start: usize,
    tokens: Vec<StoredToken>,
    skips_white_space: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    modes: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    ends: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    newline: Option<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    guesses: Vec<Guess>,
    #[serde(default, skip_serializing_if = "is_default")]
    asked_start: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    notation: Notation,
    #[serde(default, skip_serializing_if = "is_default")]
    ordered: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    complete: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    first: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    predicates: Vec<Predicate>,
    #[serde(default, skip_serializing_if = "is_default")]
    generator: Option<Generator>,
    #[serde(default, skip_serializing_if = "is_default")]
    levels: Vec<Vec<At>>,
}

/// A range of bytes in the grammar's text.
type At = (usize, usize);
/// A level, and the directive that says how it groups.
type Level = Option<(u16, String)>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct StoredTerminal {
    name: String,
    kind: String,
    at: At,
    #[serde(default, skip_serializing_if = "is_default")]
    precedence: Level,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct StoredRule {
    name: String,
    at: At,
    #[serde(default, skip_serializing_if = "is_default")]
    helper: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct StoredProduction {
    lhs: usize,
    /// Rule `n` is `n`, and terminal `n` is `-1 - n`.
    rhs: Vec<isize>,
    #[serde(default, skip_serializing_if = "is_default")]
    places: Vec<At>,
    at: At,
    #[serde(default, skip_serializing_if = "is_default")]
    precedence: Level,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct StoredToken {
    terminal: Option<usize>,
    #[serde(flatten)]
    pattern: Pattern,
    at: At,
    #[serde(default, skip_serializing_if = "is_default")]
    declared: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    mode: Option<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    switches: Vec<StoredSwitch>,
    #[serde(default, skip_serializing_if = "is_default")]
    prefix: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    kinds: Vec<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    provisos: Provisos,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum StoredSwitch {
    To(usize),
    Push(usize),
    Pop,
}

const KINDS: [(&str, TerminalKind); 3] = [
    ("literal", TerminalKind::Literal),
    ("named", TerminalKind::Named),
    ("inline", TerminalKind::Inline),
];

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Stored {
    pub fn of(grammar: &Grammar) -> Self {
        let at = |span: Span| (span.start, span.end);
        let level = |precedence: Option<Precedence>| {
            precedence.map(|precedence| (precedence.level, precedence.grouping.keyword().into()))
        };
        let terminals = grammar.terminals.iter().filter_map(|terminal| {
            let kind = KINDS.iter().find(|kind| kind.1 == terminal.kind)?.0.into();
            let (name, precedence) = (terminal.name.clone(), level(terminal.precedence));
            Some(StoredTerminal { name, kind, at: at(terminal.span), precedence })
        });
        let rule = |rule: &Nonterminal| StoredRule {
            name: rule.name.clone(),
            at: at(rule.span),
            helper: rule.helper,
        };
        let symbol = |symbol: &Symbol| match symbol {
            Symbol::Nonterminal(rule) => rule.index() as isize,
            Symbol::Terminal(terminal) => -1 - terminal.index() as isize,
        };
        let production = |production: &Production| StoredProduction {
            lhs: production.lhs.index(),
            rhs: production.rhs.iter().map(symbol).collect(),
            places: production.places.iter().copied().map(at).collect(),
            at: at(production.span),
            precedence: level(production.precedence),
        };
        let switch = |switch: &Switch<ModeId>| match switch {
            Switch::To(mode) => StoredSwitch::To(mode.index()),
            Switch::Push(mode) => StoredSwitch::Push(mode.index()),
            Switch::Pop => StoredSwitch::Pop,
        };
        let token = |definition: &Definition| StoredToken {
            terminal: definition.terminal.map(TerminalId::index),
            pattern: definition.pattern.clone(),
            kinds: definition.other_kinds.iter().map(|kind| kind.index()).collect(),
            provisos: definition.provisos.clone(),
            at: at(definition.span),
            declared: definition.declared,
            mode: definition.mode.map(ModeId::index),
            switches: definition.switches.iter().map(switch).collect(),
            prefix: definition.is_prefix,
        };
        let lexicon = &grammar.lexicon;
        Self {
            terminals: terminals.collect(),
            rules: grammar.nonterminals.iter().map(rule).collect(),
            productions: grammar.productions.iter().map(production).collect(),
            start: grammar.start.index(),
            tokens: lexicon.definitions.iter().map(token).collect(),
            skips_white_space: lexicon.skips_white_space,
            modes: lexicon.modes.clone(),
            ends: lexicon.ends.clone(),
            newline: lexicon.newline.map(TerminalId::index),
            guesses: grammar.guesses.clone(),
            asked_start: grammar.request.start.clone(),
            notation: grammar.notation,
            ordered: lexicon.is_ordered,
            complete: lexicon.is_complete,
            first: lexicon.takes_first,
            predicates: grammar.predicates.clone(),
            levels: grammar
                .levels
                .iter()
                .map(|level| level.iter().copied().map(at).collect())
                .collect(),
            generator: grammar
                .generator
                .clone()
                .map(|generator| Generator { start_warning: None, ..generator }),
        }
    }

    /// The grammar that was read from `source`, or else which part makes no sense.
    pub fn grammar(&self, source: &Arc<Source>) -> Result<Grammar, String> {
        self.checked(source)
            .filter(|grammar| self.generator.iter().all(|generator| generator.fits(grammar)))
            .ok_or("its resolved grammar has a number or a name out of range".into())
    }

    fn checked(&self, source: &Arc<Source>) -> Option<Grammar> {
        let counts = [
            (self.terminals.len(), limits::TERMINALS),
            (self.rules.len(), limits::NONTERMINALS),
            (self.productions.len(), limits::PRODUCTIONS),
            (self.modes.len(), limits::LEXER_MODES),
        ];
        let lengths = self.productions.iter().map(|p| (p.rhs.len(), limits::PRODUCTION_SYMBOLS));
        counts.into_iter().chain(lengths).all(|(count, limit)| count <= limit).then_some(())?;
        let span = |(start, end): At| {
            (start <= end && end <= source.text.len()).then(|| source.whole(Span::new(start, end)))
        };
        let spans = |all: &Vec<At>| all.iter().copied().map(span).collect::<Option<Vec<_>>>();
        let level = |level: &Level| {
            optional(level.as_ref(), |(level, name)| {
                Some(Precedence { level: *level, grouping: Grouping::named(name)? })
            })
        };
        let rule = |index: usize| (index < self.rules.len()).then(|| NonterminalId::new(index));
        let token = |index: usize| (index < self.terminals.len()).then(|| TerminalId::new(index));
        let mode = |index: usize| (index < self.modes.len()).then(|| ModeId::new(index));
        let symbol = |&number: &isize| match (number, (!number) as usize) {
            (0.., _) => rule(number as usize).map(Symbol::Nonterminal),
            (_, index) => {
                (index <= self.terminals.len()).then(|| Symbol::Terminal(TerminalId::new(index)))
            }
        };

        let terminals = self.terminals.iter().map(|stored| {
            let kind = KINDS.iter().find(|kind| kind.0 == stored.kind)?.1;
            Some(Terminal {
                precedence: level(&stored.precedence)?,
                ..Terminal::new(&stored.name, kind, span(stored.at)?)
            })
        });
        let end = Terminal::new("$", TerminalKind::End, Span::default());
        let nonterminals = self.rules.iter().map(|StoredRule { name, at, helper }| {
            Some(Nonterminal {
                name: name.clone(),
                productions: Vec::new(),
                span: span(*at)?,
                helper: *helper,
            })
        });
        let mut nonterminals: Vec<_> = nonterminals.collect::<Option<_>>()?;
        let mut productions = Vec::new();
        for StoredProduction { lhs, rhs, places, at, precedence } in &self.productions {
            let (lhs, rhs) = (rule(*lhs)?, rhs.iter().map(symbol).collect::<Option<_>>()?);
            nonterminals[lhs].productions.push(ProductionId::new(productions.len()));
            productions.push(Production {
                lhs,
                rhs,
                places: spans(places)?,
                span: span(*at)?,
                precedence: level(precedence)?,
            });
        }
        nonterminals.iter().all(|rule| !rule.productions.is_empty()).then_some(())?;
        let switch = |switch: &StoredSwitch| match *switch {
            StoredSwitch::To(index) => mode(index).map(Switch::To),
            StoredSwitch::Push(index) => mode(index).map(Switch::Push),
            StoredSwitch::Pop => Some(Switch::Pop),
        };
        let definitions = self.tokens.iter().map(|stored| {
            Some(Definition {
                pattern: stored.pattern.clone(),
                other_kinds: stored.kinds.iter().map(|&kind| token(kind)).collect::<Option<_>>()?,
                provisos: stored.provisos.clone(),
                terminal: optional(stored.terminal, token)?,
                mode: optional(stored.mode, mode)?,
                switches: stored.switches.iter().map(switch).collect::<Option<_>>()?,
                is_prefix: stored.prefix,
                span: span(stored.at)?,
                declared: stored.declared,
            })
        });
        Some(Grammar {
            source: source.clone(),
            request: Request {
                start: self.asked_start.clone(),
                notation: Some(self.notation),
                ..Request::default()
            },
            notation: self.notation,
            terminals: terminals.chain([Some(end)]).collect::<Option<_>>()?,
            nonterminals,
            productions,
            start: rule(self.start)?,
            lexicon: Lexicon {
                modes: self.modes.clone(),
                definitions: definitions.collect::<Option<_>>()?,
                skips_white_space: self.skips_white_space,
                ends: self.ends.clone(),
                is_ordered: self.ordered,
                is_complete: self.complete,
                takes_first: self.first,
                newline: optional(self.newline, token)?,
            },
            levels: self.levels.iter().map(spans).collect::<Option<_>>()?,
            generator: self.generator.clone(),
            predicates: self.predicates.clone(),
            title: None,
            examples: Vec::new(),
            cases: Vec::new(),
            is_in_docstrings: false,
            taken_for: Vec::new(),
            reading: "it was recorded".into(),
            doubt: None,
            rivals: Vec::new(),
            distant_rivals: Vec::new(),
            warnings: Vec::new(),
            guesses: self.guesses.clone(),
        })
    }
}

/// `None` if there is a value and it does not pass `check`.
fn optional<T, U>(value: Option<T>, check: impl FnOnce(T) -> Option<U>) -> Option<Option<U>> {
    value.map_or(Some(None), |value| check(value).map(Some))
}
