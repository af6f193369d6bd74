//! Rules that can serve as tokens: those that spell a name or a number out in characters, and those
//! that are written as a regular expression.

use std::collections::BTreeSet;

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::names::Name;
use super::regexes;
use super::vocabulary::{self, Kind, Meaning};
use crate::grammar::{
    Grammar, Guess, NonterminalId, Pattern, Symbol, TerminalId, TerminalKind, reachable,
};
use crate::notation::is_wordy;
use crate::source::Span;

/// A rule is given up on once this many symbols have been looked at for it, or at this depth.
const SYMBOLS: usize = 2_000;
const DEPTH: usize = 12;
/// The most rules that are tried by their name, and that one of them may be made of.
const NAMED: usize = 16;
const PARTS: usize = 8;

/// A `%token` line for each such rule that is no part of another.
pub(super) fn token_rules(grammar: &Grammar) -> Vec<Guess> {
    let (uses, mut seen) = (grammar.uses(), vec![false; grammar.nonterminals.len()]);
    let (mut pending, mut lines) = (uses[grammar.start].clone(), Vec::new());
    seen[grammar.start] = true;
    while let Some(rule) = pending.pop() {
        if std::mem::replace(&mut seen[rule], true) {
            continue;
        }
        let nonterminal = &grammar.nonterminals[rule];
        let is_free = !nonterminal.helper && grammar.terminal_named(&nonterminal.name).is_none();
        match is_free
            .then(|| as_written(grammar, rule).or_else(|| spelled(grammar, rule)))
            .flatten()
        {
            Some(regex) => {
                lines.push((rule, Guess::token(&nonterminal.name, &Pattern::Regex(regex))))
            }
            None => pending.extend(&uses[rule]),
        }
    }
    lines.sort_by_key(|&(rule, _)| rule);
    lines.into_iter().map(|(_, line)| line).collect()
}

/// A `%token` line with the usual pattern for each rule that has a token's name and goes down to
/// characters, but can't be worked out: a part of it is described in words, or has no rule.
pub(super) fn named_rules(grammar: &Grammar) -> Vec<Guess> {
    let uses = grammar.uses();
    let is_character = |terminal: TerminalId| {
        let declared = &grammar.terminals[terminal];
        let is_described = declared.name.contains(' ')
            || (!declared.name.is_ascii() && declared.name.chars().count() > 6);
        declared.kind == TerminalKind::Inline
            || is_described
            || declared
                .name
                .parse()
                .is_ok_and(|only: char| only.is_alphanumeric() || "\"'".contains(only))
            || matches!(Name::new(&declared.name).kind(), Some(Kind::Letter | Kind::Digit))
    };
    let line = |(rule, kind): (NonterminalId, Kind)| {
        let pattern =
            vocabulary::texts(Meaning::Is(kind)).first().filter(|_| rule != grammar.start)?;
        let reached = reachable(&uses, rule);
        let productions = grammar.productions.iter().filter(|production| reached[production.lhs]);
        let is_small = productions
            .clone()
            .map(|production| production.lhs)
            .filter(|&rule| !grammar.nonterminals[rule].helper)
            .collect::<BTreeSet<_>>()
            .len()
            <= PARTS;
        let mut terminals = productions
            .flat_map(|production| &production.rhs)
            .filter_map(|symbol| symbol.terminal());
        let mut speller = Speller::new(grammar);
        let name = &grammar.nonterminals[rule].name;
        (is_small && terminals.any(is_character) && speller.rule(rule).and_then(whole).is_none())
            .then(|| Guess::token(name, &Pattern::Regex(pattern.to_string())))
    };
    let named = grammar.nonterminal_ids().filter_map(|rule| Some((rule, kind(grammar, rule)?)));
    named.take(NAMED).filter_map(line).collect()
}

/// The rule's own text, if that is a regular expression which was read as several symbols.
fn as_written(grammar: &Grammar, rule: NonterminalId) -> Option<String> {
    let productions = &grammar.nonterminals[rule].productions;
    let [first, last] =
        [productions.first()?, productions.last()?].map(|&p| &grammar.productions[p]);
    let text =
        grammar.source.slice(Span::new(first.span.start, last.span.end.max(first.span.start)));
    // Between slashes, spaces are taken to be there for looks.
    let slashed = text
        .strip_prefix('/')
        .and_then(|text| text.strip_suffix('/'))
        .filter(|_| productions.len() == 1)
        .map(|text| text.replace(' ', ""));
    let text = slashed.as_deref().unwrap_or(text);
    let has_class =
        ["a-z", "A-Z", "0-9", "1-9", "[^", "\\d", "\\w"].iter().any(|class| text.contains(class));
    let is_bare = has_class && text.contains(['[', '\\']) && !text.starts_with('/');
    let is_regex = (is_bare || slashed.is_some()) && !text.contains([' ', '\n', '\t']);
    let mut words = text.split(|c| !is_wordy(c));
    let names_rule = words.any(|word| word.len() > 1 && grammar.nonterminal_named(word).is_some());
    let is_one_token = productions.len() == 1 && matches!(first.rhs[..], [Symbol::Terminal(_)]);
    let hir =
        (is_regex && !names_rule && !is_one_token).then(|| regex_syntax::parse(text).ok())??;
    (hir.properties().minimum_len() > Some(0) && hir.properties().look_set().is_empty())
        .then(|| text.into())
}

fn kind(grammar: &Grammar, rule: NonterminalId) -> Option<Kind> {
    let nonterminal = &grammar.nonterminals[rule];
    Name::new(&nonterminal.name).kind().filter(|kind| {
        !nonterminal.helper
            && nonterminal.name.len() > 1
            && !matches!(kind, Kind::Digit | Kind::Letter)
    })
}

fn spelled(grammar: &Grammar, rule: NonterminalId) -> Option<String> {
    let productions = &grammar.nonterminals[rule].productions;
    let is_terminal = |&production| matches!(grammar.rhs(production), [Symbol::Terminal(_)]);
    (!productions.iter().all(is_terminal)).then_some(())?;
    let mut speller = Speller::new(grammar);
    let hir = whole(speller.rule(rule)?)?;
    let mut characters = regex_syntax::hir::ClassUnicode::empty();
    let height = survey(&hir, &mut characters);
    let count = |wanted: fn(char) -> bool| {
        characters
            .iter()
            .flat_map(|range| range.start()..=range.end())
            .take(500)
            .filter(|&c| wanted(c))
            .count()
    };
    let is_word = count(char::is_alphanumeric) >= 8
        && count(|c| !c.is_alphanumeric() && !"_.".contains(c)) == 0;
    let is_token = match kind(grammar, rule) {
        Some(kind) => {
            height > 0 || kind == Kind::Character && hir.properties().minimum_len() > Some(2)
        }
        None => height == 1 && is_word && !speller.holds_a_token,
    };
    (is_token && hir.properties().minimum_len() > Some(0)).then(|| regexes::written(&hir))
}

/// Gathers the characters of `hir`, and gives how deep its loops nest.
fn survey(hir: &Hir, characters: &mut regex_syntax::hir::ClassUnicode) -> usize {
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0)
            .chars()
            .for_each(|c| characters.push(regex_syntax::hir::ClassUnicodeRange::new(c, c))),
        HirKind::Class(Class::Unicode(class)) => characters.union(class),
        _ => {}
    }
    let inner = hir.kind().subs().iter().map(|sub| survey(sub, characters)).max().unwrap_or(0);
    inner + usize::from(matches!(hir.kind(), HirKind::Repetition(Repetition { max: None, .. })))
}

/// Ways to derive something: each is a text, and perhaps then a rule that is being worked out.
type Ways = Vec<(Hir, Option<NonterminalId>)>;

fn whole(ways: Ways) -> Option<Hir> {
    let (empty, others): (Vec<_>, Vec<_>) = ways
        .into_iter()
        .map(|(hir, then)| then.is_none().then_some(hir))
        .collect::<Option<Vec<_>>>()?
        .into_iter()
        .partition(|hir| *hir == Hir::empty());
    Some(match (empty.is_empty(), others.is_empty()) {
        (true, _) => Hir::alternation(others),
        (false, true) => Hir::empty(),
        (false, false) => repeated(Hir::alternation(others), Some(1)),
    })
}

fn repeated(hir: Hir, max: Option<u32>) -> Hir {
    Hir::repetition(Repetition { min: 0, max, greedy: true, sub: Box::new(hir) })
}

/// Solves rules for a regular expression, by Arden's rule: `R → α R | R γ | β` is `α* β γ*`.
struct Speller<'a> {
    grammar: &'a Grammar,
    path: Vec<NonterminalId>,
    symbols: usize,
    /// The speller has come to a rule whose name is a token's.
    holds_a_token: bool,
}

impl<'a> Speller<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, path: Vec::new(), symbols: 0, holds_a_token: false }
    }

    fn rule(&mut self, rule: NonterminalId) -> Option<Ways> {
        if self.path.contains(&rule) {
            return Some(vec![(Hir::empty(), Some(rule))]);
        }
        (self.path.len() < DEPTH).then_some(())?;
        self.holds_a_token |= !self.path.is_empty() && kind(self.grammar, rule).is_some();
        self.path.push(rule);
        let (mut ways, mut after) = (Ways::new(), Ways::new());
        for &production in &self.grammar.nonterminals[rule].productions {
            match self.grammar.rhs(production).strip_prefix(&[Symbol::Nonterminal(rule)]) {
                Some(rest) => after.extend(self.sequence(rest)?),
                None => ways.extend(self.sequence(self.grammar.rhs(production))?),
            }
        }
        self.path.pop();
        let (before, ways): (Ways, Ways) = ways.into_iter().partition(|way| way.1 == Some(rule));
        let (done, going_on): (Ways, Ways) = ways.into_iter().partition(|way| way.1.is_none());
        (after.is_empty() || going_on.is_empty()).then_some(())?;
        let any = |ways: Ways| {
            if ways.is_empty() { Some(Hir::empty()) } else { Some(repeated(whole(ways)?, None)) }
        };
        let (before, after) =
            (any(before.into_iter().map(|way| (way.0, None)).collect())?, any(after)?);
        let done = (!done.is_empty()).then(|| Some((whole(done)?, None))).flatten();
        let around = |(hir, then)| (Hir::concat(vec![before.clone(), hir, after.clone()]), then);
        Some(done.into_iter().chain(going_on).map(around).collect())
    }

    fn sequence(&mut self, symbols: &[Symbol]) -> Option<Ways> {
        let mut ways = vec![(Hir::empty(), None)];
        for &symbol in symbols {
            self.symbols += 1;
            let before = whole(ways).filter(|_| self.symbols < SYMBOLS)?;
            ways = match symbol {
                Symbol::Nonterminal(rule) => self.rule(rule)?,
                Symbol::Terminal(terminal) => vec![(self.character(terminal)?, None)],
            };
            ways.iter_mut()
                .for_each(|way| way.0 = Hir::concat(vec![before.clone(), way.0.clone()]));
        }
        Some(ways)
    }

    /// The pattern of a terminal that is one character, a range, a prefix such as `0x` or an escape,
    /// or is called `letter` or `digit`.
    fn character(&self, terminal: TerminalId) -> Option<Hir> {
        let declared = &self.grammar.terminals[terminal];
        match (declared.kind, declared.name.chars().count()) {
            (TerminalKind::Literal, 1) => Some(Hir::literal(declared.name.as_bytes())),
            (TerminalKind::Literal, 2) if declared.name.starts_with(['0', '\\']) => {
                Some(Hir::literal(declared.name.as_bytes()))
            }
            (TerminalKind::Inline, _) => regex_syntax::parse(&declared.name).ok(),
            (TerminalKind::Literal, _) => match Name::new(&declared.name).kind()? {
                kind @ (Kind::Digit | Kind::Letter) => {
                    regex_syntax::parse(vocabulary::texts(Meaning::Is(kind))[0]).ok()
                }
                _ => None,
            },
            _ => None,
        }
    }
}
