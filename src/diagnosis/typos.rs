//! Names without a rule that were probably meant to have one.

use rustc_hash::FxHashMap;

use crate::grammar::{NonterminalId, ProductionId, TerminalKind, reachable};
use crate::machine::Language;
use crate::notation::built_in_tokens;
use crate::progress;
use crate::source::{Diagnostic, closest, visible};

/// The most pairs of names that are compared in the search for typos.
const TYPO_WORK: usize = 2_000_000;

/// If this many terminals are spelled in one way, that spelling is the file's habit.
const HABIT: usize = 3;
/// These names are tokens in their own right, and no misspellings of `IDENT`.
const LAYOUT_TOKENS: [&str; 2] = ["INDENT", "DEDENT"];

/// How a file sets its tokens apart from its rules: by capitals, or by a prefix such as `TK_`.
struct TokenHabits<'a> {
    in_capitals: usize,
    prefixes: FxHashMap<&'a str, usize>,
}

impl<'a> TokenHabits<'a> {
    fn new(terminals: impl Iterator<Item = &'a str>) -> Self {
        let mut habits = Self { in_capitals: 0, prefixes: FxHashMap::default() };
        for name in terminals.filter(|name| is_in_capitals(name)) {
            habits.in_capitals += 1;
            if let Some(prefix) = prefix(name) {
                *habits.prefixes.entry(prefix).or_default() += 1;
            }
        }
        habits
    }

    /// Whether `terminal` follows a habit that `rule` does not.
    fn part(&self, terminal: &str, rule: &str) -> bool {
        let is_common = |start| self.prefixes.get(start).is_some_and(|&count| count >= HABIT);
        is_in_capitals(terminal)
            && (self.in_capitals >= HABIT && !is_in_capitals(rule)
                || prefix(terminal)
                    .is_some_and(|start| is_common(start) && prefix(rule) != Some(start)))
    }
}

fn is_in_capitals(name: &str) -> bool {
    name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)
}

fn prefix(name: &str) -> Option<&str> {
    name.split_once('_').map(|(before, _)| before)
}

/// A name with no rule and no definition that may be a slip.
pub(super) struct Suspect {
    name: String,
    /// The name is nearly that of a rule, or has a prime as only rules do.
    is_for_a_rule: bool,
    pub diagnostic: Diagnostic,
}

/// The terminals that were probably meant to be rules.
pub(crate) fn missing_rules(language: &Language) -> Vec<String> {
    let mut names = Vec::new();
    undefined_names(language, &mut |suspect| {
        names.extend(suspect.is_for_a_rule.then_some(suspect.name))
    });
    names
}

/// A bare word with no rule is a terminal. It is suspect if it is nearly the name of a rule or
/// token, or if it is the one name in angle brackets without a rule.
pub(super) fn undefined_names(language: &Language, add: &mut impl FnMut(Suspect)) {
    let grammar = &language.grammar;
    let reached = reachable(&grammar.uses(), grammar.start);
    let is_angled =
        |span| grammar.source.slice(span).starts_with('<') && grammar.source.slice(span).len() > 2;
    let lowered: Vec<_> = grammar
        .nonterminals
        .iter()
        .map(|rule| (rule.name.to_lowercase(), is_angled(rule.span)))
        .collect();
    let named = grammar.terminals.iter().filter(|t| t.kind == TerminalKind::Named);
    let named: Vec<_> = named.map(|t| (t.name.as_str(), t.name.to_lowercase())).collect();
    let suspects =
        grammar.terminals.iter().filter(|t| t.undefined && t.name.contains(char::is_alphabetic));
    let has_inner_capital = |name: &str| {
        name.contains(char::is_lowercase) && name.chars().skip(1).any(char::is_uppercase)
    };
    let habits = TokenHabits::new(suspects.clone().map(|t| t.name.as_str()));
    let is_quoted = |span| grammar.source.slice(span).starts_with(['"', '\'', '“']);
    let keywords = grammar
        .terminals
        .iter()
        .filter(|t| t.name.len() > 1 && t.name.chars().all(char::is_alphabetic));
    let quotes_keywords = keywords.filter(|t| is_quoted(t.span)).count() >= HABIT;
    let searched = TYPO_WORK / (lowered.len() + named.len());
    for (at, terminal) in suspects.enumerate() {
        progress::tick();
        let (lower, has_angles) = (terminal.name.to_lowercase(), is_angled(terminal.span));
        let is_long = terminal.name.chars().count() > 3;
        let name = terminal.name.as_str();
        // `if` beside `If`, or `b` beside `B`, is a common habit, unless that rule is missed.
        let could_be_meant = |&rule: &NonterminalId| {
            let defined = &grammar.nonterminals[rule];
            let is_habit = lowered[rule].0 == lower
                && !(name.contains(char::is_lowercase) && (quotes_keywords || name.contains('_')))
                && !(has_inner_capital(name) && defined.name.contains(char::is_lowercase))
                && !(has_inner_capital(&defined.name) && name.contains(char::is_lowercase));
            let alike = is_long
                && lowered[rule].1 == has_angles
                && !is_habit
                && !habits.part(name, &defined.name);
            // In `For -> for ( …` the first symbol is the keyword, and no misspelling of the rule.
            let leads = |&production: &ProductionId| matches!(grammar.productions[production].rhs[..], [first, _, ..] if grammar.name(first) == name);
            let is_keyword = is_habit && defined.productions.iter().all(leads);
            !defined.helper && !is_keyword && (!reached[rule] || alike)
        };
        let rules = grammar
            .nonterminal_ids()
            .filter(could_be_meant)
            .map(|rule| grammar.nonterminals[rule].name.as_str());
        let is_shouted = name.chars().all(char::is_uppercase) && !LAYOUT_TOKENS.contains(&name);
        let built_in = built_in_tokens().filter(|_| is_shouted);
        let tokens = named.iter().filter(|token| is_long && token.1 != lower).map(|token| token.0);
        let known =
            rules.chain(tokens).chain(built_in).take(if at < searched { usize::MAX } else { 0 });
        let shown = visible::escaped(name);
        let message =
            format!("{shown} has no rule, so it is a terminal that matches its own spelling");
        let meant = closest(name, known);
        let is_for_a_rule = match meant {
            Some(meant) => grammar.nonterminal_named(meant).is_some(),
            None => name.ends_with('\''),
        };
        let help = match meant {
            Some(meant) => {
                format!("did you mean {}? If not, put it in quotes", visible::escaped(meant))
            }
            // The reader has told of it already, as of a description.
            None if grammar.warnings.iter().any(|known| known.span == terminal.span) => continue,
            None if is_angled(terminal.span) || name.ends_with('\'') => {
                format!("give it a rule, or a line such as %token {shown} /[a-z]+/")
            }
            None => continue,
        };
        let diagnostic = Diagnostic::new(terminal.span, message).help(help);
        add(Suspect { name: name.into(), is_for_a_rule, diagnostic });
    }
}
