//! Terminals that are another symbol under a second name: a rule that is misspelled, a second kind of
//! identifier, a class of signs that other rules have one by one, or a pattern that overlaps another.
//!
//! The name or the pattern has to say so, and the terminal has to be one that could come where the parse stops.

use super::Scope;
use super::names::Sense;
use super::proposals::Open;
use super::search::{Search, Trial};
use super::tokenization::{Lexeme, Spelling};
use super::vocabulary::Kind;
use crate::grammar::{
    Definition, Guess, Pattern, Production, Symbol, TerminalId, TerminalKind, word,
};
use crate::source::closest;

/// The most lines that are proposed for one place.
const LINES: usize = 4;
/// The fewest misplaced spaces that are no slips.
const SPACES: usize = 4;

/// The `%alias` lines that might get the parse past its first error.
pub(super) fn proposals(search: &mut Search, trial: &Trial) -> Vec<Guess> {
    let Some(at) = trial.first_error(search.judge) else { return Vec::new() };
    let found = trial.lexemes[at];
    let outdone = search.sample.implied_matches(found.span);
    let stop = Stop { search, trial, found };
    let is_wanted = |terminal| {
        Some(terminal) != found.terminal && search.judge.may_come(&trial.lexemes, at, terminal)
    };
    let named = search.open.iter().filter(|open| is_wanted(open.terminal)).filter_map(|open| {
        Some((
            open.terminal,
            stop.signs(open).or_else(|| stop.same_kind(open)).or_else(|| stop.rule(open))?,
        ))
    });
    let tied = outdone
        .into_iter()
        .filter(|&terminal| is_wanted(terminal))
        .filter_map(|terminal| Some((terminal, stop.tie(terminal)?)));
    let line = |(terminal, symbols): (_, Vec<_>)| Guess::Alias {
        name: stop.in_directive(terminal),
        symbols: symbols.join(" "),
    };
    stop.space().into_iter().chain(tied).chain(named).map(line).take(LINES).collect()
}

struct Stop<'a> {
    search: &'a Search<'a>,
    trial: &'a Trial,
    found: Lexeme,
}

impl Stop<'_> {
    fn name(&self, terminal: TerminalId) -> &str {
        &self.search.grammar.terminals[terminal].name
    }

    fn text(&self) -> &str {
        &self.search.sample.text[self.found.span.range()]
    }

    /// The terminal as a directive names it. One in quotes may share its name with a token.
    fn in_directive(&self, terminal: TerminalId) -> String {
        let (terminals, name) = (&self.search.grammar.terminals, self.name(terminal));
        let is_shared = terminals.iter().filter(|terminal| terminal.name == name).count() > 1;
        match is_shared || terminals[terminal].kind == TerminalKind::Inline {
            true => self.written(terminal),
            false => word(name),
        }
    }

    fn written(&self, terminal: TerminalId) -> String {
        let name = self.name(terminal).to_string();
        match self.search.grammar.terminals[terminal].kind {
            TerminalKind::Inline => Pattern::Regex(name).to_string(),
            TerminalKind::Literal
                if self.trial.tokenization.spellings[terminal] == Spelling::Own =>
            {
                Pattern::Text(name).to_string()
            }
            _ => word(&name),
        }
    }

    fn is_there(&self, terminal: TerminalId) -> bool {
        self.trial.lexemes.iter().any(|lexeme| lexeme.terminal == Some(terminal))
    }

    /// The terminal that was found, after `wanted` if the program has that too.
    fn beside(&self, wanted: TerminalId, found: TerminalId) -> Vec<String> {
        self.is_there(wanted)
            .then(|| self.in_directive(wanted))
            .into_iter()
            .chain([self.written(found)])
            .collect()
    }

    /// What was found is white space, which the rules have in a few places and the program in many others.
    fn space(&self) -> Option<(TerminalId, Vec<String>)> {
        let found = self
            .found
            .terminal
            .filter(|_| !self.text().is_empty() && self.text().trim().is_empty())?;
        let (lexemes, judge) = (&self.trial.lexemes, self.search.judge);
        let places = (0..lexemes.len()).filter(|&at| lexemes[at].terminal == Some(found));
        let misplaced = places.clone().filter(|&at| !judge.suits(lexemes, at, found)).count();
        let is_habit = misplaced >= SPACES && 2 * misplaced > places.count();
        (is_habit && self.trial.tokenization.spellings[found] == Spelling::Own)
            .then(|| (found, vec!["\"\"".into()]))
    }

    /// The pattern of `wanted` matches the text too, and lost the tie to a terminal that is no keyword.
    fn tie(&self, wanted: TerminalId) -> Option<Vec<String>> {
        let found = self.found.terminal?;
        let is_keyword = self.text().chars().count() > 1 && self.is_fixed(found);
        (!is_keyword).then(|| vec![self.in_directive(wanted), self.written(found)])
    }

    fn is_fixed(&self, terminal: TerminalId) -> bool {
        let spells_it = |definition: &Definition| {
            definition.terminal == Some(terminal) && matches!(definition.pattern, Pattern::Text(_))
        };
        match self.trial.tokenization.spellings[terminal] {
            Spelling::Own => self.search.grammar.lexicon.definitions.iter().any(spells_it),
            ref spelling => !matches!(spelling, Spelling::Kind(..)),
        }
    }

    /// The signs that `open` stands for, if its name is that of the sign which was found, or of a class
    /// with it.
    fn signs(&self, open: &Open) -> Option<Vec<String>> {
        let found = self.found.terminal.filter(|&terminal| self.name(terminal) == self.text())?;
        let members = |sense: &Sense| match sense {
            Sense::Sign(signs) if !open.is_spelled => {
                signs.contains(&self.text()).then(|| vec![self.name(found)])
            }
            Sense::Class(groups) if !open.is_spelled => {
                let found_in = groups
                    .iter()
                    .position(|group| group.split(' ').any(|sign| sign == self.text()))?;
                let groups =
                    groups.iter().enumerate().filter(|group| [0, found_in].contains(&group.0));
                Some(groups.flat_map(|group| group.1.split(' ')).collect())
            }
            _ => None,
        };
        let members: Vec<&str> = open.name.senses.iter().find_map(members)?;
        Some(members.into_iter().map(|sign| Pattern::Text(sign.into()).to_string()).collect())
    }

    /// The symbols that `open` stands for, if its name is that of an identifier, a number or a string, and
    /// another token took such a text.
    fn same_kind(&self, open: &Open) -> Option<Vec<String>> {
        let found = self.found.terminal.filter(|&terminal| !self.is_fixed(terminal))?;
        let kinds: &[Kind] = match self.text().chars().next()? {
            '0'..='9' if self.text().contains('.') => {
                &[Kind::Fraction, Kind::Number, Kind::Literal]
            }
            '0'..='9' => &[Kind::Integer, Kind::Number, Kind::Literal],
            '"' | '\'' => &[Kind::Text, Kind::Character, Kind::Literal],
            first if first.is_alphabetic() || first == '_' => &[Kind::Identifier],
            _ => &[],
        };
        let says_so = |sense: &Sense| match sense {
            Sense::Is(kind) | Sense::Sort(kind) => kinds.contains(kind),
            Sense::Type(kind) => kinds.contains(kind) && !open.name.is_keyword && !open.is_spelled,
            _ => false,
        };
        let is_it = self.name(open.terminal).len() > 1 && open.name.senses.iter().any(says_so);
        is_it.then(|| self.beside(open.terminal, found))
    }

    /// The program never has it, and a rule has nearly its name, or that name in full.
    fn rule(&self, open: &Open) -> Option<Vec<String>> {
        let (grammar, name) = (self.search.grammar, self.name(open.terminal));
        let is_alone =
            |production: &Production| production.rhs == [Symbol::Terminal(open.terminal)];
        // In `adds -> add | sub`, neither is short for a rule.
        let is_operator = open.name.senses.iter().any(|sense| matches!(sense, Sense::Sign(_)))
            && grammar.productions.iter().any(is_alone);
        if *self.search.scope != Scope::All
            || self.is_there(open.terminal)
            || is_operator
            || open.name.is_keyword
            || !grammar.terminals[open.terminal].undefined
        {
            return None;
        }
        let fold = |name: &str| name.to_lowercase().replace(['_', '-', ' '], "");
        let rules =
            grammar.nonterminals.iter().filter(|rule| !rule.helper).map(|rule| rule.name.as_str());
        let short = fold(name);
        let longer = || {
            rules
                .clone()
                .filter(|rule| fold(rule).starts_with(&short))
                .min_by_key(|rule| rule.len())
        };
        let rule = (rules.clone().find(|rule| fold(rule) == short))
            .or_else(|| closest(name, rules.clone()))
            .or_else(longer)
            .filter(|_| short.len() > 2)?;
        Some(vec![word(rule)])
    }
}
