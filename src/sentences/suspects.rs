//! The sentences of a grammar that another may lack, as a grammar.
//!
//! A derivation by productions that both have is one in both. So only those derivations are kept that
//! use a production of this grammar's own, and a slip in a large grammar leaves few of each length.
//! The result has no empty right side and none longer than two, so every form only grows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::analysis::shortest::Shortest;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};

/// The non-empty strings of a symbol, or of the rest of a production from some place on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PartId(u32);

impl PartId {
    /// The part for those strings of this part whose derivations use a production that is not shared.
    fn suspect(self) -> Self {
        Self(self.0 | 1)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) struct Suspects {
    pub start: PartId,
    terminals: usize,
    /// For each part: its right sides, and the length of its shortest string.
    sides: Vec<Vec<(PartId, Option<PartId>)>>,
    lengths: Vec<Option<usize>>,
}

/// How something can be empty.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum Vanishing {
    Never,
    Suspiciously,
    InBoth,
}

impl Suspects {
    /// If `shares_start` is false, all sentences are suspect.
    pub fn new(
        grammar: &Grammar,
        is_shared: impl Fn(ProductionId) -> bool,
        shares_start: bool,
    ) -> Self {
        let part = |index: usize| PartId(2 * index as u32);
        let terminals = grammar.terminals.len();
        let of = |symbol| match symbol {
            Symbol::Terminal(terminal) => part(terminal.index()),
            Symbol::Nonterminal(rule) => part(terminals + rule.index()),
        };
        // A `$` in a rule takes no token.
        let mut bare = grammar.clone();
        bare.productions.iter_mut().for_each(|production| {
            production.rhs.retain(|&symbol| symbol != Symbol::Terminal(grammar.end()))
        });
        let (any, shared) = (Shortest::new(&bare), Shortest::among(&bare, &is_shared));
        let vanishing = |symbol| match () {
            () if shared.length(&[symbol]) == Some(0) => Vanishing::InBoth,
            () if any.length(&[symbol]) == Some(0) => Vanishing::Suspiciously,
            () => Vanishing::Never,
        };
        let mut sides = vec![Vec::new(); 2 * (terminals + grammar.nonterminals.len())];
        for production in grammar.production_ids() {
            let mut rest: Option<(PartId, Vanishing)> = None;
            for &symbol in bare.rhs(production).iter().rev() {
                let (head, head_vanishes) = (of(symbol), vanishing(symbol));
                let Some((tail, others)) = rest.replace((head, head_vanishes)) else { continue };
                let (mut all, mut suspect) = (
                    vec![(head, Some(tail))],
                    vec![(head.suspect(), Some(tail)), (head, Some(tail.suspect()))],
                );
                for (stays, goes) in [(head, others), (tail, head_vanishes)]
                    .into_iter()
                    .filter(|&(_, how)| how != Vanishing::Never)
                {
                    all.push((stays, None));
                    suspect.push((
                        if goes == Vanishing::InBoth { stays.suspect() } else { stays },
                        None,
                    ));
                }
                rest = Some((part(sides.len() / 2), head_vanishes.min(others)));
                sides.extend([all, suspect]);
            }
            let Some((whole, _)) = rest else { continue };
            let rule = of(Symbol::Nonterminal(grammar.lhs(production)));
            sides[rule.index()].push((whole, None));
            sides[rule.suspect().index()]
                .push((if is_shared(production) { whole.suspect() } else { whole }, None));
        }
        let start = of(Symbol::Nonterminal(grammar.start));
        let real = grammar.terminal_ids().filter(|&terminal| !grammar.is_error_token(terminal));
        let lengths = lengths(&sides, real.map(|terminal| part(terminal.index())));
        Self {
            start: if shares_start { start.suspect() } else { start },
            terminals,
            sides,
            lengths,
        }
    }

    pub fn terminal(&self, part: PartId) -> Option<TerminalId> {
        Some(part.index() / 2).filter(|&index| index < self.terminals).map(TerminalId::new)
    }

    pub fn sides(&self, part: PartId) -> &[(PartId, Option<PartId>)] {
        &self.sides[part.index()]
    }

    /// `None` if it has no strings.
    pub fn length(&self, part: PartId) -> Option<usize> {
        self.lengths[part.index()]
    }
}

/// The length of each part's shortest string, worked out as `Shortest` does it.
fn lengths(
    sides: &[Vec<(PartId, Option<PartId>)>],
    terminals: impl Iterator<Item = PartId>,
) -> Vec<Option<usize>> {
    let (mut users, mut lengths) = (vec![Vec::new(); sides.len()], vec![None; sides.len()]);
    for (whole, of_part) in (0..).map(PartId).zip(sides) {
        for &(head, tail) in of_part {
            users[head.index()].push((whole, tail));
            tail.into_iter().for_each(|tail| users[tail.index()].push((whole, Some(head))));
        }
    }
    let mut queue: BinaryHeap<_> = terminals.map(|part| Reverse((1_usize, part))).collect();
    while let Some(Reverse((length, part))) = queue.pop() {
        if lengths[part.index()].is_none() {
            lengths[part.index()] = Some(length);
            for &(whole, other) in &users[part.index()] {
                let other = other.map_or(Some(0), |other| lengths[other.index()]);
                queue.extend(other.map(|other| Reverse((length.saturating_add(other), whole))));
            }
        }
    }
    lengths
}
