//! What a rule of the lexer does besides giving its token: switching modes, giving text back, and leaving the kind open.

use regex_syntax::hir::{Hir, HirKind};

use super::nfa::Nfa;
use super::simulation;
use crate::grammar::{Cut, ModeId, Switch, TerminalId};
use crate::id::id;
use crate::source::{Diagnostic, Span};

id!(
    /// One of a lexer's effects. The default is that of a rule that does nothing more.
    EffectId
);

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Effect {
    pub switches: Vec<Switch<ModeId>>,
    pub(super) cutter: Option<Cutter>,
    /// All the kinds of a token of several kinds, in order. It is empty for any other token.
    pub kinds: Vec<TerminalId>,
    /// Why the user's own lexer may do otherwise, at the place of the rule.
    pub doubt: Option<Diagnostic>,
}

impl Effect {
    /// Whether it does no more than switch modes, which the fast path can follow.
    pub fn is_plain(&self) -> bool {
        self.cutter.is_none() && self.kinds.is_empty() && self.doubt.is_none()
    }
}

/// Finds where the token ends within a longer match.
#[derive(Debug, PartialEq)]
pub(super) enum Cutter {
    Keep(usize),
    GiveBack(usize),
    /// Both the token and its trailing context vary in length. The NFA has a rule for each.
    Split(Box<Nfa>),
}

impl Cutter {
    /// `context` is the parsed pattern of a [`Cut::Before`].
    pub fn new(cut: &Cut, token: &Hir, context: &Hir, span: Span) -> Result<Self, Diagnostic> {
        Ok(match (cut, length(token), length(context)) {
            (&Cut::Keep(count), ..) | (Cut::Before(_), Some(count), _) => Self::Keep(count),
            (&Cut::GiveBack(count), ..) | (Cut::Before(_), _, Some(count)) => Self::GiveBack(count),
            _ => Self::Split(Nfa::new([token, context].into_iter(), span)?.into()),
        })
    }

    /// Where the token ends, if its rule has matched at `matched` in `text`.
    pub fn end(&self, text: &str, matched: Span) -> usize {
        let mut starts = text[matched.range()].char_indices().map(|(at, _)| matched.start + at);
        match self {
            Self::Keep(count) => starts.nth(*count).unwrap_or(matched.end),
            Self::GiveBack(0) => matched.end,
            Self::GiveBack(count) => starts.nth_back(count - 1).unwrap_or(matched.start),
            Self::Split(nfa) => {
                let ends = |rule: usize, from| {
                    simulation::matches(nfa, &[rule], text, Span::new(from, matched.end))
                };
                let has_context =
                    |&end: &usize| ends(1, end).last().is_some_and(|last| last.0 == matched.end);
                ends(0, matched.start)
                    .into_iter()
                    .rev()
                    .map(|found| found.0)
                    .find(has_context)
                    .unwrap_or(matched.end)
            }
        }
    }
}

/// How many characters `hir` matches, if that is always the same.
fn length(hir: &Hir) -> Option<usize> {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Some(0),
        HirKind::Literal(literal) => Some(String::from_utf8_lossy(&literal.0).chars().count()),
        HirKind::Class(_) => Some(1),
        HirKind::Capture(capture) => capture.name.is_none().then(|| length(&capture.sub))?,
        HirKind::Concat(parts) => {
            parts.iter().try_fold(0_usize, |sum, part| sum.checked_add(length(part)?))
        }
        HirKind::Alternation(choices) => {
            choices.iter().map(length).reduce(|one, other| one.filter(|_| one == other))?
        }
        HirKind::Repetition(repetition) => {
            let times = repetition.max.filter(|&max| max == repetition.min)?;
            length(&repetition.sub)?.checked_mul(times as usize)
        }
    }
}
