//! Patterns that call themselves, such as `(?<note>\{(?:(?&note)|[^{}])*\})` for comments that nest.
//!
//! The parser of patterns knows no calls, so each `(?&note)` is written as a group with a name such as
//! `note.1` first. The DFA follows a token as far as its first character within a call, and [`Nesting`] then matches the
//! whole token with a stack.

use regex_syntax::hir::{Hir, HirKind, Repetition};

use super::nfa::Nfa;
use super::pattern::{self, Rule};
use super::{Accept, simulation};
use crate::grammar::{ModeId, Pattern};
use crate::limits;
use crate::source::Span;

/// An unrolled pattern may be this long, or an eighth of that if it has a `*?`, where each level multiplies the states.
const UNROLLED_BYTES: usize = 3_000;

/// What the group of a call holds. It can't be empty, as the parser of patterns repeats an empty group only once.
const FILLING: &str = "_?";

/// `regex` with each call as a group.
pub(super) fn with_calls_as_groups(regex: &str) -> String {
    let mut parts = regex.split("(?&");
    let first = parts.next().unwrap_or_default().to_string();
    parts.enumerate().fold(first, |before, (count, part)| match part.split_once(')') {
        Some((name, rest)) => format!("{before}(?<{name}.{count}>{FILLING}){rest}"),
        None => format!("{before}(?&{part}"),
    })
}

/// The name of the group that `hir` calls, if it is a call.
pub(super) fn callee(hir: &Hir) -> Option<&str> {
    let HirKind::Capture(capture) = hir.kind() else { return None };
    let (name, _) = capture.name.as_ref()?.rsplit_once('.')?;
    (capture.sub.to_string() == FILLING).then_some(name)
}

/// The pattern of the group with this `name` in `hir`.
pub(super) fn group<'a>(hir: &'a Hir, name: &str) -> Option<&'a Hir> {
    match hir.kind() {
        HirKind::Capture(capture) if capture.name.as_deref() == Some(name) => Some(&capture.sub),
        kind => kind.subs().iter().find_map(|sub| group(sub, name)),
    }
}

/// The names that `hir` calls.
pub(super) fn calls(hir: &Hir) -> Vec<&str> {
    callee(hir).into_iter().chain(hir.kind().subs().iter().flat_map(calls)).collect()
}

#[derive(Debug)]
pub(super) struct Nesting {
    nfa: Nfa,
    /// For each rule: its mode, and what it gives.
    rules: Vec<(Option<ModeId>, Accept)>,
}

impl Nesting {
    pub fn of(nfa: Nfa, rules: &[Rule]) -> Option<Self> {
        let rules = rules.iter().map(|rule| (rule.mode, rule.accept)).collect();
        (!nfa.is_called.is_clear()).then_some(Self { nfa, rules })
    }

    /// The end of the longest match of any rule at `start`, and what it gives.
    pub fn longest(&self, mode: ModeId, text: &str, start: usize) -> Option<(usize, Accept)> {
        let applies = |&rule: &usize| self.rules[rule].0.is_none_or(|own| own == mode);
        let rules: Vec<_> = (0..self.rules.len()).filter(applies).collect();
        let found =
            simulation::matches(&self.nfa, &rules, text, Span::new(start, text.len())).pop();
        found.filter(|&(end, _)| end > start).map(|(end, rule)| (end, self.rules[rule].1))
    }
}

/// For a lexer that has no stack: `pattern` with its calls written out as deep as its size allows, and that depth.
/// `None` if it has no calls.
pub(crate) fn unrolled(pattern: &Pattern) -> Option<(Pattern, usize)> {
    let whole =
        pattern::syntax(pattern, Span::default()).ok().filter(|hir| !calls(hir).is_empty())?;
    let most = if pattern::is_lazy(&whole) { UNROLLED_BYTES / 8 } else { UNROLLED_BYTES };
    let written = |depth| (unroll(&whole, &whole, depth - 1).to_string(), depth);
    let deeper =
        (2..=limits::TOKEN_NESTING).map(written).take_while(|(regex, _)| regex.len() <= most);
    let (regex, depth) = deeper.last().unwrap_or_else(|| written(1));
    Some((Pattern::Regex(regex), depth))
}

fn unroll(whole: &Hir, hir: &Hir, calls_left: usize) -> Hir {
    let inner = |sub| unroll(whole, sub, calls_left);
    match (callee(hir).and_then(|name| group(whole, name)), hir.kind()) {
        (Some(_), _) if calls_left == 0 => Hir::fail(),
        (Some(body), _) => unroll(whole, body, calls_left - 1),
        (_, HirKind::Capture(capture)) => inner(&capture.sub),
        (_, HirKind::Concat(parts)) => Hir::concat(parts.iter().map(inner).collect()),
        (_, HirKind::Alternation(choices)) => Hir::alternation(choices.iter().map(inner).collect()),
        (_, HirKind::Repetition(repetition)) => {
            Hir::repetition(Repetition { sub: inner(&repetition.sub).into(), ..*repetition })
        }
        _ => hir.clone(),
    }
}
