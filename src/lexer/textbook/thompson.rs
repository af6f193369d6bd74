//! Thompson's construction, with the states numbered from left to right.
//!
//! No edge enters the start of a piece, and none leaves its end. So in a concatenation the end of one piece can be the start
//! of the next, as in the book. `r+` is `r*` without the edge that skips `r`, and `r?` is `r*` without the edge back.

use std::ops::Range;

use regex_syntax::hir::ClassUnicode;

use super::expression::{Expression, Form};
use crate::id::id;
use crate::limits;
use crate::source::Span;

id!(NfaId);

impl NfaId {
    pub const START: NfaId = NfaId::new(0);
}

pub(crate) struct Edge {
    pub from: NfaId,
    pub to: NfaId,
    /// The index of the characters that it reads, or `None` for ε.
    pub(super) set: Option<usize>,
}

impl Edge {
    pub fn is_epsilon(&self) -> bool {
        self.set.is_none()
    }
}

/// How a piece is made from earlier ones, which are given by their indices.
#[derive(Clone, Copy)]
pub(crate) enum Operator {
    /// One edge, on a symbol or on ε.
    Edge,
    Concatenation(usize, usize),
    /// Its edges go into the first, into the second, out of the first, and out of the second.
    Union(usize, usize),
    /// Its edges go in and out, then back if it `repeats`, then past if it `may_skip`.
    Repetition {
        body: usize,
        may_skip: bool,
        repeats: bool,
    },
}

/// The NFA of one subexpression.
pub(crate) struct Piece {
    pub operator: Operator,
    pub start: NfaId,
    pub end: NfaId,
    /// The edges that it adds to those of its parts.
    pub edges: Range<usize>,
    pub span: Span,
}

#[derive(Default)]
pub(crate) struct Nfa {
    /// In the order of their making: each piece after its parts, and the whole last.
    pub pieces: Vec<Piece>,
    pub edges: Vec<Edge>,
    pub(super) sets: Vec<ClassUnicode>,
    /// For each state, the indices of the edges that leave it.
    leaving: Vec<Vec<usize>>,
}

impl Nfa {
    /// `None` if it is over the limit of states.
    pub(super) fn new(expression: &Expression) -> Option<Self> {
        let mut nfa = Self::default();
        let start = nfa.state()?;
        nfa.build(expression, start)?;
        Some(nfa)
    }

    pub fn states(&self) -> impl ExactSizeIterator<Item = NfaId> + use<> {
        (0..self.leaving.len()).map(NfaId::new)
    }

    pub fn accepting(&self) -> NfaId {
        NfaId::new(self.leaving.len() - 1)
    }

    pub fn edges_from(&self, state: NfaId) -> impl Iterator<Item = &Edge> {
        self.leaving[state].iter().map(|&edge| &self.edges[edge])
    }

    /// The ε-closure of `states`, in order.
    pub fn closure(&self, states: &[NfaId]) -> Vec<NfaId> {
        let (mut is_in, mut pending, mut closure) =
            (vec![false; self.leaving.len()], states.to_vec(), Vec::new());
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_in[state], true) {
                closure.push(state);
                pending.extend(
                    self.edges_from(state).filter(|edge| edge.is_epsilon()).map(|edge| edge.to),
                );
            }
        }
        closure.sort();
        closure
    }

    fn state(&mut self) -> Option<NfaId> {
        self.leaving.push(Vec::new());
        (self.leaving.len() <= limits::TEXTBOOK_STATES).then(|| self.accepting())
    }

    /// Adds a piece and its `edges`, and gives its index.
    fn piece(
        &mut self,
        operator: Operator,
        [start, end]: [NfaId; 2],
        edges: impl IntoIterator<Item = (NfaId, NfaId)>,
        span: Span,
    ) -> usize {
        let first = self.edges.len();
        for (from, to) in edges {
            self.leaving[from].push(self.edges.len());
            self.edges.push(Edge { from, to, set: None });
        }
        self.pieces.push(Piece { operator, start, end, edges: first..self.edges.len(), span });
        self.pieces.len() - 1
    }

    fn build(&mut self, Expression { form, span }: &Expression, start: NfaId) -> Option<usize> {
        match form {
            Form::Empty | Form::Repetition { most: Some(0), .. } => self.edge(None, start, *span),
            Form::Set(set) => self.edge(Some(set), start, *span),
            Form::Concatenation(parts) => self.concatenation(
                start,
                parts.len(),
                |nfa, at, from| nfa.build(&parts[at], from),
                *span,
            ),
            Form::Union(parts) => self.union(parts, start, *span),
            // `r{2,3}` is `r r r?`, and `r{2,}` is `r r+`.
            &Form::Repetition { ref body, least, most } => {
                let (least, copies) = (least as usize, most.unwrap_or(least.max(1)) as usize);
                let copy = |nfa: &mut Self, at: usize, from| match (
                    at >= least,
                    most.is_none() && at + 1 == copies,
                ) {
                    (false, false) => nfa.build(body, from),
                    (may_skip, repeats) => nfa.repetition(body, from, may_skip, repeats, *span),
                };
                self.concatenation(start, copies, copy, *span)
            }
        }
    }

    fn edge(&mut self, set: Option<&ClassUnicode>, start: NfaId, span: Span) -> Option<usize> {
        let end = self.state()?;
        let piece = self.piece(Operator::Edge, [start, end], [(start, end)], span);
        self.edges.last_mut()?.set = set.map(|_| self.sets.len());
        self.sets.extend(set.cloned());
        Some(piece)
    }

    /// The span of a piece that has the parts of `whole` up to the piece `last`.
    fn span_up_to(&self, whole: Span, last: usize, is_all: bool) -> Span {
        if is_all { whole } else { Span::new(whole.start, self.pieces[last].span.end) }
    }

    fn concatenation(
        &mut self,
        start: NfaId,
        count: usize,
        part: impl Fn(&mut Self, usize, NfaId) -> Option<usize>,
        span: Span,
    ) -> Option<usize> {
        let mut left = part(self, 0, start)?;
        for at in 1..count {
            let right = part(self, at, self.pieces[left].end)?;
            let span = self.span_up_to(span, right, at + 1 == count);
            left = self.piece(
                Operator::Concatenation(left, right),
                [start, self.pieces[right].end],
                [],
                span,
            );
        }
        Some(left)
    }

    /// `a|b|c` is `(a|b)|c`, so the starts of all the unions come first.
    fn union(&mut self, parts: &[Expression], start: NfaId, span: Span) -> Option<usize> {
        let mut starts = vec![start];
        for _ in 1..parts.len() {
            starts.push(self.state()?);
        }
        let mut upper = self.build(&parts[0], starts.pop()?)?;
        for part in &parts[1..] {
            let (start, lower_start) = (starts.pop()?, self.state()?);
            let (lower, end) = (self.build(part, lower_start)?, self.state()?);
            let [first, second] = [&self.pieces[upper], &self.pieces[lower]];
            let edges =
                [(start, first.start), (start, second.start), (first.end, end), (second.end, end)];
            let span = self.span_up_to(span, lower, starts.is_empty());
            upper = self.piece(Operator::Union(upper, lower), [start, end], edges, span);
        }
        Some(upper)
    }

    fn repetition(
        &mut self,
        body: &Expression,
        start: NfaId,
        may_skip: bool,
        repeats: bool,
        span: Span,
    ) -> Option<usize> {
        let first = self.state()?;
        let (body, end) = (self.build(body, first)?, self.state()?);
        let last = self.pieces[body].end;
        let edges = [(start, first), (last, end)]
            .into_iter()
            .chain(repeats.then_some((last, first)))
            .chain(may_skip.then_some((start, end)));
        Some(self.piece(
            Operator::Repetition { body, may_skip, repeats },
            [start, end],
            edges,
            span,
        ))
    }
}
