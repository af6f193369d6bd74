//! Mistakes in a grammar other than conflicts, each at its place in the file.

use crate::analysis::recursion;
use crate::analysis::shortest::Shortest;
use crate::grammar::{Definition, NonterminalId, Symbol, TerminalKind, reachable};
use crate::lexer::Flaw;
use crate::machine::Language;
use crate::notation::built_in_tokens;
use crate::progress;
use crate::source::{Diagnostic, closest, listed, visible};

/// So many pairs of names are compared in the search for typos.
const TYPO_WORK: usize = 2_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    /// A stable name for its kind, as JSON gives it.
    pub kind: &'static str,
    pub diagnostic: Diagnostic,
}

pub(crate) fn problems(language: &Language) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut add = |kind, diagnostic| problems.push(Problem { kind, diagnostic });
    undefined_names(language, &mut add);
    useless_rules(language, &mut add);
    left_recursion(language, &mut add);
    flawed_tokens(language, &mut add);
    problems.sort_by_key(|problem| problem.diagnostic.span.start);
    problems
}

/// A bare word with no rule is a terminal. It is suspect if it is nearly the name of a rule or
/// token, or if it is the one name in angle brackets without a rule.
fn undefined_names(language: &Language, add: &mut impl FnMut(&'static str, Diagnostic)) {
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
                && !(has_inner_capital(name) && defined.name.contains(char::is_lowercase))
                && !(has_inner_capital(&defined.name) && name.contains(char::is_lowercase));
            let alike = is_long && lowered[rule].1 == has_angles && !is_habit;
            !defined.helper && (!reached[rule] || alike)
        };
        let rules = grammar
            .nonterminal_ids()
            .filter(could_be_meant)
            .map(|rule| grammar.nonterminals[rule].name.as_str());
        let is_shouted = name.chars().all(char::is_uppercase);
        let built_in = built_in_tokens().filter(|_| is_shouted);
        let tokens = named.iter().filter(|token| is_long && token.1 != lower).map(|token| token.0);
        let known =
            rules.chain(tokens).chain(built_in).take(if at < searched { usize::MAX } else { 0 });
        let shown = visible::escaped(name);
        let message =
            format!("{shown} has no rule, so it is a terminal that matches its own spelling");
        let help = match closest(name, known) {
            Some(meant) => {
                format!("did you mean {}? If not, put it in quotes", visible::escaped(meant))
            }
            None if is_angled(terminal.span) || name.ends_with('\'') => {
                format!("give it a rule, or a line such as %token {shown} /[a-z]+/")
            }
            None => continue,
        };
        add("undefined", Diagnostic::new(terminal.span, message).help(help));
    }
}

fn useless_rules(language: &Language, add: &mut impl FnMut(&'static str, Diagnostic)) {
    let Language { grammar, words, .. } = language;
    let (reached, shortest) = (reachable(&grammar.uses(), grammar.start), Shortest::new(grammar));
    for rule in grammar.nonterminal_ids().filter(|&rule| !grammar.nonterminals[rule].helper) {
        let (name, span) = (words.rule(rule), grammar.nonterminals[rule].span);
        if !reached[rule] {
            let message = format!(
                "{name} is unreachable from the start symbol {}",
                words.rule(grammar.start)
            );
            add(
                "unreachable",
                Diagnostic::new(span, message)
                    .help("use it in a rule, remove it, or change the start with %start"),
            );
        }
        if !shortest.is_productive(rule) {
            let message = format!("{name} is unproductive: it derives no string of terminals");
            add(
                "unproductive",
                Diagnostic::new(span, message)
                    .help("give it a production that does not lead back to it"),
            );
        }
    }
}

fn left_recursion(language: &Language, add: &mut impl FnMut(&'static str, Diagnostic)) {
    let Language { grammar, words, analysis, .. } = language;
    let shown = |path: &[recursion::Position]| {
        let productions = path.iter().take(8).map(|&(production, _)| words.production(production));
        productions
            .chain((path.len() > 8).then(|| "...".into()))
            .collect::<Vec<_>>()
            .join(", then ")
    };
    for group in recursion::left_recursive_groups(grammar, &analysis.sets) {
        progress::tick();
        let cycle = group
            .iter()
            .take(50)
            .find_map(|&rule| recursion::path(grammar, &analysis.sets, rule, true));
        if let Some(path) = cycle {
            let (rule, span) =
                (words.rule(grammar.lhs(path[0].0)), grammar.productions[path[0].0].span);
            let message = format!("a cycle: {rule} derives just itself, by {}", shown(&path));
            add(
                "cycle",
                Diagnostic::new(span, message)
                    .help("that makes the grammar ambiguous; parsestep fix removes it"),
            );
        }
        let path = (!language.looks_far())
            .then(|| recursion::path(grammar, &analysis.sets, group[0], false));
        let Some(path) = path.flatten() else {
            continue;
        };
        let vanishing: Vec<Symbol> = path
            .iter()
            .flat_map(|&(production, at)| &grammar.rhs(production)[..at])
            .copied()
            .collect();
        let (kind, aside) = match (&vanishing[..], path.len()) {
            ([], 1) => ("direct", String::new()),
            ([], _) => ("indirect", String::new()),
            _ => (
                "hidden",
                format!(
                    ", as {} can vanish",
                    listed(vanishing.iter().map(|&s| words.symbol(s)), "and")
                ),
            ),
        };
        let message =
            format!("{kind} left recursion in {}: {}{aside}", words.rule(group[0]), shown(&path));
        let help = "an LL(k) parser would expand it for ever; -k any runs it, and parsestep fix rewrites it";
        add(
            "left-recursion",
            Diagnostic::new(grammar.productions[path[0].0].span, message).help(help),
        );
    }
}

fn flawed_tokens(language: &Language, add: &mut impl FnMut(&'static str, Diagnostic)) {
    let definitions = &language.grammar.lexicon.definitions;
    let name = |definition: &Definition| match definition.terminal {
        Some(terminal) => format!("the token {}", language.words.terminal(terminal)),
        None => format!("%skip {}", definition.pattern),
    };
    for &(at, flaw) in &language.lexer.flaws {
        let (kind, fault, help) = match flaw {
            Flaw::MatchesNothing => (
                "token-matches-nothing",
                "matches nothing".into(),
                "look for a class with no character in it",
            ),
            Flaw::MatchesEmpty => (
                "token-matches-empty",
                "matches the empty string".into(),
                "an empty token is never read; write + for *, and put ε in a rule",
            ),
            Flaw::LosesTo(winner) => (
                "token-never-wins",
                format!("can never win: {} takes what it matches", name(&definitions[winner])),
                "on a tie a literal beats a pattern, then the earlier line wins; move it up",
            ),
        };
        add(
            kind,
            Diagnostic::new(definitions[at].span, format!("{} {fault}", name(&definitions[at])))
                .help(help),
        );
    }
}
