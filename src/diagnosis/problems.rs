//! Mistakes in a grammar other than conflicts, each at its place in the file.

use super::typos;
use crate::analysis::recursion;
use crate::analysis::shortest::Shortest;
use crate::grammar::{Definition, Symbol, reachable};
use crate::lexer::Flaw;
use crate::machine::Language;
use crate::progress;
use crate::source::{Diagnostic, listed};

/// JSON gives the name of each kind in kebab case, so the names are kept for good.
#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum ProblemKind {
    Undefined,
    Unreachable,
    Unproductive,
    Cycle,
    LeftRecursion,
    TokenMatchesNothing,
    TokenMatchesEmpty,
    TokenNeverWins,
    IdlePrecedence,
    OperatorWithoutLevel,
    NeverReduced,
}

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub kind: ProblemKind,
    pub diagnostic: Diagnostic,
}

pub(crate) fn problems(language: &Language) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut add = |kind, diagnostic| problems.push(Problem { kind, diagnostic });
    typos::undefined_names(language, &mut |suspect| {
        add(ProblemKind::Undefined, suspect.diagnostic)
    });
    useless_rules(language, &mut add);
    left_recursion(language, &mut add);
    flawed_tokens(language, &mut add);
    super::lr::warnings(language, &mut add);
    problems.sort_by_key(|problem| problem.diagnostic.span.start);
    problems
}

fn useless_rules(language: &Language, add: &mut impl FnMut(ProblemKind, Diagnostic)) {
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
                ProblemKind::Unreachable,
                Diagnostic::new(span, message)
                    .help("use it in a rule, remove it, or change the start with %start"),
            );
        }
        if !shortest.is_productive(rule) {
            let message = format!("{name} is unproductive: it derives no string of terminals");
            add(
                ProblemKind::Unproductive,
                Diagnostic::new(span, message)
                    .help("give it a production that does not lead back to it"),
            );
        }
    }
}

fn left_recursion(language: &Language, add: &mut impl FnMut(ProblemKind, Diagnostic)) {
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
                ProblemKind::Cycle,
                Diagnostic::new(span, message)
                    .help("that makes the grammar ambiguous; parsestep fix removes it"),
            );
        }
        let path = (!language.looks_far() && language.lr.is_none())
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
            ProblemKind::LeftRecursion,
            Diagnostic::new(grammar.productions[path[0].0].span, message).help(help),
        );
    }
}

fn flawed_tokens(language: &Language, add: &mut impl FnMut(ProblemKind, Diagnostic)) {
    let definitions = &language.grammar.lexicon.definitions;
    let name = |definition: &Definition| match definition.terminal {
        Some(terminal) => format!("the token {}", language.words.terminal(terminal)),
        None => format!("%skip {}", definition.pattern),
    };
    for &(at, flaw) in &language.lexer.flaws {
        let (kind, fault, help) = match flaw {
            Flaw::MatchesNothing => (
                ProblemKind::TokenMatchesNothing,
                "matches nothing".into(),
                "look for a class with no character in it",
            ),
            Flaw::MatchesEmpty => (
                ProblemKind::TokenMatchesEmpty,
                "matches the empty string".into(),
                "an empty token is never read; write + for *, and put ε in a rule",
            ),
            Flaw::ComesTooLate => (
                ProblemKind::TokenNeverWins,
                "can never win: an earlier rule always matches first".into(),
                "in this lexer the first match wins, however short it is; move the rule up",
            ),
            Flaw::LosesTo(winner) => (
                ProblemKind::TokenNeverWins,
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
